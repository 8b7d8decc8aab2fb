"""What the brief and the materials say of each member and surface, as far as framing needs it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from services.brief.framing import SupportRule
from services.brief.schema import Brief
from services.brief.selection import Catalogue, Selector, folded
from services.codes.grade_names import grade_named, recognise
from services.framing.arrangement import Role
from services.model.elements import MaterialKind
from services.model.frame import Member, Surface, SurfaceKind
from services.model.physical import Piece

_PRECAST = re.compile(r"pre-?cast|prefab|préfab|fertigteil|pr[eé]-?moldad", re.IGNORECASE)
_THICKEST_STRAP = 6.0  # mm
_ASKEW = 0.01  # radians


class Bearing(NamedTuple):
    """The surfaces on which members may rest, and which of them take thrust."""

    surfaces: list[Surface]
    thrusting: set[int]
    grounded: set[int]  # the brief says that these load no member


def cast_in_place(members: Sequence[Piece | Member], brief: Brief) -> list[bool]:
    named = {folded(name): grade for name, grade in brief.materials.items()}
    grades = [
        settings.options.grade or named.get(folded(member.material.name))
        for member, settings in zip(members, brief.settings_of(members), strict=True)
    ]
    kinds = {grade: grade_named(grade).kind for grade in set(grades) if grade}
    return [
        (kinds[grade] if grade else recognise(member.material).kind) is MaterialKind.CONCRETE
        and not _PRECAST.search(member.material.name)
        for member, grade in zip(members, grades, strict=True)
    ]


def roles_of(members: Sequence[Piece | Member], brief: Brief) -> list[Role]:
    catalogue = Catalogue(members)
    lying = _stated(catalogue, ((each.select, _lies(each)) for each in brief.supports))
    stated = _stated(
        catalogue, ((each.select, (each.restrains and each.type != "none") or None) for each in brief.supports)
    )
    thrusting = _stated(catalogue, ((each.select, each.thrust) for each in brief.supports))
    columns = zip(members, brief.settings_of(members), cast_in_place(members, brief), strict=True)
    return [
        Role(
            member.global_id,
            is_cast=is_cast,
            is_strap=bool(settings.options.tension_only) or min(member.section.b, member.section.h) <= _THICKEST_STRAP,
            is_given=isinstance(member, Member),
            lies_on_wall=lying.get(index, False),
            has_stated_support=index in stated,
            has_stated_section=settings.options.section is not None,
            thrusts=thrusting.get(index, False),
            is_braced=_is_braced(member, brief),
        )
        for index, (member, settings, is_cast) in enumerate(columns)
    ]


def _is_braced(member: Piece | Member, brief: Brief) -> bool:
    if isinstance(brief.braced, bool):
        return brief.braced
    runs = {axis: abs(end - start) for axis, start, end in zip("xy", member.start, member.end, strict=False)}
    return all(axis in brief.braced or run <= _ASKEW * max(runs.values()) for axis, run in runs.items())


def _lies(rule: SupportRule) -> bool | None:
    return True if rule.type == "continuous" else False if rule.restrains else None


def bearing_surfaces(surfaces: Sequence[Surface], brief: Brief) -> Bearing:
    """Revit calls every wall not load-bearing until told otherwise, so that means little if it is said of them all."""
    catalogue = Catalogue(surfaces)
    bearing, ignored, grounded = (
        _stated(catalogue, ((rule.select, getattr(rule, key)) for rule in brief.surfaces))
        for key in ("load_bearing", "ignore", "on_ground")
    )
    thrusting = _stated(catalogue, ((rule.select, rule.thrust) for rule in brief.supports))
    is_uninformative = not any(each.load_bearing for each in surfaces if each.kind is SurfaceKind.WALL)
    kept = {
        index: replace(each, load_bearing=True, declared_bearing=True) if index in bearing else each
        for index, each in enumerate(surfaces)
        if bearing.get(index, each.load_bearing or (is_uninformative and each.kind is SurfaceKind.WALL))
        and not ignored.get(index)
        and each.kind is not SurfaceKind.ROOF
    }
    return Bearing(
        list(kept.values()),
        {place for place, index in enumerate(kept) if thrusting.get(index)},
        {place for place, index in enumerate(kept) if grounded.get(index)},
    )


def _stated(catalogue: Catalogue, entries: Iterable[tuple[Selector, bool | None]]) -> dict[int, bool]:
    """By index, what the last entry that says anything says."""
    return {index: value for select, value in entries if value is not None for index in catalogue.matching(select)}
