"""The verdicts on a whole claims file."""

import os
from dataclasses import asdict, dataclass, field
from pathlib import Path

from asymkit.checking.findings import DIFFERS, UNDECIDED
from asymkit.checking.reports.contents import Formulas
from asymkit.checking.reports.html import html_report
from asymkit.checking.reports.latex import latex_report
from asymkit.checking.reports.text import text_report
from asymkit.checking.reports.verdict import UNREADABLE, Verdict, totals
from asymkit.errors import ConvergenceError, InputError
from asymkit.results import UNLISTED, Columns, Result, columns_of
from asymkit.storage.destinations import REPORT_SUFFIXES, destination, whole_file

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
        A sentence for each input of a draft that was not read, and each thing that was left out at a limit on time
        or work. If there is none, a faster machine gives the same verdicts.
    """

    claims: tuple[Verdict, ...]
    cut_short: tuple[str, ...] = ()
    _formulas: tuple[Formulas, ...] = field(default=(), compare=False, metadata=UNLISTED)
    """For each claim, what a report typesets."""
    _drafts: frozenset[Path] = field(default=frozenset(), compare=False, metadata=UNLISTED)
    """The author's files, which a report must not replace."""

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

    def latex(self) -> str:
        """A report for a co-author, with each claim typeset beside the derived equation.

        Returns
        -------
        str
            A whole document for pdflatex, which needs only its basic packages.
        """
        return latex_report(self.inputs, self.claims, self._compared(), self.cut_short)

    def html(self) -> str:
        """The same report for a browser.

        Returns
        -------
        str
            A whole page with MathML, which needs no script and no network.
        """
        return html_report(self.inputs, self.claims, self._compared(), self.cut_short)

    def write(self, path: str | os.PathLike[str]) -> Path:
        """Write the report to a file, whole or not at all.

        Parameters
        ----------
        path
            The file. Its suffix chooses the format: .tex, .html or .txt.

        Returns
        -------
        Path
            The file that was written.

        Raises
        ------
        InputError
            If the suffix is unknown, or the file cannot be written, or it is a part of the draft that was checked.
        """
        target = destination(path, REPORT_SUFFIXES)
        if target.exists() and any(os.path.exists(draft) and target.samefile(draft) for draft in self._drafts):
            raise InputError(f"the report would replace {target}, which is a part of the draft: choose another name")
        report = getattr(self, REPORT_SUFFIXES[target.suffix.lower()])()
        with whole_file(target) as scratch:
            scratch.write_text(report.rstrip("\n") + "\n", encoding="utf-8", errors="backslashreplace")
        return target

    def _compared(self) -> tuple[Formulas, ...]:
        """A result that has been rebuilt with other claims shows their text."""
        return self._formulas if len(self._formulas) == len(self.claims) else (Formulas(),) * len(self.claims)

    def _table(self) -> Columns:
        rows = [asdict(claim) for claim in self.claims]
        for row in rows:
            row["remarks"] = " ".join(row["remarks"])
            row["using"] = " ".join(row["using"])
        return columns_of(rows)

    def __repr__(self) -> str:
        return f"<Verification of {self.inputs.get('source')}: {totals(self.claims)}>"
