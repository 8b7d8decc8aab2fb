"""Wind on walls and roofs: one load case for each direction, sign and internal pressure."""

from collections.abc import Iterator, Sequence
from itertools import product

from services.actions.cases import CaseBook
from services.actions.loaded_areas import LoadedArea
from services.actions.surfaces.load_paths import Patch
from services.actions.variants import Variant, axis_name
from services.actions.weather.peak_pressure import peak_pressure
from services.actions.weather.wind_zones import WindFace, closed_buildings
from services.brief.schema import Brief
from services.brief.site import Site
from services.codes.pressure_coefficients import PRESSURE_COEFFICIENTS, Aspect, Extremes
from services.model.arrays import Floats
from services.model.errors import InputError
from services.model.notes import Notes
from services.model.results import Derivation
from services.model.text import Text
from services.model.units import METRE
from services.model.worksheet import Worksheet

_TALLEST = 200_000.0  # mm: NTC 3.3.7, EN 1991-1-4 4.3.2
_LOWEST = 1000.0  # mm
_STOREYS_LEFT_OUT = 60_000.0  # mm: a model that starts higher up stands on a site level, not on unmodelled storeys

_LEAST, _GREATEST = 0, 1
# Which of a zone's two values acts: on the leeward slope, and elsewhere.
_SIGN_CASES = {
    (_LEAST, _LEAST): Text("suction"),
    (_GREATEST, _GREATEST): Text("pressure"),
    (_LEAST, _GREATEST): Text("pressure to windward"),
    (_GREATEST, _LEAST): Text("suction to windward"),
}
_ASPECT_NAMES = {
    Aspect.WINDWARD_WALL: Text("windward wall"),
    Aspect.SIDE_WALL: Text("side wall"),
    Aspect.LEEWARD_WALL: Text("leeward wall"),
    Aspect.FLAT_ROOF: Text("flat roof"),
    Aspect.WINDWARD_SLOPE: Text("windward slope"),
    Aspect.LEEWARD_SLOPE: Text("leeward slope"),
    Aspect.FROM_THE_HIGH_SIDE: Text("mono-pitch roof, wind on the high side"),
    Aspect.ALONG_DUO_PITCH: Text("duo-pitch roof, wind along the ridge"),
    Aspect.ALONG_MONO_PITCH: Text("mono-pitch roof, wind along the ridge"),
}


def add_wind(
    book: CaseBook, areas: Sequence[LoadedArea], model_points: Floats, brief: Brief, notes: Notes
) -> list[Derivation]:
    """`model_points` are those of all members and surfaces."""
    site, coefficients = brief.site or Site(), PRESSURE_COEFFICIENTS[brief.profile().actions.pressure_coefficients]
    height = _height(site, model_points, notes)
    q_p, pressure = peak_pressure(brief, height, notes)
    given = site.c_pi if isinstance(site.c_pi, list) else [site.c_pi]
    internal = tuple(dict.fromkeys(value for value in given if value is not None)) or coefficients.internal
    buildings = closed_buildings(areas, model_points, height)
    all_faces, seen = [], set()
    for turn, wind in enumerate(buildings[0].winds):
        faces = [face for building in buildings for face in building.faces(building.winds[turn], coefficients)]
        all_faces += faces
        for variant, loads in _cases(faces, axis_name(wind), internal, q_p):
            if (signature := _signature(loads)) not in seen:
                seen.add(signature)
                for area, patch in loads:
                    book.draft_for(area.entry, area.rule, variant).patches.append(patch)
    _note_scope(areas, site, notes)
    return [pressure, *_surface_derivations(all_faces, q_p, internal, coefficients.clause)]


