"""The switched term at one ε, three ways: `leading`, `corrected` and `measured`."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import mpmath

from asymkit.numeric.checked import CheckedComplex, CheckedReal, with_error
from asymkit.numeric.precision import to_mp
from asymkit.odes.outer import Outer
from asymkit.odes.switching.axis import ALIKE
from asymkit.odes.switching.prediction import Prediction, Switch
from asymkit.odes.switching.truncation import Cut, best_cut
from asymkit.results import Columns, columns_of

THREE_WAYS = ("leading", "corrected", "measured")
ABOUT_CORRECTED = ("amplitude", "error", "corrections", "power")
KEYS = ("eps", *THREE_WAYS, *ABOUT_CORRECTED)
"""Of a row."""

_ERROR_DIGITS = 2
"""Only the size of an error matters."""


def agreed(coarse: Any, fine: Any, digits: int, size: Any = 0) -> Any:
    """The finer run, to the digits that the coarser confirms. A value that cancels to rounding, from `size`, is 0."""
    if abs(fine) <= size * mpmath.mpf(10) ** -(digits + 2):
        return CheckedReal(0, digits)
    return real_if_it_is(with_error(fine, abs(fine - coarse), digits))


def crossing_of(switch: Switch, digits: int) -> Any:
    """Where a line crosses the axis, to the digits on which its two runs agree."""
    coarse, fine = switch.runs
    return agreed(coarse.crossing, fine.crossing, digits)


def real_if_it_is(value: Any) -> Any:
    """A checked number whose imaginary part is zero to its digits, as a real one."""
    return value.parts[0] if isinstance(value, CheckedComplex) and not value.imag else value


def table_of(rows: Sequence[Mapping[str, Any]]) -> Columns:
    """The rows as columns. If any value is complex, each of the three is in two columns, NAME_re and NAME_im."""
    is_complex = any(isinstance(value, CheckedComplex) for row in rows for value in row.values())
    columns = {}
    for key, values in columns_of(rows).items():
        if is_complex and key in THREE_WAYS:
            columns[f"{key}_re"], columns[f"{key}_im"] = zip(*map(_parts, values), strict=True)
        else:
            columns[key] = tuple(values)
    return columns


def _parts(value: Any) -> Sequence[Any]:
    if isinstance(value, CheckedComplex):
        return value.parts
    return value, None if value is None else 0


def predicted(outer: Outer, prediction: Prediction, eps: Fraction, paired: bool, digits: int) -> dict[str, Any]:
    """The entries of a row that solve nothing. If the lines are `paired`, each also stands for its conjugate."""
    switches = prediction.switches
    if not switches:
        return dict.fromkeys(("leading", "corrected", "amplitude"), CheckedReal(0, digits))

    def total(terms: Sequence[Sequence[Any]]) -> tuple[Any, Any]:
        """The sum over the lines and its amplitude, from the terms of each run."""
        sums = [2 * mpmath.fsum(run).real if paired else mpmath.fsum(run) for run in terms]
        coarse, fine = (_amplitude(switches, run) * (2 if paired else 1) for run in terms)
        size = mpmath.fsum(terms[-1], absolute=True)
        return agreed(sums[0], sums[-1], digits, size), agreed(coarse, fine, digits, size)

    leading = [[switch.runs[run].leading(eps) for switch in switches] for run in (0, 1)]
    row = dict.fromkeys(("leading", "corrected", "amplitude", "error", "corrections", "power"))
    row["leading"], row["amplitude"] = total(leading)
    left_out = _left_out(outer, prediction, eps)
    if prediction.no_corrections:
        return row | {"left_out": left_out * (2 if paired else 1)}

    # The cut is chosen once, so that both runs sum the same terms.
    cuts = [best_cut(s.best.terms(eps), s.most) if s.most else Cut(s.most, 1) for s in switches]
    corrected = [
        [
            term * cut.factor(switch.runs[run].terms(eps))
            for term, cut, switch in zip(terms, cuts, switches, strict=True)
        ]
        for run, terms in enumerate(leading)
    ]
    row["corrected"], row["amplitude"] = total(corrected)
    error = left_out + mpmath.fsum(abs(term) * cut.error for term, cut in zip(leading[-1], cuts, strict=True))
    row["error"] = CheckedReal(error * (2 if paired else 1), _ERROR_DIGITS)
    largest = max(range(len(switches)), key=lambda index: abs(leading[-1][index]))
    taken = [part.power for part in switches[largest].best.corrections if part.power <= cuts[largest].power]
    return row | {"corrections": len(taken), "power": max(taken, default=Fraction(0))}


def _amplitude(switches: Sequence[Switch], terms: Sequence[Any]) -> Any:
    """The size of the sum as X varies. Terms with the same χ' keep in step, so they are added before it is taken."""
    sums: dict[complex, Any] = {}
    for switch, term in zip(switches, terms, strict=True):
        slope = complex(switch.best.slope)
        key = next((other for other in sums if abs(other - slope) < ALIKE * abs(slope)), slope)
        sums[key] = sums.get(key, 0) + term
    return mpmath.fsum(sums.values(), absolute=True)


def _left_out(outer: Outer, prediction: Prediction, eps: Fraction) -> Any:
    """The size of the exponentials that are smaller still, which no correction holds.

    A term's relative error is exp(-χ/ε) on its line: from the next singularity of a row, or from what the term itself
    switches on. A nonlinear equation also makes the square of the term, which is measured against the inner solution.
    """
    small = to_mp(eps)
    total = mpmath.mpf(0)
    for switch in prediction.switches:
        found = switch.best
        z = switch.line.chi / small
        share = mpmath.exp(-z)
        if _is_nonlinear(outer):
            limit = abs(to_mp(switch.sources[-1].contribution.limit))
            largest = mpmath.exp(-min(z, found.chi.real / small))
            share += 2 * mpmath.pi * limit * z**found.gamma.real * largest
        total += share * abs(found.leading(eps))
    strongest = prediction.switches[0].best
    for doubt in prediction.doubts:
        # Its constant is not known, so it is taken to be like the strongest line's.
        gap = doubt.line.sighting.chi.real - strongest.chi.real
        total += abs(strongest.leading(eps)) * mpmath.exp(-gap / small)
    return total


def _is_nonlinear(outer: Outer) -> bool:
    return any(outer.equation.diff(jet).has(*outer.jets) for jet in outer.jets)
