"""What the readers of nodes, members, surfaces and loads all work with."""

from ifc_adapters.analysis_view.bodies import LinkedBodies
from ifc_adapters.analysis_view.counterparts import Counterparts
from ifc_adapters.analysis_view.models import AnalysisModels
from ifc_adapters.analysis_view.restraints import Restraints
from ifc_adapters.analysis_view.topology import Topology
from ifc_adapters.catalogue import Catalogue
from services.model.notes import Notes


class View:
    def __init__(self, catalogue: Catalogue, notes: Notes) -> None:
        self.catalogue = catalogue
        self.file = catalogue.file
        self.units = catalogue.units
        self.notes = notes
        self.models = AnalysisModels(catalogue.file, catalogue.placements)
        self.topology = Topology(catalogue)
        self.restraints = Restraints(catalogue)
        self.bodies = LinkedBodies(catalogue)
        self.counterparts = Counterparts(catalogue)
