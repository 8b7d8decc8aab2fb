"""Elements that a person would select together, each family with the shortest selector that picks it."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Generic, TypeVar

from services.brief.selection import ElementIndex, Selector, folded, general_class
from services.model.elements import Element
from services.model.grouping import grouped_by

_Element = TypeVar("_Element", bound=Element)

_SERIAL_NUMBER = re.compile(r"(?<![0-9])[0-9]++(?=$| \([^()]*+\)$)")  # last, or before a size in brackets
_MOST_FAMILIES = 40


@dataclass(frozen=True)
class Family(Generic[_Element]):
    select: dict[str, str]
    elements: list[_Element]  # all that the selector picks


def families_of(
    elements: Sequence[_Element], *, by_storey: bool = False, beside: Sequence[Element] = ()
) -> list[Family[_Element]]:
    """The largest first. Where names tell too many apart, class and material alone make the families.

    `beside` are other elements that the same selectors are tried on, and that they should not pick.
    """
    named = len(_alike(elements, named=True, by_storey=by_storey)) <= _MOST_FAMILIES
    groups = _alike(elements, named=named, by_storey=by_storey)
    catalogue, families = ElementIndex([*elements, *beside]), {}
    for group in sorted(groups, key=len, reverse=True)[:_MOST_FAMILIES]:
        traits = _traits(group[0], named=named, by_storey=by_storey)
        if "name" in traits and len({element.name for element in group}) == 1:
            traits["name"] = group[0].name.strip()
        select, picked = _shortest_selector(traits, catalogue)
        families[tuple(picked)] = Family(select, [elements[index] for index in picked if index < len(elements)])
    return list(families.values())


def _alike(elements: Sequence[_Element], *, named: bool, by_storey: bool) -> list[list[_Element]]:
    def folded_traits(element: Element) -> Hashable:
        return tuple((key, folded(value)) for key, value in _traits(element, named=named, by_storey=by_storey).items())

    return list(grouped_by(elements, folded_traits).values())


def _traits(element: Element, *, named: bool, by_storey: bool) -> dict[str, str]:
    pattern = _SERIAL_NUMBER.sub("*", element.name.strip())
    traits = {
        "name": pattern if named and pattern != "*" else "",
        "ifc_class": general_class(next(iter(element.linked_classes), element.ifc_class)),
        "material": element.material.name,
        "storey": element.storey if by_storey else "",
    }
    # An empty material is a trait too: a grade meant for members without one must reach no others.
    return {key: value.strip() for key, value in traits.items() if value.strip() or key == "material"}


def _shortest_selector(traits: dict[str, str], catalogue: ElementIndex) -> tuple[dict[str, str], list[int]]:
    picked = catalogue.matching(Selector.model_validate(traits))
    shorter = (dict(some) for count in range(1, len(traits)) for some in combinations(traits.items(), count))
    same = (select for select in shorter if catalogue.matching(Selector.model_validate(select)) == picked)
    return next(same, traits), picked
