"""A few points that meet a context's facts. A relation that fails at one of them is not worth a search.

Most questions that the search asks in passing have the answer no, and this is the cheap way to get it.
"""

from collections.abc import Callable, Sequence
from random import Random
from typing import Any
from zlib import crc32

from flint import acb, arb

from eulerproof.formulas.terms import MEROMORPHIC, Name, Sort, Term
from eulerproof.numbers.balls import NAN

_POINTS = 12
_TRIES = 24
_INTEGERS = (0, 1, 1, 2, 3, 4, 7, -1, -2)
_REALS = (0, 1, -1, 0.5, 0.125, 0.75, 2, 3, 6, -0.25, -3)
_SLACK = arb(2) ** -30

_OPERATIONS: dict[str, Callable[..., acb]] = {
    **{op: getattr(acb, op) for op in (*MEROMORPHIC, "log", "atan", "conjugate", "pi")},
    "i": lambda: acb(0, 1),
    "add": acb.__add__,
    "mul": acb.__mul__,
    "pow": lambda u, v: (
        u ** int(v.real.unique_fmpz()) if v.is_exact() and v.contains_integer() and abs(v) < 99 else u**v
    ),
    "modulus": lambda u: acb(abs(u)),
    "re": lambda u: acb(u.real),
    "im": lambda u: acb(u.imag),
    "min": lambda x, y: acb(x.real.min(y.real)),
    "max": lambda x, y: acb(x.real.max(y.real)),
}


class Point:
    """Values for the letters, drawn as they are needed. An unknown function is a fixed wave."""

    def __init__(self, seed: int, letters: dict[Name, acb]) -> None:
        self.seed, self.letters = seed, letters
        self._values: dict[Term, acb] = {}

    def value(self, term: Term) -> acb:
        if term not in self._values:
            self._values[term] = self._evaluate(term)
        return self._values[term]

    def _evaluate(self, term: Term) -> acb:
        if term.op == "number":
            return acb(int(term.label.numerator)) / int(term.label.denominator)
        if term.op == "letter":
            return self.letters.setdefault(term.label, _drawn(term.sort, self._chance(term.label)))
        if term.op != "call" and term.op not in _OPERATIONS:
            return NAN
        parts = [self.value(part) for part in term.parts]
        if not all(part.is_finite() and part.abs_upper() < 10**12 for part in parts):
            return NAN
        if term.op != "call":
            return _OPERATIONS[term.op](*parts)
        phase = sum(parts, acb(self._chance(term.label).randrange(99)))
        return acb(phase.real.sin() * 2, 0 if term.sort == Sort.REAL else (phase.imag + phase.real * 3).cos())

    def _chance(self, name: Name) -> Random:
        return Random(crc32(name.text.encode()) + self.seed)

    def meets(self, relation: Term) -> bool | None:
        """None where it cannot be evaluated."""
        left, right = map(self.value, relation.parts)
        gap = right - left
        if not gap.is_finite():
            return None
        if relation.op in ("==", "!="):
            return bool(abs(gap) < _SLACK if relation.op == "==" else abs(gap) > 0)
        return bool(gap.real > 0 or (relation.op == "<=" and (gap.real >= 0 or gap.real.contains(0))))

    def breaks(self, relation: Term) -> bool:
        """Whether the relation, or the claim that a term is real, surely fails here."""
        sides = [self.value(part) for part in relation.parts]
        if relation.op not in ("==", "!=") and any(abs(side.imag) > _SLACK for side in sides):
            return True
        if relation.op == "real":
            return False
        gap = sides[1] - sides[0]
        if relation.op in ("==", "!="):
            return bool(abs(gap) > _SLACK if relation.op == "==" else gap.is_zero())
        return bool(gap.real < -_SLACK or (relation.op == "<" and gap.is_zero()))


def _drawn(sort: Sort, chance: Random) -> acb:
    if sort == Sort.INTEGER:
        return acb(chance.choice(_INTEGERS))
    size: Any = chance.choice(_REALS) if chance.random() < 0.6 else chance.randrange(-200, 440) / 64
    if sort == Sort.REAL or chance.random() < 0.4:
        return acb(size)
    return acb(size * chance.randrange(-8, 9) / 16, size * chance.randrange(-8, 9) / 16)


def first_points() -> list[Point]:
    return [Point(seed, {}) for seed in range(_POINTS)]


def meeting(points: Sequence[Point], facts: Sequence[Term], new: Sequence[Term]) -> list[Point]:
    """The points, each moved if need be so that it meets the new facts as well as the others."""
    for fact in new:
        others = [other for other in facts[: facts.index(fact)] if not other.names.isdisjoint(fact.names)]
        points = [moved for point in points if (moved := _moved(point, fact, others))]
    return list(points)


def _moved(point: Point, fact: Term, others: Sequence[Term]) -> Point | None:
    if point.meets(fact):
        return point
    letters = sorted((name for name in fact.names if name.arity is None), key=str)
    left, right = fact.parts
    is_definition = fact.op == "==" and left.op == "letter" and left.label not in right.names
    chance = Random(point.seed)
    for _ in range(1 if is_definition else _TRIES if letters else 0):
        name = left.label if is_definition else chance.choice(letters)
        value = point.value(right) if is_definition else _drawn(name.sort, chance)
        trial = Point(point.seed, {**point.letters, name: value})
        is_of_sort = name.sort == Sort.COMPLEX or (
            value.imag.is_zero() and (name.sort == Sort.REAL or value.is_exact())
        )
        if is_of_sort and all(map(trial.meets, (fact, *others))):
            return trial
    return None
