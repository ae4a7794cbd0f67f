"""The list of what can be claimed, and of the symbols in which to write it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from asymkit.algebra.cuts import recording_cuts
from asymkit.checking.claims import Source, read_claims
from asymkit.checking.further import EQUATIONS
from asymkit.results import Frozen, Result, record
from asymkit.turns import own_turn


@dataclass(frozen=True)
class Claimable(Result):
    """The names that a claim can be about, and the symbols that it can use.

    Attributes
    ----------
    inputs
        The settings for which the list holds.
    equations
        The derived form of each equation, by its name, in the notation of a claims file.
    constants
        The meaning of each constant, by its name.
    symbols
        The symbols in alphabetical order, and then the series that take an index, as in ``q[n]``.
    cut_short
        A sentence for each thing that was left out at a limit on time or work, such as a closed form.
    further
        The meaning of the names of the equations behind the corrections, which are derived only for a claim.
    """

    equations: Mapping[str, str]
    constants: Mapping[str, str]
    symbols: tuple[str, ...]
    cut_short: tuple[str, ...] = ()
    further: Mapping[str, str] = field(default_factory=partial(Frozen, EQUATIONS))


@own_turn()
def claimable(source: Source = None, *, order: int | str | None = None) -> Claimable:
    """List the equations, constants and symbols that claims can use.

    Parameters
    ----------
    source
        The path of a claims file, or a mapping with the same keys. Only its settings are used. By default the
        list is for the water waves.
    order
        The order of the model, or "full". It replaces the order of `source`, which is 2 by default.

    Returns
    -------
    Claimable
        The names, each with its derived form or its meaning, and the symbols.

    Raises
    ------
    InputError
        If the file cannot be read, or a setting is unknown or out of range.
    ConvergenceError
        If the settings name a user's problem, and its analysis fails.

    Examples
    --------
    >>> names = claimable(order=2)
    >>> names.equations["singulant"]
    "chi' = a*i*F0^2*q0"
    >>> "lambda_ratio" in names.constants, "q[n]" in names.symbols
    (True, True)
    """
    file = read_claims({} if source is None else source)
    settings = {**file.settings, **record(order=order)}
    subjects = replace(file, settings=settings).subjects()
    subject = subjects.subject(own={})

    with recording_cuts() as cuts:
        equations = {name: statement.text() for name, statement in subject.statements.items()}
    # With the name of no equation, the vocabulary is the one that all of them share.
    vocabulary = subject.vocabulary("")
    symbols = sorted(vocabulary.names, key=str.lower)
    series = [f"{stem}[n]" for stem in vocabulary.series]
    return Claimable(
        inputs=record(**settings),
        equations=Frozen(equations),
        constants=Frozen({name: constant.meaning for name, constant in subject.constants.items()}),
        symbols=(*symbols, *series),
        cut_short=tuple(cuts),
    )
