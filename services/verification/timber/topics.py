"""The checks of a timber member."""

from services.model.checks import Topic
from services.model.text import Text

BENDING = Topic("timber.bending", Text("Bending"), "NTC 4.4.8.1.6; EN 1995-1-1 6.1.6", "MPa")
SHEAR = Topic("timber.shear", Text("Shear"), "NTC 4.4.8.1.9; EN 1995-1-1 6.1.7", "MPa")
TENSION = Topic("timber.tension", Text("Tension along the grain"), "NTC 4.4.8.1.1; EN 1995-1-1 6.1.2", "MPa")
COMPRESSION = Topic(
    "timber.compression", Text("Compression along the grain"), "NTC 4.4.8.1.3; EN 1995-1-1 6.1.4", "MPa"
)
TORSION = Topic("timber.torsion", Text("Torsion"), "NTC 4.4.8.1.10; EN 1995-1-1 6.1.8", "MPa")
BENDING_TENSION = Topic("timber.bending_tension", Text("Bending with tension"), "NTC 4.4.8.1.7; EN 1995-1-1 6.2.3")
BENDING_COMPRESSION = Topic(
    "timber.bending_compression", Text("Bending with compression"), "NTC 4.4.8.1.8; EN 1995-1-1 6.2.4"
)
SHEAR_TORSION = Topic("timber.shear_torsion", Text("Shear with torsion"), "NTC 4.4.8.1.11")
BUCKLING = Topic("timber.buckling", Text("Column buckling"), "NTC 4.4.8.2.2; EN 1995-1-1 6.3.2")
LATERAL_BUCKLING = Topic(
    "timber.lateral_buckling", Text("Lateral-torsional buckling"), "NTC 4.4.8.2.1; EN 1995-1-1 6.3.3"
)
SECOND_ORDER = Topic("timber.second_order", Text("Strength under second-order sway"), "EN 1995-1-1 5.4.4")

DEFLECTION_INST = Topic("timber.deflection_inst", Text("Instantaneous deflection"), "NTC 4.4.7; EN 1995-1-1 7.2", "mm")
DEFLECTION_FIN = Topic("timber.deflection_fin", Text("Final deflection"), "NTC 4.4.7; EN 1995-1-1 2.2.3, 7.2", "mm")
DEFLECTION_GROSS = Topic(
    "timber.deflection_gross", Text("Final deflection without precamber"), "NTC 4.4.7; EN 1995-1-1 2.2.3, 7.2", "mm"
)

FREQUENCY = Topic("timber.vibration_frequency", Text("Floor vibration: frequency"), "EN 1995-1-1 7.3.3", "Hz")
STIFFNESS = Topic("timber.vibration_stiffness", Text("Floor vibration: point load"), "EN 1995-1-1 7.3.3", "mm")
VELOCITY = Topic("timber.vibration_velocity", Text("Floor vibration: impulse"), "EN 1995-1-1 7.3.3", "mm/(Ns²)")
