"""A piece, divided into panels on which Gauss-Legendre quadrature has a proven error bound.

If g is analytic and at most M in size inside the Bernstein ellipse ρ of a panel of half-width h, the rule
with Q points is off by at most 64·h·M/(15·(ρ² − 1)·ρ^(2Q − 2)). See L. N. Trefethen, Approximation
Theory and Approximation Practice, Theorem 19.3. M comes from one evaluation on a ball around the ellipse.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import sympy
from flint import acb, arb

from eulerproof.errors import OutOfReachError
from eulerproof.formulas.arguments import ball, x
from eulerproof.formulas.holomorphic import holomorphic
from eulerproof.inputs.functions.pieces import Piece
from eulerproof.inputs.functions.zeros import in_balls
from eulerproof.numbers.arithmetic import NoBoundError
from eulerproof.numbers.precision import working_bits

RULE_STEP = 16
_ELLIPSES = (2, 3, 4, 6, 10, 30, 100, 1000)
_BOUND_BITS = 192
_MAX_DEPTH = 120
_MAX_PANELS = 5_000
_SAMPLES = 256


@dataclass(frozen=True)
class Panel:
    middle: arb
    half_width: arb
    #: -1 or 1 if the panel's left or right end is a singular end of the piece, else 0.
    singular_side: int = 0

    def halves(self) -> list["Panel"]:
        quarter = self.half_width / 2
        return [
            Panel(self.middle + side * quarter, quarter, side * (side == self.singular_side))
            for side in (-1, 1)
        ]


def panel_between(left: arb, right: arb, singular_side: int = 0) -> Panel:
    return Panel((left + right) / 2, (right - left) / 2, singular_side)


@dataclass(frozen=True)
class Goal:
    """To integrate f·e^{iωx}, for all |ω| ≤ `frequency`, to within `tolerance` per unit length."""

    frequency: arb
    tolerance: arb
    most_points: int


class Integrand:
    """A piece's formula, ready to be evaluated and bounded."""

    def __init__(self, piece: Piece) -> None:
        self.piece, self.at = piece, in_balls(piece.formula)
        self.start, self.length = ball(piece.start).real, ball(piece.end - piece.start).real
        try:
            with working_bits(_BOUND_BITS):
                self._continued = holomorphic(piece.formula, x)
        except NoBoundError:
            raise OutOfReachError(f"cannot integrate the function {piece}: it has no known bound") from None

    def bound(self, box: acb) -> arb | None:
        """A bound on the size in `box`, or None unless the formula is surely analytic there."""
        value = self._continued(box, True)
        return value.abs_upper() if value.is_finite() else None

    def end(self, side: int) -> sympy.Expr:
        """The left (-1) or the right (1) end of the piece."""
        return self.piece.start if side < 0 else self.piece.end

    def is_singular_at(self, side: int) -> bool:
        reach = arb(0, self.length * arb((1, 20 - _MAX_DEPTH)))
        with working_bits(_BOUND_BITS):
            return self.bound(ball(self.end(side)) + acb(reach, reach)) is None

    def size(self) -> arb:
        """Roughly the largest size. The bounds only keep it from being tiny when samples miss a spike."""
        half = self.length / (2 * _SAMPLES)
        with working_bits(_BOUND_BITS):
            middles = [self.start + (2 * cell + 1) * half for cell in range(_SAMPLES)]
            samples = [self.at(middle).abs_upper() for middle in middles]
            bounds = [self.at(middle + arb(0, half)).abs_upper().min(1) / 2**64 for middle in middles]
        return max((size.upper() for size in samples + bounds if size.is_finite()), default=arb(1))

    def refined(self, panels: list[Panel], goal: Goal) -> Iterator[tuple[Panel, int]]:
        """The panels, halved until each meets the goal, with its number of points: 0 at a singular end."""
        pending = list(panels)
        for _ in range(_MAX_PANELS):
            if not pending:
                return
            panel = pending.pop()
            width = 2 * panel.half_width
            if panel.singular_side and width * goal.frequency < 1 and width * _SAMPLES < self.length:
                yield panel, 0
            elif points := self.points_needed(panel, goal):
                yield panel, points
            elif width * 2**_MAX_DEPTH > self.length:
                pending += panel.halves()
            else:
                break
        raise OutOfReachError(
            f"cannot integrate the function near x = {float(panel.middle):.6g}: it varies too fast, or is "
            "singular there; if so, end a piece of piecewise(...) at that point"
        )

    def points_needed(self, panel: Panel, goal: Goal) -> int | None:
        """The size of a rule that surely meets the goal; None if it would be too large."""
        if panel.singular_side:
            return None
        fewest = math.inf
        with working_bits(_BOUND_BITS):
            for rho in map(arb, _ELLIPSES):
                wide, high = (panel.half_width * (rho + sign / rho) / 2 for sign in (1, -1))
                if (size := self.bound(acb(panel.middle + arb(0, wide), arb(0, high)))) is None:
                    break
                one_point_error = 32 * size * (goal.frequency * high).exp() / (15 * (rho**2 - 1))
                excess = (one_point_error / goal.tolerance).max(1).log()
                fewest = min(fewest, float((excess / (2 * rho.log())).upper()) + 2)
        # Rounded up, so that few different rules are needed.
        return RULE_STEP * math.ceil(fewest / RULE_STEP) if fewest <= goal.most_points else None
