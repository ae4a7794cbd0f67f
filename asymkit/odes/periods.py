"""Whether the singularities of a user's ODE may repeat along the real axis."""

import sympy as sp

from asymkit.numeric.arithmetic import elementary
from asymkit.odes.outer import Outer


def has_real_period(outer: Outer) -> bool:
    """Whether the equation or its leading order holds a function with a real period."""
    x = outer.variable
    plain = elementary(sp.Tuple(outer.equation, outer.terms[0])).rewrite([sp.sin, sp.cos], sp.exp)
    rates = [call.exp.diff(x) for call in plain.atoms(sp.exp)]
    return any(rate.is_number and rate.is_imaginary for rate in rates)
