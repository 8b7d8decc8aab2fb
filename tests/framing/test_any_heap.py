"""However pieces are thrown together, framing gives a frame that the solver can take."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from services.brief.schema import Brief
from services.framing.build import build_frame
from services.model.building import Building, PhysicalModel
from services.model.elements import Material
from services.model.frame import Surface, SurfaceKind
from services.model.notes import Notes
from services.model.physical import Piece
from services.model.sections import rectangle


def heap(seed):
    """Ends lie on a coarse grid, give or take a little, so that many pieces touch, cross and coincide."""
    random, pieces, walls = np.random.default_rng(seed), [], []
    for number in range(random.integers(1, 25)):
        start = random.integers(0, 3, 3) * 1000.0 + random.choice([0, 0, 0, 20, 100, 200], 3)
        run = random.integers(-1, 2, 3) * random.choice([60.0, 1000.0, 2000.0])
        run = run if run.any() else np.array([0, 0, 1000.0])
        across = np.cross(run, (0, 0, 1) if run[:2].any() else (1, 0, 0))
        z = np.cross(across, run)
        pieces.append(
            Piece(
                global_id=str(number),
                element_ids=(str(number),),
                material=Material(name=random.choice(["C24", "C24", "C25/30"])),
                start=tuple(start),
                end=tuple(start + run * (1 if run[2] >= 0 else -1)),
                z_axis=tuple(z / np.linalg.norm(z)),
                section=rectangle(float(random.choice([2, 100, 100, 400])), float(random.choice([200, 200, 600]))),
            )
        )
    for number in range(random.integers(0, 5)):
        at, base, top = random.integers(0, 3) * 1000.0, *sorted(random.choice([-500, 900, 1900, 2900], 2, False))
        corners = [(at, -500.0, base), (at, 3000.0, base), (at, 3000.0, top), (at, -500.0, top)]
        order, kind = [((0, 1, 2), "wall"), ((1, 0, 2), "wall"), ((2, 1, 0), "slab")][random.integers(3)]
        outline = tuple(tuple(float(corner[axis]) for axis in order) for corner in corners)
        walls.append(Surface(global_id=f"S{number}", kind=SurfaceKind(kind), outline=outline, thickness=200))
    return Building(physical=PhysicalModel(pieces=tuple(pieces), surfaces=tuple(walls)))


@given(st.integers(0, 10**6))
def test_no_piece_vanishes_and_every_link_lies_on_its_member(seed):
    building = heap(seed)
    frame = build_frame(building, Brief(), Notes())
    listed = [name for each in (*frame.members, *(s.element for s in frame.skipped)) for name in each.element_ids]
    assert sorted(listed) == sorted(piece.global_id for piece in building.physical.pieces)
    assert {link.node for member in frame.members for link in member.links} == set(range(len(frame.nodes)))
    for member in frame.members:
        assert member.length > 10 and abs(np.subtract(member.end, member.start) @ member.z_axis) < 1e-6
        assert all(0 <= link.position <= member.length for link in member.links)
        assert len({link.node for link in member.links}) == len(member.links)
