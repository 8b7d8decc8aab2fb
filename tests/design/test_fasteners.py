"""Numbers and diameters of fasteners, against plain checks of the alternatives."""

import pytest

from services.model.checks import Status
from services.model.sections import rectangle
from tests.design import models
from tests.design.tools import checked_again, designed, designed_brief, obstacles, verdicts

PLATE = {"position": "central", "thickness_mm": 8}
DOWELS = {"kind": "dowel", "diameter_mm": 12, "f_u_MPa": 360, "plate": PLATE, "end_mm": 100, "moment_resisting": False}
NAILS = {"kind": "ringed_nail", "diameter_mm": 4, "length_mm": 60, "f_u_MPa": 600, "plate": {"thickness_mm": 3}}
LOCKED = [{"lock": True}]


def hung_beam(load=3.0):
    return models.beam([4000], rectangle(160, 400), "GL24h", loads=(load, load))


def brief(fasteners):
    return {
        "members": [{"lateral_restraint": "continuous"}],
        "connection_types": {"Hanger": {"fasteners": fasteners | {"reinforced": True}}},
        "connections": [{"type": "Hanger", "select": {"name": "B"}}],
    }


def dowels(rows, **changes):
    return DOWELS | {"grid": {"rows": rows, "a_1_mm": 100, "a_2_mm": 60}} | changes


def joints_pass(fasteners):
    return all(joint.status is Status.PASS for joint in hung_beam().verify(**brief(fasteners)).connections)


def proposed(result):
    return designed_brief(result).connection_types["Hanger"].fasteners


@pytest.mark.parametrize("given", [4, 40])
def test_a_plate_gets_the_least_number_of_nails(given):
    result = designed(hung_beam(), **brief(NAILS | {"count": given}), design={"members": LOCKED})
    count = proposed(result).count
    assert joints_pass(NAILS | {"count": count})
    assert not joints_pass(NAILS | {"count": count - 1})
    assert verdicts(checked_again(hung_beam(), result)) == verdicts(result)


def test_no_smaller_grid_of_dowels_passes():
    result = designed(hung_beam(), **brief(dowels([3] * 4)), design={"members": LOCKED})
    number = proposed(result).number
    smaller = [[in_row] * rows for rows in range(1, 5) for in_row in range(1, 5) if 2 <= rows * in_row < number]
    assert result.status is Status.PASS
    assert number < 12
    assert not any(joints_pass(dowels(rows)) for rows in smaller)


def test_a_kept_layout_gets_the_thinnest_dowel():
    rules = {"members": LOCKED, "connection_types": {"Hanger": {"vary": "diameter"}}}
    found = proposed(designed(hung_beam(), **brief(dowels([1] * 3, diameter_mm=8)), design=rules))
    passing = [size for size in (8, 10, 12) if joints_pass(dowels([1] * 3, diameter_mm=size))]
    assert (found.diameter_mm, found.grid.rows) == (min(passing), [1] * 3)


def test_a_section_leaves_room_for_a_locked_joint():
    rules = {"connection_types": {"Hanger": {"vary": "none"}}}
    result = designed(hung_beam(0.3), **brief(dowels([1] * 5)), design=rules)
    assert (result.status, proposed(result).number) == (Status.PASS, 5)
    # Five rows at 60 mm, and 3·d to each edge.
    assert 240 + 2 * 36 <= result.members[0].member.section.h < 400


def test_it_is_said_plainly_that_no_fasteners_fit():
    rules = {"members": LOCKED, "fastener_diameters_mm": [12]}
    result = designed(hung_beam(300), **brief(dowels([2, 2])), design=rules)
    assert "No number or diameter of fasteners passes and fits" in obstacles(result)[-1]
    assert proposed(result).grid.rows == [2, 2]
