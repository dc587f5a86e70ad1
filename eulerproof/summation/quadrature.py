"""Integrals along the real axis, by Arb's integrator. An infinite or singular end is expanded instead.

Plain quadrature then repeats each part at low precision, and knows nothing of cuts or expansions.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

import sympy
from flint import acb, arb, ctx

from eulerproof.errors import DisagreementError, InputError
from eulerproof.formulas.arguments import ball, rough
from eulerproof.formulas.binding import free_letters
from eulerproof.formulas.definitions import minus
from eulerproof.formulas.holomorphic import Integrand, holomorphic
from eulerproof.formulas.parser import tidied_or_refused
from eulerproof.numbers.arithmetic import NoBoundError, UndefinedError
from eulerproof.numbers.balls import ball_function, disc
from eulerproof.numbers.precision import working_bits
from eulerproof.summation.asymptotics.rules import Approach
from eulerproof.summation.asymptotics.tails import DivergentTailError, Tail
from eulerproof.summation.estimates.quadrature import panel_integral
from eulerproof.summation.features import FARTHEST_SPLIT, features
from eulerproof.summation.finding import Finding

_POINTS_PER_BIT, _ALL_POINTS_PER_BIT = 150, 400
_POINTS_PER_TAIL = 500
_GUARD_BITS = 24
_SECOND_BITS = 48
_LEAST_SECOND_POINTS, _POINTS_PER_PANEL = 1500, 100
_SAMPLES = 16
_MAX_CANDIDATES = 300
_MAX_BREAKS = 48
_NEAR = arb((1, -60))


def integral_value(formula: sympy.Expr, x: sympy.Symbol, low: sympy.Expr, high: sympy.Expr) -> Finding:
    """At the working precision. It has to converge at each singularity, from either side.

    >>> from eulerproof.formulas.arguments import x
    >>> [integral_value(x**p, x, sympy.S.Zero, sympy.S.One).standing for p in (-sympy.S.Half, -1)]
    ['certified', 'diverges']
    """
    work = _Quadrature(formula, x)
    try:
        sign, stops = stops_between(formula, x, low, high)
        return Finding("certified", sign * work.total(stops), terms=work.points)
    except DivergentTailError as error:
        return Finding("diverges", reason=f"the integral diverges at {error}", terms=work.points)
    except (NoBoundError, InputError):
        return Finding("unknown", reason="no bound on the integral was found", terms=work.points)


def _place(end: sympy.Expr) -> arb:
    if end in (sympy.oo, -sympy.oo):
        return arb.pos_inf() if end is sympy.oo else arb.neg_inf()
    if not ((value := rough(end)).is_finite() and value.imag.is_zero()):
        raise NoBoundError
    return value.real


def stops_between(
    formula: sympy.Expr, x: sympy.Symbol, low: sympy.Expr, high: sympy.Expr, *, keeps_regular: bool = False
) -> tuple[int, list[sympy.Expr]]:
    """The integral's sign, and in rising order its ends and the singularities and kinks that were noticed.

    Any stops would give the same value, so they are only guessed at. With `keeps_regular`, the zeros of its
    parts are stops too, since a bump may lie at one. Raises `NoBoundError`.
    """
    first, last = _place(low), _place(high)
    if low == high or (first - last).is_zero():
        return 1, []
    if not (first < last or last < first):
        raise NoBoundError
    sign, low, high, first, last = (
        (1, low, high, first, last) if first < last else (-1, high, low, last, first)
    )
    inner: list[sympy.Expr] = []
    with suppress(NoBoundError, InputError), working_bits(256):
        function = holomorphic(formula, x)
        zeros = list(_zeros_of_parts(formula, x))
        for guess in [sympy.S.Zero, *zeros, *_simple_places(first, last)]:
            place = _place(guess)
            is_new = first < place < last and not any(place.overlaps(_place(other)) for other in inner)
            is_kept = keeps_regular and guess in zeros
            if is_new and len(inner) < _MAX_BREAKS and (is_kept or not _is_regular(function, guess)):
                inner.append(guess)
    inner.sort(key=lambda stop: _place(stop).mid())
    return sign, [low, *(inner or [sympy.S.Zero] * (low is -sympy.oo and high is sympy.oo)), high]


def _is_regular(function: Integrand, place: sympy.Expr) -> bool:
    return bool(function(ball(place) + disc(_NEAR), True).is_finite())


def _zeros_of_parts(formula: sympy.Expr, x: sympy.Symbol) -> Iterator[sympy.Expr]:
    """The real ones of those that are linear or quadratic."""
    parts = {minus(*one.args) if one.is_Relational else one for one in sympy.preorder_traversal(formula)}
    for part in sorted(parts, key=sympy.default_sort_key):
        if part.is_Add and free_letters(part) == {x} and (polynomial := _quadratic(part, x)):
            a, b, c = polynomial
            roots = (
                [-c / b]
                if a == 0
                else [(side * sympy.sqrt(b * b - 4 * a * c) - b) / (2 * a) for side in (1, -1)]
            )
            yield from (root for root in roots if rough(root).is_finite() and rough(root).imag.is_zero())


def _simple_places(first: arb, last: arb) -> Iterator[sympy.Expr]:
    """Simple fractions, and those of π."""
    if first.is_finite() and last.is_finite():
        for unit in (sympy.Rational(1, 12), sympy.S.One, sympy.pi / 12, sympy.pi / 2):
            low, high = (end / _place(unit) for end in (first, last))
            if high - low < _MAX_CANDIDATES:
                least, most = (int(end.mid().floor().unique_fmpz()) for end in (low, high))
                yield from (k * unit for k in range(least, most + 1))


def _quadratic(part: sympy.Expr, x: sympy.Symbol) -> list[sympy.Expr] | None:
    nodes = [one for one in sympy.preorder_traversal(part) if x in free_letters(one)]
    if not all(one == x or one.is_Add or one.is_Mul or (one.is_Pow and one.exp == 2) for one in nodes):
        return None
    coefficients = sympy.Poly(tidied_or_refused(part), x, domain="EX").all_coeffs()
    return [sympy.S.Zero, *coefficients][-3:] if 2 <= len(coefficients) <= 3 else None


class _Quadrature:
    def __init__(self, formula: sympy.Expr, x: sympy.Symbol) -> None:
        self.formula, self.x, self.points = formula, x, 0
        self.wanted, self._as_typed = ctx.prec, ball_function(formula, x)

    def total(self, stops: list[sympy.Expr]) -> acb:
        with working_bits(self.wanted + _GUARD_BITS):
            self.function = holomorphic(self.formula, self.x)
            # Every end comes first, since a divergent one settles the matter.
            pieces = [(low, high, *self._tails(low, high)) for low, high in pairwise(stops)]
            return sum((self._piece(*piece) for piece in pieces), acb(0))

    def _tails(self, low: sympy.Expr, high: sympy.Expr) -> Iterator[Tail | None]:
        first, last = _place(low), _place(high)
        for end, side, other in ((low, 1, last), (high, -1, first)):
            if end in (sympy.oo, -sympy.oo):
                yield Tail(self.formula, Approach(self.x, None, -side), _whole(2 * abs(other) + 4))
            elif _is_regular(self.function, end):
                yield None
            else:
                earliest = _whole(4 / (last - first)) if other.is_finite() else 4
                try:
                    yield Tail(self.formula, Approach(self.x, end, side), earliest)
                except NoBoundError:
                    # The integrator can still close in on an end where the function is bounded.
                    if not self.function(ball(end) + arb(0, _NEAR), False).is_finite():
                        raise
                    yield None

    def _piece(self, low: sympy.Expr, high: sympy.Expr, *tails: Tail | None) -> acb:
        a, b = (
            tail.place(tail.start) if tail else ball(end)
            for tail, end in zip(tails, (low, high), strict=True)
        )
        size = self._size(a, b)
        total = self._between(a, b, size)
        size = size.max(total.abs_lower())
        for tail, side in zip(tails, (-1, 1), strict=True):
            if tail is not None:
                size = size.max(tail.size())
                total += self._end(tail, side, size)
        return total

    def _end(self, tail: Tail, side: int, size: arb) -> acb:
        """From the tail's start onwards. Where terms cancel, balls are too wide to go near the end."""
        tolerance, self.points = size * arb((1, -self.wanted)), self.points + _POINTS_PER_TAIL
        while True:
            cut, beyond = tail.cut_off(tolerance)
            # Bits are lost in the distance to a singularity.
            with working_bits(ctx.prec + 3 * cut.bit_length()), suppress(NoBoundError):
                near = acb(0)
                if cut > tail.start:
                    self.function = holomorphic(self.formula, self.x)
                    near = self._between(tail.place(tail.start), tail.place(cut), size, _POINTS_PER_BIT // 4)
                if near.rad() < tolerance * 2**_GUARD_BITS or not tail.can_lengthen:
                    self._check_tail(tail, side, cut, size)
                    return side * near + beyond
            tail.lengthen()

    def _check_tail(self, tail: Tail, side: int, cut: int, size: arb) -> None:
        """Move the cut, past the features if the end is infinite, and fill in by plain quadrature."""
        marks = features(self.formula) if tail.approach.point is None else []
        stops = [cut, *(mark for mark in marks if cut < mark < FARTHEST_SPLIT)]
        stops.append(stops[-1] + stops[-1] // 8 + 1)
        between = self._plainly([tail.place(stop) for stop in stops], size, _LEAST_SECOND_POINTS)
        if not (side * between + tail.beyond(stops[-1])).overlaps(tail.beyond(cut)):
            raise DisagreementError("the integral changes when the expansion at one end starts later")

    def _plainly(self, mesh: list[acb], size: arb, most_points: int) -> acb:
        try:
            total = panel_integral(self._as_typed, mesh, size * arb((1, -_SECOND_BITS)), most_points)
        except UndefinedError:
            raise NoBoundError from None
        if not total.is_finite():
            raise NoBoundError
        return total

    def _size(self, a: acb, b: acb) -> arb:
        """Of the integral of the modulus, roughly."""
        values = (
            self.function(a + (b - a) * (k + arb(3).sqrt() / 4) / _SAMPLES, False) for k in range(_SAMPLES)
        )
        sizes = (value.abs_upper() for value in values if value.is_finite())
        size = (sum(sizes, arb(0)) * abs(b - a) / _SAMPLES).mid()
        return arb((1, -self.wanted)) if size.is_zero() else size

    def _between(self, a: acb, b: acb, size: arb, per_bit: int = _POINTS_PER_BIT) -> acb:
        start, probes = self.points, list[tuple[acb, acb]]()

        def counted(z: acb, analytic: bool) -> acb:
            self.points += 1
            value = self.function(z, analytic)
            if not analytic:
                probes.append((z, value))
            return value

        room = min(per_bit * self.wanted, _ALL_POINTS_PER_BIT * self.wanted - self.points)
        if room <= 0:
            raise NoBoundError
        tolerance = arb((1, -self.wanted))
        total = acb.integral(counted, a, b, rel_tol=tolerance, abs_tol=size * tolerance, eval_limit=room)
        if not total.is_finite():
            raise NoBoundError
        size, most = size.max(total.abs_lower()), _LEAST_SECOND_POINTS + self.points - start
        if not self._plainly([a, b], size, most).overlaps(total):
            # Plain quadrature can step over a spike or a jump, so it is told where Arb had to subdivide.
            least = size * arb((1, -_SECOND_BITS))
            marks = (z.mid() for z, value in probes if not z.rad() * value.rad() < least)
            mesh = [a, *sorted(marks, key=lambda mark: abs(mark - a).mid()), b]
            if not self._plainly(mesh, size, most + _POINTS_PER_PANEL * len(mesh)).overlaps(total):
                raise DisagreementError("Arb's integrator and plain quadrature give different integrals")
        return total


def _whole(bound: arb) -> int:
    return max(4, int(bound.upper().ceil().unique_fmpz()))
