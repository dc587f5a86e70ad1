"""The coefficients of an expansion: rationals, or balls that can say which constant they hold."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import Any

import sympy
from flint import acb
from gmpy2 import mpq

from eulerproof.errors import InputError
from eulerproof.formulas.arguments import ball, rough, with_logs_apart
from eulerproof.formulas.parser import tidied_or_refused
from eulerproof.formulas.trees import node
from eulerproof.numbers.arithmetic import BALLS, NoBoundError
from eulerproof.numbers.balls import IN_BALLS
from eulerproof.numbers.exact import RATIONAL


class Constant:
    """No ball can show that two terms cancel. The formula can, and is built only when that is asked."""

    def __init__(self, value: acb, make: Callable[[], sympy.Expr]) -> None:
        if not value.is_finite():
            raise NoBoundError
        self.ball, self._make = value, make

    @cached_property
    def formula(self) -> sympy.Expr:
        return self._make()

    def __add__(self, other: "Coefficient") -> "Constant":
        return Constant(self.ball + ball_of(other), lambda: self.formula + formula_of(other))

    def __mul__(self, other: "Coefficient") -> "Constant":
        return Constant(self.ball * ball_of(other), lambda: self.formula * formula_of(other))

    __radd__, __rmul__ = __add__, __mul__


Coefficient = Any  # an mpq or a Constant


def constant(formula: sympy.Expr) -> Coefficient:
    return mpq(formula.p, formula.q) if formula.is_Rational else Constant(ball(formula), lambda: formula)


def ball_of(value: Coefficient) -> acb:
    return value.ball if type(value) is Constant else BALLS.rational(value)


def formula_of(value: Coefficient) -> sympy.Expr:
    if type(value) is Constant:
        return value.formula
    return sympy.Rational(int(value.numerator), int(value.denominator))


def inverse(value: Coefficient) -> Coefficient:
    return Constant(1 / value.ball, lambda: 1 / value.formula) if type(value) is Constant else 1 / value


def raised(value: Coefficient, exponent: mpq) -> Coefficient:
    """The principal value. sympy would factor the base of a root, so only a simple one is worked out."""
    found = IN_BALLS.power(value.ball if type(value) is Constant else value, exponent)
    if type(found) is RATIONAL:
        return found

    def formula() -> sympy.Expr:
        power = node(sympy.Pow, formula_of(value), formula_of(exponent))
        with suppress(InputError):
            return tidied_or_refused(power)
        return power

    return Constant(found, formula)


def conjugate(value: Coefficient) -> Coefficient:
    if type(value) is not Constant or value.ball.imag.is_zero():
        return value
    return Constant(value.ball.conjugate(), lambda: sympy.conjugate(value.formula))


def real_part(value: Coefficient) -> Coefficient:
    """Of a value that is known to be real, though its ball may not be."""
    return Constant(acb(value.ball.real), lambda: value.formula) if type(value) is Constant else value


def is_plainly_zero(value: Coefficient) -> bool:
    return bool(value.ball.is_zero() if type(value) is Constant else not value)


def is_zero(value: Coefficient) -> bool:
    """True only if that is proved."""
    if is_plainly_zero(value) or not ball_of(value).contains(0):
        return is_plainly_zero(value)
    return _vanishes(value.formula)


@lru_cache(maxsize=4096)
def _vanishes(formula: sympy.Expr) -> bool:
    """Both a 300-digit ball and an exact expansion have to say so."""
    return bool(rough(formula).contains(0)) and sum(map(bool, parts_of(formula))) == 0


@lru_cache(maxsize=4096)
def parts_of(formula: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr]:
    """The real and imaginary parts, multiplied out so that equal ones mostly look alike."""
    expanded, value = with_logs_apart(formula), rough(formula)
    if expanded == 0 or value.imag.is_zero():
        return expanded, sympy.S.Zero
    real, imaginary = sympy.expand(expanded, complex=True).as_real_imag()
    return with_logs_apart(real), with_logs_apart(imaginary)
