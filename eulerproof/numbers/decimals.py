"""Decimal text for balls, with no more digits than are right."""

import mpmath
from flint import acb, arb

from eulerproof.numbers.balls import to_mpmath


def right_digits(ball: arb) -> int | None:
    """How many leading digits the ball fixes; None when it is exact."""
    if not ball.is_finite():
        return 0
    return None if ball.is_exact() else max(0, (ball.rel_accuracy_bits() - 2) * 3010 // 10_000)


def decimal_text(ball: acb | arb, digits: int) -> str:
    """At most `digits` significant digits, off by less than one unit in the last place.

    A part that cannot be told from zero is left out of a complex number, and is "0" alone.
    """
    if not ball.is_finite():
        return "nan"
    if isinstance(ball, acb):
        real, imaginary = decimal_text(ball.real, digits), decimal_text(ball.imag, digits)
        if imaginary == "0":
            return real
        if real == "0":
            return f"{imaginary}i"
        return f"{real} - {imaginary[1:]}i" if imaginary.startswith("-") else f"{real} + {imaginary}i"
    known = right_digits(ball)
    if ball.is_zero() or known == 0:
        return "0"
    shown = digits if known is None else min(digits, known)
    # An exact value drops its trailing zeros; any other keeps them, since they are measured digits.
    text = mpmath.nstr(to_mpmath(ball), shown, strip_zeros=known is None, min_fixed=-5, max_fixed=shown + 1)
    mantissa, _, exponent = text.partition("e")
    mantissa = (mantissa.removesuffix(".0") if known is None else mantissa).removesuffix(".")
    return f"{mantissa}e{exponent}" if exponent else mantissa
