"""A series whose terms have no modes, such as nⁿ/(3ⁿ·n!) or log(1 + 2^−n), but do have an expansion.

The first terms are added. Beyond them each power of n sums to Hurwitz's ζ, and all else is only bounded.
"""

from bisect import bisect_left
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial

import sympy
from flint import acb, arb, ctx
from gmpy2 import mpq

from eulerproof.errors import InputError
from eulerproof.formulas.arguments import n
from eulerproof.numbers.arithmetic import NoBoundError
from eulerproof.numbers.balls import disc
from eulerproof.series.coefficients import tabulate
from eulerproof.summation.asymptotics.asymptote import Asymptote, Bound
from eulerproof.summation.asymptotics.constants import ball_of
from eulerproof.summation.asymptotics.rules import Approach
from eulerproof.summation.asymptotics.scales import BORDERLINE, ONE, Scale, TooEarlyError, largest, real
from eulerproof.summation.limits import at_integers
from eulerproof.summation.result import DivergenceError, TooCostlyError
from eulerproof.summation.tails import EXPANSION, Plan

# Each length of expansion, and the most terms that are added before a longer one is tried.
_EFFORTS = ((3, 4000), (16, 2000), (40, 30_000))
_MARGIN = mpq(9, 8)


def expansion_at_integers(term: sympy.Expr, first: int, length: int) -> Asymptote:
    """At the working precision. Raises `NoBoundError`."""
    return _expansion(term, max(4, first), length, ctx.prec)


@lru_cache(maxsize=64)
def _expansion(term: sympy.Expr, earliest: int, length: int, bits: int) -> Asymptote:
    return at_integers(Approach(n, None, 1).expansion(term, length, earliest))


def expanded_plan(term: sympy.Expr, first: int, tolerance: arb) -> Plan:
    """For Σ term over n ≥ first. Raises `DivergenceError` and `TooCostlyError`."""
    earliest, latest = first, first + _EFFORTS[-1][1]
    for length, most in _EFFORTS:
        with suppress(NoBoundError, InputError):
            expansion = expansion_at_integers(term, earliest, length)
            _require_no_divergence(expansion)
            last = min(max(first + most, 4 * expansion.start), latest)
            if (cut := _first_cut(expansion, last, tolerance)) is not None:
                return Plan(EXPANSION, cut - first, arb(0), partial(_sum, term, first, earliest, length, cut))
            # A longer expansion starts no earlier, and keeps the terms that are only bounded.
            earliest = expansion.start
            if earliest > latest or not _error(replace(expansion, rest=None), latest) < tolerance:
                break
    raise TooCostlyError("no expansion of the terms was found")


def _first_cut(expansion: Asymptote, latest: int, tolerance: arb) -> int | None:
    cuts = range(expansion.start, max(expansion.start, latest))
    place = bisect_left(cuts, True, key=lambda cut: bool(_error(expansion, cut) < tolerance))
    return cuts[place] if place < len(cuts) else None


def _sum(term: sympy.Expr, first: int, earliest: int, length: int, cut: int) -> acb:
    try:
        expansion = expansion_at_integers(term, earliest, length)
    except NoBoundError:
        raise TooCostlyError("no expansion of the terms was found") from None
    cut = max(cut, expansion.start)
    powers = (ball_of(c) * acb(real(-scale.p)).zeta(cut) for scale, c in expansion.terms if _is_power(scale))
    tail = sum(powers, disc(_error(expansion, cut)))
    return sum(tabulate(term, first, cut - 1), acb(tail.real) if expansion.is_real else tail)


def _is_power(scale: Scale) -> bool:
    return scale == Scale(scale.p) and scale.p < -1


def _error(expansion: Asymptote, cut: int) -> arb:
    bounds = [
        Bound(scale.size, ball_of(c).abs_upper()) for scale, c in expansion.terms if not _is_power(scale)
    ]
    total = arb(0)
    for size, factor in [*bounds, expansion.rest] if expansion.rest else bounds:
        # Compare with the steepest power of n that serves.
        steep = _MARGIN if size.growth else -size.p - (size.q > 0) * (_MARGIN - 1)
        if steep <= 1 or size.compare(Scale(-steep)) > 0:
            return arb.pos_inf()
        try:
            total += (
                factor
                * largest(size.times(Scale(steep)), cut)
                * arb(cut - 1) ** real(1 - steep)
                / real(steep - 1)
            )
        except TooEarlyError:
            return arb.pos_inf()
    return total


def leading_term(expansion: Asymptote) -> tuple[Scale, acb] | None:
    """The one term that outgrows all else, if it is surely there."""
    sizes = [scale.size for scale, _ in expansion.terms]
    if not sizes or sizes.count(sizes[0]) > 1 or ball_of(expansion.terms[0][1]).contains(0):
        return None
    return expansion.terms[0][0], ball_of(expansion.terms[0][1])


def _require_no_divergence(expansion: Asymptote) -> None:
    if (leading := leading_term(expansion)) is not None:
        if leading[0].compare(ONE) >= 0:
            raise DivergenceError("the series diverges: its terms do not tend to zero")
        if not leading[0].phase and leading[0].compare(BORDERLINE) >= 0:
            raise DivergenceError("the series diverges: its terms fall too slowly")
