"""`sum_series`: one call that chooses the method and the number of terms."""

from dataclasses import replace
from typing import Any

import sympy
from flint import acb, ctx

from eulerproof.errors import InputError
from eulerproof.formulas.arguments import as_real, ball, require_order
from eulerproof.formulas.sums import range_text, require_first
from eulerproof.numbers.calls import public
from eulerproof.numbers.decimals import decimal_text
from eulerproof.numbers.limits import DEFAULT_DIGITS, require_digits
from eulerproof.numbers.precision import bits_for, working_bits, working_digits
from eulerproof.series.builtin import BUILT_IN, as_series, is_written
from eulerproof.series.filters import Filter, as_filter
from eulerproof.series.fourier import MAX_ORDER, FourierSeries
from eulerproof.series.maps import ConformalMap
from eulerproof.series.written import written_series
from eulerproof.summation.certified import certified_sum
from eulerproof.summation.curves import filtered_sums, resolved_sums
from eulerproof.summation.estimates.callables import callable_sum
from eulerproof.summation.estimates.filters import estimated_sum, full_estimate
from eulerproof.summation.plain import certified_or_estimated
from eulerproof.summation.result import NoSumError, SeriesSum, covering, digits_of, size_text
from eulerproof.summation.whole import whole_sum

_CHECK_DIGITS = 6
_MAX_SEARCHED_ORDER = 100_000


@public
def sum_series(
    series: Any,
    at: Any = None,
    *,
    digits: int = DEFAULT_DIGITS,
    terms: int | None = None,
    filter: Filter | ConformalMap | str | None = None,
    distance: Any = None,
    first: int | None = None,
    timeout: float | None = None,
) -> SeriesSum:
    """The value of the series at x = `at`, to `digits` significant digits.

    The series is a `FourierSeries`, a built-in's name, a sum as text or in sympy, or its term alone, which
    is summed from `first` or else from 1. A term that is a Python function gives only an estimate.

    With `terms` = N, it is instead the filtered sum of order N; the filter is Euler's unless one is named.
    With a filter alone, N is chosen so that the filtered sum has the digits. An adaptive filter takes
    `distance` as the angle to the nearest singularity, which it otherwise looks for.

    Raises `NoSumError` on a divergent series, on a jump, and when the digits are out of reach.

    >>> sum_series("sum(1/(k log(k)^2), k, 2, oo)", digits=20)
    <SeriesSum 2.1097428012368919745 (Abel-Plana, 63 terms, certified)>
    >>> sum_series(FourierSeries.from_formulas(sin="1/n"), "0.01", digits=30)
    <SeriesSum 1.56579632679489661923132169164 (turned slit map, 817 terms, certified)>
    >>> print(sum_series("delta", "pi/3", terms=4))
    0.562500000000000000000000000000000000000000000000000000000000
    """
    digits, is_filtered = require_digits(digits), terms is not None or filter is not None
    if distance is not None and not is_filtered:
        raise InputError("a distance goes only with a filter")
    if is_written(series) and not is_filtered:
        return whole_sum(series, at, first, digits)
    if callable(series) and not isinstance(series, sympy.Basic) and series not in BUILT_IN.values():
        if is_filtered or at is not None:
            raise InputError("a Python function is the term of a plain series, and takes no point or filter")
        start = 1 if first is None else require_first(first)
        with covering(label := range_text("n", start)):
            return replace(callable_sum(series, start, digits), range=label)
    if first is not None and not is_written(series):
        raise InputError("a first index goes only with a term, as text, in sympy or as a function")
    series = as_series(series) if first is None else written_series(series, first)
    series.angle(at)
    point = as_real(0 if at is None else at, "x")
    order = None if terms is None else require_order(terms, MAX_ORDER, "the number of terms")
    starts_at_one = series.formulas is not None and series.formulas.mean == 0
    with covering(
        label := range_text("n", int(starts_at_one) if series.first is None else series.first, order)
    ):
        chosen = as_filter(filter)
        if order is not None:
            return replace(_filtered_sum(series, point, digits, order, chosen, distance), range=label)
        total = replace(_value(series, point, digits), range=label)
        return total if filter is None else _reached_by(chosen, series, point, total, distance)


