"""The errors of the filtered sums in a norm over an interval, in doubles, each with an estimated radius."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from math import ceil, pi

import numpy as np
import sympy
from flint import acb, arb
from numpy.polynomial.legendre import leggauss

from eulerproof.audit.evidence import Array
from eulerproof.audit.measure.observation import Curve, Observation, orders_up_to, under_a_floor
from eulerproof.audit.measure.remainders import ROUNDING, Angles, Coefficients, Remainder, Values, split
from eulerproof.audit.setting import Norm, Setting
from eulerproof.errors import OutOfReachError
from eulerproof.formulas.arguments import rough, x
from eulerproof.formulas.rebuilding import substituted
from eulerproof.numbers.precision import working_bits
from eulerproof.series.filters import Euler, Unfiltered

_NODES, _WEIGHTS = leggauss(16)  # ample for a panel of one wavelength
_GRADED_PANELS, _GRADING = 33, 8.0  # each an eighth of the last, down to 1e-30 of a wavelength
_CHUNK = 1024  # angles at a time, which bounds the memory
_EVERY_ORDER_TO = 1024  # each order is a row of a dense matrix, so beyond this they are sampled
# Relative. |e|² is smooth, but |e| has kinks, and its maximum lies between the nodes.
_GRID_ERRORS = {"max": 2e-3, "l1": 2e-3, "l2": 1e-5}
_NOISE_SAFETY = 3  # the noise is summed as a random walk, which may exceed its root mean square
_UNDERFLOW, _TINY = 1e-290, 1e-300  # an error below the first may have underflowed; the second avoids 0/0
# σ − 1 cancels, and weights that come from a recurrence lose further bits with each order.
_WEIGHT_BITS, _WEIGHT_BITS_PER_ORDER = 128, 3

# Shares of a smooth piece: not symmetric, so that a wrong value cannot agree by symmetry.
_PROBES = (0.3, 0.6)
# The user's value is wrong only if it misses by so many times our own error, plus this share for rounding.
_MISMATCH_SAFETY, _MISMATCH_ROUNDING = 10, 1e-10
# The parabola through a peak is not trusted if rounding blurs its nodes, or if it adds more than this share.
_LEAST_SPACING, _MOST_GAIN = 1e-9, 0.05

# A jump is measured at two distances, and must agree to this share, as a cusp or a pole would not.
_JUMP_OFFSETS, _JUMP_AGREEMENT = (1e-11, 1e-9), 1e-5
# A jump below this share of the largest coefficient, or an overshoot below this of the jump, may be rounding.
_LEAST_JUMP, _LEAST_OVERSHOOT = 1e-7, 1e-6
# Gibbs's peak lies within three wavelengths of the jump, and is sought there on a fine grid.
_GIBBS_PHASE, _GIBBS_POINTS = 6 * pi, 1500
_PERIOD_ROUNDING = 1e-12  # an interval this near to 2π is a whole period, and its ends meet


def observe_norm(setting: Setting, order: int) -> Observation:
    """The norms of the errors up to this order."""
    norm = setting.norm
    assert norm is not None
    ends = [float(rough(end).real) for end in (norm.start, norm.stop)]
    singular = sorted(
        float(rough(place).real) for place in setting.singularities.within(norm.start, norm.stop)
    )
    breaks = sorted({*ends, *singular})
    kept, remainder = split(setting, order, breaks)
    angles, widths = _grid(breaks, singular, order)
    if norm.is_chebyshev:
        widths = widths * np.abs(np.sin(angles[0] + angles[1]))

    def size(errors: Values | Array) -> Array:
        return _norms(np.abs(np.atleast_2d(errors)), angles, widths * norm.stretch, norm)

    orders, rows = _weights_less_one(setting, order)
    errors, doubts = _errors(rows, kept, remainder, angles)
    if setting.exact is not None:
        _require_the_exact_value(setting, setting.exact, order, breaks)

    # A term's phase n·t is rounded too, and those errors add up like a random walk.
    every = np.abs(np.pad(rows, ((0, 0), (0, len(kept.first) - 1 - order)), constant_values=-1))
    phases = np.hypot.reduce(every * kept.sizes * np.arange(len(kept.first)), axis=1)
    noise = np.hypot.reduce(every * kept.noise, axis=1)
    pointwise = ROUNDING * (every @ kept.sizes + phases / 2) + _NOISE_SAFETY * noise + _UNDERFLOW
    rounding = pointwise * size(np.ones(len(widths)))
    norms = size(errors)
    radii = rounding + size(doubts) + _GRID_ERRORS[norm.name] * norms
    balls = [acb(arb(middle, radius)) for middle, radius in zip(norms, radii, strict=True)]
    curve = Curve(orders, balls, is_noisy=True, is_blurred=True)
    observation = Observation(curve, 53)
    if setting.floor:
        plain = -(np.arange(order + 1) > np.array(orders)[:, None]).astype(float)
        levels = setting.floor * size(_errors(plain, kept, remainder, angles)[0])
        observation = replace(observation, above_floor=under_a_floor(curve, list(levels)))
    if norm.name == "max" and (setting.exact is not None or not setting.is_table):
        jumps = [_overshoot(rows[-1], kept, remainder, place, ends) for place in singular]
        observation = replace(observation, overshoot=max(filter(None, jumps), default=(0, None))[1])
    return observation


def _require_the_exact_value(setting: Setting, exact: sympy.Expr, order: int, breaks: list[float]) -> None:
    """The user's value has to be where the series goes, between each two singularities."""
    places = np.array(
        [start + share * (stop - start) for start, stop in pairwise(breaks) for share in _PROBES]
    )
    angles = places, np.zeros(len(places))
    kept, remainder = split(replace(setting, exact=None), order, breaks)
    rest, doubts = remainder(angles)
    given = np.array([complex(rough(substituted(exact, {x: sympy.Rational(t)}))) for t in places])
    tolerance = _MISMATCH_SAFETY * (doubts.max() + kept.noise.sum()) + _MISMATCH_ROUNDING * kept.sizes.max()
    if np.any(np.abs(kept.total(angles) + rest - given) > tolerance):
        raise OutOfReachError("the sums do not approach the exact value given, on this interval")


