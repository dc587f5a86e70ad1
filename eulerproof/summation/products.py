"""Π factor over a range that runs to infinity: the limit of its partial products, which may be 0."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import prod
from operator import mul

import sympy
from flint import acb

from eulerproof.errors import InputError
from eulerproof.formulas.arguments import n
from eulerproof.formulas.sums import Terms, require_first
from eulerproof.formulas.trees import node
from eulerproof.numbers.arithmetic import NoBoundError, UndefinedError
from eulerproof.numbers.balls import ball_function
from eulerproof.numbers.precision import working_bits, working_digits
from eulerproof.series.coefficients import NoTermError
from eulerproof.summation.asymptotics.scales import BORDERLINE
from eulerproof.summation.expanded import expansion_at_integers, leading_term
from eulerproof.summation.plain import combined, endless_sum
from eulerproof.summation.result import DivergenceError, NoSumError, SeriesSum

_LENGTH = 4
_MAX_OPENING = 70_000
_ROUGH_BITS = 256


def endless_product(factors: Terms, digits: int) -> SeriesSum:
    """Always certified. With two infinite ends, it must converge towards each. Raises `NoSumError`."""
    sides = [partial(_one_sided, side) for side in factors.rising()]
    return sides[0](digits) if len(sides) == 1 else combined(sides, mul, digits)


def _one_sided(factors: Terms, digits: int) -> SeriesSum:
    first, logarithm = require_first(factors.first), node(sympy.log, factors.term)
    start, trend = _trend(logarithm, first)
    factor = ball_function(factors.term, n)

    def opening() -> acb:
        values = []
        for index in range(first, start):
            try:
                values.append(factor(index))
            except UndefinedError:
                raise NoTermError(-index if factors.is_mirrored else index, factors.name) from None
        return prod(values, start=acb(1))

    with working_digits(digits):
        head = opening()
    if head.is_finite() and (trend < 0 or (head.is_zero() and start > first)):
        return SeriesSum(
            acb(0), digits, start - first, "a factor is 0" if head.is_zero() else "the factors' trend", True
        )
    if trend > 0 and not head.contains(0):
        raise DivergenceError("the product diverges: it grows without bound")
    try:
        tail = partial(endless_sum, replace(factors, term=logarithm, first=start), estimate=False)
        total = combined([tail], lambda exponent: opening() * exponent.exp(), digits)
    except (NoSumError, NoTermError) as error:
        # Logarithms may add up to −∞, or wind round, where the product converges.
        raise NoSumError(f"no bound on the product was found: for its logarithm, {error}") from None
    return replace(total, terms=total.terms + start - first, method=f"logarithms, by {total.method}")


def _trend(logarithm: sympy.Expr, first: int) -> tuple[int, int]:
    """An index from which no factor is 0; and −1 or 1 if the product then surely tends to 0 or to ∞."""
    with suppress(NoBoundError, InputError), working_bits(_ROUGH_BITS):
        expansion = expansion_at_integers(logarithm, first, _LENGTH)
        if expansion.start - first <= _MAX_OPENING:
            scale, value = leading_term(expansion) or (None, acb(0))
            if scale is None or scale.phase or scale.compare(BORDERLINE) < 0 or value.real.contains(0):
                return expansion.start, 0
            return expansion.start, 1 if value.real > 0 else -1
    return first, 0
