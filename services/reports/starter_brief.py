"""A commented brief for one model. Every suggestion is switched off, so that unedited it claims nothing."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np

from services.brief.decoding import quoted
from services.brief.selection import folded
from services.brief.writer import inline
from services.codes.grade_names import recognise
from services.codes.material_words import plain
from services.framing.repeats import absorbed_by, not_repeating
from services.model.building import Building
from services.model.elements import Material, MaterialKind
from services.model.frame import Member, Surface, SurfaceKind
from services.model.loads import Action, LoadCase
from services.model.notes import Notes
from services.model.physical import Piece
from services.reports.element_families import Family, families_of

Bar: TypeAlias = Member | Piece

_FILL_IN = "FILL IN"
_EXAMPLE_GRADES = {MaterialKind.CONCRETE: "C25/30", MaterialKind.STEEL: "steel"}
_EXAMPLE_BARS = {"cover_mm": 35, "top": "2d16", "bottom": "2d16", "stirrups": "d8/150"}
_LEVEL, _STEEPEST_ROOF = math.sin(math.radians(3)), math.sin(math.radians(70))
_LONGEST_KEY = 1000  # YAML allows 1024 characters
_NARROWEST_DECK = 300  # mm
_HEAVIEST = 80  # kN/m³
_WALL_PLATE = re.compile("plate|sill|dormiente|banchina|schwelle|pfette|sabliere|durmiente")

_GUIDE = f"""\
##
## Lines that start with ## explain. A line that starts with one # is a suggestion: remove the "# " to use it.
## {_FILL_IN} marks what the model does not say. The values there are only examples: replace them with yours.
## Until then, the members concerned are reported as incomplete. All keys are described in docs/brief.md."""

_SETTINGS = f"""\
## General
# project: {{name: Title on the report, designer: Who signs it}}
# code: ntc2018  # the default; or ntc2008, eurocode
# service_class: 1  # of timber: 1 heated, 2 sheltered, 3 exposed to the weather
# self_weight: auto  # as the file declares it, and added if no load case does; or true, false
# loads_complete: false  # true only if permanent loads are really all there is
# braced: false  # true, [x] or [y] only if bracing outside the model holds the nodes in those directions

## The site, for snow and wind. Under eurocode give ground_snow_kN_m2, wind_speed_m_s and terrain_category.
# site: {{province: BO, altitude_m: 50, exposure_category: III}}  # {_FILL_IN}"""


def starter_brief(building: Building) -> str:
    view, physical = building.analysis_view, building.physical
    members, pieces = absorbed_by(view.members, physical.pieces, Notes())
    bars: list[Bar] = [*members, *pieces]
    surfaces = [*view.surfaces, *not_repeating(physical.surfaces, view.surfaces, Notes())]
    families = families_of(bars, beside=surfaces)
    parts = [
        "\n".join(_heading(building, bars, surfaces)),
        _SETTINGS,
        _section("materials", "A grade for each material, such as C24, GL24h, C25/30 or steel.", _materials(bars)),
        _section(
            "load_cases",
            "The file's load cases. Actions: permanent, permanent_non_structural, imposed, snow, wind, ignore.",
            map(_load_case, view.cases),
        ),
        _section(
            "area_loads",
            "Loads on slabs and roofs, or on the surface that the selected members span. Own weight is added.",
            _area_loads(families, families_of(surfaces, by_storey=True, beside=bars)),
        ),
        _section("line_loads", "Loads along members, positive downwards.", map(_line_load, families[:1])),
        _section(
            "members",
            "Settings by group; concrete needs its reinforcement. A later entry prevails.",
            map(_member_rule, families),
        ),
        _section(
            "supports",
            "Supports are found from walls, footings and column bases. These names suggest wall plates.",
            _supports(pieces),
        ),
        _section(
            "surfaces",
            "Slabs, roofs and walls pass loads on and are not verified. Give a weight where the file's is not right.",
            map(_surface_rule, families_of(surfaces)),
        ),
    ]
    return "\n\n".join(filter(None, parts)) + "\n"


def _heading(building: Building, bars: Sequence[Bar], surfaces: Sequence[Surface]) -> Iterator[str]:
    name = quoted(building.source.file_name) if building.source.file_name else "a model"
    yield f"## Portante brief for {name}: {_counted(len(bars), 'member')}, {_counted(len(surfaces), 'surface')}."
    yield _GUIDE
    if storeys := Counter(bar.storey for bar in bars if bar.storey):
        yield "##\n## Storeys, for selectors such as {storey: NAME}:"
        yield from (f"##   {inline(storey)}: {_counted(count, 'member')}" for storey, count in storeys.items())
    if building.authored_brief:
        yield "##\n## The model holds Portante_Input properties. They apply too, and this brief outranks them."


def _section(key: str, explanation: str, suggestions: Iterable[str]) -> str:
    lines = [f"  # {suggestion}" for suggestion in suggestions if suggestion]
    return "\n".join([f"## {explanation}", f"{key}:", *lines]) if lines else ""


def _keyed(name: str, value: Any, remark: str) -> str:
    key = inline(name)
    return f"{key}: {inline(value)}  # {remark}" if name.strip() and len(key) < _LONGEST_KEY else ""


def _entry(family: Family[Any], remark: str, **values: Any) -> str:
    return f"- {inline({'select': family.select, **values})}  # {remark}"


def _materials(bars: Sequence[Bar]) -> Iterator[str]:
    by_name: dict[str, list[Material]] = {}
    for bar in bars:
        by_name.setdefault(folded(bar.material.name), []).append(bar.material)
    for materials in by_name.values():
        material, count = recognise(materials[0]), _counted(len(materials), "member")
        if material.grade:
            remark = f"{count}; read from the file"
        elif material.kind is MaterialKind.STEEL:
            remark = f"{count}; steel is analysed but not verified"
        else:
            remark = f"{_FILL_IN}: {count}; the file gives no grade"
        yield _keyed(material.name, _example_grade(material), remark)


