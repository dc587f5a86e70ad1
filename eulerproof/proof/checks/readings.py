"""One relation at one point. Arb finds the precision and certifies; mpmath can then repeat the comparison."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import mpmath
import sympy
from flint import acb, arb, ctx
from sympy.core.relational import Relational

from eulerproof.errors import DisagreementError
from eulerproof.formulas.substitution import is_inequality, is_series, is_strict
from eulerproof.formulas.trees import nodes_of
from eulerproof.numbers.arithmetic import BeyondReachError, UndefinedError, UnresolvedError
from eulerproof.numbers.balls import to_mpmath
from eulerproof.numbers.decimals import decimal_text
from eulerproof.numbers.precision import bits_for, working_bits
from eulerproof.proof.checks.budget import Budget
from eulerproof.proof.checks.endless import CERTIFIED, ESTIMATED, is_certifiable
from eulerproof.proof.checks.evidence import Reading
from eulerproof.proof.checks.examples import UnfitExampleError
from eulerproof.proof.checks.scales import span
from eulerproof.proof.checks.values import (
    IN_BALLS,
    IN_FLOATS,
    ClaimEvaluator,
    Values,
    is_endless,
    is_rigorous,
)
from eulerproof.proof.checks.zeros import is_tie_by_construction

GUARD_BITS = 40
_MAX_EXTRA_BITS = 40_000
# Sides that cannot be told apart, or from 0, are looked at with at least this many extra bits.
_TIE_BITS = 700
_HUNT_BITS = bits_for(400)
_TELLING_BITS = 10
_SETTLED_BITS = 24
_TOO_ROUGH = "its value cannot be found closely enough"
_ALIKE = "the two sides cannot be told apart"


@dataclass(frozen=True)
class Care:
    """How to read a formula. `shown` writes out its sides, and `twice` has mpmath repeat the comparison.

    With a `reach`, precision follows the point for up to that many bits before two sides count as equal.
    With `certify`, a series is first summed with a bound. A reading that `is_extra` may well be out of reach.
    With `where_defined`, a point where it has no value is excluded. The `budget` pays for the work.
    """

    digits: int
    shown: bool = False
    twice: bool = False
    reach: int = 0
    certify: bool = False
    is_extra: bool = False
    where_defined: bool = False
    budget: Budget | None = field(default=None, compare=False)


def rising(attempt: Callable[[int], Reading | int], digits: int, most_extra: int) -> Reading:
    """Run `attempt` at rising precision. It returns a reading, or the number of extra bits to try next."""
    wanted, extra, stumbles, note = bits_for(digits), GUARD_BITS, 0, "the precision needed is out of reach"
    while extra <= most_extra and stumbles < 3:
        try:
            with working_bits(wanted + extra):
                result = attempt(extra)
        except (UnfitExampleError, BeyondReachError) as error:
            return Reading("unresolved", note=str(error))
        except (UndefinedError, DisagreementError) as error:
            return Reading("undefined", note=str(error), tentative=isinstance(error, DisagreementError))
        except UnresolvedError as error:
            result, stumbles, note = wanted + 2 * extra, stumbles + 1, str(error)
        if isinstance(result, Reading):
            return result
        extra = result
    return Reading("unresolved", note=note)


def read_relation(relation: Relational, values: Values, care: Care) -> Reading:
    """Of what is endless, a measurement is the quickest to agree, and only a bound can refute."""

    def by(evaluator: ClaimEvaluator) -> Reading:
        comparison, wanted = _Comparison(relation, values, care, evaluator), bits_for(care.digits)
        most = (
            max(_MAX_EXTRA_BITS + 4 * wanted, care.reach) if is_rigorous(relation) else 4 * wanted + _TIE_BITS
        )
        return rising(comparison.attempt, care.digits, most)

    if not is_certifiable(relation):
        return by(IN_BALLS)
    is_measurable = not care.certify and all(map(is_series, filter(is_endless, nodes_of(relation))))
    if is_measurable and (measured := by(IN_BALLS)).outcome == "holds":
        return measured
    if (reading := by(CERTIFIED)).outcome != "unresolved" or reading.is_tie:
        return replace(reading, is_bounded=True)
    return measured if is_measurable else by(ESTIMATED)


class _Comparison:
    def __init__(self, relation: Relational, values: Values, care: Care, evaluator: ClaimEvaluator) -> None:
        self.relation, self.values, self.care, self.evaluator = relation, values, care, evaluator
        self.wanted, self.is_rigorous = bits_for(care.digits), is_rigorous(relation)
        self.allows_tie = relation.rel_op in ("==", "<=", ">=")
        self._earlier_width: arb | None = None

    def attempt(self, extra: int) -> Reading | int:
        point = self.evaluator.point(self.values, self.care.budget)
        exact = [self.evaluator.compile(side)(point) for side in self.relation.args]
        left, right, gap = map(IN_BALLS.rounded, (*exact, IN_BALLS.subtract(*exact)))
        if not gap.is_finite():
            raise UnresolvedError("the value is not finite at this precision")
        holds = self._decided(left, right, gap)
        if holds is False and self.evaluator is ESTIMATED and gap.rel_accuracy_bits() < _TELLING_BITS:
            return Reading("unresolved", note=_TOO_ROUGH)
        is_guessed = self.evaluator is not CERTIFIED and is_certifiable(self.relation)
        if holds and is_guessed and not all(map(self._has_settled, (left, right))):
            return Reading("unresolved", note=_TOO_ROUGH)
        if holds is not None:
            return self._reading(holds, left, right, gap, extra)
        # A wide ball is evidence of nothing, and one that precision does not narrow never will be.
        width, size = gap.abs_upper(), left.abs_lower().max(right.abs_lower())
        is_stuck = self._earlier_width is not None and not width * 256 < self._earlier_width
        self._earlier_width = width
        lacking = self.wanted + _log2(width) - (0 if size.is_zero() else _log2(size))
        if lacking > 0:
            if is_stuck:
                return Reading("unresolved", note=_TOO_ROUGH)
            return extra + max(lacking + GUARD_BITS, 0 if self.is_rigorous else extra + self.wanted)
        return self._tie(left, right, gap, extra, is_stuck)

    def _has_settled(self, guess: acb) -> bool:
        """A wide guess may be of a value that drifts for ever, as log log x does."""
        return bool(guess.rel_accuracy_bits() >= _SETTLED_BITS or guess.rad() < arb((1, -self.wanted // 2)))

    def _decided(self, left: acb, right: acb, gap: acb) -> bool | None:
        if not is_inequality(self.relation):
            return gap.is_zero() == self.allows_tie if gap.is_zero() or not gap.contains(0) else None
        if not (left.imag.contains(0) and right.imag.contains(0)):
            raise UndefinedError("a number that is not real is compared")
        for side in (left, right):
            if not (side.imag.is_zero() or abs(side.imag) < (1 + abs(side.real)) * arb((1, -self.wanted))):
                raise UnresolvedError("the value is not known to be real")
        margin = gap.real if ">" in self.relation.rel_op else -gap.real
        if margin.is_zero():
            return not is_strict(self.relation)
        return None if margin.contains(0) else bool(margin > 0)

    def _tie(self, left: acb, right: acb, gap: acb, extra: int, is_stuck: bool) -> Reading | int:
        is_plain_equation = self.relation.rel_op == "==" and not (left.contains(0) and right.contains(0))
        if not self.allows_tie and self.is_rigorous and is_tie_by_construction(self.relation, self.values):
            sides = decimal_text(left, self.care.digits), decimal_text(right, self.care.digits)
            return Reading("fails", *sides, certain=True, note="the sides are exactly equal")
        enough = _TIE_BITS + 2 * self.wanted if self.is_rigorous and not is_plain_equation else 0
        needs = 0
        if self.care.reach and self.is_rigorous:
            needs = _HUNT_BITS + 2 * span(self.relation, IN_BALLS.point(self.values))
            enough = max(enough, needs if needs <= self.care.reach else _HUNT_BITS)
        if ctx.prec < enough and not is_stuck:
            # Round up, so that nearby points share their precision, and with it what was remembered.
            return -(-enough // 256) * 256 - self.wanted
        needs = needs if needs > ctx.prec else 0
        if not self.allows_tie:
            return Reading("unresolved", note=_ALIKE, is_tie=True, needs=needs)
        reading = self._reading(None, left, right, gap, extra)
        return replace(reading, is_tie=True, needs=needs) if isinstance(reading, Reading) else reading

    def _reading(self, holds: bool | None, left: acb, right: acb, gap: acb, extra: int) -> Reading | int:
        is_equation, digits = isinstance(self.relation, sympy.Eq), self.care.digits
        has_value = not is_inequality(self.relation) or (left.imag.is_zero() and right.imag.is_zero())
        is_bounded = self.is_rigorous or self.evaluator is CERTIFIED
        certain = is_bounded and (holds is False or (holds is True and has_value))
        if not self.care.shown:
            return Reading("fails" if holds is False else "holds", certain=certain)
        if holds is False:
            shown = _digits_to_tell_apart(left, gap, digits)
            sides = decimal_text(left, shown), decimal_text(right, shown)
            note = (
                "the sides are exactly equal" if gap.is_zero() else f"they differ by {decimal_text(gap, 6)}"
            )
            return Reading("fails", *sides, certain=certain, note=note)
        # Two sides that are both 0 have no size of their own to be relative to.
        size = mpmath.mpf(1) if left.contains(0) and right.contains(0) else to_mpmath(left.abs_upper())
        agreement = agreement_digits(to_mpmath(gap.abs_upper()), size, ctx.prec) if is_equation else None
        if self.care.twice:
            difference = self._gap_in_mpmath()
            if difference is not None and is_equation:
                agreement = agreement_digits(abs(difference), size, ctx.prec)
            if (
                not self._is_borne_out(difference, holds, gap)
                or (agreement or digits) < digits
                or agreement == 0
            ):
                return 2 * extra + self.wanted
        sides = decimal_text(left, digits), decimal_text(right, digits)
        return Reading("holds", *sides, digits=agreement, certain=certain)

    def _gap_in_mpmath(self) -> mpmath.mpf | mpmath.mpc | None:
        point = IN_FLOATS.point(self.values)
        try:
            left, right = (IN_FLOATS.rounded(IN_FLOATS.compile(side)(point)) for side in self.relation.args)
        except (UndefinedError, ZeroDivisionError):
            return None
        return left - right

    def _is_borne_out(self, difference: mpmath.mpf | mpmath.mpc | None, holds: bool | None, gap: acb) -> bool:
        if difference is None or holds is None or gap.is_zero():
            return difference is not None
        if isinstance(self.relation, sympy.Ne):
            return bool(difference != 0)
        return bool((mpmath.re(difference) > 0) == (">" in self.relation.rel_op))


def agreement_digits(gap: mpmath.mpf, size: mpmath.mpf, bits: int) -> int:
    """At most the digits of the working precision."""
    agreeing = bits if not gap else min(bits, int(mpmath.mag(size) - mpmath.mag(gap)) - 1)
    return max(0, agreeing * 30_102 // 100_000)


def _digits_to_tell_apart(left: acb, gap: acb, digits: int) -> int:
    if left.contains(0) or gap.contains(0):
        return digits
    return min(digits, max(20, (_log2(left.abs_upper()) - _log2(gap.abs_upper())) * 3 // 10 + 10))


def _log2(size: arb) -> int:
    mantissa, exponent = size.mid().man_exp()
    return int(exponent) + int(mantissa).bit_length()
