"""The one loop that tries formulas at points. Its routes say which points, how closely, and at what cost."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import sympy

from eulerproof.formulas.statements import Formula
from eulerproof.formulas.trees import nodes_of
from eulerproof.numbers.arithmetic import UndefinedError, UnresolvedError
from eulerproof.numbers.patience import patience
from eulerproof.numbers.precision import working_bits
from eulerproof.proof.checks.budget import WORK_PER_POINT, Budget
from eulerproof.proof.checks.constants import size_of
from eulerproof.proof.checks.endless import is_certifiable
from eulerproof.proof.checks.evidence import Outcome, Reading
from eulerproof.proof.checks.goals import measure, read, surely_meets, weighed
from eulerproof.proof.checks.readings import Care
from eulerproof.proof.checks.samples import Domain, meets
from eulerproof.proof.checks.sequences import ROUGH_DIGITS
from eulerproof.proof.checks.values import IN_BALLS, Values, is_quick, is_rigorous

_WORK_PER_GLANCE = 2
_GLANCE_BITS = 128
# mpmath repeats a comparison, unless it is measured or an integer above this makes its sums long.
_LONGEST_REPEATED = 20
#: The reading at a point where one evaluation has certified the formula.
AT_A_GLANCE = Reading("holds", certain=True, is_bounded=True)


@dataclass(frozen=True)
class Route:
    """Points, for as long as the `budget` lasts. One that takes more than `seconds` is given up.

    A measurement gets all its digits only if the route `is_trusted`. Points meet the plain conditions, unless
    the route `is_sieved`: then there are many, and one evaluation has to settle most of them.
    """

    points: Iterable[Values]
    care: Care
    budget: Budget = field(default_factory=Budget)
    seconds: float | None = None
    is_trusted: bool = False
    is_sieved: bool = False


class Look(NamedTuple):
    """A reading and, if that objects, whether the conditions surely hold there."""

    reading: Reading
    is_sure: bool = False


class Visit(NamedTuple):
    """A look at each formula, if the measured conditions hold. None is one that a closer look excluded."""

    values: Values
    conditions: Outcome
    looks: Sequence[Look | None] = ()


class Search:
    def __init__(self, formulas: Sequence[Formula], domain: Domain) -> None:
        self.formulas, self.domain = formulas, domain
        self._size = sum(len(nodes_of(formula)) for formula in formulas)
        self._seen: set[tuple[Care, frozenset[tuple[sympy.Symbol, sympy.Expr]]]] = set()

    def along(self, route: Route) -> Iterator[Visit]:
        """No point is visited twice with the same care."""
        care = replace(route.care, budget=route.budget)
        for values in route.points:
            if not route.budget.spend(_WORK_PER_GLANCE + self._size):
                return
            if route.is_sieved:
                if (holds := self._at_a_glance(values, route.budget)) is True:
                    yield Visit(values, "holds", [Look(AT_A_GLANCE)] * len(self.formulas))
                if holds is not None or not meets(self.domain.plain, values):
                    continue
            if (key := (care, frozenset(values.items()))) not in self._seen:
                self._seen.add(key)
                route.budget.spend(WORK_PER_POINT)
                yield self._visit(values, route, care)

    def _at_a_glance(self, values: Values, budget: Budget) -> bool | None:
        """False if the conditions surely fail, and True if they and the formulas surely hold."""
        try:
            with working_bits(_GLANCE_BITS):
                point = IN_BALLS.point(values, budget)
                if not all(IN_BALLS.compile(condition)(point) for condition in self.domain.plain):
                    return False
                return all(is_rigorous(one) and IN_BALLS.compile(one)(point) for one in self.formulas) or None
        except (UndefinedError, UnresolvedError):
            return None

    def _visit(self, values: Values, route: Route, care: Care) -> Visit:
        if (conditions := measure(self.domain.measured, values)) != "holds":
            return Visit(values, conditions)
        # A point beside a solution of a system seems to meet it too.
        if care.reach and self.domain.system and not surely_meets(self.domain.system, values):
            return Visit(values, "fails")
        return Visit(values, "holds", [self._look(formula, values, route, care) for formula in self.formulas])

    def _look(self, formula: Formula, values: Values, route: Route, care: Care) -> Look | None:
        certify, is_exact = care.certify and is_certifiable(formula), is_rigorous(formula)
        is_rough = not (route.is_trusted or certify or is_exact)
        digits = 2 * ROUGH_DIGITS if is_rough else care.digits
        twice = care.twice and is_exact and _is_short(formula, values)
        if (digits, twice, certify) != (care.digits, care.twice, care.certify):
            care = replace(care, digits=digits, twice=twice, certify=certify)
        reading = None
        with nullcontext() if route.seconds is None else patience(route.seconds):
            reading = read(formula, values, care)
        if reading is None:
            route.budget.limit = 0
            return Look(Reading("unresolved", note="it takes too long"))
        if not reading.objects:
            return Look(replace(reading, digits=None) if is_rough else reading)
        found = weighed(formula, self.domain, values, care)
        return None if found is None else Look(*found)


def _is_short(formula: Formula, values: Values) -> bool:
    counts = (value for symbol, value in values.items() if symbol.is_integer)
    return is_quick(formula) or all(abs(size_of(count)) <= _LONGEST_REPEATED for count in counts)
