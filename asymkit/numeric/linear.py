"""Linear solvers in doubles: dense LU, banded LU, a border of one row and column, and preconditioned GMRES."""

from collections.abc import Callable

import numpy as np
from scipy.linalg.lapack import dgbtrf, dgbtrs, dgetrf, dgetrs

from asymkit.numeric.arrays import Array
from asymkit.numeric.newton import Solver

_RESTART = 60
"""Steps of GMRES between restarts. Each keeps one more vector, and costs more than the last."""

_MOST_CYCLES = 3
"""Restarted cycles of GMRES. A preconditioner that needs more does not suit the matrix."""

_USEFUL_REDUCTION = 1e-3
"""GMRES that misses its tolerance still gives a useful Newton step if it cuts the residual by this factor."""


def factorised(matrix: Array) -> Solver:
    """Solves by one LU factorisation. A singular matrix shows as steps that are not finite."""
    factors, pivots, _ = dgetrf(matrix)

    def solve(right: Array) -> Array:
        solution, _ = dgetrs(factors, pivots, right)
        return solution

    return solve


class BandedLU:
    """The LU factorisation of a matrix A with `width` diagonals on each side of the main one.

    `band` is in LAPACK's storage, band[2 width + i - j, j] = A[i, j], and is overwritten. Its first `width` rows
    are spare, for the entries that pivoting fills in.
    """

    def __init__(self, band: Array, width: int) -> None:
        self._width = width
        self._factors, self._pivots, _ = dgbtrf(band, width, width, overwrite_ab=True)

    def __call__(self, right: Array, transposed: bool = False) -> Array:
        """Solve with A, or with its transpose, for a vector or for each column of a matrix."""
        solution, _ = dgbtrs(self._factors, self._width, self._width, right, self._pivots, trans=int(transposed))
        return solution

    def diagonal(self) -> Array:
        """That of U. Its product is det A, but for a sign from each swap."""
        # Its row in the band has i = j.
        return self._factors[2 * self._width]

    def swaps(self) -> int:
        """How many rows the pivoting exchanged."""
        unmoved = np.arange(len(self._pivots))
        return int(np.sum(self._pivots != unmoved))


class Bordered:
    """Solves, by block elimination (Keller 1977), a system with one more row and column than A:

        A u + column λ = f,    row · u + corner λ = g.

    With A v = f and A w = column, the solution is

        λ = (g - row · v)/(corner - row · w),    u = v - λ w.

    `solve` inverts A. The denominator is the Schur complement of A.
    """

    def __init__(self, solve: Solver, column: Array, row: Array, corner: float) -> None:
        self._solve = solve
        self._row = row
        self._response = solve(column)
        self.schur_complement = corner - row @ self._response

    def __call__(self, right: Array) -> Array:
        """(u, λ) from (f, g)."""
        free = self._solve(right[:-1])
        last = (right[-1] - self._row @ free) / self.schur_complement
        return np.append(free - last * self._response, last)


def iterative(apply: Callable[[Array], Array], precondition: Solver, size: int, tolerance: float) -> Solver:
    """Solves A x = b by GMRES (Saad and Schultz 1986), as A M y = b with x = M y.

    `apply` is A, and `precondition` is M, a rough inverse of A. With M on the right, the relative `tolerance`
    applies to the residual of A itself. A failure shows as a solution that is not finite.
    """
    # The import is slow, and small systems never come here.
    from scipy.sparse.linalg import LinearOperator, gmres

    operator = LinearOperator((size, size), lambda y: apply(precondition(y)), dtype=float)

    def solve(right: Array) -> Array:
        found, unfinished = gmres(operator, right, rtol=tolerance, restart=_RESTART, maxiter=_MOST_CYCLES)
        if unfinished:
            remaining = np.linalg.norm(operator @ found - right)
            is_useful = remaining < _USEFUL_REDUCTION * np.linalg.norm(right)
            # A stalled iteration gives a short step, which must not pass for convergence.
            if not is_useful:
                return right * np.nan
        return precondition(found)

    return solve
