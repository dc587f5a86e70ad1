"""The Euler sums of every order at once, in quasi-linear time, with a rigorous bound on rounding.

The sum of order N is the mean of the partial sums S_0..S_N under the Binomial(N, ½) weights. So the
orders below h need only S_0..S_{h−1}, and the orders from h on are the same problem for S averaged with
the Binomial(h, ½) weights. Halving like this takes one product of packed integers per step. Every
step is an average, so no error ever grows, and fixed point is enough.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, islice, pairwise, repeat, zip_longest
from math import isqrt
from operator import add, iadd, iand, irshift, mul, rshift, sub
from typing import Any, NamedTuple

import mpmath
from flint import acb, arb, ctx
from gmpy2 import bincoef, bit_mask, f_mod_2exp, mpz, pack, unpack, xmpz

from eulerproof.errors import InputError, OutOfReachError
from eulerproof.formulas.arguments import as_list
from eulerproof.numbers.balls import NAN, to_ball
from eulerproof.numbers.calls import public
from eulerproof.numbers.limits import DEFAULT_DIGITS, require_digits
from eulerproof.numbers.precision import bits_for, working_bits
from eulerproof.series.fourier import MAX_ORDER

#: Terms times digits. Memory grows with this product.
MAX_SIZE = 100_000_000

_LEAF = 576
_LANES = 32
_DOUBLINGS = 48
_BITS_STEP = 8
#: Enough for `rounding_bound(MAX_ORDER + 1)`, and two bits more.
_GUARD_BITS = 9
_MAX_EXTRA_BITS = 1 << 14


class _Leaf(NamedTuple):
    """The means of the orders below `orders` are those of `heights`, plus `level`. Missing heights are 0."""

    heights: list[mpz]
    orders: int
    level: mpz


@public
def euler_sums(terms: Iterable[Any], digits: int = DEFAULT_DIGITS) -> list[mpmath.mpf | mpmath.mpc]:
    """The Euler sums of orders 0..N of the terms a_0..a_N, to `digits` digits of the largest partial sum.

    The terms may be int, Fraction, gmpy2, mpmath, sympy, numpy or flint numbers, real or complex. A float
    counts as exact, so make the terms with as many digits as you want from the sums.

    >>> from fractions import Fraction
    >>> sums = euler_sums([0] + [Fraction((-1) ** (n + 1), n) for n in range(1, 101)], digits=30)
    >>> mpmath.nstr(sums[100], 30)
    '0.693147180559945309417232121458'
    """
    digits = require_digits(digits)
    if isinstance(terms, Sequence):
        require_size(len(terms) - 1, digits)
    values = as_list(terms, "the terms", most=MAX_ORDER + 1)
    require_size(len(values) - 1, digits)
    if not values:
        return []
    wanted, extra = bits_for(digits), _GUARD_BITS + 2 * len(values).bit_length()
    while extra <= _MAX_EXTRA_BITS:
        with working_bits(wanted + extra):
            sums = list(accumulate(value if type(value) is acb else to_ball(value) for value in values))
            largest = max(map(acb.abs_lower, sums))
            # Radii only grow along the partial sums, so the last is the widest.
            if sums[-1].is_finite() and sums[-1].rad() * 2 ** (wanted + 1) <= largest:
                return _as_mpmath(sums, wanted + _GUARD_BITS - _exponent(largest))
        extra *= 4
    raise OutOfReachError(f"the terms are not known to {digits} digits; make them at a higher precision")


def euler_balls(terms: Sequence[acb]) -> list[acb]:
    """Enclosures of the Euler sums of orders 0..N, at the working precision."""
    sums = list(accumulate(terms))
    if not sums[-1].is_finite():
        return [NAN] * len(sums)
    point = ctx.prec - _exponent(max(map(acb.abs_upper, sums)))
    real = _real_balls([total.real for total in sums], point)
    imaginary = _real_balls([total.imag for total in sums], point)
    return list(map(acb, real, imaginary))


def require_size(order: int, digits: int) -> None:
    if order > MAX_ORDER:
        raise InputError(f"the order N may be at most {MAX_ORDER:,}")
    if order * digits > MAX_SIZE:
        raise InputError(f"terms times digits may be at most {MAX_SIZE:,}, not {order:,} × {digits:,}")


def binomial_means(values: list[mpz]) -> list[mpz]:
    """2^-N · Σ_k C(N, k)·values[k] for every N, each within `rounding_bound(len(values))` of the truth."""
    leaves = _leaves(values, len(values), mpz(0))
    means: list[mpz] = []
    while batch := list(islice(leaves, _LANES)):
        means += _leaf_means(batch)
    return means


def rounding_bound(count: int) -> int:
    """Each halving loses under one unit by dividing, one by its weights, and one by what `_reach` drops.

    A leaf loses under one unit each time that it divides.
    """
    return 3 * count.bit_length() + 2 + min(count, _LEAF) // _DOUBLINGS


def _leaves(values: list[mpz], orders: int, level: mpz) -> Iterator[_Leaf]:
    """Short problems whose means, one after another, are those of the orders below `orders`, plus `level`.

    The least value is taken out at each step. As the sums converge, what is left needs ever fewer bits.
    """
    least = min(values)
    bits = -(-(max(values) - least).bit_length() // _BITS_STEP) * _BITS_STEP
    heights, level = list(map(sub, values[: _reach(orders, bits)], repeat(least))), level + least
    # Each first part shares these heights. Cutting a little past the middle is quickest.
    ends = [orders]
    while ends[0] > _LEAF:
        ends.insert(0, _LEAF * ((3 * ends[0] // 5 + _LEAF // 2) // _LEAF))
    yield _Leaf(heights[: ends[0]], ends[0], level)
    for half, end in pairwise(ends):
        averages = _averaged(heights[: _reach(end, bits)], half, _reach(end - half, bits), bits)
        yield from _leaves(averages, end - half, level)


def _averaged(heights: list[mpz], order: int, count: int, bits: int) -> list[mpz]:
    """The means of this order of the heights from k on, for each k below `count`."""
    first, weights, unit = _window(order, bits)
    overlap, width = order - 2 * first, bits + unit
    plus, minus = map(mul, _at_two_points(heights[first : first + count + overlap], width), weights)
    skipped, means = overlap // 2 * width + 1, [mpz(0)] * count
    means[::2] = _unpacked((plus + minus) >> skipped, width, (count + 1) // 2)
    means[1::2] = _unpacked((plus - minus) >> (skipped + width // 2), width, count // 2)
    return list(map(rshift, means, repeat(unit)))


def _leaf_means(leaves: list[_Leaf]) -> Iterator[mpz]:
    """Pascal's triangle by additions, for all these leaves at once: row k holds entry k of each.

    The entries double at each step, so they are divided now and then, to keep the rows short.
    """
    count = leaves[0].orders
    bits = max(max(leaf.heights).bit_length() for leaf in leaves)
    width = bits + _DOUBLINGS
    mask = pack([bit_mask(bits)] * len(leaves), width)
    entries = zip_longest(*(leaf.heights for leaf in leaves), fillvalue=0)
    rows = [xmpz(pack(list(entry), width)) for entry in islice(entries, count)]
    rows += [xmpz(0) for _ in range(count - len(rows))]
    means = []
    while rows:
        for doublings in range(min(_DOUBLINGS, len(rows))):
            means.append(_unpacked(mpz(rows[0]) >> doublings & mask, width, len(leaves)))
            rows = list(map(iadd, rows, rows[1:]))
        rows = list(map(iand, map(irshift, rows, repeat(_DOUBLINGS)), repeat(mask)))
    for leaf, column in zip(leaves, zip(*means, strict=True), strict=True):
        yield from map(add, column[: leaf.orders], repeat(leaf.level))


def _at_two_points(coefficients: list[mpz], width: int) -> tuple[mpz, mpz]:
    """The polynomial at ±2^(width/2). Two products of these are quicker than one at 2^width."""
    even, odd = pack(coefficients[::2], width), pack(coefficients[1::2], width) << width // 2
    return even + odd, even - odd


def _unpacked(packed: mpz, width: int, count: int) -> list[mpz]:
    entries: list[mpz] = unpack(f_mod_2exp(packed, width * count), width)
    return entries[:count] + [mpz(0)] * (count - len(entries))


def _spread(order: int, bits: int) -> int:
    """Farther than this from order/2, the binomial weights add up to less than 2^-(bits+4) (Hoeffding)."""
    return isqrt(order * (bits + 5) * 35 // 100) + 1


def _reach(orders: int, bits: int) -> int:
    """How many values matter to the means of the orders below `orders`."""
    return min(orders, orders // 2 + _spread(orders, bits) + 1)


@lru_cache(maxsize=128)
def _window(order: int, bits: int) -> tuple[int, tuple[mpz, mpz], int]:
    """The first k that matters, the weights C(order, k)/2^order from there on times 2^unit, and `unit`.

    The weights are packed for a width of `bits + unit`, which is even and holds any mean below 2^bits.
    """
    first = max(0, order // 2 - _spread(order, bits))
    unit = min(order, bits + order.bit_length() // 2 * 2 + 4)
    binomial, weights = bincoef(order, first), []
    for k in range(first, order // 2 + 1):
        weights.append(binomial >> order - unit)
        binomial = binomial * (order - k) // (k + 1)
    return first, _at_two_points(weights + weights[-2::-1], bits + unit), unit


def _fixed_means(sums: Iterable[arb], point: int) -> list[mpz]:
    """The binomial means of the midpoints, times 2^point. Truncating the midpoints costs one more unit."""
    parts = map(arb.man_exp, map(arb.mid, sums))
    shifts = ((mpz(int(mantissa)), int(exponent) + point) for mantissa, exponent in parts)
    return binomial_means([m << shift if shift >= 0 else m >> min(-shift, 1 << 30) for m, shift in shifts])


def _real_balls(sums: list[arb], point: int) -> list[arb]:
    if all(total.is_zero() for total in sums):
        return sums
    rounding = arb((rounding_bound(len(sums)) + 1, -point))
    means = _fixed_means(sums, point)
    return [arb((int(mean), -point), total.rad() + rounding) for mean, total in zip(means, sums, strict=True)]


def _as_mpmath(sums: list[acb], point: int) -> list[mpmath.mpf | mpmath.mpc]:
    def raw(parts: list[arb]) -> list[Any]:
        return list(map(mpmath.libmp.from_man_exp, _fixed_means(parts, point), repeat(-point)))

    real = raw([total.real for total in sums])
    imaginary = [total.imag for total in sums]
    if all(map(arb.is_zero, imaginary)):
        return list(map(mpmath.mp.make_mpf, real))
    return list(map(mpmath.mp.make_mpc, zip(real, raw(imaginary), strict=True)))


def _exponent(size: arb) -> int:
    """The least e with size < 2^e."""
    mantissa, exponent = size.mid().man_exp()
    return int(mantissa.bit_length() + exponent)
