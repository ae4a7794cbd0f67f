"""The dispersion relation of waves of small amplitude."""

from functools import cache

import sympy as sp

from asymkit.algebra.jets import Jet, linearise, solve_linear, substitute
from asymkit.errors import UnsupportedError
from asymkit.notation.writing.text import text
from asymkit.waves.equations import Equations, F, H, q, theta
from asymkit.waves.theory.conditions import flat
from asymkit.waves.theory.surface import phi, surface

k = sp.Symbol("k")
"""The number of crests in a period."""


@cache
def dispersion(equations: Equations) -> sp.Expr:
    """F² as a function of k and B. For water,

    F² = 1/(2πk) + 2πkB.
    """
    derived = surface(equations)
    speed = Jet("_speed")
    angle = Jet("_angle")
    linear = flat(linearise(derived.bernoulli, {q: speed, theta: angle}))

    # The wave θ = sin 2πkφ has the transform H = cos 2πkφ, from which (2.1b) gives the change in q.
    sine = sp.sin(2 * sp.pi * k * phi)
    cosine = sp.cos(2 * sp.pi * k * phi)
    speed_per_transform = derived.speed.diff(H).xreplace({H: 0})
    on_wave = substitute(linear, {angle: sine, speed: speed_per_transform * cosine}, phi)

    # The equation is odd in φ, so the sine is a factor of every term.
    square = sp.Dummy("square")
    relation = sp.expand(on_wave / sine).subs(F**2, square)
    is_linear = relation.has(square) and not relation.diff(square).has(square)
    if not is_linear or relation.has(F, sp.zoo, sp.nan):
        shown = text(relation.xreplace({square: F**2}))
        raise UnsupportedError(
            f"the dispersion relation of small waves must be linear in F^2, and from `bernoulli` it is {shown} = 0"
        )
    return sp.factor(solve_linear(relation, square))
