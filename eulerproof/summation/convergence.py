"""Whether one mode converges, decided from bounds that hold for every large n."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import Enum, auto

import sympy

from eulerproof.formulas.arguments import fine, rough, with_logs_apart
from eulerproof.formulas.rebuilding import multiplied_out, shielded
from eulerproof.numbers.arithmetic import NoBoundError
from eulerproof.numbers.precision import working_bits
from eulerproof.summation.growth.analytic import BOUND_BITS, best_expansion, starts
from eulerproof.summation.growth.expansion import ONE, Expansion, Scale
from eulerproof.summation.growth.size import ceiling
from eulerproof.summation.modes import Mode
from eulerproof.summation.result import NoSumError
from eulerproof.summation.tails import direct_tail, mode_size

# Σ 1/(n·log n): the slowest scale whose sum diverges.
_BORDERLINE = Scale(sympy.S.NegativeOne, sympy.S.NegativeOne)


class Fate(Enum):
    CONVERGES = auto()
    #: The terms do not tend to zero, but the Abel limit exists.
    OSCILLATES = auto()
    #: The Abel limit exists, and the terms may or may not tend to zero.
    HAS_ABEL_LIMIT = auto()
    #: The terms keep one direction, and fall too slowly if at all.
    ADDS_UP = auto()
    GROWS = auto()
    UNKNOWN = auto()


@dataclass(frozen=True)
class Study:
    """A mode's fate, and the n from which the bounds behind it hold."""

    mode: Mode
    fate: Fate
    first: int
    expansion: Expansion | None = None


def study_all(modes: Iterable[Mode]) -> list[Study]:
    return [part for mode in modes for part in _in_parts(study(mode))]


def _in_parts(whole: Study) -> list[Study]:
    """1/n² + 1/n! has no one good bound, so the summands that only a size bounds are studied apart."""
    rate, amplitude = whole.mode
    if whole.expansion or not amplitude.is_Add or whole.fate not in (Fate.UNKNOWN, Fate.CONVERGES):
        return [whole]
    each = (study(Mode(rate, summand)) for summand in amplitude.args)
    fast = [one for one in each if one.fate is Fate.CONVERGES and one.expansion is None]
    rest = amplitude - sympy.Add(*(one.mode.amplitude for one in fast))
    parts = [*fast, study(Mode(rate, rest))] if fast and rest != 0 else [whole]
    return [whole] if parts[-1].fate is Fate.UNKNOWN else parts


def study(mode: Mode) -> Study:
    found = _study(mode)
    if found.fate in (Fate.UNKNOWN, Fate.HAS_ABEL_LIMIT) and (apart := best_expansion(mode.amplitude)):
        # Balls cannot show that the leading terms of 1/(3n) − 1/(3n + 1) cancel; a common denominator can.
        top, bottom = shielded(sympy.together, mode.amplitude).as_numer_denom()
        joined = _study(Mode(mode.rate, multiplied_out(top) / bottom))
        if joined.fate is not Fate.UNKNOWN:
            return replace(joined, first=max(joined.first, apart.start))
    return found


def _study(mode: Mode) -> Study:
    with working_bits(BOUND_BITS):
        expansion, side = best_expansion(mode.amplitude), _side_of_circle(mode.rate)
        fate = Fate.UNKNOWN
        if expansion is not None:
            with suppress(NoBoundError):
                fate = _fate(mode, side, expansion)
        if fate not in (Fate.UNKNOWN, Fate.HAS_ABEL_LIMIT):
            assert expansion is not None
            return Study(mode, fate, expansion.start + 1, expansion)
        for start in starts():
            if direct_tail(mode, start).is_finite():
                return Study(mode, Fate.CONVERGES, start)
        if expansion is not None and fate is Fate.HAS_ABEL_LIMIT:
            return Study(mode, fate, expansion.start + 1, expansion)
        return Study(mode, Fate.GROWS if any(_stays_large(mode, start) for start in starts()) else fate, 1)


def _fate(mode: Mode, side: int, expansion: Expansion) -> Fate:
    if side < 0:
        return Fate.CONVERGES
    if side > 0:
        return Fate.GROWS if expansion.is_sharp else Fate.UNKNOWN
    if mode.rate == 0:
        if expansion.scale.compare(_BORDERLINE) < 0:
            return Fate.CONVERGES
        return Fate.ADDS_UP if expansion.is_sharp else Fate.UNKNOWN
    # Summation by parts: by Cauchy's estimate, each difference of an analytic amplitude gains a factor 1/n.
    if expansion.scale.compare(ONE) < 0:
        return Fate.CONVERGES
    return Fate.OSCILLATES if expansion.is_sharp else Fate.HAS_ABEL_LIMIT


def _side_of_circle(rate: sympy.Expr) -> int:
    """−1, 0 or 1 as |e^rate| is below, at or above 1."""
    real = rough(rate).real
    if real.is_zero() or (real.contains(0) and with_logs_apart(sympy.re(rate)) == 0):
        return 0
    if real.contains(0) and (real := fine(rate).real).contains(0):
        raise NoSumError("cannot tell whether the ratio of the terms is above or below 1 in size")
    return 1 if real > 0 else -1


def _stays_large(mode: Mode, start: int) -> bool:
    with suppress(NoBoundError):
        size, is_sharp = mode_size(mode, start)
        return is_sharp and bool(ceiling(size * size.term(-1)).is_finite())
    return False
