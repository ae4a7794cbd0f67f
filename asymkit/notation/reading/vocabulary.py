"""What a problem tells the reader: its names, and what its field's notation means."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import sympy as sp

from asymkit.algebra.gudermannian import gd
from asymkit.algebra.jets import Jet

Function = Callable[[sp.Expr], sp.Expr]

_ELEMENTARY = ("exp", "log", "sqrt")
CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
HYPERBOLIC = ("sinh", "cosh", "tanh", "coth", "sech", "csch")
_INVERTIBLE = ("sin", "cos", "tan", "sinh", "cosh", "tanh")

FUNCTIONS: dict[str, Function] = {
    **{name: getattr(sp, name) for name in _ELEMENTARY + CIRCULAR + HYPERBOLIC},
    **{f"a{name}": getattr(sp, f"a{name}") for name in _INVERTIBLE},
    **{f"arc{name}": getattr(sp, f"a{name}") for name in _INVERTIBLE},
    "ln": sp.log,
    "cosec": sp.csc,
    "gd": gd,
    "Gamma": sp.gamma,
}
"""The functions that any text may call."""


def _as_it_stands(function: type[sp.Function]) -> Function:
    """SymPy would split Re(ab) into the parts of a and b, at a cost that cannot be foreseen."""
    return lambda argument: function(argument, evaluate=bool(argument.is_number))


CLAIM_FUNCTIONS: dict[str, Function] = {
    **dict.fromkeys(("abs", "Abs"), _as_it_stands(sp.Abs)),
    **dict.fromkeys(("re", "Re"), _as_it_stands(sp.re)),
    **dict.fromkeys(("im", "Im"), _as_it_stands(sp.im)),
    **dict.fromkeys(("conj", "conjugate"), _as_it_stands(sp.conjugate)),
    "arg": _as_it_stands(sp.arg),
    "erf": sp.erf,
    "erfc": sp.erfc,
    "factorial": lambda argument: sp.gamma(argument + 1),
}
"""The further functions of a claim. Their names are free for other uses in a problem."""

OPERATORS = ("diff", "Derivative", "int", "pvint", "sum")
"""Names that are called like functions, but read their own arguments."""

CONSTANTS = {"i": sp.I, "I": sp.I, "pi": sp.pi, "e": sp.E}
"""The numbers that any text may name, unless its vocabulary gives the name another meaning."""


class Transform(NamedTuple):
    """A linear map that is written with its argument, H[θ], and whose values have names: H for θ, and H1 for θ₁.

    H[θ](x) = ∫ θ(s) kernel(s − x) ds,    over a period.
    """

    source: Jet
    kernel: Function
    period: sp.Expr
    integrals: tuple[str, ...]
    """Which of the operators int and pvint mean it, when they have that kernel."""


@dataclass(frozen=True)
class Vocabulary:
    """The names that text may use, besides the elementary functions, i, pi and e."""

    names: Mapping[str, sp.Expr]
    """What each name stands for."""
    variable: sp.Symbol | None = None
    """What a prime differentiates by, if it can appear explicitly."""
    series: Mapping[str, sp.Symbol] = field(default_factory=dict)
    """Names that take an index, as in q[n-1] and q2."""
    functions: Mapping[str, Function] = field(default_factory=dict)
    """More functions of one argument."""
    aliases: Mapping[str, sp.Expr] = field(default_factory=dict)
    """Other spellings. They are read like the `names`, and come before them, but are not listed or suggested."""
    forms: Mapping[sp.Expr, sp.Expr] = field(default_factory=dict)
    """Values of functions that have a symbol of their own, as |χ| has."""
    transforms: Mapping[str, Transform] = field(default_factory=dict)
    sides: Mapping[str, int | None] = field(default_factory=dict)
    """The names, and the conditions such as "a=1", that choose one of the problem's two signs. None is for both."""
    slopes: Mapping[sp.Symbol, sp.Expr | None] = field(default_factory=dict)
    """Plain symbols that change with the variable, each with its derivative, or None if that has no name."""
    counter: sp.Symbol | None = None
    """The whole number that is free in the equation, for which an author may have another letter."""
    subject: sp.Symbol | None = None
    """The number that a claim is about. An unknown symbol that stands alone on the left is taken for it."""
    in_use: Collection[sp.Expr] = ()
    """The symbols of the equation that a claim is about. They are not lightly taken for variables of integration."""
