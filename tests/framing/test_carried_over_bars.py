"""A curve member that stands for several physical elements takes the bars of them all."""

import pytest

from services.framing.bars import with_bars_of
from services.model.frame import Member
from services.model.physical import Piece
from services.model.reinforcement import Bar, Reinforcement
from services.model.sections import rectangle

BEAM = {"z_axis": (0.0, 0.0, 1.0), "section": rectangle(300, 500)}


def _host(name, start, **cage):
    reinforcement = Reinforcement(bars=(Bar(diameter=16, y=0, z=-200, start=0, end=3000),), **cage)
    ends = {"start": (start, 0.0, 0.0), "end": (start + 3000, 0.0, 0.0)}
    return Piece(global_id=name, element_ids=(name,), reinforcement=reinforcement, **ends, **BEAM)


@pytest.mark.parametrize(("second", "weakest"), [("B450C", "B450C"), ("B550B", "B500B"), ("S220", "S220")])
def test_it_gets_the_weakest_steel_and_every_exposure(second, weakest):
    member = Member(global_id="M", element_ids=("M", "A", "B"), start=(0.0, 0.0, 0.0), end=(6000.0, 0.0, 0.0), **BEAM)
    hosts = [_host("A", 0.0, steel="B500B", exposure="XC1"), _host("B", 3000.0, steel=second, exposure="XD3")]
    reinforcement = with_bars_of([member], hosts)[0].reinforcement
    assert (reinforcement.steel, reinforcement.exposure) == (weakest, "XC1, XD3")
    assert [(bar.start, bar.end) for bar in reinforcement.bars] == [(0, 3000), (3000, 6000)]
