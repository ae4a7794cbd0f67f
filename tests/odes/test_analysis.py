"""Equations beyond the examples, each against its exactly computed terms."""

import re
from itertools import islice

import mpmath as mp
import pytest
import sympy as sp

import asymkit

AIRY = "eps*y' + y^2 = x"


def exact_terms(step, leading, at):
    """Terms at `at` from Taylor series in exact rationals; ``step(terms)`` gives the next."""
    from flint import ctx, fmpq, fmpq_series

    before, ctx.cap = ctx.cap, 200
    try:
        variable = fmpq_series([fmpq(*at), 1], prec=130)
        terms = [leading(variable)]
        while True:
            yield mp.mpf(int(terms[-1][0].p)) / int(terms[-1][0].q) if terms[-1].length() else mp.mpf(0)
            terms.append(step(terms, variable))
    finally:
        ctx.cap = before


def riccati(rate=1, weight=1):
    def step(y, _):
        square = sum(a * b for a, b in zip(y[1:], y[:0:-1], strict=True))
        return -(rate * y[-1].derivative() + weight * square) / (2 * weight * y[0])

    return step


def linear(u, _):
    return -u[-1].derivative()


CASES = {
    "rescaled": ("3*eps*y' + 2*y^2 = 8*x", (1, 1), lambda x: 2 * x.sqrt(), riccati(3, 2)),
    "conjugate turning points": (
        "eps*y' + y^2 = 1 + x^2",
        (3, 4),
        lambda x: (16 * (1 + x * x) / 25).sqrt() * 5 / 4,
        riccati(),
    ),
    "two real turning points": (
        "eps*y' + y^2 = 1 - x^2",
        (3, 5),
        lambda x: (25 * (1 - x * x) / 16).sqrt() * 4 / 5,
        riccati(),
    ),
    "double turning point": ("eps*y' + y^2 = x^2", (1, 1), lambda x: x, riccati()),
    "cubic potential": ("eps*y' + y^2 = x^3 + 1", (0, 1), lambda x: (x**3 + 1).sqrt(), riccati()),
    "linear turning point": ("eps*u' + x*u = 1", (2, 1), lambda x: 1 / x, lambda u, x: -u[-1].derivative() / x),
    "forced Airy": (
        "eps^2*u'' - x*u = 1",
        (1, 1),
        lambda x: -1 / x,
        lambda u, x: u[-2].derivative().derivative() / x if len(u) > 1 else 0 * x,
    ),
    "fractional forcing": ("eps*u' + u = x^(1/3)", (1, 1), lambda x: (x.log() / 3).exp(), linear),
    "weak singularity": ("eps*u' + u = x + x^2 + x^(7/2)", (1, 1), lambda x: x + x * x + x**3 * x.sqrt(), linear),
    "pole of high order": ("eps*u' + u = 1/x^60", (1, 1), lambda x: 1 / x**60, linear),
    "linear oscillator": (
        "eps^2*u'' + (1 + x^2)*u = 1",
        (1, 1),
        lambda x: 1 / (1 + x * x),
        lambda u, x: -u[-2].derivative().derivative() / (1 + x * x) if len(u) > 1 else 0 * x,
    ),
    "logarithm": ("eps*u' + u = x*log(x)", (1, 1), lambda x: x * x.log(), linear),
    "roots of a quintic": ("eps*u' + u = 1/(x^5 + x + 3)", (1, 1), lambda x: 1 / (x**5 + x + 3), linear),
    "three rates": (
        "eps^2*u'' + eps*u' + u = 1/x",
        (1, 1),
        lambda x: 1 / x,
        lambda u, x: -u[-1].derivative() - (u[-2].derivative().derivative() if len(u) > 1 else 0),
    ),
    "varying coefficient": (
        "eps*(1 + x^2)*u' + u = 1/x",
        (1, 1),
        lambda x: 1 / x,
        lambda u, x: -(1 + x * x) * u[-1].derivative(),
    ),
    "behind a silent pole": ("eps*u' + u = 1/x - eps/x^2 + 1/(x + 2)", (1, 1), lambda x: 1 / (x + 2), linear),
}


