"""Imposed loads by category of use: NTC Tab. 3.1.II; EN 1991-1-1 Tab. 6.2, 6.4, 6.8 and 6.10."""

from typing import Literal, NamedTuple, TypeAlias

from services.codes.actions import Psi

Category: TypeAlias = Literal[
    "A", "A_stairs", "A_balconies", "B", "B1", "B2", "B_stairs", "B_balconies", "C", "C1", "C2", "C3", "C4", "C5",
    "D", "D1", "D2", "E", "E1", "E2", "F", "G", "H", "I", "K",
]  # fmt: skip

STORAGE = "E"
ROOF_MAINTENANCE = "H"

# By the category's letter: NTC Tab. 2.5.I; EN 1990 Tab. A1.1. I and K have none.
PSI_IMPOSED: dict[str, Psi] = {
    **dict.fromkeys("ABG", (0.7, 0.5, 0.3)),
    **dict.fromkeys("CDF", (0.7, 0.7, 0.6)),
    STORAGE: (1.0, 0.9, 0.8),
    ROOF_MAINTENANCE: (0.0, 0.0, 0.0),
}


class Imposed(NamedTuple):
    kN_m2: float  # q_k
    point_kN: float  # Q_k; for vehicles the whole axle


_NTC2018 = {
    "A": Imposed(2, 2),
    **dict.fromkeys(("A_stairs", "A_balconies", "B_stairs", "B_balconies"), Imposed(4, 4)),
    "B1": Imposed(2, 2),
    "B2": Imposed(3, 2),
    "C1": Imposed(3, 3),
    "C2": Imposed(4, 4),
    **dict.fromkeys(("C3", "C4", "C5"), Imposed(5, 5)),
    "D1": Imposed(4, 4),
    "D2": Imposed(5, 5),
    "E1": Imposed(6, 7),
    "F": Imposed(2.5, 20),
    "G": Imposed(5, 100),
    "H": Imposed(0.5, 1.2),
}
_NTC2008 = {name: load for name, load in _NTC2018.items() if name != "G"} | {"C1": Imposed(3, 2), "E1": Imposed(6, 6)}
_EUROCODE = {
    "A": Imposed(2, 2),
    "A_stairs": Imposed(2, 2),
    "A_balconies": Imposed(2.5, 2),
    **dict.fromkeys(("B1", "B2", "B_stairs", "B_balconies"), Imposed(3, 4.5)),
    "C1": Imposed(3, 4),
    "C2": Imposed(4, 4),
    "C3": Imposed(5, 4),
    "C4": Imposed(5, 7),
    "C5": Imposed(5, 4.5),
    "D1": Imposed(4, 4),
    "D2": Imposed(5, 7),
    "E1": Imposed(7.5, 7),
    "F": Imposed(2.5, 20),
    "G": Imposed(5, 90),
    "H": Imposed(0.4, 1.0),
}
_TABLES = {"ntc2018": _NTC2018, "ntc2008": _NTC2008, "eurocode": _EUROCODE}
_HEAVIEST_OF_LETTER = {"B": "B2", "C": "C4", "D": "D2", "E": "E1"}


def imposed_load(code: str, category: str) -> Imposed | None:
    """None where the code leaves it to the designer. A bare letter stands for the heaviest of its subcategories."""
    return _TABLES[code].get(_HEAVIEST_OF_LETTER.get(category, category))
