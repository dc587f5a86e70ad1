"""Infinite series and products, integrals, limits and derivatives, in two evaluators.

`CERTIFIED` gives a ball that surely holds the value, or gives up. `ESTIMATED` goes on to guess.
The code that finds bounds is loaded only when it is needed, since most claims never call for it.
"""

from collections.abc import Callable
from functools import lru_cache, partial, reduce
from itertools import pairwise
from typing import Any

import sympy
from flint import acb, ctx
from gmpy2 import mpq

from eulerproof.formulas.binding import free_letters, put_in
from eulerproof.formulas.euler import weight
from eulerproof.formulas.statements import (
    WRITTEN_LOOPS,
    Binder,
    Formula,
    coefficient,
    conjugate,
    held,
    im,
    modulus,
    radius,
    re,
)
from eulerproof.formulas.trees import LOOPS, holds_any, node, nodes_of
from eulerproof.numbers.arithmetic import BALLS, BeyondReachError, NoBoundError, UndefinedError
from eulerproof.numbers.evaluator import Compiled, Point
from eulerproof.numbers.exact import EXACT
from eulerproof.numbers.precision import working_bits
from eulerproof.proof.checks.budget import Budget, charge
from eulerproof.proof.checks.constants import Tower, as_formula
from eulerproof.proof.checks.examples import Supplied
from eulerproof.proof.checks.values import IN_BALLS, ClaimEvaluator, Values, is_endless, is_quick
from eulerproof.summation.estimates import extrapolation, quadrature
from eulerproof.summation.estimates.extrapolation import series_sum
from eulerproof.summation.finding import Finding

# Taking a formula apart costs about as much as this many operations.
_WORK_PER_STUDY = {
    sympy.Sum: 7000,
    sympy.Product: 12_000,
    sympy.Limit: 3000,
    sympy.Integral: 1000,
    sympy.Derivative: 500,
}
# A real letter must not be tried at whole numbers alone.
_OFF_BEAT = mpq(1393, 985)
_NOT_ANALYTIC = (sympy.Abs, sympy.re, sympy.im, sympy.conjugate, sympy.arg, sympy.sign)
_WAVES = (sympy.sin, sympy.cos, sympy.Mod, sympy.frac, sympy.besselj, sympy.bessely)
_WITH_POLES = (sympy.tan, sympy.cot, sympy.sec, sympy.csc)
_KEEPING_SHAPE = (sympy.Add, sympy.Mul, sympy.Abs, sympy.re, sympy.im, Supplied, *LOOPS, sympy.Integral)
_WITH_KINKS = (*_NOT_ANALYTIC, sympy.Piecewise, sympy.Max, sympy.Min, sympy.floor, sympy.ceiling)
_PLAIN_KINDS: dict[type, type] = {
    **{written: kind for kind, written in WRITTEN_LOOPS.items()},
    **{kind: kind.sympy_twin for kind in (modulus, re, im, conjugate)},
}


@lru_cache(maxsize=4096)
def is_certifiable(formula: Formula) -> bool:
    """Whether it is a relation with something endless in it, and nothing that can only be measured."""
    is_measured = not formula.is_Relational or holds_any(formula, (radius, coefficient))
    return not is_measured and any(map(is_endless, nodes_of(formula)))


