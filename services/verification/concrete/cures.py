"""What to change in the brief when a check fails."""

from services.model.text import Text

_MORE_BARS = Text("Add bars under `reinforcement`, or give a larger `section`.")
_LARGER_SECTION = Text("Give a larger `section`, or a stronger `grade`.")
_SLENDER = Text(
    "Add bars or give a larger `section`; if bracing outside the model holds the nodes, say so with `braced`."
)
_SHEAR = Text("Give closer or thicker `stirrups`; where the struts govern, give a larger `section`.")
_TORSION = Text(
    "Add stirrups and bars, or give a larger `section`; if equilibrium does not need this torsion, "
    "set `compatibility_torsion`."
)
_SUPPORT_TIE = Text("Carry more bottom bars into the support; a lower parameter `cot_theta_max` lessens their force.")
_CRACKS = Text("Give more bars on the stretched face, thinner and closer together.")
_DEEPER = Text("Give a deeper `section`, or add bars on both faces.")
_COVER = Text(
    "Raise `cover_mm` by the difference; where the placing of the bars is controlled, "
    "lower the parameter `cover_tolerance_mm`."
)
_CROWDED = Text("Give fewer bars in each layer, or a wider `section`.")
_LONGER = Text("Make the bars longer in the `schedule`, or bend their ends.")
_LONGER_LAP = Text("Make the lap longer, or lap fewer bars at one place.")
_MORE_STEEL = Text("Add bars under `reinforcement`.")
_FIXITY = Text(
    "Add `top` bars; if the ends are free to turn, set the parameter `end_fixity_share` "
    "(for a rib `rib_end_moment_factor`) to 0."
)
_STIRRUPS = Text("Give thicker `stirrups`, and closer ones where their area is too small.")
_CLOSER = Text("Give closer `stirrups`, or `end_stirrups` where only the ends need them.")
_LEGS = Text("Give `stirrups` with more legs, such as 4d8/150.")
_THICKER = Text("Give thicker bars.")

CURES = {
    "axial": _MORE_BARS,
    "bending": _MORE_BARS,
    "biaxial_bending": _MORE_BARS,
    "steel_stress": _MORE_BARS,
    "flange_shear": _LARGER_SECTION,
    "stress_characteristic": _LARGER_SECTION,
    "stress_quasi_permanent": _LARGER_SECTION,
    "max_steel": _LARGER_SECTION,
    "second_order": _SLENDER,
    "shear": _SHEAR,
    "biaxial_shear": _SHEAR,
    "torsion": _TORSION,
    "torsion_bars": _TORSION,
    "support_tie": _SUPPORT_TIE,
    "crack_width": _CRACKS,
    "crack_tables": _CRACKS,
    "deflection": _DEEPER,
    "deflection_partitions": _DEEPER,
    "span_to_depth": _DEEPER,
    "cover": _COVER,
    "bar_spacing": _CROWDED,
    "curtailment": _LONGER,
    "anchorage": _LONGER,
    "end_anchorage": _LONGER,
    "support_steel": _LONGER,
    "lap": _LONGER_LAP,
    "min_steel": _MORE_STEEL,
    "min_crack_steel": _MORE_STEEL,
    "bar_count": _MORE_STEEL,
    "bar_distance": _MORE_STEEL,
    "end_fixity": _FIXITY,
    "min_stirrups": _STIRRUPS,
    "lap_links": _STIRRUPS,
    "tie_diameter": _STIRRUPS,
    "stirrup_spacing": _CLOSER,
    "tie_spacing": _CLOSER,
    "leg_spacing": _LEGS,
    "bar_diameter": _THICKER,
}
