"""Load cases with their loads, their self weight and, where the file really tells it, their kind of action."""

from collections import defaultdict
from collections.abc import Collection

from ifc_adapters.analysis_view.actions import Actions
from ifc_adapters.analysis_view.groups import LoadGroups
from ifc_adapters.analysis_view.lines import to_world
from ifc_adapters.analysis_view.view import View
from ifc_adapters.entities import Entity, optional
from services.model.loads import Action, LoadCase, ThermalLoad
from services.model.text import Text
from services.model.vectors import DOWN, ZERO, Vector, scaled

_SILENT = (None, "NOTDEFINED", "USERDEFINED")
# By ActionSource: the action, and the values of ActionType that do not contradict it.
_ACTIONS = {
    None: (Action.PERMANENT, ("PERMANENT_G",)),
    "DEAD_LOAD_G": (Action.PERMANENT, (None, "PERMANENT_G")),
    "COMPLETION_G1": (Action.PERMANENT_NON_STRUCTURAL, (None, "PERMANENT_G", "VARIABLE_Q")),  # ETABS says variable
    "LIVE_LOAD_Q": (Action.IMPOSED, (None, "VARIABLE_Q")),
    "SNOW_S": (Action.SNOW, (None, "VARIABLE_Q")),
    "WIND_W": (Action.WIND, (None, "VARIABLE_Q")),
    "TEMPERATURE_T": (Action.THERMAL, (None, "VARIABLE_Q")),
    "EARTHQUAKE_E": (Action.SEISMIC, (None, "VARIABLE_Q", "EXTRAORDINARY_A")),
}


def read_cases(view: View, groups: LoadGroups, actions: Actions) -> list[LoadCase]:
    holders = _holders(groups)
    cases = []
    ungrouped = dict.fromkeys(actions.all, 1.0)
    for number, name in groups.cases.items():
        entity, factors = groups.groups[number].entity, groups.actions_of(number)
        loads, lost = actions.loads(factors, name)
        action = _action_of(groups, [[number], groups.within(number), holders[number]])
        if action is Action.UNKNOWN and loads and all(isinstance(load, ThermalLoad) for load in loads):
            action = Action.THERMAL
        weight = DOWN if actions.include_self_weight(factors) else _self_weight(view, entity, action)
        if action is Action.PERMANENT and loads:
            text = Text(
                "Permanent loads of the file count as structural unless load_cases in the brief says otherwise."
            )
            view.notes.assume(text)
        global_id = view.catalogue.global_id(entity)
        cases.append(
            LoadCase(name=name, action=action, loads=loads, lost=lost, self_weight=weight, global_id=global_id)
        )
        for taken in factors:
            ungrouped.pop(taken, None)
    title = Text("Loads without a case")
    loads, lost = actions.loads(ungrouped, str(title))
    if loads or lost:
        cases.append(LoadCase(name=str(title), title=title, loads=loads, lost=lost))
    return cases


def _holders(groups: LoadGroups) -> dict[int, list[int]]:
    """For each group, those that hold it and are no combinations."""
    holders = defaultdict(list)
    for outer, inner in groups.subgroups.items():
        if groups.groups[outer].kind != "LOAD_COMBINATION":
            for number in inner:
                holders[number].append(outer)
    return holders


def _action_of(groups: LoadGroups, nearest_first: list[Collection[int]]) -> Action:
    """From the case itself, else from the groups in it, else from those that hold it, as in AxisVM."""
    for numbers in nearest_first:
        entities = [groups.groups[number].entity for number in numbers]
        stated = {(_unless_silent(entity.ActionType), _unless_silent(entity.ActionSource)) for entity in entities} - {
            (None, None)
        }
        if stated:
            (action_type, source), *rivals = stated
            action, fitting_types = _ACTIONS.get(source, (Action.UNKNOWN, ()))
            return action if action_type in fitting_types and not rivals else Action.UNKNOWN
    return Action.UNKNOWN


def _unless_silent(literal: str | None) -> str | None:
    return None if literal in _SILENT else literal


def _self_weight(view: View, case: Entity, action: Action) -> Vector:
    x, y, z = optional(case, "SelfWeightCoefficients") or ZERO
    weight = to_world(view.models.main.axes, (round(float(x), 9), round(float(y), 9), round(float(z), 9)))
    if weight[2] > 0 and action.is_permanent:
        view.notes.warn(Text("The file lets self weight act upwards: it is taken downwards."))
        return scaled(weight, -1)
    return weight
