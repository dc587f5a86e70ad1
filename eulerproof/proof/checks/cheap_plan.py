"""The routes of a hunt in which thousands of points can be tried."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from math import isqrt

import sympy

from eulerproof.formulas.binding import free_letters
from eulerproof.formulas.substitution import is_inequality
from eulerproof.formulas.trees import gap_of, nodes_of
from eulerproof.proof.checks import routes
from eulerproof.proof.checks.budget import Budget
from eulerproof.proof.checks.candidates import Effort, divisors
from eulerproof.proof.checks.goals import largest_integer, standard_effort
from eulerproof.proof.checks.hunt import Hunt, Line, is_tame
from eulerproof.proof.checks.lattice import bisected, shells, solved
from eulerproof.proof.checks.resonance import resonant
from eulerproof.proof.checks.routes import in_turn
from eulerproof.proof.checks.search import Route
from eulerproof.proof.checks.values import Values, is_quick, nesting

MAX_ENUMERATED = 100_000
_SHARES = 7
# The shares of the work for a whole domain, and for the smallest whole numbers of any other.
_ENUMERATION_SHARES, _SIEVE_SHARES = 30, 3
# Bits to which precision follows the point where that matters most.
_LAST_REACH, _LAST_SPECIAL_REACH = 150_000, 20_000
_MEASURED_POINTS = 24
_STARTS = 5
_ELEMENTARY = frozenset(
    "exp log sin cos tan sinh cosh tanh coth sech csch atan asin acos erf erfc Abs modulus weight".split()  # noqa: SIM905
)


class CheapPlan:
    """`standard` has the points that are known to meet the conditions."""

    def __init__(self, hunt: Hunt, standard: Sequence[Values]) -> None:
        self.hunt, self.standard, self.formula, self.domain = hunt, standard, hunt.formula, hunt.domain
        self.share, self.size = hunt.work // _SHARES, len(nodes_of(hunt.formula))
        self.is_quick, largest = is_quick(self.formula), largest_integer([self.formula])
        if nesting(self.formula) == 1 and is_inequality(self.formula):
            largest = max(100, min(20_000, self.share // self.size // 2))
        self.effort = Effort(points=60 if self.is_quick else 20, largest_integer=largest, hunt=True)

    def __iter__(self) -> Iterator[Route]:
        if self.hunt.is_measured:
            yield self._route(self.standard)
            yield Route(self._measured_points(), self.hunt.care)
            return
        yield from self.hunt.whole_domain(MAX_ENUMERATED, Budget(_ENUMERATION_SHARES * self.share))
        if not self.hunt.is_exhaustive:
            yield from self._spread()
            yield from self._at_full_reach()

    def _route(self, points: Iterable[Values]) -> Route:
        return Route(points, self.hunt.care, Budget(self.share))

    def _spread(self) -> Iterator[Route]:
        hunt, formula, domain, effort = self.hunt, self.formula, self.domain, self.effort
        yield self._route(self.standard)
        yield self._route(domain.points(effort))
        used = [symbol for symbol in domain.symbols if symbol in free_letters(formula)]
        lines = [(base, symbol) for base in self._bases() for symbol in used]
        yield self._route(in_turn(routes.marked(domain, formula, *line, effort) for line in lines))
        yield self._route(routes.small_orders(domain, effort.largest_integer))
        yield from self._whole_numbers(lines)
        yield self._route(routes.shrinking(domain, effort.largest_integer))
        steps = 120 if len(lines) == 1 and self.is_quick else 24
        yield self._route(in_turn(routes.line(domain, *line, effort, steps) for line in lines))
        if self.is_quick:
            yield self._route(in_turn(resonant(domain, formula, *line) for line in lines))
        gaps = [gap_of(formula)] if hunt.forbids_ties else []
        gaps += [part for part in divisors(formula) if not part.is_Atom and is_quick(part)][:3]
        yield self._route(
            chain(*(routes.crossings(domain, gap, *line, steps) for gap in gaps for line in lines))
        )
        yield from self._far_out(lines)
        lowest = hunt.descents(hunt.held, hunt.care.digits, _STARTS, effort.largest_integer, self.share // 3)
        yield Route(lowest, hunt.care)

    def _bases(self) -> list[Values]:
        """A few points to set out from: the first, one in general position, and the tightest."""
        tame = [values for values in self.hunt.held if is_tame(values)] or self.hunt.held
        tightest = self.hunt.by_margin(tame[:60], self.hunt.care.digits)
        bases = [*tame[:1], *tightest[:1], *tame[5:6]] or [values for _, values in self.hunt.weak[:1]]
        distinct = [base for position, base in enumerate(bases) if base not in bases[:position]]
        return distinct if len(self.domain.symbols) > 1 else distinct[:1]

    def _whole_numbers(self, lines: Sequence[Line]) -> Iterator[Route]:
        """Where the sides come closest as one whole letter moves; then small values of several together."""
        box, care, gap = self.hunt.box, self.hunt.care, gap_of(self.formula)
        if not lines:
            return
        base = lines[0][0]

        def starts(last: sympy.Symbol) -> Iterator[Values]:
            others = {symbol: ends for symbol, ends in box.items() if symbol != last}
            named = (routes.marked(self.domain, self.formula, base, other, self.effort) for other in others)
            return in_turn([in_turn(named), ({**base, **point} for point in shells(others))])

        for last in box if self.hunt.is_order else ():
            if self.formula.rel_op == "!=" and base[last].is_Integer:
                yield Route(bisected(gap, base, last, box, Budget(self.share)), care, is_sieved=True)
            if len(box) > 1:
                budget = Budget(_SIEVE_SHARES * self.share // len(box))
                yield Route(solved(gap, starts(last), last, budget), care, budget, is_sieved=True)
        if len(box) > 1:
            smallest = ({**base, **point} for point in shells(box))
            yield Route(smallest, care, Budget(_SIEVE_SHARES * self.share), is_sieved=True)

    def _measured_points(self) -> Iterator[Values]:
        """A measurement is costly, and not to be believed at harsh points, so it gets a few tame ones."""
        is_costly = any(not is_quick(part) for part in self.domain.formulas)
        count = _MEASURED_POINTS // (3 if is_costly else 1)
        effort = replace(standard_effort([self.formula]), points=count)
        yield from self.domain.points(effort)
        bases = [] if is_costly else self.standard[:1]
        lines = [(base, symbol) for base in bases for symbol in self.domain.symbols]
        marks = in_turn(routes.marked(self.domain, self.formula, *line, effort) for line in lines)
        yield from (values for values in islice(marks, 3 * count) if is_tame(values, 10**4))

    def _far_out(self, lines: Sequence[Line]) -> Iterator[Route]:
        """Follow each symbol to infinity and to its edges, and see where the margin is heading."""
        budget = Budget(2 * self.share)
        for base, symbol in lines:
            is_long = symbol.is_integer and not self.is_quick
            for ray in self._long_rays() if is_long else routes.rays(self.domain, base, symbol):
                moved = (self.domain.moved(base, symbol, value) for value in ray)
                points = [point for point in moved if point is not None]
                # A trend needs its last five points.
                own = Budget(self.share) if len(ray) < 5 else Budget()
                yield Route(points, self.hunt.care, own)
                if points and points[-1][symbol] == ray[-1]:
                    self.hunt.follow_trend(points, self.hunt.care.digits)
                if not budget.spend(own.spent):
                    return

    def _long_rays(self) -> Iterator[list[sympy.Expr]]:
        """For the length of a sum: as far as it can be added, and then as far as blocks can enclose it."""
        largest = min(self.effort.largest_integer, 10**4)
        if nesting(self.formula) == 2:
            largest = max(largest, isqrt(2 * self.share // self.size))
        yield [sympy.Integer(2**power) for power in range(1, largest.bit_length())]
        if nesting(self.formula) == 1 and is_inequality(self.formula):
            yield [sympy.Integer(10**power) for power in (6, 12, 30, 100)]

    def _at_full_reach(self) -> Iterator[Route]:
        """Where the sides merely approach each other, agreement to the last digit examined says little."""
        hunt = self.hunt
        calls = {type(node).__name__ for node in nodes_of(self.formula) if node.is_Function}
        reach = _LAST_REACH if calls <= _ELEMENTARY and self.is_quick else _LAST_SPECIAL_REACH
        weak = sorted(hunt.weak, key=lambda pair: pair[0])
        for needs, values in weak[: 1 if hunt.held else 3]:
            if needs <= reach and (self.is_quick or not hunt.held):
                yield Route([values], replace(hunt.care, reach=reach))
        if weak and not hunt.held and not hunt.sieved:
            hunt.suspect(
                "at these points a difference between the sides could lie far beyond the digits examined"
            )
