"""The clauses for joints, against the code's tables, plasticity theory and each other."""

import math

import numpy as np
import pytest
from scipy.optimize import linprog

from services.brief.fasteners import Fasteners
from services.codes.timber_grades import TIMBER_GRADES
from services.model.worksheet import Worksheet
from services.timber import bearing, brittle, groups, johansen, spacing
from services.timber.fasteners import bolt_anchorage, nail_withdrawal
from services.timber.johansen import Embedment, Pin
from tests.support.frames import recorded

C24, GL24H, D30 = (TIMBER_GRADES[name] for name in ("C24", "GL24h", "D30"))


def fasteners(kind, d, **more):
    layout = {} if {"grid", "circles", "count"} & more.keys() else {"grid": {"rows": [1]}}
    return Fasteners.model_validate({"kind": kind, "diameter_mm": d, "f_u_MPa": 600} | layout | more)


def plastic_limit(m_y, d, first, second, slices=150):
    """The greatest shear that bounded embedment and a bounded moment can hold in equilibrium, by linear programming."""
    edges = np.r_[np.linspace(-first.t, 0, slices + 1), np.linspace(0, second.t, slices + 1)[1:]]
    middles, widths = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    moments = np.maximum(edges[1:, None] - middles, 0) * widths
    bounds = [(-piece.f_h * d, piece.f_h * d) for piece in (first, second) for _ in range(slices)]
    found = linprog(
        -widths * (middles < 0),
        A_ub=np.vstack([moments, -moments]),
        b_ub=np.full(2 * len(moments), m_y),
        A_eq=[widths, moments[-1]],
        b_eq=[0, 0],
        bounds=bounds,
    )
    return -found.fun


@pytest.mark.parametrize("seed", range(12))
def test_single_shear_modes_are_the_plastic_limit_load(seed):
    random = np.random.default_rng(seed)
    first, second = (Embedment(random.uniform(15, 35), float(np.exp(random.uniform(2.3, 5)))) for _ in range(2))
    pin, sheet = Pin(12.0, 70_000.0), Worksheet()
    johansen.timber_single_shear(sheet, pin, first, second)
    bonus = {"a": 1, "b": 1, "c": 1, "d": 1.05, "e": 1.05, "f": 1.15}  # what the code adds to plasticity theory
    theory = min(recorded(sheet)[f"F_{mode}"] / factor for mode, factor in bonus.items())
    assert 1000 * theory == pytest.approx(plastic_limit(pin.m_y, pin.d, first, second, 60), rel=0.005)


def test_a_thick_plate_is_timber_that_cannot_be_crushed():
    pin, timber, plated, lapped = Pin(12.0, 70_000.0), Embedment(25.0, 60.0), Worksheet(), Worksheet()
    johansen.central_plate(plated, pin, timber)
    johansen.timber_double_shear(lapped, pin, timber, Embedment(1e7, 100.0))
    assert recorded(plated)["F_g"] == pytest.approx(recorded(lapped)["F_j"] / 1.05, rel=1e-4)
    assert recorded(plated)["F_h"] == pytest.approx(recorded(lapped)["F_k"], rel=1e-4)


@pytest.mark.parametrize(
    ("thickness", "hole", "share"),
    [(6, 12.5, 0), (9, 12.5, 0.5), (12, 12.5, 1), (20, 12.5, 1), (20, 14, 0), (20, None, 0)],
)
def test_outer_plates_go_from_thin_to_thick_only_with_tight_holes(thickness, hole, share):
    found = johansen.outer_plates(
        Worksheet(), Pin(12.0, 70_000.0), Embedment(25.0, 200.0), thickness=thickness, hole=hole
    )
    thin, thick = 1.15 * math.sqrt(2 * 70_000 * 25 * 12), 2.3 * math.sqrt(70_000 * 25 * 12)
    assert found.f_v_rk == pytest.approx(thin + share * (thick - thin))


@pytest.mark.parametrize(("f_ax", "gain"), [(4000, lambda plain: 1000), (1e6, lambda plain: 0.25 * plain)])
def test_the_rope_effect_is_a_quarter_of_the_anchorage_up_to_its_cap(f_ax, gain):
    pieces = Embedment(25.0, 150.0), Embedment(25.0, 200.0)
    plain, roped = (
        johansen.timber_double_shear(Worksheet(), Pin(12.0, 70_000.0, each, 0.25), *pieces).f_v_rk for each in (0, f_ax)
    )
    assert roped == pytest.approx(plain + gain(plain))


