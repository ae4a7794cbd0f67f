"""The ways in which a problem can be posed."""

import ast

import pytest
import sympy as sp

import asymkit
from asymkit.odes.posing import pose

AIRY = "eps*y' + y^2 = x"


def test_sympy_objects_and_other_names():
    t, delta, k = sp.symbols("t delta k")
    y = sp.Function("y")(t)
    found = asymkit.analyse(
        sp.Eq(delta * y.diff(t) + y**2, k * t), 2 * sp.sqrt(t), variable=t, small=delta, parameters={k: 4}
    )
    assert str(found.late_terms[0].prefactor) == "-0.636619772367581"
    named = asymkit.analyse("ε*y′ + g(y) = r", "√x", functions={"g(s)": "s^2", "r": "x"})
    assert named["inner_1"].text() == asymkit.analyse(AIRY)["inner_1"].text()


def test_a_title_stays_text_in_generated_python():
    title = '"""\nimport os\n\\'
    code = asymkit.analyse({"equation": "eps*lambda' + lambda^2 = x", "title": title}).python()
    assert ast.get_docstring(ast.parse(code), clean=False) == title
    assert "import os" not in code.splitlines()


@pytest.mark.parametrize(
    ("typed", "plain", "variable"),
    [
        ("eps*dy/dx + y^2 = Pi*x", "eps*y' + y^2 = pi*x", "x"),
        ("eps y' + y^2 = x", AIRY, "x"),
        ("eps*Derivative(y(x), x) + y(x)**2 - x", AIRY, "x"),
        ("sp.Eq(eps*y(t).diff(t) + y(t)**2, t)", "eps*y' + y^2 = t", "t"),
        ("eps*y' + y = Sqrt[x]", "eps*y' + y = sqrt(x)", "x"),
        ("eps y'[w] + y[w]^2 == w", "eps*y' + y^2 = w", "w"),
        (r"\[Epsilon] D[u[z], z] + u[z] == E^-z/z", "eps*u' + u = exp(-z)/z", "z"),
        (r"\epsilon^2 u'' + u = \frac{1}{1+x^2}", "eps^2*u'' + u = 1/(1 + x^2)", "x"),
        (r"\varepsilon \frac{dy}{dt} + y^2 = t", "eps*y' + y^2 = t", "t"),
        (r"\epsilon \dot{x} + x^2 = t", "eps*x' + x^2 = t", "t"),
        ("eps*diff(y,x) + y.^2 == x", AIRY, "x"),
        ("syms y(t); eqn = eps*diff(y, 2) + y == 1./t;", "eps*y'' + y = 1/t", "t"),
        ("@(v) v.eps.*v.dy + v.y.^2 - v.x", AIRY, "x"),
        ("eps*y' + y^2 = z", "eps*y' + y^2 = z", "z"),
        ("eps*(t*y)' + y^2 = 1", "eps*(t*y' + y) + y^2 = 1", "t"),
        ("eps*diff(x, t) + x^2 = t", "eps*x' + x^2 = t", "t"),
        ("eps*(x*y)' + y' = 1", "eps*(x*y' + y) + y' = 1", "x"),
        ("eps*(x*phi)' + phi^2 = 1", "eps*(x*phi' + phi) + phi^2 = 1", "x"),
    ],
)
def test_any_notation_and_the_variable_that_it_shows(typed, plain, variable):
    found = pose(typed)
    assert (found.variable.name, found.equation) == (variable, pose(plain, variable=variable, notation="text").equation)


@pytest.mark.parametrize("name", ["Re", "arg", "sum", "E", "D", "Pi", "d", "dy", "t", "u_s", "u_x"])
def test_an_unknown_keeps_a_name_that_a_notation_has_a_use_for(name):
    for equation in (
        f"eps*{name}' + {name}^2 = x",
        f"eps*diff({name}, x) + {name}^2 = x",
        f"(eps*{name})' + {name}^2 = x",
    ):
        found = pose(equation)
        assert (found.unknown.name, found.variable.name) == (name, "x")
        assert found.equation == found.small * found.unknown.prime() + found.unknown**2 - found.variable


@pytest.mark.parametrize("leading", [r"y_0 = \sqrt{t}", "y0[t_] := Sqrt[t]", "@(s) s.^(1/2)", "np.sqrt(t)"])
def test_the_leading_order_in_any_notation_can_show_the_variable(leading):
    assert pose("eps*y' + y^2 = t", leading=leading).leading == sp.sqrt(sp.Symbol("t"))
    assert pose("eps*u'' + u = u^2", leading="3/2 Sech[z/2]^2").variable.name == "z"


def test_definitions_and_names_in_any_notation():
    found = pose(
        r"\delta u' + \sigma g(u) = h(t) + k",
        small=r"\delta",
        parameters={r"\[Sigma]": r"\frac{1}{2}"},
        functions={"g[s_]": "Pi s^2", "h": "@(w) w.^3", "k": "1/t"},
    )
    assert found.equation == pose("delta*u' + pi*u^2/2 = t^3 + 1/t", small="delta").equation


@pytest.mark.parametrize(
    ("equation", "cause"),
    [
        ("eps*y' + y^2 = k", r"(?s)unknown name 'k'.*--parameter.*--variable"),
        ("eps*u_t + u_x = u", "one variable, and here it could be t or x"),
        (r"\delta y' + y^2 = x", "if delta is small, say so with --small"),
        ("eps*y' + y = Abs[x]", "not analytic"),
        ("eps*y' + y = x + O(eps^2)", "written in full"),
        ("eps y'[x] + y[x] == x + O[eps]^2", "written in full"),
        ("eps*y' + y = x = 1", "one '='"),
        ("eps*y' + y = x^2^3", r"\(x\^2\)\^3 or x\^\(2\^3\)"),
    ],
)
def test_a_refusal_names_the_real_cause(equation, cause):
    with pytest.raises(asymkit.InputError, match=cause):
        pose(equation)


def test_the_reading_is_always_shown(cli, tmp_path):
    (tmp_path / "problem.toml").write_text('equation = "eps*u\' + u = 1/t^2^2"\nnotation = "matlab"')
    quick = ("analyse", tmp_path / "problem.toml", "--digits", 3, "--check-terms", 12)
    assert "From MATLAB, the equation for u(t) was read as eps*u' + u = 1/t^4." in cli(*quick)
    found = cli(*quick, "--notation", "mathematica", "--json")
    assert (found["notation"], found["remarks"], found["read_as"][-5:]) == ("mathematica", [], "1/t^4")
    assert "From LaTeX, the equation for u(x) was read as" in cli("analyse", r"\epsilon u' + u = e^{1/x}", status=2)
