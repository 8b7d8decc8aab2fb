"""Verifying with design forces from another program."""

import pytest
from pytest import approx

from services.brief.schema import Brief
from services.model.building import Building
from services.model.checks import Status
from services.model.errors import InputError
from services.model.notes import Notes
from services.model.text import Text
from services.verification.verify import verify
from tests.support.frames import FrameBuilder, check_of, member_named, simple_beam
from tests.verification.beams import loaded_beam, reasons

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


@pytest.mark.parametrize(
    ("states", "cure"),
    [(["seismic"], "limit_state: ultimate"), (["ultimate"], "limit_state: seismic"), (["seismic", "ultimate"], None)],
)
def test_given_forces_must_cover_each_design_situation(states, cure):
    result = loaded_beam(1).verify(
        forces=[{"member": "B", "My_kNm": 1, "limit_state": state} for state in states],
        site={"seismic": {"ag_g": 0.2, "f0": 2.4, "tc_star_s": 0.3, "soil": "A"}},
    )
    assert result.status is (Status.INCOMPLETE if cure else Status.PASS)
    assert all(cure in str(reason) for reason in result.members[0].reasons)


@pytest.mark.parametrize(("moment", "status"), [(6.0, Status.PASS), (6.5, Status.PASS), (25.0, Status.INCOMPLETE)])
def test_a_deflection_under_less_load_than_the_given_forces_is_no_pass(moment, status):
    """The model's own load gives 1.5 · 2 · 4² / 8 = 6 kNm."""
    rows = [{"member": "B", "position_m": 2, "duration": "medium", "My_kNm": moment}]
    result = loaded_beam(2).verify(forces=rows, self_weight=False)
    assert result.status is status
    assert ("exceed those of the model's own loads" in reasons(result)) == (status is Status.INCOMPLETE)


def test_a_timber_post_needs_no_loads_of_its_own_for_a_given_axial_force():
    post = FrameBuilder()
    post.member("C", (0, 0, 0), (0, 0, 3000))
    post.support((0, 0, 0))
    assert post.verify(forces=[{"member": "C", "N_kN": -100}], braced=True, loads_complete=True).status is Status.PASS


@pytest.mark.parametrize("service", [(), ("characteristic", "frequent", "quasi_permanent")])
def test_given_service_forces_stand_in_for_the_loads_on_concrete(service):
    rows = [{"member": "B", "position_m": 2, "My_kNm": 25, "limit_state": state} for state in ("ultimate", *service)]
    bars = {"cover_mm": 35, "top": "2d14", "bottom": "2d16", "stirrups": "d8/150"}
    result = loaded_beam(1, "C30/37").verify(forces=rows, members=[{"reinforcement": bars}])
    assert ("exceed those of the model's own loads" in reasons(result)) == (not service)


def test_service_rows_on_timber_are_not_dropped_in_silence():
    rows = [{"member": "B", "My_kNm": 1, "limit_state": state} for state in ("ultimate", "characteristic")]
    (note,) = (note for note in loaded_beam().verify(forces=rows).warnings if "not used for timber" in str(note.text))
    assert note.global_ids == ("B",)


@pytest.mark.parametrize("positions", [(None, 0.0, 4.0), (0.0, None), (4.01, 4.02), (4.02, 4.0)])
@pytest.mark.parametrize("sign", [1, -1])
def test_no_row_is_lost_to_another_at_the_same_place(positions, sign):
    rows = [{"member": "B", "position_m": x, "My_kNm": 1} for x in positions]
    rows[0]["My_kNm"] = sign * 30
    result = simple_beam(4000).verify(forces=rows, forces_ultimate_only=True)
    assert check_of(result.members[0], "timber.bending").demand == approx(30e6 / (160 * 320**2 / 6))


def test_given_forces_on_a_model_without_any_load_are_no_pass_in_service():
    result = simple_beam(4000).verify(forces=ROWS, self_weight=False, loads_complete=True)
    assert result.status is Status.INCOMPLETE
    assert "forces_ultimate_only" in reasons(result)
