"""From a formula to its `Asymptote`, as its letter tends to a point from one side."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from operator import add, mul

import sympy
from flint import acb, arb, fmpq
from gmpy2 import mpq
from sympy import I, S, log, pi, sqrt

from eulerproof.errors import DisagreementError, InputError
from eulerproof.formulas.arguments import ball, keeps_reals, n
from eulerproof.formulas.binding import free_letters
from eulerproof.formulas.definitions import minus, spelt_out
from eulerproof.formulas.elementary import written_out
from eulerproof.formulas.holomorphic import holomorphic, taylor
from eulerproof.formulas.parser import tidied_or_refused
from eulerproof.formulas.rebuilding import substituted
from eulerproof.formulas.trees import grafted, node
from eulerproof.numbers.arithmetic import NoBoundError, UndefinedError
from eulerproof.numbers.balls import ball_function
from eulerproof.summation.asymptotics.asymptote import Asymptote
from eulerproof.summation.asymptotics.constants import Constant, ball_of, constant, formula_of, is_zero
from eulerproof.summation.asymptotics.large import AT_LARGE
from eulerproof.summation.asymptotics.scales import LINE, ONE, Scale, TooEarlyError
from eulerproof.summation.growth.stirling import inner_sum_as_power_tails

_START_BITS = (2, 4, 8, 12, 16, 32, 128, 512)
_MAX_SHIFT = 50
_Y = sympy.Dummy("y")
_MORE_FORMULAS: dict[type, sympy.Expr] = {
    sympy.acos: pi / 2 + I * log(I * _Y + sqrt(1 - _Y**2)),
    sympy.acosh: log(_Y + sqrt(_Y + 1) * sqrt(_Y - 1)),
}
_SIGNS_THAT_SATISFY = {"==": {0}, "!=": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}


@dataclass(frozen=True)
class Approach:
    """x = point + side/s, or x = side·s if the point is None."""

    x: sympy.Symbol
    point: sympy.Expr | None
    side: int

    def at(self, s: arb) -> acb:
        return acb(self.side * s) if self.point is None else ball(self.point) + self.side / s

    def expansion(self, formula: sympy.Expr, length: int, earliest: int = 4) -> Asymptote:
        """From the first start that allows one. Raises `NoBoundError`."""
        for start in dict.fromkeys(max(earliest, 1 << bits) for bits in _START_BITS):
            with suppress(TooEarlyError):
                zero = Asymptote(start, length)
                x = zero.term(self.side, Scale(*LINE).power(1 if self.point is None else -1))
                x += zero.term(constant(tidied_for_a_bound(self.point or S.Zero)))
                return self._checked(formula, _Expander(zero, {self.x: x}).of(formula))
        raise NoBoundError

    def _checked(self, formula: sympy.Expr, found: Asymptote) -> Asymptote:
        """Some constants came out of sympy's algebra, so hold the result against the formula itself."""
        for s in (found.start + 1, 3 * found.start + 2):
            place = self.side * s if self.point is None else self.at(arb(s))
            with suppress(InputError, UndefinedError):
                if not found.holds(arb(s), ball_function(formula, self.x)(place)):
                    raise DisagreementError("a formula differs from its asymptotic expansion")
        return found


def tidied_for_a_bound(value: sympy.Expr) -> sympy.Expr:
    """What cannot be tidied has no bound."""
    try:
        return tidied_or_refused(value)
    except InputError:
        raise NoBoundError from None


