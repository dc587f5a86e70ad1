"""Special functions of a real y that tends to +∞. In each series, the first term left out bounds the rest."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import sympy
from gmpy2 import mpq

from eulerproof.numbers.arithmetic import NoBoundError
from eulerproof.numbers.special import rising_factorial
from eulerproof.summation.asymptotics.asymptote import Asymptote
from eulerproof.summation.asymptotics.constants import constant
from eulerproof.summation.asymptotics.scales import real
from eulerproof.summation.growth.stirling import gamma_coefficient, power_tail, tail_coefficient


def _even_series(y: Asymptote, coefficient: Callable[[int], mpq]) -> Asymptote:
    """Σ c_k·y^−2k over k ≥ 0."""
    square, last = y.power(mpq(-2)), y.length // 2
    total = y.within(real(abs(coefficient(last))), is_real=True)
    for k in reversed(range(last)):
        total = total * square + y.term(coefficient(k))
    return total


def _log_gamma(y: Asymptote) -> Asymptote:
    series = _even_series(y, lambda k: gamma_coefficient(k + 1))
    lead = (y - y.term(mpq(1, 2))) * y.log() - y + y.term(constant(sympy.log(2 * sympy.pi) / 2))
    return lead + series * y.power(mpq(-1))


def _power_tail(power: sympy.Expr, y: Asymptote) -> Asymptote:
    """Σ (y + k)^−m over k ≥ 0, which is −ψ(y) at m = 1."""
    if not (power.is_Rational and power > 0):
        raise NoBoundError
    m = constant(power)
    series = _even_series(y, lambda k: tail_coefficient(m, k + 1))
    lead = -y.log() if m == 1 else y.power(1 - m) * y.term(1 / (m - 1))
    return lead + y.power(-m) * (y.term(mpq(1, 2)) + series * y.power(mpq(-1)))


def _polygamma(order: sympy.Expr, y: Asymptote) -> Asymptote:
    if not order.is_Integer:
        raise NoBoundError
    return _power_tail(order + 1, y) * y.term(constant((-1) ** (order + 1) * sympy.factorial(order)))


def _erfc(y: Asymptote) -> Asymptote:
    series = _even_series(y, lambda k: (-1) ** k * rising_factorial(mpq(1, 2), k))
    return (-(y * y)).exp() * y.power(mpq(-1)) * y.term(constant(1 / sympy.sqrt(sympy.pi))) * series


def _wave_tail(y: Asymptote, turn: sympy.Expr, lead: sympy.Expr) -> Asymptote:
    """lead + Re(turn·∫ e^{it}/t dt), from y to ∞."""

    def coefficient(odd: int, k: int) -> mpq:
        return (-1) ** k * rising_factorial(mpq(1), 2 * k + odd)

    f, g = (_even_series(y, partial(coefficient, odd)) * y.power(mpq(-1 - odd)) for odd in (0, 1))
    unit = y.term(constant(sympy.I))
    half = (unit * y).exp() * (g + unit * f) * y.term(constant(turn / 2))
    return replace(y.term(constant(lead)) + half + half.conjugate(), is_real=True)


AT_LARGE: dict[type, Callable[..., Asymptote]] = {
    sympy.loggamma: _log_gamma,
    sympy.gamma: lambda y: _log_gamma(y).exp(),
    sympy.polygamma: _polygamma,
    power_tail: _power_tail,
    sympy.erfc: _erfc,
    sympy.erf: lambda y: y.term(1) - _erfc(y),
    sympy.Si: partial(_wave_tail, turn=sympy.I, lead=sympy.pi / 2),
    sympy.Ci: partial(_wave_tail, turn=sympy.S.NegativeOne, lead=sympy.S.Zero),
}
