"""The names in a formula that are not yet defined, from which `analyse` finds the unknown and the variable."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from asymkit.errors import InputError
from asymkit.notation.reading import syntax
from asymkit.notation.reading.formula import Conventions, lexicon_of, syntax_of
from asymkit.notation.reading.lexicon import Lexicon, subscripted
from asymkit.notation.reading.meaning.brackets import symbols_with_arguments
from asymkit.notation.reading.meaning.indices import free_names
from asymkit.notation.reading.tree import Kind, Node, Syntax, unbracketed
from asymkit.notation.reading.vocabulary import CLAIM_FUNCTIONS, Vocabulary

_USUAL_VARIABLES = ("x", "t", "z", "s", "r", "xi", "eta", "zeta", "tau", "phi")
"""Those that make a subscript a derivative, as in u_xx, before the variable is known."""


class Survey(NamedTuple):
    """What a formula shows of its names. They are asymkit's, once the author's table has been applied."""

    notation: str
    undefined: frozenset[str]
    """The names that the vocabulary lacks."""
    functions: frozenset[str]
    """Those of them that are differentiated, or failing that, those that are written with an argument."""
    variables: frozenset[str]
    """The names, defined or not, with respect to which something is differentiated, or at which a function is taken."""


def survey(text: str, vocabulary: Vocabulary, conventions: Conventions) -> Survey:
    r"""Look at `text` with the names that are known so far.

    >>> found = survey(r"\epsilon \frac{d^2 w}{dt^2} + w = 1", Vocabulary({}), Conventions())
    >>> sorted(found.undefined), set(found.functions), set(found.variables)
    (['eps', 't', 'w'], {'w'}, {'t'})
    """
    lexicon = lexicon_of(vocabulary, conventions)
    notation, found = syntax_of(text, vocabulary, conventions)
    result = _survey(notation, found, lexicon)
    if notation == "text" and not result.undefined:
        # An unknown called ab is not the product of the parameters a and b.
        try:
            return _survey(notation, syntax.read(text, lexicon, products=False), lexicon)
        except InputError:
            return result
    return result


def _survey(notation: str, found: Syntax, lexicon: Lexicon) -> Survey:
    names = {node.name for tree in found.trees for node in free_names(tree)}
    nodes = [node for tree in found.trees for node in tree.walk()]
    differentiated: set[str] = set()
    variables: set[str] = set()
    for node in nodes:
        for operand, variable in _derivatives(node):
            differentiated |= {part.name for part in operand.walk()}
            variables.add(variable)

    for name in sorted(name for name in names if not lexicon.knows(name)):
        for variable in (*sorted(lexicon.variables), *_USUAL_VARIABLES):
            for function, _ in subscripted(name, variable):
                names = names - {name} | {function}
                differentiated.add(function)
                variables.add(variable)

    # Re and arg are functions only where they are given an argument.
    heads = {node.parts[0].name for node in nodes if node.kind in (Kind.CALL, Kind.PREFIX)}
    symbols = {name for name in names - heads if lexicon.function(name) is CLAIM_FUNCTIONS.get(name, False)}

    def undefined(typed: Iterable[str]) -> frozenset[str]:
        """A name that the author has defined by an expression is not undefined, but the names in that may be."""
        own: set[str] = set()
        for name in filter(None, typed):
            definition = lexicon.definition(name)
            own |= {node.name for node in free_names(definition.tree)} if definition else {lexicon.ours(name)}
        return frozenset(name for name in own if name in symbols or not lexicon.own.knows(name))

    pairs = [pair for tree in found.trees for pair in symbols_with_arguments(tree)]
    variables |= {argument for function, argument in pairs if function in differentiated and undefined([function])}
    functions = undefined(differentiated - variables)
    if not functions:
        functions = undefined(function for function, _ in pairs)
        variables |= {argument for function, argument in pairs if undefined([function])}
    return Survey(notation, undefined(names), functions, frozenset(map(lexicon.ours, variables - {""})))


def _derivatives(node: Node) -> list[tuple[Node, str]]:
    """What the node itself differentiates, each with the variable, if that is named. A dot is d/dt."""
    if node.kind in (Kind.PRIMES, Kind.ORDER):
        return [(node.parts[0], "t" if node.token.kind == "dotted" else "")]
    if node.kind is Kind.CALL and node.parts[0].word in ("diff", "Derivative") and len(node.parts) > 2:
        return [(node.parts[1], unbracketed(node.parts[2]).name)]
    pairs = pairwise(node.parts if node.kind is Kind.ROW else ())
    return [(operand, d.parts[1].name) for d, operand in pairs if d.kind is Kind.PREFIX and len(d.parts) > 1]
