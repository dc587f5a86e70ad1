"""`prove_bound`: lemmas for the orders from N₀ on, and a ball for each order below."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from math import prod
from operator import sub

import sympy
from flint import acb, arb

from eulerproof.audit.limits import is_divergent
from eulerproof.audit.proving.constants import NoProofError, real
from eulerproof.audit.proving.domination import enclosure, largest_share, outlasts
from eulerproof.audit.proving.lemmas import (
    EULER,
    NONE,
    asymptotic_pieces,
    closed_pieces,
    require_convergence,
)
from eulerproof.audit.proving.limit import MAX_VALUE_SIZE, terms_of, value_of
from eulerproof.audit.proving.pieces import Piece, binomial_pieces
from eulerproof.audit.proving.result import (
    NO_CONSTANT,
    BoundProof,
    Tail,
    confirmed,
    refuted,
    rounded_up,
    shortfall,
)
from eulerproof.audit.proving.shapes import Mode, N, delay_of, modes_of, summands_of
from eulerproof.audit.proving.terms import Term
from eulerproof.audit.ranges import EVERY_SIZE, Range
from eulerproof.errors import InputError
from eulerproof.formulas.arguments import ball, x
from eulerproof.formulas.rebuilding import substituted
from eulerproof.numbers.arithmetic import UndefinedError
from eulerproof.numbers.balls import ball_function
from eulerproof.numbers.patience import patience
from eulerproof.numbers.precision import working_bits
from eulerproof.series.filters import Euler, Filter, Unfiltered
from eulerproof.series.fourier import FourierSeries

MAX_N0 = 1 << 17
#: N₀ times the bits that the bound has fallen by there.
MAX_SIZE = 40_000_000
MAX_SECONDS = 60

_BITS = 320
_MAX_BITS = 30_000
_ALWAYS_CHECKED = 32
_SEARCHED = 512
_EXACT_BITS = (1024, 4096)
_FAR_EXPONENTS = (*range(9, 21), 24, 32, 48, 64, 96, 128, 192, 256, 512)
_FAR_STEPS = 16
_FAR_ORDER = 1 << 64


def prove_bound(
    series: FourierSeries,
    at: sympy.Expr,
    filter: Filter,
    bound: sympy.Expr,
    *,
    up_to_constant: bool = False,
    exact: sympy.Expr | None = None,
    sizes: Range = EVERY_SIZE,
) -> BoundProof:
    """Prove |sum of order N − the series' value| ≤ bound(N, x) at x = `at`, for every N in `sizes`.

    With `up_to_constant`, find a factor that makes the bound true. `exact` is only held against the value.

    >>> prove_bound(FourierSeries.from_term("1/n^2"), sympy.S(0), Unfiltered(), 1 / N).verdict
    'confirmed'
    """
    with patience(MAX_SECONDS), working_bits(_BITS):
        try:
            problem = replace(_read(series, at, filter, bound), sizes=sizes)
            remark = "" if exact is None else problem.check_value(substituted(exact, {x: at}))
            proof = problem.with_some_constant() if up_to_constant else problem.as_it_stands()
            return replace(proof, reason=proof.reason + remark)
        except (NoProofError, InputError) as obstacle:
            return BoundProof(None, f"No proof for all N: {obstacle}.")
    return BoundProof(None, f"No proof for all N: none was found in {MAX_SECONDS} seconds.")


def _read(series: FourierSeries, at: sympy.Expr, filter: Filter, bound: sympy.Expr) -> "_Problem":
    if type(filter) not in (Euler, Unfiltered) or filter.lag != 0:
        raise NoProofError("the lemmas cover only Euler's filter and none, without a lag")
    if (formulas := series.formulas) is None:
        raise NoProofError("the coefficients are not given by a formula")
    root = EULER if type(filter) is Euler else NONE
    modes, head = modes_of(formulas, series.angle(at))
    try:
        require_convergence(modes, root)
    except NoProofError:
        if root == NONE and is_divergent(series, at):
            raise NoProofError("the series diverges") from None
        raise
    problem = _Problem(series, at, filter, root, modes, head, bound, summands_of(bound, at))
    problem.check_reading()
    return problem


@dataclass(frozen=True)
class _Problem:
    series: FourierSeries
    at: sympy.Expr
    filter: Filter
    root: sympy.Expr
    modes: list[Mode]
    #: The terms up to this n may differ from the modes'.
    head: int
    bound: sympy.Expr
    summands: list[Term]
    sizes: Range = EVERY_SIZE

    def check_reading(self) -> None:
        """The modes and the summands came out of sympy's algebra, so hold them against what was typed."""
        terms = self._departures(self.head + _ALWAYS_CHECKED)[self.head + 1 :]
        orders = (*range(1, 9), 1 << 20, 1 << 100)
        misses = (
            self._shape(order) - value for order, value in zip(orders, self._bounds(orders), strict=True)
        )
        if not all(miss.is_finite() and miss.contains(0) for miss in (*terms, *misses)):
            raise NoProofError("the series or the bound could not be taken apart")

    def check_value(self, exact: sympy.Expr) -> str:
        """No ball shows that a given value is the series' own, so say how far the two were compared."""
        miss = self._value() - ball(exact)
        for bits in _EXACT_BITS:
            with working_bits(bits), suppress(NoProofError):
                miss = self._value(MAX_VALUE_SIZE // 16) - ball(exact)
        if not (miss.is_finite() and miss.contains(0)):
            raise NoProofError("the series' value is not the exact value that was given")
        within = rounded_up(abs(miss))
        return f" The error is taken from the series' own value, which is within {within} of the one given."

    def as_it_stands(self) -> BoundProof:
        tail = None
        for tail in self._tails():
            if tail.share <= 1:
                failure = self._first_failure(tail.first, tail)
                return confirmed(tail, self.bound, self.sizes) if failure is None else failure
        failure = self._first_failure(min(_SEARCHED, self._highest_n0()), None)
        if failure is not None or (failure := self._far_failure()) is not None:
            return failure
        raise NoProofError(shortfall(tail))

    def with_some_constant(self) -> BoundProof:
        tails = list(self._tails())
        if not tails or not tails[-1].share.is_finite():
            pieces = asymptotic_pieces(self.modes, self.root, _FAR_ORDER)
            if pieces is not None and outlasts(pieces + self._head_pieces, self.summands):
                return BoundProof("refuted", NO_CONSTANT)
            raise NoProofError(shortfall(tails[-1] if tails else None))
        tail = next(one for one in tails if one.share <= tails[-1].share * 21 / 20 or one is tails[-1])
        shares = [
            tail.share,
            *(abs(error) / bound for _, error, bound in self._sides(tail.first, tail, _BITS)),
        ]
        if not all(share.is_finite() for share in shares):
            raise NoProofError("an error has no finite enclosure")
        return confirmed(tail, self.bound, self.sizes, max(share.upper() for share in shares))

    def _tails(self) -> Iterator[Tail]:
        """The better of the two sets of lemmas, for N₀ = 1, 2, 4, ..."""
        closed = closed_pieces(self.modes, self.root)
        for first in (1 << k for k in range(self._highest_n0().bit_length())):
            found = (closed, asymptotic_pieces(self.modes, self.root, first)) if first > self.head else ()
            options = [one + self._head_pieces for one in found if one is not None]
            tails = [
                Tail(first, largest_share(one, term, first), one) for one in options for term in self.summands
            ]
            if tails:
                yield min(tails, key=lambda tail: tail.share)

    def _departures(self, last: int) -> list[acb]:
        """The series' terms less the modes', for n = 0..last."""
        return list(map(sub, self.series.terms(self.at, last), [0, *terms_of(self.modes, last)]))

    def _value(self, max_size: int = MAX_VALUE_SIZE) -> acb:
        return sum(self._departures(self.head), value_of(self.modes, max_size))

    @cached_property
    def _head_pieces(self) -> list[Piece]:
        """Each Euler sum holds the first partial sums, whose errors the lemmas do not give."""
        if self.root == NONE or self.head == 0:
            return []
        departures, delay = self._departures(self.head), delay_of(self.modes)
        with working_bits(64):
            delayed = value_of([mode._replace(polynomial=()) for mode in self.modes]) if delay else acb(0)
        misses = (sum(departures[k + 1 :], delayed if k < delay else acb(0)) for k in range(self.head))
        return binomial_pieces(map(abs, misses))

    def _highest_n0(self) -> int:
        order = MAX_N0
        while order > 1 and self._fallen_bits(order) > min(_MAX_BITS, MAX_SIZE // order):
            order //= 2
        return order

    def _fallen_bits(self, order: int) -> int:
        """How far the bound is below the size of the terms, at the worse end of the orders."""
        size = sum(
            (abs(ball(part.c)) for mode in self.modes for part in mode.parts + mode.polynomial + mode.rising),
            arb(1),
        )
        falls = ((size / self._shape(one)).log_base(2).min(arb(MAX_SIZE)) for one in (1, order))
        return int(max(0.0, *map(float, falls)))

    def _shape(self, order: int) -> arb:
        return sum(
            (
                prod(
                    ((order + real(b)) ** -real(p) for b, p in factors),
                    start=real(scale) * real(ratio) ** order,
                )
                for scale, ratio, factors in self.summands
            ),
            arb(0),
        )

    def _bounds(self, orders: Sequence[int]) -> list[arb]:
        formula = ball_function(self.bound, N, x)
        try:
            return [formula(order, self.at).real for order in orders]
        except UndefinedError:
            raise NoProofError("the bound has no value at some N") from None

    def _sides(self, last: int, tail: Tail | None, bits: int) -> list[tuple[int, acb, arb]]:
        """Each N claimed, at least up to `last`, with its error to about `bits` of its bound."""
        last = max(last, _ALWAYS_CHECKED)
        if (fallen := self._fallen_bits(last)) > _MAX_BITS:
            raise NoProofError("the bound is so small that the errors would need too high a precision")
        with working_bits(bits + fallen):
            terms, value = self.series.terms(self.at, last), self._value()
            errors = [value - total for total in self.filter.sums(terms, range(1, last + 1))]
        if tail is not None:
            centre, radius = enclosure(tail.pieces, last)
            if abs(errors[-1] - centre) > radius:
                raise NoProofError(
                    f"the lemmas miss the error at N = {last:,}, which is a fault in eulerproof"
                )
        with working_bits(bits):
            orders = [order for order in range(1, last + 1) if order in self.sizes]
            return [(N, errors[N - 1], bound) for N, bound in zip(orders, self._bounds(orders), strict=True)]

    def _first_failure(self, last: int, tail: Tail | None) -> BoundProof | None:
        """A refutation among the first orders. With a tail, None means that all below it surely pass."""
        for bits in (_BITS // 2, 4 * _BITS):
            sides, doubtful = self._sides(last, tail, bits), []
            with working_bits(bits):
                for order, error, bound in sides:
                    if abs(error) > bound:
                        return refuted(order, abs(error), bound)
                    if not abs(error) <= bound and (tail is None or order < tail.first):
                        doubtful.append(order)
            if not doubtful:
                return None
        raise NoProofError(f"at N = {doubtful[0]:,} the error cannot be told from the bound")

    def _far_failure(self) -> BoundProof | None:
        """The lemmas enclose the error at orders that no sum could reach."""
        for exponent in _FAR_EXPONENTS:
            with working_bits(_BITS + 2 * exponent):
                # Unevenly spaced, so that some order meets a crest of the error, however slow its wave.
                orders = [(1 << exponent) + step**3 for step in range(_FAR_STEPS)]
                pieces = asymptotic_pieces(self.modes, self.root, orders[0])
                if pieces is None or orders[0] <= self.head or not all(N in self.sizes for N in orders):
                    continue
                for order, bound in zip(orders, self._bounds(orders), strict=True):
                    centre, radius = enclosure(pieces + self._head_pieces, order)
                    if (size := abs(centre) + arb(0, radius.upper())) > bound:
                        return refuted(order, size, bound)
        return None
