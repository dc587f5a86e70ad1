"""Experiments on `analytic` and `singular`, and the choice of experiment for any predicate."""

from dataclasses import replace

import sympy
from flint import acb, arb, ctx

from eulerproof.formulas.binding import free_letters
from eulerproof.formulas.statements import Binder, Formula, analytic, bounded, converges
from eulerproof.formulas.taylor import taylor_coefficients
from eulerproof.numbers.arithmetic import UndefinedError, UnresolvedError
from eulerproof.numbers.balls import to_mpmath
from eulerproof.numbers.decimals import decimal_text
from eulerproof.numbers.evaluator import Point
from eulerproof.numbers.precision import bits_for, working_bits
from eulerproof.proof.checks.evidence import Reading
from eulerproof.proof.checks.readings import Care, agreement_digits, rising
from eulerproof.proof.checks.recurrences import RECURRENCE_TERMS, growth_factors
from eulerproof.proof.checks.regularity import is_analytic
from eulerproof.proof.checks.sequences import ROUGH_DIGITS, read_bounded, read_converges
from eulerproof.proof.checks.values import IN_BALLS, Values, ball_at, is_rigorous

_MAX_EXTRA_BITS = 6000
_SKIPPED_COEFFICIENTS = 3
_CIRCLE_POINTS = 16
_CIRCLE_BITS = (50, 60)


def read_predicate(predicate: Formula, values: Values, care: Care) -> Reading:
    if isinstance(predicate, sympy.Not):
        reading = read_predicate(predicate.args[0], values, care)
        if reading.outcome == "holds":
            return replace(reading, outcome="fails", digits=None)
        return replace(reading, outcome="holds", digits=None) if reading.outcome == "fails" else reading
    if isinstance(predicate, bounded):
        return read_bounded(predicate, values, care)
    if isinstance(predicate, converges):
        return read_converges(predicate, values)
    if isinstance(predicate, analytic):
        return rising(lambda _: _analytic(predicate, values), 2 * ROUGH_DIGITS, _MAX_EXTRA_BITS)
    digits = care.digits
    return rising(lambda _: _singular(predicate, IN_BALLS.point(values), digits), 3 * digits, 20 * digits)


def _at_centre(node: Binder, point: Point) -> Point:
    return {**point, node.variable: IN_BALLS.compile(node.args[2])(point)}


def _analytic(node: Binder, values: Values) -> Reading:
    point = _at_centre(node, IN_BALLS.point(values))
    try:
        value = ball_at(node.body, point)
    except UndefinedError as error:
        return Reading("fails", note=str(error))
    if is_analytic(node.body, node.variable, point):
        return Reading(
            "holds", decimal_text(value, ROUGH_DIGITS), note="its value; no part meets a pole or a cut"
        )
    if not is_rigorous(node.body):
        return _cauchy_riemann(node, point, value)
    with working_bits(ctx.prec + (_CIRCLE_POINTS + 4) * _CIRCLE_BITS[-1]):
        return _from_circles(node, _at_centre(node, IN_BALLS.point(values)))


