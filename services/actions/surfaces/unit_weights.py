"""The unit weight of things that weigh on the frame without being its members."""

from services.codes.grade_names import grade_named, recognise
from services.codes.timber_grades import TIMBER_GRADES
from services.model.elements import Material, MaterialKind
from services.model.units import KN_PER_M3

_CONCRETE = 25 * KN_PER_M3  # NTC Tab. 3.1.I; EN 1991-1-1 Tab. A.1
# A file that gives more than this, or less than that share of the usual value, has its units wrong.
_HEAVIEST = 100 * KN_PER_M3
_LIGHTEST_SHARE = 1 / 8


def graded(material: Material, grade: str | None) -> Material:
    """With the kind and grade that the brief gives, or else that its name suggests."""
    if grade is None:
        return recognise(material)
    named = grade_named(grade)
    return Material(name=material.name, kind=named.kind, grade=named.grade, unit_weight=material.unit_weight)


def unit_weight_of(material: Material) -> float | None:
    """The file's if it is credible, else the usual one of concrete or of the timber grade."""
    usual = _CONCRETE if material.kind is MaterialKind.CONCRETE else None
    if material.grade in TIMBER_GRADES:
        usual = TIMBER_GRADES[material.grade].unit_weight
    is_credible = _LIGHTEST_SHARE * (usual or 0) < (material.unit_weight or 0) <= _HEAVIEST
    return material.unit_weight if is_credible else usual