def _cases(
    faces: list[WindFace], towards: str, internal: tuple[float, ...], q_p: float
) -> Iterator[tuple[Variant, list[tuple[LoadedArea, Patch]]]]:
    has_two_signs = any(zone.c_pe[_LEAST] != zone.c_pe[_GREATEST] for face in faces for zone, _ in face.zones)
    for ((leeward, elsewhere), sign), c_pi in product(_SIGN_CASES.items(), internal):
        loads = []
        for area, outward, aspect, zones in faces:
            for zone, part in zones:
                c_pe = zone.c_pe[leeward if aspect is Aspect.LEEWARD_SLOPE else elsewhere]
                loads.append((area, Patch(area.deck, q_p * (c_pi - c_pe) * outward + 0.0, part)))
        if has_two_signs:
            label = Text("towards {axis}, {sign}, c_pi {c_pi:+g}", axis=towards, sign=sign, c_pi=c_pi)
        else:
            label = Text("towards {axis}, c_pi {c_pi:+g}", axis=towards, c_pi=c_pi)
        yield Variant(label, str(label)), loads


def _signature(loads: list[tuple[LoadedArea, Patch]]) -> tuple[object, ...]:
    """Equal for cases that load the building alike."""
    return tuple(
        (area, (pressure.round(12) + 0.0).tobytes(), None if part is None else part.wkb)
        for area, (_, pressure, part) in loads
    )


def _height(site: Site, model_points: Floats, notes: Notes) -> float:
    if site.building_height_m:
        return METRE * site.building_height_m
    lowest, highest = float(model_points[:, 2].min()), float(model_points[:, 2].max())
    ground = 0.0 if 0 < lowest < _STOREYS_LEFT_OUT else lowest
    height = max(highest - ground, _LOWEST)
    if height > _TALLEST:
        raise InputError("The model is over 200 m high, where the wind profile ends; give the wind loads in kN_m2.")
    text = Text(
        "The wind acts as on a building {height:.1f} m high, as measured in the model; "
        "give site.building_height_m if it stands higher.",
        height=height / METRE,
    )
    notes.assume(text)
    return height


def _note_scope(areas: Sequence[LoadedArea], site: Site, notes: Notes) -> None:
    if site.c_pi is None:
        notes.assume(Text("The building is closed and has no dominant opening; otherwise give site.c_pi."))
    notes.not_verified(Text("Wind friction, local peaks on small parts, and wind under eaves and canopies."))
    if not any(area.is_wall for area in areas):
        notes.not_verified(Text("Wind on the walls. To add it, select them in an area load with `action: wind`."))


def _surface_derivations(
    faces: list[WindFace], q_p: float, internal: tuple[float, ...], clause: str
) -> list[Derivation]:
    kinds: dict[tuple[Aspect, float], dict[tuple[str, Extremes], None]] = {}
    for face in faces:
        zones = kinds.setdefault((face.aspect, round(face.area.deck.pitch, 1)), {})
        for zone, _ in face.zones:
            zones[zone.name, (round(zone.c_pe[0], 4), round(zone.c_pe[1], 4))] = None
    derivations = []
    for number, (aspect, pitch) in enumerate(sorted(kinds, key=lambda kind: (kind[0].value, kind[1])), start=1):
        sheet = Worksheet()
        sheet.given("q_p", q_p, "kN/m²")
        for name, (least, greatest) in kinds[aspect, pitch]:
            zone_suffix = f",{name}" if name else ""
            by_suffix = {"": least} if least == greatest else {",min": least, ",max": greatest}
            for suffix, c_pe in by_suffix.items():
                _record_pressures(sheet, zone_suffix + suffix, c_pe=c_pe, q_p=q_p, internal=internal)
        title = Text("Wind on surfaces at {pitch:.1f}°: {aspect}", pitch=pitch, aspect=_ASPECT_NAMES[aspect])
        derivations.append(Derivation(id=f"wind.surface.{number}", title=title, clause=clause, steps=sheet.steps()))
    return derivations


def _record_pressures(sheet: Worksheet, suffix: str, *, c_pe: float, q_p: float, internal: tuple[float, ...]) -> None:
    sheet.given(f"c_pe{suffix}", c_pe)
    for number, c_pi in enumerate(internal, start=1):
        formula = f"{{q_p}} · ({{c_pe{suffix}}} {'-' if c_pi >= 0 else '+'} {abs(c_pi):g})"
        sheet.step(f"p_{number}{suffix}", formula, q_p * (c_pe - c_pi), "kN/m²")
