"""Certificates that a formula is continuous, or analytic, in a ball. Finding none means nothing."""

import sympy
from flint import acb

from eulerproof.formulas import statements
from eulerproof.formulas.binding import free_letters
from eulerproof.formulas.statements import derivative
from eulerproof.formulas.substitution import is_series
from eulerproof.formulas.trees import LOOPS
from eulerproof.numbers.arithmetic import UndefinedError, UnresolvedError
from eulerproof.numbers.evaluator import Point
from eulerproof.numbers.functions import NEGATIVE_AXIS, row_for
from eulerproof.numbers.loci import Ray
from eulerproof.numbers.special import is_whole
from eulerproof.proof.checks.examples import Supplied
from eulerproof.proof.checks.memory import whole
from eulerproof.proof.checks.values import IN_BALLS, ball_at, is_rigorous

_CONTINUOUS = (
    *(sympy.Max, sympy.Min, *statements.MODULUS, *statements.CONJUGATE),
    *(*statements.REAL_PART, *statements.IMAGINARY_PART),
)
# Each is constant on a ball where it has a value.
_STEPS = (sympy.floor, sympy.ceiling, sympy.sign)


def is_continuous(formula: sympy.Expr, symbol: sympy.Symbol, point: Point) -> bool:
    """As `symbol` runs through its real ball in `point`; and the formula is real there."""
    return _is_regular(formula, symbol, point, False) and ball_at(formula, point).imag.is_zero()


def is_analytic(formula: sympy.Expr, symbol: sympy.Symbol, point: Point) -> bool:
    """As a function of `symbol`, near its value in `point`."""
    return _is_regular(formula, symbol, point, True)


def _is_regular(formula: sympy.Expr, symbol: sympy.Symbol, point: Point, analytic: bool) -> bool:
    try:
        if not (is_rigorous(formula) and ball_at(formula, point).is_finite()):
            return False
        return _has_regular_parts(formula, symbol, point, analytic)
    except (UndefinedError, UnresolvedError):
        return False


def _has_regular_parts(node: sympy.Expr, symbol: sympy.Symbol, point: Point, analytic: bool) -> bool:
    if node.is_Symbol or symbol not in free_letters(node):
        return True
    arguments = node.args
    if isinstance(node, LOOPS) and not is_series(node):
        term, (index, *ends) = node.args
        first, last = (IN_BALLS.integer(IN_BALLS.compile(end)(point)) for end in ends)
        return not any(symbol in free_letters(end) for end in ends) and all(
            _has_regular_parts(term, symbol, {**point, index: whole(k)}, analytic)
            for k in range(first, last + 1)
        )
    if isinstance(node, derivative) and node.variable == symbol == node.args[2]:
        return _has_regular_parts(node.body, symbol, point, True)
    if node.is_Add or node.is_Mul or isinstance(node, sympy.factorial) or _is_wrapper(node):
        is_regular = True
    elif node.is_Pow:
        is_regular = _is_fixed_and_whole(node.exp, symbol, point) or _is_clear(
            NEGATIVE_AXIS, ball_at(node.base, point), analytic
        )
    elif (row := row_for(node)) and not any(symbol in free_letters(order) for order in arguments[:-1]):
        cuts = row.cuts_at(row.has_order and _is_fixed_and_whole(arguments[0], symbol, point))
        is_regular = all(_is_clear(cut, ball_at(arguments[-1], point), analytic) for cut in cuts)
    else:
        is_regular = not analytic and isinstance(node, _CONTINUOUS + _STEPS)
    return is_regular and all(_has_regular_parts(part, symbol, point, analytic) for part in arguments)


def _is_wrapper(node: sympy.Expr) -> bool:
    return isinstance(node, Supplied) and len(node.args) == 1


def _is_fixed_and_whole(order: sympy.Expr, symbol: sympy.Symbol, point: Point) -> bool:
    return symbol not in free_letters(order) and is_whole(IN_BALLS.compile(order)(point))


def _is_clear(cut: Ray, value: acb, analytic: bool) -> bool:
    """A function is continuous along its cut, though not across it."""
    is_along = not analytic and cut.unit == 1 and value.imag.is_zero() and not value.contains(cut.start)
    return is_along or not cut.may_meet(value)
