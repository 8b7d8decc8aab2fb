"""Help with writing a brief."""

import shutil
import tempfile
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from fastapi import APIRouter, File, Response, UploadFile
from pydantic import BaseModel

from api.problems import Fault, documented
from api.routes.dependencies import TheBackend
from api.routes.uploads import check_size_of_model, in_sandbox, problems_of_brief
from services.brief.reader import brief_schema
from worker.isolation import SCRATCH_PREFIX
from worker.tasks import write_starter_brief

router = APIRouter(tags=["briefs"])


class YamlResponse(Response):
    media_type = "application/yaml"


class Validation(BaseModel):
    valid: bool
    errors: list[Fault]


@router.post("/v1/briefs", response_class=YamlResponse, responses=documented(400, 413))
def start_brief(
    backend: TheBackend, model: Annotated[UploadFile, File(description="An .ifc or .ifczip file.")]
) -> YamlResponse:
    """A starter brief for this model, in YAML. The model is not kept."""
    settings = backend.settings
    check_size_of_model(model, settings)
    with tempfile.TemporaryDirectory(prefix=SCRATCH_PREFIX) as folder:
        path = Path(folder) / "model.ifc"
        with path.open("wb") as copy:
            shutil.copyfileobj(model.file, copy)
        return YamlResponse(in_sandbox(partial(write_starter_brief, path, settings.limits), settings))


@router.post("/v1/briefs/validate", responses=documented(400, 413))
def validate_brief(
    backend: TheBackend, brief: Annotated[UploadFile, File(description="The brief, in YAML or JSON.")]
) -> Validation:
    """All that is wrong with a brief, by line. Whether its selectors match anything shows only in a job."""
    errors = problems_of_brief(brief, backend.settings)
    return Validation(valid=not errors, errors=[Fault.of(error) for error in errors])


@router.get("/v1/briefs/schema")
def get_brief_schema() -> dict[str, Any]:
    """The brief's JSON Schema."""
    return brief_schema()
