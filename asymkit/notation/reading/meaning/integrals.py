"""Integrals. Whatever an author calls the variable of integration, it becomes `DUMMY`, and q(s) becomes the jet q.

An `Int` knows only its own variable, so a factor that is taken at an outer one is moved out in front of it:

    ∫ exp(x − s) u(s) ds = exp(x) ∫ exp(−s) u ds.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from asymkit.algebra.jets import DUMMY, INFINITY, Element, Int, Jet
from asymkit.notation.reading import sizes
from asymkit.notation.reading.meaning.brackets import symbols_with_arguments
from asymkit.notation.reading.meaning.context import Context, Level, Outer, at_own_level
from asymkit.notation.reading.meaning.indices import free_names
from asymkit.notation.reading.meaning.transforms import image
from asymkit.notation.reading.tokens import ambiguity
from asymkit.notation.reading.tree import Kind, Node, primed_name, unbracketed

Span = tuple[sp.Expr, sp.Expr]
"""The bounds of an integral."""

_USUAL_DUMMIES = frozenset(("s", "t", "u", "v", "w", "x", "y", "z", "p", "r", "tau", "xi", "zeta", "eta", "sigma"))


def integral(context: Context, head: Node, arguments: Sequence[Node]) -> sp.Expr:
    """int(g, t, lower, upper), or int(g, lower, upper), where the integrand shows what it is integrated over."""
    if len(arguments) not in (3, 4) or (len(arguments) == 4 and not primed_name(arguments[1])):
        raise context.error("write int(integrand, lower, upper), or int(integrand, t, lower, upper)", head)
    typed, *named, typed_lower, typed_upper = arguments
    lower, upper = (bound(context, node) for node in (typed_lower, typed_upper))
    # Choices are made on the exact values, so that they are the same when the numerals are kept.
    exact = replace(context, keeps_numerals=False)
    span = (bound(exact, typed_lower), bound(exact, typed_upper))
    name = primed_name(named[0]) if named else _dummy_in(context, typed, span)
    inside = replace(context, levels=(*context.levels, _level(context, name, is_guessed=not named)))
    integrand = inside.build(typed)

    # In ∫ q dθ, θ is a function, and q is not written as a function of it.
    meaning = context.lexicon.value(name) if named else None
    is_function = (
        isinstance(meaning, Jet) and meaning != DUMMY and name not in {t for _, t in symbols_with_arguments(typed)}
    )
    if is_function and integrand.atoms(Jet) - {DUMMY}:
        readings = f"an integral with the factor {name}'", f"one in which {name} is only a dummy, as in q({name})"
        raise context.error(ambiguity(*readings), named[0])
    if integrand.has(Outer) and (known := _as_transform(inside, head, integrand, span)) is not None:
        return known
    if head.word == "pvint":
        raise context.error("a principal value can be read only where it defines the problem's transform", head)
    parts = _separated(inside, integrand, head)
    terms = [outer * Int(_with_one_variable(inside, inner), lower, upper) for outer, inner in parts.items()]
    return _unwrapped(sp.Add(*terms), len(context.levels))


def bound(context: Context, node: Node) -> sp.Expr:
    """A bound of an integral or of a sum, which is the one place where infinity may stand."""
    node = unbracketed(node)
    if node.kind is Kind.NEGATIVE:
        return -bound(context, node.parts[0])
    return INFINITY if node.word in ("oo", "inf") else context.build(node)


def _with_one_variable(context: Context, integrand: sp.Expr) -> sp.Expr:
    """`DUMMY` throughout, unless it is only the bound of an inner integral: that is then the variable."""
    variable = context.vocabulary.variable
    if variable is None or context.levels[-1].symbol != DUMMY:
        return integrand
    is_explicit = integrand.xreplace({inner: sp.Dummy() for inner in integrand.atoms(Int)}).has(DUMMY)
    return at_own_level(integrand, {variable: DUMMY} if is_explicit else {DUMMY: variable})


def _level(context: Context, name: str, is_guessed: bool) -> Level:
    """With no name, the integral is over the independent variable, by any of its names."""
    variable = context.vocabulary.variable
    if not name:
        return Level(context.lexicon.variables, variable or DUMMY)
    # A user's own unknown may be called s, as `DUMMY` is.
    is_taken = variable is not None and DUMMY in context.vocabulary.series.values()
    symbol = variable if context.lexicon.is_variable(name) or is_taken else DUMMY
    return Level(frozenset([name]), symbol, is_guessed)


def _dummy_in(context: Context, integrand: Node, span: Span) -> str:
    """The letter of the integrand that is its variable of integration, or nothing if that is the independent one."""
    lexicon = context.lexicon
    # A letter that was only guessed to be the dummy of an integral around this one goes to the nearest.
    guessed = {name for level in context.levels if level.is_guessed for name in level.names}
    names = {
        node.name for node in free_names(_own_part(integrand)) if context.level_of(node) is None or node.name in guessed
    }
    names -= {*lexicon.authors, *lexicon.indices}
    letters = {name for name in names if (name in _USUAL_DUMMIES or len(name) == 1) and lexicon.series(name) is None}
    candidates = {name for name in letters if lexicon.value(name) in (None, DUMMY)}
    candidates = candidates - guessed or candidates
    if not candidates:
        candidates = _known_dummies(context, integrand, names, letters & _USUAL_DUMMIES, span)
        context.notes.remarks += [f"{name} is read as the variable of integration" for name in candidates]
    if len(candidates) > 1:
        first, second = sorted(candidates)[:2]
        advice = f"write int(integrand, {first}, lower, upper)"
        raise context.error(f"this could be an integral over {first} or over {second}: {advice}", integrand)
    return candidates.pop() if candidates else ""


def _own_part(node: Node) -> Node:
    """Without the integrands of inner integrals that have no named variable, as their letters are their own."""
    is_unnamed = node.kind is Kind.CALL and node.parts[0].word == "int" and len(node.parts) == 4
    parts = node.parts[2:] if is_unnamed else node.parts
    return replace(node, kind=Kind.SUM if is_unnamed else node.kind, parts=tuple(map(_own_part, parts)))


def _known_dummies(context: Context, integrand: Node, names: set[str], letters: set[str], span: Span) -> set[str]:
    """Those of the `letters`, which all have a meaning, that cannot have it here."""
    lexicon = context.lexicon
    # The t of q(t).
    if (
        arguments := {t for function, t in symbols_with_arguments(integrand) if not lexicon.is_function(function)}
        & letters
    ):
        return arguments
    # The t of exp(−t²/2), unless the integral may be one along the surface of something that the equation needs.
    variable = context.vocabulary.variable
    is_along_surface = all(end.is_number for end in span) or any({variable, DUMMY} & end.free_symbols for end in span)
    values = {name: lexicon.value(name) for name in names}
    functions = {name for name, value in values.items() if isinstance(value, Jet | Element)}
    needed = functions | {name for name, value in values.items() if value in context.vocabulary.in_use}
    is_differentiated = any(node.kind is Kind.PRIMES for node in integrand.walk())
    symbols = {name for name in letters if isinstance(values[name], sp.Symbol) and functions <= {name}}
    return set() if is_differentiated else symbols - (needed if is_along_surface else set())


def _as_transform(inside: Context, head: Node, integrand: sp.Expr, span: Span) -> sp.Expr | None:
    """H, if the integral is the one that defines H[θ]."""
    lower, upper = span
    distance = inside.variable_at(len(inside.levels)) - inside.variable_at(0) if inside.vocabulary.variable else None
    for name, transform in inside.vocabulary.transforms.items():
        if distance is None or head.word not in transform.integrals or upper - lower != transform.period:
            continue
        argument = _comparable(integrand) / _comparable(transform.kernel(distance))
        if not argument.has(Outer):
            value = image(inside, name, argument, head)
            return value if len(inside.levels) == 1 else Outer(value, 0)
    return None


def _comparable(value: sp.Expr) -> sp.Expr:
    """With 1/cot for tan, and its argument multiplied out."""
    value = value.replace(sp.tan, lambda angle: 1 / sp.cot(angle))
    return value.replace(sp.cot, lambda angle: sp.cot(sp.expand_mul(angle)))


def _separated(inside: Context, integrand: sp.Expr, head: Node) -> dict[sp.Expr, sp.Expr]:
    """The integrand as Σ outer × inner, where no inner part holds an outer variable."""
    if not integrand.has(Outer):
        return {sp.S.One: integrand}
    for is_expanded in (False, True):
        if is_expanded:
            with inside.blaming(head):
                sizes.check_expansion(integrand)
            integrand = sp.expand(integrand, log=False, power_base=False)
        pairs = [term.as_independent(Outer, as_Add=False) for term in sp.Add.make_args(integrand)]
        if not any(inside.varies(outer) for _, outer in pairs):
            parts: dict[sp.Expr, sp.Expr] = defaultdict(lambda: sp.S.Zero)
            for inner, outer in pairs:
                parts[outer] += inner
            return parts
    raise inside.error("this integrand holds the outer variable in a way that cannot be taken out in front", head)


def _unwrapped(value: sp.Expr, level: int) -> sp.Expr:
    """At its own level, a value needs no mark."""
    return value.xreplace({outer: outer.args[0] for outer in value.atoms(Outer) if outer.args[1] == level})
