import sympy as sp

from asymkit.algebra.expansion import Symbols, expand_in
from asymkit.algebra.jets import Jet
from asymkit.algebra.power_series import PowerSeries

u, U, eps = Jet("u"), Jet("U"), sp.Symbol("eps")


def test_named_sub_expressions_stand_for_the_written_out_ones():
    expression = u**2 * u.prime() + sp.sin(u) - eps * u / (1 + u)
    expansion = expand_in([expression], eps, [u], 7)
    inputs = {Jet(f"u{k}{p}"): sp.Rational(k * k + len(p), 3) for k in range(8) for p in ("", "'")}
    values = dict(inputs)
    for name, value in expansion.definitions:
        values[name] = value.xreplace(values)
    plain = PowerSeries([expression], eps, [u, u.prime()], Symbols())
    assert expansion.definitions
    for k in range(8):
        (expected,) = plain.push({u: inputs[Jet(f"u{k}")], u.prime(): inputs[Jet(f"u{k}'")]})
        assert expansion.orders[k][0].xreplace(values) == expected
