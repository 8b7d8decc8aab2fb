"""Forces of the analysis that no described part of a joint takes, such as torsion on a group of dowels."""

import numpy as np

from services.model.arrays import Floats
from services.model.text import Text
from services.model.units import KN, KNM
from services.verification.context import Context
from services.verification.joints.carpentry import contact_faces, face_normal
from services.verification.joints.detail import X
from services.verification.joints.load_paths import LoadPaths

_NEGLIGIBLE = np.array([50.0] * 3 + [5e4] * 3)  # N and Nmm
_LEAST_MAIN_FORCE = 1000.0  # N; a joint that is all but unloaded has no main force


class Uncarried:
    """Collects the greatest of each type, to list them once."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._most: dict[str, Floats] = {}
        self._ids: dict[str, list[str]] = {}

    def add(self, paths: LoadPaths) -> None:
        name = paths.detail.type_name
        left = np.abs(_left_over(paths)).max(axis=(2, 3)).T
        counts = (left >= _NEGLIGIBLE).any(axis=1) & paths.is_total
        if counts.any() and not paths.detail.spec.strap:
            self._most[name] = np.maximum(self._most.get(name, 0.0), left[counts].max(axis=0))
            ids = self._context.ids(paths.joints[row].own.member for row in np.flatnonzero(counts))
            self._ids.setdefault(name, []).extend(ids)

    def report(self) -> None:
        for name, most in self._most.items():
            text = Text("Joint {name}: no described part carries {forces}.", name=name, forces=forces_text(most))
            self._context.notes.not_verified(text, self._ids[name])


def main_force_left(paths: LoadPaths, *, reported: Floats | None) -> Floats:
    """What no part takes, where that exceeds all that the parts ever take: then the description misses the joint.

    A moment counts as a couple over the member's depth. `reported` is a force that another check shows already.
    """
    spec, own, load = paths.detail.spec, paths.detail.own, paths.load
    if own is None or not (spec.fasteners or spec.screws or contact_faces(paths.detail)):
        return np.zeros(load.force.shape[1:])
    left, whole = _left_over(paths), np.concatenate([load.force, load.moment])
    arms = np.array([1.0] * 3 + [max(own.h, own.width)] * 3)[:, None, None, None]
    taken = np.linalg.norm((whole - left) / arms, axis=0).max(axis=1, keepdims=True)
    size = np.linalg.norm(left / arms, axis=0)
    counts = size > np.maximum(taken, _LEAST_MAIN_FORCE)
    return np.where(counts if reported is None else counts & (reported == 0), size, 0.0)


def _left_over(paths: LoadPaths) -> Floats:
    """[6, rows, combinations, 1]."""
    detail, group, force = paths.detail, paths.group, paths.load.force
    if own := detail.own:
        for normal in (face_normal(bearing.face, detail, own) for bearing in contact_faces(detail)):
            force = force - normal[:, None, None, None] * np.maximum(paths.load.towards(normal), 0)
    force, moment = force.copy(), paths.load.moment.copy()
    if detail.spec.screws:
        force[:] = 0
    if group:
        force[[X, group.across_axis]] = 0
        if group.radius:
            moment[group.normal_axis] = 0
    return np.concatenate([force, moment])


def forces_text(most: Floats) -> Text:
    """Magnitudes in member axes, rounded so that like joints share a sentence."""
    n, v_y, v_z, t, m_y, m_z = (most / np.array([KN] * 3 + [KNM] * 3)).round(2).tolist()
    return Text(
        "N = {n:.2f} kN, V_y = {v_y:.2f} kN, V_z = {v_z:.2f} kN, T = {t:.2f} kNm, M_y = {m_y:.2f} kNm, "
        "M_z = {m_z:.2f} kNm",
        n=n,
        v_y=v_y,
        v_z=v_z,
        t=t,
        m_y=m_y,
        m_z=m_z,
    )
