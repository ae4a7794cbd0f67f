"""From typed text to SymPy, by way of the syntax tree and a vocabulary of allowed names."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

import sympy as sp

from asymkit.algebra.gudermannian import gd
from asymkit.algebra.jets import INFINITY, Element, Int, Jet, Total, derivative
from asymkit.algebra.time_limit import TimeLimitError, time_limit
from asymkit.errors import InputError
from asymkit.inputs import exact
from asymkit.notation.reading import sizes
from asymkit.notation.reading.suggestions import unknown_name
from asymkit.notation.reading.syntax import read
from asymkit.notation.reading.tokens import ParseError
from asymkit.notation.reading.tree import Kind, Node

_ELEMENTARY = ("exp", "log", "sqrt")
_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
_HYPERBOLIC = ("sinh", "cosh", "tanh", "coth", "sech", "csch")
_INVERTIBLE = ("sin", "cos", "tan", "sinh", "cosh", "tanh")

FUNCTIONS: dict[str, Callable[[sp.Expr], sp.Expr]] = {
    **{name: getattr(sp, name) for name in _ELEMENTARY + _CIRCULAR + _HYPERBOLIC},
    **{f"a{name}": getattr(sp, f"a{name}") for name in _INVERTIBLE},
    **{f"arc{name}": getattr(sp, f"a{name}") for name in _INVERTIBLE},
    "ln": sp.log,
    "cosec": sp.csc,
    "gd": gd,
    "Gamma": sp.gamma,
}
"""The functions that any text may call."""

CONSTANTS = {"i": sp.I, "I": sp.I, "pi": sp.pi, "e": sp.E}
"""The numbers that any text may name, unless its vocabulary gives the name another meaning."""

_INDEX_DIGITS = 3
"""The longest index of a series. It reaches well past the most terms that can be asked for."""

_INDEXED_NAME = re.compile(rf"(?P<stem>[A-Za-z]+)(?:(?P<digits>[0-9]{{1,{_INDEX_DIGITS}}})|_n)")
"""A term of a series that is typed without brackets: q2 or q_n."""

_FIRST_BRACKETED_DERIVATIVE = 3
"""From this order on, q^(4) is a usual way to write q with four primes, so it may not be meant as a power."""

_SECONDS = 10
"""The time for one text. It stops what is slow although each part is within the limits on size."""


@dataclass(frozen=True)
class Vocabulary:
    """The names that text may use, besides the elementary functions, i, pi and e."""

    names: Mapping[str, sp.Expr]
    """What each name stands for."""
    variable: sp.Symbol | None = None
    """What a prime differentiates by, if it can appear explicitly."""
    series: Mapping[str, sp.Symbol] = field(default_factory=dict)
    """Names that take an index, as in q[n-1] and q2."""
    functions: Mapping[str, Callable[[sp.Expr], sp.Expr]] = field(default_factory=dict)
    """More functions of one argument."""


def parse(text: Any, vocabulary: Vocabulary) -> sp.Expr:
    """An expression; an equation gives its left side less its right.

    >>> parse("θ₀″ − 2^-1", Vocabulary({}, series={"theta": Jet("theta")}))
    theta0'' - 1/2
    """
    sides = parse_sides(text, vocabulary)
    if len(sides) == 1:
        return sides[0]
    left, right = sides
    return left - right


def parse_sides(text: str, vocabulary: Vocabulary) -> list[sp.Expr]:
    """An expression, or the two sides of an equation. Raises `ParseError`, which points at the column."""
    return build_sides(read(text), text, vocabulary)


def build_sides(trees: Sequence[Node], text: str, vocabulary: Vocabulary) -> list[sp.Expr]:
    """The meaning of the trees that were read from `text`."""
    builder = _Builder(text, vocabulary)
    try:
        with time_limit(_SECONDS):
            return [builder.build(tree) for tree in trees]
    except TimeLimitError as limit:
        raise InputError(f"the expression is too large to work out within {limit}") from None
    except (RecursionError, OverflowError):
        raise InputError("the expression is too large to work out") from None


class _Builder:
    """Gives a syntax tree its meaning. `text` is kept only to be shown in errors."""

    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self.text = text
        self.vocabulary = vocabulary
        self.names = {**CONSTANTS, **vocabulary.names}
        self.functions = {**FUNCTIONS, **vocabulary.functions}

    def build(self, node: Node) -> sp.Expr:
        """The value of a node, by the rule for its kind."""
        rule = _RULES[node.kind]
        value = rule(self, node)
        with self.blaming(node):
            sizes.check_value(value)
        return value

    def error(self, message: str, node: Node) -> ParseError:
        return ParseError(message, self.text, node.token.column)

    @contextmanager
    def blaming(self, node: Node) -> Iterator[None]:
        """Make a refusal from the block point at `node`."""
        try:
            yield
        except InputError as refusal:
            raise self.error(str(refusal), node) from None

    def number(self, node: Node) -> sp.Expr:
        with self.blaming(node):
            fraction = exact(node.token.text, "the number")
        return sp.Rational(fraction.numerator, fraction.denominator)

    def name(self, node: Node) -> sp.Expr:
        name = node.name
        series = self.vocabulary.series
        if name in self.names:
            return self.names[name]
        indexed = _INDEXED_NAME.fullmatch(name)
        if indexed and indexed["stem"] in series:
            symbol = series[indexed["stem"]]
            if indexed["digits"]:
                return Element(symbol, int(indexed["digits"]))
            if "n" in self.names:
                return Element(symbol, self.names["n"])
        if name in self.functions or name in _OPERATORS:
            raise self.error(f"{name} is a function: write {name}(x), and {name}(x)^2 for its square", node)
        raise self.error(unknown_name(name, self.names, series, self.functions), node)

    def sum(self, node: Node) -> sp.Expr:
        return sp.Add(*map(self.build, node.parts))

    def product(self, node: Node) -> sp.Expr:
        factors = [self.build(part) for part in node.parts]
        with self.blaming(node):
            sizes.check_product(factors)
        return sp.Mul(*factors)

    def negative(self, node: Node) -> sp.Expr:
        (operand,) = node.parts
        return -self.build(operand)

    def inverse(self, node: Node) -> sp.Expr:
        (operand,) = node.parts
        return 1 / self.build(operand)

    def power(self, node: Node) -> sp.Expr:
        base, exponent = map(self.build, node.parts)
        _, typed = node.parts
        # Brackets leave a sum in the tree, even round a single number.
        in_brackets = typed.kind is Kind.SUM and typed.parts[0].kind is Kind.NUMBER
        could_count_primes = exponent.is_Integer and exponent >= _FIRST_BRACKETED_DERIVATIVE
        if isinstance(base, Jet) and in_brackets and could_count_primes:
            raise self.error(f"this could be a power or a derivative: write {base}^{exponent}, or primes", node)
        with self.blaming(node):
            sizes.check_power(base, exponent)
        return base**exponent

    def primes(self, node: Node) -> sp.Expr:
        (operand,) = node.parts
        return self.differentiated(self.build(operand), len(node.token.text), node)

    def differentiated(self, value: sp.Expr, times: int, node: Node) -> sp.Expr:
        """The derivative of `value` that `node` asks for."""
        variable = self.vocabulary.variable
        with self.blaming(node):
            sizes.check_derivative(value, times)
        if isinstance(value, Element):
            symbol, index = value.args
            if isinstance(symbol, Jet):
                return Element(symbol.prime(times), index)
        # The total derivative knows jets, but not the elements of a series, integrals or sums.
        if value.has(Element, Int, Total):
            raise self.error("put the prime on each function, as in q[n-1]'", node)
        if not value.has(Jet) and variable not in value.free_symbols:
            raise self.error(f"{value} is a constant, so it takes no prime", node)
        return derivative(value, times, variable)

    def element(self, node: Node) -> sp.Expr:
        """q[n-1], or q'[n-1] with its primes before the index."""
        head, typed_index = node.parts
        index = self.build(typed_index)
        is_primed = head.kind is Kind.PRIMES
        stem = head.parts[0] if is_primed else head
        if stem.name not in self.vocabulary.series:
            raise self.error(f"{stem.token.text} takes no index: for a product write * before the bracket", node)
        limit = 10**_INDEX_DIGITS
        is_in_range = index.is_Integer and abs(index) < limit
        if index.is_number and not is_in_range:
            raise self.error(f"an index must be a whole number below {limit}, or an expression in n", typed_index)
        value = Element(self.vocabulary.series[stem.name], index)
        if is_primed:
            return self.differentiated(value, len(head.token.text), head)
        return value

    def call(self, node: Node) -> sp.Expr:
        """An operator such as diff(...), a function such as sin(...), or u(x) for the unknown u."""
        head, *arguments = node.parts
        name = head.name
        # A name of the vocabulary hides a function, but a symbol Gamma can stand beside the gamma function.
        is_hidden = name in self.names and name != "Gamma"
        if name in _OPERATORS and not is_hidden:
            return _OPERATORS[name](self, head, arguments)
        if name in self.functions and not is_hidden:
            return self.function(head, arguments)
        value = self.build(head)
        at_the_variable = len(arguments) == 1 and self.is_variable(arguments[0])
        if at_the_variable and value.has(Jet, self.vocabulary.variable):
            return value
        raise self.error(f"{value} is not a function of this: for a product write {value}*(...)", node)

    def is_variable(self, node: Node) -> bool:
        return node.name in self.names and self.names[node.name] == self.vocabulary.variable

    def function(self, head: Node, arguments: list[Node]) -> sp.Expr:
        if len(arguments) != 1:
            raise self.error(f"{head.name} takes one argument; write a decimal with a point, not a comma", head)
        argument = self.build(arguments[0])
        with self.blaming(head):
            sizes.check_argument(head.name, argument)
        return self.functions[head.name](argument)

    def diff(self, head: Node, arguments: list[Node]) -> sp.Expr:
        """diff(u, x) or diff(u, x, times)."""
        if len(arguments) in (2, 3):
            operand, variable, *count = arguments
            times = self.build(count[0]) if count else sp.S.One
            if self.is_variable(variable) and times.is_Integer and times > 0:
                return self.differentiated(self.build(operand), int(times), head)
        x = self.vocabulary.variable
        raise self.error(f"write diff(u, {x}) or diff(u, {x}, 4)", head)

    def integral(self, head: Node, arguments: list[Node]) -> sp.Expr:
        if len(arguments) != 3:
            raise self.error("write int(integrand, lower, upper)", head)
        integrand, lower, upper = arguments
        return Int(self.build(integrand), self.bound(lower), self.bound(upper))

    def bound(self, node: Node) -> sp.Expr:
        """A bound of an integral, which is the one place where infinity may stand."""
        if node.kind is Kind.NEGATIVE:
            (operand,) = node.parts
            return -self.bound(operand)
        if node.name in ("oo", "inf"):
            return INFINITY
        return self.build(node)

    def summation(self, head: Node, arguments: list[Node]) -> sp.Expr:
        if len(arguments) != 4 or arguments[1].kind is not Kind.NAME:
            raise self.error("write sum(summand, j, lower, upper)", head)
        summand, counter, *bounds = arguments
        lower, upper = map(self.build, bounds)
        with self.blaming(head):
            sizes.check_sum(lower, upper)
        # The index has a meaning in the summand alone.
        index = sp.Symbol(counter.name)
        names = {**self.names, index.name: index}
        widened = replace(self.vocabulary, names=names)
        inside = _Builder(self.text, widened)
        return Total(inside.build(summand), index, lower, upper)


_RULES = {
    Kind.NUMBER: _Builder.number,
    Kind.NAME: _Builder.name,
    Kind.SUM: _Builder.sum,
    Kind.PRODUCT: _Builder.product,
    Kind.NEGATIVE: _Builder.negative,
    Kind.INVERSE: _Builder.inverse,
    Kind.POWER: _Builder.power,
    Kind.PRIMES: _Builder.primes,
    Kind.INDEX: _Builder.element,
    Kind.CALL: _Builder.call,
}

_OPERATORS = {"diff": _Builder.diff, "int": _Builder.integral, "sum": _Builder.summation}
"""Names that are called like functions, but read their own arguments."""
