"""How factors that stand side by side are grouped: where the argument of sin or d/dx ends, and what a slash divides by.

The conventions of papers are followed. Where they do not settle it, the row is refused with both readings.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import sympy as sp

from asymkit import limits
from asymkit.algebra.jets import Element, Jet
from asymkit.notation.reading.meaning.brackets import SIDE_BY_SIDE, attached, is_bracket, shown, text_of
from asymkit.notation.reading.meaning.context import Context, Outer
from asymkit.notation.reading.tokens import ParseError, ambiguity
from asymkit.notation.reading.tree import Joint, Kind, Node, combined, core, unbracketed, with_core
from asymkit.notation.reading.vocabulary import CIRCULAR, HYPERBOLIC

_OF_ANGLES = (*CIRCULAR, *HYPERBOLIC, "arg")
"""Their argument is an angle, which has its coefficients before it: cos θ q is never cos(θq)."""

_LOGARITHMS = ("log", "ln")
_PARTS = ("re", "im", "Re", "Im")


def grouped(context: Context, row: Node) -> Node:
    """The row as a plain product. `context` must give exact values."""
    if id(row) in context.notes.groupings:
        return context.notes.groupings[id(row)]
    factors = attached(context, row.parts)
    places = [place for place, factor in enumerate(factors) if core(factor).kind is Kind.PREFIX]
    depth = last = 0
    # From the right, so that in log sin x the sine is whole when the logarithm takes it.
    for place in reversed(places):
        depth = depth + 1 if place + 1 == last else 1
        last = place
        if depth > limits.NESTING:
            raise context.error(f"functions are nested deeper than the limit of {limits.NESTING}", factors[place])
        prefix, *rest = factors[place:]
        count = _scope(context, core(prefix), rest)
        head, *others = core(prefix).parts
        call = Node(Kind.CALL, head.token, (head, _product(rest[:count]), *others))
        factors[place : place + 1 + count] = [replace(with_core(prefix, call), joint=prefix.joint)]
    for factor, following in pairwise(factors):
        _check_harmonic(context, factor, following)
    for place in range(1, len(factors) - 1):
        if factors[place].joint is Joint.OVER and factors[place + 1].joint in SIDE_BY_SIDE:
            _check_denominator(context, *factors[place - 1 : place + 2])
    context.notes.groupings[id(row)] = _product(factors)
    return context.notes.groupings[id(row)]


def _product(factors: Sequence[Node]) -> Node:
    parts = [Node(Kind.INVERSE, part.token, (part,)) if part.joint is Joint.OVER else part for part in factors]
    return combined(Kind.PRODUCT, factors[0].token, parts)


def _scope(context: Context, prefix: Node, rest: Sequence[Node]) -> int:
    """How many of the factors after `prefix` it acts on: any constants, and then the first factor that varies."""
    name = context.lexicon.ours(prefix.parts[0].name) or prefix.parts[0].word
    if not rest or rest[0].joint not in SIDE_BY_SIDE:
        raise context.error(f"{'this derivative' if name == 'diff' else name} has nothing to act on", prefix)
    count = 1
    while count < len(rest) and context.is_constant(context.build(rest[count - 1])):
        following = rest[count]
        # The bracket of cot π(s − x) is in the argument, but that of cos α (1 + x) may not be.
        is_multiple = name in _OF_ANGLES and rest[count - 1].token.text != "1" and _is_literal(rest[count - 1])
        is_group = is_bracket(core(following)) and not (is_multiple and is_bracket(following))
        is_apart = following.joint is Joint.SPACE or is_group or _is_function(context, following)
        if following.joint not in SIDE_BY_SIDE or (is_apart and name != "diff"):
            break
        count += 1

    if name == "diff":
        _check_derivative(context, prefix, rest[:count], rest[count:])
    elif not _are_coefficients(context, name, rest[:count]):
        raise _unclear(context, prefix, rest[: count - 1], rest[count - 1])
    elif count < len(rest) and not _ends_argument(context, name, rest[:count], rest[count]):
        raise _unclear(context, prefix, rest[:count], rest[count])
    return count


def _is_function(context: Context, factor: Node) -> bool:
    """Whether it is a function or an operator with its argument. That ends the argument of one before it."""
    node = core(factor)
    if node.kind is not Kind.CALL:
        return factor.kind is Kind.POWER and node.word == "e"
    head = node.parts[0]
    return head.word not in ("sqrt", "abs") and (head.kind is Kind.BUILTIN or context.lexicon.is_function(head.name))


def _is_literal(factor: Node) -> bool:
    return factor.kind is Kind.NUMBER or factor.word == "pi"


def _is_coefficient(value: sp.Expr) -> bool:
    """A number, or a small letter such as the k of sin kx."""
    return all(symbol.name[0].islower() for symbol in value.free_symbols)


def _are_coefficients(context: Context, name: str, argument: Sequence[Node]) -> bool:
    """Whether the factors before the last belong to the argument: so in sin 2πkx, but not sin G Q or log n q."""
    *coefficients, last = map(context.build, argument)
    if not coefficients:
        return True
    if name in _LOGARITHMS:
        return all(value.is_number for value in coefficients) and argument[-1].joint is Joint.NOTHING
    if last.has(Element) or (last.has(Jet) and len(coefficients) > 1 and name != "exp"):
        return False
    return all(map(_is_coefficient, coefficients))


def _ends_argument(context: Context, name: str, argument: Sequence[Node], following: Node) -> bool:
    """Whether convention puts the next factor outside the function."""
    last, after = context.build(argument[-1]), context.build(following)
    is_whole = not context.is_constant(last) or not _is_coefficient(last)
    is_angle = name in _OF_ANGLES and (name == "arg" or isinstance(last, Jet | Element | Outer))
    if name in _PARTS:
        return following.joint is Joint.OVER and context.is_constant(after)
    if _is_function(context, following):
        return True
    if following.joint is Joint.OVER:
        return name == "arg" or after == last or (is_angle and len(argument) == 1 and after.has(Jet))
    if following.joint is Joint.TIMES:
        return is_whole
    if following.joint is Joint.SPACE:
        return is_whole or name in _LOGARITHMS or after.has(Element)
    is_derivative = any(jet.order for jet in after.atoms(Jet))
    return is_angle or (is_whole and name in _OF_ANGLES and (is_bracket(core(following)) or is_derivative))


def _check_harmonic(context: Context, factor: Node, following: Node) -> None:
    """By an old custom, cos(n + 1)θ is cos((n + 1)θ)."""
    if factor.kind is not Kind.CALL or factor.parts[0].word not in CIRCULAR or len(factor.parts) != 2:
        return
    if following.joint not in (Joint.NOTHING, Joint.BLANK) or not following.word:
        return
    multiple = context.build(factor.parts[1])
    if multiple.is_Add and multiple.free_symbols and multiple.free_symbols <= context.lexicon.counters:
        raise _unclear(context, factor, factor.parts[1:], following)


def _check_derivative(context: Context, prefix: Node, operand: Sequence[Node], rest: Sequence[Node]) -> None:
    """d/dx u v may be u′v or (uv)′. Only a bracket and then a space or a sign of multiplication says which."""
    if rest and is_bracket(operand[-1]) and rest[0].joint in (Joint.SPACE, Joint.TIMES):
        return
    for factor in rest:
        if not context.is_constant(context.build(factor)):
            raise _unclear(context, prefix, operand, factor)


def _unclear(context: Context, prefix: Node, argument: Sequence[Node], following: Node) -> ParseError:
    name = prefix.parts[0].word
    value = context.build(_product(argument))
    alone, inside = text_of(value), shown(value)
    more = ("/" if following.joint is Joint.OVER else "*") + shown(context.build(following))
    if name == "diff":
        return context.error(ambiguity(f"({alone})'{more}", f"({inside}{more})'"), following)
    return context.error(ambiguity(f"{name}({alone}){more}", f"{name}({inside}{more})"), following)


def _check_denominator(context: Context, numerator: Node, denominator: Node, following: Node) -> None:
    """After a/b, a further factor multiplies the fraction only if something shows that the denominator has ended."""
    is_spaced = following.joint is not Joint.NOTHING
    value = context.build(denominator)
    inner = core(denominator)
    if inner.kind is Kind.SUM:
        # Whoever brackets one product would have put the next factor in with it.
        is_sum = unbracketed(inner).kind is Kind.SUM
        has_ended = not is_sum or (is_spaced and not is_bracket(core(following)))
    else:
        is_call = inner.kind is Kind.CALL and context.lexicon.is_function(inner.parts[0].word)
        has_ended = is_spaced and (value.is_number or is_call)
    if not has_ended:
        a, b, c = (shown(context.build(part)) for part in (numerator, denominator, following))
        raise context.error(ambiguity(f"({a}/{b})*{c}", f"{a}/({b}*{c})"), following)
