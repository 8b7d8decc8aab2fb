"""Brief data that is authored in the BIM tool, in `Portante_Input` property sets."""

from typing import Any


def read_authored_brief(file: Any) -> dict[str, Any] | None:
    return None
