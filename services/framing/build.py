"""One frame from the analysis view, the physical elements and the brief."""

from services.brief.schema import Brief
from services.model.building import Building
from services.model.frame import Frame
from services.model.notes import Notes


def build_frame(building: Building, brief: Brief, notes: Notes) -> Frame:
    return building.analysis_view
