"""Turns a sympy formula into a function of its symbols, in either arithmetic.

sympy's own `evalf` is never used: it can return a wrong value without a word.
"""

from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import gmpy2
import sympy
from gmpy2 import mpq
from mpmath.libmp import NoConvergence

from eulerproof.errors import InputError
from eulerproof.numbers import exact
from eulerproof.numbers.arithmetic import Arithmetic, UndefinedError, UnresolvedError
from eulerproof.numbers.exact import EXACT, RATIONAL, Multiple
from eulerproof.numbers.functions import row_of
from eulerproof.numbers.special import SPECIAL, is_whole

MAX_SUM_LENGTH = 200_000
NOT_FINITE = "the value is not finite at this precision"
_MAX_EXACT_BITS = 400_000
_MAX_EXACT_FACTORIAL = 20_000

Point = Mapping[sympy.Symbol, Any]
Compiled = Callable[[Point], Any]

# Their divisors have exact zeros, so that a pole is told from a large value.
_AS_QUOTIENTS = (sympy.tan, sympy.cot, sympy.sec, sympy.csc)
_SIGNS_THAT_SATISFY = {"==": {0}, "!=": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}


class Evaluator:
    """Compiles formulas for one arithmetic. Values stay exact for as long as they can.

    A sympy class joins in by defining `compile_with(self, evaluator)`.
    """

    def __init__(self, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic

    def compile(self, formula: sympy.Basic) -> Compiled:
        """A function from a point to the formula's value there, exact or rounded; a bool for a condition."""
        if hasattr(formula, "compile_with"):
            return formula.compile_with(self)
        if formula.is_Atom:
            return self._atom(formula)
        if isinstance(formula, sympy.Sum | sympy.Product):
            return self._loop(formula)
        if isinstance(formula, sympy.Piecewise):
            return self._piecewise(formula)
        if isinstance(formula, sympy.Integral | sympy.Limit | sympy.Derivative):
            raise InputError(f"cannot evaluate the {type(formula).__name__.lower()} in this formula")
        operation = self._operation(formula)
        parts = [self.compile(argument) for argument in formula.args]
        if len(parts) == 2:
            left, right = parts
            both = self.add if formula.is_Add else self.multiply if formula.is_Mul else operation
            return lambda point: both(left(point), right(point))
        return lambda point: operation(*[part(point) for part in parts])

    def rounded(self, value: Any) -> Any:
        """`value` as a number of this arithmetic."""
        if type(value) is RATIONAL:
            return self.arithmetic.rational(value)
        if type(value) is Multiple:
            size = self.arithmetic.rational(value.ratio)
            if value.pi_power:
                size *= self.arithmetic.constants[sympy.pi]() ** value.pi_power
            return size * self.arithmetic.unit() if value.imaginary else size
        return value

    def add(self, left: Any, right: Any) -> Any:
        if type(left) is RATIONAL and type(right) is RATIONAL:
            return self._kept_small(left + right)
        if type(left) in EXACT and type(right) in EXACT and (total := exact.total(left, right)) is not None:
            return total
        return self.rounded(left) + self.rounded(right)

    def multiply(self, left: Any, right: Any) -> Any:
        if type(left) is RATIONAL and type(right) is RATIONAL:
            return self._kept_small(left * right)
        if type(left) in EXACT and type(right) in EXACT:
            return exact.product(left, right)
        return self.rounded(left) * self.rounded(right)

    def subtract(self, left: Any, right: Any) -> Any:
        return self.add(left, self.multiply(mpq(-1), right))

    def divide(self, top: Any, bottom: Any) -> Any:
        return self.multiply(top, self.power(bottom, mpq(-1)))

    def power(self, base: Any, exponent: Any) -> Any:
        whole = type(exponent) is RATIONAL and exponent.denominator == 1
        if base == 0 and not (whole and exponent >= 0):
            if self.sign(self.apply(sympy.re, exponent)) <= 0:
                raise UndefinedError("division by zero")
            return mpq(0)
        if whole and type(base) in EXACT and exact.bit_size(base) * abs(exponent) <= _MAX_EXACT_BITS:
            return exact.power(base, int(exponent))
        if (
            type(base) is RATIONAL
            and base > 0
            and type(exponent) is RATIONAL
            and 1 < exponent.denominator < 99
        ):
            top, top_exact = gmpy2.iroot(base.numerator, int(exponent.denominator))
            bottom, bottom_exact = gmpy2.iroot(base.denominator, int(exponent.denominator))
            if top_exact and bottom_exact:
                return self.power(mpq(top, bottom), mpq(exponent.numerator))
        if whole and exponent == 0:
            return mpq(1)
        return self._finite(self.rounded(base) ** (int(exponent) if whole else self.rounded(exponent)))

    def apply(self, function: type, *arguments: Any) -> Any:
        if (row := row_of(function, len(arguments))) is not None:
            if row.quotient and function in _AS_QUOTIENTS:
                top, bottom = (self.apply(part, *arguments) if part else mpq(1) for part in row.quotient)
                return self.divide(top, bottom)
            for poles, value in ((row.poles, arguments[-1]), (row.order_poles, arguments[0])):
                if poles and any(points.surely_holds(value) for points in poles):
                    raise UndefinedError(f"{function.__name__} is at a pole")
        elif function is sympy.arg and arguments[0] == 0:
            raise UndefinedError("0 has no argument")
        is_exact = len(arguments) == 1 and type(arguments[0]) in EXACT
        if is_exact and (special := exact.special_value(function, arguments[0])) is not None:
            return special
        if function in SPECIAL and (special := SPECIAL[function](self, *arguments)) is not None:
            return special
        return self.rounded_call(function, *arguments)

    def rounded_call(self, function: type, *arguments: Any) -> Any:
        try:
            return self._finite(self.arithmetic.functions[function](*map(self.rounded, arguments)))
        except (ValueError, ZeroDivisionError) as error:
            raise UnresolvedError(f"{function.__name__} is at a pole") from error
        except (OverflowError, NoConvergence) as error:
            raise UnresolvedError(f"{function.__name__} is out of reach here") from error

    def sign(self, value: Any) -> int:
        return (
            int(gmpy2.sign(value)) if type(value) is RATIONAL else self.arithmetic.sign(self.rounded(value))
        )

    def floor(self, value: Any) -> mpq:
        if type(value) is RATIONAL:
            return mpq(value.numerator // value.denominator)
        return mpq(self.arithmetic.floor(self.rounded(value)))

    def integer(self, value: Any) -> int:
        """`value`, which has to be exactly a whole number."""
        if type(value) is not RATIONAL or value.denominator != 1:
            raise UndefinedError("a whole number is needed")
        return int(value)

    def _finite(self, value: Any) -> Any:
        """Stop here: a later sin or 0· could turn a missing value into a finite one."""
        if not self.arithmetic.is_finite(value):
            raise UnresolvedError(NOT_FINITE)
        return value

    def _kept_small(self, value: mpq) -> Any:
        return value if exact.bit_size(value) <= _MAX_EXACT_BITS else self.rounded(value)

    def _atom(self, atom: sympy.Basic) -> Compiled:
        if atom.is_Symbol:
            return lambda point: point[atom]
        if atom in (sympy.true, sympy.false):
            return lambda point: bool(atom)
        if atom.is_Rational or atom in (sympy.pi, sympy.I):
            value = (
                mpq(int(atom.p), int(atom.q))
                if atom.is_Rational
                else exact.UNIT
                if atom == sympy.I
                else exact.PI
            )
            return lambda point: value
        if atom in self.arithmetic.constants:
            constant = self.arithmetic.constants[atom]
            return lambda point: constant()
        if atom.is_Float:
            raise InputError(f"{atom} is a float; write it as a fraction, such as Rational(1, 10)")
        return _undefined

    def _operation(self, formula: sympy.Basic) -> Callable[..., Any]:
        kind = type(formula)
        operations: dict[type, Any] = {
            sympy.Add: lambda *terms: reduce(self.add, terms),
            sympy.Mul: lambda *factors: reduce(self.multiply, factors),
            sympy.Pow: self.power,
            sympy.Max: lambda *values: reduce(self._larger, values),
            sympy.Min: lambda *values: reduce(self._smaller, values),
            sympy.floor: self.floor,
            sympy.ceiling: lambda value: -self.floor(self.subtract(mpq(0), value)),
            sympy.sign: lambda value: mpq(self.sign(value)),
            sympy.Mod: self._remainder,
            sympy.factorial: self._factorial,
            sympy.binomial: self._binomial,
            sympy.And: lambda *truths: all(truths),
            sympy.Or: lambda *truths: any(truths),
            sympy.Not: lambda truth: not truth,
        }
        if kind in operations:
            return operations[kind]
        if formula.is_Relational:
            return lambda left, right: self._holds(formula.rel_op, self.subtract(left, right))
        is_known = kind in self.arithmetic.functions or kind in SPECIAL
        if is_known and len(formula.args) <= (1 if kind in (sympy.log, sympy.fibonacci) else 2):
            return lambda *arguments: self.apply(kind, *arguments)
        raise InputError(f"cannot evaluate {kind.__name__} in {formula}")

    def _holds(self, relation: str, difference: Any) -> bool:
        if relation in ("==", "!="):
            difference = self.apply(sympy.Abs, difference)
        return self.sign(difference) in _SIGNS_THAT_SATISFY[relation]

    def _larger(self, left: Any, right: Any) -> Any:
        if type(left) is RATIONAL and type(right) is RATIONAL:
            return max(left, right)
        return self.arithmetic.larger(self.rounded(left), self.rounded(right))

    def _smaller(self, left: Any, right: Any) -> Any:
        zero = mpq(0)
        return self.subtract(zero, self._larger(self.subtract(zero, left), self.subtract(zero, right)))

    def _remainder(self, value: Any, modulus: Any) -> Any:
        quotient = self.floor(self.divide(value, modulus))
        return self.subtract(value, self.multiply(quotient, modulus))

    def _factorial(self, value: Any) -> Any:
        if type(value) is RATIONAL and value.denominator == 1 and value <= _MAX_EXACT_FACTORIAL:
            if value < 0:
                raise UndefinedError("a negative whole number has no factorial")
            return mpq(gmpy2.fac(int(value)))
        return self.apply(sympy.gamma, self.add(value, mpq(1)))

    def _binomial(self, top: Any, bottom: Any) -> Any:
        if all(type(value) is RATIONAL and value.denominator == 1 for value in (top, bottom)):
            if bottom < 0 or 0 <= top < bottom:
                return mpq(0)
            if bottom <= _MAX_EXACT_FACTORIAL and bottom * exact.bit_size(top) <= _MAX_EXACT_BITS:
                return mpq(gmpy2.bincoef(int(top), int(bottom)))
            if top < 0:
                return self.multiply(mpq(-1 if bottom % 2 else 1), self._binomial(bottom - top - 1, bottom))
        whole, rest = self._factorial(top), self.subtract(top, bottom)
        if any(is_whole(value) and value < 0 for value in (bottom, rest)):
            return mpq(0)
        return self.divide(whole, self.multiply(self._factorial(bottom), self._factorial(rest)))

    def _piecewise(self, formula: sympy.Piecewise) -> Compiled:
        pieces = [(self.compile(value), self.compile(condition)) for value, condition in formula.args]
        return lambda point: next((value for value, holds in pieces if holds(point)), _undefined)(point)

    def _loop(self, formula: sympy.Sum | sympy.Product) -> Compiled:
        *inner, (index, first, last) = formula.limits
        if first.is_infinite or last.is_infinite:
            raise InputError("cannot evaluate an infinite sum or product in this formula")
        term = self.compile(type(formula)(formula.function, *inner) if inner else formula.function)
        ends = self.compile(first), self.compile(last)
        combine, empty = (self.add, mpq(0)) if isinstance(formula, sympy.Sum) else (self.multiply, mpq(1))

        def loop(point: Point) -> Any:
            start, stop = (self.integer(end(point)) for end in ends)
            if stop < start - 1:
                # Conventions differ: sympy negates such a sum, and most people call it empty.
                raise UndefinedError("a sum runs backwards")
            if stop - start >= MAX_SUM_LENGTH:
                raise UnresolvedError(f"a sum has more than {MAX_SUM_LENGTH:,} terms")
            result, inside = empty, dict(point)
            for position in range(start, stop + 1):
                inside[index] = mpq(position)
                result = combine(result, term(inside))
            return result

        return loop


def _undefined(point: Point) -> Any:
    raise UndefinedError("the formula has no value here")
