"""Where two touching members meet, and which of them carries the other.

Arrays are [2, pairs], so that `[::-1]` is the other member's.
"""

import math
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from services.framing.bodies import COPLANAR, PARALLEL, Bodies
from services.model.arrays import UP, Floats, Ints, Mask, dots

_SHALLOWEST = 0.25  # sine; members that meet at less are lengthened no further than at this angle
_CROSSING = math.cos(math.radians(15))  # members whose headings differ by more lie in different planes
_ON_TOP = 0.4  # of their two half depths: by so much at least, one axis lies above another that it rests on
_THICKEST_SLAB = 600.0  # mm by which a slab may cut a post short
_SLACK = 1.0  # mm, for the rounding of coordinates


class ContactKind(IntEnum):
    """In order of trust: where contacts close a small loop, the later ones are redundant."""

    POST = 0  # a member against, on or under a post, with its axis through the post
    SPLICE = 1
    IN_PLANE = 2  # as in a truss
    BEARING = 3  # on, or on the side of, a member that crosses it in plan
    STACK = 4  # along the top of another
    CORNER = 5  # both end there, and neither lies under the other
    APEX = 6  # two sloping members lean on each other
    GRAZE = 7  # a member passes by a post
    BESIDE = 8
    FIXING = 9  # the end of a strap


LENGTHWISE = (ContactKind.STACK, ContactKind.BESIDE)
CROSSWISE = (ContactKind.BEARING, ContactKind.CORNER)


class Touch(NamedTuple):
    """One member's side of a contact or a seat."""

    member: int
    at: float  # may lie beyond an end
    footprint: float  # half the length that the other body takes up


class Contact(NamedTuple):
    kind: ContactKind
    carrier: Touch
    carried: Touch
    apart: float = 0.0  # the gap between the bodies

    @property
    def sides(self) -> tuple[Touch, Touch]:
        return self.carrier, self.carried

    def on(self, member: int) -> Touch:
        return self.carrier if self.carrier.member == member else self.carried

    def opposite(self, member: int) -> Touch:
        return self.carried if self.carrier.member == member else self.carrier


def spliced_members(contacts: Iterable[Contact]) -> set[int]:
    return {side.member for contact in contacts if contact.kind is ContactKind.SPLICE for side in contact.sides}


def contacts_of(bodies: Bodies, pairs: Ints, apart: Floats, gap: float) -> list[Contact]:
    """Of the pairs that touch. Members that lie along each other have the middle and half the length of the overlap."""
    parallel = np.abs(dots(*bodies.x[pairs])) > np.where(bodies.plumb[pairs].all(axis=0), _CROSSING, PARALLEL)
    shallow = np.zeros_like(parallel)
    shallow[parallel] = _part_company(bodies, pairs[:, parallel], gap)
    along = parallel & ~shallow
    return [
        *_along_each_other(bodies, pairs[:, along], apart[along], gap),
        *_at_an_angle(bodies, pairs[:, ~along], apart[~along], shallow[~along], gap),
    ]


def _part_company(bodies: Bodies, pair: Ints, gap: float) -> Mask:
    """Whether members that are all but parallel are clear of each other at one end of their overlap."""
    first, second = pair
    low, high = bodies.overlap(first, second)
    ends = bodies.point(first, np.array([low, high]))
    to_second = bodies.point(second, bodies.position(second, ends)) - ends
    drift = np.linalg.norm(to_second[1] - to_second[0], axis=1)
    between_middles = to_second + bodies.off_centre[second] - bodies.off_centre[first]
    clear = np.abs(dots(bodies.across[first], between_middles[:, :, None])) - _room(bodies, pair)
    parts: Mask = (drift > gap) & (clear > gap).any(axis=(0, 2))
    return parts


def _room(bodies: Bodies, pair: Ints) -> Floats:
    """[pairs, (width, depth)]: how far apart the middles of two sections lie when they just touch."""
    first, second = pair
    room: Floats = bodies.half[first] + bodies.reach(second[:, None], bodies.across[first])
    return room


def lies_on_top(bodies: Bodies, upper: Touch, lower: Touch) -> bool:
    rise = (bodies.point(upper.member, upper.at) - bodies.point(lower.member, lower.at))[2]
    return bool(rise > _ON_TOP * (bodies.reach(upper.member, UP) + bodies.reach(lower.member, UP)))


def _at_an_angle(bodies: Bodies, pair: Ints, apart: Floats, shallow: Mask, gap: float) -> list[Contact]:
    x, plumb, length = bodies.x[pair], bodies.plumb[pair], bodies.length[pair]
    has_post = plumb.any(axis=0)
    crossing = ~has_post & (np.abs(dots(*bodies.heading[pair])) < _CROSSING)
    crossing |= shallow & bodies.level[pair].all(axis=0) & (np.abs(dots(*bodies.heading[pair])) < COPLANAR)
    at, footprint, ends_here = _meeting_places(bodies, pair, crossing, shallow, gap)
    points = bodies.point(pair, at)
    above = (points - points[::-1])[..., 2] > _ON_TOP * bodies.reach(pair, UP).sum(axis=0)
    foot_level = bodies.start[pair, 2] + np.minimum(x[..., 2], 0) * length
    stands_on_other = plumb & (foot_level > points[::-1, :, 2] - _SLACK)
    second_carries = _second_outranks(
        plumb & ~stands_on_other | stands_on_other[::-1],  # a post, unless it stands on the other
        crossing & above[::-1],  # else the lower one
        ~ends_here,  # else the one that runs on
        -np.abs(x[..., 2]).round(2),  # else the flatter
        bodies.size[pair],  # else the deeper
    )
    both_end = ends_here.all(axis=0)
    first_that_fits = {
        ContactKind.POST: has_post & _axis_meets_post(bodies, pair, points),
        ContactKind.GRAZE: has_post,
        ContactKind.CORNER: crossing & both_end & ~above.any(axis=0),
        ContactKind.BEARING: crossing,
        ContactKind.APEX: both_end & bodies.sloping[pair].all(axis=0),
    }
    kinds = np.select(list(first_that_fits.values()), list(first_that_fits), ContactKind.IN_PLANE)
    return _as_contacts(kinds, pair, at, footprint, second_carries, apart)


