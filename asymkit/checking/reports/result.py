"""The verdicts on a whole claims file."""

from dataclasses import asdict, dataclass

from asymkit.checking.findings import DIFFERS, UNDECIDED
from asymkit.checking.reports.text import text_report
from asymkit.checking.reports.verdict import UNREADABLE, Verdict, totals
from asymkit.errors import ConvergenceError, InputError
from asymkit.results import Columns, Result, columns_of

_A_CLAIM_DIFFERS = 1
"""The exit status, unless every claim that differs is a known erratum."""


@dataclass(frozen=True, repr=False)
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

    @property
    def exit_status(self) -> int:
        """That of the command: 2 if a claim is unreadable; else 1 if one differs; else, if strict, 3 for undecided."""
        verdicts = {claim.verdict for claim in self.claims if not (claim.verdict == DIFFERS and claim.erratum)}
        if UNREADABLE in verdicts:
            return InputError.exit_status
        if DIFFERS in verdicts:
            return _A_CLAIM_DIFFERS
        if UNDECIDED in verdicts and self.inputs.get("strict"):
            return ConvergenceError.exit_status
        return 0

    @property
    def passed(self) -> bool:
        """Whether every claim was read, nothing differs except known errata and, if strict, nothing is undecided."""
        return self.exit_status == 0

    def text(self) -> str:
        """The verdicts as the command prints them.

        Returns
        -------
        str
            A line for each claim, with how it was read and any evidence under it, and the totals.
        """
        return text_report(self.claims)

    def _table(self) -> Columns:
        rows = [asdict(claim) for claim in self.claims]
        for row in rows:
            row["remarks"] = " ".join(row["remarks"])
            row["using"] = " ".join(row["using"])
        return columns_of(rows)

    def __repr__(self) -> str:
        return f"<Verification of {self.inputs.get('source')}: {totals(self.claims)}>"
