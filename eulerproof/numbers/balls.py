"""Rigorous enclosures of formulas and of numbers from other libraries. All conversions live here."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from numbers import Integral
from typing import Any

import mpmath
import sympy
from flint import acb, arb, ctx, fmpq, fmpz
from gmpy2 import mpq

from eulerproof.errors import InputError, OutOfReachError
from eulerproof.numbers.arithmetic import BALLS, UndefinedError, UnresolvedError
from eulerproof.numbers.evaluator import Evaluator
from eulerproof.numbers.exact import RATIONAL
from eulerproof.numbers.precision import bits_for, working_bits

IN_BALLS = Evaluator(BALLS)
NAN = acb(arb.nan(), arb.nan())
_GUARD_BITS = 32
_MAX_EXTRA_BITS = 1 << 16


def to_ball(value: Any) -> acb:
    """Enclose a Python, gmpy2, mpmath, sympy, numpy or flint number at the current precision.

    A binary float stands for its exact binary value, so `to_ball(0.1)` is not one tenth.
    """
    try:
        return IN_BALLS.rounded(_lifted(value))
    except (UndefinedError, UnresolvedError) as error:
        raise InputError(f"{value} is not a finite number") from error


def ball_function(formula: sympy.Expr, *symbols: sympy.Symbol) -> Callable[..., acb]:
    """`formula` as a function of `symbols`, evaluated at the precision in force when it is called.

    It takes whatever `to_ball` takes. It raises `UndefinedError` where the formula provably has no
    value, and returns a ball that is not finite where this precision cannot tell.
    """
    if unknown := formula.free_symbols - set(symbols):
        raise InputError(f"{formula} needs a value for {', '.join(sorted(map(str, unknown)))}")
    compiled = IN_BALLS.compile(formula)

    def evaluate(*values: Any) -> acb:
        try:
            return IN_BALLS.rounded(compiled(dict(zip(symbols, map(_lifted, values), strict=True))))
        except UnresolvedError:
            return NAN

    return evaluate


def enclose(formula: sympy.Expr, digits: int, at: Mapping[sympy.Symbol, Any] | None = None) -> acb:
    """A ball around `formula` with `digits` relative digits. Precision rises to pay for cancellation."""
    at = at or {}
    function = ball_function(formula, *at)
    wanted, extra = bits_for(digits), _GUARD_BITS
    while extra <= _MAX_EXTRA_BITS:
        with working_bits(wanted + extra):
            ball = function(*at.values())
        if ball.is_finite() and ball.rel_accuracy_bits() >= wanted:
            return ball
        extra *= 4
    raise OutOfReachError(
        f"cannot find {digits} digits of {formula}: it may be exactly zero, or have no value"
    )


def disc(radius: arb) -> acb:
    """A ball that holds every complex number of at most this modulus."""
    side = arb(0, radius.abs_upper())
    return acb(side, side)


def widened(value: acb, error: Any) -> acb:
    """A real value stays real."""
    slack = arb(0, error)
    return value + acb(slack, 0 if value.imag.is_zero() else slack)


def to_mpmath(ball: acb | arb) -> mpmath.mpf | mpmath.mpc:
    """The ball's midpoint, unrounded; real when its imaginary part is exactly zero."""
    if isinstance(ball, arb):
        mantissa, exponent = ball.mid().man_exp()
        return mpmath.mp.make_mpf(mpmath.libmp.from_man_exp(int(mantissa), int(exponent)))
    if ball.imag.is_zero():
        return to_mpmath(ball.real)
    return mpmath.mp.make_mpc((to_mpmath(ball.real)._mpf_, to_mpmath(ball.imag)._mpf_))


def _lifted(value: Any) -> Any:
    """`value` as the evaluator wants it: exact where possible, else a ball."""
    if type(value) is RATIONAL or isinstance(value, acb):
        return value
    if isinstance(value, sympy.Basic):
        if value.is_Float:
            return _lifted(mpmath.mp.make_mpf(value._mpf_))
        if value.free_symbols:
            raise InputError(f"{value} is not a number")
        floats = {number: sympy.Rational(number) for number in value.atoms(sympy.Float)}
        return IN_BALLS.compile(value.xreplace(floats))({})
    if isinstance(value, Integral | fmpz) and not isinstance(value, bool):
        return mpq(int(value))
    if isinstance(value, arb):
        return acb(value)
    if isinstance(value, Fraction | fmpq):
        return mpq(int(value.numerator), int(value.denominator))
    if isinstance(value, type(mpmath.pi)):
        return _constant_ball(value)
    if isinstance(value, mpmath.mpf):
        if not mpmath.isfinite(value):
            raise UndefinedError
        negative, mantissa, exponent, _ = value._mpf_
        return acb(arb((int(-mantissa if negative else mantissa), int(exponent))))
    if hasattr(value, "as_integer_ratio") and not isinstance(value, bool):
        try:
            return mpq(*map(int, value.as_integer_ratio()))
        except (OverflowError, ValueError) as error:
            raise UndefinedError from error
    if hasattr(value, "imag") and type(value.imag) is not type(value) and not isinstance(value, bool):
        return acb(to_ball(value.real).real, to_ball(value.imag).real)
    raise InputError(f"{value!r} is not a number")


def _constant_ball(constant: Any) -> acb:
    """mpmath's lazy constants, such as `mpmath.pi`, which take on any precision."""
    middle = _lifted(constant(prec=ctx.prec + _GUARD_BITS))
    return middle * acb(arb(1, (1, -ctx.prec)))
