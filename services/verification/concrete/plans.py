"""Settles what each concrete member is: its role, its materials and its bars, from the brief and the file."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from services.analysis.layout import Span
from services.brief.concrete import ReinforcementSpec, Role, SecondOrderMethod
from services.brief.members import MemberOptions
from services.codes.concrete import DEFAULT_STEEL
from services.codes.concrete_exposure import DEFAULT_EXPOSURE, EXPOSURES, durability_cover, limits_characteristic_stress
from services.codes.concrete_grades import CONCRETE_GRADES, STEEL_GRADES
from services.concrete.detailing import least_clear_distance, nominal_cover
from services.concrete.materials import Materials
from services.concrete.placement import Clearances
from services.concrete.section import HOGGING, LEFTWARD, RIGHTWARD, SAGGING, Sense
from services.model.frame import Member
from services.model.reinforcement import Bar, Reinforcement
from services.model.sections import Section, Shape
from services.model.text import Text
from services.model.worksheet import Worksheet
from services.verification.concrete import brief_bars
from services.verification.concrete.brief_bars import Placing
from services.verification.concrete.outline import outline_of, with_effective_flange
from services.verification.concrete.schedule_axes import ScheduleAxes
from services.verification.concrete.supports import Support, Supports
from services.verification.context import Context

STEEP = math.cos(math.radians(45))  # rise of a member's axis beyond which it stands rather than lies
_NO_BARS = ReinforcementSpec()
# Stand in for the bars of a member that has none, to find the depth at which its steel would lie.
NOTIONAL_BAR, NOTIONAL_STIRRUP = 16.0, 8.0
_NOTIONAL_BEAM = ReinforcementSpec(top=f"2d{NOTIONAL_BAR:g}", bottom=f"2d{NOTIONAL_BAR:g}")
_NOTIONAL_COLUMN = ReinforcementSpec(around=f"4d{NOTIONAL_BAR:g}")
_LEAST_ROOM = 2.0  # mm across the web, for the axis of a notional bar
HOGGING_SHARE = 0.15  # of a span: how far it hogs from a continuous end, Figure 5.2
_LOPSIDED = 0.15  # of the width: how far off centre the bars of one face may lie in a regular section


class MemberKind(NamedTuple):
    """What the members of one batch have in common."""

    materials: Materials
    exposure: str  # of several classes, the one that asks most of cover and cracks
    limits_stress: bool  # one of them limits σ_c under characteristic loads
    role: Role
    up: Sense
    shape: Shape
    lopsided: bool  # bending about one axis turns the neutral axis
    reinforced: bool
    curtailed: bool  # the bars change along the member, or their ends are known
    zoned: bool  # the stirrups, the web or the span change along it
    spans: int
    list_sizes: tuple[int, int]  # of the lists of edges and bars, roughly: arrays are padded to the longest
    method: SecondOrderMethod
    torsion: bool  # equilibrium may depend on it
    crack_tables: bool
    span_to_depth: bool
    partitions: bool

    @property
    def varies(self) -> bool:
        return self.curtailed or self.zoned


class WebZone(NamedTuple):
    start: float
    end: float
    width: float


@dataclass(frozen=True, kw_only=True, slots=True)
class Plan:
    """One member as its checks take it."""

    index: int
    member: Member
    options: MemberOptions
    kind: MemberKind
    section: Section  # with the effective width of a flange
    at_supports: Section  # where hogging compresses a bottom flange, less of it may count
    reinforcement: Reinforcement
    supports: Sequence[Support]  # empty if nothing changes along the member
    web_zones: tuple[WebZone, ...]


class _Bars(NamedTuple):
    bars: tuple[Bar, ...]
    cover: float | None
    real: bool  # else they are the notional ones


def plans_of(context: Context, members: Sequence[int], supports: Supports) -> list[Plan]:
    axes = ScheduleAxes(context)
    return [_Planner(context, index, supports, axes).plan() for index in members]


class _Planner:
    def __init__(self, context: Context, index: int, supports: Supports, axes: ScheduleAxes) -> None:
        self._context, self._index, self._supports = context, index, supports
        self._axis, self._web_axis = axes.of_bars(index), axes.of_web(index)
        self._member, self._options = context.frame.members[index], context.settings[index].options
        self._ids, self._length = (self._member.global_id,), self._member.length
        self._spec = self._options.reinforcement or _NO_BARS
        self._thickest = brief_bars.thickest_bar(self._spec)
        self._file = self._member.reinforcement or Reinforcement()
        rise, y_up, z_up = context.effects.mesh.axes[index, :, 2].tolist()
        self._role: Role = self._options.concrete_role or ("column" if abs(rise) > STEEP else "beam")
        self._up = SAGGING if abs(rise) > STEEP else _nearest_sense(y_up, z_up)

    def plan(self) -> Plan:
        options, spec, profile = self._options, self._spec, self._context.settings[self._index].profile
        grade = CONCRETE_GRADES[self._member.material.grade or ""]
        materials = Materials(grade, STEEL_GRADES[self._steel(DEFAULT_STEEL[profile.name])], profile.concrete)
        exposures, spans = self._exposures(), self._supports.spans_of(self._index)
        exposure = max(exposures, key=lambda name: EXPOSURES[name])
        bars, cover, reinforced = self._bars(materials, exposure)
        ends_known = reinforced and (bool(spec.schedule) if self._thickest else self._file.ends_known)
        curtailed = ends_known or any(bar.start > 0 or bar.end < self._length for bar in bars)
        zoned = bool(spec.end_stirrups or spec.stirrup_zones or options.widened_web) or len(spans) > 1
        zoned |= bool(self._file.stirrups and not spec.stirrups)
        around = self._supports.around(self._index) if curtailed or zoned else []
        section, at_supports = self._effective_sections(spans)
        stirrups = brief_bars.stirrup_zones(
            spec, self._file.stirrups, axis=self._axis, supports=around, section=section, length=self._length
        )
        kind = MemberKind(
            materials=materials,
            exposure=exposure,
            limits_stress=any(limits_characteristic_stress(name, materials.code) for name in exposures),
            role=self._role,
            up=self._up,
            shape=section.shape,
            lopsided=_is_lopsided(section, self._up, bars),
            reinforced=reinforced,
            curtailed=curtailed,
            zoned=zoned,
            spans=len(spans),
            list_sizes=(len(section.outline).bit_length(), (len(bars) // 16).bit_length()),
            method=(options.second_order_method if reinforced else None) or "nominal_curvature",
            torsion=not options.compatibility_torsion,
            crack_tables=options.crack_control == "tables",
            span_to_depth=options.deflection_control == "span_to_depth",
            partitions=bool(options.carries_partitions),
        )
        return Plan(
            index=self._index,
            member=self._member,
            options=options,
            kind=kind,
            section=section,
            at_supports=at_supports,
            reinforcement=Reinforcement(
                bars=bars,
                stirrups=stirrups,
                cover=cover,
                steel=materials.steel.name,
                exposure=exposure,
                ends_known=ends_known,
            ),
            supports=around,
            web_zones=tuple(WebZone(*self._web_axis.stretch(zone), zone.b_mm) for zone in options.widened_web or ()),
        )

    def _bars(self, materials: Materials, exposure: str) -> _Bars:
        spec, cover, thickest = self._spec, self._spec.cover_mm or self._file.cover, self._thickest
        if not thickest and self._reach_member(self._file.bars):
            return _Bars(self._file.bars, cover, real=True)
        stirrup = brief_bars.thickest_stirrup(spec) or max((zone.diameter for zone in self._file.stirrups), default=0.0)
        if not thickest and self._role != "rib":
            stirrup = stirrup or NOTIONAL_STIRRUP
        if cover is None:
            cover = least_cover(materials, exposure, self._role, bar=thickest or NOTIONAL_BAR, stirrup=stirrup)
            text = Text("No cover is given: {cover:g} mm is assumed, the least that the exposure allows.", cover=cover)
            self._context.notes.assume(text, self._ids)
        placing = Placing(self._member.section, self._up, Clearances(cover + stirrup, _least_gap(materials)))
        if spec.schedule:
            bars = brief_bars.scheduled_bars(spec.schedule, placing, self._axis, self._length)
        else:
            bars = brief_bars.whole_length_bars(spec, placing, self._length)
        if self._reach_member(bars):
            return _Bars(bars, cover, real=True)
        notional = _NOTIONAL_COLUMN if self._role == "column" else _NOTIONAL_BEAM
        return _Bars(
            brief_bars.whole_length_bars(notional, _with_room_for_a_bar(placing), self._length), cover, real=False
        )

    def _reach_member(self, bars: Sequence[Bar]) -> bool:
        return any(bar.start < self._length and bar.end > 0 for bar in bars)

    def _steel(self, default: str) -> str:
        written = self._spec.steel or self._file.steel or ""
        if known := _steel_in(written):
            return known
        notes = self._context.notes
        notes.assume(Text("No reinforcing steel is given: {steel} is assumed.", steel=default), self._ids)
        if re.search(r"\d", written) and not self._thickest:
            text = Text("The bars' steel {steel} is not known; give `steel` under `reinforcement`.", steel=written)
            notes.block_members(text, self._ids)
        return default

    def _exposures(self) -> list[str]:
        """A file may list several, such as XC4 and XF1."""
        written = self._spec.exposure or self._file.exposure or ""
        if classes := [name for name in re.findall(r"X0|X[A-Z]\d", written.upper()) if name in EXPOSURES]:
            return classes
        notes = self._context.notes
        notes.assume(Text("No exposure class is given: {exposure} is assumed.", exposure=DEFAULT_EXPOSURE), self._ids)
        if written:
            text = Text(
                "The exposure “{written}” is not known; give `exposure` under `reinforcement`.", written=written
            )
            notes.warn(text, self._ids)
        return [DEFAULT_EXPOSURE]

    def _effective_sections(self, spans: Sequence[int]) -> tuple[Section, Section]:
        """In the span and at the supports, each for the shortest l_0 of Figure 5.2 that the member has a part of."""
        section, layout = self._member.section, self._context.effects.layout
        may_have_flange = section.shape in (Shape.T_SHAPE, Shape.L_SHAPE, Shape.POLYGON) and not section.holes
        if not may_have_flange or self._role == "column":
            return section, section
        line = layout.lines[layout.line_of[self._index]].spans
        continuous_ends = {span: (span > line[0]) + (span < line[-1]) for span in spans}
        sagging = min(layout.spans[span].length * (1 - HOGGING_SHARE * ends) for span, ends in continuous_ends.items())
        # Beyond the end of the line, the mirror image of a span stands for whatever clamps it.
        hogging = min(
            _hogging_length(layout.spans[span]) + _hogging_length(layout.spans[beside if beside in line else span])
            for span in spans
            for beside in (span - 1, span + 1)
        )
        in_span, at_supports = (
            with_effective_flange(section, self._up, top_length=round(sagging), bottom_length=round(length))
            for length in (sagging, min(sagging, hogging))
        )
        if at_supports.outline != section.outline:
            text = Text("The flange counts only over its effective width, EN 1992-1-1 5.3.2.1.")
            self._context.notes.assume(text, self._ids)
        return in_span, at_supports


def _hogging_length(span: Span) -> float:
    """What it adds to the l_0 of a support."""
    return span.length * (1.0 if span.cantilever else HOGGING_SHARE)


def _with_room_for_a_bar(placing: Placing) -> Placing:
    """In a web too thin for their cover, notional bars take less of it, so that they still lie at its faces."""
    most = (outline_of(placing.section, placing.up).thinnest - NOTIONAL_BAR - _LEAST_ROOM) / 2
    return placing._replace(clear=placing.clear._replace(face=min(placing.clear.face, most)))


def _nearest_sense(y_up: float, z_up: float) -> Sense:
    if abs(z_up) >= abs(y_up):
        return SAGGING if z_up > 0 else HOGGING
    return RIGHTWARD if y_up > 0 else LEFTWARD


@lru_cache(maxsize=256)
def _steel_in(written: str) -> str | None:
    squeezed = re.sub(r"[\s_-]", "", written).lower()
    return next((name for name in STEEL_GRADES if name.lower() in squeezed), None)


@lru_cache(maxsize=1024)
def least_cover(materials: Materials, exposure: str, role: Role, *, bar: float, stirrup: float) -> float:
    durability = durability_cover(exposure, materials.code, f_ck=materials.concrete.f_ck, slab=role == "rib")
    to_bar, to_stirrup = (
        float(nominal_cover(Worksheet(), materials.code, diameter=diameter, durability=durability))
        for diameter in (bar, stirrup)
    )
    return max(to_bar - stirrup, to_stirrup)


@lru_cache(maxsize=256)
def _least_gap(materials: Materials) -> float:
    return float(least_clear_distance(Worksheet(), materials.code, diameter=0.0))


def _is_lopsided(section: Section, up: Sense, bars: Sequence[Bar]) -> bool:
    """The outline is not its own mirror image, or the bars of the top or the bottom half lie well to one side."""
    width, areas, moments = section.b if up.z else section.h, [0.0, 0.0], [0.0, 0.0]
    for bar in bars:
        across, level = up.turn(bar.y, bar.z)
        areas[level > 0] += bar.diameter**2
        moments[level > 0] += bar.diameter**2 * across
    if any(abs(moment) > _LOPSIDED * width * area for moment, area in zip(moments, areas, strict=True)):
        return True
    return section.shape not in (Shape.RECTANGLE, Shape.CIRCLE) and not _is_mirrored(section, up)


@lru_cache(maxsize=4096)
def _is_mirrored(section: Section, up: Sense) -> bool:
    points = [up.turn(y, z) for ring in (section.outline, *section.holes) for y, z in ring]
    return all(any(math.dist((-y, z), point) < 1 for point in points) for y, z in points)
