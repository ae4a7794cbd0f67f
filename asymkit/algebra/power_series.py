"""Power-series arithmetic on SymPy expressions, one order at a time, over any ring of coefficients.

The same engine expands equations in symbols, solves inner recurrences in rationals, and carries the
outer series on a grid. Order n costs one convolution per product, so n orders cost O(n^2).
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache, reduce
from operator import add, mul
from typing import Any, Protocol

import sympy as sp

from asymkit.errors import UnsupportedError

_ENDLESS = 10**9


class Ring(Protocol):
    """What the coefficients need besides + - * /."""

    def number(self, value: sp.Expr) -> Any:
        """An exact SymPy number as a coefficient."""

    def function(self, function: Any, *arguments: Any) -> Any:
        """A SymPy function, such as ``sin`` or ``Pow``, of leading coefficients."""

    def settle(self, expression: sp.Expr, order: int, value: Any) -> Any:
        """The form in which to keep a coefficient of the product or function `expression`."""


class _Node:
    """A sub-expression and its coefficients so far. Those past `degree` are zero."""

    def __init__(self, expression: sp.Expr, degree: int, ring: Ring, *operands: "_Node") -> None:
        self.expression, self.degree, self.ring, self.operands = expression, degree, ring, operands
        self.values: list[Any] = []
        self._middle: tuple[int, list[Any]] = (-1, [])

    def coefficient(self, n: int) -> Any:
        raise NotImplementedError

    def middle(self, n: int, first: Sequence[Any], second: Sequence[Any], low: int, high: int) -> list[Any]:
        """The sum of first[k] second[n-k] for 0 < k < n, as a list that is empty if no term counts.

        It holds no coefficient of order n, so it is kept while that order is revised.
        """
        if self._middle[0] != n:
            low, high = max(low, 1), min(high, n - 1)
            products = map(mul, first[low : high + 1], reversed(second[n - high : n - low + 1]))
            self._middle = n, [reduce(add, products)] if low <= high else []
        return self._middle[1]


class _Constant(_Node):
    def coefficient(self, n: int) -> Any:
        return self.ring.number(self.expression)


class _Shift(_Node):
    """A power of the small parameter times the operand."""

    def coefficient(self, n: int) -> Any:
        shift = int(self.expression.as_base_exp()[1])
        return self.operands[0].values[n - shift] if n >= shift else self.ring.number(sp.S.Zero)


class _Sum(_Node):
    def coefficient(self, n: int) -> Any:
        return reduce(add, (operand.values[n] for operand in self.operands if n <= operand.degree))


class _Product(_Node):
    def coefficient(self, n: int) -> Any:
        a, b = self.operands
        parts = list(self.middle(n, a.values, b.values, n - b.degree, a.degree))
        if n <= b.degree:
            parts.append(a.values[0] * b.values[n])
        if 0 < n <= a.degree:
            parts.append(a.values[n] * b.values[0])
        return self.ring.settle(self.expression, n, reduce(add, parts))


class _Function(_Node):
    """f(u), from the coefficients of the derivative of the series: n f[n] = sum k u[k] f'(u)[n-k]."""

    slope: _Node

    def __init__(self, expression: sp.Expr, ring: Ring, argument: _Node) -> None:
        super().__init__(expression, _ENDLESS if argument.degree else 0, ring, argument)
        self._weighted: list[Any] = [None]

    def coefficient(self, n: int) -> Any:
        (u,) = self.operands
        if n == 0:
            rest = map(self.ring.number, self.expression.args[1:])
            return self.ring.function(self.expression.func, u.values[0], *rest)
        self._weighted[n:] = [u.values[n] * n]
        parts = [*self.middle(n, self._weighted, self.slope.values, 1, u.degree)]
        parts.append(self._weighted[n] * self.slope.values[0])
        return self.ring.settle(self.expression, n, reduce(add, parts) / n)


class _Reciprocal(_Node):
    def coefficient(self, n: int) -> Any:
        (u,) = self.operands
        if n == 0:
            return self.ring.number(sp.S.One) / u.values[0]
        parts = [*self.middle(n, u.values, self.values, 1, u.degree), u.values[n] * self.values[0]]
        return self.ring.settle(self.expression, n, -reduce(add, parts) * self.values[0])


