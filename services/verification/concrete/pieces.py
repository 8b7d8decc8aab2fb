"""Where a column that is cut into pieces begins and ends, so that its end moments can be found from any piece."""

import numpy as np

from services.analysis.effects import Effects
from services.analysis.forces import V_Y, Batch
from services.analysis.indexing import greatest
from services.model.arrays import Floats, Mask


def straight_spans(effects: Effects, batch: Batch) -> tuple[Mask, Floats]:
    """By station: whether nothing loads or holds its span between the ends; and both ends, in the member's own x."""
    mesh, layout, loading = effects.mesh, effects.layout, effects.combiner.solutions.ultimate.loading
    span = layout.span_of_element
    acted_on = np.asarray(loading.on_nodes.any(axis=(1, 2)) | mesh.support.any(axis=1))
    line = layout.line_of[mesh.link_member]
    acted_on[mesh.link_node[line != greatest(1.0 * line, mesh.link_node, len(acted_on))[mesh.link_node]]] = True
    busy = np.bincount(mesh.link_point, acted_on[mesh.link_node], len(mesh.point_member)) > 0

    ends = np.array([(each.start, each.end) for each in layout.spans])
    points, member = mesh.element_point[:, None] + (0, 1), mesh.element_member[:, None]
    along = layout.offset[member] + layout.sense[member] * mesh.point_position[points]
    inside = (along > ends[span, :1] + 1) & (along < ends[span, 1:] - 1)
    loaded = np.bincount(loading.terms.element, loading.terms.size[:, V_Y:].any(axis=1), len(span)) > 0
    straight = np.bincount(span, loaded | (busy[points] & inside).any(axis=1)) == 0

    members = batch.members[:, None]
    own = layout.sense[members] * (ends[batch.span].transpose(2, 0, 1) - layout.offset[members])
    return straight[batch.span], np.sort(own, axis=0)
