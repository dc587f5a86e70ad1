"""Walks towards the place where an inequality comes closest to failing. It may fail only near there."""

from collections.abc import Iterator, Sequence
from itertools import product

import mpmath
import sympy
from sympy.core.relational import Relational

from eulerproof.numbers.arithmetic import UndefinedError, UnresolvedError
from eulerproof.numbers.balls import to_mpmath
from eulerproof.numbers.precision import working_bits
from eulerproof.proof.checks.readings import Values, point_in
from eulerproof.proof.checks.samples import meets
from eulerproof.proof.checks.values import IN_BALLS, ball_at

_BITS = 256
_STARTS = 4
_MAX_MOVES = 120
_SHORTEST_STEP = sympy.Rational(1, 2**80)
_SIMPLE_DENOMINATOR = 1000


def tightest_points(
    inequality: Relational, conditions: Sequence[Relational], tried: Sequence[Values]
) -> Iterator[Values]:
    """The ends of a compass search in the real symbols, from the tightest of the points tried."""
    rational = [point for point in tried if all(value.is_Rational for value in point.values())]
    margins = [
        (margin, point) for point in rational if 0 < (margin := _margin(inequality, point)) < mpmath.inf
    ]
    margins.sort(key=lambda pair: pair[0])
    # The very tightest points often crowd at one edge, so some starts come from further down the list.
    for margin, point in (margins[2 * k**2] for k in range(_STARTS + 1) if 2 * k**2 < len(margins)):
        end = _descend(inequality, conditions, point, margin)
        simple = {symbol: value.limit_denominator(_SIMPLE_DENOMINATOR) for symbol, value in end.items()}
        yield from (found for found in (simple, end) if found not in tried and meets(conditions, found))


def _descend(
    inequality: Relational, conditions: Sequence[Relational], point: Values, margin: mpmath.mpf
) -> Values:
    movable = [symbol for symbol in point if not symbol.is_integer]
    step = sympy.Rational(1, 4)
    for _ in range(_MAX_MOVES if movable else 0):
        for symbol, side in product(movable, (1, -1)):
            moved = {**point, symbol: point[symbol] + side * step}
            if (closer := _margin(inequality, moved)) < margin and meets(conditions, moved):
                point, margin = moved, closer
                break
        else:
            step /= 2
        if margin < 0 or step < _SHORTEST_STEP:
            break
    return point


def _margin(inequality: Relational, values: Values) -> mpmath.mpf:
    with working_bits(_BITS):
        try:
            point = point_in(IN_BALLS, values)
            gap = ball_at(inequality.gts, point) - ball_at(inequality.lts, point)
        except (UndefinedError, UnresolvedError):
            return mpmath.inf
        return to_mpmath(gap.real) if gap.is_finite() else mpmath.inf
