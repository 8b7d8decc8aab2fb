"""A member without bars cannot be verified; it is told the steel that it needs."""

import math
from collections.abc import Callable

import numpy as np

from services.concrete import detailing, shear
from services.concrete.section import SAGGING
from services.concrete.sizing import required_area
from services.concrete.ultimate import bent
from services.model.arrays import Floats, Mask
from services.model.checks import Worksheet
from services.model.text import Text
from services.verification.concrete import topics
from services.verification.concrete.bending import Bending, MomentResistance
from services.verification.concrete.entries import Entries, peaks
from services.verification.concrete.group import HOGS, SAGS, MemberGroup, SectionForces
from services.verification.concrete.slenderness import Slenderness

_LEVERS = (-0.4, -0.15, 0.0, 0.4)  # of N, in depths: the cases that are worst for one of them are sized
_DOUBLY_REINFORCED = 1.25  # beyond this excess over a symmetric pair of faces, the tension bars do not yield


def report_required_steel(group: MemberGroup, forces: SectionForces, lasting: Callable[[], SectionForces]) -> None:
    """Strength about one axis at a time, and the least amounts. Service states may ask for more."""
    sheet = Worksheet()
    if group.kind.role == "column":
        at, area = _column_area(sheet, group, forces, lasting())
        texts = [
            Text(
                "It has no bars, and needs at least {area:.0f} mm² in all; give them under `reinforcement`.", area=value
            )
            for value in np.ceil(area).tolist()
        ]
    else:
        at, bottom, top = _beam_areas(sheet, group, forces)
        area = np.maximum(bottom, top)
        texts = [
            Text(
                "It has no bars, and needs at least {bottom:.0f} mm² at the bottom and {top:.0f} mm² at the top; "
                "give them under `reinforcement`.",
                bottom=below,
                top=above,
            )
            for below, above in zip(np.ceil(bottom).tolist(), np.ceil(top).tolist(), strict=True)
        ]
    most = detailing.maximum_area(sheet, group.code, concrete_area=at(group.concrete_area))
    too_small = Text(
        "It has no bars, and its section is too small for the steel that it needs; give a larger `section`."
    )
    for plan, text, fits in zip(
        group.plans, texts, ((area <= most) & _struts_hold(group, forces)).tolist(), strict=True
    ):
        group.notes.block_members(text if fits else too_small, [plan.member.global_id])
    group.add(topics.REQUIRED_STEEL, sheet, at, demand=area, resistance=math.nan, forces=forces)


def _struts_hold(group: MemberGroup, forces: SectionForces) -> Mask:
    """Whether any amount of stirrups can carry the shear: V_Rd,max at 45°."""
    strength = shear.LEVER_ARM * shear.crushing_limit(
        group.materials, shear.Web(group.web_width, group.effective_depth)
    )
    return np.asarray((forces.v.max(axis=(2, 3), keepdims=True) <= strength).all(axis=(1, 2, 3)))


def _column_area(
    sheet: Worksheet, group: MemberGroup, forces: SectionForces, lasting: SectionForces
) -> tuple[Entries, Floats]:
    """The second-order moment is that of the notional bars."""
    bending = Bending(group, forces, MomentResistance(group.views, group.materials.laws), elastic_earthquake=False)
    moment = np.maximum(Slenderness(bending, lasting).moments.design, bending.floor)
    found = [_sized(group, forces, moment, sense, symmetric=True) for sense in range(4)]
    at, area = _greatest(found)
    sheet.given("M_Ed", at(moment), "kNm")
    sheet.given("N", at(forces.n), "kN")
    sheet.given("A_s,M", area, "mm²")
    least = detailing.minimum_column_area(
        sheet, group.materials, n=forces.n.max(axis=(1, 2, 3)), concrete_area=at(group.concrete_area)
    )
    return at, sheet.step("A_s,req", "max({A_s,M}; {A_s,min})", np.maximum(area, least), "mm²")


def _beam_areas(sheet: Worksheet, group: MemberGroup, forces: SectionForces) -> tuple[Entries, Floats, Floats]:
    found, opposite = [], []
    for sense, symbol in ((SAGS, "M_Ed,inf"), (HOGS, "M_Ed,sup")):
        (at, alone), (_, both) = (
            _sized(group, forces, forces.m, sense, symmetric=symmetric) for symmetric in (False, True)
        )
        doubly = alone > _DOUBLY_REINFORCED * both / 2
        width = detailing.tension_zone_width(group.views, SAGGING)[at(group.view)]
        least = detailing.minimum_beam_area(Worksheet(), group.materials, width=width, depth=at(group.effective_depth))
        moment = sheet.given(symbol, np.maximum(at(forces.m), 0), "kNm")
        found.append((at, np.maximum(np.where(doubly, both / 2, alone), least * (moment > 0))))
        opposite.append(doubly * both / 2)
    (at, _), (_, bottom), (_, top) = _greatest(found), *found
    web = shear.Web(at(group.web_width), sheet.given("d", at(group.effective_depth), "mm"))
    force = sheet.given("V_Ed", np.abs(forces.v[:, 0]).max(axis=(1, 2)), "kN")
    least = detailing.minimum_stirrups(Worksheet(), group.materials, width=web.width)
    if group.kind.role == "beam":
        sheet.given("a_sw,req", np.maximum(shear.required_stirrups(group.materials, web, shear=force), least), "mm²/m")
    return (
        at,
        sheet.given("A_s,inf", np.maximum(bottom, opposite[1]), "mm²"),
        sheet.given("A_s,sup", np.maximum(top, opposite[0]), "mm²"),
    )


def _sized(
    group: MemberGroup, forces: SectionForces, moment: Floats, sense: int, *, symmetric: bool
) -> tuple[Entries, Floats]:
    """The greatest area in one sense, and its case. An area that no amount gives is shown as the whole section."""
    views, own = group.views, slice(sense, sense + 1)
    pattern = bent(
        views if symmetric else views.weighted(views.in_tension_half(SAGGING)), group.materials.laws, SAGGING
    )
    found = []
    for lever in _LEVERS if forces.n.any() else (0.0,):
        at = peaks(moment[:, own] + lever * group.depth[:, own] * forces.n)
        at = at._replace(senses=at.senses + sense)
        area = required_area(pattern.take(at(group.view)), n=at(forces.n), moment=np.maximum(at(moment), 0))
        found.append((at, np.minimum(area, at(group.concrete_area))))
    return _greatest(found)


def _greatest(found: list[tuple[Entries, Floats]]) -> tuple[Entries, Floats]:
    entries, areas = np.array([at for at, _ in found]), np.array([area for _, area in found])
    best, rows = areas.argmax(axis=0), np.arange(areas.shape[1])
    return Entries(*entries[best, :, rows].T), areas[best, rows]
