"""Real results for the tests of the reports, and ways to read the reports back."""

import io
from dataclasses import replace
from functools import cache

import pypdf
import tinyhtml5

from services.brief.reader import read_brief
from services.model.checks import Status
from services.model.loads import Action
from services.model.proposal import Change, Proposal, ScheduledBar
from services.model.results import ConnectionResult
from services.model.sections import rectangle
from services.model.text import Text
from services.verification.verify import verify
from tests.support.buildings import building_in
from tests.support.frames import PIN, ROLLER, FrameBuilder
from tests.support.worked import EXAMPLES

EXAMPLE_NAMES = sorted(path.parent.name for path in EXAMPLES.glob("*/brief.yaml"))
HOSTILE_NAMES = [
    "<script>alert(1)</script>",
    "=1+1",
    "</script><img src=x onerror=alert(1)>",
    '<p class="step">{0} {{7*7}}</p>',
    "B\x1b[31m\x00\u202e_1",
]


@cache
def example(name):
    building = building_in(EXAMPLES / name / "model.ifc")
    return verify(building, read_brief((EXAMPLES / name / "brief.yaml").read_bytes()))


def beams(names, *, load=lambda number: 2.0, depth=lambda number: 240, case="G", **brief):
    """Simply supported glulam beams of 4 m, side by side, under a permanent load in kN/m and 1 kN/m imposed."""
    builder = FrameBuilder()
    builder.case("Q", Action.IMPOSED, category="A")
    for number, name in enumerate(names):
        start, end = (0, 1000 * number, 0), (4000, 1000 * number, 0)
        builder.member(name, start, end, rectangle(120, depth(number)))
        builder.support(start, PIN)
        builder.support(end, ROLLER)
        builder.uniform(case, number, load(number))
        builder.uniform("Q", number, 1.0)
    return builder.verify(self_weight=False, **brief)


@cache
def hostile():
    project = dict.fromkeys(("name", "designer", "description"), HOSTILE_NAMES[0])
    return beams(HOSTILE_NAMES, depth=lambda number: 120 + 40 * number, case=HOSTILE_NAMES[2], project=project)


def with_check(result, **changes):
    """The only member keeps only its first check, with these fields changed."""
    (member,) = result.members
    check = member.checks[0]._replace(**changes)
    member = replace(member, status=check.status, checks=(check,), governing=check)
    return replace(result, status=check.status, members=(member,))


def with_failing_joint(result, *, utilisation):
    """On the only member, which fails with it."""
    (member,) = result.members
    check = member.checks[0]._replace(demand=utilisation, resistance=1.0)
    joint = ConnectionResult(
        name="J", type_name="Seat", position=member.member.end, member_ids=(member.member.global_id,), checks=(check,)
    )
    return replace(result, status=Status.FAIL, members=(replace(member, status=Status.FAIL),), connections=(joint,))


def with_proposal(result):
    bar = ScheduledBar(
        mark="P7",
        host_id="B",
        host_name="B",
        shape=Text("Shape"),
        diameter=16.0,
        length=4250.0,
        mass=13.4,
        steel="B450C",
        is_stirrup=False,
        paths=(((0, 0, 0), (4250, 0, 0)),) * 2,
    )
    changes = (
        Change(name="B", global_ids=("B",), before="120×160", after="120×240", timber_volume=(0.0768, 0.1152)),
        Change(name="C", global_ids=("C",), before="", after="", timber_volume=(1, 1), blocked_by=Text("Shear")),
    )
    return replace(result, proposal=Proposal(changes=changes, bars=(bar,), brief_yaml=""))


def parsed(html):
    return tinyhtml5.parse(html, namespace_html_elements=False)


def text_of(element):
    """What a reader sees."""
    if element.tag in ("script", "style"):
        return ""
    inner = (text_of(child) + (child.tail or "") for child in element)
    end = " " if element.tag in ("td", "th", "p", "li") else ""
    return "".join([element.text or "", *inner, end]).replace("\u00a0", " ")


def pdf_pages(content):
    return [page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages]
