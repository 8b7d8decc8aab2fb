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
from services.model.grouping import grouped_by
from services.model.loads import Action, LoadCase
from services.model.notes import Notes
from services.model.physical import Piece
from services.model.units import KN_PER_M3
from services.reports.element_families import Family, families_of

_Linear: TypeAlias = Member | Piece

_FILL_IN = "FILL IN"
_EXAMPLE_GRADES = {MaterialKind.CONCRETE: "C25/30", MaterialKind.STEEL: "steel"}
_EXAMPLE_BARS = {"cover_mm": 35, "top": "2d16", "bottom": "2d16", "stirrups": "d8/150"}
_LEVEL, _STEEPEST_ROOF = math.sin(math.radians(3)), math.sin(math.radians(70))
_LONGEST_KEY = 1000  # YAML allows 1024 characters
_NARROWEST_DECK = 300  # mm
_HEAVIEST = 80  # kN/m³
_CONCRETE_WEIGHT = 25.0  # kN/m³: NTC Tab. 3.1.I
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
    curve_members, pieces = absorbed_by(view.members, physical.pieces, Notes())
    members: list[_Linear] = [*curve_members, *pieces]
    surfaces = [*view.surfaces, *not_repeating(physical.surfaces, view.surfaces, Notes())]
    families = families_of(members, beside=surfaces)
    parts = [
        "\n".join(_heading(building, members, surfaces)),
        _SETTINGS,
        _brief_section(
            "materials", "A grade for each material, such as C24, GL24h, C25/30 or steel.", _materials(members)
        ),
        _brief_section(
            "load_cases",
            "The file's load cases. Actions: permanent, permanent_non_structural, imposed, snow, wind, ignore.",
            map(_load_case, view.cases),
        ),
        _brief_section(
            "area_loads",
            "Loads on slabs and roofs, or on the surface that the selected members span. Own weight is added.",
            _area_loads(families, families_of(surfaces, by_storey=True, beside=members)),
        ),
        _brief_section("line_loads", "Loads along members, positive downwards.", map(_line_load, families[:1])),
        _brief_section(
            "members",
            "Settings by group; concrete needs its reinforcement. A later entry prevails.",
            map(_member_rule, families),
        ),
        _brief_section(
            "supports",
            "Supports are found from walls, footings and column bases. These names suggest wall plates.",
            _supports(pieces),
        ),
        _brief_section(
            "surfaces",
            "Slabs, roofs and walls pass loads on and are not verified. Give a weight where the file's is not right.",
            map(_surface_rule, families_of(surfaces)),
        ),
    ]
    return "\n\n".join(filter(None, parts)) + "\n"


def _heading(building: Building, members: Sequence[_Linear], surfaces: Sequence[Surface]) -> Iterator[str]:
    name = quoted(building.source.file_name) if building.source.file_name else "a model"
    yield f"## Portante brief for {name}: {_counted(len(members), 'member')}, {_counted(len(surfaces), 'surface')}."
    yield _GUIDE
    if storeys := Counter(member.storey for member in members if member.storey):
        yield "##\n## Storeys, for selectors such as {storey: NAME}:"
        yield from (f"##   {inline(storey)}: {_counted(count, 'member')}" for storey, count in storeys.items())
    if building.authored_brief:
        yield "##\n## The model holds Portante_Input properties. They apply too, and this brief outranks them."


def _brief_section(key: str, explanation: str, suggestions: Iterable[str]) -> str:
    lines = [f"  # {suggestion}" for suggestion in suggestions if suggestion]
    return "\n".join([f"## {explanation}", f"{key}:", *lines]) if lines else ""


def _mapping_line(name: str, value: Any, remark: str) -> str:
    key = inline(name)
    return f"{key}: {inline(value)}  # {remark}" if name.strip() and len(key) < _LONGEST_KEY else ""


def _list_line(family: Family[Any], remark: str, **values: Any) -> str:
    return f"- {inline({'select': family.select, **values})}  # {remark}"


def _materials(members: Sequence[_Linear]) -> Iterator[str]:
    for alike in grouped_by(members, lambda member: folded(member.material.name)).values():
        material, count = recognise(alike[0].material), _counted(len(alike), "member")
        grades = {recognise(variant).grade or "none" for variant in {member.material for member in alike}}
        if len(grades) > 1:
            remark = f"{_FILL_IN}: {count}; this replaces the file's several grades: {', '.join(sorted(grades))}"
        elif material.grade:
            remark = f"{count}; read from the file"
        elif material.kind is MaterialKind.STEEL:
            remark = f"{count}; steel is analysed but not verified"
        else:
            remark = f"{_FILL_IN}: {count}; the file gives no grade"
        yield _mapping_line(material.name, _example_grade(material), remark)


def _example_grade(material: Material) -> str:
    return material.grade or _EXAMPLE_GRADES.get(material.kind, "C24")


