"""What the built-in functions of the Wolfram Language stand for."""

import re
from collections.abc import Callable, Sequence

from asymkit.notation.reading.codes.grammar import Code, primed, quotient
from asymkit.notation.reading.tokens import plain_name
from asymkit.notation.reading.tree import Kind, Node, called, named, numbered, unbracketed
from asymkit.notation.reading.vocabulary import CLAIM_FUNCTIONS
from asymkit.notation.reading.vocabulary import FUNCTIONS as ELEMENTARY
from asymkit.notation.writing.codes import mathematica

FUNCTIONS = {
    **{theirs: ours for ours, theirs in mathematica.FUNCTIONS.items() if ours in ELEMENTARY | CLAIM_FUNCTIONS},
    **{"Gamma": "Gamma", "Factorial": "factorial", "Gudermannian": "gd"},
}
"""Those of one argument, with asymkit's name for each."""

HARMLESS = frozenset(
    """Activate Apart Evaluate Expand Factor FullSimplify Hold HoldForm Inactivate Inactive InputForm N Normal Simplify
    Together TraditionalForm""".split()  # noqa: SIM905 (a list would take a line for each)
)
"""They change how an expression is held or shown, but not its value."""

OPTIONS = ("AccuracyGoal", "Assumptions", "GenerateConditions", "PrecisionGoal", "PrincipalValue", "WorkingPrecision")

_ACCENTS = {"OverBar": "bar", "OverHat": "hat", "OverTilde": "tilde", "SuperStar": "star"}

Arguments = Sequence[Node]


def is_head(name: str) -> bool:
    return name in FUNCTIONS or name in HARMLESS or name in _RULES or name == "Derivative"


def call(code: Code, head: Node, arguments: Arguments) -> Node | None:
    """head[arguments], or None if the head is not built in."""
    name = head.name
    if head.kind is Kind.CALL and head.parts[0].name == "Derivative":
        return _derivative_of(code, head.parts[1:], arguments)
    if name == "Log" and len(arguments) == 2:
        base, argument = (called("log", head.token.column, part) for part in arguments)
        return quotient(argument, base)
    if name in FUNCTIONS:
        return called(FUNCTIONS[name], head.token.column, *arguments)
    if name in HARMLESS:
        return arguments[0]
    return _RULES[name](code, head, arguments) if name in _RULES else None


def _derivative_of(code: Code, orders: Arguments, functions: Arguments) -> Node:
    """Derivative[2][y]."""
    digits = orders[0].token.text if orders[0].kind is Kind.NUMBER else ""
    if len(orders) > 1 or len(functions) > 1 or not re.fullmatch("[0-9]{1,9}", digits):
        raise code.error("write Derivative[2][y][x], with one whole number for the order", orders[0].token)
    return primed(functions[0], int(digits))


def _integral(code: Code, head: Node, arguments: Arguments) -> Node:
    body, *ranges = arguments
    return code.over_ranges("int", head, body, ranges[::-1])


def _sum(code: Code, head: Node, arguments: Arguments) -> Node:
    """The range {j, n} starts at 1."""
    body, *typed = arguments
    ranges = []
    for limit in reversed(typed):
        if limit.kind is Kind.LIST and len(limit.parts) == 2:
            letter, upper = limit.parts
            limit = Node(Kind.LIST, limit.token, (letter, numbered("1", limit.token.column), upper))
        ranges.append(limit)
    return code.over_ranges("sum", head, body, ranges)


def _subscript(code: Code, head: Node, arguments: Arguments) -> Node:
    """A label, as in Subscript[q, 0] and Subscript[E, hw], or an index."""
    symbol, subscript = map(unbracketed, code.pair(head, arguments))
    # Neither part of a name is a constant.
    stem = {"e": "E", "i": "I"}.get(symbol.word, symbol.word) if symbol.kind is Kind.BUILTIN else symbol.name
    is_index = len(subscript.name) == 1 and code.lexicon.series(stem) is not None
    if stem and (subscript.name or subscript.kind is Kind.NUMBER) and not is_index:
        return named(plain_name(f"{stem}_{subscript.token.text}"), symbol.token.column)
    return Node(Kind.INDEX, symbol.token, (symbol, subscript))


def _accented(code: Code, head: Node, arguments: Arguments) -> Node:
    """OverBar[q] is qbar."""
    if len(arguments) != 1 or not arguments[0].name:
        raise code.error(f"{head.name} takes one name", head.token)
    return named(arguments[0].name + _ACCENTS[head.name], head.token.column)


_RULES: dict[str, Callable[[Code, Node, Arguments], Node]] = {
    **dict.fromkeys(("D", "Dt"), Code.derivative),
    **dict.fromkeys(("Integrate", "NIntegrate"), _integral),
    **dict.fromkeys(("Sum", "NSum"), _sum),
    **dict.fromkeys(_ACCENTS, _accented),
    "Subscript": _subscript,
    "Plus": lambda _, head, terms: Node(Kind.SUM, head.token, tuple(terms)),
    "Times": lambda _, head, factors: Node(Kind.PRODUCT, head.token, tuple(factors)),
    "Power": lambda code, head, arguments: Node(Kind.POWER, head.token, code.pair(head, arguments)),
    "Rational": lambda code, head, arguments: quotient(*code.pair(head, arguments)),
}
