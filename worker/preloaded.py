"""Imported once by the process from which each job's own is forked, so that no job waits for imports."""

import gc
from contextlib import redirect_stdout, suppress
from importlib import import_module

from services.brief.reader import brief_expectation
from services.reports.html import prepare

import_module("worker.pipeline")
brief_expectation()
prepare()
with suppress(OSError), redirect_stdout(None):  # without Pango it prints a banner and raises
    import_module("weasyprint")
gc.freeze()  # or each fork's first collection would copy every page that it shares
