"""Evaluates the terms that claims may hold: sums, Taylor coefficients, derivatives, series and radii.

A new kind of term needs one row in `ClaimEvaluator._rule`, and one in `is_rigorous` if its ball is a guess.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache, partial, reduce
from operator import add, mul
from typing import Any

import mpmath
import sympy
from flint import acb, arb, ctx
from gmpy2 import mpq

from eulerproof.formulas.binding import free_letters
from eulerproof.formulas.euler import weight
from eulerproof.formulas.statements import ForAll, Formula, coefficient, derivative, is_predicate, radius
from eulerproof.formulas.substitution import is_series, sum_parts
from eulerproof.formulas.taylor import taylor_coefficients
from eulerproof.formulas.trees import LOOPS, holds_any, nodes_of
from eulerproof.numbers.arithmetic import (
    BALLS,
    FLOATS,
    Arithmetic,
    BeyondReachError,
    UndefinedError,
    UnresolvedError,
)
from eulerproof.numbers.balls import to_ball, to_mpmath
from eulerproof.numbers.evaluator import MAX_SUM_LENGTH, Compiled, Evaluator, Point
from eulerproof.numbers.exact import EXACT, RATIONAL
from eulerproof.numbers.precision import working_bits
from eulerproof.proof.checks.budget import BUDGET, Budget, charge
from eulerproof.proof.checks.columns import Columns
from eulerproof.proof.checks.memory import Memory, whole
from eulerproof.proof.checks.recurrences import RECURRENCE_TERMS, growth_factors
from eulerproof.summation.estimates.extrapolation import series_sum

# A point, with each value a formula that has no symbols.
Values = Mapping[sympy.Symbol, sympy.Expr]

_CALCULUS = (sympy.Integral, sympy.Limit, sympy.Derivative)
_MAX_TAYLOR_ORDER = 40_000
_FIRST_MEASURED_TERM = 2
_MAX_REMEMBERED = 60_000
# A very long sum is cut into about this many blocks, each longer than the last by a steady ratio.
_BLOCK_BUDGET, _COARSEST_BLOCKS, _BLOCK_BITS = 1200, 3, 512
_LAST_BLOCK_BITS = 400
# Sums up to this length stay exact where they can, so that ties show. Longer ones go by columns.
_LONGEST_EXACT_SUM = 64
_COLUMN_GAIN = 4
_MAX_EXPONENT_BITS = 10_000
_MAX_ARGUMENT_BITS = {
    **dict.fromkeys((sympy.besseli, sympy.besselj, sympy.zeta), 13),
    sympy.polylog: 7,
}
_QUICK_AT_ANY_SIZE = (sympy.log, sympy.Abs, sympy.re, sympy.im, sympy.conjugate, sympy.atan, sympy.arg)


def is_endless(node: Formula) -> bool:
    """Whether it is an infinite series or product, an integral, a limit or a typed derivative."""
    if isinstance(node, LOOPS):
        return len(node.args) == 2 and (node.args[1][1] is -sympy.oo or node.args[1][2] is sympy.oo)
    return isinstance(node, _CALCULUS)


@lru_cache(maxsize=1 << 14)
def is_rigorous(formula: Formula) -> bool:
    """Whether a ball around the formula's value is sure to hold it."""
    is_measured = is_series(formula) or is_predicate(formula) or isinstance(formula, radius | ForAll)
    return not (is_measured or is_endless(formula)) and all(map(is_rigorous, formula.args))


@lru_cache(maxsize=1 << 14)
def nesting(node: Formula) -> int:
    """How many loops deep the evaluation goes."""
    depth = max(map(nesting, node.args), default=0)
    return depth + (len(node.args) - 1 if isinstance(node, LOOPS) else 0)


def is_quick(formula: Formula) -> bool:
    """Whether it costs about the same at n = 10^40 as at n = 1."""
    return not holds_any(formula, (*LOOPS, *_CALCULUS, coefficient, radius, weight))


