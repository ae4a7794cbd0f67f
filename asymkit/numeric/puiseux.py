"""Series at a singular point, with fractional powers and logarithms:

    f = t^power Σₗ (log t)ˡ fₗ(τ),        τ = t^(1/root).

Each fₗ is a python-flint series, and all are known to the same order. A Taylor series is the case with root 1 and no
logarithm. Numbers mix with these series as exact constants, and a series that is exactly zero is the number 0.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import reduce
from itertools import count
from operator import add
from typing import Any, TypeAlias

import flint

from asymkit.errors import UnsupportedError
from asymkit.numeric import taylor
from asymkit.numeric.sheets import principal_log
from asymkit.numeric.taylor import Series

ZERO = flint.acb(0)

_LARGEST_DENOMINATOR = 2000
_POWER_TOLERANCE = 1e-10
"""exp(a log t) is tᵃ if a is this near a fraction with such a denominator. Those lie over 10⁻⁷ apart."""

Power: TypeAlias = flint.fmpq
"""An exponent of t. python-flint's fractions are ten times as quick as Python's."""


def exponent(value: Any) -> Power:
    """An integer, or a fraction of Python's or SymPy's, as an exponent of t."""
    return flint.fmpq(int(value.numerator), int(value.denominator))


class Puiseux:
    """t^power Σₗ (log t)ˡ parts[l](t^(1/root)).

    >>> t = Puiseux.of([0, 1], span=3)
    >>> f = ((t + t * t).log() / 2).exp()
    >>> f.power, float(f.coefficient(flint.fmpq(3, 2)).real)
    (1/2, 0.5)
    """

    __slots__ = ("parts", "power", "root")

    def __init__(self, parts: list[Series], power: Power, root: int) -> None:
        while len(parts) > 1 and parts[-1].length() == 0:
            parts.pop()
        self.parts = parts
        self.power = power
        self.root = root

    @classmethod
    def of(cls, coefficients: Sequence[Any], span: Any, power: Any = 0) -> "Puiseux":
        """t^power Σ coefficients[k] tᵏ, known through the relative order t^span."""
        length = int(flint.fmpq(span).floor()) + 1
        return cls([_series(coefficients, length)], flint.fmpq(power), 1)

    @property
    def length(self) -> int:
        """How many coefficients each part has."""
        return int(self.parts[0].prec)

    @property
    def order(self) -> Power:
        """The first power of t whose coefficient is not known."""
        return self.power + flint.fmpq(self.length, self.root)

    @property
    def radius(self) -> float:
        """Of convergence in t, as the last coefficients show it."""
        size = sum(abs(part[0].mid()) for part in self.parts)
        return min(taylor.reach(part, 0, size) for part in self.parts) ** self.root

    def coefficient(self, power: Any, log: int = 0) -> flint.acb:
        """Of t^power (log t)^log."""
        index = (power - self.power) * self.root
        is_present = index.q == 1 and index >= 0 and log < len(self.parts)
        return self.parts[log][int(index.p)] if is_present else ZERO

    def at(self, log_t: flint.acb) -> flint.acb:
        """The sum at the point with this logarithm."""
        tau = (log_t / self.root).exp()
        sums = [taylor.value_at(part, tau) for part in self.parts]
        return (taylor.horner(sums, log_t) * (log_t * self.power).exp()).mid()

    def _laid_out(self, power: Power, root: int, length: int) -> list[Series]:
        """The parts from another first power, in a finer root, cut or padded with zeros."""
        if (root, length) == (self.root, self.length) and power == self.power:
            return self.parts
        stride = root // self.root
        offset = int(((self.power - power) * root).p)
        parts = []
        for part in self.parts:
            coefficients = part.coeffs()[: max(-((offset - length) // stride), 0)]
            spread = [ZERO] * (len(coefficients) * stride)
            spread[::stride] = coefficients
            shifted = [ZERO] * offset + spread if offset >= 0 else spread[-offset:]
            parts.append(_series(shifted, length))
        return parts

    def between(self, first: Any, last: Any) -> Any:
        """The terms from t^first through t^last, without radii. Any that are not known are taken to be zero."""
        power = self.power + flint.fmpq(max(((first - self.power) * self.root).ceil(), 0), self.root)
        length = int(((last - power) * self.root).floor()) + 1
        if length < 1:
            return ZERO
        parts = [taylor.resized(part, length) for part in self._laid_out(power, self.root, length)]
        return Puiseux(parts, power, self.root)

    def shortened(self, span: Power) -> "Puiseux":
        """Through the relative order t^span at most."""
        length = min(int((span * self.root).floor()) + 1, self.length)
        return Puiseux(self._laid_out(self.power, self.root, length), self.power, self.root)

    def stripped(self) -> Any:
        """Without the leading coefficients that may be zero, as those that have cancelled are."""
        for k in range(self.length):
            if not all(part[k].contains(0) for part in self.parts):
                power = self.power + flint.fmpq(k, self.root)
                return Puiseux(self._laid_out(power, self.root, self.length - k), power, self.root)
        return ZERO

    def without_faint_logs(self, radius: float, share: flint.arb) -> "Puiseux":
        """Without the highest powers of log t, while their terms at this radius are below that share of the rest."""
        tau = flint.arb(radius ** (1 / self.root))
        sizes = [flint.arb_poly([abs(c.mid()) for c in part.coeffs()])(tau) for part in self.parts]
        while len(sizes) > 1 and sizes[-1] < share * sum(sizes):
            sizes.pop()
        return Puiseux(self.parts[: len(sizes)], self.power, self.root)

    def __add__(self, other: Any) -> Any:
        if not isinstance(other, Puiseux):
            if other == 0 or self.order <= 0:
                return self
            other = Puiseux.of([other], span=self.order)
        low, high = (self, other) if self.power <= other.power else (other, self)
        if high.power >= low.order:
            return low
        root = math.lcm(low.root, high.root, int((high.power - low.power).q))
        length = int(((min(low.order, high.order) - low.power) * root).p)
        first = low._laid_out(low.power, root, length)
        second = high._laid_out(low.power, root, length)
        shared = min(len(first), len(second))
        return Puiseux([*map(add, first, second), *first[shared:], *second[shared:]], low.power, root)

    def __mul__(self, other: Any) -> Any:
        if not isinstance(other, Puiseux):
            return ZERO if other == 0 else Puiseux([part * other for part in self.parts], self.power, self.root)
        first, second, root = self.parts, other.parts, self.root
        if other.root != root:
            root = math.lcm(root, other.root)
            length = min(self.length * root // self.root, other.length * root // other.root)
            first = self._laid_out(self.power, root, length)
            second = other._laid_out(other.power, root, length)
        parts: list[Series] = []
        for i, f in enumerate(first):
            for log, g in enumerate(second, i):
                parts[log : log + 1] = [parts[log] + f * g if log < len(parts) else f * g]
        return Puiseux(parts, self.power + other.power, root)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Puiseux":
        return Puiseux([-part for part in self.parts], self.power, self.root)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __truediv__(self, other: Any) -> Any:
        return self * (1 / other if isinstance(other, Puiseux) else 1 / flint.acb(other))

    def __rtruediv__(self, other: Any) -> Any:
        plain, rest = self._factored()
        inverse = Puiseux([1 / plain.parts[0]], -plain.power, plain.root)
        return other * inverse * (1 + _power_series(lambda k: (-1) ** k, rest * inverse, inverse))

    def _factored(self) -> tuple["Puiseux", Any]:
        """Its part without logarithms, which must lead, and the rest."""
        whole = self.stripped()
        if not isinstance(whole, Puiseux) or not all(part[0].contains(0) for part in whole.parts[1:]):
            raise UnsupportedError("a function is singular where its argument vanishes or is led by a logarithm")
        plain, *logarithmic = whole.parts
        rest = Puiseux([0 * plain, *logarithmic], whole.power, whole.root).stripped() if logarithmic else ZERO
        return Puiseux([plain], whole.power, whole.root), rest

    def log(self) -> "Puiseux":
        """With the principal logarithm of the first coefficient."""
        plain, rest = self._factored()
        of_power = _series([plain.power], plain.length)
        logarithm = Puiseux([principal_log(plain.parts[0]), of_power], flint.fmpq(0), plain.root)
        if not isinstance(rest, Puiseux):
            return logarithm
        return logarithm + _power_series(lambda k: flint.fmpq(-((-1) ** k), k), rest / plain, plain)

    def exp(self) -> Any:
        """Of a log t + (what is bounded), for a fraction a."""
        whole = self.stripped()
        if not isinstance(whole, Puiseux):
            return flint.acb(1)
        if whole.power < 0 or any(not part[0].contains(0) for part in whole.parts[2:] if whole.power == 0):
            raise UnsupportedError("a function has an essential singularity there")
        root = math.lcm(whole.root, int(whole.power.q))
        plain, *logarithmic = whole._laid_out(flint.fmpq(0), root, int((whole.order * root).p))
        if not logarithmic:
            return Puiseux([plain.exp()], flint.fmpq(0), root)
        leading = Puiseux([plain.exp()], as_power(logarithmic[0][0]), root)
        rest = Puiseux([0 * plain, *logarithmic], flint.fmpq(0), root)
        vanishing = stripped(rest.between(flint.fmpq(1, root), rest.order - flint.fmpq(1, root)))
        return leading * (1 + _power_series(lambda k: flint.fmpq(1, math.factorial(k)), vanishing, leading))

    def cos(self) -> Any:
        i = flint.acb(0, 1)
        return ((i * self).exp() + (-i * self).exp()) / 2

    def sin(self) -> Any:
        i = flint.acb(0, 1)
        return ((i * self).exp() - (-i * self).exp()) / (2 * i)

    def _exponents(self, shift: int) -> list[Power]:
        """The power of t in each term, plus `shift`."""
        return [self.power + shift + flint.fmpq(k, self.root) for k in range(self.length)]

    def derivative(self) -> "Puiseux":
        """(tᵃ (log t)ˡ)' = tᵃ⁻¹ [a (log t)ˡ + l (log t)ˡ⁻¹]."""
        if self.power == 0 and self.root == len(self.parts) == 1 and self.length > 1:
            return Puiseux([_series(self.parts[0].derivative().coeffs(), self.length - 1)], self.power, 1)
        exponents = self._exponents(0)
        parts = [_series(map(flint.acb.__mul__, part.coeffs(), exponents), self.length) for part in self.parts]
        for log, part in enumerate(self.parts[1:], 1):
            parts[log - 1] += part * log
        return Puiseux(parts, self.power - 1, self.root)

    def integral(self) -> "Puiseux":
        """Term by term, with no constant. From t = 0 that is Hadamard's finite part of the integral."""
        degree = len(self.parts)
        rows = [[ZERO] * self.length for _ in range(degree + 1)]
        for k, a in enumerate(self._exponents(1)):
            for log in reversed(range(degree)):
                if a == 0:
                    rows[log + 1][k] = self.parts[log][k] / (log + 1)
                else:
                    # The rule of `derivative`, solved from the highest logarithm down.
                    rows[log][k] = (self.parts[log][k] - rows[log + 1][k] * (log + 1)) / a
        return Puiseux([_series(row, self.length) for row in rows], self.power + 1, self.root)


