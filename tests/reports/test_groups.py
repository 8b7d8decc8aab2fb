from dataclasses import replace

from services.model.checks import Status
from services.reports.groups import like_members
from tests.reports.results import beams
from tests.support.frames import check_of


def test_like_members_are_grouped_and_a_failure_never_hides_among_passes():
    loads = [1.0, 2.0, 40.0, 1.5]
    groups = like_members(beams(["A", "B", "C", "D"], load=loads.__getitem__).members)
    assert [[part.member.name for part in group.parts] for group in groups] == [["C"], ["B", "D", "A"]]
    assert groups[0].worst.status is Status.FAIL


def test_a_groups_check_is_the_worst_of_any_of_its_members():
    heavy, light = beams(["Heavy", "Light"], load=[2.0, 1.0].__getitem__).members
    shear = check_of(light, "timber.shear")
    light = replace(light, checks=(shear._replace(demand=0.99 * shear.resistance),))
    (group,) = like_members([light, heavy])
    owners = {check.topic.id: part.member.name for part, check in group.worst_checks()}
    assert (owners["timber.bending"], owners["timber.shear"]) == ("Heavy", "Light")
