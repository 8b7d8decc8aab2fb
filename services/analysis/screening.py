"""Picks, for each member, the combinations that push its forces furthest in given directions.

Forces are linear in the factors, so the worst combination for one direction follows from the signs of the parts'
effects, without trying the others. It is exact for checks that are linear in the forces.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

import numpy as np

from services.actions.combinations import Combinations
from services.model.arrays import Floats, Ints
from services.model.loads import Duration

_THREADS = 2
_BLENDS = 240
_IN_CACHE = 400_000  # entries that are screened at once


@dataclass(frozen=True, kw_only=True)
class Probes:
    """The directions [rows or 1, directions, components] in which the caller's checks get worse.

    Those in `overall` begin with each component in both senses.
    """

    overall: Floats  # each yields one combination for the whole row
    at_each_station: Floats
    by_duration: bool  # the resistance depends on the duration of the load
    strength: Floats | None = None  # [rows, classes of duration]: how, so that only the worst class need be kept
    guide: Floats | None = None  # [components, rows, parts, places]: what is screened instead of the forces

    def blended(self) -> "Probes":
        """With many directions between and around the given ones, for checks that are curved in force space."""
        components = self.overall.shape[2]
        given = self.overall[:, 2 * components :]
        if not given.shape[1]:
            return self
        random = np.random.default_rng(0)
        one, other = (given[:, random.integers(given.shape[1], size=_BLENDS)] for _ in range(2))
        share = random.random((_BLENDS, 1)) * (random.random((_BLENDS, 1)) < 0.3)
        blends = (one + share * other) * np.exp(random.normal(0, 0.8, (_BLENDS, components)))
        return replace(self, overall=np.concatenate([self.overall, blends], axis=1), strength=None)

    def of_rows(self, rows: Ints | slice) -> "Probes":
        overall, at_each = (both if len(both) == 1 else both[rows] for both in (self.overall, self.at_each_station))
        strength = None if self.strength is None else self.strength[rows]
        guide = None if self.guide is None else self.guide[:, rows]
        return replace(self, overall=overall, at_each_station=at_each, strength=strength, guide=guide)


def screened(combinations: Combinations, per_part: Floats, probes: Probes) -> Floats:
    """Factors [rows, combinations, parts] for `per_part` [components, rows, parts, stations]."""
    probed = per_part if probes.guide is None else probes.guide
    by_part = np.ascontiguousarray(probed.transpose(2, 1, 0, 3), dtype=np.float32)
    parts, rows, _, stations = by_part.shape
    size = max(1, _IN_CACHE // (parts * stations * (probes.overall.shape[1] + probes.at_each_station.shape[1])))
    chunks = [slice(start, start + size) for start in range(0, rows, size)]

    def of_chunk(at: slice) -> Floats:
        return without_repeats(_worst_factors(combinations, by_part[:, at], probes.of_rows(at)))

    if len(chunks) == 1:
        return of_chunk(chunks[0])
    with ThreadPoolExecutor(_THREADS) as pool:  # NumPy lets go of the interpreter's lock
        by_chunk = list(pool.map(of_chunk, chunks))
    widest = np.arange(max(factors.shape[1] for factors in by_chunk))
    return np.concatenate([factors[:, np.minimum(widest, factors.shape[1] - 1)] for factors in by_chunk])


def _worst_factors(combinations: Combinations, by_part: Floats, probes: Probes) -> Floats:
    parts, rows, _, _ = by_part.shape
    durations = combinations.durations if probes.by_duration else [Duration.INSTANTANEOUS]
    effects = _normalised(probes.overall) @ by_part  # [parts, rows, directions, stations]
    greatest = combinations.greatest(effects.reshape(parts, -1), durations).reshape(len(durations), *effects.shape[1:])
    row, direction = np.indices(effects.shape[1:3])
    at_peak = effects[:, row, direction, greatest.argmax(axis=3)].swapaxes(0, 1)  # [durations, parts, rows, directions]

    def factors(probed: Floats, duration: int) -> Floats:
        return combinations.worst(probed.reshape(parts, -1), duration).reshape(probed.shape)

    everywhere = (_normalised(probes.at_each_station) @ by_part).reshape(parts, rows, -1)
    picked = [factors(everywhere, duration) for duration in durations if everywhere.size]
    if probes.strength is None:
        picked += [factors(peak, duration) for peak, duration in zip(at_peak, durations, strict=True)]
    else:
        governing = (greatest.max(axis=3) / probes.strength.T[durations, :, None]).argmax(axis=0)
        chosen = np.empty(at_peak.shape[1:])
        for number, duration in enumerate(durations):
            chosen[:, governing == number] = factors(at_peak[number][:, governing == number], duration)
        # The extremes of the single forces make the envelope whatever their duration.
        picked += [chosen, factors(at_peak[-1, :, :, : 2 * by_part.shape[2]], durations[-1])]
    return np.concatenate(picked, axis=2).transpose(1, 2, 0)


def _normalised(directions: Floats) -> Floats:
    size = np.abs(directions).max(axis=2, keepdims=True, initial=0)
    return np.asarray(directions / np.where(size > 0, size, 1), np.float32)


def without_repeats(factors: Floats) -> Floats:
    """Drops each row's repeats, and pads the rows to one length with their last combination."""
    fingerprint = (factors @ np.random.default_rng(0).uniform(1, 2, factors.shape[2])).round(9)
    order = np.argsort(fingerprint, axis=1, kind="stable")
    fresh = np.diff(np.take_along_axis(fingerprint, order, axis=1), axis=1, prepend=-np.inf) > 0
    kept = np.repeat(order[:, -1:], fresh.sum(axis=1).max(), axis=1)
    row, column = np.nonzero(fresh)
    kept[row, fresh.cumsum(axis=1)[row, column] - 1] = order[row, column]
    return np.take_along_axis(factors, kept[:, :, None], axis=1)
