"""Taking a wave from double precision to any number of digits."""

import numpy as np

from asymkit import limits, progress
from asymkit.errors import ConvergenceError
from asymkit.numeric.collocation import System
from asymkit.numeric.fourier import Array, Grid, decay_rate, fast_size, tail_digits


class Refiner:
    """Takes a solution in doubles to rising accuracies, each from the last and on more modes."""

    def __init__(self, system: System, x: Array, most: int = limits.MODES) -> None:
        self.system, self.x, self._most = system, x, most
        self._digits, self._least = 13.0, system.grid.modes + 1

    def at(self, digits: float) -> tuple[System, Array]:
        """Call within a working precision some digits above `digits`."""
        while True:
            grid, reached = self.system.grid, min(tail_digits(self.x[1:]), self._digits + 1)
            modes = grid.modes + (digits - reached) / decay_rate(self.x[1:], self._digits) * 8 / 7
            modes = fast_size(max(modes, grid.modes, self._least))
            if modes > self._most:
                raise ConvergenceError(
                    f"{digits:.0f} working digits need about {modes} Fourier modes, and the limit is {self._most}: "
                    "ask for fewer digits or terms, or a less steep wave"
                )
            progress.report(f"solving on {modes} modes")
            self.system, guess = self.system.on(Grid(modes, grid.stretch), self.x)
            self.x, self._digits, self._least = self.system.refine(guess, digits + 1), digits, modes + 1
            if tail_digits(self.x[1:]) >= digits - 1:
                return self.system, self.x


def resolve(
    system: System, guess: Array, digits: float, most: int = limits.MODES, iterations: int = 25
) -> tuple[System, Array]:
    """Solve in doubles, adding modes until the coefficients have fallen by `digits`."""
    while True:
        x, _ = system.solve(guess, max(10 ** -(digits + 1), 1e-13) * min(1.0, 10 * np.abs(guess[1:]).max()), iterations)
        short = digits - tail_digits(x[1:])
        if short <= 0:
            return system, x
        modes = system.grid.modes
        modes = fast_size(min(modes + 1 + 1.2 * short / decay_rate(x[1:], 13), 4 * modes))
        if modes > most:
            raise ConvergenceError(f"the wave is not resolved by the limit of {most} Fourier modes")
        system, guess = system.on(Grid(modes, system.grid.stretch), x)
