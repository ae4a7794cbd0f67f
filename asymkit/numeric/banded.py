"""A linear ODE with periodic coefficients, an eigenvalue λ and an integral condition, in Fourier space.

With D = -i d/dφ, the equation and its condition are

    Σ aⱼ Dʲu + λ b + f = 0,    ∫ (Σ cⱼ Dʲu + λ d + g) dφ = 0.

Every function here has u(-φ) = conj u(φ), so its coefficients in exp(2πikφ) are real. D multiplies the k-th by 2πk.
A coefficient function is an array centred on k = 0, and multiplying by it is a banded matrix.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import flint
import numpy as np

from asymkit.numeric.arrays import Array, doubles, is_fine, log_sizes, resized, two_pi, zeros
from asymkit.numeric.fourier import two_sided
from asymkit.numeric.linear import BandedLU, Bordered

Slots = Mapping[int, Array]
"""The coefficient functions of an equation or a condition. Slot j = 0, 1, 2, ... holds that of Dʲu."""

EIGENVALUE = -1
"""The slot of the function that multiplies λ."""

FORCING = -2
"""The slot of the function that multiplies nothing."""

_ROUNDING = 4 * 2.0**-53
"""The relative error allowed for each term of an equation in doubles: four roundings."""

_TAIL_MODES = 4
"""A tail is measured by the largest of this many modes, since one alone may be small by chance."""


def centred(values: Array) -> Array:
    """The coefficients from k = -modes + 1 to modes - 1 of a function given at the nodes of a uniform grid."""
    rising = np.fft.fftshift(two_sided(values))
    # The first is k = -modes, which has no partner at +modes.
    return rising[1:]


def window(function: Array, low: int, high: int) -> Array:
    """The coefficients from k = low to high of a centred array, which is zero beyond its ends."""
    start = _centre(function) + low
    from_low = function[start:] if start >= 0 else _after_zeros(-start, function)
    return resized(from_low, high - low + 1)


def half_width(function: Array, digits: float) -> int:
    """The last |k| whose coefficient is within `digits` digits of the largest."""
    sizes = log_sizes(function)
    significant = np.flatnonzero(sizes > sizes.max() - digits)
    k = significant - _centre(function)
    return int(np.abs(k).max())


def _centre(function: Array) -> int:
    """Where k = 0 lies in a centred array."""
    return len(function) // 2


def _after_zeros(count: int, values: Array) -> Array:
    return np.concatenate([zeros(count, is_fine(values)), values])


def _convolve(function: Array, values: Array) -> Array:
    """The product of a centred function with `values`, on the modes of `values`."""
    if is_fine(values):
        # A product of polynomials is a convolution, and python-flint has a fast method for it.
        product = flint.arb_poly(function.tolist()) * flint.arb_poly(values.tolist())
        full = np.array(product.coeffs(), dtype=object)
    else:
        full = np.convolve(function, values)
    # The whole product reaches below the lowest mode of `values` by the half-width of the function.
    from_lowest = full[_centre(function) :]
    return resized(from_lowest, len(values))


def _derivative_slots(slots: Slots) -> Slots:
    """Only the coefficients of u and its derivatives."""
    return {order: function for order, function in slots.items() if order >= 0}


def _in_doubles(slots: Slots) -> Slots:
    return {slot: doubles(function) for slot, function in slots.items()}


@dataclass(frozen=True)
class Pencil:
    """An equation and the integrand of its condition, on the modes from `low` to `high`.

    A vector holds those modes and then the eigenvalue. A slot that is left out is zero.
    Where a method takes `fine`, that asks for balls in place of doubles.
    """

    equation: Slots
    condition: Slots
    low: int
    high: int

    def wavenumbers(self, fine: bool) -> Array:
        """2πk for each mode: the diagonal of D."""
        k = np.arange(self.low, self.high + 1, dtype=object if fine else float)
        return k * two_pi(fine)

    def border(self, slot: int, fine: bool) -> Array:
        """The column of the eigenvalue or of the forcing: its modes in the equation, then its mean in the condition."""
        absent = zeros(1, fine)
        in_equation = self.equation.get(slot, absent)
        in_condition = self.condition.get(slot, absent)
        modes = window(in_equation, self.low, self.high)
        mean = window(in_condition, 0, 0)
        return np.concatenate([modes, mean])

    def row(self, fine: bool) -> Array:
        """The condition's weight on each mode: ∫ Σ cⱼ Dʲ exp(2πikφ) dφ = Σ cⱼ[-k] (2πk)ʲ."""
        wavenumbers = self.wavenumbers(fine)
        weights = wavenumbers * 0
        for order, function in _derivative_slots(self.condition).items():
            reflected = window(function[::-1], self.low, self.high)
            weights = weights + reflected * wavenumbers**order
        return weights

    def apply(self, x: Array) -> Array:
        """The left sides of the equation and the condition, without their forcing."""
        fine = is_fine(x)
        modes = x[:-1]
        eigenvalue = x[-1]
        wavenumbers = self.wavenumbers(fine)
        equation = wavenumbers * 0
        for order, function in _derivative_slots(self.equation).items():
            derivative = modes * wavenumbers**order if order else modes
            equation = equation + _convolve(function, derivative)
        condition = self.row(fine) @ modes
        from_modes = np.append(equation, condition)
        from_eigenvalue = self.border(EIGENVALUE, fine) * eigenvalue
        return from_modes + from_eigenvalue

    def in_doubles(self) -> "Pencil":
        """The same pencil with its coefficients rounded."""
        return Pencil(_in_doubles(self.equation), _in_doubles(self.condition), self.low, self.high)

    def tails(self, x: Array) -> tuple[float, float]:
        """How many digits the lowest and the highest modes lie below the largest."""
        sizes = log_sizes(x[:-1])
        largest = sizes.max()
        lowest = sizes[:_TAIL_MODES].max()
        highest = sizes[-_TAIL_MODES:].max()
        return float(largest - lowest), float(largest - highest)

    def moved(self, x: Array, other: "Pencil") -> Array:
        """A vector of this pencil, padded with zeros to the modes of another whose range includes these."""
        new_low_modes = max(self.low - other.low, 0)
        from_low = _after_zeros(new_low_modes, x[:-1])
        modes = resized(from_low, other.high - other.low + 1)
        return np.append(modes, x[-1])

    def at(self, x: Array, phi: Any) -> Any:
        """u at φ: doubles for an array of φ, and a complex ball for a ball.

        With ζ = exp(2πiφ), u is ζ^low times a polynomial in ζ.
        """
        modes = x[:-1]
        if isinstance(phi, flint.arb):
            zeta = flint.acb(2 * phi).exp_pi_i()
            polynomial = flint.acb_poly(modes.tolist())
            lowest_mode = flint.acb(2 * phi * self.low).exp_pi_i()
            # Only midpoints are kept: a complex ball is a rectangle, which each product with ζ would turn and widen.
            return polynomial(zeta.mid()).mid() * lowest_mode
        log_zeta = 2j * np.pi * phi
        highest_first = doubles(modes[::-1])
        lowest_mode = np.exp(log_zeta * self.low)
        return np.polyval(highest_first, np.exp(log_zeta)) * lowest_mode

    def ends(self) -> Array:
        """The weights that give u(0) = Σ u[k] and u(1/2) = Σ (-1)^k u[k] from a vector."""
        k = np.arange(self.low, self.high + 1)
        signs = np.where(k % 2 == 0, 1, -1)
        # The last entry of a vector is the eigenvalue, which has no weight.
        at_zero = np.append(np.ones_like(signs), 0)
        at_half = np.append(signs, 0)
        return np.array([at_zero, at_half])


