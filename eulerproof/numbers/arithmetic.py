"""The two arithmetics in which formulas are evaluated: Arb's balls and mpmath's floating point."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import mpmath
import sympy
from flint import acb, arb
from gmpy2 import mpq

from eulerproof.numbers.functions import FUNCTIONS


class UndefinedError(ArithmeticError):
    """The formula has no value at this point: it divides by zero, say."""


class UnresolvedError(ArithmeticError):
    """This precision cannot settle a comparison or a rounding that the value depends on."""


class BeyondReachError(UnresolvedError):
    """More precision would not help."""


class NoBoundError(ArithmeticError):
    """No enclosure was found."""


@dataclass(frozen=True)
class Arithmetic:
    """What evaluation needs from a number type. Every function takes its principal branch."""

    name: str
    rational: Callable[[mpq], Any]
    unit: Callable[[], Any]
    constants: Mapping[sympy.Expr, Callable[[], Any]]
    functions: Mapping[type, Callable[..., Any]]
    is_finite: Callable[[Any], bool]
    sign: Callable[[Any], int]
    floor: Callable[[Any], int]
    larger: Callable[[Any, Any], Any]


def _real_ball(value: acb) -> arb:
    if not value.is_finite():
        raise UnresolvedError("the value is not finite at this precision")
    if not value.imag.contains(0):
        raise UndefinedError("a number that is not real is compared")
    if not value.imag.is_zero():
        raise UnresolvedError("the value is not known to be real")
    return value.real


def _ball_sign(value: acb) -> int:
    real = _real_ball(value)
    if real.is_zero():
        return 0
    if real.contains(0):
        raise UnresolvedError("the sign is not known")
    return 1 if real > 0 else -1


def _ball_floor(value: acb) -> int:
    whole = _real_ball(value).floor().unique_fmpz() if abs(value) < arb(2) ** 100_000 else None
    if whole is None:
        raise UnresolvedError("the integer part is not known")
    return int(whole)


def _ball_argument(value: acb) -> acb:
    if value.contains(0):
        raise UnresolvedError("the value may be 0, which has no argument")
    return acb(value.arg())


def _real_float(value: Any) -> mpmath.mpf:
    if value.imag:
        raise UnresolvedError("the value is not known to be real")
    return value.real


BALLS = Arithmetic(
    name="Arb",
    rational=lambda q: acb(int(q)) if q.denominator == 1 else acb(int(q.numerator)) / int(q.denominator),
    unit=lambda: acb(0, 1),
    constants={
        sympy.pi: acb.pi,
        sympy.E: lambda: acb(arb.const_e()),
        sympy.EulerGamma: lambda: acb(arb.const_euler()),
        sympy.Catalan: lambda: acb(arb.const_catalan()),
        sympy.GoldenRatio: lambda: acb(1 + arb(5).sqrt()) / 2,
    },
    functions={
        **{kind: row.in_arb for kind, row in FUNCTIONS.items()},
        sympy.Abs: lambda z: acb(abs(z)),
        sympy.re: lambda z: acb(z.real),
        sympy.im: lambda z: acb(z.imag),
        sympy.arg: _ball_argument,
        sympy.conjugate: acb.conjugate,
        sympy.RisingFactorial: acb.rising,
    },
    is_finite=acb.is_finite,
    sign=_ball_sign,
    floor=_ball_floor,
    larger=lambda a, b: acb(_real_ball(a).max(_real_ball(b))),
)

FLOATS = Arithmetic(
    name="mpmath",
    rational=lambda q: mpmath.mpf(q.numerator) / q.denominator,
    unit=lambda: mpmath.mpc(0, 1),
    constants={
        sympy.pi: lambda: +mpmath.pi,
        sympy.E: lambda: +mpmath.e,
        sympy.EulerGamma: lambda: +mpmath.euler,
        sympy.Catalan: lambda: +mpmath.catalan,
        sympy.GoldenRatio: lambda: +mpmath.phi,
    },
    functions={
        **{kind: row.in_mpmath for kind, row in FUNCTIONS.items()},
        sympy.Abs: abs,
        sympy.re: mpmath.re,
        sympy.im: mpmath.im,
        sympy.arg: mpmath.arg,
        sympy.conjugate: mpmath.conj,
        sympy.RisingFactorial: mpmath.rf,
    },
    is_finite=mpmath.isfinite,
    sign=lambda value: int(mpmath.sign(_real_float(value))),
    floor=lambda value: int(mpmath.floor(_real_float(value))),
    larger=lambda a, b: max(_real_float(a), _real_float(b)),
)
