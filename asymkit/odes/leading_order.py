"""A user's equation as a power series in ε, and the roots of its first term."""

from functools import partial

import sympy as sp

from asymkit.algebra.expansion import multiplied_out
from asymkit.algebra.jets import Jet, jets_of
from asymkit.algebra.time_limit import attempt
from asymkit.errors import UnsupportedError
from asymkit.notation.writing.text import text

_HIGHEST_POWER = 24
"""Of the small parameter, that is divided out of an equation."""

_SOLVE_SECONDS = 5
"""For the leading order. SymPy either solves such an equation at once, or not at all."""

_VALUE_SECONDS = 1
"""For the value of a root, which only decides its place in the list."""

_TIE_DECIMALS = 9
"""Values are rounded to these, so that rounding errors do not decide the order of a conjugate pair."""


def as_power_series(equation: sp.Expr, small: sp.Symbol) -> sp.Expr:
    """Clear the unknown and the small parameter from denominators, and divide out a common power of the latter."""
    denominators = [power.base for power in equation.atoms(sp.Pow) if power.exp.is_negative]
    if any(denominator.has(Jet, small) for denominator in denominators):
        above, below = sp.together(equation).as_numer_denom()
        # What depends on x alone stays below, for multiplying by it would make its zeros look like turning points.
        in_x_alone, _ = below.as_independent(Jet, small, as_Add=False)
        equation = above / in_x_alone
    for _ in range(_HIGHEST_POWER):
        if equation.xreplace({small: 0}) != 0 or not equation.is_polynomial(small):
            break
        equation = multiplied_out(multiplied_out(equation) / small)

    if not _is_analytic_at_zero(equation, small):
        raise UnsupportedError(
            f"the equation is not a power series in {small}: "
            "for a fractional power of it, take that as the small parameter"
        )
    return equation


def _is_analytic_at_zero(equation: sp.Expr, small: sp.Symbol) -> bool:
    """Whether it is finite at ε = 0, and no root or logarithm in it branches there."""
    at_zero = {small: 0}
    if equation.xreplace(at_zero).has(sp.zoo, sp.nan, sp.AccumBounds):
        return False
    branching = [power.base for power in equation.atoms(sp.Pow) if not power.exp.is_Integer]
    branching += [call.args[0] for call in equation.atoms(sp.log)]
    return all(base.xreplace(at_zero) != 0 for base in branching)


def preferred_roots(reduced: sp.Expr, unknown: Jet, variable: sp.Symbol, place: sp.Expr) -> list[sp.Expr]:
    """The solutions u₀ of `reduced` = 0. Those that depend on x come first, and among them the largest at `place`."""
    if any(jet.order for jet in jets_of(reduced, unknown)):
        raise UnsupportedError(
            "the leading-order equation is differential, so its solution must be given with --leading"
        )
    solve = partial(sp.solve, reduced, unknown, check=False, simplify=False)
    roots = attempt(solve, _SOLVE_SECONDS, "the leading order")
    if not roots:
        raise UnsupportedError(
            f"{text(reduced)} = 0 could not be solved for {unknown}: give the leading order with --leading"
        )

    def preference(root: sp.Expr) -> tuple[bool, float, float]:
        value = attempt(lambda: complex(root.subs(variable, place)), _VALUE_SECONDS, "the largest leading order") or 0j
        real = round(value.real, _TIE_DECIMALS)
        imaginary = round(value.imag, _TIE_DECIMALS)
        return root.has(variable), real, imaginary

    return sorted(roots, key=preference, reverse=True)
