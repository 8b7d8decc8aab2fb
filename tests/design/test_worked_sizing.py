"""The rows of the concrete worked examples that size steel, and the designs of those members."""

import math

import numpy as np
import pytest

from services.brief.bar_notation import parse_bars
from services.brief.reader import read_brief
from services.codes.concrete import CONCRETE_PARAMETERS
from services.codes.concrete_grades import CONCRETE_GRADES, STEEL_GRADES
from services.codes.profile import profile_named
from services.concrete.detailing import minimum_column_area
from services.concrete.materials import Materials
from services.concrete.section import HOGGING, SAGGING, sections_of
from services.concrete.shear import Web, required_stirrups
from services.concrete.sizing import required_area
from services.concrete.ultimate import bent
from services.design.concrete.sizes import column_area
from services.design.concrete.strain_state import concrete_resistance, failure_plane_at, free_design, steel_at_state
from services.model.checks import Status
from services.model.reinforcement import Bar
from services.model.sections import rectangle, tee
from services.model.worksheet import Worksheet
from tests.design.tools import designed, size_of
from tests.support.worked import WorkedExample

BEAM, JOIST, COLUMN = (WorkedExample(f"concrete-{name}") for name in ("beam", "joist", "column"))
UNLIMITED, LIMITED = (
    Materials(CONCRETE_GRADES["C30/37"], STEEL_GRADES["B450C"], code)
    for code in (
        CONCRETE_PARAMETERS["ntc2018"],
        profile_named("ntc2018").overridden({"steel_strain_limit": 0.01}).concrete,
    )
)
X_D = 3.5 / 13.5
PLAIN = bent(sections_of([rectangle(300, 500)], [()]), LIMITED.laws, SAGGING)
RIB = tee(web=100, h=250, flange_width=500, flange_depth=50)


def one_layer(section, sense, depth, materials):
    level = sense.z * (max(sense.z * z for _, z in section.outline) - depth)
    return bent(sections_of([section], [[Bar(diameter=10, y=0, z=level, start=0, end=0)]]), materials.laws, sense)


def area_for(pattern, moment):
    return required_area(pattern, n=np.zeros(1), moment=np.array([moment * 1e6])).item()


def brief_of(example, name):
    return read_brief((example.folder / name).read_bytes())


def design_of(example, name, **more):
    return designed(example.folder / "model.ifc", **brief_of(example, name).model_dump(exclude_unset=True), **more)


def test_the_design_state():
    plane = failure_plane_at(LIMITED.laws, depth=460, x_d=X_D)
    force, moment = concrete_resistance(PLAIN, plane, depth=460)
    x = (plane.top / plane.curvature).item()
    BEAM.agrees("Design state: ξ", x / 460, "0.2593", rel=0.001)
    BEAM.agrees("Design state: ψ", force / (300 * x * 17), "0.80952", rel=0.001)
    BEAM.agrees("Design state: λ", (460 - moment / force) / x, "0.416", rel=0.001)


def test_free_design():
    depth, steel = free_design(LIMITED.laws, width=300, moment=282.5e6, inset=40, x_d=X_D, compression_share=0.3)
    BEAM.agrees("Free design: d", depth, "453.5", "mm")
    BEAM.agrees("Free design: A_s", steel.tension, "1772.6", "mm²")
    BEAM.agrees("Free design: A'_s", steel.compression, "531.8", "mm²")


@pytest.mark.parametrize(
    ("name", "moment", "tension", "compression", "least"),
    [
        ("S2", 192.52, "1200.2", "-58.1", "1192"),
        ("S4", 120.41, "761.5", "-497", "716"),
        ("S7", 168.17, "1052.0", "-206.2", "1026"),
    ],
)
def test_steel_of_the_beams_sections(name, moment, tension, compression, least):
    steel = steel_at_state(PLAIN, moment=moment * 1e6, depth=460, inset=40, x_d=X_D)
    BEAM.agrees(f"{name} at the design state: A_s", steel.tension, tension, "mm²")
    BEAM.agrees(f"{name} at the design state: A'_s", steel.compression, compression, "mm²")
    BEAM.agrees(
        f"{name}: least A_s", area_for(one_layer(rectangle(300, 500), SAGGING, 460, LIMITED), moment), least, "mm²"
    )


