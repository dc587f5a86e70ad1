"""Measures how the errors decay. The order and the precision rise until the answer is sharp."""

from dataclasses import dataclass, field, replace
from math import log

import numpy as np

from eulerproof.audit.envelope import (
    ALGEBRAIC,
    DIVERGENT,
    EXACT,
    FEWEST_ORDERS,
    GEOMETRIC,
    Array,
    Decay,
    Envelope,
    fit_decay,
)
from eulerproof.audit.observation import Curve, Observation, Setting, observe

MAX_BITS = 4096
_GUARD_BITS = 128


@dataclass(frozen=True)
class Effort:
    """The orders to try, and the spread at which a geometric rate is good enough."""

    first_order: int
    enough_order: int  # for laws slower than geometric
    last_order: int
    first_bits: int
    spread: float


_ALL_ORDERS = Effort(first_order=512, enough_order=8192, last_order=65_536, first_bits=704, spread=0.003)
_SAMPLED = Effort(first_order=128, enough_order=2048, last_order=2048, first_bits=256, spread=0.02)


@dataclass(frozen=True)
class Measurement:
    """What the errors alone show. `log_errors` are natural logarithms, -inf where lost in the floor."""

    decay: Decay
    #: "errors", or "steps" between consecutive sums when the limit is too uncertain to give errors.
    fitted: str
    #: The right digits of the limit; empty when there are none.
    limit: str
    limit_is_exact: bool
    misses_exact: bool
    #: Whether the fit ended at the noise floor, as opposed to the last order.
    hit_floor: bool
    orders: Array = field(repr=False, compare=False)
    log_errors: Array = field(repr=False, compare=False)
    log_floor: float = field(repr=False)

    def order_for(self, digits: int) -> int | None:
        """The order from which the error stays below 10^-digits, read off the envelope past the data."""
        goal, envelope = -digits * log(10), self.decay.envelope
        too_large = self.orders[self.log_errors > goal]
        order = int(too_large[-1]) + 1 if len(too_large) else 1
        if self.decay.law == EXACT or (self.fitted == "errors" and order < 0.8 * self.decay.last):
            return order
        if envelope is None or self.decay.law == DIVERGENT:
            return None
        if self.fitted == "steps" and envelope.rate:
            goal += min(0, np.log(np.expm1(envelope.rate)))  # the error is a sum of steps
        candidates = np.geomspace(self.decay.first, 1e15, 20_000)
        beyond = np.flatnonzero(envelope.log_at(candidates) > goal)
        if len(beyond) and beyond[-1] == len(candidates) - 1:
            return None
        return int(np.ceil(candidates[beyond[-1] + 1 if len(beyond) else 0]))


def measure(setting: Setting, *, thorough: bool = False) -> tuple[Measurement, Observation]:
    """Measure the decay. `thorough` starts from the highest order, to get past a long transient."""
    effort = _ALL_ORDERS if setting.gives_all_orders else _SAMPLED
    most = highest_order(setting)
    order, bits = min(effort.first_order, most), effort.first_bits
    if thorough:
        order, bits = min(effort.enough_order, most), MAX_BITS if setting.gives_all_orders else 1024
    while True:
        observation = observe(setting, order, bits)
        curve, fitted = _curve_to_fit(observation)
        decay = _decay_of(curve, fitted)
        is_sharp = _is_sharp(decay, effort) and decay.last >= order / 2 and fitted == "errors"
        if is_sharp and not thorough:
            break
        if curve.sinks:
            if bits >= MAX_BITS or setting.series.data_digits is not None or setting.noise:
                break
            bits = min(MAX_BITS, 3 * bits)
        elif order >= _order_to_settle(decay, effort, most):
            break
        else:
            order = min(most, 4 * order)
            bits = _bits_for(curve, order)
    shown = slice(len(curve.orders) if decay.law == EXACT else curve.clear)
    measurement = Measurement(
        decay,
        fitted,
        observation.limit,
        observation.limit_is_exact,
        observation.misses_exact,
        hit_floor=curve.sinks,
        orders=np.array(curve.orders[shown], float),
        log_errors=curve.logs[shown],
        log_floor=float(np.max(curve.floors)),
    )
    return measurement, observation


