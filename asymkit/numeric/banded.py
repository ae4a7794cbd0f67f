"""A linear ODE with periodic coefficients, an eigenvalue and an integral condition, in Fourier space.

Every function here has u(-φ) = conj u(φ), so its coefficients in exp(2πikφ) are real. A coefficient
function is an array centred on k = 0, and multiplying by it is a banded matrix.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import flint
import numpy as np
from scipy.linalg.lapack import dgbtrf, dgbtrs

from asymkit.numeric.fourier import Array, doubles, is_fine, log_sizes, resized, two_sided

EIGENVALUE, FORCING = -1, -2
"""Slots beside 0, 1, 2, ..., which hold the coefficients of (-i d/dφ)^j u."""

Slots = Mapping[int, Array]

_ROUNDING = 2.0**-53


def centred(values: Array) -> Array:
    """The coefficients from k = -modes + 1 to modes - 1 of a function given at the nodes of a uniform grid."""
    return np.fft.fftshift(two_sided(values))[1:]


def window(function: Array, low: int, high: int) -> Array:
    """The coefficients from k = low to high of a centred array, which is zero beyond its ends."""
    start = len(function) // 2 + low
    padded = function[start:] if start >= 0 else np.concatenate([resized(function[:0], -start), function])
    return resized(padded, high - low + 1)


def half_width(function: Array, digits: float) -> int:
    """The last |k| whose coefficient is within `digits` digits of the largest."""
    sizes = log_sizes(function)
    return int(np.abs(np.flatnonzero(sizes > sizes.max() - digits) - len(function) // 2).max())


def _convolve(function: Array, values: Array) -> Array:
    """The product, on the modes of `values`."""
    if is_fine(values):
        product = flint.arb_poly(function.tolist()) * flint.arb_poly(values.tolist())
        full = np.array(product.coeffs(), dtype=object)
    else:
        full = np.convolve(function, values)
    return resized(full[len(function) // 2 :], len(values))


@dataclass(frozen=True)
class Pencil:
    """An equation and the integrand of its condition, on the modes from `low` to `high`.

    A vector holds those modes and then the eigenvalue. A slot that is left out is zero.
    """

    equation: Slots
    condition: Slots
    low: int
    high: int

    def _wavenumbers(self, fine: bool) -> Array:
        k = np.arange(self.low, self.high + 1, dtype=object if fine else float)
        return k * (2 * (flint.arb.pi() if fine else np.pi))

    def border(self, slot: int, fine: bool) -> Array:
        """The column of the eigenvalue or of the forcing."""
        none = np.array([flint.arb(0) if fine else 0.0])
        mean = window(self.condition.get(slot, none), 0, 0)
        return np.concatenate([window(self.equation.get(slot, none), self.low, self.high), mean])

    def row(self, fine: bool) -> Array:
        """The condition's weight on each mode."""
        k = self._wavenumbers(fine)
        parts = (window(f[::-1], self.low, self.high) * k**j for j, f in self.condition.items() if j >= 0)
        return sum(parts, k * 0)

    def apply(self, x: Array) -> Array:
        """The left side."""
        fine = is_fine(x)
        k = self._wavenumbers(fine)
        parts = (_convolve(f, x[:-1] * k**j if j else x[:-1]) for j, f in self.equation.items() if j >= 0)
        return np.append(sum(parts, k * 0), self.row(fine) @ x[:-1]) + self.border(EIGENVALUE, fine) * x[-1]

    def in_doubles(self) -> "Pencil":
        equation, condition = ({j: doubles(f) for j, f in s.items()} for s in (self.equation, self.condition))
        return Pencil(equation, condition, self.low, self.high)

    def tails(self, x: Array) -> tuple[float, float]:
        """How many digits the lowest and the highest modes lie below the largest."""
        sizes = log_sizes(x[:-1])
        return float(sizes.max() - sizes[:4].max()), float(sizes.max() - sizes[-4:].max())

    def moved(self, x: Array, other: "Pencil") -> Array:
        """A vector on the modes of another pencil that holds these."""
        modes = np.concatenate([resized(x[:0], self.low - other.low), x[:-1]])
        return np.append(resized(modes, other.high - other.low + 1), x[-1])

    def at(self, x: Array, phi: Any) -> Any:
        """u at φ: doubles for an array of φ, and a complex ball for a ball."""
        if isinstance(phi, flint.arb):
            turn = flint.acb(2 * phi).exp_pi_i()
            return flint.acb_poly(x[:-1].tolist())(turn.mid()).mid() * flint.acb(2 * phi * self.low).exp_pi_i()
        turn = np.exp(2j * np.pi * phi)
        return np.polyval(doubles(x[-2::-1]), turn) * np.exp(2j * np.pi * phi * self.low)

    def ends(self) -> Array:
        """The weights that give u(0) and u(1/2) from a vector."""
        signs = 1 - 2 * (np.arange(self.low, self.high + 1) % 2)
        return np.array([np.append(np.abs(signs), 0), np.append(signs, 0)])


