"""What the rest of the structure does for a line at each stop: support it, load it, or keep it from twisting."""

import numpy as np

from services.analysis.element_loads import JUMP, loading_of
from services.analysis.forces import M_Z, V_Y, V_Z, T
from services.analysis.indexing import greatest, summed
from services.analysis.mesh import Mesh
from services.analysis.runs import upheld
from services.analysis.solver import Solver
from services.analysis.stations import along_elements
from services.analysis.stiffness import StiffnessSet
from services.analysis.stops import Stops
from services.model.arrays import Floats, Mask
from services.model.loads import LineLoad
from services.model.vectors import DOWN

_BEARS = 0.02  # share of a line's own weight that a joint must lift to count as its support
_ON_ITS_SIDE = 0.2  # a member whose z axis rises less than this carries its weight along y
_TWIST_BRACE = 48.0  # GI_t over the joints' spacing: a spring that gives 96 % of the critical moment of a rigid hold


def lift_at(stops: Stops, solver: Solver, stiffness: StiffnessSet) -> Floats:
    """The force across the line at each stop under a unit weight on all members, as a share of the line's own."""
    mesh = solver.mesh
    weights = [
        LineLoad(member=member, start=0.0, end=length, at_start=DOWN, at_end=DOWN)
        for member, length in enumerate(mesh.length.tolist())
    ]
    forces = solver.solve(stiffness, loading_of(mesh, [weights])).forces(along_elements(mesh, (0, 1)))[:3, :, 0]
    rise_of_axes = mesh.axes[mesh.element_member, :, 2]
    across = np.where(np.abs(rise_of_axes[:, 2]) > _ON_ITS_SIDE, V_Z, V_Y)
    elements = np.arange(len(across))
    rise = rise_of_axes[elements, across]
    on_ends = JUMP[across, None] * forces[across, elements] * (1, -1) * np.sign(rise)[:, None]
    at_ends = stops.of_point[mesh.element_point[:, None] + (0, 1)]
    line_weight = np.bincount(stops.line[at_ends[:, 0]], mesh.element_length * np.abs(rise))
    lift: Floats = summed(on_ends.ravel(), at_ends.ravel(), len(stops)) / np.maximum(line_weight, 1e-9)[stops.line]
    return lift


def supporting_and_loading(stops: Stops, lift: Floats, held: Mask) -> tuple[Mask, Mask]:
    """The stops that support their line, and those that load it.

    A column is supported at every joint. A beam is supported where it is held, or where the rest of the structure
    lifts it when everything carries its own weight.
    """
    is_end = stops.is_end
    supports = stops.joined & (held | stops.upright | (lift > _BEARS))
    count, inner = (stops.count_by_line(marked)[stops.line] for marked in (supports, supports & ~is_end))
    # A beam cannot stand on one inner support: the joint that holds its tail down is its second.
    hardest_pull = np.zeros(len(stops.first))
    np.minimum.at(hardest_pull, stops.line[is_end], lift[is_end])
    holds_tail_down = (count == 1) & (inner == 1) & (lift < 0) & (lift <= hardest_pull[stops.line])
    supports |= stops.joined & is_end & ((count == 0) | holds_tail_down)
    return supports, stops.joined & ~supports & (lift < -_BEARS)


def unyielding(stops: Stops, mesh: Mesh, held: Mask) -> Mask:
    """Stops that cannot give way: those of a column where it is held, else on the ground or on a column to it."""
    on_ground = stops.with_links(upheld(mesh, np.isinf(mesh.support[:, :3]))[mesh.link_node])
    standing = stops.upright & (stops.count_by_line(on_ground) > 0)[stops.line]
    return np.where(stops.upright, held, on_ground | stops.at_nodes_of(standing[stops.of_link]))


def held_against_twist(stops: Stops, mesh: Mesh, stiffness: StiffnessSet) -> Mask:
    """Stops where a beam that is joined elsewhere too keeps a column from twisting, through a stiff enough joint."""
    joints = stops.count_by_line(stops.joined)
    line, of_column = stops.line[stops.of_link], stops.upright[stops.of_link]
    spacing = (stops.line_length / np.maximum(joints - 1, 1))[line]
    asked = _TWIST_BRACE * stiffness.rigidity[mesh.link_member, T] / spacing * of_column
    needed = greatest(asked, mesh.link_node, len(mesh.node_position))[mesh.link_node]
    return stops.at_nodes_of(~of_column & (joints[line] > 1) & (mesh.link_stiffness[:, M_Z] > needed))
