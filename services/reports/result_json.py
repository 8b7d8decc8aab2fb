"""result.json: the result as plain data, in English and in strict JSON. docs/results.md lists its keys."""

import json
import math
from collections import Counter
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, TypeAlias

from pydantic_core import PydanticSerializationError, to_json

from services.model.checks import Check, CombinationName, Status, Step
from services.model.elements import Skipped
from services.model.notes import Note
from services.model.proposal import Change, Proposal, ScheduledBar
from services.model.results import CaseResult, ConnectionResult, Derivation, Envelope, MemberResult, Result
from services.model.text import Text
from services.model.units import KN, KNM, METRE
from services.model.vectors import Vector
from services.reports.estimates import hand_estimates
from services.reports.labels import width_and_depth
from services.reports.materials import materials_used
from services.reports.software import version
from services.reports.summary import highest_utilisation, utilisation_of

Document: TypeAlias = dict[str, Any]

SCHEMA_VERSION = 1
LARGE_MODEL = 300  # members

_FORCE_UNITS = {"n_kN": KN, "v_y_kN": KN, "v_z_kN": KN, "t_kNm": KNM, "m_y_kNm": KNM, "m_z_kNm": KNM}


def result_document(result: Result, *, all_steps: bool | None = None) -> Document:
    """Unless `all_steps`, a large model keeps only the steps of governing checks and of those that do not pass."""
    checks = _CheckWriter(all_steps=bool(all_steps) or len(result.members) <= LARGE_MODEL)
    members = [_member(member, checks) for member in result.members]
    source = result.source
    return {
        "schema_version": SCHEMA_VERSION,
        "status": result.status.value,
        "code": result.code,
        "software": {"name": "Portante", "version": version()},
        "source": {
            "file_name": source.file_name,
            "sha256": source.sha256,
            "schema": source.schema,
            "application": source.application,
            "project": source.project,
        },
        "project": dict(result.project),
        "summary": _summary(result),
        "members": members,
        "connections": [_connection(connection, checks) for connection in result.connections],
        "load_cases": [_load_case(case) for case in result.load_cases],
        "combination_factors": _combination_factors(result),
        "structures": _structures(result),
        "derivations": [_derivation(derivation) for derivation in result.derivations],
        "materials": [_derivation(material) for material in materials_used(result)],
        "hand_estimates": [_derivation(estimate) for estimate in hand_estimates(result)],
        "overrides": [{"parameter": name, "default": old, "value": new} for name, old, new in result.overrides],
        "design": _proposal(result.proposal) if result.proposal else None,
        "skipped": [_skipped(skipped) for skipped in result.skipped],
        "assumptions": _notes(result.assumptions),
        "warnings": _notes(result.warnings),
        "not_verified": _notes(result.not_verified),
        "timings_s": dict(result.timings),
    }


def write_json(document: Document, path: Path) -> None:
    if len(document["members"]) <= LARGE_MODEL:
        path.write_bytes(_encoded(document, indent=1))
        return
    # One member to a line, so that the text of a large model is never in memory as a whole.
    rest = {key: value for key, value in document.items() if key != "members"}
    first, *further = document["members"]
    with path.open("wb") as file:
        file.write(_encoded(rest).removesuffix(b"}") + b',"members":[\n' + _encoded(first))
        file.writelines(b",\n" + _encoded(member) for member in further)
        file.write(b"\n]}")


def _encoded(value: Document, indent: int | None = None) -> bytes:
    try:
        return to_json(value, indent=indent, inf_nan_mode="null")  # several times quicker than the json module
    except PydanticSerializationError:  # a name that is not valid Unicode can only be written escaped
        return json.dumps(value, indent=indent, allow_nan=False).encode()


def extreme_forces(envelope: Envelope) -> dict[str, list[float | None]]:
    """The least and the greatest value of each ultimate force along the member."""
    extremes = zip(_FORCE_UNITS.items(), envelope.least.min(0).tolist(), envelope.greatest.max(0).tolist(), strict=True)
    return {key: [_finite(least / unit), _finite(greatest / unit)] for (key, unit), least, greatest in extremes}


class _CheckWriter:
    """The hot path of a large model, with a hundred thousand checks."""

    def __init__(self, *, all_steps: bool) -> None:
        self._all_steps = all_steps
        self._step = lru_cache(maxsize=4096)(_step)  # half of all steps are data that many members share
        # Checks share their combinations, and those their terms. By identity, as hashing costs as much as spelling.
        self._combinations: dict[int, str] = {}
        self._terms: dict[int, str] = {}

    def __call__(self, checks: Iterable[Check], governing: Check | None) -> list[Document]:
        return [self._check(check, explained=self._all_steps or check is governing) for check in checks]

    def _check(self, check: Check, *, explained: bool) -> Document:
        topic, demand, resistance, combination, position, explain = check
        status = str(check.status)
        return {
            "id": topic.id,
            "clause": topic.clause,
            "status": status,
            "utilisation": utilisation_of(check),
            "demand": _finite(demand),
            "resistance": _finite(resistance),
            "unit": topic.unit,
            "detailing": topic.detailing,
            "combination": self._combinations.get(id(combination)) or self._spell(combination),
            "position_m": None if position is None else _finite(position / METRE),
            "steps": list(map(self._step, explain())) if explained or status != "pass" else [],
        }

    def _spell(self, combination: CombinationName) -> str:
        """As `str` does, but each term only once."""
        kind, terms = combination
        total = " + ".join([self._terms.get(id(term)) or self._spell_term(term) for term in terms]).replace("+ -", "- ")
        name = self._combinations[id(combination)] = f"{kind}: {total}" if kind and total else str(kind or total)
        return name

    def _spell_term(self, term: tuple[float | None, str | Text]) -> str:
        factor, case = term
        spelled = self._terms[id(term)] = str(case) if factor is None else f"{factor:g}·{case}"
        return spelled


