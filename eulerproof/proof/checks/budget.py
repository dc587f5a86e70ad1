"""Work, counted in operations: a measure of cost that is the same on every machine."""

from dataclasses import dataclass
from math import inf

import sympy

from eulerproof.numbers.evaluator import Point

WORK_PER_POINT = 70
#: The key under which a point carries the budget that pays for evaluating it.
BUDGET = sympy.Dummy("budget")


@dataclass
class Budget:
    limit: float = inf
    spent: int = 0

    def spend(self, work: int) -> bool:
        """Whether any is left."""
        self.spent += work
        return self.spent <= self.limit


def charge(point: Point, work: int) -> None:
    if (budget := point.get(BUDGET)) is not None:
        budget.spend(work)
