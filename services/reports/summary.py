"""What is said beside a verdict, in the same words on the report's cover and in the spreadsheet."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator

from services.model.checks import Check, Status
from services.model.results import ConnectionResult, MemberResult, Result
from services.model.text import Text

MAX_UTILISATION = 999.0  # JSON has no infinity, and null would hide the failure from a comparison with 1


def utilisation_of(check: Check | None) -> float | None:
    """The utilisation as it is published: finite, or None where nothing was computed."""
    utilisation = math.nan if check is None else check.utilisation
    if utilisation > MAX_UTILISATION:
        return MAX_UTILISATION
    return float(utilisation) if math.isfinite(utilisation) else None


def highest_utilisation(parts: Iterable[MemberResult | ConnectionResult]) -> float | None:
    utilisations = (utilisation_of(part.governing) for part in parts)
    return max((value for value in utilisations if value is not None), default=None)


def deciding_title(part: MemberResult | ConnectionResult) -> Text | None:
    """The governing check, unless that passes and the part fails by a detailing rule or by a joint."""
    governing = part.governing
    if part.status is not Status.FAIL or (governing and governing.status is Status.FAIL):
        return governing.topic.title if governing else None
    return next((check.topic.title for check in part.checks if check.status is Status.FAIL), Text("A failing joint"))


def tallies(result: Result) -> Iterator[Text]:
    yield _tally(Text("Members"), result.members)
    if result.connections:
        yield _tally(Text("Joints"), result.connections)


def caveats(result: Result) -> Iterator[Text]:
    """What a reader of the verdict alone would wrongly take for granted."""
    if result.proposal:
        yield Text("The verdict is on the design proposal, not on the model as it was sent.")
    blocking = sum(skipped.blocks for skipped in result.skipped)
    if blocking:
        yield Text("Load-bearing elements that could not be analysed: {count}.", count=blocking)
    if harmless := len(result.skipped) - blocking:
        yield Text(
            "Elements skipped without blocking a pass, such as supports and exclusions: {count}.", count=harmless
        )
    if result.overrides:
        yield Text("Values of the code that the brief replaces: {count}.", count=len(result.overrides))


def _tally(subject: Text, parts: Iterable[MemberResult | ConnectionResult]) -> Text:
    counts = Counter(part.status for part in parts)
    return Text(
        "{subject}: {total} (pass: {passing}, fail: {failing}, incomplete: {incomplete}).",
        subject=subject,
        total=counts.total(),
        passing=counts[Status.PASS],
        failing=counts[Status.FAIL],
        incomplete=counts[Status.INCOMPLETE],
    )
