"""A series whose terms come from a Python function. Nothing bounds its tail, so its sum is an estimate."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Any

import mpmath
import sympy
from flint import acb

from eulerproof.errors import InputError
from eulerproof.numbers.balls import disc, to_ball
from eulerproof.numbers.precision import working_digits
from eulerproof.series.coefficients import NoTermError, Table
from eulerproof.series.fourier import FourierSeries
from eulerproof.summation.estimates.extrapolation import levin_sum
from eulerproof.summation.estimates.filters import MAX_ESTIMATE_DIGITS, estimated_sum, require_full
from eulerproof.summation.result import NoSumError, SeriesSum, digits_of

_FLOAT_DIGITS = 15
_SAFETY = 10
# Where the transform does not suit the terms, as with 1/(n·log² n), a few digits still agree.
_TELLING_DIGITS = 7
_ORDERS = (4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192)
# A multiple of each order.
_BLOCK = 384
_NOTE = "This is an estimate from the first terms of a function; give a formula to have the sum certified."


def callable_sum(term: Callable[[Any], Any], first: int, digits: int) -> SeriesSum:
    """`term` gets each index as an mpmath number, as in `nsum`; or as an int, if it refuses that."""
    wanted = min(digits, MAX_ESTIMATE_DIGITS)
    count, precision = _BLOCK * (2 + wanted // 40), 3 * wanted + 40
    with working_digits(precision):
        values = [_value(term, index) for index in range(first, first + count)]
        is_coarse = any(isinstance(value, float | complex) and value for value in values)
        column = (0, *values)
        table = Table(column, (0,) * len(column), False, _FLOAT_DIGITS if is_coarse else precision - 10)
        series = replace(FourierSeries.from_source(table), is_plain=True)
        terms = series.terms(0, count)[1:]
        best = _extrapolated(terms, wanted)
    if best is None or best.digits < wanted:
        with suppress(*([NoSumError] if best else [])):
            filtered = estimated_sum(series, sympy.S.Zero, digits)
            best = filtered if best is None or filtered.digits > best.digits else best
    assert best is not None
    is_real = all(term.imag.is_zero() for term in terms)
    return require_full(
        replace(best, ball=acb(best.ball.real) if is_real else best.ball, notes=(_NOTE,)), digits
    )


def _value(term: Callable[[Any], Any], index: int) -> Any:
    try:
        try:
            value = term(mpmath.mpf(index))
        except TypeError:
            value = term(index)
    except ZeroDivisionError:
        raise NoTermError(index) from None
    except OverflowError:
        raise NoSumError(f"the function overflows at n = {index}; write it with mpmath's functions") from None
    try:
        to_ball(value)
    except InputError:
        raise InputError(f"the term at n = {index} is {value!r}, which is not a finite number") from None
    return value


def _extrapolated(terms: Sequence[acb], digits: int) -> SeriesSum | None:
    """Levin's u transform, for terms that keep their direction and fall steadily, faster than 1/n."""
    count = len(terms)
    is_steady = all(
        (a * b.conjugate()).real > 0 and abs(b) < abs(a) for a, b in pairwise(terms[count // 4 :])
    )
    if not (is_steady and 21 * abs(terms[-1]) < 10 * abs(terms[count // 2 - 1])):
        return None
    sums = list(accumulate(terms))
    values = [levin_sum(terms, sums, order) for order in _ORDERS]
    balls = [
        middle + disc(_SAFETY * (abs(middle - lower) + abs(higher - middle)))
        for lower, middle, higher in zip(values, values[1:], values[2:], strict=False)
    ]
    ball = min(filter(acb.is_finite, balls), key=acb.rad, default=None)
    if ball is None or digits_of(ball, _TELLING_DIGITS) < _TELLING_DIGITS:
        return None
    return SeriesSum(ball, digits_of(ball, digits), count, "Levin's transform", certified=False)
