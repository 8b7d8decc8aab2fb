"""The brief's area loads."""

from collections.abc import Sequence

import numpy as np

from services.actions.area_finder import AreaFinder
from services.actions.cases import CaseBook, Draft, block_stray_category
from services.actions.loaded_areas import LoadedArea, measure_of
from services.actions.surfaces.bearing_system import BearingSystem
from services.actions.variants import POINT_LOAD, wind_variant
from services.actions.weather.snow import add_snow
from services.actions.weather.wind import add_wind
from services.actions.weather.wind_zones import outward_normal
from services.brief.loads import AreaLoadEntry, CaseRule, Layer
from services.brief.schema import Brief
from services.codes.imposed import imposed_load
from services.model.arrays import Floats
from services.model.boxes import box_around
from services.model.errors import InputError
from services.model.frame import Frame
from services.model.loads import RovingLoad
from services.model.notes import Notes
from services.model.results import Derivation
from services.model.text import Text
from services.model.units import KN, KN_PER_M2, KN_PER_M3
from services.model.worksheet import Worksheet

_KG_PER_KN = 100  # rounded, as in the codes' tables of weights
_ONLY_FROM_THE_SITE = {"snow": ("snow_guards", "shape_factor", "roof"), "wind": ("c_pe", "roof")}


def add_area_loads(
    book: CaseBook, frame: Frame, system: BearingSystem, brief: Brief, notes: Notes
) -> tuple[list[LoadedArea], list[Derivation]]:
    if not brief.area_loads:
        return [], []
    finder, points = AreaFinder(frame, system, notes), system.points()
    centre = box_around(points).mean(axis=0)
    loaded: list[LoadedArea] = []
    from_site: dict[str, list[LoadedArea]] = {"snow": [], "wind": []}
    point_loads: dict[tuple[Draft, int], float] = {}
    derivations = []
    for number, entry in enumerate(brief.area_loads):
        where = f"area_loads[{number}]"
        rule = book.rule_of(entry, where)
        if rule.action == "ignore":
            continue
        is_from_site = rule.action in from_site and entry.kN_m2 is None and not entry.layers
        _refuse_idle_keys(entry, rule, where, is_from_site=is_from_site)
        areas = finder.areas(entry, rule, where)
        loaded += areas
        if entry.category and rule.action != "imposed":
            reached = system.members_reached(carrier for area in areas for carrier in area.deck.carriers)
            block_stray_category(entry, where, system.ids_of(sorted(reached)), notes)
        if is_from_site:
            from_site[str(rule.action)] += areas
        elif areas:
            derivations.append(_add_uniform_load(book, areas, centre, brief, number, notes))
            if force := _point_load(entry, rule, brief):
                draft = book.draft_for(entry, rule, POINT_LOAD)
                for member in (member for area in areas for member in _beams_of(area)):
                    point_loads[draft, member] = max(force, point_loads.get((draft, member), 0.0))
            elif rule.action == "imposed" and entry.point_kN is None:
                notes.not_verified(Text("The point load Q_k of an imposed area load; give its category or `point_kN`."))
    for (draft, member), force in point_loads.items():
        draft.loads.append(RovingLoad(member=member, force=force))
    if from_site["snow"]:
        derivations += add_snow(book, from_site["snow"], brief, notes)
    if from_site["wind"]:
        derivations += add_wind(book, from_site["wind"], points, brief, notes)
    return loaded, derivations


def _refuse_idle_keys(entry: AreaLoadEntry, rule: CaseRule, where: str, *, is_from_site: bool) -> None:
    """A key without effect is a misunderstanding."""
    useful = _ONLY_FROM_THE_SITE[str(rule.action)] if is_from_site else ()
    for action, keys in _ONLY_FROM_THE_SITE.items():
        for key in keys:
            if key not in useful and getattr(entry, key) not in (None, False):
                raise InputError(
                    f"{key} of {where} in the brief is for {action} from the site, without kN_m2; drop it."
                )
    if entry.point_kN and rule.action != "imposed":
        raise InputError(f"point_kN of {where} in the brief is for an imposed load; use point_loads instead.")
    if is_from_site and entry.per:
        raise InputError(f"per of {where} in the brief has no meaning without kN_m2; drop it.")
    if entry.pitch_deg is not None and rule.action == "wind":
        raise InputError(f"pitch_deg of {where} in the brief is for vertical loads; give this wind as a line load.")


