"""Harmonic numbers, ψ and their kin as one function, and the Stirling series of it and of log Γ."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import count
from math import factorial

import sympy
from flint import acb, acb_poly, arb, ctx
from gmpy2 import mpq

from eulerproof.formulas.arguments import n, rough
from eulerproof.formulas.rebuilding import multiplied_out
from eulerproof.numbers.arithmetic import BALLS, NoBoundError
from eulerproof.numbers.evaluator import Compiled, Evaluator
from eulerproof.numbers.special import bernoulli_number, rising_factorial

_MAX_POWER = 100


class power_tail(sympy.Function):
    """power_tail(m, y) = Σ (y + k)^−m over k ≥ 0: Hurwitz's ζ(m, y), and −ψ(y) at m = 1.

    For Re y > 0 and m > 0, Euler and Maclaurin give

        y^(1−m)/(m − 1) + y^−m·(1/2 + Σ_{k=1..K} c_k·y^(1−2k) + R·y^(1−2K)),

    with −log y as the first term at m = 1, c_k = B_2k·(m)_(2k−1)/(2k)! and |R| ≤ 2(m + 2K − 1)·|c_K|.
    """

    nargs = 2

    def compile_with(self, evaluator: Evaluator) -> Compiled:
        return evaluator.compile(_spelt_out(*self.args))


def as_power_tails(formula: sympy.Basic) -> sympy.Expr | None:
    """A harmonic number, ψ, its derivatives or Hurwitz's ζ, of a rising line in n; else None."""
    one, arguments = sympy.S.One, formula.args
    if isinstance(formula, sympy.harmonic):
        power, y = (*arguments, one)[1], arguments[0] + 1
        return _at_constant(power, one) - power_tail(power, y) if _is_tame(power, y) else None
    if isinstance(formula, sympy.digamma | sympy.trigamma):
        arguments = (sympy.Integer(int(isinstance(formula, sympy.trigamma))), *arguments)
    elif isinstance(formula, sympy.zeta) and len(arguments) == 2:
        return power_tail(*arguments) if _is_tame(*arguments) and arguments[0] != 1 else None
    elif not isinstance(formula, sympy.polygamma):
        return None
    order, y = arguments
    if not (order.is_Integer and _is_tame(order + 1, y)):
        return None
    return (-1) ** (order + 1) * sympy.factorial(order) * power_tail(order + 1, y)


def inner_sum_as_power_tails(total: sympy.Sum) -> sympy.Expr | None:
    """Σ c·(αk + β)^−m from a constant up to a rising line in n; else None."""
    (index, first, last), *others = total.limits
    factor, shape = total.function.as_independent(index, as_Add=False)
    base, exponent = shape.as_base_exp()
    if others or first.has(n) or base.has(n) or not (line := as_line(base, index)):
        return None
    low, high = (end + line[1] / line[0] for end in (first, last + 1))
    if not (_is_tame(-exponent, high) and low.is_Rational and low > 0):
        return None
    return factor * line[0] ** exponent * (_at_constant(-exponent, low) - power_tail(-exponent, high))


def as_line(formula: sympy.Expr, letter: sympy.Symbol = n) -> tuple[sympy.Expr, sympy.Expr] | None:
    """(α, β) if the formula is α·letter + β, with real constants and α > 0."""
    offset, rest = multiplied_out(formula).as_independent(letter, as_Add=True)
    slope, shape = rest.as_independent(letter, as_Add=False)
    if shape != letter or slope.free_symbols or offset.free_symbols:
        return None
    is_real = rough(slope).imag.is_zero() and rough(offset).imag.is_zero()
    return (slope, offset) if is_real and rough(slope).real > 0 else None


@lru_cache(maxsize=4096)
def tail_coefficient(power: mpq, k: int) -> mpq:
    """c_k of `power_tail`, for k ≥ 1."""
    return bernoulli_number(2 * k) * rising_factorial(power, 2 * k - 1) / factorial(2 * k)


def gamma_coefficient(k: int) -> mpq:
    """The same for log Γ(y) − (y − ½)·log y + y − log √(2π)."""
    return bernoulli_number(2 * k) / (2 * k * (2 * k - 1))


def tail_coefficients(power: sympy.Rational) -> Iterator[tuple[arb, arb]]:
    """c_k, and the bound on R if the series stops there, for k = 1, 2, ..."""
    m = mpq(int(power.p), int(power.q))
    for k in count(1):
        coefficient = tail_coefficient(m, k)
        yield _ball(coefficient), _ball(2 * (m + 2 * k - 1) * abs(coefficient))


def gamma_coefficients() -> Iterator[tuple[arb, arb]]:
    """The same for log Γ. For y > 0 the last term bounds the rest."""
    for coefficient in map(gamma_coefficient, count(1)):
        yield _ball(coefficient), _ball(abs(coefficient))


def _ball(value: mpq) -> arb:
    return BALLS.rational(value).real


@dataclass(frozen=True)
class OddSeries:
    """Σ c_k·y^(1−2k) over k = 1..K, whose remainder is at most `bound`·y^(1−2K) for y > 0."""

    polynomial: acb_poly
    bound: arb

    @classmethod
    def cut_off(cls, coefficients: Iterator[tuple[arb, arb]], least: arb) -> "OddSeries":
        """Where, at y = least, the remainder falls below the rounding error or stops falling."""
        if not least > 0:
            raise NoBoundError
        kept, size, remainder = [], least, arb.pos_inf()
        while True:
            coefficient, bound = next(coefficients)
            kept.append(coefficient)
            size /= least * least
            if not arb((1, -ctx.prec)) < bound * size < remainder:
                return cls(acb_poly(kept), bound)
            remainder = bound * size

    def at_inverse(self, inverse: acb) -> acb:
        return inverse * self.polynomial(inverse * inverse)

    def remainder(self, y: arb) -> arb:
        return self.bound * y ** (1 - 2 * self.polynomial.length())


def _is_tame(power: sympy.Expr, y: sympy.Expr) -> bool:
    return bool(power.is_Rational and 0 < power <= _MAX_POWER and as_line(y))


def _at_constant(power: sympy.Expr, y: sympy.Expr) -> sympy.Expr:
    """At y = 1 it takes the form that users write, so that the two can cancel."""
    if y != 1:
        return _spelt_out(power, y)
    return sympy.EulerGamma if power == 1 else sympy.zeta(power)


def _spelt_out(power: sympy.Expr, y: sympy.Expr) -> sympy.Expr:
    return -sympy.digamma(y, evaluate=False) if power == 1 else sympy.zeta(power, y, evaluate=False)
