"""The decks that an entry of `area_loads` stands for, and the part of each that it loads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from services.actions.geometry import CONTACT, Region, polygons_in
from services.actions.spreading.deck import Deck, Target
from services.actions.spreading.lying import lying_like, spanned_with
from services.actions.spreading.spanned import strip_decks
from services.actions.surfaces.bearing_system import BearingSystem
from services.actions.surfaces.load_paths import Patch
from services.actions.surfaces.plates import Plate
from services.brief.loads import AreaLoadEntry, CaseRule
from services.brief.selection import Catalogue
from services.model.arrays import UP, Ints, Mask
from services.model.errors import InputError
from services.model.frame import Frame, SurfaceKind
from services.model.notes import Notes
from services.model.text import Text

_SHELTERED = 0.95  # share of a deck in plan that lies under others
_BY_DEFAULT = {"imposed": "plan", "snow": "plan", "wind": "normal"}


@dataclass(frozen=True, eq=False, kw_only=True)
class LoadedArea:
    entry: AreaLoadEntry
    rule: CaseRule
    deck: Deck
    part: Region | None = None  # None: the whole deck

    @property
    def region(self) -> Region:
        return self.deck.region if self.part is None else self.part

    @cached_property
    def plan(self) -> Region:
        """The deck's footprint; that of a wall is a line."""
        if self.deck.plane.is_steep:
            return shapely.multipoints(self.deck.corners[:, :2]).convex_hull
        return self.deck.plane.to_plan(self.deck.region)

    def patch(self, intensity: float) -> Patch:
        """For a load in MPa that is measured as the entry says."""
        plane = self.deck.plane
        match measure_of(self.entry, self.rule):
            case "normal":
                pressure = -plane.normal
            case "plan":
                pressure = -UP * plane.normal[2]
            case _ if self.deck.roof_pitch is not None:
                pressure = -UP * plane.normal[2] / math.cos(math.radians(self.deck.roof_pitch))
            case _:
                pressure = -UP
        return Patch(self.deck, intensity * pressure + 0.0, self.part)


def measure_of(entry: AreaLoadEntry, rule: CaseRule) -> str:
    return entry.per or _BY_DEFAULT.get(str(rule.action), "slope")


