"""The headers, units and words of a force table, in English and Italian."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from services.brief.decoding import quoted
from services.brief.sheets import Cell
from services.codes.material_words import plain

REMARK = "remark"  # a column that is known to hold no force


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
WORDS = {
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

_LENGTHS = {"m": 1.0, "cm": 1e-2, "mm": 1e-3}
_FORCES = {"kn": 1.0, "n": 1e-3, "dan": 1e-2, "mn": 1e3, "kgf": 9.80665e-3, "tf": 9.80665}
_MOMENTS = {force + length: f * scale for force, f in _FORCES.items() for length, scale in _LENGTHS.items()}
_UNITS = _LENGTHS | _FORCES | _MOMENTS
_UNITS_OF_KEY = {
    "position_m": _LENGTHS,
    **dict.fromkeys(("N_kN", "Vy_kN", "Vz_kN"), _FORCES),
    **dict.fromkeys(("T_kNm", "My_kNm", "Mz_kNm"), _MOMENTS),
}
FORCE_KEYS = _UNITS_OF_KEY.keys() - {"position_m"}

_BRACKETED = re.compile(r"([^\[(]*)[\[(](.*)[\])]")
_DESIGN_SUFFIX = re.compile(r"(?:ed|sd|d)$")
_LONGEST_HEADER = 80


@dataclass(frozen=True, kw_only=True)
class Column:
    header: str
    key: str | None  # of ForceRow; None where the header is not understood
    scale: float | None = None  # to the key's unit; None for text


def bare(cell: Cell) -> str:
    """Letters and digits only."""
    return re.sub(r"[\W_]", "", plain(str(cell)))


def is_header(cells: Sequence[Cell]) -> bool:
    keys = {_key_and_unit(cell)[0] for cell in cells}
    return "member" in keys and not keys.isdisjoint(FORCE_KEYS)


def names_a_force(cells: Sequence[Cell]) -> bool:
    return any(key in FORCE_KEYS and unit for key, unit in map(_key_and_unit, cells))


def is_units_row(cells: Sequence[Cell]) -> bool:
    words = [word for word in map(bare, cells) if word]
    return any(word in _UNITS for word in words) and not any(re.search("[0-9]", word) for word in words)


def columns_of(headers: Sequence[Cell], units: Sequence[Cell]) -> list[Column]:
    """Raises ValueError with what is wrong and its cure."""
    columns = [_column(header, bare(units[i]) if i < len(units) else "") for i, header in enumerate(headers)]
    seen: dict[str | None, Column] = {}
    for column in columns:
        if column.key in seen and column.key not in (None, REMARK):
            both = f"{quoted(seen[column.key].header)} and {quoted(column.header)}"
            raise ValueError(f"the columns {both} both give {column.key}; remove one")
        seen[column.key] = column
    return columns


def _column(header: Cell, unit_below: str) -> Column:
    key, unit = _key_and_unit(header)
    if key not in _UNITS_OF_KEY:
        return Column(header=str(header), key=key)
    if unit and unit_below and unit != unit_below:
        raise ValueError(f"the column {quoted(header)} has another unit in the row below; keep one")
    scale = _UNITS_OF_KEY[key].get(unit or unit_below)
    if scale is None:
        symbol, _, usual = key.partition("_")
        raise ValueError(
            f"the column {quoted(header)} is read as {symbol} and needs a unit such as {usual}; "
            f"write it as in '{symbol} [{usual}]'"
        )
    return Column(header=str(header), key=key, scale=scale)


def _key_and_unit(header: Cell) -> tuple[str | None, str]:
    text = str(header)[:_LONGEST_HEADER]
    if text.lower() in ("n°", "nº", "n.", "#"):
        return REMARK, ""
    if bracketed := _BRACKETED.fullmatch(text):
        return _key(bare(bracketed[1])), bare(bracketed[2])
    word = bare(text)
    if key := _key(word):
        return key, ""
    # As in My_kNm. A separator must precede the unit, or "Min" and "Nm" would be forces.
    for separator in re.finditer(r"[\s_/,-]+", text):
        unit = bare(text[separator.end() :])
        if unit in _UNITS and (key := _key(bare(text[: separator.start()]))):
            return key, unit
    return None, ""


def _key(word: str) -> str | None:
    """Also with the suffix of a design value, as in N_Ed."""
    of_design_value = _KEYS.get(_DESIGN_SUFFIX.sub("", word))
    return _KEYS.get(word) or (of_design_value if of_design_value in FORCE_KEYS else None)
