"""The colour of a member, in the figures and in the 3D view. A sign or a pattern always goes with it."""

from enum import IntEnum

from services.model.checks import Status
from services.model.results import MemberResult
from services.model.text import Text
from services.reports.figures.canvas import LegendEntry


class Band(IntEnum):
    """From the best to the worst."""

    LOW = 0
    MEDIUM = 1
    HIGH = 2
    INCOMPLETE = 3
    FAILING = 4


BANDS = {
    Band.LOW: LegendEntry("■", "#5b9bd5", Text("up to 0.50")),
    Band.MEDIUM: LegendEntry("■", "#4caf8e", Text("0.50 to 0.80")),
    Band.HIGH: LegendEntry("■", "#eab53c", Text("0.80 to 1.00")),
    Band.FAILING: LegendEntry("▨", "#d9383f", Text("✗ fail")),
    Band.INCOMPLETE: LegendEntry("▩", "#a9b1ba", Text("? incomplete")),
}


def band_of(result: MemberResult) -> Band:
    if result.status is not Status.PASS:
        return Band.FAILING if result.status is Status.FAIL else Band.INCOMPLETE
    utilisation = result.governing.utilisation if result.governing else 0.0
    return Band.LOW if utilisation <= 0.5 else Band.MEDIUM if utilisation <= 0.8 else Band.HIGH


def shaded(colour: str, light: float) -> str:
    return "#" + "".join(f"{min(255, round(channel * light)):02x}" for channel in bytes.fromhex(colour[1:]))
