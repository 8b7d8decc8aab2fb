"""Finds the concrete beams whose top an exporter may have given to the slab."""

import numpy as np

from services.codes.grade_names import recognise
from services.framing.arrangement import Arrangement
from services.model.boxes import box_around, overlapping
from services.model.elements import MaterialKind
from services.model.text import Text

_PROBE = 5.0  # mm above and below a beam's top


def note_slab_cuts(arrangement: Arrangement) -> None:
    """The model cannot tell them from beams under a separate slab, so the depth of the body is the safe one."""
    bodies, panels, roles = arrangement.bodies, arrangement.panels, arrangement.roles
    is_open = np.array([role.is_cast and not (role.is_given or role.has_stated_section) for role in roles])
    beams = np.setdiff1d(np.flatnonzero(is_open & bodies.level), list(arrangement.dropped)).astype(int)
    up = np.array([0.0, 0.0, 1.0])
    tops = bodies.point(beams, bodies.length[beams] / 2) + np.outer(bodies.reach(beams, up), up)
    which, panel = overlapping(box_around(tops[:, None], _PROBE), panels.boxes)
    is_concrete = np.array([recognise(each.material).kind is MaterialKind.CONCRETE for each in panels.surfaces], bool)
    above, below = (panels.contain(panel, tops[which] + side * _PROBE * up) for side in (1, -1))
    cut = np.unique(beams[which[above & ~below & is_concrete[panel] & ~panels.is_wall[panel]]])
    if len(cut):
        text = Text(
            "These beams end at the underside of a concrete slab, and are verified with that depth; "
            "if they are cast with it, give their whole `section` under `members`."
        )
        arrangement.notes.warn(text, (roles[member].global_id for member in cut.tolist()))
