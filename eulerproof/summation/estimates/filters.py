"""The sum of a series for which no tail bound is known: two different filters have to agree on it.

f_1 and f_2 are judged apart. Next to a jump, the sums of a sine series all agree on a wrong value
(Proposition 1), but the sums of its halves do not.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, combinations, pairwise

import sympy
from flint import acb, arb, fmpq

from eulerproof.numbers.balls import disc
from eulerproof.numbers.precision import bits_for, working_bits
from eulerproof.series.coefficients import Halves
from eulerproof.series.filters import HDAF, ErfcLog, Euler, Filter, Unfiltered
from eulerproof.series.fourier import FourierSeries
from eulerproof.summation.estimates.screening import (
    NOT_FADING,
    NOT_SETTLING,
    has_inner_sum,
    require_quiet_tail,
    telling_order,
)
from eulerproof.summation.result import NoSumError, SeriesSum, digits_of, size_text

MAX_ESTIMATE_TERMS = 4096
MAX_ESTIMATE_DIGITS = 200
_MIN_TERMS = 16
_FIRST_ORDER = 256
# Terms from a quadrature, or from a formula with an inner sum, cost too much to take more of.
_MAX_COSTLY_TERMS = 512
_SAFETY = 10
_WIDEST_MEAN = 32
# The adaptive filters' weights cost a special function each, so a long table gives them its head first.
_HEAD, _MOST_ADAPTIVE = 512, 20_000
_STRETCHES, _STRETCH = 64, 96
_GUARD_DIGITS = 30
_NEARLY_ZERO = fmpq(1, 10**6)
_NOTE = "This is an estimate: two filters agree on it, but nothing bounds the terms left out."

Route = tuple[Filter, sympy.Expr | None]

# The distance to the singularities is not known, so each adaptive filter is tried for several.
_DISTANCES = (sympy.Integer(2), sympy.Rational(1, 2), sympy.Rational(1, 8))
_ROUTES: tuple[Route, ...] = (
    (Unfiltered(), None),
    (Euler(), None),
    *((filter, distance) for filter in (ErfcLog(), HDAF()) for distance in _DISTANCES),
)
# A table cannot be made longer, and every full filter slows down one whose plain sums have settled.
_TABLE_ROUTES = (*_ROUTES, *((Euler(lag=1 - sympy.Rational(1, k)), None) for k in (4, 16)))


@dataclass(frozen=True)
class _Reading:
    """One filter's last sum, and how far its sums still moved over the last quarter of the orders."""

    name: str
    value: acb
    movement: arb
    #: Whether it has seen all the terms.
    is_whole: bool


def full_estimate(series: FourierSeries, at: sympy.Expr, digits: int) -> SeriesSum:
    """An estimate with all its digits. Raises `NoSumError`."""
    estimate = replace(estimated_sum(series, at, digits), notes=(_NOTE,))
    return require_full(estimate, digits, "terms" if series.last is None else "coefficients")


def require_full(estimate: SeriesSum, digits: int, unit: str = "terms") -> SeriesSum:
    used = f"{estimate.terms:,} {unit}"
    if estimate.digits == digits:
        return estimate
    if estimate.digits:
        fixed = f"{estimate.digits} digit" + "s" * (estimate.digits > 1)
        raise NoSumError(f"{used} fix only {fixed} of the sum", estimate, "fewer_digits")
    if abs(estimate.ball) < _NEARLY_ZERO:
        raise NoSumError(
            f"{used} fix no digit of the sum, whose size seems below {size_text(2 * estimate.ball)}"
        )
    raise NoSumError(f"the sums of {used} do not settle: {NOT_SETTLING}")


def estimated_sum(series: FourierSeries, at: sympy.Expr, digits: int) -> SeriesSum:
    """The best estimate, which may have fewer digits than asked, or none. Raises `NoSumError`."""
    order, most = _orders(series)
    with working_bits(bits_for(min(digits, MAX_ESTIMATE_DIGITS) + _GUARD_DIGITS)):
        while True:
            halves = series.half_terms(at, order)
            if not all(term.is_finite() for half in halves for term in half):
                raise NoSumError("a term could not be evaluated")
            result = _agreement(halves, series, min(digits, MAX_ESTIMATE_DIGITS))
            # Digits grow no faster than the terms do, so a hopeless case stops early.
            is_hopeless = order >= 4 * _FIRST_ORDER and (result.digits + 2) * most < digits * order
            if result.digits == digits or order == most or is_hopeless:
                break
            order = min(2 * order, most)
        if series.formulas is not None:
            require_quiet_tail(series.formulas, series.angle(at), order)
        elif not all(map(_fades, halves)):
            raise NoSumError(NOT_FADING, result if result.digits else None, "abel_value")
    return result


def _orders(series: FourierSeries) -> tuple[int, int]:
    """The first order to try, and the last."""
    if series.last is not None:
        if series.last < _MIN_TERMS:
            raise NoSumError(f"an estimate needs at least {_MIN_TERMS} coefficients, not {series.last}")
        # All the data are used: the last coefficients may differ from the first.
        return series.last, series.last
    if series.formulas is None:
        return _FIRST_ORDER, _MAX_COSTLY_TERMS
    most = _MAX_COSTLY_TERMS if any(map(has_inner_sum, series.formulas)) else MAX_ESTIMATE_TERMS
    return telling_order(series.formulas, _FIRST_ORDER, most), most


