"""What a described joint leaves unverified, and what its checks take for granted."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from services.brief.connections import Face
from services.model.arrays import Floats
from services.model.checks import Topic, Verdicts, Worksheet
from services.model.results import ConnectionResult
from services.model.text import Text
from services.verification.context import Context
from services.verification.joints.carpentry import face_normal, faces
from services.verification.joints.detail import Detail
from services.verification.joints.fastener_rules import advice
from services.verification.joints.joint import Joint
from services.verification.joints.lap import Lap
from services.verification.joints.loading import Loading
from services.verification.joints.paths import LoadPaths
from services.verification.joints.straps import brittleness
from services.verification.joints.uncarried import main_force_left

UPLIFT = Topic("connection.uplift", Text("Uplift from a seat that nothing holds down"), "EN 1990 6.4.2", "kN")
UNCARRIED = Topic("connection.uncarried", Text("Force that no described part carries"), "EN 1990 6.4.2", "kN")
UNKNOWN = Topic("connection.timber", Text("Timber of the joint"), "EN 1995-1-1 8")

_MAIN_FACES: tuple[Face, ...] = ("seat", "underside", "end", "plumb")


def report(context: Context, paths: LoadPaths) -> Iterator[Verdicts]:
    """Leaves notes, and yields the checks that could not be computed, which keep a joint from passing."""
    detail, lap, load, notes = paths.detail, paths.joints[0].lap, paths.load, context.notes
    ids = [context.frame.members[joint.own.member].global_id for joint in paths.joints]
    if _lacks_timber(detail, lap):
        yield Worksheet().govern(UNKNOWN, demand=np.full(len(paths.joints), math.nan))
        return
    for text in _warnings(detail, lap, load):
        notes.warn(_of_type(detail, text), ids)
    for text in _left_out(detail, lap):
        notes.not_verified(_of_type(detail, text), ids)
    for text in _assumed(detail, lap):
        notes.assume(_of_type(detail, text), ids)
    if (uplift := _free_uplift(detail, lap, load)) is not None:
        yield _unresisted(UPLIFT, uplift, paths)
    yield _unresisted(UNCARRIED, main_force_left(paths, reported=uplift), paths)


def _unresisted(topic: Topic, force: Floats, paths: LoadPaths) -> Verdicts:
    sheet = Worksheet()
    acts = (sheet.given("F_d", force, "kN") > 0) & paths.whole[:, None, None]
    worst = sheet.govern(topic, demand=force, cases=paths.load, where=acts)
    return [check._replace(resistance=math.nan) if check else None for check in worst]


def explain_gaps(context: Context, joints: Sequence[Joint], results: Sequence[ConnectionResult]) -> None:
    """Says what to add to the brief for each check that could not be computed."""
    for joint, result in zip(joints, results, strict=True):
        for check in result.checks:
            if math.isnan(check.utilisation):
                cure = _cure(check.topic, joint.detail, forces_known=not math.isnan(check.demand))
                context.notes.block_members(_of_type(joint.detail, cure), result.member_ids)


def _cure(topic: Topic, detail: Detail, *, forces_known: bool) -> Text:
    if detail.is_cut_sideways:
        return Text("The member's depth lies level. Turn its axes in the model, so that the depth stands upright.")
    if topic is UNKNOWN:
        return Text(
            "It needs rectangular members with a timber grade. Give their grade, or for a support its `support_grade`."
        )
    if topic is UPLIFT:
        return Text("The member lifts off its contact face. Add `screws` or `fasteners` that hold it down.")
    if topic is UNCARRIED:
        return Text("No part takes its greatest force. Describe one that does, or free that direction in `joints`.")
    if forces_known or topic.id == "connection.screw_combined":
        return Text("Its screws lack a declared value. Give `f_head_k_MPa`, and `f_ax_k_MPa` for an unusual thread.")
    return Text("Forces from another program do not tell the force through a joint inside a member. Split the member.")


def _of_type(detail: Detail, text: Text) -> Text:
    return Text("Joint {name}: {text}", name=detail.type_name, text=text)


def _lacks_timber(detail: Detail, lap: Lap | None) -> bool:
    spec = detail.spec
    return bool(
        (spec.fasteners and lap is None)
        or (detail.own is None and not spec.strap)
        or (spec.screws and detail.base_grade is None)
    )


def _warnings(detail: Detail, lap: Lap | None, load: Loading) -> Iterator[Text]:
    if lap:
        yield from advice(lap)
    if detail.spec.strap and load.seismic.any() and (text := brittleness(detail.spec.strap, detail.code)):
        yield text


def _left_out(detail: Detail, lap: Lap | None) -> Iterator[Text]:
    spec = detail.spec
    if spec.strap and not lap:
        yield Text("The anchorage of the strap. Describe it under `fasteners`.")
    if spec.dovetail:
        yield Text("The supporting beam where the mortise cuts it.")
    if spec.screws:
        yield Text("The screws' distance from the end of the timber.")
    if spec.screws and not (spec.seat or spec.dovetail):
        yield Text("The seat that the screws hold the member on. Describe it under `bearing`.")
    if lap is None:
        return
    if lap.spec.plate:
        yield Text("The steel plate itself, and how it is fixed on its other side.")
    if lap.spec.count:
        yield Text("Spacings, splitting and block shear, which need the layout. Give it as a `grid`.")
    elif spec.strap:
        yield Text("Edge distances and splitting of the timber under the anchor plate; without `end_mm`, block shear.")
    if lap.spec.reinforced:
        yield Text("The reinforcement against splitting.")


def _assumed(detail: Detail, lap: Lap | None) -> Iterator[Text]:
    if detail.spec.strap:
        yield Text("The strap lies on the deck, which carries its weight.")
    if lap is None:
        return
    for ply in lap.plies:
        if ply.end_assumed:
            yield Text("A member ends flush with the other, {end:.0f} mm past the last fastener.", end=round(ply.end))
    if lap.spec.plate and not detail.spec.strap:
        yield Text("The fasteners are centred on the node: the moment of any offset goes to the plate's other side.")
    if lap.spec.circles:
        yield Text("The code has no n_ef for a circle, so every fastener is reduced as one in a row of two.")
    if lap.spec.over_support:
        yield Text("A support right under the fasteners takes the force across the other member's grain.")


def _free_uplift(detail: Detail, lap: Lap | None, load: Loading) -> Floats | None:
    """The force that opens the face on which a joint of contacts alone relies, as does one dowelled from above."""
    kinds = {bearing.face for bearing in faces(detail)}
    closing = kinds - {"top", "seat"} if "top" in kinds else kinds  # a top face holds the seat down
    if (lap and not lap.flat) or detail.spec.screws or not closing or not detail.own:
        return None
    face = next(face for face in _MAIN_FACES if face in closing)
    return np.maximum(-load.towards(face_normal(face, detail, detail.own)), 0)
