"""Guesses that help the search for a sign certificate. The kernel checks whatever these return."""

from collections.abc import Iterator
from itertools import combinations

import sympy

_MAX_SQUARED_SYMBOLS = 3
_MAX_FACTORED_SIZE = 60
_MAX_FACTORED_DEGREE = 12


def worth_squaring(goal: sympy.Expr) -> Iterator[sympy.Expr]:
    """Sums and differences of the real symbols whose squares the goal holds."""
    squared = {power.base for power in goal.atoms(sympy.Pow) if power.base.is_Symbol and power.exp == 2}
    symbols = [symbol for symbol in sorted(squared & goal.free_symbols, key=str) if symbol.is_real]
    for a, b in combinations([*symbols[:_MAX_SQUARED_SYMBOLS], sympy.S.One], 2):
        yield from (a - b, a + b)


def factored(goal: sympy.Expr) -> sympy.Expr:
    """The goal factored as a rational function of its other parts, if it is small enough."""
    parts: dict[sympy.Expr, sympy.Symbol] = {}

    def hidden(node: sympy.Expr) -> sympy.Expr:
        is_small_power = node.is_Pow and node.exp.is_Integer and abs(node.exp) <= _MAX_FACTORED_DEGREE
        if node.is_Add or node.is_Mul or is_small_power:
            return node.func(*map(hidden, node.args))
        return node if node.is_Rational else parts.setdefault(node, sympy.Symbol(f"part{len(parts)}"))

    polynomial = hidden(goal)
    if sympy.count_ops(polynomial) > _MAX_FACTORED_SIZE or _degree(polynomial) > _MAX_FACTORED_DEGREE:
        return goal
    return sympy.factor(polynomial).xreplace({name: part for part, name in parts.items()})


def _degree(node: sympy.Expr) -> int:
    if node.is_Pow:
        return abs(int(node.exp)) * _degree(node.base)
    degrees = [_degree(argument) for argument in node.args]
    return sum(degrees) if node.is_Mul else max(degrees, default=int(node.is_Symbol))
