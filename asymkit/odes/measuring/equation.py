"""A user's equation at one value of ε, ready to be evaluated on any branch of its functions."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import flint
import numpy as np
import sympy as sp

from asymkit.algebra.jets import term
from asymkit.asymptotics.linearisation import leading_operator, leading_order
from asymkit.numeric.arithmetic import BALLS, elementary
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.sheets import Place
from asymkit.numeric.taylor import Series
from asymkit.odes.outer import Outer
from asymkit.odes.periods import has_real_period
from asymkit.odes.true_terms import expanded, taylor_terms


class Local(NamedTuple):
    """Taylor series about one point, of the equation at u = u₀."""

    leading: Series
    """u₀."""
    operator: dict[int, Series]
    """The coefficient of each derivative in the linearised equation at ε = 0. The last vanishes at a turning point."""
    residual: Series
    """F."""
    slopes: list[Series]
    """∂F/∂vₖ for each k."""
    logarithms: list[Series]
    """Those that the equation takes, each on its branch."""


def _unwound(expression: sp.Expr, angles: dict[sp.Expr, sp.Symbol]) -> sp.Expr:
    """With log g as log(g e^(-iθ)) + iθ, and powers likewise. `angles` gains the symbol θ for each g.

    If θ is near the argument that g has reached along a path, principal values then give the branch of that path.
    """
    if expression.is_number or not expression.args:
        return expression
    parts = [_unwound(part, angles) for part in expression.args]
    is_root = expression.is_Pow and not expression.exp.is_Integer and not expression.base.is_number
    if not (is_root or isinstance(expression, sp.log)):
        return expression.func(*parts)
    angle = angles.setdefault(expression.args[0], sp.Dummy(f"angle{len(angles)}"))
    turned = parts[0] * sp.exp(-sp.I * angle)
    if is_root:
        return turned ** parts[1] * sp.exp(sp.I * angle * parts[1])
    return sp.log(turned) + sp.I * angle


class FixedEquation:
    """F(x, v₀, ..., vₘ) = 0 in the jets vₖ = (ε d/dx)ᵏ u, where m is its `order`.

    Of its m modes, `slow` belong to the equation at ε = 0, if that is differential, and the other `fast` ones vary on
    the scale of ε. Its functions take their principal values at the point of evaluation, and `sheet` continues
    them from there.
    """

    def __init__(self, outer: Outer, eps: Fraction) -> None:
        self.outer = outer
        self.eps = eps
        self.order = outer.highest
        self.slow = leading_order(outer)
        self.fast = self.order - self.slow
        self._jets = [outer.unknown.prime(k) for k in range(self.order + 1)]
        self._angles: dict[sp.Expr, sp.Symbol] = {}
        equation = elementary(outer.equation)
        self._unwound = _unwound(equation, self._angles)
        self._kernel = Kernel(self._with_slopes(self._unwound))

        residual, *slopes = self._with_slopes(equation)
        self.is_linear = not sp.Tuple(*slopes).has(*self._jets)
        self.has_real_period = has_real_period(outer)
        at_leading = {jet: sp.S(eps) ** jet.order * term(jet, 0) for jet in self._jets}
        about_leading = [part.xreplace(at_leading) for part in (residual, *slopes)]
        logarithms = [sp.log(outer.at_leading_order(argument)) for argument in self._angles]
        operator = [leading_operator(outer).get(j, sp.S.Zero) for j in range(self.slow + 1)]
        self.sheet = outer.sheet([term(outer.unknown, 0), *operator, *about_leading, *logarithms])

    def _with_slopes(self, equation: sp.Expr) -> list[sp.Expr]:
        """F and each ∂F/∂vₖ, in which the symbol of the k-th derivative stands for vₖ."""
        eps = sp.S(self.eps)
        scaled = {jet: jet / eps**jet.order for jet in self._jets}
        fixed = equation.xreplace({**scaled, self.outer.small: eps})
        return [fixed, *(fixed.diff(jet) for jet in self._jets)]

    def __call__(self, x: np.ndarray, jets: Sequence[np.ndarray], angles: Sequence[np.ndarray]) -> list[Any]:
        """F and each ∂F/∂vₖ on arrays of balls. `angles` are roughly the imaginary parts of the logarithms."""
        values = dict(zip([*self._jets, *self._angles.values()], [*jets, *angles], strict=True))
        return self._kernel({self.outer.variable: x, **values}, BALLS)

    def local(self, place: Place, length: int) -> Local:
        """The series of this length about a place on the sheet, at the working precision."""
        x = flint.acb_series([place.x, 1], prec=length)
        leading, *others = self.sheet.series(place, x)
        operator = dict(enumerate(others[: self.slow + 1]))
        residual, *others = others[self.slow + 1 :]
        return Local(leading, operator, residual, others[: self.order + 1], others[self.order + 1 :])

    def terms(self, place: Place, count: int, spare: int) -> list[Series]:
        """The Taylor series of εⁿ uₙ about a place for n below `count`, each with at least `spare` coefficients.

        Any constants of integration are those that make the later terms vanish at the place.
        """
        length = count + spare + self.order
        local = self.local(place, length)
        angles = [flint.acb(logarithm[0].imag.mid()) for logarithm in local.logarithms]
        constants = dict(zip(self._angles.values(), angles, strict=True))
        constants[self.outer.variable] = flint.acb_series([place.x, 1], prec=length)
        equation = expanded(self.outer, self._unwound, constants)
        terms = taylor_terms(self.outer, equation, [local.leading], local.operator, count)
        eps = BALLS.number(self.eps)
        return [u * eps**n for n, u in enumerate(terms)]
