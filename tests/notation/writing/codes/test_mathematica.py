import re

import pytest
import sympy as sp

import asymkit
from asymkit.algebra.jets import Jet
from asymkit.notation.statements import Statement


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("singulant", "chi'[f] == a*I*F0^2*q0[f]"),
        ("singulant_solution", "chi[f] == a*I*F0^2*Inactive[Integrate][q0[s], {s, a*fstar, f}]"),
        ("local_amplitude", "Q[f] == Lambda*Q$regular*t^(5/4)"),
    ],
)
def test_an_equation(name, code):
    assert asymkit.derive()[name].mathematica() == code


@pytest.mark.parametrize("name", ["C", "D", "E", "I", "K", "N", "O", "Gamma", "Re", "Pi", "Length", "equations"])
def test_a_built_in_name_is_not_used_for_a_symbol(name):
    statement = Statement("one", Jet(f"{name}'"), sp.E * sp.Symbol("x_a"), sp.Symbol("x"))
    assert statement.mathematica() == f"sym${name}'[x] == E*x$a"


def test_a_small_decimal_has_no_letter_e():
    assert Statement("c", sp.Symbol("c"), sp.Float("1.5e-30", 3)).mathematica() == "c == 1.50*^-30"


def test_the_file_has_no_pattern_and_no_line_that_ends_an_equation_early():
    code = re.sub(r'\(\*.*?\*\)|"\w+"', "", asymkit.derive(order=6).mathematica(), flags=re.DOTALL)
    assert "_" not in code
    *lines, last, end = [line for line in code.splitlines() if line.strip()]
    assert all(line.endswith(("<|", ",", "+", "-", "*", "/", "==")) for line in lines)
    assert (last[-1], end) == (")", "|>;")
