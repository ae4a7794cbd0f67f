"""The Gudermannian function, which SymPy lacks."""

from typing import Any

import sympy as sp


class gd(sp.Function):
    """gd x = 2 atan(tanh(x/2)), whose derivative is sech x."""

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return sp.sech(self.args[0])

    def spelled(self) -> sp.Expr:
        """In SymPy's own functions."""
        return 2 * sp.atan(sp.tanh(self.args[0] / 2))

    def _eval_rewrite_as_exp(self, *_: Any, **__: Any) -> sp.Expr:
        return self.spelled().rewrite(sp.atan, sp.log).rewrite(sp.tanh, sp.exp)

    def _eval_evalf(self, prec: int) -> sp.Expr:
        return self.spelled()._eval_evalf(prec)


def hyperbolic(expression: sp.Expr) -> sp.Expr:
    """With the circular functions of gd x written as hyperbolic functions of x."""
    pairs = ((sp.sin, sp.tanh), (sp.cos, sp.sech), (sp.tan, sp.sinh))
    return expression.xreplace({old(g): new(g.args[0]) for g in expression.atoms(gd) for old, new in pairs})
