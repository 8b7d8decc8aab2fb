"""From the file's load cases and the brief to cases that hold only loads on members, nodes and the ground."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from services.actions.area_loads import add_area_loads
from services.actions.cases import CaseBook
from services.actions.completeness import judge_completeness
from services.actions.loose_carriers import LoadSharing
from services.actions.member_loads import add_member_loads
from services.actions.on_walls import add_weights_on_walls, lying_on_walls
from services.actions.self_weight import add_member_weights, self_weight_cases
from services.actions.surface_loads import follow_down, take_file_loads
from services.actions.surface_weights import add_surface_weights
from services.actions.surfaces.bearing_system import BearingSystem
from services.actions.surfaces.diaphragms import diaphragms_of, without_arching
from services.actions.surfaces.plates import plates_of
from services.actions.surfaces.shell_limits import note_shell_limits
from services.actions.surfaces.wall_supports import with_wall_supports
from services.actions.unloaded_slabs import judge_unloaded_slabs
from services.actions.weather.site import province_of
from services.brief.members import MemberSettings
from services.brief.schema import Brief
from services.model.frame import Frame
from services.model.notes import Notes
from services.model.results import Derivation


class LoadedFrame(NamedTuple):
    frame: Frame
    derivations: tuple[Derivation, ...]
    sharing: LoadSharing


def generate_loads(frame: Frame, brief: Brief, settings: Sequence[MemberSettings], notes: Notes) -> LoadedFrame:
    """The members keep their order. Walls may add nodes, links and supports."""
    province_of(brief)  # a misspelt one is refused even if no load needs it yet
    plates, ignored = plates_of(frame.surfaces, brief)
    on_walls = lying_on_walls(frame)
    system = BearingSystem(frame.members, plates, on_walls=on_walls)
    frame = with_wall_supports(frame, system, notes)

    book = CaseBook(frame, brief, notes)
    weight_cases = self_weight_cases(book, brief, notes)
    add_member_weights(weight_cases, frame.members, settings, brief, notes)
    take_file_loads(book, frame, system, ignored, notes)
    areas, derivations = add_area_loads(book, frame, system, brief, notes)
    add_member_loads(book, frame.members, system.axes, brief, notes)
    add_surface_weights(weight_cases, system, areas, brief, notes)
    add_weights_on_walls(weight_cases, on_walls, system, brief, notes)
    judge_unloaded_slabs(book, system, areas, brief, notes)
    loaded_plates = follow_down(book, system, notes)

    frame = replace(
        frame,
        cases=book.cases(),
        combinations=book.without_ignored(frame.combinations),
        diaphragms=diaphragms_of(frame, system, areas, notes),
    )
    note_shell_limits(system, loaded_plates, areas, notes)
    sharing = LoadSharing(frame=frame, system=system, loaded_plates=loaded_plates, areas=areas)
    sharing.block_beside_unsupported(notes)
    judge_completeness(frame, brief, notes)
    return LoadedFrame(without_arching(frame), tuple(derivations), sharing)
