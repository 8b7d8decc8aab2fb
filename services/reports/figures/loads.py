"""The loads of one case on the frame, with its supports."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from services.model.arrays import Floats
from services.model.figures import Point
from services.model.loads import LineLoad, LoadCase, NodeLoad, PointLoad, RovingLoad
from services.model.text import Text
from services.model.units import KN
from services.model.vectors import DOWN, Vector, scaled
from services.reports.figures.canvas import BLUE, GREY, RED, Canvas, Picture
from services.reports.figures.scene import Scene, points_along
from services.reports.translation import Translator

_LineLoads: TypeAlias = dict[tuple[int, float, float], Floats]  # by member, start and end: the intensities at both ends

_LINE_HEIGHT = 17.0  # pixels, of the greatest load of each kind
_FORCE_HEIGHT = 30.0
_ARROW_SPACING = 18.0
_MANY_LOADS = 8  # beyond which arrows are drawn sparsely
_MAX_LABELS = 3


def draw_loads(scene: Scene, case: LoadCase, caption: Text, tr: Translator) -> Picture | None:
    """None if no force of the case acts on the members of the scene."""
    lines = _line_loads(scene, case)
    forces = _point_forces(scene, case)
    if not lines and not forces:
        return None
    canvas = Canvas()
    scene.draw_wires(canvas, GREY)
    scene.draw_supports(canvas)
    for labels, unit, colour in (
        (_draw_line_loads(canvas, scene, lines), "kN/m", BLUE),
        (_draw_forces(canvas, scene, forces), "kN", RED),
    ):
        distinct = {tr.number(size, 2): at for size, at in sorted(labels)}
        for text, (x, y) in list(distinct.items())[::-1][:_MAX_LABELS]:
            canvas.tag((x, y - 7), f"{text} {unit}", colour)
    return canvas.picture(caption)


def _line_loads(scene: Scene, case: LoadCase) -> _LineLoads:
    """Those on one stretch are added up."""
    members = set(scene.members)
    sums: _LineLoads = {}
    for load in (load for load in case.loads if isinstance(load, LineLoad) and load.member in members):
        stretch = load.member, round(load.start), round(load.end)
        sums[stretch] = sums.get(stretch, np.zeros((2, 3))) + np.array([load.at_start, load.at_end])
    return {stretch: ends for stretch, ends in sums.items() if ends.any()}


def _point_forces(scene: Scene, case: LoadCase) -> list[tuple[Floats, Vector]]:
    frame, members, nodes = scene.frame, set(scene.members), scene.nodes()
    forces = []
    for load in case.loads:
        if isinstance(load, NodeLoad) and load.node in nodes:
            forces.append((np.array(frame.nodes[load.node].position), load.force))
        elif isinstance(load, PointLoad) and load.member in members:
            forces.append((points_along(frame.members[load.member], load.position), load.force))
        elif isinstance(load, RovingLoad) and load.member in members:
            member = frame.members[load.member]
            forces.append((points_along(member, member.length / 2), scaled(DOWN, load.force)))
    return [(at, force) for at, force in forces if any(force)]


def _draw_line_loads(canvas: Canvas, scene: Scene, loads: _LineLoads) -> list[tuple[float, Point]]:
    greatest = max((np.linalg.norm(ends, axis=1).max() for ends in loads.values()), default=1.0)
    arrows: list[tuple[Point, Point]] = []
    blocks, labels = [], []
    spacing = _ARROW_SPACING * (1 if len(loads) < _MANY_LOADS else 2.5)
    for (index, start, end), ends in loads.items():
        sizes = np.linalg.norm(ends, axis=1)
        shares = np.linspace(0, 1, 2 + int((end - start) * scene.scale / spacing))
        feet = points_along(scene.frame.members[index], start + shares * (end - start))
        # A small load is drawn larger than to scale, so that its arrows can be seen.
        height = _LINE_HEIGHT * (0.35 + 0.65 * sizes.max() / greatest) / scene.scale
        intensity = ends[0] + shares[:, None] * (ends[1] - ends[0])
        tips, tails = scene.project(feet).tolist(), scene.project(feet - intensity / sizes.max() * height).tolist()
        blocks.append([tips[0], tails[0], tails[-1], tips[-1]])
        arrows += zip(tails, tips, strict=True)
        peak = len(tails) // 2 if np.isclose(*sizes) else 0 if sizes[0] > sizes[1] else -1
        labels.append((float(sizes.max()), tuple(tails[peak])))
    canvas.areas(blocks, BLUE, BLUE, opacity=0.1, width=0.4)
    canvas.arrows(arrows, BLUE, width=0.5)
    return labels


def _draw_forces(canvas: Canvas, scene: Scene, forces: Sequence[tuple[Floats, Vector]]) -> list[tuple[float, Point]]:
    sizes = [float(np.linalg.norm(force)) for _, force in forces]
    greatest = max(sizes, default=1.0)
    arrows, labels = [], []
    for (at, force), size in zip(forces, sizes, strict=True):
        length = _FORCE_HEIGHT * (0.4 + 0.6 * size / greatest) / scene.scale
        tail = scene.point(at - np.array(force) / size * length)
        arrows.append((tail, scene.point(at)))
        labels.append((size / KN, tail))
    canvas.arrows(arrows, RED, width=1.2)
    return labels
