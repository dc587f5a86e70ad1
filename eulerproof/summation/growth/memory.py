"""A cache that keeps failures too. Nested functions would otherwise meet the same one exponentially often."""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache, wraps
from typing import TypeVar

import sympy
from flint import ctx

from eulerproof.numbers.arithmetic import NoBoundError

Bound = TypeVar("Bound")


def remembered(find: Callable[[sympy.Expr, int], Bound]) -> Callable[[sympy.Expr, int], Bound]:
    @lru_cache(maxsize=4096)
    def attempt(formula: sympy.Expr, start: int, bits: int) -> Bound | None:
        with suppress(NoBoundError):
            return find(formula, start)
        return None

    @wraps(find)
    def look_up(formula: sympy.Expr, start: int) -> Bound:
        if (bound := attempt(formula, start, ctx.prec)) is None:
            raise NoBoundError
        return bound

    return look_up
