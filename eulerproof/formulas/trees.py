"""sympy trees built exactly as given. Several of sympy's constructors evaluate even when told not to."""

from collections.abc import Callable, Mapping
from functools import cmp_to_key, lru_cache

import sympy
from sympy.core.function import Application
from sympy.core.operations import LatticeOp
from sympy.core.relational import Relational
from sympy.functions.elementary.piecewise import ExprCondPair

LOOPS = (sympy.Sum, sympy.Product)
_ARITHMETIC = (sympy.Add, sympy.Mul, sympy.Pow)


def node(kind: type, *arguments: sympy.Basic) -> sympy.Basic:
    """`kind(*arguments)`, with nothing worked out, merged, dropped or reordered."""
    if issubclass(kind, LatticeOp):
        lattice = sympy.Basic.__new__(kind, *arguments)
        lattice._argset = frozenset(arguments)
        return lattice
    if issubclass(kind, (Application, Relational, *_ARITHMETIC)) and kind is not sympy.Piecewise:
        return kind(*arguments, evaluate=False)
    if kind is sympy.Subs:
        return kind(*arguments)
    tree = sympy.Basic.__new__(kind, *arguments)
    if issubclass(kind, (*LOOPS, sympy.Integral)):
        tree.is_commutative = True
    return tree


def _quick_node(kind: type, *arguments: sympy.Basic) -> sympy.Basic:
    if kind not in _ARITHMETIC:
        return node(kind, *arguments)
    # Even told not to evaluate, their constructors ask about the arguments' signs.
    tree = sympy.Basic.__new__(kind, *arguments)
    tree.is_commutative = True
    return tree


#: `node`, for trees that are built often. Equal ones are one object, which is quick to compare.
shared_node: Callable[..., sympy.Basic] = lru_cache(maxsize=1 << 15)(_quick_node)


def with_parts(tree: sympy.Basic, change: Callable[[sympy.Basic], sympy.Basic]) -> sympy.Basic:
    """`tree` with each argument changed, and nothing worked out."""
    arguments = list(map(change, tree.args))
    is_same = all(new is old for new, old in zip(arguments, tree.args, strict=True))
    return tree if is_same else shared_node(type(tree), *arguments)


def grafted(
    tree: sympy.Basic, branches: Mapping[sympy.Basic, sympy.Basic], sort: bool = False
) -> sympy.Basic:
    """`tree` with placeholders replaced by their `branches`; `sort` restores sympy's order of terms.

    It takes no notice of binders. To replace a letter, use `binding.put_in`.
    """
    if tree in branches:
        return branches[tree]
    arguments = [grafted(argument, branches, sort) for argument in tree.args]
    if all(new is old for new, old in zip(arguments, tree.args, strict=True)):
        return tree
    if sort and (tree.is_Add or tree.is_Mul):
        arguments.sort(key=cmp_to_key(sympy.Basic.compare))
    return node(type(tree), *arguments)


def plus(*terms: sympy.Expr) -> sympy.Expr:
    return shared_node(sympy.Add, *terms)


def times(*factors: sympy.Expr) -> sympy.Expr:
    return shared_node(sympy.Mul, *factors)


def minus(left: sympy.Expr, right: sympy.Expr) -> sympy.Expr:
    return left if right == 0 else plus(left, times(sympy.S.NegativeOne, right))


def as_cases(kind: type[sympy.Max | sympy.Min], first: sympy.Expr, *others: sympy.Expr) -> sympy.Expr:
    """A maximum or a minimum, written piecewise."""
    if not others:
        return first
    other = as_cases(kind, *others)
    wins = node(sympy.Ge if kind is sympy.Max else sympy.Le, first, other)
    return node(sympy.Piecewise, node(ExprCondPair, first, wins), node(ExprCondPair, other, sympy.true))


@lru_cache(maxsize=4096)
def gap_of(relation: Relational) -> sympy.Expr:
    """A formula that vanishes where the two sides are equal."""
    left, right = relation.args
    return right if left == 0 else minus(left, right)


@lru_cache(maxsize=1 << 14)
def nodes_of(tree: sympy.Basic) -> tuple[sympy.Basic, ...]:
    """The tree and all its distinct parts, outermost first."""
    return tuple(dict.fromkeys([tree, *(inner for part in tree.args for inner in nodes_of(part))]))


@lru_cache(maxsize=1 << 14)
def holds_any(tree: sympy.Basic, kinds: type | tuple[type, ...]) -> bool:
    return any(isinstance(part, kinds) for part in nodes_of(tree))
