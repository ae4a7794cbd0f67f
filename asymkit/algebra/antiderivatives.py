"""Two kinds of integral that the rates of WKB often are, and that SymPy finds slowly or not at all."""

import sympy as sp

from asymkit.algebra.gudermannian import gd


def integrated_sech(integrand: sp.Expr, x: sp.Symbol) -> tuple[sp.Expr, sp.Expr]:
    """The integral of the terms that are polynomials in sech kx and tanh kx, which SymPy does not find; and the rest.

    >>> x = sp.Symbol("x")
    >>> integrated_sech(sp.sech(x) ** 3 + 1 / x, x)
    (gd(x)/2 + tanh(x)*sech(x)/2, 1/x)
    """
    arguments = {call.args[0] for call in integrand.atoms(sp.sech, sp.tanh)}
    if len(arguments) != 1 or (y := arguments.pop()).diff(x).has(x):
        return sp.S.Zero, integrand
    s, t = sp.Dummy("sech"), sp.Dummy("tanh")
    parts = sp.Add.make_args(sp.expand(integrand.xreplace({sp.sech(y): s, sp.tanh(y): t, sp.cosh(y): 1 / s})))
    polynomial = sp.Add(*(part for part in parts if not part.has(x) and part.is_polynomial(s, t)))
    back = {s: sp.sech(y), t: sp.tanh(y)}

    def of_power(n: int) -> sp.Expr:
        """∫ sechⁿ y dy, by parts."""
        if n < 2:
            return gd(y) if n else y
        return (s ** (n - 2) * t + (n - 2) * of_power(n - 2)) / (n - 1)

    total = sp.S.Zero
    # With tanh² = 1 - sech², each term has tanh at most once.
    for (has_tanh, n), coefficient in sp.Poly(sp.rem(polynomial, t**2 + s**2 - 1, t), t, s).terms():
        with_tanh = -(s**n) / n if n else sp.log(sp.cosh(y))
        total += coefficient * (with_tanh if has_tanh else of_power(n))
    rest = sp.Add(*parts) - polynomial
    return sp.expand(total / y.diff(x)).xreplace(back), rest.xreplace(back)


def radical_of(integrand: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """The h in integrand = (a rational function) h, if h is a product of roots of polynomials."""
    roots = [power for power in integrand.atoms(sp.Pow) if power.has(x) and not power.exp.is_Integer]
    if not all(power.exp.is_Rational and power.base.is_polynomial(x) for power in roots):
        return None
    radical = sp.Mul(*(power.base ** (power.exp % 1) for power in sp.Mul.make_args(integrand) if power in roots))
    return radical if roots and (integrand / radical).is_rational_function(x) else None


def integrated_radical(integrand: sp.Expr, radical: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """∫ (N/D) h dx as (A/D) h for a polynomial A, if it has that form. Then A' + A (h'/h - D'/D) = N.

    >>> x = sp.Symbol("x")
    >>> integrated_radical((1 + x**2) ** sp.Rational(-3, 2), sp.sqrt(1 + x**2), x)
    x/sqrt(x**2 + 1)
    """
    N, D = sp.fraction(sp.cancel(integrand / radical))
    unknowns = sp.symbols(f"a:{max(sp.degree(N, x), sp.degree(D, x)) + 2}", cls=sp.Dummy)
    A = sp.Add(*(a * x**k for k, a in enumerate(unknowns)))
    top, bottom = sp.fraction(sp.cancel(sp.expand(radical.diff(x) / radical) - D.diff(x) / D))
    equations = sp.Poly((A.diff(x) - N) * bottom + A * top, x).coeffs()
    for solution in sp.linsolve(equations, unknowns):
        return sp.factor(A.xreplace(dict(zip(unknowns, solution, strict=True))) / D) * radical
    return None