def _series(coefficients: Iterable[Any], length: int) -> Series:
    return flint.acb_series(list(coefficients)[:length], prec=length)


def as_power(value: flint.acb) -> Power:
    """A computed exponent of t as the fraction that it is."""
    nearest = Fraction(float(value.real)).limit_denominator(_LARGEST_DENOMINATOR)
    if not abs(complex(value) - nearest) < _POWER_TOLERANCE:
        raise UnsupportedError("a function goes like an irrational power of the distance there")
    return exponent(nearest)


def _power_series(coefficient: Callable[[int], Any], y: Any, beside: Puiseux) -> Any:
    """Σ coefficient(k) yᵏ from k = 1, for a y that vanishes at t = 0, to the relative order of `beside`."""
    if not isinstance(y, Puiseux):
        return ZERO
    terms = []
    power = y
    for k in count(1):
        terms.append(power * coefficient(k))
        if power.power + y.power >= beside.order - beside.power:
            break
        power = power * y
    return reduce(add, terms)


def stripped(value: Any) -> Any:
    """`Puiseux.stripped`, for a series or a number."""
    return value.stripped() if isinstance(value, Puiseux) else value


def derivative(value: Any) -> Any:
    """Of a series or a number."""
    return value.derivative() if isinstance(value, Puiseux) else ZERO


def is_regular(value: Any) -> bool:
    """Whether a series or a number is a Taylor series."""
    value = stripped(value)
    if not isinstance(value, Puiseux):
        return True
    return bool(value.power >= 0 and value.power.q == value.root == len(value.parts) == 1)


def radius_of(values: Iterable[Any]) -> float:
    """The least radius of convergence among series and numbers."""
    return min((value.radius for value in values if isinstance(value, Puiseux)), default=math.inf)
