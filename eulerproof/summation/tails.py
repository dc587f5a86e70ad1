"""The ways to sum one mode from n = first on, each with a rigorous bound on what it leaves out.

A way is planned before it is run, so that a sum that would take too long is refused at once.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from math import ceil

import sympy
from flint import acb, arb, ctx

from eulerproof.formulas.arguments import as_power, ball, n, rough
from eulerproof.numbers.arithmetic import NoBoundError
from eulerproof.numbers.balls import disc
from eulerproof.numbers.precision import working_bits
from eulerproof.series.coefficients import tabulate
from eulerproof.summation.growth.analytic import BOUND_BITS, LATEST_START
from eulerproof.summation.growth.expansion import LINEAR, LOG, ONE, Expansion, Scale
from eulerproof.summation.growth.size import ceiling, log_size
from eulerproof.summation.integral import integral_to_infinity
from eulerproof.summation.modes import Mode
from eulerproof.summation.plana import correction, correction_error
from eulerproof.summation.result import TooCostlyError
from eulerproof.summation.slit import SlitTail, slit_image, slit_sum

MAX_SLIT_TERMS = 20_000
MAX_DIRECT_TERMS = 2 * LATEST_START
MAX_PLANA_TERMS = 4_500
_FEW_DIRECT_TERMS = 256
_FEW_SLIT_TERMS = 4_000
_STEEP_POWER = -8
_SLIT, _PLANA, EXPANSION = "turned slit map", "Abel-Plana", "asymptotic expansion"
_CHEAP_TERMS = {_SLIT: _FEW_SLIT_TERMS, _PLANA: 600, EXPANSION: 0}


@dataclass(frozen=True)
class Plan:
    """`run` gives the sum at the working precision, to within `left_out`, from `terms` terms."""

    method: str
    terms: int
    left_out: arb
    run: Callable[[], acb]

    @property
    def is_cheap(self) -> bool:
        return self.terms <= _CHEAP_TERMS.get(self.method, 100_000)


def plan(mode: Mode, expansion: Expansion | None, first: int, tolerance: arb) -> Plan | None:
    """The first way that meets the tolerance within the limits. `first` lies past the expansion's start."""

    def ways() -> Iterator[Plan | None]:
        if not _falls_slowly(mode, expansion):
            yield _directly(mode, first, tolerance, _FEW_DIRECT_TERMS)
        if expansion is not None and mode.rate != 0:
            yield _by_slit_map(mode, expansion, first, tolerance, _FEW_SLIT_TERMS)
            yield _as_polylogarithm(mode, first)
            yield _by_slit_map(mode, expansion, first, tolerance, MAX_SLIT_TERMS)
        elif expansion is not None:
            yield _as_polylogarithm(mode, first)
            yield _by_plana(mode, expansion, first, tolerance)
        yield _directly(mode, first, tolerance, MAX_DIRECT_TERMS)

    with working_bits(BOUND_BITS):
        return next(filter(None, ways()), None)


def _falls_slowly(mode: Mode, expansion: Expansion | None) -> bool:
    if expansion is None or not expansion.is_sharp:
        return False
    return bool(rough(mode.rate).real.is_zero() and rough(expansion.scale.p).real > _STEEP_POWER)


def mode_size(mode: Mode, start: int) -> tuple[Expansion, bool]:
    """`log_size` for the whole mode."""
    size, is_sharp = log_size(mode.amplitude, start)
    return size + size.term(ball(sympy.re(mode.rate)), LINEAR), is_sharp


def direct_tail(mode: Mode, first: int) -> arb:
    """A bound on Σ|term| from n = first on, by comparison with Σ 1/n²; infinite when none is found."""
    with suppress(NoBoundError):
        size, _ = mode_size(mode, first)
        return ceiling(size + size.term(2, LOG)).exp() / (first - 1)
    return arb.pos_inf()


def _directly(mode: Mode, first: int, tolerance: arb, most: int) -> Plan | None:
    count = _least(lambda count: direct_tail(mode, first + count) < tolerance, most)
    if count is None:
        return None

    def run() -> acb:
        rate, values = _rate(mode, first + count), tabulate(mode.amplitude, first, first + count - 1)
        return sum((value * (rate * index).exp() for index, value in enumerate(values, first)), acb(0))

    return Plan("direct summation", count, direct_tail(mode, first + count), run)


