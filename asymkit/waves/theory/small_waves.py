"""Waves of small amplitude, from which the solvers start."""

import math
from functools import cache

import sympy as sp

from asymkit.algebra.jets import Jet, linearise, solve_linear, substitute
from asymkit.errors import UnsupportedError
from asymkit.notation.writing.text import text
from asymkit.waves.equations import B, Equations, F, H, q, theta
from asymkit.waves.theory.surface import surface

phi = sp.Symbol("phi")

k = sp.Symbol("k")
"""The number of crests in a period."""


def flat(expression: sp.Expr) -> sp.Expr:
    """Its value on a flat surface, where q = 1 and θ = 0."""
    return expression.xreplace({jet: int(jet == q) for jet in expression.atoms(Jet) if jet.function in (q, theta)})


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


def small_wave_froude(equations: Equations, bond: float) -> float:
    """F for a small wave with one crest in a period."""
    square = dispersion(equations).xreplace({k: 1, B: bond})
    if not square.is_positive:
        raise UnsupportedError(
            f"these equations have no small wave: their dispersion relation gives F^2 = {text(dispersion(equations))}"
        )
    return math.sqrt(square)
