"""Reads a formula in one index as a sum of terms scale·ratioⁿ/Π(n + a)^s, by exact algebra."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from operator import sub
from typing import NamedTuple

import sympy
from sympy import S

from eulerproof.audit.proving.constants import (
    NoProofError,
    is_positive,
    is_real,
    is_zero,
    power,
    sign,
    squared_size,
    whole_above,
)
from eulerproof.formulas.arguments import as_power, n, x
from eulerproof.formulas.elementary import written_out
from eulerproof.formulas.printing import text
from eulerproof.formulas.reading.tidy import FineExponent
from eulerproof.formulas.rebuilding import substituted

#: The most terms at the start of a series that may stand apart from its formula.
MAX_HEAD = 256
_MAX_DEGREE = 24
_MAX_TERMS = 200

#: Pairs (a, s), each standing for (n + a)^-s. No two have the same a, and no s is 0.
Factors = frozenset[tuple[sympy.Expr, sympy.Expr]]


class Term(NamedTuple):
    """scale·ratioⁿ, times the factors."""

    scale: sympy.Expr
    ratio: sympy.Expr = S.One
    factors: Factors = frozenset()


@dataclass
class Reader:
    """All that it has read has a value, and equals its terms, at every whole index past `head`."""

    index: sympy.Symbol
    #: Put for x in constants only: in the whole formula, sympy would drop a pole that is multiplied by 0.
    at: sympy.Expr = S.Zero
    #: Whether a polynomial is to be one term, where its roots are found.
    factors_sums: bool = False
    head: int = 0

    def terms(self, formula: sympy.Expr) -> list[Term]:
        if not formula.has(self.index):
            return collected([Term(self._constant(formula))])
        if formula == self.index:
            return [Term(S.One, S.One, frozenset({(S.Zero, S.NegativeOne)}))]
        if formula.is_Add:
            whole = self._factored(formula) if self.factors_sums else []
            return whole or collected(term for part in formula.args for term in self.terms(part))
        if formula.is_Mul:
            return reduce(_product, map(self.terms, formula.args))
        if isinstance(formula, sympy.Piecewise) and formula.args[-1].cond is S.true:
            return self._piecewise(formula)
        if isinstance(formula, sympy.sin | sympy.cos | sympy.sinh | sympy.cosh):
            if len(self._coefficients(formula.args[0])) == 2:
                return self.terms(written_out(formula))
        elif formula.is_Pow or isinstance(formula, sympy.exp):
            base, exponent = as_power(formula) if formula.is_Pow else (S.Exp1, formula.args[0])
            if (terms := self._power(base, _unwrapped(exponent))) is not None:
                return terms
        raise self._refusal(formula)

    def _refusal(self, formula: sympy.Basic) -> NoProofError:
        wanted = "c·rⁿ/(n + a)^s" if self.index == n else "C·ρ^−N·(N + b)^−p"
        return NoProofError(f"{text(formula)} is not a sum of terms {wanted}")

    def _constant(self, formula: sympy.Expr) -> sympy.Expr:
        return substituted(formula, {x: self.at})

    def _start_past(self, place: sympy.Expr, cause: str) -> None:
        if (last := whole_above(place, MAX_HEAD + 1)) is None:
            raise NoProofError(f"{cause} past {self.index} = {MAX_HEAD}")
        self.head = max(self.head, last - 1)

    def _power(self, base: sympy.Expr, exponent: sympy.Expr) -> list[Term] | None:
        if exponent.has(self.index):
            line = self._coefficients(exponent)
            if base.has(self.index) or len(line) != 2:
                return None
            base = self._constant(base)
            return [Term(power(base, line[1]), power(base, line[0]))] if sign(squared_size(base)) else None
        inner, exponent = self._factored(base) or self.terms(base), self._constant(exponent)
        if len(inner) > 1 and exponent.is_Integer and 0 < exponent <= _MAX_DEGREE:
            return reduce(_product, [inner] * int(exponent))
        if len(inner) != 1:
            return None
        scale, ratio, factors = inner[0]
        # A fractional power of a product is the product of the powers only if all are positive.
        reals = (exponent, *(a for a, _ in factors))
        if not (exponent.is_Integer or (all(map(is_real, reals)) and all(map(is_positive, (scale, ratio))))):
            return None
        for a, _ in () if exponent.is_Integer and exponent > 0 else factors:
            self._start_past(-a, f"{text(base)} has a zero")
        raised = joined((a, s * exponent) for a, s in factors)
        return [Term(power(scale, exponent), power(ratio, exponent), raised)]

    def _factored(self, base: sympy.Expr) -> list[Term]:
        """A polynomial as one term; nothing if its roots are not found."""
        coefficients = self._coefficients(base)
        if len(coefficients) < 2 or sign(squared_size(coefficients[0])) == 0:
            return []
        roots = sympy.roots(coefficients, cubics=False, quartics=False)
        product = sympy.Mul(*((self.index - root) ** count for root, count in roots.items()))
        again = self._coefficients(coefficients[0] * product)
        if len(again) != len(coefficients) or not all(map(is_zero, map(sub, again, coefficients))):
            return []
        return [Term(coefficients[0], S.One, joined((-root, -S(count)) for root, count in roots.items()))]

    def _coefficients(self, formula: sympy.Expr) -> list[sympy.Expr]:
        """Those of a polynomial of modest degree, the highest first; none for any other formula."""
        powers = (one.exp for one in formula.atoms(sympy.Pow) if one.has(self.index))
        is_modest = all(one.is_Integer and 0 < one <= _MAX_DEGREE for one in powers)
        if not (is_modest and formula.is_polynomial(self.index)):
            return []
        return list(map(self._constant, sympy.Poly(formula, self.index).all_coeffs()))

    def _piecewise(self, formula: sympy.Piecewise) -> list[Term]:
        total: list[Term] = []
        for value, condition in reversed(formula.args):
            if hit := self._indicator(condition):
                total = collected([*_product(hit, self.terms(value)), *_product(_complement(hit), total)])
        return total

    def _indicator(self, condition: sympy.Basic) -> list[Term]:
        """Terms that add up to 1 where the condition holds, and to 0 elsewhere."""
        if condition in (S.true, S.false):
            return [Term(S.One)] if condition else []
        if isinstance(condition, sympy.And):
            return reduce(_product, map(self._indicator, condition.args))
        if isinstance(condition, sympy.Or):
            return _complement(reduce(_product, map(_complement, map(self._indicator, condition.args))))
        if isinstance(condition, sympy.Eq) and isinstance(condition.lhs, sympy.Mod) and condition.rhs == 0:
            line, period = self._coefficients(condition.lhs.args[0]), condition.lhs.args[1]
            if (
                len(line) == 2
                and all(one.is_Integer for one in (*line, period))
                and 0 < period <= _MAX_DEGREE
            ):
                turns = (2 * sympy.pi * sympy.I * j / period for j in range(period))
                return collected(Term(sympy.exp(t * line[1]) / period, sympy.exp(t * line[0])) for t in turns)
        elif isinstance(condition, sympy.Rel):
            line = self._coefficients(condition.lhs - condition.rhs)
            if len(line) == 2 and all(map(is_real, line)) and (slope := sign(line[0])):
                root, outcome = -line[1] / line[0], condition.func(slope, 0)
                is_settled = root.is_Integer and condition.func(0, 0) == outcome
                self._start_past(root - int(is_settled), "the formula changes")
                return self._indicator(outcome)
        raise self._refusal(condition)


def collected(terms: Iterable[Term]) -> list[Term]:
    scales: dict[tuple[sympy.Expr, Factors], sympy.Expr] = defaultdict(lambda: S.Zero)
    for scale, ratio, factors in terms:
        scales[ratio, factors] += scale
    if len(scales) > _MAX_TERMS:
        raise NoProofError(f"the formula has more than {_MAX_TERMS} terms")
    return [Term(scale, *key) for key, scale in scales.items() if scale != 0]


def joined(factors: Iterable[tuple[sympy.Expr, sympy.Expr]]) -> Factors:
    powers: dict[sympy.Expr, sympy.Expr] = defaultdict(lambda: S.Zero)
    for a, s in factors:
        powers[among(a, list(powers))] += s
    return frozenset((a, s) for a, s in powers.items() if s != 0)


def among(value: sympy.Expr, known: list[sympy.Expr]) -> sympy.Expr:
    """The equal of the value in the list, which it joins if it has none."""
    equal = next((other for other in known if is_zero(value - other)), None)
    if equal is None:
        known.append(value)
    return value if equal is None else equal


def _product(left: list[Term], right: list[Term]) -> list[Term]:
    return collected(
        Term(one.scale * other.scale, one.ratio * other.ratio, joined([*one.factors, *other.factors]))
        for one in left
        for other in right
    )


def _complement(terms: list[Term]) -> list[Term]:
    return collected([Term(S.One), *(term._replace(scale=-term.scale) for term in terms)])


def _unwrapped(exponent: sympy.Expr) -> sympy.Expr:
    """With its fine fractions as plain numbers, so that equal powers cancel. `power` wraps them again."""
    if exponent.is_Add or exponent.is_Mul:
        return exponent.func(*map(_unwrapped, exponent.args))
    return exponent.args[0] if isinstance(exponent, FineExponent) else exponent
