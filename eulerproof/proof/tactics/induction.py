"""Induction. The step is found from how each sum, product, power and factorial changes with N."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import sympy

from eulerproof.formulas.binding import put_in
from eulerproof.formulas.statements import Eq, Formula, Le, Lt, modulus
from eulerproof.formulas.substitution import is_inequality, is_strict
from eulerproof.formulas.trees import grafted
from eulerproof.kernel import UnprovedError
from eulerproof.proof import classical
from eulerproof.proof.steps import Induction, Step, cases, show
from eulerproof.proof.tactics import samples
from eulerproof.proof.tactics.expressions import (
    LOOPS,
    at,
    has_letter,
    like,
    next_case,
    parts_of,
    sides,
    worked_out,
)
from eulerproof.proof.tactics.fractions import Fractions
from eulerproof.proof.tactics.goals import Goal, ImplausibleError, Proof
from eulerproof.proof.tactics.hypergeometric import Terms
from eulerproof.proof.tactics.identities import PLAIN, neighbours
from eulerproof.proof.tactics.sums import recurrence

_MAX_NESTING = 3
_MAX_FIRST_CASES = 3
_MAX_FIRST = 1000


def by_induction(goal: Goal) -> Iterator[Proof]:
    if goal.trail.count(by_induction) > _MAX_NESTING or isinstance(goal.statement, sympy.Ne):
        return
    for N, first in _starts(goal):
        if isinstance(goal.statement, sympy.Eq) and not _has_changing_terms(goal.statement, N):
            yield Induction(N, first)
        with suppress(UnprovedError):
            yield from _from(goal, N, first)


def unaided_induction(goal: Goal) -> Iterator[Proof]:
    """The last resort, for what `by_induction` leaves untried."""
    if len(goal.trail) == 1:
        for N, first in _starts(goal):
            if not isinstance(goal.statement, sympy.Eq) or _has_changing_terms(goal.statement, N):
                yield Induction(N, first)


def from_lower_limit(goal: Goal) -> Iterator[Proof]:
    """A sum from m to N, as one with N = m + j."""
    for loop in parts_of(goal.statement, LOOPS):
        _, first, N = map(worked_out, loop.limits[-1])
        if N in goal.letters and first.free_symbols and not first.has(N):
            count = goal.new_letter("j", integer=True)
            statement, *where = (put_in(one, {N: first + count}) for one in (goal.statement, *goal.where))
            where = [
                one for one in where if not worked_out(one.lhs - one.rhs).has(count) or one.has(sympy.Pow)
            ]
            lemma = goal.lemma(statement, [*where, Le(0, count)], [by_induction])
            yield goal.shown(f"Count from {first}", lemma.at(**{count.name: N - first}))
            return


def _starts(goal: Goal) -> Iterator[tuple[sympy.Symbol, int]]:
    """Each integer that seems to have a least value. Those that end a sum come first."""
    ends = sympy.Tuple(*(loop.limits[-1] for loop in parts_of(goal.statement, LOOPS)))
    for N in sorted((one for one in goal.letters if one.is_integer), key=lambda one: not ends.has(one)):
        is_bounded = any(bound.side == 1 for one in goal.where for bound in samples.bounds(N, one))
        values = [int(point[N]) for point in samples.points(goal.where, goal.statement)]
        if (
            is_bounded
            and values
            and abs(min(values)) <= _MAX_FIRST
            and _recurring(worked_out(goal.statement), N)
        ):
            yield N, min(values)


def _recurring(formula: Formula, N: sympy.Symbol) -> list[sympy.Expr]:
    """The parts that follow from their value at N - 1 more simply than from N itself."""
    loops = [one for one in parts_of(formula, LOOPS) if not one.has(sympy.oo)]
    powers = [one for one in parts_of(formula, sympy.Pow) if one.exp.has(N) and not one.base.has(N)]
    others = (
        parts_of(formula, (sympy.factorial, sympy.binomial))
        + powers
        + parts_of(formula, (sympy.sin, sympy.cos))
    )
    return [one for one in loops + others if has_letter(one, N)]


def _has_changing_terms(formula: Formula, N: sympy.Symbol) -> bool:
    return any(has_letter(loop.args[0], N) for loop in parts_of(formula, LOOPS))


def _from(goal: Goal, N: sympy.Symbol, first: int) -> Iterator[Proof]:
    """If the step works only from a later N on, the values before it are taken one by one."""
    others = goal.apart_from(N)
    for start in range(first, first + _MAX_FIRST_CASES + 1):
        general = replace(goal, where=(*others, Le(start, N)))
        if not general.is_plausible(goal.statement):
            continue
        with suppress(ImplausibleError):
            step = _step(general, N)
            break
    else:
        return
    early = [goal.lemma(put_in(goal.statement, {N: sympy.S(one)}), others) for one in range(first, start + 1)]
    base = [show(early[-1].statement[0], "The first case", early[-1])]
    proof = Induction(N, start, base=[] if _is_unaided(early[-1]) else base, step=step)
    if start == first:
        yield proof
        return
    later = goal.given(goal.statement, general.where, proof)
    firsts = cases(*(Eq(N, one) for one in range(first, start)))
    yield goal.shown("Take the first cases apart", firsts, *early[:-1], later)


def _is_unaided(lemma: classical.Lemma) -> bool:
    return not isinstance(lemma.proof, Induction) and not any(step.support for step in lemma.proof)


def _step(goal: Goal, N: sympy.Symbol) -> list[Step]:
    """Writes the gap at N + 1 as a multiple of the gap at N, plus a remainder that is simpler."""
    following = next_case(goal.statement, N)
    low, high = sides(goal.statement)
    loops = [one for one in parts_of(goal.gap, LOOPS) if has_letter(one, N) and not one.has(sympy.oo)]
    if is_inequality(goal.statement) and isinstance(low, modulus) and not high.has(*LOOPS):
        steps, later = _unfolded(goal, low.args[0], loops, N)
        return [*steps, *_triangle(goal, N, later)]
    steps, later = _unfolded(goal, goal.gap, loops, N)
    if not (candidates := _recurring(goal.gap, N)) or (not loops and not is_inequality(following)):
        raise UnprovedError("nothing recurs")
    factor, rest = _divided(later, goal.gap, candidates[0], N)
    if not is_inequality(following):
        goal.require_plausible(Eq(rest, 0))
        remainder = goal.lemma(Eq(rest, 0), tactics=() if rest.has(*LOOPS, sympy.atan, sympy.log) else PLAIN)
        support = neighbours(later, following)
        return [*steps, show(following, "The other side changes in the same way", remainder, *support)]
    rest = _simplest(goal, rest)
    is_sharp = is_strict(following) and not goal.is_plausible(Lt(0, factor))
    wanted = [Le(0, factor), Lt(0, rest)] if is_sharp else [like(following, 0, factor), Le(0, rest)]
    goal.require_plausible(*wanted)
    sign, remainder = map(goal.lemma, wanted)
    if factor != 1:
        multiple = sympy.Mul(factor, goal.gap, evaluate=False)
        scaled = Le(0, multiple) if is_sharp else like(following, 0, multiple)
        steps.append(show(scaled, "Multiply the hypothesis", *[sign] * bool(factor.free_symbols)))
    support = neighbours(goal.statement, following)
    return [*steps, show(following, "Add this to the hypothesis", remainder, *support)]


def _simplest(goal: Goal, formula: sympy.Expr) -> sympy.Expr:
    exact = Fractions()
    other = exact.formula(exact.of(formula))
    return other if sympy.count_ops(other) < sympy.count_ops(formula) and goal.has_value(other) else formula


def _unfolded(
    goal: Goal, formula: sympy.Expr, loops: list[sympy.Expr], N: sympy.Symbol
) -> tuple[list[Step], sympy.Expr]:
    """The formula at N + 1, in terms of its sums and products at N."""
    steps, values = [], {}
    for loop in loops:
        factor, rest, own = recurrence(goal, loop, N)
        values[next_case(loop, N)] = factor * loop + rest
        steps += own
    return steps, worked_out(grafted(next_case(formula, N), values))


def _divided(later: sympy.Expr, now: sympy.Expr, part: sympy.Expr, N: sympy.Symbol) -> tuple[sympy.Expr, ...]:
    """(factor, rest) such that `later` is factor·now + rest, and the rest is free of the part."""
    unknown = sympy.Dummy()
    if not isinstance(part, LOOPS):
        later = _in_terms_of(later, part, N)
    later, now = (one.xreplace({part: unknown}) for one in (later, now))
    slopes = [one.diff(unknown) for one in (later, now)]
    if any(slope.has(unknown) for slope in slopes) or slopes[1] == 0:
        raise UnprovedError("the statement is not linear in it")
    factor = sympy.powsimp(slopes[0] / slopes[1])
    return factor, later.xreplace({unknown: 0}) - factor * now.xreplace({unknown: 0})


def _in_terms_of(later: sympy.Expr, part: sympy.Expr, N: sympy.Symbol) -> sympy.Expr:
    """With the part's value at N + 1 written by its value at N."""
    following = at(part, N, N + 1)
    if isinstance(part, sympy.sin | sympy.cos):
        turn = sympy.expand(following.args[0] - part.args[0])
        quarter_on = sympy.cos(part.args[0]) if isinstance(part, sympy.sin) else -sympy.sin(part.args[0])
        return later.xreplace({following: sympy.cos(turn) * part + sympy.sin(turn) * quarter_on})
    terms = Terms(N)
    (own,), (next_one,) = (terms.parts(one).values() for one in (part, following))
    ratio = terms.fractions.formula(terms.fractions.over(next_one.rational, own.rational))
    return later.xreplace({following: ratio * part})


def _triangle(goal: Goal, N: sympy.Symbol, later: sympy.Expr) -> list[Step]:
    """The step for |u| ≤ bound, where u at N + 1 is `later`."""
    low, high = sides(goal.statement)
    if not (candidates := _recurring(u := low.args[0], N)):
        raise UnprovedError("nothing recurs")
    factor, rest = _divided(later, u, candidates[0], N)
    rest = _simplest(goal, rest)
    size = sympy.S.One if factor == 1 else modulus(factor)
    goal.require_plausible(enough := like(goal.statement, size * high + modulus(rest), at(high, N, N + 1)))
    remainder, carried = goal.lemma(enough), sympy.Mul(factor, u, evaluate=False)
    triangle = Le(next_case(low, N), size * low + modulus(rest))
    return [
        show(triangle, "The triangle inequality", classical.triangle.at(u=carried, v=rest)),
        show(Le(size * low, size * high), "The hypothesis"),
        show(next_case(goal.statement, N), "Add them", remainder),
    ]
