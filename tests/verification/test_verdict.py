"""What passes, what fails, and what stays incomplete."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from services.brief.schema import Brief
from services.model.building import Building
from services.model.checks import Status
from services.model.elements import Element, Skipped
from services.model.errors import InputError
from services.model.frame import BALL
from services.model.limits import Limits
from services.model.loads import Action
from services.model.notes import Notes
from services.model.sections import rectangle
from services.model.text import Text
from services.verification.verify import verify
from tests.support.frames import FrameBuilder, check_of, simple_beam
from tests.verification.beams import loaded_beam, reasons, two_beams

IMPOSED = {"Q": {"action": "imposed", "category": "A"}}


def test_a_sound_beam_passes_and_an_overloaded_one_fails():
    assert loaded_beam().verify().status is Status.PASS
    failed = loaded_beam(30).verify()
    assert failed.status is Status.FAIL
    assert "fails, with a utilisation" in reasons(failed)


@pytest.mark.parametrize(
    ("material", "cases", "cure"),
    [("GL24h", {}, "load_cases"), ("Softwood", IMPOSED, "under materials"), ("S275", IMPOSED, "verify it separately")],
)
def test_what_is_missing_is_named(material, cases, cure):
    result = loaded_beam(material=material, action=Action.UNKNOWN).verify(load_cases=cases)
    assert result.status is Status.INCOMPLETE
    assert cure in reasons(result)
    assert result.members[0].envelope.greatest[:, 4].max() > 1.5 * 2 * 4000**2 / 8


def test_a_failure_outranks_what_is_incomplete():
    assert loaded_beam(30, action=Action.UNKNOWN).verify().status is Status.FAIL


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


@pytest.mark.parametrize(
    ("reaches", "passing"),
    [([["B"]], ["other"]), ([["slab", "B"]], ["other"]), ([["slab"]], []), ([[]], [])]
    + [(order, []) for unplaced in ([], ["slab"]) for order in ([unplaced, ["B"]], [["B"], unplaced])],
)
def test_a_lost_load_blocks_its_structure_or_else_everything_even_if_its_sentence_recurs(reaches, passing):
    notes = Notes()
    for ids in reaches:
        notes.block_structure(Text("Test"), ids)
    result = verify(Building(analysis_view=two_beams().frame(), notes=notes.collected()), Brief(loads_complete=True))
    assert [each.member.name for each in result.members if each.status is Status.PASS] == passing
    assert [str(note.text) for note in result.warnings].count("Test") == 1


@pytest.mark.parametrize(("load", "first_reasons"), [(2, []), (30, ["Test"])])
def test_a_suspicion_explains_a_failure_but_stops_no_pass(load, first_reasons):
    notes = Notes()
    notes.suspect(Text("Test"), ["B"])
    result = verify(Building(analysis_view=loaded_beam(load).frame(), notes=notes.collected()), Brief())
    assert [str(reason) for reason in result.members[0].reasons[:1]] == first_reasons
    assert "Test" in [str(note.text) for note in result.warnings]


def test_a_narrow_failure_does_not_read_as_a_pass():
    resistance = 0.6 * 24 / 1.45 * (600 / 320) ** 0.1 * 160 * 320**2 / 6e6  # kNm, permanent
    rows = [{"member": "B", "My_kNm": 1.002 * resistance}]
    result = simple_beam(4000).verify(forces=rows, forces_ultimate_only=True)
    assert "utilisation of 1.01" in reasons(result)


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


def test_the_tip_deflection_of_a_cantilever_truss_is_listed_as_not_verified():
    bracket = FrameBuilder()
    for name, height in (("strut", 0), ("tie", 1500)):
        bracket.member(name, (0, 0, height), (2500, 0, 1500), ends=(BALL, BALL))
        bracket.support((0, 0, height), BALL)
    (note,) = (note for note in bracket.verify(braced=["y"]).not_verified if "project beyond" in str(note.text))
    assert note.global_ids == ("strut", "tie")
