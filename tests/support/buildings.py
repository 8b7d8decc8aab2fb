"""Buildings from IFC files, each read once."""

from functools import cache

from ifc_adapters.intake import open_model
from ifc_adapters.reader import read_building
from services.model.limits import Limits


@cache
def building_in(path):
    return read_building(open_model(path, limits=Limits()), Limits())
