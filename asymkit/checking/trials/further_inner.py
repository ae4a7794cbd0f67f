"""The further terms of an inner expansion as the real thing, for the waves and a user's problem alike."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import islice

import flint
import sympy as sp

from asymkit.algebra.balance import z
from asymkit.algebra.jets import Jet, term
from asymkit.asymptotics.further_report import coefficients_of
from asymkit.asymptotics.inner_expansion import InnerExpansion, InnerTerm
from asymkit.asymptotics.inner_series import LinearTerm, rows
from asymkit.asymptotics.letters import Letters
from asymkit.checking.further import number_in
from asymkit.checking.trials.inner import TERMS, InnerSeries, as_measured, require_computed, summed
from asymkit.checking.trials.worlds import (
    Computed,
    Definition,
    Family,
    Rule,
    Site,
    Trial,
    Value,
    World,
    defined_by,
    undefined,
)
from asymkit.notation.statements import Statement
from asymkit.numeric.arithmetic import BALLS


@dataclass(frozen=True)
class FurtherSeries:
    """U₁, U₂, ..., each summed from its own series."""

    expansion: InnerExpansion
    leading: InnerSeries
    letters: Letters
    shown: Callable[[sp.Expr], sp.Expr]
    """Turns a derived expression into one in the symbols of a world."""
    scale: sp.Expr
    """That of z = scale tᵐ/ε, in those symbols."""
    base: World
    """It has the constants."""
    signs: list[dict[str, sp.Expr]]
    _found: dict[tuple[int, str], list[Mapping[Jet, flint.acb]]] = field(default_factory=dict)

    @cached_property
    def _terms(self) -> list[LinearTerm]:
        terms = self.expansion.terms
        return [LinearTerm(one.unknown, self.shown(one.expression), self.shown(one.free)) for one in terms]

    def _coefficients(self, count: int, place: int, site: Site) -> list[flint.acb]:
        """Of one of the first `count` terms, with the values that the constants have at a site."""
        terms = self._terms[:count]
        equations = sp.Tuple(*(sp.Tuple(one.expression, one.free) for one in terms))
        symbols = sorted(equations.free_symbols - equations.atoms(Jet) - {z}, key=str)
        constants = {symbol: site.series(symbol, 1) for symbol in symbols}
        key = (count, str(constants))
        if key not in self._found:
            found = rows(self.expansion.inner.equation, terms, BALLS, constants)
            self._found[key] = [row.values for row in islice(found, TERMS)]
        measured = sp.Tuple(equations, self.expansion.inner.equation.expression)
        return [as_measured(row[terms[place - 1].unknown], measured) for row in self._found[key]]

    def _sum(self, count: int, place: int, site: Site, length: int) -> Value:
        return summed(self._coefficients(count, place, site), site, length)

    def _family(self, count: int, place: int) -> Family:
        def coefficient(index: int) -> Computed:
            def value(site: Site, length: int) -> Value:
                require_computed(index)
                return flint.acb(self._coefficients(count, place, site)[index])

            return value

        return coefficient

    def _numbered(self, count: int | None = None) -> Iterator[tuple[Jet, InnerTerm]]:
        """The first terms, with their names in the problem's letters."""
        return ((term(self.letters.U, place), one) for place, one in enumerate(self.expansion.terms[:count], 1))

    def _other_terms(self) -> dict[str, Family]:
        """U₀ is U, and the terms after those that are derived have no value."""
        U = self.letters.U

        def other(place: int) -> Definition | None:
            if place > len(self._terms):
                return undefined(f"{term(U, place)} is not among the terms that are derived")
            return None if place else Rule(U)

        return {U.name: other}

    def _has_logarithm(self, count: int | None = None) -> bool:
        return any(one.log for _, one in self._numbered(count))

    def trials(self, statement: Statement, leading_names: list[str]) -> list[Trial]:
        """For an equation of one term, its recurrence, a coefficient or its power.

        The coefficients of U go by the `leading_names`.
        """
        count = number_in(statement.name)
        # A claim may hold a later term, and is then judged with the true one.
        places = range(1, len(self._terms) + 1)
        if statement.name.startswith("inner") and statement.variable is not None:
            return self._of_equation(count, {place: partial(self._sum, max(count, place), place) for place in places})

        series = {place: coefficients_of(self.letters.U, place).name for place in places}
        families = {name: self._family(max(count, place), place) for place, name in series.items()}
        terms = enumerate(self.expansion.terms, 1)
        powers = {term(self.letters.kappa, place).name: Rule(self.expansion.power(one)) for place, one in terms}
        trial = self.leading.recurrence_trial(self.base, leading_names, self.signs)
        subject = statement.left.name if statement.left.is_Symbol else f"{series[count]}[n]"
        return [replace(trial.having(powers, **families), subject=(subject,))]

    def _of_equation(self, count: int, sums: Mapping[int, Definition]) -> list[Trial]:
        """An author may expand in ε and not in t. The coefficient of ε^κ is then (z/scale)^κ Uₖ."""
        letters = self.letters
        trial = self.leading.equation_trial(self.base, letters.z.name, letters.U.name, self.signs)
        trial = replace(trial.having(**self._other_terms()), subject=(term(letters.U, count).name,))
        in_t = {term(letters.U, place).name: value for place, value in sums.items()}
        trials = [trial.having(in_t)]
        if not self._has_logarithm(count):
            in_small: dict[str, Definition] = {f"_{name}": value for name, value in in_t.items()}
            for U, one in self._numbered():
                in_small[U.name] = Rule((letters.z / self.scale) ** self.expansion.power(one) * Jet(f"_{U}"))
            trials.append(replace(trial.having(in_small), is_variant=True))
        return trials

    def expansion_trials(self, statement: Statement, near: Trial) -> list[Trial]:
        """For the expansion itself, which a claim may cut after any term, and may write in ε. The Uₖ are any functions.

        `near` is a trial of the leading-order forms at the singularity.
        """
        small = self.expansion.inner.branch.singularity.problem.small
        near = replace(near.having(**self._other_terms()), subject=(statement.left.name,), limits=())
        trials: list[Trial] = []
        for count in range(len(self._terms), 0, -1):
            later = {U.name: Rule(sp.S.Zero) for U, _ in islice(self._numbered(), count, None)}
            forms = [statement]
            if not self._has_logarithm(count):
                in_small = {
                    U: U * small ** self.expansion.power(one) / self.letters.t**one.gap for U, one in self._numbered()
                }
                forms.append(replace(statement, right=statement.right.xreplace(in_small)))
            for form in forms:
                trials.append(replace(near.having(defined_by([form]), later), is_variant=bool(trials)))
        return trials
