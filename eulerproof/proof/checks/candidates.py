"""The values worth trying for one symbol: plain ones, the domain's edges, landmarks, and seeded ones."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import combinations_with_replacement, islice
from random import Random

import mpmath
import sympy
from sympy import I, Integer, Rational, pi

from eulerproof.formulas import statements
from eulerproof.formulas.binding import free_letters, put_in
from eulerproof.formulas.statements import ForAll, Formula, analytic, coefficient, derivative, held, singular
from eulerproof.formulas.trees import LOOPS, gap_of, minus, nodes_of, plus, times
from eulerproof.numbers.exact import EXACT
from eulerproof.proof.checks.constants import as_formula, is_of_sort, is_real, number_at, size_of
from eulerproof.proof.checks.values import Values, nesting
from eulerproof.proof.checks.zeros import edges, scanned_zeros

NEAR = Rational(1, 10**6)
_MAX_LANDMARKS = 12
_MAX_NAMED, _MAX_DIVISORS, _LARGEST_FACTORED = 6, 60, 10**18
_SIMPLE_SIZE = 3
_LARGEST_LANDMARK = mpmath.mpf(10) ** 1000

_INTEGERS = (1, 2, 0, 4, 3, 7, 20, -1, 101, 500, -2, -7)
_MORE_INTEGERS = (*range(5, 45), 64, 200, 1000, 20_000, 10**6, -3, -100, -(10**6))
_FIRST_REALS = (Integer(1), Rational(1, 2), pi / 3)
_REALS = (Integer(0), Integer(-1), pi, pi / 2, Integer(3), -pi / 4, Integer(10))
_FAR_REALS = (
    *(-pi, -pi / 2, 2 * pi, 3 * pi / 2),
    *map(Integer, (2, -3, 7, -10, 100, -100, 10**6, -(10**6), 10**40, -(10**40))),
)
_FIRST_COMPLEX = (Rational(1, 2), -Rational(1, 3) + I / 2, Integer(0))
_COMPLEX = (-Rational(1, 2), I / 2, Integer(-1), Integer(1), I, Integer(-2), 3 - 2 * I)
_STEPS = (4 + 4 * I, -4 - 4 * I, I, -I / 3, Rational(1, 3))
_TURNS = ((3 + 4 * I) / 5, I, (-4 - 3 * I) / 5)


@dataclass(frozen=True, eq=False)
class Effort:
    """How far to look. `harsh` adds values within 1e-6 of an edge; `hunt` adds far ones, and many more."""

    points: int
    largest_integer: int
    harsh: bool = True
    hunt: bool = False
    fixed: Mapping[str, Sequence[sympy.Expr]] = field(default_factory=dict)


def edges_of(
    conditions: Sequence[Formula], symbol: sympy.Symbol, known: Values, scan: bool = False
) -> list[sympy.Expr]:
    """Where the conditions turn, as `symbol` moves. Equations with no closed solution are always scanned."""
    found = []
    for condition in conditions:
        gap = gap_of(condition)
        found += (closed := edges(gap, symbol, known))
        is_wanted = isinstance(condition, sympy.Eq) or (scan and not known.keys() & free_letters(gap))
        if is_wanted and not closed and not nesting(gap):
            found += scanned_zeros(gap, symbol, known)
    return list(dict.fromkeys(found))


def candidates(
    symbol: sympy.Symbol, turns: Sequence[sympy.Expr], marks: Sequence[sympy.Expr], effort: Effort
) -> tuple[sympy.Expr, ...]:
    """In the order in which to try them, given the domain's edges and the formulas' landmarks."""
    if symbol.name in effort.fixed:
        return tuple(effort.fixed[symbol.name])
    if symbol.is_integer:
        return _integers(real_ones(turns), real_ones(marks), effort)
    return _numbers(symbol, tuple(turns), tuple(marks), effort.harsh, effort.hunt)


@lru_cache(maxsize=2048)
def _numbers(
    symbol: sympy.Symbol,
    turns: tuple[sympy.Expr, ...],
    marks: tuple[sympy.Expr, ...],
    harsh: bool,
    hunt: bool,
) -> tuple[sympy.Expr, ...]:
    generator, ends = Random(symbol.name), real_ones(turns)
    low, high = (ends[0], ends[-1]) if ends else (Integer(-1), Integer(1))

    def share() -> Rational:
        return Rational(generator.randrange(1, 997), 997)

    count = 40 if hunt else 2
    start, end = (value if len(nodes_of(value)) <= _SIMPLE_SIZE else roughly(value) for value in (low, high))
    width = end - start
    inside = [
        *(start + width * share() for _ in range(count)),
        end + 4 * share(),
        start - 4 * share(),
    ]
    steps = [NEAR, NEAR**20][: harsh + hunt]
    near = [edge + side * step for edge in (Integer(0), *ends) for step in steps for side in (1, -1)]
    if not symbol.is_real:
        scale = max(abs(roughly(start)), abs(roughly(end)))
        spread = [scale * (share() - share()) + scale * (share() - share()) * I for _ in range(3 + count)]
        beside = (value for edge in turns for value in _along_and_beside(edge))
        return (*_FIRST_COMPLEX, *spread[:3], *turns, *_COMPLEX, *near[2:], *marks, *beside, *spread[3:])
    turns = tuple(edge for edge in turns if is_of_sort(edge, symbol))
    if not hunt:
        return (*_FIRST_REALS, *turns, *near, *inside, *_REALS)
    marks = tuple(real_ones(marks))
    beyond = [*(2 * mark for mark in marks), *(16 * share() - 8 for _ in range(count))]
    return (*_FIRST_REALS, *_REALS, *turns, *marks, *_FAR_REALS, *near, *inside, *beyond)


def _along_and_beside(edge: sympy.Expr) -> list[sympy.Expr]:
    """In the plane, an edge is mostly a point of a line, as for Re z > 1, or of a circle about 0."""
    return [*(edge + step for step in _STEPS), *(sympy.expand_mul(edge * turn) for turn in _TURNS)]


def roughly(value: sympy.Expr) -> Rational:
    """A rational that is equal to a real value, or within a part in 10^15 of it."""
    return value if value.is_Rational else Rational(mpmath.nstr(size_of(value), 16))


def around(values: Iterable[sympy.Expr]) -> list[int]:
    wholes = (value.p // value.q if value.is_Rational else int(size_of(value)) for value in values)
    return [whole + step for whole in wholes for step in (0, 1, -1, 2)]


def _integers(ends: list[sympy.Expr], marks: list[sympy.Expr], effort: Effort) -> tuple[sympy.Expr, ...]:
    plain = [*_INTEGERS, *(_MORE_INTEGERS if effort.hunt else ()), *around(marks)]
    # An edge is tried however far out it lies: the domain may hold nothing else.
    at_edges = around(ends)
    values = [*plain[: len(_INTEGERS)], *at_edges, *plain[len(_INTEGERS) :]]
    return tuple(
        Integer(value) for value in values if abs(value) <= effort.largest_integer or value in at_edges
    )


def real_ones(values: Iterable[sympy.Expr]) -> list[sympy.Expr]:
    """In rising order, without those too large or too small to write out."""
    real = filter(is_real, dict.fromkeys(values))
    sized = (value for value in real if value.is_Rational or abs(size_of(value)) > 1 / _LARGEST_LANDMARK)
    return sorted((value for value in sized if abs(size_of(value)) < _LARGEST_LANDMARK), key=size_of)


def landmarks(formulas: Sequence[Formula], symbol: sympy.Symbol, known: Values) -> list[sympy.Expr]:
    """Where a sum within the formulas vanishes or two sides meet, and the constants that they name."""
    nodes = list(dict.fromkeys(node for formula in formulas for node in nodes_of(formula)))
    gaps = [gap_of(node) for node in nodes if node.is_Relational] + [node for node in nodes if node.is_Add]
    found = degenerate_values(formulas, symbol, known)
    found += islice((zero for gap in gaps for zero in edges(gap, symbol, known)), _MAX_LANDMARKS)
    constants = (node for node in nodes if isinstance(node, sympy.Expr) and not free_letters(node))
    named = (node for node in constants if node not in (0, 1, -1, 2) and is_real(node))
    for constant in islice(named, _MAX_LANDMARKS):
        value = constant.args[0] if isinstance(constant, held) and symbol.is_integer else constant
        if type(number := number_at(value, {})) in EXACT:
            value = as_formula(number)
        found += [value, -value if value.is_Atom else times(Integer(-1), value)]
    return list(dict.fromkeys(found))


@lru_cache(maxsize=256)
def related_integers(formula: Formula) -> list[int]:
    """The sums, differences, products and divisors of the whole numbers that it names."""
    sizes = dict.fromkeys(abs(int(node)) for node in nodes_of(formula) if node.is_Integer)
    named = [size for size in sizes if 1 < size < _LARGEST_FACTORED][:_MAX_NAMED]
    pairs = list(combinations_with_replacement(named, 2))
    found = [value for a, b in pairs for value in (a + b, abs(a - b))]
    found += [part for size in named for part in islice(sympy.divisors(size), _MAX_DIVISORS)]
    found += [a * b for a, b in pairs]
    return [sign * value for sign in (1, -1) for value in dict.fromkeys(found)]


def degenerate_values(formulas: Sequence[Formula], symbol: sympy.Symbol, known: Values) -> list[sympy.Expr]:
    """Those that make a denominator, a logarithm's argument or the like vanish, or a sum empty."""
    parts = dict.fromkeys(part for formula in formulas for part, _ in _critical_parts(formula))
    found = (zero for part in parts for zero in edges(part, symbol, known))
    return list(islice(dict.fromkeys(found), _MAX_LANDMARKS))


