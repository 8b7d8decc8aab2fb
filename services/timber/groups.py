"""A group of fasteners: its layout, effective number and the force on each, EN 1995-1-1 8.1.2, 8.3.1.1 and 8.5.1.1.

Points are [fasteners, 2]: along the grain and across it, from the centroid of the group.
"""

import math

import numpy as np

from services.brief.fasteners import Fasteners
from services.model.arrays import Floats, Values
from services.model.worksheet import Worksheet
from services.timber.fasteners import follows_nail_rules

_NAIL_EXPONENTS = ((4, 7, 10, 14), (0.5, 0.7, 0.85, 1.0))  # k_ef against a_1/d, Table 8.1


def positions(spec: Fasteners, lean: float = 1.0) -> Floats:
    """`lean` is the sign of the rows' shift. Fasteners that are only counted all stand at the centroid."""
    if spec.circles:
        turns = [np.exp(2j * np.pi * np.arange(ring.count) / ring.count) * ring.radius_mm for ring in spec.circles]
        around = np.concatenate(turns)
        return np.column_stack([around.real, around.imag])
    if not (grid := spec.grid):
        return np.zeros((spec.number, 2))
    points = np.array(
        [
            ((place - (count - 1) / 2) * (grid.a_1_mm or 0) + lean * row * grid.shift_mm, row * (grid.a_2_mm or 0))
            for row, count in enumerate(grid.rows)
            for place in range(count)
        ]
    )
    centred: Floats = points - points.mean(axis=0)
    return centred


def in_turned_axes(along: Values, across: Values, angle: float) -> tuple[Values, Values]:
    """Components in axes that are turned by `angle`."""
    cos, sin = math.cos(angle), math.sin(angle)
    return along * cos + across * sin, across * cos - along * sin


def polar_moment(points: Floats) -> float:
    return float((points**2).sum())


def rows_along_grain(points: Floats, d: float) -> list[Floats]:
    """The sorted positions in each row. Fasteners less than d apart across the grain share one, 8.3.1.1(8)."""
    rows: list[list[float]] = []
    level = -math.inf
    for along, across in points[np.argsort(points[:, 1])].tolist():
        if across - level >= d * (1 - 1e-9):
            rows.append([])
            level = across
        rows[-1].append(along)
    return [np.sort(row) for row in rows]


def effective_in_row(kind: str, *, n: int, a_1: float, d: float) -> float:
    """n_ef of a row that is loaded along the grain: (8.17) for nails, else (8.34)."""
    if n == 1:
        return 1.0
    if follows_nail_rules(kind, d):
        return math.pow(n, float(np.interp(a_1 / d, *_NAIL_EXPONENTS)))
    return min(n, math.pow(n, 0.9) * math.pow(a_1 / (13 * d), 0.25))


def effective_share(sheet: Worksheet, piece: int, spec: Fasteners, points: Floats) -> float:
    """n_ef/n under a force along the grain. The code has no rule for a circle: it counts as rows of two."""
    d, symbol = spec.diameter_mm, f"k_n,{piece}"
    if spec.count:
        return sheet.given(symbol, 1.0)
    if spec.circles:
        rows = [(2, min(2 * math.pi * ring.radius_mm / ring.count for ring in spec.circles))]
    else:
        rows = [(len(row), float(np.diff(row).min(initial=np.inf))) for row in rows_along_grain(points, d)]
    effective = [effective_in_row(spec.kind, n=n, a_1=a_1, d=d) for n, a_1 in rows]
    tightest_by_count = dict(sorted(rows, reverse=True))  # the steps show one row of each length
    for n, a_1 in sorted(tightest_by_count.items()):
        if n > 1:
            sheet.step(f"n_ef,{piece},{n}", _row_formula(spec, n, a_1), effective[rows.index((n, a_1))])
    sheet.given(f"Σn_ef,{piece}", sum(effective))
    total = sum(n for n, _ in rows)
    return sheet.step(symbol, f"{{Σn_ef,{piece}}} / {total}", sum(effective) / total)


def _row_formula(spec: Fasteners, n: int, a_1: float) -> str:
    d = spec.diameter_mm
    if follows_nail_rules(spec.kind, d):
        return f"{n}^{np.interp(a_1 / d, *_NAIL_EXPONENTS):.4g}"
    return f"min({n}; {n}^0.9 · ({a_1:.4g} / (13 · {d:g}))^0.25)"


def share_at_angle(sheet: Worksheet, piece: int, spec: Fasteners, share: float, angle: Values) -> Values:
    """A row of nails must carry the force's part along it, 8.1.2(5). For the rest n_ef is linear, 8.5.1.1(6)."""
    sheet.given(f"α_{piece}", np.degrees(angle), "°")
    if follows_nail_rules(spec.kind, spec.diameter_mm):
        formula = f"{{k_n,{piece}}} / max({{k_n,{piece}}}; cos({{α_{piece}}}))"
        return sheet.step(f"k_n,α,{piece}", formula, share / np.maximum(share, np.cos(angle)))
    formula = f"{{k_n,{piece}}} + (1 − {{k_n,{piece}}}) · {{α_{piece}}} / 90"
    return sheet.step(f"k_n,α,{piece}", formula, share + (1 - share) * angle / (np.pi / 2))


def angle_to_grain(along: Values, across: Values) -> Values:
    """From 0 to π/2."""
    return np.arctan2(np.abs(across), np.abs(along))


def fastener_forces(points: Floats, *, along: Floats, across: Floats, moment: Floats) -> tuple[Floats, Floats]:
    """Elastic shares on a new last axis. `moment` is positive when it turns from `along` towards `across`."""
    polar = polar_moment(points)
    twist = moment[..., None] / polar if polar else np.zeros_like(moment)[..., None]
    count = len(points)
    return along[..., None] / count - twist * points[:, 1], across[..., None] / count + twist * points[:, 0]


def zone_lever(points: Floats, *, circular: bool) -> float:
    """The moment over the shear that it causes inside the group; π·r for one circle."""
    crossing = np.hypot(*points.T).sum() / np.pi if circular else np.abs(points[:, 0]).sum() / 2
    return polar_moment(points) / float(crossing) if crossing > 1e-6 else math.inf
