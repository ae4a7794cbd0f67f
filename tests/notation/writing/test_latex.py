import sympy as sp

import asymkit
from asymkit.notation.report import Step, Table
from asymkit.notation.statements import Statement

fstar = sp.Symbol("fstar")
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
    for spelling in ("f^{*}", r"\bar{q}_{-1}", r"${d} / d\phi$", r"${d} / {\mathrm{df}}$", r"${\mathrm{cc}}$"):
        assert spelling in document
