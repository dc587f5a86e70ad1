"""Substitution and expansion that let sympy simplify only the functions whose rules are sound.

sympy simplifies whatever it rebuilds, and some of its rules are wrong: it takes acot to be odd at 0, and a
Legendre function to have a parity at every order. Others raise, even in a case that is never reached.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

import sympy
from sympy.core.function import Application

from eulerproof.errors import InputError
from eulerproof.formulas.binding import free_letters, put_in
from eulerproof.formulas.reading.tidy import ELEMENTARY
from eulerproof.formulas.trees import grafted, node, nodes_of
from eulerproof.numbers.arithmetic import UndefinedError, UnresolvedError
from eulerproof.numbers.balls import IN_BALLS
from eulerproof.numbers.exact import RATIONAL
from eulerproof.numbers.precision import working_bits

_SOUND = (*ELEMENTARY, sympy.gamma, sympy.Add, sympy.Mul, sympy.Pow, sympy.And, sympy.Or, sympy.Not)
_BITS = 256


def rebuilt(tree: sympy.Basic, parts: Sequence[sympy.Basic]) -> sympy.Basic:
    """`tree` with new arguments. Any other function is worked out only where its value is rational."""
    if isinstance(tree, _SOUND):
        return tree.func(*parts)
    if isinstance(tree, sympy.Piecewise):
        return _open_cases(parts)
    whole = node(type(tree), *parts)
    if (isinstance(whole, Application) or whole.is_Relational) and not free_letters(whole):
        with suppress(UndefinedError, UnresolvedError, InputError), working_bits(_BITS):
            if isinstance(value := IN_BALLS.compile(whole)({}), bool):
                return sympy.S(value)
            if type(value) is RATIONAL:
                return sympy.Rational(int(value.numerator), int(value.denominator))
    return whole


def replaced(tree: sympy.Basic, branches: Mapping[sympy.Basic, sympy.Basic]) -> sympy.Basic:
    """As `grafted`, but what changes is `rebuilt`."""
    if tree in branches:
        return branches[tree]
    parts = [replaced(part, branches) for part in tree.args]
    return tree if tuple(parts) == tree.args else rebuilt(tree, parts)


def substituted(tree: sympy.Basic, values: Mapping[sympy.Symbol, sympy.Expr]) -> sympy.Basic:
    """As `put_in`, but what changes is `rebuilt`."""
    return put_in(tree, {letter: value for letter, value in values.items() if letter != value}, rebuilt)


def shielded(operation: Callable[[sympy.Expr], sympy.Expr], formula: sympy.Expr) -> sympy.Expr:
    """One of sympy's operations, which sees each other function as a letter."""
    calls = (
        part for part in nodes_of(formula) if isinstance(part, Application) and not isinstance(part, _SOUND)
    )
    if not (letters := {call: sympy.Dummy() for call in calls}):
        return operation(formula)
    return replaced(operation(grafted(formula, letters)), {letter: call for call, letter in letters.items()})


def multiplied_out(formula: sympy.Expr) -> sympy.Expr:
    return shielded(sympy.expand_mul, formula)


def _open_cases(cases: Sequence[sympy.Basic]) -> sympy.Basic:
    kept = []
    for case in (case for case in cases if case.cond is not sympy.false):
        kept.append(case)
        if case.cond is sympy.true:
            break
    if not kept:
        return node(sympy.Piecewise, *cases)
    return kept[0].expr if kept[0].cond is sympy.true else node(sympy.Piecewise, *kept)
