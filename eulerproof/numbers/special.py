"""Special functions where they are rational, and where others define them."""

from collections.abc import Callable
from typing import Any

import gmpy2
import sympy
from flint import fmpq, fmpq_poly, fmpz_poly
from gmpy2 import mpq

from eulerproof.numbers.arithmetic import UndefinedError, UnresolvedError
from eulerproof.numbers.exact import RATIONAL, Multiple, bit_size

#: Of a polynomial or a Bernoulli number.
MAX_DEGREE = 10_000
_MAX_EXACT_INDEX = 20_000
_MAX_EXACT_BITS = 400_000
_ONE, _HALF = mpq(1), mpq(1, 2)


def is_whole(value: Any) -> bool:
    return type(value) is RATIONAL and value.denominator == 1


def _rational(value: Any) -> mpq:
    return mpq(int(value.numerator), int(value.denominator))


def bernoulli_number(order: int) -> mpq:
    """With B_1 = −1/2."""
    return _rational(fmpq.bernoulli(order))


def rising_factorial(x: mpq, count: int) -> mpq:
    product = gmpy2.mpz(1)
    for k in range(count):
        product *= x.numerator + k * x.denominator
    return mpq(product, x.denominator**count)


def _degree(value: Any, name: str) -> int:
    if not is_whole(value) or not 0 <= value <= MAX_DEGREE:
        raise UnresolvedError(f"{name} is evaluated only for whole orders from 0 to {MAX_DEGREE:,}")
    return int(value)


def _require_no_pole(value: Any, name: str) -> None:
    if is_whole(value) and value <= 0:
        raise UndefinedError(f"{name} is at a pole")


def _polynomial(make: Callable[[int], Any], degree: Any, x: Any) -> mpq | None:
    is_small = type(x) is RATIONAL and is_whole(degree) and 0 <= degree <= MAX_DEGREE // 10
    if not is_small or degree * bit_size(x) > _MAX_EXACT_BITS:
        return None
    return _rational(fmpq_poly(make(int(degree)))(fmpq(int(x.numerator), int(x.denominator))))


# Each function below takes the evaluator and the arguments' values. None asks for the arithmetic's own.


def _orthogonal(make: Callable[[int], Any]) -> Callable[..., Any]:
    return lambda _, degree, x: _polynomial(make, degree, x)


def _bernoulli(within: Any, order: Any, x: Any = _ONE) -> Any:
    """As in sympy, the number is the polynomial at 1, so that B_1 = 1/2."""
    degree = _degree(order, "bernoulli")
    if type(x) is RATIONAL and x in (0, 1):
        return bernoulli_number(degree) + (degree == 1 and x == 1)
    exact = _polynomial(fmpq_poly.bernoulli_poly, order, x)
    return within.rounded_call(sympy.bernoulli, order, x) if exact is None else exact


def _harmonic(within: Any, count: Any, power: Any = _ONE) -> Any:
    beyond, is_plain = within.add(count, _ONE), is_whole(power) and power == 1
    _require_no_pole(beyond, "harmonic")
    if is_whole(count) and is_plain and count <= _MAX_EXACT_INDEX:
        return _rational(fmpq.harmonic(int(count)))
    if is_whole(count) and is_whole(power) and count * (abs(power) + 1) <= _MAX_EXACT_INDEX // 10:
        return sum((mpq(k) ** -int(power) for k in range(1, int(count) + 1)), mpq(0))
    if is_plain:
        return within.subtract(within.apply(sympy.digamma, beyond), within.apply(sympy.digamma, _ONE))
    return within.subtract(within.apply(sympy.zeta, power), within.apply(sympy.zeta, power, beyond))


def _zeta(_: Any, order: Any, *shift: Any) -> Any:
    if shift and type(order) is RATIONAL and order > 0:
        _require_no_pole(shift[0], "zeta")
    if shift or not is_whole(order) or abs(order) > MAX_DEGREE // 10 or (order > 0 and order % 2):
        return None
    if order <= 0:
        return -(bernoulli_number(int(1 - order)) + (order == 0)) / (1 - order)
    size = abs(bernoulli_number(int(order))) * 2 ** int(order - 1) / gmpy2.fac(int(order))
    return Multiple(size, int(order), False)


