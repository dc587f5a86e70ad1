"""Where a formula vanishes as one symbol moves. Each answer is an exact zero, if the formula has a value."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from itertools import islice, zip_longest
from typing import Any

import sympy
from flint import fmpq, fmpq_poly
from sympy import Rational, S

from eulerproof.formulas import statements
from eulerproof.formulas.binding import free_letters, put_in
from eulerproof.formulas.roots import Root, dyadic
from eulerproof.formulas.statements import Formula, held
from eulerproof.formulas.trees import gap_of, holds_any, nodes_of, plus, times, with_parts
from eulerproof.numbers.exact import EXACT, RATIONAL
from eulerproof.numbers.precision import working_bits
from eulerproof.proof.checks.budget import Budget
from eulerproof.proof.checks.constants import Tower, as_formula, number_at
from eulerproof.proof.checks.examples import Supplied
from eulerproof.proof.checks.roots import root_between, roots_along
from eulerproof.proof.checks.values import IN_BALLS, Values, is_rigorous, nesting

# Coefficients, from the constant one up.
Polynomial = list[sympy.Expr]

_MAX_DEGREE = 24
_MAX_SYMBOLIC_DEGREE = 4
_MAX_SIZE = 80
# sympy factors what stands under a root, which takes long for a long number.
_SHORT_NUMBER = 1000
_MAX_SCANNED_ROOTS = 6
_ROUNDING_BITS, _LARGEST_ROUNDED = 256, 2**200
_POSITIVE_PLACES = [
    *(Rational(1, 10**power) for power in (30, 12, 6, 3, 2)),
    *(Rational(k, 7) for k in range(1, 50)),
    *map(Rational, (8, 9, 11, 14, 19, 27, 40, 70, 200, 10**3, 10**4, 10**6, 10**9, 10**15, 10**40)),
]
WHOLE_LINE = (*(-place for place in reversed(_POSITIVE_PLACES)), S.Zero, *_POSITIVE_PLACES)


def zeros(formula: sympy.Expr, symbol: sympy.Symbol, known: Values) -> tuple[sympy.Expr, ...]:
    """Those of its factors that are polynomials, or quotients of them. `known` has the other symbols."""
    others = free_letters(formula) - {symbol}
    if symbol not in free_letters(formula) or not others <= known.keys():
        return ()
    return _zeros(formula, symbol, frozenset((other, known[other]) for other in others))


def integers_beside_edges(
    formula: sympy.Expr, symbol: sympy.Symbol, known: Values, budget: Budget
) -> Iterator[int]:
    """On either side of each of its `edges`, found far more quickly. It may hold sums in other letters."""
    fractions = (_fraction(variant, symbol) for variant in _unfolded(formula, symbol))
    for polynomial, _ in filter(None, fractions):
        numbers = [number_at(part, known, _ROUNDING_BITS, budget=budget) for part in polynomial]
        if any(number is None for number in numbers):
            continue
        if len(numbers) > 3 and all(type(number) is RATIONAL for number in numbers):
            yield from (int(root.floor()) for root, _ in _exact(numbers).roots())
        elif len(numbers) in (2, 3):
            with working_bits(_ROUNDING_BITS):
                c, b, *a = map(IN_BALLS.rounded, numbers)
                roots = (
                    [(side * (b * b - 4 * a[0] * c).sqrt() - b) / (2 * a[0]) for side in (1, -1)]
                    if a
                    else [-c / b]
                )
                floors = [
                    root.real.mid().floor().unique_fmpz() for root in roots if abs(root) < _LARGEST_ROUNDED
                ]
            yield from (int(floor) + step for floor in floors for step in (0, 1))


def scanned_zeros(
    formula: sympy.Expr, symbol: sympy.Symbol, known: Values, places: Sequence[Rational] = WHOLE_LINE
) -> list[sympy.Expr]:
    """Real zeros of its other factors, found by a change of sign between two of `places`."""
    if not is_rigorous(formula) or not free_letters(formula) - {symbol} <= known.keys():
        return []
    others = {other: value for other, value in known.items() if other != symbol}
    return [
        root
        for factor in _factors(formula)
        if symbol in free_letters(factor)
        and (factor.has(*statements.MODULUS) or not zeros(factor, symbol, known))
        for root in islice(roots_along(put_in(factor, others), symbol, places), _MAX_SCANNED_ROOTS)
    ]


def edges(formula: sympy.Expr, symbol: sympy.Symbol, known: Values) -> list[sympy.Expr]:
    """Its zeros, and guesses at more, from reading |u| as ±u, Re u as u and Im u as −iu."""
    return [zero for variant in _unfolded(formula, symbol) for zero in zeros(variant, symbol, known)]


def is_tie_by_construction(relation: Formula, values: Values) -> bool:
    """Whether one of the values was made by solving for the two sides to be equal, which no ball can show."""
    gap = gap_of(relation)
    if put_in(relation.lhs, values) == put_in(relation.rhs, values):
        return True
    for symbol in free_letters(gap):
        value, others = values[symbol], {other: values[other] for other in free_letters(gap) - {symbol}}
        if isinstance(value, Root) and any(value.formula == put_in(part, others) for part in _factors(gap)):
            return True
        if value in zeros(gap, symbol, others):
            return True
    return False


@lru_cache(maxsize=4096)
def _unfolded(formula: sympy.Expr, symbol: sympy.Symbol) -> tuple[sympy.Expr, ...]:
    def opened(node: Formula, side: sympy.Expr) -> Formula:
        if symbol not in free_letters(node):
            return node
        if isinstance(node, statements.MODULUS):
            return times(side, node.args[0])
        if isinstance(node, statements.IMAGINARY_PART):
            return times(-sympy.I, opened(node.args[0], side))
        if isinstance(node, (*statements.REAL_PART, Supplied)):
            return opened(node.args[0], side)
        return with_parts(node, lambda part: opened(part, side)) if node.is_Add or node.is_Mul else node

    return tuple(dict.fromkeys(opened(formula, side) for side in (S.One, S.NegativeOne)))


def _factors(formula: sympy.Expr) -> Iterator[sympy.Expr]:
    """Parts that make the whole vanish when they do."""
    if formula.is_Mul:
        for factor in formula.args:
            yield from _factors(factor)
    elif isinstance(formula, statements.MODULUS) or (formula.is_Pow and _is_positive_number(formula.exp)):
        yield from _factors(formula.args[0])
    else:
        yield formula


def _is_positive_number(formula: sympy.Expr) -> bool:
    number = None if free_letters(formula) else number_at(formula, {})
    return number is not None and type(number) is RATIONAL and number > 0


@lru_cache(maxsize=1 << 14)
def _zeros(
    formula: sympy.Expr, symbol: sympy.Symbol, others: frozenset[tuple[sympy.Symbol, sympy.Expr]]
) -> tuple[sympy.Expr, ...]:
    known = dict(others)
    found: list[sympy.Expr] = []
    if any(holds_any(value, Tower) for value in known.values()):
        return ()
    for polynomial in _numerators(formula, symbol):
        numbers = [number_at(part, known) for part in polynomial]
        if any(number is None for number in numbers):
            continue
        while numbers and numbers[-1] == 0:
            numbers.pop()
        if len(numbers) > 2 and all(type(number) is RATIONAL for number in numbers):
            found += _rational_zeros(numbers, symbol)
        elif len(numbers) in (2, 3):
            closed = _closed_forms(tuple(polynomial[: len(numbers)]))
            found += [zero for form in closed if (zero := _at(form, known)) is not None]
    return tuple(dict.fromkeys(found))


def _at(form: sympy.Expr, known: Values) -> sympy.Expr | None:
    if (number := number_at(form, known)) is None:
        return None
    if type(number) in EXACT:
        return as_formula(number)
    # Only the four operations and roots are left to sympy, which can misjudge a sign in anything else.
    is_arithmetic = all(
        (node.is_Atom and (not node.is_Rational or max(abs(node.p), node.q) < _SHORT_NUMBER))
        or node.is_Add
        or node.is_Mul
        or (node.is_Pow and node.exp.is_Rational and abs(node.exp) <= 2)
        for part in (form, *known.values())
        for node in nodes_of(part)
    )
    return form.xreplace(known) if is_arithmetic else put_in(form, known)


@lru_cache(maxsize=1024)
def _closed_forms(polynomial: tuple[sympy.Expr, ...]) -> list[sympy.Expr]:
    if len(polynomial) == 2:
        return [-polynomial[0] / polynomial[1]]
    c, b, a = polynomial
    centre = -b / (2 * a)
    inside = centre**2 - c / a
    if inside.is_Rational and abs(inside.p * inside.q) < _SHORT_NUMBER**2:
        return [centre + side * sympy.sqrt(inside) for side in (1, -1)]
    root = sympy.Pow(inside, S.Half, evaluate=False)
    return [signed if centre == 0 else plus(centre, signed) for signed in (root, times(S.NegativeOne, root))]


def _exact(numbers: Sequence[Any]) -> fmpq_poly:
    return fmpq_poly([fmpq(int(number.numerator), int(number.denominator)) for number in numbers])


def _rational_zeros(numbers: Sequence[Any], symbol: sympy.Symbol) -> Iterator[sympy.Expr]:
    for factor, _ in _exact(numbers).factor()[1]:
        parts = tuple(Rational(int(part.p), int(part.q)) for part in factor.coeffs())
        if len(parts) <= 3:
            yield from _closed_forms(parts)
            continue
        formula = sympy.Add(*(part * symbol**power for power, part in enumerate(parts)))
        with working_bits(128):
            places = [root.real for root, _ in factor.complex_roots() if root.imag.is_zero()]
            middles = [dyadic(place) for place in places]
        for middle in middles:
            slack = abs(middle) / 2**60
            if (root := root_between(formula, symbol, middle - slack, middle + slack)) is not None:
                yield root


@lru_cache(maxsize=4096)
def _numerators(formula: sympy.Expr, symbol: sympy.Symbol) -> list[Polynomial]:
    if nesting(formula) or not is_rigorous(formula) or len(nodes_of(formula)) > _MAX_SIZE:
        return []
    fractions = (_fraction(factor, symbol) for factor in _factors(formula) if symbol in free_letters(factor))
    return [fraction[0] for fraction in fractions if fraction is not None]


@lru_cache(maxsize=4096)
def _fraction(node: sympy.Expr, symbol: sympy.Symbol) -> tuple[Polynomial, Polynomial] | None:
    """(numerator, denominator) as polynomials in `symbol`, if it is such a quotient and a small one."""
    if symbol not in free_letters(node):
        return [_constant_part(node)], [S.One]
    if node == symbol:
        return [S.Zero, S.One], [S.One]
    if node.is_Pow:
        exponent = _constant_part(node.exp)
        base = _fraction(node.base, symbol)
        if base is None or not exponent.is_Integer or abs(exponent) > _MAX_DEGREE:
            return None
        parts = [base if exponent > 0 else base[::-1]] * abs(int(exponent))
    elif node.is_Add or node.is_Mul:
        parts = [part for argument in node.args if (part := _fraction(argument, symbol)) is not None]
        if len(parts) < len(node.args):
            return None
    else:
        return None
    top, bottom = [S.Zero if node.is_Add else S.One], [S.One]
    for above, below in parts:
        top = _sum(_product(top, below), _product(above, bottom)) if node.is_Add else _product(top, above)
        bottom = _product(bottom, below)
        is_numeric = all(part.is_Rational for part in (*top, *bottom))
        if max(len(top), len(bottom)) > 1 + (_MAX_DEGREE if is_numeric else _MAX_SYMBOLIC_DEGREE):
            return None
    return top, bottom


def _constant_part(node: sympy.Expr) -> sympy.Expr:
    if free_letters(node) or node.is_Atom:
        return node
    number = number_at(node, {})
    return as_formula(number) if type(number) in EXACT else node if isinstance(node, held) else held(node)


def _sum(left: Polynomial, right: Polynomial) -> Polynomial:
    return [a + b for a, b in zip_longest(left, right, fillvalue=S.Zero)]


def _product(left: Polynomial, right: Polynomial) -> Polynomial:
    rows = ([S.Zero] * shift + [a * b for b in right] for shift, a in enumerate(left))
    return reduce(_sum, rows)
