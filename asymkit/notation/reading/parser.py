"""From typed text to SymPy, by way of the syntax tree and a vocabulary of allowed names."""

import difflib
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import sympy as sp

from asymkit import limits
from asymkit.algebra.gudermannian import gd
from asymkit.algebra.jets import INFINITY, Element, Int, Jet, Total, derivative
from asymkit.algebra.time_limit import TimeLimitError, time_limit
from asymkit.errors import InputError
from asymkit.inputs import exact
from asymkit.notation.reading.syntax import Node, read
from asymkit.notation.reading.tokens import ParseError

_NAMES = "exp log sqrt sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan asinh acosh atanh"
FUNCTIONS: dict[str, Callable[[sp.Expr], sp.Expr]] = {name: getattr(sp, name) for name in _NAMES.split()}
FUNCTIONS |= {f"arc{name[1:]}": f for name, f in FUNCTIONS.items() if name[0] == "a"}
FUNCTIONS |= {"ln": sp.log, "cosec": sp.csc, "gd": gd, "Gamma": sp.gamma}

CONSTANTS = {"i": sp.I, "I": sp.I, "pi": sp.pi, "e": sp.E}
_SPECIAL = ("diff", "int", "sum")
_LARGEST_BITS = 12_000
_SECONDS = 10


@dataclass(frozen=True)
class Vocabulary:
    """The names that text may use, besides the elementary functions, i, pi and e."""

    names: Mapping[str, sp.Expr]
    variable: sp.Symbol | None = None
    """What a prime differentiates by, if it can appear explicitly."""
    series: Mapping[str, sp.Symbol] = field(default_factory=dict)
    """Names that take an index, as in q[n-1] and q2."""
    functions: Mapping[str, Callable[[sp.Expr], sp.Expr]] = field(default_factory=dict)