class _Expander:
    def __init__(self, zero: Asymptote, letters: Mapping[sympy.Symbol, Asymptote]) -> None:
        self.zero, self.known = zero, dict[sympy.Basic, Asymptote](letters)

    def of(self, formula: sympy.Expr) -> Asymptote:
        if formula not in self.known:
            self.known[formula] = self._of(formula)
        return self.known[formula]

    def _composed(self, formula: sympy.Expr, y: Asymptote) -> Asymptote:
        return _Expander(self.zero, {_Y: y}).of(formula)

    def _of(self, formula: sympy.Expr) -> Asymptote:
        if not free_letters(formula):
            return self.zero.term(constant(tidied_for_a_bound(formula)))
        if (simpler := spelt_out(formula)) is not None:
            return self.of(simpler)
        if formula.is_Add or formula.is_Mul:
            return reduce(add if formula.is_Add else mul, map(self.of, formula.args))
        if isinstance(formula, sympy.Piecewise):
            for value, condition in formula.args:
                if self._holds(condition):
                    return self.of(value)
            raise NoBoundError
        if isinstance(formula, sympy.Sum):
            return self._partial_sum(formula)
        if formula.is_Pow and free_letters(formula.exp):
            return (self.of(formula.exp) * self.of(formula.base).log()).exp()
        if formula.is_Pow:
            return self._function(node(sympy.Pow, _Y, tidied_for_a_bound(formula.exp)), self.of(formula.base))
        if not formula.is_Function or any(map(free_letters, formula.args[:-1])):
            raise NoBoundError
        return self._function(
            node(type(formula), *map(tidied_for_a_bound, formula.args[:-1]), _Y), self.of(formula.args[-1])
        )

    def _holds(self, condition: sympy.Basic) -> bool:
        if condition.is_Relational:
            return self.of(minus(*condition.args)).sign() in _SIGNS_THAT_SATISFY[condition.rel_op]
        if isinstance(condition, sympy.And | sympy.Or):
            return (all if isinstance(condition, sympy.And) else any)(map(self._holds, condition.args))
        if condition is not S.true:
            raise NoBoundError
        return True

    def _partial_sum(self, total: sympy.Sum) -> Asymptote:
        letter, *others = free_letters(total)
        if others or not letter.is_integer:
            raise NoBoundError
        renamed = grafted(total, {total.limits[0][0]: sympy.Dummy(integer=True), letter: n})
        if (tails := inner_sum_as_power_tails(tidied_for_a_bound(renamed))) is None:
            raise NoBoundError
        return self._composed(grafted(tails, {n: _Y}), self.of(letter))

    def _function(self, call: sympy.Expr, y: Asymptote) -> Asymptote:
        """`call` is a function of the one letter _Y."""
        try:
            found = self._expanded(call, y)
        except TooEarlyError:
            raise
        except NoBoundError:
            return self._bounded(call, y)
        return (
            replace(found, is_real=True) if y.is_real and keeps_reals(call) and len(call.args) == 1 else found
        )

    def _expanded(self, call: sympy.Expr, y: Asymptote) -> Asymptote:
        kind = type(call)
        if call.is_Pow:
            exponent = constant(
                grafted(call.exp, {one: one.args[0] for one in call.exp.atoms(sympy.UnevaluatedExpr)})
            )
            return (
                (self.zero.term(exponent) * y.log()).exp()
                if type(exponent) is Constant
                else y.power(exponent)
            )
        if kind in _OWN_RULES and len(call.args) == 1:
            return _OWN_RULES[kind](y)
        formula = written_out(call) if len(call.args) == 1 else None
        formula = _MORE_FORMULAS.get(kind) if formula is None and len(call.args) == 1 else formula
        if formula is not None:
            return self._composed(formula, y)
        if y.bound is not None and y.bound.size.compare(ONE) > 0:
            if kind not in AT_LARGE or y.sign() < 0:
                raise NoBoundError
            return AT_LARGE[kind](*call.args[:-1], y)
        centre, small = y.apart()
        if kind in (sympy.gamma, sympy.polygamma) and _is_pole(centre):
            step = -1 * (1 / _Y).diff(_Y, call.args[0]) if kind is sympy.polygamma else 0
            beyond = node(kind, *call.args[:-1], _Y + 1)
            return self._composed(
                node(sympy.Mul, beyond, 1 / _Y) if kind is sympy.gamma else node(sympy.Add, beyond, step), y
            )
        return _by_taylor(call, formula_of(centre), small, y.is_real)

    def _bounded(self, call: sympy.Expr, y: Asymptote) -> Asymptote:
        """With no expansion, a function of a real argument may still keep within a range."""
        if not y.is_real:
            raise NoBoundError
        if isinstance(call, sympy.sin | sympy.cos | sympy.sign):
            return self.zero.within(arb(1), is_real=True)
        if isinstance(call, sympy.Abs) and y.bound is not None:
            return self.zero.within(y.bound.factor, y.bound.size, is_real=True)
        if isinstance(call, sympy.floor):
            return y + self.zero.within(arb(1), is_real=True)
        if not (values := holomorphic(call, _Y)(y.values(), False)).is_finite():
            raise NoBoundError
        return self.zero.within(values.abs_upper(), is_real=values.imag.is_zero())


def _is_pole(centre: object) -> bool:
    whole = ball_of(centre).unique_fmpz()
    return whole is not None and -_MAX_SHIFT < whole <= 0 and is_zero(centre + mpq(-int(whole)))


def _by_taylor(call: sympy.Expr, centre: sympy.Expr, small: Asymptote, is_real: bool) -> Asymptote:
    found, most, radius = taylor(call, _Y, centre, small.length)

    def coefficient(k: int) -> Constant:
        return Constant(found[k], lambda: _derivative(call, k, centre) / sympy.factorial(k))

    result = small.series(coefficient, most, radius)
    return replace(result, is_real=is_real and all(value.imag.is_zero() for value in found))


def _derivative(call: sympy.Expr, k: int, centre: sympy.Expr) -> sympy.Expr:
    """sympy's rules for a function with an order hold only at whole ones, so any other is hidden from it."""
    if len(call.args) == 1 or call.args[0].is_Integer:
        return call.diff(_Y, k).subs(_Y, centre)
    order = sympy.Dummy()
    return substituted(node(type(call), order, _Y).diff(_Y, k), {order: call.args[0], _Y: centre})


def _modulus(y: Asymptote) -> Asymptote:
    if y.is_real:
        return y * y.term(y.sign())
    return replace(y * y.conjugate(), is_real=True).power(mpq(1, 2))


def _floor(y: Asymptote) -> Asymptote:
    centre, others = y.apart()
    if not (y.is_real and others.fades):
        raise NoBoundError
    nearest = mpq(int((ball_of(centre).real.mid() + fmpq(1, 2)).floor().mid().unique_fmpz()))
    side = (y - y.term(nearest)).sign()
    if not (y - y.term(nearest)).most() < 1:
        raise TooEarlyError
    return y.term(nearest - (side < 0))


_OWN_RULES: dict[type, Callable[[Asymptote], Asymptote]] = {
    sympy.exp: Asymptote.exp,
    sympy.log: Asymptote.log,
    sympy.conjugate: Asymptote.conjugate,
    sympy.Abs: _modulus,
    sympy.sign: lambda y: y.term(y.sign()),
    sympy.floor: _floor,
}
