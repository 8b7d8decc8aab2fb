"""What each load case is, and which cases block a pass. Code values: NTC Tab. 2.5.I and 3.1.II; EN 1991-1-1 6.3."""

import pytest
from pytest import approx

from services.actions.combinations import Combinations
from services.codes.profile import profile_named
from services.model.errors import InputError
from services.model.loads import Action, Combination, Duration, LimitState
from services.model.notes import Note, NoteKind
from services.model.text import Text
from tests.loads.loading import load, two_joists


def test_the_brief_outranks_the_file_and_a_later_entry_an_earlier_one():
    rules = {"q*": {"action": "imposed", "category": "c1"}, "Q2": {"psi": [1, 1, 0.5], "duration": "long"}}
    loaded = load(two_joists(Q1=Action.WIND, Q2=Action.UNKNOWN), load_cases=rules)
    first, second = loaded.case("Q1"), loaded.case("Q2")
    assert (first.action, first.psi, first.duration) == (Action.IMPOSED, (0.7, 0.7, 0.6), Duration.MEDIUM)
    assert (second.psi, second.duration, second.group) == ((1, 1, 0.5), Duration.LONG, first.group)


def test_what_is_not_given_takes_the_safe_value_and_says_so():
    loaded = load(two_joists(Q=Action.IMPOSED, S=Action.SNOW))
    assert (loaded.case("Q").psi, loaded.case("Q").duration) == ((1.0, 0.9, 0.8), Duration.LONG)
    assert (loaded.case("S").psi, loaded.case("S").duration) == ((0.7, 0.5, 0.2), Duration.MEDIUM)
    assert loaded.said("no category", NoteKind.ASSUMPTION)
    assert loaded.said("no altitude", NoteKind.ASSUMPTION)


def test_wind_cases_exclude_each_other_and_snow_cases_add():
    model = two_joists(W1=Action.WIND, W2=Action.WIND, S1=Action.SNOW, S2=Action.SNOW)
    loaded = load(model)
    assert loaded.case("W1").alternative != loaded.case("W2").alternative
    assert loaded.case("S1").alternative == loaded.case("S2").alternative == ""
    assert loaded.said("Wind cases exclude") and loaded.said("Snow cases may")
    told = load(
        model, load_cases={"W*": {"alternative": "north"}, "S1": {"alternative": "a"}, "S2": {"alternative": "b"}}
    )
    assert told.case("W1").alternative == told.case("W2").alternative
    assert told.case("S1").alternative != told.case("S2").alternative


@pytest.mark.parametrize(
    ("code", "category", "q_k", "point", "never_with"),
    [
        ("ntc2018", "H", 0.5, 1200, set()),
        ("eurocode", "H", 0.4, 1000, {Action.SNOW, Action.WIND}),
        ("ntc2018", "B", 3, 2000, set()),
        ("ntc2008", "C1", 3, 2000, set()),
        ("eurocode", "E", 7.5, 7000, set()),
    ],
)
def test_categories(code, category, q_k, point, never_with):
    entry = {"action": "imposed", "category": category, "width_m": 1}
    loaded = load(two_joists(), code=code, area_loads=[entry])
    assert loaded.at(f"Imposed {category}", "J0", 0) == approx(q_k)
    assert loaded.case(f"Imposed {category}, point load").loads[0].force == point
    assert loaded.case(f"Imposed {category}").never_with == never_with


def test_an_ignored_case_leaves_the_combinations_and_its_lost_loads_too():
    model = two_joists(G=Action.PERMANENT)
    model.case("X", Action.UNKNOWN, lost=(Note(NoteKind.BLOCKS_STRUCTURE, Text("A load is lost."), ("J0",)),))
    frame = model.frame(
        combinations=(
            Combination(name="U", factors=(("G", 1.3), ("X", 1.5))),
            Combination(name="V", factors=(("X", 1),)),
        )
    )
    assert load(frame).blocked("is lost") == {"J0"}
    loaded = load(frame, load_cases={"X": {"action": "ignore"}}, loads_complete=True)
    assert [one.factors for one in loaded.frame.combinations] == [(("G", 1.3),)]
    assert "X" not in loaded.names
    assert not loaded.blocked()


def test_a_loaded_case_of_unknown_kind_blocks_its_own_structure_only():
    model = two_joists(X=Action.UNKNOWN)
    model.case("Empty", Action.UNKNOWN)
    loaded = load(model, loads_complete=True)
    assert loaded.blocked() == {"J0"}
    assert not loaded.said("Empty")


def test_each_structure_needs_a_variable_action():
    model = two_joists(Q=Action.IMPOSED).beam("Attached", (0, 0, 0), (2000, 0, 0))
    model.uniform("Q", 1, 0.0)
    assert load(model).blocked() == {"J1"}
    assert not load(model, loads_complete=True).blocked()