@pytest.mark.parametrize("name", CASES)
def test_late_terms_approach_the_exact_ones(name):
    equation, at, leading, step = CASES[name]
    entries = asymkit.analyse(equation, at=sp.Rational(*at)).late_terms
    with mp.workdps(30):
        source = exact_terms(step, leading, at)
        true = list(islice(source, 101))
        source.close()
        misses = []
        for n in (*range(44, 51), *range(94, 101)):
            parts = [e.prefactor * mp.gamma(n + e.gamma) / e.chi ** (n + e.gamma) for e in entries]
            misses.append(abs(true[n] - sum(parts)) / sum(map(abs, parts)))
    # A wrong constant would leave a difference that does not halve as n doubles.
    assert max(misses[7:]) < max(0.6 * max(misses[:7]), 1e-11)
    assert max(misses[7:]) < 0.02


@pytest.mark.parametrize(
    ("equation", "leading"), [("eps*y' + y^2 = x^2 + 3*eps", "x"), ("eps*y' + y^2 = x^2 + 7*eps", "x")]
)
def test_a_singularity_whose_contribution_is_zero(equation, leading):
    found = asymkit.analyse(equation, leading)
    assert found.late_terms == ()
    assert [row["outcome"] for row in found.singularities] == ["its contribution is zero"]


@pytest.mark.parametrize(
    ("equation", "at"),
    [
        ("eps*u' + exp(u) = x", 1),
        ("eps*u' + sin(u) = x", "1/2"),
        ("eps*u' + sqrt(u) = 1/x^2", 1),
        ("eps*u' + 1/u = x", 1),
        ("eps*u' + u = sqrt(1 + sqrt(x))", 1),
        (AIRY, -1),
        (AIRY, "1 - 2*i"),
    ],
)
@pytest.mark.slow
def test_other_nonlinearities_and_points_pass_the_self_check(equation, at):
    rows = asymkit.analyse(equation, "asin(x)" if "sin" in equation else None, at=at).check.rows
    assert rows[-1]["difference"] < min(0.03, 0.6 * rows[3]["difference"])


def test_d_digits_agree_with_2d_digits():
    short, long = (
        asymkit.analyse("eps*y' + y^2 = x^2 + sqrt(2)*eps + x^3/5", "x*sqrt(1 + x/5)", digits=d).late_terms[0]
        for d in (20, 40)
    )
    with mp.workdps(50):
        assert all(
            abs(getattr(short, name) / getattr(long, name) - 1) < 1e-19 for name in ("chi", "gamma", "prefactor")
        )


def test_a_first_correction_can_be_given():
    equation = "eps*u'' + u*u' = 1/2"
    with pytest.raises(asymkit.UnsupportedError, match="--first"):
        asymkit.analyse(equation, "sqrt(x)")
    (entry,) = asymkit.analyse(equation, "sqrt(x)", first="-1/(2*x)").late_terms
    assert abs(entry.prefactor + 1 / mp.pi) < 1e-14


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["u' + u + eps*u^2 = 0", "--leading", "exp(-x)"], "regular perturbation"),
        (["eps*u' + u = 1/(x^2 + eps)"], "merge"),
        (["eps*u'' + u' + u^2 = 0", "--leading", "1/x"], "resonant at n = 1.*logarithms"),
        ([AIRY, "--leading", "x"], "does not solve"),
        (["eps*u' + u = exp(1/x)"], "essential"),
        (["eps*u' + u = log(x)/x"], "logarithm"),
        (["eps*u' + u = exp(exp(x))"], "no singularity"),
        (["eps*u'' + u = 1/x"], r"eps\^\(1/2\)"),
        (["eps^2*u'' + 2*eps*u' + u = 1/x"], "coincide"),
        (["sqrt(eps)*u' + u = 1/x"], "power series"),
        (["eps*u'' + u' = 1/x"], "--leading"),
        ([AIRY, "--at", "0"], "singular or turning point"),
        (["eps*y' + k*y = x"], "unknown name 'k'"),
        (["y' + y = x"], "small parameter"),
        (["missing.toml"], "cannot read"),
    ],
)
def test_what_is_outside_the_method_names_the_condition(cli, arguments, message):
    assert re.search(message, cli("analyse", *arguments, status=2))
