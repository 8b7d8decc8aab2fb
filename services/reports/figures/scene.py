"""Some members of the frame, seen from one direction: the ground on which the model's figures are drawn."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from services.model.arrays import UP, Floats
from services.model.figures import Point
from services.model.frame import Frame, Member, Node
from services.model.text import Text
from services.reports.figures.canvas import GREY, INK, Canvas, LegendEntry

_AZIMUTH, _ELEVATION = math.radians(32), math.radians(34)  # steeper than most roofs, so that both slopes show
_FLAT = 0.03  # of the model's size: no thicker than this, it is drawn in elevation
_MAX_SUPPORTS = 400
_PLANE_MARGIN = 150.0  # mm beyond a member's width, within which others lie in its plane

_SUPPORT_LEGEND = {
    "fixed": LegendEntry("■", INK, Text("fixed support")),
    "pinned": LegendEntry("▲", INK, Text("pinned or sliding support")),
    "lateral": LegendEntry("◆", INK, Text("lateral restraint")),
    "inferred": LegendEntry("△", INK, Text("hollow: inferred support")),
}
_SUPPORT_SHAPES = {
    "fixed": ((-4, 0), (4, 0), (4, 7), (-4, 7)),
    "pinned": ((0, 0), (5, 8), (-5, 8)),
    "lateral": ((0, -3), (3, 0), (0, 3), (-3, 0)),
}


def support_kind(node: Node) -> str | None:
    if not any(node.support):
        return None
    if not node.support[2] and node.support_axes is None:
        return "lateral"
    return "fixed" if all(node.support) else "pinned"


def points_along(member: Member, positions: float | Floats) -> Floats:
    """On the member's axis, at these distances from its start."""
    shares = np.asarray(positions)[..., None] / member.length
    points: Floats = member.start + shares * np.subtract(member.end, member.start)
    return points


class Scene:
    """A parallel projection that fits the members into a box of pixels. A plane frame is seen square on."""

    def __init__(self, frame: Frame, members: Sequence[int], *, width: float, height: float) -> None:
        self.frame, self.members = frame, members
        self.ends = np.array([(frame.members[index].start, frame.members[index].end) for index in members], float)
        points = self.ends.reshape(-1, 3)
        self._origin = points.mean(axis=0)
        right, down, self.towards_viewer = _view_axes(points - self._origin)
        self._to_page = np.array([right, down]).T
        self.is_elevation = not self.towards_viewer[2]
        extent = np.ptp(points @ self._to_page, axis=0)
        self.scale = float(min(width / max(extent[0], 1.0), height / max(extent[1], 1.0)))

    def project(self, points: Any) -> Floats:
        pixels: Floats = (np.asarray(points, float) - self._origin) @ self._to_page * self.scale
        return pixels

    def point(self, point: Any) -> Point:
        x, y = self.project(point).tolist()
        return x, y

    def nodes(self) -> set[int]:
        return {link.node for index in self.members for link in self.frame.members[index].links}

    def draw_wires(self, canvas: Canvas, colour: str = INK) -> None:
        canvas.lines(self.project(self.ends).tolist(), colour, width=1.1)

    def draw_supports(self, canvas: Canvas) -> list[LegendEntry]:
        """Returns the legend of the signs that it used."""
        nodes = (self.frame.nodes[index] for index in sorted(self.nodes()))
        held = [(node, kind) for node in nodes if (kind := support_kind(node))]
        if len(held) > _MAX_SUPPORTS:
            held = [(node, kind) for node, kind in held if kind != "lateral"][:_MAX_SUPPORTS]
        given: list[list[Point]] = []
        inferred: list[list[Point]] = []
        size = 1.0 if len(held) <= _MAX_SUPPORTS / 10 else 0.45
        for node, kind in held:
            x, y = self.point(node.position)
            sign = [(x + size * dx, y + size * dy) for dx, dy in _SUPPORT_SHAPES[kind]]
            (inferred if node.inferred else given).append(sign)
        canvas.areas(given, INK, INK)
        canvas.areas(inferred, "#fff", INK)
        used = {kind for _, kind in held} | ({"inferred"} if inferred else set())
        return [entry for kind, entry in _SUPPORT_LEGEND.items() if kind in used]

    def draw_axes(self, canvas: Canvas) -> None:
        pixels = self.project(self.ends).reshape(-1, 2)
        x, y = float(pixels[:, 0].min()) - 46, float(pixels[:, 1].max()) + 4
        for name, (dx, dy) in zip("XYZ", self._to_page.tolist(), strict=True):
            if math.hypot(dx, dy) > 0.2:
                canvas.arrows([((x, y), (x + 20 * dx, y + 20 * dy))], GREY)
                canvas.text((x + 28 * dx, y + 28 * dy), name, GREY)


def _view_axes(points: Floats) -> Floats:
    """Right, down and towards the viewer, for points about the origin."""
    _, directions = np.linalg.eigh(points[:, :2].T @ points[:, :2])
    thickness, size = np.ptp(points[:, :2] @ directions[:, 0]), np.ptp(points, axis=0).max()
    if thickness <= _FLAT * size:
        x, y = directions[:, 1] if np.ptp(points[:, :2], axis=0).max() > 1 else (1.0, 0.0)
        azimuth, elevation = (math.atan2(y, x) + math.pi / 4) % math.pi - math.pi / 4, 0.0
    else:
        along_y = np.ptp(points[:, 1]) > 1.3 * np.ptp(points[:, 0])  # the longer side goes across the page
        azimuth, elevation = math.pi / 2 - _AZIMUTH if along_y else _AZIMUTH, _ELEVATION
    right = np.array([math.cos(azimuth), math.sin(azimuth), 0.0])
    towards = np.array([right[1] * math.cos(elevation), -right[0] * math.cos(elevation), math.sin(elevation)])
    return np.array([right, np.cross(right, towards), towards])


def members_in_plane(frame: Frame, around: int, *, most: int) -> list[int]:
    """The nearest members in the vertical plane through one member."""
    ends = np.array([(member.start, member.end) for member in frame.members], float)
    ends -= ends[around].mean(axis=0)
    along = ends[around, 1] - ends[around, 0]
    plumb = math.hypot(*along[:2]) < 0.1 * abs(along[2])
    normal = np.cross(frame.members[around].z_axis if plumb else along, UP)
    normal /= np.linalg.norm(normal) or 1.0
    in_plane = np.flatnonzero(np.abs(ends @ normal).max(axis=1) <= frame.members[around].section.b + _PLANE_MARGIN)
    nearest = in_plane[np.argsort(np.linalg.norm(ends[in_plane].mean(axis=1), axis=1), kind="stable")]
    return sorted({around, *nearest[:most].tolist()})
