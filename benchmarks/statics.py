"""The bare static analysis of a tower, in Portante and in its peers: ten load cases and all end forces."""

import time
from pathlib import Path
from typing import Any

import numpy as np

from ifc_adapters.intake import open_model
from ifc_adapters.reader import read_building
from services.actions.generate import generate_loads
from services.analysis.element_loads import JUMP, loading_of
from services.analysis.mesh import Mesh
from services.analysis.solver import Solver
from services.analysis.stations import along_elements
from services.analysis.stiffness import StiffnessSets
from services.brief.reader import read_brief
from services.brief.schema import Brief
from services.model.arrays import Floats
from services.model.frame import Frame
from services.model.limits import Limits
from services.model.loads import LineLoad, NodeLoad
from services.model.notes import Notes
from services.verification.materials import with_materials

# Seconds, and end forces [members, cases, start and end, 6] in Portante's signs.
Timed = tuple[float, Floats]
OPENSEES_SYSTEMS = (("Mumps", "Plain"), ("BandSPD", "RCM"))
_EULER_BERNOULLI = Brief.model_validate({"members": [{"shear_strain": False}]})  # as the peers' quickest elements


def loaded_frame(model: Path, brief_file: Path) -> Frame:
    brief, notes = read_brief(brief_file.read_bytes()), Notes()
    frame = read_building(open_model(model, limits=Limits()), Limits()).analysis_view
    settings = brief.settings_of(frame.members)
    return generate_loads(with_materials(frame, brief, settings, notes), brief, settings, notes)[0]


def portante(frame: Frame) -> Timed:
    """From the frame in memory, so meshing and the search for mechanisms count."""
    started = time.perf_counter()
    mesh, stiffness = Mesh(frame), StiffnessSets(frame.members, _EULER_BERNOULLI.settings_of(frame.members)).service
    loading = loading_of(mesh, [case.loads for case in frame.cases])
    forces = Solver(mesh, stiffness, np.zeros((0, 3))).solve(stiffness, loading).forces(along_elements(mesh, (0, 1)))
    return time.perf_counter() - started, forces.transpose(1, 2, 3, 0)


def opensees(frame: Frame, system: str, numberer: str) -> Timed:
    """Factoring once. The time leaves out defining the nodes and elements, and turning loads into member axes."""
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, node in enumerate(frame.nodes, start=1):
        ops.node(tag, *node.position)
        if any(node.support):
            ops.fix(tag, *[1] * 6)
    for tag, member in enumerate(frame.members, start=1):
        section, material = member.section, member.material
        ops.geomTransf("Linear", tag, *member.z_axis)
        values = section.area, material.young, material.shear, section.i_t, section.i_y, section.i_z
        ops.element("elasticBeamColumn", tag, *(link.node + 1 for link in member.links), *values, tag)
    axes = Mesh(frame).axes[:, [1, 2, 0]]
    on_members = [
        [
            (load.member + 1, (axes[load.member] @ load.at_start).tolist())
            for load in case.loads
            if isinstance(load, LineLoad)
        ]
        for case in frame.cases
    ]

    started, forces = time.perf_counter(), []
    ops.constraints("Plain")
    ops.numberer(numberer)
    ops.system(system)
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    for pattern, (case, line_loads) in enumerate(zip(frame.cases, on_members, strict=True), start=1):
        ops.timeSeries("Rectangular", pattern, pattern - 0.5, pattern + 0.5)  # case k acts in step k alone
        ops.pattern("Plain", pattern, pattern)
        for tag, components in line_loads:
            ops.eleLoad("-ele", tag, "-type", "-beamUniform", *components)
        for load in case.loads:
            if isinstance(load, NodeLoad):
                ops.load(load.node + 1, *load.force, *load.moment)
    for _ in frame.cases:
        if ops.analyze(1):
            raise RuntimeError(f"OpenSees failed with {system}")
        forces.append([ops.eleResponse(tag, "localForce") for tag in range(1, len(frame.members) + 1)])
    seconds = time.perf_counter() - started
    on_ends = np.array(forces).reshape(len(frame.cases), -1, 2, 6).transpose(1, 0, 2, 3)
    return seconds, on_ends * np.outer([1, -1], JUMP)


def pynite(frame: Frame) -> float:
    """Seconds for its linear sparse analysis and all end forces."""
    from Pynite import FEModel3D

    model: Any = FEModel3D()
    for index, node in enumerate(frame.nodes):
        model.add_node(f"N{index}", *node.position)
        if any(node.support):
            model.def_support(f"N{index}", *[True] * 6)
    material = frame.members[0].material
    model.add_material("M", material.young, material.shear, 0.2, 0)
    for index, member in enumerate(frame.members):
        section = member.section
        model.add_section(f"S{index}", section.area, section.i_y, section.i_z, section.i_t)
        model.add_member(f"M{index}", *(f"N{link.node}" for link in member.links), "M", f"S{index}")
    for case in frame.cases:
        model.add_load_combo(case.name, {case.name: 1})
        for load in case.loads:
            if isinstance(load, LineLoad):
                model.add_member_dist_load(f"M{load.member}", "FZ", load.at_start[2], load.at_end[2], case=case.name)
            elif isinstance(load, NodeLoad):
                for direction, value in zip(("FX", "FY"), load.force, strict=False):
                    model.add_node_load(f"N{load.node}", direction, value, case=case.name)
    started = time.perf_counter()
    model.analyze_linear(check_stability=False)
    for member in model.members.values():
        for case in frame.cases:
            member.f(case.name)
    return time.perf_counter() - started