class ClaimEvaluator(Evaluator):
    """Remembers what is costly, since the steps of a proof share most of their parts.

    Taylor series and recurrences are found in Arb, whichever arithmetic asks for them. Sums are charged
    to the budget that a point carries.
    """

    def __init__(self, arithmetic: Arithmetic) -> None:
        super().__init__(arithmetic)
        self.compile = lru_cache(maxsize=1 << 13)(self._compile)  # type: ignore[method-assign]
        self._constant = lru_cache(maxsize=1 << 13)(lambda value, _: self.compile(value)({}))
        self._memory, self._costly = Memory(_MAX_REMEMBERED), Memory(_MAX_REMEMBERED // 4)

    def point(self, values: Values, budget: Budget | None = None) -> dict[sympy.Symbol, Any]:
        bits = ctx.prec
        return {BUDGET: budget} | {symbol: self._constant(value, bits) for symbol, value in values.items()}

    def _compile(self, formula: Formula) -> Compiled:
        if (rule := self._rule(formula)) is not None:
            return self._costly.keeping(formula, rule(formula))
        compiled = self._folded(formula) if formula.is_Add or formula.is_Mul else super().compile(formula)
        is_costly = (formula.is_Pow and formula.exp != -1) or (
            formula.is_Function and not isinstance(formula, weight)
        )
        is_constant = formula.args and not free_letters(formula)
        return self._memory.keeping(formula, compiled) if is_costly or is_constant else compiled

    def _rule(self, formula: Formula) -> Callable[[Any], Compiled] | None:
        if isinstance(formula, LOOPS):
            if len(formula.args) > 2:
                return None
            return self._series if is_series(formula) else self._finite_loop
        rules: dict[type, Callable[[Any], Compiled]] = {
            coefficient: self._coefficient,
            derivative: self._derivative,
            radius: self._radius,
        }
        return rules.get(type(formula))

    def _folded(self, formula: sympy.Add | sympy.Mul) -> Compiled:
        first, *others = map(self.compile, formula.args)
        combine, directly = (self.add, add) if formula.is_Add else (self.multiply, mul)

        def evaluate(point: Point) -> Any:
            result = first(point)
            for other in others:
                value = other(point)
                if type(value) is not acb:
                    result = combine(result, value)
                elif type(result) is acb:
                    result = directly(result, value)
                elif type(result) is RATIONAL and result.is_integer():
                    result = directly(value, int(result))
                else:
                    result = directly(self.rounded(result), value)
            return result

        return evaluate

    def apply(self, function: type, *arguments: Any) -> Any:
        """No time limit can interrupt a call into a library, so one that would not finish is not made."""
        if function not in _QUICK_AT_ANY_SIZE and (
            _exceeds(arguments[0], _MAX_ARGUMENT_BITS.get(function, _MAX_EXPONENT_BITS))
            or _exceeds(arguments[-1], _MAX_EXPONENT_BITS)
        ):
            raise BeyondReachError(f"the argument of {function.__name__} is too large")
        return super().apply(function, *arguments)

    def power(self, base: Any, exponent: Any) -> Any:
        if _exceeds(exponent, _MAX_EXPONENT_BITS):
            raise BeyondReachError("an exponent is too large")
        return super().power(base, exponent)

    def integer(self, value: Any) -> int:
        if type(value) in EXACT:
            return super().integer(value)
        ball = to_ball(value)
        if ball.is_exact() and not _exceeds(ball, 64) and (exact := ball.unique_fmpz()) is not None:
            return int(exact)
        if self.arithmetic is not BALLS or ball.contains_integer():
            raise BeyondReachError("a count is not known exactly")
        return super().integer(value)

    def _from_ball(self, ball: acb) -> Any:
        return ball if self.arithmetic is BALLS else to_mpmath(ball)

    def _adds_in_columns(self, term: Formula) -> bool:
        return self.arithmetic is BALLS

    def _finite_loop(self, loop: sympy.Sum | sympy.Product) -> Compiled:
        body, (index, *ends) = loop.args
        if any(end.is_infinite for end in ends if end.is_Atom):
            return super().compile(loop)
        term, first, last, size = self.compile(body), *map(self.compile, ends), len(nodes_of(body))
        is_sum = isinstance(loop, sympy.Sum)
        combine, empty = (self.add, mpq(0)) if is_sum else (self.multiply, mpq(1))
        breadth = 8 if nesting(body) else 1
        allows_columns = is_sum and self._adds_in_columns(body)
        allows_blocks = is_sum and self.arithmetic is BALLS and is_quick(body)
        in_blocks = self._costly.keeping(loop, partial(self._in_blocks, loop))

        def evaluate(point: Point) -> Any:
            start, stop = self.integer(first(point)), self.integer(last(point))
            if stop < start - 1:
                # Conventions differ: sympy negates such a sum, and most people call it empty.
                raise UndefinedError("a sum runs backwards")
            if stop - start >= MAX_SUM_LENGTH:
                if not allows_blocks or max(-start, stop).bit_length() > _LAST_BLOCK_BITS:
                    raise BeyondReachError(f"a sum has more than {MAX_SUM_LENGTH:,} terms")
                with working_bits(_BLOCK_BITS):
                    return in_blocks(point)
            if allows_columns and (stop - start + 1) * breadth > _LONGEST_EXACT_SUM:
                charge(point, (stop - start + 1) * size * breadth // _COLUMN_GAIN)
                return sum(_COLUMNS.terms(body, index, point, start, stop + 1), acb(0))
            charge(point, (stop - start + 1) * size)
            result, inside = empty, dict(point)
            for position in range(start, stop + 1):
                inside[index] = whole(position)
                result = combine(result, term(inside))
            return result

        return evaluate

    def _in_blocks(self, loop: sympy.Sum, point: Point) -> acb:
        """A wide but rigorous ball for a very long sum: one ball holds all the terms of a block."""
        body, (index, *ends) = loop.args
        start, stop = (self.integer(self.compile(end)(point)) for end in ends)
        term, size, total = self.compile(body), len(nodes_of(body)), acb(0)
        fineness = max(_COARSEST_BLOCKS, _BLOCK_BUDGET // max(-start, stop).bit_length())
        while start <= stop:
            end = min(stop, start + abs(start) // fineness)
            block = whole(start) if end == start else acb(arb(start).union(arb(end)))
            try:
                total += (end - start + 1) * self.rounded(term({**point, index: block}))
            except UnresolvedError as error:
                raise BeyondReachError(f"a sum has more than {MAX_SUM_LENGTH:,} terms") from error
            start = end + 1
            charge(point, size)
        return total

    def _coefficient(self, node: coefficient) -> Compiled:
        order, at_centre = self.compile(node.args[2]), IN_BALLS.compile(node.body)
        series = sympy.Basic.__new__(coefficient, node.body, node.variable, sympy.S.Zero)
        found = self._shared_list(series)

        def evaluate(point: Point) -> Any:
            wanted, known = self.integer(order(point)), found(point)
            if wanted < 0:
                raise UndefinedError("a Taylor coefficient has no negative order")
            if wanted > _MAX_TAYLOR_ORDER:
                raise BeyondReachError("the Taylor coefficient is too far out")
            if wanted >= len(known):
                point, count = _in_balls(point), max(wanted + 1, 4 * len(known), 8)
                at_centre({**point, node.variable: whole(0)})
                charge(point, count)
                known[:] = taylor_coefficients(IN_BALLS, node.body, node.variable, acb(0), count, point)
            return self._from_ball(known[wanted])

        return evaluate

    @lru_cache(maxsize=1024)  # noqa: B019, as the two evaluators live as long as the process
    def _shared_list(self, key: Formula) -> Compiled:
        return self._costly.keeping(key, lambda point: [])

    def _derivative(self, node: derivative) -> Compiled:
        body, place = IN_BALLS.compile(node.body), IN_BALLS.compile(node.args[2])

        def evaluate(point: Point) -> Any:
            point = _in_balls(point)
            body({**point, node.variable: (centre := place(point))})
            series = taylor_coefficients(
                IN_BALLS, node.body, node.variable, IN_BALLS.rounded(centre), 2, point
            )
            return self._from_ball(series[1])

        return evaluate

    def _radius(self, node: radius) -> Compiled:
        orders = range(_FIRST_MEASURED_TERM, _FIRST_MEASURED_TERM + RECURRENCE_TERMS)

        def evaluate(point: Point) -> Any:
            point = _in_balls(point)
            terms = [ball_at(node.body, {**point, node.variable: whole(n)}) for n in orders]
            largest = reduce(arb.max, map(abs, growth_factors(terms, _FIRST_MEASURED_TERM)))
            return self._from_ball(acb(1 / largest))

        return evaluate

    def _series(self, total: sympy.Sum) -> Compiled:
        term, index, first, _ = sum_parts(total)
        first_at, size = IN_BALLS.compile(first), len(nodes_of(term))

        def evaluate(point: Point) -> Any:
            point = _in_balls(point)
            start = self.integer(first_at(point))

            def terms(low: int, high: int) -> Iterator[acb]:
                charge(point, (high - low) * size // _COLUMN_GAIN)
                return _COLUMNS.terms(term, index, point, start + low, start + high)

            return self._from_ball(series_sum(terms))

        return evaluate


IN_BALLS = ClaimEvaluator(BALLS)
IN_FLOATS = ClaimEvaluator(FLOATS)
_COLUMNS = Columns(IN_BALLS)


def ball_at(formula: sympy.Expr, point: Point) -> acb:
    return IN_BALLS.rounded(IN_BALLS.compile(formula)(point))


def _exceeds(value: Any, bits: int) -> bool:
    """Roughly, whether |value| may be above 2^bits."""
    if type(value) in EXACT:
        ratio = value if type(value) is RATIONAL else value.ratio
        return bool(ratio.numerator.bit_length() - ratio.denominator.bit_length() > bits)
    if isinstance(value, acb):
        return bool(value.abs_upper() > _power_of_two(bits))
    return type(value) in (mpmath.mpf, mpmath.mpc) and bool(mpmath.mag(value) > bits)


@lru_cache(maxsize=16)
def _power_of_two(exponent: int) -> arb:
    return arb((1, exponent))


def _in_balls(point: Point) -> Point:
    kept = (*EXACT, Budget, type(None))
    return {symbol: value if type(value) in kept else to_ball(value) for symbol, value in point.items()}
