"""The part of an integral near an infinite or singular end: an expansion, integrated term by term."""

from bisect import bisect_left
from collections import defaultdict
from contextlib import suppress

import sympy
from flint import acb, arb
from gmpy2 import mpq

from eulerproof.formulas.arguments import ball, rough
from eulerproof.formulas.printing import text
from eulerproof.numbers.arithmetic import NoBoundError
from eulerproof.numbers.balls import disc
from eulerproof.summation.asymptotics.asymptote import Asymptote, Bound, Term
from eulerproof.summation.asymptotics.constants import ball_of
from eulerproof.summation.asymptotics.rules import Approach
from eulerproof.summation.asymptotics.scales import (
    BORDERLINE,
    LOGARITHM,
    Power,
    Scale,
    TooEarlyError,
    largest,
    real,
)

_LENGTHS = (8, 18, 40)
# The largest cut that is worth a longer expansion, and the largest of all, in bits; and the same in radians.
_CUT_BITS, _RADIANS = (48, 400), (300, 4000)
_INVERSE_SQUARE = Scale(mpq(-2))


class DivergentTailError(ArithmeticError):
    """The integral is proved to diverge; the message says where."""


class Tail:
    """In the variable s of the approach, from `start` on. Raises `NoBoundError` or `DivergentTailError`."""

    def __init__(self, formula: sympy.Expr, approach: Approach, earliest: int) -> None:
        self.formula, self.approach, self._lengths = formula, approach, list(_LENGTHS)
        self.expansion = self._longer(earliest)
        self.start = self.expansion.start

    def place(self, s: int) -> acb:
        return self.approach.at(arb(s))

    @property
    def can_lengthen(self) -> bool:
        return bool(self._lengths)

    def lengthen(self) -> None:
        """More terms allow an earlier cut."""
        self.expansion = self._longer(self.start)

    def _longer(self, earliest: int) -> Asymptote:
        while self._lengths:
            length = self._lengths.pop(0)
            with suppress(NoBoundError):
                found = self.approach.expansion(self.formula, length, earliest)
                if self.approach.point is not None:
                    found *= found.term(1, _INVERSE_SQUARE)
                self._require_convergence(found)
                return found
        raise NoBoundError

    def _require_convergence(self, found: Asymptote) -> None:
        """The integrals of different terms cannot cancel."""
        wild = [(scale, value) for scale, value in found.terms if not _converges(scale)]
        is_rest_tame = found.rest is None or _converges(found.rest.size)
        if is_rest_tame and not wild:
            return
        if wild and not ball_of(wild[0][1]).contains(0):
            scale = wild[0][0]
            leads = not scale.phase and [one.size for one, _ in found.terms].count(scale) == 1
            if is_rest_tame or (leads and scale == found.terms[0][0]):
                point = self.approach.side * sympy.oo if self.approach.point is None else self.approach.point
                raise DivergentTailError(text(point))
        raise NoBoundError

    def size(self) -> arb:
        """Of the integral from the start, roughly."""
        scale, value = self.expansion.terms[0] if self.expansion.terms else (Scale(), mpq(0))
        return (abs(ball_of(value) * scale.at(arb(self.start)))).mid()

    def cut_off(self, tolerance: arb) -> tuple[int, acb]:
        """A cut, and the integral beyond it: within the tolerance if that is to be had at a bearable cost."""
        while (cut := self._least_cut(tolerance, 0)) is None:
            try:
                self.lengthen()
            except NoBoundError:
                cut = self._least_cut(tolerance, 1) or self._cuts(1)[-1]
                break
        return cut, self.beyond(cut)

    def beyond(self, cut: int) -> acb:
        total = sum(
            (ball_of(value) * _beyond(scale, cut) for scale, value in self._closed()), disc(self._error(cut))
        )
        return acb(total.real) if self.expansion.is_real else total

    def _cuts(self, level: int) -> list[int]:
        start, phases = self.expansion.start, {scale.phase for scale, _ in self.expansion.terms} - {()}
        cuts = [start]
        while (cut := cuts[-1] + cuts[-1] // 2).bit_length() < start.bit_length() + _CUT_BITS[level]:
            if any(abs(Scale(growth=phase).at(arb(cut)).real.log()) > _RADIANS[level] for phase in phases):
                break
            cuts.append(cut)
        return cuts

    def _least_cut(self, tolerance: arb, level: int) -> int | None:
        cuts = self._cuts(level)
        if not self._error(cuts[-1]) <= tolerance:
            return None
        return cuts[bisect_left(cuts, True, key=lambda cut: bool(self._error(cut) <= tolerance))]

    def _closed(self) -> list[Term]:
        return [term for term in self.expansion.terms if _has_closed_form(term[0])]

    def _error(self, cut: int) -> arb:
        terms, rest = self.expansion.terms, self.expansion.rest
        bounds = [
            Bound(scale.size, ball_of(value).abs_upper())
            for scale, value in terms
            if not _has_closed_form(scale)
        ]
        try:
            return sum(
                (factor * bound_beyond(size, cut) for size, factor in ([*bounds, rest] if rest else bounds)),
                arb(0),
            )
        except TooEarlyError:
            return arb.pos_inf()


def _converges(scale: Scale) -> bool:
    if scale.compare(BORDERLINE) < 0:
        return True
    if not scale.phase:
        return False
    (p, q), factor = scale.phase[0]
    if rough(factor).contains(0):
        raise NoBoundError
    # A wave converges if its size falls behind its frequency.
    return scale.compare(Scale(p - 1, q if p else q - 1)) < 0


def bound_beyond(size: Scale, cut: int) -> arb:
    """On ∫ size ds from the cut to ∞."""
    if size.compare(BORDERLINE) >= 0:
        raise NoBoundError
    if _has_closed_form(size):
        return _beyond(size, cut).abs_upper()
    return (
        largest(size.over(_INVERSE_SQUARE), cut) / cut if size.compare(_INVERSE_SQUARE) < 0 else arb.pos_inf()
    )


def _has_closed_form(scale: Scale) -> bool:
    powers = {power for power, _ in scale.growth + scale.phase}
    if powers <= {LOGARITHM}:
        return True
    return len(powers - {LOGARITHM}) == 1 and max(powers)[1] == 0 and scale.q == 0


def _beyond(scale: Scale, cut: int) -> acb:
    """∫ scale ds from the cut to ∞."""
    rates: dict[Power, acb] = defaultdict(acb)
    for unit, exponent in ((1, scale.growth), (acb(0, 1), scale.phase)):
        for power, factor in exponent:
            rates[power] += unit * ball(factor)
    rise, q, log_cut = rates.pop(LOGARITHM, 0) + acb(real(scale.p + 1)), real(scale.q), arb(cut).log()
    if not rates:
        if rise.is_zero():
            return acb(-(log_cut ** (q + 1)) / (q + 1))
        return (
            (rise * log_cut).exp() / -rise
            if scale.q == 0
            else log_cut ** (q + 1) * (-rise * log_cut).expint(-q)
        )
    (((k, _), rate),) = rates.items()
    return (rise * log_cut).exp() / real(k) * (-rate * arb(cut) ** real(k)).expint(1 - rise / real(k))
