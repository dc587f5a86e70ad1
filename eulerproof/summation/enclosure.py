"""A head that is added and a tail that is bounded, computed twice with the split between them moved."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import sympy
from flint import acb, arb, ctx

from eulerproof.errors import DisagreementError
from eulerproof.formulas.arguments import ball
from eulerproof.numbers.precision import bits_for, working_bits
from eulerproof.progress import progress
from eulerproof.summation.features import FARTHEST_SPLIT, features
from eulerproof.summation.result import NoSumError, SeriesSum, TooCostlyError, zero_note
from eulerproof.summation.tails import Plan, enclosure

_SECOND_BITS = 32
_LEAST_MOVE = 8
_GUARD_BITS = 32
_MAX_LOST_BITS = 1 << 16
_FALLBACK_DIGITS = (30, 15, 8, 4)
_OPENING_BITS = 256
# A sum that cannot be told from zero is followed this much further down, while that stays cheap.
_ZERO_SEARCH_BITS = 1500


@dataclass(frozen=True)
class Series:
    """constant + Σ term over n ≥ first. `values(a, b)` are the terms a..b, with nothing rewritten."""

    term: sympy.Expr
    first: int
    values: Callable[[int, int], list[acb]]
    constant: sympy.Expr = sympy.S.Zero


@dataclass(frozen=True)
class Tail:
    """`plans(n, tolerance)` sum the terms from any n ≥ start on, or raise `TooCostlyError`."""

    start: int
    plans: Callable[[int, arb], list[Plan]]
    is_real: bool


class Enclosure:
    """Each method that gives a sum raises `NoSumError` or `DisagreementError`."""

    def __init__(self, series: Series, tail: Tail, digits: int) -> None:
        self.series, self.tail, self.digits = series, tail, digits
        self._opening_bits = max(_OPENING_BITS, bits_for(digits) + 3 * _GUARD_BITS)
        with working_bits(self._opening_bits):
            self._opening = series.values(series.first, tail.start + _LEAST_MOVE - 1)
            known = (term for term in (ball(series.constant), *self._opening) if not term.contains(0))
            self._size = max((term.abs_lower() for term in known), default=arb(1))

    def sum(self) -> SeriesSum:
        return self._checked(self._sum(self.digits))

    def sum_or_fewer_digits(self) -> SeriesSum:
        """For a series that is known to converge. Fewer digits are only offered."""
        try:
            return self.sum()
        except TooCostlyError as error:
            reason = f"the series converges, but {self.digits:,} digits are out of reach: {error}"
        raise TooCostlyError(reason, self._with_fewer_digits(), "fewer_digits")

    def _with_fewer_digits(self) -> SeriesSum | None:
        for fewer in _FALLBACK_DIGITS:
            if fewer < self.digits and self._is_cheap(arb((1, -bits_for(fewer) - _GUARD_BITS // 2))):
                with suppress(NoSumError):
                    return self._checked(self._sum(fewer))
        return None

    def offer(self) -> SeriesSum | None:
        with suppress(NoSumError):
            return self.sum()
        return None

    def _sum(self, digits: int) -> SeriesSum:
        """Tighten an absolute tolerance until the sum has its digits, or is zero as far as can be seen."""
        wanted = bits_for(digits)
        with working_bits(_OPENING_BITS):
            tolerance = self._size * arb((1, -wanted - _GUARD_BITS // 2))
            zero_level = self._size.min(arb(1)) * arb((1, -wanted))
        while True:
            total, plans = self._enclose(self.tail.start, tolerance)
            methods = " + ".join(dict.fromkeys(one.method for one in plans)) or "direct summation"
            result = SeriesSum(total, digits, self._count(self.tail.start, plans), methods, certified=True)
            if total.is_zero() or total.rel_accuracy_bits() >= wanted + 1:
                return result
            with working_bits(64):
                if not total.contains(0):
                    tolerance = (tolerance / 4).min(total.abs_lower() * arb((1, -wanted - 8))).lower()
                    continue
                reached = total.abs_upper()
                tolerance = (tolerance.min(zero_level) * arb((1, -wanted - 128))).lower()
                is_deep = reached < zero_level * arb((1, -wanted - _ZERO_SEARCH_BITS))
            if reached < zero_level and (is_deep or not self._is_cheap(tolerance)):
                return replace(result, notes=(zero_note(total),))

    def _checked(self, total: SeriesSum) -> SeriesSum:
        """Both balls are rigorous, so they overlap unless a rewriting or a bound is at fault."""
        near = [place for place in features(self.series.term) if place < FARTHEST_SPLIT]
        split = max([self.tail.start, *(place + place // 8 for place in near)]) + _LEAST_MOVE
        with working_bits(64):
            size = self._size if total.ball.contains(0) else total.ball.abs_lower()
            tolerance = (size * arb((1, -_SECOND_BITS))).max(total.ball.rad()).upper()
        if not self._enclose(split, tolerance)[0].overlaps(total.ball):
            raise DisagreementError(f"the sum changes when its tail starts at term {split:,}")
        return total

    def _count(self, split: int, plans: list[Plan]) -> int:
        return split - self.series.first + max((one.terms for one in plans), default=0)

    def _is_cheap(self, tolerance: arb) -> bool:
        with suppress(TooCostlyError), working_bits(self._bits_for(tolerance) + 2 * _GUARD_BITS):
            return all(one.is_cheap for one in self.tail.plans(self.tail.start, tolerance))
        return False

    def _bits_for(self, tolerance: arb) -> int:
        with working_bits(64):
            return int(float((self._size / tolerance).log_base(2).max(arb(0))))

    def _enclose(self, split: int, tolerance: arb) -> tuple[acb, list[Plan]]:
        """At a precision that rises until rounding is within the tolerance too."""
        needed, extra = self._bits_for(tolerance), 2 * _GUARD_BITS
        with working_bits(needed + extra):
            plans = self.tail.plans(split, tolerance)
        progress(f"Summing {self._count(split, plans):,} terms")
        while extra <= _MAX_LOST_BITS:
            with working_bits(needed + extra):
                tail = sum(map(enclosure, plans), acb(0))
                total = self._head(split) + (acb(tail.real) if self.tail.is_real else tail)
                if total.is_finite() and total.rad() < 2 * tolerance:
                    return total, plans
            extra *= 4
        raise NoSumError("a term could not be evaluated, or the terms cancel too heavily to be summed")

    def _head(self, split: int) -> acb:
        first = self.series.first
        known = self._opening[: split - first] if ctx.prec <= self._opening_bits else []
        more = self.series.values(first + len(known), split - 1) if first + len(known) < split else []
        return sum([*known, *more], ball(self.series.constant))
