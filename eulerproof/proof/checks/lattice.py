"""Points whose letters are whole numbers: all of a finite domain, or else the smallest, taken together."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache, reduce
from itertools import count, product, takewhile
from math import inf, prod
from operator import add, mul
from typing import Any

import sympy
from mpmath import iv

from eulerproof.formulas.binding import free_letters
from eulerproof.formulas.statements import MODULUS, Formula
from eulerproof.numbers.arithmetic import UndefinedError, UnresolvedError
from eulerproof.numbers.balls import to_mpmath
from eulerproof.proof.checks.budget import Budget
from eulerproof.proof.checks.constants import enclosure, number_at
from eulerproof.proof.checks.samples import Domain
from eulerproof.proof.checks.values import IN_BALLS, Values
from eulerproof.proof.checks.zeros import integers_beside_edges

_FARTHEST_END = 2**40
_WORK_TO_SOLVE = 100
_ANY = iv.mpf([-inf, inf])

#: The least and the largest value of each whole letter. Either may be infinite.
Box = Mapping[sympy.Symbol, tuple[Any, Any]]


def box_of(domain: Domain) -> Box:
    """It surely holds the domain: an end moves in only past values that interval arithmetic rules out."""
    box = {symbol: (-inf, inf) for symbol in domain.symbols if symbol.is_integer}
    for _ in range(len(box)):
        earlier = dict(box)
        for symbol in box:
            box[symbol] = _narrowed(symbol, box, [one for one in domain.plain if symbol in free_letters(one)])
        if box == earlier:
            break
    return box


def count_of(box: Box) -> float:
    return prod(max(0, high - low + 1) for low, high in box.values())


def shells(box: Box) -> Iterator[Values]:
    """All its points, by their distance from the one nearest the origin."""
    number = cache(sympy.Integer)
    centres = [max(low, min(0, high)) for low, high in box.values()]
    inner: list[list[sympy.Integer]] = [[] for _ in box]
    for distance in count():
        rims = [
            [number(k) for k in dict.fromkeys((centre + distance, centre - distance)) if low <= k <= high]
            for centre, (low, high) in zip(centres, box.values(), strict=True)
        ]
        if not any(rims):
            return
        for slot, rim in enumerate(rims):
            points = product(*inner[:slot], rim, *inner[slot + 1 :]) if rim else ()
            yield from (dict(zip(box, point, strict=True)) for point in points)
            inner[slot] += rim


def solved(gap: sympy.Expr, starts: Iterable[Values], last: sympy.Symbol, budget: Budget) -> Iterator[Values]:
    """Each start, with the `last` letter moved to the whole numbers beside a zero of a polynomial gap."""
    for start in starts:
        if not budget.spend(_WORK_TO_SOLVE):
            return
        yield from (
            {**start, last: sympy.Integer(k)} for k in integers_beside_edges(gap, last, start, budget)
        )


def bisected(
    gap: sympy.Expr, base: Values, symbol: sympy.Symbol, box: Box, budget: Budget
) -> Iterator[Values]:
    """`base`, with one letter moved to where any gap first changes its sign, going either way."""

    def sign(k: int) -> int | None:
        number = number_at(gap, {**base, symbol: sympy.Integer(k)}, budget=budget)
        with suppress(UndefinedError, UnresolvedError):
            return None if number is None else IN_BALLS.sign(number)
        return None

    start, (low, high) = int(base[symbol]), box[symbol]
    first = sign(start)
    for side in (1, -1) if first else ():
        for bits in takewhile(lambda _: budget.spend(_WORK_TO_SOLVE), range(_FARTHEST_END.bit_length())):
            places = range(start, max(low, min(high, start + (side << bits))) + side, side)
            if sign(places[-1]) != first:
                yield {
                    **base,
                    symbol: sympy.Integer(places[bisect_left(places, True, key=lambda k: sign(k) != first)]),
                }
                break


def _narrowed(symbol: sympy.Symbol, box: Box, conditions: Sequence[Formula]) -> tuple[Any, Any]:
    def is_empty(low: Any, high: Any) -> bool:
        ranges = {other: iv.mpf(sorted(ends)) for other, ends in {**box, symbol: (low, high)}.items()}
        return any(_is_false(condition, ranges) for condition in conditions)

    low, high = box[symbol]
    places = range(max(low, -_FARTHEST_END), min(high, _FARTHEST_END) + 1)
    if conditions and places:
        if (below := bisect_left(places, True, key=lambda k: not is_empty(low, k))) > 0:
            low = places[below - 1] + 1
        places = places[below:]
        if (above := bisect_left(places, True, key=lambda k: is_empty(k, high))) < len(places):
            high = places[above] - 1
    return low, high


def _is_false(condition: Formula, ranges: Mapping[sympy.Symbol, Any]) -> bool:
    try:
        gap = _range(condition.lhs, ranges) - _range(condition.rhs, ranges)
    except TypeError:
        return False
    is_above, is_below = gap.a > 0, gap.b < 0
    falsity = {"<": gap.a >= 0, "<=": is_above, ">": gap.b <= 0, ">=": is_below, "==": is_above or is_below}
    return bool(falsity.get(condition.rel_op))


def _range(formula: sympy.Expr, ranges: Mapping[sympy.Symbol, Any]) -> Any:
    """Arb's balls cannot be infinite on one side. Raises `TypeError` on what may not be real."""
    if formula.is_Symbol and formula.is_real:
        return ranges.get(formula, _ANY)
    if formula.is_Add or formula.is_Mul:
        return reduce(add if formula.is_Add else mul, (_range(part, ranges) for part in formula.args))
    if formula.is_Pow and formula.exp.is_Integer:
        return _range(formula.base, ranges) ** int(formula.exp)
    if isinstance(formula, sympy.Max | sympy.Min):
        parts, pick = (
            [_range(part, ranges) for part in formula.args],
            max if formula.func is sympy.Max else min,
        )
        return iv.mpf([pick(part.a for part in parts), pick(part.b for part in parts)])
    if formula.is_Pow and free_letters(formula) and (base := _range(formula.base, ranges)).a > 0:
        return iv.exp(iv.log(base) * _range(formula.exp, ranges))
    if isinstance(formula, MODULUS):
        return abs(_range(formula.args[0], ranges))
    if free_letters(formula) or (ball := enclosure(formula)) is None or not ball.imag.is_zero():
        raise TypeError
    return iv.mpf(to_mpmath(ball.real)) + iv.mpf([-1, 1]) * iv.mpf(to_mpmath(ball.real.rad()))
