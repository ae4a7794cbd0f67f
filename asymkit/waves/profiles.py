"""Functions of φ over one period, as results hold them."""

from dataclasses import dataclass
from typing import Any

from asymkit.numeric.fourier import Array


@dataclass(frozen=True, eq=False, repr=False)
class Sampled:
    """Functions over one period, from trough to trough, as arrays of doubles that cannot be changed."""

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
    """A wave."""

    x: Array
    y: Array
    q: Array
    theta: Array
