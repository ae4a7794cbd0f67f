"""Seeded changes to a derived equation: those that keep it true, and slips of one symbol."""

import re

import sympy as sp

from asymkit.algebra.jets import Element, Int, Jet, Total, derivative
from asymkit.notation.writing.text import text

n, F0 = sp.symbols("n F0")
q0, theta0, H0 = map(Jet, ("q0", "theta0", "H0"))
STOKES = F0**2 * q0**2 * q0.prime() + sp.sin(theta0)


def _move_a_term(left, right, choose):
    term = choose.choice(sp.Add.make_args(left))
    return left - term, right - term


def _swap(left, right, choose):
    return right, left


def _multiply(left, right, choose):
    symbol = choose.choice(sorted((left - right).atoms(Jet) & {q0, theta0} or {sp.pi}, key=str))
    factor = choose.choice([-sp.Rational(3, 7), 2 + sp.sin(symbol), sp.exp(symbol), 1 / (1 + symbol**2)])
    return factor * left, factor * right


def _divide_through(left, right, choose):
    return (left / right, sp.S.One) if right != 0 and left != 0 and not right.has(Element) else (left, right)


def _shift_index(left, right, choose):
    shift = {n: n + choose.choice([-1, 1, 2])}
    return left.xreplace(shift), right.xreplace(shift)


def _put_in_stokes_wave(left, right, choose):
    if not (left - right).has(theta0):
        return left, right
    rule = choose.choice([{sp.sin(theta0): sp.sin(theta0) - STOKES}, {q0: sp.exp(H0)}])
    return left.xreplace(rule), right.xreplace(rule)


def _change_periodic_integrals(left, right, choose):
    rules = {}
    for integral in sp.Tuple(left, right).atoms(Int):
        integrand, lower, upper = integral.args
        if (lower, upper) == (-sp.S.Half, sp.S.Half):
            start = choose.choice([0, sp.Rational(-1, 4), -1])
            by_parts = integrand - derivative(integrand / 3)
            rules[integral] = Int(choose.choice([integrand, by_parts]), start, start + 1)
    return left.xreplace(rules), right.xreplace(rules)


CHANGES = (_move_a_term, _swap, _multiply, _divide_through, _shift_index, _put_in_stokes_wave)


def rearranged(statement, choose, is_on_wave):
    """The text of a true claim, after three random changes."""
    left, right = statement.left, statement.right
    if not statement.expression.has(Total, Jet("thetabar'")):
        left, right = _change_periodic_integrals(left, right, choose)
    for change in choose.sample(CHANGES if is_on_wave else CHANGES[:-1], 3):
        left, right = change(left, right, choose)
    return f"{text(left)} = {text(right)}"


_SLIPS = (
    (r" \+ ", lambda found: " - "),
    (r" - ", lambda found: " + "),
    (r"(?<![\w\[.])[1-9][0-9]*", lambda found: str(int(found[0]) + 1)),
    (r"\bsin\b", lambda found: "cos"),
    (r"\bcos\b", lambda found: "sin"),
    (r"\b(q|theta|F)0\b", lambda found: f"{found[1]}1"),
    (r"\ba\*", lambda found: ""),
    (r"\bi\*", lambda found: ""),
    (r"(?<=[0-9a-zA-Z\]])'", lambda found: ""),
)


def slips(true):
    """Every text that differs from `true` by one sign, number, function, index, factor or prime."""
    # A higher bound of a sum only adds terms of negative index, which are zero. And where an even function's
    # integral over a period is zero, so is that over a period and a half.
    mask = re.sub(r", 0, n[^)]*|-1/2, 1/2\) = 0", lambda found: "#" * len(found[0]), true)
    for pattern, change in _SLIPS:
        for found in re.finditer(pattern, mask):
            yield true[: found.start()] + change(found) + true[found.end() :]
