"""What a bracket means straight after a symbol.

q(f), q(s) in an integral over s    the function itself
q(n − 1), q[n − 1]                  a term of a series
H[θ]                                a transform
a(b + c), q(qθ′)′, c(f − af*)^¼     a product
q(0), u(x + ε), Λ(a)                a product, or a value somewhere else: refused
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import sympy as sp

from asymkit.algebra.jets import Element, Jet
from asymkit.notation.reading.meaning.context import Context, Outer
from asymkit.notation.reading.meaning.transforms import is_argument
from asymkit.notation.reading.tokens import ambiguity
from asymkit.notation.reading.tree import Joint, Kind, Node, core, unbracketed, with_core
from asymkit.notation.reading.vocabulary import CONSTANTS
from asymkit.notation.writing.text import text

SIDE_BY_SIDE = (Joint.NOTHING, Joint.BLANK, Joint.SPACE)


def is_bracket(node: Node) -> bool:
    """Whether it is one that is printed."""
    return node.kind is Kind.SUM and len(node.parts) == 1 and node.token.kind in ("(", "[", "\\{")


def text_of(value: sp.Expr) -> str:
    """A value in a message."""
    return text(value.replace(Outer, lambda inside, _: inside))


def shown(value: sp.Expr) -> str:
    """A value as a factor in a message."""
    return f"({text_of(value)})" if value.is_Add else text_of(value)


def symbols_with_arguments(node: Node) -> list[tuple[str, str]]:
    """The u and the x of each u(x) in a tree, as far as that shows without their meanings."""
    pairs = []
    for part in node.walk():
        if part.kind in (Kind.CALL, Kind.INDEX) and part.parts[0].kind is not Kind.BUILTIN:
            pairs += [(part.parts[0], argument) for argument in part.parts[1:2]]
        for head, factor in pairwise(part.parts if part.kind is Kind.ROW else ()):
            if factor.joint in SIDE_BY_SIDE and (is_bracket(core(factor)) or core(factor).kind is Kind.LIST):
                pairs.append((head, core(factor).parts[0]))
    stems = [
        (core(core(head).parts[0]) if core(head).kind is Kind.INDEX else core(head), inside) for head, inside in pairs
    ]
    return [(stem.name, unbracketed(inside).name) for stem, inside in stems if stem.name and unbracketed(inside).name]


def attached(context: Context, factors: Sequence[Node]) -> list[Node]:
    """The factors of a row, with each bracket that is an argument or an index joined to its symbol."""
    result = [factors[0]]
    for factor in factors[1:]:
        head = result[-1]
        joined = None
        if factor.joint in SIDE_BY_SIDE and Kind.PREFIX not in (core(head).kind, core(factor).kind):
            joined = _transformed(context, head, factor) or _with_bracket(context, head, factor)
        if joined is None:
            result.append(factor)
        else:
            result[-1] = replace(joined, joint=head.joint)
    return result


def _transformed(context: Context, head: Node, factor: Node) -> Node | None:
    """H[θ], or Hθ."""
    argument = core(factor)
    if context.lexicon.transform(head.name) is None or argument.kind is Kind.LIST:
        return None
    if not is_argument(context, context.lexicon.ours(head.name), context.build(argument)):
        return None
    if not is_bracket(argument):
        return Node(Kind.CALL, head.token, (head, factor))
    return with_core(factor, Node(Kind.CALL, head.token, (head, argument)))


def _with_bracket(context: Context, head: Node, factor: Node) -> Node | None:
    bracket = core(factor)
    if bracket.kind is Kind.LIST:
        return with_core(factor, Node(Kind.CALL, bracket.token, (head, *bracket.parts)))
    if not is_bracket(bracket):
        return None
    symbol = core(head)
    is_at_variable = context.level_of(bracket) is not None
    if not is_at_variable and head.kind is not Kind.POWER and _is_index(context, symbol, bracket):
        return with_core(factor, Node(Kind.INDEX, head.token, (head, bracket)))

    is_symbol = symbol.kind in (Kind.NAME, Kind.INDEX) and context.level_of(symbol) is None
    value = context.build(symbol)
    if is_at_variable and context.varies(value) and (is_symbol or value.has(Jet)) and context.level_of(symbol) is None:
        return with_core(factor, Node(Kind.CALL, bracket.token, (head, unbracketed(bracket))))
    if is_symbol and is_at_coordinate(context, head, bracket):
        return with_core(factor, head)
    if is_symbol and _may_be_argument(context, head, factor):
        function, argument = shown(context.build(head)), shown(context.build(bracket))
        if value == sp.Symbol("gamma"):
            message = ambiguity(f"gamma*{argument}", f"Gamma({text_of(context.build(bracket))})")
        else:
            message = ambiguity(
                f"{function}*{argument}", f"the value of {function} at {argument}, which cannot be read"
            )
        raise context.error(message, bracket)
    return None


def is_at_coordinate(context: Context, head: Node, argument: Node) -> bool:
    """U(z) is U, if z is another coordinate. But U′(z) is U′ only if z differs from the variable by a constant."""
    slopes = context.vocabulary.slopes
    coordinate = context.lexicon.value(unbracketed(argument).name)
    if coordinate not in slopes or context.level_of(argument) is not None:
        return False
    return isinstance(context.build(head), Jet) and (head.kind is Kind.NAME or slopes[coordinate] == 1)


def _is_index(context: Context, symbol: Node, bracket: Node) -> bool:
    """So for q[2], q[2n] and q(n − 1), but not q[1 − q²] or F(n + γ)."""
    if context.lexicon.series(symbol.name) is None:
        return False
    index = context.build(bracket)
    if not index.free_symbols <= context.lexicon.counters:
        return False
    is_shift = all(abs(index.coeff(counter)) == 1 for counter in index.free_symbols)
    return bracket.token.kind == "[" or (is_shift and not index.is_number)


def _may_be_argument(context: Context, head: Node, factor: Node) -> bool:
    """Whether the bracket of `factor` could be a point at which the symbol `head` is taken."""
    bracket = core(factor)
    function = context.build(core(head))
    argument = context.build(bracket)
    is_marked = factor is not bracket
    is_spaced = factor.joint is not Joint.NOTHING
    if bracket.token.kind != "(" or factor.joint is Joint.SPACE or function in CONSTANTS.values():
        return False
    if not context.varies(function):
        # Plain text has the gamma function of other languages. The rest is a dependence on a parameter: Λ(a).
        is_typed_gamma = head.name == "gamma" and context.text.startswith("gamma(", head.token.column - 1)
        is_lone = bool(unbracketed(bracket).name) and not isinstance(argument, Jet) and not argument.is_number
        is_at_number = function == context.vocabulary.subject and argument.is_number
        return is_typed_gamma or is_at_number or (is_lone and not is_spaced and head.kind is not Kind.POWER)

    points = {context.vocabulary.variable, *(level.symbol for level in context.levels)}
    if argument.atoms(Jet) - points or argument.has(Element):
        return bool(unbracketed(bracket).name) and not is_marked and not is_spaced
    if not argument.is_Add:
        is_growth = factor.kind is Kind.POWER and not context.build(factor.parts[1]).is_number
        return not is_growth and not (is_spaced and is_marked)
    if context.is_constant(argument):
        return argument.is_number and not is_spaced
    # A sum that holds the variable is a point only if it is a shift or a reflection.
    offset, moving = argument.as_independent(*(points - {None}), Outer, as_Add=True)
    is_linear = all(
        term.as_coeff_Mul()[1] in points or isinstance(term.as_coeff_Mul()[1], Outer)
        for term in sp.Add.make_args(moving)
    )
    is_small_shift = offset.as_coeff_Mul()[1].is_Symbol and not is_marked
    return is_linear and (is_small_shift or not (is_spaced or head.kind is Kind.POWER))