def _meeting_places(
    bodies: Bodies, pair: Ints, crossing: Mask, shallow: Mask, gap: float
) -> tuple[Floats, Floats, Mask]:
    """Where each member meets the other, the other's footprint on it, and whether it ends there."""
    x, length, size = bodies.x[pair], bodies.length[pair], bodies.size[pair]
    # Crossing members meet on one vertical, so that a load on the arm between them twists nothing.
    at = _closest_approach(bodies.start[pair], x, np.where(crossing[:, None], (1.0, 1.0, 0.0), 1.0))
    cosine = dots(x[0], x[1])
    square_to_other = x - cosine[:, None] * x[::-1]
    sine = np.linalg.norm(square_to_other, axis=2)
    footprint = bodies.reach(pair[::-1], square_to_other / sine[..., None]) / np.maximum(sine, _SHALLOWEST)
    slanted_cut = size / 2 * np.abs(cosine) / np.maximum(sine, _SHALLOWEST)
    through_slab = np.where(bodies.plumb[pair], np.maximum(size[::-1], _THICKEST_SLAB), 0.0)
    beyond_end = np.maximum(footprint + slanted_cut, size[::-1] / 2) + 2 * gap + through_slab
    # At a shallow angle the axes may cross far beyond the bodies, so these meet where they overlap.
    at = np.clip(at, *np.where(shallow, bodies.overlap(pair, pair[::-1]), (-beyond_end, length + beyond_end)))
    return at, footprint, np.minimum(at, length - at) <= footprint + slanted_cut + gap


def _axis_meets_post(bodies: Bodies, pair: Ints, points: Floats) -> Mask:
    miss = points[0] - points[1]
    distance = np.linalg.norm(miss, axis=1)
    post = np.where(bodies.plumb[pair[0]], pair[0], pair[1])
    meets: Mask = distance <= bodies.reach(post, miss / np.maximum(distance, 1e-9)[:, None]) + _SLACK
    return meets


def _closest_approach(start: Floats, x: Floats, mask: Floats) -> Floats:
    """Positions at which two lines come closest, counting only the coordinates in `mask`."""
    u, v = x * mask
    between = (start[1] - start[0]) * mask
    uu, uv, vv = dots(u, u), dots(u, v), dots(v, v)
    on_u, on_v = dots(between, u), dots(between, v)
    positions: Floats = np.array([on_u * vv - on_v * uv, on_u * uv - on_v * uu]) / (uu * vv - uv**2)
    return positions


def _second_outranks(*claims: Floats | Mask) -> Mask:
    """Whether the second member has more of the first claim in which the two differ."""
    wins = np.zeros(claims[0].shape[1], bool)
    for first, second in reversed(claims):
        wins = np.where(first == second, wins, second > first)
    return wins


def _along_each_other(bodies: Bodies, pair: Ints, apart: Floats, gap: float) -> list[Contact]:
    length, size = bodies.length[pair], bodies.size[pair]
    low, high = bodies.overlap(pair, pair[::-1])
    at, overlap = (low + high) / 2, (high - low)[0]
    points = bodies.point(pair, at) + bodies.off_centre[pair]
    offset, room = np.abs(dots(bodies.across[pair[0]], (points[1] - points[0])[:, None])), _room(bodies, pair)
    shares_width, shares_depth = (offset < room - _SLACK).T
    is_short = overlap <= np.minimum(2 * size.max(axis=0), length.min(axis=0) / 2)
    is_stacked = shares_width & ~bodies.plumb[pair[0]] & (offset[:, 1] > _ON_TOP * room[:, 1]) & (overlap > gap)
    is_splice = shares_width & shares_depth & is_short & ~is_stacked
    kinds = np.select([is_splice, is_stacked], [ContactKind.SPLICE, ContactKind.STACK], ContactKind.BESIDE)
    middles = bodies.point(pair, length / 2)[..., 2]
    heights = np.where(is_stacked, points[..., 2], np.where(bodies.plumb[pair], middles, 0.0))
    second_carries = _second_outranks(-heights.round(), size, length)
    footprint = np.abs(high - low) / 2
    kept = is_splice | (overlap > gap)
    return _as_contacts(kinds[kept], pair[:, kept], at[:, kept], footprint[:, kept], second_carries[kept], apart[kept])


def _as_contacts(
    kinds: Ints, pair: Ints, at: Floats, footprint: Floats, second_carries: Mask, apart: Floats
) -> list[Contact]:
    columns = [np.where(second_carries, values[::-1], values).tolist() for values in (pair, at, footprint)]
    carriers, carried = (map(Touch, *(column[row] for column in columns)) for row in (0, 1))
    kind_numbered = list(ContactKind)  # quicker than calling the enum
    gaps = np.maximum(apart, 0).round().tolist()
    return list(map(Contact, (kind_numbered[kind] for kind in kinds.tolist()), carriers, carried, gaps))
