"""The same frame in OpenSees, as an independent solver."""

import math

import numpy as np
import openseespy.opensees as ops

from services.model.loads import LineLoad, NodeLoad

_AS_RIGID = (1e11, 1e17)


def build_opensees(frame):
    """One Timoshenko element per member, tied to its two nodes by zero-length springs where they are not rigid."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    tags = iter(range(len(frame.nodes) + len(frame.members) + 1, 10**7))

    def spring(first, second, stiffness, axes):
        parts = [(next(tags), part + 1, min(k, _AS_RIGID[part // 3])) for part, k in enumerate(stiffness) if k]
        for tag, _, k in parts:
            ops.uniaxialMaterial("Elastic", tag, k)
        materials, directions, _ = zip(*parts, strict=True)
        ops.element(
            "zeroLength",
            next(tags),
            first,
            second,
            "-mat",
            *materials,
            "-dir",
            *directions,
            "-orient",
            *axes[0],
            *axes[1],
        )

    for tag, node in enumerate(frame.nodes, start=1):
        ops.node(tag, *node.position)
        if any(node.support):
            ops.fix(tag, *map(int, map(math.isinf, node.support)))
        if any(0 < k < math.inf for k in node.support):
            ops.node(ground := next(tags), *node.position)
            ops.fix(ground, *[1] * 6)
            spring(ground, tag, [k if k < math.inf else 0 for k in node.support], np.eye(3))
    for tag, member in enumerate(frame.members, start=1):
        ends = []
        for link, point in zip(member.links, (member.start, member.end), strict=True):
            ends.append(link.node + 1)
            if not all(map(math.isinf, link.stiffness)):
                ops.node(own := next(tags), *point)
                spring(link.node + 1, own, link.stiffness, axes_of(member))
                ends[-1] = own
        s, m = member.section, member.material
        ops.geomTransf("Linear", tag, *member.z_axis)
        values = (m.young, m.shear, s.area, s.i_t, s.i_y, s.i_z, s.shear_area_y, s.shear_area_z)
        ops.element("ElasticTimoshenkoBeam", tag, *ends, *values, tag)


def axes_of(member):
    x = np.subtract(member.end, member.start) / member.length
    return np.array([x, np.cross(member.z_axis, x), member.z_axis])


def opensees_end_forces(frame, loads):
    """Internal forces [members, start and end, 6] under node loads and full uniform loads, in Portante's signs."""
    build_opensees(frame)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for load in loads:
        if isinstance(load, NodeLoad):
            ops.load(load.node + 1, *load.force, *load.moment)
        elif isinstance(load, LineLoad):
            x, y, z = axes_of(frame.members[load.member]) @ load.at_start
            ops.eleLoad("-ele", load.member + 1, "-type", "-beamUniform", y, z, x)
    prepare_static()
    assert ops.analyze(1) == 0
    return current_end_forces(frame)


def prepare_static():
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")


def current_end_forces(frame):
    on_ends = np.array([ops.eleResponse(tag, "localForce") for tag in range(1, len(frame.members) + 1)])
    return on_ends.reshape(-1, 2, 6) * np.outer([1, -1], [-1, 1, 1, -1, 1, -1])
