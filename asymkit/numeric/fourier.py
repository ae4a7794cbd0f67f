"""Fourier grids for functions of period 1 that are even or odd, in doubles or in balls.

An array of dtype object holds python-flint balls, and is transformed at the working precision.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import flint
import numpy as np

Array = np.ndarray


def is_fine(values: Array) -> bool:
    """Whether the array holds balls."""
    return bool(values.dtype == object)


def balls(values: Any) -> Array:
    """An array of balls; doubles convert exactly."""
    return np.array([flint.arb(v) for v in np.asarray(values).tolist()], dtype=object)


def doubles(values: Any) -> Array:
    """An array of doubles."""
    return np.asarray(values, dtype=float)


def midpoints(values: Array) -> Array:
    """Balls without their radii, which iteration would inflate to no purpose."""
    return np.array([v.mid() for v in values], dtype=object)


def log_sizes(values: Array) -> Array:
    """log10 of the magnitudes, without the overflow of a conversion to doubles."""
    if not is_fine(values):
        return np.log10(np.abs(values) + 1e-320)
    pairs = (v.mid().man_exp() for v in values)
    return np.array([(m.bit_length() + int(e)) * math.log10(2) if m else -1e9 for m, e in pairs])


def resized(values: Array, size: int) -> Array:
    """Coefficients cut or padded with zeros."""
    if 0 <= size <= len(values):
        return values[:size].copy()
    padding = np.full(max(size - len(values), 0), flint.arb(0) if is_fine(values) else 0.0)
    return np.concatenate([values[:size], padding])


def fast_size(least: float) -> int:
    """The first of 16, 20, 24, 32, 40, 48, ... that is at least `least`."""
    power = 2 ** max(math.floor(math.log2(max(least, 16))) - 2, 0)
    return next(k * power for k in (4, 5, 6, 8) if k * power >= least)


def tail_digits(coefficients: Array) -> float:
    """How many digits the last eighth of the coefficients lies below the largest."""
    sizes = log_sizes(coefficients)
    return float(sizes.max() - sizes[-max(len(sizes) // 8, 3) :].max())


def decay_rate(coefficients: Array, floor: float) -> float:
    """Digits lost per mode, from the last modes that lie within `floor` digits of the largest."""
    sizes = log_sizes(coefficients)
    envelope = np.maximum.accumulate(sizes[::-1])[::-1] - sizes.max()
    last = max(min(int(np.sum(envelope > -floor)), len(sizes) * 7 // 8) - 1, 2)
    return max(float(envelope[last // 2] - envelope[last]) / (last - last // 2), 1e-6)


def two_sided(values: Array) -> Array:
    """The real coefficients, in the order of an FFT, of a function with u(-w) = conj u(w), from w in [0, 1/2]."""
    if not is_fine(values):
        return np.fft.irfft(np.conj(values))
    nodes = [flint.acb(v) for v in values]
    period = nodes + [v.conjugate() for v in nodes[-2:0:-1]]
    return np.array([v.real for v in flint.acb.dft(period)], dtype=object) / len(period)


@dataclass(frozen=True)
class Grid:
    """`modes` + 1 nodes, evenly spaced in w from 0 to 1/2.

    With ω = exp(2πiw) and ζ = exp(2πiφ), the physical φ is given by ζ = (ω + r)/(1 + rω), where r is
    `stretch`. That gathers nodes near φ = 0, and maps functions analytic in the disc to others, so the
    Hilbert transform keeps its form. A singularity at a distance v from φ = 0 moves out to about √(2v).
    """

    modes: int
    stretch: float = 0.0

    def _r(self, fine: bool) -> Any:
        return flint.arb(self.stretch) if fine else self.stretch

    def sums(self, coefficients: Array) -> tuple[Array, Array]:
        """Σ c[k] cos 2πkw and Σ c[k] sin 2πkw at the nodes. Doubles may come in rows."""
        if not is_fine(coefficients):
            values = np.fft.rfft(coefficients, 2 * self.modes)
            return values.real, -values.imag
        values = flint.acb.dft(resized(coefficients, 2 * self.modes).tolist())[: self.modes + 1]
        return np.array([v.real for v in values]), np.array([-v.imag for v in values])

    def sine_coefficients(self, odd: Array) -> Array:
        """The b[k] of Σ b[k] sin 2πkw."""
        if not is_fine(odd):
            return np.fft.irfft(-2j * odd)[..., : self.modes]
        spectrum = flint.acb.dft([0, *odd[1:-1], 0, *-odd[-2:0:-1]])[: self.modes]
        return np.array([v.imag for v in spectrum]) / -self.modes

    def analytic(self, sines: Array) -> Array:
        """The coefficients in ω of the function with imaginary part Σ b[k] sin 2πkw and zero mean in φ."""
        coefficients = sines.copy()
        powers = _powers(self, flint.ctx.prec if is_fine(sines) else 0)
        coefficients[..., 0] = -(sines[..., 1:] @ powers[1:]) if self.stretch else 0 * sines[..., 0]
        return coefficients

    def differentiate(self, coefficients: Array) -> Array:
        """The coefficients of -i d/dφ of an analytic function."""
        fine = is_fine(coefficients)
        r, turn = self._r(fine), 2 * (flint.arb.pi() if fine else np.pi)
        weighted = coefficients * np.arange(self.modes, dtype=coefficients.dtype)
        result = weighted * (turn * (1 + r * r) / (1 - r * r))
        if self.stretch:
            weighted = weighted * (turn * r / (1 - r * r))
            result[..., 1:] += weighted[..., :-1]
            result[..., :-1] += weighted[..., 1:]
        return result

    def derivatives(self, sines: Array, order: int) -> list[tuple[Array, Array]]:
        """The Hilbert transform and the function itself at the nodes, and their derivatives in φ."""
        coefficients, result = self.analytic(sines), []
        for j in range(order + 1):
            real, imaginary = self.sums(coefficients)
            for _ in range(j):
                real, imaginary = -imaginary, real
            result.append((real, imaginary))
            coefficients = self.differentiate(coefficients) if j < order else coefficients
        return result

    def density(self, fine: bool = False) -> Array:
        """dw/dφ at the nodes."""
        r = self._r(fine)
        if fine:
            cosines = np.array([flint.arb.cos_pi_fmpq(flint.fmpq(j, self.modes)) for j in range(self.modes + 1)])
        else:
            cosines = np.cos(np.linspace(0, np.pi, self.modes + 1))
        return (cosines * (2 * r) + (1 + r * r)) / (1 - r * r)

    def weights(self, fine: bool = False) -> Array:
        """Weights that integrate an even function over a period of φ."""
        return _weights(self, flint.ctx.prec if fine else 0)

    def half_integral(self, values: Array) -> flint.acb:
        """The integral in balls over 0 ≤ φ ≤ 1/2 of a function whose real part is odd and imaginary part even."""
        nodes = [flint.acb(value) for value in values]
        sines = self.sine_coefficients(np.array([v.real for v in nodes]) / self.density(True))
        real = sum(sines[k] / k for k in range(1, self.modes, 2)) / flint.arb.pi()
        return flint.acb(real, np.array([v.imag for v in nodes]) @ self.weights(True) / 2)

    def phi(self) -> Array:
        """φ at the nodes."""
        half = np.linspace(0, np.pi / 2, self.modes + 1)
        return np.arctan2((1 - self.stretch) * np.sin(half), (1 + self.stretch) * np.cos(half)) / np.pi

    def disc(self, zeta: Any) -> Any:
        """ω for any ζ: a number, an array or a series."""
        r = self.stretch if isinstance(zeta, np.ndarray | float | complex) else flint.arb(self.stretch)
        return (zeta - r) / (1 - zeta * r)

    def evaluate(self, sines: Array, phi: Array) -> Array:
        """The analytic function, in doubles, at any real or complex φ."""
        return np.polyval(self.analytic(doubles(sines))[::-1], self.disc(np.exp(2j * np.pi * phi)))

    def value(self, sines: Array, phi: flint.arb) -> flint.acb:
        """The analytic function, in balls, at one real φ."""
        omega = self.disc(flint.acb(2 * phi).exp_pi_i()).mid()
        return flint.acb_poly(self.analytic(sines).tolist())(omega).mid()

    def transfer(self, sines: Array, other: "Grid") -> Array:
        """The same function on another grid: in doubles, if the stretch changes."""
        if other.stretch == self.stretch:
            return resized(sines, other.modes)
        return other.sine_coefficients(self.evaluate(sines, other.phi()).imag)


@lru_cache(maxsize=8)
def _powers(grid: Grid, bits: int) -> Array:
    return np.cumprod(np.array([1, *[-grid._r(bits > 0)] * (grid.modes - 1)]))


@lru_cache(maxsize=8)
def _weights(grid: Grid, bits: int) -> Array:
    weights = 1 / (grid.density(bits > 0) * grid.modes)
    weights[[0, -1]] = weights[[0, -1]] / 2
    return weights


def stretch_for(distance: float) -> float:
    """The stretch that best serves a cut from a singularity at 2π Im φ = `distance` to infinity."""
    near = math.exp(-distance)
    return round((1 - math.sqrt(1 - near * near)) / near * 2**24) / 2**24


def mirrored(half: Array, odd: bool = False) -> Array:
    """Values on 0 ≤ φ ≤ 1/2 extended to -1/2 ≤ φ ≤ 1/2."""
    return np.concatenate([-half[:0:-1] if odd else half[:0:-1], half])


def integrated(grid: Grid, values: Array, odd: bool = False) -> Array:
    """The integral from φ = 0 of an even or odd function, in doubles."""
    integrand, w = values / grid.density(), np.linspace(0, 0.5, grid.modes + 1)
    wavenumbers = 2 * np.pi * np.maximum(np.arange(grid.modes), 1)
    if odd:
        cosines = grid.sums(grid.sine_coefficients(integrand) / wavenumbers)[0]
        return cosines[0] - cosines
    coefficients = 2 * np.fft.irfft(integrand)[: grid.modes]
    return coefficients[0] / 2 * w + grid.sums(coefficients / wavenumbers)[1]