class _Builder:
    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self.text, self.vocabulary = text, vocabulary
        self.names = {**CONSTANTS, **vocabulary.names}
        self.functions = {**FUNCTIONS, **vocabulary.functions}

    def error(self, message: str, node: Node) -> ParseError:
        return ParseError(message, self.text, node.token.column)

    def build(self, node: Node) -> sp.Expr:
        value = getattr(self, f"_{node.kind}")(node)
        if value.has(sp.zoo, sp.nan, sp.oo, -sp.oo, sp.AccumBounds):
            raise self.error("this is infinite or undefined, as by a division by zero", node)
        if any(max(r.p.bit_length(), r.q.bit_length()) > _LARGEST_BITS for r in value.atoms(sp.Rational)):
            raise self.error(f"a number here has more than the limit of {_LARGEST_BITS * 3 // 10} digits", node)
        return value

    def _number(self, node: Node) -> sp.Expr:
        try:
            return sp.Rational(*exact(node.token.text, "the number").as_integer_ratio())
        except InputError as error:
            raise self.error(str(error), node) from None

    def _name(self, node: Node) -> sp.Expr:
        name = node.token.text
        if name in self.names:
            return self.names[name]
        indexed = re.fullmatch(r"([A-Za-z]+)(?:([0-9]{1,3})|_(n))", name)
        if indexed and indexed[1] in self.vocabulary.series and (indexed[2] or "n" in self.names):
            return Element(self.vocabulary.series[indexed[1]], int(indexed[2]) if indexed[2] else self.names["n"])
        if name in self.functions or name in _SPECIAL:
            raise self.error(f"{name} is a function: write {name}(x), and {name}(x)^2 for its square", node)
        raise self.error(f"unknown name {name!r}{self._suggestion(name)}", node)

    def _suggestion(self, name: str) -> str:
        known = [*self.names, *(f"{stem}{k}" for stem in self.vocabulary.series for k in range(3))]
        for k in range(1, min(len(name), 12)):
            if name[:k] in known and name[k:] in known:
                return f": for a product write {name[:k]}*{name[k:]}"
        close = difflib.get_close_matches(name[:40], [*known, *self.functions], 1)
        return f": did you mean {close[0]}?" if close else ""

    def _sum(self, node: Node) -> sp.Expr:
        return sp.Add(*map(self.build, node.parts))

    def _product(self, node: Node) -> sp.Expr:
        factors = [self.build(part) for part in node.parts]
        if sum(r.p.bit_length() + r.q.bit_length() for f in factors for r in f.atoms(sp.Rational)) > 10**6:
            raise self.error("the numbers in this product are too large", node)
        return sp.Mul(*factors)

    def _negative(self, node: Node) -> sp.Expr:
        return -self.build(node.parts[0])

    def _inverse(self, node: Node) -> sp.Expr:
        return 1 / self.build(node.parts[0])

    def _power(self, node: Node) -> sp.Expr:
        base, exponent = map(self.build, node.parts)
        bracketed = node.parts[1].kind == "sum" and node.parts[1].parts[0].kind == "number"
        if isinstance(base, Jet) and bracketed and exponent.is_Integer and exponent > 2:
            message = f"this could be a power or a derivative: write {base}^{exponent}, or primes"
            raise self.error(message, node)
        inner = [power.exp for power in base.atoms(sp.Pow)]
        if _size(exponent) * max([1, *map(_size, inner)]) > limits.EXPONENT:
            raise self.error(f"the exponent is past the limit of {limits.EXPONENT}", node)
        bits = max([0, *(max(r.p.bit_length(), r.q.bit_length()) for r in base.atoms(sp.Rational))])
        if bits * _size(exponent) > 4 * _LARGEST_BITS or (not exponent.is_Integer and bits > 200):
            raise self.error("the numbers in this power are too large", node)
        if exponent.is_Rational and exponent.q > 10**6:
            raise self.error("the exponent has too many digits: write it as a simple fraction", node)
        return base**exponent

    def _primes(self, node: Node) -> sp.Expr:
        return self._differentiate(self.build(node.parts[0]), len(node.token.text), node)

    def _differentiate(self, value: sp.Expr, times: int, node: Node) -> sp.Expr:
        if times + max([0, *(jet.order for jet in value.atoms(Jet))]) > limits.DERIVATIVES:
            raise self.error(f"more derivatives than the limit of {limits.DERIVATIVES}", node)
        if isinstance(value, Element) and isinstance(value.args[0], Jet):
            return Element(value.args[0].prime(times), value.args[1])
        if value.has(Element, Int, Total):
            raise self.error("put the prime on each function, as in q[n-1]'", node)
        if not value.has(Jet) and self.vocabulary.variable not in value.free_symbols:
            raise self.error(f"{value} is a constant, so it takes no prime", node)
        return derivative(value, times, self.vocabulary.variable)

    def _index(self, node: Node) -> sp.Expr:
        head, index = node.parts[0], self.build(node.parts[1])
        name = head.parts[0] if head.kind == "primes" else head
        if name.kind != "name" or name.token.text not in self.vocabulary.series:
            raise self.error(f"{name.token.text} takes no index: for a product write * before the bracket", node)
        if index.is_number and not (index.is_Integer and abs(index) < 1000):
            raise self.error("an index must be a whole number below 1000, or an expression in n", node.parts[1])
        value = Element(self.vocabulary.series[name.token.text], index)
        return value if name is head else self._differentiate(value, len(head.token.text), head)

    def _call(self, node: Node) -> sp.Expr:
        head, *arguments = node.parts
        name = head.token.text if head.kind == "name" else ""
        if name in _SPECIAL and name not in self.names:
            return getattr(self, f"_call_{name}")(head, arguments)
        if name in self.functions and (name not in self.names or name == "Gamma"):
            if len(arguments) != 1:
                raise self.error(f"{name} takes one argument; write a decimal with a point, not a comma", head)
            value = self.build(arguments[0])
            if _size(value) > (limits.EXPONENT if value.is_number else 10**9) and name not in ("log", "ln"):
                raise self.error(f"a number given to {name} is past the limit of {limits.EXPONENT}", head)
            if any(part.has(sp.log) and _size(part) > limits.EXPONENT for part in sp.Add.make_args(value)):
                raise self.error(f"the exponent is past the limit of {limits.EXPONENT}", head)
            return self.functions[name](value)
        value = self.build(head)
        if value.has(Jet, *self._variables()) and len(arguments) == 1 and self._is_variable(arguments[0]):
            return value
        raise self.error(f"{value} is not a function of this: for a product write {value}*(...)", node)

    def _variables(self) -> list[sp.Symbol]:
        return [self.vocabulary.variable] if self.vocabulary.variable else []

    def _is_variable(self, node: Node) -> bool:
        return node.kind == "name" and self.names.get(node.token.text) in self._variables()

    def _call_diff(self, head: Node, arguments: list[Node]) -> sp.Expr:
        times = self.build(arguments[2]) if len(arguments) == 3 else sp.S.One
        if len(arguments) not in (2, 3) or not self._is_variable(arguments[1]) or not (times.is_Integer and times > 0):
            raise self.error(
                f"write diff(u, {self.vocabulary.variable}) or diff(u, {self.vocabulary.variable}, 4)", head
            )
        return self._differentiate(self.build(arguments[0]), int(times), head)

    def _call_int(self, head: Node, arguments: list[Node]) -> sp.Expr:
        if len(arguments) != 3:
            raise self.error("write int(integrand, lower, upper)", head)
        return Int(self.build(arguments[0]), *map(self._bound, arguments[1:]))

    def _bound(self, node: Node) -> sp.Expr:
        if node.kind == "negative":
            return -self._bound(node.parts[0])
        return INFINITY if node.kind == "name" and node.token.text in ("oo", "inf") else self.build(node)

    def _call_sum(self, head: Node, arguments: list[Node]) -> sp.Expr:
        if len(arguments) != 4 or arguments[1].kind != "name":
            raise self.error("write sum(summand, j, lower, upper)", head)
        lower, upper = map(self.build, arguments[2:])
        if _size(upper - lower) > limits.EXPONENT:
            raise self.error(f"a sum may have at most {limits.EXPONENT} terms", head)
        index, outer = sp.Symbol(arguments[1].token.text), self.names
        self.names = {**outer, index.name: index}
        summand, self.names = self.build(arguments[0]), outer
        return Total(summand, index, lower, upper)


def _size(value: sp.Expr) -> float:
    """The magnitude of a number, or of the largest numerical factor in an expression."""
    parts = [value] if value.is_number else [p.as_coeff_Mul()[0] for p in sp.Add.make_args(value)]
    try:
        return max(abs(complex(part)) for part in parts)
    except (OverflowError, TypeError):
        return math.inf


def parse_sides(text: str, vocabulary: Vocabulary) -> list[sp.Expr]:
    """An expression, or the two sides of an equation. Raises `ParseError`, which points at the column."""
    trees = read(text)
    try:
        with time_limit(_SECONDS):
            return [_Builder(text, vocabulary).build(tree) for tree in trees]
    except (TimeLimitError, RecursionError, OverflowError):
        raise InputError(f"the expression is too large to work out in the limit of {_SECONDS} seconds") from None


def parse(text: Any, vocabulary: Vocabulary) -> sp.Expr:
    """An expression; an equation gives its left side less its right.

    >>> parse("θ₀″ − 2^-1", Vocabulary({}, series={"theta": Jet("theta")}))
    theta0'' - 1/2
    """
    first, *second = parse_sides(text, vocabulary)
    return first - second[0] if second else first
