"""Experiments on `bounded` and `converges`. They can fail, but they prove nothing."""

from collections.abc import Callable, Iterable
from functools import lru_cache, reduce
from itertools import pairwise

import mpmath
import sympy
from flint import acb, arb, fmpz_poly
from gmpy2 import mpq

from eulerproof.formulas import trees
from eulerproof.formulas.binding import free_letters
from eulerproof.formulas.statements import Binder, Formula, WrittenSum
from eulerproof.formulas.trees import nodes_of
from eulerproof.numbers.arithmetic import BeyondReachError, UnresolvedError
from eulerproof.numbers.balls import to_mpmath
from eulerproof.numbers.decimals import decimal_text
from eulerproof.proof.checks.candidates import degenerate_values
from eulerproof.proof.checks.constants import size_of
from eulerproof.proof.checks.evidence import Reading
from eulerproof.proof.checks.memory import whole
from eulerproof.proof.checks.readings import Care, rising
from eulerproof.proof.checks.trends import sinks_below
from eulerproof.proof.checks.values import IN_BALLS, Values, ball_at, is_quick

ROUGH_DIGITS = 12
# Consecutive indices, since one term of an oscillating sequence may be near 0.
EARLY_INDICES = (1, 2, 3, 4, 8, 9, 10, 16, 17, 18, 40, 41, 42, 43)
LATE_INDICES = (160, 161, 162, 163)
_ALLOWED_GROWTH = mpq(7, 4)
_MAX_EXTRA_BITS = 6000
_WINDOW = 8
_NEAREST_FAR, _FARTHEST_FAR = 12, 200

Term = Callable[[int], acb]


def read_bounded(node: Binder, values: Values, care: Care) -> Reading:
    def attempt(extra: int) -> Reading | int:
        term = _term(node, values)
        if is_quick(node.body):
            try:
                return _bounded_far_out(term, _far_indices(node, values), extra)
            except BeyondReachError:
                pass
        return _bounded_so_far(term, node.variable, extra, bool(care.reach))

    return rising(attempt, 5 * ROUGH_DIGITS, _MAX_EXTRA_BITS)


def read_converges(node: Binder, values: Values, first: int = 1) -> Reading:
    def attempt(extra: int) -> Reading | int:
        term = _term(node, values, first)
        if is_quick(node.body):
            try:
                return _converges_far_out(term, _far_indices(node, values), extra)
            except BeyondReachError:
                pass
        return _converges_so_far(node, values, first)

    return rising(attempt, 4 * ROUGH_DIGITS if is_quick(node.body) else ROUGH_DIGITS, _MAX_EXTRA_BITS)


def _term(node: Binder, values: Values, first: int = 1) -> Term:
    """The sequence, once it is seen to have values at its first indices and wherever a part vanishes."""
    point = IN_BALLS.point(values)

    def term(n: int) -> acb:
        return ball_at(node.body, {**point, node.variable: whole(n)})

    if is_quick(node.body):
        marks = (
            int(mark) for mark in degenerate_values([node.body], node.variable, values) if mark.is_Integer
        )
        for n in (*range(first, first + _WINDOW), *(mark for mark in marks if mark >= first)):
            term(n)
    return term


