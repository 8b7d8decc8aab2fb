"""`check` with designed.yaml verifies what `design` proposed, whatever else the brief holds."""

import json
from dataclasses import replace

from examples.authoring import PINNED, ROLLER, Model, Rectangle
from services.model.checks import Status
from services.model.sections import rectangle
from tests.design import models
from tests.design.tools import checked_again, designed, designed_brief, size_of, verdicts
from tests.support.frames import FrameBuilder
from worker.pipeline import run
from worker.request import Request

HELD = {"lateral_restraint": "continuous"}
ODD_NAMES = {"B[1]*": "GL24h", "B?: #2": "C30/37", "007": "C24", "members:": "C24"}


def two_joists():
    builder = models.beam([4000], rectangle(200, 400), "C24", loads=(1.0, 1.2))
    return models.add_beam(builder, "Long", [5000], rectangle(200, 400), "C24", loads=(1.0, 1.2), y=1000)


def oddly_named_beams():
    model = Model("Odd", bodies=True)
    live = model.case("Q: 1", "imposed")
    for y, (name, material) in enumerate(ODD_NAMES.items()):
        live.line_load(model.member(name, (0, y, 3), (4, y, 3), Rectangle(240, 400), material), (0, 0, -3))
        model.support((0, y, 3), PINNED)
        model.support((4, y, 3), ROLLER)
    return model


def test_a_json_brief_with_odd_names_later_entries_and_given_forces(tmp_path):
    brief = {
        "load_cases": {"Q: 1": {"action": "imposed", "category": "A"}},
        "members": [
            {"select": {"name": "B[1]*"}, "section": {"b_mm": 80, "h_mm": 120}, **HELD},
            {"select": {"name": "B?: #2"}, "reinforcement": {"cover_mm": 45, "bottom": "2d8"}, "support_width_mm": 400},
            {"select": {"name": ["007", "members:"]}, "section": {"b_mm": 60, "h_mm": 80}, "pieces": 2, **HELD},
            {"select": {"name": "0?7"}, "grade": "C30"},
        ],
        "forces": [{"member": "007", "My_kNm": 30, "duration": "medium"}],
        "forces_ultimate_only": True,
        "design": {"members": [{"select": {"name": "members:"}, "b_mm": 100}]},
    }
    (tmp_path / "brief.json").write_text(json.dumps(brief))
    (tmp_path / "forces.csv").write_text("member,My_kNm\nB[1]*,40\n")
    inputs = {"model": oddly_named_beams().write(tmp_path / "model.ifc"), "forces": tmp_path / "forces.csv"}

    proposed, checked = (
        run(Request(**inputs, brief=tmp_path / name, out=tmp_path / mode, mode=mode, formats=("json",))).document
        for mode, name in (("design", "brief.json"), ("check", "design/designed.yaml"))
    )
    assert proposed["status"] == "pass"
    assert checked["members"] == proposed["members"]
    governing = {member["name"]: member["governing"] for member in proposed["members"]}
    assert governing["B[1]*"] == governing["007"] == "timber.bending"  # by the given moments


def test_equal_beams_in_one_line_each_get_their_own_positions():
    builder = models.beam([4000] * 5, rectangle(300, 500), "C30/37", loads=(1, 1))
    forces = [{"member": f"B.{span}", "My_kNm": 20} for span in range(1, 6)]
    bars = {"top": "3d16", "bottom": "3d16", "stirrups": "d8/150"}
    result = designed(
        builder,
        members=[{"reinforcement": bars, "support_width_mm": 400}],
        forces=forces,
        forces_ultimate_only=True,
        design={"members": [{"select": {"name": ["B.1", "B.3", "B.5"]}, "lock": True}]},
    )
    second, fourth = (rule.reinforcement for rule in designed_brief(result).members[1:])
    assert second == fourth
    assert result.members[1].reinforcement.bars == result.members[3].reinforcement.bars
    assert result.status is Status.PASS
    assert verdicts(checked_again(builder, result)) == verdicts(result)


def test_a_locked_piece_is_not_changed_through_the_id_of_its_element():
    builder = two_joists()
    builder.members[1] = replace(builder.members[1], global_id="B/2", element_ids=("B",))
    result = designed(builder, members=[HELD], design={"members": [{"select": {"global_id": "B/2"}, "lock": True}]})
    assert size_of(result.members[1]) == (200, 400)


def test_designing_again_from_the_designed_brief_replaces_the_proposal():
    first = designed(two_joists(), members=[HELD], design={"target_utilisation": 0.9})
    brief = designed_brief(first)
    second = designed(two_joists(), **brief.model_dump(exclude_unset=True))
    assert designed_brief(second) == brief
    assert (brief.members[0].lateral_restraint, brief.design.target_utilisation) == ("continuous", 0.9)
    assert "# Proposed for Long" in first.proposal.brief_yaml


def test_an_empty_model_gives_a_brief_that_reads_back():
    result = designed(FrameBuilder())
    assert (result.status, designed_brief(result).members) == (Status.INCOMPLETE, [])
