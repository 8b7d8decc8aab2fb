"""What the brief and the materials say of each member and surface, as far as framing needs it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from services.brief.schema import Brief
from services.brief.selection import Catalogue, Selector
from services.codes.grade_names import grade_named, recognise
from services.framing.arrangement import Role
from services.model.elements import MaterialKind
from services.model.frame import Member, Surface, SurfaceKind
from services.model.physical import Piece

_PRECAST = re.compile(r"pre-?cast|prefab|préfab|fertigteil|pr[eé]-?moldad", re.IGNORECASE)
_THICKEST_STRAP = 6.0  # mm


class Bearing(NamedTuple):
    """The surfaces on which members may rest, and which of them take thrust."""

    surfaces: list[Surface]
    thrusting: set[int]
    grounded: set[int]  # the brief says that these load no member


def cast_in_place(members: Sequence[Piece | Member], brief: Brief) -> list[bool]:
    catalogue = Catalogue(members)
    grades: list[str | None] = [None] * len(members)
    for name, grade in brief.materials.items():
        for index in catalogue.matching(Selector(material=name)):
            grades[index] = grade
    grades = [each.options.grade or grade for each, grade in zip(brief.settings_of(members), grades, strict=True)]
    kinds = {grade: grade_named(grade).kind for grade in set(grades) if grade}
    return [
        (kinds[grade] if grade else recognise(member.material).kind) is MaterialKind.CONCRETE
        and not _PRECAST.search(member.material.name)
        for member, grade in zip(members, grades, strict=True)
    ]


def roles_of(members: Sequence[Piece | Member], brief: Brief) -> list[Role]:
    catalogue = Catalogue(members)
    lying, stated, thrusting = set[int](), set[int](), set[int]()
    for rule in brief.supports:
        selected = set(catalogue.matching(rule.select))
        if rule.type == "continuous":
            lying |= selected
        elif rule.restrains:
            lying -= selected
            stated |= selected if rule.type != "none" else set()
        if rule.thrust is not None:
            thrusting = thrusting | selected if rule.thrust else thrusting - selected
    columns = zip(members, brief.settings_of(members), cast_in_place(members, brief), strict=True)
    return [
        Role(
            member.global_id,
            is_cast=is_cast,
            is_strap=bool(settings.options.tension_only) or min(member.section.b, member.section.h) <= _THICKEST_STRAP,
            is_given=isinstance(member, Member),
            lies_on_wall=index in lying,
            has_stated_support=index in stated,
            has_stated_section=settings.options.section is not None,
            thrusts=index in thrusting,
        )
        for index, (member, settings, is_cast) in enumerate(columns)
    ]


def bearing_surfaces(surfaces: Sequence[Surface], brief: Brief) -> Bearing:
    catalogue, found = Catalogue(surfaces), list(surfaces)
    ignored, grounded, thrusting = dict[int, bool](), dict[int, bool](), dict[int, bool]()
    for rule in brief.surfaces:
        for index in catalogue.matching(rule.select):
            if rule.load_bearing is not None:
                found[index] = replace(found[index], load_bearing=rule.load_bearing, declared_bearing=rule.load_bearing)
            ignored[index] = ignored.get(index, False) if rule.ignore is None else rule.ignore
            grounded[index] = grounded.get(index, False) if rule.on_ground is None else rule.on_ground
    for support in (each for each in brief.supports if each.thrust is not None):
        thrusting |= dict.fromkeys(catalogue.matching(support.select), bool(support.thrust))
    kept = [i for i, each in enumerate(found) if each.load_bearing and not ignored.get(i) and not _is_roof(each)]
    return Bearing(
        [found[index] for index in kept],
        {place for place, index in enumerate(kept) if thrusting.get(index)},
        {place for place, index in enumerate(kept) if grounded.get(index)},
    )


def _is_roof(surface: Surface) -> bool:
    return surface.kind is SurfaceKind.ROOF
