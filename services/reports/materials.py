"""The values of each material in use, in the form of a derivation without formulas."""

from services.codes.concrete_grades import CONCRETE_GRADES, STEEL_GRADES
from services.codes.timber_grades import TIMBER_GRADES, Product, TimberGrade
from services.model.checks import Step
from services.model.elements import Material
from services.model.results import Derivation, Result
from services.model.text import Text
from services.model.units import shown
from services.reports.labels import MATERIAL_KIND

_PRODUCT = {
    Product.SOFTWOOD: Text("Solid softwood"),
    Product.HARDWOOD: Text("Solid hardwood"),
    Product.GLULAM: Text("Glued laminated timber"),
}


def materials_used(result: Result) -> list[Derivation]:
    materials = (row.member.material for row in result.members)
    distinct = {(material.grade or material.name, material.unit_weight): material for material in materials}
    steels = dict.fromkeys(row.reinforcement.steel for row in result.members if row.reinforcement)
    return [*map(_material, distinct.values()), *(_bar_steel(name) for name in steels if name and name in STEEL_GRADES)]


def _material(material: Material) -> Derivation:
    name = material.grade or material.name or "–"
    kind, standard = MATERIAL_KIND[material.kind], ""
    moduli: dict[str, float | None] = {"E": material.young, "G": material.shear}
    others = []
    if timber := TIMBER_GRADES.get(material.grade or ""):
        kind, standard, moduli = _PRODUCT[timber.product], timber.standard, dict(_timber_values(timber))
        others = [Step("ρ_k", "", timber.rho_k, "kg/m³"), Step("ρ_mean", "", timber.rho_mean, "kg/m³")]
    elif concrete := CONCRETE_GRADES.get(material.grade or ""):
        moduli = {"f_ck": concrete.f_ck, "f_cm": concrete.f_cm, "f_ctm": concrete.f_ctm, "E_cm": concrete.e_cm}
    if material.unit_weight is not None:
        others.append(Step("γ", "", shown(material.unit_weight, "kN/m³"), "kN/m³"))
    steps = [Step(symbol, "", value, "MPa") for symbol, value in moduli.items() if value is not None]
    title = Text("{kind}: {name}", kind=kind, name=name)
    return Derivation(id=name, title=title, clause=standard, steps=(*steps, *others))


def _timber_values(grade: TimberGrade) -> dict[str, float]:
    return {
        "f_m,k": grade.f_m_k,
        "f_t,0,k": grade.f_t_0_k,
        "f_c,0,k": grade.f_c_0_k,
        "f_c,90,k": grade.f_c_90_k,
        "f_v,k": grade.f_v_k,
        "E_0,mean": grade.e_0_mean,
        "E_0,05": grade.e_0_05,
        "G_mean": grade.g_mean,
    }


def _bar_steel(name: str) -> Derivation:
    steel = STEEL_GRADES[name]
    steps = Step("f_yk", "", steel.f_yk, "MPa"), Step("E_s", "", steel.e_s, "MPa")
    return Derivation(id=name, title=Text("{kind}: {name}", kind=Text("Reinforcing steel"), name=name), steps=steps)