class AreaFinder:
    def __init__(self, frame: Frame, system: BearingSystem, notes: Notes) -> None:
        self._frame, self._system, self._notes = frame, system, notes
        self._catalogue = Catalogue([*frame.members, *frame.surfaces])
        self._spanned: dict[tuple[object, ...], list[Deck]] = {}

    def areas(self, entry: AreaLoadEntry, rule: CaseRule, where: str) -> list[LoadedArea]:
        selected, count = np.array(self._catalogue.required(entry.select, where), dtype=int), len(self._frame.members)
        members, measure = selected[selected < count], measure_of(entry, rule)
        if entry.width_m is not None and len(members):
            decks = strip_decks(members, self._system.axes, entry, walls=measure == "normal")
        else:
            plates = self._plates(selected[selected >= count] - count, measure, with_members=bool(len(members)))
            decks = [self._system.decks[plate.number] for plate in plates]
            spanned = self._member_decks(members, decks, entry, where, walls=measure == "normal")
            if decks and not spanned:
                _refuse_member_keys(entry, where)
            decks += spanned
        areas = [LoadedArea(entry=entry, rule=rule, deck=deck, part=_part(deck, entry, where)) for deck in decks]
        areas = [
            area for area in areas if area.region.area > 0 and (measure != "plan" or area.deck.plane.normal[2] > 1e-3)
        ]
        if not areas and len(selected):
            raise InputError(
                f"What {where} in the brief selects spans no surface that takes this load; select a slab or at least "
                "two parallel members, or give width_m, and check any region_m."
            )
        return self._exposed(areas) if rule.action in ("snow", "wind") else areas

    def _plates(self, selected: Ints, measure: str, *, with_members: bool) -> list[Plate]:
        """A vertical load goes on walls only if nothing else is selected, and never on both a slab and its finish."""
        system = self._system
        plates = [system.plates[number] for number in selected.tolist() if number in system.plates]
        plates = [plate for plate in plates if plate.surface.kind is not SurfaceKind.FOOTING] or plates
        level = [plate for plate in plates if not plate.is_wall]
        if measure != "normal" and (level or with_members):
            plates = level
        numbers = {plate.number for plate in plates}
        return [plate for plate in plates if numbers.isdisjoint(system.layers_beneath(plate.number))]

    def _member_decks(
        self, members: Ints, plates: list[Deck], entry: AreaLoadEntry, where: str, *, walls: bool
    ) -> list[Deck]:
        """Members that carry a selected slab, or lie just under it, are loaded through that."""
        axes = self._system.axes
        members = members[~self._is_under(plates, members)] if plates and len(members) else members
        layout = (entry.overhang_m, entry.max_spacing_m, entry.spanning, entry.span_direction)
        lying = lying_like(members[~axes.upright[members]], self._frame, axes, entry)
        key = (members.tobytes(), tuple(each.global_id for each in lying), layout, walls and not plates)
        if key not in self._spanned:
            decks, beside_gaps = spanned_with(lying, members, self._frame, entry, where, walls=walls and not plates)
            self._spanned[key] = decks
            self._note_decks(decks, beside_gaps, entry)
            if decks or plates:
                self._note_left_out(members[~axes.upright[members]], decks + plates)
        return self._spanned[key]

    def _is_under(self, decks: list[Deck], members: Ints) -> Mask:
        axes = self._system.axes
        under = np.zeros(len(axes.length), dtype=bool)
        for deck in decks:
            under[[carrier.number for carrier in deck.carriers if carrier.target is Target.MEMBER]] = True
            near = self._system.around.members.near(deck.corners, 1000.0)
            near = near[~under[near]]
            if len(near):
                middles = axes.ends[near].mean(axis=1)
                inside = shapely.dwithin(deck.region, shapely.points(deck.plane.flat(middles)), CONTACT)
                under[near[inside & (np.abs(deck.plane.height(middles)) < 1000.0)]] = True
        return under[members]

    def _note_decks(self, decks: list[Deck], beside_gaps: list[int], entry: AreaLoadEntry) -> None:
        if decks and entry.overhang_m is None:
            text = Text(
                "A surface that members span ends on the axes of the outer ones, which take half a spacing; "
                "give overhang_m if it reaches further."
            )
            self._notes.assume(text)
        if beside_gaps and entry.max_spacing_m is None:
            text = Text(
                "A gap between these members is much wider than their spacing, and is taken as open and unloaded; "
                "give max_spacing_m if it is covered."
            )
            self._notes.warn(text, self._ids(beside_gaps))

    def _note_left_out(self, members: Ints, decks: list[Deck]) -> None:
        carrying = [c.number for deck in decks for c in deck.carriers if c.target is Target.MEMBER]
        rest = np.setdiff1d(members, carrying)
        plans = [deck.plane.to_plan(deck.region) for deck in decks if not deck.plane.is_steep] if len(rest) else []
        middles = shapely.points(self._system.axes.ends[rest].mean(axis=1)[:, :2])
        covered = rest[np.unique(shapely.STRtree(plans).query(middles, predicate="dwithin", distance=500.0)[0])]
        if len(covered):
            text = Text(
                "These members are selected for an area load, but lie off its surface and take none of it directly."
            )
            self._notes.warn(text, self._ids(covered.tolist()))
        if len(alone := np.setdiff1d(rest, covered)):
            text = Text(
                "An area load is lost on members that span no surface with others; "
                "give them an entry of their own with width_m, or leave them out of the selector."
            )
            self._notes.block_structure(text, self._ids(alone.tolist()))

    def _exposed(self, areas: list[LoadedArea]) -> list[LoadedArea]:
        """Snow and wind do not reach a floor under a roof of the same entry."""
        roofs = [area for area in areas if not area.deck.plane.is_steep and area.entry.width_m is None]
        tree = shapely.STRtree([roof.plan for roof in roofs])
        sheltered = {roof for roof in roofs if _is_sheltered(roof, [roofs[i] for i in tree.query(roof.plan)])}
        if sheltered:
            self._notes.assume(Text("Snow and wind do not act on a selected surface that lies wholly under another."))
        return [area for area in areas if area not in sheltered]

    def _ids(self, members: Sequence[int]) -> list[str]:
        return [self._frame.members[member].global_id for member in members]


def _refuse_member_keys(entry: AreaLoadEntry, where: str) -> None:
    for key in ("width_m", "overhang_m", "max_spacing_m", "spanning", "span_direction"):
        if getattr(entry, key) is not None:
            cure = "give it under surfaces" if key.startswith("span") else "select the members instead, or drop it"
            raise InputError(f"{where} in the brief loads slabs or walls, on which its {key} has no effect; {cure}.")


def _is_sheltered(area: LoadedArea, others: list[LoadedArea]) -> bool:
    above = []
    for other in sorted(others, key=lambda other: -other.deck.corners[:, 2].max()):
        shared = area.plan.intersection(other.plan) if other is not area else None
        if shared is not None and shared.area > 0:
            point = area.deck.plane.lifted(shapely.get_coordinates(area.deck.plane.from_plan(shared.centroid)))
            if other.deck.plane.height(point)[0] < -CONTACT:
                above += polygons_in(shared)
                if shapely.union_all(above).area >= _SHELTERED * area.plan.area:
                    return True
    return False


def _part(deck: Deck, entry: AreaLoadEntry, where: str) -> Region | None:
    if entry.region_m is None and not entry.openings_m:
        return None
    if deck.plane.is_steep:
        raise InputError(f"region_m and openings_m of {where} in the brief lie in plan; drop them for a wall.")
    part = deck.region
    if entry.region_m:
        part = part.intersection(deck.plane.from_plan(_outline(entry.region_m, where)))
    for opening in entry.openings_m:
        part = part.difference(deck.plane.from_plan(_outline(opening, where)))
    return shapely.union_all(polygons_in(part))


def _outline(corners: list[tuple[float, float]], where: str) -> Region:
    polygon = shapely.polygons(1e3 * np.array(corners))
    if not polygon.is_valid:
        raise InputError(
            f"An outline of {where} in the brief crosses itself or has no area; give its corners in order."
        )
    return polygon
