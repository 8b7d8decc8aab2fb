"""Writes the verdicts into a copy of the model."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ifc_adapters.intake import OpenedModel
from ifc_adapters.properties import CHECKS
from ifc_adapters.proposal import write_proposal
from ifc_adapters.result_groups import replace_result_groups
from ifc_adapters.revision import Properties, Revision
from ifc_adapters.step_records import Token, reference, typed
from services.model.checks import Check, Status
from services.model.results import MemberResult, Result, governing_check, worst_of_each
from services.model.text import Text
from services.reports.summary import utilisation_of
from services.reports.translation import Translator

VERIFICATION = "Portante_Verification"

_SKIPPED = "skipped"  # not verified, and need not be
_WORST_LAST = (_SKIPPED, Status.PASS.value, Status.INCOMPLETE.value, Status.FAIL.value)


class _ObjectVerdict(NamedTuple):
    status: str
    reasons: Sequence[Text]
    checks: Sequence[Check] = ()
    governing: Check | None = None


def write_verified(opened: OpenedModel, result: Result, path: Path, lang: str = "en") -> None:
    """What an earlier run wrote is replaced."""
    revision = Revision(opened)
    revision.remove_property_sets({VERIFICATION, CHECKS})
    translate = Translator(lang)
    sets = _VerificationSets(result.code, translate)
    for global_id, verdicts in _verdicts_by_object(result).items():
        if (entity := revision.entities.get(global_id)) is not None:
            verdict = verdicts[0] if len(verdicts) == 1 else _worst(verdicts)
            owner = reference(entity.id())
            revision.add_property_set(owner, global_id, VERIFICATION, sets.of(verdict))
            if verdict.checks:
                revision.add_property_set(owner, global_id, CHECKS, _utilisations(verdict.checks))
    replace_result_groups(revision, result)
    write_proposal(revision, result, translate)
    revision.write(path)


def _verdicts_by_object(result: Result) -> dict[str, list[_ObjectVerdict]]:
    of_joints: dict[str, list[Check]] = defaultdict(list)
    for connection in result.connections:
        for global_id in connection.member_ids:
            of_joints[global_id] += connection.checks
    verdicts = [(each.member, _member_verdict(each, of_joints.get(each.member.global_id))) for each in result.members]
    skipped = [
        (each.element, _ObjectVerdict(Status.INCOMPLETE.value if each.blocks else _SKIPPED, [each.reason]))
        for each in result.skipped
    ]
    by_object = defaultdict(list)
    for element, verdict in (*verdicts, *skipped):
        for global_id in element.element_ids or (element.global_id,):
            by_object[global_id].append(verdict)
    return by_object


def _member_verdict(result: MemberResult, of_joints: list[Check] | None) -> _ObjectVerdict:
    checks = worst_of_each([*result.checks, *of_joints]) if of_joints else result.checks
    return _ObjectVerdict(result.status.value, result.reasons, checks, result.governing)


def _worst(verdicts: list[_ObjectVerdict]) -> _ObjectVerdict:
    """Of an element that stands for several members: the worst status, and the worst of each check."""
    return _ObjectVerdict(
        status=max((verdict.status for verdict in verdicts), key=_WORST_LAST.index),
        reasons=list(dict.fromkeys(reason for verdict in verdicts for reason in verdict.reasons)),
        checks=worst_of_each(check for verdict in verdicts for check in verdict.checks),
        governing=governing_check(verdict.governing for verdict in verdicts if verdict.governing),
    )


def _utilisations(checks: Sequence[Check]) -> Properties:
    return {check.topic.id: _utilisation(check) for check in checks}


def _utilisation(check: Check | None) -> Token | None:
    value = utilisation_of(check)
    return None if value is None else typed("IfcReal", float(value))


class _VerificationSets:
    def __init__(self, code: str, translate: Translator) -> None:
        self._code = typed("IfcLabel", code)
        # A large model repeats a few statuses, sentences and combinations many times.
        self._label = cache(lambda text: typed("IfcLabel", text))
        self._sentence = cache(translate)
        self._combination = cache(lambda name: typed("IfcText", translate.combination(name)))

    def of(self, verdict: _ObjectVerdict) -> Properties:
        governing = verdict.governing
        return {
            "Status": self._label(verdict.status),
            "Utilisation": _utilisation(governing),
            "GoverningCheck": self._label(governing.topic.id) if governing else None,
            "GoverningCombination": self._combination(governing.combination) if governing else None,
            "Code": self._code,
            "Reason": typed("IfcText", " ".join(map(self._sentence, verdict.reasons))),
        }
