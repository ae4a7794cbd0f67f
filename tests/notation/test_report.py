import importlib.util
import random

import pytest
import sympy as sp
from tex import compiled

import asymkit
from asymkit.checking.waves import waves
from asymkit.notation.reading.parser import parse_sides
from asymkit.notation.report import Step, statements_of
from asymkit.notation.writing.latex.document import LatexWriter


@pytest.mark.parametrize(
    "settings", [{"order": 2}, {"order": "full"}, {"order": 7, "whole_forcing": True, "extra_orders": 4}]
)
@pytest.mark.slow
def test_printed_text_parses_back_to_the_same_equation(settings):
    subject = waves(settings)
    for name, statement in subject.statements.items():
        left, right = parse_sides(statement.text(), subject.vocabulary(name))
        difference = left - right - statement.expression
        assert difference == 0 or sp.expand(difference) == 0, name


def test_python_output_can_be_imported(tmp_path):
    derivation = asymkit.derive(order=6)
    (tmp_path / "derived.py").write_text(derivation.python())
    specification = importlib.util.spec_from_file_location("derived", tmp_path / "derived.py")
    module = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(module)
    for name, statement in statements_of(derivation.steps.values()).items():
        built, expected = module.equations[name], statement.sympy()
        assert sp.expand(built.lhs - built.rhs - expected.lhs + expected.rhs) == 0, name


@pytest.mark.tex
@pytest.mark.parametrize(
    "make",
    [
        lambda: asymkit.derive(order="full"),
        lambda: asymkit.derive(order=12, whole_forcing=True, extra_orders=3),
        lambda: asymkit.analyse(
            {"equation": "eps*my_y' + my_y^2 = 1 + x^2", "title": r"\input{x} 50% $&#_^~ é"}, digits=60
        ),
        # The waves have spellings of their own for these names, and a user's equation must not depend on them.
        lambda: asymkit.analyse(
            {
                "equation": "dphi*qbar_plus' + cc*qbar_plus = 1/fstar",
                "variable": "fstar",
                "small": "dphi",
                "parameters": {"cc": 2},
            }
        ),
        lambda: asymkit.analyse(
            {"equation": "df*fstar' + fstar = 1/qbar_minus", "variable": "qbar_minus", "small": "df"}
        ),
    ],
)
def test_latex_compiles_and_fits_the_page(make, tmp_path):
    assert "Overfull \\hbox" not in compiled(make().latex(), tmp_path)


@pytest.mark.tex
@pytest.mark.parametrize(
    ("unknown", "variable", "small"),
    [
        ("fstar", "x", "eps"),
        ("qhat0", "xbar_1", "epshat"),
        ("x", "t", "z"),
        ("U", "z", "gamma"),
        ("u_a_b", "x_1_2", "e"),
    ],
)
def test_an_analysis_in_awkward_names_compiles(unknown, variable, small, tmp_path):
    equation = f"{small}*{unknown}' + exp({unknown}) = {variable}"
    compiled(asymkit.analyse(equation, variable=variable, small=small, digits=6).latex(), tmp_path)


@pytest.mark.tex
def test_any_sentence_compiles(tmp_path):
    pieces = "u qhat0 ubar_a fstar dxi sin 2 ' '' ^ ^ _( ( ) [ ] [n] * - / = , {".split()  # noqa: SIM905
    generator = random.Random(1)
    words = ["".join(generator.choices(pieces, k=generator.randint(2, 7))) for _ in range(8000)]
    step = Step("words", "Of u'^2 and qhat0^2[n]", tuple(words)).spelled({"fstar": "f^{*}", "dxi": r"d\xi"})
    assert step.latex().count("$") > 2000
    compiled(LatexWriter().document("Words", [step.latex()]), tmp_path)


def test_results_render_in_jupyter():
    derivation = asymkit.derive("singulant")
    assert r"\chi' = a \mathrm{i} F_{0}^{2} q_{0}" in derivation["singulant"]._repr_latex_()
    assert derivation["singulant"]._repr_latex_() in derivation._repr_markdown_()
