"""Where a formula vanishes on an interval, found by discarding the parts on which a ball excludes zero."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import sympy
from flint import acb, arb

from eulerproof.formulas.arguments import ball, rough, x
from eulerproof.formulas.roots import Root, dyadic
from eulerproof.numbers.arithmetic import UndefinedError
from eulerproof.numbers.balls import NAN, ball_function
from eulerproof.numbers.precision import working_bits

_DEPTH = 100
_MAX_CELLS = 1_500
_MAX_DENOMINATOR = 10_000


class TangledZerosError(Exception):
    """The zeros could not be told apart: there are too many, or a whole stretch of them."""


def in_balls(formula: sympy.Expr) -> Callable[[Any], acb]:
    """The formula as a function of x, with a ball that is not finite where it has no value."""
    function = ball_function(formula, x)

    def evaluate(point: Any) -> acb:
        try:
            return function(point)
        except UndefinedError:
            return NAN

    return evaluate


def zeros_between(formula: sympy.Expr, start: sympy.Expr, end: sympy.Expr) -> list[sympy.Expr]:
    """The zeros strictly inside the interval, in order. Those of a line, and simple ones, are exact."""
    if not formula.has(x):
        return []
    if is_linear(formula):
        slope = formula.diff(x)
        zero = sympy.expand_mul(-formula.subs(x, 0) / slope)
        inside = rough(zero).imag.contains(0) and rough(zero - start).real > 0 and rough(end - zero).real > 0
        return [zero] if inside else []
    function = in_balls(formula)
    with working_bits(3 * _DEPTH):
        left, length = ball(start).real, ball(end - start).real
        found = [_zero_in(formula, cluster, (start, end)) for cluster in _clusters(function, left, length)]
    return [zero for zero in found if zero not in (None, start, end)]


def is_linear(formula: sympy.Expr) -> bool:
    """Whether the formula is a·x + b on its face."""
    varying = [argument for argument in formula.args if argument.has(x)]
    linear_in_parts = formula.is_Add or (formula.is_Mul and len(varying) == 1)
    return formula == x or not formula.has(x) or (linear_in_parts and all(map(is_linear, varying)))


def _clusters(function: Callable[[Any], acb], left: arb, length: arb) -> list[list[arb]]:
    """The edges of each run of adjacent cells that may hold a zero."""

    def edge(cell: int, depth: int) -> arb:
        return left + length * arb((cell, -depth))

    def may_vanish(cell: int, depth: int) -> bool:
        value = function(edge(cell, depth).union(edge(cell + 1, depth)))
        return not value.is_finite() or value.contains(0)

    cells, depth = [0], 0
    while cells and depth < _DEPTH and len(cells) <= _MAX_CELLS:
        depth += 1
        cells = [half for cell in cells for half in (2 * cell, 2 * cell + 1) if may_vanish(half, depth)]
    if len(cells) * 16 > 2**depth:
        raise TangledZerosError
    runs: list[list[int]] = []
    for cell in cells:
        if runs and runs[-1][-1] == cell:
            runs[-1].append(cell + 1)
        else:
            runs.append([cell, cell + 1])
    return [[edge(cell, depth) for cell in run] for run in runs]


def _zero_in(formula: sympy.Expr, edges: list[arb], ends: tuple[sympy.Expr, sympy.Expr]) -> sympy.Expr | None:
    """The one zero of a cluster; None if the formula only comes close to zero."""
    function, hull = in_balls(formula), edges[0].union(edges[-1])
    values = [(edge, function(edge)) for edge in edges]
    signs = [(edge, value.real > 0) for edge, value in values if not value.real.contains(0)]
    is_real = all(value.imag.contains(0) for _, value in values)
    changes = [(low, high) for (low, one), (high, other) in pairwise(signs) if one != other and is_real]
    for candidate in (*ends, *_simple_numbers(hull)):
        place = ball(candidate).real
        with working_bits(1024):
            value = function(candidate)
        vanishes = not value.is_finite() or value.contains(0)
        if vanishes and hull.overlaps(place) and all(a.union(b).overlaps(place) for a, b in changes):
            return candidate
    if len(changes) > 1:
        raise TangledZerosError
    return Root(formula, x, *map(dyadic, changes[0])) if changes else None


def _simple_numbers(interval: arb) -> list[sympy.Expr]:
    """The fractions, and fractions of π, with small denominators that lie nearest to the middle."""
    return [
        unit * dyadic(interval / ball(unit).real).limit_denominator(limit)
        for limit in (12, _MAX_DENOMINATOR)
        for unit in (sympy.S.One, sympy.pi)
    ]
