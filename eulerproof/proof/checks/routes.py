"""The families of points that a hunt tries, each aimed at one way in which a statement can be false."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import count, pairwise, product, takewhile

import sympy
from sympy import Integer, Rational, pi

from eulerproof.formulas.binding import free_letters
from eulerproof.formulas.statements import Formula
from eulerproof.proof.checks.candidates import (
    Effort,
    around,
    edges_of,
    landmarks,
    real_ones,
    related_integers,
    roughly,
)
from eulerproof.proof.checks.constants import is_of_sort, size_of, tower
from eulerproof.proof.checks.samples import Domain, meets
from eulerproof.proof.checks.values import Values
from eulerproof.proof.checks.zeros import WHOLE_LINE, scanned_zeros

_ANGLES = (
    pi / 2,
    2 * pi / 3,
    pi / 3,
    pi / 4,
    3 * pi / 4,
    pi,
    Integer(0),
    Integer(1),
    Rational(1, 2),
    Integer(-1),
)
_SHRINKING_ORDERS = (12, 50, 200, 1000)
_WAVES = (pi, Integer(1), 2 * pi, Integer(2), 3 * pi / 2, Rational(1, 3))
_FAR_POWERS = (2, 3, 4, 6, 9, 12, 20, 40, 100)
# Each is the fourth power of the last, so that log log x climbs in even steps.
_TOWERS = (4, 16, 64, 256, 1024)
_SMALL_INTEGERS = 60

# The values to try for a symbol, given those of the symbols before it.
Menu = Callable[[sympy.Symbol, Values], Sequence[sympy.Expr]]


def in_turn(families: Iterable[Iterable[Values]]) -> Iterator[Values]:
    """One point from each family, round and round, so that all have had some when the work runs out."""
    active = list(map(iter, families))
    while active:
        family = active.pop(0)
        if (point := next(family, None)) is not None:
            active.append(family)
            yield point


def _ends(domain: Domain, symbol: sympy.Symbol, point: Values) -> list[sympy.Expr]:
    others = {other: value for other, value in point.items() if other != symbol}
    return real_ones(edges_of(domain.due(symbol, others), symbol, others, scan=True))


def _grid(domain: Domain, point: Values, rest: Sequence[sympy.Symbol], menu: Menu) -> Iterator[Values]:
    if not rest:
        if meets(domain.plain, point):
            yield {symbol: point[symbol] for symbol in (*domain.outer, *domain.symbols)}
        return
    symbol, due = rest[0], domain.due(rest[0], point)
    for value in dict.fromkeys(menu(symbol, point)):
        if meets(due, extended := {**point, symbol: value}):
            yield from _grid(domain, extended, rest[1:], menu)


def ends(domain: Domain, bases: Sequence[Values], step: sympy.Expr = sympy.S.Zero) -> Iterator[Values]:
    """Each base, with one symbol moved to an edge or to 0; or else a `step` inside an edge."""
    for base, symbol in product(bases, domain.symbols):
        edges = _ends(domain, symbol, base)
        for end in (
            [edge + side * step for edge in edges for side in (1, -1)] if step else [*edges, Integer(0)]
        ):
            if is_of_sort(end, symbol) and meets(domain.plain, point := {**base, symbol: end}):
                yield point


def small_orders(domain: Domain, largest: int) -> Iterator[Values]:
    """Every small value of the integers, with the other symbols at each edge and at simple angles."""
    integers, others = sympy.sift(domain.symbols, lambda symbol: bool(symbol.is_integer), binary=True)

    def menu(symbol: sympy.Symbol, point: Values) -> Sequence[sympy.Expr]:
        if not symbol.is_integer:
            return [*_ends(domain, symbol, point), *_ANGLES[: len(_ANGLES) // len(others)]]
        starts = [0, *(int(size_of(end)) for end in _ends(domain, symbol, point))]
        return [Integer(start + side * k) for start in starts for k in shells[symbol] for side in (1, -1)]

    # In shells of rising size, so that what is left undone when the work runs out is the largest.
    for size in range(min(largest, _SMALL_INTEGERS) + 1 if integers else 1):
        for outermost in integers or [None]:
            shells = {symbol: [size] if symbol == outermost else range(size + 1) for symbol in integers}
            yield from _grid(domain, domain.outer, [*integers, *others], menu)


def shrinking(domain: Domain, largest: int) -> Iterator[Values]:
    """Large N, with a real symbol about 1/N from an edge or from 0, where Gibbs' overshoot lives."""
    integers, others = sympy.sift(domain.symbols, lambda symbol: bool(symbol.is_integer), binary=True)

    def menu(order: int, large: sympy.Symbol, symbol: sympy.Symbol, point: Values) -> Sequence[sympy.Expr]:
        if symbol.is_integer:
            starts = [0, *(int(size_of(end)) for end in _ends(domain, symbol, point))]
            wanted = [order, order + 1] if symbol == large else [1, 2]
            return [Integer(start + k) for start in starts for k in wanted if start == 0 or start > order]
        edges, scale = [Integer(0), *_ends(domain, symbol, point)], point[large]
        steps = [*(wave / scale for wave in _WAVES[: len(_WAVES) // len(others) + 1]), 1 / scale**2]
        return [end + side * step for step in steps for end in edges for side in (1, -1)]

    for order, large in product(_SHRINKING_ORDERS if others else (), integers):
        if order <= largest:
            yield from _grid(domain, domain.outer, [*integers, *others], partial(menu, order, large))


def marked(
    domain: Domain, formula: Formula, base: Values, symbol: sympy.Symbol, effort: Effort
) -> Iterator[Values]:
    """`base`, with one symbol moved to each landmark and edge, to either side of it, and between two."""
    others = {other: value for other, value in base.items() if other != symbol}
    marks = [*landmarks([formula, *domain.plain], symbol, others), *_ends(domain, symbol, base)]
    real = real_ones(marks)
    if symbol.is_integer:
        wholes = [*around(real), *related_integers(formula)]
        values = [Integer(k) for k in wholes if abs(k) <= effort.largest_integer]
    else:
        beside = [
            mark + side * Rational(1, 10**power) for mark in real for power in (3, 30) for side in (1, -1)
        ]
        between = [(roughly(low) + roughly(high)) / 2 for low, high in pairwise(real)]
        values = [*(mark for mark in marks if is_of_sort(mark, symbol)), *beside, *between]
    points = (domain.moved(base, symbol, value) for value in dict.fromkeys(values))
    return (point for point in points if point is not None)


def _places(domain: Domain, base: Values, symbol: sympy.Symbol, number: int) -> list[Rational]:
    """Even steps between each two edges, and for a way beyond them."""
    edges = [roughly(end) for end in _ends(domain, symbol, base)] or [Integer(0)]
    stops = [edges[0] - 211, edges[0] - 13, *edges, edges[-1] + 13, edges[-1] + 211]
    places = {
        low + (high - low) * Rational(k, number) for low, high in pairwise(stops) for k in range(1, number)
    }
    hugging = {
        end + side * Rational(1, 10**power) for end in edges for power in (2, 4, 9) for side in (1, -1)
    }
    due = [condition for condition in domain.plain if not isinstance(condition, sympy.Eq)]
    admitted = (place for place in {*places, *hugging, *WHOLE_LINE} if meets(due, {**base, symbol: place}))
    return sorted(admitted, key=lambda place: Fraction(place.p, place.q))


def line(domain: Domain, base: Values, symbol: sympy.Symbol, effort: Effort, number: int) -> Iterator[Values]:
    """`base`, with one symbol moved in small steps: through the integers in turn, or across its range."""
    if not symbol.is_real:
        return
    if not symbol.is_integer:
        places = _places(domain, base, symbol, number)
        # Coarse to fine, in case the work runs out.
        points = (domain.nudged(base, symbol, place) for start in (0, 2, 1, 3) for place in places[start::4])
        yield from (point for point in points if point is not None)
        return
    starts = dict.fromkeys([0, *(int(size_of(end)) for end in _ends(domain, symbol, base))])
    for k in takewhile(lambda k: k <= min(effort.largest_integer, 20 * number), count()):
        for value in (Integer(start + side * k) for start in starts for side in (1, -1)):
            if meets(domain.plain, point := {**base, symbol: value}):
                yield point


def crossings(
    domain: Domain, formula: sympy.Expr, base: Values, symbol: sympy.Symbol, number: int
) -> Iterator[Values]:
    """`base`, with a real symbol moved to a zero of `formula` that a certified change of sign shows."""
    if symbol.is_integer or symbol not in free_letters(formula):
        return
    for root in scanned_zeros(formula, symbol, base, _places(domain, base, symbol, number)):
        if meets(domain.plain, point := {**base, symbol: root}):
            yield point


def rays(domain: Domain, base: Values, symbol: sympy.Symbol) -> Iterator[list[sympy.Expr]]:
    """Values that run off to infinity, or close in on an edge. The last five are even in log log."""
    for side in (1, -1):
        far = [tower(1, power) for power in _TOWERS]
        yield [*(side * Integer(10) ** power for power in _FAR_POWERS), *(side * value for value in far)]
        if not symbol.is_integer:
            for end in dict.fromkeys([Integer(0), *_ends(domain, symbol, base)]):
                steps = [Rational(1, 10**power) for power in _FAR_POWERS]
                if end == 0:
                    steps += [tower(-1, power) for power in _TOWERS]
                else:
                    steps += [Rational(1, 10**power) for power in (30, 60, 120, 240, 480)]
                yield [end + side * step for step in steps]


def short_rays(
    domain: Domain, base: Values, symbol: sympy.Symbol, powers: Sequence[int]
) -> Iterator[list[sympy.Expr]]:
    """The same, by these powers of 10 alone."""
    for side in (1, -1):
        yield [side * Integer(10) ** power for power in powers]
        for end in () if symbol.is_integer else dict.fromkeys([Integer(0), *_ends(domain, symbol, base)]):
            yield [end + side * Rational(1, 10**power) for power in powers]
