"""Power-series arithmetic on SymPy expressions, one order at a time, over any ring of coefficients.

An expression becomes a graph of sums, products and functions. Each node has a recurrence that gives its
coefficient w[n] from those of its operands up to order n (Knuth 1997, §4.7; Griewank and Walther 2008, ch. 13).
Order n costs one convolution for each product or function, so n orders cost O(n²).

The same engine expands equations in symbols, solves inner recurrences in rationals, and carries the
outer series on a grid.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache, reduce
from operator import add, mul
from typing import Any, Protocol

import sympy as sp

from asymkit.errors import UnsupportedError

_ENDLESS = 10**9
"""The degree of a series that does not end. Any integer beyond the orders that can be reached will do."""


class Ring(Protocol):
    """What the coefficients need besides + - * /."""

    def number(self, value: sp.Expr) -> Any:
        """An exact SymPy number as a coefficient."""

    def function(self, function: Any, *arguments: Any) -> Any:
        """A SymPy function, such as ``sin`` or ``Pow``, of leading coefficients."""

    def settle(self, expression: sp.Expr, order: int, value: Any) -> Any:
        """The form in which to keep a coefficient of the product or function `expression`."""


class _Node:
    """A sub-expression and its coefficients so far, `values`. Those past `degree` are zero."""

    def __init__(self, expression: sp.Expr, degree: int, ring: Ring, *operands: "_Node") -> None:
        self.expression = expression
        self.degree = degree
        self.ring = ring
        self.operands = operands
        self.values: list[Any] = []
        self._middle_order = -1
        self._middle: list[Any] = []

    def coefficient(self, n: int) -> Any:
        """w[n], once the operands have reached order n. An input has no rule, for it is given its values."""
        raise NotImplementedError

    def middle(self, n: int, u: Sequence[Any], v: Sequence[Any], low: int, high: int) -> list[Any]:
        """Σ u[k] v[n-k] over 0 < k < n and low ≤ k ≤ high, in a list that is empty if there is no such k.

        It holds no coefficient of order n, so it is kept while that order is revised.
        """
        if self._middle_order != n:
            low = max(low, 1)
            high = min(high, n - 1)
            rising = u[low : high + 1]
            falling = reversed(v[n - high : n - low + 1])
            products = map(mul, rising, falling)
            # Unlike sum, reduce does not start from the integer 0, which is not a member of the ring.
            self._middle = [reduce(add, products)] if low <= high else []
            self._middle_order = n
        return self._middle


class _Constant(_Node):
    """An expression that holds neither the small parameter nor an input."""

    def coefficient(self, n: int) -> Any:
        return self.ring.number(self.expression)


class _Shift(_Node):
    """w = εᵐ u, so w[n] = u[n-m]."""

    def __init__(self, expression: sp.Expr, ring: Ring, operand: _Node, m: int) -> None:
        super().__init__(expression, operand.degree + m, ring, operand)
        self._m = m

    def coefficient(self, n: int) -> Any:
        (u,) = self.operands
        if n < self._m:
            return self.ring.number(sp.S.Zero)
        return u.values[n - self._m]


class _Sum(_Node):
    """w = u + v + ..., so w[n] = u[n] + v[n] + ..."""

    def coefficient(self, n: int) -> Any:
        parts = [u.values[n] for u in self.operands if n <= u.degree]
        return reduce(add, parts)


class _Product(_Node):
    """w = u v, so w[n] = Σ u[k] v[n-k] over 0 ≤ k ≤ n."""

    def coefficient(self, n: int) -> Any:
        u, v = self.operands
        # Outside these bounds on k, one factor is past its degree.
        low = n - v.degree
        high = u.degree
        parts = self.middle(n, u.values, v.values, low, high).copy()
        # The two ends hold the coefficients of order n. At n = 0 they are the same term.
        if n <= v.degree:
            parts.append(u.values[0] * v.values[n])
        if 0 < n <= u.degree:
            parts.append(u.values[n] * v.values[0])
        return self.ring.settle(self.expression, n, reduce(add, parts))


class _Reciprocal(_Node):
    """w = 1/u. From u w = 1, w[n] = -w[0] Σ u[k] w[n-k] over 1 ≤ k ≤ n."""

    def coefficient(self, n: int) -> Any:
        (u,) = self.operands
        if n == 0:
            return self.ring.number(sp.S.One) / u.values[0]
        w = self.values
        middle = self.middle(n, u.values, w, 1, u.degree)
        convolution = reduce(add, [*middle, u.values[n] * w[0]])
        return self.ring.settle(self.expression, n, -convolution * w[0])


class _Function(_Node):
    """w = f(u). From dw/dε = f'(u) du/dε, n w[n] = Σ k u[k] f'(u)[n-k] over 1 ≤ k ≤ n."""

    slope: _Node
    """f'(u). Only its orders below n are read, so it may depend on w and be computed after it."""

    def __init__(self, expression: sp.Expr, ring: Ring, argument: _Node) -> None:
        super().__init__(expression, _degree_of_function(argument), ring, argument)
        self._weighted: list[Any] = [None]  # k u[k], which is never read at k = 0.

    def coefficient(self, n: int) -> Any:
        (u,) = self.operands
        if n == 0:
            # The exponent of a power is its second argument.
            parameters = map(self.ring.number, self.expression.args[1:])
            return self.ring.function(self.expression.func, u.values[0], *parameters)
        weighted = self._weighted
        weighted[n:] = [u.values[n] * n]
        slope = self.slope.values
        middle = self.middle(n, weighted, slope, 1, u.degree)
        convolution = reduce(add, [*middle, weighted[n] * slope[0]])
        return self.ring.settle(self.expression, n, convolution / n)


