"""The stated limits on input. Each lies above real use; past it comes a refusal before any work."""

from numbers import Integral
from typing import NamedTuple

from asymkit.errors import InputError


class Limit(NamedTuple):
    """An inclusive range of whole numbers."""

    name: str
    low: int
    high: int

    def check(self, value: object) -> int:
        """Return `value` as an int, or refuse it and name the allowed range."""
        if isinstance(value, bool) or not isinstance(value, Integral):
            raise InputError(f"{self.name} must be a whole number from {self.low} to {self.high}, not {value!r}")
        number = int(value)
        if not self.low <= number <= self.high:
            shown = number if abs(number) < 10**30 else "a number that large"
            raise InputError(f"{self.name} must be from {self.low} to {self.high}, not {shown}")
        return number


DIGITS = Limit("digits", 1, 500)
ORDER = Limit("order", 2, 30)
EXTRA_ORDERS = Limit("extra orders", 0, 30)
TERMS = Limit("terms", 1, 300)
POINTS = Limit("points", 1, 100_000)
JOINS = Limit("joins", 0, 100)
CHECK_TERMS = Limit("the terms of the self-check", 12, 300)
JOBS = Limit("jobs", 1, 256)

MODES = 65_536
"""Fourier modes of a Stokes wave or of a term of its series."""

RIPPLE_MODES = 8192
"""Fourier modes of a solution that carries ripples, whose matrix is factorised."""

FILE_BYTES = 1_000_000
EXPRESSION_CHARACTERS = 100_000
NESTING = 50
PROBLEM_SIZE = 5000
"""Symbols and operations in a user's ODE, once its named functions are put in."""

DERIVATIVES = 12
EXPONENT = 1000
"""The largest power, and the largest power of ten, in typed text."""

NUMBER_CHARACTERS = 4000