class PowerSeries:
    """Expands `expressions` in `small`, given the series of each of `inputs` order by order.

    Any other symbol needs a value in `constants`, unless the ring takes symbols as numbers.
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
        self._small, self._ring, self._constants = small, ring, dict(constants or {})
        self._inputs = {symbol: _Node(symbol, _ENDLESS, ring) for symbol in inputs}
        self._inputs |= {symbol: _Node(symbol, 0, ring) for symbol in self._constants}
        self._known: dict[sp.Expr, _Node] = dict(self._inputs)
        self._nodes: list[_Node] = []
        self._pending: list[_Function] = []
        self._outputs = [self._node(expression) for expression in expressions]
        while self._pending:
            # A slope may contain its own function, as for exp, so it is built afterwards.
            function = self._pending.pop()
            function.slope = self._slope(function)

    def push(self, values: Mapping[sp.Symbol, Any]) -> list[Any]:
        """Take the inputs' next coefficients, zero where left out, and return those of the expressions."""
        self.order += 1
        return self.revise(values)

    def revise(self, values: Mapping[sp.Symbol, Any]) -> list[Any]:
        """Replace the latest coefficients of the inputs. This costs no new convolution."""
        n, zero = self.order, self._ring.number(sp.S.Zero)
        values = {**self._constants, **values} if n == 0 else values
        for symbol, node in self._inputs.items():
            node.values[n:] = [values.get(symbol, zero)]
        for node in self._nodes:
            node.values[n:] = [node.coefficient(n) if n <= node.degree else zero]
        return [node.values[n] for node in self._outputs]

    def _node(self, expression: sp.Expr) -> _Node:
        if expression not in self._known:
            node = self._known[expression] = self._build(expression)
            if node not in self._nodes:
                self._nodes.append(node)
        return self._known[expression]

    def _build(self, expression: sp.Expr) -> _Node:
        ring = self._ring
        if not any(s == self._small or s in self._inputs for s in _symbols(expression)):
            return _Constant(expression, 0, ring)
        if expression.is_Add:
            operands = [self._node(part) for part in expression.args]
            return _Sum(expression, max(operand.degree for operand in operands), ring, *operands)
        powers = (factor.as_base_exp() for factor in sp.Mul.make_args(expression))
        shift = next((power for base, power in powers if base == self._small), sp.S.Zero)
        if shift.is_Integer and shift > 0:
            operand = self._node(expression / self._small**shift)
            return _Shift(self._small**shift, operand.degree + int(shift), ring, operand)
        if expression.is_Mul:
            # Constants go on last, so that products which differ only in them share their convolutions.
            factors = sorted(expression.args, key=lambda factor: not self._node(factor).degree)
            return self._product(expression, sp.Mul(*factors[:-1]), factors[-1])
        if expression.is_Pow:
            base, power = expression.args
            if not power.is_number:
                return self._node(sp.exp(power * sp.log(base), evaluate=False))
            if power == -1:
                return _Reciprocal(expression, _ENDLESS if self._node(base).degree else 0, ring, self._node(base))
            if power.is_Integer:
                half = int(power / 2)
                return self._product(expression, base**half, base ** (power - half))
        elif not (expression.is_Function and len(expression.args) == 1):
            raise UnsupportedError(f"{expression} has no power series that asymkit knows")
        node = _Function(expression, ring, self._node(expression.args[0]))
        if node.degree:
            self._pending.append(node)
        return node

    def _product(self, expression: sp.Expr, first: sp.Expr, second: sp.Expr) -> _Node:
        a, b = self._node(first), self._node(second)
        return _Product(expression, min(a.degree + b.degree, _ENDLESS), self._ring, a, b)

    def _slope(self, function: _Function) -> _Node:
        expression = function.expression
        if not expression.is_Pow:
            return self._node(expression.fdiff())
        # As p u^p/u: the power u^(p - 1) would ask for the next lower one, without end.
        rate = self._node(expression.exp / expression.base)
        self._nodes.append(
            _Product(expression.exp * expression / expression.base, _ENDLESS, self._ring, function, rate)
        )
        return self._nodes[-1]


@lru_cache(maxsize=4096)
def _symbols(expression: sp.Expr) -> frozenset[sp.Symbol]:
    return frozenset(expression.free_symbols)
