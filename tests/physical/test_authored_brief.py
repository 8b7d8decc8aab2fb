"""Brief data in `Portante_Input` property sets."""

import pytest
from pytest import approx

from services.brief.reader import read_brief
from services.model.errors import InputError
from services.model.notes import NoteKind
from services.verification.verify import verify
from tests.framing.houses import beam, house, statuses, wall
from tests.ifc.models import as_file, only, read, rooted, said


def _input(**values):
    return {"Portante_Input": {key.replace("__", "."): value for key, value in values.items()}}


def _floor(**joists):
    model = house(properties=_input(service_class=2, site__province="NO", braced="[x, y]", code=""))
    for x in (0, 4):
        wall(model, (x, -1), (x, 2))
    for y in (0, 0.5, 1):
        beam(model, f"Joist {y}", (-0.1, y), (4.1, y), on=3, material="Wood", properties=_input(**joists))
    return model


def test_a_model_can_carry_its_whole_brief():
    building = read(_floor(Grade="GL 24h", area_load__action="imposed", area_load__category="A"))
    brief = read_brief(b"", beneath=building.authored_brief)
    assert (brief.service_class, brief.site.province, brief.braced, brief.code) == (2, "NO", ["x", "y"], "ntc2018")
    result = verify(building, brief)
    assert set(statuses(result).values()) == {"pass"}
    assert min(each.applied[2] for each in result.load_cases) == approx(-2e-3 * 4000 * 1000)


def test_the_brief_outranks_the_model():
    building = read(_floor(grade="GL24h"))
    brief = read_brief(b"service_class: 1\nmembers: [{grade: C16}]", beneath=building.authored_brief)
    assert (brief.service_class, brief.settings_of(building.physical.pieces)[0].options.grade) == (1, "C16")


def test_each_prefix_goes_to_its_section():
    model = _floor(support__type="pinned", line_load__kN_m=1.5, line_load2__kN_m=2.5, exclude="existing")
    authored = read(model).authored_brief
    select = {"global_id": [each.element_id for each in model.members]}
    assert authored["supports"] == [{"type": "pinned", "select": select}]
    assert [each["kN_m"] for each in authored["line_loads"]] == [1.5, 2.5]
    assert authored["exclude"] == [{"reason": "existing", "select": select}]


def test_an_element_outranks_its_type_and_a_length_is_converted():
    model = house()
    beam(model, "Beam", (0, 0), (4, 0), on=3, properties=_input(grade="C30/37"))
    file = as_file(model)
    values = {"grade": file.createIfcLabel("C20/25"), "reinforcement.cover_mm": file.createIfcLengthMeasure(0.03)}
    properties = [file.createIfcPropertySingleValue(name, None, value) for name, value in values.items()]
    shared = rooted(file, "IfcPropertySet", Name="Portante_Input", HasProperties=properties)
    kind = rooted(file, "IfcBeamType", HasPropertySets=[shared])
    rooted(file, "IfcRelDefinesByType", RelatingType=kind, RelatedObjects=[only(file, "IfcBeam")])
    (entry,) = read(file).authored_brief["members"]
    assert (entry["grade"], entry["reinforcement"]) == ("C30/37", {"cover_mm": 30})


@pytest.mark.parametrize(
    ("ifc_type", "value"), [("IfcLogical", "UNKNOWN"), ("IfcBoolean", False), ("IfcReal", 0.0), ("IfcLabel", "Falso")]
)
def test_an_exclude_that_does_not_say_yes_excludes_nothing(ifc_type, value):
    file = as_file(_floor(exclude=True))
    for each in file.by_type("IfcPropertySingleValue"):
        if each.Name == "exclude":
            each.NominalValue = file.create_entity(ifc_type, value)
    assert "exclude" not in read(file).authored_brief


def test_an_element_overrules_its_type_however_the_key_is_spelled():
    model = house()
    beam(model, "Beam", (0, 0), (4, 0), on=3, properties=_input(exclude=False))
    file = as_file(model)
    excluded = file.createIfcPropertySingleValue("Exclude", None, file.createIfcBoolean(True))
    shared = rooted(file, "IfcPropertySet", Name="Portante_Input", HasProperties=[excluded])
    kind = rooted(file, "IfcBeamType", HasPropertySets=[shared])
    rooted(file, "IfcRelDefinesByType", RelatingType=kind, RelatedObjects=[only(file, "IfcBeam")])
    assert read(file).authored_brief is None


def test_a_set_on_a_storey_is_not_passed_over_in_silence():
    file = as_file(_floor(area_load__action="imposed"))
    file.by_type("IfcRelDefinesByProperties")[-1].RelatedObjects = [only(file, "IfcBuildingStorey")]
    assert "Portante_Input" in said(read(file), NoteKind.WARNING)


@pytest.mark.parametrize("values", [{"grde": "C24"}, {"section": "{b_mm: 100"}, {"section": "x", "section__b_mm": 1}])
def test_a_mistake_is_traced_to_the_property_set(values):
    with pytest.raises(InputError, match="Portante_Input"):
        read_brief(b"", beneath=read(_floor(**values)).authored_brief)


def test_a_model_without_the_set_has_no_brief():
    assert read(house()).authored_brief is None
