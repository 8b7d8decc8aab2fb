"""Uniform forces on the whole of a member. Nearly all loads of a large model are such, so they are read in bulk."""

from typing import NamedTuple

from ifc_adapters.analysis_view.load_values import LINEAR, LoadValues
from ifc_adapters.entities import MALFORMED, Entity, IfcFile, rows
from services.model.vectors import Vector


class PlainAction(NamedTuple):
    force: Vector
    is_local: bool


def plain_actions(file: IfcFile, values: LoadValues) -> dict[int, PlainAction]:
    """By STEP id. All others, the malformed among them, are left to be read one by one."""
    names = ["AppliedLoad", "GlobalOrLocal", "Representation", "ProjectedOrTrue"]
    is_2x3 = file.schema == "IFC2X3"
    actions = (
        rows(file, "IfcStructuralLinearAction", *names)
        if is_2x3
        else rows(file, "IfcStructuralCurveAction", *names, "PredefinedType")
    )
    plain = {}
    for action, load, system, shape, projection, *distribution in actions:
        is_uniform = action.is_a() == "IfcStructuralLinearAction" if is_2x3 else distribution[0] in (None, "CONST")
        if is_uniform and shape is None and projection != "PROJECTED_LENGTH" and (force := _line_force(values, load)):
            plain[action.id()] = PlainAction(force, is_local=system == "LOCAL_COORDS")
    return plain


def _line_force(values: LoadValues, load: Entity) -> Vector | None:
    try:
        kind, force, moment = values.of(load)
    except MALFORMED:
        return None
    return force if kind == LINEAR and not any(moment) else None