def _degree_of_function(argument: _Node) -> int:
    """A function of a constant is a constant, and any other is taken not to end."""
    return _ENDLESS if argument.degree else 0


class PowerSeries:
    """Expands `expressions` in `small`, given the series of each of `inputs` order by order.

    Any other symbol needs a value in `constants`, unless the ring takes symbols as numbers.
    `order` is the latest order that has been pushed.
    """

    def __init__(
        self,
        expressions: Sequence[sp.Expr],
        small: sp.Symbol,
        inputs: Iterable[sp.Symbol],
        ring: Ring,
        constants: Mapping[sp.Symbol, Any] | None = None,
    ) -> None:
        self.order = -1
        self._ring = ring
        self._constants = dict(constants or {})
        self._inputs = {symbol: _Node(symbol, _ENDLESS, ring) for symbol in inputs}
        for symbol in self._constants:
            self._inputs[symbol] = _Node(symbol, 0, ring)

        graph = _Graph(small, self._inputs, ring)
        self._outputs = [graph.node(expression) for expression in expressions]
        graph.add_slopes()
        self._nodes = graph.nodes

    def push(self, values: Mapping[sp.Symbol, Any]) -> list[Any]:
        """Take the inputs' next coefficients, zero where left out, and return those of the expressions."""
        self.order += 1
        return self.revise(values)

    def revise(self, values: Mapping[sp.Symbol, Any]) -> list[Any]:
        """Replace the latest coefficients of the inputs. This costs no new convolution."""
        n = self.order
        zero = self._ring.number(sp.S.Zero)
        if n == 0:
            values = {**self._constants, **values}
        # Assigning to [n:] appends a new order, and overwrites one that is being revised.
        for symbol, node in self._inputs.items():
            node.values[n:] = [values.get(symbol, zero)]
        for node in self._nodes:
            node.values[n:] = [node.coefficient(n) if n <= node.degree else zero]
        return [node.values[n] for node in self._outputs]

    def products(self, order: int) -> int:
        """About how many products of coefficients it takes to reach `order`, as a measure of the work."""
        convolutions = [node for node in self._nodes if isinstance(node, _Product | _Reciprocal | _Function)]
        lengths = [min(order // 2, *(operand.degree for operand in node.operands)) + 1 for node in convolutions]
        return order * sum(lengths)


class _Graph:
    """Makes one node for each distinct sub-expression. `nodes` lists them, each after its operands."""

    def __init__(self, small: sp.Symbol, inputs: Mapping[sp.Symbol, _Node], ring: Ring) -> None:
        self.nodes: list[_Node] = []
        self._small = small
        self._ring = ring
        self._variables = {small, *inputs}
        self._known: dict[sp.Expr, _Node] = dict(inputs)
        self._without_slope: list[_Function] = []

    def node(self, expression: sp.Expr) -> _Node:
        """The node of `expression`, which is made when it is first asked for."""
        if expression not in self._known:
            node = self._build(expression)
            self._known[expression] = node
            # An expression that was rewritten shares the node of its other form.
            if node not in self.nodes:
                self.nodes.append(node)
        return self._known[expression]

    def add_slopes(self) -> None:
        """Give each f(u) its f'(u). This comes last because a slope may hold its own function, as for exp."""
        while self._without_slope:
            function = self._without_slope.pop()
            function.slope = self._slope(function)

    def _build(self, expression: sp.Expr) -> _Node:
        if self._variables.isdisjoint(_free_symbols(expression)):
            return _Constant(expression, 0, self._ring)
        if expression.is_Add:
            operands = [self.node(part) for part in expression.args]
            degree = max(operand.degree for operand in operands)
            return _Sum(expression, degree, self._ring, *operands)
        m = _exponent_of(self._small, expression)
        if m.is_Integer and m > 0:
            operand = self.node(expression / self._small**m)
            return _Shift(expression, self._ring, operand, int(m))
        if expression.is_Mul:
            # Constants go on last, so that products which differ only in them share their convolutions.
            *others, last = sorted(expression.args, key=self._is_constant)
            return self._product(expression, sp.Mul(*others), last)
        if expression.is_Pow:
            return self._power(expression)
        if expression.is_Function and len(expression.args) == 1:
            return self._function(expression)
        raise UnsupportedError(f"{expression} has no power series that asymkit knows")

    def _is_constant(self, expression: sp.Expr) -> bool:
        return self.node(expression).degree == 0

    def _product(self, expression: sp.Expr, first: sp.Expr, second: sp.Expr) -> _Node:
        u = self.node(first)
        v = self.node(second)
        degree = min(u.degree + v.degree, _ENDLESS)
        return _Product(expression, degree, self._ring, u, v)

    def _power(self, expression: sp.Pow) -> _Node:
        base, exponent = expression.args
        if not exponent.is_number:
            # Left to itself, SymPy could turn exp(p log u) back into a power.
            return self.node(sp.exp(exponent * sp.log(base), evaluate=False))
        if exponent == -1:
            u = self.node(base)
            return _Reciprocal(expression, _degree_of_function(u), self._ring, u)
        if exponent.is_Integer:
            # Repeated squaring. Unlike the rule for a function, it needs no division by u[0] if the power is positive.
            half = int(exponent / 2)  # Towards zero, so that a negative power ends at -1.
            return self._product(expression, base**half, base ** (exponent - half))
        return self._function(expression)

    def _function(self, expression: sp.Expr) -> _Node:
        argument = self.node(expression.args[0])
        function = _Function(expression, self._ring, argument)
        if function.degree:
            self._without_slope.append(function)
        return function

    def _slope(self, function: _Function) -> _Node:
        expression = function.expression
        if not expression.is_Pow:
            return self.node(expression.fdiff())
        # As uᵖ times p/u: the power p - 1 would ask for the next lower one, without end.
        u, p = expression.args
        rate = self.node(p / u)
        slope = _Product(p * expression / u, _ENDLESS, self._ring, function, rate)
        self.nodes.append(slope)
        return slope


def _exponent_of(symbol: sp.Symbol, product: sp.Expr) -> sp.Expr:
    """The power to which `symbol` stands as a factor of `product`."""
    for factor in sp.Mul.make_args(product):
        base, exponent = factor.as_base_exp()
        if base == symbol:
            return exponent
    return sp.S.Zero


@lru_cache(maxsize=4096)
def _free_symbols(expression: sp.Expr) -> frozenset[sp.Symbol]:
    """Cached, because SymPy walks the whole expression each time that it is asked."""
    return frozenset(expression.free_symbols)
