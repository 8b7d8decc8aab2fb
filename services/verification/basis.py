"""What a result records of its basis: the factors on the loads, and the parameters that the brief changed."""

from services.actions.combinations import factors_of
from services.brief.parameters import overrides_in
from services.brief.schema import Brief
from services.codes.profile import profile_named
from services.model.frame import Frame
from services.model.loads import LimitState
from services.model.results import CaseFactors, Override
from services.verification.scope import earthquake_acts


def combination_factors(frame: Frame, brief: Brief) -> tuple[CaseFactors, ...]:
    parameters = brief.profile().actions
    states = [state for state in LimitState if state is not LimitState.SEISMIC or earthquake_acts(frame, brief)]
    return tuple(factors_of(case, state, parameters) for state in states for case in frame.cases if case.loads)


def overrides_of(brief: Brief) -> tuple[Override, ...]:
    standard = profile_named(brief.code).values()
    scopes = [
        ("", brief.parameters),
        *((f" {rule.select}", rule.parameters) for rule in brief.members if "parameters" in rule.model_fields_set),
        *((f" {name}", joint.parameters) for name, joint in brief.connection_types.items()),
    ]
    return tuple(
        Override(parameter=name + scope, standard=_as_in_a_brief(standard[name]), given=_as_in_a_brief(value))
        for scope, parameters in scopes
        for name, value in overrides_in(parameters).items()
    )


def _as_in_a_brief(value: object) -> str:
    if value is None:
        return "–"
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:g}" if isinstance(value, float) else str(value)