def test_stirrups_of_the_beam():
    area = required_stirrups(LIMITED, Web(300, 445), shear=348.11e3)
    BEAM.agrees("Required A_sw/s at A2", 1000 * area, "888", "mm²/m")
    BEAM.agrees("Spacing for it", 100 / area, "112.6", "mm")


@pytest.mark.parametrize(
    ("name", "sense", "moment", "area", "x", "within_limit"),
    [
        ("AS2", HOGGING, 18.1, "234.5", "66.7", "234.5"),
        ("Span 1", SAGGING, 14.9, "172.4", "9.8", "174.6"),
        ("Span 2", SAGGING, 8.73, "100.2", "5.7", "101.5"),
        ("AS1", HOGGING, 10.8, "131.8", "37.5", "132.3"),
    ],
)
def test_steel_of_the_joist(name, sense, moment, area, x, within_limit):
    pattern = one_layer(RIB, sense, 225, UNLIMITED)
    found = area_for(pattern, moment)
    pattern.bar_area[:] = found
    plane = pattern.failure(np.zeros(1)).plane
    JOIST.agrees(f"{name} design: A_s", found, area, "mm²")
    JOIST.agrees(f"{name} design: x", (plane.top / plane.curvature).item(), x, "mm")
    JOIST.agrees(
        f"{name} design within 10 ‰: A_s", area_for(one_layer(RIB, sense, 225, LIMITED), moment), within_limit, "mm²"
    )


def test_sizing_of_the_column():
    COLUMN.agrees("Required A_c", column_area(LIMITED, n=1638.3e3), "86731", "mm²")
    for name, force, least in (("by the force", 1638.3e3, "418.67"), ("by the size", 0.0, "270")):
        area = minimum_column_area(Worksheet(), LIMITED, n=force, concrete_area=90_000)
        COLUMN.agrees(f"Sizing: A_s,min {name}", area, least, "mm²")


@pytest.mark.parametrize("name", ["reference.yaml", "brief.yaml"])
def test_the_column_gets_no_more_than_four_bars_of_20(name):
    [found] = design_of(COLUMN, name).members
    assert found.status is Status.PASS
    assert sum(bar.diameter**2 for bar in found.reinforcement.bars) <= 4 * 20**2


def test_the_beam_gets_its_depth_and_no_more_steel_than_the_passing_variant():
    free = {"free_depth": {"x_d": X_D, "compression_steel_share": 0.3}}
    result = design_of(BEAM, "reference.yaml", design={"members": [free]})
    variant = brief_of(BEAM, "brief.yaml").members[0].reinforcement
    main = sum(
        diameter**2 * (1000 * (entry.to_m - entry.from_m) + sum(lap.length_mm for lap in entry.laps))
        + diameter**2 * ((entry.start_bend_mm or 0) + (entry.end_bend_mm or 0))
        for entry in variant.schedule
        for diameter in parse_bars(entry.bars)[0]
    )
    stirrups = 7.6 / 0.1 + 0.9 / 0.15 + (26.65 - 8.5) / 0.2  # its lengths at each spacing
    one_stirrup = next(row.mass / len(row.paths) for row in result.proposal.bars if row.is_stirrup)
    main_mass = main * math.pi / 4 * 7.85e-6
    assert (result.status, {size_of(found) for found in result.members}) == (Status.PASS, {(300, 500)})
    assert sum(row.mass for row in result.proposal.bars if not row.is_stirrup) <= main_mass
    assert sum(row.mass for row in result.proposal.bars) <= main_mass + stirrups * one_stirrup


def test_the_joist_gets_bars_that_pass_and_says_where_they_leave_the_model():
    result = design_of(JOIST, "brief.yaml")
    assert result.status is Status.PASS
    assert not any(row.is_stirrup for row in result.proposal.bars)
    assert any("support_width_mm" in str(note.text) for note in result.warnings)
