"""A zero with no closed form, held between two rationals where a continuous formula has opposite signs."""

from functools import lru_cache
from typing import Any, Self

import sympy
from flint import acb, arb, ctx

from eulerproof.numbers.arithmetic import BALLS, UndefinedError, UnresolvedError
from eulerproof.numbers.balls import IN_BALLS, NAN, to_ball, to_mpmath
from eulerproof.numbers.decimals import decimal_text
from eulerproof.numbers.evaluator import Compiled, Evaluator
from eulerproof.numbers.precision import working_bits

_FIRST_BITS = 64
_GUARD_BITS = 400
_SHOWN_DIGITS = 20


class Root(sympy.AtomicExpr):
    """Known to any precision. Each precision narrows the interval of the one before, so all hold one zero."""

    is_number = is_real = is_commutative = True

    def __new__(
        cls,
        formula: sympy.Expr,
        variable: sympy.Symbol,
        low: sympy.Rational,
        high: sympy.Rational,
        balls: Evaluator = IN_BALLS,
    ) -> Self:
        root = super().__new__(cls)
        root.formula, root.variable, root.ends, root.balls = formula, variable, (low, high), balls
        return root

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self._hashable_content()

    def __getstate__(self) -> None:
        return None

    def _hashable_content(self) -> tuple[Any, ...]:
        return self.formula, self.variable, *self.ends

    def ball(self, bits: int) -> acb:
        level = (bits // _FIRST_BITS).bit_length()
        with working_bits(2 * _FIRST_BITS << level):
            return acb(arb.union(*_interval(self, level)))

    def compile_with(self, evaluator: Evaluator) -> Compiled:
        if evaluator.arithmetic is BALLS:
            return lambda point: self.ball(ctx.prec)
        return lambda point: to_mpmath(self.ball(ctx.prec))

    def _eval_evalf(self, bits: int) -> sympy.Float:
        return sympy.Float(to_mpmath(self.ball(bits + 20)), precision=bits)

    def _sympystr(self, printer: Any) -> str:
        return decimal_text(self.ball(2 * _FIRST_BITS), _SHOWN_DIGITS) + "…"


def narrowed(
    formula: sympy.Expr, variable: sympy.Symbol, ends: tuple[arb, arb], bits: int, balls: Evaluator
) -> tuple[arb, arb]:
    """Exact ends of opposite signs, brought within a part in 2^bits if the signs can be told that far.

    The secant's guess is bracketed ever more boldly while that works, and else the interval is cut in two.
    """
    compiled, (left, right), boldness = balls.compile(formula), ends, 2

    def value(place: arb) -> arb:
        try:
            return balls.rounded(compiled({variable: acb(place)})).real
        except (UndefinedError, UnresolvedError):
            return NAN.real

    for _ in range(bits + _GUARD_BITS):
        if not right - left > arb((1, -bits)) * abs(left):
            break
        at_left, at_right = value(left), value(right)
        guess, reach = (
            left + (right - left) * at_left / (at_left - at_right),
            (right - left) * arb((1, -boldness)),
        )
        inner = (guess - reach).mid().max(left), (guess + reach).mid().min(right)
        if value(inner[0]) * value(inner[1]) < 0:
            (left, right), boldness = inner, min(2 * boldness, bits // 2 + 2)
            continue
        # Off centre, so as not to land on a simple zero whose sign no ball could tell.
        middle, boldness = (left + (right - left) * arb((517, -10))).mid(), max(2, boldness // 2)
        if (side := value(middle) * at_left).contains(0):
            break
        left, right = (middle, right) if side > 0 else (left, middle)
    return left, right


def dyadic(value: arb) -> sympy.Rational:
    """The midpoint."""
    mantissa, exponent = value.mid().man_exp()
    return int(mantissa) * sympy.Integer(2) ** int(exponent)


@lru_cache(maxsize=1024)
def _interval(root: Root, level: int) -> tuple[arb, arb]:
    bits = _FIRST_BITS << level
    with working_bits(2 * bits + _GUARD_BITS):
        low, high = (to_ball(end).real for end in root.ends)
        ends = _interval(root, level - 1) if level else (low.lower(), high.upper())
        return narrowed(root.formula, root.variable, ends, bits, root.balls)
