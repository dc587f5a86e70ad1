"""What users hand to a series: numbers and formulas, as text, as sympy, or from any number library."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import islice
from numbers import Integral
from typing import Any

import mpmath
import sympy
from flint import acb, fmpq, fmpz

from eulerproof.errors import InputError
from eulerproof.formulas.binding import free_letters, put_in
from eulerproof.formulas.letters import symbol
from eulerproof.formulas.parser import parse_formula
from eulerproof.formulas.reading.tidy import FineExponent
from eulerproof.formulas.rebuilding import replaced, substituted
from eulerproof.formulas.trees import grafted
from eulerproof.numbers.arithmetic import UndefinedError
from eulerproof.numbers.balls import NAN, ball_function, to_ball, to_mpmath
from eulerproof.numbers.functions import row_for
from eulerproof.numbers.precision import working_bits

n = symbol("n")
x = symbol("x")

#: Enough to tell 1 from the nearest number that can be typed.
FINE_BITS = 1 << 14
_SMALL_PRIME_BITS = 15
_COUNT = sympy.Dummy(integer=True, nonnegative=True)
_ALWAYS_REAL = (sympy.Abs, sympy.re, sympy.im, sympy.arg)
_REAL_ON_REALS = (
    *(sympy.Add, sympy.Mul, sympy.conjugate, sympy.Max, sympy.Min, sympy.Mod, sympy.floor, sympy.ceiling),
    *(sympy.frac, sympy.sign, sympy.factorial, sympy.factorial2, sympy.binomial, sympy.RisingFactorial),
    *(sympy.trigamma, sympy.fibonacci, sympy.lucas, sympy.acot, sympy.acsch),
)


def as_formula(value: Any, *variables: sympy.Symbol) -> sympy.Expr:
    """`value` as an exact formula in `variables`. The text "0.1" is 1/10; a float is its binary value."""
    known = {variable.name: variable for variable in variables}
    if isinstance(value, str):
        return parse_formula(value, variables=known)
    if not isinstance(value, sympy.Expr):
        return _exact_number(value)
    if unknown := sorted(letter.name for letter in free_letters(value) if letter.name not in known):
        raise InputError(f"{value} needs a value for {', '.join(unknown)}")
    floats = {number: sympy.Rational(number) for number in value.atoms(sympy.Float)}
    return substituted(
        replaced(value, floats), {letter: known[letter.name] for letter in free_letters(value)}
    )


def as_typed(value: Any, variable: sympy.Symbol) -> sympy.Expr:
    """What `as_formula` has accepted, with nothing simplified."""
    if isinstance(value, str):
        return parse_formula(value, variables=[variable.name], as_typed=True)
    if not isinstance(value, sympy.Expr):
        return _exact_number(value)
    exact = grafted(value, {number: sympy.Rational(number) for number in value.atoms(sympy.Float)})
    return put_in(exact, dict.fromkeys(free_letters(exact), variable))


def as_constant(value: Any, name: str) -> sympy.Expr:
    """`value` as an exact, finite number. `name` is what to call it in a refusal."""
    constant = as_formula(value)
    if not rough(constant).is_finite():
        raise InputError(f"{name} must be a finite number, not {value}")
    return constant


def as_real(value: Any, name: str) -> sympy.Expr:
    constant = as_constant(value, name)
    if not rough(constant).imag.contains(0):
        raise InputError(f"{name} must be real, not {value}")
    return constant


def as_double(value: Any, name: str) -> float:
    """For a real setting that needs no more digits, such as a tolerance."""
    return float(rough(as_real(value, name)).real)


def ball(constant: sympy.Expr) -> acb:
    """A constant at the working precision; not finite where this precision finds no value."""
    try:
        return ball_function(constant)()
    except UndefinedError:
        return NAN


def rough(constant: sympy.Expr) -> acb:
    """A constant at a fixed precision, ample for signs and sizes."""
    with working_bits(1024):
        return ball(constant)


def fine(constant: sympy.Expr) -> acb:
    """A constant at a far higher precision, for when `rough` cannot settle a sign."""
    with working_bits(FINE_BITS):
        return ball(constant)


def whole_turns(angle: sympy.Expr) -> bool | None:
    """Whether `angle` is a multiple of 2π; None when it is too close to one to tell."""
    turns = angle / (2 * sympy.pi)
    if turns.is_Rational:
        return bool(turns.is_Integer)
    if not rough(turns).contains_integer():
        return False
    # The rational part is taken out exactly, so that 2π + 1e-400 is told from 2π.
    rational, rest = with_logs_apart(turns).as_coeff_Add()
    if rest == 0:
        return bool(rational.is_Integer)
    return None if fine(rest + rational % 1).contains_integer() else False


def with_logs_apart(constant: sympy.Expr) -> sympy.Expr:
    """The constant expanded, so that log 6 − log 2 − log 3 is 0. Only small primes are looked for."""

    def apart(whole: int) -> sympy.Expr:
        factors = fmpz(int(whole)).factor_smooth(bits=_SMALL_PRIME_BITS)
        return sympy.Add(*(power * sympy.log(int(factor)) for factor, power in factors))

    expanded = sympy.expand(constant)
    ratios = {one: one.args[0] for one in expanded.atoms(sympy.log) if one.args[0].is_Rational}
    return sympy.expand_mul(expanded.xreplace({one: apart(r.p) - apart(r.q) for one, r in ratios.items()}))


def as_power(formula: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr]:
    """Base and exponent, with 1/b^r read as b^-r. The parser may leave such powers nested."""
    if not formula.is_Pow:
        return formula, sympy.S.One
    base, inner = as_power(formula.base) if formula.exp.is_Integer else (formula.base, 1)
    return base, inner * (formula.exp.args[0] if isinstance(formula.exp, FineExponent) else formula.exp)


def stays_real(formula: sympy.Expr, first: int = 1) -> bool:
    """True when the formula is surely real wherever it has a value at n ≥ first."""
    if formula.is_Rational or formula == n or isinstance(formula, _ALWAYS_REAL):
        return True
    if isinstance(formula, sympy.Piecewise):
        return all(stays_real(piece, first) for piece, _ in formula.args)
    if keeps_reals(formula):
        return all(stays_real(part, first) for part in formula.args)
    is_harmonic = isinstance(formula, sympy.harmonic) and all(power.is_integer for power in formula.args[1:])
    if is_harmonic or isinstance(formula, sympy.Sum | sympy.Product):
        # An inner index may take any value, even if it is called n.
        binds_n = not is_harmonic and n in formula.variables
        return not binds_n and stays_real(formula.args[0], first)
    if not free_letters(formula):
        return bool(rough(formula).imag.is_zero() or formula.is_extended_real)
    return bool(put_in(formula, {n: _COUNT + first}).is_extended_real)


def keeps_reals(call: sympy.Expr) -> bool:
    """Whether it is real wherever its arguments are."""
    if (row := row_for(call)) is not None:
        return all(cut.unit != 1 for cut in row.cuts_at(row.has_order and bool(call.args[0].is_integer)))
    return isinstance(call, _REAL_ON_REALS) or (call.is_Pow and bool(call.exp.is_integer))


def require_order(order: Any, most: int, name: str = "the order N") -> int:
    if isinstance(order, bool) or not isinstance(order, Integral) or not 0 <= int(order) <= most:
        raise InputError(f"{name} must be a whole number from 0 to {most:,}, not {order!r}")
    return int(order)


def as_list(values: Iterable[Any], name: str, most: int) -> list[Any]:
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f"{name} must be a list of numbers, not {values!r}")
    entries = list(islice(values, most + 1))
    if len(entries) > most:
        raise InputError(f"{name} may have at most {most:,} entries")
    return entries


def _exact_number(value: Any) -> sympy.Expr:
    if isinstance(value, Integral | fmpz | Fraction | fmpq) and not isinstance(value, bool):
        return sympy.Rational(int(value.numerator), int(value.denominator))
    if value is mpmath.pi:
        return sympy.pi
    enclosure = to_ball(value)
    if hasattr(value, "as_integer_ratio"):
        return sympy.Rational(*map(int, value.as_integer_ratio()))
    if not enclosure.is_exact():
        raise InputError(f"{value} is not an exact number; give it as a formula")
    real, imaginary = (
        sympy.Rational(*map(int, mpmath.libmp.to_rational(to_mpmath(part)._mpf_)))
        for part in (enclosure.real, enclosure.imag)
    )
    return real + sympy.I * imaginary
