"""A search for a point where one formula fails: what it has seen so far, and its reasons for doubt."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product

import mpmath
import sympy
from flint import acb
from sympy.core.relational import Relational

from eulerproof.formulas.binding import free_letters
from eulerproof.formulas.roots import Root
from eulerproof.formulas.statements import Formula
from eulerproof.formulas.substitution import is_inequality
from eulerproof.formulas.trees import holds_any
from eulerproof.numbers.evaluator import NOT_FINITE
from eulerproof.proof.checks.budget import Budget
from eulerproof.proof.checks.candidates import divisors, roughly
from eulerproof.proof.checks.constants import Tower, brief_text, number_at, size_of, value_text
from eulerproof.proof.checks.descent import descend, margin, simplified, touches
from eulerproof.proof.checks.endless import is_certifiable
from eulerproof.proof.checks.evidence import Reading
from eulerproof.proof.checks.lattice import box_of, count_of, shells
from eulerproof.proof.checks.readings import Care
from eulerproof.proof.checks.samples import Domain, meets
from eulerproof.proof.checks.search import AT_A_GLANCE, Route, Search
from eulerproof.proof.checks.trends import sinks_below
from eulerproof.proof.checks.values import Values, is_rigorous

# Operations that a hunt may spend, on a claim in a file and on a typed statement.
CLAIM_WORK, TYPED_WORK = 150_000, 700_000
#: Bits to which precision follows the point.
REACH = 3000
#: The size and the denominator up to which a value is plain.
PLAIN = (12, 12)
_MAX_UNCERTAIN = 4
# With a larger denominator, a point may only lie too near a pole for the precision.
_BESIDE_A_POLE = 10**30

Objection = tuple[Values, Reading]
Line = tuple[Values, sympy.Symbol]


class Hunt:
    """The context of a plan, which gives one route at a time and may look here at what came of it."""

    def __init__(self, formula: Formula, domain: Domain, care: Care, work: int) -> None:
        self.formula, self.domain, self.work = formula, domain, work
        #: Whether a series, an integral or a limit has to be certified at each point.
        self.is_costly = is_certifiable(formula) and not domain.measured
        self.is_measured = not is_rigorous(formula) or bool(domain.measured)
        self.care = replace(care, reach=REACH, certify=self.is_costly)
        self.is_order = isinstance(formula, Relational) and formula.rel_op != "=="
        self.forbids_ties = self.is_order and formula.rel_op in ("!=", "<", ">")
        self.box = box_of(domain)
        #: The points where it held: those that were read in full, and those that a glance settled.
        self.held: list[Values] = []
        self.sieved: list[Values] = []
        #: Where the sides of a strict relation seemed equal.
        self.ties: list[Values] = []
        #: Where the sides agreed for want of precision, with the bits that each would need.
        self.weak: list[tuple[int, Values]] = []
        #: Any reason to think it false, although no point was shown to fail.
        self.doubt = ""
        self.left_out = self.uncertain = self._unsettled = 0
        self.is_bounded, self.is_exhaustive = True, False
        self._search = Search([formula], domain)

    def objections(self, plan: Iterable[Route]) -> Iterator[Objection]:
        for route in plan:
            for values, _, looks in self._search.along(route):
                for reading, _ in filter(None, looks):
                    if self._objects(values, reading, route.care):
                        yield from self.objections([Route(self._beside_roots(values), self.care)])
                        yield values, reading
                if self.uncertain >= _MAX_UNCERTAIN:
                    break

    def suspect(self, doubt: str) -> None:
        self.doubt = self.doubt or doubt

    def whole_domain(self, most: int, budget: Budget, seconds: float | None = None) -> Iterator[Route]:
        """Every point, if there are at most so many. This comes first, so that none has been seen."""
        is_whole = self.box and len(self.box) == len(self.domain.symbols) and not self.domain.measured
        if is_whole and count_of(self.box) <= most:
            points = ({**self.domain.outer, **point} for point in shells(self.box))
            yield Route(points, self.care, budget, seconds, is_sieved=True)
            self.is_exhaustive = budget.spend(0) and not self._unsettled

    def descents(
        self, points: Sequence[Values], digits: int, starts: int, largest: int, work: int
    ) -> Iterator[Values]:
        """The points near which a walk downhill ends, from each of the tightest."""
        ranked = self.by_margin(points, digits)
        tame = [values for values in ranked if is_tame(values, 10**4)]
        # The very tightest points often crowd at one edge, so some starts come from further down the list.
        for start in [*ranked[:1], *(tame[k**3] for k in range(starts) if k**3 < len(tame))]:
            end = descend(self.formula, self.domain, start, digits, largest, Budget(work))
            yield from (point for point in (*simplified(end), end) if meets(self.domain.plain, point))
            if self.forbids_ties and touches(self.formula, self.domain, end, digits):
                self.suspect(f"the two sides seem to touch{place_text(end, brief_text)}")

    def by_margin(self, points: Iterable[Values], digits: int) -> list[Values]:
        """Those at which it has one, the tightest first."""
        written = (values for values in points if not any(holds_any(one, Tower) for one in values.values()))
        margins = [(margin(self.formula, values, digits), values) for values in written if self.is_order]
        return [values for size, values in sorted(margins, key=lambda pair: pair[0]) if 0 < size < mpmath.inf]

    def follow_trend(self, points: Sequence[Values], digits: int) -> None:
        if is_inequality(self.formula) and len(points) >= 5:
            margins = [margin(self.formula, point, digits) for point in points[-5:]]
            if max(margins) < mpmath.inf and sinks_below(margins, mpmath.mpf(0)):
                heading = f"the gap between the sides still shrinks{place_text(points[-1], brief_text)}"
                self.suspect(f"{heading}, and seems bound to close")

    def _objects(self, values: Values, reading: Reading, care: Care) -> bool:
        """Take note of a reading, and say whether it is an objection."""
        self._unsettled += bool(reading.needs) or reading.outcome not in ("holds", "excluded")
        if reading.needs:
            self.weak.append((reading.needs, values))
        elif reading.outcome == "holds":
            (self.sieved if reading is AT_A_GLANCE else self.held).append(values)
            self.is_bounded &= reading.is_bounded
        elif reading.outcome == "unresolved" and care.is_extra:
            return False
        elif reading.is_tie:
            self.ties.append(values)
            self.suspect(f"the two sides seem to be equal{place_text(values)}")
        elif reading.outcome == "unresolved":
            self._not_evaluated(values, reading)
        self.uncertain += reading.objects and self.is_measured and not reading.certain
        return reading.objects

    def _beside_roots(self, values: Values) -> Iterator[Values]:
        """An inequality that fails at a root mostly fails beside it too, where it is easier to check."""
        for symbol, side in product(self.domain.symbols if is_inequality(self.formula) else (), (1, -1)):
            if isinstance(values[symbol], Root):
                beside = (roughly(values[symbol]) + side * sympy.Rational(1, 1000)).limit_denominator(2000)
                if meets(self.domain.plain, point := {**values, symbol: beside}):
                    yield point

    def _not_evaluated(self, values: Values, reading: Reading) -> None:
        if self.is_costly:
            self.left_out += 1
            if is_within(values, *PLAIN):
                self.suspect(f"it cannot be evaluated{place_text(values)} ({reading.note})")
        elif not self.care.where_defined and is_tame(values):
            is_short = all(value.is_Rational and value.q < _BESIDE_A_POLE for value in values.values())
            if (reading.note == NOT_FINITE and is_short) or self._divides_by_zero(values):
                self.suspect(f"it seems to have no value{place_text(values)}")

    def _divides_by_zero(self, values: Values) -> bool:
        """At an irrational point, where no ball can show it."""
        parts = (part for part in divisors(self.formula) if free_letters(part) <= values.keys())
        numbers = (number_at(part, values, REACH) for part in parts if is_rigorous(part))
        return any(isinstance(number, acb) and number.contains(0) for number in numbers)


def is_tame(values: Values, limit: int = 50) -> bool:
    sizes = (abs(size_of(value)) for value in values.values())
    return all(not size or 1 / limit <= size <= limit for size in sizes)


def is_within(values: Values, size: int, denominator: int) -> bool:
    ratios = (part for value in values.values() for part in value.atoms(sympy.Rational))
    is_modest = all(abs(size_of(value)) <= size for value in values.values())
    return is_modest and all(ratio.q <= denominator for ratio in ratios)


def place_text(values: Values, written: Callable[[sympy.Expr], str] = value_text) -> str:
    named = ", ".join(f"{value_text(symbol)} = {written(value)}" for symbol, value in values.items())
    return f" at {named}" if named else ""
