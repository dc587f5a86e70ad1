"""Sums, limits and derivatives from finitely many values. Each ball's width is only guessed."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from math import comb
from operator import mul

from flint import acb, arb, ctx, fmpz

from eulerproof.numbers.arithmetic import BeyondReachError
from eulerproof.numbers.balls import widened
from eulerproof.numbers.precision import working_bits
from eulerproof.numbers.weights import euler_weights

_BLOCK = 32
_FIRST_LOOK = 128
_MAX_TERMS_PER_BIT = 6
# Uneven, so that no period divides their differences.
_SCATTER = (1009, 1522, 2711, 3560, 5003)


def _extrapolated(values: Sequence[acb], first: int, scales: Iterable[acb | int]) -> acb:
    """L, for values at k = first, first + 1, ... such that (value − L)·scale is a polynomial in 1/k."""
    order = len(values) - 1
    weights = [
        (-1) ** j * comb(order, j) * (first + j) ** (order - 1) * scale for j, scale in enumerate(scales)
    ]
    return sum(map(mul, weights, values), acb(0)) / sum(weights)


def _richardson(values: Sequence[acb], first: int) -> acb:
    """For values that are a power series in 1/k."""
    return _extrapolated(values, first, range(first, first + len(values)))


def levin_sum(terms: Sequence[acb], sums: Sequence[acb], order: int) -> acb:
    """Levin's u transform of `order` equally spaced partial sums, of which the last takes in every term."""
    step = len(terms) // order
    scales = (1 / (k * term) for k, term in enumerate(terms[step - 1 :: step], 1))
    return _extrapolated(sums[step - 1 :: step], 1, scales)


def series_sum(run: Callable[[int, int], Iterable[acb]]) -> acb:
    """The sum of a series, widened by its estimated error. `run(a, b)` gives the terms from a up to b."""
    bits = ctx.prec
    terms: list[acb] = []

    def largest(end: int) -> arb:
        terms.extend(run(len(terms), max(end, len(terms))))
        return max(term.abs_upper() for term in terms[end - _BLOCK : end])

    first = largest(_BLOCK)
    for end in range(2 * _BLOCK, _MAX_TERMS_PER_BIT * bits, _BLOCK):
        first = max(first, size := largest(end))
        # A series may open with zeros.
        if size <= first * arb((1, -bits)) and (first > 0 or end >= _FIRST_LOOK):
            return widened(sum(terms, acb(0)), first * arb((1, 8 - bits)))
        if end == _FIRST_LOOK:
            if all(term.contains(0) for term in terms):
                return widened(sum(terms, acb(0)), 1000 * first)
            earlier = largest(_FIRST_LOOK // 2)
            if 4 * size > 3 * earlier:
                raise BeyondReachError("the terms of a series fall too slowly to add")
            if size > earlier * arb((1, -_FIRST_LOOK // 2 // (_MAX_TERMS_PER_BIT - 1))):
                break
    largest(bits)
    orders = ((_euler_sum, bits - 1), (_richardson_sum, bits // 8))
    pairs = [[method(terms, n) for n in (order, order - 3)] for method, order in orders]
    best, other = min(pairs, key=lambda pair: (pair[0] - pair[1]).abs_upper())
    return widened(best, 1000 * (best - other).abs_upper())


def _euler_sum(terms: Sequence[acb], order: int) -> acb:
    """For terms that oscillate."""
    return sum(map(mul, _scaled_weights(order), terms), acb(0)) * arb((1, -order))


@lru_cache(maxsize=16)
def _scaled_weights(order: int) -> list[fmpz]:
    return [fmpz(int(weight * 2**order)) for weight in euler_weights(order)]


def _richardson_sum(terms: Sequence[acb], order: int) -> acb:
    return _richardson(list(accumulate(terms[: 3 * order + 1]))[2 * order :], 2 * order)


def limit_far_out(f: Callable[[int], acb]) -> acb:
    """Of f(s) as s → ∞, for an f that is quick at any s."""
    wanted = ctx.prec
    values = []
    for bits in (2 * wanted, 4 * wanted):
        with working_bits(8 * bits):
            values += [f((share << bits) + step) for step, share in enumerate(_SCATTER)]
    return widened(values[-1], sum(((value - values[-1]).abs_upper() for value in values), arb(0)))


def limit_by_extrapolation(f: Callable[[int], acb]) -> acb:
    """The same by Richardson's method, for an f that is a power series in 1/s."""
    order = ctx.prec // 5
    with working_bits(3 * ctx.prec):
        values = [f(2 * order + k) for k in range(order + 1)]
        best, other = (_richardson(values[: size + 1], 2 * order) for size in (order, order - 3))
    return widened(best, 1000 * (best - other).abs_upper())


def derivative(f: Callable[[int, int], acb], order: int) -> acb:
    """By differences to either side. f(k, bits) is the value k·2^−bits from the point."""
    bits = ctx.prec + 16
    with working_bits((order + 1) * bits + 32):
        values = [f(k, bits) for k in range(-order, order + 1)]
        for _ in range(order):
            values = [(right - left) * arb((1, bits)) for left, right in pairwise(values)]
    return widened(values[0], 10 * sum(((value - values[0]).abs_upper() for value in values), arb(0)))
