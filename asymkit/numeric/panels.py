"""A scalar ODE on a tree of straight panels in the complex plane, solved to any precision by Chebyshev collocation.

The equation is F(x, v₀, ..., vₘ) = 0 in the jets vₖ = (ε d/dx)ᵏ u, and its m conditions may stand at any vertices. So
a solution that grows towards one end can be held there, which no march of Taylor steps can do.

Newton's method takes its residuals at the working precision and its corrections in doubles, so that each iteration
gains about ten digits (iterative refinement). A correction is written as an m-fold integral of a Chebyshev series,
which keeps its matrix well conditioned (Greengard 1991).
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import flint
import numpy as np
from numpy.polynomial import chebyshev

from asymkit.errors import ConvergenceError
from asymkit.numeric.precision import working_digits, working_precision
from asymkit.numeric.taylor import decades

ROOT = -1
"""The vertex from which the tree grows. Each other vertex has the index of the panel that ends at it."""

_SPREAD_PER_PANEL = 14
"""Digits by which two solutions of the linearised equation may draw apart across one panel."""

_TAIL = 4
"""The last coefficients, by which the error of a series is judged. One alone may vanish by symmetry."""

_ON_PANEL = 1e-9
"""A point is on a panel if the way through it is longer than the panel by less than this share."""

_balls = np.frompyfunc(flint.acb, 1, 1)
_midpoints = np.frompyfunc(flint.acb.mid, 1, 1)

Equation = Callable[[np.ndarray, Sequence[np.ndarray]], Sequence[Any]]
"""F and then each ∂F/∂vₖ, from x and the jets. Each is an array of balls, with a row a node and a column a panel."""


class Panel(NamedTuple):
    """A segment that starts at the vertex `parent`, which comes before it in the list of panels."""

    parent: int
    start: flint.acb
    end: flint.acb


class Condition(NamedTuple):
    """Σ weights[k] (vₖ - jets[k]) = 0 at a vertex."""

    vertex: int
    weights: Sequence[complex]
    jets: Sequence[flint.acb]


class Average(NamedTuple):
    """Σ weights[i] u(points[i]) = value, for points anywhere on the panels. It may stand in place of a `Condition`."""

    points: Sequence[flint.acb]
    weights: Sequence[flint.acb]
    value: flint.acb


def nodes(count: int) -> np.ndarray:
    """The zeros of the Chebyshev polynomial of this degree, at which the equation is imposed."""
    return np.cos(np.pi * (2 * np.arange(count) + 1) / (2 * count))


class _Grid:
    """What all panels share at one degree: `count` nodes in -1 < t < 1, for an equation of the given `order`."""

    def __init__(self, count: int, order: int) -> None:
        length = count + order
        # Tₖ(cos θ) = cos kθ, and every angle here is a multiple of π/(2 count). The ends t = -1, 1 come last.
        cosines = [flint.acb(flint.arb.cos_pi_fmpq(flint.fmpq(j, 2 * count))).mid() for j in range(4 * count)]
        angles = [*range(1, 2 * count, 2), 2 * count, 0]
        self.values = flint.acb_mat([[cosines[k * angle % (4 * count)] for k in range(length)] for angle in angles])
        self.nodes = np.array([cosines[angle] for angle in angles[:count]])

        # The basis of corrections: tᵏ/k! for k < m, and then the m-fold integrals from t = 0 of T₀, T₁, ...
        points = np.append(nodes(count), [-1, 1])
        basis: np.ndarray = np.eye(count, length, order)
        derivatives = [chebyshev.chebval(points, basis).T]
        for k in reversed(range(order)):
            basis = chebyshev.chebint(basis)
            basis[0, k] = 1
            derivatives.append(chebyshev.chebval(points, basis).T)
        self.basis = basis
        self.derivatives = np.array(derivatives[::-1])
        """Indexed by the order of the derivative, the point and the member of the basis."""


@dataclass(frozen=True)
class _Response:
    """The corrections that satisfy the linearised equation on one panel: `shapes` times (c₁, ..., cₘ, size).

    The cₖ are free. The same vector times `at_start` or `at_end` is the change in the jets there.
    """

    shapes: np.ndarray
    size: flint.arb
    at_start: np.ndarray
    at_end: np.ndarray


def _scaled(values: Sequence[flint.acb] | np.ndarray) -> tuple[np.ndarray, flint.arb]:
    """Doubles of order 1, and the factor that restores the values, which may lie beyond the range of a double."""
    size = max(abs(value).mid() for value in values) or flint.arb(1)
    return np.array([complex(value / size) for value in values]), size


def _column(values: Sequence[Any]) -> flint.acb_mat:
    return flint.acb_mat([[value] for value in values])


def _constant(values: Sequence[Any], order: int) -> flint.acb_mat:
    """The values as an affine function of the jets z at the root: a matrix that multiplies (z, 1)."""
    return flint.acb_mat([[0] * order + [value] for value in values])


class Collocation:
    """A solution on `panels`, as the Chebyshev `coefficients` of u, with a row a degree and a column a panel.

    Use it within `working_precision`. `guess` gives the coefficients at first, as doubles.
    """

    def __init__(self, panels: Sequence[Panel], order: int, eps: flint.arb, guess: np.ndarray) -> None:
        self.panels = panels
        self.order = order
        self._guess = _balls(guess)
        self.coefficients = self._guess
        self._centres = np.array([(panel.start + panel.end) / 2 for panel in panels])
        self._halves = np.array([(panel.end - panel.start) / 2 for panel in panels])
        self._stretch = _midpoints(eps / self._halves)
        """ε d/dx is this times d/dt."""

    def refine(self, count: int) -> None:
        """Go on with `count` nodes a panel. Call it before the first `correct`."""
        self._grid = _Grid(count, self.order)
        self._x = _midpoints(self._centres + np.outer(self._grid.nodes, self._halves))
        self.coefficients = self._padded(self.coefficients, count + self.order)
        self._guess = self._padded(self._guess, count + self.order)

    def _padded(self, coefficients: np.ndarray, length: int) -> np.ndarray:
        padded = np.full((length, len(self.panels)), flint.acb(0))
        padded[: len(coefficients)] = coefficients
        return padded

    def _located(self, x: flint.acb) -> tuple[int, flint.acb]:
        """The first panel that holds a point, and its t there."""
        ts = (complex(x) - self._centres.astype(complex)) / self._halves.astype(complex)
        panel = int(np.flatnonzero(abs(ts - 1) + abs(ts + 1) < 2 + _ON_PANEL)[0])
        return panel, (x - self._centres[panel]) / self._halves[panel]

    def value(self, x: flint.acb, k: int = 0) -> flint.acb:
        """vₖ at a point of the panels."""
        panel, t = self._located(x)
        first, *others = chebyshev.chebder(self.coefficients[:, panel], k) * self._stretch[panel] ** k
        # Clenshaw's recurrence, in which the radii of balls would swamp the values.
        later = latest = flint.acb(0)
        for coefficient in reversed(others):
            later, latest = latest, (coefficient + 2 * t * latest - later).mid()
        return (first + t * latest - later).mid()

    def sizes(self) -> list[tuple[float, float]]:
        """For each panel, log₁₀ of its first coefficients and of its last, which is about the error of its series."""
        columns = self.coefficients.T
        return [(max(map(decades, column[:_TAIL])), max(map(decades, column[-_TAIL:]))) for column in columns]

    def _jets(self) -> list[np.ndarray]:
        """v₀, ..., vₘ at the nodes and then at the two ends."""
        jets = []
        coefficients = self.coefficients
        for k in range(self.order + 1):
            if k:
                derivative = _midpoints(chebyshev.chebder(coefficients) * self._stretch)
                coefficients = self._padded(derivative, len(coefficients))
            product = self._grid.values * flint.acb_mat(coefficients.tolist())
            jets.append(np.array(product.mid().entries()).reshape(-1, len(self.panels)))
        return jets

    def _response(self, panel: int, residual: np.ndarray, slopes: np.ndarray) -> _Response:
        """Solve Σ (∂F/∂vₖ) δvₖ = -F at the nodes of one panel. `slopes` has a row for each k."""
        m = self.order
        powers = complex(self._stretch[panel]) ** np.arange(m + 1)
        at_nodes = self._grid.derivatives[:, :-2]
        weights = slopes * powers[:, None] / slopes[m]
        matrix = np.einsum("ki,kij->ij", weights.real, at_nodes) + 1j * np.einsum("ki,kij->ij", weights.imag, at_nodes)
        forcing, size = _scaled(residual)
        right = np.column_stack([matrix[:, :m], forcing / slopes[m]])
        if not (np.isfinite(matrix).all() and np.isfinite(right).all()):
            raise ConvergenceError("the equation is singular on the path, or its solution is")
        members: np.ndarray = np.vstack([np.eye(m, m + 1), -np.linalg.solve(matrix[:, m:], right)])
        at_start, at_end = (powers[:m, None] * self._grid.derivatives[:m, end] @ members for end in (-2, -1))
        return _Response(self._grid.basis @ members, size, at_start, at_end)

    def correct(self, equation: Equation, conditions: Sequence[Condition | Average], trusted: float) -> list[float]:
        """One iteration of Newton's method. Returns log₁₀ of the correction to each panel.

        A panel whose correction is above 10^`trusted` goes back to the guess. That is where a growing solution has
        carried the errors of this iteration, and it will carry smaller ones there in the next.
        """
        jets = self._jets()
        residual, *slopes = equation(self._x, [jet[:-2] for jet in jets])
        doubles = np.array([np.broadcast_to(np.array(slope).astype(complex), self._x.shape) for slope in slopes])
        responses = [self._response(k, residual[:, k], doubles[:, :, k]) for k in range(len(self.panels))]
        ends = np.array([jet[-2:] for jet in jets[:-1]])
        changes = []
        for k, free in enumerate(self._joined(responses, ends, conditions)):
            factors, size = _scaled([*free, responses[k].size])
            correction = responses[k].shapes @ factors
            largest = np.abs(correction).max()
            changes.append(decades(size) + math.log10(largest) if largest else -math.inf)
            if changes[-1] <= trusted:
                self.coefficients[:, k] = _midpoints(self.coefficients[:, k] + _balls(correction) * size)
            else:
                self.coefficients[:, k] = self._guess[:, k]
        return changes

    def _joined(
        self, responses: Sequence[_Response], ends: np.ndarray, conditions: Sequence[Condition | Average]
    ) -> list[list[flint.acb]]:
        """The free constants of each panel that make the jets continuous and meet the conditions.

        Everything is an affine function of the jets z at the root, held as a matrix that multiplies (z, 1). This is
        simple shooting, which is harmless at a precision that holds the growth along the whole tree.
        """
        m = self.order
        depths = {ROOT: 0}
        for k, panel in enumerate(self.panels):
            depths[k] = depths[panel.parent] + 1

        with working_precision(working_digits() + _SPREAD_PER_PANEL * max(depths.values())):
            at_vertex = {ROOT: flint.acb_mat(np.eye(m, m + 1).tolist())}
            free = []
            for k, (panel, response) in enumerate(zip(self.panels, responses, strict=True)):
                start = ends[:, 0, k] + _balls(response.at_start[:, m]) * response.size
                end = ends[:, 1, k] + _balls(response.at_end[:, m]) * response.size
                gap = at_vertex[panel.parent] - _constant(start, m)
                free.append(flint.acb_mat(response.at_start[:, :m].tolist()).solve(gap, algorithm="approx"))
                at_vertex[k] = (flint.acb_mat(response.at_end[:, :m].tolist()) * free[k] + _constant(end, m)).mid()
            rows = []
            for condition in conditions:
                if isinstance(condition, Average):
                    rows.append(self._excess(condition, responses, free))
                else:
                    departure = at_vertex[condition.vertex] - _constant(condition.jets, m)
                    rows.append(flint.acb_mat([list(condition.weights)]) * departure)
            root = _root_jets([row.entries() for row in rows])
            return [(affine * root).mid().entries() for affine in free]

    def _excess(self, average: Average, responses: Sequence[_Response], free: Sequence[flint.acb_mat]) -> flint.acb_mat:
        """By how much the corrected solution will exceed the value of an average, as an affine function."""
        excess = _constant([-average.value], self.order)
        for x, weight in zip(average.points, average.weights, strict=True):
            panel, t = self._located(x)
            *shapes, forced = chebyshev.chebval(complex(t), responses[panel].shapes).tolist()
            fixed = self.value(x) + forced * flint.acb(responses[panel].size)
            excess += (flint.acb_mat([shapes]) * free[panel] + _constant([fixed], self.order)) * weight
        return excess


def _root_jets(rows: Sequence[Sequence[flint.acb]]) -> flint.acb_mat:
    """The column (z, 1) that each row takes to zero."""
    matrix = flint.acb_mat([row[:-1] for row in rows])
    try:
        z = matrix.solve(_column([-row[-1] for row in rows]), algorithm="approx")
    except ZeroDivisionError:
        raise ConvergenceError("the conditions do not fix a solution") from None
    return _column([*z.entries(), 1])
