"""Seeded expressions of every shape that the writers meet, and their values by a route of their own."""

import mpmath
import sympy as sp

from asymkit.algebra.jets import DUMMY, Element, Int, Jet, Total
from asymkit.notation.writing.layout import Product, Sum

B, F0, F1, a, j, n, x, z = sp.symbols("B F0 F1 a j n x z")
q0, q1, theta0, u = map(Jet, ("q0", "q1", "theta0", "u"))
UNKNOWNS = (u.prime(2), u.prime(), u)
LETTERS = [B, F0, F1, a, x, z, q0, q0.prime(), q1, sp.cos(theta0), sp.sin(theta0), sp.I, sp.pi, *UNKNOWNS]


def polynomial(choose, terms):
    """In a few letters, so that its terms have factors in common."""
    letters = choose.sample(LETTERS, 4)
    parts = []
    for _ in range(terms):
        number = sp.Rational(choose.choice([-6, -2, -1, 1, 1, 3]), choose.choice([1, 1, 2, 4]))
        parts.append(number * sp.Mul(*(letter ** choose.choice([0, 0, 1, 1, 2, -1]) for letter in letters)))
    return sp.Add(*parts)


def expression(choose, depth):
    """Not zero, and finite."""
    while True:
        value = _grown(choose, depth)
        if value != 0 and not value.has(sp.zoo, sp.nan):
            return value


def _grown(choose, depth):
    if not depth:
        return polynomial(choose, choose.randint(1, 4))
    first = expression(choose, depth - 1)
    second = expression(choose, choose.randrange(depth))
    shapes = [
        lambda: first + second,
        lambda: first - second * choose.choice(LETTERS),
        lambda: first * second,
        lambda: first / second,
        lambda: sp.expand(polynomial(choose, 2) * polynomial(choose, 3)) + first,
        lambda: (q0 - 1) * (q0 + 1) * first,
        lambda: first ** choose.choice([2, -2, sp.S.Half, sp.Rational(-3, 4), n, -n - 1]) * second,
        lambda: sp.sqrt(2) * sp.sqrt(x) * sp.sqrt(sp.pi) * first + x ** sp.Rational(-3, 2),
        lambda: choose.choice([sp.log, sp.atan])(first) * second,
        lambda: sp.exp(sp.I * F0 - x / 2) * first,
        lambda: Int(first, 0, choose.choice([x, 1])) * second,
        lambda: Int(first.xreplace({x: DUMMY}) * sp.exp(-DUMMY) + Int(F0 * q0, 0, DUMMY), -a, x),
        lambda: Total(first * Element(u, j) * Element(u, n - j), j, 0, n) * second,
        lambda: first * Element(u.prime(), n - 1) - second * Element(u, n),
    ]
    return choose.choice(shapes)()


def value_of(expression, at=0.37, **numbers):
    """With complex values for the letters, a function of x for each jet, and a one-point rule for each integral."""

    def of(part):
        return value_of(part, at, **numbers)

    if expression in (x, DUMMY):
        return at
    if expression.is_Symbol:
        seed = sum(place * ord(letter) for place, letter in enumerate(expression.name, start=1))
        phase = seed + (at if isinstance(expression, Jet) else 0)
        return {"n": 2, **numbers}.get(expression.name, mpmath.mpc(mpmath.sin(phase), mpmath.cos(3 * phase)))
    if expression.is_Atom:
        return mpmath.mpmathify(expression.evalf(mpmath.mp.dps))
    if isinstance(expression, Element):
        return of(expression.args[0]) + of(expression.args[1])
    if isinstance(expression, Int):
        integrand, lower, upper = expression.args
        point = (of(lower) + 2 * of(upper)) / 3
        return (of(upper) - of(lower)) * value_of(integrand, point, **numbers)
    if isinstance(expression, Total):
        summand, index, lower, upper = expression.args
        indices = range(int(of(lower).real), int(of(upper).real) + 1)
        return sum(value_of(summand, at, **{**numbers, index.name: k}) for k in indices)
    parts = list(map(of, expression.args))
    if isinstance(expression, sp.Add | Sum):
        return mpmath.fsum(parts)
    if isinstance(expression, sp.Mul | Product):
        return mpmath.fprod(parts)
    return getattr(mpmath, "power" if expression.is_Pow else expression.func.__name__)(*parts)
