"""Padé approximants of Σ a_n·z^n at z = 1, by Euclid's algorithm, which steps over the table's blocks."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import acb, acb_poly, ctx

from eulerproof.numbers.balls import NAN
from eulerproof.numbers.calls import public
from eulerproof.series.filters.base import Transformation

_LOST_BITS_PER_ORDER = 8


@public
@dataclass(frozen=True, kw_only=True)
class Pade(Transformation):
    """The sum of order N is the approximant of degrees ⌈N/2⌉ over ⌊N/2⌋.

    No ball can show that the table is degenerate, as a rational function's is. A pivot counts as zero
    when it cannot be told from zero though the one before had half of the working precision; the balls
    are rigorous but for that. Orders past the reach of the precision get a ball that is not finite.
    """

    name = "pade"
    max_order = 500
    is_linear = False

    def lost_bits(self, N: int) -> int:
        return _LOST_BITS_PER_ORDER * N

    def every_sum(self, terms: Sequence[acb]) -> list[acb]:
        diagonals = _diagonal(terms[1:]), _diagonal(terms[2:])
        return [sum(terms[: N % 2 + 1], diagonals[N % 2][N // 2]) for N in range(len(terms))]


def _diagonal(terms: Sequence[acb]) -> list[acb]:
    """The approximants [m/m] of Σ terms[n − 1]·z^n at z = 1, for each m that the terms fix.

    In w = 1/z they are the convergents of a continued fraction with polynomial quotients. A remainder
    is a series in z, without its leading zeros.
    """
    count = len(terms) // 2 + 1
    dividend, divisor, dropped = acb_poly([1]), acb_poly(list(terms)), acb(0)
    tops, bottoms, values = (acb(1), acb(0)), (acb(0), acb(1)), [acb(0)]
    while len(values) < count:
        zeros = 0
        while len(values) < count and divisor[zeros].contains(0):
            if not divisor[zeros].is_zero() and dividend[0].rel_accuracy_bits() < ctx.prec // 2:
                return values + [NAN] * (count - len(values))
            # The width of what was dropped stays in the sums, so that a caller knows to raise the precision.
            dropped += (divisor[zeros] - divisor[zeros].mid()) * 2 / bottoms[1]
            values.append(values[-1] + dropped)
            zeros += 1
        if len(values) == count:
            break
        known = 2 * (count - len(values)) + zeros
        divisor, quotient = divisor.right_shift(zeros).truncate(known), acb(0)
        for _ in range(zeros + 2):
            step = dividend[0] / divisor[0]
            dividend, quotient = (dividend - divisor * step).right_shift(1), quotient + step
        dividend, divisor = divisor, dividend
        tops, bottoms = ((last, quotient * last + before) for before, last in (tops, bottoms))
        values.append(tops[1] / bottoms[1] + dropped)
    return values