class Factorisation:
    """A banded LU factorisation of a pencil in doubles, bordered by its eigenvalue and condition."""

    def __init__(self, pencil: Pencil, width: int) -> None:
        self.pencil, self._width = pencil, min(width, pencil.high - pencil.low)
        w, self._k = self._width, pencil._wavenumbers(False)
        self._orders = [j for j in pencil.equation if j >= 0]
        self._diagonals = np.array([window(pencil.equation[j], -w, w) for j in self._orders])
        # LAPACK wants w spare rows above the band.
        padded = np.concatenate([np.zeros((len(self._orders), w)), self._diagonals], axis=1)
        band = (np.array([self._k**j for j in self._orders]).T @ padded).T
        self._factors, self._pivots, _ = dgbtrf(band, w, w, overwrite_ab=True)
        self._column, self._row = pencil.border(EIGENVALUE, False), pencil.row(False)
        self._response = self._banded(self._column[:-1])

    def _banded(self, right: Array, transposed: bool = False) -> Array:
        return dgbtrs(self._factors, self._width, self._width, right, self._pivots, trans=int(transposed))[0]

    def __call__(self, right: Array) -> Array:
        free = self._banded(right[:-1])
        eigenvalue = (right[-1] - self._row @ free) / (self._column[-1] - self._row @ self._response)
        return np.append(free - eigenvalue * self._response, eigenvalue)

    def determinant(self) -> tuple[float, float]:
        """Its sign, and the logarithm of its size."""
        pivots = np.append(self._factors[2 * self._width], self._column[-1] - self._row @ self._response)
        swaps = np.sum(self._pivots != np.arange(len(self._pivots)))
        return float(np.prod(np.sign(pivots)) * (-1) ** swaps), float(np.log(np.abs(pivots)).sum())

    def error_bounds(self, x: Array, residual: Array, readings: Array) -> Array:
        """First-order bounds on the error of each `readings` @ x, from the residual and from rounding.

        Each equation's uncertainty is weighted by the adjoint solution, so the bound is sharp near a resonance.
        """
        free = self._banded(np.vstack([readings[:, :-1], self._row]).T, transposed=True).T
        last = (readings[:, -1] - free[:-1] @ self._column[:-1]) / (self._column[-1] - free[-1] @ self._column[:-1])
        adjoint = np.abs(np.column_stack([free[:-1] - np.outer(last, free[-1]), last]))
        size = np.abs(x[:-1])
        pairs = zip(self._orders, np.abs(self._diagonals), strict=True)
        terms = np.append(sum(_convolve(f, size * np.abs(self._k) ** j) for j, f in pairs), np.abs(self._row) @ size)
        terms += np.abs(self._column * x[-1]) + np.abs(self.pencil.border(FORCING, False))
        return adjoint @ (np.abs(residual) + 4 * _ROUNDING * terms) + 4 * _ROUNDING * np.abs(readings) @ np.abs(x)
