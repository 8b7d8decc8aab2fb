"""What the pipeline is asked and what it answers. Cheap to import, unlike the pipeline."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, TypeAlias

from services.model.limits import Limits

Mode: TypeAlias = Literal["check", "design"]
Language: TypeAlias = Literal["en", "it"]
Progress: TypeAlias = Callable[[str, float], None]  # the stage that begins, and the share of the job that is done

FORMATS = {
    "json": "result.json",
    "ifc": "verified.ifc",
    "html": "report.html",
    "pdf": "report.pdf",
    "bcf": "issues.bcf",
    "xlsx": "results.xlsx",
}
DEFAULT_FORMATS = ("json", "ifc", "html", "pdf")
DESIGNED_BRIEF = "designed.yaml"
ARTIFACT_NAMES = (*FORMATS.values(), DESIGNED_BRIEF)


@dataclass(frozen=True, kw_only=True)
class Request:
    model: Path
    out: Path
    model_name: str = ""  # what the user calls the file, where that is not its name on disk
    brief: Path | None = None
    forces: Path | None = None  # a CSV or XLSX table of design forces
    mode: Mode = "check"
    formats: tuple[str, ...] = DEFAULT_FORMATS
    lang: Language = "en"
    all_steps: bool = False  # keep the steps of every check in the result.json of a large model
    limits: Limits = Limits()
    hazard_grid: Path | None = None


@dataclass(frozen=True, kw_only=True)
class Outcome:
    document: dict[str, Any]  # the content of result.json, whether or not it was written
    artifacts: tuple[str, ...]  # names of the files in `out`
    notices: tuple[str, ...] = ()  # such as why there is no PDF
    workings: object = field(default=None, repr=False)  # the model and the result, so the caller says when they go
