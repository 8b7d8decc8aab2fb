"""Runs an example from its IFC file and one of its briefs, with changes."""

import yaml

from services.brief.reader import read_brief
from services.model.limits import Limits
from services.model.notes import Notes
from services.verification.verify import analysis_of, bare_frame, verify
from tests.support.buildings import building_in
from tests.support.frames import step_of


def run(example, brief):
    return verify(building_in(example.folder / "model.ifc"), _read(brief))


def analysed(example, brief):
    """The context that the checks see, for values that no result shows."""
    brief, notes = _read(brief), Notes()
    frame = bare_frame(building_in(example.folder / "model.ifc"), brief, notes, Limits())
    return analysis_of(frame, brief, notes, force_rows=(), hazard_grid=None, limits=Limits()).context


def row_of(frame, name):
    return [member.name for member in frame.members].index(name)


def _read(brief):
    return read_brief(yaml.safe_dump(brief, sort_keys=False).encode())


def joint_named(result, name):
    return next(found for found in result.connections if found.name == name)


def derivation_of(result, derivation_id):
    return next(found for found in result.derivations if found.id == derivation_id)


def steps_agree(example, subject, source, published):
    """`published` maps the symbols of a check's or derivation's steps to their values, as text."""
    units = {step.symbol: step.unit for step in (source.explain() if hasattr(source, "explain") else source.steps)}
    for symbol, value in published.items():
        example.agrees(f"{subject}: {symbol}", abs(step_of(source, symbol)), value, units[symbol])


def utilisation_agrees(example, subject, check, published):
    example.agrees(f"{subject}: utilisation", check.utilisation, published)
