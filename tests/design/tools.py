"""Runs designs for the tests, and reads their results."""

import pytest

from ifc_adapters.intake import open_model
from ifc_adapters.reader import read_building
from ifc_adapters.write_back import write_verified
from services.brief.reader import read_brief
from services.brief.schema import Brief
from services.design.design import design
from services.model.building import Building
from services.model.checks import Status
from services.model.limits import Limits
from services.verification.verify import verify
from tests.support.frames import FrameBuilder


def building_of(source, *, designing=True):
    """From a frame builder or an IFC file."""
    if isinstance(source, FrameBuilder):
        return Building(analysis_view=source.frame())
    return read_building(open_model(source, limits=Limits()), Limits(), designing=designing)


def designed(source, **brief):
    return design(building_of(source), Brief.model_validate(brief))


def checked_again(source, result):
    """As `portante check` with designed.yaml."""
    return verify(building_of(source, designing=False), designed_brief(result))


def designed_brief(result):
    return read_brief(result.proposal.brief_yaml.encode())


def verdicts(result):
    return [(found.status, found.governing and round(found.governing.utilisation, 9)) for found in result.members]


def size_of(found):
    return found.member.section.b, found.member.section.h


def obstacles(result):
    return [str(change.blocked_by) for change in result.proposal.changes if change.blocked_by]


def write_design(source, target, brief):
    """Designs an IFC file, and writes verified.ifc to `target`."""
    result = designed(source, **brief)
    write_verified(open_model(source, limits=Limits()), result, target)
    return result


def assert_reads_back(path, result, brief):
    """A plain check of verified.ifc finds the proposed bars, and they pass alike."""
    again = verify(building_of(path, designing=False), Brief.model_validate(brief))
    for found, read in zip(result.members, again.members, strict=True):
        assert (found.status, read.status) == (Status.PASS, Status.PASS)
        assert read.governing.utilisation == pytest.approx(found.governing.utilisation, rel=0.01)
