"""The model coloured by utilisation."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from services.model.checks import Status
from services.model.frame import Member
from services.model.results import MemberResult, Result
from services.model.sections import Ring, Section
from services.model.text import Text
from services.reports.figures.canvas import FULL_WIDTH, INK, RED, Canvas, Picture
from services.reports.figures.colours import BANDS, Band, band_of, shaded
from services.reports.figures.scene import Scene
from services.reports.labels import STATUS_MARK
from services.reports.summary import utilisation_of
from services.reports.translation import Translator

_MAX_SOLIDS = 250
_MAX_LINES = 12_000
_MAX_CORNERS = 12
_LAYERS = 60  # of height, in which lines are drawn together
_SAME_LEVEL = 20.0  # mm
_MOST_BOLD_LINES = 2000
_LIGHT = np.array([0.35, -0.5, 0.8])
_DASHES = {Band.FAILING: "5 3", Band.INCOMPLETE: "1.5 2.5"}


def draw_model(result: Result, labelled: Sequence[MemberResult], tr: Translator) -> Picture:
    bands = [band_of(member) for member in result.members]
    drawn = sorted(range(len(bands)), key=lambda index: -bands[index])[:_MAX_LINES]
    scene = Scene(result.frame, drawn, width=FULL_WIDTH - 150, height=265)
    # Seen from above, of two members that cross the higher is the nearer.
    middles = scene.ends.mean(axis=1)
    order = np.lexsort((middles @ scene.towards_viewer, np.round(middles[:, 2] / _SAME_LEVEL))).tolist()
    canvas = Canvas()
    if len(drawn) <= _MAX_SOLIDS:
        for index in (drawn[place] for place in order):
            _draw_solid(canvas, scene, result.frame.members[index], bands[index])
    else:
        _draw_lines(canvas, scene, order, [bands[index] for index in drawn])
    supports = scene.draw_supports(canvas)
    scene.draw_axes(canvas)
    for row in labelled:
        utilisation = tr.utilisation(utilisation_of(row.governing)) if row.governing else ""
        middle = scene.point(np.add(row.member.start, row.member.end) / 2)
        canvas.tag(
            middle, f"{STATUS_MARK[row.status]} {utilisation}".strip(), RED if row.status is Status.FAIL else INK
        )
    caption = Text("The model, coloured by utilisation. Values are those of the worst member of each group.")
    if len(drawn) < len(bands):
        caption = Text("The {count} most critical members, coloured by utilisation.", count=len(drawn))
    return canvas.picture(caption, [*BANDS.values(), *supports])


def piece_outlines(section: Section) -> list[Ring]:
    """The outline of each piece in its place, with no more corners than a drawing needs."""
    finely_drawn = len(section.outline) > 3 * _MAX_CORNERS
    outline = section.outline[:: len(section.outline) // _MAX_CORNERS] if finely_drawn else section.outline
    shifts = ((piece - (section.pieces - 1) / 2) * section.b for piece in range(section.pieces))
    return [tuple((y + shift, z) for y, z in outline) for shift in shifts]


def _draw_solid(canvas: Canvas, scene: Scene, member: Member, band: Band) -> None:
    along = np.subtract(member.end, member.start)
    axis = along / (member.length or 1.0)
    across = np.array([np.cross(member.z_axis, axis), member.z_axis])
    faces = []
    for outline in piece_outlines(member.section):
        start = np.array(outline) @ across + member.start
        following = np.roll(start, -1, axis=0)
        sides = np.stack([start, following, following + along, start + along], axis=1)
        faces += [*zip(sides, np.cross(following - start, axis), strict=True), (start, -axis), (start + along, axis)]
    facing = [(corners, normal) for corners, normal in faces if normal @ scene.towards_viewer > 1e-6]
    colour = BANDS[band].colour
    for corners, normal in sorted(facing, key=lambda face: face[0].mean(axis=0) @ scene.towards_viewer):
        light = 0.85 + 0.25 * float(normal @ _LIGHT / np.linalg.norm(normal))
        canvas.areas([scene.project(corners).tolist()], shaded(colour, light), shaded(colour, 0.5), width=0.4)
    if band in _DASHES:
        canvas.line([scene.point(member.start), scene.point(member.end)], "#fff", width=1.2, dash=_DASHES[band])


def _draw_lines(canvas: Canvas, scene: Scene, order: Sequence[int], bands: Sequence[Band]) -> None:
    pixels = scene.project(scene.ends).tolist()
    layers = defaultdict(list)
    for rank, place in enumerate(order):
        layers[rank * _LAYERS // len(order), bands[place]].append(pixels[place])
    width = 1.4 if len(order) < _MOST_BOLD_LINES else 0.5
    for (_, band), lines in sorted(layers.items()):
        weight = 2 if band is Band.FAILING else 1
        canvas.lines(lines, BANDS[band].colour, width=weight * width, dash=_DASHES.get(band, ""))
