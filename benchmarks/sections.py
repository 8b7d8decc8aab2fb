"""M_Rd(N) of a reinforced rectangle, in Portante's section engine and in structuralcodes."""

import time

import numpy as np
import shapely

from services.codes.concrete import CONCRETE_PARAMETERS
from services.codes.concrete_grades import CONCRETE_GRADES, STEEL_GRADES
from services.concrete.materials import Materials
from services.concrete.section import SAGGING, sections_of
from services.concrete.ultimate import bent
from services.model.reinforcement import Bar
from services.model.sections import rectangle

_SHAPE = rectangle(300, 500)
_BARS = [Bar(diameter=18, y=y, z=z, start=0, end=1) for y in (-110, 0, 110) for z in (-210, 210)]
_LAWS = Materials(CONCRETE_GRADES["C30/37"], STEEL_GRADES["B450C"], CONCRETE_PARAMETERS["ntc2018"]).laws


def portante(count: int = 200_000) -> float:
    """Seconds per value."""
    forces = np.linspace(0, 1.5e6, count)
    started = time.perf_counter()
    bent(sections_of([_SHAPE], [_BARS]), _LAWS, SAGGING).take(np.zeros(count, int)).resistance(forces)
    return (time.perf_counter() - started) / count


def structuralcodes(integrator: str, count: int = 40) -> float:
    """Seconds per value, once its mesh exists."""
    from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
    from structuralcodes.materials.basic import GenericMaterial
    from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
    from structuralcodes.sections import BeamSection

    geometry = SurfaceGeometry(shapely.Polygon(_SHAPE.outline), GenericMaterial(2500, ParabolaRectangle(fc=_LAWS.f_cd)))
    steel = GenericMaterial(7850, ElasticPlastic(E=_LAWS.e_s, fy=_LAWS.f_yd, eps_su=0.0675))
    for bar in _BARS:
        geometry = add_reinforcement(geometry, (bar.y, bar.z), bar.diameter, steel)
    calculator = BeamSection(geometry, integrator=integrator).section_calculator
    calculator.calculate_bending_strength()
    started = time.perf_counter()
    for force in np.linspace(0, 1.5e6, count):
        calculator.calculate_bending_strength(n=-force)
    return (time.perf_counter() - started) / count
