"""Where two touching members meet, and which of them carries the other."""

import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from services.framing.bodies import PARALLEL, Bodies
from services.model.arrays import UP, Floats, Ints, Mask, dots

_SHALLOWEST = 0.25  # sine; members that meet at less are lengthened no further than at this angle
_CROSSING = math.cos(math.radians(15))  # members whose headings differ by more lie in different planes


class Kind(IntEnum):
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


class Touch(NamedTuple):
    member: int
    at: float  # may lie beyond an end
    footprint: float  # half the length that the other body takes up


class Contact(NamedTuple):
    kind: Kind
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


def contacts_of(bodies: Bodies, pairs: Ints, apart: Floats, gap: float) -> list[Contact]:
    """Of the pairs that touch. Members that lie along each other have the middle and half the length of the overlap."""
    parallel = np.abs(dots(*bodies.x[pairs])) > np.where(bodies.plumb[pairs].all(axis=0), _CROSSING, PARALLEL)
    along = _lengthwise(bodies, pairs[:, parallel], apart[parallel], gap)
    return along + _at_an_angle(bodies, pairs[:, ~parallel], apart[~parallel], gap)


def _at_an_angle(bodies: Bodies, pair: Ints, apart: Floats, gap: float) -> list[Contact]:
    """Arrays are [2, pairs], so that `[::-1]` is the other member's."""
    x, plumb, length = bodies.x[pair], bodies.plumb[pair], bodies.length[pair]
    has_post = plumb.any(axis=0)
    crossing = ~has_post & (np.abs(dots(*bodies.heading[pair])) < _CROSSING)
    # Crossing members meet on one vertical, so that a load on the arm between them twists nothing.
    at = _nearest(bodies.start[pair], x, np.where(crossing[:, None], (1.0, 1.0, 0.0), 1.0))
    square = x - dots(x[0], x[1])[:, None] * x[::-1]
    sine = np.linalg.norm(square, axis=2)
    footprint = bodies.reach(pair[::-1], square / sine[..., None]) / np.maximum(sine, _SHALLOWEST)
    slant = bodies.size[pair] / 2 * np.abs(dots(x[0], x[1])) / np.maximum(sine, _SHALLOWEST)
    limit = np.maximum(footprint + slant, bodies.size[pair[::-1]] / 2) + 2 * gap + _through_slab(plumb, bodies, pair)
    at = np.clip(at, -limit, length + limit)
    ends = np.minimum(at, length - at) <= footprint + slant + gap
    points = bodies.point(pair, at)
    above = (points - points[::-1])[..., 2] > 0.4 * bodies.reach(pair, UP).sum(axis=0)
    miss = points[0] - points[1]
    distance = np.linalg.norm(miss, axis=1)
    post = np.where(plumb[0], pair[0], pair[1])
    hits = distance <= bodies.reach(post, miss / np.maximum(distance, 1e-9)[:, None]) + 1.0
    stands_on = plumb & (bodies.start[pair, 2] + np.minimum(x[..., 2], 0) * length > points[::-1, :, 2] - 1.0)
    # The carrier is the post, else the lower one, else the one that runs on, else the flatter and then the deeper one.
    claims = (plumb & ~stands_on | stands_on[::-1], crossing & above[::-1], ~ends, -np.abs(x[..., 2]).round(2))
    second_carries = _outranks([claim[::-1] for claim in (*claims, bodies.size[pair])])
    both_end = ends.all(axis=0)
    kinds = np.select(
        [
            has_post & hits,
            has_post,
            crossing & both_end & ~above.any(axis=0),
            crossing,
            both_end & bodies.sloping[pair].all(axis=0),
        ],
        [Kind.POST, Kind.GRAZE, Kind.CORNER, Kind.BEARING, Kind.APEX],
        Kind.IN_PLANE,
    )
    return _listed(kinds, pair, at, footprint, second_carries, apart)


def _through_slab(plumb: Mask, bodies: Bodies, pair: Ints) -> Floats:
    """A post may be cut short by a slab, so it reaches further for what it touches."""
    return np.where(plumb, np.maximum(bodies.size[pair[::-1]], 600.0), 0.0)


def _nearest(start: Floats, x: Floats, mask: Floats) -> Floats:
    """Positions [2, pairs] at which two lines come closest, counting only the coordinates in `mask`."""
    u, v = x * mask
    between = (start[1] - start[0]) * mask
    uu, uv, vv = dots(u, u), dots(u, v), dots(v, v)
    on_u, on_v = dots(between, u), dots(between, v)
    positions: Floats = np.array([on_u * vv - on_v * uv, on_u * uv - on_v * uu]) / (uu * vv - uv**2)
    return positions


def _outranks(claims: list[Floats | Mask]) -> Mask:
    """Whether the first row wins on the first claim in which the two rows differ."""
    wins = np.zeros(claims[0].shape[1], bool)
    for claim in reversed(claims):
        wins = np.where(claim[0] == claim[1], wins, claim[0] > claim[1])
    return wins


def _lengthwise(bodies: Bodies, pair: Ints, apart: Floats, gap: float) -> list[Contact]:
    length, size = bodies.length[pair], bodies.size[pair]
    others_ends = [bodies.position(pair, bodies.point(pair[::-1], along)) for along in (0 * length, length[::-1])]
    low, high = np.maximum(np.minimum(*others_ends), 0), np.minimum(np.maximum(*others_ends), length)
    at, overlap = (low + high) / 2, (high - low)[0]
    points = bodies.point(pair, at) + bodies.off_centre[pair]
    offset = dots(bodies.across[pair[0]], (points[1] - points[0])[:, None])
    room = bodies.half[pair[0]] + np.stack([bodies.reach(pair[1], bodies.across[pair[0], k]) for k in (0, 1)], axis=1)
    shares = np.abs(offset) < room - 1.0  # the sections overlap across the width, and across the depth
    is_short = overlap <= np.minimum(2 * size.max(axis=0), length.min(axis=0) / 2)
    is_stacked = shares[:, 0] & ~bodies.plumb[pair[0]] & (np.abs(offset[:, 1]) > 0.4 * room[:, 1]) & (overlap > gap)
    is_splice = shares.all(axis=1) & is_short & ~is_stacked
    kinds = np.select([is_splice, is_stacked], [Kind.SPLICE, Kind.STACK], Kind.BESIDE)
    middles = bodies.point(pair, length / 2)[..., 2]
    heights = np.where(is_stacked, points[..., 2], np.where(bodies.plumb[pair], middles, 0.0))
    second_carries = _outranks([-heights[::-1].round(), size[::-1], length[::-1]])
    footprint = np.abs(high - low) / 2
    kept = is_splice | (overlap > gap)
    return _listed(kinds[kept], pair[:, kept], at[:, kept], footprint[:, kept], second_carries[kept], apart[kept])


def _listed(
    kinds: Ints, pair: Ints, at: Floats, footprint: Floats, second_carries: Mask, apart: Floats
) -> list[Contact]:
    columns = [np.where(second_carries, values[::-1], values).tolist() for values in (pair, at, footprint)]
    carriers, carried = (map(Touch, *(column[row] for column in columns)) for row in (0, 1))
    known = list(Kind)
    return list(
        map(Contact, (known[kind] for kind in kinds.tolist()), carriers, carried, np.maximum(apart, 0).round().tolist())
    )
