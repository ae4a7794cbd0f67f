"""The ways in which a problem can be posed."""

import ast

import sympy as sp

import asymkit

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