def _by_slit_map(mode: Mode, expansion: Expansion, first: int, tolerance: arb, most: int) -> Plan | None:
    p, q = expansion.scale
    degree = max(0, ceil(float(rough(p + sympy.Rational(1, 8) * int(q != 0)).real.upper())) + 2)
    try:
        bound = abs(expansion.relative_to(Scale(sympy.Integer(degree - 2))))
    except NoBoundError:
        return None
    u = rough(mode.rate).exp()
    tail = SlitTail(bound * abs(u) ** first / (2 * expansion.start), degree, first, abs(slit_image(u)))
    order = _least(lambda order: tail.after(order) < tolerance, most)
    if order is None:
        return None

    def run() -> acb:
        with working_bits(ctx.prec + tail.lost_bits(order)):
            rate = _rate(mode, first)
            return (rate * first).exp() * slit_sum(tabulate(mode.amplitude, first, first + order), rate.exp())

    return Plan(_SLIT, order + 1, tail.after(order), run)


def _as_polylogarithm(mode: Mode, first: int) -> Plan | None:
    """Σ u^n/n^s is a function that Arb encloses, however close u is to 1."""
    factor, shape = mode.amplitude.as_independent(n, as_Add=False)
    base, power = (n, sympy.S.Zero) if shape == 1 else as_power(shape)
    if (
        base != n
        or power.has(n)
        or not abs(rough(power)) < 1000
        or (mode.rate != 0 and first > MAX_DIRECT_TERMS)
    ):
        return None

    def run() -> acb:
        if mode.rate == 0:
            return ball(factor) * ball(-power).zeta(first)
        rate, exponent = _rate(mode, first), ball(power)
        head = sum(((rate * index).exp() * acb(index) ** exponent for index in range(1, first)), acb(0))
        whole = -(-rate.expm1()).log() if power == -1 else rate.exp().polylog(-exponent)
        return ball(factor) * (whole - head)

    return Plan("zeta function" if mode.rate == 0 else "polylogarithm", 0, arb(0), run)


def _by_plana(mode: Mode, expansion: Expansion, first: int, tolerance: arb) -> Plan | None:
    """The terms up to N − 1, the integral from N − ½, and the correction for the difference."""
    size = abs(expansion.relative_to(ONE))

    def middle(pairs: int) -> int:
        return max(first + pairs, expansion.start + 3 * pairs + 1)

    def error(pairs: int) -> arb:
        return correction_error(size, pairs, middle(pairs) - expansion.start)

    pairs = _least(lambda pairs: error(pairs) < tolerance / 2, MAX_PLANA_TERMS // 4)
    if pairs is None:
        return None
    N = middle(pairs)

    def run() -> acb:
        try:
            rest = integral_to_infinity(mode.amplitude, expansion, arb(2 * N - 1) / 2, tolerance / 2)
        except NoBoundError:
            raise TooCostlyError("the integral of the terms needs too many points") from None
        values = tabulate(mode.amplitude, first, N + pairs - 1)
        return sum(values[:-pairs], rest) + correction(values[-2 * pairs :])

    return Plan(_PLANA, N + pairs - first, error(pairs), run)


def enclosure(plan: Plan) -> acb:
    return plan.run() + disc(plan.left_out)


def _rate(mode: Mode, multiple: int) -> acb:
    """The rate, precise enough to be multiplied by `multiple` and exponentiated."""
    mantissa, exponent = (abs(rough(mode.rate)) * multiple + 1).upper().man_exp()
    with working_bits(ctx.prec + int(mantissa.bit_length() + exponent)):
        return ball(mode.rate)


def _least(is_enough: Callable[[int], bool], most: int) -> int | None:
    """A count that is enough, within 3% of the least; None when `most` is not."""
    if not is_enough(most):
        return None
    low, high = 0, most
    while high - low > 1 + high // 32:
        middle = (low + high) // 2
        low, high = (low, middle) if is_enough(middle) else (middle, high)
    return high
