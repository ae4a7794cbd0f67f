"""Report: the equations behind the corrections, which are the further amplitudes and the further inner terms.

The number of an equation joins its name, as in amplitude2 and inner1. A contribution's label follows that.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

import sympy as sp

from asymkit.algebra.jets import Element, Jet, jets_of, term
from asymkit.asymptotics.amplitudes import MOST_AMPLITUDES, Amplitudes, amplitude
from asymkit.asymptotics.inner import U
from asymkit.asymptotics.inner_expansion import MOST_TERMS, InnerExpansion, InnerTerm
from asymkit.asymptotics.recurrence import general_order, w
from asymkit.asymptotics.report import Reporter
from asymkit.notation.statements import Statement, balanced
from asymkit.notation.writing.layout import collected
from asymkit.notation.writing.text import text

Items = list[str | Statement]

_LONGEST_RECURRENCE = 8
"""Terms and convolutions in a recurrence that is still worth reading."""


def amplitudes_shown(most: sp.Rational) -> int:
    """How many amplitude equations are set out for the corrections up to n^(-most)."""
    return min(math.floor(most), MOST_AMPLITUDES)


def amplitude_items(reporter: Reporter, found: Amplitudes, most: sp.Rational) -> Items:
    """The equation for each Qₖ, with the terms in the earlier amplitudes on its right."""
    if most < 1:
        return []
    problem = reporter.problem
    gamma = reporter.letters.gamma
    items: Items = [
        f"For the whole powers of 1/n, add Q[k]*Gamma(n + {gamma} - k)/chi^(n + {gamma} - k) to {problem.unknown}[n] "
        "for each k from 1 on. Each further order in 1/n then gives one more amplitude:"
    ]
    for k, equation in enumerate(found.equations, 1):
        items.append(_amplitude_equation(reporter, reporter.shown(equation), k))
    if found.definitions:
        items.append(
            f"In the linearised equation, La[k] is the coefficient of {problem.small}^k, Lb[k] is that of "
            f"{problem.small}^k times the first derivative, and so on:"
        )
        items += [reporter.statement(name.name, name, value) for name, value in found.definitions]
    if len(found.equations) < math.floor(most):
        items.append(
            f"The corrections go on to {amplitude(math.floor(most))}, whose equations are not all shown. "
            f"At most {MOST_AMPLITUDES} are, and fewer if they are very long."
        )
    return items


def _amplitude_equation(reporter: Reporter, equation: sp.Expr, k: int) -> Statement:
    unknowns = (amplitude(k).prime(), amplitude(k))
    earlier = [jet for j in range(k) for jet in jets_of(equation, amplitude(j))]
    statement = balanced(f"amplitude{k}", equation, unknowns, reporter.problem.variable)
    return replace(statement, right=collected(statement.right, earlier), given=reporter.given)


def coefficients_of(function: Jet, place: int) -> Jet:
    """The coefficients of a further term: Ua[n] for U1, and Ub[n] for U2. U1[0] would be the same as U[10]."""
    return Jet(function.name + chr(ord("a") + place - 1))


def inner_items(
    reporter: Reporter,
    expansion: InnerExpansion,
    most: sp.Rational,
    leading: Jet,
    number: Callable[[sp.Expr], sp.Expr],
    in_full: bool = False,
) -> Items:
    """The inner expansion, and each of its further terms.

    `leading` names the coefficients of U. `number` gives the form in which a constant of the singularity is shown.
    If `in_full`, no recurrence is left out for its length.
    """
    letters = reporter.letters
    items: Items = []
    if expansion.terms:
        width = reporter.problem.small ** (1 / expansion.inner.branch.power)
        items += [
            f"With the same {letters.t} and {letters.z}, the inner expansion goes on as",
            _inner_expansion(reporter, expansion, number),
            f"The inner region has the width {letters.t} = O({text(width)}). So each power of {letters.t} is a power "
            f"{reporter.problem.small}^{letters.kappa}, and can bring a correction of the relative size "
            f"1/n^{letters.kappa}. Matching gives its coefficient, which may be zero.",
        ]
    if any(expansion.power(further).is_Integer for further in expansion.terms):
        items.append("A whole power may also come with log(n), if the amplitude of that order holds a logarithm.")
    sequences = {U: leading}
    for place, further in enumerate(expansion.terms, 1):
        sequences[further.unknown] = coefficients_of(letters.U, place)
        items += _term_items(reporter, further, place, sequences, expansion.power(further), in_full)
    if not expansion.is_complete:
        items.append(
            f"The corrections up to the power {text(most)} take in any further inner terms, shown or not. "
            f"At most {MOST_TERMS} are shown, and fewer if they are very long."
        )
    elif not expansion.terms:
        items.append(f"The inner expansion has no further term that brings a power of 1/n up to {text(most)}.")
    return items


def _inner_expansion(reporter: Reporter, expansion: InnerExpansion, number: Callable[[sp.Expr], sp.Expr]) -> Statement:
    """The inner scaling, with the whole sum in place of U."""
    letters = reporter.letters
    inner = expansion.inner
    t = letters.t
    further = [t**one.gap * sp.log(t) ** one.log * reporter.in_letters(one.unknown) for one in expansion.terms]
    in_numbers = replace(inner, size=number(inner.size), branch=replace(inner.branch, scale=number(inner.branch.scale)))
    scaling = reporter.inner_scaling(in_numbers)
    right = scaling.right.xreplace({letters.U: sp.Add(letters.U, *further)})
    return replace(scaling, name=f"inner_expansion{reporter.label}", right=right)


def _term_items(
    reporter: Reporter, further: InnerTerm, place: int, sequences: Mapping[Jet, Jet], power: sp.Rational, in_full: bool
) -> Items:
    letters = reporter.letters
    label = reporter.label
    unknown = reporter.in_letters(further.unknown)
    sequence = sequences[further.unknown]
    equation = reporter.shown(reporter.in_letters(further.expression))
    statement = balanced(f"inner{place}{label}", equation, jets_of(equation, unknown), letters.z)
    logarithm = {0: "", 1: ", with a factor log(n),"}.get(further.log, f", with a factor log(n)^{further.log},")
    items: Items = [
        f"The term {unknown} obeys",
        replace(statement, right=collected(statement.right, statement.right.atoms(Jet))),
        f"and can bring{logarithm} the power",
        Statement(f"inner_power{place}{label}", term(letters.kappa, place), power),
    ]
    series = f"Put {unknown} = {sequence}[0] + {sequence}[1]/{letters.z} + ..."
    longest = math.inf if in_full else _LONGEST_RECURRENCE
    if recurrence := _recurrence(reporter, further, f"recurrence{place}{label}", sequences, longest):
        start, statement = recurrence
        items += [f"{series} From n = {start} on,", statement]
    else:
        items.append(f"{series} Its recurrence is too long to show.")
    items.append("The first coefficients that are not zero are")
    for index, value in further.coefficients.items():
        coefficient = term(sequence, index)
        items.append(Statement(f"{coefficient}{label}", coefficient, reporter.shown(value)))
    return items


def _recurrence(
    reporter: Reporter, further: InnerTerm, name: str, sequences: Mapping[Jet, Jet], longest: float
) -> tuple[int, Statement] | None:
    """With the n from which it holds; or None if it is long, or would need auxiliary series."""
    in_w = further.in_w
    if not in_w.is_polynomial(w, *in_w.atoms(Jet)) or len(in_w.args) > 2 * longest:
        return None
    general, start = general_order(in_w, sequences)
    parts = sp.Add.make_args(reporter.shown(general))
    if len(parts) > longest:
        return None
    own = sequences[further.unknown]
    left = sp.Add(*(part for part in parts if part.has(own)))
    right = sp.Add(*(-part for part in parts if not part.has(own)))
    unknowns = sorted(general.atoms(Element), key=lambda element: (not element.has(own), str(element)))
    return start, Statement(name, left, right, None, tuple(unknowns))
