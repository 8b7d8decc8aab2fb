"""Envelopes of the internal forces, on the frame or along one member, and the deformed shape."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from services.analysis.forces import M_Y, M_Z, V_Y, V_Z, N, T
from services.model.arrays import Floats
from services.model.figures import Point
from services.model.frame import Member
from services.model.results import Envelope, MemberResult
from services.model.text import Text
from services.model.units import METRE, shown
from services.reports.figures.canvas import BLUE, FULL_WIDTH, GREY, RED, Canvas, Picture
from services.reports.figures.scene import Scene, points_along
from services.reports.labels import element_name
from services.reports.translation import Translator

_ORDINATE = 22.0  # pixels, of the greatest value
_NEGLIGIBLE = 0.005  # kN, kNm or mm: it would print as zero
_LABELS_PER_SIGN = 2
_PER_ROW, _ROW_HEIGHT = 3, 100.0  # of one member's diagrams


class Component(NamedTuple):
    column: int  # of an envelope
    symbol: str
    unit: str
    side: int  # of the z axis on which a positive value is drawn: a moment goes on the side in tension


AXIAL, SHEAR, BENDING = Component(N, "N", "kN", 1), Component(V_Z, "V_z", "kN", 1), Component(M_Y, "M_y", "kNm", -1)
_OUT_OF_PLANE = Component(V_Y, "V_y", "kN", 1), Component(M_Z, "M_z", "kNm", -1), Component(T, "T", "kNm", 1)
_ACROSS_WIDTH = {AXIAL: AXIAL, SHEAR: _OUT_OF_PLANE[0], BENDING: _OUT_OF_PLANE[1]}
_CAPTIONS = {
    AXIAL: Text("Envelope of the axial force N [kN], tension positive"),
    SHEAR: Text("Envelope of the shear force V [kN]"),
    BENDING: Text("Envelope of the bending moment M [kNm], on the side in tension"),
}


def _usable_envelope(result: MemberResult) -> Envelope | None:
    envelope = result.envelope
    finite = envelope is not None and envelope.x.size > 0 and np.isfinite(envelope.least + envelope.greatest).all()
    return envelope if finite else None


def draw_frame_envelope(
    scene: Scene, members: Sequence[MemberResult], component: Component, tr: Translator
) -> Picture | None:
    """None where the force is nil throughout."""
    diagrams = []
    for member, envelope in _with_envelopes(scene, members):
        visible, across = _in_view(scene, member, component)
        diagrams.append((points_along(member, envelope.x), across, _signed_sides(envelope, visible)))
    greatest = max((float(np.abs(values).max()) for _, _, values in diagrams), default=0.0)
    if greatest < _NEGLIGIBLE:
        return None
    canvas, peaks = Canvas(), []
    for axis, across, values in diagrams:
        ordinate = across * component.side * _ORDINATE / greatest / scene.scale
        curves = scene.project(axis + values[..., None] * ordinate)
        peaks += _draw_bands(canvas, scene.project(axis), curves, values)
    scene.draw_wires(canvas)
    scene.draw_supports(canvas)
    _label_peaks(canvas, peaks, tr, per_sign=_LABELS_PER_SIGN)
    return canvas.picture(_CAPTIONS[component])


def draw_member_envelopes(result: MemberResult, tr: Translator) -> Picture | None:
    """Each force that is not nil, side by side."""
    envelope = _usable_envelope(result)
    if envelope is None:
        return None
    sides = {component: _signed_sides(envelope, component) for component in (AXIAL, SHEAR, BENDING, *_OUT_OF_PLANE)}
    acting = {component: values for component, values in sides.items() if np.abs(values).max() >= _NEGLIGIBLE}
    if not acting:
        return None
    canvas, pitch = Canvas(), FULL_WIDTH / min(max(len(acting), 1.4), _PER_ROW)
    for place, (component, values) in enumerate(acting.items()):
        row, column = divmod(place, _PER_ROW)
        left, middle = column * pitch, row * _ROW_HEIGHT
        x = left + envelope.x / result.member.length * (pitch - 50)
        per_unit = component.side * 1.8 * _ORDINATE / np.ptp(values)
        level = middle + per_unit * (values.max() + values.min()) / 2
        axis = np.stack([x, np.full_like(x, level)], axis=-1)
        curves = axis - values[..., None] * np.array([0.0, per_unit])
        title = f"{component.symbol} [{component.unit}]"
        canvas.text((left, middle - 2 * _ORDINATE), title, anchor="start", symbols=True)
        peaks = _draw_bands(canvas, axis, curves, values)
        canvas.line(axis[[0, -1]].tolist(), width=1.3)
        _label_peaks(canvas, peaks, tr, per_sign=1)
    length = result.member.length / METRE
    name = element_name(result.member)
    return canvas.picture(Text("{name}: ultimate envelopes over its {length:.2f} m", name=name, length=length))


def draw_deformed_shape(scene: Scene, members: Sequence[MemberResult], tr: Translator) -> Picture | None:
    analysed = [pair for pair in _with_envelopes(scene, members) if np.isfinite(pair[1].displacement).all()]
    sizes = [np.linalg.norm(envelope.displacement, axis=1) for _, envelope in analysed]
    greatest = max((float(size.max()) for size in sizes), default=0.0)
    if greatest < _NEGLIGIBLE:
        return None
    factor = float(f"{0.8 * _ORDINATE / scene.scale / greatest:.1g}")
    shapes = (points_along(member, envelope.x) + factor * envelope.displacement for member, envelope in analysed)
    curves = [scene.project(shape).tolist() for shape in shapes]
    canvas = Canvas()
    scene.draw_wires(canvas, GREY)
    scene.draw_supports(canvas)
    canvas.lines(curves, BLUE, width=1.4)
    worst = int(np.argmax([size.max() for size in sizes]))
    x, y = curves[worst][int(sizes[worst].argmax())]
    canvas.tag((x, y + 10), f"{tr.number(greatest, 2)} mm", BLUE)
    return canvas.picture(
        Text("Deformed shape under the quasi-permanent loads, without creep, magnified {factor:g} times", factor=factor)
    )


def _in_view(scene: Scene, member: Member, component: Component) -> tuple[Component, Floats]:
    """The force to draw and the axis along which to draw it. An elevation shows the forces in its own plane."""
    if scene.is_elevation and abs(scene.towards_viewer @ member.z_axis) > 0.9:
        y_axis = np.cross(member.z_axis, np.subtract(member.end, member.start)) / member.length
        return _ACROSS_WIDTH[component], y_axis
    return component, np.array(member.z_axis)


def _with_envelopes(scene: Scene, members: Sequence[MemberResult]) -> list[tuple[Member, Envelope]]:
    rows = (members[index] for index in scene.members)
    return [(row.member, envelope) for row in rows if (envelope := _usable_envelope(row))]


def _signed_sides(envelope: Envelope, component: Component) -> Floats:
    """The positive and the negative side of the envelope, as [2, stations] in the unit shown."""
    sides = np.maximum(envelope.greatest[:, component.column], 0), np.minimum(envelope.least[:, component.column], 0)
    values: Floats = shown(np.array(sides), component.unit)
    return values


def _draw_bands(canvas: Canvas, axis: Floats, curves: Floats, values: Floats) -> list[tuple[float, Point]]:
    """Returns the peak of each side, and the place for its label."""
    peaks = []
    for curve, side, colour in zip(curves, values, (BLUE, RED), strict=True):
        sizes = np.abs(side)
        if sizes.max() >= _NEGLIGIBLE:
            canvas.areas(
                [[axis[0].tolist(), *curve.tolist(), axis[-1].tolist()]], colour, colour, opacity=0.2, width=0.6
            )
            plateau = np.flatnonzero(sizes >= sizes.max() * (1 - 1e-6))
            at = plateau[len(plateau) // 2]
            outward = curve[at] - axis[at]
            x, y = curve[at] + outward / (np.linalg.norm(outward) or 1.0) * (18, 8)
            peaks.append((float(side[at]), (x, y)))
    return peaks


def _label_peaks(canvas: Canvas, peaks: list[tuple[float, Point]], tr: Translator, *, per_sign: int) -> None:
    for sign, prefix, colour in ((1, "+", BLUE), (-1, "", RED)):
        ascending = sorted((peak for peak in peaks if sign * peak[0] > 0), key=lambda peak: abs(peak[0]))
        distinct = {prefix + tr.number(value, 2): at for value, at in ascending}
        for text, at in list(distinct.items())[::-1][:per_sign]:
            canvas.tag(at, text, colour)
