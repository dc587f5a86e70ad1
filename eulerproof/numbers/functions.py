"""The table of functions: the value of each in Arb and in mpmath, and where it is singular.

Arb gives a finite ball across a cut, so whoever needs a function to be analytic has to ask here.
Other functions are defined from these in `formulas/definitions.py`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import mpmath
import sympy
from flint import acb
from sympy import I, S, pi

from eulerproof.numbers.loci import Points, Ray


@dataclass(frozen=True)
class Function:
    """The principal branch, in its last argument. One before that is its order.

    It is analytic off its `poles` and `cuts`, and there it is real if its arguments are.
    """

    in_arb: Callable[..., acb]
    in_mpmath: Callable[..., Any]
    #: Where it has no value. An infinite branch point counts.
    poles: tuple[Points, ...] = ()
    cuts: tuple[Ray, ...] = ()
    #: Where it has a value, and its usual formula has none.
    removable: tuple[Points, ...] = ()
    #: All of its zeros, if they are known.
    zeros: tuple[Points, ...] | None = None
    #: (numerator, denominator), where None is 1.
    quotient: tuple[type | None, type] | None = None
    has_order: bool = False
    #: The orders at which it has no value.
    order_poles: tuple[Points, ...] = ()
    #: Whether the order must be 0, 1, 2, ...
    order_counts: bool = False
    is_entire_at_whole_order: bool = False

    def cuts_at(self, is_order_whole: bool) -> tuple[Ray, ...]:
        return () if is_order_whole and self.is_entire_at_whole_order else self.cuts


_ORIGIN, _ONE = (Points(S.Zero),), (Points(S.One),)
_NON_POSITIVE_INTEGERS = (Points(S.Zero, run="downwards"),)
NEGATIVE_AXIS = Ray(0, -1)
_TO_ZERO, _TO_MINUS_ONE = (NEGATIVE_AXIS,), (Ray(-1, -1),)
_REAL_RAYS, _IMAGINARY_RAYS = ((Ray(1, 1, unit), Ray(-1, -1, unit)) for unit in (S.One, I))
_SINE_ZEROS, _COSINE_ZEROS, _SINH_ZEROS, _COSH_ZEROS = (
    (Points(first, unit, "both ways"),) for unit in (pi, I * pi) for first in (S.Zero, S.Half)
)


def _named(name: str, **facts: Any) -> Function:
    return Function(getattr(acb, name), getattr(mpmath, name), **facts)


def _ordered(method: Callable[..., acb], in_mpmath: Callable[..., Any], **facts: Any) -> Function:
    return Function(lambda order, z: method(z, order), in_mpmath, has_order=True, **facts)


def _slope_of(method: Callable[..., acb], in_mpmath: Callable[..., Any]) -> Function:
    return Function(lambda z: method(z, derivative=1), lambda z: in_mpmath(z, derivative=1))


FUNCTIONS: dict[type, Function] = {
    sympy.exp: _named("exp", zeros=()),
    sympy.log: _named("log", poles=_ORIGIN, cuts=_TO_ZERO, zeros=_ONE),
    sympy.sin: _named("sin", zeros=_SINE_ZEROS),
    sympy.cos: _named("cos", zeros=_COSINE_ZEROS),
    sympy.tan: _named("tan", poles=_COSINE_ZEROS, zeros=_SINE_ZEROS, quotient=(sympy.sin, sympy.cos)),
    sympy.cot: _named("cot", poles=_SINE_ZEROS, zeros=_COSINE_ZEROS, quotient=(sympy.cos, sympy.sin)),
    sympy.sec: _named("sec", poles=_COSINE_ZEROS, zeros=(), quotient=(None, sympy.cos)),
    sympy.csc: _named("csc", poles=_SINE_ZEROS, zeros=(), quotient=(None, sympy.sin)),
    sympy.sinc: _named("sinc", removable=_ORIGIN),
    sympy.sinh: _named("sinh", zeros=_SINH_ZEROS),
    sympy.cosh: _named("cosh", zeros=_COSH_ZEROS),
    sympy.tanh: _named("tanh", poles=_COSH_ZEROS, zeros=_SINH_ZEROS, quotient=(sympy.sinh, sympy.cosh)),
    sympy.coth: _named("coth", poles=_SINH_ZEROS, zeros=_COSH_ZEROS, quotient=(sympy.cosh, sympy.sinh)),
    sympy.sech: _named("sech", poles=_COSH_ZEROS, zeros=(), quotient=(None, sympy.cosh)),
    sympy.csch: _named("csch", poles=_SINH_ZEROS, zeros=(), quotient=(None, sympy.sinh)),
    sympy.asin: _named("asin", cuts=_REAL_RAYS, zeros=_ORIGIN),
    sympy.acos: _named("acos", cuts=_REAL_RAYS, zeros=_ONE),
    sympy.atan: _named(
        "atan", poles=(Points(S.One, I), Points(-S.One, I)), cuts=_IMAGINARY_RAYS, zeros=_ORIGIN
    ),
    sympy.asinh: _named("asinh", cuts=_IMAGINARY_RAYS, zeros=_ORIGIN),
    sympy.acosh: _named("acosh", cuts=(Ray(1, -1),), zeros=_ONE),
    sympy.atanh: _named("atanh", poles=(Points(S.One), Points(-S.One)), cuts=_REAL_RAYS, zeros=_ORIGIN),
    sympy.erf: _named("erf"),
    sympy.erfc: _named("erfc"),
    sympy.erfi: _named("erfi"),
    sympy.Si: _named("si"),
    sympy.Ci: _named("ci", poles=_ORIGIN, cuts=_TO_ZERO),
    sympy.Ei: _named("ei", poles=_ORIGIN, cuts=_TO_ZERO),
    sympy.gamma: _named("gamma", poles=_NON_POSITIVE_INTEGERS, zeros=()),
    sympy.loggamma: Function(acb.lgamma, mpmath.loggamma, poles=_NON_POSITIVE_INTEGERS, cuts=_TO_ZERO),
    sympy.digamma: _named("digamma", poles=_NON_POSITIVE_INTEGERS),
    sympy.polygamma: _ordered(
        acb.polygamma,
        lambda order, z: mpmath.psi(int(order), z),
        poles=_NON_POSITIVE_INTEGERS,
        order_counts=True,
    ),
    sympy.zeta: _named("zeta", poles=_ONE),
    sympy.polylog: _ordered(acb.polylog, mpmath.polylog, cuts=(Ray(1, 1),)),
    sympy.airyai: Function(acb.airy_ai, mpmath.airyai),
    sympy.airybi: Function(acb.airy_bi, mpmath.airybi),
    sympy.airyaiprime: _slope_of(acb.airy_ai, mpmath.airyai),
    sympy.airybiprime: _slope_of(acb.airy_bi, mpmath.airybi),
    sympy.besselj: _ordered(acb.bessel_j, mpmath.besselj, cuts=_TO_ZERO, is_entire_at_whole_order=True),
    sympy.besseli: _ordered(acb.bessel_i, mpmath.besseli, cuts=_TO_ZERO, is_entire_at_whole_order=True),
    sympy.bessely: _ordered(acb.bessel_y, mpmath.bessely, cuts=_TO_ZERO),
    sympy.besselk: _ordered(acb.bessel_k, mpmath.besselk, poles=_ORIGIN, cuts=_TO_ZERO),
    sympy.chebyshevt: _ordered(
        acb.chebyshev_t, mpmath.chebyt, cuts=_TO_MINUS_ONE, is_entire_at_whole_order=True
    ),
    sympy.chebyshevu: _ordered(
        acb.chebyshev_u, mpmath.chebyu, cuts=_TO_MINUS_ONE, is_entire_at_whole_order=True
    ),
    sympy.legendre: _ordered(
        acb.legendre_p, mpmath.legendre, cuts=_TO_MINUS_ONE, is_entire_at_whole_order=True
    ),
    sympy.bernoulli: _ordered(
        lambda z, order: z.bernoulli_poly(int(order.unique_fmpz())),
        lambda order, z: mpmath.bernpoly(int(order), z),
        order_counts=True,
    ),
}
_HURWITZ = _named("zeta", cuts=_TO_ZERO, has_order=True, order_poles=_ONE)


def row_of(kind: type, count: int) -> Function | None:
    """The row for a call with so many arguments."""
    row = _HURWITZ if kind is sympy.zeta and count == 2 else FUNCTIONS.get(kind)
    return row if row is not None and count == 1 + row.has_order else None


def row_for(call: sympy.Basic) -> Function | None:
    return row_of(type(call), len(call.args))
