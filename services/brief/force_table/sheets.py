"""The cells of a table, whichever format they came in."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from services.model.errors import InputError
from services.model.limits import Limits

Cell: TypeAlias = str | float  # an empty one is ""

TITLE_ROWS = 50  # the header is looked for among this many rows that are not empty


class Row(NamedTuple):
    number: int  # as an editor shows it
    cells: Sequence[Cell]


@dataclass(frozen=True, kw_only=True)
class Sheet:
    title: str  # what an error calls it
    rows: list[Row]  # those that are not empty
    delimiter: str = ""  # none in a workbook

    def problem(self, number: int, clause: str) -> InputError:
        return InputError(f"{'Line' if self.delimiter else 'Row'} {number} of {self.title}: {clause}.", line=number)


def too_many_rows(limits: Limits) -> InputError:
    return InputError(f"The force table has more than {limits.force_rows:,} rows; keep the governing combinations.")
