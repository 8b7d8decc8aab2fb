"""The result's tables as data, for the report and the spreadsheet alike."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Literal, NamedTuple, TypeAlias

from services.model.checks import CombinationName, Status
from services.model.loads import LimitState, LoadCase
from services.model.proposal import Proposal
from services.model.results import CaseResult, ConnectionResult, MemberResult, Result
from services.model.text import Text
from services.model.units import KN, KNM, METRE
from services.reports.groups import Group
from services.reports.labels import ACTION, DURATION, LIMIT_STATE, case_name, element_name, grade_name, section_name
from services.reports.result_json import extreme_forces
from services.reports.summary import deciding_title, utilisation_of

Cell: TypeAlias = Text | Status | CombinationName | str | float | None


class Column(NamedTuple):
    title: Text | str  # a string is a symbol
    width: float  # in letters
    kind: Literal["text", "number", "utilisation"] = "text"
    unit: str = ""
    decimals: int | None = None


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Iterable[Sequence[Cell]]
    total: Sequence[Cell] = ()


def _number_column(title: Text | str, unit: str = "", *, decimals: int | None = 2, width: float = 9) -> Column:
    return Column(title, width, "number", unit, decimals)


_NAME = Column(Text("Name"), 20)
_GLOBAL_ID = Column(Text("GlobalId"), 25)
_CASE = Column(Text("Load case"), 30)
_COUNT = _number_column(Text("No."), decimals=0, width=6)
_MATERIAL_AND_SECTION = Column(Text("Material"), 16), Column(Text("Section"), 14, unit="mm")
_UTILISATION = Column(Text("Utilisation"), 12, "utilisation"), Column(Text("Result"), 17)
_OUTCOME = Column(Text("Governing check"), 28), *_UTILISATION
_FORCES = ("N", "kN"), ("V_y", "kN"), ("V_z", "kN"), ("T", "kNm"), ("M_y", "kNm"), ("M_z", "kNm")


def _outcome(part: MemberResult | ConnectionResult) -> tuple[Cell, ...]:
    return deciding_title(part), utilisation_of(part.governing), part.status


def _material_and_section(row: MemberResult) -> tuple[Cell, ...]:
    return grade_name(row.member), section_name(row.member)


def member_groups(groups: Iterable[Group[MemberResult]]) -> Table:
    rows = (
        (
            element_name(group.worst.member),
            len(group.parts),
            *_material_and_section(group.worst),
            *_outcome(group.worst),
        )
        for group in groups
    )
    return Table((Column(Text("Worst member"), 20), _COUNT, *_MATERIAL_AND_SECTION, *_OUTCOME), rows)


def connection_groups(groups: Iterable[Group[ConnectionResult]]) -> Table:
    rows = ((group.worst.name, len(group.parts), group.worst.type_name, *_outcome(group.worst)) for group in groups)
    return Table((Column(Text("Worst joint"), 30), _COUNT, Column(Text("Type"), 18), *_OUTCOME), rows)


def members(results: Iterable[MemberResult]) -> Table:
    rows = (
        (element_name(row.member), *_material_and_section(row), row.member.length / METRE, *_outcome(row))
        for row in results
    )
    return Table((_NAME, *_MATERIAL_AND_SECTION, _number_column("L", "m", width=7), *_OUTCOME), rows)


def connections(results: Iterable[ConnectionResult]) -> Table:
    rows = ((row.name, row.type_name, *(value / METRE for value in row.position), *_outcome(row)) for row in results)
    return Table((_NAME, Column(Text("Type"), 18), *(_number_column(axis, "m") for axis in "XYZ"), *_OUTCOME), rows)


def checks(result: Result) -> Table:
    owners: list[tuple[str, str, MemberResult | ConnectionResult]] = [
        *((row.member.name, row.member.global_id, row) for row in result.members),
        *((row.name, "", row) for row in result.connections),
    ]
    columns = (
        *(_NAME, _GLOBAL_ID, Column(Text("Check id"), 26), Column(Text("Check"), 34), Column(Text("Clause"), 30)),
        *(_number_column(title, decimals=3, width=13) for title in (Text("Demand"), Text("Resistance"))),
        *(Column(Text("Unit"), 8), *_UTILISATION, _number_column("x", "m"), Column(Text("Combination"), 60)),
    )
    rows = (
        (
            *(name, global_id, check.topic.id, check.topic.title, check.topic.clause),
            *(check.demand, check.resistance, check.topic.unit, utilisation_of(check), check.status),
            *(None if check.position is None else check.position / METRE, check.combination),
        )
        for name, global_id, owner in owners
        for check in owner.checks
    )
    return Table(columns, rows)


def forces(results: Iterable[MemberResult]) -> Table:
    columns = [_number_column(f"{end} {name}", unit, width=14) for name, unit in _FORCES for end in ("min", "max")]
    rows = (
        (row.member.name, row.member.global_id, *chain(*extreme_forces(row.envelope).values()))
        for row in results
        if row.envelope
    )
    return Table((_NAME, _GLOBAL_ID, *columns), rows)


def load_cases(cases: Iterable[CaseResult]) -> Table:
    columns = (
        *(_CASE, Column(Text("Action"), 26), Column(Text("Duration"), 15)),
        *(_number_column(f"ψ_{index}", width=6) for index in range(3)),
    )
    return Table(columns, (_load_case_row(row.case) for row in cases))


def _load_case_row(case: LoadCase) -> tuple[Cell, ...]:
    action = ACTION[case.action]
    if case.category:
        action = Text("{kind}: {name}", kind=action, name=case.category)
    psi = (None, None, None) if case.action.is_permanent else case.psi
    return case_name(case), action, DURATION[case.duration], *psi


def equilibrium(cases: Iterable[CaseResult]) -> Table:
    columns = (_number_column(f"Σ{force}_{axis}", "kN", width=10) for force in "FR" for axis in "xyz")
    rows = ((case_name(row.case), *(value / KN for value in (*row.applied, *row.reaction_total))) for row in cases)
    return Table((_CASE, *columns), rows)


def reactions(cases: Iterable[CaseResult]) -> Table:
    kinds = ("", "m", 7), ("R_", "kN", 9), ("M_", "kNm", 9)
    columns = (_number_column(name + axis, unit, width=width) for name, unit, width in kinds for axis in "xyz")
    rows = (
        (
            case_name(row.case),
            *(value / METRE for value in reaction.position),
            *(value / KN for value in reaction.force),
            *(value / KNM for value in reaction.moment),
        )
        for row in cases
        for reaction in row.reactions
    )
    return Table((_CASE._replace(width=22), *columns), rows)


def combination_factors(result: Result) -> Table:
    """One row per case, and per limit state its factors: unfavourable / favourable, or leading / accompanying."""
    factors = {(row.case, row.limit_state): row for row in result.combination_factors}
    states = list(dict.fromkeys(state for _, state in factors))

    def cell(case: LoadCase, state: LimitState) -> Cell:
        row = factors.get((case.name, state))
        if row is None:
            return None
        high, low = (row.accompanying, row.favourable) if case.action.is_permanent else (row.leading, row.accompanying)
        return Text("{high:.2f} / {low:.2f}", high=high, low=low) if high != low else high

    rows = ((case_name(row.case), *(cell(row.case, state) for state in states)) for row in result.load_cases)
    return Table((_CASE, *(_number_column(LIMIT_STATE[state], width=15) for state in states)), rows)


def overrides(result: Result) -> Table:
    columns = Column(Text("Parameter"), 30), Column(Text("Value of the code"), 30), Column(Text("Value used"), 30)
    rows = ((name, *(_as_number(value) for value in values)) for name, *values in result.overrides)
    return Table(columns, rows)


def _as_number(value: str) -> Cell:
    """So that it gets the reader's decimal mark."""
    return float(value) if re.fullmatch(r"-?\d+(\.\d+)?", value) else value


