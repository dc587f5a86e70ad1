"""The indices at which a formula's constants suggest that something happens: a bump, a pole, a new sign.

These are guesses. They choose where a result is checked, and no bound rests on them.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from math import exp, log

import sympy

from eulerproof.formulas.arguments import ball
from eulerproof.formulas.binding import free_letters
from eulerproof.formulas.trees import nodes_of
from eulerproof.numbers.precision import working_bits

#: A second computation moves its split past the features that lie before this.
FARTHEST_SPLIT = 50_000
_FARTHEST = log(10**15)
_BITS = 64

#: (log |c|, p), for c·n^p.
Monomial = tuple[float, float]


@lru_cache(maxsize=256)
def features(formula: sympy.Expr) -> list[int]:
    """In rising order: where two summands, or two arguments of a function, are equal in size; or one is 1.

    >>> from eulerproof.formulas.arguments import n
    >>> features(sympy.sinc(sympy.pi * (n / 100 - 35)))[-1]
    3500
    """
    places = set()
    with working_bits(_BITS):
        for part in nodes_of(formula):
            if part.args and free_letters(part) and not part.is_Mul:
                rivals = {one for argument in part.args for one in _monomials(argument)}
                for (a, p), (b, q) in combinations(rivals if part.is_Add else {*rivals, (0, 0)}, 2):
                    if p != q and 0 < (place := (a - b) / (q - p)) < _FARTHEST:
                        places.add(round(exp(place)))
    return sorted(places)


def near_features(formula: sympy.Expr, first: int) -> list[int]:
    return sorted({k for place in features(formula) for k in range(max(first, place - 1), place + 2)})


def _monomials(formula: sympy.Basic) -> Iterator[Monomial]:
    """The lowest and the highest, roughly. A function counts as 1."""
    if not isinstance(formula, sympy.Expr):
        return
    if not free_letters(formula):
        if (size := abs(ball(formula)).log()).is_finite():
            yield float(size), 0
    elif formula.is_Symbol:
        yield 0, 1
    elif formula.is_Add:
        yield from (one for part in formula.args for one in _monomials(part))
    elif formula.is_Mul:
        factors = [list(_monomials(factor)) or [(0, 0)] for factor in formula.args]
        for end in (min, max):
            chosen = [end(factor, key=lambda one: one[1]) for factor in factors]
            yield sum(size for size, _ in chosen), sum(power for _, power in chosen)
    elif formula.is_Pow and not free_letters(formula.exp):
        power = float(ball(formula.exp).real)
        yield from ((size * power, own * power) for size, own in _monomials(formula.base))
    else:
        yield 0, 0
