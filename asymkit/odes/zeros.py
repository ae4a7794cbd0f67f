"""The zeros of a function in closed form, as points that can be had to any precision.

Three kinds of function are solved here: polynomials, radicals that clear to a polynomial, and rational functions of
one exponential. Any other is left to SymPy.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass

import flint
import sympy as sp
from sympy.solvers.solvers import unrad

from asymkit.errors import ConvergenceError
from asymkit.notation.writing.text import text
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.kernels import Kernel

_MOST_ITERATIONS = 60
"""Of Newton's method. Each doubles the digits once it is near, so most of these are for a poor first guess."""

_NOISY_BITS = 10
"""The last bits of a root. A step of Newton's method that lies within them is rounding."""

_RADIUS_BITS = 12
"""The bits that the ball of a root gives up: a little more than the noisy ones."""

_ROOT_STEPS = 500
"""For SymPy's numerical roots of a polynomial. Clustered roots need more than its usual 50."""

_REACH = 1.5 + 1e-9
"""Periods each way along a row, within which its members are taken. The excess keeps both of a conjugate pair that
lie just that far off, as ±3πi/2 do for sech x on the real axis."""


@dataclass(frozen=True)
class Point:
    """A number that can be had to any precision: from its `exact` form, or by Newton's method on `root_of`."""

    near: complex
    """Its value as a double."""
    exact: sp.Expr | None
    root_of: Kernel | None = None
    """f, f' and f'', for a function f that vanishes there."""
    periodic: bool = False
    """Whether it is one of an endless row."""
    obstacle: bool = False
    """Whether branches of the singulant meet or are infinite there."""

    def value(self) -> flint.acb:
        """At the working precision."""
        if self.exact is not None:
            return flint.acb(BALLS.number(self.exact))
        assert self.root_of is not None
        (variable,) = self.root_of.symbols
        tolerance = flint.arb(2) ** (_NOISY_BITS - flint.ctx.prec)
        x = flint.acb(self.near)
        for _ in range(_MOST_ITERATIONS):
            f, slope, bend = self.root_of({variable: x}, BALLS)
            # Newton's method on f/f' is as quick at a multiple root.
            step = f * slope / (slope * slope - f * bend)
            # At a multiple root the step ends as 0/0.
            is_lost_in_rounding = f.contains(0) or not step.is_finite()
            if is_lost_in_rounding or abs(step.mid()) < tolerance * (1 + abs(x)):
                # The factor 1 ± 2^(bits - precision) gives it a radius.
                return x * flint.arb(1, (1, _RADIUS_BITS - flint.ctx.prec))
            x = (x - step).mid()
        raise ConvergenceError(f"the singularity near {self.near:.6g} could not be located")

    def __str__(self) -> str:
        if self.exact is not None:
            return text(self.exact)
        return f"{self.near.real:.8g} + {self.near.imag:.8g}*i".replace("+ -", "- ")


def newton_kernel(function: sp.Expr, x: sp.Symbol) -> Kernel:
    """f, f' and f'', for a point that is known only as a zero of f."""
    return Kernel([function.diff(x, k) for k in range(3)])


def vanishing_factors(expression: sp.Expr, x: sp.Symbol) -> Iterator[sp.Expr]:
    """Simpler expressions whose zeros include those of this one."""
    if not expression.has(x) or isinstance(expression, sp.exp):
        return
    if expression.is_Mul:
        for factor in expression.args:
            yield from vanishing_factors(factor, x)
    elif expression.is_Pow:
        # A negative power has no zero where its base is finite, and a power such as 2^x is an exponential.
        base, exponent = expression.args
        if exponent.is_number and not exponent.is_negative:
            yield from vanishing_factors(base, x)
    elif isinstance(expression, sp.log):
        (argument,) = expression.args
        yield from vanishing_factors(argument - 1, x)
    else:
        numerator = sp.factor_terms(_numerator(expression))
        if numerator.is_Mul or numerator.is_Pow:
            yield from vanishing_factors(numerator, x)
        else:
            yield numerator


