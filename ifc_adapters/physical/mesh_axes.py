"""Which meshes of an element make up one member, and which way that member runs."""

from collections.abc import Iterator, Sequence

import numpy as np

from ifc_adapters.physical.meshes import area_vectors, plane_axes
from services.model.arrays import Floats

_CANDIDATES = 256  # the longest edges are tried as the axis
_SQUARE = 0.01  # cosine below which a face runs along a direction
_PLUMB = 0.99
_LEAST_EXTENT = 0.25  # of the body's greatest, that it must have along its axis
_TOUCHING = 1.0  # mm
_WIDEST_GAP = 1000.0  # mm along the axis, where a slab or a beam was cut out of the member
_STICKS_OUT = 2.0  # times the member's size across
_FITTING = 0.02  # of the largest part's volume: a smaller separate part is a plate or a bolt


def members_among(meshes: Sequence[Floats], plumb_preference: float) -> Iterator[tuple[Floats, list[Floats]]]:
    """Each member's axes as rows, the first along it, and its meshes.

    `plumb_preference` above 1 favours a vertical axis, and settles what is long in a stubby body.
    """
    directions = [_axis_direction(mesh, plumb_preference) for mesh in meshes]
    frames = [np.vstack([along, plane_axes(along)]) for along in directions]
    sizes = [np.ptp(mesh @ frame.T, axis=(0, 1)).prod() for mesh, frame in zip(meshes, frames, strict=True)]
    remaining = sorted(range(len(meshes)), key=lambda index: -sizes[index])
    while remaining and sizes[remaining[0]] >= _FITTING * max(sizes):
        frame = frames[remaining[0]]
        taken = _of_one_member([meshes[index] @ frame.T for index in remaining])
        yield frame, [meshes[remaining[place]] for place in taken]
        remaining = [index for place, index in enumerate(remaining) if place not in taken]


def _axis_direction(mesh: Floats, plumb_preference: float) -> Floats:
    """The edge direction along which most of the surface runs."""
    edges = (np.roll(mesh, 1, axis=1) - mesh).reshape(-1, 3)
    lengths = np.linalg.norm(edges, axis=1)
    longest = np.argsort(-lengths, kind="stable")[: min(_CANDIDATES, np.count_nonzero(lengths > 1e-6))]
    candidates = edges[longest] / lengths[longest, None]
    vectors = area_vectors(mesh)
    areas = np.linalg.norm(vectors, axis=1)
    # A face counts less the more it leans, or the diagonal of a narrow face would tie with the true axis.
    alongside = np.maximum(areas - np.abs(candidates @ vectors.T) / _SQUARE, 0).sum(axis=1)
    score = alongside / (1.001 * areas.sum() - alongside)  # the odds, kept finite
    preference = np.where(np.abs(candidates[:, 2]) > _PLUMB, plumb_preference, 1)
    # All the sides of a flat arch run across it, but it is too short that way to be a member.
    extents = np.ptp(mesh.reshape(-1, 3) @ candidates.T, axis=0) * np.maximum(preference, 1)
    along: Floats = candidates[(score * preference * (extents >= _LEAST_EXTENT * extents.max())).argmax()]
    return along


def _of_one_member(meshes: Sequence[Floats]) -> list[int]:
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
