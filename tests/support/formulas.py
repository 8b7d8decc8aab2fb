"""Works out each printed formula from the steps before it, as someone checking the report by hand would."""

import math
import re

import pytest

from services.model.units import shown

_FUNCTIONS = {"sqrt": math.sqrt, "min": min, "max": max, "abs": abs, "pi": math.pi}
_FUNCTIONS |= {name: lambda angle, name=name: getattr(math, name)(math.radians(angle)) for name in ("sin", "cos")}
_SPELLINGS = {"·": "*", "−": "-", "²": "**2", "³": "**3", "^": "**", "√": "sqrt", "π": "pi", ";": ","}


def assert_steps_compute(checks):
    for check in checks:
        # The vibration clause is written in metres; all others in N and mm.
        in_metres = "vibration" in check.topic.id
        known = {}
        for step in check.explain():
            value = step.value if in_metres and step.unit == "m" else step.value / shown(1.0, step.unit)
            if step.formula and not math.isnan(value):
                found = _evaluate(step.formula, known) * (1000 if in_metres and step.symbol == "w_1" else 1)
                assert found == pytest.approx(value, rel=1e-4, abs=1e-9), f"{check.topic.id}: {step.symbol}"
            known[step.symbol] = value
        _assert_result_is_shown(check)


def _assert_result_is_shown(check):
    values = [step.value for step in check.explain() if step.unit == check.topic.unit]
    for figure in (check.demand, check.resistance) if check.topic.unit else (check.demand,):
        assert math.isnan(figure) or pytest.approx(figure, rel=1e-6, abs=1e-9) in values, check.topic.id


def _evaluate(formula, known):
    expression = re.sub(r"\{(.+?)\}", lambda symbol: f"({known[symbol[1]]!r})", formula)
    expression = re.sub(r"\|(.+?)\|", r"abs(\1)", expression)
    for sign, spelled in _SPELLINGS.items():
        expression = expression.replace(sign, spelled)
    return eval(expression, {"__builtins__": {}, "nan": math.nan, "inf": math.inf}, _FUNCTIONS)
