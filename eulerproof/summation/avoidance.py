"""Proofs that a formula in n keeps off a pole, a row of poles or a cut, from some whole n on."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from math import gcd

import sympy
from flint import acb, fmpq_poly

from eulerproof.errors import InputError
from eulerproof.formulas.arguments import n, rough, stays_real
from eulerproof.formulas.binding import free_letters
from eulerproof.formulas.rebuilding import multiplied_out
from eulerproof.formulas.trees import minus
from eulerproof.numbers.arithmetic import NoBoundError
from eulerproof.numbers.balls import disc
from eulerproof.numbers.functions import row_for
from eulerproof.numbers.loci import Points, Ray
from eulerproof.summation.asymptotics.asymptote import Asymptote
from eulerproof.summation.asymptotics.constants import ball_of
from eulerproof.summation.asymptotics.rules import tidied_for_a_bound
from eulerproof.summation.asymptotics.scales import ONE, TooEarlyError
from eulerproof.summation.expanded import expansion_at_integers
from eulerproof.summation.growth.analytic import starts
from eulerproof.summation.growth.polynomials import as_polynomial
from eulerproof.summation.growth.settling import settled
from eulerproof.summation.growth.size import log_size

_LENGTH = 4
_EARLIEST = (4, 1 << 8, 1 << 16, 1 << 32, 1 << 128)
_LONGEST_PERIOD = 100_000


class Avoidance:
    """Each method gives an n from which its claim holds, apart from `exceptions`, or raises `NoBoundError`.

    A claim speaks only of the n ≥ `first` at which the formula has a value.
    """

    def __init__(self, first: int) -> None:
        self.first = first
        self.exceptions: set[int] = set()

    def off_zero(self, y: sympy.Expr) -> int:
        if self._is_constant(y):
            return self._if(not rough(y).contains(0))
        if (polynomial := as_polynomial(y)) is not None:
            self.exceptions |= {int(root.p) for root, _ in polynomial.roots() if root.q == 1}
            return self._if(polynomial != 0)
        if y.is_Mul:
            return max(map(self.off_zero, y.args))
        if y.is_Pow or isinstance(y, sympy.Abs | sympy.conjugate):
            return self.off_zero(y.args[0])
        if isinstance(y, sympy.factorial):
            return self.first
        if (row := row_for(y)) is not None and row.zeros is not None:
            return max((self.off_points(y.args[-1], zeros) for zeros in row.zeros), default=self.first)
        formula, settles_at = settled(tidied_for_a_bound(y))
        for start in starts():
            with suppress(NoBoundError):
                if log_size(formula, start).is_sharp:
                    return max(start, settles_at)
        return self._eventually(y, lambda expansion: not _directions(expansion).contains(0))

    def off_ray(self, y: sympy.Expr, ray: Ray) -> int:
        if self._is_constant(y):
            return self._if(not ray.may_meet(rough(y)))
        from_zero = replace(ray, start=0)
        return self._eventually(
            minus(y, ray.branch_point), lambda expansion: not from_zero.may_meet(_directions(expansion))
        )

    def off_points(self, y: sympy.Expr, points: Points) -> int:
        if self._is_constant(y):
            return self._if(not points.may_meet(rough(y)))
        if points.run == "single":
            return self.off_zero(minus(y, points.at(0)))
        if points.unit.has(sympy.I) and stays_real(y, self.first):
            return self.off_zero(y) if points.first == 0 else self.first
        if points.run == "downwards":
            with suppress(NoBoundError):
                return self.off_ray(y, Ray(int(points.first), -1, points.unit))
        with suppress(NoBoundError):
            return self._never_whole(multiplied_out(tidied_for_a_bound(y) / points.unit - points.first))
        return self._past_all_but_one(y, points)

    def _never_whole(self, place: sympy.Expr) -> int:
        """For P + c·Q, where P and Q are polynomials with rational coefficients."""
        rest = sympy.Add(*(part for part in sympy.Add.make_args(place) if as_polynomial(part) is None))
        if (polynomial := as_polynomial(place - rest)) is None:
            raise NoBoundError
        if rest != 0 and not rest.has(n):
            return self._if(not rough(rest * int(polynomial.denom())).contains_integer())
        if rest != 0:
            unit = sympy.Add.make_args(rest)[0].as_independent(n, as_Add=False)[0]
            share = multiplied_out(rest / unit)
            self._if(unit.is_rational is False and as_polynomial(share) is not None)
            return self.off_zero(share)
        hit = _first_whole_value(polynomial, self.first)
        self.exceptions |= set() if hit is None else {hit}
        return self._if(hit is None)

    def _past_all_but_one(self, y: sympy.Expr, points: Points) -> int:
        """For a formula that stays near one of the points, as 1/n does."""
        near: list[int] = []

        def is_narrow(expansion: Asymptote) -> bool:
            place = points.place_of(expansion.values())
            if (k := place.unique_fmpz()) is not None:
                near.append(int(k))
            return bool(near) or not place.contains_integer()

        start = self._eventually(y, is_narrow)
        return max([start, *(self.off_zero(minus(y, points.at(k))) for k in near)])

    def _eventually(self, y: sympy.Expr, holds: Callable[[Asymptote], bool]) -> int:
        for earliest in _EARLIEST:
            try:
                if holds(expansion := expansion_at_integers(y, earliest, _LENGTH)):
                    return expansion.start
            except TooEarlyError:
                continue
            except InputError:
                break
        raise NoBoundError

    def _is_constant(self, y: sympy.Expr) -> bool:
        self._if(free_letters(y) <= {n})
        return not free_letters(y)

    def _if(self, holds: bool) -> int:
        if not holds:
            raise NoBoundError
        return self.first


def _directions(expansion: Asymptote) -> acb:
    """A ball that holds a positive multiple of each of its values."""
    if expansion.bound is not None and expansion.bound.size == ONE:
        return expansion.values()
    value, scale, rest = expansion.factored()
    if scale.phase:
        raise NoBoundError
    return ball_of(value) * (1 + disc(rest.most()))


def _first_whole_value(polynomial: fmpq_poly, first: int) -> int | None:
    """The first n at which it has one; None if it never does. Raises `NoBoundError`."""
    top, period = polynomial.numer(), int(polynomial.denom())
    if top.degree() == 1:
        slope, lack = int(top[1]), -int(top(first))
        if lack % (common := gcd(slope, period)):
            return None
        return first + lack // common * pow(slope // common, -1, period // common) % (period // common)
    hit = next((k for k in range(first, first + min(period, _LONGEST_PERIOD)) if top(k) % period == 0), None)
    if hit is None and period > _LONGEST_PERIOD:
        raise NoBoundError
    return hit
