"""Chooses what the figures of loads and forces show: the whole of a small frame, one plane of a large one."""

import math
from functools import cached_property
from itertools import islice

import numpy as np

from services.analysis.forces import M_Y
from services.model.loads import LineLoad, LoadCase, PointLoad
from services.model.results import Envelope, Result
from services.model.text import Text
from services.reports.figures import diagrams
from services.reports.figures.canvas import FULL_WIDTH, HALF_WIDTH, Picture
from services.reports.figures.loads import draw_loads
from services.reports.figures.scene import Scene, members_in_plane
from services.reports.labels import case_name, element_name
from services.reports.shortening import repeat_counts
from services.reports.translation import Translator

_WHOLE_MODEL = 45  # members
_MOST_IN_PLANE = 60


class FrameFigures:
    def __init__(self, result: Result, tr: Translator) -> None:
        self._result, self._tr = result, tr
        self._is_large = len(result.members) > _WHOLE_MODEL

    def load_pictures(self, *, most: int) -> list[Picture]:
        """Where not all cases fit, each action gets a figure before any gets a second."""
        cases = [row.case for row in self._result.load_cases]
        turns = repeat_counts(case.action for case in cases)
        drawn = ((at, self._loads_of(cases[at])) for at in np.argsort(turns, kind="stable"))
        kept = dict(islice(((at, picture) for at, picture in drawn if picture), most))
        return [kept[at] for at in sorted(kept)]

    def force_pictures(self) -> list[Picture]:
        scene, members = self._scene(self._most_bent), self._result.members
        forces = diagrams.AXIAL, diagrams.SHEAR, diagrams.BENDING
        pictures = [diagrams.draw_frame_envelope(scene, members, force, self._tr) for force in forces]
        pictures.append(diagrams.draw_deformed_shape(scene, members, self._tr))
        return [picture for picture in pictures if picture]

    @property
    def excerpt_note(self) -> Text | None:
        if not self._is_large:
            return None
        return Text(
            "The figures show the members around {name}, in its vertical plane.", name=self._name(self._most_bent)
        )

    def _loads_of(self, case: LoadCase) -> Picture | None:
        if not self._is_large:
            return draw_loads(self._scene(0), case, Text("Load case: {name}", name=case_name(case)), self._tr)
        on_members = (load for load in case.loads if isinstance(load, LineLoad | PointLoad))
        heaviest = max(on_members, key=_resultant, default=None)
        around = heaviest.member if heaviest else self._most_bent
        caption = Text("Load case: {name}, in the plane of {member}", name=case_name(case), member=self._name(around))
        return draw_loads(self._scene(around), case, caption, self._tr)

    def _name(self, index: int) -> str:
        return element_name(self._result.members[index].member)

    @cached_property
    def _most_bent(self) -> int:
        moments = [_greatest_moment(row.envelope) if row.envelope else 0.0 for row in self._result.members]
        return int(np.argmax(np.nan_to_num(moments)))

    def _scene(self, around: int) -> Scene:
        """Half a page wide, unless the whole width shows it much larger."""
        frame = self._result.frame
        shown = members_in_plane(frame, around, most=_MOST_IN_PLANE) if self._is_large else range(len(frame.members))
        wide = Scene(frame, shown, width=FULL_WIDTH - 80, height=280 if len(shown) > 15 else 150)
        half = Scene(frame, shown, width=HALF_WIDTH - 60, height=170)
        return wide if wide.scale > 1.5 * half.scale else half


def _greatest_moment(envelope: Envelope) -> float:
    return float(max(-envelope.least[:, M_Y].min(), envelope.greatest[:, M_Y].max()))


def _resultant(load: LineLoad | PointLoad) -> float:
    if isinstance(load, PointLoad):
        return math.hypot(*load.force)
    return (math.hypot(*load.at_start) + math.hypot(*load.at_end)) / 2 * (load.end - load.start)
