"""A member without bars cannot be verified; it is told the steel that it needs."""

import math
from typing import NamedTuple

import numpy as np

from services.concrete import detailing, shear
from services.concrete.section import SAGGING, SENSES
from services.concrete.sizing import required_area
from services.concrete.ultimate import bent
from services.model.arrays import Floats, Mask
from services.model.loads import LimitState
from services.model.text import Text
from services.model.worksheet import Worksheet
from services.verification.concrete import topics
from services.verification.concrete.axes import HOGS, SAG, SAGS, envelope
from services.verification.concrete.bending import Bending, MomentResistance
from services.verification.concrete.directions import design_forces
from services.verification.concrete.entries import Entries, peaks
from services.verification.concrete.group import MemberGroup
from services.verification.concrete.section_forces import SectionForces
from services.verification.concrete.slenderness import Slenderness

_LEVERS = (-0.4, -0.15, 0.0, 0.4)  # of N, in depths: the cases that are worst for one of them are sized
_DOUBLY_REINFORCED = 1.25  # beyond this excess over a symmetric pair of faces, the tension bars do not yield


class _Need(NamedTuple):
    """An area of steel for each member, and the case that asks for it."""

    at: Entries
    area: Floats


def report_required_steel(group: MemberGroup, forces: SectionForces) -> None:
    """Strength about one axis at a time, and the least amounts. Service states may ask for more."""
    sheet = Worksheet()
    if group.kind.role == "column":
        at, area = _column_area(sheet, group, forces)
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
    large_enough = (area <= most) & _struts_hold(group, forces)
    for plan, text, fits in zip(group.plans, texts, large_enough.tolist(), strict=True):
        group.notes.block_members(text if fits else too_small, [plan.member.global_id])
    group.add(topics.REQUIRED_STEEL, sheet, at, demand=area, resistance=math.nan, forces=forces)


def _struts_hold(group: MemberGroup, forces: SectionForces) -> Mask:
    """Whether any amount of stirrups can carry the shear: V_Rd,max at 45°."""
    web = shear.Web(group.web_width, group.effective_depth)
    strength = shear.LEVER_ARM * shear.crushing_limit(group.materials, web)
    return np.asarray((envelope(forces.v) <= strength).reshape(len(group.plans), -1).all(axis=1))


def _column_area(sheet: Worksheet, group: MemberGroup, forces: SectionForces) -> _Need:
    """The second-order moment is that of the notional bars."""
    bending = Bending(group, forces, MomentResistance(group.views, group.materials.laws), elastic_earthquake=False)
    lasting = group.section_forces(design_forces(group, LimitState.QUASI_PERMANENT))
    moment = np.maximum(Slenderness(bending, lasting).moments.design, bending.floor)
    at, area = _greatest([_need(group, forces, moment, sense, symmetric=True) for sense in range(len(SENSES))])
    sheet.given("M_Ed", at(moment), "kNm")
    sheet.given("N", at(forces.n), "kN")
    sheet.given("A_s,M", area, "mm²")
    n = forces.n.reshape(len(area), -1).max(axis=1)
    least = detailing.minimum_column_area(sheet, group.materials, n=n, concrete_area=at(group.concrete_area))
    return _Need(at, sheet.step("A_s,req", "max({A_s,M}; {A_s,min})", np.maximum(area, least), "mm²"))


def _beam_areas(sheet: Worksheet, group: MemberGroup, forces: SectionForces) -> tuple[Entries, Floats, Floats]:
    """The governing entries, and the areas at the bottom and at the top."""
    sagging, on_top = _beam_face(sheet, group, forces, SAGS, "M_Ed,inf")
    hogging, at_bottom = _beam_face(sheet, group, forces, HOGS, "M_Ed,sup")
    at = _greatest([sagging, hogging]).at
    web = shear.Web(at(group.web_width), sheet.given("d", at(group.effective_depth), "mm"))
    force = sheet.given("V_Ed", np.abs(forces.v[SAG]).reshape(len(group.plans), -1).max(axis=1), "kN")
    if group.kind.role == "beam":
        least = detailing.minimum_stirrups(Worksheet(), group.materials, width=web.width)
        sheet.given("a_sw,req", np.maximum(shear.required_stirrups(group.materials, web, shear=force), least), "mm²/m")
    bottom = sheet.given("A_s,inf", np.maximum(sagging.area, at_bottom), "mm²")
    return at, bottom, sheet.given("A_s,sup", np.maximum(hogging.area, on_top), "mm²")


def _beam_face(
    sheet: Worksheet, group: MemberGroup, forces: SectionForces, sense: int, symbol: str
) -> tuple[_Need, Floats]:
    """The steel of the face that this sense stretches, and the area that it needs on the compressed face."""
    at, alone = _need(group, forces, forces.m, sense, symmetric=False)
    per_face = _need(group, forces, forces.m, sense, symmetric=True).area / 2
    doubly = alone > _DOUBLY_REINFORCED * per_face
    width = detailing.tension_zone_width(group.views, SAGGING)[at(group.view)]
    least = detailing.minimum_beam_area(Worksheet(), group.materials, width=width, depth=at(group.effective_depth))
    moment = sheet.given(symbol, np.maximum(at(forces.m), 0), "kNm")
    return _Need(at, np.maximum(np.where(doubly, per_face, alone), least * (moment > 0))), doubly * per_face


def _need(group: MemberGroup, forces: SectionForces, moment: Floats, sense: int, *, symmetric: bool) -> _Need:
    """The greatest area in one sense. An area that no amount gives is shown as the whole section."""
    views = group.views if symmetric else group.views.weighted(group.views.in_tension_half(SAGGING))
    pattern, needs = bent(views, group.materials.laws, SAGGING), []
    for lever in _LEVERS if forces.n.any() else (0.0,):
        at = peaks(moment[:, [sense]] + lever * group.depth[:, [sense]] * forces.n)
        at = at._replace(senses=at.senses + sense)
        area = required_area(pattern.take(at(group.view)), n=at(forces.n), moment=np.maximum(at(moment), 0))
        needs.append(_Need(at, np.minimum(area, at(group.concrete_area))))
    return _greatest(needs)


def _greatest(needs: list[_Need]) -> _Need:
    entries, areas = np.array([need.at for need in needs]), np.array([need.area for need in needs])
    best, rows = areas.argmax(axis=0), np.arange(areas.shape[1])
    return _Need(Entries(*entries[best, :, rows].T), areas[best, rows])
