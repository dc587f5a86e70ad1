"""Filtered sums and their errors, order by order."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import mpmath
import numpy
import sympy
from flint import acb, arb

from eulerproof.errors import InputError, OutOfReachError
from eulerproof.formulas import arguments
from eulerproof.formulas.arguments import as_formula, as_list, as_real, ball, require_order, rough
from eulerproof.formulas.rebuilding import substituted
from eulerproof.numbers.balls import to_mpmath
from eulerproof.numbers.calls import public
from eulerproof.numbers.limits import DEFAULT_DIGITS, require_digits
from eulerproof.numbers.precision import bits_for, working_bits
from eulerproof.series.builtin import as_series
from eulerproof.series.coefficients import Formulas, first_period
from eulerproof.series.engine import MAX_SIZE, require_size
from eulerproof.series.filters import Euler, Filter, Unfiltered, as_filter
from eulerproof.series.fourier import MAX_ORDER, TWO_PI, FourierSeries
from eulerproof.summation.growth.analytic import best_expansion
from eulerproof.summation.modes import split_modes

_GUARD_BITS = 40
# A value that is this far below its neighbours, and still cannot be told from zero, is left as zero.
_ZERO_MARGIN_BITS = 256
_MAX_FALL_PER_ORDER_BITS = 64


@public
@dataclass(frozen=True)
class ErrorCurve:
    """The errors, sum minus function, of one filter at one point.

    Each ball is rigorous. It has `digits` digits, or else it holds zero and is far smaller than its
    neighbours, or it is as narrow as noisy data allow.
    """

    orders: tuple[int, ...]
    balls: tuple[acb, ...]
    exact: sympy.Expr
    digits: int

    @property
    def errors(self) -> list[mpmath.mpf | mpmath.mpc]:
        """The errors as mpmath numbers; 0 where one cannot be told from zero."""
        return [mpmath.mpf(0) if error.contains(0) else to_mpmath(error) for error in self.balls]

    @property
    def log10(self) -> numpy.ndarray:
        """log10|error|, ready to plot even far below 1e-308; nan where an error cannot be told from zero."""
        with working_bits(64):
            sizes = [arb.nan() if e.contains(0) else abs(e.mid()).log_base(10) for e in self.balls]
        return numpy.array([float(size) for size in sizes])


@public
def error_curve(
    series: FourierSeries | str,
    at: Any,
    orders: int | Iterable[int],
    filter: Filter | str = "euler",
    *,
    digits: int = DEFAULT_DIGITS,
    exact: Any = None,
    distance: Any = None,
) -> ErrorCurve:
    """The errors of the filtered sums at x = `at`, each to `digits` digits however small it is.

    `orders` is a list of orders, or N for 0..N. `exact` is the true value, as a number or a formula in x;
    the series' own is the default. `distance` overrides what `singularity_distance` finds.

    >>> mpmath.nstr(error_curve("sawtooth", "pi/8", 2000, digits=8).errors[-1], 8)
    '-7.0630834e-20'
    """
    series = as_series(series)
    if exact is None:
        value = series.value(at)
    else:
        point = as_real(0 if at is None else at, "x")
        value = substituted(as_formula(exact, arguments.x), {arguments.x: point})
    if value is None or not rough(value).is_finite():
        raise OutOfReachError("errors need the exact value, and none is known at this point")
    chosen = _as_orders(orders)
    balls = resolved_sums(series, at, chosen, filter, digits=digits, minus=value, distance=distance)
    return ErrorCurve(tuple(chosen), tuple(balls), value, digits)


def filtered_sums(
    series: FourierSeries, at: Any, orders: int | Iterable[int], filter: Filter | str, distance: Any = None
) -> list[acb]:
    """The filtered sums of these orders, as balls at the working precision."""
    chosen, filter = _as_orders(orders), as_filter(filter)
    require_order(max(chosen), filter.max_order, f"the order N of the {filter.name} filter")
    if distance is None and not isinstance(filter, Euler | Unfiltered):
        distance = singularity_distance(series, at)
    return filter.sums(series.terms(at, max(chosen)), chosen, distance)


def resolved_sums(
    series: FourierSeries,
    at: Any,
    orders: Sequence[int],
    filter: Filter | str,
    *,
    digits: int,
    minus: sympy.Expr = sympy.S.Zero,
    distance: Any = None,
) -> list[acb]:
    """The filtered sums less `minus`. Precision rises until each is as `ErrorCurve` describes."""
    wanted = bits_for(require_digits(digits))
    require_size(max(orders), digits)
    for part in series.parts:
        part.source.require_digits(digits)
    found: dict[int, acb] = {}
    pending, bits = sorted(set(orders)), wanted + _GUARD_BITS + 2 * max(orders).bit_length()
    while pending:
        if pending[-1] * bits > 4 * MAX_SIZE or bits > MAX_SIZE // 100:
            raise OutOfReachError(f"{digits} digits at order {pending[-1]:,} need too high a precision")
        with working_bits(bits):
            offset = ball(minus)
            sums = filtered_sums(series, at, pending, filter, distance)
            fresh = {order: total - offset for order, total in zip(pending, sums, strict=True)}
            if not all(value.is_finite() for value in fresh.values()) and bits > 16 * (wanted + 256):
                raise OutOfReachError("a term or a weight has no finite value")
            # Where more precision no longer narrows a ball, its width is the data's noise.
            stuck = {N for N in pending if N in found and _no_narrower(fresh[N], found[N])}
            found |= fresh
            pending = [N for N in _unresolved(found, wanted) if N in fresh and N not in stuck]
        bits *= 2
    return [found[order] for order in orders]


def singularity_distance(series: FourierSeries, at: Any) -> sympy.Expr:
    """The angle from x to the nearest real singularity: π if there is none.

    When the singularities cannot be read off the series, one is taken to lie at x = 0, as in the paper.
    """
    if (known := series.singularities) is not None:
        places = [TWO_PI * one.position / series.period for one in known if one.is_real]
    else:
        places = _places_in_formulas(series.formulas) or [sympy.S.Zero]
    ahead = [first_period(series.angle(at) - place) for place in places]
    candidates = [sympy.pi, *ahead, *(TWO_PI - angle for angle in ahead)]
    return min(candidates, key=lambda angle: rough(angle).real.mid())


def _places_in_formulas(coefficients: Formulas | None) -> list[sympy.Expr]:
    """A mode e^{iαn} with an algebraic amplitude is singular at −α in f_1, and at α in f_2."""
    if coefficients is None:
        return []
    return [
        sign * sympy.im(mode.rate)
        for sign, formula in ((-1, coefficients.f1), (1, coefficients.f2))
        for mode in split_modes(formula).modes
        if rough(mode.rate).real.contains(0) and best_expansion(mode.amplitude) is not None
    ]


def _as_orders(orders: int | Iterable[int]) -> list[int]:
    if isinstance(orders, Integral) or not isinstance(orders, Iterable):
        return list(range(require_order(orders, MAX_ORDER) + 1))
    chosen = [require_order(order, MAX_ORDER) for order in as_list(orders, "the orders", MAX_ORDER + 1)]
    if not chosen:
        raise InputError("give at least one order")
    return chosen


def _unresolved(found: dict[int, acb], wanted: int) -> list[int]:
    """The orders whose balls lack digits and are not yet small enough to count as zero."""
    pending: list[int] = []
    run: list[int] = []
    last_order, last_size = 0, arb(1)

    def close_run(size: arb) -> None:
        floor = size * arb((1, -wanted - _ZERO_MARGIN_BITS))
        pending.extend(order for order in run if not abs(found[order]) < floor)
        run.clear()

    for order, value in found.items():
        if value.is_zero():
            continue
        if not value.is_finite() or value.contains(0):
            run.append(order)
            continue
        if value.rel_accuracy_bits() < wanted:
            pending.append(order)
        if run:
            close_run(min(last_size, value.abs_lower()))
        last_order, last_size = order, value.abs_lower()
    if run:
        close_run(last_size * arb((1, -_MAX_FALL_PER_ORDER_BITS * min(run[0] - last_order, 64) - run[0])))
    return sorted(pending)


def _no_narrower(new: acb, old: acb) -> bool:
    return bool(new.is_finite() and old.rad() < 2 * new.rad())
