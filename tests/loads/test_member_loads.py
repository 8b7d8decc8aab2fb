"""The brief's line and point loads. Expected values are resultants by hand."""

from pytest import approx

from services.model.loads import Action
from tests.loads.loading import Structure, load, resultant, two_joists


def test_line_loads():
    rafter = Structure().beam("R", (0, 0, 0), (4000, 0, 3000))
    entries = {
        "ramp": {"kN_m": 1, "end_kN_m": 3, "from_m": 1, "to_m": 3},
        "plan": {"kN_m": 1, "per": "plan"},
        "normal": {"kN_m": 1, "direction": "normal"},
        "sideways": {"kN_m": 1, "direction": "y"},
    }
    loaded = load(rafter, line_loads=[entry | {"case": name, "action": "permanent"} for name, entry in entries.items()])
    assert [loaded.at("ramp", "R", x) for x in (500, 2500)] == approx([0, 2.5])
    assert loaded.total("plan") == approx(4)
    assert resultant(loaded.case("normal").loads) == approx([3000, 0, -4000])
    assert resultant(loaded.case("sideways").loads) == approx([0, 5000, 0])


def test_a_point_load_at_a_joint_acts_once_and_may_join_a_case_of_the_file():
    model = two_joists(G=Action.PERMANENT).beam("B", (0, 0, 0), (2000, 0, 0))
    loaded = load(
        model, point_loads=[{"case": "g", "kN": 10, "position_m": [0, 0, 0]}, {"case": "G", "kN": 1, "at_m": 1.5}]
    )
    assert loaded.total("G") == approx(4 + 10 + 3)
    assert loaded.loads_on("G", "B")[-1].position == 1500


def test_a_load_per_plan_length_on_nothing_but_columns_blocks_until_it_is_per_slope():
    post, entry = Structure().beam("Post", (0, 0, 0), (0, 0, 3000)), {"action": "snow", "direction": "x", "kN_m": 1}
    assert load(post, line_loads=[entry]).blocked("per: slope") == {"Post"}
    assert not load(post, line_loads=[entry | {"per": "slope"}]).blocked()
