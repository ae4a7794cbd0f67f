"""A computed wave as the real thing: Taylor series of q, θ and H along it, and its constants, in balls."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache, cached_property, lru_cache, partial
from typing import Any

import flint
import numpy as np
import sympy as sp

from asymkit.algebra.expansion import multiplied_out
from asymkit.algebra.jets import Int, Jet
from asymkit.algebra.power_series import PowerSeries
from asymkit.checking.trials import balls
from asymkit.checking.trials.worlds import Computed, NoValueError, Site, Value, index_of
from asymkit.errors import ConvergenceError
from asymkit.notation.writing.text import text
from asymkit.numeric.arithmetic import BALLS
from asymkit.numeric.arrays import log_sizes
from asymkit.numeric.precision import working_precision
from asymkit.waves.constants.continuation import Axis
from asymkit.waves.constants.evaluation import Evaluation
from asymkit.waves.equations import B, F, H, q, theta
from asymkit.waves.nonlinear.background import stokes_background
from asymkit.waves.nonlinear.search import Search
from asymkit.waves.parameters import Selection
from asymkit.waves.stokes.accuracy import GUARD_DIGITS
from asymkit.waves.stokes.cold_start import cold_start
from asymkit.waves.stokes.perturbation import FullSeries, expand_full
from asymkit.waves.stokes.refinement import Refiner
from asymkit.waves.theory.model import Truncation
from asymkit.waves.theory.surface import surface

_DIGITS = 36
"""Of the Fourier modes, relative to the largest. A panel of an integral keeps two thirds of them."""

_AXIS_DIGITS = 22
"""Of what comes from the continuation up the imaginary axis, which is slower."""

_SPARE_DIGITS = 3
"""A solver is asked for these beyond the digits that its balls claim."""

_MOST_TERMS = 64
"""Of the series in B. It is twice the highest order of a model."""

_MOST_LEGS = 60
"""Up the axis. A convergent integral takes about ten."""


class ComputedWave:
    """The terms of a wave's series in B, as a `Surface`. `expand` gives at least the first so many of them."""

    def __init__(self, expand: Callable[[int], FullSeries]) -> None:
        self._expand = cache(expand)
        self._polynomial = cache(self._polynomial_of)
        self._axis_integral = cache(self._integral_up_axis)
        self._found: dict[Any, dict[sp.Symbol, list[Value]]] = {}
        self.constants = cache(self._constants_of)

    def _terms(self, index: int) -> FullSeries:
        """Those up to a power of two, so that few expansions serve every index."""
        if index >= _MOST_TERMS:
            raise NoValueError(f"only the first {_MOST_TERMS} terms of the series are computed for a claim")
        return self._expand(2 ** max(index.bit_length(), 1))

    def term(self, unknown: sp.Symbol, index: int) -> Computed:
        """qₙ, θₙ, Hₙ or Fₙ."""
        if unknown == F:
            return lambda site, length: balls.to_digits(self._terms(index).eigenvalues[index], _DIGITS)
        return partial(self._series, unknown, index)

    def _series(self, unknown: sp.Symbol, index: int, site: Site, length: int) -> Value:
        if not site.x.imag.contains(0):
            raise NoValueError("the wave is evaluated only on its surface")
        terms = self._terms(index)
        count = len(terms.vectors)
        key = (site.x.real.mid().man_exp(), length, count)
        if key not in self._found:
            analytic = [self._analytic(count - 1, n, site.x.real, length) for n in range(count)]
            transforms = [balls.FUNCTIONS["re"](one) for one in analytic]
            speed = PowerSeries([surface(terms.equations).speed], B, [H], BALLS)
            self._found[key] = {
                H: transforms,
                theta: [balls.FUNCTIONS["im"](one) for one in analytic],
                q: [speed.push({H: transform})[0] for transform in transforms],
            }
        return self._found[key][unknown][index]

    def _polynomial_of(self, last: int, index: int) -> tuple[flint.acb_poly, flint.arb]:
        """Hₙ + iθₙ as a polynomial in ω, without the modes that lie below its error; and that error."""
        terms = self._terms(last)
        modes = terms.grid.analytic(terms.vectors[index])
        sizes = log_sizes(modes)
        kept = np.flatnonzero(sizes > sizes.max() - _DIGITS - 1)[-1] + 1
        return flint.acb_poly([mode.mid() for mode in modes[:kept]]), flint.arb(10) ** math.ceil(sizes.max() - _DIGITS)

    def _wavenumber(self, last: int, index: int, x: float) -> float:
        """That of the last mode, at the point x of the stretched grid: 2πk dw/dφ."""
        r = self._terms(last).grid.stretch
        density = (1 - r * r) / (1 - 2 * r * math.cos(2 * math.pi * x) + r * r)
        modes, _ = self._polynomial(last, index)
        return 2 * math.pi * modes.length() * density

    def _analytic(self, last: int, index: int, x: flint.arb, length: int) -> Value:
        """Hₙ + iθₙ about x. An error δ in a mode of wavenumber K is at most δ Kʲ/j! in the j-th coefficient."""
        modes, error = self._polynomial(last, index)
        zeta = (flint.acb(0, 2 * flint.arb.pi()) * balls.identity(flint.acb(x), length)).exp()
        omega = self._terms(last).grid.disc(zeta)
        total = balls.composed(modes, omega)
        wavenumber = self._wavenumber(last, index, float(x))
        parts = []
        for j, part in enumerate(balls.coefficients(total)):
            spread = flint.arb(0, error)
            parts.append(part + flint.acb(spread, spread))
            error *= wavenumber / (j + 1)
        return balls.from_coefficients(parts, length)

    def reach(self, x: float) -> float:
        """Modes that fall by D digits up to the wavenumber K come from a singularity at the distance D log 10/K."""
        return _DIGITS * math.log(10) / self._wavenumber(0, 0, x)

    def _constants_of(self, truncation: Truncation) -> Callable[[str], flint.acb]:
        evaluation = Evaluation(partial(self._terms, 1), truncation, _AXIS_DIGITS + _SPARE_DIGITS)
        return cache(lambda name: balls.to_digits(evaluation[name], _AXIS_DIGITS))

    @cached_property
    def branch_point(self) -> flint.acb:
        """f* = i ∫ ds, up the axis."""
        return balls.to_digits(flint.acb(0, self._axis_integral(sp.S.One).imag.mid()), _AXIS_DIGITS)

    def to_branch_point(self, integrand: sp.Expr, end: flint.acb, constant: Callable[[sp.Expr], Value]) -> Value:
        """The terms are real on the surface, so the integral down to −f* is the conjugate of one up to f*."""
        is_below = end.overlaps(-self.branch_point)
        if not (is_below or end.overlaps(self.branch_point)):
            raise NoValueError("off the surface, an integral can be evaluated only as far as a branch point")
        total = flint.acb(0)
        for part in sp.Add.make_args(multiplied_out(integrand)):
            factor, function = part.as_independent(Jet, as_Add=False)
            if is_below:
                total += constant(factor) * self._axis_integral(function.xreplace({sp.I: -sp.I})).conjugate()
            else:
                total += constant(factor) * self._axis_integral(function)
        return total

    def _integral_up_axis(self, function: sp.Expr) -> flint.acb:
        """∫ function df from 0 to f*, leg by leg until a leg adds nothing."""
        stems = {str(unknown) for unknown in (q, theta, F)}
        names = [symbol.name for symbol in function.free_symbols]
        indices = [index_of(name) if name.rstrip("0123456789'") in stems else None for name in names]
        if None in indices or function.has(Int):
            raise NoValueError(f"{text(function)} cannot be integrated as far as the branch point")
        last = max(filter(None, indices), default=0)
        digits = _AXIS_DIGITS + _SPARE_DIGITS
        try:
            leg = Axis(self._terms(last).first(last + 1)).first_leg((function,), digits)
            total = flint.acb(0)
            for _ in range(_MOST_LEGS):
                with working_precision(leg.precision):
                    rate = leg.values[0] * leg.speed
                    gain = flint.acb_poly(rate.coeffs()).integral()(leg.longest).mid()
                    leg = leg.after(leg.longest)
                total += gain
                if abs(leg.values[0][0] * leg.speed[0]) < abs(total) * flint.arb(10) ** -digits:
                    return balls.to_digits(total.mid(), _AXIS_DIGITS)
        except (ConvergenceError, KeyError, ValueError, ZeroDivisionError):
            pass
        raise NoValueError(f"the integral of {text(function)} does not converge at the branch point")


@lru_cache(maxsize=4)
def stokes_wave(selection: Selection) -> ComputedWave:
    """A Stokes wave, and the later terms of its series."""

    def expand(count: int) -> FullSeries:
        return expand_full(Refiner(*cold_start(selection)), selection.equations, count, _DIGITS + _SPARE_DIGITS)

    return ComputedWave(expand)


@lru_cache(maxsize=4)
def capillary_wave(selection: Selection, bond: Fraction) -> ComputedWave:
    """A solution of the full problem, as the one term of a series."""

    @cache
    def solved() -> FullSeries:
        background = stokes_background(selection)
        digits = _DIGITS + _SPARE_DIGITS
        refiner = background.refiner(Search(background, bond, None).first().wave, digits)
        with working_precision(digits + GUARD_DIGITS):
            wave = refiner.at(digits)
        return FullSeries(selection.equations, wave.grid, [wave.x], digits + GUARD_DIGITS)

    return ComputedWave(lambda count: solved())
