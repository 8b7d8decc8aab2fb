"""Spacings, distances and other rules that a group of fasteners must keep."""

import math
from collections.abc import Iterator

import numpy as np

from services.brief.fasteners import Fasteners
from services.model.arrays import Floats, Values
from services.model.checks import Topic, Verdicts
from services.model.text import Text
from services.model.worksheet import Worksheet
from services.timber import spacing
from services.timber.groups import angle_to_grain
from services.verification.joints import topics
from services.verification.joints.fastener_group import FastenerGroup, Ply, edge_distance, reach
from services.verification.joints.fastener_shear import on_ply
from services.verification.joints.forces import JointForces

_THICKEST_DUCTILE_MM = 12.0
_DUCTILE_SLENDERNESS = {"high": 10.0, "low": 8.0}
_ALIGNED = 0.05  # sine within which rows count as along or across a grain


def layout_rules(group: FastenerGroup, load: JointForces) -> Iterator[Verdicts]:
    if group.spec.count:
        return
    for ply in group.plies:
        along, across = on_ply(group, ply, load).on_each(ply.points)
        angle = angle_to_grain(along, across)
        least = spacing.least_distances(group.spec, rho_k=ply.grade.rho_k, angle=angle)
        if len(ply.points) > 1:
            yield _spacing_rule(group.spec, ply, least, len(along))
        if ply.is_located:
            yield from (_edge_rule(group.spec, ply, least, across, side, load) for side in (1, -1))
        if ply.outward:
            yield _end_rule(group.spec, ply, least, along, load)


def size_rules(group: FastenerGroup, rows: int) -> Iterator[Verdicts]:
    spec, d = group.spec, group.spec.diameter_mm
    if group.penetration is not None:
        yield least_size(
            topics.PENETRATION, "t_pen", group.penetration, times=spacing.least_penetration(spec), d=d, rows=rows
        )
    if spacing.is_spaced_as_nail(spec) and not spec.predrilled:
        yield from (_predrilling_rule(spec, ply, rows) for ply in group.plies)
        yield from (_thickness_rule(spec, ply, rows) for ply in group.plies if ply.is_located)
    if spec.ductility_class:
        yield _ductility_rule(group, _DUCTILE_SLENDERNESS[spec.ductility_class], rows)


def advice(group: FastenerGroup) -> Iterator[Text]:
    """What good practice asks for where the code has no rule."""
    spec, d = group.spec, group.spec.diameter_mm
    rings = sorted(spec.circles or (), key=lambda ring: ring.radius_mm)
    for ring in rings:
        if (chord := 2 * ring.radius_mm * math.sin(math.pi / ring.count)) < spacing.ALONG_CIRCLE * d:
            yield Text(
                "Fasteners on a circle are {chord:.0f} mm apart. The code has no rule for circles; "
                "good practice asks for 6·d = {least:.0f} mm.",
                chord=chord,
                least=spacing.ALONG_CIRCLE * d,
            )
    if (gap := float(np.diff([ring.radius_mm for ring in rings]).min(initial=np.inf))) < spacing.BETWEEN_CIRCLES * d:
        yield Text(
            "Circles of fasteners are {gap:.0f} mm apart. The code has no rule for circles; "
            "good practice asks for 5·d = {least:.0f} mm.",
            gap=gap,
            least=spacing.BETWEEN_CIRCLES * d,
        )
    if spec.kind == "screw" and not spec.predrilled and not spacing.is_spaced_as_nail(spec):
        yield Text("Screws thicker than 6 mm need drilled holes, unless their approval says otherwise.")


def _spacing_rule(spec: Fasteners, ply: Ply, least: spacing.Distances, rows: int) -> Verdicts:
    """Against the greatest a_1 and a_2 of any combination. A circle need only keep a_2, the least in the tables."""
    sheet, offsets = Worksheet(), spacing.neighbour_offsets(ply.points)
    a_2 = _greatest_by_joint(least.a_2, rows)
    a_1 = a_2 if spec.circles else _greatest_by_joint(least.a_1, rows)
    if not spec.circles:
        sheet.given("a_1,min", a_1, "mm")
    sheet.given("a_2,min", a_2, "mm")
    sheet.given("Δ_1", offsets[:, 0], "mm")
    sheet.given("Δ_2", offsets[:, 1], "mm")
    apart = sheet.step("a", "√({Δ_1}² + {Δ_2}²)", np.hypot(*offsets.T), "mm")
    oblique = bool(spec.circles) or abs(math.sin(2 * ply.turn)) > 2 * _ALIGNED
    needed = spacing.needed_distance(offsets, a_1=a_1, a_2=a_2, oblique=oblique)
    if spec.circles:
        formula = "{a_2,min}"
    elif oblique:
        formula = "{a} / √(({Δ_1} / {a_1,min})² + ({Δ_2} / {a_2,min})²)"
    else:
        formula = "{a} / max({Δ_1} / {a_1,min}; {Δ_2} / {a_2,min})"
    return sheet.govern(topics.SPACING, demand=sheet.step("a_min", formula, needed, "mm"), resistance=apart)


