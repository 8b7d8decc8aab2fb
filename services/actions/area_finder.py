"""The decks that an entry of `area_loads` selects, and the part of each that it loads."""

import numpy as np
import shapely

from services.actions.loaded_areas import LoadedArea, Measure, measure_of
from services.actions.on_walls import joists_on_walls, spanned_with
from services.actions.planes import Region, solid_part
from services.actions.spreading.deck import Deck
from services.actions.spreading.neighbours import studs_among
from services.actions.spreading.spanned import Spanned, strip_decks
from services.actions.surfaces.bearing_system import BearingSystem
from services.actions.surfaces.plates import Plate
from services.actions.tolerances import CONTACT, SAME_FLOOR
from services.actions.weather.shelter import exposed
from services.brief.loads import AreaLoadEntry, CaseRule
from services.brief.selection import ElementIndex
from services.model.arrays import Ints, Mask
from services.model.errors import InputError
from services.model.frame import Frame
from services.model.notes import Notes
from services.model.text import Text
from services.model.units import METRE

_BESIDE_A_DECK = 500.0  # mm in plan
_NO_PLAN = 1e-3  # plan area over true area
_OFF_THE_SURFACE = Text(
    "These members are selected for an area load, but lie off its surface and take none of it directly."
)


class AreaFinder:
    def __init__(self, frame: Frame, system: BearingSystem, notes: Notes) -> None:
        self._frame, self._system, self._notes = frame, system, notes
        self._catalogue = ElementIndex([*frame.members, *frame.surfaces])
        self._spanned: dict[tuple[object, ...], Spanned] = {}  # several entries usually load the same members

    def areas(self, entry: AreaLoadEntry, rule: CaseRule, where: str) -> list[LoadedArea]:
        selected, measure = self._catalogue.required(entry.select, where), measure_of(entry, rule)
        decks = self._decks(np.array(selected, dtype=int), entry, measure, where)
        areas = [LoadedArea(entry=entry, rule=rule, deck=deck, part=_loaded_part(deck, entry, where)) for deck in decks]
        areas = [area for area in areas if area.region.area > 0]
        if measure == "plan":
            areas = [area for area in areas if area.deck.plane.normal[2] > _NO_PLAN]
        if selected and not areas:
            raise InputError(
                f"What {where} in the brief selects spans no surface that takes this load; select a slab or at least "
                "two parallel members, or give width_m, and check any region_m."
            )
        return exposed(areas, self._notes) if rule.action in ("snow", "wind") else areas

    def _decks(self, selected: Ints, entry: AreaLoadEntry, measure: Measure, where: str) -> list[Deck]:
        """Members that carry a selected slab, or lie just under it, are loaded through that."""
        count, is_pressure = len(self._frame.members), measure == "normal"
        members, surfaces = selected[selected < count], selected[selected >= count] - count
        if entry.width_m is not None and len(members):
            return strip_decks(members, self._system.axes, entry, walls=is_pressure)
        plates = self._plates(surfaces, is_pressure=is_pressure, with_members=bool(len(members)))
        plate_decks = [self._system.decks[plate.number] for plate in plates]
        if plates and len(members):
            members = members[~self._loaded_through(plates)[members]]
        spanned = self._spanned_decks(members, entry, where, walls=is_pressure and not plates)
        if plates and not spanned:
            _refuse_member_keys(entry, where)
        if plates or spanned:
            left_out = np.setdiff1d(members, [member for deck in spanned + plate_decks for member in deck.members])
            is_upright = self._system.axes.upright[left_out]
            self._note_left_out(left_out[~is_upright], spanned + plate_decks)
            if is_pressure:
                self._note_uprights_left_out(left_out[is_upright])
        return plate_decks + spanned

    def _plates(self, surfaces: Ints, *, is_pressure: bool, with_members: bool) -> list[Plate]:
        """A vertical load goes on walls only if nothing else is selected, and never on both a slab and its finish."""
        system = self._system
        plates = [system.plates[number] for number in surfaces.tolist() if number in system.plates]
        plates = [plate for plate in plates if not plate.is_footing] or plates
        slabs = [plate for plate in plates if not plate.is_wall]
        if not is_pressure and (slabs or with_members):
            plates = slabs
        numbers = {plate.number for plate in plates}
        return [plate for plate in plates if numbers.isdisjoint(system.layers_beneath(plate.number))]

    def _loaded_through(self, plates: list[Plate]) -> Mask:
        """By member of the frame. One that is clear above a slab, as a rafter over an attic floor, is not."""
        axes = self._system.axes
        is_reached = np.zeros(len(axes.length), dtype=bool)
        for plate in plates:
            deck = self._system.decks[plate.number]
            is_reached[deck.members] = True
            near = self._system.around.members.near(deck.corners, SAME_FLOOR)
            near = near[~is_reached[near]]
            if len(near):
                middles = axes.ends[near].mean(axis=1)
                inside = shapely.dwithin(deck.region, shapely.points(deck.plane.flat(middles)), CONTACT)
                heights, on_top = deck.plane.height(middles), plate.half + axes.radius[near] + CONTACT
                is_close = (heights > -SAME_FLOOR) & (heights < (SAME_FLOOR if plate.is_wall else on_top))
                is_reached[near[inside & is_close]] = True
        return is_reached

    def _spanned_decks(self, members: Ints, entry: AreaLoadEntry, where: str, *, walls: bool) -> list[Deck]:
        axes = self._system.axes
        on_walls = joists_on_walls(members[~axes.upright[members]], self._frame, axes, entry)
        layout = (entry.overhang_m, entry.max_spacing_m, entry.spanning, entry.span_direction)
        key = (members.tobytes(), tuple(joist.global_id for joist in on_walls), layout, walls)
        if key not in self._spanned:
            self._spanned[key] = spanned_with(on_walls, members, self._system, entry, where, walls=walls)
            self._note_extent(self._spanned[key], entry)
        return self._spanned[key].decks

    def _note_extent(self, spanned: Spanned, entry: AreaLoadEntry) -> None:
        if spanned.decks and entry.overhang_m is None:
            text = Text(
                "A surface that members span ends on the axes of the outer ones, which take half a spacing; "
                "give overhang_m if it reaches further."
            )
            self._notes.assume(text)
        if spanned.beside_open_gaps and entry.max_spacing_m is None:
            text = Text(
                "A gap between these members is much wider than their spacing, and is taken as open and unloaded; "
                "give max_spacing_m if it is covered."
            )
            self._notes.warn(text, self._system.ids_of(spanned.beside_open_gaps))

    def _note_left_out(self, left_out: Ints, decks: list[Deck]) -> None:
        """Of the selected members that take none of the load, those within its plan are girders, ties or braces."""
        axes = self._system.axes
        if not len(left_out):
            return
        plans = shapely.STRtree([deck.plane.to_plan(deck.region) for deck in decks if not deck.plane.is_steep])
        middles = shapely.points(axes.ends[left_out].mean(axis=1)[:, :2])
        within_plan = left_out[np.unique(plans.query(middles, predicate="dwithin", distance=_BESIDE_A_DECK)[0])]
        if len(within_plan):
            self._notes.warn(_OFF_THE_SURFACE, self._system.ids_of(within_plan.tolist()))
        if len(alone := np.setdiff1d(left_out, within_plan)):
            text = Text(
                "An area load is lost on members that span no surface with others; "
                "give them an entry of their own with width_m, or leave them out of the selector."
            )
            self._notes.block_structure(text, self._system.ids_of(alone.tolist()))

    def _note_uprights_left_out(self, left_out: Ints) -> None:
        """Studs stand for a wall, whose pressure is lost. Between columns there may be none."""
        if studs := studs_among(left_out, self._system.axes):
            text = Text(
                "The pressure of an area load is lost on these studs; "
                "give each wall an entry of its own, or leave them out of the selector."
            )
            self._notes.block_structure(text, self._system.ids_of(studs))
        if len(columns := np.setdiff1d(left_out, studs)):
            self._notes.warn(_OFF_THE_SURFACE, self._system.ids_of(columns.tolist()))


