"""What a reinforcing bar can be: its sizes, and the steel that a file names for it."""

import re
from collections.abc import Sequence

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
