"""What a symbol with arguments, an index or an order means."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from asymkit.algebra.jets import Element, Jet
from asymkit.notation.reading import sizes
from asymkit.notation.reading.lexicon import INDEX_DIGITS, stem_of
from asymkit.notation.reading.meaning.brackets import is_at_coordinate, shown
from asymkit.notation.reading.meaning.context import Context
from asymkit.notation.reading.meaning.derivatives import differentiated
from asymkit.notation.reading.meaning.indices import summation
from asymkit.notation.reading.meaning.integrals import integral
from asymkit.notation.reading.meaning.transforms import image, is_argument
from asymkit.notation.reading.tokens import ambiguity, plain_name
from asymkit.notation.reading.tree import FIRST_BRACKETED_DERIVATIVE, Kind, Node, core, named, unbracketed, with_core
from asymkit.notation.reading.vocabulary import CLAIM_FUNCTIONS, FUNCTIONS, Function
from asymkit.notation.writing.text import text


def call(context: Context, node: Node) -> sp.Expr:
    """An operator such as diff(...), a function such as sin(...), or u(x) for the unknown u."""
    head, *arguments = node.parts
    lexicon = context.lexicon
    if head.word in _OPERATORS and (head.kind is Kind.BUILTIN or lexicon.is_operator(head.name)):
        return _OPERATORS[head.word](context, head, arguments)
    builtins = FUNCTIONS.get(head.word) or CLAIM_FUNCTIONS.get(head.word)
    function = builtins if head.kind is Kind.BUILTIN else lexicon.function(head.name)
    if function is not None:
        return _applied(context, function, head, arguments)

    levels = [level for level in map(context.level_of, arguments) if level is not None]
    takes_index = lexicon.series(core(head).name) is not None or lexicon.transform(head.name) is not None
    if takes_index and len(arguments) == 1 and not levels and not context.build(arguments[0]).is_number:
        return element(context, node)
    value = context.build(head)
    are_symbols = all(unbracketed(argument).name or context.level_of(argument) for argument in arguments)
    if are_symbols and context.varies(value) and len(set(levels)) == 1:
        return context.at(value, levels[0])
    if are_symbols and context.varies(value) and len(arguments) > 1 and not levels:
        context.notes.remarks.append(f"the arguments of {shown(value)} are left out")
        return value
    if len(arguments) == 1 and is_at_coordinate(context, head, arguments[0]):
        return value
    name = shown(value)
    variable = context.vocabulary.variable
    hint = f", but of {variable}" if variable is not None and context.varies(value) else ""
    raise context.error(f"{name} is not a function of this{hint}: for a product write {name}*(...)", node)


def _applied(context: Context, function: Function, head: Node, arguments: Sequence[Node]) -> sp.Expr:
    if len(arguments) != 1:
        raise context.error(f"{head.word} takes one argument; write a decimal with a point, not a comma", head)
    argument = context.build(arguments[0])
    with context.blaming(head):
        sizes.check_argument(head.word, argument)
    value = function(argument)
    return context.vocabulary.forms.get(value, value)


def element(context: Context, node: Node) -> sp.Expr:
    """q[n-1], or q'[n-1] with its primes before the index. Other languages write q[x] and H[θ] in the same way."""
    head, typed_index = node.parts
    if context.level_of(typed_index) is not None:
        return context.build(replace(node, kind=Kind.CALL))
    stem = core(head)
    lexicon = context.lexicon
    if lexicon.transform(head.name) and is_argument(context, lexicon.ours(head.name), context.build(typed_index)):
        return image(context, lexicon.ours(head.name), context.build(typed_index), node)

    index = replace(context, keeps_numerals=False).build(typed_index)
    series = lexicon.series(stem.name)
    if series is None:
        # The subscript may be a label that looks like an index, as those of q̄₁ and q̄₋₁ do.
        labelled = plain_name(f"{stem.name}_{index}")
        if stem.name and lexicon.knows(labelled):
            return context.build(with_core(head, named(labelled, stem.token.column)))
        context.build(stem)
        raise context.error(f"{stem.token.text} takes no index: for a product write * before the bracket", node)
    limit = 10**INDEX_DIGITS
    is_in_range = index.is_Integer and abs(index) < limit
    if (index.is_number and not is_in_range) or not context.is_constant(index):
        raise context.error(f"an index must be a whole number below {limit}, or an expression in n", typed_index)
    return _term(context, Element(series, index), head)


