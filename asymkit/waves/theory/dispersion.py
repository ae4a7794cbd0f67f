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
    """F² as a function of k and B. The wave θ = sin 2πkφ has the transform H = cos 2πkφ."""
    derived = surface(equations)
    speed = Jet("_speed")
    angle = Jet("_angle")
    linear = flat(linearise(derived.bernoulli, {q: speed, theta: angle}))
    sine = sp.sin(2 * sp.pi * k * phi)
    cosine = sp.cos(2 * sp.pi * k * phi)
    wave = {angle: sine, speed: derived.speed.diff(H).xreplace({H: 0}) * cosine}
    square = sp.Dummy("square")
    relation = sp.expand(substitute(linear, wave, phi) / sine).subs(F**2, square)
    if relation.has(F, sp.zoo, sp.nan) or not relation.has(square) or relation.diff(square).has(square):
        raise UnsupportedError(
            "the dispersion relation of small waves must be linear in F^2, and from `bernoulli` it is "
            f"{text(relation.xreplace({square: F**2}))} = 0"
        )
    return sp.factor(solve_linear(relation, square))