def zeros(function: sp.Expr, x: sp.Symbol, at: complex) -> list[Point] | None:
    """The zeros on every sheet, or None if they cannot be found. Of an endless row, those nearest to `at`."""
    function = _without_radicals(function, x)
    if function.is_polynomial(x):
        return list(_polynomial_roots(sp.Poly(function, x)))
    periodic = _periodic_roots(function, x, at)
    if periodic is not None:
        return periodic
    found = sp.solveset(function, x)
    if not found.is_FiniteSet:
        return None
    return [Point(complex(root), root) for root in found]


def _numerator(expression: sp.Expr) -> sp.Expr:
    numerator, _ = sp.together(expression).as_numer_denom()
    return numerator


def _without_radicals(function: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """A polynomial with the zeros of every branch of an algebraic function, if there is one; else the function."""
    if function.is_polynomial(x) or function.atoms(sp.Function):
        return function
    cleared = unrad(function, x)
    if not cleared:
        return function
    polynomial, change_of_variable = cleared
    return function if change_of_variable else polynomial


def _polynomial_roots(polynomial: sp.Poly) -> Iterator[Point]:
    """Exact for a quadratic or a binomial factor. The formulas for cubics and quartics are too long to be of use."""
    _, factors = polynomial.factor_list()
    for factor, _ in factors:
        is_simple = factor.degree() <= 2 or len(factor.terms()) == 2
        multiplicities = sp.roots(factor) if is_simple else {}
        if sum(multiplicities.values()) == factor.degree():
            for root in multiplicities:
                yield Point(complex(root), root)
        else:
            kernel = newton_kernel(factor.as_expr(), polynomial.gen)
            for root in factor.nroots(maxsteps=_ROOT_STEPS):
                yield Point(complex(root), None, kernel)


def _in_one_exponential(function: sp.Expr, x: sp.Symbol) -> tuple[sp.Poly, sp.Expr] | None:
    """P and a, if the function is a rational function of w = exp(a x) with the numerator P(w)."""
    plain = sp.expand(function.rewrite([sp.sin, sp.cos], sp.exp))
    # The first sets the sign of a, and so the form of the exact zeros. They are sorted so that every run agrees.
    exponentials = sorted(plain.atoms(sp.exp), key=sp.default_sort_key)
    rates = {call: sp.expand(call.exp / x) for call in exponentials if call.has(x)}
    if not rates or any(rate.has(x) for rate in rates.values()):
        return None

    first, *_ = rates.values()
    multiples = [rate / first for rate in rates.values()]
    if not all(multiple.is_Rational for multiple in multiples):
        return None
    a = first * sp.gcd(multiples)

    w = sp.Dummy("w")
    powers = {call: w ** (rate / a) for call, rate in rates.items()}
    rational = plain.xreplace(powers)
    if rational.has(x) or not rational.is_rational_function(w):
        return None
    return sp.Poly(_numerator(rational), w), a


def _periodic_roots(function: sp.Expr, x: sp.Symbol, at: complex) -> list[Point] | None:
    """The zeros of a rational function of w = exp(a x), or None if it is no such function.

    Each root w gives the row x = (log w + 2πik)/a. Its members nearest to `at` are taken, with their neighbours.
    """
    found = _in_one_exponential(function, x)
    if found is None:
        return None
    polynomial, a = found
    period = 2 * sp.pi * sp.I / a
    points = []
    for w in _polynomial_roots(polynomial):
        if w.near == 0:
            continue
        principal = cmath.log(w.near) / complex(a)
        periods_away = (at - principal) / complex(period)
        lowest = math.ceil(periods_away.real - _REACH)
        highest = math.floor(periods_away.real + _REACH)
        for k in range(lowest, highest + 1):
            if w.exact is None:
                near = principal + k * complex(period)
                points.append(Point(near, None, newton_kernel(function, x), periodic=True))
            else:
                exact = sp.expand(sp.log(w.exact) / a + k * period)
                points.append(Point(complex(exact), exact, periodic=True))
    return points