def _agreement(halves: Halves, series: FourierSeries, digits: int) -> SeriesSum:
    N, is_table = len(halves.f1) - 1, series.last is not None
    means = [_running_means(half) for half in halves[: 1 if series.is_real else 2]]

    def read(routes: Iterable[Route], order: int) -> list[_Reading | None]:
        return [_reading(*route, halves, means, order, is_table) for route in routes]

    routes = _TABLE_ROUTES if is_table else _ROUTES
    plain = read((route for route in routes if route[1] is None), N)
    adaptive = [route for route in routes if route[1] is not None]
    if is_table and N > 2 * _HEAD:
        best = _best_pair(plain + read(adaptive, _HEAD), N, series.is_real, digits)
        is_noise = best.ball.rad() < 100 * _SAFETY * means[0][0][-1].rad()
        if best.digits == digits or is_noise or N > _MOST_ADAPTIVE:
            return best
    return _best_pair(plain + read(adaptive, N), N, series.is_real, digits)


def _best_pair(readings: Sequence[_Reading | None], N: int, is_real: bool, digits: int) -> SeriesSum:
    best = SeriesSum(disc(arb.pos_inf()), 0, N, "filters", certified=False)
    for one, other in combinations(filter(None, readings), 2):
        error = _SAFETY * (one.movement + other.movement + abs(one.value.mid() - other.value.mid()))
        ball = min(one, other, key=lambda reading: reading.movement).value + disc(error)
        if one.name != other.name and one.is_whole and ball.rad() < best.ball.rad():
            best = replace(best, ball=ball, method=f"agreement of the filters {one.name} and {other.name}")
    ball = acb(best.ball.real) if is_real else best.ball
    return replace(best, ball=ball, digits=digits_of(ball, digits))


def _reading(
    filter: Filter,
    distance: sympy.Expr | None,
    halves: Halves,
    means: list[list[list[acb]]],
    N: int,
    is_table: bool,
) -> _Reading | None:
    """None when the sums are not settling down. A real series has `means` for f_1 alone."""
    value, movement = acb(0), arb(0)
    orders = [N // 2, 5 * N // 8, 3 * N // 4, 7 * N // 8, N - 1, N]
    for half, rows in zip(halves, means, strict=False):
        *earlier, last = (filter.sums(half, [order], distance)[0] for order in orders)
        moves = [abs(total.mid() - last.mid()).upper() for total in earlier]
        early, late = max(moves[:2]), max(moves[2:])
        if not (last.is_finite() and (3 * late <= early or late <= 2 * last.rad())):
            return None
        if is_table and 0 < 10 * late < early:
            # Sums that close in this fast have far less to go than they went in the last quarter.
            late = max(moves[4], (moves[3] ** 2 / late).upper(), (late**2 / early).upper())
        value, movement = value + last, movement + late + _relapse(rows, last)
    if len(means) == 1:
        value, movement = 2 * value - halves.f1[0], 2 * movement
    return _Reading(filter.name, value, movement.upper(), len(halves.f1) == N + 1)


def _running_means(terms: list[acb]) -> list[list[acb]]:
    """The partial sums, and their binomial means over the last 1, 2, 4, ... steps."""
    row = list(accumulate(terms))
    if is_long := len(row) > _STRETCHES * _STRETCH:
        # A spike shifts every later sum, so a few stretches of them show it.
        ends = (len(row) * k // _STRETCHES for k in range(1, _STRETCHES + 1))
        row = [total for end in ends for total in row[end - _STRETCH : end]]
    rows = [row]
    for width in range(1, min(_WIDEST_MEAN, len(terms) // 8) + 1):
        row = [row[0], *((a + b) / 2 for a, b in pairwise(row))]
        if width.bit_count() == 1:
            rows.append(row)
    if is_long:  # The first means of a stretch mix in the stretch before it.
        return [[mean for k, mean in enumerate(row) if k % _STRETCH >= _WIDEST_MEAN] for row in rows]
    return rows


def _relapse(rows: list[list[acb]], value: acb) -> arb:
    """How far the running means move away from `value` again, after they had come closer.

    A good filter all but ignores its last terms, so two can agree and both miss a spike there.
    """
    worst, centre = arb(0), value.mid()
    for row in rows:
        edges = [len(row) * eighth // 8 for eighth in range(2, 9)]
        gaps = [max((mean - centre).abs_lower() for mean in row[a:b]) for a, b in pairwise(edges)]
        worst = max([worst, *(gap for i, gap in enumerate(gaps[2:]) if gap > 2 * max(gaps[i : i + 2]))])
    return worst


def _fades(terms: list[acb]) -> bool:
    """Whether the last half of the terms is smaller than the quarter before it, or lost in noise."""
    N = len(terms) - 1
    late = max(term.abs_lower() for term in terms[N // 2 :])
    return bool(20 * late <= 19 * max(term.abs_upper() for term in terms[N // 4 : N // 2]))
