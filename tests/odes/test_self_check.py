"""The self-check passes right predictions, and contradicts those that are spoilt on purpose."""

import cmath
from dataclasses import replace
from fractions import Fraction
from functools import cache
from pathlib import Path

import flint
import pytest
import sympy as sp

import asymkit
from asymkit.odes.kinds import classify
from asymkit.odes.ladders import correction_steps
from asymkit.odes.outer import Outer
from asymkit.odes.posing import pose
from asymkit.odes.self_check import self_check
from asymkit.odes.singularities import locate
from asymkit.odes.survey import Survey
from asymkit.odes.true_terms import true_terms

EXAMPLES = Path(__file__).parents[2] / "examples"
DIGITS = 19

AIRY = "eps*y' + y^2 = x"
PAIR = "eps*y' + y^2 = 1 + x^2"
LINEAR_PAIR = "eps*u' + u = 1/(2 + cos(x))"
FOURTH_ROOT = "eps*u' + u = x^(1/4) + x^(1/2)"
FORCED_KDV = EXAMPLES / "forced_kdv.toml"
HULL = EXAMPLES / "hull.toml"


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@cache
def predicted(problem, at=1):
    outer = Outer(pose(problem, at=at))
    sources = Survey(outer, classify(outer, locate(outer)), DIGITS).sources
    return outer, [source.contribution for source in sources], correction_steps(sources)


def checked(problem, spoil, terms=None, at=1):
    outer, contributions, steps = predicted(problem, at)
    return self_check(outer, spoil(contributions), steps, terms, DIGITS)


def times(name, factor):
    return lambda contributions: [replace(one, **{name: getattr(one, name) * factor}) for one in contributions]


def singularity_of(contribution):
    return contribution.inner.branch.singularity.route.end.near


def covers(check, value):
    """As printed."""
    printed = complex(*(float(str(part)) for part in check.limit.parts))
    return abs(printed - value) <= float(str(check.limit_error))


@pytest.mark.parametrize("factor", [1.01, cmath.exp(0.01j)], ids=["size", "phase"])
@pytest.mark.parametrize(
    ("problem", "terms"),
    [
        (AIRY, 60),
        (PAIR, 60),
        (FOURTH_ROOT, 100),
        (FORCED_KDV, 60),
        slow("eps*y' + y^3 = x*(1 + x/4)", 80),
        slow(EXAMPLES / "akylas_yang.toml", 80),
        slow(EXAMPLES / "kdv5.toml", 80),
        slow(HULL, 120),
    ],
)
def test_a_prefactor_that_is_one_per_cent_off_is_measured(problem, terms, factor):
    check = checked(problem, times("prefactor", flint.acb(factor)), terms)
    assert check.status == "contradicted"
    assert covers(check, 1 / factor)
    assert not covers(check, 1)


@pytest.mark.parametrize("problem", [PAIR, LINEAR_PAIR, FORCED_KDV])
def test_one_prefactor_of_several_is_one_per_cent_off(problem):
    check = checked(problem, lambda found: [*times("prefactor", 0.99)(found[:1]), *found[1:]], 60)
    assert check.status == "contradicted"
    assert covers(check, 1 / 0.99)


@pytest.mark.parametrize(
    ("problem", "at"),
    [
        (PAIR, 1),
        (LINEAR_PAIR, 1),
        (FORCED_KDV, 1),
        # The terms are not real here, so only the ratio can show it.
        ("eps*u' + u = i/(1 + x^2) + 1/(x + 3)", 1),
        slow(EXAMPLES / "crystal_growth.toml", 1),
    ],
)
def test_a_dropped_conjugate(problem, at):
    check = checked(problem, lambda found: [one for one in found if singularity_of(one).imag > 0], 60, at)
    assert check.status == "contradicted"


def test_a_dropped_conjugate_that_is_exponentially_small():
    problem = "eps^2*u'' + u = sech(x)"
    assert checked(problem, list, at=4).status == "converging"
    check = checked(problem, lambda found: [one for one in found if singularity_of(one).imag > -2], at=4)
    assert (check.status, check.limit) == ("contradicted", None)
    assert "are real" in check.reason


