"""Where along the members the checks are run."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from services.analysis.element_loads import Terms
from services.analysis.forces import Places
from services.analysis.indexing import ragged
from services.analysis.mesh import Mesh
from services.model.arrays import Floats, Ints, Mask

_SAME_STATION = 1e-3  # mm


@dataclass(frozen=True, kw_only=True)
class Stations(Places):
    movable: Mask


def along_elements(mesh: Mesh, shares: Sequence[float]) -> Places:
    """One row per element, with a station at each share of its length."""
    x = mesh.element_start[:, None] + mesh.element_length[:, None] * shares
    element = np.broadcast_to(np.arange(len(x))[:, None], x.shape)
    return Places(members=mesh.element_member, x=x, element=element, after=np.broadcast_to(np.less(shares, 1), x.shape))


def stations_on(
    members: Ints, mesh: Mesh, terms: Terms, *, divisions: int, extra: Mapping[int, Sequence[float]]
) -> Iterator[Stations]:
    """Both sides of every break (a link, the edge of a load, an extra position), and even steps between the breaks.

    Members come in groups with one number of stations; a few repeat their last to keep the groups few.
    """
    element, start, end = _intervals(members, mesh, terms, extra)
    member = mesh.element_member[element]
    steps = np.maximum(np.ceil(divisions * (end - start) / mesh.length[member] - 1e-6), 2).astype(int)
    interval, step = ragged(steps + 1)
    x = start[interval] + (end - start)[interval] * step / steps[interval]
    after = step < steps[interval]

    counts = np.bincount(member[interval], minlength=len(mesh.length))
    first = np.cumsum(counts) - counts
    grain = 2 ** np.maximum(np.log2(counts[members]).astype(int) - 1, 0)
    padded = -(-counts[members] // grain) * grain
    for size in np.unique(padded):
        group = members[padded == size]
        index = first[group, None] + np.minimum(np.arange(counts[group].max()), counts[group, None] - 1)
        yield Stations(
            members=group,
            x=x[index],
            element=element[interval[index]],
            after=after[index],
            movable=(after & (step > 0))[index],
        )


def _intervals(
    members: Ints, mesh: Mesh, terms: Terms, extra: Mapping[int, Sequence[float]]
) -> tuple[Ints, Floats, Floats]:
    asked = np.array([(member, x) for member, positions in extra.items() for x in positions]).reshape(-1, 2)
    element = np.r_[
        np.arange(len(mesh.element_length)), terms.element, mesh.element_at(asked[:, 0].astype(int), asked[:, 1])
    ]
    position = np.r_[mesh.element_start, mesh.element_start[terms.element] + terms.begin, asked[:, 1]]
    element_end = mesh.element_start + mesh.element_length
    inside = (position >= mesh.element_start[element]) & (position < element_end[element] - _SAME_STATION)
    kept = np.flatnonzero(inside & np.isin(mesh.element_member[element], members))
    kept = kept[np.lexsort((position[kept], element[kept]))]
    element, position = element[kept], position[kept]
    new = np.r_[True, (np.diff(element) > 0) | (np.diff(position) > _SAME_STATION)]
    element, position = element[new], position[new]
    goes_on = np.r_[np.diff(element) == 0, False]
    return element, position, np.where(goes_on, np.roll(position, -1), element_end[element])
