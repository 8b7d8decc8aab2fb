"""What it takes for a member to pass on design forces from another program."""

from services.analysis.forces import N
from services.analysis.mechanism_notes import relies_on_bracing
from services.model.loads import Action, LimitState
from services.model.text import Text
from services.verification.context import Context

_NEEDS_LOADS = Text(
    "Its ultimate forces are given, but its service checks need the model's own loads and supports; "
    "complete those, or set forces_ultimate_only: true to leave the service checks out."
)


def settle_given_forces(context: Context, blockers: list[list[Text]]) -> set[int]:
    """Adjusts `blockers`, the reasons that come from the model's own loads and supports, for members with given forces.

    Returns the members whose service checks are left out.
    """
    effects, members, notes = context.effects, context.frame.members, context.notes
    imported = effects.combiner.imported
    given = [
        member for member in imported.members if imported.columns(member, (LimitState.ULTIMATE, LimitState.SEISMIC))
    ]
    if not given:
        return set()
    ids = [members[member].global_id for member in given]
    notes.assume(Text("The ultimate forces are the given ones, linear between their positions."), ids)
    _block_sway(context, given)
    _block_missing_situations(context, given)
    if not context.brief.forces_ultimate_only:
        for member in given:
            if blockers[member]:
                blockers[member].insert(0, _NEEDS_LOADS)
        return set()
    notes.not_verified(Text("Service limit states of the members whose forces are given."), ids)
    for member in given:
        blockers[member].clear()
    return set(given)


def _block_missing_situations(context: Context, given: list[int]) -> None:
    """The rows replace all ultimate forces, so they must cover each design situation."""
    site, members = context.brief.site, context.frame.members
    needed = {
        LimitState.ULTIMATE: Text("Its given forces are all seismic; add rows with limit_state: ultimate."),
    }
    if (site and site.seismic) or any(case.action is Action.SEISMIC and case.loads for case in context.frame.cases):
        needed[LimitState.SEISMIC] = Text(
            "An earthquake acts, but none of its given forces is seismic; add rows with limit_state: seismic."
        )
    for state, text in needed.items():
        if lacking := [member for member in given if not context.effects.combiner.imported.columns(member, [state])]:
            context.notes.block_members(text, [members[member].global_id for member in lacking])


def _block_sway(context: Context, given: list[int]) -> None:
    """The buckling analysis sees only the model's own loads, so it cannot give the length of a member that sways."""
    text = Text(
        "It is compressed by the given forces and its ends can sway; set braced, "
        "or give buckling_length_y_m and buckling_length_z_m."
    )
    unbraced = relies_on_bracing(context.effects.mesh, context.effects.holds, context.settings)
    for batch in context.effects.batches(given):
        compressed = (context.effects.combiner.imported.forces(batch)[N] < 0).any(axis=(1, 2))
        for row, member in enumerate(batch.members.tolist()):
            options = context.settings[member].options
            planes = (batch.sways_y, options.buckling_length_y_m), (batch.sways_z, options.buckling_length_z_m)
            sways = any(loose[row].any() and length is None for loose, length in planes)
            if compressed[row] and (sways or unbraced[member]):
                context.notes.block_members(text, [context.frame.members[member].global_id])
