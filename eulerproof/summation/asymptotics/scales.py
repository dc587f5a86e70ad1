"""The functions in which an expansion is written, their order, and bounds on those that do not grow."""

from collections.abc import Iterable
from functools import cmp_to_key, lru_cache
from typing import NamedTuple

import sympy
from flint import acb, arb
from gmpy2 import mpq

from eulerproof.formulas.arguments import ball, rough, with_logs_apart
from eulerproof.numbers.arithmetic import BALLS, NoBoundError
from eulerproof.numbers.precision import working_bits
from eulerproof.summation.asymptotics.constants import formula_of

#: (p, q) stands for s^p·(log s)^q.
Power = tuple[mpq, mpq]
#: A sum of real constants times powers that grow at least like log s, the fastest first.
Exponent = tuple[tuple[Power, sympy.Expr], ...]

ZERO = mpq(0)
LINE, LOGARITHM = (mpq(1), ZERO), (ZERO, mpq(1))
_BITS = 64


class TooEarlyError(NoBoundError):
    """The expansion may hold from a later start."""


class Scale(NamedTuple):
    """s^p·(log s)^q·exp(growth + i·phase)."""

    p: mpq = ZERO
    q: mpq = ZERO
    growth: Exponent = ()
    phase: Exponent = ()

    @property
    def size(self) -> "Scale":
        return Scale(self.p, self.q, self.growth) if self.phase else self

    def times(self, other: "Scale") -> "Scale":
        return Scale(
            self.p + other.p,
            self.q + other.q,
            _total(self.growth, other.growth),
            _total(self.phase, other.phase),
        )

    def power(self, exponent: mpq | int) -> "Scale":
        return Scale(
            self.p * exponent, self.q * exponent, scaled(self.growth, exponent), scaled(self.phase, exponent)
        )

    def over(self, other: "Scale") -> "Scale":
        return self.times(other.power(-1))

    def compare(self, other: "Scale") -> int:
        """1 when this one's modulus outgrows the other's, −1 when it is outgrown, and else 0."""
        if self.growth == other.growth:
            return (self[:2] > other[:2]) - (self[:2] < other[:2])
        leading = _logarithm(self.over(other).size)[0][1]
        if leading.contains(0):
            raise NoBoundError
        return 1 if leading > 0 else -1

    def at(self, s: arb) -> acb:
        growth, phase = (sum((ball(c) * power_at(one, s) for one, c in part), acb(0)) for part in self[2:])
        return power_at((self.p, self.q), s) * (growth + acb(0, 1) * phase).exp()


ONE = Scale()
#: 1/(s·log s): the fastest fall whose integral, or sum, diverges.
BORDERLINE = Scale(mpq(-1), mpq(-1))
by_size = cmp_to_key(Scale.compare)


def real(value: mpq) -> arb:
    return BALLS.rational(value).real


def power_at(power: Power, s: arb) -> arb:
    return s ** real(power[0]) * s.log() ** real(power[1])


def exponent_of(terms: Iterable[tuple[Power, sympy.Expr]]) -> Exponent:
    totals: dict[Power, sympy.Expr] = {}
    for power, factor in terms:
        totals[power] = totals.get(power, 0) + factor
    return tuple((power, totals[power]) for power in sorted(totals, reverse=True) if totals[power] != 0)


def _total(left: Exponent, right: Exponent) -> Exponent:
    return _joined(left, right) if left and right else left or right


@lru_cache(maxsize=1 << 14)
def _joined(left: Exponent, right: Exponent) -> Exponent:
    return exponent_of(left + right)


@lru_cache(maxsize=1 << 12)
def scaled(exponent: Exponent, factor: mpq | int) -> Exponent:
    return exponent_of((power, with_logs_apart(c * formula_of(mpq(factor)))) for power, c in exponent)


@lru_cache(maxsize=1 << 12)
def _logarithm(size: Scale) -> list[tuple[Power, arb]]:
    """Of s^p·exp(growth)."""
    terms = exponent_of((*size.growth, (LOGARITHM, formula_of(size.p))))
    return [(power, rough(factor).real) for power, factor in terms]


@lru_cache(maxsize=1 << 14)
def largest(size: Scale, start: int) -> arb:
    """A bound for s ≥ start ≥ 3, on a scale that does not grow."""
    with working_bits(_BITS):
        log_start = arb(start).log()
        if not size.growth:
            p, q = real(size.p), real(size.q)
            # In t = log s, e^{pt}·t^q peaks at t = −q/p.
            t = log_start.max(-q / p) if size.q > 0 else log_start
            return ((p * t).exp() * t**q).upper()
        (main, slope), *others = _logarithm(size)
        # log log s ≤ (log s)·log(log start)/log(start), or (log s)/e before the start passes e^e.
        share = log_start.log() / log_start if start > 15 else 1 / arb.const_e()
        for (p, q), factor in (*others, (LOGARITHM, real(size.q) * share)):
            if not factor <= 0:
                slope += factor.upper() * largest(Scale(p - main[0], q - main[1]), start)
        if not slope < 0:
            raise TooEarlyError
        return (slope / largest(Scale(-main[0], -main[1]), start)).exp().upper()
