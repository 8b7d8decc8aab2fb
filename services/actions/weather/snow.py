"""Snow on roofs: NTC 3.4.3, EN 1991-1-3 5.3."""

from collections.abc import Sequence

from services.actions.cases import CaseBook
from services.actions.loaded_areas import LoadedArea
from services.actions.variants import Variant, axis_name
from services.actions.weather.ground_snow import ground_snow
from services.actions.weather.roofs import duo_pitched, facing
from services.brief.schema import Brief
from services.brief.site import Site
from services.codes.climate import SNOW_EXPOSURE_EN, SNOW_EXPOSURE_NTC
from services.model.notes import Notes
from services.model.results import Derivation
from services.model.text import Text
from services.model.worksheet import Worksheet


def add_snow(book: CaseBook, areas: Sequence[LoadedArea], brief: Brief, notes: Notes) -> list[Derivation]:
    q_sk, ground = ground_snow(brief, notes)
    derivations, loads = [ground], {}
    for area in areas:
        if (roof := _roof_of(area)) not in loads:
            sheet = Worksheet()
            loads[roof] = _roof_load(sheet, q_sk, area, brief)
            title = Text("Snow on a roof pitched at {pitch:.1f}°", pitch=area.deck.pitch)
            clause = "EN 1991-1-3 5.2, 5.3" if brief.code == "eurocode" else "NTC 3.4.1, 3.4.3"
            derivations.append(
                Derivation(id=f"snow.roof.{len(loads)}", title=title, clause=clause, steps=sheet.steps())
            )
    for variant, halved in _arrangements(areas):
        for area in areas:
            load = loads[_roof_of(area)] * (0.5 if area in halved else 1.0)
            book.draft_for(area.entry, area.rule, variant).patches.append(area.patch(load))
    return derivations


def _shape_coefficient(pitch: float) -> float:
    """μ1 at a pitch in degrees: NTC Tab. 3.4.II, EN 1991-1-3 Tab. 5.2."""
    return 0.8 * min(max((60 - pitch) / 30, 0.0), 1.0)


def _roof_of(area: LoadedArea) -> tuple[float, bool, float | None]:
    """Equal for the areas that take the same snow."""
    return round(area.deck.pitch, 3), area.entry.snow_guards, area.entry.shape_factor


def _roof_load(sheet: Worksheet, q_sk: float, area: LoadedArea, brief: Brief) -> float:
    site, entry = brief.site or Site(), area.entry
    pitch = sheet.given("α", area.deck.pitch, "°")
    if entry.shape_factor is not None or entry.snow_guards:
        shape = sheet.given("μ_1", _shape_coefficient(0) if entry.shape_factor is None else entry.shape_factor)
    else:
        shape = sheet.step("μ_1", "0.8 · min(max((60 - {α}) / 30; 0); 1)", _shape_coefficient(pitch))
    sheet.given("q_sk", q_sk, "kN/m²")
    c_e = sheet.given("C_E", (SNOW_EXPOSURE_EN if brief.code == "eurocode" else SNOW_EXPOSURE_NTC)[site.snow_exposure])
    c_t = sheet.given("C_t", site.snow_thermal_factor)
    return sheet.step("q_s", "{μ_1} · {q_sk} · {C_E} · {C_t}", shape * q_sk * c_e * c_t, "kN/m²")


def _arrangements(areas: Sequence[LoadedArea]) -> list[tuple[Variant | None, set[LoadedArea]]]:
    """Snow in full, and half of it on either side of the duo-pitch roofs."""
    duo = duo_pitched(areas, troughs=True)
    sides: dict[str, dict[LoadedArea, str]] = {}
    for area in areas:
        if area in duo and area.entry.shape_factor is None:
            name = axis_name(facing(area))
            sides.setdefault(name[0], {})[area] = name
    in_full = Variant(Text("in full"), "full") if sides else None
    arrangements: list[tuple[Variant | None, set[LoadedArea]]] = [(in_full, set())]
    for sign, slopes in sorted(sides.items()):
        label = Text("half on slopes facing {axes}", axes=", ".join(sorted(set(slopes.values()))))
        arrangements.append((Variant(label, f"half {sign}"), set(slopes)))
    return arrangements
