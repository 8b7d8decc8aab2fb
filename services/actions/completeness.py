"""Whether the loads are all there: what blocks a pass, and what stays outside the verification."""

from collections.abc import Iterator

from services.actions.structures import structure_numbers
from services.brief.schema import Brief
from services.model.frame import Frame
from services.model.loads import Action, LineLoad, LoadCase, NodeLoad, PointLoad, RovingLoad, ThermalLoad
from services.model.notes import Notes
from services.model.text import Text

_NO_VARIABLE_ACTION = Text(
    "No variable action reaches this structure; add its imposed load, snow or wind to the brief, "
    "or set loads_complete: true."
)


def judge_completeness(frame: Frame, brief: Brief, notes: Notes) -> None:
    structure_of = structure_numbers(frame)

    def ids_in(structures: set[int]) -> list[str]:
        return [member.global_id for index, member in enumerate(frame.members) if structure_of[index] in structures]

    with_variable_action: set[int] = set()
    acting = set()
    for case in frame.cases:
        if case.action.is_permanent:
            continue
        reached = {structure_of[place] for place in _loaded_places(case, len(frame.members))}
        if reached:
            acting.add(case.action)
        if case.action is not Action.SEISMIC:
            with_variable_action |= reached
        if case.action is Action.UNKNOWN and (ids := ids_in(reached)):
            text = Text("The load case “{name}” is of unknown kind; give its action under load_cases.", name=case.name)
            notes.block_structure(text, ids)
    if not brief.loads_complete:
        notes.block_members(_NO_VARIABLE_ACTION, ids_in(set(structure_of) - with_variable_action))
    if Action.SNOW not in acting:
        notes.not_verified(Text("Snow: none acts on the members. To add it, give an area load with `action: snow`."))
    else:
        text = Text(
            "Snow drifts in valleys and against walls, and snow overhanging the eaves, unless the brief gives them."
        )
        notes.not_verified(text)
    if Action.WIND not in acting:
        notes.not_verified(Text("Wind: none acts on the members. To add it, give an area load with `action: wind`."))


def _loaded_places(case: LoadCase, member_count: int) -> Iterator[int]:
    """Members, and nodes numbered after them. A load of zero is no load."""
    for load in case.loads:
        match load:
            case LineLoad() if any(load.at_start) or any(load.at_end) or load.torque:
                yield load.member
            case PointLoad() if any(load.force) or any(load.moment):
                yield load.member
            case NodeLoad() if any(load.force) or any(load.moment):
                yield member_count + load.node
            case ThermalLoad() if load.uniform or load.across_y or load.across_z:
                yield load.member
            case RovingLoad():
                yield load.member
