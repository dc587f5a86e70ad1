"""The conditions that go without saying, and a statement's whole domain in words."""

from collections.abc import Iterator, Sequence

import sympy
from sympy import S
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from eulerproof.formulas.binding import (
    BINDING,
    bound_by,
    free_letters,
    letters_in_order,
    put_in,
    scoped_nodes,
)
from eulerproof.formulas.euler import weight
from eulerproof.formulas.letters import subscript_count
from eulerproof.formulas.parser import tidied_or_refused
from eulerproof.formulas.phrases import sort_of
from eulerproof.formulas.printing import conditions_text, text
from eulerproof.formulas.reading.choices import Ambiguity, Choices
from eulerproof.formulas.sets import INTEGERS, Membership, Progression, relations_of
from eulerproof.formulas.statements import Formula, Le, Ne
from eulerproof.formulas.trees import LOOPS, node, plus
from eulerproof.numbers.functions import row_for

_SORT_WORDS = {"real": "real", "complex": "complex", "integer": "whole"}


def euler_orders(parts: Sequence[Formula]) -> Iterator[Relational]:
    """An Euler sum has no negative order. That says nothing of a bound order, or of one in a single case."""
    for part in parts:
        for call, binders in scoped_nodes(part, lambda one: not isinstance(one, sympy.Piecewise)):
            letters = free_letters(call.args[0]) if isinstance(call, weight) else frozenset()
            if letters and letters.isdisjoint(bound_by(*binders)):
                yield Le(0, call.args[0])


def for_a_value(parts: Sequence[Formula]) -> Iterator[Relational]:
    """Conditions without which the parts have no value, inner ones first. There may be more."""
    for part in parts:
        for one, _ in scoped_nodes(part, lambda one: not isinstance(one, (*BINDING, sympy.Piecewise))):
            yield from filter(free_letters, _own_conditions(one))


def _own_conditions(part: Formula) -> Iterator[Relational]:
    if part.is_Pow and part.exp.is_Rational and part.exp < 0:
        yield Ne(part.base, 0)
    elif isinstance(part, sympy.log | sympy.arg):
        yield Ne(part.args[0], 0)
    elif (row := row_for(part)) and row.quotient:
        yield Ne(node(row.quotient[1], *part.args), 0)
    elif isinstance(part, sympy.factorial) and part.args[0].is_integer:
        yield Le(0, part.args[0])
    elif isinstance(part, LOOPS) and not part.limits[0].has(sympy.oo, -sympy.oo):
        _, first, last = part.limits[0]
        yield Le(first - S.One, last) if first.is_Integer else Le(first, plus(last, S.One))


def for_every_count(
    parts: Sequence[Formula], conditions: Sequence[Formula], choices: Choices
) -> list[Formula]:
    """x ≠ kπ excludes every multiple, if k is a whole number that stands nowhere else."""
    found, spent = list(conditions), list[Formula]()
    for condition in (one for one in conditions if isinstance(one, sympy.Ne)):
        counts = free_letters(condition.rhs).difference(
            free_letters(condition.lhs), *map(free_letters, parts)
        )
        for count in sorted(counts, key=str):
            uses = [one for one in conditions if count in free_letters(one) and not isinstance(one, sympy.Ne)]
            if not count.is_integer or (excluded := _values_taken(condition.rhs, count, uses)) is None:
                choices.note_unreadable(Ambiguity(f"list the values that {text(condition)} excludes"))
            elif condition in found:
                found[found.index(condition)] = Membership(condition.lhs, excluded, S.true)
                spent += uses
    return [one for one in found if one not in spent]


def _values_taken(value: sympy.Expr, count: sympy.Symbol, uses: Sequence[Formula]) -> Progression | None:
    """By a + bk, as k runs through the whole numbers, or through the one progression that `uses` name."""
    named = [one.values if isinstance(one, Membership) and not one.is_denied else None for one in uses]
    values, *more = named or [INTEGERS]
    start, next_value = (tidied_or_refused(put_in(value, {count: count + shift})) for shift in (0, 1))
    slope = sympy.expand(next_value - start)
    if more or not isinstance(values, Progression) or free_letters(slope) or not slope.is_nonzero:
        return None
    first, step, is_endless = values.args
    return Progression(tidied_or_refused(put_in(value, {count: first})), slope * step, is_endless)


def in_words(parts: Sequence[Formula], conditions: Sequence[Formula], is_where_defined: bool) -> str:
    """As in "real x and whole N ≥ 0, where x ≠ N". It is empty if nothing varies."""
    said = _conditions_in_words(conditions)
    formulas = [*parts, *relations_of(conditions)]
    letters = sorted(letters_in_order(formulas), key=lambda letter: letter.name.lower())
    groups = []
    for sort, word in _SORT_WORDS.items():
        names = [text(letter) for letter in letters if sort_of(letter) == sort]
        if bounded := [_with_its_bound(name, said) for name in names]:
            groups.append(f"{word} {', '.join(bounded)}")
    calls = {call.func: call for formula in formulas for call in formula.atoms(AppliedUndef)}
    kinds = sympy.sift(sorted(calls, key=str), lambda function: _kind(calls[function]))
    for kind, functions in kinds.items():
        names = [text(sympy.Symbol(function.name.rstrip("_"))) for function in functions]
        groups.append(f"any {kind}{'s' if len(names) > 1 else ''} {', '.join(names)}")
    clauses = [" and ".join(groups), f"where {', '.join(said)}" if said else ""]
    return ", ".join(filter(None, [*clauses, "wherever both sides have a value" if is_where_defined else ""]))


def _kind(call: AppliedUndef) -> str:
    return f"{sort_of(call)} {'sequence' if subscript_count(call.name) == len(call.args) else 'function'}"


def _conditions_in_words(conditions: Sequence[Formula]) -> list[str]:
    sets = [words for one in conditions if isinstance(one, Membership) for words in one.in_words()]
    return list(dict.fromkeys([*sets, *conditions_text(one for one in conditions if one.is_Relational)]))


def _with_its_bound(name: str, said: list[str]) -> str:
    """Take a condition such as N ≥ 0 out of `said`, to stand in the letter's place."""
    for words in said:
        subject, _, rest = words.partition(" ")
        if subject == name and rest[0] in "<≤>≥≠" and rest[2:].lstrip("-").isdigit():
            said.remove(words)
            return words
    return name
