"""Whether a claimed equation is a derived one times a factor that is not zero."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice, product

import sympy as sp

from asymkit.algebra.expansion import Definitions, multiplied_out, needed
from asymkit.algebra.jets import Element, Int, Jet, Total
from asymkit.asymptotics.late_orders import n
from asymkit.checking.normal_form import certainly_nonzero, expanded, numerator
from asymkit.notation.statements import Statement

AGREES, DIFFERS, UNDECIDED = "agrees", "differs", "undecided"

_SMALL = {sp.Symbol(name): sp.Symbol(name, positive=True) for name in ("B", "eps")}
_NEVER_ZERO = (Jet("chi'"), Jet("U"))


@dataclass(frozen=True)
class Comparison:
    """A claim and a derived equation, each as an expression that vanishes."""

    claim: sp.Expr
    derived: sp.Expr
    unknowns: tuple[sp.Expr, ...]

    def mapped(self, change: Callable[[sp.Expr], sp.Expr]) -> "Comparison":
        unknowns = tuple(u for u in map(change, self.unknowns) if u.is_Symbol or isinstance(u, Element))
        return Comparison(change(self.claim), change(self.derived), unknowns)

    def _grouped(self, expression: sp.Expr) -> dict[sp.Expr, list[sp.Expr]]:
        """The terms by their dependence on the unknowns, cleared from denominators and of a common χ' or U."""
        parts = [p for p in sp.Add.make_args(expression) if p != 0]
        for unit in {*self.unknowns, *expression.atoms(Element)}:
            powers = [part.as_powers_dict().get(unit, sp.S.Zero) for part in parts]
            if parts and all(sp.S(p).is_Rational for p in powers) and (min(powers) < 0 or unit in _NEVER_ZERO):
                parts = [part / unit ** min(powers) for part in parts]
        groups: dict[sp.Expr, list[sp.Expr]] = {}
        for part in parts:
            coefficient, key = part.as_independent(*self.unknowns, Element, as_Add=False)
            groups.setdefault(key, []).append(coefficient)
        return groups

    def verdict(self) -> str:
        """Cross-multiply by the coefficients of one term, so that nothing has to be divided or simplified."""
        mine, theirs = (self._grouped(numerator(e.xreplace(_SMALL))) for e in (self.claim, self.derived))
        if not mine:
            return DIFFERS
        pivot = min(theirs, key=lambda key: (key not in mine, len(theirs[key])))
        first, second = sp.Add(*mine.get(pivot, [])), sp.Add(*theirs[pivot])
        keys = [*theirs, *(key for key in mine if key not in theirs)]
        rest = [numerator(sp.Add(*mine.get(k, [])) * second - sp.Add(*theirs.get(k, [])) * first) for k in keys]
        if all(value == 0 for value in rest):
            return AGREES if certainly_nonzero(first) else UNDECIDED
        # Different keys may be related, as sqrt(u + 1)^2 and u are, so the test is on the whole.
        whole = multiplied_out(sp.Add(*(key * value for key, value in zip(keys, rest, strict=True))))
        return DIFFERS if certainly_nonzero(whole) else UNDECIDED

    def difference(self) -> sp.Expr:
        """The claim less the derived equation, after the scaling on which most of their terms agree."""
        mine, theirs = (self._grouped(_squares_removed(expanded(e))) for e in (self.claim, self.derived))
        pairs = (product(islice(theirs[key], 30), islice(mine[key], 30)) for key in theirs if key in mine)
        votes = Counter(_squares_removed(right / left) for group in pairs for right, left in group)
        lead = self.unknowns[0] if self.unknowns and self.unknowns[0] in set(mine) & set(theirs) else None
        keeps_lead = _squares_removed(theirs[lead][0] / mine[lead][0]) if lead else 1
        factor = max(votes, key=lambda ratio: (votes[ratio], ratio == keeps_lead), default=sp.S.One)
        claim, derived = (sp.Add(*(key * sp.Add(*v) for key, v in g.items())) for g in (mine, theirs))
        return _gathered(_squares_removed(multiplied_out(factor * claim - derived)), self.unknowns)


def _squares_removed(expression: sp.Expr) -> sp.Expr:
    sign = [power for power in expression.atoms(sp.Pow) if power.base == sp.Symbol("a") and power.exp.is_Integer]
    return expression.xreplace({power: power.base ** (power.exp % 2) for power in sign})


