"""Whether every term of an infinite range has a value, in the formula as it was typed.

Each part that could lack one is shown to have it from some n on. Before that n it is evaluated on balls that
hold whole runs of indices. At the few indices that are left, the term itself is evaluated.
"""

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from math import lcm
from typing import Any

import sympy
from flint import acb, arb

from eulerproof.errors import InputError
from eulerproof.formulas.arguments import n, rough, stays_real
from eulerproof.formulas.binding import free_letters, put_in
from eulerproof.formulas.definitions import spelt_out
from eulerproof.formulas.parser import tidied_or_refused
from eulerproof.formulas.trees import LOOPS, grafted, minus, nodes_of, plus
from eulerproof.numbers.arithmetic import NoBoundError, UndefinedError, UnresolvedError
from eulerproof.numbers.balls import IN_BALLS, ball_function
from eulerproof.numbers.functions import NEGATIVE_AXIS, Function, row_for
from eulerproof.numbers.precision import working_bits
from eulerproof.series.coefficients import NoTermError
from eulerproof.summation.avoidance import Avoidance
from eulerproof.summation.features import near_features
from eulerproof.summation.growth.analytic import BOUND_BITS, LATEST_START
from eulerproof.summation.growth.settling import settled
from eulerproof.summation.growth.stirling import as_line
from eulerproof.summation.modes import MAX_PERIOD, period_of, periodic_parts_at
from eulerproof.summation.result import NoSumError

_OPENING_TERMS = 32
_MAX_RUNS = 40_000
_PRECISIONS = (BOUND_BITS, 1 << 10, 1 << 14)
_TOTAL = (
    *(sympy.Add, sympy.Mul, sympy.Abs, sympy.re, sympy.im, sympy.conjugate),
    *(sympy.And, sympy.Or, sympy.Not, sympy.Eq, sympy.Ne),
)
_ON_REALS = (sympy.Rel, sympy.Max, sympy.Min, sympy.floor, sympy.ceiling, sympy.sign)


@lru_cache(maxsize=256)
def has_all_terms(term: sympy.Expr, first: int) -> bool:
    """True if that is proved. Raises `NoTermError` at a term with none, and `NoSumError` at one in doubt."""
    with working_bits(BOUND_BITS):
        survey = _Survey(term, first)
        if survey.is_complete:
            _require_values(term, first, survey.exceptions)
            return True
        opening = range(first, first + _OPENING_TERMS)
        _require_values(term, first, {*opening, *near_features(term, first), *survey.exceptions})
        return _has_values_on_each_class(term, first)


def _has_values_on_each_class(term: sympy.Expr, first: int) -> bool:
    """A periodic condition may keep a part from its poles."""
    period = lcm(*map(period_of, nodes_of(term)))
    for residue in range(period if 1 < period <= MAX_PERIOD else 0):
        survey = _Survey(grafted(term, periodic_parts_at(term, residue, period)), first)
        _require_values(term, first, (k for k in survey.exceptions if k % period == residue))
        if not survey.is_complete:
            return False
    return 1 < period <= MAX_PERIOD


def _require_values(term: sympy.Expr, first: int, indices: Iterable[int]) -> None:
    function = ball_function(term, n)

    def is_finite(index: int, bits: int) -> bool:
        try:
            with working_bits(bits):
                return bool(function(index).is_finite())
        except UndefinedError:
            raise NoTermError(index) from None

    for index in sorted(indices):
        if index >= first and not any(is_finite(index, bits) for bits in _PRECISIONS):
            raise NoSumError(f"cannot tell whether term {index:,} has a value")


