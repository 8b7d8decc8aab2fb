"""From an opened IFC file to all that the verification takes from it."""

from ifc_adapters.analysis_view.reader import read_analysis_view
from ifc_adapters.catalogue import Catalogue
from ifc_adapters.entities import MALFORMED
from ifc_adapters.intake import OpenedModel
from ifc_adapters.physical.authored_brief import read_authored_brief
from ifc_adapters.physical.reader import read_physical, refuse_too_many_members
from ifc_adapters.units import Units
from services.model.building import Building
from services.model.errors import InputError
from services.model.limits import Limits
from services.model.notes import Notes


def read_building(opened: OpenedModel, limits: Limits, *, designing: bool = False) -> Building:
    try:
        return _read_both_views(opened, limits, designing=designing)
    except MALFORMED as error:  # what concerns one element alone is skipped, and does not get here
        raise InputError("The model's relations or shared data are malformed: export it again.") from error


def _read_both_views(opened: OpenedModel, limits: Limits, *, designing: bool) -> Building:
    refuse_too_many_members(len(opened.file.by_type("IfcStructuralCurveMember")), limits)
    notes = Notes(opened.notes)
    catalogue = Catalogue(opened.file, Units(opened.file, notes), notes)
    view = read_analysis_view(catalogue, notes, limits)
    in_view = (*view.members, *view.surfaces, *(skipped.element for skipped in view.skipped))
    covered = {global_id for item in in_view for global_id in item.element_ids}
    return Building(
        source=opened.source,
        analysis_view=view,
        physical=read_physical(catalogue, covered, notes, limits, curve_members=view.members, designing=designing),
        authored_brief=read_authored_brief(catalogue, notes),
        notes=notes.collected(),
    )
