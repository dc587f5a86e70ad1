"""Functions that others define, written out with nothing simplified."""

from collections.abc import Callable
from functools import partial

import sympy
from sympy import S

from eulerproof.formulas.binding import free_letters, put_in
from eulerproof.formulas.reading.tidy import FineExponent, tidied
from eulerproof.formulas.sums import Terms
from eulerproof.formulas.trees import as_cases, node, plus, times

_MAX_UNROLLED = 200
_MAX_ORDER = 4
_SMOOTH = (sympy.Add, sympy.Mul, sympy.Pow, sympy.exp, sympy.log, sympy.sin, sympy.cos, sympy.tan, sympy.atan)

_floor, _factorial = partial(node, sympy.floor), partial(node, sympy.factorial)


def minus(left: sympy.Expr, right: sympy.Expr) -> sympy.Expr:
    return plus(left, times(S.NegativeOne, right))


def over(top: sympy.Expr, bottom: sympy.Expr) -> sympy.Expr:
    return times(top, node(sympy.Pow, bottom, S.NegativeOne))


def _unrolled(kind: type[sympy.Add | sympy.Mul], body: sympy.Expr, limits: sympy.Tuple) -> sympy.Expr | None:
    if any(map(free_letters, limits[1:])):
        return None
    terms = Terms.of(body, *limits)
    if terms.first is None or terms.last is None or not 0 <= terms.count <= _MAX_UNROLLED:
        return None
    parts = [put_in(body, {limits[0]: sympy.Integer(k)}) for k in range(terms.first, terms.last + 1)]
    return node(kind, *parts) if len(parts) > 1 else parts[0] if parts else kind.identity


def _of_reciprocal(function: type) -> Callable[[sympy.Expr], sympy.Expr]:
    return lambda y: node(function, over(S.One, y))


def _rising(y: sympy.Expr, count: sympy.Expr) -> sympy.Expr:
    if count.is_Integer and 0 <= count <= _MAX_UNROLLED:
        return times(S.One, S.One, *(plus(y, S(k)) for k in range(count)))
    return over(node(sympy.gamma, plus(y, count)), node(sympy.gamma, y))


def _binomial(y: sympy.Expr, k: sympy.Expr) -> sympy.Expr:
    if k.is_Integer:
        return over(_rising(plus(minus(y, k), S.One), k), _factorial(k))
    return over(_factorial(y), times(_factorial(k), _factorial(minus(y, k))))


def _harmonic(count: sympy.Expr, power: sympy.Expr = S.One) -> sympy.Expr:
    if power == 1:
        return plus(node(sympy.polygamma, S.Zero, plus(count, S.One)), S.EulerGamma)
    return minus(node(sympy.zeta, power), node(sympy.zeta, power, plus(count, S.One)))


def _binet(sign: sympy.Expr, y: sympy.Expr) -> sympy.Expr:
    rise = node(sympy.Pow, (1 + sympy.sqrt(5)) / 2, y)
    return plus(rise, times(sign, over(node(sympy.cos, times(sympy.pi, y)), rise)))


_DEFINITIONS: dict[type, Callable[..., sympy.Expr | None]] = {
    FineExponent: lambda y: y,
    sympy.re: lambda y: times(S.Half, plus(y, node(sympy.conjugate, y))),
    sympy.im: lambda y: times(-sympy.I / 2, minus(y, node(sympy.conjugate, y))),
    sympy.arg: lambda y: node(sympy.im, node(sympy.log, y)),
    sympy.ceiling: lambda y: minus(S.Zero, _floor(minus(S.Zero, y))),
    sympy.frac: lambda y: minus(y, _floor(y)),
    sympy.Mod: lambda y, m: minus(y, times(m, _floor(over(y, m)))),
    sympy.Max: partial(as_cases, sympy.Max),
    sympy.Min: partial(as_cases, sympy.Min),
    sympy.binomial: _binomial,
    sympy.factorial: lambda y: node(sympy.gamma, plus(y, S.One)),
    sympy.RisingFactorial: _rising,
    sympy.digamma: partial(node, sympy.polygamma, S.Zero),
    sympy.trigamma: partial(node, sympy.polygamma, S.One),
    sympy.harmonic: _harmonic,
    sympy.fibonacci: lambda y: over(_binet(S.NegativeOne, y), sympy.sqrt(5)),
    sympy.lucas: partial(_binet, S.One),
    sympy.asec: _of_reciprocal(sympy.acos),
    sympy.acsc: _of_reciprocal(sympy.asin),
    sympy.acot: _of_reciprocal(sympy.atan),
    sympy.acoth: _of_reciprocal(sympy.atanh),
    sympy.asech: _of_reciprocal(sympy.acosh),
    sympy.acsch: _of_reciprocal(sympy.asinh),
    sympy.Sum: partial(_unrolled, sympy.Add),
    sympy.Product: partial(_unrolled, sympy.Mul),
}


def spelt_out(formula: sympy.Expr) -> sympy.Expr | None:
    """A formula in fewer kinds of function, which is equal wherever it has a value; None if it is basic."""
    definition = _DEFINITIONS.get(type(formula))
    return None if definition is None else definition(*formula.args)


def differentiated(formula: sympy.Expr) -> sympy.Expr:
    """With each derivative of an elementary function worked out. Other derivatives stay."""
    if not formula.has(sympy.Derivative):
        return formula
    formula = node(type(formula), *map(differentiated, formula.args))
    if not isinstance(formula, sympy.Derivative):
        return formula
    body, (x, order) = formula.args
    varying = (part for part in sympy.preorder_traversal(body) if not part.is_Atom and part.has(x))
    if not (order.is_Integer and order <= _MAX_ORDER and all(isinstance(part, _SMOOTH) for part in varying)):
        return formula
    # The body stays, as a factor of 0, so that there is no value where it has none.
    return plus(tidied(body).diff(x, order), times(S.Zero, body))
