import re
from dataclasses import replace

import pytest
import yaml
from hypothesis import example, given
from hypothesis import strategies as st

from services.brief.reader import read_brief
from services.brief.schema import Brief
from services.brief.selection import ElementIndex, folded
from services.model.building import Building, PhysicalModel, Source
from services.model.elements import Material
from services.model.frame import Surface, SurfaceKind
from services.model.loads import Action
from services.model.notes import Note, NoteKind
from services.model.physical import Piece
from services.model.sections import rectangle
from services.model.text import Text
from services.model.units import KN_PER_M3
from services.reports.element_families import families_of
from services.reports.starter_brief import starter_brief
from tests.support.frames import simple_beam


def piece(name, y, material="Solid", rise=0.0, storey="Ground"):
    return Piece(
        global_id=f"id{y}",
        name=name,
        ifc_class="IfcBeam",
        storey=storey,
        material=Material(name=material),
        start=(0.0, y, 3000.0),
        end=(4000.0, y, 3000.0 + rise),
        z_axis=(0.0, 0.0, 1.0),
        section=rectangle(80, 160),
    )


def house():
    pieces = [
        *(piece(f"Joist {n}", 600.0 * n, "Legno lamellare GL24h") for n in range(4)),
        *(piece(f"Sparren-{n}", 5000.0 + 600 * n, rise=2000, storey="Attic") for n in range(5)),
        piece("Lintel", 9000.0, "Concrete"),
        piece("", 9500.0, ""),
    ]
    outline = ((0.0, 0.0, 3000.0), (4000.0, 0.0, 3000.0), (4000.0, 1800.0, 3000.0))
    slab = Surface(global_id="s", name="Deck", kind=SurfaceKind.SLAB, outline=outline, thickness=40)
    return Building(physical=PhysicalModel(pieces=tuple(pieces), surfaces=(slab,)))


def switched_on(text):
    return read_brief(re.sub(r"(?m)^( *)# ", r"\1", text).encode())


def test_unedited_it_says_nothing():
    assert read_brief(starter_brief(house()).encode()) == Brief()
    assert read_brief(starter_brief(Building()).encode()) == Brief()


def test_it_lists_the_model_and_marks_what_is_missing():
    text = starter_brief(house())
    assert "# Solid: C24  # FILL IN: 5 members" in text
    assert "# Legno lamellare GL24h: GL24h  # 4 members; read from the file" in text
    assert "##   Attic: 5 members" in text
    assert re.search(r"name: Lintel}, reinforcement: .* # FILL IN", text)


def test_its_suggestions_are_valid_and_select_what_they_describe():
    building = house()
    brief = switched_on(starter_brief(building))
    pieces = ElementIndex(building.physical.pieces)
    assert [len(pieces.matching(rule.select)) for rule in brief.members[:3]] == [5, 4, 1]
    assert brief.materials == {"Solid": "C24", "Legno lamellare GL24h": "GL24h", "Concrete": "C25/30"}
    assert {(load.select.name, load.action) for load in brief.area_loads} >= {
        ("Deck", "imposed"),
        ("Sparren-*", "snow"),
    }


def test_a_grade_for_members_without_a_material_reaches_no_others():
    building = house()
    brief = switched_on(starter_brief(building))
    grades = [settings.options.grade for settings in brief.settings_of(building.physical.pieces)]
    assert grades == [None] * 10 + ["C24"]


def test_one_grade_is_not_passed_off_as_the_files_where_the_file_gives_several():
    pieces = tuple(
        replace(piece("Joist", y), material=Material(name="Timber", grade_hints=(grade,)))
        for y, grade in ((0.0, "C30"), (600.0, "C16"))
    )
    text = starter_brief(Building(physical=PhysicalModel(pieces=pieces)))
    assert re.search("# Timber: .* # FILL IN: .*several grades: C16, C30", text)


def test_a_case_whose_loads_were_lost_is_not_offered_to_be_ignored():
    builder = simple_beam(4000)
    builder.case("Crane", Action.UNKNOWN, lost=(Note(NoteKind.BLOCKS_STRUCTURE, Text("A load is lost.")),))
    builder.case("Spare", Action.UNKNOWN)
    cases = switched_on(starter_brief(Building(analysis_view=builder.frame()))).load_cases
    assert [name for name, rule in cases.items() if rule.action == "ignore"] == ["Spare"]


def test_surfaces_of_one_family_are_offered_the_weight_of_the_heaviest():
    (slab,) = house().physical.surfaces
    slabs = tuple(replace(slab, material=Material(name="Deck", unit_weight=kn * KN_PER_M3)) for kn in (5, 18))
    (rule,) = switched_on(starter_brief(Building(physical=PhysicalModel(surfaces=slabs)))).surfaces
    assert rule.unit_weight_kN_m3 == 18


def test_a_class_and_its_standard_case_are_one_family():
    pieces = piece("", 0.0), replace(piece("", 600.0), ifc_class="IfcBeamStandardCase")
    assert [len(family.elements) for family in families_of(pieces)] == [2]


def test_a_model_with_no_two_names_alike_gets_a_short_brief():
    pieces = tuple(piece(f"{n}th beam", float(n)) for n in range(500))
    assert len(switched_on(starter_brief(Building(physical=PhysicalModel(pieces=pieces)))).members) == 1


@given(st.text(min_size=1, max_size=30).filter(str.strip))
@example("x\nloads_complete: true")
@example("x\u2028braced: true\x85braced: true")
@example('"}, {a: *b} # “c”, <<')
@example("NO")
@example("e\u0300\u200b")
def test_any_name_stays_text(name):
    builder = simple_beam(4000, material=name)
    builder.members[0] = replace(builder.members[0], name=name, storey=name)
    builder.case(name, Action.UNKNOWN)
    building = Building(source=Source(file_name=name), analysis_view=builder.frame())
    text = starter_brief(building)
    assert not any(yaml.safe_load(text).values())
    brief = switched_on(text)
    assert [folded(key) for key in (*brief.materials, *brief.load_cases)] == [folded(name)] * 2
    assert ElementIndex(builder.members).matching(brief.members[0].select) == [0]


@pytest.mark.parametrize(("material", "action"), [("Solid", Action.IMPOSED), ("GL24h", Action.UNKNOWN)])
def test_unedited_it_lets_no_member_pass_on_a_guess(material, action):
    builder = simple_beam(4000, material=material)
    builder.case("Q", action)
    builder.uniform("Q", 0, 0.1)
    text = starter_brief(Building(analysis_view=builder.frame()))
    result = builder.verify(**read_brief(text.encode()).model_dump(exclude_unset=True))
    assert result.members[0].status == "incomplete"


def test_only_a_wall_plate_is_offered_as_a_support():
    pieces = (piece("Wall plate 1", 0.0), piece("Wall plate 2", 4000.0), piece("Beam", 2000.0))
    brief = switched_on(starter_brief(Building(physical=PhysicalModel(pieces=pieces))))
    assert [rule.select.name for rule in brief.supports] == ["Wall plate *"]


def test_members_in_one_vertical_plane_are_offered_no_floor_load():
    plates = tuple(replace(piece("Track", 0.0), start=(0.0, 0.0, z), end=(4000.0, 0.0, z)) for z in (0.0, 1e3, 2e3))
    assert switched_on(starter_brief(Building(physical=PhysicalModel(pieces=plates)))).area_loads == []