def _refuse_member_keys(entry: AreaLoadEntry, where: str) -> None:
    for key in ("width_m", "overhang_m", "max_spacing_m", "spanning", "span_direction"):
        if getattr(entry, key) is not None:
            cure = "give it under surfaces" if key.startswith("span") else "select the members instead, or drop it"
            raise InputError(f"{where} in the brief loads slabs or walls, on which its {key} has no effect; {cure}.")


def _loaded_part(deck: Deck, entry: AreaLoadEntry, where: str) -> Region | None:
    if entry.region_m is None and not entry.openings_m:
        return None
    if deck.plane.is_steep:
        raise InputError(f"region_m and openings_m of {where} in the brief lie in plan; drop them for a wall.")
    part = deck.region
    if entry.region_m:
        part = part.intersection(deck.plane.from_plan(_plan_region(entry.region_m, where)))
    for opening in entry.openings_m:
        part = part.difference(deck.plane.from_plan(_plan_region(opening, where)))
    return solid_part(part)


def _plan_region(corners_m: list[tuple[float, float]], where: str) -> Region:
    polygon = shapely.polygons(METRE * np.array(corners_m))
    if not polygon.is_valid:
        raise InputError(
            f"An outline of {where} in the brief crosses itself or has no area; give its corners in order."
        )
    return polygon