def _add_uniform_load(
    book: CaseBook, areas: Sequence[LoadedArea], centre: Floats, brief: Brief, number: int, notes: Notes
) -> Derivation:
    """For one entry whose value does not come from the site. `centre` is that of the model."""
    entry, rule, sheet = areas[0].entry, areas[0].rule, Worksheet()
    intensity = _intensity(sheet, entry, rule, brief, f"area_loads[{number}]", notes)
    measured = 0.0  # the area, in plan where the load is
    for area in areas:
        patch = area.patch(1.0)
        measured += float(np.linalg.norm(patch.pressure)) * area.region.area
        if measure_of(entry, rule) == "normal":
            patch = patch._replace(pressure=0.0 - outward_normal(area.deck, centre))
        patch = patch._replace(pressure=intensity * patch.pressure)
        book.draft_for(entry, rule, wind_variant(entry, rule, patch.pressure)).patches.append(patch)
    sheet.given("A", measured, "m²")
    sheet.step("F", "{q_k} · {A}", intensity * measured, "kN")
    if force := _point_load(entry, rule, brief):
        sheet.given("Q_k", force, "kN")
    clause = "EN 1991-1-1 6.3" if brief.code == "eurocode" else "NTC Tab. 3.1.II"
    return Derivation(
        id=f"area_load.{number + 1}",
        title=_title(entry, rule),
        clause=clause if rule.category else "",
        steps=sheet.steps(),
    )


def _title(entry: AreaLoadEntry, rule: CaseRule) -> Text:
    if entry.layers and any(layer.name for layer in entry.layers):
        names = "; ".join(f"{n}. {layer.name}" for n, layer in enumerate(entry.layers, start=1) if layer.name)
        return Text("Build-up on {selector}: {layers}", selector=str(entry.select), layers=names)
    if rule.category:
        return Text("Imposed load {category} on {selector}", category=rule.category, selector=str(entry.select))
    return Text("Area load on {selector}", selector=str(entry.select))


def _intensity(sheet: Worksheet, entry: AreaLoadEntry, rule: CaseRule, brief: Brief, where: str, notes: Notes) -> float:
    if entry.layers:
        weights = [_layer_weight(sheet, layer, number) for number, layer in enumerate(entry.layers, start=1)]
        return sheet.step("q_k", " + ".join(f"{{g_{n + 1}}}" for n in range(len(weights))), sum(weights), "kN/m²")
    tabulated = imposed_load(brief.code, rule.category or "")
    if entry.kN_m2 is not None:
        return sheet.given("q_k", entry.kN_m2 * KN_PER_M2, "kN/m²")
    if tabulated is None:
        cure = "a category such as A, or kN_m2" if rule.action == "imposed" and not rule.category else "kN_m2"
        raise InputError(f"{where} in the brief has no value, and the code sets none for it; give {cure}.")
    if rule.category in ("C", "D") or (rule.category == "B" and brief.code != "eurocode"):
        text = Text(
            "Category {category} is taken at its heaviest, {load:g} kN/m²; give a subcategory such as {category}1.",
            category=str(rule.category),
            load=tabulated.kN_m2,
        )
        notes.assume(text)
    return sheet.given("q_k", tabulated.kN_m2 * KN_PER_M2, "kN/m²")


def _layer_weight(sheet: Worksheet, layer: Layer, number: int) -> float:
    symbol = f"g_{number}"
    if layer.thickness_mm is not None and layer.unit_weight_kN_m3 is not None:
        thickness = sheet.given(f"t_{number}", layer.thickness_mm, "m")
        unit_weight = sheet.given(f"γ_{number}", layer.unit_weight_kN_m3 * KN_PER_M3, "kN/m³")
        return sheet.step(symbol, f"{{t_{number}}} · {{γ_{number}}}", thickness * unit_weight, "kN/m²")
    if layer.kg_m2 is not None:
        mass = sheet.given(f"m_{number}", layer.kg_m2, "kg/m²")
        return sheet.step(symbol, f"{{m_{number}}} / {_KG_PER_KN}", mass / _KG_PER_KN * KN_PER_M2, "kN/m²")
    return sheet.given(symbol, (layer.kN_m2 or 0.0) * KN_PER_M2, "kN/m²")


def _point_load(entry: AreaLoadEntry, rule: CaseRule, brief: Brief) -> float:
    if entry.point_kN is not None:
        return KN * entry.point_kN
    tabulated = imposed_load(brief.code, rule.category or "")
    return KN * tabulated.point_kN if tabulated else 0.0


def _beams_of(area: LoadedArea) -> set[int]:
    """Those that take some of the area directly."""
    deck = area.deck
    carriers = [deck.carriers[share.carrier] for share in deck.shares(area.part)] if deck.carriers else []
    return {carrier.number for carrier in carriers if carrier.is_beam}
