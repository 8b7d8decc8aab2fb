"""Imported once by the process from which each job's own is forked, so that no job waits for imports."""

import gc
from contextlib import redirect_stdout, suppress
from importlib import import_module

from services.brief.reader import brief_expectation
from services.reports.html import prepare

# The pipeline, and what it imports only for a job that needs it.
_MODULES = (
    "worker.pipeline",
    "services.design.design",
    "services.reports.pdf",
    "services.reports.spreadsheet",
    "ifc_adapters.bcf",
)

for module in _MODULES:
    import_module(module)
brief_expectation()
prepare()
with suppress(OSError), redirect_stdout(None):  # without Pango it prints a banner and raises
    import_module("weasyprint")
gc.freeze()  # or each fork's first collection would copy every page that it shares