def _grid(breaks: list[float], singular: list[float], order: int) -> tuple[Angles, Array]:
    """Gauss nodes on panels of one wavelength, and on ever smaller ones towards a singularity."""
    anchors, offsets, widths = [], [], []
    for start, stop in pairwise(breaks):
        half = (stop - start) / 2
        even = np.linspace(0, half, ceil(half * order / (2 * pi)) + 2)
        for anchor, side in ((start, 1), (stop, -1)):
            edges = even
            if anchor in singular:
                edges = np.concatenate([even[1] / _GRADING ** np.arange(_GRADED_PANELS, 0, -1), even[1:]])
            radii = np.diff(edges)[:, None] / 2
            nodes, shares = (edges[:-1, None] + radii * (1 + _NODES)).ravel(), (radii * _WEIGHTS).ravel()
            if anchor not in singular:  # the largest error is often at an end
                nodes, shares = np.append(0, nodes), np.append(0, shares)
            anchors.append(np.full(len(nodes), anchor))
            offsets.append(side * nodes[::side])
            widths.append(shares[::side])
    return (np.concatenate(anchors), np.concatenate(offsets)), np.concatenate(widths)


def _weights_less_one(setting: Setting, order: int) -> tuple[Sequence[int], Array]:
    """Some orders, and for each the σ_n − 1 for n = 0..order: the share of each term in the error."""
    filter, n = setting.filter, np.arange(order + 1)
    is_simple = type(filter) in (Euler, Unfiltered) and filter.lag == 0
    orders = orders_up_to(order, is_simple and order <= _EVERY_ORDER_TO)[1:]
    if not is_simple:
        rows = np.full((len(orders), order + 1), -1.0)
        for row, N in zip(rows, orders, strict=True):
            with working_bits(_WEIGHT_BITS + (_WEIGHT_BITS_PER_ORDER * N if filter.gives_all_orders else 0)):
                row[: N + 1] = [float(weight - 1) for weight in filter.weights(N, setting.distance)]
        return orders, rows
    if isinstance(filter, Unfiltered):
        return orders, np.where(n > np.array(orders)[:, None], -1.0, 0.0)
    # Pascal's rule: each of Euler's weights is the mean of two of the order before.
    every = accumulate(
        range(order), lambda row, _: np.append(0, (row[1:] + row[:-1]) / 2), initial=-1.0 * (n > 0)
    )
    wanted = set(orders)
    return orders, np.array([row for N, row in enumerate(every) if N in wanted])


