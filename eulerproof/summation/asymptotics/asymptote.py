"""Arithmetic on expansions. Each operation carries the remainder along."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import factorial
from typing import NamedTuple

import sympy
from flint import acb, arb
from gmpy2 import mpq

from eulerproof.numbers.arithmetic import NoBoundError
from eulerproof.numbers.balls import disc
from eulerproof.summation.asymptotics.constants import (
    Coefficient,
    Constant,
    ball_of,
    conjugate,
    constant,
    formula_of,
    inverse,
    is_plainly_zero,
    is_zero,
    parts_of,
    raised,
    real_part,
)
from eulerproof.summation.asymptotics.scales import (
    LINE,
    LOGARITHM,
    ONE,
    ZERO,
    Scale,
    TooEarlyError,
    by_size,
    exponent_of,
    largest,
    real,
    scaled,
)

_MAX_TERMS = 1100
_MAX_MULTIPLIED_POWER = 12
_MAX_EXACT_POWER = 1000
_STEEP = 16

Term = tuple[Scale, Coefficient]


class Bound(NamedTuple):
    """A modulus of at most factor·size."""

    size: Scale
    factor: arb

    def times(self, other: "Bound") -> "Bound":
        return Bound(self.size.times(other.size), self.factor * other.factor)


@dataclass(frozen=True)
class Asymptote:
    """For every real s ≥ start, the function has a value, within `rest` of the sum of the `terms`.

    These fall in size, and outgrow the rest. At most `length` sizes are kept.
    """

    start: int
    length: int
    terms: tuple[Term, ...] = ()
    rest: Bound | None = None
    is_real: bool = True

    def like(
        self, terms: Iterable[Term], rests: Iterable[Bound | None] = (), *, is_real: bool
    ) -> "Asymptote":
        totals: dict[Scale, Coefficient] = {}
        for scale, value in terms:
            totals[scale] = totals[scale] + value if scale in totals else value
        ordered = [term for term in totals.items() if not is_plainly_zero(term[1])]
        ordered.sort(key=lambda term: by_size(term[0]), reverse=True)
        bounds = [bound for bound in rests if bound is not None]
        floor = max((bound.size for bound in bounds), key=by_size, default=None)
        kept: list[Term] = []
        sizes: set[Scale] = set()
        for scale, value in ordered:
            size = scale.size
            is_lost = floor is not None and size.compare(floor) <= 0
            if is_lost or (size not in sizes and len(sizes) == self.length):
                bounds.append(Bound(size, ball_of(value).abs_upper()))
            elif (sizes and size != kept[0][0].size) or not is_zero(value):
                kept.append((scale, value))
                sizes.add(size)
        if len(kept) > _MAX_TERMS:
            raise NoBoundError
        return Asymptote(self.start, self.length, tuple(kept), self._joined(bounds), is_real)

    def term(self, value: Coefficient | int, scale: Scale = ONE) -> "Asymptote":
        value = mpq(value) if isinstance(value, int) else value
        return self.like([(scale, value)], is_real=not scale.phase and ball_of(value).imag.is_zero())

    def within(self, factor: arb, size: Scale = ONE, *, is_real: bool) -> "Asymptote":
        """A function of which only a bound is known."""
        if not factor.is_finite():
            raise TooEarlyError
        return self.like([], [Bound(size, factor.abs_upper())], is_real=is_real)

    def _joined(self, bounds: Sequence[Bound]) -> Bound | None:
        if not bounds:
            return None
        top = max((bound.size for bound in bounds), key=by_size)
        shares = (
            factor if size == top else factor * largest(size.over(top), self.start) for size, factor in bounds
        )
        return Bound(top, sum(shares, arb(0)).upper())

    @cached_property
    def bound(self) -> Bound | None:
        """On the whole function; None if that is 0."""
        bounds = [Bound(scale.size, ball_of(value).abs_upper()) for scale, value in self.terms]
        return self._joined([*bounds, self.rest] if self.rest else bounds)

    @property
    def fades(self) -> bool:
        return self.bound is None or self.bound.size.compare(ONE) < 0

    def most(self) -> arb:
        """Its largest modulus, if it is bounded."""
        if self.bound is None:
            return arb(0)
        if self.bound.size.compare(ONE) > 0:
            raise NoBoundError
        return self.bound.factor * largest(self.bound.size, self.start)

    def apart(self) -> tuple[Coefficient, "Asymptote"]:
        """The constant term, and all else."""
        others = tuple(term for term in self.terms if term[0] != ONE)
        centre = dict(self.terms).get(ONE, ZERO)
        if not self.is_real or self.bound is None or self.bound.size.compare(ONE) > 0:
            return centre, replace(self, terms=others, is_real=False)
        # Waves average out, so the constant term of a real function is real.
        return real_part(centre), replace(self, terms=others)

    def values(self) -> acb:
        """One ball for all of them, if it is bounded."""
        centre, others = self.apart()
        whole = ball_of(centre) + disc(others.most())
        return acb(whole.real) if self.is_real else whole

    def holds(self, s: arb, value: acb) -> bool:
        total = sum((ball_of(factor) * scale.at(s) for scale, factor in self.terms), acb(0))
        slack = disc(self.rest.factor * abs(self.rest.size.at(s))) if self.rest else 0
        return bool((total + slack).overlaps(value))

    def __add__(self, other: "Asymptote") -> "Asymptote":
        is_real = self.is_real and other.is_real
        return self.like(self.terms + other.terms, (self.rest, other.rest), is_real=is_real)

    def __neg__(self) -> "Asymptote":
        return replace(self, terms=tuple((scale, value * mpq(-1)) for scale, value in self.terms))

    def __sub__(self, other: "Asymptote") -> "Asymptote":
        return self + -other

    def __mul__(self, other: "Asymptote") -> "Asymptote":
        rests = (
            one.rest.times(two.bound) for one, two in ((self, other), (other, self)) if one.rest and two.bound
        )
        products = ((a.times(b), x * y) for a, x in self.terms for b, y in other.terms)
        return self.like(products, rests, is_real=self.is_real and other.is_real)

    def conjugate(self) -> "Asymptote":
        terms = (
            (scale._replace(phase=scaled(scale.phase, -1)), conjugate(value)) for scale, value in self.terms
        )
        return self if self.is_real else replace(self, terms=tuple(terms))

    def factored(self) -> tuple[Coefficient, Scale, "Asymptote"]:
        """(c, scale, u), where the function is c·scale·(1 + u), with |u| < ½ and u → 0."""
        if not self.terms or ball_of(self.terms[0][1]).contains(0):
            raise NoBoundError
        (scale, value), *others = self.terms
        value = real_part(value) if self.is_real and not scale.phase else value
        u = replace(self, terms=tuple(others)) * self.term(inverse(value), scale.power(-1))
        if not u.fades:
            raise NoBoundError
        if not 2 * u.most() < 1:
            raise TooEarlyError
        return value, scale, u

    def sign(self) -> int:
        """Which it has throughout."""
        if self.bound is None:
            return 0
        if not self.is_real:
            raise NoBoundError
        if self.bound.size == ONE and not (values := self.values()).contains(0):
            return 1 if values.real > 0 else -1
        value, scale, _ = self.factored()
        if scale.phase:
            raise NoBoundError
        return 1 if ball_of(value).real > 0 else -1

    def series(self, coefficient: Callable[[int], Coefficient], most: arb, radius: arb) -> "Asymptote":
        """f(self), for self → 0, from f's Taylor coefficients and its largest modulus within `radius`."""
        if not self.fades:
            raise NoBoundError
        if self.bound is None:
            return self.term(coefficient(0))
        if not (ratio := self.most() / radius) < 1:
            raise TooEarlyError
        factor = most * (self.bound.factor / radius) ** self.length / (1 - ratio)
        rests: list[Bound | None] = [Bound(self.bound.size.power(self.length), factor)]
        terms, power = list[Term](), self.term(1)
        for k in range(self.length):
            part = power * self.term(coefficient(k))
            terms += part.terms
            rests.append(part.rest)
            power = power * self if k + 1 < self.length else power
        return self.like(terms, rests, is_real=False)

    def power(self, exponent: mpq) -> "Asymptote":
        """The principal value."""
        is_whole = exponent.denominator == 1
        if is_whole and 0 <= exponent <= _MAX_MULTIPLIED_POWER:
            return self * self.power(exponent - 1) if exponent else self.term(1)
        if self.bound is None and exponent > 0:
            return self
        value, scale, u = self.factored()
        if not is_whole and self._hugs_the_cut(value, scale, u):
            return (self.log() * self.term(exponent)).exp()
        if max(abs(exponent.numerator), exponent.denominator) > _MAX_EXACT_POWER:
            raise NoBoundError
        binomials = [mpq(1)]
        for k in range(1, self.length):
            binomials.append(binomials[-1] * (exponent - k + 1) / k)
        lead = raised(value, exponent)
        result = u.series(binomials.__getitem__, 2 ** abs(real(exponent)), arb(1) / 2)
        is_real = self.is_real and (is_whole or bool(ball_of(value).real > 0))
        return replace(result * self.term(lead, scale.power(exponent)), is_real=is_real)

    def _hugs_the_cut(self, value: Coefficient, scale: Scale, u: "Asymptote") -> bool:
        """Whether it closes in on the negative axis. If not, it stays on one side of that, or on it."""
        if scale.phase:
            raise NoBoundError
        if not (self.is_real or _is_off_the_cut(ball_of(value))):
            return True
        if not (self.is_real or _is_off_the_cut(ball_of(value) * (1 + disc(u.most())))):
            raise TooEarlyError
        return False

    def log(self) -> "Asymptote":
        value, scale, u = self.factored()
        if self._hugs_the_cut(value, scale, u):
            imaginary = replace((self - self.conjugate()) * self.term(constant(-sympy.I)), is_real=True)
            return (-self).log() + self.term(constant(sympy.I * sympy.pi * (imaginary.sign() or 1)))
        if scale.q:
            raise NoBoundError
        result = u.series(lambda k: mpq((-1) ** (k + 1), k) if k else ZERO, arb(1), arb(1) / 2)
        lead = (
            ZERO
            if formula_of(value) == 1
            else Constant(ball_of(value).log(), lambda: sympy.log(formula_of(value)))
        )
        growing = [(Scale(*LOGARITHM), scale.p), *((Scale(*power), constant(c)) for power, c in scale.growth)]
        is_real = self.is_real and bool(ball_of(value).real > 0)
        return self.like([*growing, (ONE, lead), *result.terms], [result.rest], is_real=is_real)

    def exp(self) -> "Asymptote":
        growing = [(scale, value) for scale, value in self.terms if scale.compare(ONE) > 0]
        if growing and growing[0][0].growth:
            return self._plunging_exp()
        if any(scale.growth or scale.phase or scale[:2] < LOGARITHM for scale, _ in growing):
            raise NoBoundError
        parts = [((scale.p, scale.q), parts_of(formula_of(value))) for scale, value in growing]
        growth = {power: part[0] for power, part in parts}
        p, growth[LOGARITHM] = growth.get(LOGARITHM, sympy.S.Zero).as_coeff_Add()
        phase = () if self.is_real else exponent_of((power, part[1]) for power, part in parts)
        scale = Scale(constant(p), ZERO, exponent_of(growth.items()), phase)
        centre, u = replace(self, terms=self.terms[len(growing) :]).apart()
        lead = (
            mpq(1)
            if is_zero(centre)
            else Constant(ball_of(centre).exp(), lambda: sympy.exp(formula_of(centre)))
        )
        if u.fades:
            result = u.series(lambda k: mpq(1, factorial(k)), arb.const_e(), arb(1))
        else:
            result = self.within(u.most().exp(), is_real=False)
        return replace(result * self.term(lead, scale), is_real=self.is_real)

    def _plunging_exp(self) -> "Asymptote":
        """exp(−2^s) has no scale of its own, but falls faster than some e^−ks."""
        value, scale, u = self.factored()
        if scale.phase or not ball_of(value).real < 0 or scale.compare(Scale(*LINE)) <= 0:
            raise NoBoundError
        slope = -(ball_of(value) * (1 + disc(u.most()))).real / largest(Scale(*LINE).over(scale), self.start)
        if not slope > 1:
            raise TooEarlyError
        rate = sympy.Integer(-_STEEP if slope > _STEEP else -1)
        return self.within(arb(1), Scale(growth=((LINE, rate),)), is_real=self.is_real)


def _is_off_the_cut(value: acb) -> bool:
    return bool(value.real > 0) or not value.imag.contains(0)
