"""mpmath numbers that know how many of their digits have been checked, and print no others."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import flint
import mpmath
from mpmath.libmp import to_str

from asymkit.errors import ConvergenceError
from asymkit.numeric.precision import to_mp, working_precision


class CheckedReal(mpmath.mpf):
    """An ``mpf`` that is right to `digits` significant digits, whatever ``mpmath.mp.dps`` is.

    Arithmetic on it gives a plain ``mpf`` at the caller's precision.

    >>> CheckedReal(mpmath.mpf(2) / 3, 5)
    0.66667
    """

    digits: int

    def __new__(cls, value: Any, digits: int) -> "CheckedReal":
        number = object.__new__(cls)
        with working_precision(digits + 15):
            number._mpf_ = to_mp(value)._mpf_
        number.digits = digits
        return number

    def __str__(self) -> str:
        if not self:
            return "0"
        text = to_str(self._mpf_, self.digits, strip_zeros=False, min_fixed=-5, max_fixed=self.digits)
        return str(text.replace(".e", "e").removesuffix("."))

    __repr__ = __str__

    def __format__(self, specification: str) -> str:
        from decimal import Decimal

        return format(Decimal(str(self)), specification) if specification else str(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return CheckedReal, (mpmath.mp.make_mpf(self._mpf_), self.digits)


class CheckedComplex(mpmath.mpc):
    """An ``mpc`` that is right to `digits` digits of its larger part.

    The smaller part is printed to the same decimal place, and is 0 if it lies below that place.
    """

    digits: int

    def __new__(cls, value: Any, digits: int) -> "CheckedComplex":
        number = object.__new__(cls)
        with working_precision(digits + 15):
            parts = [to_mp(value).real, to_mp(value).imag]
            top = max(map(_place, parts))
            number._mpc_ = tuple((p if _place(p) > top - digits else mpmath.mpf(0))._mpf_ for p in parts)
        number.digits = digits
        return number

    @property
    def parts(self) -> tuple[CheckedReal, ...]:
        """The real and imaginary parts, each with its own checked digits."""
        parts = [self.real, self.imag]
        top = max(map(_place, parts))
        return tuple(CheckedReal(p, int(self.digits - top + _place(p)) if p else self.digits) for p in parts)

    def __str__(self) -> str:
        real, imaginary = map(str, self.parts)
        if imaginary == "0":
            return real
        if real == "0":
            return f"{imaginary}i"
        return f"{real} - {imaginary[1:]}i" if imaginary[0] == "-" else f"{real} + {imaginary}i"

    __repr__ = __str__

    def __reduce__(self) -> tuple[Any, ...]:
        return CheckedComplex, (mpmath.mp.make_mpc(self._mpc_), self.digits)


def _place(value: Any) -> float:
    """The power of ten of the first significant digit of a real number."""
    _, mantissa, exponent, _ = value._mpf_
    if not mantissa:
        return -math.inf
    # The nudge keeps an exact power of ten from rounding into the decade below.
    return math.floor(math.log10(int(mantissa)) + exponent * math.log10(2) + 1e-12)


def checked(value: Any, digits: int) -> Any:
    """`value` as a `CheckedReal` or a `CheckedComplex`."""
    with working_precision(digits + 15):
        number = to_mp(value)
    return (CheckedComplex if isinstance(number, mpmath.mpc) else CheckedReal)(number, digits)


def digits_within(value: Any, error: Any, most: int) -> int:
    """How many digits of `value`, up to `most`, are right to a unit in the last place if it errs by `error`.

    Rounding takes half of that unit, so `error` may take only the other half.
    """
    with working_precision(20):
        size, error = abs(to_mp(value)), abs(to_mp(error))
        if not (mpmath.isfinite(size) and mpmath.isfinite(error)):
            return 0
        if not error:
            return most
        return int(max(0, min(most, _place(size) - _place(2 * error))))


def with_error(value: Any, error: Any, most: int) -> Any:
    """`value` to the digits that `error` leaves, or None if it leaves none."""
    digits = digits_within(value, error, most)
    return checked(value, digits) if digits else None


def first_accuracies(digits: int, guard: int) -> tuple[int, int]:
    """The working digits of the two runs that `confirm` always makes."""
    return digits + guard, _raised(digits + guard)


def _raised(working: int) -> int:
    return working + 6 + working // 20


def confirm(
    compute: Callable[[int], Mapping[str, Any]], digits: int, guard: int = 4, earlier: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """Run `compute` at rising accuracy until two runs agree to `digits`, and return the later run.

    `compute(working)` must aim at `working` digits in its precision and in its resolution. It runs
    inside ``working_precision(working + 10)``. Raises `ConvergenceError` if the runs never agree.
    `earlier` is a run that has already been made at a lower accuracy.
    """
    working = digits + guard
    short: dict[str, int] = {}
    for _ in range(5):
        with working_precision(working + 10):
            later = {name: to_mp(value) for name, value in compute(working).items()}
            if earlier is not None:
                reached = {k: digits_within(v, v - earlier[k], digits + 1) for k, v in later.items()}
                short = {name: count for name, count in reached.items() if count <= digits}
                if not short:
                    return {name: checked(value, digits) for name, value in later.items()}
        working = _raised(working) + (digits + 1 - min(short.values()) if short else 0)
        earlier = later
    name = min(short, key=short.__getitem__)
    raise ConvergenceError(f"{name} could be confirmed to only {max(short[name] - 1, 0)} of {digits} digits")


def cleaned(value: flint.acb, digits: int) -> flint.acb:
    """Without a real or imaginary part that is only rounding, which would decide the side of a branch cut."""
    noise = abs(value) * flint.arb(10) ** -digits
    return flint.acb(*(part.mid() if abs(part) > noise else 0 for part in (value.real, value.imag)))


def compared(first: dict[str, Any], second: dict[str, Any], most: int = 13) -> dict[str, Any]:
    """Measures in doubles from two resolutions, each cut to the digits on which they safely agree."""
    known = {"residual": CheckedReal(second.pop("residual"), 2)}
    for name, value in second.items():
        known[name] = with_error(value, 10 * abs(value - first[name]) + 2e-14 * abs(value), most)
        if known[name] is None:
            raise ConvergenceError(f"two resolutions do not agree on any digit of {name}")
    return known
