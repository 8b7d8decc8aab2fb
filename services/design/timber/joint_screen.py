"""Runs the joint checks on other sections or fasteners under the forces of one analysis."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace

from services.brief.connections import ConnectionType
from services.design.study import Trial
from services.model.checks import Check
from services.model.errors import InputError
from services.model.frame import Frame
from services.model.notes import Notes
from services.verification.joints.describing import Describer, JointPlace
from services.verification.joints.joint import Joint
from services.verification.joints.meetings import NodeSides
from services.verification.joints.verify import check_joints


def screen_joints(
    trial: Trial, joints: Iterable[Joint], frame: Frame, types: Mapping[str, ConnectionType]
) -> dict[str, tuple[Check, ...]]:
    """The checks by the joint's name. A joint that cannot be built in that frame, or as that type, is left out."""
    brief = trial.context.brief
    brief = brief.model_copy(update={"connection_types": {**brief.connection_types, **types}})
    describer, rebuilt = Describer(NodeSides(frame), brief, trial.context.settings), []
    for joint in joints:
        with suppress(InputError):
            place = JointPlace(joint.detail.type_name, joint.own, joint.other, joint.carries_node)
            rebuilt.append(replace(describer.joint(place, joint.peers), name=joint.name, fellow_laps=joint.fellow_laps))
    if not rebuilt:
        return {}
    context = replace(trial.context, frame=frame, brief=brief, notes=Notes())
    return {verified.name: verified.checks for verified in check_joints(context, rebuilt)}


def analysed_joints(trial: Trial) -> list[Joint]:
    return [joint for joint in trial.analysis.joints if trial.context.effects.analysed[joint.members].all()]
