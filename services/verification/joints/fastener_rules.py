"""Spacings, distances and other rules that a group of fasteners must keep."""

import math
from collections.abc import Iterator

import numpy as np

from services.brief.fasteners import Fasteners
from services.model.arrays import Floats, Values
from services.model.checks import Topic, Verdicts, Worksheet
from services.model.text import Text
from services.timber import spacing
from services.timber.fasteners import follows_nail_rules
from services.timber.groups import angle_to_grain, turned
from services.verification.joints.fastener_shear import InPlane, in_plane
from services.verification.joints.lap import Lap, Ply, edge_distance, reach
from services.verification.joints.loading import Loading, least_size

_TABLES = "EN 1995-1-1 Tab. 8.2, 8.4, 8.5, 8.6"
SPACING = Topic("connection.spacing", Text("Spacing of the fasteners"), _TABLES, "mm", detailing=True)
EDGE = Topic("connection.edge_distance", Text("Distance from the edge"), _TABLES, "mm", detailing=True)
END = Topic("connection.end_distance", Text("Distance from the end"), _TABLES, "mm", detailing=True)
PENETRATION = Topic(
    "connection.penetration", Text("Penetration of the point"), "EN 1995-1-1 8.3.1.2, 8.7.2", "mm", detailing=True
)
THICKNESS = Topic(
    "connection.thickness", Text("Thickness of undrilled timber"), "EN 1995-1-1 8.3.1.2", "mm", detailing=True
)
PREDRILLING = Topic("connection.predrilling", Text("Need to predrill"), "EN 1995-1-1 8.3.1.1", detailing=True)
DUCTILITY = Topic(
    "connection.ductility", Text("Slenderness in a dissipative zone"), "NTC 7.7.3.1; EN 1998-1 8.3", detailing=True
)

_THICKEST_DUCTILE_MM = 12.0
_DUCTILE_SLENDERNESS = {"high": 10.0, "low": 8.0}
_ALIGNED = 0.05  # sine within which rows count as along or across a grain


def layout_rules(lap: Lap, load: Loading) -> Iterator[Verdicts]:
    if lap.spec.count:
        return
    for ply in lap.plies:
        along, across = on_ply(lap, ply, load).on_each(ply.points)
        angle = angle_to_grain(along, across)
        least = spacing.least_distances(lap.spec, rho_k=ply.grade.rho_k, angle=angle)
        if len(ply.points) > 1:
            yield _spacing(lap.spec, ply, least, len(along))
        if math.isfinite(ply.h):
            yield from (_edge(lap.spec, ply, least, across, side, load) for side in (1, -1))
        if ply.outward:
            yield _end(lap.spec, ply, least, along, load)


def size_rules(lap: Lap, rows: int) -> Iterator[Verdicts]:
    spec, d = lap.spec, lap.spec.diameter_mm
    if lap.penetration is not None:
        least = spacing.least_penetration(spec)
        yield least_size(PENETRATION, "t_pen", lap.penetration, times=least / d, d=d, rows=rows)
    if spec.is_driven and not spec.predrilled and follows_nail_rules(spec.kind, d):
        yield from (_undrilled(spec, ply, rows) for ply in lap.plies)
        yield from (_undrilled_thickness(spec, ply, rows) for ply in lap.plies if math.isfinite(ply.h))
    if spec.ductility_class:
        yield _ductility(lap, _DUCTILE_SLENDERNESS[spec.ductility_class], rows)


def advice(lap: Lap) -> Iterator[Text]:
    """What good practice asks for where the code has no rule."""
    spec, d = lap.spec, lap.spec.diameter_mm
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
    if spec.kind == "screw" and not spec.predrilled and not follows_nail_rules(spec.kind, d):
        yield Text("Screws thicker than 6 mm need drilled holes, unless their approval says otherwise.")


def on_ply(lap: Lap, ply: Ply, load: Loading) -> InPlane:
    forces, sign = in_plane(lap, load), 1.0 if ply.is_own else -1.0
    along, across = turned(forces.along, forces.across, ply.turn)
    return InPlane(sign * np.asarray(along), sign * np.asarray(across), sign * forces.moment)


def _spacing(spec: Fasteners, ply: Ply, least: spacing.Distances, rows: int) -> Verdicts:
    """Against the greatest a_1 and a_2 of any combination. A circle need only keep a_2, the least in the tables."""
    sheet, offsets = Worksheet(), spacing.neighbour_offsets(ply.points)
    a_1, a_2 = (_greatest(distance, rows) for distance in (least.a_2 if spec.circles else least.a_1, least.a_2))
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
    return sheet.govern(SPACING, demand=sheet.step("a_min", formula, needed, "mm"), resistance=apart)


def _greatest(distance: Values, rows: int) -> Floats:
    return np.max(distance, axis=(1, 2))[:, None] if np.ndim(distance) else np.full((rows, 1), distance)


def _edge(spec: Fasteners, ply: Ply, least: spacing.Distances, across: Floats, side: int, load: Loading) -> Verdicts:
    sheet, offsets = Worksheet(), ply.points[:, 1] * side
    sheet.given("a_4,t", least.a_4_t, "mm", when=across * side > 0)
    sheet.given("a_4,c", least.a_4_c, "mm", when=across * side <= 0)
    room = sheet.given("a_4", edge_distance(ply, spec, side) + _behind(spec, offsets), "mm")
    needed = np.where(across * side > 0, least.a_4_t, least.a_4_c)
    return sheet.govern(EDGE, demand=needed, resistance=room, cases=load)


def _end(spec: Fasteners, ply: Ply, least: spacing.Distances, along: Floats, load: Loading) -> Verdicts:
    sheet, loaded = Worksheet(), along * ply.outward > 0
    sheet.given("a_3,t", least.a_3_t, "mm", when=loaded)
    sheet.given("a_3,c", least.a_3_c, "mm", when=~loaded)
    room = sheet.given("a_3", ply.end + _behind(spec, ply.points[:, 0] * ply.outward), "mm")
    return sheet.govern(END, demand=np.where(loaded, least.a_3_t, least.a_3_c), resistance=room, cases=load)


def _behind(spec: Fasteners, offsets: Floats) -> Floats:
    """How far each fastener lies behind the outermost. On a circle any of them may be that one."""
    return np.zeros_like(offsets) if spec.circles else reach(spec, offsets) - offsets


def _undrilled(spec: Fasteners, ply: Ply, rows: int) -> Verdicts:
    sheet = Worksheet()
    ratio = spacing.predrilling_ratio(sheet, d=spec.diameter_mm, rho_k=ply.grade.rho_k)
    return sheet.govern(PREDRILLING, demand=np.full(rows, ratio))


def _undrilled_thickness(spec: Fasteners, ply: Ply, rows: int) -> Verdicts:
    sheet = Worksheet()
    least = spacing.least_thickness_undrilled(sheet, d=spec.diameter_mm, rho_k=ply.grade.rho_k)
    return sheet.govern(THICKNESS, demand=np.full(rows, least), resistance=sheet.given("t", ply.piece, "mm"))


def _ductility(lap: Lap, slenderness: float, rows: int) -> Verdicts:
    sheet = Worksheet()
    d, t = sheet.given("d", lap.spec.diameter_mm, "mm"), sheet.given("t", min(ply.t for ply in lap.plies), "mm")
    ratio = max(d / _THICKEST_DUCTILE_MM, slenderness * d / t)
    sheet.step("η", f"max({{d}} / {_THICKEST_DUCTILE_MM:g}; {slenderness:g} · {{d}} / {{t}})", ratio)
    return sheet.govern(DUCTILITY, demand=np.full(rows, ratio))
