import random

import pytest
import sympy as sp
from random_expressions import UNKNOWNS, a, expression, j, n, q0, q1, theta0, u, x, z
from tex import article, compiled

import asymkit
from asymkit.algebra.jets import DUMMY, Element, Int, Total
from asymkit.notation.reading.formula import Numeral
from asymkit.notation.report import statements_of
from asymkit.notation.statements import Statement
from asymkit.notation.writing.latex.equations import display
from asymkit.notation.writing.text import text

i, s = sp.symbols("i s")

SHAPES = [
    (sp.cos(theta0) * Element(u, n), "cos(theta0)*u[n]", r"\cos(\theta_{0}) u_{n}"),
    (a * sp.Abs(x) * sp.arg(x), "a*Abs(x)*arg(x)", r"a \lvert x \rvert \arg(x)"),
    (sp.re(x) + sp.erfc(x), "erfc(x) + re(x)", r"\operatorname{erfc}(x) + \operatorname{Re}(x)"),
    (sp.factorial(n - 1) / sp.factorial(n) ** 2, "factorial(n - 1)/factorial(n)^2", r"\frac{(n - 1)!}{(n!)^{2}}"),
    (sp.Mul(2, 3, -1, x, evaluate=False), "2*3*(-1)*x", r"2 \times 3 (-1) x"),
    (sp.Pow(sp.S.Half, -1, evaluate=False), "1/(1/2)", r"\frac{1}{1 / 2}"),
    (Numeral("7.70e-3") * x, "7.70e-3*x", r"7.70 \times 10^{-3} x"),
    (Element(u.prime(), n / 2 + 1) ** 2, "u[n/2+1]'^2", r"(u_{n / 2+1}')^{2}"),
    (Total(sp.I * i, i, 0, n), "sum(I*i, i, 0, n)", r"\sum_{i=0}^{n} \mathrm{i} i"),
    (
        Total(j, j, 0, n) * Total(z, j, 1, n),
        "sum(j, j, 0, n)*sum(z, j, 1, n)",
        r"\biggl( \sum_{j=0}^{n} j \biggr) \sum_{j=1}^{n} z",
    ),
    (sp.Derivative(sp.re(x), x), "Derivative(re(x), Tuple(x, 1))", None),
]


@pytest.mark.parametrize(("value", "plain", "code"), SHAPES)
def test_odd_shapes_are_written_unambiguously(value, plain, code):
    assert text(value) == plain
    (row,) = display([value], x)
    assert code in (row, None)


@pytest.mark.parametrize(
    ("integral", "code", "variables"),
    [
        (Int(q0, 0, 1), r"\int_{0}^{1} q_{0} \,\mathrm{d}x", "x"),
        (Int(q0, 0, x), r"\int_{0}^{x} q_{0} \,\mathrm{d}x'", "x"),
        (Int(x * s, 0, 1), r"\int_{0}^{1} s x \,\mathrm{d}x", "x"),
        (Int(sp.log(x), 0, x), r"\int_{0}^{x} \log s \,\mathrm{d}s", "x"),
        (Int(DUMMY * q0, 0, x), r"\int_{0}^{x} s q_{0} \,\mathrm{d}s", "s"),
        (Int(DUMMY**s, 0, x), r"\int_{0}^{x} r^{s} \,\mathrm{d}r", "r"),
        (
            Int(q0 * Int(q1, 0, x), 0, x),
            r"\int_{0}^{x} q_{0} \int_{0}^{x'} q_{1} \,\mathrm{d}x'' \,\mathrm{d}x'",
            "x",
        ),
        (Int(DUMMY * Int(q0, 0, x), 0, 1), r"\int_{0}^{1} s \int_{0}^{s} q_{0} \,\mathrm{d}x' \,\mathrm{d}s", "s"),
        (Int(Int(DUMMY, 0, DUMMY), 0, x), r"\int_{0}^{x} \int_{0}^{s} r \,\mathrm{d}r \,\mathrm{d}s", "rs"),
    ],
)
def test_the_variable_of_integration(integral, code, variables):
    assert display([integral], x) == [code]
    standard = Statement("test", u, integral, x).sympy().rhs
    assert {variable.name for variable in standard.variables} == set(variables)
    assert standard.free_symbols <= {x} | integral.free_symbols - {DUMMY}


def test_a_long_equation_breaks_at_its_outermost_signs():
    rows = asymkit.derive("model")["model"].latex().splitlines()[2:-1]
    assert rows == [
        r"  &a \mathrm{i} B (q_{0} + B q_{1}) \bar{q}'' - \bigl[ F_{0}^{2} q_{0}^{2} + B (2 F_{0}^{2} q_{0} q_{1}"
        r" + 2 F_{0} F_{1} q_{0}^{2} - q_{0} \theta_{0}' + a \mathrm{i} q_{0}') \bigr] \bar{q}' \\",
        r"  &\quad - \biggl( 2 F_{0}^{2} q_{0} q_{0}' + \frac{a \mathrm{i} \cos \theta_{0}}{q_{0}} \biggr) \bar{q}"
        r" - 2 F_{0} q_{0}^{2} q_{0}' \bar{F} = -B^{2} q_{0}^{2} \theta_{1}''",
    ]


def test_a_broken_product_says_that_it_is_one_and_a_very_long_equation_may_end_a_page():
    product = sp.Mul(*(x + z + a + k for k in range(1, 60)))
    _, _, first, *later, _ = Statement("long", u, product, x).latex().splitlines()
    assert first.startswith("  u &= ")
    assert all(row.startswith(r"  &\qquad \times (") for row in later)
    assert any(r"\displaybreak[0]" in row for row in later)


@pytest.mark.tex
@pytest.mark.parametrize(("order", "size"), [(2, "12pt"), (3, "11pt"), (4, "10pt"), (5, "12pt"), (6, "10pt")])
def test_each_order_fits_its_own_page_and_that_of_a_plain_article(order, size, tmp_path):
    derivation = asymkit.derive(order=order)
    assert "Overfull" not in compiled(derivation.latex(), tmp_path)
    pasted = [statement.latex() for statement in statements_of(derivation.steps.values()).values()]
    assert "Overfull" not in compiled(article(pasted, size), tmp_path)


@pytest.mark.tex
def test_random_equations_compile_and_fit(tmp_path):
    choose = random.Random(4)
    values = [expression(choose, 2) for _ in range(60)] + [value for value, *_ in SHAPES]
    pasted = [Statement("random", u, value, x, UNKNOWNS).latex() for value in values]
    assert "Overfull" not in compiled(article(pasted), tmp_path)
