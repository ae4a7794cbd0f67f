"""Which check a claim gets: that of a number, or that of an equation."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import sympy as sp

from asymkit.checking.compare import compare
from asymkit.checking.findings import Finding
from asymkit.checking.identity import as_printed
from asymkit.checking.numbers import judge
from asymkit.checking.subject import Subject
from asymkit.checking.vocabularies import constant_vocabulary
from asymkit.errors import InputError, UnsupportedError
from asymkit.notation.reading.formula import Conventions, Reading, read_formula
from asymkit.notation.reading.tokens import plain_name
from asymkit.notation.statements import Statement
from asymkit.storage.toml import closest


class Check(NamedTuple):
    """A claim that has been read, with the slow work still to do."""

    run: Callable[[], Finding]
    reading: Reading | None = None
    """None if the equation that it is about could not be derived in time."""
    statement: Statement | None = None
    """The derived equation, unless the claim is about a constant."""


def check_of(claim: str, about: str, subject: Subject, conventions: Conventions) -> Check:
    """The check of the text `claim` against the constant or the equation that is called `about`."""
    subject = subject.holding(about)
    if about not in subject.statements:
        about = plain_name(about)
    if about in subject.constants:
        reading = read_formula(claim, constant_vocabulary(about), conventions)
        values = {name: constant.value for name, constant in subject.constants.items()}
        return Check(partial(judge, reading, about, values), reading)
    if about not in subject.statements:
        if reason := subject.why_missing(about):
            return Check(partial(_undecidable, reason))
        meant = closest(about, [*subject.statements, *subject.constants])
        hint = f" (did you mean {meant}?)" if meant else ""
        raise InputError(f"nothing is called {about!r}{hint}: see `asymkit verify --list`")

    statement = subject.statements[about]
    reading = read_formula(claim, subject.vocabulary(about), conventions)
    if _both_give_a_number(reading.sides, statement):
        # Judged as a number, a rounded decimal can agree with a fraction.
        name = statement.left.name
        return Check(partial(judge, reading, name, {name: lambda digits: statement.right}), reading, statement)
    if reading.side is not None:
        subject = subject.on_side(reading.side)
    return Check(partial(compare, reading, statement, subject), reading, statement)


def _undecidable(reason: str) -> Finding:
    raise UnsupportedError(reason)


def _both_give_a_number(sides: Sequence[sp.Expr], statement: Statement) -> bool:
    """Whether the statement is "symbol = number", and the claim has that form too or is only a number."""
    if not (statement.left.is_Symbol and statement.right.is_number):
        return False
    # The last digit of a measured number cannot be checked against itself, but a copy of it is identical.
    if statement.right.has(sp.Float) and as_printed(statement.right) in sides:
        return False
    return any(side.is_number for side in sides) and all(side.is_number or side == statement.left for side in sides)
