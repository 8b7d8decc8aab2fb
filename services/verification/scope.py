"""The limits of the verification as a whole, to stand beside the verdict."""

import numpy as np

from services.analysis.forces import M_Y
from services.brief.schema import Brief
from services.model.arrays import indices_by_label
from services.model.frame import Frame
from services.model.loads import Action
from services.model.notes import Notes
from services.model.text import Text
from services.model.units import METRE
from services.verification.context import Context

_PROJECTION = 1 * METRE  # beyond the supports in plan, from which a truss counts as a cantilever


def earthquake_acts(frame: Frame, brief: Brief) -> bool:
    in_file = any(case.action is Action.SEISMIC and case.loads for case in frame.cases)
    return in_file or bool(brief.site and brief.site.seismic)


def note_general_scope(brief: Brief, notes: Notes) -> None:
    notes.not_verified(Text("Foundations, the anchorage of the supports, and overturning or sliding as a whole."))
    notes.not_verified(Text("Fire resistance and accidental actions."))
    if brief.braced:
        notes.assume(Text("Bracing outside the model holds the nodes horizontally, as the brief declares."))
        notes.not_verified(Text("The bracing outside the model."))


def note_unmeasured_deflections(context: Context) -> None:
    """A deflection is measured from the member's own chord, which leaves out how far its ends move."""
    _note_sway(context)
    _note_cantilever_trusses(context)


def note_screening(context: Context) -> None:
    if screened := context.ids(sorted(context.effects.combiner.screened_members)):
        text = Text(
            "Of the many combinations, those worst for each force and interaction were checked, and more near the "
            "limit. A check that does not govern its member may not be shown at its worst."
        )
        context.notes.assume(text, screened)


def _note_sway(context: Context) -> None:
    columns = context.ids(member for line in context.effects.layout.lines if line.upright for member in line.members)
    if columns and any(case.action is Action.WIND and case.loads for case in context.frame.cases):
        context.notes.not_verified(Text("The sway of frames under wind in service."), columns)


def _note_cantilever_trusses(context: Context) -> None:
    mesh = context.effects.mesh
    plan, count = mesh.node_position[:, :2], mesh.structure_count
    supports = indices_by_label(np.where(mesh.support.any(axis=1), mesh.node_structure, -1), count)
    is_hinge = mesh.link_stiffness[:, M_Y] == 0
    hinges = indices_by_label(np.where(is_hinge, mesh.member_structure[mesh.link_member], -1), count)
    for nodes, links in zip(supports, hinges, strict=True):
        if not (len(nodes) and len(links)):
            continue
        least, greatest = plan[nodes].min(axis=0) - _PROJECTION, plan[nodes].max(axis=0) + _PROJECTION
        at = plan[mesh.link_node[links]]
        if len(beyond := links[((at < least) | (at > greatest)).any(axis=1)]):
            text = Text("The deflection of hinged joints that project beyond the supports.")
            context.notes.not_verified(text, context.ids(mesh.link_member[beyond]))
