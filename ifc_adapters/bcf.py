"""Writes what fails or is incomplete as BCF 2.1 topics, which BIM tools open with the elements selected."""

import math
import re
import uuid
import zipfile
from collections import defaultdict
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np

from ifc_adapters.bcf_topics import Issue, issues_of
from services.model.results import Result
from services.model.units import METRE
from services.model.vectors import Vector
from services.reports.translation import Translator

_NAMESPACE = uuid.UUID("6d1f0b0e-52a7-4c0c-9d0a-8f3a5b7c9e21")
_IFC_GUID = re.compile(r"[0-9A-Za-z_$]{22}(?![^#])")  # also of one that a `#` and a number tell from its twin
_FIELD_OF_VIEW = 60.0  # degrees
_CAMERA_DIRECTION = np.array([1.0, 1.0, -1.0]) / math.sqrt(3)
_CAMERA_UP = np.array([1.0, 1.0, 2.0]) / math.sqrt(6)
_LEAST_RADIUS = 1.0  # m
_MARGIN = 1.1
_VIEWPOINT = "viewpoint.bcfv"


def write_bcf(result: Result, path: Path, lang: str) -> None:
    translate = Translator(lang)
    now = datetime.now(UTC).isoformat(timespec="seconds")
    earlier: dict[str, int] = defaultdict(int)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        version = Element("Version", VersionId="2.1")
        _add_texts(version, DetailedVersion="2.1")
        archive.writestr("bcf.version", _document(version))
        for issue in issues_of(result, translate):
            key = ascii((result.source.project, issue.key, earlier[issue.key]))
            earlier[issue.key] += 1
            topic = uuid.uuid5(_NAMESPACE, key)
            archive.writestr(
                f"{topic}/markup.bcf", _document(_markup(issue, topic, translate(result.source.file_name), now))
            )
            archive.writestr(f"{topic}/{_VIEWPOINT}", _document(_viewpoint(issue, topic)))


def _markup(issue: Issue, topic_id: uuid.UUID, file_name: str, now: str) -> Element:
    markup = Element("Markup")
    _add_texts(SubElement(SubElement(markup, "Header"), "File", isExternal="true"), Filename=file_name)
    topic = SubElement(
        markup, "Topic", Guid=str(topic_id), TopicType="Error" if issue.fails else "Warning", TopicStatus="Open"
    )
    _add_texts(
        topic,
        Title=issue.title,
        Priority="High" if issue.fails else "Normal",
        Labels="Structure",
        CreationDate=now,
        CreationAuthor="Portante",
        Description=issue.description,
    )
    _add_texts(SubElement(markup, "Viewpoints", Guid=_viewpoint_id(topic_id)), Viewpoint=_VIEWPOINT)
    return markup


def _viewpoint(issue: Issue, topic_id: uuid.UUID) -> Element:
    info = Element("VisualizationInfo", Guid=_viewpoint_id(topic_id))
    components = SubElement(info, "Components")
    if guids := dict.fromkeys(match[0] for name in issue.global_ids if (match := _IFC_GUID.match(name))):
        SubElement(components, "Selection").extend([Element("Component", IfcGuid=guid) for guid in guids])
    SubElement(components, "Visibility", DefaultVisibility="true")
    if issue.points:
        info.append(_camera(issue.points))
    return info


def _camera(points: Sequence[Vector]) -> Element:
    """Looks down from the south-west, from as far as it takes to see all the points. BCF is in metres."""
    low, high = np.min(points, axis=0) / METRE, np.max(points, axis=0) / METRE
    radius = max(float(np.linalg.norm(high - low)) / 2, _LEAST_RADIUS)
    eye = (low + high) / 2 - _CAMERA_DIRECTION * _MARGIN * radius / math.sin(math.radians(_FIELD_OF_VIEW / 2))
    camera = Element("PerspectiveCamera")
    for name, (x, y, z) in (
        ("CameraViewPoint", eye),
        ("CameraDirection", _CAMERA_DIRECTION),
        ("CameraUpVector", _CAMERA_UP),
    ):
        _add_texts(SubElement(camera, name), X=f"{x:.6f}", Y=f"{y:.6f}", Z=f"{z:.6f}")
    _add_texts(camera, FieldOfView=f"{_FIELD_OF_VIEW:g}")
    return camera


def _viewpoint_id(topic_id: uuid.UUID) -> str:
    return str(uuid.uuid5(topic_id, _VIEWPOINT))


def _add_texts(parent: Element, **texts: str) -> None:
    for tag, text in texts.items():
        SubElement(parent, tag).text = text


def _document(root: Element) -> bytes:
    document: bytes = tostring(root, encoding="UTF-8", xml_declaration=True)
    return document
