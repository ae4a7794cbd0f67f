"""The Gudermannian function, which SymPy lacks (DLMF §4.23(viii))."""

from typing import Any

import sympy as sp


class gd(sp.Function):
    """gd x = 2 atan(tanh(x/2)), whose derivative is sech x."""

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        (x,) = self.args
        return sp.sech(x)

    def definition(self) -> sp.Expr:
        """The same value in SymPy's own functions."""
        (x,) = self.args
        return 2 * sp.atan(sp.tanh(x / 2))

    def _eval_rewrite_as_exp(self, *_: Any, **__: Any) -> sp.Expr:
        with_logarithms = self.definition().rewrite(sp.atan, sp.log)
        return with_logarithms.rewrite(sp.tanh, sp.exp)

    def _eval_evalf(self, prec: int) -> sp.Expr:
        return self.definition()._eval_evalf(prec)


def hyperbolic(expression: sp.Expr) -> sp.Expr:
    """With the circular functions of gd x written as hyperbolic functions of x.

    sin gd x = tanh x,    cos gd x = sech x,    tan gd x = sinh x.
    """
    rules = {}
    for angle in expression.atoms(gd):
        (x,) = angle.args
        rules[sp.sin(angle)] = sp.tanh(x)
        rules[sp.cos(angle)] = sp.sech(x)
        rules[sp.tan(angle)] = sp.sinh(x)
    return expression.xreplace(rules)
