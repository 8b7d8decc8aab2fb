"""What must hold for any floor."""

import math
from dataclasses import replace
from itertools import accumulate, pairwise

import numpy as np
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from services.actions.spreading.tributary import CarrierLayout, tributary_cells
from tests.loads.loading import Structure, load, resultant, slab, spread, surface, wall

SPACINGS = st.lists(st.integers(400, 1200), min_size=1, max_size=6)
BAYS = st.lists(st.integers(2600, 7000), min_size=1, max_size=3)
SEEDS = st.integers(0, 10**6)
PLACEMENTS = st.tuples(st.floats(0, 2 * math.pi), st.floats(-1e8, 1e8), st.floats(-1e8, 1e8))


def placed(frame, placement):
    angle, *shift = placement
    turn = np.array([[math.cos(angle), -math.sin(angle), 0], [math.sin(angle), math.cos(angle), 0], [0, 0, 1]])

    def point(value):
        return tuple((turn @ value + (*shift, 0)).tolist())

    return replace(
        frame,
        nodes=tuple(replace(node, position=point(node.position)) for node in frame.nodes),
        members=tuple(
            replace(one, start=point(one.start), end=point(one.end), z_axis=tuple(turn @ one.z_axis))
            for one in frame.members
        ),
        surfaces=tuple(replace(one, outline=tuple(map(point, one.outline))) for one in frame.surfaces),
    )


def grid(x_bays, y_bays, *, in_pieces=False, reverse=False):
    """Beams are named by their grid line, then by their piece."""
    xs, ys, model = [0, *accumulate(x_bays)], [0, *accumulate(y_bays)], Structure()
    for axis, lines, stops in (("X", ys, xs), ("Y", xs, ys)):
        stops = sorted([*stops, 1000]) if in_pieces else [0, stops[-1]]
        for number, line in enumerate(lines):
            for piece, places in enumerate(pairwise(stops)):
                ends = [(place, line, 0) if axis == "X" else (line, place, 0) for place in places]
                model.beam(f"{axis}{number}.{piece}", *(ends[::-1] if reverse else ends))
    return model


def by_line(loaded):
    totals = {}
    for member in loaded.frame.members:
        line = member.name.partition(".")[0]
        totals[line] = totals.get(line, 0) + loaded.on("P", member.name)
    return totals


def star(rng, radius=6000):
    angles = np.linspace(0, 2 * math.pi, 9, endpoint=False) + rng.uniform(0, 0.5, 9)
    return rng.uniform(0.4, 1, (9, 1)) * radius * np.stack([np.cos(angles), np.sin(angles)], axis=1)


@given(SPACINGS, st.floats(0, 55) | st.sampled_from([1e-5, 0.3, 2]), PLACEMENTS)
def test_a_rafter_takes_half_of_each_neighbouring_space_wherever_the_roof_stands(spacings, pitch, placement):
    roof = Structure().gable_roof(pitch, places=[0, *accumulate(spacings)])
    loaded = spread(placed(roof.frame(), placement), per="plan")
    widths = np.convolve(spacings, [0.5e-3, 0.5e-3])
    assert [loaded.on("P", f"L{n}") for n in range(len(widths))] == approx(4 * widths, rel=2e-3)
    assert loaded.total("P") == approx(8 * widths.sum(), rel=2e-3)


@given(BAYS, BAYS, PLACEMENTS, st.booleans(), st.booleans())
def test_moving_cutting_and_reversing_beams_changes_nothing(x_bays, y_bays, placement, in_pieces, reverse):
    expected = by_line(spread(grid(x_bays, y_bays)))
    changed = grid(x_bays, y_bays, in_pieces=in_pieces, reverse=reverse).frame()
    assert by_line(spread(placed(changed, placement))) == approx(expected, rel=1e-4, abs=1e-4)
    assert sum(expected.values()) == approx(sum(x_bays) * sum(y_bays) / 1e6)


@given(BAYS, BAYS, PLACEMENTS)
def test_a_slab_gives_what_its_beams_span(x_bays, y_bays, placement):
    frame = grid(x_bays, y_bays).frame(surfaces=(slab("Slab", sum(x_bays), sum(y_bays), 200),))
    found = by_line(spread(placed(frame, placement), select={"name": "Slab"}))
    assert found == approx(by_line(spread(grid(x_bays, y_bays))), rel=1e-4, abs=1e-4)


@given(SEEDS, st.sampled_from([1e-4, 1e-2, 2.0]), st.booleans(), st.booleans())
def test_sloppy_coordinates_change_little(seed, error, with_slab, as_joists):
    rng = np.random.default_rng(seed)
    model = grid([500] * 6 if as_joists else [3000], [4000, 5000], in_pieces=not as_joists)
    parts, select = ([slab("Slab", 3000, 9000, 200)], {"name": "Slab"}) if with_slab else ([], {})
    expected = by_line(spread(model, parts, select=select))

    def nudged(point):
        return tuple((point + rng.uniform(-error, error, 3)).tolist())

    model.members = [replace(one, start=nudged(one.start), end=nudged(one.end)) for one in model.members]
    assert by_line(spread(model, parts, select=select)) == approx(expected, rel=0.02, abs=0.05)


@given(SEEDS, st.sampled_from(["auto", "one_way", "two_way"]))
def test_tributary_areas_tile_any_region(seed, spanning):
    rng = np.random.default_rng(seed)
    region = shapely.polygons(star(rng)).difference(shapely.polygons(star(rng, 1500)))
    segments = rng.uniform(-6000, 6000, (rng.integers(2, 9), 2, 2))
    segments[0, 1] = segments[0, 0]
    cells = tributary_cells(region, CarrierLayout(segments, np.zeros(0), spanning))
    assert shapely.area(cells.shapes).sum() == approx(region.area, rel=1e-4)
    assert shapely.union_all(cells.shapes, grid_size=1e-3).area == approx(region.area, rel=1e-4)


@given(SEEDS)
def test_no_weight_is_lost_on_the_way_down(seed):
    rng, model = np.random.default_rng(seed), Structure()
    for number in range(5):
        start, end = rng.uniform(-2000, 2000, 2), rng.uniform(-6000, 6000, 2)
        model.beam(f"B{number}", (*start, 3000), (*end, 3000))
    outlines, wall_ends = [star(rng), star(rng)], rng.uniform(-1500, 1500, (3, 2, 2))
    parts = [
        surface(f"Slab{n}", [(*corner, 3200 + 3200 * n) for corner in outline]) for n, outline in enumerate(outlines)
    ]
    parts += [wall(f"Wall{n}", start, end, 3300, 6300) for n, (start, end) in enumerate(wall_ends)]
    loaded = load(model, parts, members=[{"self_weight": False}])
    area = shapely.area(shapely.polygons(outlines)).sum() + 3000 * shapely.length(shapely.linestrings(wall_ends)).sum()
    assert resultant(loaded.case("Self weight").loads) == approx([0, 0, -5e-3 * area], rel=1e-8, abs=1e-6)
    for one in loaded.case("Self weight").loads:
        places = (one.start, one.end) if hasattr(one, "start") else (one.position,)
        assert all(0 <= place <= model.members[one.member].length + 1e-6 for place in places)
