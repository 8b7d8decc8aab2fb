"""The headers, units and words of a force table, in English and Italian."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from services.brief.decoding import quoted
from services.brief.force_table.sheets import Cell
from services.codes.material_words import plain

_REMARK = "remark"  # a column that is known to hold no force


def _by_spelling(**spellings: str) -> dict[str, str]:
    return {spelling: meaning for meaning, words in spellings.items() for spelling in words.split()}


# Names such as Fx, Mx, V2 or M3 are left out: their axes and signs differ from program to program.
_KEYS = _by_spelling(
    member="member membername name element beam bar globalid guid asta elemento membratura trave nome",
    position_m="position pos x station distance location posizione ascissa distanza",
    combination="combination comb combo loadcombination combinazione combinazionedicarico cmb",
    limit_state="limitstate state statolimite sl",
    duration="duration loadduration durationclass loaddurationclass durata duratadelcarico classedidurata",
    N_kN="n nx axial axialforce normalforce sforzonormale sforzoassiale",
    Vy_kN="vy ty sheary taglioy",
    Vz_kN="vz tz v shearz shear taglioz taglio",
    T_kNm="t tx mt torque torsion torsione momentotorcente",
    My_kNm="my m momenty moment momentoy momento momentoflettente",
    Mz_kNm="mz momentz momentoz",
    remark="note notes comment comments remark remarks description storey level node section material row id no nr"
    " commento commenti descrizione piano nodo sezione materiale riga",
)
CHOICES = {
    "limit_state": _by_spelling(
        ultimate="ultimate uls slu ultimo fundamental fondamentale",
        seismic="seismic slv sismica sismico sisma",
        characteristic="characteristic rare slscharacteristic caratteristica rara slerara slecaratteristica",
        frequent="frequent slsfrequent frequente slefrequente",
        quasi_permanent="quasipermanent qp slsquasipermanent quasipermanente slequasipermanente sleqp",
    ),
    "duration": _by_spelling(
        permanent="permanent permanente",
        long="long longterm lunga lungadurata",
        medium="medium mediumterm media mediadurata",
        short="short shortterm breve brevedurata",
        instantaneous="instantaneous istantanea istantaneo",
    ),
}

# What each unit is worth in m, kN or kNm.
_LENGTHS = {"m": 1.0, "cm": 1e-2, "mm": 1e-3}
_FORCES = {"kn": 1.0, "n": 1e-3, "dan": 1e-2, "mn": 1e3, "kgf": 9.80665e-3, "tf": 9.80665}
_MOMENTS = {force + length: _FORCES[force] * _LENGTHS[length] for force in _FORCES for length in _LENGTHS}
_UNITS = _LENGTHS | _FORCES | _MOMENTS
_UNITS_OF_KEY = {
    "position_m": _LENGTHS,
    **dict.fromkeys(("N_kN", "Vy_kN", "Vz_kN"), _FORCES),
    **dict.fromkeys(("T_kNm", "My_kNm", "Mz_kNm"), _MOMENTS),
}
FORCE_KEYS = _UNITS_OF_KEY.keys() - {"position_m"}

_BRACKETED = re.compile(r"([^\[(]*)[\[(](.*)[\])]")
_SEPARATOR = re.compile(r"[\s_/,-]+")
_DESIGN_SUFFIX = re.compile(r"(?:ed|sd|d)$")
_PER_WIDTH = re.compile(r"[nf]\W*[cm]?m ?/ ?[cm]?m", re.IGNORECASE)  # bare, kNm/m would be kN·mm
_ROW_NUMBER_SIGNS = ("n°", "nº", "n.", "#")
_LONGEST_HEADING = 80


@dataclass(frozen=True, kw_only=True)
class Heading:
    """What one cell of the header says of its column."""

    text: str
    key: str | None  # of ForceRow; None where the text is not understood
    scale: float | None = None  # to the key's unit; None for a column of text


def bare(cell: Cell) -> str:
    """Letters and digits only, in lower case."""
    return re.sub(r"[\W_]", "", plain(str(cell)))


def is_header(cells: Sequence[Cell]) -> bool:
    keys = {key for key, _ in map(_key_and_unit, cells)}
    return "member" in keys and not keys.isdisjoint(FORCE_KEYS)


def names_a_force(cells: Sequence[Cell], units: Sequence[Cell]) -> bool:
    """Whether some cell is the symbol of a force, with a unit beside it or below it."""
    for cell, unit_below in zip_longest(cells, units, fillvalue=""):
        key, unit = _key_and_unit(cell)
        if key in FORCE_KEYS and (unit or bare(unit_below)):
            return True
    return False


def is_units_row(cells: Sequence[Cell]) -> bool:
    words = [word for word in map(bare, cells) if word]
    return any(word in _UNITS for word in words) and not any(re.search("[0-9]", word) for word in words)


def is_force_unit(text: str) -> bool:
    return bare(text) in _FORCES or bare(text) in _MOMENTS


def headings_of(header: Sequence[Cell], units: Sequence[Cell]) -> list[Heading]:
    """`units` is the row of units under the header, if any. Raises ValueError with what is wrong and its cure."""
    headings = [
        _heading(str(cell), str(unit)) for cell, unit in zip_longest(header, units[: len(header)], fillvalue="")
    ]
    by_key: dict[str | None, Heading] = {}
    for heading in headings:
        if heading.key in by_key and heading.key not in (None, _REMARK):
            both = f"{quoted(by_key[heading.key].text)} and {quoted(heading.text)}"
            raise ValueError(f"the columns {both} both give {heading.key}; remove one")
        by_key[heading.key] = heading
    return headings


def _heading(text: str, cell_below: str) -> Heading:
    key, unit = _key_and_unit(text)
    if key not in _UNITS_OF_KEY:
        return Heading(text=text, key=key)
    if _PER_WIDTH.search(text) or _PER_WIDTH.search(cell_below):
        raise ValueError(f"the column {quoted(text)} is per unit of width; multiply it by the member's width")
    unit_below = bare(cell_below)
    if unit and unit_below and unit != unit_below:
        raise ValueError(f"the column {quoted(text)} has another unit in the row below; keep one")
    scale = _UNITS_OF_KEY[key].get(unit or unit_below)
    if scale is None:
        symbol, _, usual = key.partition("_")
        raise ValueError(
            f"the column {quoted(text)} is read as {symbol} and needs a unit such as {usual}; "
            f"write it as in '{symbol} [{usual}]'"
        )
    return Heading(text=text, key=key, scale=scale)


def _key_and_unit(cell: Cell) -> tuple[str | None, str]:
    text = str(cell)[:_LONGEST_HEADING]
    if text.lower() in _ROW_NUMBER_SIGNS:
        return _REMARK, ""
    if bracketed := _BRACKETED.fullmatch(text):
        return _key_spelt(bracketed[1]), bare(bracketed[2])
    if key := _key_spelt(text):
        return key, ""
    # As in My_kNm. A separator must precede the unit, or "Min" and "Nm" would be forces.
    for separator in _SEPARATOR.finditer(text):
        unit = bare(text[separator.end() :])
        if unit in _UNITS and (key := _key_spelt(text[: separator.start()])):
            return key, unit
    return None, ""


def _key_spelt(text: str) -> str | None:
    """A force may have the suffix of a design value, as in N_Ed."""
    word = bare(text)
    of_design_value = _KEYS.get(_DESIGN_SUFFIX.sub("", word))
    return _KEYS.get(word) or (of_design_value if of_design_value in FORCE_KEYS else None)
