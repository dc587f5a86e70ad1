"""The routes of a hunt in which each point needs a certified series, integral or limit."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

import sympy

from eulerproof.formulas.trees import gap_of
from eulerproof.numbers.patience import patience
from eulerproof.numbers.precision import bits_for, working_bits
from eulerproof.proof.checks import routes
from eulerproof.proof.checks.budget import Budget
from eulerproof.proof.checks.candidates import Effort
from eulerproof.proof.checks.constants import number_at
from eulerproof.proof.checks.endless import ESTIMATED
from eulerproof.proof.checks.hunt import PLAIN, Hunt, Line, is_within
from eulerproof.proof.checks.routes import in_turn
from eulerproof.proof.checks.scales import span
from eulerproof.proof.checks.search import Route
from eulerproof.proof.checks.values import IN_BALLS, Values

MAX_ENUMERATED = 100
_SHARES = 3
_LARGEST_INTEGER, _LARGEST_NAMED_INTEGER = 20, 10**4
# The largest size, and the largest denominator, of the values in each round.
_SMALL, _FAR, _NAMED = (_LARGEST_INTEGER, 1000), (250, 1000), (10**9, 1000)
_JUST_INSIDE = sympy.Rational(1, 10**20)
_RAY_POWERS = (2, 4, 8, 16, 32)
_MOST_DIGITS = 2000
_SPARE_DIGITS = 10
_MARGIN_DIGITS = 15
_STARTS = 2
# What a point costs cannot be foreseen, so one that takes this long is given up.
_PLAIN_SECONDS, _FAR_SECONDS, _RAY_SECONDS = 4, 1, 0.4


class CostlyPlan:
    """The edges come first: that is where a series stops converging, or leaves its sum."""

    def __init__(self, hunt: Hunt, standard: Sequence[Values]) -> None:
        self.hunt, self.standard, self.formula, self.domain = hunt, standard, hunt.formula, hunt.domain
        self.share, self.extra = hunt.work // _SHARES, replace(hunt.care, is_extra=True)
        self.effort = Effort(points=24, largest_integer=_LARGEST_INTEGER, hunt=True)

    def __iter__(self) -> Iterator[Route]:
        hunt = self.hunt
        yield from hunt.whole_domain(MAX_ENUMERATED, Budget(2 * hunt.work), _PLAIN_SECONDS)
        if not hunt.is_exhaustive:
            hunt.held += self.standard
            yield from self._spread()
        if not (hunt.uncertain or hunt.forbids_ties):
            yield from self._deeper(hunt.held[:1] + hunt.held[2:3])

    def _route(self, points: Iterable[Values], seconds: float) -> Route:
        fresh = (values for values in points if values not in self.standard)
        return Route(fresh, self.hunt.care, Budget(self.share), seconds)

    def _spread(self) -> Iterator[Route]:
        hunt, domain, effort = self.hunt, self.domain, self.effort
        spread = list(domain.points(effort))
        bases = [*self.standard, *spread][:1]
        lines = [(base, symbol) for base in bases for symbol in domain.symbols]
        named = replace(effort, largest_integer=_LARGEST_NAMED_INTEGER)
        marked = list(in_turn(routes.marked(domain, self.formula, *line, named) for line in lines))
        yield self._route(routes.ends(domain, spread[:2]), _PLAIN_SECONDS)
        small = _within(routes.small_orders(domain, _LARGEST_INTEGER), _SMALL)
        yield self._route(in_turn([_within(marked, PLAIN), _within(spread, PLAIN), small]), _PLAIN_SECONDS)
        # A range that is slightly too wide fails only just inside its edge.
        for values in islice(routes.ends(domain, bases, _JUST_INSIDE), 6):
            yield Route([values], self.extra, seconds=_FAR_SECONDS)
        across = (routes.line(domain, *line, effort, 24 if hunt.is_order else 6) for line in lines)
        yield self._route(_within(in_turn([chain(spread, marked), *across]), _FAR), _FAR_SECONDS)
        if 2 * hunt.left_out > len(hunt.held):
            hunt.suspect(f"it cannot be evaluated at {hunt.left_out} of the points tried")
        if hunt.uncertain:
            return
        if hunt.is_order and domain.symbols:
            yield from self._outwards(lines)
            yield Route(self._towards_failure(), hunt.care, seconds=_FAR_SECONDS)
        # The statement's own constants may lie further out.
        far = [values for values in _within(marked, _NAMED) if not is_within(values, *PLAIN)]
        yield Route((one for one in far if one not in hunt.held), self.extra, Budget(hunt.work), _FAR_SECONDS)

    def _outwards(self, lines: Sequence[Line]) -> Iterator[Route]:
        """Towards infinity and each edge, for as far as it can be evaluated."""
        held, care = self.hunt.held, replace(self.extra, digits=_MARGIN_DIGITS)
        for base, symbol in lines:
            for ray in routes.short_rays(self.domain, base, symbol, _RAY_POWERS):
                start, moved = len(held), (self.domain.nudged(base, symbol, value) for value in ray)
                for count, values in enumerate(filter(None, moved), 1):
                    yield Route([values], care, seconds=_RAY_SECONDS)
                    if len(held) < start + count:
                        break
                self.hunt.follow_trend(held[start:], _MARGIN_DIGITS)

    def _towards_failure(self) -> list[Values]:
        points, found = list(_within(self.hunt.held, _FAR)), list[Values]()
        with patience(_PLAIN_SECONDS):
            self._look_for_crossing(points)
            found.extend(
                self.hunt.descents(points, _MARGIN_DIGITS, _STARTS, _LARGEST_INTEGER, self.share // 3)
            )
        return found

    def _look_for_crossing(self, points: Sequence[Values]) -> None:
        """Nothing shows that a series is continuous, so a change of sign is no certificate."""
        if self.formula.rel_op != "!=" or all(symbol.is_integer for symbol in self.domain.symbols):
            return
        bits = bits_for(_MARGIN_DIGITS)
        gaps = (number_at(gap_of(self.formula), values, bits, ESTIMATED) for values in points)
        balls = [IN_BALLS.rounded(gap) for gap in gaps if gap is not None]
        if len({bool(ball.real > 0) for ball in balls if ball.imag.contains(0)}) > 1:
            self.hunt.suspect("the two sides seem to cross")

    def _deeper(self, points: Sequence[Values]) -> Iterator[Route]:
        """Near-identities abound here, so the digits rise for as long as that stays cheap."""
        for values in points:
            with working_bits(bits_for(self.extra.digits)):
                needed = span(self.formula, IN_BALLS.point(values)) * 3 // 10 + _SPARE_DIGITS
            digits, budget = self.extra.digits, Budget()
            while digits < _MOST_DIGITS and (digits < needed or 4 * budget.spent * len(points) < self.share):
                more, budget, count = (
                    min(max(3 * digits, needed), _MOST_DIGITS),
                    Budget(),
                    len(self.hunt.held),
                )
                yield Route([values], replace(self.extra, digits=more), budget, _FAR_SECONDS)
                if len(self.hunt.held) == count:
                    break
                digits = more
            if digits < needed:
                self.hunt.suspect(f"a difference could lie beyond the {digits:,} digits examined")


def _within(points: Iterable[Values], limits: tuple[int, int]) -> Iterator[Values]:
    return (values for values in points if is_within(values, *limits))
