"""The work that a search may do. It is counted and not timed, so the result does not depend on the machine's speed."""

from asymkit.errors import ConvergenceError

_UNIT_MODES = 128
"""One unit is a step on this many modes. On fewer, the overheads make a step hardly any cheaper."""


class Effort:
    """An allowance of steps. Each is weighted by the square of its modes, as the cost of its Jacobian is."""

    def __init__(self, units: float) -> None:
        self._left = units

    @property
    def is_spent(self) -> bool:
        return self._left <= 0

    def spend(self, modes: int) -> None:
        """Pay for one step, or refuse it."""
        if self.is_spent:
            raise ConvergenceError("the search reached its limit of work")
        self._left -= max(modes / _UNIT_MODES, 1) ** 2

    def cut_to(self, units: float) -> None:
        """Leave no more than this."""
        self._left = min(self._left, units)