def skipped(result: Result) -> Table:
    columns = _NAME, _GLOBAL_ID, Column(Text("Reason"), 50), Column(Text("Blocks a pass"), 10)
    rows = (
        (row.element.name, row.element.global_id, row.reason, Text("yes") if row.blocks else Text("no"))
        for row in sorted(result.skipped, key=lambda row: not row.blocks)
    )
    return Table(columns, rows)


def changes(proposal: Proposal) -> Table:
    columns = (
        *(_NAME, Column(Text("Before"), 24), Column(Text("After"), 24)),
        *(_number_column(title, "m³", decimals=3) for title in (Text("Timber before"), Text("Timber after"))),
        *(_number_column(title, "kg", decimals=1) for title in (Text("Steel before"), Text("Steel after"))),
    )
    rows = [(row.name, row.before, row.after, *row.timber_volume, *row.steel_mass) for row in proposal.changes]
    amounts = zip(*((*row.timber_volume, *row.steel_mass) for row in proposal.changes), strict=True)
    return Table(columns, rows, total=(Text("Total"), "", "", *map(sum, amounts)))


def bar_schedule(proposal: Proposal) -> Table:
    columns = (
        *(Column(Text("Mark"), 8), Column(Text("Member"), 20), Column(Text("Shape"), 28), Column(Text("Steel"), 9)),
        *(_number_column("Ø", "mm", decimals=0, width=6), _COUNT, _number_column(Text("Length"), "m", width=11)),
        _number_column(Text("Mass"), "kg", decimals=1),
    )
    rows = [
        (bar.mark, bar.host_name, bar.shape, bar.steel, bar.diameter, len(bar.paths), bar.length / METRE, bar.mass)
        for bar in proposal.bars
    ]
    return Table(columns, rows, total=(Text("Total"), *[""] * 6, sum(bar.mass for bar in proposal.bars)))
