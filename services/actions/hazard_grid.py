"""The Italian seismic hazard grid (D.M. 14/01/2008, Allegati A and B)."""

import math
from functools import lru_cache
from pathlib import Path

import numpy as np

from services.brief.seismic import Hazard
from services.model.arrays import Floats
from services.model.errors import InputError

_RETURN_PERIODS = (30, 50, 72, 101, 140, 201, 475, 975, 2475)
_CELL_NODES = np.array([0, 1, 223, 222])  # node numbers of a cell from its north-west corner, clockwise
_NEWTON_STEPS = 8
_INSTEAD = "give ag_g, f0 and tc_star_s under site.seismic instead"


def hazard_at(grid: Path | None, *, latitude: float, longitude: float, return_period: float, bilinear: bool) -> Hazard:
    if grid is None:
        raise InputError(
            f"No hazard grid is set up for latitude and longitude; set PORTANTE_HAZARD_GRID, or {_INSTEAD}."
        )
    corners, values = _read_cells(grid)
    # Within a cell a few kilometres wide the ground is flat, and a degree of longitude is shorter by cos(latitude).
    offsets = (corners - (longitude, latitude)) * (math.cos(math.radians(latitude)), 1.0)
    following = np.roll(offsets, -1, axis=1)
    turns = offsets[..., 0] * following[..., 1] - offsets[..., 1] * following[..., 0]
    inside = np.flatnonzero((turns <= 1e-14).all(axis=1))  # seen from within, the corners follow clockwise
    if not len(inside):
        raise InputError(
            f"Latitude {latitude:g} and longitude {longitude:g} lie outside the hazard grid, "
            f"which leaves out Sardinia and the small islands; {_INSTEAD}."
        )
    cell = inside[0]
    weights = (
        _bilinear_weights(offsets[cell]) if bilinear else 1 / np.maximum(np.linalg.norm(offsets[cell], axis=1), 1e-12)
    )
    by_period = np.log(np.tensordot(weights / weights.sum(), values[cell], 1))
    ag, f0, tc_star = (
        math.exp(np.interp(math.log(return_period), np.log(_RETURN_PERIODS), logs)) for logs in by_period
    )
    return Hazard(ag_g=ag, f0=f0, tc_star_s=tc_star)


def _bilinear_weights(corners: Floats) -> Floats:
    """Weights of the corners at the origin, by Newton's method on the cell's own coordinates."""
    s = t = 0.5
    for _ in range(_NEWTON_STEPS):
        weights = np.array([(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t])
        slopes = np.array([[t - 1, 1 - t, t, -t], [s - 1, -s, s, 1 - s]])
        s, t = np.array([s, t]) - np.linalg.solve((slopes @ corners).T, weights @ corners)
    return weights


@lru_cache(maxsize=1)
def _read_cells(grid: Path) -> tuple[Floats, Floats]:
    """Corners [cells, 4, longitude and latitude], and values [cells, 4, parameter, return period]."""
    names = ["id", "lon", "lat", *(f"{name}_{period}" for name in ("ag", "f0", "tcs") for period in _RETURN_PERIODS)]
    try:
        with grid.open(encoding="utf-8-sig") as file:
            header = [name.strip().lower() for name in file.readline().split(",")]
            table = np.loadtxt(file, delimiter=",", usecols=[header.index(name) for name in names], ndmin=2)
    except (OSError, ValueError) as error:
        raise InputError(
            "The file that PORTANTE_HAZARD_GRID names cannot be read as a CSV with the columns id, lon, lat, ag_30, "
            f"f0_30, tcs_30 and so on to tcs_2475; correct it, or {_INSTEAD}."
        ) from error
    values = table[:, 3:]
    if not ((values > 0).all() and (values[:, : len(_RETURN_PERIODS)] <= 1).all()):
        raise InputError(
            "The file that PORTANTE_HAZARD_GRID names holds impossible values; it must give a_g in g, "
            f"and F0 and T_C* above zero. Correct it, or {_INSTEAD}."
        )
    table = table[np.argsort(table[:, 0])]
    wanted = table[:, :1] + _CELL_NODES
    rows = np.searchsorted(table[:, 0], wanted[np.isin(wanted, table[:, 0]).all(axis=1)])
    return table[rows, 1:3], table[rows, 3:].reshape(len(rows), 4, 3, len(_RETURN_PERIODS))
