"""Report: the equations of each step as named statements, which `derive` and `analyse` print and `verify` checks.

A problem puts them in its own order, among its own sentences.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import sympy as sp

from asymkit.algebra.balance import z
from asymkit.algebra.jets import Element, Jet, jets_of
from asymkit.asymptotics.departure import outer_sum
from asymkit.asymptotics.inner import Inner, U
from asymkit.asymptotics.late_orders import Q, chi, late_order_equation
from asymkit.asymptotics.letters import Letters, letters_for
from asymkit.asymptotics.linearisation import Operator
from asymkit.asymptotics.problem import Branch, Problem
from asymkit.asymptotics.recurrence import InnerEquation
from asymkit.notation.statements import Statement, balanced
from asymkit.notation.writing.layout import collected
from asymkit.notation.writing.text import text
from asymkit.results import Frozen


def _unchanged(expression: sp.Expr) -> sp.Expr:
    return expression


@dataclass(frozen=True)
class Reporter:
    """Writes the statements of one problem."""

    problem: Problem
    shown: Callable[[sp.Expr], sp.Expr] = _unchanged
    """Turns a derived expression into the one that a reader sees."""
    label: str = ""
    """Ends each name, where a problem has several contributions."""
    given: Mapping[sp.Expr, sp.Expr] = field(default_factory=Frozen)
    """Relations that a claim about these statements may use."""

    @property
    def letters(self) -> Letters:
        return letters_for(self.problem)

    def in_letters(self, expression: sp.Expr) -> sp.Expr:
        """An expression in z, U and the further terms U1, U2, ... alone, in this problem's letters for them."""
        own = [jet for jet in expression.atoms(Jet) if jet.name.startswith(U.name)]
        jets = {jet: Jet(self.letters.U.name + jet.name.removeprefix(U.name)) for jet in own}
        return expression.xreplace({z: self.letters.z, **jets})

    def statement(self, name: str, left: sp.Expr, right: sp.Expr, unknowns: tuple[sp.Expr, ...] = ()) -> Statement:
        """left = right, in the problem's variable."""
        return Statement(name + self.label, left, self.shown(right), self.problem.variable, unknowns, self.given)

    def late_order(self, operator: Operator, other_terms: sp.Expr = sp.S.Zero) -> Statement:
        """The equation at order n, with any `other_terms` that are as late."""
        equation = self.shown(late_order_equation(operator, self.problem.unknown) + other_terms)
        unknowns = tuple(equation.atoms(Element))
        return self.statement("late_order", collected(equation, unknowns), sp.S.Zero, unknowns)

    def slope(self, name: str, value: sp.Expr) -> Statement:
        """χ' on one branch."""
        return self.statement(name, chi.prime(), value)

    def singulant(self, value: sp.Expr) -> Statement:
        """χ on one branch."""
        return self.statement("singulant_solution", chi, value)

    def growth(self, name: str, value: sp.Expr) -> Statement:
        """The amplitude equation on one branch, where Q'/Q has this value."""
        return self.statement(name, Q.prime(), value * Q, (Q.prime(), Q))

    def amplitude(self, shape: sp.Expr) -> Statement:
        """Q, up to the constant that matching fixes."""
        return self.statement("amplitude_solution", Q, self.letters.Lambda * shape)

    def inner_variable(self, branch: Branch) -> Statement:
        """z = χ/ε near the singularity."""
        singulant = branch.scale * self.letters.t**branch.power
        return self.statement("inner_variable", self.letters.z, singulant / self.problem.small)

    def inner_scaling(self, inner: Inner) -> Statement:
        """The unknown in terms of the inner solution."""
        branch = inner.branch
        problem = branch.singularity.problem
        t = self.letters.t
        inverse_z = problem.small / (branch.scale * t**branch.power)
        departure = inner.size * t**inner.power * inverse_z**inner.offset * self.letters.U
        centre = outer_sum(problem, inner.centre)
        return self.statement("inner_scaling", problem.unknown, centre + departure)

    def inner_equation(self, equation: InnerEquation) -> Statement:
        """With the terms in U on the left."""
        expression = self.in_letters(equation.expression)
        return balanced(f"inner{self.label}", expression, jets_of(expression, self.letters.U), self.letters.z)

    def recurrence(self, equation: InnerEquation, sequence: Jet, lead_in: str) -> list[str | Statement]:
        """The recurrence for `sequence`[n]. The sentence `lead_in` says in {start} from which n it holds."""
        relation = equation.recurrence(sequence)
        left, right = relation.solved_for_latest(sequence)
        unknowns = tuple((left - right).atoms(Element))
        auxiliary = [(name, text(self.in_letters(value))) for name, value in relation.auxiliary]
        return [
            *(f"Let {name}[n] be the coefficient of {self.letters.z}^-n in {value}." for name, value in auxiliary),
            lead_in.format(start=relation.start),
            Statement(f"recurrence{self.label}", left, right, None, unknowns),
        ]

    def gamma(self, value: sp.Expr) -> Statement:
        """γ."""
        return Statement(f"gamma{self.label}", self.letters.gamma, self.shown(value))
