"""The points at which a statement is tried: plain values, the domain's edges and corners, and seeded ones."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from random import Random

import sympy
from sympy import I, Integer, Rational, pi
from sympy.core.relational import Relational

from eulerproof.numbers.balls import to_mpmath
from eulerproof.proof import terms
from eulerproof.proof.checks.readings import Values, read_relation
from eulerproof.proof.kernel.constants import enclosure
from eulerproof.proof.syntax import free_symbols, substitute
from eulerproof.proof.terms import Formula

_NEAR = Rational(1, 10**6)
_CONDITION_DIGITS = 15
_MAX_CORNER_SYMBOLS = 3

_INTEGERS = (1, 2, 0, 4, 3, 7, 20, -1, 101, 500, -2, -7)
_REALS = (1, Rational(1, 2), pi / 3, 0, -1, pi, pi / 2, 3, -pi / 4, 10)
_COMPLEX = (Rational(1, 2), -Rational(1, 3) + I / 2, 0, -Rational(1, 2), I / 2, -1, 1, I, -2, 3 - 2 * I)
_FAR_REALS = (-pi, -pi / 2, 2 * pi, 3 * pi / 2, -3, 7, -10, 100, -100, 10**6, -(10**6), 10**40, -(10**40))

Choose = Callable[[int, list[sympy.Expr]], sympy.Expr]


@dataclass(frozen=True)
class Effort:
    """How far to look. `harsh` adds values within 1e-6 of an edge; `hunt` adds far and many more."""

    points: int
    largest_integer: int
    harsh: bool = True
    hunt: bool = False
    fixed: Mapping[str, Sequence[sympy.Expr]] = field(default_factory=dict)


def sample_points(
    formulas: Sequence[Formula], conditions: Sequence[Relational], effort: Effort, outer: Values
) -> Iterator[Values]:
    """Distinct points that extend `outer` and meet the conditions. They are the same on every run."""
    sampler = _Sampler(formulas, conditions, effort, outer)
    seen, generator = [], Random(2010)
    corners = list(product((min, max), repeat=min(len(sampler.symbols), _MAX_CORNER_SYMBOLS)))
    strategies: list[Choose] = [
        *(lambda slot, values, k=k: values[(k + slot * (k > 0)) % len(values)] for k in range(effort.points)),  # type: ignore[misc]
        *(lambda slot, values, c=c: c[slot % len(c)](values, key=_size) for c in corners if c and effort.harsh),  # type: ignore[misc]
    ]
    randoms = [lambda slot, values: generator.choice(values)] * (8 * effort.points)
    for position, choose in enumerate([*strategies, *randoms]):
        if position >= len(strategies) and len(seen) >= effort.points * (3 if effort.hunt else 1):
            return
        if (point := sampler.point(choose)) is not None and point not in seen:
            seen.append(point)
            yield point


def _size(value: sympy.Expr) -> object:
    middle = to_mpmath(enclosure(value))
    return abs(middle) if middle.imag else middle


class _Sampler:
    def __init__(
        self, formulas: Sequence[Formula], conditions: Sequence[Relational], effort: Effort, outer: Values
    ) -> None:
        self.conditions, self.effort, self.outer = conditions, effort, dict(outer)
        defined = [condition.lhs for condition in conditions if _defines(condition)]
        in_order = [symbol for part in (*conditions, *formulas) for symbol in free_symbols([part])]
        symbols = [symbol for symbol in dict.fromkeys(in_order) if symbol not in outer]
        self.symbols = sorted(symbols, key=lambda symbol: symbol in defined)
        numbers = {number for formula in formulas for number in formula.atoms(Rational)}
        self.constants = sorted(numbers)[:12] if effort.hunt else []
        self._admissible: dict[object, list[sympy.Expr]] = {}

    def point(self, choose: Choose) -> Values | None:
        point = dict(self.outer)
        if not all(self._meets(condition, point) for condition in self.conditions if condition.free_symbols <= set(point)):
            return None
        for slot, symbol in enumerate(self.symbols):
            assigned = {*point, symbol}
            due = [c for c in self.conditions if symbol in c.free_symbols and c.free_symbols <= assigned]
            key = (symbol, *(point[other] for other in free_symbols(due) if other != symbol))
            if key not in self._admissible:
                candidates = dict.fromkeys(map(sympy.sympify, self._candidates(symbol, due, point)))
                self._admissible[key] = [
                    value for value in candidates if all(self._meets(c, {**point, symbol: value}) for c in due)
                ]
            if not self._admissible[key]:
                return None
            point[symbol] = choose(slot, self._admissible[key])
        return point

    def _meets(self, condition: Relational, point: Values) -> bool:
        return read_relation(condition, point, _CONDITION_DIGITS, with_mpmath=False).outcome == "holds"

    def _candidates(self, symbol: sympy.Symbol, due: list[Relational], point: Values) -> list[sympy.Expr]:
        effort = self.effort
        if symbol.name in effort.fixed:
            return list(effort.fixed[symbol.name])
        edges = [edge for condition in due for edge in _edges(condition, symbol, point)]
        generator = Random(symbol.name)

        def share() -> Rational:
            return Rational(generator.randrange(1, 997), 997)

        real_edges = sorted((edge for edge in edges if enclosure(edge).imag.is_zero()), key=_size)
        if symbol.is_integer:
            whole = [Integer(int(_size(edge))) for edge in (*real_edges, *self.constants) if abs(_size(edge)) < 10**9]
            values = [*_INTEGERS, *(edge + step for edge in whole for step in (0, 1, -1, 2))]
            values += [*range(5, 45), 1000, 10**6] if effort.hunt else []
            return [value for value in values if abs(value) <= effort.largest_integer or value in whole[: len(edges)]]
        low, high = (real_edges[0], real_edges[-1]) if real_edges else (Integer(-1), Integer(1))
        count = 40 if effort.hunt else 2
        inside = [low + (high - low) * share() for _ in range(count)] + [high + 4 * share(), low - 4 * share()]
        steps = [_NEAR, _NEAR**20][: effort.harsh + effort.hunt]
        near = [edge + side * step for edge in (0, *real_edges) for step in steps for side in (1, -1)]
        if symbol.is_real:
            far = [*_FAR_REALS, *self.constants, *(-number for number in self.constants)] if effort.hunt else []
            far += [edge * 2 for edge in far if edge in self.constants] + [16 * share() - 8 for _ in range(count - 2)]
            return [*_REALS[:3], *edges, *near, *inside, *_REALS[3:], *far]
        scale = max(map(abs, (low, high)), key=_size)
        scattered = [scale * (share() - share() + I * (share() - share())) for _ in range(3 + count)]
        return [*_COMPLEX[:3], *scattered[:3], *edges, *_COMPLEX[3:], *near[2:], *scattered[3:]]


def _defines(condition: Relational) -> bool:
    return isinstance(condition, sympy.Eq) and condition.lhs.is_Symbol


def _edges(condition: Relational, symbol: sympy.Symbol, point: Values) -> Iterator[sympy.Expr]:
    """Where the two sides meet, if the condition is linear in the symbol or in its modulus."""
    gap = substitute(condition.lhs - condition.rhs, point)
    sizes = [node for node in gap.atoms(*terms.MODULUS) if node.has(symbol)]
    for side in (1, -1) if sizes else (1,):
        line = gap.xreplace({size: side * size.args[0] for size in sizes})
        rest, moving = sympy.expand_mul(line).as_independent(symbol, as_Add=True)
        slope = moving.coeff(symbol)
        if slope != 0 and not slope.has(symbol) and enclosure(edge := -rest / slope) is not None:
            yield edge