def _example_grade(material: Material) -> str:
    return material.grade or _EXAMPLE_GRADES.get(material.kind, "C24")


def _load_case(case: LoadCase) -> str:
    content = ("self weight and " if any(case.self_weight) else "") + _counted(len(case.loads), "load")
    if case.action is Action.UNKNOWN and not case.loads and not any(case.self_weight):
        return _keyed(case.name, {"action": "ignore"}, "empty")
    if case.action is Action.UNKNOWN:
        example = {"action": "permanent"} if any(case.self_weight) else {"action": "imposed", "category": "A"}
        return _keyed(case.name, example, f"{_FILL_IN}: {content}; the file does not say of what kind")
    if case.action is Action.IMPOSED and not case.category:
        return _keyed(case.name, {"action": "imposed", "category": "A"}, f"{_FILL_IN} the category: {content}")
    return _keyed(case.name, {"action": case.action.value}, f"{content}; read from the file")


def _area_loads(families: Sequence[Family[Bar]], surfaces: Sequence[Family[Surface]]) -> Iterator[str]:
    """On the model's slabs and roofs, or for want of them on its largest group of level or of sloping members."""
    decks = [family for family in families if len(family.elements) > 2 and _covers_an_area(family.elements)]
    joists = [family for family in decks if all(_slope(bar) < _LEVEL for bar in family.elements)]
    rafters = [family for family in decks if all(_LEVEL <= _slope(bar) < _STEEPEST_ROOF for bar in family.elements)]
    for floor in _of_kind(surfaces, SurfaceKind.SLAB) or joists[:1]:
        yield _entry(floor, f"{_FILL_IN}: finishes and partitions", action="permanent_non_structural", kN_m2=2.5)
        yield _entry(floor, f"{_FILL_IN}: A homes, B1 offices, C1 schools, E1 stores", action="imposed", category="A")
    for roof in _of_kind(surfaces, SurfaceKind.ROOF) or rafters[:1]:
        yield _entry(roof, f"{_FILL_IN}: the covering", action="permanent_non_structural", kN_m2=1.0)
        yield _entry(roof, "from the site", action="snow")
        yield _entry(roof, "from the site", action="wind")


def _of_kind(families: Sequence[Family[Surface]], kind: SurfaceKind) -> Sequence[Family[Any]]:
    return [f for f in families if all(surface.kind is kind for surface in f.elements)]


def _covers_an_area(bars: Sequence[Bar]) -> bool:
    """In plan, unlike the plates of one stud wall."""
    points = np.array([point[:2] for bar in bars for point in (bar.start, bar.end)])
    return bool(np.linalg.svd(points - points.mean(axis=0), compute_uv=False)[1] > _NARROWEST_DECK)


def _slope(bar: Bar) -> float:
    """The sine of its angle to the horizontal."""
    return abs(bar.end[2] - bar.start[2]) / (math.dist(bar.start, bar.end) or 1)


def _line_load(family: Family[Bar]) -> str:
    return _entry(family, "an example", action="permanent_non_structural", kN_m=1.0)


def _member_rule(family: Family[Bar]) -> str:
    bars, material = family.elements, recognise(family.elements[0].material)
    sizes = _listed(f"{bar.section.b:.0f}x{bar.section.h:.0f}" for bar in bars)
    remark = f"{_counted(len(bars), 'member')}, {sizes} mm"
    missing: dict[str, Any] = {}
    if not material.grade and not material.name.strip():
        missing["grade"] = _example_grade(material)
    if material.kind is MaterialKind.CONCRETE and any(bar.reinforcement is None for bar in bars):
        missing["reinforcement"] = _EXAMPLE_BARS
    if missing:
        return _entry(family, f"{_FILL_IN}: {remark}", **missing)
    is_upright = any(_slope(bar) >= _STEEPEST_ROOF for bar in bars)
    if is_upright or material.kind in (MaterialKind.STEEL, MaterialKind.CONCRETE):
        return _entry(family, remark)
    return _entry(family, f"{remark}; continuous if a deck holds the compressed edge", lateral_restraint="structure")


def _supports(pieces: Sequence[Piece]) -> Iterator[str]:
    for family in families_of(pieces):
        if _WALL_PLATE.search(plain(family.select.get("name", ""))):
            yield _entry(family, "if it lies on a wall: it then is a support, and is not verified", type="continuous")


def _surface_rule(family: Family[Surface]) -> str:
    surfaces = family.elements
    kinds, thicknesses = _listed(s.kind.value for s in surfaces), _listed(f"{s.thickness:.0f}" for s in surfaces)
    remark = f"{_counted(len(surfaces), 'surface')} ({kinds}), {thicknesses} mm thick"
    if unit_weight := _unit_weight(recognise(surfaces[0].material)):
        return _entry(family, remark, unit_weight_kN_m3=unit_weight)
    return _entry(family, f"{_FILL_IN}: {remark}", weight_kN_m2=3.0)


def _unit_weight(material: Material) -> float | None:
    """In kN/m³: the file's where it is credible, or that of reinforced concrete."""
    given = round((material.unit_weight or 0) * 1e6, 1)
    return given if 0 < given <= _HEAVIEST else 25.0 if material.kind is MaterialKind.CONCRETE else None


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _listed(values: Iterable[str]) -> str:
    commonest = [value for value, _ in Counter(values).most_common(4)]
    return ", ".join(commonest[:3]) + (", ..." if len(commonest) > 3 else "")
