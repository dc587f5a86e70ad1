"""A formula's polynomial parts, and how small they can be in a half-plane."""

from functools import lru_cache, reduce
from operator import add, mul

import sympy
from flint import acb, arb, fmpq, fmpq_poly

from eulerproof.formulas.arguments import n
from eulerproof.numbers.precision import working_bits

_MAX_DEGREE = 40


@lru_cache(maxsize=256)
def as_polynomial(formula: sympy.Expr) -> fmpq_poly | None:
    """None unless the formula is a polynomial in n of modest degree, with rational coefficients."""
    if formula.is_Rational:
        return fmpq_poly([fmpq(int(formula.p), int(formula.q))])
    if formula == n:
        return fmpq_poly([0, 1])
    if (
        formula.is_Pow
        and formula.exp == -1
        and (divisor := as_polynomial(formula.base))
        and divisor.degree() == 0
    ):
        return fmpq_poly([1 / divisor[0]])
    if formula.is_Pow and formula.exp.is_Integer and 0 < formula.exp <= _MAX_DEGREE:
        parts = [as_polynomial(formula.base)] * int(formula.exp)
    elif formula.is_Add or formula.is_Mul:
        parts = [as_polynomial(part) for part in formula.args]
    else:
        return None
    known = [part for part in parts if part is not None]
    if len(known) < len(parts):
        return None
    polynomial = reduce(add if formula.is_Add else mul, known)
    return polynomial if polynomial.degree() <= _MAX_DEGREE else None


def least_share(polynomial: fmpq_poly, start: int) -> arb | None:
    """A lower bound on |P(s)/s^degree| for Re s ≥ start; None when a root may lie there.

    For each root r, |s/(s − r)| ≤ 1 + |r|/(start − Re r).
    """
    share = abs(arb(polynomial.leading_coefficient()))
    for root, multiplicity in _roots(tuple(polynomial.coeffs())):
        if not root.real < start:
            return None
        share /= (1 + abs(root) / (start - root.real)) ** multiplicity
    return share if share > 0 else None


@lru_cache(maxsize=256)
def _roots(coefficients: tuple[fmpq, ...]) -> list[tuple[acb, int]]:
    polynomial = fmpq_poly(list(coefficients)).numer()
    # Enough to place the real part of a root that lies far up the imaginary axis.
    with working_bits(64 + polynomial.height_bits()):
        return list(polynomial.complex_roots())