def divisors(formula: Formula) -> list[sympy.Expr]:
    """The parts whose vanishing leaves it without a value: denominators, and the arguments of logarithms."""
    return [part for part, is_fatal in _critical_parts(formula) if is_fatal]


@lru_cache(maxsize=4096)
def _critical_parts(formula: Formula) -> tuple[tuple[sympy.Expr, bool], ...]:
    return tuple(dict.fromkeys(_critical_in(formula)))


def _critical_in(node: Formula) -> Iterator[tuple[sympy.Expr, bool]]:
    """(part, whether the formula has no value where that part is 0)."""
    if isinstance(node, analytic | derivative | coefficient | singular):
        centre = {node.variable: Integer(0) if isinstance(node, coefficient) else node.args[2]}
        for part, is_fatal in _critical_parts(node.body):
            is_meant = isinstance(node, singular) and node.variable in free_letters(part)
            yield put_in(part, centre), is_fatal and not is_meant
        yield from _critical_parts(node.args[2])
        if isinstance(node, singular):
            # A singularity goes when a factor in front of it vanishes.
            factors = (part for product in nodes_of(node.body) if product.is_Mul for part in product.args)
            yield from ((factor, False) for factor in factors if node.variable not in free_letters(factor))
        return
    if node.is_Pow and not (node.exp.is_Integer and node.exp.p >= 0):
        yield node.base, bool(node.exp.is_Rational and node.exp.p < 0)
    elif isinstance(node, (sympy.log, sympy.sign, sympy.arg, *statements.MODULUS)):
        yield node.args[0], isinstance(node, sympy.log)
    elif isinstance(node, LOOPS) and not node.args[-1][2].is_infinite:
        yield minus(node.args[-1][2], plus(node.args[-1][1], Integer(-1))), False
    may_be_passed_over = isinstance(node, sympy.Piecewise | sympy.Not | ForAll)
    for argument in node.args:
        yield from (
            (part, is_fatal and not may_be_passed_over) for part, is_fatal in _critical_parts(argument)
        )
