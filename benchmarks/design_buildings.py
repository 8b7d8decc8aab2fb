"""Times the design of a timber and a concrete building. Run it as `python -m benchmarks.design_buildings`."""

import tempfile
import time
from itertools import pairwise, product
from pathlib import Path

from examples.authoring import FIXED, Model, Rectangle
from ifc_adapters.intake import open_model
from ifc_adapters.reader import read_building
from services.brief.schema import Brief
from services.design.design import design
from services.model.limits import Limits

GRID_X, GRID_Y = (0.0, 4.5, 9.5, 13.5, 18.5), (0.0, 5.0, 9.0, 14.5)
STOREYS, STOREY_HEIGHT = 6, 3.0
LOADS = {"GL24h": 5.0, "C30/37": 20.0}  # kN/m on the beams of each material


def frame(material: str) -> Model:
    """Rigid frames both ways, 306 members, whose loads differ from bay to bay and from floor to floor."""
    model = Model(material, bodies=True)
    dead, live = model.case("G", "permanent"), model.case("Q", "imposed")
    load = LOADS[material]
    for x, y in product(GRID_X, GRID_Y):
        model.support((x, y, 0), FIXED)
    for storey in range(STOREYS):
        low, high = storey * STOREY_HEIGHT, (storey + 1) * STOREY_HEIGHT
        for x, y in product(GRID_X, GRID_Y):
            model.member("Column", (x, y, low), (x, y, high), Rectangle(450, 450), material)
        along_x = [((a, y, high), (b, y, high)) for y in GRID_Y for a, b in pairwise(GRID_X)]
        along_y = [((x, a, high), (x, b, high)) for x in GRID_X for a, b in pairwise(GRID_Y)]
        for number, (start, end) in enumerate([*along_x, *along_y]):
            beam = model.member("Beam", start, end, Rectangle(300, 500), material)
            dead.line_load(beam, (0, 0, -load * (0.7 + 0.1 * ((number + storey) % 6))))
            live.line_load(beam, (0, 0, -load / 2))
    return model


def main() -> None:
    for material in LOADS:
        with tempfile.TemporaryDirectory() as folder:
            frame(material).write(path := Path(folder, "model.ifc"))
            building = read_building(open_model(path, limits=Limits()), Limits(), designing=True)
        started = time.process_time()
        result = design(building, Brief(braced=True))
        print(
            f"{material}: {len(result.members)} members, {result.status}, {time.process_time() - started:.0f} s of CPU"
        )


if __name__ == "__main__":
    main()