def test_a_dropped_opposite_that_is_exponentially_small():
    check = checked("eps^2*u'' + u = 1/x + i/(x - 4)", lambda found: found[:3])
    assert check.status == "contradicted"
    assert "vanish" in check.reason


@pytest.mark.parametrize(
    ("problem", "at", "missed"),
    [
        # As near as the one that is kept, and a fiftieth of its size.
        ("eps*u' + u = 1/x + 1/(50*(x - 2))", 1, 2),
        # As near, and as large.
        ("eps*y' + y^2 = 1 - x^2", 0, 1),
        ("eps*u' + u = 1/(x*(x^2 - 2*x + 2))", 1, 0),
        # A little nearer.
        ("eps*u' + u = 1/x + 1/(x - 2)", "1.005", 2),
    ],
)
def test_a_missed_singularity(problem, at, missed):
    def without(found):
        kept = [one for one in found if abs(singularity_of(one) - missed) > 0.1]
        assert 0 < len(kept) < len(found)
        return kept

    assert checked(problem, without, 60, at).status == "contradicted"


def test_a_missed_singularity_that_is_much_nearer_is_refused():
    with pytest.raises(asymkit.UnsupportedError, match="outgrow"):
        checked("eps*u' + u = 1/x + 1/(x - 3)", lambda found: found[1:])


@pytest.mark.parametrize("problem", [AIRY, LINEAR_PAIR, slow(FORCED_KDV)])
@pytest.mark.parametrize(
    "spoil",
    [
        lambda found: [replace(one, gamma=one.gamma + sp.Rational(1, 100)) for one in found],
        lambda found: [replace(one, gamma=one.gamma - sp.Rational(1, 2)) for one in found],
        times("chi", 1.001),
        times("chi", 0.98),
        times("chi", flint.acb(cmath.exp(0.01j))),
    ],
    ids=["gamma + 1/100", "gamma - 1/2", "chi too large", "chi too small", "phase of chi"],
)
def test_a_wrong_gamma_or_chi_leaves_no_limit(problem, spoil):
    check = checked(problem, spoil, 60)
    assert (check.status, check.limit) == ("contradicted", None)


RIGHT = [
    (AIRY, 1),
    (PAIR, 3),
    (FOURTH_ROOT, 1),
    ("eps*u' + u = (1 + x)^5/x^20", 1),
    ("eps*u' + u = exp(x)/x", 10),
    ("eps*u' + u = 1/x + 100/(x - 21/10)", 1),
    ("eps*u' + u = 1/(1 + x^2)", 30),
    ("eps*u' + u = 1/(2 + cos(x))", 20),
    ("eps^3*u''' + u = 1/(1 + x^2)", 1),
    slow("eps^2*u'' + u = sech(x)", 10),
    slow("eps*y' + y^2 = x + x^2", 4),
    slow("eps*y' + y^3 = x*(1 + x/4)", "1/2"),
    slow("eps*y' + y^2 = x + eps^2/(x - 1)", 2),
    slow("eps*u' + u + eps*u^2 = 1/(1 + x^2)", 1),
    slow("eps^2*u'' + u - eps*u^2 = sech(x)", 3),
    slow("eps^2*u'' = u^2 - 1 - x^2", "1/2"),
    slow(EXAMPLES / "kdv5.toml", 3),
    slow(HULL, 1),
]


@pytest.mark.parametrize(("problem", "at"), RIGHT)
def test_a_right_prediction_passes(problem, at):
    check = checked(problem, list, at=at)
    assert check.status == "converging"
    assert covers(check, 1)
    assert check.limit_error < 0.007


@pytest.mark.parametrize(("problem", "at"), RIGHT)
def test_too_few_terms_raise_no_false_alarm(problem, at):
    for terms in (12, 40, 60):
        try:
            check = checked(problem, list, terms, at)
        except asymkit.UnsupportedError:
            assert "exp(x)" in problem  # Its early terms do outgrow the late ones.
            continue
        assert check.status != "contradicted"
        assert check.limit is None or covers(check, 1)