def test_snow_and_wind_are_listed_as_not_verified_until_they_act():
    assert len(load(two_joists()).said("none acts", NoteKind.NOT_VERIFIED)) == 2
    assert not load(two_joists(S=Action.SNOW, W=Action.WIND)).said("none acts")


def test_loads_with_their_own_factors_get_their_own_case_in_one_action():
    entries = [{"action": "imposed", "category": "A", "kN_m": 1} | own for own in ({}, {}, {"psi": [0.7, 0.3, 0.1]})]
    first, second = load(two_joists(), self_weight=False, line_loads=entries).frame.cases
    assert (len(first.loads), second.psi) == (4, (0.7, 0.3, 0.1))
    assert (first.group, first.alternative) == (second.group, second.alternative)


@pytest.mark.parametrize(
    ("brief", "message"),
    [
        ({"load_cases": {"Dad": {"action": "permanent"}}}, "closest names are 'Dead'"),
        ({"load_cases": {"Dead": {"action": "imposed", "category": "K"}}}, "give psi"),
        ({"line_loads": [{"case": "Dead", "action": "snow", "kN_m": 1}]}, "another action"),
        ({"line_loads": [{"case": "New", "kN_m": 1}]}, "has no action"),
        ({"point_loads": [{"action": "snow", "kN": 1, "at_m": 4.5}]}, "4.000 m long"),
        ({"point_loads": [{"action": "snow", "kN": 1, "position_m": [0, 2000, 0]}]}, "in metres"),
        ({"surfaces": [{"select": {"name": "Slab"}, "ignore": True}]}, "matches nothing"),
    ],
)
def test_unusable_briefs(brief, message):
    with pytest.raises(InputError, match=message):
        load(two_joists(Dead=Action.PERMANENT), **brief)


def test_a_case_is_the_same_however_the_brief_spells_it():
    entries = [{"case": name, "action": "imposed", "kN_m": 1} for name in ("Live", "live")]
    loaded = load(two_joists(), self_weight=False, line_loads=entries, load_cases={"live": {"duration": "permanent"}})
    assert [(case.name, case.duration) for case in loaded.frame.cases] == [("Live", Duration.PERMANENT)]


def test_cases_of_the_file_that_differ_only_in_letter_case_stay_apart():
    loaded = load(two_joists(G=Action.PERMANENT, g=Action.WIND), line_loads=[{"case": "G", "kN_m": 1}])
    assert (loaded.total("G"), loaded.total("g")) == approx((4 + 8, 4))


def test_roof_maintenance_does_not_keep_the_rest_of_its_group_from_snow():
    rules = {"H": {"category": "H", "group": "use"}, "A": {"category": "A", "group": "use"}}
    model = two_joists(H=Action.IMPOSED, A=Action.IMPOSED, S=Action.SNOW)
    cases = load(model, code="eurocode", self_weight=False, load_cases=rules).frame.cases
    rows = Combinations(cases, LimitState.ULTIMATE, profile_named("eurocode").actions).every
    assert [0, 1.05, 1.5] in rows.round(6).tolist()


def test_an_imposed_area_load_without_a_point_load_says_so():
    entry = {"action": "imposed", "kN_m2": 2, "width_m": 1}
    assert load(two_joists(), area_loads=[entry]).said("Q_k", NoteKind.NOT_VERIFIED)
    assert not load(two_joists(), area_loads=[entry | {"category": "A"}, entry | {"point_kN": 0}]).said("Q_k")


@pytest.mark.parametrize(
    ("other", "rules"),
    [
        (Action.IMPOSED, {"*": {"category": "A"}, "Other": {"alternative": "left"}}),
        (Action.WIND, {"*": {"group": "storm"}}),
    ],
)
def test_an_imposed_case_without_an_alternative_acts_with_the_rest_of_its_group(other, rules):
    cases = load(two_joists(Floor=Action.IMPOSED, Other=other), self_weight=False, load_cases=rules).frame.cases
    assert [1.5, 1.5] in Combinations(cases, LimitState.ULTIMATE, profile_named("ntc2018").actions).every.tolist()


def test_a_load_with_a_category_in_a_permanent_case_blocks_what_it_loads():
    entry = {"select": {"name": "J1"}, "case": "Dead", "category": "A", "kN_m": 1}
    loaded = load(two_joists(Dead=Action.PERMANENT), line_loads=[entry])
    assert (loaded.on("Dead", "J1"), loaded.blocked("is not imposed")) == (approx(4), {"J1"})


def test_a_category_that_a_pattern_gives_to_a_permanent_case_only_warns():
    rules = {"*": {"category": "A"}, "G": {"action": "permanent"}}
    loaded = load(
        two_joists(),
        load_cases=rules,
        line_loads=[{"case": name, "kN_m": 1, "action": action} for name, action in (("G", None), ("Q", "imposed"))],
    )
    assert (loaded.case("G").action, loaded.case("G").category) == (Action.PERMANENT, "")
    assert loaded.said("is not imposed", NoteKind.WARNING)
    assert not loaded.blocked()