def test_anchorage_of_nails_and_bolts():
    nail = fasteners("nail", 4, length_mm=100, head_mm=9)
    assert nail_withdrawal(nail, head=None, point=C24, penetration=60) == pytest.approx(20e-6 * 350**2 * 4 * 60)
    assert nail_withdrawal(nail, head=None, point=C24, penetration=40) == pytest.approx(0.5 * 20e-6 * 350**2 * 4 * 40)
    assert nail_withdrawal(fasteners("ringed_nail", 4, length_mm=60), head=None, point=C24, penetration=50) == 0
    assert bolt_anchorage(fasteners("bolt", 12, head_mm=44), C24) == pytest.approx(7.5 * math.pi / 4 * (44**2 - 14**2))
    assert bolt_anchorage(fasteners("bolt", 12), C24) == 0


@pytest.mark.parametrize(("a_1", "k_ef"), [(56, 1.0), (40, 0.85), (34, 0.775), (28, 0.7)])
def test_effective_number_of_nails(a_1, k_ef):
    assert groups.effective_in_row("nail", n=8, a_1=a_1, d=4) == pytest.approx(8**k_ef)


@pytest.mark.parametrize(
    ("spec", "rho_k", "along", "across"),
    [
        (fasteners("nail", 4, length_mm=90), 350, (10, 5, 15, 10, 5, 5), (5, 5, 10, 10, 7, 5)),
        (fasteners("nail", 5, length_mm=90), 450, (15, 7, 20, 15, 7, 7), (7, 7, 15, 15, 12, 7)),
        (fasteners("nail", 5, length_mm=90, predrilled=True), 600, (5, 3, 12, 7, 3, 3), (4, 4, 7, 7, 7, 3)),
        (
            fasteners("nail", 4, length_mm=60, plate={"thickness_mm": 2}),
            350,
            (7, 3.5, 15, 10, 5, 5),
            (3.5, 3.5, 10, 10, 7, 5),
        ),
        (fasteners("bolt", 16), 350, (5, 4, 7, 4, 3, 3), (4, 4, 7, 7, 4, 3)),
        (fasteners("dowel", 16), 350, (5, 3, 7, 3.5, 3, 3), (3, 3, 7, 7, 4, 3)),
    ],
)
def test_least_distances_in_diameters(spec, rho_k, along, across):
    for angle, expected in ((0.0, along), (math.pi / 2, across)):
        found = np.array(spacing.least_distances(spec, rho_k=rho_k, angle=angle), float)
        assert found / spec.diameter_mm == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(5))
def test_the_fasteners_of_a_group_balance_its_forces(seed):
    random = np.random.default_rng(seed)
    grid = {"rows": random.integers(1, 6, 3).tolist(), "a_1_mm": 90, "a_2_mm": 50, "shift_mm": random.uniform(0, 60)}
    points, (n, v, m) = groups.positions(fasteners("dowel", 12, grid=grid)), random.normal(size=(3, 1)) * 1e4
    along, across = groups.fastener_forces(points, along=n, across=v, moment=m)
    assert [along.sum(), across.sum()] == pytest.approx([n[0], v[0]])
    assert (points[:, 0] * across - points[:, 1] * along).sum() == pytest.approx(m[0])


def test_staggered_holes_count_in_one_section_only_when_close():
    def lost(shift):
        spec = fasteners("dowel", 12, grid={"rows": [1, 1], "a_2_mm": 50, "shift_mm": shift})
        return brittle.holes_in_section(groups.positions(spec), d=12, reach=30)

    assert lost(20) == pytest.approx((24, 2 * (12 * 25**2 + 12**3 / 12)))
    assert lost(100).depth == pytest.approx(12)


def test_contact_spreads_no_further_than_end_length_and_neighbour_allow():
    assert bearing.spread_length(length=100, ends=(math.inf, math.inf), clear=1000) == 60
    assert bearing.spread_length(length=100, ends=(10, math.inf), clear=1000) == 40
    assert bearing.spread_length(length=20, ends=(-5, math.inf), clear=1000) == 20
    assert bearing.spread_length(length=100, ends=(math.inf, math.inf), clear=30) == 30


@pytest.mark.parametrize(
    ("grade", "length", "clear", "k_c_90"),
    [(C24, 100, 400, 1.5), (C24, 100, 399, 1), (GL24H, 400, 400, 1.75), (GL24H, 401, 900, 1), (D30, 100, 900, 1)],
)
def test_bearing_factor(grade, length, clear, k_c_90):
    assert bearing.support_factor(grade, length=length, h=200, clear=clear) == k_c_90


def test_a_plate_between_thin_and_thick_takes_the_lesser_depth_for_block_shear():
    """(A.6) with one hinge, which is less than the two hinges of (A.7)."""
    found = johansen.side_plate(Worksheet(), Pin(12.0, 70_000.0), Embedment(25.0, 200.0), thickness=9, hole=12.5)
    assert found.t_ef == pytest.approx(1.4 * math.sqrt(70_000 / (25 * 12)))
