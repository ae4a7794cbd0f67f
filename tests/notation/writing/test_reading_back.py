"""Whatever `derive` and `analyse` print as text or LaTeX, `verify` reads and agrees with."""

import random

import mpmath
import pytest
from random_expressions import F0, F1, UNKNOWNS, B, a, expression, n, q0, q1, theta0, u, value_of, x, z

import asymkit
from asymkit.notation.reading.formula import Conventions, read_formula
from asymkit.notation.reading.parser import Vocabulary
from asymkit.notation.report import statements_of
from asymkit.notation.statements import Statement
from asymkit.notation.writing.latex.equations import display
from asymkit.notation.writing.text import TextWriter

slow = pytest.mark.slow


def on_the_page(statement):
    """As the terminal wraps it, and as LaTeX."""
    in_terminal = TextWriter().equation(statement).replace(f"[{statement.name}]", "", 1)
    return {"terminal": {"claim": in_terminal}, "LaTeX": {"claim": statement.latex()}}


def printed(statement):
    """As text too, unless the terminal only adds spaces to that."""
    forms = on_the_page(statement)
    if statement.text().split() != forms["terminal"]["claim"].split():
        forms["text"] = {"claim": statement.text()}
    return forms


def labelled(statement):
    return {"document": {"label": f"eq:{statement.name}"}}


def assert_agree(statements, forms, settings):
    claims = {}
    for statement in statements:
        for form, claim in forms(statement).items():
            claims[f"{statement.name} ({form})"] = {"about": statement.name, **claim}
    verdicts = asymkit.verify({**settings, "claims": claims}).claims
    assert len(verdicts) == len(claims) > 0
    assert {claim.id: claim.reason or claim.difference for claim in verdicts if claim.verdict != "agrees"} == {}


def equations(report):
    return list(statements_of(report.steps.values()).values())


def test_the_order_two_model():
    assert_agree(equations(asymkit.derive()), printed, {"order": 2})


@slow
@pytest.mark.parametrize(("order", "earlier"), [(3, 2), (6, 3), ("full", 3)])
def test_what_is_new_at_another_order(order, earlier):
    old = equations(asymkit.derive(order=earlier))
    new = [statement for statement in equations(asymkit.derive(order=order)) if statement not in old]
    assert_agree(new, on_the_page, {"order": order})


@slow
def test_the_document_serves_as_a_source(tmp_path):
    """With equations that may end a page, and with named coefficients."""
    derivation = asymkit.derive(order=6)
    source = tmp_path / "derived.tex"
    source.write_text(derivation.latex())
    chosen = [derivation[name] for name in ("energy2", "So2", "Sa2", "Sj5", "model", "induced_solution", "ripple")]
    assert_agree(chosen, labelled, {"order": 6, "source": str(source)})


@pytest.mark.parametrize(
    "example", ["airy", *(pytest.param(name, marks=slow) for name in ("crystal_growth", "hull", "kdv5"))]
)
def test_an_analysis(example, root, tmp_path):
    problem = str(root / "examples" / f"{example}.toml")
    analysis = asymkit.analyse(problem)
    source = tmp_path / "analysis.tex"
    source.write_text(analysis.latex())
    # Later contributions differ from the first only in signs.
    chosen = [statement for statement in equations(analysis) if not statement.name.endswith(("_2", "_3", "_4"))]
    assert_agree(chosen, lambda one: printed(one) | labelled(one), {"problem": problem, "source": str(source)})


def test_random_expressions_keep_their_values_in_latex():
    names = {symbol.name: symbol for symbol in (B, F0, F1, a, n, x, z, q0, q1, theta0, u)}
    vocabulary = Vocabulary(names, x, {"u": u})
    choose = random.Random(2)
    for _ in range(20):
        value = expression(choose, 2)
        as_it_stands = r"\\".join(display([u, value], x))
        for code in (as_it_stands, Statement("random", u, value, x, UNKNOWNS).latex()):
            _, read = read_formula(code, vocabulary, Conventions()).sides
            assert mpmath.almosteq(value_of(read), value_of(value), 1e-9), code
