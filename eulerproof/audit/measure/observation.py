"""The errors of the filtered sums at one point, whether or not the true value is known."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from math import inf, log, sqrt
from random import Random
from typing import Any

import numpy as np
from flint import acb, arb

from eulerproof.audit.evidence import Array
from eulerproof.audit.limits import Limit, find_limit
from eulerproof.audit.setting import Setting
from eulerproof.errors import OutOfReachError
from eulerproof.numbers.balls import widened
from eulerproof.numbers.precision import working_bits
from eulerproof.series.filters import Euler, Lanczos, RaisedCosine, Unfiltered

_CLEARANCE = log(20)  # an error counts once it stands this far above its uncertainty
#: A filter that costs O(N) an order takes every order up to here, and a sample beyond.
EVERY_ORDER_TO = 256
# A sample has so many orders, and all up to this low one, where the error changes most from each to the next.
_SAMPLED_ORDERS, _LOW_ORDERS = 80, 64
_SAMPLED_RANGE = 10  # it spans one decade of N, since the law is read from the high orders
# How far an audit ever looks, with every order and with a sample: the limits of docs/audit.md.
HIGHEST_DENSE, HIGHEST_SAMPLED = 65_536, 2048
_SHARP_LIMIT = 2**20  # a limit within so many times the sums' rounding adds no doubt of its own
_LONGEST_DIP = 8  # plus half the entries so far: an oscillating error stays under the floor no longer
_SUNK_SHARE = 0.8  # of the last order: a curve that is lost earlier has sunk, and not just dipped at its end
_SUDDEN_DROP = 12  # a sinking curve nears its floor, so one last seen e^12 above it has dropped to zero
_LOWEST_LOG = -1e300  # stands for log 0, since −∞ − (−∞) has no value
_SWING_BITS = 128  # e_N² − e_{N−1}·e_{N+1} cancels where the wave is slow


@dataclass(frozen=True)
class Curve:
    """Balls for some orders N ≥ 1. Rounding, noise and doubt about the limit are in their radii."""

    orders: Sequence[int]
    balls: Sequence[acb]
    is_noisy: bool
    #: Whether doubt about the limit, and not rounding, makes the radii.
    is_blurred: bool = False

    @cached_property
    def logs(self) -> Array:
        """log|value|, and -inf where it cannot be told from zero."""
        with working_bits(53):
            return np.array([-inf if ball.contains(0) else _log(abs(ball.mid())) for ball in self.balls])

    @cached_property
    def floors(self) -> Array:
        with working_bits(53):
            return np.array([_log(ball.rad()) if ball.is_finite() else inf for ball in self.balls])

    @cached_property
    def clear(self) -> int:
        """How many entries there are before the curve sinks to its floor."""
        above = np.flatnonzero(self.logs > self.floors + _CLEARANCE)
        if self.is_noisy:
            # What surfaces again after a long stay under the floor is noise.
            gaps = np.flatnonzero(np.diff(above) > _LONGEST_DIP + above[:-1] // 2)
            above = above[: gaps[0] + 1] if len(gaps) else above
        return int(above[-1]) + 1 if len(above) else 0

    def swings(self) -> Array | None:
        """log √|e_N² − e_{N−1}·e_{N+1}| for the clear entries but the two ends; None unless e is a wave.

        For e_N = A·cos(φN + θ) the root is A·sin φ: the amplitude, with no averaging over periods.
        """
        wave = [ball.real.mid() for ball in self.balls[: self.clear]]
        turns = sum(earlier * later < 0 for earlier, later in pairwise(wave[len(wave) // 3 :]))
        is_real = all(ball.imag.contains(0) for ball in self.balls)
        if not is_real or not turns or self.orders[-1] != len(self.orders):
            return None
        with working_bits(_SWING_BITS):
            return np.array(
                [_log(abs(b * b - a * c)) / 2 for a, b, c in zip(wave, wave[1:], wave[2:], strict=False)]
            )

    @property
    def floor(self) -> float:
        """The highest of the floors, but for orders that have no value at all."""
        return float(np.max(self.floors[self.floors < inf], initial=-inf))

    @property
    def last_clear(self) -> int:
        return self.orders[self.clear - 1] if self.clear else 0

    @property
    def sinks(self) -> bool:
        return self.last_clear < _SUNK_SHARE * self.orders[-1]

    @property
    def vanishes(self) -> bool:
        """Whether the curve drops to zero at once, as opposed to sinking."""
        if self.is_blurred:
            return False
        if not self.clear:
            return not self.is_noisy or all(ball.is_zero() for ball in self.balls)
        height = self.logs - max(self.floor, _LOWEST_LOG)
        ends_high = height[self.clear - 1] > max(np.max(height) / 2, _SUDDEN_DROP)
        return self.sinks and self.floors[-1] < inf and ends_high


@dataclass(frozen=True)
class Observation:
    """`steps` are the differences of consecutive sums. They fall like the errors, and need no limit."""

    errors: Curve
    bits: int
    #: None under a norm.
    limit: Limit | None = None
    steps: Curve | None = None
    #: The errors again, with what a filter's floor lets through counted as their uncertainty.
    above_floor: Curve | None = None
    #: By what share of a jump the last sum overshoots it.
    overshoot: float | None = None


def observe(setting: Setting, order: int, bits: int, every: bool = False) -> Observation:
    """The errors at a point up to this order, at this precision; with `every`, no sample of them.

    A series that starts late is followed past its start, if that is within reach.
    """
    reach = HIGHEST_DENSE if is_dense(setting) else HIGHEST_SAMPLED
    if setting.least_order <= min(reach, setting.filter.max_order):
        order = max(order, setting.least_order)
    filter, orders, is_noisy = (
        setting.filter,
        orders_up_to(order, every or is_dense(setting), EVERY_ORDER_TO if setting.floor else _LOW_ORDERS),
        setting.is_table,
    )
    with working_bits(bits + filter.lost_bits(order)):
        terms = setting.series.terms(setting.x, order)
        if not all(term.is_finite() for term in terms):
            raise OutOfReachError("a coefficient of the series has no finite value")
        sums = _sums(setting, terms, orders)
        limit = find_limit(setting, terms, orders, sums)
        rounding = max(total.rad() for total in sums if total.is_finite())
        is_blurred = limit.ball.rad() > _SHARP_LIMIT * rounding.max(abs(limit.ball) * arb((1, -bits)))
        errors = Curve(orders[1:], [total - limit.ball for total in sums[1:]], is_noisy, is_blurred)
        steps = above_floor = None
        if filter.gives_all_orders and (is_noisy or is_blurred):
            is_mean = is_noisy and type(filter) in (Euler, Unfiltered)
            steps = Curve(orders[1:], _noisy_steps(setting, terms) if is_mean else _steps(sums), is_noisy)
        if setting.floor:
            plain = [abs(total - limit.ball) for total in accumulate(terms)]
            # The plain error oscillates, so each order takes the largest of those near it.
            sizes = (max(size.mid() for size in plain[max(1, 3 * N // 4) : N + 1]) for N in orders[1:])
            above_floor = under_a_floor(errors, [setting.floor * size for size in sizes])
        return Observation(errors, bits, limit, steps, above_floor)


def is_dense(setting: Setting) -> bool:
    """Whether every order is affordable."""
    is_window = isinstance(setting.filter, Lanczos | RaisedCosine) and setting.filter.lag == 0
    return setting.filter.gives_all_orders or is_window


def orders_up_to(order: int, every: bool, low: int = _LOW_ORDERS) -> Sequence[int]:
    """Every order from 0, or the low ones and a sample of the rest."""
    if every or order <= EVERY_ORDER_TO:
        return range(order + 1)
    # Evenly spaced orders could fall in step with the oscillation.
    random, edges = Random(order), np.linspace(order / _SAMPLED_RANGE, order, _SAMPLED_ORDERS + 1)
    sample = {round(random.uniform(low, high)) for low, high in pairwise(edges)}
    return sorted({*range(min(EVERY_ORDER_TO, max(order // _SAMPLED_RANGE, low)) + 1), *sample, order})


def under_a_floor(errors: Curve, levels: Sequence[Any]) -> Curve:
    balls = [widened(error, level) for error, level in zip(errors.balls, levels, strict=True)]
    return Curve(errors.orders, balls, is_noisy=True, is_blurred=True)


def _sums(setting: Setting, terms: Sequence[acb], orders: Sequence[int]) -> list[acb]:
    filter, noise = setting.filter, setting.noise
    if noise and type(filter) not in (Euler, Unfiltered) and filter.gives_all_orders:
        # A map or an approximant may magnify the noise.
        return filter.sums([widened(term, noise) for term in terms], orders, setting.distance)
    sums = filter.sums(terms, orders, setting.distance)
    if not noise or all(total.is_zero() for total in sums):
        return sums
    return [widened(total, noise * sqrt(N + 1)) for N, total in zip(orders, sums, strict=True)]


def _steps(sums: Sequence[acb]) -> list[acb]:
    return [later - earlier for earlier, later in pairwise(sums)]


def _noisy_steps(setting: Setting, terms: Sequence[acb]) -> list[acb]:
    """A step is a weighted mean of terms, so it holds the noise of one, where a sum holds that of all."""
    parts = [term.mid() for term in terms], [acb(term.rad() + setting.noise) for term in terms]
    steps, radii = (_steps(setting.filter.sums(part, range(len(terms)))) for part in parts)
    return [widened(step, radius.abs_upper()) for step, radius in zip(steps, radii, strict=True)]


def _log(size: arb) -> float:
    """-inf where the size cannot be told from zero, as a swing cannot while the sums stand still."""
    return -inf if size.contains(0) else float(size.mid().log())
