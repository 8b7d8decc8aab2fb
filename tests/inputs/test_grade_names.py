"""Kinds and strength classes from the names of materials."""

import pytest

from services.codes.concrete_grades import CONCRETE_GRADES
from services.codes.grade_names import grade_named, recognise
from services.codes.timber_grades import TIMBER_GRADES
from services.model.elements import Material, MaterialKind
from services.model.errors import InputError

TIMBER, CONCRETE, STEEL, OTHER, UNKNOWN = MaterialKind


def kind_and_grade(name, **properties):
    material = recognise(Material(name=name, **properties))
    return material.kind, material.grade


@pytest.mark.parametrize(
    ("grade", "names"),
    [
        ("GL24h", ["GL 24h", "Legno lamellare GL24h", "BSH_GL24H", "Bois lamellé-collé GL 24 h", "GL24h 120x240"]),
        ("GL28c", ["Madera laminada GL-28c", "Brettschichtholz GL28c EN 14080"]),
        ("GL24h EN1194", ["GL24h (EN 1194)"]),
        ("C24", ["C24", "C24 Wood", "KVH c 24", "C24 45x195", "Timber_C24_EN338"]),
        ("C30", ["Nadelholz C30", "Bois massif C30", "Madera aserrada C30"]),
        ("D30", ["Rovere D30", "Chêne D30"]),
        ("C25/30", ["Cls C25/30", "Rck 30", "Cls Rck=30MPa", "HA-25", "HA-25, Yc=1.5", "Béton C25-30", "C25_30"]),
        ("C25/30", ["Stahlbeton C 25 / 30 XC2", "C25/30 B450C", "C25/30 (Rck 30)", "Hormigón HA-25/B/20/IIa"]),
        ("C28/35", ["Calcestruzzo Rck35"]),
        ("C35/45", ["HA-35"]),
    ],
)
def test_a_grade_is_read_in_five_languages(grade, names):
    kind = TIMBER if grade in TIMBER_GRADES else CONCRETE
    assert {name: kind_and_grade(name) for name in names} == dict.fromkeys(names, (kind, grade))


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        (TIMBER, ["Softwood", "StructuralTimber", "wood_spruce_beam", "Massivholz", "Southern Pine"]),
        (TIMBER, ["GL24", "GL25h", "Timber C16/C24", "GL24h (C24 lamellas)", "CLT C24", "C18 EN 338:2003"]),
        (TIMBER, ["Lamellare GL24 h=360"]),
        (CONCRETE, ["Beton", "Concrete_Undefined", "Concreto - Moldado in loco", "混凝土 - 现场浇注混凝土", "4000Psi"]),
        (CONCRETE, ["Concrete C30", "Concrete C24", "C25", "C25/35", "LC25/28", "Rck 300", "Rck 32,5", "HP-40"]),
        (CONCRETE, ["C25/30 Rck 37", "Calcestruzzo alleggerito C25/30", "C20/25 - C30/37"]),
        (STEEL, ["S 235", "S275", "S235JR", "A992Fy50", "ASTM A36", "B500B", "ReinforcingSteel", "Betonstahl"]),
        (STEEL, ["Acciaio C45", "Steel C22"]),
        (OTHER, ["Concrete Masonry Units", "Wood wool", "Porenbeton"]),
        (UNKNOWN, ["Solid", "Radial Gradient Fill 1515460218", "<Unnamed>", "", "M30-1", "First", "ABC24"]),
        (UNKNOWN, ["C16", "C30", "C35", "D30", "Timber-concrete composite"]),
    ],
)
def test_a_grade_is_never_guessed(kind, names):
    assert {name: kind_and_grade(name) for name in names} == dict.fromkeys(names, (kind, None))


@pytest.mark.parametrize(
    ("name", "properties", "expected"),
    [
        ("C30", {"young": 12_000}, (TIMBER, "C30")),
        ("C30", {"unit_weight": 4.6e-6}, (TIMBER, "C30")),
        ("C30", {"kind": TIMBER}, (TIMBER, "C30")),
        ("C30", {"young": 33_000}, (CONCRETE, "C30/37")),
        ("C30", {"young": 30_000}, (CONCRETE, None)),  # GB 50010's C30, a cube strength
        ("C30", {"unit_weight": 25e-6}, (CONCRETE, None)),
        ("C30", {"young": 12_000, "unit_weight": 25e-6}, (UNKNOWN, None)),
        ("C22", {"young": 210_000}, (STEEL, None)),
        ("Beton NPK G", {"grade_hints": ("C30/37",)}, (CONCRETE, "C30/37")),
        ("Beton C25/30", {"grade_hints": ("C30/37",)}, (CONCRETE, None)),
        ("M30-1", {"young": 27_386, "unit_weight": 25e-6}, (CONCRETE, None)),
        ("Solid", {"young": 11_000}, (UNKNOWN, None)),
    ],
)
def test_properties_settle_what_the_name_leaves_open(name, properties, expected):
    assert kind_and_grade(name, **properties) == expected


def test_every_grade_can_be_typed_in_any_case_and_spacing():
    for grade in (*TIMBER_GRADES, *CONCRETE_GRADES):
        assert grade_named(f" {grade[0]} {grade[1:].swapcase()} ").grade == grade
    assert grade_named("Rck 30").grade == "C25/30"
    assert grade_named("STEEL").kind is grade_named("S355").kind is STEEL


@pytest.mark.parametrize(("typed", "offered"), [("GL24", "GL24h"), ("C25", "C25/30"), ("wood", "C24")])
def test_an_unknown_grade_is_answered_with_close_names(typed, offered):
    with pytest.raises(InputError, match=offered):
        grade_named(typed)


def test_a_concrete_is_not_given_the_timber_class_of_the_same_name():
    assert grade_named("C30").kind is TIMBER
    with pytest.raises(InputError, match="C30/37"):
        grade_named("C30", CONCRETE)
