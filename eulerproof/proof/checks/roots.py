"""Zeros with no closed form, certified by a change of sign where the formula is continuous."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import sympy
from flint import acb

from eulerproof.formulas.roots import Root, dyadic, narrowed
from eulerproof.numbers.arithmetic import UndefinedError, UnresolvedError
from eulerproof.numbers.precision import working_bits
from eulerproof.proof.checks.regularity import is_continuous
from eulerproof.proof.checks.values import IN_BALLS, ball_at

_BITS = 256
_NARROW_BITS = 80
_MAX_CHANGES = 16


def roots_along(formula: sympy.Expr, symbol: sympy.Symbol, places: Sequence[sympy.Rational]) -> Iterator[Any]:
    """A zero for each change of sign between neighbours in `places`, from 0 outwards."""
    signs = [(place, _sign(formula, symbol, place)) for place in places]
    yield from (place for place, sign in signs if sign == 0)
    neighbours = pairwise(pair for pair in signs if pair[1] is not None)
    changes = [(low, high) for (low, before), (high, after) in neighbours if before and after == -before]
    for low, high in sorted(changes, key=lambda ends: abs(ends[1]))[:_MAX_CHANGES]:
        if (root := root_between(formula, symbol, low, high)) is not None:
            yield root


def root_between(
    formula: sympy.Expr, symbol: sympy.Symbol, low: sympy.Rational, high: sympy.Rational
) -> sympy.Expr | None:
    """A zero, if the sign changes from `low` to `high` by some other means than a pole or a jump."""
    below, above = _sign(formula, symbol, low), _sign(formula, symbol, high)
    if not below or above != -below:
        return None
    if low < 0 < high and _sign(formula, symbol, sympy.S.Zero) == 0:
        return sympy.S.Zero
    with working_bits(_BITS):
        first, last = (ball_at(end, {}).real.mid() for end in (low, high))
        left, right = narrowed(formula, symbol, (first, last), _NARROW_BITS, IN_BALLS)
        ends = dyadic(left), dyadic(right)
        simple = ends[0].limit_denominator(10**6)
        if low <= simple <= high and _sign(formula, symbol, simple) == 0:
            return simple
        changes = [_sign(formula, symbol, end) for end in ends] == [below, above]
        if not changes or not is_continuous(formula, symbol, {symbol: acb(left.union(right))}):
            return None
    return Root(formula, symbol, *ends, IN_BALLS)


def _sign(formula: sympy.Expr, symbol: sympy.Symbol, place: sympy.Rational) -> int | None:
    try:
        with working_bits(_BITS):
            return IN_BALLS.sign(IN_BALLS.compile(formula)(IN_BALLS.point({symbol: place})))
    except (UndefinedError, UnresolvedError):
        return None
