"""Formulas without symbols, as the values of a point."""

from functools import lru_cache
from typing import Any

import mpmath
import sympy
from flint import acb, arb

from eulerproof.errors import DisagreementError, InputError
from eulerproof.formulas.printing import text
from eulerproof.numbers.arithmetic import BALLS, UndefinedError, UnresolvedError
from eulerproof.numbers.balls import to_mpmath
from eulerproof.numbers.decimals import decimal_text
from eulerproof.numbers.evaluator import Compiled, Evaluator
from eulerproof.numbers.exact import EXACT, RATIONAL
from eulerproof.numbers.precision import working_bits
from eulerproof.proof.checks.budget import Budget
from eulerproof.proof.checks.values import IN_BALLS, ClaimEvaluator, Values, is_rigorous

_BITS = 600
_LONGEST_TEXT = 14


class Tower(sympy.Expr):
    """(s, p) is 2^(s·10^p), with s = ±1: too far out to write down, though a ball holds it exactly."""

    is_commutative = True

    def compile_with(self, evaluator: Evaluator) -> Compiled:
        exponent = int(self.args[0]) * 10 ** int(self.args[1])
        ball = acb(arb((1, exponent)))
        return lambda point: ball if evaluator.arithmetic is BALLS else to_mpmath(ball)

    def _sympystr(self, printer: Any) -> str:
        return f"2^({'-' * bool(self.args[0] < 0)}10^{self.args[1]})"


def tower(sign: int, power: int) -> Tower:
    return Tower(sympy.Integer(sign), sympy.Integer(power))


def number_at(
    formula: sympy.Expr,
    values: Values,
    bits: int = _BITS,
    evaluator: ClaimEvaluator = IN_BALLS,
    budget: Budget | None = None,
) -> Any:
    """Its value, exact or in a finite ball; None if it has none, or none can be found."""
    try:
        with working_bits(bits):
            number = evaluator.compile(formula)(evaluator.point(values, budget))
    except (UndefinedError, UnresolvedError, InputError, DisagreementError):
        return None
    return number if type(number) in EXACT or (isinstance(number, acb) and number.is_finite()) else None


def as_formula(exact: Any) -> sympy.Expr:
    """An exact number of the evaluator's, in sympy."""
    if type(exact) is RATIONAL:
        return sympy.Rational(int(exact.numerator), int(exact.denominator))
    return as_formula(exact.ratio) * sympy.pi**exact.pi_power * (sympy.I if exact.imaginary else 1)


@lru_cache(maxsize=1 << 14)
def enclosure(value: sympy.Expr) -> acb | None:
    number = number_at(value, {}) if is_rigorous(value) else None
    with working_bits(_BITS):
        return None if number is None else IN_BALLS.rounded(number)


def is_real(value: sympy.Expr) -> bool:
    """Whether it certainly has a real value."""
    return bool(value.is_Rational) or ((ball := enclosure(value)) is not None and ball.imag.is_zero())


@lru_cache(maxsize=1 << 14)
def size_of(value: sympy.Expr) -> mpmath.mpf:
    """For sorting: the value if it is real, and else its modulus."""
    if (ball := enclosure(value)) is None:
        return mpmath.mpf(0)
    with working_bits(_BITS):
        return to_mpmath(ball.real if ball.imag.is_zero() else abs(ball))


def is_of_sort(value: sympy.Expr, symbol: sympy.Symbol) -> bool:
    """Whether the value is certainly an integer, or real, if the symbol is."""
    if not symbol.is_integer:
        return not symbol.is_real or is_real(value)
    size = value.args[1] if value.is_Mul and value.args[0] == -1 and len(value.args) == 2 else value
    return bool(value.is_Integer or (isinstance(size, Tower) and size.args[0] > 0))


@lru_cache(maxsize=4096)
def value_text(value: sympy.Expr) -> str:
    """Exact. A long fraction that lies just beside a short one is written as their sum."""
    exact = text(value)
    if not value.is_Rational or len(exact) <= 2 * _LONGEST_TEXT:
        return exact
    near = value.limit_denominator(1000) if value.q > 1 else sympy.S.Zero
    sign, step = "+" if value > near else "-", text(abs(value - near))
    return min(exact, f"{text(near)} {sign} {step}" if near else sign.strip("+") + step, key=len)


def brief_text(value: sympy.Expr) -> str:
    """Exact if that is short, and else to a few digits."""
    exact = value_text(value)
    if len(exact) <= _LONGEST_TEXT or (number := number_at(value, {})) is None:
        return exact
    with working_bits(_BITS):
        return decimal_text(IN_BALLS.rounded(number), 6)
