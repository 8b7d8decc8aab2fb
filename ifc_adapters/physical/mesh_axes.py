"""Which meshes of an element make up one bar, and which way that bar runs."""

from collections.abc import Iterator, Sequence

import numpy as np

from ifc_adapters.physical.meshes import area_vectors, plane_axes
from services.model.arrays import Floats

_CANDIDATES = 256  # the longest edges are tried as the axis
_SQUARE = 0.01  # cosine below which a face runs along a direction
_PLUMB = 0.99
_TOUCHING = 1.0  # mm
_WIDEST_GAP = 1000.0  # mm along the axis, where a slab or a beam was cut out of the member
_STICKS_OUT = 2.0  # times the bar's size across
_FITTING = 0.02  # of the largest part's volume: a smaller separate part is a plate or a bolt


def bars_among(meshes: Sequence[Floats], plumb_preference: float) -> Iterator[tuple[Floats, list[Floats]]]:
    """Each bar's axes as rows, the first along it, and its meshes.

    `plumb_preference` above 1 favours a vertical axis, and settles what is long in a stubby body.
    """
    directions = [_direction(mesh, plumb_preference) for mesh in meshes]
    frames = [np.vstack([along, plane_axes(along)]) for along in directions]
    sizes = [np.ptp(mesh @ frame.T, axis=(0, 1)).prod() for mesh, frame in zip(meshes, frames, strict=True)]
    left = sorted(range(len(meshes)), key=lambda index: -sizes[index])
    while left and sizes[left[0]] >= _FITTING * max(sizes):
        frame = frames[left[0]]
        taken = _continuing([meshes[index] @ frame.T for index in left])
        yield frame, [meshes[left[place]] for place in taken]
        left = [index for place, index in enumerate(left) if place not in taken]


def _direction(mesh: Floats, plumb_preference: float) -> Floats:
    """The edge direction along which most of the surface runs."""
    edges = (np.roll(mesh, 1, axis=1) - mesh).reshape(-1, 3)
    lengths = np.linalg.norm(edges, axis=1)
    longest = np.argsort(-lengths, kind="stable")[: min(_CANDIDATES, np.count_nonzero(lengths > 1e-6))]
    candidates = edges[longest] / lengths[longest, None]
    vectors = area_vectors(mesh)
    areas = np.linalg.norm(vectors, axis=1)
    # A face counts less the more it leans, or the diagonal of a narrow face would tie with the true axis.
    alongside = np.maximum(areas - np.abs(candidates @ vectors.T) / _SQUARE, 0).sum(axis=1)
    score = alongside / (1.001 * areas.sum() - alongside)
    preference = np.where(np.abs(candidates[:, 2]) > _PLUMB, plumb_preference, 1)
    # All the sides of a flat arch run across it, but it is too short that way to be a bar.
    extents = np.ptp(mesh.reshape(-1, 3) @ candidates.T, axis=0) * np.maximum(preference, 1)
    along: Floats = candidates[(score * preference * (extents >= extents.max() / 4)).argmax()]
    return along


def _continuing(meshes: Sequence[Floats]) -> list[int]:
    """The first mesh and those that lie against it or in line with it. Coordinates are the first's axes."""
    low = np.array([mesh.min(axis=(0, 1)) for mesh in meshes])
    high = np.array([mesh.max(axis=(0, 1)) for mesh in meshes])
    slim = (high - low)[:, 1:].max(axis=1) <= _STICKS_OUT * (high - low)[0, 1:].max()
    taken = [0]
    for index in taken:
        apart = np.maximum(low - high[index], low[index] - high)
        against = apart.max(axis=1) <= _TOUCHING
        in_line = (apart[:, 0] <= _WIDEST_GAP) & (apart[:, 1:].max(axis=1) < -_TOUCHING)
        taken += sorted(set(np.flatnonzero(slim & (against | in_line)).tolist()) - set(taken))
    return taken
