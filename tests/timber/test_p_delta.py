"""The second-order forces of swaying frames, against a P-Delta analysis in OpenSees."""

from itertools import count, pairwise

import numpy as np
import openseespy.opensees as ops
import pytest

from services.analysis.forces import M_Y, N
from services.brief.schema import Brief
from services.model.loads import NodeLoad
from services.model.notes import Notes
from services.verification.materials import with_materials
from tests.analysis.models import NO_SHEAR_STRAIN, Analysed
from tests.support.peers import prepare_static
from tests.timber.members import E_05
from tests.timber.swaying import arch, knee_braced_frame, pitched_portal

PIECES = 6  # to a member, so that it bends between its ends too


def p_delta(frame, lean):
    """[members, 2]: the greatest N and M, with the frame really built out of plumb."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("PDelta", 1)
    tags, elements = count(1), []

    def in_plane(point):
        return np.array([point[0] + lean * point[2], point[2]])

    def node_at(point):
        ops.node(tag := next(tags), *in_plane(point))
        return tag

    for node in frame.nodes:
        ops.fix(node_at(node.position), *(int(stiffness > 0) for stiffness in node.support[::2]))
    for member in frame.members:
        first, last = member.links
        inner = [node_at(point) for point in np.linspace(member.start, member.end, PIECES + 1)[1:-1]]
        hinges = [int(not first.stiffness[M_Y]), *[0] * (PIECES - 2), 2 * (not last.stiffness[M_Y])]
        elements.append([next(tags) for _ in hinges])
        for tag, ends, code in zip(
            elements[-1], pairwise([first.node + 1, *inner, last.node + 1]), hinges, strict=True
        ):
            section = member.section.area, E_05, member.section.i_y
            ops.element("elasticBeamColumn", tag, *ends, *section, 1, "-release", code)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for load in frame.cases[0].loads:
        if isinstance(load, NodeLoad):
            ops.load(load.node + 1, *load.force[::2], 0.0)
        else:
            member = frame.members[load.member]
            along = in_plane(member.end) - in_plane(member.start)
            ops.eleLoad(
                "-ele", *elements[load.member], "-type", "-beamUniform", *load.at_start[2] * along / np.hypot(*along)
            )
    prepare_static()
    ops.test("NormDispIncr", 1e-7, 100)
    ops.algorithm("Newton")
    assert ops.analyze(1) == 0
    forces = np.abs([[ops.eleResponse(tag, "localForce") for tag in pieces] for pieces in elements])
    return forces.reshape(len(elements), -1, 3).max(axis=1)[:, ::2]


def greatest_forces(effects):
    batches = (next(effects.batches([member])) for member in range(len(effects.analysed)))
    return np.array([np.abs(effects.forces(batch).values[[N, M_Y]]).max(axis=(1, 2, 3)) for batch in batches])


@pytest.mark.parametrize("model", [pitched_portal, knee_braced_frame, arch])
def test_each_member_takes_the_forces_of_a_p_delta_analysis(model):
    """In shares of the frame's greatest N and M. The bow of a member between its ends is left to its buckling check."""
    options = {"braced": ["y"], "parameters": {"gamma_g1": 1.0}, "members": NO_SHEAR_STRAIN}
    brief, frame = Brief.model_validate(options), model().frame()
    effects = Analysed(with_materials(frame, brief, brief.settings_of(frame.members), Notes()), **options).effects
    first_order = greatest_forces(effects)
    ours = np.max([first_order, *(greatest_forces(leaning) for leaning, _ in effects.to_second_order())], axis=0)
    theirs = np.maximum(p_delta(frame, 1 / 200), p_delta(frame, -1 / 200))
    excess, missed = (ours - theirs) / theirs.max(axis=0), (theirs - first_order) / theirs.max(axis=0)
    assert -0.03 < excess.min() <= excess.max() < 0.04
    assert missed.max() > 0.05
