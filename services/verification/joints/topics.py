"""The checks of a timber joint."""

from services.model.checks import Topic
from services.model.text import Text

_NAILS = Topic("connection.nails", Text("Nails in shear"), "EN 1995-1-1 8.2, 8.3", "kN")
SHEAR_BY_KIND = {
    "dowel": Topic("connection.dowels", Text("Dowels in shear"), "EN 1995-1-1 8.2, 8.6", "kN"),
    "bolt": Topic("connection.bolts", Text("Bolts in shear"), "EN 1995-1-1 8.2, 8.5.1", "kN"),
    "nail": _NAILS,
    "ringed_nail": _NAILS,
    "screw": Topic("connection.screws", Text("Screws in shear"), "EN 1995-1-1 8.2, 8.7.1", "kN"),
}

SPLITTING = Topic("connection.splitting", Text("Splitting at the fasteners"), "EN 1995-1-1 8.1.4", "kN")
ZONE_SHEAR = Topic("connection.zone_shear", Text("Shear in the joint zone"), "EN 1995-1-1 6.1.7", "MPa")
BLOCK_SHEAR = Topic("connection.block_shear", Text("Block and plug shear"), "EN 1995-1-1 Annex A", "kN")
NET_SECTION = Topic("timber.net_section", Text("Net section at the joint"), "EN 1995-1-1 5.2, 6.2")
NOTCH = Topic("timber.notch", Text("Shear at the notch"), "EN 1995-1-1 6.5.2", "MPa")

_TABLES = "EN 1995-1-1 Tab. 8.2, 8.4, 8.5, 8.6"
SPACING = Topic(
    "connection.spacing", Text("Spacing of the fasteners"), _TABLES, "mm", detailing=True, force_dependent=True
)
EDGE = Topic(
    "connection.edge_distance", Text("Distance from the edge"), _TABLES, "mm", detailing=True, force_dependent=True
)
END = Topic(
    "connection.end_distance", Text("Distance from the end"), _TABLES, "mm", detailing=True, force_dependent=True
)
PENETRATION = Topic(
    "connection.penetration", Text("Penetration of the point"), "EN 1995-1-1 8.3.1.2, 8.7.2", "mm", detailing=True
)
THICKNESS = Topic(
    "connection.thickness", Text("Thickness of undrilled timber"), "EN 1995-1-1 8.3.1.2", "mm", detailing=True
)
PREDRILLING = Topic("connection.predrilling", Text("Need to predrill"), "EN 1995-1-1 8.3.1.1", detailing=True)
DUCTILITY = Topic(
    "connection.ductility", Text("Slenderness in a dissipative zone"), "NTC 7.7.3.1; EN 1998-1 8.3", detailing=True
)

_CONTACT = "EN 1995-1-1 6.1.5, 6.2.2"
_SEAT = Topic("connection.bearing", Text("Bearing on the seat"), _CONTACT, "MPa")
BEARING_BY_FACE = {
    "seat": _SEAT,
    "underside": _SEAT,
    "top": Topic("connection.bearing_top", Text("Bearing on the top face"), _CONTACT, "MPa"),
    "plumb": Topic("connection.bearing_plumb", Text("Bearing on the plumb face"), _CONTACT, "MPa"),
    "end": Topic("connection.bearing_end", Text("Bearing on the end face"), _CONTACT, "MPa"),
}
BEARING_BASE = Topic("connection.bearing_base", Text("Bearing in the supporting timber"), _CONTACT, "MPa")

_SCREW_CLAUSES = {"en1995": "EN 1995-1-1 8.7.2", "en1995_2004": "EN 1995-1-1:2004 8.7.2", "din1052": "DIN 1052 12.8.2"}
SCREW_WITHDRAWAL_BY_RULE = {
    rule: Topic("connection.screw_withdrawal", Text("Screws in tension: withdrawal"), clause, "kN")
    for rule, clause in _SCREW_CLAUSES.items()
}
SCREW_HEAD_BY_RULE = {
    rule: Topic("connection.screw_head", Text("Screws in tension: head pull-through"), clause, "kN")
    for rule, clause in _SCREW_CLAUSES.items()
}
SCREW_STEEL = Topic("connection.screw_steel", Text("Screws in tension: steel"), "EN 1993-1-8 Tab. 3.4", "kN")
SCREW_COMBINED = Topic("connection.screw_combined", Text("Screws in shear and tension"), "EN 1995-1-1 8.7.1, 8.7.3")
SCREW_ANGLE = Topic(
    "connection.screw_angle",
    Text("Angle between screw and grain"),
    "EN 1995-1-1 8.7.2",
    "°",
    detailing=True,
    cure=Text("Drive the screws at a slant and give `angle_deg`, or use `fasteners` with a plate."),
)

_STRAP = "NTC 4.2.4.1.2; EN 1993-1-1 6.2.3"
STRAP_GROSS = Topic("connection.strap_gross", Text("Strap: yielding of the gross section"), _STRAP, "kN")
STRAP_NET = Topic("connection.strap_net", Text("Strap: rupture at the holes"), _STRAP, "kN")

SECOND_ORDER = Topic("connection.second_order", Text("Strength under second-order sway"), "EN 1995-1-1 5.4.4")

# These are never computed: they keep a joint from passing.
UPLIFT = Topic("connection.uplift", Text("Uplift from a seat that nothing holds down"), "EN 1990 6.4.2", "kN")
UNCARRIED = Topic("connection.uncarried", Text("Force that no described part carries"), "EN 1990 6.4.2", "kN")
UNKNOWN_TIMBER = Topic("connection.timber", Text("Timber of the joint"), "EN 1995-1-1 8")
