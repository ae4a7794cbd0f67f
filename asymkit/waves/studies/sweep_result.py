"""What a sweep gives, whole or cut short."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from asymkit.numeric.checked import CheckedReal
from asymkit.results import Columns, Result, columns_of
from asymkit.waves.studies.resumption import Row, checkpoint


@dataclass(frozen=True)
class Sweep(Result):
    """Solutions over a range of Bond numbers, of Stokes waves, or of both.

    Attributes
    ----------
    rows
        One for each point. Its `status` is "ok", "refused" or "failed". Unless it is "ok", its `message` says why
        and its values are None.
    resonances
        The Bond numbers in the range at which sin G = 0, if there is a single Stokes wave.
    complete
        False if the sweep was cut short. It can then be resumed, as can a file that is written from it.
    """

    rows: tuple[Row, ...]
    resonances: tuple[CheckedReal, ...]
    complete: bool

    _picture = "waves:sweep"

    def _table(self) -> Columns:
        return columns_of(self.rows)

    def _checkpoint(self) -> Sequence[str]:
        return () if self.complete else checkpoint(self.rows)


class SweepInterrupted(KeyboardInterrupt):
    """Ctrl-C during a sweep.

    Parameters
    ----------
    finished
        The sweep as far as it had come.

    Attributes
    ----------
    finished
        A `Sweep` of the rows that were done, to be given to `sweep` as `resume`.

    Examples
    --------
    >>> from asymkit import sweep
    >>> try:
    ...     result = sweep("model", (0.001, 0.002), 3)
    ... except SweepInterrupted as stopped:
    ...     result = stopped.finished
    >>> result.complete
    True
    """

    def __init__(self, finished: Sweep) -> None:
        super().__init__()
        self.finished = finished

    def __reduce__(self) -> tuple[Any, ...]:
        return SweepInterrupted, (self.finished,), vars(self)
