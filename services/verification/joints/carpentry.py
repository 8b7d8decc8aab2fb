"""The geometry of seats, notches, dovetails and holding-down screws, and whether it fits the timber."""

import math
from dataclasses import dataclass

import numpy as np

from services.brief.connections import SEAT_FACES, Bearing, Face, Notch
from services.brief.fasteners import Screws
from services.model.arrays import Floats
from services.verification.joints.detail import Clash, Detail, JoinedTimber, X, Y, Z
from services.verification.joints.meetings import ROUND_OFF

_PLAY_MM = 1.0
_ALONG_GRAIN = math.cos(math.radians(30))  # the least angle for a screw in tension, EN 1995-1-1 8.7.2(4)


@dataclass(frozen=True, kw_only=True)
class Notching:
    """What a notch or dovetail leaves of a member."""

    b: float  # of one piece
    h_ef: float
    x: float  # from the reaction to the corner
    taper: float
    under: bool


def contact_faces(detail: Detail) -> list[Bearing]:
    if tenon := detail.spec.dovetail:
        seat = Bearing(length_mm=tenon.length_mm, width_mm=tenon.width_mm, k_c_90=tenon.k_c_90, spread=False)
        return [seat, *detail.spec.bearing]
    return detail.spec.bearing


def face_normal(face: Face, detail: Detail, own: JoinedTimber) -> Floats:
    """The direction in which the face presses on the member, in the joint's axes."""
    up, inward = np.array(detail.up), np.array([-own.outward, 0.0, 0.0])
    if face in ("seat", "top"):
        return up if face == "seat" else -up
    if face == "underside":
        return np.array([0.0, 0.0, 1.0])
    pressing = inward - inward @ up * up if face == "plumb" else inward
    if (length := np.linalg.norm(pressing)) < ROUND_OFF:
        raise Clash(f"the member has no {face} face there, since it runs on or stands upright; narrow `at` down")
    normal: Floats = pressing / length
    return normal


def resting_normal(detail: Detail, own: JoinedTimber) -> Floats:
    """Square to the face on which the member rests."""
    seats = (bearing.face for bearing in contact_faces(detail) if bearing.face in SEAT_FACES)
    return face_normal(next(seats, "underside"), detail, own)


def contact_size(face: Bearing, detail: Detail, own: JoinedTimber) -> tuple[float, float]:
    """Width and length of the contact, which is no larger than the other timber, as on the head of a slim post."""
    width, length = face.width_mm or own.width, face.length_mm
    if not detail.other:
        return width, length
    across, lengthwise = np.array([0.0, 1.0, 0.0]), _lengthwise(face, detail, own)
    return min(width, _extent(detail.other, across)), min(length, _extent(detail.other, lengthwise))


def notching_of(detail: Detail, own: JoinedTimber) -> Notching | None:
    spec = detail.spec
    if tenon := spec.dovetail:
        return Notching(
            b=tenon.width_mm / own.pieces, h_ef=tenon.depth_mm, x=tenon.length_mm / 2, taper=0.0, under=True
        )
    if notch := spec.notch:
        x = notch.distance_mm or (spec.seat.length_mm / 2 if spec.seat else 0.0)
        return Notching(b=own.b, h_ef=own.h - notch.depth_mm, x=x, taper=notch.taper, under=notch.side == "under")
    return None


def screw_penetration(screws: Screws, own: JoinedTimber, notch: Notch | None) -> float:
    return screws.penetration_mm or screws.length_mm - own.h + (notch.depth_mm if notch else 0.0)


def check_fit(detail: Detail) -> None:
    """Raises `Clash` for what cannot be cut or driven."""
    spec, own = detail.spec, detail.own
    if own is None:
        return
    if spec.notch and spec.notch.depth_mm >= own.h:
        raise Clash(f"a notch {spec.notch.depth_mm:g} mm deep leaves nothing of a member {own.h:g} mm deep")
    if spec.dovetail and spec.dovetail.depth_mm > own.h:
        raise Clash(f"a tenon {spec.dovetail.depth_mm:g} mm deep does not fit a member {own.h:g} mm deep")
    if spec.dovetail and not own.outward:
        raise Clash("a dovetail needs the member's end, but it runs on there; add `at: ends`")
    for bearing in contact_faces(detail):
        _check_contact(bearing, detail, own)
    if spec.screws:
        _check_screws(spec.screws, detail, own)


def _check_contact(bearing: Bearing, detail: Detail, own: JoinedTimber) -> None:
    if (bearing.width_mm or 0) > own.width + _PLAY_MM:
        raise Clash(f"a contact {bearing.width_mm:g} mm wide does not fit a member {own.width:g} mm wide")
    timbers = [own, detail.other] if detail.other and bearing.face in SEAT_FACES else [own]
    room = min(_extent(timber, _lengthwise(bearing, detail, own)) for timber in timbers)
    if bearing.length_mm > room + _PLAY_MM:
        raise Clash(f"a contact {bearing.length_mm:g} mm long does not fit the {room:.0f} mm that the timber offers")


def _check_screws(screws: Screws, detail: Detail, own: JoinedTimber) -> None:
    if abs(resting_normal(detail, own)[X]) > _ALONG_GRAIN:
        raise Clash("screws from above would run along the grain of so steep a member; use fasteners and a plate")
    penetration = screw_penetration(screws, own, detail.spec.notch)
    if penetration <= 0:
        crossed = screws.length_mm - penetration
        raise Clash(f"a screw {screws.length_mm:g} mm long does not get through {crossed:g} mm; raise length_mm")
    if (screws.edge_mm or 0) > own.width / 2:
        raise Clash(f"no screw can be {screws.edge_mm:g} mm from the edges of a member {own.width:g} mm wide")
    room = _extent(detail.other, resting_normal(detail, own)) if detail.other else math.inf
    if penetration > room + _PLAY_MM:
        raise Clash(f"a screw that enters by {penetration:g} mm comes out of timber {room:.0f} mm deep; shorten it")


def _lengthwise(face: Bearing, detail: Detail, own: JoinedTimber) -> Floats:
    normal = face_normal(face.face, detail, own)
    return np.array([normal[Z], 0.0, -normal[X]])


def _extent(timber: JoinedTimber, direction: Floats) -> float:
    """The longest line through a member in a direction; it has no bound along the grain."""
    shares = np.abs(np.array(timber.axes[Y:]) @ direction)
    return float((np.array([timber.width, timber.h]) / np.maximum(shares, 1e-12)).min())
