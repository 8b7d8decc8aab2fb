import math

import pytest

from services.model.checks import CombinationName
from services.model.text import Text
from services.reports.catalogue import problems, source_templates
from services.reports.printing import printable
from services.reports.translation import Translator, catalogue


def test_the_italian_catalogue_matches_the_source():
    """After adding a sentence, run `python -m services.reports.catalogue --update` and translate it in it.po."""
    templates = source_templates()
    assert {"Fail", "Structural calculation report"} <= templates.keys()  # from Python and from Jinja
    assert problems(templates, catalogue("it")) == []


def test_each_kind_of_mismatch_is_found():
    found = problems({"a {x:.1f}": "one.py", "b": "two.py"}, {"a {x:.1f}": "a {x}", "c": "c"})
    assert found == ["obsolete: c", "other placeholders (one.py): a {x:.1f}", "untranslated (two.py): b"]


def test_nested_sentences_and_numbers_are_translated_and_users_text_is_not():
    inner = Text("{name}: ultimate envelopes over its {length:.2f} m", name="Snow 1.5 {x}", length=4.5)
    text = Text("{kind}: {name}", kind=Text("Snow"), name=inner)
    assert Translator("it")(text) == "Neve: Snow 1.5 {x}: inviluppi allo SLU sulla lunghezza di 4,50 m"
    assert Translator("en")(text) == str(text)


@pytest.mark.parametrize(
    ("value", "decimals", "written"),
    [
        (5.3284, None, "5,328"),
        (11600.0, None, "11600"),
        (0.8, None, "0,8"),
        (54_613_333.0, None, "5,461×10⁷"),
        (-1.25e-5, None, "−1,25×10⁻⁵"),
        (-0.001, 2, "0,00"),
        (-1234.5, 2, "−1234,50"),
        (math.nan, 2, "–"),
        (None, None, "–"),
    ],
)
def test_numbers_in_italian(value, decimals, written):
    assert Translator("it").number(value, decimals) == written


@pytest.mark.parametrize(
    ("value", "written"),
    [(0.996, "1.00"), (1 + 1e-12, "1.00"), (1.0002, "1.0002"), (1.004, "1.004"), (201 / 200, "1.005"), (1.006, "1.01")],
)
def test_a_failure_never_reads_as_one(value, written):
    assert Translator("en").utilisation(value) == written


def test_a_combination_keeps_the_names_of_the_files_cases():
    name = CombinationName(Text("ULS, fundamental"), ((1.3, "G1.a"), (-1.5, Text("Wind"))))
    assert Translator("it").combination(name) == "SLU fondamentale: 1,3·G1.a − 1,5·Vento"


def test_control_characters_are_made_visible():
    assert printable("a\x1b[31m\x00\u202e\ud800\nè") == "a\ufffd[31m\ufffd\ufffd\ufffd è"
