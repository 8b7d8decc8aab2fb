"""The IDS, run with IfcTester."""

from importlib import resources

import pytest
from ifctester import ids
from xmlschema import XMLSchema

from tests.ifc.models import SCHEMAS, as_file, everything


@pytest.fixture(scope="module")
def failed():
    """Runs the IDS on a file and gives the names of the specifications that it fails."""
    with pytest.MonkeyPatch.context() as patch:
        # Left to itself, IfcTester fetches the schemas that its own imports.
        patch.setattr(ids, "schema", XMLSchema(str(resources.files("ifctester") / "ids.xsd"), allow="local"))

        def run(file):
            document = ids.open(str(resources.files("ifc_adapters") / "portante.ids"), validate=True)
            document.validate(file)
            return [each.name for each in document.specifications if not each.status]

        yield run


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_complete_model_meets_the_ids(failed, schema):
    assert failed(as_file(everything(schema=schema))) == []


@pytest.mark.parametrize(
    ("ifc_class", "attribute", "value", "name"),
    [
        ("IfcProject", "UnitsInContext", None, "The project declares its units"),
        ("IfcBeam", "Representation", None, "Members and bars have geometry"),
        ("IfcMaterial", "Name", "Timber", "Members have a material that names its grade"),
        ("IfcColumn", "Name", None, "Members have a name"),
        ("IfcStructuralLoadCase", "ActionSource", "NOTDEFINED", "Load cases say what they are"),
    ],
)
def test_each_want_is_pointed_out(failed, ifc_class, attribute, value, name):
    file = as_file(everything())
    setattr(file.by_type(ifc_class)[0], attribute, value)
    assert failed(file) == [name]


def test_a_wall_without_material_is_pointed_out(failed):
    file = as_file(everything())
    file.remove(file.by_type("IfcWall")[0].HasAssociations[0])
    assert failed(file) == ["Slabs and walls have a material"]
