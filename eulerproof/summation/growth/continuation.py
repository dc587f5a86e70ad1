"""An amplitude g(s) as s^p·unit(t), where s = e^t, for complex t far from the real axis.

Taking the power of s out of every sum, root and logarithm leaves functions of t and of e^−t, which is
small. So a ball in t may wind many times around s = ∞, and still give a narrow value. Γ and ψ have no such
continuation; their Stirling series, cut off, stand in for them.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce
from typing import NamedTuple

import sympy
from flint import acb, arb
from sympy import S

from eulerproof.formulas.arguments import as_power, ball, n, rough
from eulerproof.formulas.elementary import written_out
from eulerproof.formulas.holomorphic import Integrand
from eulerproof.numbers.arithmetic import NoBoundError
from eulerproof.numbers.balls import disc
from eulerproof.summation.growth.analytic import gamma_ratio, outer_function
from eulerproof.summation.growth.stirling import (
    OddSeries,
    as_line,
    gamma_coefficients,
    power_tail,
    tail_coefficients,
)

_ONE = acb(1)


class Place(NamedTuple):
    """x = e^−t. If `analytic`, only analytic functions give finite values. `slack` joins each series."""

    t: acb
    x: acb
    analytic: bool
    slack: acb


class Continued(NamedTuple):
    p: sympy.Expr
    unit: Callable[[Place], acb]

    def over(self, power: sympy.Expr) -> Callable[[Place], acb]:
        """The function divided by s^power."""
        unit, drop = self.unit, power - self.p
        if drop == 0:
            return unit
        if drop.is_Integer and drop > 0:
            whole = int(drop)
            return lambda at: unit(at) * at.x**whole
        rate = -ball(drop)
        return lambda at: unit(at) * (rate * at.t).exp()


@dataclass
class Continuation:
    """For real s ≥ `least`, `errors` bound how far each series is from the function that it stands in for."""

    least: arb
    errors: list[Callable[[arb], arb]] = field(default_factory=list)

    def of(self, formula: sympy.Expr) -> Continued:
        """At the working precision. Raises `NoBoundError`."""
        if not formula.has(n):
            value = ball(formula)
            return Continued(S.Zero, lambda _: value)
        if formula == n:
            return Continued(S.One, _one)
        if formula.is_Add or formula.is_Mul:
            parts = [self.of(part) for part in formula.args]
            return _sum(parts) if formula.is_Add else _product(parts)
        if formula.is_Pow:
            base, exponent = as_power(formula)
            if not exponent.has(n) and rough(exponent).imag.is_zero():
                return _power(self.of(base), exponent)
            return _exp(_product([self.of(exponent), _log(self.of(base))]))
        if isinstance(formula, sympy.exp | sympy.log) and len(formula.args) == 1:
            return (_exp if isinstance(formula, sympy.exp) else _log)(self.of(formula.args[0]))
        if isinstance(formula, power_tail):
            return self._power_tail(*formula.args)
        if isinstance(formula, gamma_ratio):
            return self._gamma_ratio(formula.args[1])
        if (elementary := written_out(formula)) is not None:
            return self.of(elementary)
        function, argument = outer_function(formula)
        return _applied(function, self.of(argument))

    def _power_tail(self, power: sympy.Expr, argument: sympy.Expr) -> Continued:
        if (line := as_line(argument)) is None:
            raise NoBoundError
        slope, offset = (ball(part).real for part in line)
        series = OddSeries.cut_off(tail_coefficients(power), slope * self.least + offset)
        self.errors.append(lambda s: series.remainder(slope * s + offset))
        y, half = self.of(argument), acb(1) / 2
        inverse = _power(y, S.NegativeOne).over(S.Zero)
        rest = _product(
            [
                _power(y, -power),
                Continued(S.Zero, lambda at: half + series.at_inverse(inverse(at)) + at.slack),
            ]
        )
        leading = [S.NegativeOne, _log(y)] if power == 1 else [1 / (power - 1), _power(y, 1 - power)]
        return _sum([_product([self.of(leading[0]), leading[1]]), rest])

    def _gamma_ratio(self, shift: sympy.Expr) -> Continued:
        beta = ball(shift)
        if not beta.imag.is_zero():
            raise NoBoundError
        series = OddSeries.cut_off(gamma_coefficients(), self.least - abs(beta))
        self.errors.append(lambda s: 2 * series.remainder(s - abs(beta)))

        def unit(at: Place) -> acb:
            step = beta * at.x
            main = beta * ((1 + step - at.x / 2) * _log_quotient(step) - 1)
            return (main + series.at_inverse(at.x / (1 + step)) - series.at_inverse(at.x) + at.slack).exp()

        return Continued(shift, unit)


def _one(at: Place) -> acb:
    return _ONE


def _sum(parts: list[Continued]) -> Continued:
    top = max((part.p for part in parts), key=lambda p: float(rough(p).real))
    units = [part.over(top) for part in parts]
    return Continued(top, reduce(lambda f, g: lambda at: f(at) + g(at), units))


def _product(parts: list[Continued]) -> Continued:
    units = [part.unit for part in parts if part.unit is not _one] or [_one]
    return Continued(
        sympy.Add(*(part.p for part in parts)), reduce(lambda f, g: lambda at: f(at) * g(at), units)
    )


def _power(base: Continued, exponent: sympy.Expr) -> Continued:
    p, unit = base.p * exponent, base.unit
    if unit is _one:
        return Continued(p, _one)
    if not exponent.is_Integer:
        r = ball(exponent)
        return Continued(p, lambda at: unit(at).pow(r, analytic=at.analytic))
    size = abs(int(exponent))
    # Inverted first: a power of a wide ball may hold 0 though the ball does not.
    return Continued(p, (lambda at: unit(at) ** size) if exponent > 0 else lambda at: (1 / unit(at)) ** size)


def _log(argument: Continued) -> Continued:
    p, unit = ball(argument.p), argument.unit
    return Continued(S.Zero, lambda at: p * at.t + unit(at).log(analytic=at.analytic))


def _exp(argument: Continued) -> Continued:
    return _applied(lambda z, analytic: z.exp(), argument)


def _applied(function: Integrand, argument: Continued) -> Continued:
    if rough(argument.p).real > 0:
        raise NoBoundError
    value = argument.over(S.Zero)
    return Continued(S.Zero, lambda at: function(value(at), at.analytic))


def _log_quotient(z: acb) -> acb:
    """log(1 + z)/z, which is within |z| of 1 for |z| < ½."""
    if not 2 * abs(z) < 1:
        return acb(arb.nan())
    return z.log1p() / z if z.rel_accuracy_bits() > 16 else 1 + disc(abs(z))