def _summary(result: Result) -> Document:
    counts = Counter(member.status for member in result.members)
    return {
        "members": len(result.members),
        **{status.value: counts[status] for status in Status},
        "max_utilisation": highest_utilisation(result.members),
    }


def _member(result: MemberResult, checks: _CheckWriter) -> Document:
    member, section = result.member, result.member.section
    width, depth = width_and_depth(member)
    return {
        "global_id": member.global_id,
        "element_ids": list(member.element_ids),
        "name": member.name,
        "ifc_class": member.ifc_class,
        "storey": member.storey,
        "material": member.material.kind.value,
        "grade": member.material.grade,
        "length_m": member.length / METRE,
        "start_m": _in_unit(member.start, METRE),
        "end_m": _in_unit(member.end, METRE),
        "section": {"shape": section.shape.value, "b_mm": width, "h_mm": depth, "pieces": section.pieces},
        "status": result.status.value,
        "utilisation": utilisation_of(result.governing),
        "governing": result.governing.topic.id if result.governing else None,
        "reasons": [str(reason) for reason in result.reasons],
        "forces": extreme_forces(result.envelope) if result.envelope else None,
        "checks": checks(result.checks, result.governing),
    }


def _connection(connection: ConnectionResult, checks: _CheckWriter) -> Document:
    governing = connection.governing
    return {
        "name": connection.name,
        "type": connection.type_name,
        "position_m": _in_unit(connection.position, METRE),
        "member_ids": list(connection.member_ids),
        "status": connection.status.value,
        "utilisation": utilisation_of(governing),
        "governing": governing.topic.id if governing else None,
        "checks": checks(connection.checks, governing),
    }


def _load_case(result: CaseResult) -> Document:
    case = result.case
    return {
        "name": case.name,
        "action": case.action.value,
        "category": case.category or None,
        "psi": None if case.action.is_permanent else list(case.psi),
        "duration": case.duration.name.lower(),
        "applied_kN": _in_unit(result.applied, KN),
        "reactions_kN": _in_unit(result.reaction_total, KN),
        "supports": [
            {
                "position_m": _in_unit(reaction.position, METRE),
                "force_kN": _in_unit(reaction.force, KN),
                "moment_kNm": _in_unit(reaction.moment, KNM),
            }
            for reaction in result.reactions
        ],
    }


def _combination_factors(result: Result) -> list[Document]:
    return [
        {
            "load_case": row.case,
            "limit_state": row.limit_state.value,
            "favourable": row.favourable,
            "accompanying": row.accompanying,
            "leading": row.leading,
        }
        for row in result.combination_factors
    ]


def _structures(result: Result) -> list[Document]:
    return [
        {
            "member_ids": [result.members[index].member.global_id for index in structure.members],
            "critical_load_factor": _finite(structure.critical_load_factor),
        }
        for structure in result.structures
    ]


def _derivation(derivation: Derivation) -> Document:
    return {
        "id": derivation.id,
        "title": str(derivation.title),
        "clause": derivation.clause,
        "steps": list(map(_step, derivation.steps)),
    }


def _proposal(proposal: Proposal) -> Document:
    return {
        "changes": [_change(change) for change in proposal.changes],
        "bar_schedule": [_scheduled_bar(bar) for bar in proposal.bars],
    }


def _change(change: Change) -> Document:
    return {
        "name": change.name,
        "global_ids": list(change.global_ids),
        "before": change.before,
        "after": change.after,
        "timber_volume_m3": dict(zip(("before", "after"), change.timber_volume, strict=True)),
        "steel_mass_kg": dict(zip(("before", "after"), change.steel_mass, strict=True)),
        "blocked_by": str(change.blocked_by) if change.blocked_by else None,
    }


def _scheduled_bar(bar: ScheduledBar) -> Document:
    return {
        "mark": bar.mark,
        "host_id": bar.host_id,
        "host_name": bar.host_name,
        "shape": str(bar.shape),
        "steel": bar.steel,
        "diameter_mm": bar.diameter,
        "count": len(bar.paths),
        "length_m": bar.length / METRE,
        "mass_kg": bar.mass,
    }


def _skipped(skipped: Skipped) -> Document:
    element = skipped.element
    return {
        "global_id": element.global_id,
        "name": element.name,
        "ifc_class": element.ifc_class,
        "reason": str(skipped.reason),
        "blocks_pass": skipped.blocks,
    }


def _notes(notes: Iterable[Note]) -> list[Document]:
    return [{"message": str(note.text), "global_ids": list(note.global_ids)} for note in notes]


def _step(step: Step) -> Document:
    symbol, formula, value, unit = step
    return {"symbol": symbol, "formula": _without_braces(formula), "value": _finite(value), "unit": unit}


@cache
def _without_braces(formula: str) -> str:
    return formula.replace("{", "").replace("}", "")


def _in_unit(vector: Vector, unit: float) -> list[float | None]:
    return [_finite(value / unit) for value in vector]


def _finite(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None