@pytest.mark.parametrize(
    ("problem", "steps"),
    [
        (AIRY, ["2/3"]),
        (HULL, ["2/5"]),
        (FOURTH_ROOT, ["1/4"]),
        ("eps*y' + y^2 = x + eps", ["1/3"]),
        ("eps*y' + y^3 = x*(1 + x/4)", ["3/5"]),
    ],
)
def test_the_powers_of_the_corrections(problem, steps):
    assert predicted(problem)[2] == list(map(Fraction, steps))


def test_corrections_too_slow_to_extrapolate_raise_no_false_alarm():
    assert checked("eps*u' + u = x^(1/7) + x^(1/6)", list).status == "inconclusive"


def test_contributions_that_cancel_are_not_confirmed():
    check = checked("eps^2*u'' + u = tanh(x)", times("prefactor", 2), at=0)
    assert (check.status, check.limit) == ("inconclusive", None)
    assert "cancel" in check.reason


@pytest.mark.parametrize("at", [4, 20])
def test_both_poles_of_each_conjugate_pair_contribute(at):
    _, contributions, _ = predicted("eps^2*u'' + u = sech(x)", at)
    singulants = [complex(one.chi) for one in contributions]
    assert all(any(cmath.isclose(chi.conjugate(), other) for other in singulants) for chi in singulants)


def test_a_contradiction_is_shown_everywhere(cli, tmp_path):
    """The pole at 0 is taken to be hidden, though it adds most of each term that is checked."""
    equation = "eps*u' + u = 1/x + eps^2/(x - 1/20)"
    found = cli("analyse", equation, "--json")
    assert found["check"]["status"] == "contradicted"
    assert found["check"]["limit"] is found["check"]["limit_error"] is None
    assert "CONTRADICTS" in found["warnings"][0]
    shown = cli("analyse", equation, "--plot", tmp_path / "check.png")
    assert "Late terms: CONTRADICTED" in shown
    assert "Warning: The self-check CONTRADICTS" in shown
    (claim,) = asymkit.verify({"problem": {"equation": equation}, "claims": {"gamma": "-1"}}).claims
    assert claim.verdict == "undecided"
    assert "self-check" in claim.reason
    assert asymkit.analyse(equation, at=0.5).check.status != "converging"


def test_the_verdict_does_not_need_many_digits():
    assert asymkit.analyse(PAIR, digits=1).check.status == "converging"


def test_too_few_terms_do_not_show_that_nothing_diverges():
    equation = "eps*u' + u = exp(x)"
    assert asymkit.analyse(equation).check.status == "converging"
    assert asymkit.analyse(equation, check_terms=12).check.status == "inconclusive"


@pytest.mark.parametrize("at", [0, 1, 3])
def test_terms_that_grow_like_the_root_of_a_factorial_do_not_pass_for_convergent(at):
    """uₙ = Hₙ(x) exp(-x²)."""
    try:
        assert asymkit.analyse("eps*u' + u = exp(-x^2)", at=at).check.status == "inconclusive"
    except asymkit.UnsupportedError as refusal:
        assert "the terms diverge" in str(refusal)


def test_the_true_terms_keep_their_digits_where_the_balls_grow_fast():
    """uₙ = (-x d/dx)ⁿ 1/(1 + x), which is a derivative of a tanh in log x."""
    outer, _, _ = predicted("eps*x*u' + u = 1/(1 + x)")
    last = true_terms(outer, 159)[-1]
    exact = (2**160 - 1) * sp.bernoulli(160) / 160
    assert last.rel_accuracy_bits() > 100
    assert complex(last) == pytest.approx(float(exact), rel=1e-14)


def test_a_check_that_is_shortened_says_so(monkeypatch, cli):
    monkeypatch.setattr("asymkit.odes.self_check._WORK", 2e6)
    found = cli("analyse", AIRY, "--check-terms", 100, "--json")
    terms = found["check"]["terms"]
    assert 30 < terms < 50
    assert f"The self-check stopped at n = {terms}, not 100, at its limit on work." in found["cut_short"]


def test_a_check_that_cannot_go_on_says_so(monkeypatch):
    monkeypatch.setattr("asymkit.odes.self_check._UNASKED_WORK", 1)
    found = asymkit.analyse("eps*u' + u = x^(1/3) + x^(1/2)")
    assert (found.check.status, found.check.terms) == ("inconclusive", 40)
    assert "did not go on to n = 80" in found.text()
