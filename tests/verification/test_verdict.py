"""What passes, what fails, and what stays incomplete."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from services.brief.schema import Brief
from services.model.building import Building
from services.model.checks import Check, Status, Topic, Worksheet
from services.model.elements import Element, Skipped
from services.model.errors import InputError
from services.model.frame import BALL
from services.model.limits import Limits
from services.model.loads import Action
from services.model.notes import Notes
from services.model.sections import rectangle
from services.model.text import Text
from services.verification.verify import verify
from tests.support.frames import PIN, ROLLER, FrameBuilder, check_of, member_named, simple_beam

IMPOSED = {"Q": {"action": "imposed", "category": "A"}}
TOPIC = Topic("test", Text("Test"), "", "kN")


def loaded_beam(load=2.0, material="GL24h"):
    beam = simple_beam(4000, rectangle(160, 320), material)
    beam.case("Q", Action.UNKNOWN)
    beam.uniform("Q", 0, load)
    return beam


def reasons(result, member=0):
    return " ".join(map(str, result.members[member].reasons))


def test_a_sound_beam_passes_and_an_overloaded_one_fails():
    assert loaded_beam().verify(load_cases=IMPOSED).status is Status.PASS
    failed = loaded_beam(30).verify(load_cases=IMPOSED)
    assert failed.status is Status.FAIL
    assert "fails, with a utilisation" in reasons(failed)


@pytest.mark.parametrize(
    ("material", "cases", "cure"),
    [("GL24h", {}, "load_cases"), ("Softwood", IMPOSED, "under materials"), ("S275", IMPOSED, "verify it separately")],
)
def test_what_is_missing_is_named(material, cases, cure):
    result = loaded_beam(material=material).verify(load_cases=cases)
    assert result.status is Status.INCOMPLETE
    assert cure in reasons(result)
    assert result.members[0].envelope.greatest[:, 4].max() > 1.5 * 2 * 4000**2 / 8


def test_a_failure_outranks_what_is_incomplete():
    assert loaded_beam(30).verify().status is Status.FAIL


def test_permanent_loads_alone_need_the_briefs_word():
    beam = simple_beam(4000)
    assert beam.verify().status is Status.INCOMPLETE
    assert beam.verify(loads_complete=True).status is Status.PASS


def test_a_model_without_members_is_incomplete():
    assert verify(Building(), Brief()).status is Status.INCOMPLETE


@pytest.mark.parametrize(("blocks", "status"), [(True, Status.INCOMPLETE), (False, Status.PASS)])
def test_a_skipped_element_blocks_the_job_unless_it_bears_nothing(blocks, status):
    skipped = Skipped(element=Element(global_id="X"), reason=Text("Test"), blocks=blocks)
    frame = simple_beam(4000).frame(skipped=(skipped,))
    assert verify(Building(analysis_view=frame), Brief(loads_complete=True)).status is status


@pytest.mark.parametrize(("ids", "passing"), [(["B"], ["other"]), (["nobody"], []), ([], [])])
def test_a_lost_load_blocks_its_structure_or_else_everything(ids, passing):
    beams, notes = simple_beam(4000), Notes()
    beams.member("other", (0, 2000, 0), (4000, 2000, 0))
    beams.support((0, 2000, 0), PIN)
    beams.support((4000, 2000, 0), ROLLER)
    notes.block_structure(Text("Test"), ids)
    result = verify(Building(analysis_view=beams.frame(), notes=notes.collected()), Brief(loads_complete=True))
    assert [each.member.name for each in result.members if each.status is Status.PASS] == passing


@pytest.mark.parametrize("scopes", [([], ["B"]), (["B"], [])])
def test_a_lost_load_of_unknown_place_blocks_everything_even_if_its_sentence_recurs(scopes):
    beams, notes = simple_beam(4000), Notes()
    beams.member("other", (0, 2000, 0), (4000, 2000, 0))
    beams.support((0, 2000, 0), PIN)
    beams.support((4000, 2000, 0), ROLLER)
    for ids in scopes:
        notes.block_structure(Text("Test"), ids)
    result = verify(Building(analysis_view=beams.frame(), notes=notes.collected()), Brief(loads_complete=True))
    assert [each.status for each in result.members] == [Status.INCOMPLETE] * 2


def test_a_structure_below_its_critical_load_fails():
    column = FrameBuilder()
    column.member("C", (0, 0, 0), (0, 0, 3000), rectangle(100, 100))
    column.support((0, 0, 0))
    column.nodal("G", (0, 0, 3000), 2e4)
    result = column.verify(loads_complete=True, self_weight=False)
    critical = math.pi**2 * 9600 * 100**4 / 12 / 6000**2
    assert check_of(result.members[0], "stability.critical_load").utilisation == approx(1.3 * 2e4 / critical, rel=1e-3)
    assert result.status is Status.FAIL


def test_the_brief_sets_grade_section_and_weight():
    rules = [{"grade": "C16"}, {"grade": "C24", "section": {"b_mm": 100, "h_mm": 200}, "unit_weight_kN_m3": 5}]
    result = simple_beam(4000, material="Solid").verify(members=rules, parameters={"gamma_g1": 1.4})
    assert result.members[0].member.material.grade == "C24"
    assert result.load_cases[0].applied == approx((0, 0, -5 * 0.02 * 4000))
    assert result.overrides == (("gamma_g1", "1.3", "1.4"),)


@pytest.mark.parametrize("brief", [{"members": [{"select": {"name": "Bx*"}}]}, {"materials": {"GL24": "C24"}}])
def test_a_brief_that_points_at_nothing_is_refused_with_close_names(brief):
    with pytest.raises(InputError, match=r"closest.*'(B|GL24h)'"):
        simple_beam(4000).verify(**brief)


def test_too_many_members_are_refused():
    with pytest.raises(InputError, match="limit is 0"):
        verify(Building(analysis_view=simple_beam(4000).frame()), Brief(), limits=replace(Limits(), members=0))


ROWS = [
    {"member": "b", "position_m": x, "combination": "SLU 1", "duration": "medium", "My_kNm": moment, "Vz_kN": shear}
    for x, moment, shear in ((0, 0, 20), (1.7, 25, 0), (4, 0, -20))
]


def test_given_forces_are_verified_at_their_positions():
    result = simple_beam(4000).verify(forces=ROWS, forces_ultimate_only=True)
    bending = check_of(member_named(result, "B"), "timber.bending")
    assert (bending.demand, bending.position) == approx((25e6 / (160 * 320**2 / 6), 1700))
    assert bending.resistance == approx(0.8 * 24 / 1.45 * (600 / 320) ** 0.1)
    assert str(bending.combination) == "ULS: SLU 1"
    assert result.status is Status.PASS
    assert not [check for check in result.members[0].checks if "deflection" in check.topic.id]
    assert any("Service limit states" in str(note.text) for note in result.not_verified)


@pytest.mark.parametrize("block", [Notes.block_members, Notes.block_structure])
def test_given_forces_do_not_excuse_a_fault_in_the_model_itself(block):
    notes = Notes()
    block(notes, Text("Test"), ["B"])
    building = Building(analysis_view=simple_beam(4000).frame(), notes=notes.collected())
    result = verify(building, Brief.model_validate({"forces": ROWS, "forces_ultimate_only": True}))
    assert (result.status, reasons(result)) == (Status.INCOMPLETE, "Test")


def test_given_forces_alone_do_not_cover_the_service_checks():
    result = simple_beam(4000).verify(forces=ROWS)
    assert result.status is Status.INCOMPLETE
    assert "forces_ultimate_only" in reasons(result)


def test_the_maximum_and_minimum_of_an_envelope_both_count():
    rows = [{"member": "B", "position_m": 2, "My_kNm": moment} for moment in (-30, 5)]
    result = simple_beam(4000).verify(forces=rows, forces_ultimate_only=True)
    assert check_of(result.members[0], "timber.bending").demand == approx(30e6 / (160 * 320**2 / 6))


def test_given_compression_on_a_member_that_sways_needs_its_buckling_length():
    column = FrameBuilder()
    column.member("C", (0, 0, 0), (0, 0, 3000))
    column.support((0, 0, 0))
    brief = {"forces": [{"member": "C", "N_kN": -10}], "forces_ultimate_only": True}
    assert "buckling_length_y_m" in reasons(column.verify(**brief))
    assert column.verify(**brief, braced=True).status is Status.PASS


@pytest.mark.parametrize(
    ("row", "words"), [({"member": "C"}, "closest are 'B'"), ({"member": "B", "position_m": 40}, "4.000 m long")]
)
def test_forces_that_fit_no_member_are_refused(row, words):
    with pytest.raises(InputError, match=words):
        simple_beam(4000).verify(forces=[row])


def test_a_worksheet_picks_the_worst_case_with_its_steps():
    sheet = Worksheet()
    demand = sheet.step(
        "F", "2·{P}", 2 * sheet.given("P", np.array([[1e3, 3e3], [np.nan, 1e3], [1e3, 1e3]]), "kN"), "kN"
    )
    first, second, third = sheet.govern(TOPIC, demand=demand, resistance=4e3, where=np.array([[True], [True], [False]]))
    assert (first.utilisation, first.status, [step.value for step in first.explain()]) == (1.5, Status.FAIL, [3, 6])
    assert second.status is Status.INCOMPLETE
    assert third is None


@pytest.mark.parametrize(
    ("demand", "resistance", "status"),
    [(1.0, 1.0, "pass"), (1.0001, 1.0, "fail"), (1.0, 0.0, "fail"), (1.0, -2.0, "fail"), (math.nan, 1.0, "incomplete")],
)
def test_the_status_of_a_check(demand, resistance, status):
    assert Check(TOPIC, demand, resistance).status == status


def test_the_tip_deflection_of_a_cantilever_truss_is_listed_as_not_verified():
    bracket = FrameBuilder()
    for name, height in (("strut", 0), ("tie", 1500)):
        bracket.member(name, (0, 0, height), (2500, 0, 1500), ends=(BALL, BALL))
        bracket.support((0, 0, height), BALL)
    (note,) = (note for note in bracket.verify(braced=["y"]).not_verified if "project beyond" in str(note.text))
    assert note.global_ids == ("strut", "tie")
