"""The verdict on each claim of a claims file."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from asymkit import progress
from asymkit.algebra.cuts import record_cut, recording_cuts
from asymkit.algebra.time_limit import TimeLimitError
from asymkit.checking.claims import Claim, ClaimsFile, Source, read_claim, read_claims
from asymkit.checking.findings import DIFFERS, UNDECIDED, Finding
from asymkit.errors import ConvergenceError, InputError, UnsupportedError
from asymkit.results import Columns, Result, columns_of, record
from asymkit.turns import own_turn

_MOST_CLAIMS = 1000
"""The claims in one file. It lies above real use, and bounds the time that a file can take."""


@dataclass(frozen=True)
class Verdict:
    """What was found of one claim.

    Attributes
    ----------
    id
        The claim's key in the table of claims.
    about
        The name of the equation or constant, or None if the claim is marked as unchecked.
    verdict
        "agrees", "differs" or "undecided". The first two are proved.
    difference
        The claim less the derived form, scaled to match. It is None unless they differ.
    claim
        The claim as it was typed.
    derived
        The corrected form: asymkit's own equation or number. It is None if no comparison was finished.
    erratum
        Whether the claim is marked as known to differ.
    reason
        Why the claim is undecided, if it is.
    note
        The note that came with the claim, if any.
    """

    id: str
    about: str | None
    verdict: str
    difference: str | None
    claim: str | None
    derived: str | None
    erratum: bool
    reason: str | None
    note: str | None


@dataclass(frozen=True)
class Verification(Result):
    """The verdicts on a claims file.

    Attributes
    ----------
    inputs
        The source of the claims, and its settings.
    claims
        A `Verdict` for each claim, in the order of the file or of `only`.
    cut_short
        A sentence for each thing that was left out at a limit on time or work. If there is none, a faster machine
        gives the same verdicts.
    """

    claims: tuple[Verdict, ...]
    cut_short: tuple[str, ...] = ()

    def _table(self) -> Columns:
        return columns_of([vars(claim) for claim in self.claims])

    @property
    def passed(self) -> bool:
        """Whether nothing differs except known errata."""
        return all(claim.verdict != DIFFERS or claim.erratum for claim in self.claims)


@own_turn()
def verify(source: Source = None, *, only: Iterable[str] | str = ()) -> Verification:
    """Check claimed equations and numbers against those that asymkit derives.

    An equation agrees if it is the derived one times a factor that is not zero and holds no unknown. A decimal
    agrees if it is the true value, rounded or cut off at its last digit. Any other number must be exactly equal.

    Parameters
    ----------
    source
        The path of a TOML claims file, or a mapping with the same keys. By default, the claims of the paper.
    only
        The id of the one claim to check, or several ids. By default every claim is checked.

    Returns
    -------
    Verification
        A verdict on each claim. A claim that is false, or that cannot be decided, raises nothing.

    Raises
    ------
    InputError
        If the file or a claim cannot be read, or names something unknown.
    ConvergenceError
        If the claims are about a user's problem, and its analysis fails.

    See Also
    --------
    claimable : The names and symbols that claims can use.

    Examples
    --------
    >>> result = verify({"claims": {"singulant": "χ′ = −a*i*F0^2*q0", "gamma": "0.8"}})
    >>> [claim.verdict for claim in result.claims]
    ['differs', 'agrees']
    >>> result.claims[0].difference
    '2*a*i*F0^2*q0'
    """
    file = read_claims(source)
    chosen = _chosen(file, only)
    with recording_cuts() as cuts:
        verdicts = _verdicts(file, chosen)
    return Verification(record(source=file.label, **file.settings), tuple(verdicts), tuple(cuts))


def _verdicts(file: ClaimsFile, chosen: list[str]) -> list[Verdict]:
    subjects = file.subjects()

    # Every claim is read first, so that a mistake of typing shows before the slow work starts.
    claims = []
    for name in chosen:
        with _naming(name):
            claims.append(read_claim(name, file, subjects))

    verdicts = []
    for done, claim in enumerate(claims):
        progress.report(f"checking {claim.id}", done, len(claims))
        with _naming(claim.id):
            verdicts.append(_verdict(claim))
    return verdicts


def _chosen(file: ClaimsFile, only: Iterable[str] | str) -> list[str]:
    """The ids to check. Each id in `only` and in the errata must be that of a claim."""
    if not isinstance(file.claims, Mapping) or not 0 < len(file.claims) <= _MOST_CLAIMS:
        raise InputError(f"{file.label} must have a [claims] table with from 1 to {_MOST_CLAIMS} claims")
    chosen = [only] if isinstance(only, str) else list(only)
    errata = file.errata if isinstance(file.errata, list) else [None]
    for name in [*chosen, *errata]:
        if isinstance(name, str) and name in file.claims:
            continue
        if not name:
            raise InputError("errata must be a list of the ids of claims")
        raise InputError(f"{file.label} has no claim {name!r}")
    return chosen or list(file.claims)


@contextmanager
def _naming(name: str) -> Iterator[None]:
    """Say which claim a refusal from the block is about."""
    try:
        yield
    except InputError as error:
        raise InputError(f"claim {name}: {error}") from None


def _verdict(claim: Claim) -> Verdict:
    finding, reason = _checked(claim)
    return Verdict(
        id=claim.id,
        about=claim.table.get("about", claim.id) if claim.check else None,
        verdict=finding.verdict,
        difference=finding.difference,
        claim=_text_or_none(claim.table.get("claim")),
        derived=finding.derived,
        erratum=claim.erratum,
        reason=reason,
        note=_text_or_none(claim.table.get("note")),
    )


def _checked(claim: Claim) -> tuple[Finding, str | None]:
    """What the claim's check finds, and the reason if it is undecided. One hard claim does not stop the others."""
    if claim.check is None:
        reason = claim.table["unchecked"]
        return Finding(UNDECIDED), str(reason) if reason else reason
    try:
        finding = claim.check.run()
    except TimeLimitError as limit:
        record_cut(f"The check of claim {claim.id} was given up at {limit}.")
        return Finding(UNDECIDED), f"the comparison took more than {limit}"
    except (ConvergenceError, UnsupportedError) as error:
        return Finding(UNDECIDED), str(error)
    if finding.verdict == UNDECIDED:
        return finding, finding.reason or "it could be neither proved nor refuted"
    return finding, None


def _text_or_none(value: Any) -> str | None:
    return None if value is None else str(value)
