"""The elementary functions in terms of exp, log and powers."""

from collections.abc import Callable

import sympy
from sympy import I, cos, cosh, exp, log, sin, sinh, sqrt

from eulerproof.formulas.trees import node
from eulerproof.numbers.functions import row_for

_WRITTEN_OUT: dict[type, Callable[[sympy.Expr], sympy.Expr]] = {
    sin: lambda y: (exp(I * y) - exp(-I * y)) / (2 * I),
    cos: lambda y: (exp(I * y) + exp(-I * y)) / 2,
    sinh: lambda y: (exp(y) - exp(-y)) / 2,
    cosh: lambda y: (exp(y) + exp(-y)) / 2,
    # Left unsimplified, so that the quotient still has no value at the removable point.
    sympy.sinc: lambda y: node(sympy.Mul, node(sin, y), node(sympy.Pow, y, sympy.S.NegativeOne)),
    sympy.tanh: lambda y: (1 - exp(-2 * y)) / (1 + exp(-2 * y)),
    sympy.coth: lambda y: (1 + exp(-2 * y)) / (1 - exp(-2 * y)),
    sympy.atan: lambda y: (log(1 + I * y) - log(1 - I * y)) / (2 * I),
    sympy.atanh: lambda y: (log(1 + y) - log(1 - y)) / 2,
    sympy.asin: lambda y: -I * log(I * y + sqrt(1 - y**2)),
    sympy.asinh: lambda y: log(y + sqrt(1 + y**2)),
}


def written_out(formula: sympy.Expr) -> sympy.Expr | None:
    """An elementary function in terms of exp, log and powers; None for any other formula."""
    if (rule := _WRITTEN_OUT.get(type(formula))) is not None:
        return rule(formula.args[0])
    if (row := row_for(formula)) is None or row.quotient is None:
        return None
    top, bottom = (part(formula.args[0]) if part else 1 for part in row.quotient)
    return top / bottom
