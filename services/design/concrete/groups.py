"""The concrete members that get their bars together: a continuous beam or rib, or a group of columns."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from services.brief.concrete import ReinforcementSpec
from services.brief.design import DesignOptions
from services.design.goals import strictest
from services.design.rounding import round_up
from services.design.study import Trial
from services.model.elements import MaterialKind
from services.model.notes import Notes
from services.verification.concrete.plans import Plan, least_cover, plans_of
from services.verification.concrete.supports import Supports

_ITALIAN_BARS = (12, 14, 16, 18, 20, 22, 24, 26, 30)
_EUROPEAN_BARS = (12, 14, 16, 20, 25, 28, 32)
_RIB_BARS = (8, 10)
_COVER_STEP = 5.0  # mm


@dataclass(frozen=True, eq=False)
class ConcreteGroup:
    plans: tuple[Plan, ...]  # of a beam, in order along its line
    goal: DesignOptions
    diameters: tuple[float, ...]  # of main bars, thinnest first

    @property
    def members(self) -> list[int]:
        return [plan.index for plan in self.plans]

    @property
    def plan(self) -> Plan:
        """Its section, materials and role are those of all."""
        return self.plans[0]

    @property
    def is_column(self) -> bool:
        return self.plan.kind.role == "column"

    @property
    def given_bars(self) -> ReinforcementSpec:
        return _given_bars(self.plan)

    @property
    def stirrup_diameters(self) -> list[float]:
        return sorted(map(float, self.goal.stirrup_diameters_mm or ()))

    def cover(self, *, bar: float, stirrup: float) -> float:
        """The brief's; else the file's or the least allowed, whichever is more."""
        kind, in_file = self.plan.kind, self.plan.member.reinforcement
        least = least_cover(kind.materials, kind.exposure, kind.role, bar=bar, stirrup=stirrup)
        return self.given_bars.cover_mm or round_up(max(least, (in_file and in_file.cover) or 0.0), _COVER_STEP)

    def spec(self, **keys: object) -> ReinforcementSpec:
        """With the steel and exposure of the brief. Defaults are left out, so that they stay assumptions."""
        kept = {"steel": self.given_bars.steel, "exposure": self.given_bars.exposure}
        return ReinforcementSpec.model_validate({key: value for key, value in (kept | keys).items() if value})


def concrete_groups(trial: Trial, supports: Supports) -> list[ConcreteGroup]:
    """The beams, then the columns."""
    context, goals = trial.context, trial.study.goals
    members = [index for index in range(len(goals)) if trial.can_design(index, MaterialKind.CONCRETE)]
    plans = {plan.index: plan for plan in plans_of(replace(context, notes=Notes()), members, supports)}
    beams: list[list[Plan]] = []
    columns: dict[object, list[Plan]] = {}
    for line in context.effects.layout.lines:
        # A member that is not designed has no plan, and parts its neighbours as another section does.
        for likeness, stretch in groupby(map(plans.get, line.members), key=lambda plan: plan and _likeness(plan)):
            alike = list(filter(None, stretch))
            if alike and alike[0].kind.role != "column":
                beams.append(alike)
                continue
            for plan in alike:
                columns.setdefault((goals[plan.index].group or plan.index, likeness), []).append(plan)
    in_stock = _EUROPEAN_BARS if context.brief.code == "eurocode" else _ITALIAN_BARS
    return [_group_of(alike, goals, in_stock) for alike in (*beams, *columns.values())]


def _group_of(plans: Sequence[Plan], goals: Sequence[DesignOptions], in_stock: Sequence[float]) -> ConcreteGroup:
    goal = strictest([goals[plan.index] for plan in plans])
    diameters = goal.bar_diameters_mm or [*(_RIB_BARS if plans[0].kind.role == "rib" else ()), *in_stock]
    return ConcreteGroup(tuple(plans), goal, tuple(sorted(map(float, diameters))))


def _given_bars(plan: Plan) -> ReinforcementSpec:
    return plan.options.reinforcement or ReinforcementSpec()


def _likeness(plan: Plan) -> tuple[object, ...]:
    """Members that differ in any of this cannot share their bars."""
    section, kind = plan.member.section, plan.kind
    size = round(section.b), round(section.h), section.shape
    return size, kind.materials, kind.exposure, kind.role, _given_bars(plan).cover_mm