class _Survey(Avoidance):
    """If it `is_complete`, the formula has a value at each n ≥ first that is not among the `exceptions`."""

    def __init__(self, formula: sympy.Expr, first: int) -> None:
        super().__init__(first)
        self.is_complete = True
        self._seen: set[sympy.Basic] = set()
        #: The least value of each inner index.
        self._inner: dict[sympy.Symbol, int] = {}
        self._visit(formula)

    def _visit(self, part: sympy.Basic) -> None:
        if part.is_Atom or (part in self._seen and not self._inner):
            return
        self._seen.add(part)
        try:
            if not (letters := free_letters(part)):
                _constant(part)
            elif len(letters) == 1 and n not in letters:
                self._visit_inner(part, *letters)
            else:
                self._sweep(part, self._start_of_values(part))
        except (NoBoundError, InputError):
            self.is_complete = False

    def _visit_inner(self, part: sympy.Expr, index: sympy.Symbol) -> None:
        try:
            self._if(has_all_terms(put_in(part, {index: n}), self._inner[index]))
        except NoTermError as error:
            self.exceptions.add(error.index)
            raise

    def _start_of_values(self, part: sympy.Basic) -> int:
        if isinstance(part, sympy.Piecewise):
            return self._of_cases(part)
        if isinstance(part, LOOPS) and spelt_out(part) is None:
            return self._of_loop(part)
        for argument in () if isinstance(part, LOOPS) else part.args:
            self._visit(argument)
        if isinstance(part, _TOTAL) or (isinstance(part, sympy.binomial) and _are_whole(*part.args)):
            return self.first
        if isinstance(part, _ON_REALS):
            start = self.first if all(stays_real(one, self.first) for one in part.args) else LATEST_START
            return max(start, self._if(all(stays_real(one, start) for one in part.args)))
        if part.is_Pow:
            return self._of_power(*part.args)
        if isinstance(part, sympy.factorial2 | sympy.RisingFactorial) and _are_whole(part.args[-1]):
            return self.off_ray(plus(part.args[-1], sympy.S.One), NEGATIVE_AXIS)
        if (row := row_for(part)) is not None:
            return self._of_call(row, *part.args)
        self._if((definition := spelt_out(part)) is not None)
        self._visit(definition)
        return self.first

    def _of_power(self, base: sympy.Expr, exponent: sympy.Expr) -> int:
        if not free_letters(exponent) and ((power := rough(exponent)).is_zero() or power.real > 0):
            return self.first
        with suppress(NoBoundError):
            return self.off_zero(base)
        self._if(stays_real(exponent, self.first))
        return self.off_ray(exponent, NEGATIVE_AXIS)

    def _of_call(self, row: Function, *arguments: sympy.Expr) -> int:
        order, y = arguments[0], arguments[-1]
        starts = [self.off_points(y, poles) for poles in row.poles]
        starts += [self.off_points(order, poles) for poles in row.order_poles]
        if row.has_order:
            # Whether it has a value at a branch point depends on the order.
            starts += [self.off_ray(y, cut) for cut in row.cuts_at(_are_whole(order))]
        if row.order_counts:
            self._if(_are_whole(order))
            starts.append(self.off_ray(plus(order, sympy.S.One), NEGATIVE_AXIS))
        return max(starts, default=self.first)

    def _of_cases(self, cases: sympy.Piecewise) -> int:
        start = self.first
        for value, condition in cases.args:
            self._visit(condition)
            if free_letters(condition):
                truth, settles_at = settled(tidied_or_refused(condition))
                start = max(start, settles_at)
            else:
                truth = sympy.true if _constant(condition) else sympy.false
            if truth is not sympy.false:
                self._visit(value)
            if truth is sympy.true:
                return start
        self.exceptions.add(start)
        raise NoBoundError

    def _of_loop(self, loop: sympy.Sum | sympy.Product) -> int:
        body, (index, low, high) = loop.function, loop.limits[0]
        self._if(len(loop.limits) == 1 and _are_whole(low, high) and free_letters(low) <= {n})
        self._if(not free_letters(low) or as_line(low) is not None)
        self._inner[index] = int(_constant(put_in(low, {n: sympy.Integer(self.first)})))
        for part in (low, high, body):
            self._visit(part)
        del self._inner[index]
        return self.off_ray(minus(plus(high, sympy.Integer(2)), low), NEGATIVE_AXIS)

    def _sweep(self, part: sympy.Basic, start: int) -> None:
        """Halve each run of indices before `start` until a ball shows that the part has its values there."""
        if start <= self.first:
            return
        self._if(free_letters(part) == {n})
        compiled, runs = IN_BALLS.compile(part), [(self.first, start - 1)]
        for _ in range(_MAX_RUNS):
            if not runs:
                return
            low, high = runs.pop()
            try:
                compiled({n: acb(arb(low).union(arb(high)))})
            except (UndefinedError, UnresolvedError):
                if low == high:
                    self.exceptions.add(low)
                else:
                    runs += [((low + high) // 2 + 1, high), (low, (low + high) // 2)]
        raise NoBoundError


def _are_whole(*formulas: sympy.Expr) -> bool:
    return all(tidied_or_refused(formula).is_integer for formula in formulas)


def _constant(formula: sympy.Basic) -> Any:
    try:
        with working_bits(_PRECISIONS[1]):
            return IN_BALLS.compile(formula)({})
    except (UndefinedError, UnresolvedError):
        raise NoBoundError from None