def bracketed_order(context: Context, node: Node) -> sp.Expr:
    """u^{(4)} is a derivative. But u^{(1)} and u^{(n)} are also usual for the terms of a series."""
    base, typed = node.parts
    lexicon = context.lexicon
    order = replace(context, keeps_numerals=False).build(typed)
    # The author may have said which: 'u^{(0)}' = "q0", or 'u^{(n)}' = "q[n]" for every term.
    general_term = lexicon.authors.get(f"{core(base).name}^n")
    if general_term and (series := lexicon.series_of(general_term)) is not None:
        return _term(context, Element(series, order), base)
    if (key := f"{core(base).name}^{order}") in lexicon.authors:
        return _term(context, context.build(named(key, node.token.column)), base)

    value = context.build(base)
    # Where there are several series of coefficients, U^{(1)}_n is a term of the series U1.
    if isinstance(value, Element) and (series := lexicon.series(f"{value.args[0]}{order}")) is not None:
        return Element(series, value.args[1])
    counts = order.xreplace(dict.fromkeys(order.free_symbols & lexicon.counters, sp.S.Zero)).is_Integer
    if not counts or not isinstance(value, Jet | Element) or not value.has(Jet):
        return context.build(replace(node, kind=Kind.POWER))
    name, k = shown(value), shown(order)
    derivative = f"the derivative of {name} of order {k}"
    if lexicon.series(f"{stem_of(name)}{order}") is not None:
        raise context.error(f"write this coefficient as {stem_of(name)}{order}[...], with its index in brackets", node)
    is_low = not order.is_Integer or order < FIRST_BRACKETED_DERIVATIVE
    if is_low and lexicon.series(core(base).name) is not None:
        raise context.error(ambiguity(f"the term {name}[{text(order)}]", derivative), node)
    if not order.is_Integer or order < 1:
        raise context.error(ambiguity(f"the power {name}^{k}", derivative), node)
    return differentiated(context, value, int(order), node)


def _term(context: Context, value: sp.Expr, head: Node) -> sp.Expr:
    """A term of a series, with any primes that stand before its index."""
    if head.kind is Kind.PRIMES and value != 0:
        return differentiated(context, value, len(head.token.text), head)
    return value


def _diff(context: Context, head: Node, arguments: Sequence[Node]) -> sp.Expr:
    """diff(u, x), diff(u, x, times) or diff(u, x, x)."""
    exact = replace(context, keeps_numerals=False)
    x = context.vocabulary.variable
    if len(arguments) < 2:
        raise context.error(f"write diff(u, {x}) or diff(u, {x}, 4)", head)
    operand, variable, *more = arguments
    if not _is_variable(exact, variable):
        wanted = f"can be taken only with respect to {x}" if x is not None else "has no meaning in this claim"
        raise context.error(f"a derivative {wanted}", variable)
    times = sp.Integer(1 + len(more))
    if not all(_is_variable(exact, argument) for argument in more):
        times = exact.build(more[0])
        if len(more) > 1 or not times.is_Integer or times < 1:
            raise context.error(f"write diff(u, {x}) or diff(u, {x}, 4)", head)
    return differentiated(context, context.build(operand), int(times), head)


def _is_variable(context: Context, node: Node) -> bool:
    """Whether it is the variable, or differs from that by a constant."""
    if context.level_of(node) is not None:
        return True
    if unbracketed(node).name and not context.lexicon.knows(unbracketed(node).name):
        return False
    value = context.build(node)
    return value == context.vocabulary.variable or context.vocabulary.slopes.get(value) == 1


_OPERATORS = {"diff": _diff, "Derivative": _diff, "int": integral, "pvint": integral, "sum": summation}
