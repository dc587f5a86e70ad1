"""From a formula in n to its `Expansion`: a proof that it continues analytically, with a bound."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache, reduce
from itertools import islice
from operator import add, mul

import sympy
from flint import acb, arb
from sympy import exp, log

from eulerproof.formulas.arguments import as_power, ball, n, rough
from eulerproof.formulas.elementary import written_out
from eulerproof.formulas.holomorphic import Integrand, holomorphic
from eulerproof.formulas.trees import node
from eulerproof.numbers.arithmetic import NoBoundError
from eulerproof.numbers.balls import disc
from eulerproof.numbers.evaluator import Compiled, Evaluator
from eulerproof.numbers.functions import row_for
from eulerproof.numbers.precision import working_bits
from eulerproof.summation.growth.expansion import LINEAR, Expansion, Scale
from eulerproof.summation.growth.memory import remembered
from eulerproof.summation.growth.polynomials import as_polynomial, least_share
from eulerproof.summation.growth.stirling import as_line, power_tail, tail_coefficients

#: A formula has to settle into its final behaviour before this n.
LATEST_START = 1 << 17
BOUND_BITS = 128
_RADII = tuple(arb((1, -bits)) for bits in (2, 5, 12))


class gamma_ratio(sympy.Function):
    """gamma_ratio(n, β) = Γ(n + β)/Γ(n), which grows like n^β."""

    nargs = 2

    @classmethod
    def eval(cls, index: sympy.Expr, shift: sympy.Expr) -> sympy.Expr | None:
        if shift.is_Integer and abs(shift) <= 8:
            return sympy.rf(index, shift)
        return None

    def compile_with(self, evaluator: Evaluator) -> Compiled:
        index, shift = self.args
        return evaluator.compile(sympy.gamma(index + shift, evaluate=False) / sympy.gamma(index))


def starts() -> Iterator[int]:
    return (1 << power for power in range(2, LATEST_START.bit_length()))


@lru_cache(maxsize=256)
def best_expansion(formula: sympy.Expr) -> Expansion | None:
    """The earliest sharp expansion; failing that, the earliest of any kind."""
    earliest = None
    with working_bits(BOUND_BITS):
        for start in starts():
            with suppress(NoBoundError):
                expansion = expand(formula, start)
                if expansion.is_sharp:
                    return expansion
                earliest = earliest or expansion
    return earliest


@remembered
def expand(formula: sympy.Expr, start: int) -> Expansion:
    """Enclose an analytic function on Re s ≥ start that equals the formula at real s."""
    zero = Expansion(start, ())
    if not formula.has(n):
        return zero.term(ball(formula))
    if formula == n:
        return zero.term(1, LINEAR)
    if formula.is_Add or formula.is_Mul:
        return reduce(add if formula.is_Add else mul, (expand(part, start) for part in formula.args))
    if formula.is_Pow:
        base, exponent = as_power(formula)
        with suppress(NoBoundError):
            return _power(expand(base, start), exponent)
        return _reciprocal_bound(zero, base, exponent)
    if isinstance(formula, exp):
        return expand(formula.args[0], start).exp()
    if isinstance(formula, log) and len(formula.args) == 1:
        return expand(formula.args[0], start).log()
    if isinstance(formula, gamma_ratio):
        return _gamma_ratio(zero, formula.args[1])
    if isinstance(formula, power_tail):
        return _power_tail(zero, *formula.args)
    if (elementary := written_out(formula)) is not None:
        return expand(elementary, start)
    return _of_bounded(*outer_function(formula), start)


def outer_function(call: sympy.Expr) -> tuple[Integrand, sympy.Expr]:
    """A function of the table whose order is fixed, at the working precision, and its argument."""
    if row_for(call) is None or any(order.has(n) for order in call.args[:-1]):
        raise NoBoundError
    return holomorphic(node(type(call), *call.args[:-1], n), n), call.args[-1]


def _of_bounded(function: Integrand, argument: sympy.Expr, start: int) -> Expansion:
    """By Taylor's theorem, with Cauchy's estimate for each derivative."""

    def coefficient(centre: acb, order: int) -> acb:
        if order == 0:
            return function(centre, True)
        for radius in _RADII:
            if (most := function(centre + disc(radius), True)).is_finite():
                return disc(abs(most) / radius**order)
        raise NoBoundError

    return expand(argument, start).composed(coefficient)


def _power(base: Expansion, exponent: sympy.Expr) -> Expansion:
    if exponent.has(n):
        return (expand(exponent, base.start) * base.log()).exp()
    imaginary = rough(exponent).imag
    if imaginary.is_zero():
        return base.power(exponent)
    return base.power(sympy.re(exponent)) * (base.term(acb(0, imaginary)) * base.log()).exp()


def _reciprocal_bound(zero: Expansion, base: sympy.Expr, exponent: sympy.Expr) -> Expansion:
    """1/(n² + 10¹²) looks like 1/n² only very late, but it has a bound of that form from the start."""
    polynomial = as_polynomial(base)
    if polynomial is None or not (exponent.is_Rational and exponent < 0):
        raise NoBoundError
    if (share := least_share(polynomial, zero.start)) is None:
        raise NoBoundError
    return zero.term(disc(share ** ball(exponent).real), Scale(exponent * polynomial.degree()))


def _gamma_ratio(zero: Expansion, shift: sympy.Expr) -> Expansion:
    """Integrating |ψ(z) − log z| ≤ 1/|z| gives |log(ratio/s^β)| ≤ 2|β|(1 + |β|)/|s|, once Re s ≥ 2|β|."""
    size = abs(ball(shift))
    if not 2 * size < zero.start:
        raise NoBoundError
    correction = zero.term(disc(2 * size * (1 + size)), Scale(sympy.S.NegativeOne))
    return _power(zero.term(1, LINEAR), shift) * correction.exp()


def _power_tail(zero: Expansion, power: sympy.Expr, argument: sympy.Expr) -> Expansion:
    line = as_line(argument)
    if line is None or not ball(line[0] * zero.start + line[1]).real > 0:
        raise NoBoundError
    y, m = expand(argument, zero.start), ball(power).real
    (first, _), (second, remainder) = islice(tail_coefficients(power), 2)
    inverse = y.power(sympy.S.NegativeOne)
    series = inverse * (zero.term(first) + inverse * inverse * zero.term(second + disc(remainder)))
    rest = (inverse if power == 1 else y.power(-power)) * (zero.term(acb(1) / 2) + series)
    return rest - y.log() if power == 1 else rest + y.power(1 - power) * zero.term(1 / (m - 1))
