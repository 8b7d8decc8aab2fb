"""The bundled examples, and the IDS."""

from typing import Literal

from fastapi import APIRouter, HTTPException, Response
from pydantic import BaseModel

from api.examples import bundled_examples, modelling_requirements
from api.problems import documented

router = APIRouter(tags=["examples"])


class ExampleEntry(BaseModel):
    name: str
    title: str


class FileBytes(Response):
    media_type = "application/octet-stream"


class XmlResponse(Response):
    media_type = "application/xml"


@router.get("/v1/ids", response_class=XmlResponse)
def download_ids() -> XmlResponse:
    """The Information Delivery Specification that tells a modeller what Portante needs."""
    return XmlResponse(modelling_requirements())


@router.get("/v1/examples")
def list_examples() -> list[ExampleEntry]:
    """Models with their briefs, ready to submit."""
    return [ExampleEntry(name=name, title=example.title) for name, example in bundled_examples().items()]


@router.get("/v1/examples/{name}/{file}", response_class=FileBytes, responses=documented(404))
def download_example(name: str, file: Literal["model.ifc", "brief.yaml"]) -> FileBytes:
    """An example's model or brief."""
    example = bundled_examples().get(name)
    if not example:
        raise HTTPException(404, "There is no such example.")
    return FileBytes((example.folder / file).read_bytes())
