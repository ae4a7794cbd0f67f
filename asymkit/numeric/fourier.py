"""Fourier grids for functions of period 1 that are even or odd, in doubles or in balls.

An array of dtype object holds python-flint balls, and is transformed at the working precision. Such an array is
called fine, and an argument `fine` asks for one.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import flint
import numpy as np

from asymkit.numeric.arrays import Array, doubles, is_fine, log_sizes, resized, two_pi

_FEWEST_MODES = 16
"""The first size of grid."""

_FAST_MULTIPLES = (4, 5, 6, 8)
"""Sizes are these times a power of two: quick to transform, and at most a third apart."""

_SHORTEST_TAIL = 3
"""A tail has at least this many coefficients, since one alone may be small by chance."""

_SLOWEST_DECAY = 1e-6
"""The least rate that is reported, so that a caller may divide by it."""

_STRETCH_BITS = 24
"""A stretch is rounded to this many binary places. Then 1 ± r² is exact in doubles, as it is in balls."""


def fast_size(least: float) -> int:
    """The first of 16, 20, 24, 32, 40, 48, ... that is at least `least`."""
    octave = math.floor(math.log2(max(least, _FEWEST_MODES)))
    quarter = 2 ** (octave - 2)
    sizes = [multiple * quarter for multiple in _FAST_MULTIPLES]
    return next(size for size in sizes if size >= least)


def tail_digits(coefficients: Array) -> float:
    """How many digits the last eighth of the coefficients lies below the largest."""
    sizes = log_sizes(coefficients)
    count = max(len(sizes) // 8, _SHORTEST_TAIL)
    return float(sizes.max() - sizes[-count:].max())


def decay_rate(coefficients: Array, floor: float) -> float:
    """Digits lost per mode, over the later half of the modes that lie within `floor` digits of the largest."""
    sizes = log_sizes(coefficients)
    # The largest size from each mode onward falls steadily, even if the coefficients oscillate.
    from_the_end = np.maximum.accumulate(sizes[::-1])
    envelope = from_the_end[::-1] - sizes.max()
    above_floor = int(np.sum(envelope > -floor))
    # The last eighth is left out, since truncation distorts it.
    usable = min(above_floor, len(sizes) * 7 // 8)
    # If hardly any modes are usable, the slope is taken between the modes 1 and 2.
    last = max(usable - 1, 2)
    middle = last // 2
    fall = float(envelope[middle] - envelope[last])
    rate = fall / (last - middle)
    return max(rate, _SLOWEST_DECAY)


def two_sided(values: Array) -> Array:
    """The real coefficients, in the order of an FFT, of a function with u(-w) = conj u(w), from w in [0, 1/2]."""
    if not is_fine(values):
        # An inverse transform sums with exp(+2πikw). For real coefficients, conjugating the values reverses that sign.
        return np.fft.irfft(np.conj(values))
    first_half = [flint.acb(value) for value in values]
    interior = first_half[1:-1]
    second_half = [value.conjugate() for value in reversed(interior)]
    spectrum = flint.acb.dft(first_half + second_half)
    return _real_parts(spectrum) / len(spectrum)


def _real_parts(values: list[flint.acb]) -> Array:
    return np.array([value.real for value in values], dtype=object)


def _imaginary_parts(values: list[flint.acb]) -> Array:
    return np.array([value.imag for value in values], dtype=object)


@dataclass(frozen=True)
class Grid:
    """`modes` + 1 nodes, evenly spaced in w from 0 to 1/2.

    With ω = exp(2πiw) and ζ = exp(2πiφ), the physical φ is given by

        ζ = (ω + r)/(1 + rω),

    where r is `stretch` (Lushnikov, Dyachenko and Silantyev 2017). That gathers nodes near φ = 0, and maps functions
    analytic in the disc to others, so the Hilbert transform keeps its form. A singularity at a distance v from
    φ = 0 moves out to about √(2v).
    """

    modes: int
    stretch: float = 0.0

    def _r(self, fine: bool) -> Any:
        return flint.arb(self.stretch) if fine else self.stretch

    def sums(self, coefficients: Array) -> tuple[Array, Array]:
        """Σ c[k] cos 2πkw and Σ c[k] sin 2πkw at the nodes. Doubles may come in rows."""
        # A forward transform sums c[k] exp(-2πikw), so the sines change sign.
        if not is_fine(coefficients):
            values = np.fft.rfft(coefficients, 2 * self.modes)
            return values.real, -values.imag
        padded = resized(coefficients, 2 * self.modes)
        at_nodes = flint.acb.dft(padded.tolist())[: self.modes + 1]
        return _real_parts(at_nodes), -_imaginary_parts(at_nodes)

    def sine_coefficients(self, odd: Array) -> Array:
        """The b[k] of Σ b[k] sin 2πkw, from its values at the nodes. Doubles may come in rows."""
        # Since b sin 2πkw = (b/2i) exp(2πikw) + its conjugate, b[k] is 2i times a coefficient of the exponentials.
        if not is_fine(odd):
            return np.fft.irfft(-2j * odd)[..., : self.modes]
        interior = odd[1:-1]
        period = [0, *interior, 0, *-interior[::-1]]
        spectrum = flint.acb.dft(period)[: self.modes]
        return _imaginary_parts(spectrum) / -self.modes

    def analytic(self, sines: Array) -> Array:
        """The coefficients in ω of the function with imaginary part Σ b[k] sin 2πkw and zero mean in φ.

        The mean is the value at ζ = 0, where ω = -r. So c[k] = b[k] for k > 0, and c[0] = -Σ b[k] (-r)^k.
        """
        coefficients = sines.copy()
        if self.stretch:
            powers = _powers(self, _bits(is_fine(sines)))
            coefficients[..., 0] = -(sines[..., 1:] @ powers[1:])
        else:
            # A zero of the same kind as the rest: a double or a ball.
            coefficients[..., 0] = 0 * sines[..., 0]
        return coefficients

    def differentiate(self, coefficients: Array) -> Array:
        """The coefficients of -i d/dφ of an analytic function. Since

            -i d/dφ = 2π (r/ω + 1 + r² + rω)/(1 - r²) · ω d/dω,

        a stretch couples each mode to its two neighbours.
        """
        fine = is_fine(coefficients)
        r = self._r(fine)
        turn = two_pi(fine)
        k = np.arange(self.modes, dtype=coefficients.dtype)
        weighted = coefficients * k  # ω d/dω
        diagonal = turn * (1 + r * r) / (1 - r * r)
        result = weighted * diagonal
        if self.stretch:
            off_diagonal = turn * r / (1 - r * r)
            to_neighbours = weighted * off_diagonal
            result[..., 1:] += to_neighbours[..., :-1]
            result[..., :-1] += to_neighbours[..., 1:]
        return result

    def derivatives(self, sines: Array, order: int) -> list[tuple[Array, Array]]:
        """The Hilbert transform and the function itself at the nodes, and their derivatives in φ up to `order`."""
        coefficients = self.analytic(sines)
        pairs = [self.sums(coefficients)]
        for j in range(1, order + 1):
            coefficients = self.differentiate(coefficients)
            real, imaginary = self.sums(coefficients)
            # `differentiate` applies -i d/dφ, so the j-th derivative needs j factors of i.
            for _ in range(j):
                real, imaginary = -imaginary, real
            pairs.append((real, imaginary))
        return pairs

    def density(self, fine: bool = False) -> Array:
        """dw/dφ = (2r cos 2πw + 1 + r²)/(1 - r²) at the nodes."""
        r = self._r(fine)
        if fine:
            half_turns = [flint.fmpq(j, self.modes) for j in range(self.modes + 1)]
            cosines = np.array([flint.arb.cos_pi_fmpq(angle) for angle in half_turns])
        else:
            cosines = np.cos(np.linspace(0, np.pi, self.modes + 1))
        return (cosines * (2 * r) + (1 + r * r)) / (1 - r * r)

    def weights(self, fine: bool = False) -> Array:
        """Weights that integrate an even function over a period of φ, by the trapezium rule in w."""
        return _weights(self, _bits(fine))

    def half_integral(self, values: Array) -> flint.acb:
        """The integral in balls over 0 ≤ φ ≤ 1/2 of a function whose real part is odd and imaginary part even."""
        at_nodes = [flint.acb(value) for value in values]
        odd_in_w = _real_parts(at_nodes) / self.density(fine=True)  # dφ = dw/density
        sines = self.sine_coefficients(odd_in_w)
        # Over half a period, sin 2πkw has the integral 1/πk for odd k, and zero for even k.
        odd_modes = range(1, self.modes, 2)
        real = sum(sines[k] / k for k in odd_modes) / flint.arb.pi()
        # An even function has half of its integral in each half of the period.
        imaginary = _imaginary_parts(at_nodes) @ self.weights(fine=True) / 2
        return flint.acb(real, imaginary)

    def phi(self) -> Array:
        """φ at the nodes, from tan πφ = tan πw (1 - r)/(1 + r)."""
        pi_w = np.linspace(0, np.pi / 2, self.modes + 1)
        opposite = (1 - self.stretch) * np.sin(pi_w)
        adjacent = (1 + self.stretch) * np.cos(pi_w)
        return np.arctan2(opposite, adjacent) / np.pi

    def disc(self, zeta: Any) -> Any:
        """ω = (ζ - r)/(1 - rζ) for any ζ: a number, an array or a series."""
        in_doubles = isinstance(zeta, np.ndarray | float | complex)
        r = self._r(fine=not in_doubles)
        return (zeta - r) / (1 - zeta * r)

    def evaluate(self, sines: Array, phi: Array) -> Array:
        """The analytic function, in doubles, at any real or complex φ."""
        coefficients = self.analytic(doubles(sines))
        zeta = np.exp(2j * np.pi * phi)
        omega = self.disc(zeta)
        return np.polyval(coefficients[::-1], omega)

    def value(self, sines: Array, phi: flint.arb) -> flint.acb:
        """The analytic function, in balls, at one real φ."""
        coefficients = self.analytic(sines)
        polynomial = flint.acb_poly(coefficients.tolist())
        zeta = flint.acb(2 * phi).exp_pi_i()
        omega = self.disc(zeta)
        return polynomial(omega.mid()).mid()

    def transfer(self, sines: Array, other: "Grid") -> Array:
        """The same function on another grid: in doubles, if the stretch changes."""
        if other.stretch == self.stretch:
            return resized(sines, other.modes)
        at_nodes = self.evaluate(sines, other.phi())
        return other.sine_coefficients(at_nodes.imag)


def _bits(fine: bool) -> int:
    """The precision under which an array is cached: the working one for balls, and 0 for doubles."""
    return flint.ctx.prec if fine else 0


@lru_cache(maxsize=8)
def _powers(grid: Grid, bits: int) -> Array:
    """(-r)^k for each mode."""
    r = grid._r(fine=bits > 0)
    factors = [1] + [-r] * (grid.modes - 1)
    return np.cumprod(np.array(factors))


@lru_cache(maxsize=8)
def _weights(grid: Grid, bits: int) -> Array:
    """2 dφ = 2 dw/density at each node, where the spacing is dw = 1/(2 modes)."""
    weights = 1 / (grid.density(fine=bits > 0) * grid.modes)
    # Every node but the two ends stands for its mirror image too.
    weights[[0, -1]] /= 2
    return weights


def stretch_for(distance: float) -> float:
    """The stretch that best serves a cut from a singularity at 2π Im φ = `distance` to infinity.

    With s = exp(-distance), the choice r = (1 - √(1 - s²))/s puts both ends of the cut at |ω| = 1/r.
    """
    s = math.exp(-distance)
    r = (1 - math.sqrt(1 - s * s)) / s
    return round(r * 2**_STRETCH_BITS) / 2**_STRETCH_BITS


def mirrored(half: Array, odd: bool = False) -> Array:
    """Values on 0 ≤ φ ≤ 1/2 extended to -1/2 ≤ φ ≤ 1/2."""
    reflection = half[:0:-1]
    return np.concatenate([-reflection if odd else reflection, half])


def integrated(grid: Grid, values: Array, odd: bool = False) -> Array:
    """The integral from φ = 0 of an even or odd function, in doubles, term by term in w:

        ∫ sin 2πkw dw = (1 - cos 2πkw)/2πk,    ∫ cos 2πkw dw = (sin 2πkw)/2πk.

    The mean of an even function adds a multiple of w.
    """
    integrand = values / grid.density()
    # The mode k = 0 adds nothing to either sum below, so any divisor but zero serves for it.
    k = np.maximum(np.arange(grid.modes), 1)
    wavenumbers = 2 * np.pi * k
    if odd:
        sines = grid.sine_coefficients(integrand)
        cosine_sum, _ = grid.sums(sines / wavenumbers)
        return cosine_sum[0] - cosine_sum
    cosines = 2 * np.fft.irfft(integrand)[: grid.modes]
    _, sine_sum = grid.sums(cosines / wavenumbers)
    w = np.linspace(0, 0.5, grid.modes + 1)
    mean = cosines[0] / 2
    return mean * w + sine_sum