def _errors(rows: Array, kept: Coefficients, remainder: Remainder, angles: Angles) -> tuple[Values, Array]:
    """The errors for each row of weights at each angle, and the doubt about the function at each."""
    n, late = np.arange(rows.shape[1]), np.arange(len(kept.first)) >= rows.shape[1]
    errors, doubts = [], []
    for start in range(0, len(angles[0]), _CHUNK):
        some = angles[0][start : start + _CHUNK], angles[1][start : start + _CHUNK]
        turns = np.exp(1j * np.outer(n, some[0] + some[1]))
        terms = kept.first[n, None] * turns + kept.second[n, None] * turns.conj()
        rest, doubt = remainder(some)
        errors.append((rows @ terms.view(float)).view(complex) - rest)
        doubts.append(doubt)
    return np.hstack(errors) - kept.total(angles, late), np.concatenate(doubts)


def _norms(sizes: Array, angles: Angles, widths: Array, norm: Norm) -> Array:
    peaks = sizes.max(axis=1)
    if norm.name == "l1":
        return sizes @ widths
    if norm.name == "l2":  # scaled, since a square may be too small for a double
        return peaks * np.sqrt((sizes / np.maximum(peaks, _TINY)[:, None]) ** 2 @ widths)
    # The top of the parabola through the highest node and its neighbours.
    places, top = angles[0] + angles[1], np.clip(sizes.argmax(axis=1), 1, sizes.shape[1] - 2)
    before, here, after = (sizes[np.arange(len(sizes)), top + step] for step in (-1, 0, 1))
    left, right = places[top] - places[top - 1], places[top + 1] - places[top]
    with np.errstate(all="ignore"):
        bend = ((here - before) / left + (here - after) / right) / (left + right)
        gain = ((here - before) / left - bend * left) ** 2 / (4 * bend)
    is_resolved = np.minimum(left, right) > _LEAST_SPACING
    is_modest = (gain >= 0) & (gain < _MOST_GAIN * peaks)
    is_summit = (here == peaks) & is_resolved & is_modest
    return peaks + np.where(is_summit, gain, 0)


def _overshoot(
    row: Array, kept: Coefficients, remainder: Remainder, place: float, ends: list[float]
) -> tuple[float, float] | None:
    """The height of the jump at this place, and the share of it by which the sum overshoots."""
    offsets = np.append(_JUMP_OFFSETS, np.linspace(0, _GIBBS_PHASE / len(row), _GIBBS_POINTS)[1:])
    is_round = ends[1] - ends[0] > 2 * pi - _PERIOD_ROUNDING
    values, errors = [], []
    for side in (1, -1):
        anchor = place + 2 * pi * side * (is_round and place == ends[side > 0])
        angles = np.full(len(offsets), anchor), side * offsets
        values.append(kept.total(angles)[:2] + remainder(angles)[0][:2])
        errors.append(side * _errors(row[None], kept, remainder, angles)[0][0])
    jump, farther = values[0] - values[1]
    if not abs(jump) > _LEAST_JUMP * kept.sizes.max() or abs(jump - farther) > _JUMP_AGREEMENT * abs(jump):
        return None
    overshoot = float(np.max((np.concatenate(errors) / jump).real))
    return abs(jump), overshoot if overshoot > _LEAST_OVERSHOOT else 0.0
