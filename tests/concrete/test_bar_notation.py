"""The notation of bars and stirrups, and what a description of reinforcement may hold."""

import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from services.brief.bar_notation import Stirrups, parse_bars, parse_stirrups
from services.brief.concrete import ReinforcementSpec

SIGNS = ["d", "D", "φ", "Φ", "ϕ", "Ø", "ø", "⌀", " fi ", "FI"]


@pytest.mark.parametrize("sign", SIGNS)
def test_every_sign_for_a_diameter_is_read(sign):
    assert parse_bars(f"5{sign}18") == ((18.0,) * 5,)
    assert parse_stirrups(f"{sign}8/150") == Stirrups(8, 150, 2)


def test_terms_legs_and_centimetres():
    assert parse_bars("2d20 + 1d12,5") == ((20, 20), (12.5,))
    assert parse_stirrups("4d10 @ 12.5 cm") == Stirrups(10, 125, 4)


@pytest.mark.parametrize("text", ["", "d18", "5d", "0d18", "5d180", "5d1.8", "2d20+", "101d12", "5x18", "٥d18"])
def test_what_is_not_a_set_of_bars_is_refused(text):
    with pytest.raises(ValueError, match=r"5d18|must"):
        parse_bars(text)


def test_a_spacing_in_centimetres_without_its_unit_is_refused():
    with pytest.raises(ValueError, match="d8/15cm"):
        parse_stirrups("d8/15")


@given(st.lists(st.tuples(st.integers(1, 20), st.integers(4, 50), st.sampled_from(SIGNS)), min_size=1, max_size=4))
def test_written_bars_are_read_back(terms):
    text = "+".join(f"{count}{sign}{diameter}" for count, diameter, sign in terms)
    assert parse_bars(text) == tuple((diameter,) * count for count, diameter, _ in terms)


@settings(max_examples=400)
@given(st.text(max_size=20) | st.text("0123456789dφØfi+/@., cm-", max_size=12))
def test_any_text_gives_sound_bars_or_a_value_error(text):
    with contextlib.suppress(ValueError):
        assert all(4 <= diameter <= 50 for term in parse_bars(text) for diameter in term)
    with contextlib.suppress(ValueError):
        assert 40 <= parse_stirrups(text).spacing <= 1000


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ({"top": "2x18"}, "count and diameter"),
        ({"top": "2d18", "around": "4d16"}, "one way only"),
        ({"steel": "S235"}, "B450C"),
        ({"cover_mm": 0.03}, "greater than or equal to 5"),
        ({"schedule": [{"bars": "2d18", "face": "top", "from_m": 3, "to_m": 1}]}, "greater than from_m"),
        (
            {
                "schedule": [
                    {"bars": "2d18", "face": "top", "from_m": 0, "to_m": 4, "laps": [{"at_m": 4, "length_mm": 900}]}
                ]
            },
            "between from_m and to_m",
        ),
    ],
)
def test_a_faulty_description_gets_one_message(spec, message):
    with pytest.raises(ValidationError, match=message) as raised:
        ReinforcementSpec.model_validate(spec)
    assert raised.value.error_count() == 1
