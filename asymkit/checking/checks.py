"""Which check a claim gets: that of a number, or that of an equation."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import sympy as sp

from asymkit.algebra.time_limit import time_limit
from asymkit.checking.compare import compare
from asymkit.checking.findings import Finding
from asymkit.checking.numbers import judge
from asymkit.checking.subject import Subject
from asymkit.checking.vocabularies import constant_vocabulary
from asymkit.errors import InputError, UnsupportedError
from asymkit.notation.reading.formula import Conventions, Reading, read_formula
from asymkit.notation.reading.tokens import plain_name
from asymkit.notation.statements import Statement
from asymkit.storage.toml import closest

_SECONDS = 20
"""The time allowed for one comparison of equations, whose cost cannot be foreseen."""


class Check(NamedTuple):
    """A claim that has been read, with the slow work still to do."""

    run: Callable[[], Finding]
    reading: Reading | None = None
    """None if the equation that it is about could not be derived in time."""
    statement: Statement | None = None
    """The derived equation, unless the claim is about a constant."""


def check_of(claim: str, about: str, subject: Subject, conventions: Conventions) -> Check:
    """The check of the text `claim` against the constant or the equation that is called `about`."""
    if about not in subject.statements:
        about = plain_name(about)
    if about in subject.constants:
        reading = read_formula(claim, constant_vocabulary(about), conventions)
        return Check(partial(judge, claim, reading.sides[-1], subject.constants[about].value), reading)
    if about not in subject.statements:
        if reason := subject.why_missing(about):
            return Check(partial(_undecidable, reason))
        meant = closest(about, [*subject.statements, *subject.constants])
        hint = f" (did you mean {meant}?)" if meant else ""
        raise InputError(f"nothing is called {about!r}{hint}: see `asymkit verify --list`")

    statement = subject.statements[about]
    reading = read_formula(claim, subject.vocabulary(about), conventions)
    sides = reading.sides
    if _both_give_a_number(sides, statement):
        # Judged as a number, a rounded decimal can agree with a fraction.
        return Check(partial(judge, claim, sides[-1], lambda digits: statement.right), reading, statement)
    return Check(partial(_check_equation, sides, statement, subject), reading, statement)


def _undecidable(reason: str) -> Finding:
    raise UnsupportedError(reason)


def _both_give_a_number(sides: Sequence[sp.Expr], statement: Statement) -> bool:
    """Whether the statement is "symbol = number", and the claim has that form too or is only a number."""
    if not (statement.left.is_Symbol and statement.right.is_number):
        return False
    *left, right = sides
    return right.is_number and left in ([], [statement.left])


def _check_equation(sides: Sequence[sp.Expr], statement: Statement, subject: Subject) -> Finding:
    with time_limit(_SECONDS):
        return compare(sides, statement, subject.cases, subject.definitions(statement.name))
