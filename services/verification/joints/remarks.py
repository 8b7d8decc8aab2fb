"""What a described joint leaves unverified, and what its checks take for granted."""

from collections.abc import Iterator

from services.model.text import Text
from services.verification.context import Context
from services.verification.joints.detail import Detail
from services.verification.joints.fastener_group import FastenerGroup
from services.verification.joints.fastener_rules import advice
from services.verification.joints.forces import JointForces
from services.verification.joints.load_paths import LoadPaths
from services.verification.joints.straps import brittleness


def record_remarks(context: Context, paths: LoadPaths) -> None:
    detail, group, notes = paths.detail, paths.group, context.notes
    ids = context.ids(joint.own.member for joint in paths.joints)
    for text in _warnings(detail, group, paths.load):
        notes.warn(about_type(detail, text), ids)
    for text in _left_out(detail, group):
        notes.not_verified(about_type(detail, text), ids)
    for text in _assumptions(detail, group):
        notes.assume(about_type(detail, text), ids)


def about_type(detail: Detail, text: Text) -> Text:
    return Text("Joint {name}: {text}", name=detail.type_name, text=text)


def _warnings(detail: Detail, group: FastenerGroup | None, load: JointForces) -> Iterator[Text]:
    if group:
        yield from advice(group)
    if detail.spec.strap and load.seismic.any() and (text := brittleness(detail.spec.strap, detail.code)):
        yield text


def _left_out(detail: Detail, group: FastenerGroup | None) -> Iterator[Text]:
    spec = detail.spec
    if spec.strap and not group:
        yield Text("The anchorage of the strap. Describe it under `fasteners`.")
    if spec.dovetail:
        yield Text("The supporting beam where the mortise cuts it.")
    if spec.screws:
        yield Text("The screws' distance from the end of the timber.")
    if spec.screws and not (spec.seat or spec.dovetail):
        yield Text("The seat that the screws hold the member on. Describe it under `bearing`.")
    if group is None:
        return
    if group.spec.plate:
        yield Text("The steel plate itself, and how it is fixed on its other side.")
    if group.spec.count:
        yield Text("Spacings, splitting and block shear, which need the layout. Give it as a `grid`.")
    elif spec.strap:
        yield Text("Edge distances and splitting of the timber under the anchor plate; without `end_mm`, block shear.")
    elif group.spec.plate and group.spec.circles and group.own.outward:
        yield Text("Block shear, for which the code has no rule on a circle.")
    if group.spec.reinforced:
        yield Text("The reinforcement against splitting.")


def _assumptions(detail: Detail, group: FastenerGroup | None) -> Iterator[Text]:
    if detail.spec.strap:
        yield Text("The strap lies on the deck, which carries its weight.")
    if group is None:
        return
    for ply in group.plies:
        if ply.end_assumed:
            yield Text("A member ends flush with the other, {end:.0f} mm past the last fastener.", end=round(ply.end))
    if group.spec.plate and not detail.spec.strap:
        yield Text("The fasteners are centred on the node: the moment of any offset goes to the plate's other side.")
    if group.spec.circles:
        yield Text("The code has no n_ef for a circle, so every fastener is reduced as one in a row of two.")
    if group.spec.over_support:
        yield Text("A support right under the fasteners takes the force across the other member's grain.")
