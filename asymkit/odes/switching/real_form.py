"""The leading term as a formula in real form: amplitude · ε^power · exp(-decay/ε) · cos(frequency/ε + phase)."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import mpmath
import sympy as sp

from asymkit.algebra.jets import Int
from asymkit.errors import AsymkitError
from asymkit.numeric.precision import to_mp
from asymkit.odes.closed_forms import antiderivative_of, branch_forms
from asymkit.odes.outer import Outer
from asymkit.odes.switching.axis import Axis, is_real
from asymkit.odes.switching.prediction import Switch
from asymkit.odes.switching.rows import agreed

_DENOMINATOR = 100
_SPARE_DIGITS = 5
"""A number is shown as a fraction, or as one of π, if it matches one this simple to this many digits more than are
shown. There are too few such fractions for that to happen by chance."""

_BESIDE = 0.01
"""A function is tried for being real at X, and this share of the room further on."""


class Parts(NamedTuple):
    """The real and imaginary parts of a function of real x."""

    real: sp.Expr = sp.S.Zero
    imag: sp.Expr = sp.S.Zero


@dataclass(frozen=True)
class RealForm:
    """Writes the terms of lines. If they are `paired`, each is added to its conjugate. It needs working precision."""

    outer: Outer
    axis: Axis
    paired: bool
    digits: int

    def at_point(self, switches: Sequence[Switch]) -> sp.Expr:
        """At the point of evaluation."""
        return sp.Add(*(self._term(group, Parts(), Parts()) for group in _alike(switches)))

    def along_axis(self, switches: Sequence[Switch]) -> sp.Expr | None:
        """As a function of real x, or None if χ' or Q'/Q has no closed form with real and imaginary parts."""
        if complex(self.outer.at).imag:
            return None
        terms = []
        for group in _alike(switches):
            forms = branch_forms(self.outer, group[0].sources[-1])
            if forms is None:
                return None
            log_shape = None if forms.shape is None else sp.expand_log(sp.log(forms.shape), force=True)
            chi = self._integral(forms.singulant, forms.slope, "chi")
            log_amplitude = self._integral(log_shape, forms.growth, "Q")
            if chi is None or log_amplitude is None:
                return None
            terms.append(self._term(group, chi, log_amplitude))
        return sp.Add(*terms)

    def _term(self, group: Sequence[Switch], chi: Parts, log_amplitude: Parts) -> sp.Expr:
        """Given the parts of χ and of log Q that vary with x. Their constants follow from the values at X."""
        eps = self.outer.small
        runs = list(zip(*(switch.runs for switch in group), strict=True))
        in_chi = self._value_at_point(chi)
        scale = mpmath.exp(self._value_at_point(log_amplitude))
        constants = [mpmath.fsum(term.constant for term in run) / scale for run in runs]
        chis = [run[0].chi - in_chi for run in runs]
        gammas = [mpmath.mpc(run[0].gamma) for run in runs]
        size = abs(runs[-1][0].chi)

        amplitude = self._number([abs(constant) * (2 if self.paired else 1) for constant in constants], 0)
        power = -self._number([gamma.real for gamma in gammas], 1)
        decay = self._number([value.real for value in chis], size) + chi.real
        envelope = amplitude * sp.exp(log_amplitude.real) * eps**power * sp.exp(-decay / eps)

        frequency = self._number([value.imag for value in chis], size) + chi.imag
        if isinstance(chi.imag, Int) and group[0].line.crossing is not None:
            # Im χ is zero where the line crosses, so that is the natural start of its integral.
            crossing = self._number([run[0].crossing for run in runs], 0)
            frequency = Int(chi.imag.args[0], crossing, self.outer.variable)
        drift = self._number([gamma.imag for gamma in gammas], 1) * sp.log(eps)
        # The angle is taken from that of the finer run, so that the two cannot lie on opposite sides of ±π.
        angle = mpmath.arg(constants[-1])
        shift = self._number([angle + mpmath.arg(constant / constants[-1]) for constant in constants], 1)
        phase = frequency / eps + drift - shift - log_amplitude.imag
        return envelope * (sp.cos(phase) if self.paired else sp.exp(-sp.I * phase))

    def _number(self, runs: Sequence[Any], size: Any) -> sp.Expr:
        """A real number with its checked digits. `size` is that of the numbers from which it may have cancelled."""
        coarse, fine = runs
        value = agreed(coarse, fine, self.digits, size)
        if not value:
            return sp.S.Zero
        tolerance = abs(fine) * mpmath.mpf(10) ** -(self.digits + _SPARE_DIGITS)
        for exact, unit in ((sp.S.One, 1), (sp.pi, mpmath.pi)):
            multiple = Fraction(float(fine / unit)).limit_denominator(_DENOMINATOR)
            if abs(multiple) < _DENOMINATOR**2 and abs(to_mp(multiple) * unit - fine) < tolerance:
                return sp.Rational(multiple) * exact
        return sp.Float(str(value), value.digits)

    def _values(self, function: sp.Expr) -> list[Any]:
        """At X, and a little way along the axis."""
        sheet = self.outer.sheet([function])
        here = self.outer.start(sheet)
        beside = sheet.move(here, here.x + _BESIDE * self.axis.room(self.axis.base))
        return [to_mp(place.values[0]) for place in (here, beside)]

    def _value_at_point(self, parts: Parts) -> Any:
        """An integral starts at X, so it is zero there."""
        whole = parts.real + sp.I * parts.imag
        return self._values(whole.xreplace(dict.fromkeys(whole.atoms(Int), 0)))[0]

    def _integral(self, closed: sp.Expr | None, rate: sp.Expr, name: str) -> Parts | None:
        """The parts of ∫ rate dx, less a constant: from its `closed` form if that splits, or else from the rate's."""
        x = self.outer.variable
        if closed is not None:
            varying = [part for part in sp.Add.make_args(sp.expand(closed, deep=False)) if part.has(x)]
            if parts := self._split(sp.Add(*varying)):
                return parts
        rates = self._split(rate)
        if rates is None:
            return None

        def integral(part: sp.Expr) -> sp.Expr:
            if not part.has(x):
                return part * x
            # The rate as it stood has been tried for a closed form already.
            found = antiderivative_of(self.outer, part, name) if self._with_real_roots(rate) != rate else None
            split = None if found is None else self._split(found)
            return split.real if split and not split.imag else Int(part, self.outer.at, x)

        return Parts(*map(integral, rates))

    def _with_real_roots(self, function: sp.Expr) -> sp.Expr:
        """With the root of each negative quantity taken apart, so that √(-1 - x²) is i √(1 + x²)."""

        def is_root_of_negative(part: sp.Expr) -> bool:
            if not (part.is_Pow and part.exp.is_Rational and not part.exp.is_Integer):
                return False
            return all(is_real(value) and value.real < 0 for value in map(complex, self._values(part.base)))

        return function.replace(
            is_root_of_negative, lambda root: sp.exp(sp.I * sp.pi * root.exp) * (-root.base) ** root.exp
        )

    def _split(self, function: sp.Expr) -> Parts | None:
        """If it is a sum of constants times functions that are real or imaginary on the axis."""
        real = imag = sp.S.Zero
        try:
            parts = sp.Add.make_args(sp.expand_mul(self._with_real_roots(function), deep=False))
            factors = [part.as_independent(self.outer.variable, as_Add=False) for part in parts]
            sampled = [[complex(value) for value in self._values(varying)] for _, varying in factors]
        except (AsymkitError, KeyError):
            return None  # SymPy may have answered with a function that has no kernel.
        for (constant, varying), values in zip(factors, sampled, strict=True):
            if not all(map(is_real, values)):
                if not all(is_real(1j * value) for value in values):
                    return None
                constant, varying = constant * sp.I, varying / sp.I
            real += sp.re(constant) * varying
            imag += sp.im(constant) * varying
        return Parts(real, imag)


def _alike(switches: Sequence[Switch]) -> list[list[Switch]]:
    """The two sides of a line that passes a singularity make one term, if χ is the same by both."""
    groups: list[list[Switch]] = []
    for switch in switches:
        for group in groups:
            first = group[0].line
            if first.point is switch.line.point and first.sighting.is_like(switch.line.sighting):
                group.append(switch)
                break
        else:
            groups.append([switch])
    return groups
