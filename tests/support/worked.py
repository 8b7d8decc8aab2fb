"""Asserts the values of the worked examples, and records them for the validation page.

A test that uses this lives in a file named `test_worked_*.py`:

    MEZZANINE = WorkedExample("timber-mezzanine")
    MEZZANINE.agrees("Joist: bending stress", check.demand, "5.328", "MPa")
"""

import json
import os
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import yaml

EXAMPLES = Path(__file__).parents[2] / "examples"
LOG_VARIABLE = "PORTANTE_VALIDATION_LOG"


@dataclass(frozen=True)
class WorkedExample:
    name: str

    @property
    def folder(self):
        return EXAMPLES / self.name

    def brief(self, name="reference"):
        """As plain data, which a test may change."""
        return yaml.safe_load((self.folder / f"{name}.yaml").read_text(encoding="utf-8"))

    def agrees(self, quantity, value, reference, unit="", *, rel=0.005, within=None):
        """`reference` is the published value, as text or as a number.

        The tolerance is `within` if given, else `rel`; for text it is never less than half of the last digit.
        """
        value, expected = float(value), float(reference)
        last_digit = 10.0 ** Decimal(reference).as_tuple().exponent if isinstance(reference, str) else 0.0
        tolerance = max(rel * abs(expected), last_digit / 2) if within is None else within
        assert abs(value - expected) <= tolerance * (1 + 1e-9) + 1e-12, (
            f"{self.name}, {quantity}: {value:.6g} {unit} instead of {reference} ± {tolerance:.3g}"
        )
        if log := os.environ.get(LOG_VARIABLE):
            row = {"example": self.name, "quantity": quantity, "unit": unit, "reference": reference, "value": value}
            with Path(log).open("a", encoding="utf-8") as file:
                file.write(json.dumps(row | {"tolerance": tolerance}) + "\n")