def _value(series: FourierSeries, at: sympy.Expr, digits: int) -> SeriesSum:
    exact, formulas = _exact_value(series, at, digits), series.formulas

    def certified() -> SeriesSum | None:
        total = formulas and certified_sum(series, formulas, at, digits)
        if total and exact is not None and not exact.overlaps(total.ball):
            raise NoSumError(f"the coefficients sum to {total}, which is not the function's value")
        return total

    def estimated() -> SeriesSum:
        return (
            full_estimate(series, at, digits) if exact is None else _checked_value(series, at, digits, exact)
        )

    return certified_or_estimated(certified, estimated)


def _exact_value(series: FourierSeries, at: sympy.Expr, digits: int) -> acb | None:
    if (value := series.value(at)) is None:
        return None
    for extra in (20, 200, 2000):
        with working_digits(digits + extra):
            enclosure = ball(value)
        if digits_of(enclosure, digits) == digits:
            break
    return enclosure if enclosure.is_finite() else None


def _checked_value(series: FourierSeries, at: sympy.Expr, digits: int, exact: acb) -> SeriesSum:
    """The function's own value, provided that the series is seen to approach it."""
    known = SeriesSum(exact, digits, 0, "the function's formula", certified=False)
    try:
        estimate = estimated_sum(series, at, _CHECK_DIGITS)
    except NoSumError as error:
        raise NoSumError(str(error), known, "function_value") from error
    if not (estimate.ball.is_finite() and estimate.ball.overlaps(exact)):
        reason = "the series is not seen to approach the function here: x may be on or near a singularity"
        raise NoSumError(reason, known, "function_value")
    with working_bits(64):
        gap = size_text(acb(2 * estimate.ball.rad()))
    note = f"This is the function's own value. As an estimate, two filters agree with it to within {gap}."
    return replace(known, terms=estimate.terms, notes=(note,))


def _filtered_sum(
    series: FourierSeries, at: sympy.Expr, digits: int, N: int, filter: Filter, distance: Any
) -> SeriesSum:
    (total,) = resolved_sums(series, at, [N], filter, digits=digits, distance=distance)
    notes = [f"This is the sum of order {N:,}, not the value of the series."]
    known = digits_of(total, digits)
    if not total.is_finite():
        raise NoSumError("a term or a weight has no finite value")
    if known == 0:
        with working_bits(64):
            known = max(0, min(digits, int(float(-total.abs_upper().log_base(10)))))
        notes.append(f"It cannot be told from zero: its size is below {size_text(2 * total)}.")
    elif known < digits:
        notes.append(f"The precision of the coefficients or the weights fixes only {known} digits of it.")
    if (exact := _exact_value(series, at, digits)) is not None:
        with working_digits(digits + 20):
            error = total - exact
        if digits_of(error, 3) and not error.is_zero():
            notes.append(f"Its error, sum minus function, is {decimal_text(error, 3)}.")
    return SeriesSum(total, known, N, filter.name, certified=False, notes=tuple(notes))


def _reached_by(
    filter: Filter, series: FourierSeries, at: sympy.Expr, total: SeriesSum, distance: Any
) -> SeriesSum:
    """The same value, with the first order tried at which this filter's sum has all its digits."""
    most = min(series.last or MAX_ORDER, filter.max_order, _MAX_SEARCHED_ORDER)
    order = min(16, most)
    with working_bits(bits_for(total.digits) + 64):
        size = 1 if total.ball.contains(0) else total.ball.abs_lower()
        tolerance = size * acb(10).real ** -total.digits
        while True:
            with working_bits(ctx.prec + filter.lost_bits(order)):
                (attempt,) = filtered_sums(series, at, [order], filter, distance)
            if abs(attempt - total.ball) < tolerance:
                return replace(total, terms=order, method=filter.name)
            if order == most:
                break
            order = min(most, order * 3 // 2)
    reason = f"the filter {filter.name!r} does not reach {total.digits} digits by order {order:,}"
    raise NoSumError(f"{reason}; name no filter, and a faster method is chosen")
