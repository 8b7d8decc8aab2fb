"""Gives each member its grade, moduli, weight and section, from the file and the brief."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from services.brief.members import MemberOptions, MemberSettings, SectionSpec
from services.brief.schema import Brief
from services.brief.selection import folded
from services.codes.concrete_grades import CONCRETE_GRADES
from services.codes.grade_names import grade_named, recognise
from services.codes.timber_grades import TIMBER_GRADES
from services.model.elements import Material, MaterialKind
from services.model.frame import Frame
from services.model.notes import Notes
from services.model.sections import Section, Shape, circle, rectangle, tee
from services.model.text import Text
from services.model.units import KN_PER_M3

_CRACKED_IN_TORSION = 0.01  # a torque that is not verified must not relieve other members, EN 1992-1-1 6.3.1(2)
_LIGHTEST_REINFORCED = 24.5 * KN_PER_M3  # 2.5 t/m³; a lighter concrete in the file leaves out its bars
_REINFORCED = 25 * KN_PER_M3  # NTC Tab. 3.1.I; EN 1991-1-1 Tab. A.1
_CONCRETE_YOUNG_OVER_SHEAR = 2.4  # ν = 0.2, EN 1992-1-1 3.1.3 (4)
_YOUNG_OVER_SHEAR = 2.6  # ν = 0.3, for any other material
# Typical values, so that a member without a grade still carries stiffness and weight.
_TYPICAL = {
    MaterialKind.TIMBER: Material(young=11_000, shear=690, unit_weight=5 * KN_PER_M3, thermal_expansion=5e-6),
    MaterialKind.CONCRETE: Material(young=30_000, shear=12_500, unit_weight=_REINFORCED, thermal_expansion=10e-6),
    MaterialKind.STEEL: Material(young=210_000, shear=80_770, unit_weight=78.5 * KN_PER_M3, thermal_expansion=12e-6),
}
_UNKNOWN = Material(young=11_000, thermal_expansion=12e-6)


def with_materials(frame: Frame, brief: Brief, settings: Sequence[MemberSettings], notes: Notes) -> Frame:
    grade_by_name = {folded(name): grade for name, grade in brief.materials.items()}
    completed = cache(_completed)
    members = []
    for member, options in zip(frame.members, (each.options for each in settings), strict=True):
        grade = options.grade or grade_by_name.get(folded(member.material.name))
        material, guess = completed(member.material, grade, options.unit_weight_kN_m3)
        if guess and material.kind in _TYPICAL:
            notes.assume(guess, [member.global_id])
        elif guess:
            notes.block_structure(guess, [member.global_id])
        if member.section_missing and options.section:
            member = replace(member, unfit=None, section_missing=False)
        elif member.section_missing:
            text = Text("A member has no section, so its weight and stiffness are unknown; give it under members.")
            notes.block_structure(text, [member.global_id])
        if member.is_cut_in_span and not options.section:
            text = Text("A notch or a hole between its joints weakens it: give under `members` the net `section`.")
            notes.block_members(text, [member.global_id])
        slackens = member.tension_only if options.tension_only is None else options.tension_only
        section = _section(member.section, options)
        if options.compatibility_torsion and material.kind is MaterialKind.CONCRETE:
            section = replace(section, i_t=_CRACKED_IN_TORSION * section.i_t)
        members.append(replace(member, material=material, section=section, tension_only=slackens))
    return replace(frame, members=tuple(members))


def _completed(material: Material, grade: str | None, unit_weight_kn_m3: float | None) -> tuple[Material, Text | None]:
    """The material with all that the analysis needs, and what had to be guessed for it."""
    material = _with_values_of_grade(_graded(material, grade))
    if unit_weight_kn_m3 is not None:
        material = replace(material, unit_weight=unit_weight_kn_m3 * KN_PER_M3)
    typical = _TYPICAL.get(material.kind, _UNKNOWN)
    young = material.young or typical.young or 0.0
    completed = replace(
        material,
        young=young,
        shear=material.shear or typical.shear or young / _YOUNG_OVER_SHEAR,
        unit_weight=typical.unit_weight if material.unit_weight is None else material.unit_weight,
        thermal_expansion=material.thermal_expansion or typical.thermal_expansion,
    )
    return completed, _guessed_stiffness(material) if material.young is None else None


def _graded(material: Material, grade: str | None) -> Material:
    """With the brief's grade, or else the one that the file names."""
    material = recognise(material)
    if not grade:
        return material
    given = grade_named(grade, material.kind)
    if material.kind not in (given.kind, MaterialKind.UNKNOWN):
        material = Material(name=material.name)  # the file's values are another material's
    return replace(material, kind=given.kind, grade=given.grade)


def _with_values_of_grade(material: Material) -> Material:
    if timber := TIMBER_GRADES.get(material.grade or ""):
        return replace(material, young=timber.e_0_mean, shear=timber.g_mean, unit_weight=timber.unit_weight)
    if concrete := CONCRETE_GRADES.get(material.grade or ""):
        weight = material.unit_weight if (material.unit_weight or 0) >= _LIGHTEST_REINFORCED else _REINFORCED
        shear = concrete.e_cm / _CONCRETE_YOUNG_OVER_SHEAR
        return replace(material, young=concrete.e_cm, shear=shear, unit_weight=weight)
    return material


def _guessed_stiffness(material: Material) -> Text:
    if material.kind in _TYPICAL:
        return Text(
            "The material “{name}” has no grade and no modulus; typical stiffness and weight are used.",
            name=material.name,
        )
    return Text(
        "The stiffness of the material “{name}” is unknown; give its grade under materials.", name=material.name
    )


def _section(section: Section, options: MemberOptions) -> Section:
    if options.section:
        return _as_specified(options.section, options.pieces or section.pieces)
    if options.pieces and section.shape is Shape.RECTANGLE:
        return rectangle(section.b * section.pieces / options.pieces, section.h, options.pieces)
    return section


def _as_specified(spec: SectionSpec, pieces: int) -> Section:
    if spec.b_mm is None or spec.h_mm is None:
        return circle(spec.diameter_mm, pieces)
    if spec.flange_width_mm and spec.flange_depth_mm:
        return tee(web=spec.b_mm, h=spec.h_mm, flange_width=spec.flange_width_mm, flange_depth=spec.flange_depth_mm)
    return rectangle(spec.b_mm, spec.h_mm, pieces)
