"""A glance at the numbers, so that no time goes into deriving what is false."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import sympy
from flint import acb

from eulerproof.errors import InputError
from eulerproof.formulas.binding import free_letters, letters_in_order
from eulerproof.formulas.statements import Formula, Le, Lt, modulus
from eulerproof.formulas.substitution import is_inequality, is_strict
from eulerproof.numbers.arithmetic import UndefinedError
from eulerproof.numbers.balls import ball_function
from eulerproof.numbers.precision import working_bits
from eulerproof.proof.checks.candidates import Effort
from eulerproof.proof.checks.samples import Domain
from eulerproof.proof.tactics.expressions import gap, sides

Point = Mapping[sympy.Symbol, Any]

BITS = 400
_EFFORT = Effort(points=28, largest_integer=12, harsh=False)


class Bound(NamedTuple):
    """`side` is 1 for a lower bound on a letter, and -1 for an upper."""

    value: sympy.Expr
    side: int
    is_open: bool

    def on(self, letter: sympy.Expr) -> Formula:
        return (Lt if self.is_open else Le)(*(self.value, letter)[:: self.side])


@lru_cache(maxsize=4096)
def bounds(letter: sympy.Symbol, condition: Formula) -> tuple[Bound, ...]:
    """What the condition says of the letter, if it says no more than that it lies on one side or between."""
    if not is_inequality(condition) or letter not in free_letters(condition):
        return ()
    low, high = sides(condition)
    found = []
    for room in (high - low.args[0], high + low.args[0]) if isinstance(low, modulus) else (high - low,):
        rest, varying = room.as_independent(letter, as_Add=True)
        if not (slope := varying / letter).is_Rational or not letter.is_real:
            return ()
        found.append(Bound(-rest / slope, 1 if slope > 0 else -1, is_strict(condition)))
    return tuple(found)


@lru_cache(maxsize=4096)
def _compiled(formula: sympy.Expr) -> tuple[list[sympy.Symbol], Callable[..., acb] | None]:
    own = letters_in_order([formula])
    try:
        return own, None if formula.has(sympy.oo) else ball_function(formula, *own)
    except InputError:
        return own, None


def value(formula: sympy.Expr, point: Point) -> acb | None:
    """None where it has no value that can be found."""
    own, function = _compiled(formula)
    try:
        with working_bits(BITS):
            ball = function(*(point[letter] for letter in own)) if function else None
    except (InputError, UndefinedError, KeyError):
        return None
    return ball if ball is not None and ball.is_finite() else None


def sign(formula: sympy.Expr, point: Point) -> int | None:
    """0 where the ball holds 0, and None where there is no real value."""
    ball = value(formula, point)
    if ball is None or not ball.imag.contains(0):
        return None
    return 1 if ball.real > 0 else -1 if ball.real < 0 else 0


def meets(relation: Formula, point: Point) -> bool:
    """What cannot be evaluated anywhere gets the benefit of the doubt."""
    if not relation.is_Relational or _compiled(difference := gap(relation))[1] is None:
        return True
    if is_inequality(relation):
        return sign(difference, point) in ((1,) if is_strict(relation) else (0, 1))
    ball = value(difference, point)
    return ball is not None and ball.contains(0) == isinstance(relation, sympy.Eq)


def is_plausible(statement: Formula, where: Sequence[Formula]) -> bool:
    return all(meets(statement, point) for point in points(where, statement))


def signs(formula: sympy.Expr, where: Sequence[Formula]) -> set[int | None]:
    return {sign(formula, point) for point in points(where, formula)}


def points(where: Sequence[Formula], *formulas: Formula) -> list[Point]:
    """Some values of the letters that meet the conditions, edges included."""
    return _points(tuple(where), tuple(letters_in_order([*where, *formulas])))


@lru_cache(maxsize=512)
def _points(where: tuple[Formula, ...], own: tuple[sympy.Symbol, ...]) -> list[Point]:
    usable = [one for one in where if one.is_Relational and _compiled(gap(one))[1] is not None]
    return list(Domain(own, usable, {}).points(_EFFORT))