def highest_order(setting: Setting) -> int:
    most = (_ALL_ORDERS if setting.gives_all_orders else _SAMPLED).last_order
    return most if setting.series.last is None else min(most, setting.series.last)


def observe_further(setting: Setting, earlier: Observation, order: int) -> Observation:
    """The errors up to a higher order, at the precision that the earlier ones suggest."""
    return observe(setting, order, _bits_for(earlier.errors, order))


def _is_sharp(decay: Decay, effort: Effort) -> bool:
    if decay.law != GEOMETRIC or decay.envelope is None:
        return False
    return decay.spread < effort.spread and decay.envelope.rate * decay.last > 12


def _order_to_settle(decay: Decay, effort: Effort, most: int) -> int:
    """How far to go before taking this law as it stands."""
    if decay.law == DIVERGENT and decay.envelope is None:
        return 0  # the sums grow geometrically
    if _is_sharp(decay, effort):
        return min(most, 4 * effort.enough_order)
    return most if decay.law in (None, GEOMETRIC) else min(most, effort.enough_order)


def _curve_to_fit(observation: Observation) -> tuple[Curve, str]:
    errors, steps = observation.errors, observation.steps
    if steps is None:
        return errors, "errors"
    # Doubt about the limit is a floor under the errors that no precision lowers.
    if errors.sinks and np.max(errors.floors) > np.max(steps.floors) + 3 and not steps.vanishes:
        return steps, "steps"
    return errors, "errors"


def _decay_of(curve: Curve, fitted: str) -> Decay:
    if curve.vanishes:
        return Decay(EXACT, curve.last_clear + 1, curve.orders[-1])
    decay = fit_decay(curve.orders[: curve.clear], curve.logs[: curve.clear])
    if curve.is_noisy and decay.spread > _ALL_ORDERS.spread and decay.law in (None, GEOMETRIC):
        decay = _sharpened(decay, curve)
    if fitted == "steps" and decay.law == ALGEBRAIC and decay.envelope is not None:
        tail = [complex(step) for step in curve.balls[decay.first : decay.last]]
        if abs(sum(tail)) > 0.1 * sum(map(abs, tail)):
            return _summed(decay, decay.envelope)
    return decay


def _sharpened(decay: Decay, curve: Curve) -> Decay:
    """A short curve has too few periods to average over. If it is one damped wave, fit its amplitude."""
    if decay.last < FEWEST_ORDERS or (swings := curve.swings()) is None:
        return decay
    orders, logs = np.array(curve.orders[1 : curve.clear - 1], float), curve.logs[1 : curve.clear - 1]
    sharp = fit_decay(orders, swings)
    if sharp.envelope is None or sharp.spread >= decay.spread:
        return decay
    fitted = orders >= sharp.first
    # The same curve has to lie on the errors early and late, or they are more than one wave.
    gaps = [np.max(part) for part in np.array_split((logs - sharp.envelope.log_at(orders))[fitted], 2)]
    if abs(gaps[0] - gaps[1]) > 0.3:
        return decay
    return replace(sharp, envelope=sharp.envelope.touching(orders[fitted], logs[fitted]))


def _summed(decay: Decay, steps: Envelope) -> Decay:
    """Steps N^-k that keep their sign add up to an error N^(1−k)/(k − 1)."""
    power = steps.power - 1
    if power < 0.1:
        return replace(decay, law=DIVERGENT if power <= 0 else None, envelope=None)
    return replace(decay, envelope=Envelope(steps.log_constant - log(power), power))


def _bits_for(curve: Curve, order: int) -> int:
    """Enough to follow the curve to this order if it keeps its slope."""
    logs = curve.logs[: curve.clear]
    if not len(logs):
        return 2 * _GUARD_BITS
    fall = np.max(logs) - np.max(logs[-max(1, len(logs) // 10) :])
    return min(MAX_BITS, 2 * _GUARD_BITS + int(1.15 * fall / log(2) * order / curve.last_clear))
