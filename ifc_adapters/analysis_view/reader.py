"""Reads the analysis view into a frame."""

import math
from collections.abc import Mapping
from dataclasses import replace

from ifc_adapters.analysis_view.actions import Actions
from ifc_adapters.analysis_view.cardinal_points import centroid_offsets
from ifc_adapters.analysis_view.cases import read_cases
from ifc_adapters.analysis_view.groups import LoadGroups
from ifc_adapters.analysis_view.members import CurveMember
from ifc_adapters.analysis_view.restraints import as_stiffness
from ifc_adapters.analysis_view.structure import Structure
from ifc_adapters.analysis_view.view import View
from ifc_adapters.analysis_view.weakenings import note_weakenings
from ifc_adapters.catalogue import Catalogue
from ifc_adapters.curves import area_vector
from ifc_adapters.physical.described_bars import DescribedBars
from services.model.errors import InputError
from services.model.frame import BALL, HINGE, Frame, Link, Member
from services.model.limits import Limits
from services.model.loads import LineLoad, NodeLoad, PointLoad, SurfaceLoad
from services.model.notes import Notes
from services.model.text import Text
from services.model.vectors import ZERO, Vector, moved

_LEAST_CREDIBLE_FORCE = 500.0  # N


def read_analysis_view(catalogue: Catalogue, notes: Notes, limits: Limits) -> Frame:
    view = View(catalogue, notes)
    groups = LoadGroups(view)
    if len(groups.cases) > limits.load_cases:
        raise InputError(f"The model has {len(groups.cases)} load cases, more than {limits.load_cases}: export fewer.")
    combinations = groups.combinations()
    if len(combinations) > limits.combinations:
        raise InputError(
            f"The model has {len(combinations)} combinations, more than {limits.combinations}: export fewer."
        )
    structure = Structure(view)
    described = DescribedBars(catalogue, notes)
    cases = read_cases(view, groups, Actions(view, structure))
    members = structure.curve_members.analysed
    offsets = centroid_offsets(view, members, structure.nodes.all)
    frame = Frame(
        nodes=tuple(structure.nodes.all[node] for node in structure.kept_nodes),
        members=tuple(
            _frame_member(view, member, offsets.get(index, ZERO), structure.kept_nodes, described)
            for index, member in enumerate(members)
        ),
        surfaces=structure.surfaces(),
        cases=tuple(cases),
        combinations=tuple(combinations),
        skipped=(*structure.curve_members.skipped, *view.bodies.partly_covered(notes)),
    )
    if catalogue.units.force_is_guessed and 0 < _greatest_force(frame) < _LEAST_CREDIBLE_FORCE:
        text = Text("The file declares no unit of force, and its loads are too small to be newtons: declare the unit.")
        notes.block_structure(text)
    return frame


def _greatest_force(frame: Frame) -> float:
    """About the resultant of the largest single load."""
    sizes = [0.0]
    for load in (load for case in frame.cases for load in case.loads):
        match load:
            case LineLoad():
                sizes.append(max(math.hypot(*load.at_start), math.hypot(*load.at_end)) * (load.end - load.start))
            case NodeLoad() | PointLoad():
                sizes.append(math.hypot(*load.force))
            case SurfaceLoad():
                area = math.hypot(*area_vector(load.region or frame.surfaces[load.surface].outline))
                sizes.append(math.hypot(*load.pressure) * area)
    return max(sizes)


def _frame_member(
    view: View, member: CurveMember, offset: Vector, kept_nodes: Mapping[int, int], described: DescribedBars
) -> Member:
    if member.predefined_type == "COMPRESSION_MEMBER":
        text = Text("A compression-only member is analysed as if it also took tension: model it as pin-jointed.")
        view.notes.block_structure(text, [member.global_id])
    links = sorted(member.links, key=lambda link: link.position)
    if member.pin_jointed:
        links = [_pinned(link, holds_twist=link is links[0]) for link in links]
    return Member(
        **member.identity,
        start=moved(member.line.start, offset),
        end=moved(member.line.end, offset),
        z_axis=member.section_axes[2],
        section=member.profile.section,
        links=tuple([_renumbered(link, kept_nodes[link.node]) for link in links]),
        reinforcement=described.of(member.entity, member.profile.section, member.line.length),
        section_missing=member.profile.unknown is not None,
        is_cut_in_span=note_weakenings(view, member),
        tension_only=member.tension_only,
        unfit=member.profile.unfit or member.profile.unknown,
    )


def _renumbered(link: Link, node: int) -> Link:
    return link if link.node == node else replace(link, node=node)


def _pinned(link: Link, *, holds_twist: bool) -> Link:
    """One link keeps a pin-jointed member from spinning; with two it would carry torsion."""
    return replace(link, stiffness=as_stiffness(map(min, link.stiffness, HINGE if holds_twist else BALL)))