def _load_case(case: LoadCase) -> str:
    content = ("self weight and " if any(case.self_weight) else "") + _counted(len(case.loads), "load")
    if case.lost:
        content += ", and more that cannot be applied"
    if case.action is Action.UNKNOWN and not (case.loads or case.lost or any(case.self_weight)):
        return _mapping_line(case.name, {"action": "ignore"}, "empty")
    if case.action is Action.UNKNOWN:
        example = {"action": "permanent"} if any(case.self_weight) else {"action": "imposed", "category": "A"}
        return _mapping_line(case.name, example, f"{_FILL_IN}: {content}; the file does not say of what kind")
    if case.action is Action.IMPOSED and not case.category:
        return _mapping_line(case.name, {"action": "imposed", "category": "A"}, f"{_FILL_IN} the category: {content}")
    return _mapping_line(case.name, {"action": case.action.value}, f"{content}; read from the file")


def _area_loads(families: Sequence[Family[_Linear]], surfaces: Sequence[Family[Surface]]) -> Iterator[str]:
    """On the model's slabs and roofs, or for want of them on its largest group of level or of sloping members."""
    decks = [family for family in families if len(family.elements) > 2 and _covers_an_area(family.elements)]
    joists = [family for family in decks if all(_slope(member) < _LEVEL for member in family.elements)]
    rafters = [
        family for family in decks if all(_LEVEL <= _slope(member) < _STEEPEST_ROOF for member in family.elements)
    ]
    for floor in _of_kind(surfaces, SurfaceKind.SLAB) or joists[:1]:
        yield _list_line(floor, f"{_FILL_IN}: finishes and partitions", action="permanent_non_structural", kN_m2=2.5)
        yield _list_line(
            floor, f"{_FILL_IN}: A homes, B1 offices, C1 schools, E1 stores", action="imposed", category="A"
        )
    for roof in _of_kind(surfaces, SurfaceKind.ROOF) or rafters[:1]:
        yield _list_line(roof, f"{_FILL_IN}: the covering", action="permanent_non_structural", kN_m2=1.0)
        yield _list_line(roof, "from the site", action="snow")
        yield _list_line(roof, "from the site", action="wind")


def _of_kind(families: Sequence[Family[Surface]], kind: SurfaceKind) -> Sequence[Family[Any]]:
    return [family for family in families if all(surface.kind is kind for surface in family.elements)]


def _covers_an_area(members: Sequence[_Linear]) -> bool:
    """In plan, unlike the plates of one stud wall."""
    points = np.array([point[:2] for member in members for point in (member.start, member.end)])
    return bool(np.linalg.svd(points - points.mean(axis=0), compute_uv=False)[1] > _NARROWEST_DECK)


def _slope(member: _Linear) -> float:
    """The sine of its angle to the horizontal."""
    return abs(member.end[2] - member.start[2]) / (member.length or 1)


def _line_load(family: Family[_Linear]) -> str:
    return _list_line(family, "an example", action="permanent_non_structural", kN_m=1.0)


def _member_rule(family: Family[_Linear]) -> str:
    members, material = family.elements, recognise(family.elements[0].material)
    sizes = _commonest(f"{member.section.b:.0f}x{member.section.h:.0f}" for member in members)
    remark = f"{_counted(len(members), 'member')}, {sizes} mm"
    missing: dict[str, Any] = {}
    if not material.grade and not material.name.strip():
        missing["grade"] = _example_grade(material)
    if material.kind is MaterialKind.CONCRETE and any(member.reinforcement is None for member in members):
        missing["reinforcement"] = _EXAMPLE_BARS
    if missing:
        return _list_line(family, f"{_FILL_IN}: {remark}", **missing)
    is_upright = any(_slope(member) >= _STEEPEST_ROOF for member in members)
    if is_upright or material.kind in (MaterialKind.STEEL, MaterialKind.CONCRETE):
        return _list_line(family, remark)
    return _list_line(
        family, f"{remark}; continuous if a deck holds the compressed edge", lateral_restraint="structure"
    )


def _supports(pieces: Sequence[Piece]) -> Iterator[str]:
    for family in families_of(pieces):
        if _WALL_PLATE.search(plain(family.select.get("name", ""))):
            yield _list_line(
                family, "if it lies on a wall: it then is a support, and is not verified", type="continuous"
            )


def _surface_rule(family: Family[Surface]) -> str:
    surfaces = family.elements
    kinds = _commonest(surface.kind.value for surface in surfaces)
    thicknesses = _commonest(f"{surface.thickness:.0f}" for surface in surfaces)
    remark = f"{_counted(len(surfaces), 'surface')} ({kinds}), {thicknesses} mm thick"
    unit_weights = [_unit_weight(recognise(surface.material)) for surface in surfaces]
    if all(unit_weights):
        return _list_line(family, remark, unit_weight_kN_m3=max(filter(None, unit_weights)))
    return _list_line(family, f"{_FILL_IN}: {remark}", weight_kN_m2=3.0)


def _unit_weight(material: Material) -> float | None:
    """In kN/m³: the file's where it is credible, or that of reinforced concrete."""
    given = round((material.unit_weight or 0) / KN_PER_M3, 1)
    if 0 < given <= _HEAVIEST:
        return given
    return _CONCRETE_WEIGHT if material.kind is MaterialKind.CONCRETE else None


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _commonest(values: Iterable[str]) -> str:
    values_by_count = [value for value, _ in Counter(values).most_common(4)]
    return ", ".join(values_by_count[:3]) + (", ..." if len(values_by_count) > 3 else "")
