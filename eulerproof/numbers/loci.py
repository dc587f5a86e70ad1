"""The sets of points on which a function is singular or vanishes: rows of points, and rays."""

from dataclasses import dataclass
from typing import Any, Literal

import sympy
from flint import acb
from gmpy2 import mpq
from sympy import I, S, pi

from eulerproof.numbers import exact

_EXACT_UNITS = {S.One: mpq(1), I: exact.UNIT, pi: exact.PI, I * pi: exact.product(exact.UNIT, exact.PI)}


def _in_units(z: acb, unit: sympy.Expr) -> acb:
    if unit is S.One:
        return z
    turned = z * acb(0, -1) if unit.has(I) else z
    return turned / acb.pi() if unit.has(pi) else turned


@dataclass(frozen=True)
class Points:
    """unit·(first + k), for k = 0 alone, for k = 0, −1, −2, ..., or for every whole k."""

    first: sympy.Rational
    unit: sympy.Expr = S.One
    run: Literal["single", "downwards", "both ways"] = "single"

    def at(self, k: int) -> sympy.Expr:
        return self.unit * (self.first + k)

    def has_place(self, k: int) -> bool:
        return k == 0 or self.run == "both ways" or (k < 0 and self.run == "downwards")

    def place_of(self, z: acb) -> acb:
        """The k that would give z."""
        return _in_units(z, self.unit) - acb(int(self.first.p)) / int(self.first.q)

    def may_meet(self, z: acb) -> bool:
        k = self.place_of(z)
        if self.run == "single":
            return bool(k.contains(0))
        return bool(k.contains_integer()) and (self.run == "both ways" or not k.real > 0)

    def surely_holds(self, value: Any) -> bool:
        """Of one of the evaluator's values."""
        if self.run == "single" and self.unit is S.One:
            return bool(value == int(self.first))
        if type(value) not in exact.EXACT:
            return False
        ratio = exact.product(value, exact.power(_EXACT_UNITS[self.unit], -1))
        if type(ratio) is not exact.RATIONAL:
            return False
        k = ratio - mpq(int(self.first.p), int(self.first.q))
        return k.denominator == 1 and self.has_place(int(k))


@dataclass(frozen=True)
class Ray:
    """unit·(start + side·t), for t ≥ 0."""

    start: int
    side: Literal[1, -1]
    unit: sympy.Expr = S.One

    @property
    def branch_point(self) -> sympy.Expr:
        return self.unit * self.start

    def may_meet(self, z: acb) -> bool:
        w = _in_units(z, self.unit)
        is_short = w.real < self.start if self.side > 0 else w.real > self.start
        return bool(w.imag.contains(0)) and not is_short
