import pytest
import sympy as sp

import asymkit
from asymkit.algebra.jets import Jet, term
from asymkit.notation.report import Step, Table
from asymkit.notation.statements import Statement
from asymkit.notation.writing.latex.prose import prose

fstar = sp.Symbol("fstar")
x = sp.Symbol("x")
STEP = Step(
    "place",
    "Near fstar",
    ("Take d/dxi there.", Table(("fstar",), (("1",),)), Statement("place", fstar, 1)),
)


def test_a_name_has_no_special_spelling_until_it_is_given_one():
    assert r"\mathrm{fstar} = 1" in STEP["place"].latex()
    assert "Take d/dxi there." in STEP.latex()


def test_spellings_reach_the_title_sentences_tables_and_equations():
    spelled = STEP.spelled({"fstar": "f^{*}"}).spelled({"dxi": r"d\xi"})
    assert spelled.latex().count("f^{*}") == 3
    assert r"Take ${d} / d\xi$ there." in spelled.latex()
    assert "f^{*} = 1" in spelled["place"].latex()
    assert "f^{*} = 1" in spelled._repr_markdown_()
    assert spelled.text() == STEP.text()


def test_the_water_wave_supplies_its_own_spellings():
    document = asymkit.derive(["governing", "energy", "singulant", "ripples"]).latex()
    for spelling in ("f^{*}", r"\bar{q}_{-1}", r"${d} / d\phi$", r"${d} / {df}$", r"${\text{c.c.}}$"):
        assert spelling in document


@pytest.mark.parametrize(
    ("value", "code"),
    [
        (sp.polygamma(0, x), r"\operatorname{polygamma}(0, x)"),
        (sp.besselj(x, x + 1), r"\operatorname{besselj}(x, x + 1)"),
        (sp.sin(x), r"\sin x"),
        (sp.gamma(x), r"\Gamma(x)"),
    ],
)
def test_a_function_keeps_all_its_arguments(value, code):
    assert f"{code} = 0" in Statement("call", value, 0).latex()


def test_sympys_named_constants_are_written():
    assert r"\gamma_{\mathrm{E}}^{2} x" in Statement("euler", sp.EulerGamma**2 * x, 0).latex()
    assert r"\mathrm{Catalan}" in Statement("catalan", sp.Catalan, 0).latex()


def test_an_accented_name_with_a_subscript_can_take_an_index():
    assert prose("qbar_plus[n]", {}) == r"${\bar{q}_{\mathrm{plus}}} {} _{ {n} }$"
    assert prose("qbar[n]", {}) == r"${\bar{q}} _{ {n} }$"


def test_a_second_script_of_one_kind_has_a_base_of_its_own():
    assert prose("u'^2", {}) == "${u} ' {} ^ {2}$"
    assert prose("qhat0^2[n]", {}) == r"${\hat{q}_{0}} ^ {2} {} _{ {n} }$"


def test_an_index_does_not_replace_the_subscript_of_a_name():
    assert "u_{a,b,n-1}" in Statement("term", term(Jet("u_a_b"), sp.Symbol("n") - 1), 0).latex()


def test_signs_join_the_words_of_a_formula_and_english_stays_english():
    assert prose("What is u = 1e+5 + ..., then", {}) == r"What is ${u} = {1 \times 10^{5}} + \cdots$, then"