def _far_indices(node: Formula, values: Values) -> list[int]:
    """Three scales, each the square of the last, beyond all that the constants could delay."""
    constants = [values[symbol] for symbol in free_letters(node)] + list(nodes_of(node))
    numbers = [part for value in constants for part in nodes_of(value) if part.is_Rational]
    digits = max((max(abs(number.p), number.q).bit_length() * 3 // 10 for number in numbers), default=0)
    sizes = [
        abs(size_of(value))
        for value in constants
        if isinstance(value, sympy.Expr) and not free_letters(value)
    ]
    digits = max([digits, *(abs(int(mpmath.mag(size))) * 3 // 10 for size in sizes if size)])
    if (power := _NEAREST_FAR + 2 * digits) > _FARTHEST_FAR:
        raise BeyondReachError("its constants are too far out to look past")
    return [10**power, 10 ** (2 * power), 10 ** (4 * power)]


def _window(term: Term, start: int) -> list[arb]:
    """Moduli at scattered indices of every remainder, which no slow or fast oscillation escapes."""
    return [abs(term(start + start // 997 * 8 * k * k + k)) for k in range(_WINDOW)]


def _largest(sizes: Iterable[arb]) -> arb:
    return reduce(arb.max, sizes)


def _is_blurred(sizes: Iterable[arb], scale: arb, extra: int) -> bool:
    """Whether rounding errors still matter. At length, what cannot be told from 0 is taken for 0."""
    floor = scale * arb(2) ** -20 + (arb(2) ** -200 if extra > 1000 else 0)
    return any(not (size.rad() * 2**20 <= size.mid() or size.rad() <= floor) for size in sizes)


def _bounded_far_out(term: Term, indices: list[int], extra: int) -> Reading | int:
    early, windows = _largest(abs(term(n)) for n in EARLY_INDICES), [_window(term, n) for n in indices]
    peaks = list(map(_largest, windows))
    if _is_blurred(peaks, early.lower(), extra):
        return 4 * extra + 4 * indices[-1].bit_length()
    first, second, third = peaks
    soars = all(later > earlier * 1.75 for earlier, later in pairwise(peaks))
    # Slower growth, such as log log n, has to be steady from term to term and from scale to scale.
    is_steady = all(size > _largest(before) for before, after in pairwise(windows) for size in after)
    creeps = is_steady and third - second > (second - first) * 0.8
    note = f"largest modulus near 10^{len(str(indices[-1])) - 1}, and up to {EARLY_INDICES[-1]}"
    sides = decimal_text(third, ROUGH_DIGITS), decimal_text(early, ROUGH_DIGITS)
    is_doubtful = not (soars and third > early)
    return Reading("fails" if soars or creeps else "holds", *sides, note=note, tentative=is_doubtful)


def _bounded_so_far(term: Term, variable: sympy.Symbol, extra: int, is_hunt: bool) -> Reading | int:
    early, late = (_largest(abs(term(n)) for n in indices) for indices in (EARLY_INDICES, LATE_INDICES))
    limit = early * IN_BALLS.rounded(_ALLOWED_GROWTH).real
    vanishes = extra > 1000 and (early + late) < arb(2) ** -extra
    if not (late <= limit or late > limit or vanishes):
        return 4 * extra + 100
    grows = bool(late > limit)
    if is_hunt and not grows:
        peaks = [to_mpmath(_largest(abs(term(n + k)) for k in range(2))) for n in (10, 20, 40, 80, 160)]
        grows = sinks_below([-peak for peak in peaks], -mpmath.inf)
    note = f"largest modulus near {variable} = {LATE_INDICES[0]}, and up to {EARLY_INDICES[-1]}"
    sides = decimal_text(late, ROUGH_DIGITS), decimal_text(early, ROUGH_DIGITS)
    return Reading("fails" if grows else "holds", *sides, note=note, tentative=True)


def _converges_far_out(term: Term, indices: list[int], extra: int) -> Reading | int:
    """The terms must fall faster than 1/(n log n), or else tend to 0 while their local mean does so."""
    peaks = [_largest(_window(term, n)) for n in indices]
    if any(peak.contains(0) and not peak.is_zero() for peak in peaks) and extra < 1000:
        return 1000 + 4 * indices[-1].bit_length()
    sides = decimal_text(peaks[0], ROUGH_DIGITS), decimal_text(peaks[-1], ROUGH_DIGITS)
    place = f"largest term near 10^{len(str(indices[0])) - 1}, and near 10^{len(str(indices[-1])) - 1}"
    if peaks[-1].contains(0) and not peaks[-1] < arb(indices[-1]) ** -2:
        raise BeyondReachError("the far terms cannot be found")
    if peaks[-1].contains(0) or _is_summable(peaks, indices, 1.5):
        return Reading("holds", *sides, note=place)
    if peaks[2] > peaks[1] * 0.9 or peaks[2] > peaks[0] * 0.8:
        is_doubtful = not peaks[2] > arb(10) ** -6
        return Reading(
            "fails", *sides, note=f"the terms do not seem to tend to 0: {place}", tentative=is_doubtful
        )
    means = [_local_mean(term, n) for n in indices]
    if means[0] is not None and not _is_summable([mean or arb(0) for mean in means], indices, 1.02):
        return Reading("fails", *sides, note=f"the terms seem to fall too slowly: {place}", tentative=True)
    return Reading("holds", *sides, note=place, tentative=True)


def _is_summable(sizes: list[arb], indices: list[int], least_power: float) -> bool:
    """Whether the sizes fall like 1/(n·log(n)^p) with p above `least_power`, or like a power beyond 1/n."""
    known = [(size * n).log() for size, n in zip(sizes, indices, strict=True) if not size.contains(0)]
    if len(known) < 2:
        return len(known) == 0 or bool(sizes[0] * indices[0] < arb(10) ** -3)
    # The scales square, so each step doubles log n.
    powers = [(earlier - later) / arb(2).log() for earlier, later in pairwise(known)]
    is_pure_power = len(powers) == 2 and powers[0] > 0 and abs(powers[1] / powers[0] - 2) < 0.001
    return bool(powers[-1] > least_power or is_pure_power)


def _local_mean(term: Term, start: int) -> arb | None:
    """The size of the terms with their oscillation smoothed away; None if nothing steady is left."""
    weights = _smoothing()
    terms = [term(start + k) for k in range(len(weights) + 3)]
    first, *others = (
        sum((weight * value for weight, value in zip(weights, terms[shift:], strict=False)), acb(0))
        for shift in (0, 1, 3)
    )
    is_steady = all(abs(other - first) * 1000 < abs(first) for other in others)
    return abs(first) / sum(weights) if is_steady else None


@lru_cache(maxsize=1)
def _smoothing() -> list[int]:
    return [int(weight) for weight in (fmpz_poly([1] * 12) ** 24).coeffs()]


def _converges_so_far(node: Binder, values: Values, first: int) -> Reading:
    series = trees.node(WrittenSum, node.body, sympy.Tuple(node.variable, first, sympy.oo))
    try:
        total = ball_at(series, IN_BALLS.point(values))
    except BeyondReachError as error:
        return Reading("fails", note=str(error), tentative=True)
    if not total.rad() < arb(10) ** -ROUGH_DIGITS * (1 + abs(total)):
        raise UnresolvedError("the series converges too slowly to tell")
    return Reading("holds", decimal_text(total, ROUGH_DIGITS), note="the sum", tentative=True)
