"""The true terms of the outer series at one point, from Taylor series in x, for the self-check."""

import math
import time
from collections.abc import Iterator
from typing import Any

import flint
import sympy as sp

from asymkit.algebra.power_series import PowerSeries
from asymkit.numeric.arithmetic import BALLS, Arithmetic, elementary
from asymkit.numeric.kernels import Kernel
from asymkit.numeric.sheets import principal_log
from asymkit.odes.outer import Outer


class _Taylor(Arithmetic):
    def number(self, value: Any) -> Any:
        return flint.acb(BALLS.number(value))

    def function(self, function: Any, *arguments: Any) -> Any:
        if function in (sp.log, sp.Pow):
            logarithm = principal_log(arguments[0])
            return logarithm if function is sp.log else (logarithm * arguments[1]).exp()
        return super().function(function, *arguments)


def _solve(operator: dict[int, list[Any]], forcing: Any, length: int) -> Any:
    """The series with L u = -forcing whose first coefficients, as many as the order of L, are zero."""
    top, u = max(operator), [flint.acb(0)] * max(operator)
    for k in range(length - top):
        known = sum(
            c[k - i] * u[i + j] * math.perm(i + j, j) for j, c in operator.items() for i in range(k + (j < top))
        )
        u.append(-(forcing[k] + known) / (operator[top][0] * math.perm(k + top, top)))
    return flint.acb_series(u, prec=length)


def true_terms(outer: Outer, count: int, seconds: float) -> Iterator[flint.acb]:
    """u_n at the point of evaluation, for as many of `count` orders as the time allows.

    If the leading-order equation is differential, of order d, a term is fixed only by d constants. They are
    chosen to make it vanish to that order at the point, and its d-th derivative is returned: the choice alters
    that only by a relative O(1/n).
    """
    highest, deadline = outer.jets[-1].order, time.monotonic() + seconds
    length = count + 2 * highest + 2
    x, zero = flint.acb_series([BALLS.number(outer.at), 1], prec=length), flint.acb_series([], prec=length)
    given = outer.terms[: 2 if outer.order and outer.problem.first is not None else 1]
    parts = [*given, *map(outer.closed, outer.leading_operator.values())]
    values = [zero + value for value in Kernel(parts, logarithm=principal_log)({outer.x: x}, BALLS)]
    operator = dict(zip(outer.leading_operator, values[len(given) :], strict=True))
    lists = {j: [value[k] for k in range(length)] for j, value in operator.items()}
    series = PowerSeries([elementary(outer.equation)], outer.small, outer.jets, _Taylor(), {outer.x: x})
    for index in range(count):
        forcing = zero + series.push({})[0] if index else zero
        if index < len(given):
            u = values[index]
        elif outer.order:
            u = _solve(lists, forcing, length - index)
        else:
            u = flint.acb_series((-forcing / operator[0]).coeffs(), prec=length - index)
        derivatives = [u]
        for _ in range(highest):
            derivatives.append(flint.acb_series(derivatives[-1].derivative().coeffs(), prec=u.prec))
        (series.revise if index else series.push)({jet: derivatives[jet.order] for jet in outer.jets})
        yield derivatives[outer.order][0]
        if time.monotonic() > deadline:
            return
