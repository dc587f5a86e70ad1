"""Where the sums go: the series' own value, else its certified sum, else what the sums themselves suggest."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from math import inf, sqrt

import sympy
from flint import acb, arb, ctx

from eulerproof.audit.setting import Setting
from eulerproof.audit.waves import waves_at
from eulerproof.errors import DisagreementError, OutOfReachError
from eulerproof.formulas.arguments import ball, n, x
from eulerproof.formulas.rebuilding import substituted
from eulerproof.numbers.balls import widened
from eulerproof.numbers.decimals import decimal_text
from eulerproof.numbers.precision import working_bits
from eulerproof.series.coefficients import Formulas
from eulerproof.series.filters import ErfcLog, Euler, Unfiltered
from eulerproof.series.fourier import FourierSeries
from eulerproof.summation.certified import certified_sum
from eulerproof.summation.result import DivergenceError, NoSumError, digits_of

EXACT, CERTIFIED, ESTIMATED = "exact", "certified", "estimated"

_DIGIT_STEPS = (12, 24, 48, 96, 192, 384)  # few, so that a later look finds the sum remembered
_SPARE_DIGITS = 8  # beyond those that the sums have settled to, so that the limit's error does not show
# The digits that are cheap to certify: for terms of unknown form or like exp(−√n), a few, or more where a
# filter of fixed shape needs them; and for a power of n that does not oscillate.
_FEW_DIGITS, _MORE_DIGITS, _STEADY_DIGITS = 12, 24, 96
_DIGITS_PER_ROOT_GAP = 400  # times √distance: an oscillating sum costs more the nearer its singularity is
_SHOWN_DIGITS = 20
_SHOWN_AS_ZERO = 1e-12  # a ball about 0 has no right digits, but is worth showing if it is this narrow

_MOST_FILTERED, _FILTER_BITS = 1024, 256  # each of Erfc-Log's weights is a special function, and costly
_LEAST_RESOLUTION = 30  # Erfc-Log's error is exponentially small in N·distance, so this must be large
_FILTERED_SHARES = (24, 25, 27, 29, 32)  # of 32: uneven, so as not to fall in step with an oscillation
_FILTER_SAFETY = 3  # those few sums may understate how far the last is from the limit
_CLEAR_GAIN = 10  # Erfc-Log's estimate replaces the sums' own only if it is this many times as narrow

# Sums converge fast if their last eighth moves this many times less than the one before, and steadily if
# their last quarter moves this many times less than their last half.
_FAST_SETTLING, _STEADY_SETTLING = 10, 8
# What steady and slow sums may still move, as a multiple of what they did in that quarter and that half.
_STEADY_REMAINDER, _SLOW_REMAINDER = 2, 10
_ELEMENTARY = (sympy.exp, sympy.log, sympy.sin, sympy.cos, sympy.atan)


@dataclass(frozen=True)
class Limit:
    """`ball` is what the errors are measured from. `rigorous` surely holds the limit, but may be wider."""

    ball: acb
    standing: str
    rigorous: acb | None = None
    #: The user's value is not where the sums go; `ball` is then their own limit.
    misses_exact: bool = False

    @property
    def text(self) -> str:
        """The right digits; empty when there are none."""
        value = self.ball if self.rigorous is None else self.rigorous
        is_zero = value.contains(0) and value.rad() < _SHOWN_AS_ZERO
        return decimal_text(value, _SHOWN_DIGITS) if is_zero or digits_of(value, 1) else ""


def find_limit(setting: Setting, terms: Sequence[acb], orders: Sequence[int], sums: Sequence[acb]) -> Limit:
    """The limit of these sums, as narrowly as they need it."""
    series = setting.series
    known = series.value(setting.x)
    given = None if setting.exact is None else ball(substituted(setting.exact, {x: setting.x}))
    if known is not None and (value := ball(known)).is_finite():
        return Limit(value, EXACT, value, given is not None and not given.overlaps(value))

    own, is_closing_in = _settled_at(orders, sums)
    if not isinstance(setting.filter, Euler) and series.last is None:
        every_order = range(len(terms))
        own = min(own, _settled_at(every_order, Euler().sums(terms, every_order))[0], key=acb.rad)
    if series.formulas is None and (better := _by_adaptive_filter(setting, terms)) is not None:
        own = better if better.overlaps(own) and better.rad() < own.rad() / _CLEAR_GAIN else own
    certain = certified_limit(series, setting.x, max(setting.digits, _digits_for(setting, own)))
    if certain is None and orders[-1] < setting.least_order:
        # Sums that stand still before the series has started have not settled.
        if given is not None and given.is_finite():
            return Limit(given, EXACT, given)
        raise OutOfReachError(
            f"the terms take their final form at n = {setting.onset:,}, too late for sums up to "
            f"N = {orders[-1]:,} to show the limit"
        )
    if certain is None:
        limit = Limit(own, ESTIMATED)
    else:
        limit = Limit(
            own if own.overlaps(certain) and own.rad() < certain.rad() else certain, CERTIFIED, certain
        )
    if given is None or not given.is_finite():
        return limit
    if (is_closing_in or certain is not None) and not limit.ball.overlaps(given):
        return Limit(limit.ball, limit.standing, limit.rigorous, misses_exact=True)
    return Limit(given, EXACT, given)


def certified_limit(series: FourierSeries, at: sympy.Expr, digits: int) -> acb | None:
    """An enclosure of the sum, or of the Abel limit where the terms keep oscillating."""
    return _certified(_Sum(series.formulas, series.angle(at), series, at), digits)[0]


def certified_tail(setting: Setting, order: int, digits: int) -> acb | None:
    """An enclosure of the sum of the terms past this order, which may be far too high to add up to."""
    formulas, waves = setting.series.formulas, waves_at(setting.series.formulas, setting.angle)
    if formulas is None or waves is None or any(wave.exponent.real for wave in waves):
        return None
    if not all(map(_is_cheap_far_out, (formulas.f1, formulas.f2))):
        return None
    turn = sympy.I * order * setting.angle
    f1, f2 = (half.xreplace({n: n + order}) for half in (formulas.f1, formulas.f2))
    tail = FourierSeries.from_exponentials(f1=f1 * sympy.exp(turn), f2=f2 * sympy.exp(-turn))
    return certified_limit(tail, setting.angle, digits)


def _is_cheap_far_out(formula: sympy.Expr) -> bool:
    """At a whole n, factorials and powers such as 4ⁿ are worked out exactly, which takes too long."""
    calls = (call for call in formula.atoms(sympy.Function) if call.has(n))
    bases = (power.base for power in formula.atoms(sympy.Pow) if power.exp.has(n))
    return all(isinstance(call, _ELEMENTARY) for call in calls) and all(base == -1 for base in bases)


def is_divergent(series: FourierSeries, at: sympy.Expr) -> bool:
    """Whether `sum` proves that the partial sums diverge."""
    return _certified(_Sum(series.formulas, series.angle(at), series, at), _DIGIT_STEPS[0])[1]


@dataclass(frozen=True)
class _Sum:
    """A series at a point, remembered by its formulas: a source need not be hashable."""

    formulas: Formulas | None
    angle: sympy.Expr
    series: FourierSeries = field(compare=False)
    at: sympy.Expr = field(compare=False)


@lru_cache(maxsize=32)
def _certified(wanted: _Sum, digits: int) -> tuple[acb | None, bool]:
    total, diverges = None, False
    try:
        if wanted.formulas is not None:
            total = certified_sum(wanted.series, wanted.formulas, wanted.at, digits)
    except NoSumError as refusal:
        total, diverges = refusal.instead, isinstance(refusal, DivergenceError)
    except DisagreementError:
        raise
    except OutOfReachError:
        pass
    return total.ball if total is not None and total.certified else None, diverges


def _digits_for(setting: Setting, own: acb) -> int:
    """More than the sums themselves have settled to, as far as that is cheap."""
    with working_bits(53):
        settled = -float((own.rad() / (1 + abs(own.mid()))).log_base(10)) if own.rad() > 0 else inf
    waves = waves_at(setting.series.formulas, setting.angle)
    if waves is None or any(wave.size.fall for wave in waves):
        most = (
            _MORE_DIGITS
            if setting.filter.contact and not isinstance(setting.filter, Unfiltered)
            else _FEW_DIGITS
        )
    elif any(wave.rate == 0 and wave.is_power for wave in waves):
        most = _STEADY_DIGITS
    else:
        gap = min((abs(wave.exponent) for wave in waves if wave.is_power), default=1)
        most = max(_MORE_DIGITS, int(_DIGITS_PER_ROOT_GAP * sqrt(gap)))
    cheap = [digits for digits in _DIGIT_STEPS if digits <= most]
    return next((digits for digits in cheap if digits >= settled + _SPARE_DIGITS), cheap[-1])


def _by_adaptive_filter(setting: Setting, terms: Sequence[acb]) -> acb | None:
    """Erfc-Log gets the most out of a short table, once the singularities are known and not too near."""
    found, order = setting.singularities, min(len(terms) - 1, _MOST_FILTERED)
    if found.origin is None or not found.are_all or order * found.gap(setting.angle) < _LEAST_RESOLUTION:
        return None
    orders = [order * share // _FILTERED_SHARES[-1] for share in _FILTERED_SHARES]
    with working_bits(min(ctx.prec, _FILTER_BITS)):
        *earlier, last = ErfcLog().sums(terms, orders, setting.distance)
        wander = max(abs(total - last).upper() for total in earlier)
        return widened(last, _FILTER_SAFETY * wander + setting.noise * sqrt(order))


def _settled_at(orders: Sequence[int], sums: Sequence[acb]) -> tuple[acb, bool]:
    """The last sum, widened by what it may still move; and whether the sums are closing in at all."""
    known = [(N, total) for N, total in zip(orders, sums, strict=True) if total.is_finite()]
    last, final = known[-1]

    def wander(start: float, stop: float) -> arb:
        stretch = [total for N, total in known if start * last <= N <= stop * last]
        return max((abs((total - stretch[-1]).mid()).mid() for total in stretch), default=arb(0))

    late, earlier, half = wander(7 / 8, 1), wander(3 / 4, 7 / 8), wander(1 / 2, 1)
    quarter = wander(3 / 4, 1)
    if _FAST_SETTLING * late < earlier:
        remainder = late
    elif _STEADY_SETTLING * quarter < half:
        remainder = _STEADY_REMAINDER * quarter
    else:
        remainder = _SLOW_REMAINDER * half
    return widened(final, remainder), bool(half < wander(1 / 4, 1 / 2) or half <= final.rad())
