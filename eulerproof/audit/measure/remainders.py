"""What a series adds past its first terms, at many angles at once and in doubles.

An angle is an anchor and an offset from it, so that it can lie 1e-30 from a singularity.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import pairwise
from math import log, pi
from typing import Any

import numpy as np
import sympy
from numpy.polynomial import Chebyshev
from numpy.polynomial.polynomial import polyval
from numpy.typing import NDArray

from eulerproof.audit.evidence import Array
from eulerproof.audit.setting import Setting
from eulerproof.audit.waves import Wave, fast_trend, half_waves
from eulerproof.errors import OutOfReachError
from eulerproof.formulas.arguments import ball, rough, x
from eulerproof.formulas.arguments import n as index
from eulerproof.formulas.rebuilding import substituted
from eulerproof.numbers.precision import working_bits
from eulerproof.series.coefficients import Formulas
from eulerproof.series.filters import ErfcLog
from eulerproof.summation.growth.expansion import Expansion
from eulerproof.summation.modes import split_modes

Values = NDArray[np.complex128]
Angles = tuple[Array, Array]
#: The sum of the terms past the last coefficient kept, and a bound on its error, at each angle.
Remainder = Callable[[Angles], tuple[Values, Array]]

ROUNDING = 1e-15
_FORMULA_TERMS = 2048
_MOST_TERMS = 16 * _FORMULA_TERMS  # each is evaluated at every node of the grid
_DEEP_BITS = 320
_LARGEST_COEFFICIENT = 1e150  # its square is still a double
_LARGEST_TERM = 1e290  # leaves room to add up the terms of an integral
_UNDERFLOW = 745  # exp(-745) is the least double
_DEGREE = 24
_NARROWEST = 1e-12
_MOST_PANELS = 400


@dataclass(frozen=True)
class Coefficients:
    """c_n and c_{-n} for n = 0..K, and the noise in each pair."""

    first: Values
    second: Values
    noise: Array

    @classmethod
    def of(cls, setting: Setting, order: int, bits: int = 96) -> "Coefficients":
        with working_bits(bits):
            halves = setting.series.coefficients(order)
            if not all(abs(c) < _LARGEST_COEFFICIENT for half in halves for c in half):
                raise OutOfReachError("the coefficients are too large for a norm; audit single points")
            first, second = (np.array([complex(c) for c in half]) for half in halves)
            noise = np.array([float(one.rad() + other.rad()) for one, other in zip(*halves, strict=True)])
        return cls(first, second, noise + setting.noise)

    @property
    def sizes(self) -> Array:
        return np.abs(self.first) + np.abs(self.second)

    def total(self, angles: Angles, weights: Any = 1) -> Values:
        z = np.exp(1j * (angles[0] + angles[1]))
        return polyval(z, weights * self.first) + polyval(z.conj(), weights * self.second)


def split(setting: Setting, order: int, breaks: Sequence[float]) -> tuple[Coefficients, Remainder]:
    """At least `order` coefficients, and the rest by the best route. f is analytic between the `breaks`."""
    series, (waves, start) = setting.series, _late_waves(setting.series.formulas)
    if waves is not None and all(wave.exponent.real <= 0 or wave.size.rate for _, wave in waves):
        starts = (4 * wave.expansion.start for _, wave in waves if wave.expansion)
        count = max(_FORMULA_TERMS, 2 * order, start, setting.onset, *starts)
        if count <= _MOST_TERMS:
            # A closed form gets its n^-k from terms like 1/n that cancel.
            kept = Coefficients.of(setting, count, _DEEP_BITS)
            return kept, partial(_by_contour, waves, count)
    # The other routes judge the rest by the last coefficients kept, which have to be of the last case.
    if (order := max(order, 2 * setting.onset)) > _MOST_TERMS // 4:
        raise OutOfReachError("the series starts too late for a norm; audit single points")
    is_analytic = not setting.singularities.has_real_point
    if is_analytic and series.last is None:
        # A smooth function's own coefficients go far deeper than its values in doubles.
        kept = Coefficients.of(setting, order, _DEEP_BITS)
        if kept.sizes[3 * order // 4 :].max() < ROUNDING * kept.sizes.max():
            return kept, partial(_by_filter, setting, kept)
    middle = sympy.Rational((breaks[0] + breaks[1]) / 2)
    if setting.exact is None and series.value(middle) is None:
        kept = Coefficients.of(
            setting, min(series.last or 4 * order, 16 * order), _DEEP_BITS if series.last else 96
        )
        return kept, partial(_by_filter, setting, kept)
    kept = Coefficients.of(setting, order)
    rounding = ROUNDING * float(kept.sizes.sum())
    pieces = list(_interpolants(setting, breaks, rounding))

    def by_values(angles: Angles) -> tuple[Values, Array]:
        values, doubts = _interpolated(pieces, angles)
        return values - kept.total(angles), doubts + rounding

    return kept, by_values


@lru_cache(maxsize=8)
def _late_waves(formulas: Formulas | None) -> tuple[list[tuple[int, Wave]] | None, int]:
    """The waves of both halves, and the n from which they add up to the coefficients."""
    if formulas is None:
        return None, 1
    try:
        splits = [split_modes(half) for half in formulas[1:]]
    except OutOfReachError:
        return None, 1
    if (waves := half_waves(formulas)) is None:
        f1, f2 = (
            sympy.Add(*(sympy.exp(rate * index) * _cancelled(amplitude) for rate, amplitude in half.modes))
            for half in splits
        )
        waves = half_waves(Formulas(formulas.mean, f1, f2))
    return waves, max(half.start for half in splits)


def _cancelled(amplitude: sympy.Expr) -> sympy.Expr:
    """A rational function without the powers of n that cancel to 300 digits.

    With a constant such as acos(0.3) nothing proves that they cancel, but no double could show the rest.
    """
    if not amplitude.is_rational_function(index):
        return amplitude
    top, bottom = sympy.together(amplitude).as_numer_denom()
    powers = sympy.collect(sympy.expand(top), index, evaluate=False)
    kept = (factor * power for power, factor in powers.items() if not rough(factor).contains(0))
    return sympy.Add(*kept) / bottom


def _by_contour(waves: Sequence[tuple[int, Wave]], count: int, angles: Angles) -> tuple[Values, Array]:
    """Σ_{n>K} e^{iδn}·g(n) = i·e^{iδa}·∫ g(a + it)·e^{−δt}/(1 + e^{−2πt}) dt, for a = K + ½ and 0 < δ ≤ π."""
    steps = np.arange(-4, 76, 0.25)
    t, middle = np.sinh(steps) / 2, count + 0.5
    widths = np.cosh(steps) / 8 / (1 + np.exp(-2 * pi * t))
    total, doubt = np.zeros(len(angles[0]), complex), np.zeros(len(angles[0]))
    for sign, wave in waves:
        if wave.expansion is None or wave.exponent.real < 0:
            doubt += count * wave.size_at(count)
            continue
        fast = sympy.Add(*filter(fast_trend, sympy.Add.make_args(wave.amplitude)))
        doubt += count * replace(wave, amplitude=fast).size_at(count)  # the expansion leaves these out
        turn = np.remainder(wave.exponent.imag + sign * angles[0] + pi, 2 * pi) - pi
        turn = np.where(np.abs(turn) < 1e-13, 0, turn) + sign * angles[1]
        turn -= 2 * pi * np.round(turn / (2 * pi))
        # The contour ends where the damping leaves nothing, or a growing amplitude would overflow there.
        near = np.abs(turn).min() * t < _UNDERFLOW
        damping = np.exp(-np.outer(np.abs(turn), t[near]))
        for side in (1, -1):
            chosen = np.flatnonzero(turn * side >= 0)
            amplitude, slack = _weighted(wave.expansion, middle + 1j * side * t[near], widths[near])
            total[chosen] += 1j * side * np.exp(1j * turn[chosen] * middle) * (damping @ amplitude)[chosen]
            doubt[chosen] += (damping @ slack)[chosen]
    return total, doubt


def _weighted(expansion: Expansion, s: Values, widths: Array) -> tuple[Values, Array]:
    """The amplitude at each s times its weight, and a bound on the error of that."""
    amplitude, slack, log_s = np.zeros(len(s), complex), np.zeros(len(s)), np.log(s)
    for (p, q), factor in expansion.terms:
        # In logarithms, since a power of s or its factor alone may be out of a double's range.
        size = factor.abs_upper()
        logs = float(rough(p).real) * log_s + float(rough(q).real) * np.log(log_s)
        logs += np.log(widths) + float(size.log())
        if logs.real.max() > log(_LARGEST_TERM):
            raise OutOfReachError(
                "the function is too large on this interval for a norm; audit single points"
            )
        term = np.exp(logs)
        amplitude += term * complex(factor / size)
        slack += np.abs(term) * (float(factor.rad() / size) + ROUNDING * (1 + np.abs(logs)))
    return amplitude, slack


def _by_filter(setting: Setting, kept: Coefficients, angles: Angles) -> tuple[Values, Array]:
    """A table has only its own best sum to offer, and that is as good as it is near a shorter one."""
    count, n = len(kept.first) - 1, np.arange(len(kept.first))
    shorter = 3 * count // 4
    options = [(np.zeros(len(angles[0]), complex), np.abs(kept.total(angles, n > shorter)))]
    if not rough(setting.distance).contains(0) and options[0][1].max() > ROUNDING * kept.sizes.max():
        best, second = (
            np.pad(ErfcLog().array(N, setting.distance), (0, count - N)) for N in (count, shorter)
        )
        options.append((kept.total(angles, best - 1), np.abs(kept.total(angles, best - second))))
    values, doubts = min(options, key=lambda option: option[1].max())
    return values, 3 * doubts


def _interpolants(
    setting: Setting, breaks: Sequence[float], rounding: float
) -> Iterator[tuple[Chebyshev, float]]:
    """Polynomials that stand for the function, from left to right, each with its error.

    They need be no better than the `rounding` of the sums, even where the function is tiny.
    """

    def function(angles: Array) -> Values:
        places = map(sympy.Rational, angles)
        values = (
            substituted(setting.exact, {x: t}) if setting.exact is not None else setting.series.value(t)
            for t in places
        )
        with working_bits(128):
            return np.array([np.nan if value is None else complex(ball(value)) for value in values])

    pending = list(pairwise(breaks))[::-1]
    for _ in range(_MOST_PANELS):
        if not pending:
            return
        start, stop = pending.pop()
        piece = Chebyshev.interpolate(function, _DEGREE, domain=[start, stop])
        sizes = np.abs(piece.coef)
        if not np.all(np.isfinite(sizes)):
            break
        # Near a singularity, rounding the nodes costs digits that no narrower panel wins back.
        enough = max(ROUNDING * sizes.max() * (8 + 1 / (stop - start)), rounding / _DEGREE)
        if sizes[-3:].max() <= enough or stop - start < _NARROWEST:
            yield piece, float(sizes[-3:].sum() + 8 * ROUNDING * sizes.max())
        else:
            pending += [((start + stop) / 2, stop), (start, (start + stop) / 2)]
    raise OutOfReachError("the function's values on this interval are out of reach; audit single points")


def _interpolated(pieces: Sequence[tuple[Chebyshev, float]], angles: Angles) -> tuple[Values, Array]:
    anchors, offsets = angles
    places = anchors + np.where(
        offsets == 0, 0, np.sign(offsets) * np.maximum(np.abs(offsets), _NARROWEST / 10)
    )
    owners = np.searchsorted([piece.domain[1] for piece, _ in pieces[:-1]], places)
    values = np.zeros(len(places), complex)
    for owner, (piece, _) in enumerate(pieces):
        values[owners == owner] = piece(places[owners == owner])
    return values, np.array([doubt for _, doubt in pieces])[owners]
