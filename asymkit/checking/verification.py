"""Checking each claim of a claims file. No fault of one claim stops the others."""

from collections.abc import Iterable, Mapping
from typing import Any

from asymkit import progress
from asymkit.algebra.cuts import record_cut, recording_cuts
from asymkit.algebra.time_limit import TimeLimitError
from asymkit.checking.checks import Check, check_of
from asymkit.checking.claims import Claim, ClaimsFile, Source, read_claims
from asymkit.checking.findings import DIFFERS, UNDECIDED, Finding
from asymkit.checking.reports.contents import Formulas
from asymkit.checking.reports.result import Verification
from asymkit.checking.reports.verdict import UNREADABLE, Verdict
from asymkit.checking.sources import Drafts
from asymkit.checking.subject import Subjects
from asymkit.errors import ConvergenceError, InputError, UnsupportedError
from asymkit.notation.writing.text import text
from asymkit.turns import own_turn

_MOST_CLAIMS = 1000
"""The claims in one file. It lies above real use, and bounds the time that a file can take."""


@own_turn()
def verify(
    source: Source = None, *, only: Iterable[str] | str = (), notation: str | None = None, strict: bool | None = None
) -> Verification:
    """Check claimed equations and numbers against those that asymkit derives.

    Parameters
    ----------
    source
        The path of a TOML claims file, or a mapping with the same keys. By default, the claims of the paper.
    only
        The id of the one claim to check, or several ids. By default every claim is checked.
    notation
        "text", "latex", "mathematica", "matlab" or "python", for claims that name none of their own. It replaces the
        file's. By default the notation is told from each claim.
    strict
        Whether an undecided claim keeps the result from having `passed`. It replaces the file's, which is False by
        default.

    Returns
    -------
    Verification
        A verdict on each claim. A claim that is false, or that cannot be read or decided, raises nothing.

    Raises
    ------
    InputError
        If the file cannot be read, or one of its own settings is unknown or out of range.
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
    file = read_claims(source, notation=notation, strict=strict)
    chosen = _chosen(file, only)
    with recording_cuts() as cuts:
        subjects = file.subjects()
        if "problem" in file.settings:
            # Every claim needs this analysis, so its failure is the file's and not that of one claim.
            _ = subjects.subject({}).statements
        drafts = Drafts()
        verdicts = []
        formulas = []
        for done, name in enumerate(chosen):
            progress.report(f"checking {name}", done, len(chosen))
            hearing = _Hearing(Claim(name, file), subjects, drafts)
            verdicts.append(hearing.verdict())
            formulas.append(hearing.formulas)
    authors_files = frozenset([*file.drafts(), *drafts.inputs])
    return Verification(file.inputs(), tuple(verdicts), tuple(cuts), tuple(formulas), authors_files)


def _chosen(file: ClaimsFile, only: Iterable[str] | str) -> list[str]:
    """The ids to check. Each id in `only` and in the errata must be that of a claim."""
    if not isinstance(file.claims, Mapping) or not 0 < len(file.claims) <= _MOST_CLAIMS:
        raise InputError(f"{file.label} must have a [claims] table with from 1 to {_MOST_CLAIMS} claims")
    if not isinstance(file.errata, list) or not all(isinstance(name, str) for name in file.errata):
        raise InputError("errata must be a list of the ids of claims")
    chosen = list(only) if isinstance(only, Iterable) and not isinstance(only, str) else [only]
    for name in [*chosen, *file.errata]:
        if not (isinstance(name, str) and name in file.claims):
            raise InputError(f"{file.label} has no claim {name!r}")
    return chosen or list(file.claims)


class _Hearing:
    """One claim on its way to a verdict. What is known of it is kept, however far it gets."""

    def __init__(self, claim: Claim, subjects: Subjects, drafts: Drafts) -> None:
        self.claim = claim
        self.subjects = subjects
        self.drafts = drafts
        self.known: dict[str, Any] = claim.as_typed()
        """Fields of the `Verdict`."""
        self.formulas = Formulas()
        self.restriction: str | None = None

    def verdict(self) -> Verdict:
        finding = self._finding()
        if finding.verdict == DIFFERS and self.restriction:
            reason = f"it does not hold in general, and its condition '{self.restriction}' could not be put in"
            finding = Finding(UNDECIDED, finding.derived, reason=reason)
        if finding.verdict == UNDECIDED and not finding.reason:
            finding = finding._replace(reason="it could be neither proved nor refuted")
        return Verdict(**self.known, **finding._asdict())

    def _finding(self) -> Finding:
        try:
            self.claim.check_table(self.subjects.own_keys)
            if self.claim.unchecked:
                return Finding(UNDECIDED, reason=self.claim.unchecked)
            check = self._read()
        except Exception as fault:
            return Finding(UNREADABLE, reason=_reason(fault))
        try:
            return check.run()
        except TimeLimitError as limit:
            record_cut(f"The check of claim {self.claim.id} was given up at {limit}.")
            return Finding(UNDECIDED, reason=f"the comparison took more than {limit}")
        except Exception as fault:
            # Some claims show that they are malformed only now, such as one that lacks a setting.
            is_malformed = isinstance(fault, InputError) and not isinstance(fault, UnsupportedError)
            return Finding(UNREADABLE if is_malformed else UNDECIDED, reason=_reason(fault))

    def _read(self) -> Check:
        claim = self.claim
        wording = self.drafts.wording(claim)
        self.known["remarks"] = wording.remarks
        self.restriction = wording.restriction
        if excerpt := wording.excerpt:
            self.known |= {"claim": excerpt.typed, "file": excerpt.file, "line": excerpt.line}
        subject = self.subjects.subject(claim.settings(self.subjects.own_keys))
        check = check_of(wording.formula, claim.about, subject, wording.conventions)
        if reading := check.reading:
            self.formulas = Formulas(reading.as_typed, check.statement)
            unknowns = check.statement.unknowns if check.statement else ()
            self.known |= {
                "read_as": " = ".join(text(side, unknowns) for side in reading.as_typed),
                "notation": reading.notation,
                "remarks": (*wording.remarks, *reading.remarks),
            }
        return check


def _reason(fault: Exception) -> str:
    """What the user is told of an exception."""
    if isinstance(fault, InputError | ConvergenceError):
        return str(fault)
    if isinstance(fault, TimeLimitError):
        return f"it took more than {fault}"
    if isinstance(fault, RecursionError | MemoryError | OverflowError):
        return "it is too large to work out"
    return f"an internal error of asymkit stopped it ({type(fault).__name__}: {fault})"
