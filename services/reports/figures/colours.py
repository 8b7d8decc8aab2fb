"""The colour of a member, in the figures and in the 3D view. A sign or a pattern always goes with it."""

from services.model.checks import Status
from services.model.results import MemberResult
from services.model.text import Text
from services.reports.figures.canvas import Key

LOW, MEDIUM, HIGH, FAILING, INCOMPLETE = range(5)

BANDS = (
    Key("■", "#5b9bd5", Text("up to 0.50")),
    Key("■", "#4caf8e", Text("0.50 to 0.80")),
    Key("■", "#eab53c", Text("0.80 to 1.00")),
    Key("▨", "#d9383f", Text("✗ fail")),
    Key("▩", "#a9b1ba", Text("? incomplete")),
)


def band_of(result: MemberResult) -> int:
    if result.status is not Status.PASS:
        return FAILING if result.status is Status.FAIL else INCOMPLETE
    utilisation = result.governing.utilisation if result.governing else 0.0
    return LOW if utilisation <= 0.5 else MEDIUM if utilisation <= 0.8 else HIGH


def shaded(colour: str, light: float) -> str:
    return "#" + "".join(f"{min(255, round(channel * light)):02x}" for channel in bytes.fromhex(colour[1:]))
