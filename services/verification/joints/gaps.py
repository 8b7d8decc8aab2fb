"""What keeps a described joint from passing although no check fails, and the cure for it."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from services.brief.connections import Face
from services.model.arrays import Floats
from services.model.checks import Check, Topic, Verdicts
from services.model.results import ConnectionResult
from services.model.text import Text
from services.model.worksheet import Worksheet
from services.verification.context import Context
from services.verification.joints import topics
from services.verification.joints.carpentry import contact_faces, face_normal
from services.verification.joints.detail import Detail
from services.verification.joints.joint import Joint
from services.verification.joints.load_paths import LoadPaths
from services.verification.joints.remarks import about_type
from services.verification.joints.uncarried import main_force_left

_MAIN_FACES: tuple[Face, ...] = ("seat", "underside", "end", "plumb")


def gap_checks(paths: LoadPaths) -> Iterator[Verdicts]:
    """Checks that have no resistance to compute."""
    if lacks_timber(paths):
        yield Worksheet().govern(topics.UNKNOWN_TIMBER, demand=np.full(len(paths.joints), math.nan))
        return
    if (uplift := _free_uplift(paths)) is not None:
        yield _unresisted(topics.UPLIFT, uplift, paths)
    yield _unresisted(topics.UNCARRIED, main_force_left(paths, reported=uplift), paths)


def lacks_timber(paths: LoadPaths) -> bool:
    detail, spec = paths.detail, paths.detail.spec
    return bool(
        (spec.fasteners and paths.group is None)
        or (detail.own is None and not spec.strap)
        or (spec.screws and detail.base_grade is None)
        or (detail.other_is_odd_timber and (spec.screws or contact_faces(detail)))
    )


def explain_gaps(context: Context, joints: Sequence[Joint], results: Sequence[ConnectionResult]) -> None:
    """Says what to add to the brief for each check that could not be computed."""
    for joint, result in zip(joints, results, strict=True):
        for check in result.checks:
            if math.isnan(check.utilisation):
                context.notes.block_members(about_type(joint.detail, _cure(check, joint.detail)), result.member_ids)


def _cure(check: Check, detail: Detail) -> Text:
    if detail.is_cut_sideways:
        return Text("The member's depth lies level. Turn its axes in the model, so that the depth stands upright.")
    if check.topic is topics.UNKNOWN_TIMBER:
        return Text(
            "It needs rectangular members with a timber grade. Give their grade, or for a support its `support_grade`."
        )
    if check.topic is topics.UPLIFT:
        return Text("The member lifts off its contact face. Add `screws` or `fasteners` that hold it down.")
    if check.topic is topics.UNCARRIED:
        return Text("No part takes its greatest force. Describe one that does, or free that direction in `joints`.")
    if not math.isnan(check.demand) or check.topic is topics.SCREW_COMBINED:
        return Text("Its screws lack a declared value. Give `f_head_k_MPa`, and `f_ax_k_MPa` for an unusual thread.")
    return Text("Forces from another program do not tell the force through a joint inside a member. Split the member.")


def _free_uplift(paths: LoadPaths) -> Floats | None:
    """The force that opens the face on which a joint of contacts alone relies, as does one dowelled from above."""
    detail, group = paths.detail, paths.group
    faces = {bearing.face for bearing in contact_faces(detail)}
    closing = faces - {"top", "seat"} if "top" in faces else faces  # a top face holds the seat down
    if (group and not group.flat) or detail.spec.screws or not closing or not detail.own:
        return None
    face = next(face for face in _MAIN_FACES if face in closing)
    return np.maximum(-paths.load.towards(face_normal(face, detail, detail.own)), 0)


def _unresisted(topic: Topic, force: Floats, paths: LoadPaths) -> Verdicts:
    sheet = Worksheet()
    acts = (sheet.given("F_d", force, "kN") > 0) & paths.is_total[:, None, None]
    worst = sheet.govern(topic, demand=force, cases=paths.load, where=acts)
    return [check._replace(resistance=math.nan) if check else None for check in worst]
