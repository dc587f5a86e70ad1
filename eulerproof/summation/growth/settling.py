"""The rewritings that hold only from some n on, such as n − 500 for |n − 500|, or sin(y)/y for sinc y."""

from collections.abc import Callable
from contextlib import suppress

import sympy
from flint import acb

from eulerproof.formulas.arguments import n, rough, stays_real
from eulerproof.formulas.rebuilding import multiplied_out, rebuilt, substituted
from eulerproof.formulas.trees import node
from eulerproof.numbers.arithmetic import NoBoundError
from eulerproof.numbers.functions import FUNCTIONS
from eulerproof.numbers.precision import working_bits
from eulerproof.summation.growth.analytic import BOUND_BITS, expand, starts
from eulerproof.summation.growth.stirling import as_line, as_power_tails, inner_sum_as_power_tails

_MAX_UNROLLED = 12


def settled(formula: sympy.Expr) -> tuple[sympy.Expr, int]:
    """A formula with fewer cases, and the n from which it equals the one given."""
    settler = _Settler()
    with working_bits(BOUND_BITS):
        return settler.settle(formula), settler.start


class _Settler:
    def __init__(self) -> None:
        self.start = 1

    def settle(self, formula: sympy.Basic) -> sympy.Basic:
        if not formula.has(n) or formula.is_Atom or isinstance(formula, sympy.Product):
            return formula
        if isinstance(formula, sympy.Sum):
            return self._inner_sum(formula)
        if (rewritten := as_power_tails(formula)) is not None:
            return rewritten
        parts = [self.settle(part) for part in formula.args]
        with suppress(NoBoundError):
            return self._one_case(type(formula), parts)
        return formula if tuple(parts) == formula.args else rebuilt(formula, parts)

    def _inner_sum(self, total: sympy.Sum) -> sympy.Expr:
        (index, first, last), *others = total.limits
        if not others and (span := multiplied_out(last - first)).is_Integer and 0 <= span < _MAX_UNROLLED:
            return self.settle(
                sympy.Add(*(substituted(total.function, {index: first + step}) for step in range(span + 1)))
            )
        with suppress(NoBoundError):
            if (rewritten := inner_sum_as_power_tails(total)) is not None and self._sign(last - first) > 0:
                return rewritten
        return total

    def _one_case(self, kind: type, parts: list[sympy.Expr]) -> sympy.Basic:
        first, last = parts[0], parts[-1]
        if issubclass(kind, sympy.core.relational.Relational):
            return kind(self._sign(first - last), 0)
        if kind is sympy.Pow and first == 0 and self._sign(last) > 0:
            return sympy.S.Zero
        if kind in (sympy.fibonacci, sympy.lucas) and len(parts) == 1 and first.is_integer:
            rising, falling = (((1 + sign * sympy.sqrt(5)) / 2) ** first for sign in (1, -1))
            return rising + falling if kind is sympy.lucas else (rising - falling) / sympy.sqrt(5)
        if kind is sympy.RisingFactorial and not first.has(n) and rough(first).gamma().is_finite():
            return sympy.gamma(first + last) / sympy.gamma(first, evaluate=False)
        if kind is sympy.factorial2 and (first.is_even or first.is_odd):
            scale = 1 if first.is_even else sympy.sqrt(2 / sympy.pi)
            return scale * 2 ** (first / 2) * sympy.gamma(first / 2 + 1)
        if kind is sympy.chebyshevt and not last.has(n) and first.is_integer:
            return sympy.cos(first * sympy.acos(last))
        if kind is sympy.acot and self._sign(first) != 0:
            return sympy.atan(1 / first)
        if kind is sympy.sign:
            return self._sign(first)
        if kind is sympy.Abs:
            return self._sign(first) * first
        if kind in (sympy.Max, sympy.Min):
            rest = last if len(parts) == 2 else self._one_case(kind, parts[1:])
            return first if (self._sign(first - rest) > 0) == (kind is sympy.Max) else rest
        if kind is sympy.atan and first.is_polynomial(n):
            return self._sign(first) * sympy.pi / 2 - sympy.atan(1 / first)
        if kind is sympy.zeta and len(parts) == 1 and as_line(first):
            return 1 + node(sympy.zeta, first, sympy.Integer(2))
        if kind is sympy.binomial:
            return self._binomial(first, last)
        if kind is sympy.sinc:
            for points in FUNCTIONS[kind].removable:
                self._leading(last - points.at(0), lambda ball: not ball.contains(0))
            return sympy.sin(last) / last
        raise NoBoundError

    def _binomial(self, top: sympy.Expr, bottom: sympy.Expr) -> sympy.Expr:
        """By Γ, from where none of its arguments is at a pole."""
        if not top.has(n) and bottom.is_integer and self._sign(bottom) > 0:
            if top.is_Integer and top >= 0:
                self._sign(bottom - top)
                return sympy.S.Zero
            return (-1) ** bottom * self._quotient_of_gammas(bottom - top, bottom + 1, -top)
        return self._quotient_of_gammas(top + 1, bottom + 1, multiplied_out(top - bottom + 1))

    def _quotient_of_gammas(self, top: sympy.Expr, left: sympy.Expr, right: sympy.Expr) -> sympy.Expr:
        for y in (top, left, right):
            if y.has(n):
                self._leading(y, lambda ball: ball.real > 0)
            elif not rough(y).gamma().is_finite():
                raise NoBoundError
        return sympy.gamma(top) / sympy.gamma(left) / sympy.gamma(right)

    def _sign(self, formula: sympy.Expr) -> sympy.Integer:
        """The sign that the formula keeps from `self.start` on."""
        if formula == 0:
            return sympy.S.Zero
        if not stays_real(formula):
            raise NoBoundError
        return sympy.Integer(
            1 if self._leading(formula, lambda ball: not ball.real.contains(0)).real > 0 else -1
        )

    def _leading(self, formula: sympy.Expr, is_clear: Callable[[acb], bool]) -> acb:
        """A ball that holds the formula over its scale. The start moves as far as `is_clear` needs."""
        for start in starts():
            with suppress(NoBoundError):
                expansion = expand(formula, start)
                if is_clear(leading := expansion.relative_to(expansion.scale)):
                    self.start = max(self.start, start)
                    return leading
        raise NoBoundError
