"""The letters in which a report writes the method's own symbols. They give way to the names of a problem."""

import re
from dataclasses import dataclass
from typing import Protocol

import sympy as sp

from asymkit.algebra.jets import Jet


class _Named(Protocol):
    """A problem, as far as its names go."""

    @property
    def unknown(self) -> Jet: ...
    @property
    def variable(self) -> sp.Symbol: ...
    @property
    def small(self) -> sp.Symbol: ...


@dataclass(frozen=True)
class Letters:
    """Each is named for the letter that it has if the problem leaves that free."""

    x0: sp.Symbol
    """The singularity."""
    t: sp.Symbol
    """The distance from it."""
    z: sp.Symbol
    """The inner variable."""
    U: Jet
    """The inner solution."""
    gamma: sp.Symbol
    Lambda: sp.Symbol
    """The constant in Q."""
    C: sp.Symbol
    """The stem of the constants of integration in the further amplitudes."""
    kappa: sp.Symbol
    """The stem of the powers of 1/n that the further inner terms bring."""


def letters_for(problem: _Named) -> Letters:
    """With t as tau for an equation in t, z as zeta for one in z, and so on."""
    # The unknown also has the names of its terms.
    taken = re.compile(f"{problem.unknown.name}[0-9]*|{problem.variable.name}|{problem.small.name}")

    def free(*choices: str) -> str:
        """A problem has three names, so of four choices with different stems one is free."""
        return next(name for name in choices if not taken.fullmatch(name))

    return Letters(
        x0=sp.Symbol(free("x0", "t0", "z0", "s0")),
        t=sp.Symbol(free("t", "tau", "rho", "sigma"), positive=True),
        z=sp.Symbol(free("z", "zeta", "xi", "eta")),
        U=Jet(free("U", "V", "W", "Y")),
        gamma=sp.Symbol(free("gamma", "nu", "mu", "beta")),
        Lambda=sp.Symbol(free("Lambda", "K", "L", "M")),
        C=sp.Symbol(free("C", "D", "A", "E")),
        kappa=sp.Symbol(free("kappa", "omega", "iota", "upsilon")),
    )
