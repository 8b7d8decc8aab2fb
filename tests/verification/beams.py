"""Beams that the tests of the verdict share."""

from services.model.loads import Action
from tests.support.frames import PIN, ROLLER, simple_beam


def loaded_beam(load=2.0, material="GL24h", action=Action.IMPOSED):
    """160 × 320 over 4 m, under `load` kN/m in the case Q."""
    beam = simple_beam(4000, material=material)
    beam.case("Q", action, category="A" if action is Action.IMPOSED else "")
    beam.uniform("Q", 0, load)
    return beam


def two_beams():
    """B and `other`, not connected."""
    beams = simple_beam(4000)
    beams.member("other", (0, 2000, 0), (4000, 2000, 0))
    beams.support((0, 2000, 0), PIN)
    beams.support((4000, 2000, 0), ROLLER)
    return beams


def reasons(result):
    return " ".join(map(str, result.members[0].reasons))