class Factorisation:
    """A banded LU factorisation of a pencil in doubles, bordered by its eigenvalue and condition.

    The coefficient functions are cut to the modes with |k| ≤ `width`. Calling it inverts `Pencil.apply`.
    """

    def __init__(self, pencil: Pencil, width: int) -> None:
        self.pencil = pencil
        # No two modes are farther apart than the lowest and the highest.
        width = min(width, pencil.high - pencil.low)
        functions = _derivative_slots(pencil.equation)
        self._functions = {order: window(function, -width, width) for order, function in functions.items()}
        self._wavenumbers = pencil.wavenumbers(fine=False)
        self._column = pencil.border(EIGENVALUE, fine=False)
        self._row = pencil.row(fine=False)
        self._banded = BandedLU(self._band(width), width)
        self._bordered = Bordered(self._banded, self._column[:-1], self._row, corner=self._column[-1])

    def _band(self, width: int) -> Array:
        """The matrix A[k + m, k] = Σ aⱼ[m] (2πk)ʲ, with a row for each m, under LAPACK's spare rows."""
        diagonals = []
        powers = []
        for order, function in self._functions.items():
            diagonals.append(_after_zeros(width, function))
            powers.append(self._wavenumbers**order)
        # One matrix product makes the sum over j, with a row for each k.
        by_mode = np.array(powers).T @ np.array(diagonals)
        # Its transpose is in Fortran's order, so LAPACK need not copy it.
        return by_mode.T

    def __call__(self, right: Array) -> Array:
        return self._bordered(right)

    def determinant(self) -> tuple[float, float]:
        """Its sign, and the logarithm of its size. It is that of the banded part times the Schur complement."""
        pivots = np.append(self._banded.diagonal(), self._bordered.schur_complement)
        sign_of_swaps = (-1) ** self._banded.swaps()
        sign = np.prod(np.sign(pivots)) * sign_of_swaps
        # The product itself could overflow.
        log_size = np.log(np.abs(pivots)).sum()
        return float(sign), float(log_size)

    def error_bounds(self, x: Array, residual: Array, readings: Array) -> Array:
        """First-order bounds on the error of each `readings` @ x, from the residual and from rounding.

        For the whole matrix M, a reading ℓ and a relative rounding ε, the bound is

            |ℓ M⁻¹| (|residual| + ε (|M| |x| + |forcing|)) + ε |ℓ| |x|.

        Each equation's uncertainty is weighted by the adjoint solution ℓ M⁻¹, so the bound is sharp near a resonance.
        """
        uncertainty = np.abs(residual) + _ROUNDING * self._term_sizes(x)
        adjoints = self._adjoints(readings)
        from_equations = np.abs(adjoints) @ uncertainty
        from_reading = _ROUNDING * np.abs(readings) @ np.abs(x)
        return from_equations + from_reading

    def _adjoints(self, readings: Array) -> Array:
        """ℓ M⁻¹ for each row ℓ, by block elimination on the transpose, where the row and the column change places."""
        column = self._column[:-1]
        corner = self._column[-1]
        on_modes = readings[:, :-1]
        on_eigenvalue = readings[:, -1]
        # One banded solve serves every reading and the border.
        right_sides = np.vstack([on_modes, self._row])
        solutions = self._banded(right_sides.T, transposed=True).T
        free = solutions[:-1]
        response = solutions[-1]
        schur_complement = corner - response @ column
        condition_weights = (on_eigenvalue - free @ column) / schur_complement
        equation_weights = free - np.outer(condition_weights, response)
        return np.column_stack([equation_weights, condition_weights])

    def _term_sizes(self, x: Array) -> Array:
        """The sum of the sizes of the terms in each equation, in which nothing cancels."""
        modes = np.abs(x[:-1])
        equation = np.zeros(len(modes))
        for order, function in self._functions.items():
            derivative = modes * np.abs(self._wavenumbers) ** order
            equation += _convolve(np.abs(function), derivative)
        condition = np.abs(self._row) @ modes
        eigenvalue = np.abs(self._column * x[-1])
        forcing = np.abs(self.pencil.border(FORCING, fine=False))
        return np.append(equation, condition) + (eigenvalue + forcing)
