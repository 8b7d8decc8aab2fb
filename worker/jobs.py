"""A job as its owner sees it, and what was asked of it."""

from datetime import datetime
from enum import StrEnum
from typing import Annotated, Literal, TypeAlias

from pydantic import BaseModel, ConfigDict, Field

from services.reports.diff import Verdict
from worker.request import Language, Mode

ErrorKind: TypeAlias = Literal["input", "limit", "internal"]


class State(StrEnum):
    QUEUED = "queued"
    RUNNING = "running"
    SUCCEEDED = "succeeded"
    FAILED = "failed"
    CANCELLED = "cancelled"


OPEN_STATES = (State.QUEUED, State.RUNNING)


class Order(BaseModel):
    """What was asked for. A file's name is a label, and never becomes a path."""

    model_config = ConfigDict(frozen=True, use_attribute_docstrings=True)

    mode: Mode
    formats: tuple[str, ...]
    lang: Language
    all_steps: bool
    model_name: str
    brief_name: str | None
    forces_name: str | None


class Summary(BaseModel):
    """The `summary` of result.json."""

    members: int
    passed: int = Field(alias="pass")
    fail: int
    incomplete: int
    max_utilisation: float | None


class Job(Order):
    """One run of Portante on one model."""

    id: str
    state: State
    """A job whose structure fails has still `succeeded`: see `verdict`."""
    stage: str | None
    """The stage that is running."""
    progress: Annotated[float, Field(ge=0, le=1)]
    """The share of the work that is done."""
    verdict: Verdict | None
    summary: Summary | None
    error: str | None
    """Why the job failed, in one sentence."""
    error_kind: ErrorKind | None
    """`input`: a file or the brief is unusable. `limit`: out of time or memory. `internal`: the service's own fault."""
    error_line: int | None
    """The line at fault in the brief."""
    artifacts: tuple[str, ...]
    """Names of the files to download."""
    notices: tuple[str, ...]
    """Remarks on the artifacts, such as why there is no PDF."""
    attempt: int
    """How many times a worker has started the job."""
    webhook_state: Literal["pending", "delivered", "abandoned"] | None
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None
    report_policy: str | None = Field(exclude=True)  # kept with the job: it allows the script of one version only

    @property
    def is_open(self) -> bool:
        return self.state in OPEN_STATES
