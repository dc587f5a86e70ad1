"""Interval arithmetic at infinity.

An `Expansion` encloses a function that is analytic in the half-plane Re s ≥ start: at every s there, the
function's value lies in Σ ball·s^p·(log s)^q. The leading terms have narrow balls, and the last one takes
up the remainder. This is what lets a finite computation speak about every later term of a series.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cmp_to_key, lru_cache
from math import factorial
from typing import NamedTuple

import sympy
from flint import acb, arb

from eulerproof.formulas.arguments import rough
from eulerproof.numbers.arithmetic import NoBoundError
from eulerproof.numbers.balls import disc

_KEPT_TERMS = 6
_TAYLOR_DEGREE = 4


class Scale(NamedTuple):
    """s^p·(log s)^q, for real constants p and q."""

    p: sympy.Expr
    q: sympy.Expr = sympy.S.Zero

    def times(self, other: "Scale") -> "Scale":
        return Scale(self.p + other.p, self.q + other.q)

    def power(self, exponent: sympy.Expr | int) -> "Scale":
        return Scale(self.p * exponent, self.q * exponent)

    def over(self, other: "Scale") -> "Scale":
        return self.times(other.power(-1))

    def compare(self, other: "Scale") -> int:
        """1 when this scale outgrows the other, −1 when the other outgrows it, 0 when they are equal."""
        return _sign(self.p - other.p) or _sign(self.q - other.q)

    def largest(self, start: int) -> arb:
        """A bound on the modulus for |s| ≥ start, when the scale does not grow."""
        p, q, log_start = _real(self.p), _real(self.q), arb(start).log()
        if _sign(self.q) <= 0:
            return (p * log_start).exp() * log_start**q
        # |log s| ≤ t = log|s| + 2, and e^{pt}·t^q peaks at t = −q/p.
        t = (log_start + 2).max(-q / p)
        return (p * (t - 2)).exp() * t**q


ONE = Scale(sympy.S.Zero)
LINEAR = Scale(sympy.S.One)
LOG = Scale(sympy.S.Zero, sympy.S.One)


@dataclass(frozen=True)
class Expansion:
    start: int
    #: From the fastest growing to the slowest. No ball is exactly zero.
    terms: tuple[tuple[Scale, acb], ...]

    def like(self, terms: Iterable[tuple[Scale, acb]]) -> "Expansion":
        """The sum of these terms, on the same half-plane."""
        totals: dict[Scale, acb] = {}
        for scale, ball in terms:
            if not ball.is_finite():
                raise NoBoundError
            totals[scale] = totals[scale] + ball if scale in totals else ball
        scales = [scale for scale, ball in totals.items() if not ball.is_zero()]
        scales.sort(key=cmp_to_key(Scale.compare), reverse=True)
        ordered = [(scale, totals[scale]) for scale in scales]
        if len(ordered) > _KEPT_TERMS:
            last, rest = scales[_KEPT_TERMS - 1], tuple(ordered[_KEPT_TERMS - 1 :])
            ordered[_KEPT_TERMS - 1 :] = [(last, Expansion(self.start, rest).relative_to(last))]
        return Expansion(self.start, tuple(ordered))

    def term(self, ball: acb | arb | int, scale: Scale = ONE) -> "Expansion":
        return self.like([(scale, acb(ball))])

    @property
    def scale(self) -> Scale:
        return self.terms[0][0] if self.terms else ONE

    @property
    def is_sharp(self) -> bool:
        """Whether the function is exactly of the order of its scale, and not merely bounded by it."""
        return not self.relative_to(self.scale).contains(0)

    def relative_to(self, scale: Scale) -> acb:
        """One ball that holds function/scale on the whole half-plane."""
        total = acb(0)
        for own, ball in self.terms:
            order = own.compare(scale)
            if order > 0:
                raise NoBoundError
            total += ball if order == 0 else disc(abs(ball) * own.over(scale).largest(self.start))
        return total

    def __add__(self, other: "Expansion") -> "Expansion":
        return self.like(self.terms + other.terms)

    def __sub__(self, other: "Expansion") -> "Expansion":
        return self + other * self.term(-1)

    def __mul__(self, other: "Expansion") -> "Expansion":
        return self.like((a.times(b), x * y) for a, x in self.terms for b, y in other.terms)

    def power(self, exponent: sympy.Expr) -> "Expansion":
        """A real, constant power: the branch that is the principal one at real s."""
        if exponent.is_Integer and 0 < exponent <= _TAYLOR_DEGREE:
            return self if exponent == 1 else self * self.power(exponent - 1)
        r = _real(exponent)
        unit = self._unit(needs_branch=not exponent.is_Integer)
        powered = unit.composed(lambda c, j: _binomial(r, j) * _power(c, r - j))
        return powered * self.term(1, self.scale.power(exponent))

    def log(self) -> "Expansion":
        if self.scale.q != 0:
            raise NoBoundError
        unit = self._unit(needs_branch=True)
        logarithm = unit.composed(lambda c, j: -((-1 / c) ** j) / j if j else c.log())
        return logarithm + self.term(_real(self.scale.p), LOG)

    def exp(self) -> "Expansion":
        bounded = self.like(term for term in self.terms if term[0].compare(ONE) <= 0)
        result = bounded.composed(lambda c, j: c.exp() / factorial(j))
        for scale, ball in self.terms:
            if scale.compare(ONE) > 0:
                result *= self._growing_exp(scale, ball)
        return result

    def _growing_exp(self, scale: Scale, ball: acb) -> "Expansion":
        if scale == LOG and ball.real.is_exact():
            # |s^{it}| ≤ e^{|t|π/2} in the right half-plane.
            twist = 1 if ball.imag.is_zero() else disc((abs(ball.imag) * arb.pi() / 2).exp())
            exponent = ball.real.fmpq()
            return self.term(twist, Scale(sympy.Rational(int(exponent.p), int(exponent.q))))
        if scale.q == 0 and scale.compare(LINEAR) <= 0 and ball.imag.is_zero() and ball.real < 0:
            # Re s^p ≥ start^p when 0 < p ≤ 1.
            return self.term(disc((ball.real * arb(self.start) ** _real(scale.p)).exp()))
        raise NoBoundError

    def _unit(self, needs_branch: bool) -> "Expansion":
        """function/scale, which has to keep clear of zero, and of the branch cut if there is one."""
        values = self.relative_to(self.scale)
        if values.contains(0) or (needs_branch and not values.real > 0 and values.imag.contains(0)):
            raise NoBoundError
        return self * self.term(1, self.scale.power(-1))

    def composed(self, taylor: Callable[[acb, int], acb]) -> "Expansion":
        """f(self), by Taylor's theorem. `taylor(c, j)` is f's jth coefficient at c, and self is bounded."""
        centre = dict(self.terms).get(ONE, acb(0))
        small = self.like(term for term in self.terms if term[0] != ONE)
        if not small.terms:
            return self.term(taylor(centre, 0))
        result = self.term(taylor(self.relative_to(ONE), _TAYLOR_DEGREE))
        for j in reversed(range(_TAYLOR_DEGREE)):
            result = result * small + self.term(taylor(centre, j))
        return result


def _power(base: acb, exponent: arb) -> acb:
    if base.is_exact() or base.contains(0):
        return base**exponent
    # Squaring a wide ball would reach zero long before its values do.
    return disc(abs(base) ** exponent) if base.rel_accuracy_bits() < 16 else base**exponent


def _binomial(top: arb, bottom: int) -> arb:
    return (top - bottom + 1).rising(bottom) / factorial(bottom)


@lru_cache(maxsize=1024)
def _real(constant: sympy.Expr) -> arb:
    return rough(constant).real


def _sign(constant: sympy.Expr) -> int:
    if constant.is_Rational:
        return (constant.p > 0) - (constant.p < 0)
    if _real(constant).contains(0):
        raise NoBoundError
    return 1 if _real(constant) > 0 else -1
