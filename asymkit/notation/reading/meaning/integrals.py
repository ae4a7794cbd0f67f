"""Integrals. Whatever an author calls the variable of integration, it becomes `DUMMY`, and q(s) becomes the jet q.

An `Int` knows only its own variable, so a factor that is taken at an outer one is moved out in front of it:

    ∫ exp(x − s) u(s) ds = exp(x) ∫ exp(−s) u ds.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from asymkit.algebra.jets import DUMMY, INFINITY, Int, Jet
from asymkit.notation.reading import sizes
from asymkit.notation.reading.meaning.context import Context, Level, Outer
from asymkit.notation.reading.meaning.indices import free_names
from asymkit.notation.reading.meaning.transforms import image
from asymkit.notation.reading.tree import Kind, Node, primed_name, unbracketed

_USUAL_DUMMIES = frozenset(("s", "t", "u", "v", "w", "x", "y", "z", "p", "r", "tau", "xi", "zeta", "eta", "sigma"))


def integral(context: Context, head: Node, arguments: Sequence[Node]) -> sp.Expr:
    """int(g, t, lower, upper), or int(g, lower, upper), where the integrand shows what it is integrated over."""
    if len(arguments) not in (3, 4) or (len(arguments) == 4 and not primed_name(arguments[1])):
        raise context.error("write int(integrand, lower, upper), or int(integrand, t, lower, upper)", head)
    typed, *named, typed_lower, typed_upper = arguments
    lower, upper = (bound(_for_bounds(context), node) for node in (typed_lower, typed_upper))
    # Choices are made on the exact values, so that they are the same when the numerals are kept.
    exact = _for_bounds(replace(context, keeps_numerals=False))
    span = (bound(exact, typed_lower), bound(exact, typed_upper))
    name = primed_name(named[0]) if named else _dummy_in(context, typed, span)
    inside = replace(context, levels=(*context.levels, _level(context, name)))
    integrand = inside.build(typed)

    if integrand.has(Outer) and (known := _as_transform(inside, head, integrand, span)) is not None:
        return known
    if head.word == "pvint":
        raise context.error("a principal value can be read only where it defines the problem's transform", head)
    terms = [outer * Int(inner, lower, upper) for outer, inner in _separated(inside, integrand, head).items()]
    return _unwrapped(sp.Add(*terms), len(context.levels))


def bound(context: Context, node: Node) -> sp.Expr:
    """A bound of an integral or of a sum, which is the one place where infinity may stand."""
    node = unbracketed(node)
    if node.kind is Kind.NEGATIVE:
        return -bound(context, node.parts[0])
    return INFINITY if node.word in ("oo", "inf") else context.build(node)


def _for_bounds(context: Context) -> Context:
    """In the bound of an inner integral, `DUMMY` could be taken for its own, so the independent variable is used."""
    variable = context.vocabulary.variable
    levels = tuple(level._replace(symbol=variable or level.symbol) for level in context.levels)
    return replace(context, levels=levels)


def _level(context: Context, name: str) -> Level:
    """With no name, the integral is over the independent variable, by any of its names."""
    variable = context.vocabulary.variable
    if not name:
        return Level(context.lexicon.variables, variable or DUMMY)
    # A user's own unknown may be called s, as `DUMMY` is.
    is_taken = variable is not None and DUMMY in context.vocabulary.series.values()
    return Level(frozenset([name]), variable if context.lexicon.is_variable(name) or is_taken else DUMMY)


def _dummy_in(context: Context, integrand: Node, span: tuple[sp.Expr, sp.Expr]) -> str:
    """The letter of the integrand that is its variable of integration, or nothing if that is the independent one."""
    lexicon = context.lexicon
    names = {node.name for node in free_names(integrand) if context.level_of(node) is None}
    letters = {name for name in names if name in _USUAL_DUMMIES or len(name) == 1} - {
        *lexicon.authors,
        *lexicon.indices,
    }
    values = {name: lexicon.value(name) for name in letters if lexicon.series(name) is None}
    candidates = {name for name, value in values.items() if value is None or value == DUMMY}

    # A known symbol is the dummy only if it has no other business there.
    on_surface = all(end.is_number for end in span) or any(end.has(context.vocabulary.variable or ()) for end in span)
    primed = {node.parts[0].name for node in integrand.walk() if node.kind is Kind.PRIMES}
    arguments = {primed_name(node) for node in integrand.walk() if node.kind is Kind.SUM} | {
        node.parts[-1].name for node in integrand.walk() if node.kind is Kind.CALL and not node.parts[0].word
    }
    functions = {name for name in names if isinstance(lexicon.value(name), Jet)}
    for name in [] if candidates else sorted(_USUAL_DUMMIES.intersection(values) - primed):
        value = values[name]
        is_needed = isinstance(value, Jet) or value in context.vocabulary.in_use
        if value is not None and value.is_Symbol and not (functions - {name} and name not in arguments):
            candidates |= set() if on_surface and is_needed and name not in arguments else {name}

    if len(candidates) > 1:
        first, second = sorted(candidates)[:2]
        message = (
            f"this could be an integral over {first} or over {second}: write int(integrand, {first}, lower, upper)"
        )
        raise context.error(message, integrand)
    return candidates.pop() if candidates else ""


def _as_transform(inside: Context, head: Node, integrand: sp.Expr, span: tuple[sp.Expr, sp.Expr]) -> sp.Expr | None:
    """H, if the integral is the one that defines H[θ]."""
    lower, upper = span
    distance = inside.variable_at(len(inside.levels)) - inside.variable_at(0) if inside.vocabulary.variable else None
    for name, transform in inside.vocabulary.transforms.items():
        if distance is None or head.word not in transform.integrals or upper - lower != transform.period:
            continue
        kernel = transform.kernel(distance)
        # The two are compared with their arguments multiplied out.
        same_kind = integrand.atoms(type(kernel.as_coeff_Mul()[1]))
        expanded = integrand.xreplace({part: part.func(sp.expand_mul(part.args[0])) for part in same_kind})
        argument = expanded / sp.expand_mul(kernel)
        if not argument.has(Outer):
            value = image(inside, name, argument, head)
            return value if len(inside.levels) == 1 else Outer(value, 0)
    return None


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
