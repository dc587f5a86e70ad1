"""Σ term over a range that runs to infinity: its value, or why it has none."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from operator import add
from types import MappingProxyType
from typing import Any

import sympy
from flint import acb

from eulerproof.errors import DisagreementError, InputError, OutOfReachError, TimeLimitError
from eulerproof.formulas.arguments import as_formula, n
from eulerproof.formulas.binding import free_letters, put_in
from eulerproof.formulas.parser import tidied_or_refused
from eulerproof.formulas.sums import Terms, require_first
from eulerproof.formulas.trees import node
from eulerproof.numbers.balls import ball_function
from eulerproof.numbers.limits import DEFAULT_DIGITS
from eulerproof.numbers.precision import working_bits, working_digits
from eulerproof.series.coefficients import NoTermError
from eulerproof.series.fourier import FourierSeries
from eulerproof.summation.certified import certified_plain_sum
from eulerproof.summation.estimates.filters import full_estimate
from eulerproof.summation.existence import has_all_terms
from eulerproof.summation.finding import Finding
from eulerproof.summation.result import (
    DivergenceError,
    NoSumError,
    SeriesSum,
    TooCostlyError,
    digits_of,
    zero_note,
)

_LATE_FIRST_INDEX = 32
_EXTRA_DIGITS = (3, 30, 300)


def series_value(
    term: sympy.Expr,
    index: sympy.Symbol,
    first: Any,
    values: Mapping[sympy.Symbol, Any] = MappingProxyType({}),
    digits: int = DEFAULT_DIGITS,
    *,
    last: Any = sympy.oo,
    estimate: bool = True,
) -> Finding:
    """Σ term from index = `first`, which may be −oo, with exact `values` for the other letters.

    The term is taken as typed, so x/x has no value at 0. Estimates are slow, and can be turned off.
    Only a time limit and a `DisagreementError` are raised.

    >>> from eulerproof.formulas.arguments import x
    >>> [series_value(x**n / n, n, 1, {x: at}).standing for at in (-1, 1)]
    ['certified', 'diverges']
    """

    def compute() -> SeriesSum:
        total = node(sympy.Sum, term, sympy.Tuple(index, first, last))
        for letter in free_letters(total):
            if letter not in values:
                raise InputError(f"the sum needs a value for {letter}")
            total = put_in(total, {letter: as_formula(values[letter])})
        return endless_sum(Terms.of(total.function, *total.limits[0]), digits, estimate)

    return finding_of(compute)


def finding_of(compute: Callable[[], SeriesSum]) -> Finding:
    """The result of a sum, or the refusal that it raises."""
    try:
        found = compute()
    except NoTermError as error:
        return Finding("no_term", reason=str(error))
    except DivergenceError as error:
        return Finding("diverges", reason=str(error))
    except (TimeLimitError, DisagreementError):
        raise
    except (InputError, OutOfReachError) as error:
        if not (isinstance(error, NoSumError) and error.instead and error.standing == "fewer_digits"):
            return Finding("unknown", reason=str(error))
        found = replace(error.instead, notes=(str(error),))
    return Finding(
        "certified" if found.certified else "estimate", found.ball, " ".join(found.notes), found.terms
    )


def endless_sum(terms: Terms, digits: int, estimate: bool = True) -> SeriesSum:
    """The sum over a range with an infinite end. If it has two, the series must converge towards each."""
    if terms.first is not None and terms.last is not None:
        raise InputError("this sum has no infinite end")
    if any(inner.has(sympy.oo, -sympy.oo) for inner in terms.term.atoms(sympy.Sum, sympy.Product)):
        raise OutOfReachError("a sum or a product inside an infinite sum has to be finite")
    sides = list(terms.rising())
    for side in sides:
        try:
            has_all_terms(side.term, require_first(side.first))
        except NoTermError as error:
            raise _no_term(side, error.index) from None
    if len(sides) == 1:
        return _one_sided(sides[0], digits, estimate)
    try:
        return combined([partial(_one_sided, side, estimate=estimate) for side in sides], add, digits)
    except NoSumError as error:
        if not isinstance(error, DivergenceError):
            # What is offered for one side says nothing about the whole.
            raise NoSumError(str(error)) from None
        raise _symmetric_refusal(terms, sides[1], digits, error) from None


def combined(
    parts: Sequence[Callable[[int], SeriesSum]], formula: Callable[..., acb], digits: int
) -> SeriesSum:
    """A formula in several sums, each of which is a function of its digits. These rise if the sums cancel."""
    for extra in _EXTRA_DIGITS:
        try:
            sums = [part(digits + extra) for part in parts]
        except NoSumError:
            if extra == _EXTRA_DIGITS[0]:
                raise
            break
        with working_digits(digits + 2 * extra):
            ball = formula(*(total.ball for total in sums))
        result = SeriesSum(
            ball,
            digits,
            sum(total.terms for total in sums),
            " + ".join(dict.fromkeys(way for total in sums for way in total.method.split(" + "))),
            all(total.certified for total in sums),
            tuple(dict.fromkeys(note for total in sums if not total.certified for note in total.notes)),
        )
        if digits_of(ball, digits + 1) > digits:
            return result
    with working_bits(64):
        if ball.contains(0) and abs(ball) * acb(10).real ** digits < 1:
            return replace(result, notes=(*result.notes, zero_note(ball)))
    raise NoSumError("the formula has no finite value, or its parts cancel too heavily")


def _one_sided(terms: Terms, digits: int, estimate: bool) -> SeriesSum:
    first = require_first(terms.first)
    from_one = terms.at(n + first - 1)

    def certified() -> SeriesSum | None:
        total = certified_plain_sum(terms.term, first, digits)
        # A bound has to hold from a modest index, and a late first one may be all that prevents it.
        is_late = total is None and first > _LATE_FIRST_INDEX
        return certified_plain_sum(from_one, 1, digits) if is_late else total

    def estimated() -> SeriesSum:
        return full_estimate(FourierSeries.from_term(tidied_or_refused(from_one)), sympy.S.Zero, digits)

    if estimate:
        return certified_or_estimated(certified, estimated)
    if (total := certified()) is None:
        raise NoSumError("no bound on the terms was found")
    return total


def certified_or_estimated(
    certified: Callable[[], SeriesSum | None], estimated: Callable[[], SeriesSum]
) -> SeriesSum:
    """Where a bound is too costly and an estimate fails too, the first refusal stands."""
    try:
        total = certified()
    except TooCostlyError:
        with suppress(NoSumError):
            return estimated()
        raise
    return total or estimated()


def _no_term(terms: Terms, index: int) -> NoTermError:
    return NoTermError(-index if terms.is_mirrored else index, terms.name)


def _symmetric_refusal(terms: Terms, mirrored: Terms, digits: int, error: DivergenceError) -> NoSumError:
    """Fourier series take n and −n together, and others do not, so neither reading is called the value."""
    folded = Terms(node(sympy.Add, terms.term, mirrored.term), 1, name=terms.name)
    try:
        middle = ball_function(terms.term, n)
        total = combined(
            [lambda wanted: _one_sided(folded, wanted, False)], lambda rest: middle(0) + rest, digits
        )
    except DivergenceError:
        return DivergenceError(str(error))
    except NoSumError:
        return NoSumError(f"towards one end, {error}")
    reason = f"only the symmetric sums converge; towards one end, {error}"
    return NoSumError(reason, total, "symmetric_value")
