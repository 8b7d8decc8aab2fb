"""Carries a piece's bars over to a member that has other ends or other axes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from services.codes.concrete_grades import weakest_steel
from services.framing.bodies import PARALLEL, Bodies
from services.model.arrays import Floats
from services.model.frame import Member
from services.model.grouping import grouped_by
from services.model.physical import Piece
from services.model.reinforcement import Bar, Reinforcement, StirrupZone

_AT_END = 1.0  # mm


def bars_between(reinforcement: Reinforcement, length: float, start: float, end: float) -> Reinforcement:
    """For a member from `start` to `end` along a body of `length`.

    Stirrups that reach an end of the body serve on into the joint, and so do bars whose real ends are not known.
    """

    def stretch(low: float, high: float, *, runs_on: bool) -> tuple[float, float]:
        low = min(low, start) if runs_on and low <= _AT_END else low
        high = max(high, end) if runs_on and high >= length - _AT_END else high
        return low - start, high - start

    bars, zones = [], []
    for bar in reinforcement.bars:
        low, high = stretch(bar.start, bar.end, runs_on=not reinforcement.ends_known)
        if high > 0 and low < end - start:
            bars.append(replace(bar, start=low, end=high))
    for zone in reinforcement.stirrups:
        low, high = stretch(zone.start, zone.end, runs_on=True)
        if high > 0 and low < end - start:
            zones.append(replace(zone, start=max(low, 0.0), end=min(high, end - start)))
    return replace(reinforcement, bars=tuple(bars), stirrups=tuple(zones))


def with_bars_of(members: Sequence[Member], pieces: Sequence[Piece]) -> tuple[Member, ...]:
    """Curve members take the bars of the physical elements that they stand for."""
    hosts = grouped_by((piece for piece in pieces if piece.reinforcement), lambda piece: piece.element_ids[0])
    return tuple(
        _with_bars(member, [host for element_id in member.element_ids for host in hosts.get(element_id, ())])
        for member in members
    )


def _with_bars(member: Member, hosts: Sequence[Piece]) -> Member:
    cages = [cage for host in hosts if (cage := _in_axes_of(member, host))]
    if not cages:
        return member
    described = member.reinforcement or Reinforcement()
    bars = tuple(dict.fromkeys(bar for cage in cages for bar in cage.bars))  # a bar through two hosts counts once
    exposures = dict.fromkeys(cage.exposure for cage in cages if cage.exposure)
    reinforcement = Reinforcement(
        bars=bars or described.bars,
        stirrups=tuple(zone for cage in cages for zone in cage.stirrups) or described.stirrups,
        cover=min((cage.cover for cage in cages if cage.cover is not None), default=described.cover),
        steel=weakest_steel(cage.steel for cage in cages) or described.steel,
        exposure=", ".join(exposures) or described.exposure,  # the verification takes the worst that is named
        ends_known=all(cage.ends_known for cage in cages) if bars else described.ends_known,
    )
    return replace(member, reinforcement=reinforcement)


def _in_axes_of(member: Member, piece: Piece) -> Reinforcement | None:
    """The sections are taken to coincide, since analysis lines often run along the top of a beam."""
    both = Bodies([member, piece])
    along = float(both.x[0] @ both.x[1])
    if piece.reinforcement is None or abs(along) < PARALLEL:
        return None
    start, end = sorted(both.position(1, np.array([member.start, member.end])).tolist())
    carried_over = bars_between(piece.reinforcement, piece.length, start, end)
    turn = both.across[0] @ both.across[1].T
    bars = [_turned_bar(bar, turn) for bar in carried_over.bars]
    if along > 0:
        return replace(carried_over, bars=tuple(bars))
    zones = tuple(_mirrored_zone(zone, end - start) for zone in reversed(carried_over.stirrups))
    return replace(carried_over, bars=tuple(_mirrored_bar(bar, end - start) for bar in bars), stirrups=zones)


def _turned_bar(bar: Bar, turn: Floats) -> Bar:
    """Rounded, so that a bar that comes from two hosts compares equal."""
    y, z = (turn @ (bar.y, bar.z)).round(1).tolist()
    return replace(bar, y=y, z=z, start=round(bar.start, 1), end=round(bar.end, 1))


def _mirrored_bar(bar: Bar, length: float) -> Bar:
    ends = replace(bar, start=round(length - bar.end, 1), end=round(length - bar.start, 1))
    return replace(ends, start_bent=bar.end_bent, end_bent=bar.start_bent, start_leg=bar.end_leg, end_leg=bar.start_leg)


def _mirrored_zone(zone: StirrupZone, length: float) -> StirrupZone:
    return replace(zone, start=length - zone.end, end=length - zone.start)
