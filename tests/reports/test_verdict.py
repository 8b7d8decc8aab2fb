"""The report shows nothing as better than the result says, and drops no blocker or limit of scope."""

from dataclasses import replace

import pytest

from services.model.checks import Status
from services.model.elements import Element, Skipped
from services.model.notes import Note, NoteKind
from services.model.sections import rectangle
from services.model.text import Text
from services.reports import html
from tests.reports.results import beams, parsed, text_of, with_check, with_failing_joint, with_proposal
from tests.support.frames import PIN, ROLLER, FrameBuilder


def paper_text(result, part):
    """What the PDF says on its cover, or in the chapter with that id."""
    page = parsed(html.render_for_paper(result, "en"))
    return " ".join(text_of(page.find(".//header" if part == "cover" else f".//section[@id='{part}']")).split())


def with_reason(result, index, reason):
    members = list(result.members)
    members[index] = replace(members[index], reasons=(*members[index].reasons, reason))
    return replace(result, members=tuple(members))


@pytest.fixture
def five_rows(monkeypatch):
    monkeypatch.setattr(html, "PAPER", replace(html.PAPER, rows=5))


def test_the_cover_holds_the_verdict_and_the_scope():
    cover = paper_text(beams(["A", "B"], load=[40, 1].__getitem__), "cover")
    assert "Some checks are not met" in cover
    assert "Members: 2 (pass: 1, fail: 1, incomplete: 0)." in cover
    assert "Fire resistance" in cover


def test_the_cover_says_what_a_pass_rests_on():
    result = beams(["A", "B"], parameters={"gamma_g1": 1.0})
    excluded = Skipped(element=Element(global_id="C"), reason=Text("Excluded."), blocks=False)
    cover = paper_text(replace(with_proposal(result), skipped=(excluded,)), "cover")
    assert "All checks within the scope are met" in cover
    assert "The verdict is on the design proposal" in cover
    assert "such as supports and exclusions: 1." in cover
    assert "Values of the code that the brief replaces: 1." in cover


def test_a_model_without_members_is_incomplete_and_says_why():
    result = FrameBuilder().verify()
    assert "The verification is incomplete" in paper_text(result, "cover")
    assert "no member to verify" in paper_text(result, "summary")


def test_a_member_that_was_not_analysed_shows_its_reason():
    builder = FrameBuilder()
    builder.member("Loose", (0, 0, 0), (3000, 0, 0))
    result = builder.verify()
    assert str(result.members[0].reasons[0]).replace("`", "") in paper_text(result, "summary")


@pytest.mark.parametrize("chapter", ["summary", "members"])
def test_a_reason_is_not_lost_behind_a_worse_member_of_the_group(chapter):
    result = with_reason(beams(["Worst", "Other"], load=[50, 40].__getitem__), 1, Text("A load is lost."))
    assert "Other: A load is lost." in paper_text(result, chapter)


def test_each_failure_of_a_group_is_told_by_the_member_on_which_it_is_worst():
    builder = FrameBuilder()
    for index, (name, span, load) in enumerate((("Long", 6000, 30.0), ("Short", 1500, 200.0))):
        start, end = (0, 1000 * index, 0), (span, 1000 * index, 0)
        builder.member(name, start, end, rectangle(120, 240))
        builder.support(start, PIN)
        builder.support(end, ROLLER)
        builder.uniform("G", index, load)
    summary = paper_text(builder.verify(), "summary")  # q·l²/8 is greater on the long beam, q·l/2 on the short one
    assert "Long: Bending fails" in summary and "Short: Shear fails" in summary
    assert summary.count("Shear fails") == summary.count("Bending fails") == 1


def test_a_skipped_element_that_blocks_stands_in_the_way_of_a_pass():
    skipped = Skipped(element=Element(global_id="id", name="Arch"), reason=Text("It has no body."))
    result = replace(beams(["B"]), status=Status.INCOMPLETE, skipped=(skipped,))
    assert "What stands in the way of a pass Arch: It has no body." in paper_text(result, "summary")


def test_many_failures_do_not_crowd_out_a_blocker(five_rows):
    result = beams([f"B{number}" for number in range(8)], depth=lambda number: 60 + 5 * number)
    summary = paper_text(with_reason(result, 7, Text("A load is lost.")), "summary")
    assert "B7: A load is lost." in summary


def test_many_warnings_of_one_kind_do_not_crowd_out_another(five_rows):
    sentences = [*(Text("Gap {number} is closed.", number=number) for number in range(9)), Text("A load is lost.")]
    result = replace(beams(["B"]), warnings=tuple(Note(NoteKind.WARNING, sentence) for sentence in sentences))
    assert "Gap 3 is closed. A load is lost. 5 more are left out" in paper_text(result, "summary")


def test_a_member_that_fails_by_its_joint_does_not_blame_a_check_that_passes():
    result = with_failing_joint(beams(["B"]), utilisation=1.47)
    assert "120×240 A failing joint" in paper_text(result, "summary")
    assert "Joints: 1 (pass: 0, fail: 1, incomplete: 0). Highest utilisation: 1.47" in paper_text(result, "cover")


def test_a_narrow_failure_shows_how_the_demand_exceeds_the_resistance():
    chapter = paper_text(with_check(beams(["B"]), demand=15.002, resistance=15.0), "members")
    assert "15.002 MPa > 15.000 MPa 1.0001" in chapter


def test_a_check_without_a_resistance_is_compared_with_nothing():
    chapter = paper_text(with_check(beams(["B"]), demand=15.0, resistance=float("nan")), "members")
    assert chapter.endswith(" 15 MPa ? Incomplete")
