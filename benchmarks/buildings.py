"""The buildings that the benchmarks generate."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import yaml

from examples.authoring import FIXED, Model, Rectangle

BAY, STOREY = 5.0, 3.2  # m
_WIND_KN = 12.0
Point = tuple[float, float, float]
CASES = {
    "G1": {"action": "permanent"},
    "G2": {"action": "permanent_non_structural"},
    "Dwellings": {"action": "imposed", "category": "A"},
    "Offices": {"action": "imposed", "category": "B2"},
    "Roof": {"action": "imposed", "category": "H"},
    "Snow": {"action": "snow"},
    **{f"Wind {way}": {"action": "wind"} for way in ("+X", "-X", "+Y", "-Y")},
}


class Bar(NamedTuple):
    name: str
    start: Point
    end: Point
    storey: int
    size: tuple[float, float]  # mm


@dataclass(frozen=True)
class Tower:
    """A rigid frame on fixed feet. An irregular one has uneven bays, displaced nodes, setbacks and a turned plan."""

    bays: int
    storeys: int
    irregular: bool = False

    def nodes(self) -> dict[tuple[int, int, int], Point]:
        random = np.random.default_rng(0)
        shape = (2, self.bays + 1)
        lines = np.cumsum(BAY * (random.uniform(0.7, 1.3, shape) if self.irregular else np.ones(shape)), axis=1)
        nodes = {}
        for i, j, level in product(range(self.bays + 1), range(self.bays + 1), range(self.storeys + 1)):
            x, y = lines[0, i], lines[1, j]
            if self.irregular:
                if min(i, j) > 0.6 * self.bays or (level > 0.6 * self.storeys and i + j > self.bays):
                    continue
                x, y = np.array([[0.92, -0.39], [0.39, 0.92]]) @ np.add((x, y), random.uniform(-0.3, 0.3, 2))
            nodes[i, j, level] = (round(float(x), 3), round(float(y), 3), round(level * STOREY, 3))
        return nodes

    def bars(self) -> Iterator[Bar]:
        nodes = self.nodes()
        for (i, j, level), point in nodes.items():
            if level:
                side = 400 + 100 * ((self.storeys - level) // 4)
                yield Bar(f"C{level}-{i}-{j}", nodes[i, j, level - 1], point, level, (side, side))
                for axis, other in (("X", (i + 1, j, level)), ("Y", (i, j + 1, level))):
                    if other in nodes:
                        yield Bar(f"B{axis}{level}-{i}-{j}", point, nodes[other], level, (300, 600))

    def line_loads(self, bar: Bar) -> dict[str, float]:
        """Downward, in kN/m."""
        if bar.name[0] == "C":
            return {}
        if bar.storey == self.storeys:
            return {"G2": 3.0, "Roof": 1.25, "Snow": 3.0}
        return {"G2": 4.0, **({"Offices": 7.5} if bar.storey <= self.storeys / 2 else {"Dwellings": 5.0})}

    def wind_loads(self) -> Iterator[tuple[str, Point, Point]]:
        """Case, node and force in kN, on the faces where the grid begins."""
        for (i, j, level), point in self.nodes().items():
            for axis, on_face in enumerate((i == 0, j == 0)):
                for sign in (1, -1) if level and on_face else ():
                    force = sign * _WIND_KN
                    yield f"Wind {'+-'[sign < 0]}{'XY'[axis]}", point, (0.0, force, 0.0) if axis else (force, 0.0, 0.0)


def write_job(tower: Tower, folder: Path, *, grade: str, physical: bool = False) -> tuple[Path, Path]:
    """The IFC file and the brief: an analysis view with ten load cases, or building elements with floor loads."""
    model = Model("Tower", analysis_view=not physical, bodies=physical)
    for level in range(1, tower.storeys + 1):
        model.storey(f"Level {level}", level * STOREY)
    members = [
        (bar, model.member(bar.name, bar.start, bar.end, Rectangle(*bar.size), grade, storey=f"Level {bar.storey}"))
        for bar in tower.bars()
    ]
    brief: dict[str, Any] = {"service_class": 1, "site": {"province": "BO", "altitude_m": 50}}
    if physical:
        brief |= _floor_loads(tower)
    else:
        cases = {name: model.case(name, self_weight=name == "G1") for name in CASES}
        for bar, member in members:
            for name, load in tower.line_loads(bar).items():
                cases[name].line_load(member, (0, 0, -load))
        for name, point, force in tower.wind_loads():
            cases[name].node_load(point, force)
        for point in (point for (_, _, level), point in tower.nodes().items() if not level):
            model.support(point, FIXED)
        brief["load_cases"] = CASES
    if "/" in grade:
        brief["members"] = list(_varied_bars(tower))
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "brief.yaml").write_text(yaml.safe_dump(brief), encoding="utf-8")
    return model.write(folder / "model.ifc"), folder / "brief.yaml"


def _floor_loads(tower: Tower) -> dict[str, Any]:
    floors = {"name": "B*", "storey": [f"Level {level}" for level in range(1, tower.storeys)]}
    roof = {"name": "B*", "storey": f"Level {tower.storeys}"}
    return {
        "joints": [{"select": {}, "type": "rigid"}],
        "area_loads": [
            {"select": {"name": "B*"}, "action": "permanent_non_structural", "kN_m2": 1.6},
            {"select": floors, "action": "imposed", "category": "A"},
            {"select": roof, "action": "snow"},
        ],
    }


def _varied_bars(tower: Tower) -> Iterator[dict[str, Any]]:
    """Different bars for each storey, direction and row of beams, and for each storey and row of columns."""
    random = np.random.default_rng(0)
    for level, row in product(range(1, tower.storeys + 1), range(tower.bays + 1)):
        for kind in ("BX", "BY", "C"):
            if kind == "BX" and row == tower.bays:
                continue
            top, bottom = (f"{random.integers(3, 6)}d{random.choice([16, 18, 20, 22])}" for _ in range(2))
            bars = {"top": top, "bottom": top if kind == "C" else bottom, "stirrups": f"d8/{random.choice([100, 150])}"}
            yield {"select": {"name": f"{kind}{level}-{row}-*"}, "reinforcement": {"cover_mm": 35, **bars}}
