"""The content security policy under which the HTML report runs."""

import base64
import hashlib
from functools import cache
from pathlib import Path

ASSETS = Path(__file__).with_name("assets")


@cache
def report_script() -> str:
    """The report's only script. It is the same in every report, so one hash allows it."""
    sources = (path.read_text(encoding="utf-8") for path in sorted(ASSETS.glob("*.js")))
    return '"use strict";\n' + "\n".join(sources)


def content_security_policy() -> str:
    """Allows the report's own script and styles, and no request at all."""
    digest = base64.b64encode(hashlib.sha256(report_script().encode()).digest()).decode()
    return (
        f"default-src 'none'; script-src 'sha256-{digest}'; style-src 'unsafe-inline'; img-src data:; "
        "base-uri 'none'; form-action 'none'"
    )
