"""The stated limits on input. Each lies above real use; past it comes a refusal before any work."""

from fractions import Fraction
from numbers import Integral
from typing import NamedTuple

from asymkit.errors import InputError

_TOO_LARGE_TO_SHOW = 10**30
"""A refusal repeats the number that was given only if it is smaller than this, so that it stays on one line."""


class Limit(NamedTuple):
    """An inclusive range of whole numbers, with the name by which a refusal calls the quantity."""

    name: str
    low: int
    high: int

    def check(self, value: object) -> int:
        """Return `value` as an int, or refuse it and name the allowed range."""
        if isinstance(value, bool) or not isinstance(value, Integral):
            raise InputError(f"{self.name} must be a whole number from {self.low} to {self.high}, not {value!r}")
        number = int(value)
        if not self.low <= number <= self.high:
            shown = number if abs(number) < _TOO_LARGE_TO_SHOW else "a number that large"
            raise InputError(f"{self.name} must be from {self.low} to {self.high}, not {shown}")
        return number


# What may be asked for.

DIGITS = Limit("digits", 1, 500)
"""Significant digits of an answer."""

ORDER = Limit("order", 2, 30)
"""The order N of the model."""

EXTRA_ORDERS = Limit("extra orders", 0, 30)
"""Further orders of B in the model's coefficients."""

TERMS = Limit("terms", 1, 300)
"""Terms of the series in B."""

POINTS = Limit("points", 1, 100_000)
"""Rows of a sweep or of a branch."""

JOINS = Limit("joins", 0, 100)
"""Joins to a neighbouring branch that a branch may pass, each way."""

CHECK_TERMS = Limit("the terms of the self-check", 12, 300)
"""True terms of a user's ODE, against which the predicted late terms are checked."""

CORRECTIONS = 12
"""The highest power of 1/n in the corrections to a late term."""

WAVE_CORRECTIONS = 6
CORRECTION_DIGITS = Limit("the digits of the corrections to Lambda", 1, 40)
"""The highest power of B in the corrections to a wave's Λ, and their digits. Either limit takes minutes."""

LEAST_EPS = Fraction(1, 1000)
GREATEST_EPS = 100
"""The ε at which the switched term is given. The cost of measuring it grows like a power of 1/ε."""

EPS_VALUES = 50
"""The values of ε in one table."""

JOBS = Limit("jobs", 1, 256)
"""Worker processes."""

# What a solver may use.

MODES = 65_536
"""Fourier modes of a Stokes wave or of a term of its series."""

RIPPLE_MODES = 8192
"""Fourier modes of a solution that carries ripples, whose matrix is factorised."""

MEASURING_STEPS = 400
"""Steps of two wavelengths from the point of evaluation to a Stokes line, when a user's ODE is solved at one ε."""

MEASURING_WORK = 1e8
"""The values that such a solution computes, each weighted by its digits. It takes about 15 s."""

# What may be typed.

FILE_BYTES = 1_000_000
"""The size of a claims file or of a problem file."""

EXPRESSION_CHARACTERS = 100_000
"""The length of one equation."""

NESTING = 50
"""Brackets inside one another."""

NAMES = 200
"""The entries of an author's table of names."""

NAME_CHARACTERS = 100
"""The length of one of its keys."""

PROBLEM_SIZE = 5000
"""Symbols and operations in a user's ODE, once its named functions are put in."""

DERIVATIVES = 12
"""The order of the highest derivative."""

EXPONENT = 1000
"""The largest power, and the largest power of ten, in typed text."""

NUMBER_CHARACTERS = 4000
"""The length of one number. By default Python converts no more than 4300 digits to an integer."""

# What a draft in LaTeX may hold.

DRAFT_BYTES = 2_000_000
"""The size of one of its files. A long paper has about 100 000 bytes."""

DRAFT_CHARACTERS = 4_000_000
"""The length of all its files. One that is input twice counts twice."""

DRAFT_FILES = 1000
"""The inputs and packages that it names."""

DRAFT_DEPTH = 15
"""Files that input one another. TeX Live allows as many."""

DRAFT_GROUPS = 255
"""Braces and environments inside one another, which TeX allows no deeper; and conditionals likewise."""

MACRO_TOKENS = 100_000
"""The commands and characters that one use of a macro makes, with the macros that it calls."""

DRAFT_MACRO_TOKENS = 2_000_000
"""Those that all its macros make together."""

# What a file of coefficients may hold.

SEQUENCE_BYTES = 10_000_000
"""Its size, and its size once unpacked if it is compressed."""

SEQUENCE_ENTRIES = 100_000
"""Its lines, and the numbers in all its columns or variables."""

SEQUENCE_COLUMNS = 1000
"""Its columns or variables."""

SEQUENCE_TERMS = 20_000
"""The terms of the sequence. The longer b-files of the OEIS usually stop at n = 10 000."""

FIRST_INDEX = Limit("the first index", 0, 10_000)
"""The n of its first term."""

TERM_DIGITS = 50_000
"""The digits of one integer or decimal. 10 000! has 35 660."""

TERM_EXPONENT = 1_000_000
"""The power of ten of a decimal."""
