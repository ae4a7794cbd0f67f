"""Polynomials whose coefficients were measured. They are balls, so one that cancels is seen to."""

from collections.abc import Mapping
from typing import Any

import flint
import sympy as sp
from mpmath.libmp import prec_to_dps

from asymkit.algebra.polynomials import Polynomials
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.precision import widened
from asymkit.numeric.recognise import recognised

_UNTRUSTED = 6
"""The last digits of a float. `recognised` gives it five beyond those that are known."""

_BITS_PER_DIGIT = 3.33
"""A little over log₂ 10."""


class MeasuredPolynomials(Polynomials):
    """The symbols in `values` stand for numbers that are right to `digits`. Use it at a higher working precision.

    A coefficient is written as a fraction or a root of one where it matches, and otherwise in floats.
    """

    def __init__(self, values: Mapping[sp.Symbol, flint.acb], digits: int) -> None:
        super().__init__()
        self._values = values
        self._digits = digits

    def _scalar(self, value: sp.Expr) -> Any:
        if value in self._values:
            return widened(self._values[value], self._digits)
        if value.is_Rational or not value.is_number:
            return super()._scalar(value)
        known = [prec_to_dps(number._prec) - _UNTRUSTED for number in value.atoms(sp.Float)]
        return widened(flint.acb(BALLS.number(value)), min([self._digits, *known]))

    def _written(self, coefficient: Any) -> sp.Expr:
        if isinstance(coefficient, flint.fmpq):
            return super()._written(coefficient)
        if coefficient.contains(0):
            return sp.S.Zero
        return recognised(coefficient, int(coefficient.rel_accuracy_bits() / _BITS_PER_DIGIT))
