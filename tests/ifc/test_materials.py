"""Which material an element has, and which of its values are believed."""

from pytest import approx

from examples.authoring import Material, Model
from tests.ifc.models import SECTION, as_file, beam, frame_of, made_of, only, read, rooted, said


def test_absurd_values_are_dropped_with_a_warning():
    building = read(made_of(Material("Masonry", young_mpa=2.5e7, density_kg_m3=202_000)))
    material = building.analysis_view.members[0].material
    assert (material.young, material.unit_weight) == (None, None)
    assert "MassDensity of material Masonry" in said(building)


def test_ifc2x3_attributes_where_zero_means_unknown():
    file = made_of("C24", schema="IFC2X3")
    file.createIfcMechanicalMaterialProperties(only(file, "IfcMaterial"), 0.0, 1.1e7, 0.0, 0.2, 8e-6)
    material = frame_of(file).members[0].material
    assert (material.young, material.shear, material.thermal_expansion) == (approx(11_000), None, approx(8e-6))


def test_material_and_profile_on_the_type():
    file = made_of("C24")
    association = only(file, "IfcRelAssociatesMaterial")
    member_type = rooted(file, "IfcBeamType")
    rooted(file, "IfcRelDefinesByType", RelatedObjects=association.RelatedObjects, RelatingType=member_type)
    association.RelatedObjects, association.RelatingMaterial = [member_type], only(file, "IfcMaterialProfileSet")
    (member,) = frame_of(file).members
    assert (member.material.name, member.section.h) == ("C24", 240)


def test_a_member_without_material_borrows_none_from_the_others():
    model = beam()
    model.member("Bare", (0, 1, 0), (4, 1, 0), SECTION, None)
    assert [member.material.name for member in frame_of(model).members] == ["C24", ""]


def test_a_strength_class_on_the_building_element_is_a_hint():
    model = Model(bodies=True)
    properties = {"Pset_ConcreteElementGeneral": {"StrengthClass": "C30/37"}}
    model.member("B", (0, 0, 0), (4, 0, 0), SECTION, "Beton", properties=properties)
    assert frame_of(model).members[0].material.grade_hints == ("C30/37",)


def test_layers_weigh_together_and_are_named_after_the_thickest():
    model = Model()
    outline = [(0, 0, 0), (1, 0, 0), (1, 1, 0)]
    model.surface("Slab", outline, 200, Material("Concrete", density_kg_m3=2500))
    model.surface("Other", outline, 50, Material("Screed", density_kg_m3=2000))
    file = as_file(model)
    layers = [file.createIfcMaterialLayer(*each) for each in zip(file.by_type("IfcMaterial"), (0.2, 0.05), strict=True)]
    file.by_type("IfcRelAssociatesMaterial")[0].RelatingMaterial = file.createIfcMaterialLayerSet(layers)
    file.by_type("IfcStructuralSurfaceMember")[0].Thickness = None
    slab = frame_of(file).surfaces[0]
    assert (slab.material.name, slab.thickness) == ("Concrete", approx(250))
    assert slab.material.unit_weight == approx(2400 * 9.81e-9)
