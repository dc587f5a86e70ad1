"""Walks towards the place where a relation comes closest to failing. It may fail only near there."""

from collections.abc import Iterator

import mpmath
import sympy
from sympy import Rational
from sympy.core.relational import Relational

from eulerproof.formulas.binding import free_letters
from eulerproof.formulas.substitution import is_inequality
from eulerproof.numbers.balls import to_mpmath
from eulerproof.numbers.precision import bits_for, working_bits
from eulerproof.proof.checks.budget import WORK_PER_POINT, Budget
from eulerproof.proof.checks.candidates import roughly
from eulerproof.proof.checks.constants import number_at, size_of
from eulerproof.proof.checks.endless import CERTIFIED, is_certifiable
from eulerproof.proof.checks.readings import GUARD_BITS
from eulerproof.proof.checks.samples import Domain, meets
from eulerproof.proof.checks.values import IN_BALLS, Values

_SHORTEST_STEP = Rational(1, 2**70)
_STEP_ASIDE = Rational(1, 1000)
_SIMPLE_DENOMINATOR = 1000


def margin(relation: Relational, values: Values, digits: int, budget: Budget | None = None) -> mpmath.mpf:
    """By how much it holds; infinite if that cannot be told, so that no search goes there."""
    bits = bits_for(digits) + GUARD_BITS
    evaluator = CERTIFIED if is_certifiable(relation) else IN_BALLS
    sides = [number_at(side, values, bits, evaluator, budget) for side in relation.args]
    if any(side is None for side in sides):
        return mpmath.inf
    with working_bits(bits):
        gap = IN_BALLS.rounded(IN_BALLS.subtract(*sides))
        size = abs(gap) if not is_inequality(relation) else gap.real if ">" in relation.rel_op else -gap.real
        return to_mpmath(size) if size.is_zero() or size.rel_accuracy_bits() > 10 else mpmath.inf


def descend(
    relation: Relational,
    domain: Domain,
    start: Values,
    digits: int,
    largest: int,
    budget: Budget,
) -> Values:
    """A compass search, in which each symbol has a step of its own that grows while it succeeds."""
    movable = [symbol for symbol in domain.symbols if symbol.is_real and symbol in free_letters(relation)]
    rounded = {**start, **{symbol: roughly(start[symbol]) for symbol in movable}}
    point: Values = rounded if meets(domain.plain, rounded) else dict(start)
    least = margin(relation, point, digits)
    steps = {symbol: _first_step(symbol, point[symbol]) for symbol in movable}
    while least > 0 and budget.spend(WORK_PER_POINT * len(domain.symbols)):
        active = [
            symbol for symbol in movable if steps[symbol] >= (1 if symbol.is_integer else _SHORTEST_STEP)
        ]
        if not active:
            break
        for symbol in active:
            for side in (1, -1):
                value = roughly(point[symbol]) + side * steps[symbol]
                is_in_range = abs(size_of(value)) <= (largest if symbol.is_integer else 10**9)
                moved = domain.nudged(point, symbol, value) if is_in_range else None
                if moved is not None and (closer := margin(relation, moved, digits, budget)) < least:
                    point, least, steps[symbol] = moved, closer, 2 * steps[symbol]
                    break
            else:
                steps[symbol] /= 2 if symbol.is_integer else 4
    return point


def _first_step(symbol: sympy.Symbol, value: sympy.Expr) -> Rational:
    if symbol.is_integer:
        return sympy.Integer(2)
    size = abs(size_of(value))
    return Rational(2) ** max(int(mpmath.mag(size)) - 4, -60) if size else Rational(1, 16)


def simplified(point: Values) -> Iterator[Values]:
    """Nearby points with short names, such as 1/3, π/4, √2 or e. An exact tie may lie at one."""
    yield {symbol: _simple(value, False) for symbol, value in point.items()}
    yield {symbol: _simple(value, True) for symbol, value in point.items()}


def _simple(value: sympy.Expr, may_be_irrational: bool) -> sympy.Expr:
    if not value.is_Rational:
        return value
    guesses = [value.limit_denominator(_SIMPLE_DENOMINATOR)]
    if not may_be_irrational or abs(value) > 1000:
        return guesses[0]
    guesses += [
        (value / roughly(unit)).limit_denominator(60) * unit for unit in (sympy.pi, sympy.E, 1 / sympy.E)
    ]
    guesses.append(sympy.sign(value) * sympy.sqrt((value**2).limit_denominator(60)))
    return next((guess for guess in guesses if abs(roughly(guess) - value) < Rational(1, 10**9)), value)


def touches(relation: Relational, domain: Domain, point: Values, digits: int) -> bool:
    """Whether the margin dips to nothing at this point, which lies clear of every open edge."""
    for condition in domain.plain:
        is_open = condition.rel_op in ("<", ">", "!=")
        if is_open and margin(condition, point, digits) < 1e-6:
            return False
    least = margin(relation, point, digits)
    for symbol in domain.symbols:
        if symbol.is_real and not symbol.is_integer:
            aside = ({**point, symbol: point[symbol] + side * _STEP_ASIDE} for side in (1, -1))
            if all(least * 10**15 < margin(relation, moved, digits) < mpmath.inf for moved in aside):
                return True
    return False
