"""Limits and derivatives, certified by an expansion with a bound on its remainder."""

from contextlib import suppress
from dataclasses import replace
from itertools import combinations
from math import factorial

import sympy
from flint import acb, arb

from eulerproof.errors import DisagreementError, InputError
from eulerproof.formulas.arguments import ball, rough, with_logs_apart
from eulerproof.formulas.binding import put_in
from eulerproof.formulas.definitions import minus, over
from eulerproof.formulas.holomorphic import taylor
from eulerproof.numbers.arithmetic import NoBoundError, UndefinedError
from eulerproof.numbers.balls import ball_function
from eulerproof.summation.asymptotics.asymptote import Asymptote
from eulerproof.summation.asymptotics.constants import ball_of
from eulerproof.summation.asymptotics.rules import Approach
from eulerproof.summation.asymptotics.scales import LINE, ONE, Exponent, Scale, exponent_of
from eulerproof.summation.estimates.extrapolation import derivative
from eulerproof.summation.finding import Finding

MAX_DERIVATIVE = 200
_LENGTHS = (4, 10, 24)
_UNKNOWN = Finding("unknown", reason="no expansion was found")


def approaches(x: sympy.Symbol, point: sympy.Expr, side: str) -> list[Approach]:
    """`side` is "+", "-" or "+-"."""
    if point in (sympy.oo, -sympy.oo):
        return [Approach(x, None, 1 if point is sympy.oo else -1)]
    return [Approach(x, point, 1 if sign == "+" else -1) for sign in side]


def limit_value(formula: sympy.Expr, x: sympy.Symbol, point: sympy.Expr, side: str = "+-") -> Finding:
    """At the working precision. An integer letter tends to infinity through whole numbers.

    >>> from eulerproof.formulas.arguments import x
    >>> [limit_value(abs(x) / x, x, sympy.S.Zero, side).standing for side in ("+", "+-")]
    ['certified', 'diverges']
    """
    found = [_one_sided(formula, approach) for approach in approaches(x, point, side)]
    for standing in ("diverges", "unknown"):
        for one in found:
            if one.standing == standing:
                return one
    return joined_sides([one.ball for one in found if one.ball is not None])


def joined_sides(balls: list[acb]) -> Finding:
    """Sides that no ball tells apart are not thereby equal, but a value outside both is not the limit."""
    if not balls[0].overlaps(balls[-1]):
        return Finding("diverges", reason="there is no limit: the two sides differ")
    return Finding("certified", balls[0].union(balls[-1]))


def _one_sided(formula: sympy.Expr, approach: Approach) -> Finding:
    for length in _LENGTHS:
        with suppress(NoBoundError, InputError):
            expansion = approach.expansion(formula, length)
            return _limit(at_integers(expansion) if approach.x.is_integer else expansion, approach)
    return _UNKNOWN


def at_integers(expansion: Asymptote) -> Asymptote:
    """There, e^{2πis} is 1."""

    def reduced(phase: Exponent) -> Exponent:
        turns = {power: with_logs_apart(factor / (2 * sympy.pi)) for power, factor in phase}
        whole = {power: turn.as_coeff_Add()[0] // 1 for power, turn in turns.items() if _is_polynomial(power)}
        return exponent_of(
            (power, with_logs_apart(c - 2 * sympy.pi * whole.get(power, 0))) for power, c in phase
        )

    terms = ((scale._replace(phase=reduced(scale.phase)), value) for scale, value in expansion.terms)
    return expansion.like(terms, [expansion.rest], is_real=expansion.is_real)


def _is_polynomial(power: tuple) -> bool:
    return power[1] == 0 and power[0].denominator == 1


def _limit(expansion: Asymptote, approach: Approach) -> Finding:
    centre, others = expansion.apart()
    if others.fades:
        return Finding("certified", ball_of(centre))
    if not others.terms or others.terms[0][0].compare(ONE) < 0:
        raise NoBoundError
    top = [(scale, value) for scale, value in expansion.terms if scale.size == expansion.terms[0][0].size]
    sure = [scale for scale, value in top if scale != ONE and not ball_of(value).contains(0)]
    if not sure or not _are_distinct([scale for scale, _ in top], bool(approach.x.is_integer)):
        raise NoBoundError
    fate = "oscillates" if top[0][0].size == ONE else "is unbounded"
    return Finding("diverges", reason=f"there is no limit: the formula {fate}")


def _are_distinct(scales: list[Scale], at_integers: bool) -> bool:
    """Whether these waves, and a constant, surely cannot cancel one another."""
    for one, other in combinations({ONE, *(Scale(phase=scale.phase) for scale in scales)}, 2):
        (power, factor), *_ = one.over(other).phase
        is_alias = power != LINE or (rough(factor / (2 * sympy.pi))).contains_integer()
        if rough(factor).contains(0) or (at_integers and is_alias):
            return False
    return True


def derivative_value(formula: sympy.Expr, x: sympy.Symbol, point: sympy.Expr, order: int) -> Finding:
    """Along the real axis, at the working precision."""
    here = put_in(formula, {x: point})
    try:
        ball_function(here)()
    except UndefinedError as error:
        return Finding("no_term", reason=str(error))
    except InputError:
        return _UNKNOWN
    with suppress(NoBoundError):
        if order <= MAX_DERIVATIVE:
            found = taylor(formula, x, point, order + 1)[0][order] * arb(factorial(order))
            if not _by_differences(formula, x, point, order).overlaps(found):
                raise DisagreementError("Cauchy's formula and finite differences give different derivatives")
            return Finding("certified", found, terms=order**2)
    if order != 1:
        return _UNKNOWN
    slope = limit_value(over(minus(formula, here), minus(x, point)), x, point)
    return replace(slope, reason="there is no derivative") if slope.standing == "diverges" else slope


def _by_differences(formula: sympy.Expr, x: sympy.Symbol, point: sympy.Expr, order: int) -> acb:
    function = ball_function(formula, x)
    return derivative(lambda k, bits: function(ball(point) + arb((k, -bits))), order)
