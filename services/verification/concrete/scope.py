"""What the checks of concrete members leave out, said member by member."""

import numpy as np

from services.concrete.anchorage import least_mandrel
from services.model.text import Text
from services.verification.concrete.axes import RIGHT, SAG, by_station
from services.verification.concrete.group import MemberGroup
from services.verification.concrete.section_forces import SectionForces

_DEEP_BEAM = 3  # span over depth, 5.3.1(3)
_LEAST_F_CK = 16  # NTC Table 4.1.II
_WALL = 4  # ratio of the sides, 5.3.1(7)
_SLENDER_BEAM = 50  # (l_0t/b)·(h/b)^(1/3), (5.40a)


def note_scope(group: MemberGroup, forces: SectionForces) -> None:
    notes, role = group.notes, group.kind.role
    if trusted := [plan.member.global_id for plan in group.plans if not plan.reinforcement.ends_known]:
        notes.not_verified(
            Text("Anchorage and laps of bars whose ends are not given; they are taken as anchored."), trusted
        )
    if role != "rib":
        text = Text(
            "It has no stirrups; give `stirrups` under `reinforcement`, or `concrete_role: rib` for a slab's rib."
        )
        notes.block_members(text, group.ids(~group.has_stirrups))
    else:
        text = Text("The topping, its mesh and the cross ribs of ribbed slabs, which share load between the ribs.")
        notes.not_verified(text, [plan.member.global_id for plan in group.plans])
    if shaken := group.ids(forces.seismic & (role != "rib")):
        notes.not_verified(Text("The joints between concrete beams and columns in an earthquake."), shaken)
    if group.materials.concrete.f_ck < _LEAST_F_CK:
        text = Text("NTC allows no class below C16/20 for reinforced concrete.")
        notes.warn(text, [plan.member.global_id for plan in group.plans])
    if group.kind.curtailed:
        _note_bends(group)
    _note_proportions(group)


def _note_bends(group: MemberGroup) -> None:
    for plan in group.plans:
        for diameter in {bar.diameter for bar in plan.reinforcement.bars if bar.start_bent or bar.end_bent}:
            text = Text(
                "Bars of {diameter:g} mm are taken to be bent on a mandrel of at least {mandrel:g} mm.",
                diameter=diameter,
                mandrel=least_mandrel(diameter),
            )
            group.notes.assume(text, [plan.member.global_id])


def _note_proportions(group: MemberGroup) -> None:
    depth, width, batch = group.depth[SAG], group.depth[RIGHT], group.batch
    if group.kind.role == "column":
        if walls := group.ids(np.maximum(depth / width, width / depth) > _WALL):
            group.notes.not_verified(
                Text("The detailing of walls, for columns with one side over four times the other."), walls
            )
        return
    if deep := group.ids(by_station(batch.span_length * (1 + batch.cantilever)) < _DEEP_BEAM * depth):
        group.notes.not_verified(
            Text("The strut-and-tie action of spans that are shorter than three times their depth."), deep
        )
    free = by_station(np.minimum(batch.lateral_length, batch.span_length))
    if group.kind.role == "beam" and (slender := group.ids(free / width > _SLENDER_BEAM / np.cbrt(depth / width))):
        group.notes.not_verified(
            Text("Lateral buckling of slender concrete beams that no slab holds, EN 1992-1-1 5.9."), slender
        )
