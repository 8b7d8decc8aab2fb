"""Combinations and pattern loading against hand values and a search written out here."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from pytest import approx

from services.actions.combinations import Combinations
from services.analysis import combining
from services.analysis.neighbours import neighbours
from services.codes.profile import profile_named
from services.model.elements import Material
from services.model.frame import BALL, HINGE
from services.model.loads import Action, Combination, Duration, LimitState, LoadCase, RovingLoad
from services.model.sections import rectangle
from services.verification import second_look
from tests.analysis.models import NO_SHEAR_STRAIN, Analysed, Builder, continuous_beam, random_frame
from tests.support.frames import PIN, ROLLER, FrameBuilder, check_of

NTC = profile_named("ntc2018").actions
IMPOSED = {"action": Action.IMPOSED, "psi": (0.7, 0.5, 0.3), "duration": Duration.MEDIUM}
SNOW = {"action": Action.SNOW, "psi": (0.5, 0.2, 0.0), "duration": Duration.SHORT}
WIND = {"action": Action.WIND, "psi": (0.6, 0.2, 0.0), "duration": Duration.SHORT, "group": "wind"}
G1, G2 = LoadCase(name="G1", action=Action.PERMANENT), LoadCase(name="G2", action=Action.PERMANENT_NON_STRUCTURAL)
Q, S = LoadCase(name="Q", **IMPOSED), LoadCase(name="S", **SNOW)
WINDS = [LoadCase(name=name, alternative=name, **WIND) for name in ("W1", "W2")]


def rows(cases, state=LimitState.ULTIMATE, parameters=NTC):
    return {tuple(row) for row in Combinations(cases, state, parameters).every.round(6).tolist()}


def test_each_variable_action_leads_accompanies_or_is_absent():
    variable = [(0, 0), (1.5, 0), (0, 1.5), (1.5, 0.75), (1.05, 1.5)]
    assert rows([G1, G2, Q, S]) == {(g1, g2, *own) for g1 in (1.0, 1.3) for g2 in (0.8, 1.5) for own in variable}


@pytest.mark.parametrize(("code", "g1", "g2"), [("ntc2008", (1, 1.3), (0, 1.5)), ("eurocode", (1, 1.35), (1, 1.35))])
def test_permanent_factors_of_the_other_profiles(code, g1, g2):
    assert rows([G1, G2], parameters=profile_named(code).actions) == set(product(g1, g2))


def test_service_combinations():
    assert rows([G1, Q, S], LimitState.CHARACTERISTIC) == {(1, 0, 0), (1, 1, 0), (1, 0, 1), (1, 1, 0.5), (1, 0.7, 1)}
    assert rows([G1, Q, S], LimitState.FREQUENT) == {(1, 0, 0), (1, 0.5, 0), (1, 0, 0.2), (1, 0.3, 0.2)}
    assert rows([G1, Q, S], LimitState.QUASI_PERMANENT) == {(1, 0, 0), (1, 0.3, 0)}


def test_alternatives_exclude_each_other_and_an_unlabelled_case_joins_any():
    assert rows(WINDS) == {(0, 0), (1.5, 0), (0, 1.5)}
    assert rows([*WINDS, LoadCase(name="inside", **WIND)]) == {(*own, k) for own in rows(WINDS) for k in (0, 1.5)}


def test_roof_maintenance_never_meets_snow_where_the_case_says_so():
    roof = LoadCase(name="H", action=Action.IMPOSED, psi=(0, 0, 0), never_with=frozenset({Action.SNOW}))
    assert rows([roof, S]) == {(0, 0), (1.5, 0), (0, 1.5)}


@pytest.mark.parametrize("state", [state for state in LimitState if state is not LimitState.SEISMIC])
def test_the_worst_combination_is_the_best_of_all(state):
    cases = [G1, G1, G2, Q, Q, S, *WINDS, LoadCase(name="inside", **WIND)]
    combinations = Combinations(cases, state, NTC)
    assert len(combinations.every) <= combinations.count
    effects = np.random.default_rng(1).normal(size=(len(cases), 200))
    shortest = (np.array([case.duration for case in cases]) * (combinations.every != 0)).max(axis=1)
    for duration in combinations.durations:
        best = (combinations.every[shortest <= duration] @ effects).max(axis=0)
        assert combinations.greatest(effects, [duration])[0] == approx(best)
        assert (combinations.worst(effects, duration) * effects).sum(axis=0) == approx(best)


@pytest.mark.parametrize("state", [state for state in LimitState if state is not LimitState.SEISMIC])
def test_the_neighbours_of_a_combination_are_the_codes_own_and_include_each_single_change(state):
    cases = [G1, G1, G2, Q, Q, S, *WINDS]
    combinations, every = Combinations(cases, state, NTC), rows(cases, state)
    for start in combinations.every[:: len(every) // 3]:
        (around,) = neighbours(combinations, [start[None]], np.ones(len(cases), bool))
        found = set(map(tuple, around.round(6).tolist()))
        assert found <= every
        assert {
            row for row in every if (row[3:] == start[3:].round(6)).all() and (row != start.round(6)).sum() == 1
        } <= found


def ultimate(analysed, member):
    batch = analysed.batch(member)
    return analysed.effects.forces(batch, every_station=True).with_true_peaks(batch, np.ones(1), np.zeros(1))


@pytest.mark.parametrize(("code", "heavy", "light"), [("ntc2018", 1.3 + 3, 1.0), ("eurocode", 1.35 + 3, 1.35)])
def test_two_spans_are_loaded_independently(code, heavy, light):
    beam = continuous_beam(4000, 4000)
    beam.case("Q", **IMPOSED)
    for member in range(2):
        beam.uniform("G", member, 1.0)
        beam.uniform("Q", member, 2.0)
    forces = ultimate(Analysed(beam, code=code, members=NO_SHEAR_STRAIN), 0)
    assert forces.m_y.min() == approx(-heavy * 4000**2 / 8)
    assert forces.m_y.max() == approx((4000 * (7 * heavy - light) / 16) ** 2 / (2 * heavy))


def test_pattern_loading_can_be_switched_off():
    beam = continuous_beam(4000, 4000)
    beam.case("Q", **IMPOSED)
    for member in range(2):
        beam.uniform("Q", member, 2.0)
    forces = ultimate(Analysed(beam, members=[{"pattern_loading": False, "shear_strain": False}]), 0)
    assert forces.m_y.max() == approx(9 / 128 * 3 * 4000**2)


def test_simple_joists_follow_the_pattern_of_the_girder_that_carries_them():
    floor = Builder()
    floor.bar("girder", (0, 0, 0), (8000, 0, 0), through=[(x, 0, 0) for x in (2000, 4000, 6000)])
    for x, support in ((0, PIN), (4000, ROLLER), (8000, ROLLER)):
        floor.support((x, 0, 0), support)
    floor.case("Q", **IMPOSED)
    for x in (2000, 6000):
        floor.uniform("Q", floor.bar(f"J{x}", (x, 0, 0), (x, 2000, 0), ends=(BALL, HINGE)), 1.0)
        floor.support((x, 2000, 0))
    assert ultimate(Analysed(floor, members=NO_SHEAR_STRAIN), 0).m_y.max() == approx(13 / 64 * 1500 * 4000)


def test_a_long_beam_repeats_its_patterns_and_still_covers_the_codes():
    beam = continuous_beam(*[3000] * 31)
    beam.case("Q", **IMPOSED)
    for member in range(31):
        beam.uniform("Q", member, 1.0)
    forces = ultimate(Analysed(beam, members=NO_SHEAR_STRAIN), 15)
    assert forces.m_y.max() == approx(1.5 * 3000**2 / 12, rel=2e-3)
    # Two adjacent spans alone, as EN 1992-1-1 5.1.3 asks, give 0.1057·q·L²; the worst of all patterns gives 0.1138.
    assert 0.1057 < -forces.m_y.min() / (1.5 * 3000**2) <= 0.1138


def test_a_roving_load_replaces_the_spread_one():
    beam = continuous_beam(2000)
    beam.case("q", group="floor", alternative="spread", **IMPOSED)
    beam.case("Q", group="floor", alternative="point", **IMPOSED)
    beam.uniform("q", 0, 1.0)
    beam.add("Q", RovingLoad(member=0, force=2000))
    forces = ultimate(Analysed(beam), 0)
    assert forces.m_y.max() == approx(1.5 * 2000 * 2000 / 4)
    assert forces.v_z.max() == approx(1.5 * 2000 * (1 - 300 / 2000))


def test_the_files_own_combination_runs_beside_the_codes_and_keeps_its_name():
    beam = continuous_beam(4000)
    beam.uniform("G", 0, 1.0)
    listed = (Combination(name="Heavy", factors=(("G", 2.0),)), Combination(name="Empty", factors=()))
    forces = ultimate(Analysed(beam.frame(combinations=listed)), 0)
    assert sorted(forces.m_y.max(axis=2)[0]) == approx([2e6, 2.6e6, 4e6])
    assert [str(name) for name in forces.names(np.zeros(2, int), np.array([0, 2]))] == ["ULS: 1.3·G", "Heavy"]


def random_beam(seed):
    """Two spans and an overhang in GL24h, with a permanent, an imposed and a snow load on each."""
    random, beam = np.random.default_rng(seed), FrameBuilder()
    lengths, loads = random.uniform((2500, 2500, 800), (5000, 5000, 2000)), random.uniform(0.2, 4, (3, 3))
    at = np.r_[0, np.cumsum(lengths)]
    beam.case("Q", **IMPOSED)
    beam.case("S", **SNOW)
    for span in range(3):
        beam.member(f"S{span}", (at[span], 0, 0), (at[span + 1], 0, 0), rectangle(200, 600))
        beam.support((at[span], 0, 0), ROLLER if span else PIN)
        for case, load in zip("GQS", loads[:, span], strict=True):
            beam.uniform(case, span, load)
    return beam, lengths, loads


def searched_utilisation(lengths, loads):
    """Every combination and pattern of `random_beam`, by the three-moment equation."""
    (a, b, c), worst = lengths, 0.0
    x = np.linspace(0, 1, 2001)
    on_off = list(product((0, 1), repeat=3))
    for g, q, s, (on_q, on_s) in product(product((1.0, 1.3), repeat=3), on_off, on_off, ((1.5, 0.75), (1.05, 1.5))):
        w = loads[0] * g + on_q * loads[1] * q + on_s * loads[2] * s
        outer = -w[2] * c**2 / 2
        inner = -((w[0] * a**3 + w[1] * b**3) / 4 + outer * b) / (2 * (a + b))
        first = w[0] * a**2 * x * (1 - x) / 2 + inner * x
        second = w[1] * b**2 * x * (1 - x) / 2 + inner * (1 - x) + outer * x
        k_mod = 0.9 if any(s) else 0.8 if any(q) else 0.6
        worst = max(worst, np.abs(np.r_[first, second]).max() / (200 * 600**2 / 6) / (k_mod * 24 / 1.45))
    return worst


@pytest.mark.parametrize("screening", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_the_governing_utilisation_equals_a_search_over_all_combinations_and_patterns(seed, screening, monkeypatch):
    if screening:
        monkeypatch.setattr(combining, "_MOST_TRIED", 0)
    beam, lengths, loads = random_beam(seed)
    cases = {
        "Q": {"action": "imposed", "category": "A"},
        "S": {"action": "snow", "psi": SNOW["psi"], "duration": "short"},
    }
    result = beam.verify(self_weight=False, members=NO_SHEAR_STRAIN, load_cases=cases)
    found = max(check_of(member, "timber.bending").utilisation for member in result.members)
    assert found == approx(searched_utilisation(lengths, loads), rel=1e-5)


def pushed_every_way(seed, grade):
    random, frame = np.random.default_rng(seed), random_frame(seed, grade, storeys=1)
    for name, action in (("Q", Action.IMPOSED), ("S", Action.SNOW), ("W1", Action.WIND), ("W2", Action.WIND)):
        frame.case(name, action)
        for member in range(len(frame.members)):
            frame.uniform(name, member, random.uniform(-2, 2, 3))
    return frame


@pytest.mark.parametrize("seed", range(3))
def test_screening_finds_each_members_governing_utilisation_in_a_space_frame(seed, monkeypatch):
    frame = pushed_every_way(seed, "GL24h")
    tried = [member.governing.utilisation for member in frame.verify().members]
    monkeypatch.setattr(combining, "_MOST_TRIED", 0)
    assert [member.governing.utilisation for member in frame.verify().members] == approx(tried, rel=1e-6)


def test_a_second_look_finds_the_worst_case_of_curved_checks(monkeypatch):
    frame = pushed_every_way(0, "C30/37")
    bars = [{"reinforcement": {"cover_mm": 35, "top": "3d16", "bottom": "3d16", "stirrups": "d8/100"}}]

    def stresses():
        return [
            check_of(each, "concrete.stress_characteristic").utilisation for each in frame.verify(members=bars).members
        ]

    tried = stresses()
    monkeypatch.setattr(combining, "_MOST_TRIED", 0)
    monkeypatch.setattr(second_look, "_close_calls", lambda context, member, findings: findings.checks)
    assert stresses() == approx(tried, rel=1e-3)


def test_a_stress_that_screening_underrates_does_not_turn_into_a_pass(monkeypatch):
    """Screening alone finds 78 % of this column's stress; the search over all combinations is the reference."""
    frame = pushed_every_way(0, "C30/37")
    bars = [{"reinforcement": {"cover_mm": 35, "top": "3d25", "bottom": "3d25", "stirrups": "d8/100"}}]

    def utilisation():
        column = frame.verify(members=bars, parameters={"concrete_stress_characteristic": 0.36}).members[0]
        return check_of(column, "concrete.stress_characteristic").utilisation

    tried = utilisation()
    monkeypatch.setattr(combining, "_MOST_TRIED", 0)
    assert utilisation() == approx(tried, rel=1e-3)
    assert tried > 1


@pytest.mark.parametrize("screening", [False, True])
def test_the_result_says_which_members_were_screened(screening, monkeypatch):
    if screening:
        monkeypatch.setattr(combining, "_MOST_TRIED", 0)
    beam = continuous_beam(3000, 3000)
    beam.members = [replace(member, material=Material(name="GL24h")) for member in beam.members]
    beam.case("Q", **IMPOSED)
    for member in range(2):
        beam.uniform("Q", member, 1.0)
    named = [note.global_ids for note in beam.verify().assumptions if "many combinations" in str(note.text)]
    assert named == [("S0", "S1")] * screening
