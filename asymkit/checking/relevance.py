"""Whether a claim that holds, and depends on its subject, is as strong as the equation that it is about."""

import sympy as sp

from asymkit.algebra.jets import Element, Int
from asymkit.checking.identity import Alteration
from asymkit.checking.normal_form import numerator
from asymkit.checking.trials import balls
from asymkit.checking.trials.evaluation import Evaluation
from asymkit.checking.trials.outcomes import Equation
from asymkit.checking.trials.worlds import NoValueError, Trial, index_of
from asymkit.errors import UnsupportedError
from asymkit.notation.statements import Statement


def weakness(claim: Equation, statement: Statement, trial: Trial) -> str | None:
    """Why a true claim does not pin its subject down, if it does not."""
    name = trial.subject[0]
    over_period = [one for one in statement.expression.atoms(Int) if one.args[2] - one.args[1] == 1]
    if over_period and not claim.gap.has(Int):
        return "it holds, but has no integral, and so is another equation"
    if later := _later_terms(claim, statement, name):
        return f"it holds, but has {later[0]} in it, and so belongs to a later order than {name}"
    if _has_other_roots(claim, statement, name.removesuffix("[n]")):
        return f"it holds, but has a factor that would also allow a wrong {name}"
    return None


def harmless_slip(alteration: Alteration | None, trial: Trial) -> str | None:
    """If the claim is the derived equation with a slip that happens to make no difference, a sentence that says so.

    The coefficient of ∫ θ′ cos θ dφ, which is zero, can be anything in a true claim. Its author would want to know.
    """
    if alteration is None or not alteration.changes:
        return None
    evaluation = Evaluation(trial.scenes[0])
    total = sp.Add(*alteration.changes)
    try:
        for change in [total] if alteration.of_numbers_only else alteration.changes:
            if balls.is_clearly_nonzero(evaluation(change)):
                return None
    except NoValueError:
        return None
    return "it holds, but looks like the derived equation with a slip in terms that come to zero on the solution"


def _later_terms(claim: Equation, statement: Statement, subject: str) -> list[str]:
    """The terms of higher order than the subject that the claim has and the statement has not."""
    order = index_of(subject)
    if order is None:
        return []
    own = Equation.of(statement).names
    highest = max(index_of(name) or 0 for name in own)
    return sorted(name for name in claim.names if (index_of(name) or 0) > max(order, highest))


def _has_other_roots(claim: Equation, statement: Statement, subject: str) -> bool:
    """Whether it is a product of two conditions on the subject, multiplied out or not.

    A power, as in χ′² = −1 or q² = exp 2H, is one condition.
    """

    def of_subject(expression: sp.Expr) -> list[sp.Expr]:
        elements = [part for part in expression.atoms(Element) if part.args[0].name.rstrip("'") == subject]
        return elements or [symbol for symbol in expression.free_symbols if symbol.name.rstrip("'") == subject]

    expression = claim.left - claim.right
    bases = [factor.as_base_exp() for factor in sp.Mul.make_args(expression)]
    if sum(1 for base, power in bases if base.is_Add and of_subject(base) and not power.is_negative) > 1:
        return True
    # The highest derivative, or the latest term.
    unknown = max(of_subject(expression), key=_rank, default=None)
    if unknown is None or not (statement.unknowns or (statement.left,))[0].has(unknown):
        return False
    return _powers(expression, unknown) > max(_powers(statement.expression, unknown), 2)


def _rank(unknown: sp.Expr) -> tuple[sp.Expr, str]:
    if isinstance(unknown, Element):
        symbol, index = unknown.args
        return index.as_coeff_Add()[0], symbol.name
    return sp.S.Zero, unknown.name


def _powers(expression: sp.Expr, unknown: sp.Expr) -> int:
    """How many different powers of the unknown it has, once it is multiplied out."""
    try:
        terms = sp.Add.make_args(numerator(expression))
    except UnsupportedError:
        return 0
    return len({part.as_powers_dict().get(unknown, 0) for part in terms})