class EndlessEvaluator(ClaimEvaluator):
    """A certificate needs the letters' exact values, so each ball of a point is traced to its formula."""

    def __init__(self) -> None:
        super().__init__(BALLS)
        self._origins: dict[int, tuple[acb, sympy.Expr]] = {}

    def point(self, values: Values, budget: Budget | None = None) -> dict[sympy.Symbol, Any]:
        point = super().point(values, budget)
        self._origins = {id(point[symbol]): (point[symbol], value) for symbol, value in values.items()}
        return point

    def _rule(self, formula: Formula) -> Callable[[Any], Compiled] | None:
        return self._endless if is_endless(formula) else super()._rule(formula)

    def _adds_in_columns(self, term: Formula) -> bool:
        return not any(map(is_endless, nodes_of(term)))

    def _endless(self, formula: sympy.Expr) -> Compiled:
        def evaluate(point: Point) -> Any:
            if isinstance(formula, sympy.Derivative) and _depends_on_direction(formula):
                raise BeyondReachError("a derivative in a complex letter needs an analytic formula")
            found = self._certified(formula, point)
            if found.standing in ("diverges", "no_term"):
                raise UndefinedError(found.reason)
            return found.ball if found.standing == "certified" else self._without_bound(formula, point, found)

        return evaluate

    def _without_bound(self, formula: sympy.Expr, point: Point, found: Finding) -> acb:
        raise BeyondReachError(found.reason)

    def _certified(self, formula: sympy.Expr, point: Point) -> Finding:
        values = self._exact(formula, point)
        if values is None:
            return Finding("unknown", reason="no bound is known for such a formula")
        found = _certified(plain := _plain(formula), tuple(values.items()), ctx.prec)
        charge(point, _WORK_PER_STUDY[type(plain)] + found.terms * len(nodes_of(formula)) * ctx.prec // 200)
        return found

    def _exact(self, formula: sympy.Expr, point: Point) -> Values | None:
        values = {}
        for symbol in free_letters(formula):
            if type(number := point[symbol]) not in EXACT and id(number) not in self._origins:
                return None
            values[symbol] = as_formula(number) if type(number) in EXACT else self._origins[id(number)][1]
        if any(holds_any(part, (Binder, Tower, weight)) for part in (formula, *values.values())):
            return None
        return {symbol: _plain(value) for symbol, value in values.items()}


class GuessingEvaluator(EndlessEvaluator):
    def _without_bound(self, formula: sympy.Expr, point: Point, found: Finding) -> acb:
        body, size = self.compile(formula.args[0]), len(nodes_of(formula))
        letter = formula.args[1] if isinstance(formula, sympy.Limit) else formula.args[1][0]
        is_unbounded = isinstance(formula, sympy.Limit) or formula.args[1].has(sympy.oo, -sympy.oo)
        if is_unbounded and _may_spike(formula.args[0], letter):
            raise BeyondReachError("it may have rare spikes or poles, which an estimate would miss")

        def f(value: Any) -> acb:
            charge(point, size * (1 + ctx.prec // 200))
            try:
                return self.rounded(body({**point, letter: value}))
            except UndefinedError as error:
                if isinstance(formula, LOOPS):
                    raise
                raise BeyondReachError(f"nearby, {error}") from None

        def fresh(part: sympy.Expr) -> Any:
            """At the precision now in force, though the point was found at a lower one."""
            exact = self._exact(part, point) or {}
            return self.compile(put_in(part, exact))(point)

        if isinstance(formula, LOOPS):
            return self._loop_estimate(formula, point, f)
        if isinstance(formula, sympy.Integral):
            return self._integral_estimate(formula, point, f, fresh)
        if isinstance(formula, sympy.Limit):
            return _limit_estimate(formula, f, fresh)
        order = self.integer(self.compile(formula.args[1][1])(point))
        if order < 0:
            raise UndefinedError("a derivative has no negative order")
        if order > 1 and holds_any(_plain(formula), _WITH_KINKS):
            raise BeyondReachError("differences cannot show that a higher derivative exists at a kink")
        exact = self._exact(letter, point)
        place = self.compile(exact[letter] if exact else letter)
        return extrapolation.derivative(lambda k, bits: f(self.add(place(point), mpq(k, 1 << bits))), order)

    def _loop_estimate(self, loop: sympy.Expr, point: Point, f: Callable[[Any], acb]) -> acb:
        _, first, last = loop.args[1]
        low, high = (
            None if end.is_infinite else self.integer(self.compile(end)(point)) for end in (first, last)
        )
        rays = [(low, 1)] if low is not None else [(high, -1)] if high is not None else [(0, 1), (-1, -1)]
        is_sum = isinstance(loop, sympy.Sum)

        def terms(start: int, step: int, low: int, high: int) -> list[acb]:
            values = [f(mpq(start + step * k)) for k in range(low, high)]
            return values if is_sum else list(map(acb.log, values))

        total = sum((series_sum(partial(terms, *ray)) for ray in rays), acb(0))
        return total if is_sum else total.exp()

    def _integral_estimate(
        self, integral: sympy.Expr, point: Point, f: Callable[[Any], acb], fresh: Callable[[sympy.Expr], Any]
    ) -> acb:
        from eulerproof.summation.quadrature import stops_between

        body, (x, *ends) = integral.args
        sign, stops = 1, [ends[0], *[sympy.S.Zero] * all(end.is_infinite for end in ends), ends[1]]
        if (exact := self._exact(integral, point)) is not None:
            body, (x, *ends) = put_in(_plain(integral), exact).args
            try:
                sign, stops = stops_between(body, x, *ends, keeps_regular=True)
            except NoBoundError:
                raise BeyondReachError("an integral's ends have to be real") from None
        if stops and (stops[0] is sympy.oo or stops[-1] is -sympy.oo):
            sign, stops = -sign, stops[::-1]

        def rounded(stop: sympy.Expr) -> acb:
            return self.rounded(fresh(stop))

        places = [None if stop.is_infinite else partial(rounded, stop) for stop in stops]
        return sign * sum((quadrature.integral(f, *piece) for piece in pairwise(places)), acb(0))


def _depends_on_direction(derivative: sympy.Derivative) -> bool:
    """Difference quotients are taken along the real axis alone."""
    body, (letter, _) = _plain(derivative).args
    return not letter.is_real and any(part.has(letter) for part in body.atoms(*_NOT_ANALYTIC))


def _may_spike(body: Formula, letter: sympy.Symbol, is_exposed: bool = False) -> bool:
    """Whether a wave in `letter` has poles, or stands in a denominator, an exponent or a function."""
    if not body.has(letter):
        return False
    if isinstance(body, _WITH_POLES) or (is_exposed and isinstance(body, _WAVES)):
        return True
    if body.is_Pow:
        base, exponent = body.args
        is_divisor = not exponent.is_nonnegative or exponent.has(letter)
        return _may_spike(base, letter, is_exposed or is_divisor) or _may_spike(exponent, letter, True)
    is_exposed |= not isinstance(body, _KEEPING_SHAPE)
    return any(_may_spike(part, letter, is_exposed) for part in body.args)


def _limit_estimate(limit: sympy.Limit, f: Callable[[Any], acb], fresh: Callable[[sympy.Expr], Any]) -> acb:
    from eulerproof.summation.limits import approaches

    body, x, point, side = limit.args
    method = extrapolation.limit_far_out if is_quick(body) else extrapolation.limit_by_extrapolation

    def along(side: int, s: int) -> acb:
        if point.is_infinite:
            return f(side * s * (mpq(1) if x.is_integer else _OFF_BEAT))
        return f(IN_BALLS.add(fresh(point), side / (s * _OFF_BEAT)))

    return reduce(acb.union, (method(partial(along, one.side)) for one in approaches(x, point, side.name)))


CERTIFIED, ESTIMATED = EndlessEvaluator(), GuessingEvaluator()


@lru_cache(maxsize=1024)
def _certified(
    formula: sympy.Expr, values: tuple[tuple[sympy.Symbol, sympy.Expr], ...], bits: int
) -> Finding:
    from eulerproof.summation.calculus import certified_value

    with working_bits(bits):
        return certified_value(formula, dict(values))


def _plain(formula: Formula) -> Formula:
    """Without the wrappers that only claims have."""
    if isinstance(formula, held):
        return _plain(formula.args[0])
    if isinstance(formula, Supplied):
        # Its first condition is that the value be real.
        value, conditions = _plain(formula.args[0]), formula.args[1:]
        if not conditions or (len(conditions) == 1 and value.is_real):
            return value
    if formula.is_Atom:
        return formula
    return node(_PLAIN_KINDS.get(type(formula), type(formula)), *map(_plain, formula.args))
