"""mpmath numbers that know how many of their digits have been checked, and print no others.

A digit is checked when two computations of different accuracy agree on it, or when an error bound leaves it.
"""

import math
import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any

import flint
import mpmath
from mpmath.libmp import to_str

from asymkit.errors import ConvergenceError
from asymkit.numeric.precision import to_mp, working_precision
from asymkit.results import Checked

_SPARE_DIGITS = 15
"""A fraction is converted with this many digits beyond those checked, so that it is in effect rounded only once."""

_FIXED_NOTATION_ABOVE = -5
"""A number whose first digit is at this power of ten, or a lower one, prints with an exponent."""

_NUDGE = 1e-12
"""Added to a logarithm in doubles, it keeps an exact power of ten from rounding into the decade below."""

_COUNTING_DIGITS = 20
"""The precision at which sizes are compared to count digits. Only their decades matter."""

_MOST_RUNS = 5
"""Runs of `confirm` before it gives up. Each costs more than the last."""

_FIRST_GUARD = 4
"""By default the first run aims this many digits above those wanted, so that two runs usually suffice."""

_ROUNDING_DIGITS = 10
"""A run computes with this many digits beyond those it aims at, for rounding to use up."""

_LEAST_RISE = 6
_DIGITS_PER_EXTRA_RISE = 20
"""Each run aims 6 digits and a twentieth higher than the last, so that their difference is the last one's error."""

_SAFETY = 10
"""The difference between two resolutions is multiplied by this, in case they happen to err alike."""

_DOUBLES_ERROR = 2e-14
"""The least relative error allowed for a measure in doubles, since two resolutions may share their rounding."""

_MOST_DIGITS_IN_DOUBLES = 13
"""No more digits of a measure in doubles are shown, since that least error can spoil the next."""

_RESIDUAL_DIGITS = 2
"""Only the size of a residual matters."""

_SPECIFICATION = re.compile(r"(?P<align>(?:.?[<>=^])?)(?P<sign>[-+ ]?z?)(?P<width>[0-9]*)(?P<digits>.*)", re.DOTALL)
"""The parts of a format specification, such as ``*>+20.3f``."""


class CheckedReal(mpmath.mpf, Checked):
    """An ``mpf`` that is right to `digits` significant digits, whatever ``mpmath.mp.dps`` is.

    It prints those digits and no others. Arithmetic on it gives a plain ``mpf`` at the caller's precision.

    Parameters
    ----------
    value
        A real number of any type. A ball gives its midpoint.
    digits
        How many significant digits have been checked.

    Attributes
    ----------
    digits
        As given. The printed number errs by at most a unit in its last place.

    Examples
    --------
    >>> CheckedReal(mpmath.mpf(2) / 3, 5)
    0.66667
    """

    def __new__(cls, value: Any, digits: int) -> "CheckedReal":
        # mpmath's own constructor would round to the caller's precision.
        number = object.__new__(cls)
        with working_precision(digits + _SPARE_DIGITS):
            number._mpf_ = to_mp(value)._mpf_
        number.digits = digits
        return number

    def __str__(self) -> str:
        if not self:
            return "0"
        text: str = to_str(
            self._mpf_,
            self.digits,
            strip_zeros=False,
            min_fixed=_FIXED_NOTATION_ABOVE,
            max_fixed=self.digits,
        )
        # mpmath writes a point even where no digit follows it.
        return text.replace(".e", "e").removesuffix(".")

    __repr__ = __str__

    def __format__(self, specification: str) -> str:
        if not specification:
            return str(self)
        return format(Decimal(str(self)), specification)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (CheckedReal, {"_mpf_": self._mpf_, "digits": self.digits})


