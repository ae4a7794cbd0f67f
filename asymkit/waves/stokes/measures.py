"""The measures of a wave's amplitude. Holding one of them fixed closes Bernoulli's equation."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import sympy as sp

from asymkit.numeric.collocation import Reading
from asymkit.waves.equations import Equations, H
from asymkit.waves.theory.conditions import speed_exponent
from asymkit.waves.theory.surface import surface


@dataclass(frozen=True)
class Measure:
    """A number that says how large a wave is.

    Attributes
    ----------
    name
        As in `Selection.measure`, and in messages.
    density
        Gives the function along the surface from which the measure is read.
    reading
        How the density gives a number.
    amplitude
        Turns the measure into a quantity that is proportional to the amplitude of a small wave.
    monotone
        Whether it grows all the way to the highest wave on water. If not, its first peak is sought, as its limit.
        This only steers the search: a wave that is found has the value, and one that is not is refused.
    """

    name: str
    density: Callable[[Equations], sp.Expr]
    reading: Reading
    amplitude: Callable[[float], float]
    monotone: bool


ENERGY = Measure(
    name="energy",
    density=lambda equations: surface(equations).energy,
    reading="mean",
    amplitude=lambda energy: math.sqrt(max(energy, 0)),
    monotone=False,
)
"""(2.3). It peaks before the highest wave (Longuet-Higgins 1975)."""

STEEPNESS = Measure(
    name="steepness",
    density=lambda equations: surface(equations).elevation,
    reading="range",
    amplitude=float,
    monotone=True,
)
"""y(0) - y(1/2). Ripples can put the highest and lowest points elsewhere."""

CREST = Measure(
    name="crest",
    density=lambda equations: speed_exponent(equations) * H,
    reading="start",
    amplitude=abs,
    monotone=True,
)
"""log q at the crest."""

MEASURES = {measure.name: measure for measure in (ENERGY, STEEPNESS, CREST)}