def _greatest_by_joint(distance: Values, rows: int) -> Floats:
    return np.max(distance, axis=(1, 2))[:, None] if np.ndim(distance) else np.full((rows, 1), distance)


def _edge_rule(
    spec: Fasteners, ply: Ply, least: spacing.Distances, across: Floats, side: int, load: JointForces
) -> Verdicts:
    sheet, offsets = Worksheet(), ply.points[:, 1] * side
    sheet.given("a_4,t", least.a_4_t, "mm", when=across * side > 0)
    sheet.given("a_4,c", least.a_4_c, "mm", when=across * side <= 0)
    room = sheet.given("a_4", edge_distance(ply, spec, side) + _behind_outermost(spec, offsets), "mm")
    needed = np.where(across * side > 0, least.a_4_t, least.a_4_c)
    return sheet.govern(topics.EDGE, demand=needed, resistance=room, cases=load)


def _end_rule(spec: Fasteners, ply: Ply, least: spacing.Distances, along: Floats, load: JointForces) -> Verdicts:
    sheet, loaded = Worksheet(), along * ply.outward > 0
    sheet.given("a_3,t", least.a_3_t, "mm", when=loaded)
    sheet.given("a_3,c", least.a_3_c, "mm", when=~loaded)
    room = sheet.given("a_3", ply.end + _behind_outermost(spec, ply.points[:, 0] * ply.outward), "mm")
    return sheet.govern(topics.END, demand=np.where(loaded, least.a_3_t, least.a_3_c), resistance=room, cases=load)


def _behind_outermost(spec: Fasteners, offsets: Floats) -> Floats:
    """How far each fastener lies behind the outermost. On a circle any of them may be that one."""
    return np.zeros_like(offsets) if spec.circles else reach(spec, offsets) - offsets


def _predrilling_rule(spec: Fasteners, ply: Ply, rows: int) -> Verdicts:
    sheet = Worksheet()
    ratio = spacing.predrilling_ratio(sheet, d=spec.diameter_mm, rho_k=ply.grade.rho_k)
    return sheet.govern(topics.PREDRILLING, demand=np.full(rows, ratio))


def _thickness_rule(spec: Fasteners, ply: Ply, rows: int) -> Verdicts:
    sheet = Worksheet()
    least = spacing.least_thickness_undrilled(sheet, d=spec.diameter_mm, rho_k=ply.grade.rho_k)
    return sheet.govern(topics.THICKNESS, demand=np.full(rows, least), resistance=sheet.given("t", ply.piece, "mm"))


def _ductility_rule(group: FastenerGroup, slenderness: float, rows: int) -> Verdicts:
    sheet = Worksheet()
    d, t = sheet.given("d", group.spec.diameter_mm, "mm"), sheet.given("t", min(ply.t for ply in group.plies), "mm")
    ratio = max(d / _THICKEST_DUCTILE_MM, slenderness * d / t)
    sheet.step("η", f"max({{d}} / {_THICKEST_DUCTILE_MM:g}; {slenderness:g} · {{d}} / {{t}})", ratio)
    return sheet.govern(topics.DUCTILITY, demand=np.full(rows, ratio))


def least_size(topic: Topic, symbol: str, size: float, *, times: float, d: float, rows: int) -> Verdicts:
    """A rule that asks for a number of diameters, whatever the forces."""
    sheet = Worksheet()
    sheet.given("d", d, "mm")
    least = sheet.step(f"{symbol},min", f"{times:g} · {{d}}", times * d, "mm")
    return sheet.govern(topic, demand=np.full(rows, least), resistance=sheet.given(symbol, size, "mm"))
