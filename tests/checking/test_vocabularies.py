from functools import cache

import pytest
import sympy as sp

from asymkit import InputError
from asymkit.checking.claims import read_claims
from asymkit.checking.vocabularies import constant_vocabulary
from asymkit.notation.reading.formula import Conventions, read_formula


@cache
def _waves():
    return read_claims({"order": 2}).subjects().subject(own={})


def _read(about, typed):
    return read_formula(typed, _waves().vocabulary(about), Conventions())


@pytest.mark.parametrize(
    ("about", "typed", "ours"),
    [
        ("singulant", r"\chi_a(\phi) + Q_a(f) + \Lambda_a c_a + \phi + q_{17}", "chi + Q + Lambda*c + f + q[17]"),
        ("forcing", r"\mathcal R + \xi_{\text{bern}} + q_{\text{reg}}\theta_{\mathrm{reg}}'", "R + xi_bern + q*theta'"),
        ("energy", r"\mathscr{E}E_{hw} + \theta_f", "E*E_hw + theta'"),
        ("mean_speed", r"\bar q_{1} + 2\bar q_{-1}' + 3\bar{q}_+", "4*qbar_plus + 2*qbar_minus'"),
        ("inner_scaling", r"\bar q_{\text{outer}} + 2\bar q_{\text{inner}}(z) + \bar q_a", "2*qbar + 2*U"),
        ("recurrence", r"m\hat q_{m-1}", "n*q[n-1]"),
        ("resonance", r"G - n\pi", "G - k*pi"),
        ("ripple", r"|\chi|\arg(\chi) + {c.c}.", "abs_chi*arg_chi + cc"),
        ("ripple", "int(exp(-t^2), -oo, z) + int(exp(-x^2), -oo, z)", "2*int(exp(-s^2), -oo, z)"),
        ("local_q0", "q0(t) + q1'(t)", "q0 + q1'"),
        ("local_q0", "q0[t] == Sqrt[t]", "q0 = sqrt(t)"),
        ("local_q0", "(c*t^2)'", "2*c*t"),
        ("boundary_integral", r"\int_0^1\theta(s)\cot\pi(s-\phi)\,ds + \mathscr{H}[\theta_1]", "H + H1"),
        ("continued", r"\int_0^1\theta(s)\cot\pi(s-f)\,ds + \hat{\mathscr{H}}[\theta](f)", "2*Hhat"),
        ("exponent", r"\alpha = \tfrac14", "p = 1/4"),
    ],
)
def test_the_papers_symbols_need_no_table_of_names(about, typed, ours):
    assert _read(about, typed).sides == _read(about, ours).sides


def test_a_claim_may_use_any_constant():
    def names(reading):
        return {symbol.name for symbol in reading.sides[0].free_symbols}

    typed = r"G_0 + \Delta^\alpha + \hat{\mathscr{H}}[\theta_0]"
    assert names(_read("phase", typed)) == {"G0", "Delta", "alpha", "Hhat0"}
    ratio = read_formula("limit_model/limit_full", constant_vocabulary("lambda_ratio"), Conventions())
    assert names(ratio) == {"limit_model", "limit_full"}


def test_a_subscript_chooses_a_side():
    assert [_read("singulant", typed).side for typed in (r"\chi_1'", r"\chi_{-1}'", r"\chi_a'")] == [1, -1, None]
    assert _read("singulant", r"\chi' = i \quad\text{for } \mathrm{Im}\,f < 0").side == -1
    assert _read("singulant", r"\chi' = i \text{ in the upper half-plane}").side == 1
    with pytest.raises(InputError, match="opposite sides"):
        _read("ripple", r"Q_1 + \pi Q_{-1}")


def test_a_function_of_the_wrong_variable_is_told_the_right_one():
    with pytest.raises(InputError, match="not a function of this, but of f"):
        _read("singulant", "chi'[x] == Sqrt[q0]")


def test_a_derivative_that_has_no_name_is_refused():
    with pytest.raises(InputError, match="derivative of z is not known"):
        _read("inner_variable", "(z*q0)'")


@pytest.mark.parametrize(
    ("about", "left", "symbol"),
    [
        ("re_chi", r"\mathrm{Re}[\chi_1(\phi)]", "re_chi"),
        ("fstar_im", r"\operatorname{Im} f^*", "fstar_im"),
        ("c_abs", "|c|", "c_abs"),
        ("lambda_model", r"\Lambda", "lambda_model"),
        ("lambda_ratio", r"\Lambda^{(N=2)}/\Lambda^{(\text{full})}", "lambda_ratio"),
        ("F0", "F_0", "F0"),
        ("steepness", r"\kappa", "steepness"),
        ("F0", "F_1", "F1"),
    ],
)
def test_a_constant_is_known_by_its_usual_spelling(about, left, symbol):
    reading = read_formula(f"{left} = 0.5", constant_vocabulary(about), Conventions())
    assert reading.sides == (sp.Symbol(symbol), sp.S.Half)
