"""Choices that the command line and the HTTP API take in the same words."""

from services.model.errors import InputError
from worker.request import DEFAULT_FORMATS, FORMATS

USUAL_FORMATS = ",".join(DEFAULT_FORMATS)
FORMATS_HELP = f"Artifacts to write, separated by commas: {', '.join(FORMATS)}."
ALL_STEPS_HELP = "Keep the steps of every check in the result.json of a large model."
FORCES_HELP = "A CSV or XLSX table of design forces from another analysis."


def parse_formats(text: str) -> tuple[str, ...]:
    names = tuple(dict.fromkeys(text.lower().replace(",", " ").split()))
    unknown = [name for name in names if name not in FORMATS]
    if unknown or not names:
        cause = f"There is no format '{unknown[0][:40]}'" if unknown else "No format is named"
        raise InputError(f"{cause}: choose among {', '.join(FORMATS)}.")
    return names
