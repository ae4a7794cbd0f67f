"""The letters that count: the free index of a claim, and the index of a sum."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import sympy as sp

from asymkit.algebra.jets import INFINITY, Total
from asymkit.notation.reading import sizes
from asymkit.notation.reading.lexicon import INDEX_LETTERS, Lexicon
from asymkit.notation.reading.meaning.context import Context
from asymkit.notation.reading.tree import Kind, Node, named, primed_name, unbracketed

_WHOLE_LETTERS = frozenset("jklmn")
"""These are whole numbers wherever they stand."""

_BINDERS = ("sum", "int", "pvint")


def free_names(tree: Node, lexicon: Lexicon | None = None, indices_only: bool = False) -> Iterator[Node]:
    """The names that no sum or integral in the tree binds. With a `lexicon`, the k of q_k is one of them."""
    waiting = [(tree, frozenset[str](), not indices_only)]
    while waiting:
        node, bound, is_wanted = waiting.pop()
        if node.name and node.name not in bound:
            if is_wanted:
                yield node
            letter = lexicon.index_letter(node.name) if lexicon else ""
            if letter and letter not in bound:
                yield named(letter, node.token.column)
        elif node.kind is Kind.CALL and node.parts[0].word in _BINDERS and len(node.parts) == 5:
            _, body, letter_node, *bounds = node.parts
            waiting.append((body, bound | {primed_name(letter_node).rstrip("'")}, is_wanted))
            waiting += [(part, bound, is_wanted) for part in bounds]
        elif node.kind is Kind.INDEX:
            waiting += [(node.parts[0], bound, is_wanted), (node.parts[1], bound, True)]
        else:
            waiting += [(part, bound, is_wanted) for part in node.parts]


def with_free_index(context: Context, trees: Sequence[Node]) -> Lexicon:
    """The lexicon in which the author's one free index, whatever its letter, is the problem's."""
    lexicon = context.lexicon
    counter = context.vocabulary.counter or context.vocabulary.names.get("n")
    if not isinstance(counter, sp.Symbol):
        return lexicon
    letters = {node.name: node for tree in trees for node in free_names(tree, lexicon, indices_only=True)}
    if context.vocabulary.counter is not None:
        letters |= {node.name: node for tree in trees for node in free_names(tree) if node.name in _WHOLE_LETTERS}
    if any(lexicon.value(letter) == counter for letter in letters):
        return lexicon
    free = sorted(letter for letter in letters if _may_count(letter, lexicon))
    if len(free) > 1:
        raise context.error(f"there are two free indices, {free[0]} and {free[1]}", letters[free[1]])
    if not free:
        return lexicon
    context.notes.remarks.append(f"{free[0]} is read as the whole number {counter}")
    return lexicon.with_indices({free[0]: counter})


def _may_count(letter: str, lexicon: Lexicon) -> bool:
    """Whether it is unknown, or a usual letter for an index whose own meaning makes no sense in one."""
    if len(letter) > 1 or letter in lexicon.authors or lexicon.is_variable(letter):
        return False
    value = lexicon.value(letter)
    if value is None:
        return lexicon.series(letter) is None
    return letter in INDEX_LETTERS and value in (sp.Symbol(letter), sp.I)


def summation(context: Context, head: Node, arguments: Sequence[Node]) -> sp.Expr:
    """sum(g, j, lower, upper). The index has a meaning in the summand alone."""
    if len(arguments) != 4 or not arguments[1].name:
        raise context.error("write sum(summand, j, lower, upper)", head)
    summand, letter, typed_lower, typed_upper = arguments
    exact = replace(context, keeps_numerals=False)
    lower = exact.build(typed_lower)
    upper = INFINITY if unbracketed(typed_upper).word in ("oo", "inf") else exact.build(typed_upper)
    if any(end.is_number and not end.is_Integer for end in (lower, upper)):
        raise context.error("the bounds of a sum must be whole numbers", head)

    index = _fresh(letter.name, summand, context.lexicon)
    inside = replace(context, lexicon=context.lexicon.with_indices({letter.name: index}))
    term = inside.build(summand)
    with context.blaming(head):
        sizes.check_sum(term, index, lower, upper)
    return Total(term, index, lower, upper)


def _fresh(letter: str, summand: Node, lexicon: Lexicon) -> sp.Symbol:
    """The symbol of that letter, unless another name in the summand stands for it, as a free index k does for n."""
    others = {node.name for node in free_names(summand, lexicon)} - {letter}
    taken = {lexicon.value(name) for name in others} | set(map(sp.Symbol, others))
    spare = (letter, *"jlm", *(f"j{number}" for number in range(len(taken) + 1)))
    return next(symbol for symbol in map(sp.Symbol, spare) if symbol not in taken)
