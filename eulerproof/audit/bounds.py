"""Holds a claimed bound B(N, x) against the errors, order by order, and against their trend."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import inf, nan

import numpy as np
import sympy
from flint import acb

from eulerproof.audit.envelope import Array, Envelope
from eulerproof.audit.measurement import Measurement, highest_order, observe_further
from eulerproof.audit.observation import Observation, Setting
from eulerproof.errors import InputError
from eulerproof.numbers.arithmetic import UndefinedError
from eulerproof.numbers.balls import ball_function
from eulerproof.numbers.decimals import decimal_text
from eulerproof.numbers.precision import working_bits
from eulerproof.numbers.symbols import symbol

FAR = 2**50
_BITS = 192


@dataclass(frozen=True)
class Violation:
    """An order at which |error| > bound."""

    order: int
    error: str
    bound: str
    #: Both sides are rigorous enclosures: the true value is known, and the coefficients are exact.
    certified: bool
    #: Every lower order was tried, and passed.
    is_first: bool


@dataclass(frozen=True)
class BoundCheck:
    """How a bound fares. The ratios are natural logarithms of |error|/bound."""

    violation: Violation | None
    #: The highest order at which the error is known well enough to test.
    last: int
    #: The largest ratio overall, and in each of the last three doublings of N.
    worst: float
    recent: tuple[float, float, float]
    #: How far log B falls between the last order fitted and N = FAR; nan if it cannot be evaluated.
    far_fall: float
    #: About where the errors' envelope would pass the bound.
    crossing: int | None
    orders: Array = field(repr=False, compare=False)
    log_bounds: Array = field(repr=False, compare=False)

    @property
    def is_gaining(self) -> bool:
        """Whether the errors gain on the bound without slowing, or fast enough to reach it."""
        earlier, later = self.recent[1] - self.recent[0], self.recent[2] - self.recent[1]
        return later > 0.02 and earlier > 0 and (later > 0.75 * earlier or self.recent[2] + later > 0.02)


def check_bound(
    bound: sympy.Expr, setting: Setting, measurement: Measurement, observation: Observation
) -> BoundCheck:
    """Test every order observed. If the trend points to a break within reach, go and find it."""
    formula = ball_function(bound, symbol("N"), symbol("x"))

    def at(order: int) -> acb | None:
        try:
            value = formula(order, setting.x)
        except UndefinedError:
            return None
        if value.is_finite() and not value.imag.contains(0):
            raise InputError(f"the bound is not a real number at N = {order}, x = {setting.x}")
        return value if value.is_finite() else None

    with working_bits(_BITS):
        check = _checked(at, setting, measurement, observation)
        if check.violation is None and (order := _order_worth_trying(check, setting)) > check.last:
            further = _checked(at, setting, measurement, observe_further(setting, observation, order))
            if further.violation is not None or further.last > check.last:
                return further
    return check


def _order_worth_trying(check: BoundCheck, setting: Setting) -> int:
    most = highest_order(setting) if setting.series.last is None else 0
    if check.crossing is not None and check.crossing < most:
        return min(most, 2 * check.crossing)
    # A bound that is all but touched may be broken by a hair at a higher order.
    return min(most // 4, 8 * check.last) if check.recent[2] > -0.05 else 0


def _checked(
    at: Callable[[int], acb | None], setting: Setting, measurement: Measurement, observation: Observation
) -> BoundCheck:
    errors, decay = observation.errors, measurement.decay
    values = [at(order) for order in errors.orders]
    if all(value is None for value in values):
        raise InputError(f"the bound has no value at x = {setting.x}")
    violation = None
    for count, (order, error, value) in enumerate(zip(errors.orders, errors.balls, values, strict=True), 1):
        if value is not None and abs(error) > value.real:
            certified = (
                observation.limit_is_exact and setting.series.data_digits is None and not setting.noise
            )
            texts = decimal_text(abs(error), 6), decimal_text(value.real, 6)
            violation = Violation(order, *texts, certified, is_first=count == order)
            break

    orders, logs = np.array(errors.orders, float), np.array([_log(value) for value in values])
    last = errors.orders[-1] if errors.vanishes else errors.last_clear
    tested = np.isfinite(logs) & (orders <= last)
    ratios, shares = errors.logs[tested] - logs[tested], orders[tested] / max(last, 1)

    def peak(low: float, high: float) -> float:
        return float(np.max(ratios[(low < shares) & (shares <= high)], initial=-inf))

    def height(order: int) -> float:
        # A bound may oscillate too.
        return max((_log(at(order + step)) for step in range(6)), key=lambda size: (size == size, size))

    recent = peak(1 / 8, 1 / 4), peak(1 / 4, 1 / 2), peak(1 / 2, 1)
    crossing = _crossing(height, decay.envelope, decay.last)
    far_fall = height(max(decay.last, 1)) - height(FAR)
    return BoundCheck(violation, last, peak(0, 1), recent, far_fall, crossing, orders, logs)


def _crossing(height: Callable[[int], float], envelope: Envelope | None, last: int) -> int | None:
    if envelope is None:
        return None
    orders = (int(order) for order in np.geomspace(last, FAR, 120))
    return next((order for order in orders if envelope.log_at(float(order)) > height(order) + 0.1), None)


def _log(value: acb | None) -> float:
    if value is None:
        return nan
    return float(value.real.log()) if value.real > 0 else -inf
