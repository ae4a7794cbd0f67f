"""Functions of φ over one period, as results hold them."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from asymkit.numeric.arrays import Array
from asymkit.numeric.fourier import Grid, integrated, mirrored

CREST_PHI = Fraction(0)
TROUGH_PHI = Fraction(1, 2)

LEAST_MODES = 256
"""A profile of a wave has at least this many intervals from crest to trough, so that its plot is smooth."""


@dataclass(frozen=True, eq=False, repr=False)
class Sampled:
    """Functions over one period, from trough to trough, as arrays of doubles that cannot be changed.

    Attributes
    ----------
    phi
        The velocity potential, from -1/2 to 1/2. The points may crowd towards the crest.
    """

    phi: Array

    def __post_init__(self) -> None:
        for values in vars(self).values():
            values.setflags(write=False)

    def __repr__(self) -> str:
        return f"<{', '.join(vars(self))} at {len(self.phi)} points>"

    def columns(self) -> dict[str, Any]:
        """The arrays by name."""
        return dict(vars(self))

    def _table(self) -> dict[str, list[float]]:
        return {name: values.tolist() for name, values in self.columns().items()}


@dataclass(frozen=True, eq=False, repr=False)
class Profile(Sampled):
    """A wave.

    Attributes
    ----------
    x, y
        The surface, with y measured from the mean level. On water they are in wavelengths.
    q, theta
        The speed and the direction of the flow along it.
    """

    x: Array
    y: Array
    q: Array
    theta: Array


def from_mean_level(grid: Grid, x_phi: Array, y: Array) -> Array:
    """y less its mean in x, which is ∫ y x' dφ/∫ x' dφ."""
    weights = grid.weights()
    return y - (y * x_phi) @ weights / (x_phi @ weights)


def symmetric_profile(grid: Grid, x_phi: Array, y: Array, q: Array, theta: Array) -> Profile:
    """The whole wave, from values at the nodes between crest and trough: y and q are even, and x and θ odd."""
    return Profile(
        phi=mirrored(grid.phi(), odd=True),
        x=mirrored(integrated(grid, x_phi), odd=True),
        y=mirrored(y),
        q=mirrored(q),
        theta=mirrored(theta, odd=True),
    )
