import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from services.model.checks import Step
from services.model.text import Text
from services.reports.formulas import typeset
from services.reports.markup import HtmlTranslator, symbol
from services.reports.translation import Translator
from services.reports.working import Calculation

VALUES = {"a": 2.0, "b_1": -3.0, "σ_m,d": 5.0}


def fraction(top, bottom):
    return f'<span class="frac"><span>{top}</span><span>{bottom}</span></span>'


def upright(html):
    return re.sub("</?i>", "", str(html))


def last_line(steps, lang="en"):
    return upright(Calculation(Translator(lang)).write(steps).lines[-1]).replace("\u00a0", " ")


def read_back(html):
    """The value of typeset numbers, as a reader takes them: a stacked fraction is one quantity."""
    expression = re.sub(r'<span class="tall">(.)</span>', r"\1", html)
    for old, new in (
        ('<span class="frac"><span>', "(("),
        ("</span></span>", "))"),
        ("</span><span>", ")/("),
        ("<sup>", "**("),
        ('<sup class="high">', "**("),
        ("</sup>", ")"),
    ):
        expression = expression.replace(old, new)
    return evaluated(expression)


def evaluated(expression):
    return eval(expression.translate(str.maketrans({"·": "*", "−": "-", "²": "**2", "^": "**", ";": ","})))


def _composed(inner):
    operator = st.sampled_from([" + ", " − ", "·", " / ", "/"])
    return st.one_of(
        st.tuples(inner, operator, inner).map("".join),
        inner.map("({})".format),
        inner.map("({})^-2".format),
        st.tuples(inner, inner).map(lambda pair: "max({}; {})".format(*pair)),
    )


formulas = st.recursive(st.sampled_from(["{a}", "{b_1}", "{σ_m,d}", "{b_1}²", "1.5", "7"]), _composed, max_leaves=10)


@given(st.lists(formulas, min_size=5, max_size=10))
def test_the_typeset_numbers_are_worth_what_the_formula_is(batch):
    inputs = [Step(name, "", value, "") for name, value in VALUES.items()]
    for formula in (f"{{a}} + {formula}" for formula in batch):
        try:
            value = evaluated(re.sub(r"\{(.*?)\}", lambda found: f"({VALUES[found[1]]})", formula))
        except ZeroDivisionError:
            continue
        numbers = last_line([*inputs, Step("r", formula, value, "")]).split(" = ")[2]
        assert read_back(numbers) == pytest.approx(value)


@given(st.text("{}()|/^_·−-<>&a1. ", max_size=12))
def test_a_malformed_formula_is_still_shown_and_stays_text(formula):
    line = last_line([Step("r", f"1 {formula}", 1.0, "")])
    assert "<" not in re.sub(r"</?(span|sub|sup|b)( class=\"\w+\")?>", "", line)


def test_a_step_reads_as_symbols_then_numbers_then_result():
    steps = [Step("M_d", "", 3.638, "kNm"), Step("W", "", 682667.0, "mm³"), Step("σ_m,d", "{M_d} / {W}", 5.3284, "MPa")]
    symbols, numbers = fraction("M<sub>d</sub>", "W"), fraction("3,638 kNm", "682667 mm³")
    assert last_line(steps, "it") == f"σ<sub>m,d</sub> = {symbols} = {numbers} = <b>5,328 MPa</b>"


def test_a_value_with_a_unit_is_bracketed_under_a_power():
    steps = [Step("h", "", 160.0, "mm"), Step("A", "{h}²", 25600.0, "mm²")]
    assert "(160 mm)<sup>2</sup>" in last_line(steps)


def test_a_symbol_stands_for_its_latest_value():
    steps = [Step("k", "", 1.0, ""), Step("k", "2·{k}", 2.0, ""), Step("r", "3·{k}", 6.0, "")]
    assert last_line(steps) == "r = 3 · k = 3 · 2 = <b>6</b>"


def test_bars_of_an_absolute_value_enclose_a_sum():
    assert upright(typeset("|{a} − {b}| / {c}").symbolic) == fraction("|a − b|", "c")


def test_symbols_are_slanted_and_functions_are_not():
    assert typeset("max({f_m,k}; b)").symbolic == "max(<i>f</i><sub>m,k</sub>; <i>b</i>)"


def test_a_step_is_repeated_only_when_its_value_changes():
    calculation = Calculation(Translator("en"))
    shown = [len(calculation.write([Step("k_mod", "", value, "")]).inputs) for value in (0.8, 0.8, 0.6, 0.8)]
    assert shown == [1, 0, 1, 1]


def test_a_value_that_is_no_number_is_shown_as_such():
    assert last_line([Step("a", "", math.nan, ""), Step("r", "2·{a}", math.inf, "")]).endswith("2 · – = <b>∞</b>")


def test_subscripts_are_set_in_symbols_but_not_in_keys_or_users_text():
    assert symbol("S_d(T_1)") == "S<sub>d</sub>(T<sub>1</sub>)"
    text = Text("k_mod of {name}: give span_m or h_mm.", name="B_1<i>")
    assert HtmlTranslator("en")(text) == "k<sub>mod</sub> of B_1&lt;i&gt;: give span_m or h_mm."
