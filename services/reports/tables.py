"""The result's tables as data, for the report and the spreadsheet alike."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from services.model.checks import CombinationName, Status
from services.model.loads import LimitState
from services.model.results import CaseResult, ConnectionResult, MemberResult, Proposal, Result
from services.model.text import Text
from services.reports.groups import Group
from services.reports.labels import ACTION, DURATION, LIMIT_STATE, case_name, grade_name, member_name, section_name
from services.reports.result_json import extreme_forces, utilisation_of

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


def number_column(title: Text | str, unit: str = "", decimals: int | None = 2, width: float = 9) -> Column:
    return Column(title, width, "number", unit, decimals)


_NAME = Column(Text("Name"), 20)
_GLOBAL_ID = Column(Text("GlobalId"), 25)
_CASE = Column(Text("Load case"), 30)
_COUNT = number_column(Text("No."), decimals=0, width=6)
_MAKE = Column(Text("Material"), 14), Column(Text("Section"), 14, unit="mm")
_UTILISATION = Column(Text("Utilisation"), 12, "utilisation"), Column(Text("Result"), 17)
_OUTCOME = Column(Text("Governing check"), 28), *_UTILISATION
_FORCES = ("N", "kN"), ("V_y", "kN"), ("V_z", "kN"), ("T", "kNm"), ("M_y", "kNm"), ("M_z", "kNm")


def _outcome(part: MemberResult | ConnectionResult) -> tuple[Cell, ...]:
    """A detailing rule has no say in the utilisation, so it is named where it alone fails the part."""
    governing = part.governing
    named = governing
    if part.status is Status.FAIL and not (governing and governing.status is Status.FAIL):
        named = next((check for check in part.checks if check.status is Status.FAIL), governing)
    return named.topic.title if named else None, utilisation_of(governing), part.status


def _make(row: MemberResult) -> tuple[Cell, ...]:
    return grade_name(row.member), section_name(row.member)


def member_groups(groups: Iterable[Group[MemberResult]]) -> Table:
    rows = (
        (member_name(group.worst.member), len(group.parts), *_make(group.worst), *_outcome(group.worst))
        for group in groups
    )
    return Table((Column(Text("Worst member"), 20), _COUNT, *_MAKE, *_OUTCOME), rows)


def connection_groups(groups: Iterable[Group[ConnectionResult]]) -> Table:
    rows = ((group.worst.name, len(group.parts), group.worst.type_name, *_outcome(group.worst)) for group in groups)
    return Table((Column(Text("Worst joint"), 30), _COUNT, Column(Text("Type"), 18), *_OUTCOME), rows)


def members(listed: Iterable[MemberResult]) -> Table:
    rows = ((member_name(row.member), *_make(row), row.member.length / 1e3, *_outcome(row)) for row in listed)
    return Table((_NAME, *_MAKE, number_column("L", "m", width=7), *_OUTCOME), rows)


def connections(listed: Iterable[ConnectionResult]) -> Table:
    rows = ((row.name, row.type_name, *(value / 1e3 for value in row.position), *_outcome(row)) for row in listed)
    return Table((_NAME, Column(Text("Type"), 18), *(number_column(axis, "m") for axis in "XYZ"), *_OUTCOME), rows)


def checks(result: Result) -> Table:
    owners: list[tuple[str, str, MemberResult | ConnectionResult]] = [
        *((row.member.name, row.member.global_id, row) for row in result.members),
        *((row.name, "", row) for row in result.connections),
    ]
    columns = (
        *(_NAME, _GLOBAL_ID, Column(Text("Check id"), 26), Column(Text("Check"), 34), Column(Text("Clause"), 30)),
        *(number_column(title, decimals=3, width=13) for title in (Text("Demand"), Text("Resistance"))),
        *(Column(Text("Unit"), 8), *_UTILISATION, number_column("x", "m"), Column(Text("Combination"), 60)),
    )
    rows = (
        (
            *(name, global_id, check.topic.id, check.topic.title, check.topic.clause),
            *(check.demand, check.resistance, check.topic.unit, utilisation_of(check), check.status),
            *(None if check.position is None else check.position / 1e3, check.combination),
        )
        for name, global_id, owner in owners
        for check in owner.checks
    )
    return Table(columns, rows)


def forces(listed: Iterable[MemberResult]) -> Table:
    columns = [number_column(f"{end} {name}", unit, width=14) for name, unit in _FORCES for end in ("min", "max")]
    rows = (
        (row.member.name, row.member.global_id, *(v for pair in extreme_forces(row.envelope).values() for v in pair))
        for row in listed
        if row.envelope
    )
    return Table((_NAME, _GLOBAL_ID, *columns), rows)


def load_cases(cases: Iterable[CaseResult]) -> Table:
    columns = (
        *(_CASE, Column(Text("Action"), 26), Column(Text("Duration"), 15)),
        *(number_column(f"ψ_{index}", width=6) for index in range(3)),
    )
    rows = (
        (
            case_name(case),
            Text("{kind}: {name}", kind=ACTION[case.action], name=case.category)
            if case.category
            else ACTION[case.action],
            DURATION[case.duration],
            *((None,) * 3 if case.action.is_permanent else case.psi),
        )
        for case in (row.case for row in cases)
    )
    return Table(columns, rows)


def equilibrium(cases: Iterable[CaseResult]) -> Table:
    columns = (number_column(f"Σ{force}_{axis}", "kN", width=10) for force in "FR" for axis in "xyz")
    rows = ((case_name(row.case), *(value / 1e3 for value in (*row.applied, *row.reaction_total))) for row in cases)
    return Table((_CASE, *columns), rows)


def reactions(cases: Iterable[CaseResult]) -> Table:
    kinds = ("", "m", 7), ("R_", "kN", 9), ("M_", "kNm", 9)
    columns = (number_column(name + axis, unit, width=width) for name, unit, width in kinds for axis in "xyz")
    rows = (
        (
            case_name(row.case),
            *(value / 1e3 for value in (*reaction.position, *reaction.force)),
            *(value / 1e6 for value in reaction.moment),
        )
        for row in cases
        for reaction in row.reactions
    )
    return Table((_CASE._replace(width=22), *columns), rows)


def combination_factors(result: Result) -> Table:
    """One row per case, and per limit state its factors: favourable, accompanying or unfavourable, leading."""
    factors = {(row.case, row.limit_state): row for row in result.combination_factors}
    states = list(dict.fromkeys(state for _, state in factors))

    def cell(name: str, state: LimitState, permanent: bool) -> Cell:
        row = factors.get((name, state))
        if row is None:
            return None
        high, low = (row.accompanying, row.favourable) if permanent else (row.leading, row.accompanying)
        return Text("{high:.2f} / {low:.2f}", high=high, low=low) if high != low else high

    rows = (
        (case_name(case), *(cell(case.name, state, case.action.is_permanent) for state in states))
        for case in (row.case for row in result.load_cases)
    )
    return Table((_CASE, *(number_column(LIMIT_STATE[state], width=15) for state in states)), rows if states else ())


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
        *(number_column(title, "m³", 3) for title in (Text("Timber before"), Text("Timber after"))),
        *(number_column(title, "kg", 1) for title in (Text("Steel before"), Text("Steel after"))),
    )
    amounts = [(*change.timber_volume, *change.steel_mass) for change in proposal.changes]
    rows = [(row.name, row.before, row.after, *own) for row, own in zip(proposal.changes, amounts, strict=True)]
    return Table(columns, rows, (Text("Total"), "", "", *map(sum, zip(*amounts, strict=True))))


def bar_schedule(proposal: Proposal) -> Table:
    columns = (
        *(Column(Text("Mark"), 8), Column(Text("Member"), 20), Column(Text("Shape"), 28), Column(Text("Steel"), 9)),
        *(number_column("Ø", "mm", 0, 6), _COUNT, number_column(Text("Length"), "m", width=11)),
        number_column(Text("Mass"), "kg", 1),
    )
    rows = [
        (bar.mark, bar.host_name, bar.shape, bar.steel, bar.diameter, len(bar.paths), bar.length / 1e3, bar.mass)
        for bar in proposal.bars
    ]
    return Table(columns, rows, (Text("Total"), *[""] * 6, sum(bar.mass for bar in proposal.bars)))
