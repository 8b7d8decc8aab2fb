"""The checks of concrete members. Their ids are public."""

from dataclasses import replace

from services.model.checks import Topic
from services.model.text import Text
from services.verification.concrete.cures import CURES


def _topic(name: str, title: Text, eurocode: str, ntc: str = "", *, unit: str = "") -> Topic:
    clause = f"EN 1992-1-1 {eurocode}" + (f"; NTC 2018 {ntc}" if ntc else "")
    return Topic(f"concrete.{name}", title, clause, unit, cure=CURES.get(name))


def _rule(name: str, title: Text, eurocode: str, ntc: str = "", *, unit: str = "mm") -> Topic:
    """A detailing rule that geometry decides, or the extremes of single forces, which screening never misses."""
    return replace(_topic(name, title, eurocode, ntc, unit=unit), detailing=True)


def _force_rule(name: str, title: Text, eurocode: str, ntc: str = "", *, unit: str = "mm") -> Topic:
    """A detailing rule whose demand grows with the forces."""
    return replace(_rule(name, title, eurocode, ntc, unit=unit), force_dependent=True)


AXIAL = _topic("axial", Text("Axial force"), "6.1", "4.1.2.3.4", unit="kN")
BENDING = _topic("bending", Text("Bending at the acting axial force"), "6.1", "4.1.2.3.4", unit="kNm")
BIAXIAL = _topic("biaxial_bending", Text("Biaxial bending"), "5.8.9", "4.1.2.3.4.2")
CURTAILMENT = _topic("curtailment", Text("Bending with shifted moment and developed bars"), "9.2.1.3", unit="kNm")
SECOND_ORDER = _topic("second_order", Text("Imperfection and second-order moment"), "5.2, 5.8", "4.1.2.3.9", unit="kNm")
SHEAR = _topic("shear", Text("Shear"), "6.2", "4.1.2.3.5", unit="kN")
BIAXIAL_SHEAR = _topic("biaxial_shear", Text("Shear in both directions"), "6.2", "4.1.2.3.5")
FLANGE_SHEAR = _topic("flange_shear", Text("Struts between web and flange"), "6.2.4", unit="MPa")
TORSION = _topic("torsion", Text("Torsion with shear"), "6.3.2", "4.1.2.3.6")
TORSION_BARS = _topic("torsion_bars", Text("Bending with the pull of torsion"), "6.3.2(3)", "4.1.2.3.6", unit="kNm")
SUPPORT_TIE = _topic("support_tie", Text("Bottom tie at a support"), "9.2.1.4(2)", "4.1.6.1.1", unit="kN")
REQUIRED_STEEL = _topic("required_steel", Text("Steel that the member needs"), "6.1", "4.1.2.3.4", unit="mm²")

CONCRETE_STRESS = _topic(
    "stress_characteristic", Text("Concrete stress, characteristic"), "7.2(2)", "4.1.2.2.5.1", unit="MPa"
)
LASTING_STRESS = _topic(
    "stress_quasi_permanent", Text("Concrete stress, quasi-permanent"), "7.2(3)", "4.1.2.2.5.1", unit="MPa"
)
STEEL_STRESS = _topic("steel_stress", Text("Steel stress, characteristic"), "7.2(5)", "4.1.2.2.5.2", unit="MPa")
CRACK_WIDTH = _topic("crack_width", Text("Crack width"), "7.3.4", "4.1.2.2.4", unit="mm")
CRACK_TABLES = _topic("crack_tables", Text("Crack control by bar diameter or spacing"), "7.3.3", "C4.1.2.2.4.5")
DEFLECTION = _topic("deflection", Text("Long-term deflection"), "7.4.3", "C4.1.2.2.2", unit="mm")
PARTITION_DEFLECTION = _topic(
    "deflection_partitions", Text("Deflection after partitions are built"), "7.4.1(5)", "C4.1.2.2.2", unit="mm"
)
SPAN_TO_DEPTH = _topic("span_to_depth", Text("Ratio of span to depth"), "7.4.2", "C4.1.2.2.2")

COVER = _rule("cover", Text("Cover"), "4.4.1", "C4.1.6.1.3")
BAR_SPACING = _rule("bar_spacing", Text("Clear distance between bars"), "8.2", "4.1.6.1.3")
ANCHORAGE = _force_rule("anchorage", Text("Anchorage of curtailed bars"), "8.4, 9.2.1.3", "4.1.2.3.10")
END_ANCHORAGE = _force_rule("end_anchorage", Text("Anchorage in a support"), "8.4, 9.2.1.4", "4.1.2.3.10")
LAP = _force_rule("lap", Text("Lap length"), "8.7.3", "4.1.6.1.4")
LAP_LINKS = _rule("lap_links", Text("Stirrups along a lap"), "8.7.4.1", unit="mm²")
MIN_STEEL = _rule("min_steel", Text("Least longitudinal steel"), "9.2.1.1, 9.5.2", "4.1.6.1", unit="mm²")
MAX_STEEL = _rule("max_steel", Text("Greatest longitudinal steel"), "9.2.1.1, 9.5.2", "4.1.6.1", unit="mm²")
MIN_CRACK_STEEL = _rule("min_crack_steel", Text("Least steel against cracking"), "7.3.2", unit="mm²")
END_FIXITY = _force_rule("end_fixity", Text("Unintended fixity at a simple end"), "9.2.1.2(1), 9.3.1.2(2)", unit="kNm")
SUPPORT_STEEL = _rule("support_steel", Text("Bottom steel carried to a support"), "9.2.1.4(1), 9.2.1.5", unit="mm²")
MIN_STIRRUPS = _rule("min_stirrups", Text("Least stirrups"), "9.2.2(5)", "4.1.6.1.1", unit="mm²/m")
STIRRUP_SPACING = _rule("stirrup_spacing", Text("Spacing of stirrups"), "9.2.2(6), 9.2.1.2(3), 9.2.3", "4.1.6.1.1")
LEG_SPACING = _rule("leg_spacing", Text("Distance between the legs of stirrups"), "9.2.2(8)")
RIB_GEOMETRY = _rule("rib_geometry", Text("Proportions of a ribbed slab"), "5.3.1(6)", unit="")
BAR_DIAMETER = _rule("bar_diameter", Text("Diameter of a column's bars"), "9.5.2(1)", "4.1.6.1.2")
BAR_COUNT = _rule("bar_count", Text("A bar in every corner of a column"), "9.5.2(4)", unit="")
BAR_DISTANCE = _rule("bar_distance", Text("Distance between a column's bars"), "9.5.2", "4.1.6.1.2")
TIE_DIAMETER = _rule("tie_diameter", Text("Diameter of ties"), "9.5.3(1)", "4.1.6.1.2")
TIE_SPACING = _rule("tie_spacing", Text("Spacing of ties"), "9.5.3(3), (4)", "4.1.6.1.2")
