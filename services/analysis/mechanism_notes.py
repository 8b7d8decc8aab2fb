"""What the holds against mechanisms mean for the verdict."""

from collections.abc import Sequence

import numpy as np

from services.analysis.combining import Combiner
from services.analysis.mechanisms import Hold, HoldKind, free_normals
from services.analysis.mesh import Mesh
from services.analysis.place_names import direction_name, node_name, point_name, rotation_name
from services.analysis.solution import Solution
from services.analysis.solver import Solver
from services.brief.members import MemberSettings
from services.model.arrays import Floats, Ints, Mask, indices_by_label
from services.model.notes import Notes
from services.model.text import Text

_DRIVEN = 1e-3  # share of a structure's reactions that a hold must carry to count as loaded
_COMPRESSED = 0.02  # MPa
_NO_LOAD = 1e-6  # N or Nmm


def judge_holds(
    solver: Solver, combiner: Combiner, compression: Floats, settings: Sequence[MemberSettings], notes: Notes
) -> Mask:
    """Notes each mechanism, and returns by member whether its forces mean something."""
    mesh, holds = solver.mesh, solver.holds.each
    loaded = _loaded(mesh, holds, combiner.solutions.service, len(combiner.parts))
    if modal := combiner.earthquake.modal:
        loaded |= _loaded(mesh, holds, modal.solution, modal.solution.loading.columns)
    judge = _Judge(mesh, compression, relies_on_bracing(mesh, holds, settings), notes)
    members = indices_by_label(mesh.member_structure, mesh.structure_count)
    by_structure = indices_by_label(np.array([hold.structure for hold in holds], int), mesh.structure_count)
    grounded = np.isin(np.arange(mesh.structure_count), mesh.node_structure[mesh.supported])
    for structure, indices in enumerate(by_structure):
        if not grounded[structure]:
            judge.note_unsupported(members[structure])
        elif len(indices):
            judge.note_holds(members[structure], [(holds[index], bool(loaded[index])) for index in indices])
    lost = np.abs(combiner.solutions.service.lost_forces).max(axis=(1, 2), initial=0)
    for node in np.flatnonzero(lost > _NO_LOAD).tolist():
        text = Text(
            "A load stands on {node}, which no member reaches; connect it or remove the load.",
            node=node_name(mesh, node),
        )
        notes.block_structure(text)
    judge.analysed[combiner.imported.members] = True
    return judge.analysed


def relies_on_bracing(mesh: Mesh, holds: Sequence[Hold], settings: Sequence[MemberSettings]) -> Mask:
    """By member: nothing holds its structure out of its plane, and the brief gives no buckling length that way."""
    across = np.abs(mesh.axes[:, [2, 1]] @ free_normals(mesh, holds)[mesh.member_structure, :, None])[:, :, 0] > 0.1
    lengths = [(each.options.buckling_length_y_m, each.options.buckling_length_z_m) for each in settings]
    return np.asarray((across & np.isnan(np.array(lengths, float))).any(axis=1))


def _loaded(mesh: Mesh, holds: Sequence[Hold], solution: Solution, columns: int) -> Mask:
    """By hold: one of the first `columns` drives its mechanism."""
    length = float(np.median(mesh.length))
    structure = np.array([hold.structure for hold in holds], int)
    lever = np.array([length if hold.kind is HoldKind.ROTATION else 1.0 for hold in holds]).reshape(-1, 1)
    carried = np.abs(solution.hold_forces[:, :columns]) / lever
    scale = np.zeros((mesh.structure_count + 1, columns))
    inner = np.abs(solution.start_forces[:, :, :columns]) / np.repeat([1.0, length], 3)[:, None, None]
    np.maximum.at(scale, mesh.member_structure[mesh.element_member], inner.max(axis=0))
    loaded: Mask = (carried > _DRIVEN * scale[structure] + 1e-4).any(axis=1)
    return loaded


class _Judge:
    def __init__(self, mesh: Mesh, compression: Floats, unbraced: Mask, notes: Notes) -> None:
        self._mesh, self._notes = mesh, notes
        self._compressed = compression > _COMPRESSED * np.array([member.section.area for member in mesh.frame.members])
        self._compressed &= unbraced
        self.analysed = np.ones(len(mesh.length), bool)

    def note_unsupported(self, members: Ints) -> None:
        self.analysed[members] = False
        text = Text("It is unsupported: nothing connects it to the ground. Add it under supports, or exclude it.")
        self._notes.block_members(text, self._ids(members))

    def note_holds(self, members: Ints, holds: list[tuple[Hold, bool]]) -> None:
        """Of one structure. Each hold comes with whether a load drives it."""
        ids, kinds = self._ids(members), {hold.kind for hold, _ in holds}
        real = [
            (hold, loaded)
            for hold, loaded in holds
            if hold.kind is HoldKind.MECHANISM or (loaded and hold.kind is not HoldKind.BRACED)
        ]
        if real:
            worst, _ = max(real, key=lambda pair: pair[1])
            self._notes.block_members(_mechanism_reason(self._mesh, worst), ids)
            for hold, loaded in real:
                if loaded and hold.is_vertical:
                    self.analysed[hold.moving] = False
            return
        if HoldKind.ROTATION in kinds:
            text = Text("Some nodes or bars are free to turn, as in a truss; no load turns them, so they are held.")
            self._notes.assume(text, ids)
        if HoldKind.OUT_OF_PLANE in kinds:
            self._notes.assume(
                Text(
                    "Nothing in the model holds this plane structure out of its plane, and no load pushes it that way."
                ),
                ids,
            )
            text = Text(
                "It is compressed and relies on bracing outside the model; "
                "if there is such bracing, set braced in the brief."
            )
            self._notes.block_members(text, self._ids(members[self._compressed[members]]))
        if any(loaded and hold.kind is HoldKind.BRACED for hold, loaded in holds):
            text = Text(
                "The bracing outside the model carries horizontal load; its forces are listed with the reactions."
            )
            self._notes.not_verified(text, ids)

    def _ids(self, members: Ints) -> list[str]:
        return [self._mesh.frame.members[member].global_id for member in members.tolist()]


def _mechanism_reason(mesh: Mesh, hold: Hold) -> Text:
    if hold.kind is HoldKind.ROTATION:
        return Text(
            "The structure is a mechanism: a moment turns {node}, and nothing resists it. "
            "Add a restraint, or make a joint rigid.",
            node=rotation_name(mesh, hold.place),
        )
    direction = direction_name(hold.direction)
    if hold.is_vertical:
        return Text(
            "The structure is a mechanism: {node} is free to move along {direction}. "
            "Add a support, or make a joint rigid.",
            node=point_name(mesh, hold.place),
            direction=direction,
        )
    return Text(
        "The structure is a mechanism: {node} is free to move along {direction}. Add a support or a rigid joint, "
        "or set braced if bracing outside the model holds it.",
        node=point_name(mesh, hold.place),
        direction=direction,
    )
