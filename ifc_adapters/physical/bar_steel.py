"""What a reinforcing bar can be: its sizes, and the steel that a file names for it."""

import re
from collections.abc import Iterable, Sequence

from services.codes.concrete_grades import STEEL_GRADES

THINNEST_BAR, THICKEST_BAR = 3.0, 60.0  # mm

_GRADE = re.compile("|".join(rf"(?P<{name}>{' ?'.join(name)})" for name in STEEL_GRADES), re.IGNORECASE)


def grade_in(text: str) -> str | None:
    """The one known steel that a text mentions."""
    grades = {match.lastgroup for match in _GRADE.finditer(text)}
    return grades.pop() if len(grades) == 1 else None


def stated_steel(names: Sequence[str]) -> str | None:
    """The first known steel. Failing that, a name with a digit, as it is: it may be a steel weaker than the default."""
    unknown = (name for name in names if re.search(r"\d", name))
    return next(filter(None, map(grade_in, names)), None) or next(unknown, None)


def weakest_steel(steels: Iterable[str | None]) -> str | None:
    """An unknown one counts as the weakest, so that the verification asks for it."""

    def strength(name: str) -> tuple[float, str]:
        return STEEL_GRADES[name].f_yk if name in STEEL_GRADES else 0.0, name

    return min(filter(None, steels), key=strength, default=None)
