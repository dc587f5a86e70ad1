"""sympy's automatic simplification, applied only where it is quick and rests on no numerical guess.

Left to itself, sympy expands 12^0.123456789 until memory runs out, and settles |c| by evaluating c
at low precision. So every part that is not plainly harmless hides behind a placeholder while the
rest is tidied, and comes back as it was.
"""

import sympy

from eulerproof.formulas.binding import free_letters
from eulerproof.formulas.reading.sizes import MAX_NUMERAL_DIGITS, require_modest
from eulerproof.formulas.trees import as_cases, grafted, node
from eulerproof.numbers.evaluator import Compiled, Evaluator

_SIMPLE_NODES = 20
_SIMPLE_NUMBER = 1_000
_SIMPLE_POWER = 4
ELEMENTARY = (
    *(sympy.exp, sympy.log, sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sec, sympy.csc),
    *(sympy.sinh, sympy.cosh, sympy.tanh, sympy.asin, sympy.acos, sympy.atan, sympy.Abs, sympy.factorial),
)


class FineExponent(sympy.UnevaluatedExpr):
    """A fraction such as 0.123456789 that stays wrapped, so that no later step expands a power to it."""

    is_real = True

    def doit(self, **hints: object) -> sympy.Expr:
        return self

    def compile_with(self, evaluator: Evaluator) -> Compiled:
        return evaluator.compile(self.args[0])


def tidied(formula: sympy.Basic) -> sympy.Basic:
    """`formula` in sympy's usual form: like terms collected, and small exact values worked out."""
    placeholders: dict[sympy.Basic, sympy.Dummy] = {}

    def restored(part: sympy.Basic) -> sympy.Basic:
        return grafted(part, {dummy: hidden for hidden, dummy in placeholders.items()}, sort=True)

    def visit(part: sympy.Basic) -> sympy.Basic:
        if part.is_Atom or isinstance(part, FineExponent):
            return part
        kind, arguments = type(part), [visit(argument) for argument in part.args]
        if kind is sympy.Pow and arguments[1].is_Rational and arguments[1].q > _SIMPLE_NUMBER:
            arguments[1] = FineExponent(arguments[1])
        elif _is_harmless(kind, arguments):
            result = kind(*arguments)
            if result.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
                raise ZeroDivisionError
            return result
        kept = node(kind, *map(restored, arguments))
        if kind in (sympy.Max, sympy.Min) and any(one.args and not free_letters(one) for one in kept.args):
            # Whenever sympy rebuilds one, it raises unless it can evaluate each constant.
            kept = as_cases(kind, *kept.args)
        if not isinstance(kept, sympy.Expr):
            return kept
        # Tidying can uncover a constant, as in 9^9^9^(9 + x - x).
        require_modest(kept)
        return placeholders.setdefault(kept, sympy.Dummy())

    return restored(visit(formula))


def _is_harmless(kind: type, arguments: list[sympy.Basic]) -> bool:
    if kind in (sympy.Add, sympy.Mul):
        return sum(map(_digits, arguments)) <= MAX_NUMERAL_DIGITS
    if kind is not sympy.Pow:
        # sympy would multiply |1 − e^(ix)| out, into a form that cancels badly.
        is_modulus = kind is sympy.Abs and arguments[0].has(sympy.I)
        return kind in ELEMENTARY and _is_simple(arguments[0]) and not is_modulus
    base, exponent = arguments
    if exponent.is_Integer:
        return max(1, _digits(base)) * abs(exponent.p) <= MAX_NUMERAL_DIGITS
    high_root = exponent.is_Rational and exponent.q > _SIMPLE_POWER and not base.is_Symbol
    return _is_simple(base) and _is_simple(exponent) and not high_root


def _digits(formula: sympy.Basic) -> int:
    if formula.is_Rational:
        return (max(abs(formula.p), formula.q).bit_length() + 2) // 3
    return sum(map(_digits, formula.args))


def _is_simple(formula: sympy.Basic) -> bool:
    parts = list(sympy.preorder_traversal(formula))
    powers = [part for part in parts if part.is_Pow]
    return (
        len(parts) <= _SIMPLE_NODES
        and not any(isinstance(part, sympy.Dummy | FineExponent) for part in parts)
        and all(max(abs(part.p), part.q) <= _SIMPLE_NUMBER for part in parts if part.is_Rational)
        and all(abs(power.exp) <= _SIMPLE_POWER for power in powers if power.exp.is_Rational)
        and sum(part.is_Function for part in parts) + sum(not power.base.is_Atom for power in powers) <= 1
    )