def _gathered(expression: sp.Expr, unknowns: Sequence[sp.Expr]) -> sp.Expr:
    """Put the pieces of an integral together again, for reading."""
    ends: dict[sp.Expr, sp.Expr] = {}
    rest = []
    for part in sp.Add.make_args(expression):
        constant, piece = part.as_independent(Int, as_Add=False)
        if isinstance(piece, Int) and not constant.has(Jet, sp.exp):
            ends[piece.args[2]] = ends.get(piece.args[2], 0) + constant * piece.args[0]
        else:
            rest.append(part)
    while ends:
        upper, integrand = max(ends.items(), key=lambda item: not item[0].could_extract_minus_sign())
        lower = next((end for end, other in ends.items() if other == -integrand), sp.S.Zero)
        rest.append(Int(_factored(integrand, unknowns), lower, upper))
        ends = {end: value for end, value in ends.items() if end not in (lower, upper)}
    return sp.Add(*rest) if expression.has(Int) else _factored(expression, unknowns)


def _factored(expression: sp.Expr, unknowns: Sequence[sp.Expr]) -> sp.Expr:
    groups: dict[sp.Expr, sp.Expr] = {}
    for part in sp.Add.make_args(expression):
        coefficient, key = part.as_independent(*unknowns, Element, as_Add=False)
        groups[key] = groups.get(key, 0) + coefficient
    return sp.Add(*(key * (sp.factor(v) if v.is_Add and len(v.args) < 12 else v) for key, v in groups.items()))


def _aligned(claim: sp.Expr, derived: sp.Expr) -> sp.Expr:
    """Shift the index of a recurrence, so that one written for n + 1 is the same as one for n."""

    def top(expression: sp.Expr) -> sp.Expr:
        shifts = [e.args[1].as_coeff_Add()[0] for e in expression.atoms(Element) if e.args[1].coeff(n) == 1]
        return max(shifts, default=sp.S.Zero)

    return claim.xreplace({n: n + top(derived) - top(claim)})


def compare(
    sides: Sequence[sp.Expr], statement: Statement, cases: Sequence[dict[sp.Expr, sp.Expr]], definitions: Definitions
) -> tuple[str, sp.Expr | None]:
    """The verdict on a claim, which must hold in each of the `cases`, and the difference if there is one.

    A claim with one side is the right side of the statement, unless it holds the statement's unknown.
    """
    unknowns = statement.unknowns or (statement.left,)
    claim = sides[0] - sides[1] if len(sides) == 2 else sides[0]
    if len(sides) == 1 and not claim.has(*unknowns, Element):
        claim = statement.left - claim
    whole = Comparison(_aligned(claim, statement.expression), statement.expression, tuple(unknowns))
    whole = Comparison(whole.claim.xreplace(statement.given), whole.derived.xreplace(statement.given), whole.unknowns)
    verdict = _in_every_case(whole, cases)
    named = {name: value for name, value in definitions if name != statement.left}
    if verdict != AGREES and (whole.claim - whole.derived).has(*named):
        written: dict[sp.Expr, sp.Expr] = {}
        for name, value in needed(tuple(named.items()), [whole.claim, whole.derived]):
            written[name] = expanded(value.xreplace(written))
        whole = whole.mapped(lambda e: e.xreplace(written))
        verdict = _in_every_case(whole, cases)
    if verdict == DIFFERS and (whole.claim.has(Total) or whole.derived.has(Total)):
        # Sums can be rearranged in ways that the normal form does not see; only an instance refutes them.
        instances = (_instance(whole, index) for index in range(2, 7))
        refuted = next((one for one in instances if _in_every_case(one, cases) == DIFFERS), None)
        return (DIFFERS, refuted.difference()) if refuted else (UNDECIDED, None)
    if verdict != DIFFERS:
        return verdict, None
    return verdict, (whole.mapped(lambda e: e.xreplace(cases[0])) if len(cases) == 1 else whole).difference()


def _instance(whole: Comparison, index: int) -> Comparison:
    claim, derived = (e.xreplace({n: sp.Integer(index)}) for e in (whole.claim, whole.derived))
    return Comparison(claim, derived, tuple(claim.atoms(Jet) | derived.atoms(Jet)))


def _in_every_case(whole: Comparison, cases: Sequence[dict[sp.Expr, sp.Expr]]) -> str:
    verdicts = set()
    for case in cases:
        one = whole.mapped(lambda e, case=case: e.xreplace(case))  # type: ignore[misc]
        verdicts.add(DIFFERS if one.claim.has(sp.zoo, sp.nan) else one.verdict())
        if DIFFERS in verdicts:
            return DIFFERS
    return AGREES if verdicts == {AGREES} else UNDECIDED
