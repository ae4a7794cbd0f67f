"""A transform that is written with its argument, as the Hilbert transform H[θ₁] is for H1."""

import sympy as sp

from asymkit.algebra.jets import Element, Jet, split_primes
from asymkit.notation.reading.meaning.context import Context
from asymkit.notation.reading.tree import Node
from asymkit.notation.writing.text import text


def is_argument(context: Context, name: str, value: sp.Expr) -> bool:
    """Whether `value` holds what the transform `name` acts on."""
    source = context.vocabulary.transforms[name].source
    return any(jet.name.startswith(source.name) for jet in value.atoms(Jet))


def image(context: Context, name: str, argument: sp.Expr, node: Node) -> sp.Expr:
    """The transform is linear and commutes with d/dx, so H[θ₀ + Bθ₁′] = H0 + B H1′."""
    terms = []
    for term in sp.Add.make_args(argument):
        factors = sp.Mul.make_args(term)
        functions = [factor for factor in factors if not context.is_constant(factor)]
        value = _of_function(context, name, functions[0]) if len(functions) == 1 else None
        if value is None:
            raise context.error(f"{name}[{text(term)}] has no name in this problem", node)
        terms.append(term / functions[0] * value)
    return sp.Add(*terms)


def _of_function(context: Context, name: str, function: sp.Expr) -> sp.Expr | None:
    source = context.vocabulary.transforms[name].source
    jet = function.args[0] if isinstance(function, Element) else function
    if not isinstance(jet, Jet) or not jet.name.startswith(source.name):
        return None
    marks, _ = split_primes(jet.name.removeprefix(source.name))
    own = context.lexicon.own
    result = own.series(name + marks) if isinstance(function, Element) else own.value(name + marks)
    if not isinstance(result, Jet):
        return None
    primed = result.prime(jet.order)
    return Element(primed, function.args[1]) if isinstance(function, Element) else primed
