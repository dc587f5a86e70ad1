"""The points at which a statement is tried. They meet its conditions, and are the same on every run."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import product
from random import Random

import sympy
from sympy.core.relational import Relational

from eulerproof.formulas.binding import free_letters, letters_in_order
from eulerproof.formulas.statements import Formula
from eulerproof.formulas.trees import nodes_of
from eulerproof.proof.checks.candidates import Effort, candidates, degenerate_values, edges_of, landmarks
from eulerproof.proof.checks.constants import is_of_sort, size_of
from eulerproof.proof.checks.evidence import Reading
from eulerproof.proof.checks.readings import Care, read_relation
from eulerproof.proof.checks.systems import triangular
from eulerproof.proof.checks.values import Values, is_rigorous

CONDITION_CARE = Care(15)
_MAX_CORNER_SYMBOLS = 3
_MENDING = Effort(points=1, largest_integer=20)

# Picks the value of the symbol in a given slot from those that are open to it.
Choose = Callable[[int, list[sympy.Expr]], sympy.Expr]


def read_condition(condition: Relational, point: Values) -> Reading:
    return _read_condition(condition, *[point[symbol] for symbol in _letters(condition)])


@lru_cache(maxsize=4096)
def _letters(formula: Formula) -> tuple[sympy.Symbol, ...]:
    return tuple(letters_in_order([formula]))


@lru_cache(maxsize=1 << 15)
def _read_condition(condition: Relational, *values: sympy.Expr) -> Reading:
    return read_relation(condition, dict(zip(_letters(condition), values, strict=True)), CONDITION_CARE)


def meets(conditions: Iterable[Relational], point: Values) -> bool:
    return all(read_condition(condition, point).outcome == "holds" for condition in conditions)


class Domain:
    """The points that extend `outer` to the symbols of `formulas` and meet the `plain` conditions.

    The other conditions, which only a measurement can settle, are left to the caller as `measured`.
    """

    def __init__(self, formulas: Sequence[Formula], conditions: Sequence[Formula], outer: Values) -> None:
        self.conditions, self.outer = tuple(conditions), dict(outer)
        self.plain = [condition for condition in conditions if is_rigorous(condition)]
        self.measured = [condition for condition in conditions if not is_rigorous(condition)]
        self.formulas = [*formulas, *self.measured]
        equations = [condition for condition in self.plain if isinstance(condition, sympy.Eq)]
        defined, solved = {equation.lhs for equation in equations}, letters_in_order(equations)
        symbols = [
            symbol for symbol in letters_in_order([*self.plain, *self.formulas]) if symbol not in outer
        ]
        # An equation is solved for the last of its symbols, which had better not be an integer.
        self.symbols = sorted(
            symbols, key=lambda symbol: (symbol in defined, symbol in solved and not symbol.is_integer)
        )
        self.has_equation = bool(equations)
        rewritten = list(triangular(self.plain, self.symbols)) if len(equations) > 1 else self.plain
        #: Those of a system that is solved together. A point beside a solution seems to meet them too.
        self.system = [condition for condition in rewritten if condition not in self.plain]
        if self.system:
            self.plain, self.conditions = rewritten, (*rewritten, *self.measured)
        self._open: dict[object, list[sympy.Expr]] = {}

    def points(self, effort: Effort) -> Iterator[Values]:
        """Distinct points: in the candidates' order, then the corners, then at random."""
        seen: set[tuple[sympy.Expr, ...]] = set()
        generator = Random(2010)
        strategies = [_staggered(position) for position in range(effort.points)]
        if effort.harsh and self.symbols:
            strategies += map(
                _corner, product((min, max), repeat=min(len(self.symbols), _MAX_CORNER_SYMBOLS))
            )
        randoms = [lambda slot, values: generator.choice(values)] * (8 * effort.points)
        for position, choose in enumerate([*strategies, *randoms] if self.symbols else strategies[:1]):
            if position >= len(strategies) and len(seen) >= effort.points * (3 if effort.hunt else 1):
                return
            point = self.completed(self.outer, effort, choose)
            if point is not None and (key := tuple(point.values())) not in seen:
                seen.add(key)
                yield point

    def degenerate_points(self, bases: Iterable[Values], effort: Effort) -> Iterator[Values]:
        """Each base, with one symbol moved to where a denominator or the like vanishes."""
        for base, symbol in product(bases, self.symbols):
            for value in degenerate_values(self.formulas, symbol, base):
                is_tame = not symbol.is_integer or abs(size_of(value)) <= effort.largest_integer
                moved = {**base, symbol: value}
                if is_tame and is_of_sort(value, symbol) and meets(self.plain, moved):
                    yield moved

    def moved(self, base: Values, symbol: sympy.Symbol, value: sympy.Expr) -> Values | None:
        """`base` with one value changed, and those of other symbols too if the conditions call for it."""
        point = {**base, symbol: value}
        broken = [condition for condition in self.plain if not meets([condition], point)]
        if not broken:
            return point
        loose = {other for condition in broken for other in free_letters(condition)} - {symbol, *self.outer}
        kept = {other: point[other] for other in point if other not in loose}

        def nearest(slot: int, values: list[sympy.Expr]) -> sympy.Expr:
            return min(values, key=lambda value: abs(size_of(value) - size_of(base[self.symbols[slot]])))

        return self.completed(kept, _MENDING, nearest) if loose else None

    def nudged(self, base: Values, symbol: sympy.Symbol, value: sympy.Expr) -> Values | None:
        """`moved`, but the others follow only along an equation, which is cheaper."""
        if self.has_equation:
            return self.moved(base, symbol, value)
        point = {**base, symbol: value}
        return point if meets(self.plain, point) else None

    def completed(self, start: Values, effort: Effort, choose: Choose) -> Values | None:
        point = dict(start)
        if not meets(
            (condition for condition in self.plain if free_letters(condition) <= point.keys()), point
        ):
            return None
        for slot, symbol in enumerate(self.symbols):
            if symbol not in point:
                if not (values := self.open_to(symbol, point, effort)):
                    return None
                point[symbol] = choose(slot, values)
        return {symbol: point[symbol] for symbol in (*self.outer, *self.symbols)}

    def due(self, symbol: sympy.Symbol, point: Values) -> list[Formula]:
        """The conditions that a value for this symbol would complete."""
        assigned = {*point, symbol}
        return [condition for condition in self.plain if {symbol} <= free_letters(condition) <= assigned]

    def open_to(self, symbol: sympy.Symbol, point: Values, effort: Effort) -> list[sympy.Expr]:
        due = self.due(symbol, point)
        known = {other: point[other] for other in letters_in_order(due) if other != symbol}
        key = (effort, symbol, *known.items())
        if key not in self._open:
            has_equation = any(isinstance(condition, sympy.Eq) for condition in due)
            is_given = not symbol.is_real and any(_gives(condition, symbol) for condition in due)
            is_solved = is_given or (effort is _MENDING and has_equation and not symbol.is_integer)
            marks = landmarks([*self.formulas, *due], symbol, self.outer | known) if effort.hunt else []
            # A scan finds the edges that have no closed form, such as those of sin(x) > 0.999.
            for scan in (True,) if effort.hunt else (False, True):
                turns = edges_of(due, symbol, known, scan)
                if is_solved:
                    values = [turn for turn in turns if is_of_sort(turn, symbol)]
                else:
                    values = list(dict.fromkeys(candidates(symbol, turns, marks, effort)))
                if not symbol.is_real and not is_solved:
                    # Sums and products with a conjugate are real, as a comparison may need.
                    values += [sympy.conjugate(one) for one in known.values() if _is_gaussian(one)]
                admitted = [value for value in values if meets(due, {**known, symbol: value})]
                if admitted or known:
                    break
            self._open[key] = admitted
        return self._open[key]


def _gives(condition: Formula, symbol: sympy.Symbol) -> bool:
    return (
        isinstance(condition, sympy.Eq)
        and condition.lhs == symbol
        and symbol not in free_letters(condition.rhs)
    )


def _is_gaussian(value: sympy.Expr) -> bool:
    return value.has(sympy.I) and all(part.is_Atom or part.is_Add or part.is_Mul for part in nodes_of(value))


def _staggered(position: int) -> Choose:
    """Each symbol runs one place ahead of the last, so that they are not all equal."""
    return lambda slot, values: values[(position + slot * (position > 0)) % len(values)]


def _corner(ends: Sequence[Callable[..., sympy.Expr]]) -> Choose:
    return lambda slot, values: ends[slot % len(ends)](values, key=size_of)
