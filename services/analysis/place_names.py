"""Names a node, a point or a direction so that an engineer can find it in the model."""

import numpy as np

from services.analysis.mesh import Mesh
from services.model.arrays import Floats
from services.model.text import Text
from services.model.units import METRE


def rotation_name(mesh: Mesh, unknown: int) -> Text:
    if unknown < mesh.fixed.size:
        place, axis = node_name(mesh, unknown // 6), mesh.support_axes[unknown // 6, unknown % 3]
    else:
        row = int(np.abs(mesh.point_motion[:, [unknown]].toarray()).argmax())
        place, axis = point_name(mesh, row // 6), mesh.axes[mesh.point_member[row // 6], row % 3]
    return Text("{node} about {direction}", node=place, direction=direction_name(axis))


def node_name(mesh: Mesh, node: int) -> Text:
    name, where = mesh.frame.nodes[node].name, _coordinates(mesh.node_position[node])
    return Text("node {name} at {where}", name=name, where=where) if name else Text("the node at {where}", where=where)


def point_name(mesh: Mesh, point: int) -> Text:
    if len(links := np.flatnonzero(mesh.link_point == point)):
        return node_name(mesh, mesh.link_node[links[0]])
    member = mesh.frame.members[mesh.point_member[point]]
    return Text(
        "the end of {member} at {where}",
        member=member.name or member.global_id,
        where=_coordinates(mesh.point_world[point]),
    )


def _coordinates(position: Floats) -> Text:
    x, y, z = ((position / METRE).round(2) + 0.0).tolist()
    return Text("({x:.2f}; {y:.2f}; {z:.2f}) m", x=x, y=y, z=z)


def direction_name(direction: Floats) -> str | Text:
    if np.abs(direction).max() > 0.999:
        return "XYZ"[int(np.abs(direction).argmax())]
    x, y, z = (direction.round(2) + 0.0).tolist()
    return Text("({x:.2f}; {y:.2f}; {z:.2f})", x=x, y=y, z=z)