class CheckedComplex(mpmath.mpc, Checked):
    """An ``mpc`` that is right to `digits` digits of its larger part.

    The smaller part is printed to the same decimal place, and is 0 if it lies below that place.

    Parameters
    ----------
    value
        A real or complex number of any type. A ball gives its midpoint.
    digits
        How many significant digits of the larger part have been checked.

    Attributes
    ----------
    digits
        As given.
    parts
        The real and imaginary parts, each a `CheckedReal`.

    Examples
    --------
    >>> CheckedComplex(123.456789 - 0.0123456j, 6)
    123.457 - 0.012i
    """

    def __new__(cls, value: Any, digits: int) -> "CheckedComplex":
        number = object.__new__(cls)
        with working_precision(digits + _SPARE_DIGITS):
            plain = to_mp(value)
            first_unchecked = _leading_place(plain) - digits
            real = _zero_unless_above(first_unchecked, plain.real)
            imaginary = _zero_unless_above(first_unchecked, plain.imag)
            number._mpc_ = (real._mpf_, imaginary._mpf_)
        number.digits = digits
        return number

    @property
    def parts(self) -> tuple[CheckedReal, ...]:
        """The real and imaginary parts, each with its own checked digits."""
        return self._checked_part(self.real), self._checked_part(self.imag)

    def _checked_part(self, part: mpmath.mpf) -> CheckedReal:
        if not part:
            return CheckedReal(part, self.digits)
        # Both parts end at the same decimal place, so the smaller has fewer digits.
        places_below = _leading_place(self) - _place(part)
        return CheckedReal(part, int(self.digits - places_below))

    def __str__(self) -> str:
        return format(self)

    __repr__ = __str__

    def __format__(self, specification: str) -> str:
        """As for a complex number of Python's: the width is that of the whole, and the rest applies to each part."""
        layout = _SPECIFICATION.fullmatch(specification)
        assert layout is not None  # Its last group takes any text.
        if layout["width"].startswith("0") or layout["align"].endswith("="):
            raise ValueError("a complex number cannot be padded with zeros, or after its sign")
        real, imaginary = self.parts
        first = layout["sign"] + layout["digits"]
        if not imaginary:
            text = format(real, first)
        elif not real:
            text = f"{imaginary:{first}}i"
        else:
            size = format(imaginary, layout["digits"]).removeprefix("-")
            text = f"{real:{first}} {'-' if imaginary < 0 else '+'} {size}i"
        return format(text, (layout["align"] or ">") + layout["width"])

    def _json(self) -> dict[str, str]:
        real, imaginary = self.parts
        return {"re": str(real), "im": str(imaginary)}

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (CheckedComplex, {"_mpc_": self._mpc_, "digits": self.digits})


def _unpickled(kind: type, attributes: Mapping[str, Any]) -> Any:
    """A checked number from its bits. No precision comes into it, so it need not wait for another thread."""
    number: Any = object.__new__(kind)
    for name, value in attributes.items():
        setattr(number, name, value)
    return number


def _place(value: Any) -> float:
    """The power of ten of the first significant digit of a real number: ⌊log₁₀ |value|⌋."""
    _, mantissa, exponent, _ = value._mpf_
    if not mantissa:
        return -math.inf
    logarithm = math.log10(int(mantissa)) + exponent * math.log10(2)
    return math.floor(logarithm + _NUDGE)


def _leading_place(value: Any) -> float:
    """The place of the larger part of a complex number."""
    return max(_place(value.real), _place(value.imag))


def _zero_unless_above(place: float, part: mpmath.mpf) -> mpmath.mpf:
    return part if _place(part) > place else mpmath.mpf(0)


def checked(value: Any, digits: int) -> Any:
    """`value` as a `CheckedReal` or a `CheckedComplex`."""
    with working_precision(digits + _SPARE_DIGITS):
        number = to_mp(value)
    if isinstance(number, mpmath.mpc):
        return CheckedComplex(number, digits)
    return CheckedReal(number, digits)


