"""Any formula at one point, and how much a failure there counts once its conditions are weighed."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain, product

import sympy
from sympy.core.relational import Relational

from eulerproof.formulas.binding import bound_by, free_letters, fresh, letters_in_order, put_in
from eulerproof.formulas.statements import Binder, ForAll, Formula, coefficient, converges
from eulerproof.formulas.substitution import is_series, sum_parts
from eulerproof.formulas.trees import LOOPS, gap_of, holds_any, nodes_of
from eulerproof.numbers.exact import RATIONAL
from eulerproof.proof.checks.candidates import Effort
from eulerproof.proof.checks.constants import is_of_sort, number_at
from eulerproof.proof.checks.evidence import Outcome, Reading
from eulerproof.proof.checks.predicates import read_predicate
from eulerproof.proof.checks.readings import Care, read_relation
from eulerproof.proof.checks.samples import CONDITION_CARE, Domain, meets, read_condition
from eulerproof.proof.checks.sequences import read_converges
from eulerproof.proof.checks.values import Values, is_quick, is_rigorous, nesting
from eulerproof.proof.checks.zeros import is_tie_by_construction, zeros

NO_POINT = "no point was found that meets the conditions"
_GLANCE = Effort(points=3, largest_integer=7, harsh=False)
_SECOND_LOOK = Effort(points=20, largest_integer=100, hunt=True)
_LARGEST_INTEGER_BY_NESTING = (10**400, 500, 20, 7, 3)


def opened(formula: Formula, taken: Iterable[sympy.Symbol]) -> tuple[list[Formula], Formula]:
    """(conditions, body) of a `for_all`, with its variables made free letters apart from those `taken`."""
    taken, conditions = {*taken, *free_letters(formula)}, []
    while isinstance(formula, ForAll):
        clashes = {symbol.name for symbol in taken}
        names = {*taken, *formula.atoms(sympy.Symbol)}
        renamed = {old: fresh(old, names) if old.name in clashes else old for old in formula.variables}
        changed = {old: new for old, new in renamed.items() if old != new}
        conditions += [put_in(condition, changed) for condition in formula.conditions]
        formula, taken = put_in(formula.body, changed), {*taken, *renamed.values()}
    return conditions, formula


def standard_effort(formulas: Sequence[Formula]) -> Effort:
    if not all(map(is_rigorous, formulas)):
        is_gentle = any(holds_any(formula, Binder) for formula in formulas)
        return Effort(points=3 if is_gentle else 5, largest_integer=20, harsh=False)
    return Effort(points=10, largest_integer=min(largest_integer(formulas), 500))


def largest_integer(formulas: Sequence[Formula]) -> int:
    """The largest value that an integer can take at a bearable cost."""
    depth = max(max(nesting(formula), not is_quick(formula)) for formula in formulas)
    largest = _LARGEST_INTEGER_BY_NESTING[min(depth, len(_LARGEST_INTEGER_BY_NESTING) - 1)]
    return min(largest, 101) if any(map(_expands_each_term, formulas)) else largest


def _expands_each_term(formula: Formula) -> bool:
    loops = (node for node in nodes_of(formula) if isinstance(node, LOOPS))
    return any(
        isinstance(part, coefficient) and not free_letters(part.body).isdisjoint(bound_by(loop))
        for loop in loops
        for part in nodes_of(loop)
    )


def read(formula: Formula, values: Values, care: Care) -> Reading:
    own = tuple((symbol, values[symbol]) for symbol in letters_in_order([formula]))
    reading = _read(formula, own, care)
    is_excluded = care.where_defined and reading.outcome == "undefined" and not reading.tentative
    return Reading("excluded") if is_excluded else reading


@lru_cache(maxsize=4096)
def _read(formula: Formula, own: tuple[tuple[sympy.Symbol, sympy.Expr], ...], care: Care) -> Reading:
    values = dict(own)
    if isinstance(formula, ForAll):
        return _read_for_all(formula, values, care, _GLANCE)
    if not isinstance(formula, Relational):
        return replace(read_predicate(formula, values, care), certain=False)
    reading = read_relation(formula, values, care)
    is_guess = not (is_rigorous(formula) or reading.is_bounded)
    if is_guess and (care.reach or care.certify or reading.outcome != "holds"):
        # A divergent series can still have an Euler sum, or terms that are small for a long while.
        for verdict in _convergence(formula, values):
            # Without terms to show, it only could not be added.
            if verdict.objects and verdict.left:
                note = f"a series could not be summed, and {verdict.note}"
                return replace(verdict, outcome="undefined", note=note, tentative=True)
    return reading


def _convergence(formula: Formula, values: Values) -> Iterator[Reading]:
    for node in nodes_of(formula):
        if is_series(node) and free_letters(node) <= values.keys():
            term, index, first, _ = sum_parts(node)
            if is_quick(term) and type(start := number_at(first, values)) is RATIONAL:
                yield read_converges(sympy.Basic.__new__(converges, term, index), values, int(start))


def _read_for_all(formula: ForAll, values: Values, care: Care, effort: Effort) -> Reading:
    conditions, body = opened(formula, values)
    domain = Domain([body], conditions, values)
    if nesting(body) and effort is not _GLANCE:
        effort = Effort(points=8, largest_integer=min(20, largest_integer([body])))
    points = list(domain.points(effort))
    ties = _solutions(body, domain, points) if effort is _SECOND_LOOK else ()
    for point in chain(points, domain.degenerate_points(points[:1], effort), ties):
        if measure(domain.measured, point, effort is not _GLANCE) == "holds":
            reading = read(body, point, care)
            if reading.objects or (reading.outcome == "unresolved" and effort is _GLANCE and point in points):
                return replace(reading, certain=False)
    return Reading("holds", tentative=True)


def _solutions(relation: Formula, domain: Domain, points: Sequence[Values]) -> Iterator[Values]:
    """Each point, with one symbol moved to where the two sides are equal."""
    for point, symbol in product(points, domain.symbols if isinstance(relation, Relational) else ()):
        for zero in zeros(gap_of(relation), symbol, point):
            if is_of_sort(zero, symbol) and meets(domain.plain, moved := {**point, symbol: zero}):
                yield moved


def measure(conditions: Iterable[Formula], values: Values, thorough: bool = False) -> Outcome:
    """Whether conditions that no ball can settle seem to hold."""
    for condition in conditions:
        if thorough and isinstance(condition, ForAll):
            own = {symbol: values[symbol] for symbol in letters_in_order([condition])}
            outcome = _read_for_all(condition, own, CONDITION_CARE, _SECOND_LOOK).outcome
        else:
            outcome = read(condition, values, CONDITION_CARE).outcome
        if outcome != "holds":
            return outcome
    return "holds"


def surely_meets(conditions: Iterable[Formula], values: Values) -> bool:
    return all(is_of_sort(value, symbol) for symbol, value in values.items()) and all(
        is_rigorous(condition) and _is_sure(condition, values) for condition in conditions
    )


def _is_sure(condition: Formula, values: Values) -> bool:
    reading = read_condition(condition, values)
    return reading.outcome == "holds" and (
        reading.certain or (reading.is_tie and is_tie_by_construction(condition, values))
    )


def weighed(formula: Formula, domain: Domain, values: Values, care: Care) -> tuple[Reading, bool] | None:
    """For a point where `formula` has failed: (the reading in full, whether the conditions surely hold).

    None if, on a second look, the point does not meet them after all.
    """
    if measure(domain.measured, values, thorough=True) != "holds":
        return None
    closer = replace(CONDITION_CARE, reach=20_000)
    ties = (condition for condition in domain.plain if read_condition(condition, values).is_tie)
    # Far out, a tie may be no more than a lack of precision.
    if any((look := read(condition, values, closer)).objects or look.needs for condition in ties):
        return None
    reading, is_sure = (
        read(formula, values, replace(care, shown=True)),
        surely_meets(domain.conditions, values),
    )
    return replace(reading, certain=reading.certain and is_sure), is_sure
