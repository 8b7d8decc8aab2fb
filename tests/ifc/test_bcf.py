"""issues.bcf, read back with an independent BCF library."""

import math
import re
import zipfile

import numpy as np
import pytest
from bcf.bcfxml import load

from examples.authoring import FORK, ROLLER, Model, Rectangle
from tests.ifc.models import SECTION, beam, checked


def floor(names=("Joist 1", "Joist 2"), *, load=2.0, depth=80):
    """Joists that fail, one that passes, one of unknown grade, and a member that is skipped."""
    model = Model("Floor", bodies=True)
    case = model.case("Q", "imposed")
    members = [(name, Rectangle(60, depth), "C24") for name in names]
    for y, (name, section, material) in enumerate([*members, ("Sound", SECTION, "C24"), ("Odd", SECTION, "Wood")]):
        member = model.member(name, (100, y, 3), (104, y, 3), section, material)
        model.support(member.start, FORK)
        model.support(member.end, ROLLER)
        case.line_load(member, (0, 0, -load))
    model.member("Stub", (100, 0, 3), (100, 0, 3), SECTION, "C24", body=False)
    return model


def topics(model, folder, **options):
    checked(model, folder, **options)
    document = load(folder / "issues.bcf")
    assert document.version.version_id == "2.1"
    assert all(len(topic.viewpoints) == 1 for topic in document.topics.values())
    return {topic.topic.title: topic for topic in document.topics.values()}


def test_each_failing_or_incomplete_group_is_a_topic_with_its_elements_in_view(tmp_path):
    model = floor()
    found = topics(model, tmp_path)
    assert list(found) == ["Fail: Joist 1 and 1 more", "Incomplete: Odd", "Incomplete: Stub"]
    (viewpoint,) = found["Fail: Joist 1 and 1 more"].viewpoints.values()
    joists = model.members[:2]
    assert set(viewpoint.get_selected_guids()) == {name for each in joists for name in (each.item_id, each.element_id)}
    camera = viewpoint.visualization_info.perspective_camera
    eye, direction = (
        np.array([each.x, each.y, each.z]) for each in (camera.camera_view_point, camera.camera_direction)
    )
    for end in (end for each in joists for end in (each.start, each.end)):
        assert (end - eye) @ direction / math.dist(end, eye) > math.cos(math.radians(camera.field_of_view / 2))
    assert math.dist(eye, (102, 0.5, 3)) < 10


def test_a_narrow_failure_does_not_read_as_one(tmp_path):
    """Without self weight, the utilisation is in proportion to the load."""
    brief = "self_weight: false"
    first = checked(floor(["Joist"]), tmp_path, brief)["members"][0]["utilisation"]
    found = topics(floor(["Joist"], load=2.0 * 1.003 / first), tmp_path, brief=brief)
    shown = re.search(r"^Joist: ([\d.]+)", found["Fail: Joist"].topic.description, re.MULTILINE)
    assert 1 < float(shown[1]) <= 1.01


def test_topic_ids_outlast_a_revision(tmp_path):
    before = topics(floor(), tmp_path / "1")
    after = topics(floor(("Joist 0", "Joist 2", "Joist 3"), load=2.2, depth=100), tmp_path / "2", lang="it")
    assert [topic.guid for topic in after.values()] == [topic.guid for topic in before.values()]
    assert len({topic.guid for topic in before.values()}) == 3


@pytest.mark.parametrize("name", ["<script>alert(1)</script>", "=1+1", "]]> &amp; {x} ../../a"])
def test_hostile_names_stay_text(tmp_path, name):
    assert f"Fail: {name}" in topics(floor([name]), tmp_path)


def test_control_characters_do_not_break_the_xml(tmp_path):
    (title,) = (title for title in topics(floor(["a\x01\x1b\x83\uffffb"]), tmp_path) if title.startswith("Fail"))
    assert title.isprintable()


def test_a_model_that_passes_has_no_topics(tmp_path):
    assert topics(beam(), tmp_path) == {}
    assert zipfile.ZipFile(tmp_path / "issues.bcf").namelist() == ["bcf.version"]
