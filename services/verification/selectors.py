"""Refuses a brief whose `members` or `materials` point at nothing."""

from services.brief.schema import Brief
from services.brief.selection import ElementIndex, closest, folded
from services.model.elements import Element
from services.model.errors import InputError
from services.model.frame import Frame


def require_matches(brief: Brief, frame: Frame) -> None:
    elements: list[Element] = [*frame.members, *(skipped.element for skipped in frame.skipped)]
    catalogue = ElementIndex(elements)
    for number, rule in enumerate(brief.members):
        catalogue.required(rule.select, f"members[{number}]")
    names = sorted({element.material.name for element in (*elements, *frame.surfaces)} - {""})
    known = set(map(folded, names))
    for name in brief.materials:
        if folded(name) not in known:
            advice = (
                f"the closest are {', '.join(map(repr, closest(name, names)))}"
                if names
                else "give grades under members"
            )
            raise InputError(f"No member has the material {name!r} that the brief names under materials; {advice}.")
