"""Closed forms for the report. Each is looked for briefly, and is shown only if the numbers confirm it."""

from dataclasses import dataclass
from functools import lru_cache

import flint
import sympy as sp

from asymkit.algebra.gudermannian import gd
from asymkit.algebra.jets import substitute
from asymkit.algebra.time_limit import attempt
from asymkit.asymptotics.late_orders import chi, factorial_over_power
from asymkit.numeric.precision import working_precision
from asymkit.odes.contributions import Source
from asymkit.odes.outer import Outer, tidy

_SECONDS = 1.0
"""For each call of SymPy. No number depends on a closed form, so none is worth a longer wait."""

_DIGITS = 30
"""At which a closed form is evaluated. Most of them may cancel."""

_AGREEMENT = 1e-6
"""A closed form is wrong, if at all, by a sign or a branch. So a few digits confirm it."""


@dataclass(frozen=True)
class BranchForms:
    """The closed forms of one branch. χ and Q need an integral each, and are None if that was not found."""

    slope: sp.Expr
    """χ'."""
    growth: sp.Expr
    """Q'/Q."""
    singulant: sp.Expr | None
    """χ."""
    shape: sp.Expr | None
    """Q, up to a constant factor."""


@lru_cache(maxsize=16)
def _forms_with_slope(outer: Outer, slope: sp.Expr) -> tuple[sp.Expr, sp.Expr | None]:
    """Q'/Q and the shape of Q."""
    general_growth = outer.closed(factorial_over_power(outer).growth)
    growth = tidy(substitute(general_growth, {chi.prime(): slope}, outer.variable))
    return growth, _shape(outer, growth)


def branch_forms(outer: Outer, source: Source) -> BranchForms | None:
    """Those of one contribution, or None if not even χ' has a closed form."""
    slope = _slope(outer, source.contribution.slope)
    if slope is None:
        return None
    growth, shape = _forms_with_slope(outer, slope)
    return BranchForms(slope, growth, _singulant(outer, slope, source), shape)


def value_at_point(outer: Outer, expression: sp.Expr) -> flint.acb:
    """At the point of evaluation, on the principal branches, and at the working precision."""
    (found,) = outer.start(outer.sheet([expression])).values
    return found


def _matches(outer: Outer, expression: sp.Expr, value: flint.acb) -> bool:
    """Whether an expression has this value at the point of evaluation, on the principal branches."""
    with working_precision(_DIGITS):
        try:
            found = value_at_point(outer, expression)
        except (KeyError, IndexError, TypeError, ValueError):
            # SymPy may answer with a function that has no kernel.
            return False
        return bool(abs(found - value) < _AGREEMENT * abs(value))


def _slope(outer: Outer, value: flint.acb) -> sp.Expr | None:
    """The root χ' that has this value."""
    for root in _candidate_slopes(outer):
        if _matches(outer, root, value):
            return root
    return None


@lru_cache(maxsize=8)
def _candidate_slopes(outer: Outer) -> list[sp.Expr]:
    """Forms that may be roots of the singulant equation, with the simplest first."""

    def solved() -> list[sp.Expr]:
        polynomial = sp.Poly(factorial_over_power(outer).singulant, chi.prime())
        roots = sp.roots(polynomial, cubics=False, quartics=False)
        plain = [tidy(outer.closed(root)) for root in roots]
        forced = [_split_by_force(root) for root in plain]
        candidates = []
        for root in forced + plain:
            candidates += [root, -root]
        return candidates

    # This both solves and tidies, so it has twice the time.
    return attempt(solved, 2 * _SECONDS, "a closed form of chi'") or []


def _split_by_force(root: sp.Expr) -> sp.Expr:
    """With √(ab) as √a √b, and √(a²) as a. That is right up to a sign, which the numbers then choose."""
    split = sp.expand_power_base(root, force=True)
    return sp.powdenest(split, force=True)


def _singulant(outer: Outer, slope: sp.Expr, source: Source) -> sp.Expr | None:
    """χ = ∫ χ' dx from the singularity, if the principal branches of an antiderivative give it."""
    integral = antiderivative_of(outer, slope, "chi")
    start = source.point.exact
    if integral is None or start is None:
        return None

    def definite() -> sp.Expr:
        at_start = integral.subs(outer.variable, start)
        return integral - sp.expand(at_start)

    singulant = attempt(definite, _SECONDS, "a closed form of chi")
    if singulant is None or not _matches(outer, singulant, source.contribution.chi):
        return None
    return singulant


def _shape(outer: Outer, growth: sp.Expr) -> sp.Expr | None:
    """Q = exp ∫ Q'/Q dx."""
    logarithm = antiderivative_of(outer, growth, "Q")
    if logarithm is None:
        return None
    # Split the exponential, so that each exp(p log f) becomes f^p, but leave each f as it is.
    factors = sp.expand(sp.exp(logarithm), basic=False, multinomial=False, log=False)
    return sp.powsimp(factors)


@lru_cache(maxsize=64)
def antiderivative_of(outer: Outer, integrand: sp.Expr, name: str) -> sp.Expr | None:
    """One that is quickly found, is fit to be read, and differentiates to the integrand. `name` is what it is for."""
    # Branches often come as ±χ'. Both are integrated with the same sign, so that the second is in the cache.
    opposite = -integrand
    if integrand.could_extract_minus_sign() and not opposite.could_extract_minus_sign():
        of_opposite = antiderivative_of(outer, opposite, name)
        return None if of_opposite is None else -of_opposite

    x = outer.variable
    sought = f"a closed form of {name}"
    found = attempt(lambda: _integrated(integrand, x), _SECONDS, sought)
    if found is None or found.has(sp.Integral, sp.Piecewise, sp.RootSum):
        return None
    is_right = attempt(lambda: outer.vanishes(found.diff(x) - integrand), _SECONDS, sought)
    return found if is_right else None


def _integrated(integrand: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """Term by term from a small table, and the rest by SymPy."""
    # SymPy is slow with sech, and turns the integral of tanh into exponentials.
    table = {sp.tanh(x): sp.log(sp.cosh(x)), sp.sech(x): gd(x)}
    from_table = sp.S.Zero
    rest = sp.S.Zero
    for part in sp.Add.make_args(sp.expand(integrand)):
        constant, function = part.as_independent(x, as_Add=False)
        if function in table:
            from_table += constant * table[function]
        else:
            rest += constant * function
    return from_table + sp.integrate(rest, x, meijerg=False, conds="none")