def _polygamma(within: Any, order: Any, x: Any) -> Any:
    return None if _degree(order, "polygamma") else within.apply(sympy.digamma, x)


def _binet(sign: int) -> Callable[..., Any]:
    """Fibonacci's numbers (sign -1) or Lucas's (+1); between whole numbers, Binet's real formula."""

    def value(within: Any, index: Any) -> Any:
        if is_whole(index) and abs(index) <= 10 * _MAX_EXACT_INDEX:
            size = mpq((gmpy2.lucas if sign > 0 else gmpy2.fib)(abs(int(index))))
            return size if index >= 0 else size * sign * (-1) ** int(index % 2)
        root = within.power(mpq(5), _HALF)
        rise = within.power(within.multiply(_HALF, within.add(_ONE, root)), index)
        wave = within.apply(sympy.cos, within.multiply(Multiple(_ONE, 1, False), index))
        total = within.add(rise, within.divide(within.multiply(mpq(sign), wave), rise))
        return total if sign > 0 else within.divide(total, root)

    return value


def _double_factorial(_: Any, value: Any) -> mpq:
    if not is_whole(value) or abs(value) > 10 * _MAX_EXACT_INDEX:
        raise UnresolvedError("a double factorial is evaluated only for whole numbers of modest size")
    if value >= 0:
        return mpq(gmpy2.double_fac(int(value)))
    if value % 2 == 0:
        raise UndefinedError("a negative even number has no double factorial")
    return (-1) ** int((value + 1) // 2 % 2) * -value / gmpy2.double_fac(-int(value))


def _rising(within: Any, x: Any, count: Any) -> Any:
    if not is_whole(count) or abs(count) > _MAX_EXACT_INDEX or type(x) is not RATIONAL:
        return None
    if count < 0:
        return within.divide(_ONE, within.apply(sympy.RisingFactorial, x + count, -count))
    return rising_factorial(x, int(count))


def _of_reciprocal(function: type) -> Callable[..., Any]:
    return lambda within, x: within.apply(function, within.divide(_ONE, x))


def _arc_cotangent(within: Any, x: Any) -> Any:
    is_zero = type(x) is RATIONAL and x == 0
    return Multiple(_HALF, 1, False) if is_zero else _of_reciprocal(sympy.atan)(within, x)


def _second_kind(_: Any, order: Any, x: Any) -> None:
    if type(x) is RATIONAL and x == 0 and is_whole(order):
        raise UndefinedError("a Bessel function of the second kind has no value at 0")


SPECIAL: dict[type, Callable[..., Any]] = {
    sympy.chebyshevt: _orthogonal(fmpz_poly.chebyshev_t),
    sympy.chebyshevu: _orthogonal(fmpz_poly.chebyshev_u),
    sympy.legendre: _orthogonal(fmpq_poly.legendre_p),
    sympy.bernoulli: _bernoulli,
    sympy.harmonic: _harmonic,
    sympy.zeta: _zeta,
    sympy.trigamma: lambda within, x: within.apply(sympy.polygamma, _ONE, x),
    sympy.polygamma: _polygamma,
    sympy.fibonacci: _binet(-1),
    sympy.lucas: _binet(1),
    sympy.factorial2: _double_factorial,
    sympy.RisingFactorial: _rising,
    sympy.bessely: _second_kind,
    sympy.acot: _arc_cotangent,
    sympy.asec: _of_reciprocal(sympy.acos),
    sympy.acsc: _of_reciprocal(sympy.asin),
    sympy.acoth: _of_reciprocal(sympy.atanh),
    sympy.asech: _of_reciprocal(sympy.acosh),
    sympy.acsch: _of_reciprocal(sympy.asinh),
    sympy.frac: lambda within, x: within.subtract(x, within.floor(x)),
}
