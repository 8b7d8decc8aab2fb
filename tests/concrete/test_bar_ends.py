"""Which forces the ends of bars are anchored for."""

import pytest

from services.model.sections import rectangle
from tests.concrete.models import COLUMN_BARS, check, column, entry, names, schedule, verified
from tests.support.frames import FrameBuilder


def anchorage_under(rows):
    forces = [
        {"member": "C", "combination": f"ULS {number}", "N_kN": n, "My_kNm": m_y, "Mz_kNm": m_z}
        for number, (n, m_y, m_z) in enumerate(rows)
    ]
    bars = schedule(entry("8d16", "around", -0.6, 2.6))
    given = {"forces": forces, "forces_ultimate_only": True}
    (member,) = verified(column(1, 2000, rectangle(300, 500)), bars, brief=given).members
    return check(member, "end_anchorage").demand if "end_anchorage" in names(member) else 0.0


def test_a_column_s_bars_are_anchored_for_the_worst_of_its_combinations():
    rows = [(-900, 110, -30), (-110, 110, 0), (-30, 110, 20), (0, 110, -50), (-550, 110, -50), (-620, 90, 20)]
    assert anchorage_under(rows) == pytest.approx(max(anchorage_under([row]) for row in rows), rel=0.01)


def test_a_beam_that_only_shifts_with_its_columns_anchors_no_second_order():
    def portal_beam(**options):
        builder = FrameBuilder()
        builder.uniform("G", builder.member("B", (0, 0, 3000), (5000, 0, 3000), rectangle(300, 500), "C30/37"), 25)
        for x in (0, 5000):
            builder.member(f"C{x}", (x, 0, 0), (x, 0, 3000), rectangle(350, 350), "C30/37")
            builder.support((x, 0, 0))
        bars = schedule(entry("4d14", "top", -0.13, 5.13), entry("4d14", "bottom", -0.13, 5.13))
        rules = [{"reinforcement": COLUMN_BARS}, {"select": {"name": "B"}, "reinforcement": bars, **options}]
        return builder.verify(members=rules).members[0]

    long, short = portal_beam(buckling_length_z_m=40), portal_beam(buckling_length_z_m=5)
    assert "second_order" in names(long) - names(short)
    assert check(long, "end_anchorage").demand == pytest.approx(check(short, "end_anchorage").demand)