def _cauchy_riemann(node: Binder, point: Point, value: acb) -> Reading:
    """By central differences, for a series, whose values are too costly to take all around a circle."""
    centre, step = IN_BALLS.rounded(point[node.variable]), arb(2) ** (-ctx.prec // 3)
    slopes = []
    for move in (acb(step), acb(0, step)):
        ahead, behind = (ball_at(node.body, {**point, node.variable: centre + m}) for m in (move, -move))
        slopes.append((ahead - behind) / (2 * move))
    gap, tolerance = abs(slopes[0] - slopes[1]), (1 + abs(value) + abs(slopes[0])) * arb(10) ** -ROUGH_DIGITS
    if not (gap < tolerance or gap > tolerance):
        raise UnresolvedError("the derivatives are not accurate enough")
    along, across = (decimal_text(slope, ROUGH_DIGITS) for slope in slopes)
    note = "the derivative along each axis"
    return Reading("holds" if gap < tolerance else "fails", along, across, note=note, tentative=True)


def _from_circles(node: Binder, point: Point) -> Reading:
    """An analytic function's values on a small circle foretell those inside, ever better as it shrinks."""
    try:
        (wide, wide_swing), (narrow, narrow_swing) = (_miss(node, point, bits) for bits in _CIRCLE_BITS)
    except UndefinedError as error:
        return Reading("fails", note=f"it has no value close by: {error}")
    gain = arb(2) ** (_CIRCLE_BITS[1] - _CIRCLE_BITS[0])
    improves = narrow * gain ** (_CIRCLE_POINTS - 1) < wide and narrow / narrow_swing < wide / wide_swing / 2
    note = "how far the values on a small circle miss those inside it, and on a smaller one"
    sides = decimal_text(wide, ROUGH_DIGITS), decimal_text(narrow, ROUGH_DIGITS)
    if narrow.contains(0) and not narrow < (1 + narrow_swing) * arb(2) ** (-ctx.prec // 2):
        raise UnresolvedError("the values near the point are not accurate enough")
    holds = narrow.contains(0) or improves
    return Reading("holds" if holds else "fails", *sides, note=note, tentative=holds)


def _miss(node: Binder, point: Point, bits: int) -> tuple[arb, arb]:
    """(the error of interpolation inside a circle of radius 2^-bits, how much the function varies on it)."""
    centre, at_centre = IN_BALLS.rounded(point[node.variable]), ball_at(node.body, point)

    def value(offset: acb) -> acb:
        return ball_at(node.body, {**point, node.variable: centre + offset * arb((1, -bits))})

    # Turned off the axes, where rounding would carry a point to and fro across a cut.
    turn = acb(0, 0.125).exp()
    rim = [turn * (acb(2 * k) / _CIRCLE_POINTS).exp_pi_i() for k in range(_CIRCLE_POINTS)]
    heights = list(map(value, rim))
    miss = abs(sum(heights, acb(0)) / _CIRCLE_POINTS - at_centre)
    for inner in (acb(0.5, 0.25), acb(-0.25, -0.5)):
        shares = [place / (place - inner) for place in rim]
        weighted = sum((share * height for share, height in zip(shares, heights, strict=True)), acb(0))
        miss += abs(weighted / sum(shares, acb(0)) - value(inner))
    return miss, sum((abs(height - at_centre) for height in heights), arb(0))


def _singular(node: Binder, point: Point, digits: int) -> Reading:
    _require_values(node.body, node.variable, point)
    if is_analytic(node.body, node.variable, _at_centre(node, point)):
        return Reading("fails", note="it is analytic there")
    claimed = ball_at(node.args[2], point)
    size = abs(to_mpmath(claimed)) or 1

    def agreement(found: acb) -> int:
        return agreement_digits(to_mpmath(abs(found - claimed).upper()), size, bits_for(digits + 10))

    try:
        found, note = _from_series(node, point, claimed), "found from the series' coefficients, and claimed"
    except UnresolvedError:
        found = _from_nearby(node, point, claimed, digits)
        note = "found from a Taylor series nearby, and claimed"
    agreeing = agreement(found)
    shown = min(digits, agreeing + 10)
    sides = decimal_text(found, shown), decimal_text(claimed, shown)
    return Reading("holds" if agreeing >= digits else "fails", *sides, agreeing, note=note, tentative=True)


def _require_values(node: Formula, variable: sympy.Symbol, point: Point) -> None:
    """The parts that do not hold the variable have to have values."""
    if variable not in free_letters(node):
        if isinstance(node, sympy.Expr) and free_letters(node) <= point.keys():
            ball_at(node, point)
    elif node.is_Add or node.is_Mul or node.is_Pow or (node.is_Function and not node.is_Piecewise):
        for part in node.args:
            _require_values(part, variable, point)


def _from_series(node: Binder, point: Point, claimed: acb) -> acb:
    """Of the singularities that the Taylor coefficients at 0 reveal, the one nearest the claim."""
    count = _SKIPPED_COEFFICIENTS + RECURRENCE_TERMS
    terms = taylor_coefficients(IN_BALLS, node.body, node.variable, acb(0), count, point)
    places = [1 / factor for factor in growth_factors(terms[_SKIPPED_COEFFICIENTS:], _SKIPPED_COEFFICIENTS)]
    if not all(place.is_finite() for place in places):
        raise UnresolvedError("a growth factor may be 0")
    return min(places, key=lambda place: to_mpmath(abs(place - claimed)))


def _from_nearby(node: Binder, point: Point, claimed: acb, digits: int) -> acb:
    """The ratio test, so close to the claimed point that a singularity there would outweigh all else."""
    centre = claimed + acb(3, 4) * arb(10) ** -(digits + 12)
    *_, lower, higher = taylor_coefficients(IN_BALLS, node.body, node.variable, centre, 7, point)
    if higher.is_zero():
        return centre + 1
    if higher.contains(0):
        raise UnresolvedError("the Taylor coefficients are not accurate enough")
    return centre + lower / higher
