import json
import math

import pytest

from services.model.checks import CombinationName, Step
from services.model.sections import rectangle
from services.model.text import Text
from services.reports.labels import section_name
from services.reports.result_json import LARGE_MODEL, result_document, write_json
from tests.reports.results import beams, with_check, with_proposal
from tests.support.frames import FrameBuilder


def read_back(result, path, **options):
    write_json(result_document(result, **options), path / "result.json")
    return json.loads((path / "result.json").read_bytes(), parse_constant=pytest.fail)


def test_a_beam_has_the_contracts_keys_and_the_closed_form_values(tmp_path):
    document = read_back(beams(["B"]), tmp_path)
    (member,) = document["members"]
    bending = next(check for check in member["checks"] if check["id"] == "timber.bending")
    moment = (1.3 * 2 + 1.5 * 1) * 4**2 / 8
    assert (document["schema_version"], document["status"], document["code"]) == (1, "pass", "ntc2018")
    assert document["summary"] == {
        "members": 1,
        "pass": 1,
        "fail": 0,
        "incomplete": 0,
        "max_utilisation": member["utilisation"],
    }
    assert member["section"] == {"shape": "rectangle", "b_mm": 120, "h_mm": 240, "pieces": 1}
    assert (member["length_m"], member["end_m"], member["grade"]) == (4, [4, 0, 0], "GL24h")
    assert member["forces"]["m_y_kNm"][1] == pytest.approx(moment)
    assert bending["demand"] == pytest.approx(moment * 1e6 / (120 * 240**2 / 6))
    assert (bending["unit"], bending["position_m"]) == ("MPa", pytest.approx(2))
    assert any(step["formula"] for step in bending["steps"])
    assert not any("{" in step["formula"] for step in bending["steps"])
    permanent = next(case for case in document["load_cases"] if case["name"] == "G")
    assert permanent["applied_kN"] == pytest.approx([0, 0, -8])
    assert [support["force_kN"][2] for support in permanent["supports"]] == pytest.approx([4, 4])


@pytest.mark.parametrize(
    ("end", "z_axis", "width", "depth"),
    [
        ((4000, 0, 0), (0, 0, 1), 100, 300),
        ((4000, 0, 0), (0, 1, 0), 300, 100),
        ((0, 3000, 3000), (1, 0, 0), 300, 100),
        ((0, 2000, 4000), (0, 0, 1), 100, 300),
        ((0, 0, 4000), (0, 1, 0), 100, 300),
    ],
)
def test_width_and_depth_are_as_the_member_lies(end, z_axis, width, depth):
    builder = FrameBuilder()
    builder.member("B", (0, 0, 0), end, rectangle(100, 300), z_axis=z_axis)
    builder.support((0, 0, 0))
    result = builder.verify()
    section = result_document(result)["members"][0]["section"]
    assert (section["b_mm"], section["h_mm"]) == (width, depth)
    assert section_name(result.members[0].member) == f"{width}×{depth}"


def test_an_infinite_utilisation_is_a_finite_failure(tmp_path):
    steps = (Step("η", "", math.inf, ""),)
    document = read_back(with_check(beams(["B"]), resistance=0.0, explain=lambda: steps), tmp_path)
    (check,) = document["members"][0]["checks"]
    assert (check["status"], check["utilisation"], check["steps"][0]["value"]) == ("fail", 999, None)
    assert document["summary"]["max_utilisation"] == 999


def test_what_is_no_number_is_null_and_no_pass(tmp_path):
    (check,) = read_back(with_check(beams(["B"]), demand=math.nan), tmp_path)["members"][0]["checks"]
    assert (check["status"], check["utilisation"], check["demand"]) == ("incomplete", None, None)


def test_a_large_model_keeps_the_steps_that_govern_or_fail_unless_all_are_asked_for(tmp_path):
    result = beams([f"B{number}" for number in range(LARGE_MODEL + 1)], load=lambda number: 30 if number == 0 else 1)
    document = read_back(result, tmp_path)
    assert document == result_document(result)
    for member in document["members"][:2]:
        for check in member["checks"]:
            assert bool(check["steps"]) == (check["id"] == member["governing"] or check["status"] == "fail")
    assert all(check["steps"] for check in result_document(result, all_steps=True)["members"][1]["checks"])


def test_a_name_that_is_not_unicode_is_kept(tmp_path):
    assert read_back(beams(["B\udce9"]), tmp_path)["members"][0]["name"] == "B\udce9"


def test_the_proposal_is_listed(tmp_path):
    design = read_back(with_proposal(beams(["B"])), tmp_path)["design"]
    assert design["changes"][0]["timber_volume_m3"] == {"before": 0.0768, "after": 0.1152}
    assert [design["bar_schedule"][0][key] for key in ("mark", "count", "length_m")] == ["P7", 2, 4.25]


@pytest.mark.parametrize(
    ("combination", "spelled"),
    [
        (CombinationName(Text("ULS"), ((1.3, "G"), (-1.5, Text("Wind")))), "ULS: 1.3·G - 1.5·Wind"),
        (CombinationName(None, ((None, "COMB 1"),)), "COMB 1"),
        (CombinationName(Text("Seismic")), "Seismic"),
        (CombinationName(), ""),
    ],
)
def test_a_combination_is_spelled_as_everywhere_else(combination, spelled):
    (check,) = result_document(with_check(beams(["B"]), combination=combination))["members"][0]["checks"]
    assert check["combination"] == spelled == str(combination)
