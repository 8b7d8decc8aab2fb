"""What the brief and the materials say of each member and surface, as far as framing needs it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from services.brief.framing import SupportRule
from services.brief.schema import Brief
from services.brief.selection import ElementIndex, Selector, folded
from services.codes.grade_names import grade_named, recognise
from services.model.elements import MaterialKind
from services.model.frame import Member, Surface, SurfaceKind
from services.model.physical import Piece

_PRECAST = re.compile(r"pre-?cast|prefab|préfab|fertigteil|pr[eé]-?moldad", re.IGNORECASE)
_THICKEST_STRAP = 6.0  # mm
_ASKEW = 0.01  # radians


class MemberRole(NamedTuple):
    global_id: str
    is_cast: bool  # concrete cast in place
    is_strap: bool
    is_given: bool  # a member of the analysis view: pieces may rest on it, but it stays as it is
    lies_on_wall: bool
    has_stated_support: bool
    has_stated_section: bool
    thrusts: bool
    is_braced: bool  # bracing outside the model holds it lengthwise, as seen in plan


class BearingSurfaces(NamedTuple):
    """The surfaces on which members may rest. The sets hold places in that list."""

    surfaces: list[Surface]
    thrusting: set[int]  # the brief says that these take thrust
    grounded: set[int]  # the brief says that these load no member


def cast_in_place(members: Sequence[Piece | Member], brief: Brief) -> list[bool]:
    grade_of_material = {folded(name): grade for name, grade in brief.materials.items()}
    grades = [
        settings.options.grade or grade_of_material.get(folded(member.material.name))
        for member, settings in zip(members, brief.settings_of(members), strict=True)
    ]
    kinds = {grade: grade_named(grade).kind for grade in set(grades) if grade}
    return [
        (kinds[grade] if grade else recognise(member.material).kind) is MaterialKind.CONCRETE
        and not _PRECAST.search(member.material.name)
        for member, grade in zip(members, grades, strict=True)
    ]


def roles_of(members: Sequence[Piece | Member], brief: Brief) -> list[MemberRole]:
    catalogue = ElementIndex(members)
    lying = _last_word(catalogue, ((rule.select, _says_lying(rule)) for rule in brief.supports))
    thrusting = _last_word(catalogue, ((rule.select, rule.thrust) for rule in brief.supports))
    supporting = [rule for rule in brief.supports if rule.restrains and rule.type != "none"]
    supported = {index for rule in supporting for index in catalogue.matching(rule.select)}
    columns = zip(members, brief.settings_of(members), cast_in_place(members, brief), strict=True)
    return [
        MemberRole(
            member.global_id,
            is_cast=is_cast,
            is_strap=bool(settings.options.tension_only) or min(member.section.b, member.section.h) <= _THICKEST_STRAP,
            is_given=isinstance(member, Member),
            lies_on_wall=lying.get(index, False),
            has_stated_support=index in supported,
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


def _says_lying(rule: SupportRule) -> bool | None:
    """None for an entry that speaks only of thrust."""
    if rule.type == "continuous":
        return True
    return False if rule.restrains else None


def bearing_surfaces(surfaces: Sequence[Surface], brief: Brief) -> BearingSurfaces:
    catalogue = ElementIndex(surfaces)
    bearing = _last_word(catalogue, ((rule.select, rule.load_bearing) for rule in brief.surfaces))
    ignored = _last_word(catalogue, ((rule.select, rule.ignore) for rule in brief.surfaces))
    grounded = _last_word(catalogue, ((rule.select, rule.on_ground) for rule in brief.surfaces))
    thrusting = _last_word(catalogue, ((rule.select, rule.thrust) for rule in brief.supports))
    # Revit calls every wall not load-bearing until told otherwise, so that means little if it is said of them all.
    no_wall_bears = not any(surface.load_bearing for surface in surfaces if surface.kind is SurfaceKind.WALL)

    def may_bear(index: int, surface: Surface) -> bool:
        if ignored.get(index) or surface.kind is SurfaceKind.ROOF:
            return False
        return bearing.get(index, surface.load_bearing or (no_wall_bears and surface.kind is SurfaceKind.WALL))

    kept = {
        index: replace(surface, load_bearing=True, declared_bearing=True) if index in bearing else surface
        for index, surface in enumerate(surfaces)
        if may_bear(index, surface)
    }
    return BearingSurfaces(
        surfaces=list(kept.values()),
        thrusting={place for place, index in enumerate(kept) if thrusting.get(index)},
        grounded={place for place, index in enumerate(kept) if grounded.get(index)},
    )


def _last_word(catalogue: ElementIndex, entries: Iterable[tuple[Selector, bool | None]]) -> dict[int, bool]:
    """By index, what the last entry that says anything says."""
    return {index: value for select, value in entries if value is not None for index in catalogue.matching(select)}
