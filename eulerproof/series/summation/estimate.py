"""The sum of a series for which no tail bound is known: two different filters have to agree on it.

f_1 and f_2 are judged apart. Next to a jump, the sums of a sine series all agree on a wrong value
(Proposition 1), but the sums of its halves do not.
"""

from dataclasses import dataclass, replace
from itertools import combinations

import sympy
from flint import acb, arb

from eulerproof.numbers.arithmetic import UndefinedError
from eulerproof.numbers.balls import ball_function
from eulerproof.numbers.precision import bits_for, working_bits
from eulerproof.series.filters import HDAF, ErfcLog, Euler, Filter, Unfiltered
from eulerproof.series.formulas import n
from eulerproof.series.fourier import FourierSeries
from eulerproof.series.growth.expansion import disc
from eulerproof.series.growth.settling import settled
from eulerproof.series.sources import Halves
from eulerproof.series.summation.result import NoSumError, SeriesSum, digits_of

MAX_ESTIMATE_TERMS = 4096
MAX_ESTIMATE_DIGITS = 200
_MIN_TERMS = 16
_FIRST_ORDER = 256
# Terms from a quadrature, or from a formula with an inner sum, cost too much to take more of.
_MAX_COSTLY_TERMS = 512
_SAFETY = 10
_GUARD_DIGITS = 30
_FARTHEST_PROBE = 10**12
_JUMPY = (
    sympy.Abs,
    sympy.floor,
    sympy.ceiling,
    sympy.Mod,
    sympy.sign,
    sympy.Piecewise,
    sympy.Max,
    sympy.Min,
    sympy.arg,
)

# The distance to the singularities is not known, so each adaptive filter is tried for several.
_DISTANCES = (sympy.Integer(2), sympy.Rational(1, 2), sympy.Rational(1, 8))
_ROUTES: tuple[tuple[Filter, sympy.Expr | None], ...] = (
    (Unfiltered(), None),
    (Euler(), None),
    *((filter, distance) for filter in (ErfcLog(), HDAF()) for distance in _DISTANCES),
)


@dataclass(frozen=True)
class _Reading:
    """One filter's last sum, and how far its sums still moved over the last quarter of the orders."""

    name: str
    value: acb
    movement: arb


def estimated_sum(series: FourierSeries, at: sympy.Expr, digits: int) -> SeriesSum:
    """The best estimate, which may have fewer digits than asked, or none. Raises `NoSumError`."""
    order, most = _orders(series)
    with working_bits(bits_for(min(digits, MAX_ESTIMATE_DIGITS) + _GUARD_DIGITS)):
        while True:
            halves = series.half_terms(at, order)
            if not all(term.is_finite() for half in halves for term in half):
                raise NoSumError("a term has no finite value")
            result = _agreement(halves, series.is_real, min(digits, MAX_ESTIMATE_DIGITS))
            # Digits grow no faster than the terms do, so a hopeless case stops early.
            is_hopeless = order >= 4 * _FIRST_ORDER and (result.digits + 2) * most < digits * order
            if result.digits == digits or order == most or is_hopeless:
                break
            order = min(2 * order, most)
        if not (_formulas_fade(series, order) if series.formulas else all(map(_fades, halves))):
            instead = result if result.digits and not series.formulas else None
            raise NoSumError("the terms do not seem to tend to zero steadily", instead, "abel_value")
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
    first, most = _FIRST_ORDER, MAX_ESTIMATE_TERMS
    for formula in series.formulas[1:]:
        formula, start = settled(formula)
        if any(part.has(n) for part in formula.atoms(*_JUMPY)):
            raise NoSumError("the coefficients jump about, so their first terms say nothing about the rest")
        if formula.has(sympy.Sum, sympy.Product):
            most = _MAX_COSTLY_TERMS
        first = max(first, 4 * start, 4 * _largest_constant(formula))
    if first > most:
        raise NoSumError(f"the coefficients may still change their behaviour after {most:,} terms")
    return first, most


def _largest_constant(formula: sympy.Expr) -> int:
    """A function of n − 1000, or of n/1000, shows its nature only from about n = 1000 on."""
    largest = 1
    for call in formula.atoms(sympy.Function):
        if call.has(n) and not isinstance(call, sympy.exp):
            for number in call.atoms(sympy.Rational):
                size = abs(number)
                largest = max(largest, int(size), int(1 / size) if size else 0)
    return largest


def _agreement(halves: Halves, is_real: bool, digits: int) -> SeriesSum:
    N = len(halves.f1) - 1
    orders = [N // 2, 5 * N // 8, 3 * N // 4, 7 * N // 8, N - 1, N]
    readings = [_reading(filter, distance, halves, orders, is_real) for filter, distance in _ROUTES]
    best = SeriesSum(disc(arb.pos_inf()), 0, N, "filters", certified=False)
    for one, other in combinations(filter(None, readings), 2):
        error = _SAFETY * (one.movement + other.movement + abs(one.value.mid() - other.value.mid()))
        ball = min(one, other, key=lambda reading: reading.movement).value + disc(error)
        if one.name != other.name and ball.rad() < best.ball.rad():
            best = replace(best, ball=ball, method=f"agreement of the filters {one.name} and {other.name}")
    ball = acb(best.ball.real) if is_real else best.ball
    return replace(best, ball=ball, digits=digits_of(ball, digits))


def _reading(
    filter: Filter, distance: sympy.Expr | None, halves: Halves, orders: list[int], is_real: bool
) -> _Reading | None:
    """None when the sums are not settling down."""
    value, movement = acb(0), arb(0)
    for half in halves[: 1 if is_real else 2]:
        *earlier, last = filter.sums(half, orders, distance)
        moves = [abs(total.mid() - last.mid()).upper() for total in earlier]
        early, late = max(moves[:2]), max(moves[2:])
        if not (last.is_finite() and (3 * late <= early or late <= 2 * last.rad())):
            return None
        value, movement = value + last, movement + late
    if is_real:
        value, movement = 2 * value - halves.f1[0], 2 * movement
    return _Reading(filter.name, value, movement.upper())


def _fades(terms: list[acb]) -> bool:
    """Whether the last half of the terms is smaller than the quarter before it, or lost in noise."""
    N = len(terms) - 1
    late = max(term.abs_lower() for term in terms[N // 2 :])
    return bool(20 * late <= 19 * max(term.abs_upper() for term in terms[N // 4 : N // 2]))


def _formulas_fade(series: FourierSeries, order: int) -> bool:
    """Probe far past the terms used: the coefficients may never rise again, and must still be falling."""
    assert series.formulas is not None
    for formula in series.formulas[1:]:
        farthest = 8 * order if formula.has(sympy.Sum, sympy.Product) else _FARTHEST_PROBE
        places = [order // 2]
        while places[-1] < farthest:
            places.append(places[-1] + max(1, places[-1] // (4 if farthest < _FARTHEST_PROBE else 32)) | 1)
        function = ball_function(formula, n)
        try:
            with working_bits(256):
                pairs = [(function(place), function(place + 1)) for place in places]
        except UndefinedError:
            return False
        least = [max(term.abs_lower() for term in pair) for pair in pairs]
        most = [
            max(term.abs_upper() if term.is_finite() else arb.pos_inf() for term in pair) for pair in pairs
        ]
        window = len(places) // 8 + 2
        if any(least[i] > 2 * max(most[i - window : i]) for i in range(window, len(places))):
            return False
        if 20 * max(least[-window:]) > 19 * max(most[-2 * window : -window]):
            return False
    return True
