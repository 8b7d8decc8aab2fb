"""What it takes for a member to pass on design forces from another program."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from services.analysis.chains import upright_members
from services.analysis.forces import Forces, N
from services.analysis.mechanism_notes import relies_on_bracing
from services.analysis.naming import KINDS
from services.model.arrays import Floats
from services.model.elements import MaterialKind
from services.model.loads import LimitState
from services.model.text import Text
from services.verification.context import Context, Findings
from services.verification.scope import earthquake_acts

_ULTIMATE_STATES = (LimitState.ULTIMATE, LimitState.SEISMIC)
_SERVICE_STATES = (LimitState.CHARACTERISTIC, LimitState.FREQUENT, LimitState.QUASI_PERMANENT)
_SERVICE_STATE_OF = {KINDS[state]: state for state in _SERVICE_STATES}
_BETWEEN_PROGRAMS = 1.1  # by which two analyses of the same loads may differ
_NEGLIGIBLE_STRESS = 0.5  # MPa on the gross section; in timber, about a tenth of a slender beam's deflection limit
_NEEDS_LOADS = Text(
    "Its ultimate forces are given, but its service checks need the model's own loads and supports; "
    "complete those, or set forces_ultimate_only: true to leave the service checks out."
)


class GivenForces:
    """Given forces stand in for the loads and the analysis, never for a sound model."""

    def __init__(self, context: Context) -> None:
        self._context, self._imported = context, context.effects.combiner.imported
        self._members = [member for member in self._imported.members if self._has_rows(member, *_ULTIMATE_STATES)]

    def judge(self, findings: Mapping[int, Findings]) -> dict[int, Findings]:
        """Notes what the given forces leave open. Returns the findings without the checks that the brief leaves out."""
        self._warn_of_unused_service_rows()
        if not self._members:
            return dict(findings)
        notes, ids = self._context.notes, self._context.ids(self._members)
        notes.assume(Text("The ultimate forces are the given ones, linear between their positions."), ids)
        self._block_sway()
        self._block_missing_situations()
        if not self._context.brief.forces_ultimate_only:
            self._block_underloaded(findings)
            return dict(findings)
        notes.not_verified(Text("Service limit states of the members whose forces are given."), ids)
        return {
            **findings,
            **{member: _without_service_checks(findings[member]) for member in self._members if member in findings},
        }

    def binding(self, blockers: Sequence[list[Text]]) -> list[list[Text]]:
        """What is left of the blockers, by member, that come from the model's own loads and supports."""
        left = list(blockers)
        for member in self._members:
            if blockers[member]:
                left[member] = [] if self._context.brief.forces_ultimate_only else [_NEEDS_LOADS, *blockers[member]]
        return left

    def _has_rows(self, member: int, *states: LimitState) -> bool:
        return bool(self._imported.columns(member, states))

    def _is_timber(self, member: int) -> bool:
        return self._context.frame.members[member].material.kind is MaterialKind.TIMBER

    def _warn_of_unused_service_rows(self) -> None:
        timber = filter(self._is_timber, self._imported.members)
        if unused := [member for member in timber if self._has_rows(member, *_SERVICE_STATES)]:
            text = Text("Given service forces are not used for timber, whose deflection needs the model's own loads.")
            self._context.notes.warn(text, self._context.ids(unused))

    def _block_missing_situations(self) -> None:
        """The rows replace all ultimate forces, so they must cover each design situation."""
        context = self._context
        needed = {LimitState.ULTIMATE: Text("Its given forces are all seismic; add rows with limit_state: ultimate.")}
        if earthquake_acts(context.frame, context.brief):
            needed[LimitState.SEISMIC] = Text(
                "An earthquake acts, but none of its given forces is seismic; add rows with limit_state: seismic."
            )
        for state, text in needed.items():
            lacking = (member for member in self._members if not self._has_rows(member, state))
            context.notes.block_members(text, context.ids(lacking))

    def _block_sway(self) -> None:
        """The buckling analysis sees only the model's own loads, so it cannot give a swaying member's length."""
        context, effects = self._context, self._context.effects
        text = Text(
            "It is compressed by the given forces and its ends can sway; set braced, "
            "or give buckling_length_y_m and buckling_length_z_m."
        )
        unbraced = relies_on_bracing(effects.mesh, effects.holds, context.settings)
        for batch in effects.batches(self._members):
            compressed = (self._imported.forces(batch)[N] < 0).any(axis=(1, 2))
            for row, member in enumerate(batch.members.tolist()):
                options = context.settings[member].options
                planes = (batch.sways_y, options.buckling_length_y_m), (batch.sways_z, options.buckling_length_z_m)
                sways = any(loose[row].any() and length is None for loose, length in planes)
                if compressed[row] and (sways or unbraced[member]):
                    context.notes.block_members(text, context.ids([member]))

    def _block_underloaded(self, findings: Mapping[int, Findings]) -> None:
        """Service checks under the model's own loads prove nothing if those are less than the ones behind the rows."""
        context, effects = self._context, self._context.effects
        text = Text(
            "Its given forces exceed those of the model's own loads, which its service checks use; "
            "complete the loads, or set forces_ultimate_only: true to leave the service checks out."
        )
        members = [each for each in self._members if each in findings and self._served_by_model(each, findings[each])]
        from_model, upright = effects.without_given_forces(), upright_members(effects.mesh)
        for batch in effects.batches(members):
            stress = effects.stress_per_force(batch.members)
            stress[:, N] *= [not (upright[member] and self._is_timber(member)) for member in batch.members]  # no sag
            excess = _static_peaks(effects.forces(batch)) - _BETWEEN_PROGRAMS * _static_peaks(from_model.forces(batch))
            underloaded = (excess * stress > _NEGLIGIBLE_STRESS).any(axis=1)
            context.notes.block_members(text, context.ids(batch.members[underloaded]))

    def _served_by_model(self, member: int, findings: Findings) -> bool:
        """Whether one of its service checks rests on the model's own loads."""
        kinds = {check.combination.kind for check in findings.checks}
        states = [state for kind, state in _SERVICE_STATE_OF.items() if kind in kinds]
        return self._is_timber(member) or not (states and all(self._has_rows(member, state) for state in states))


def _without_service_checks(findings: Findings) -> Findings:
    kept = (check for check in findings.checks if check.combination.kind not in _SERVICE_STATE_OF)
    return replace(findings, checks=tuple(kept))


def _static_peaks(forces: Forces) -> Floats:
    """[members, 6]: the greatest size of each force without the earthquake."""
    peaks: Floats = (np.abs(forces.values) * ~forces.seismic).max(axis=(2, 3)).T
    return peaks