def digits_within(value: Any, error: Any, most: int) -> int:
    """How many digits of `value`, up to `most`, are right to a unit in the last place if it errs by `error`.

    Rounding takes half of that unit, so `error` may take only the other half.
    """
    with working_precision(_COUNTING_DIGITS):
        size = abs(to_mp(value))
        error = abs(to_mp(error))
        if not (mpmath.isfinite(size) and mpmath.isfinite(error)):
            return 0
        if not error:
            return most
        digits = _place(size) - _place(2 * error)
        return int(max(0, min(most, digits)))


def with_error(value: Any, error: Any, most: int) -> Any:
    """`value` to the digits that `error` leaves, or None if it leaves none."""
    digits = digits_within(value, error, most)
    return checked(value, digits) if digits else None


def first_accuracies(digits: int, guard: int) -> tuple[int, int]:
    """The working digits of the two runs that `confirm` always makes."""
    first = digits + guard
    return first, _raised(first)


def _raised(working: int) -> int:
    return working + _LEAST_RISE + working // _DIGITS_PER_EXTRA_RISE


def confirm(
    compute: Callable[[int], Mapping[str, Any]],
    digits: int,
    guard: int = _FIRST_GUARD,
    earlier: Mapping[str, Any] | None = None,
) -> dict[str, Any]:
    """Run `compute` at rising accuracy until two runs agree to `digits`, and return the later run.

    `compute(working)` must aim at `working` digits in its precision and in its resolution. It runs inside a
    `working_precision` block with digits to spare. The first run aims `guard` digits above `digits`.
    `earlier` is a run that has already been made at a lower accuracy, with which to compare the first.
    Raises `ConvergenceError` if the runs never agree.
    """
    # The runs must agree on one digit more than is shown.
    needed = digits + 1
    working = digits + guard
    for _ in range(_MOST_RUNS):
        shortfall = 0
        with working_precision(working + _ROUNDING_DIGITS):
            later = {name: to_mp(value) for name, value in compute(working).items()}
            if earlier is not None:
                agreed = _agreed_digits(earlier, later, needed)
                shortfall = needed - min(agreed.values(), default=needed)
                if not shortfall:
                    return {name: checked(value, digits) for name, value in later.items()}
        # Digits that were lost in this run will be lost in the next, so it aims that much higher.
        working = _raised(working) + shortfall
        earlier = later
    worst = min(agreed, key=lambda name: agreed[name])
    confirmed = max(agreed[worst] - 1, 0)
    raise ConvergenceError(f"{worst} could be confirmed to only {confirmed} of {digits} digits")


def _agreed_digits(earlier: Mapping[str, Any], later: Mapping[str, Any], most: int) -> dict[str, int]:
    """On how many digits two runs agree, for each of their values."""
    agreed = {}
    for name, value in later.items():
        # A value that the earlier run left out was too small for it to see.
        change = value - earlier.get(name, 0)
        agreed[name] = digits_within(value, change, most)
    return agreed


def cleaned(value: flint.acb, digits: int) -> flint.acb:
    """Without a real or imaginary part that is only rounding, which would decide the side of a branch cut."""
    noise = abs(value) * flint.arb(10) ** -digits
    real = value.real.mid() if abs(value.real) > noise else 0
    imaginary = value.imag.mid() if abs(value.imag) > noise else 0
    return flint.acb(real, imaginary)


def compared(first: dict[str, Any], second: dict[str, Any], most: int = _MOST_DIGITS_IN_DOUBLES) -> dict[str, Any]:
    """Measures in doubles from two resolutions: the `second`, each cut to the digits on which they safely agree."""
    # The residual is itself an error, so the two are not expected to agree on it.
    known = {"residual": CheckedReal(second["residual"], _RESIDUAL_DIGITS)}
    for name, value in second.items():
        if name == "residual":
            continue
        truncation = _SAFETY * abs(value - first[name])
        rounding = _DOUBLES_ERROR * abs(value)
        known[name] = with_error(value, truncation + rounding, most)
        if known[name] is None:
            raise ConvergenceError(f"two resolutions do not agree on any digit of {name}")
    return known
