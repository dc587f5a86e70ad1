"""Where Fourier coefficients come from. A source describes f(t) = Σ c_n·e^{int}, of period 2π."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from math import isqrt
from operator import mul
from typing import Any, NamedTuple

import numpy
import sympy
from flint import acb, arb, ctx

from eulerproof.errors import InputError, OutOfReachError
from eulerproof.formulas.arguments import FINE_BITS, as_power, ball, n, rough, stays_real, with_logs_apart, x
from eulerproof.formulas.rebuilding import substituted
from eulerproof.numbers.arithmetic import UndefinedError
from eulerproof.numbers.balls import ball_function, to_ball
from eulerproof.numbers.exact import RATIONAL
from eulerproof.numbers.precision import working_bits

ZERO = sympy.S.Zero
_LAST_EXACT_POWER = 256
_FEW = 100


class NoTermError(InputError):
    def __init__(self, index: int, name: str = "n") -> None:
        super().__init__(f"the series has no term at {name} = {index}: its formula has no value there")
        self.index, self.name = index, name

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.index, self.name)


class Halves(NamedTuple):
    """The coefficients, or the terms, of f_1 and f_2, (27)-(29). Both start at n = 0, and f2[0] is 0."""

    f1: list[acb]
    f2: list[acb]


class Formulas(NamedTuple):
    """c_0, then c_n and c_{-n} as formulas in n ≥ 1."""

    mean: sympy.Expr
    f1: sympy.Expr
    f2: sympy.Expr


@dataclass(frozen=True)
class Singularity:
    """A singularity of f_1 (`half` = 1, on or below the real axis) or of f_2 (2, on or above it).

    Its share of the coefficients falls like n^-decay, times a geometric factor if it is off the axis.
    """

    position: sympy.Expr
    half: int
    decay: sympy.Expr | None = None

    @property
    def is_real(self) -> bool:
        return bool(rough(self.position).imag.contains(0))


class Source(ABC):
    """Subclass this, write `coefficients`, and override whatever else is known.

    Keep it picklable, so that sweeps can use several processes.
    """

    #: The highest n that is known; None when there is no end.
    last: int | None = None
    #: The significant digits of measured data; None when more precision gives narrower balls.
    data_digits: int | None = None
    #: True only when f is surely real.
    is_real: bool = False
    #: Every singularity in one period, or None when they are not known.
    singularities: tuple[Singularity, ...] | None = None
    #: Whether the Abel extension (30) is singular at z = ∞, or None when that is not known.
    singular_at_infinity: bool | None = None
    #: True only when f surely has no real singularity.
    is_analytic: bool = False
    #: How the data were read, where that was worked out.
    remark: str = ""

    @abstractmethod
    def coefficients(self, N: int) -> Halves:
        """c_0..c_N and 0, c_{-1}..c_{-N} at the working precision. The radii include any noise."""

    def require_digits(self, digits: int) -> None:  # noqa: B027 (most sources have no limit)
        """Refuse a precision that the coefficients cannot be given to."""

    def formulas(self) -> Formulas | None:
        return None

    def value(self, angle: sympy.Expr) -> sympy.Expr | None:
        """The exact sum at t = `angle`, which may lie in any period; at a jump, the mean of both sides."""
        return None

    def terms(self, angle: sympy.Expr, N: int) -> list[acb]:
        """c_0, then c_n·e^{int} + c_{-n}·e^{-int} for n = 1..N."""
        f1, f2 = self.coefficients(N)
        turns = rotations(angle, N)
        terms = [a * turn + b * turn.conjugate() for a, b, turn in zip(f1, f2, turns, strict=True)]
        return [acb(term.real) for term in terms] if self.is_real else terms


@dataclass(frozen=True)
class TrigFormulas(Source):
    """mean + Σ cos·cos(nt) + sin·sin(nt), from formulas in n. `exact` is the sum, as a formula in x."""

    mean: sympy.Expr = ZERO
    cos: sympy.Expr = ZERO
    sin: sympy.Expr = ZERO
    exact: sympy.Expr | None = None
    singularities: tuple[Singularity, ...] | None = None
    singular_at_infinity: bool | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "is_real", all(map(stays_real, (self.mean, self.cos, self.sin))))

    def coefficients(self, N: int) -> Halves:
        return trig_halves(ball(self.mean), tabulate(self.cos, 1, N), tabulate(self.sin, 1, N))

    def formulas(self) -> Formulas:
        odd = sympy.I * self.sin
        return Formulas(self.mean, (self.cos - odd) / 2, (self.cos + odd) / 2)

    def value(self, angle: sympy.Expr) -> sympy.Expr | None:
        return None if self.exact is None else substituted(self.exact, {x: first_period(angle)})

    def terms(self, angle: sympy.Expr, N: int) -> list[acb]:
        turns = rotations(angle, N)[1:]
        if self.sin == 0:
            waves = [a * turn.real for a, turn in zip(tabulate(self.cos, 1, N), turns, strict=True)]
        else:
            waves = [b * turn.imag for b, turn in zip(tabulate(self.sin, 1, N), turns, strict=True)]
            if self.cos != 0:
                cosines = zip(waves, tabulate(self.cos, 1, N), turns, strict=True)
                waves = [wave + a * turn.real for wave, a, turn in cosines]
        return [ball(self.mean), *waves]


@dataclass(frozen=True)
class ExponentialFormulas(Source):
    """mean + Σ f1·e^{int} + f2·e^{-int}, from formulas in n."""

    mean: sympy.Expr = ZERO
    f1: sympy.Expr = ZERO
    f2: sympy.Expr = ZERO

    def coefficients(self, N: int) -> Halves:
        return Halves([ball(self.mean), *tabulate(self.f1, 1, N)], [acb(0), *tabulate(self.f2, 1, N)])

    def formulas(self) -> Formulas:
        return Formulas(self.mean, self.f1, self.f2)


@dataclass(frozen=True)
class Table(Source):
    """The first coefficients of a series: a_n and b_n if `trig`, else c_n and c_{-n}.

    The columns are equally long and start at n = 0, where only `first` counts: it is the mean.
    Each entry is uncertain by `noise` and `aliasing`, plus one part in 10^(data_digits − 1) of its size.
    """

    first: tuple[Any, ...]
    second: tuple[Any, ...]
    trig: bool
    data_digits: int | None = None
    noise: Any = 0
    aliasing: float = 0
    remark: str = ""

    def __post_init__(self) -> None:
        is_real = all([_are_real(self.first), _are_real(self.second)])
        if not self.trig:
            mirrored = zip(self.first[1:], self.second[1:], strict=True)
            is_real = _are_real(self.first[:1]) and all(_are_conjugate(*pair) for pair in mirrored)
        object.__setattr__(self, "is_real", is_real)
        object.__setattr__(self, "last", len(self.first) - 1)

    def coefficients(self, N: int) -> Halves:
        first, second = self._blurred(self.first[: N + 1]), self._blurred(self.second[1 : N + 1])
        return trig_halves(first[0], first[1:], second) if self.trig else Halves(first, [acb(0), *second])

    def _blurred(self, column: Sequence[Any]) -> list[acb]:
        if self.data_digits is None and self.noise == self.aliasing == 0:
            return [to_ball(entry) for entry in column]
        relative = arb(0) if self.data_digits is None else arb(10) ** (1 - self.data_digits)
        noise = abs(to_ball(self.noise)) + self.aliasing
        if len(column) > _FEW and set(map(type, column)) <= {float, int} and relative > 1e-20:
            # The radii in doubles, rounded up: ten times faster.
            radii = (float(noise.upper()) + float(relative.upper()) * abs(numpy.array(column))) * (1 + 1e-14)
            if radii.dtype == float and 1e-300 < radii.min() <= radii.max() < 1e300:
                return list(map(acb, map(arb, column, radii.tolist())))
        entries = [to_ball(entry) for entry in column]
        blurs = (arb(0, (noise + relative * abs(entry)).upper()) for entry in entries)
        return [
            entry + (blur if entry.imag.is_zero() else acb(blur, blur))
            for entry, blur in zip(entries, blurs, strict=True)
        ]


def trig_halves(mean: acb, cosines: Sequence[acb], sines: Sequence[acb]) -> Halves:
    """c_{±n} = (a_n ∓ i·b_n)/2, from the mean, a_1..a_N and b_1..b_N."""
    half_i = acb(0, 1) / 2
    pairs = [(a / 2, b * half_i) for a, b in zip(cosines, sines, strict=True)]
    return Halves([mean, *(a - b for a, b in pairs)], [acb(0), *(a + b for a, b in pairs)])


def tabulate(formula: sympy.Expr, first: int, last: int) -> list[acb]:
    """The formula at n = first..last, at the working precision."""
    varying, fixed = sympy.sift(sympy.Mul.make_args(formula), lambda factor: factor.has(n), binary=True)
    base, power = as_power(varying[0]) if len(varying) == 1 else (n, ZERO)
    if first > 0 and len(varying) < 2 and base == n and power.is_Integer and abs(power) < 100:
        # Most series in practice, and five times faster than the general evaluator.
        factor, exponent = reduce(mul, map(ball, fixed), acb(1)), abs(int(power))
        if factor.is_finite():
            sizes = (index**exponent for index in range(first, last + 1))
            return [factor / size for size in sizes] if power < 0 else [factor * size for size in sizes]
    # Factor by factor: an exact product such as 1000^n/n! would spend its time on common divisors.
    factors, values = [_factor_function(factor) for factor in sympy.Mul.make_args(formula)], []
    for index in range(first, last + 1):
        try:
            values.append(reduce(mul, (factor(index) for factor in factors)))
        except UndefinedError as error:
            raise NoTermError(index) from error
    return values


def _factor_function(factor: sympy.Expr) -> Callable[[int], acb]:
    """A power such as 0.999^n is taken in balls once its exact fraction grows long."""
    function = ball_function(factor, n)
    if not (factor.is_Pow and factor.base.is_Rational and factor.base.is_positive):
        return function
    return lambda index: function(index if abs(index) <= _LAST_EXACT_POWER else acb(index))


def rotations(angle: sympy.Expr, N: int) -> list[acb]:
    """e^{in·angle} for n = 0..N. At rational multiples of π, the zeros and ones are exact."""
    half_turns = angle / sympy.pi
    if half_turns.is_Rational and 2 * half_turns.q <= N + 4:
        p, q = int(half_turns.p), int(half_turns.q)
        cycle = [(acb(index * p % (2 * q)) / q).exp_pi_i() for index in range(2 * q)]
        return (cycle * (N // len(cycle) + 1))[: N + 1]
    # One product per entry: a running product would widen the balls by √2 at every step.
    stride = isqrt(N) + 1
    with working_bits(ctx.prec + N.bit_length() + _whole_bits(half_turns)):
        unit = ball(half_turns)
        small = [(unit * index).exp_pi_i() for index in range(stride)]
        large = [(unit * index).exp_pi_i() for index in range(0, N + 1, stride)]
    return [big * little for big in large for little in small][: N + 1]


def first_period(angle: sympy.Expr) -> sympy.Expr:
    """`angle` moved into [0, 2π)."""
    turns = with_logs_apart(angle / (2 * sympy.pi))
    if turns.is_Rational:
        return 2 * sympy.pi * (turns % 1)
    with working_bits(FINE_BITS + _whole_bits(turns)):
        whole = ball(turns).real.floor().unique_fmpz()
    if whole is None:
        raise OutOfReachError(f"cannot tell on which side of a multiple of 2π the angle {angle} lies")
    return angle - 2 * sympy.pi * int(whole)


def _whole_bits(constant: sympy.Expr) -> int:
    mantissa, exponent = abs(rough(constant)).upper().man_exp()
    return max(0, int(mantissa.bit_length() + exponent))


def _are_real(column: Sequence[Any]) -> bool:
    """Also refuses what is no finite number. Long columns of plain numbers need no balls for that."""
    kinds = set(map(type, column))
    if kinds <= {int, RATIONAL}:
        return True
    if kinds <= {float, complex} and numpy.isfinite(values := numpy.array(column)).all():
        return not values.imag.any()
    return all([to_ball(entry).imag.is_zero() for entry in column])  # noqa: C419 (every entry is checked)


def _are_conjugate(left: Any, right: Any) -> bool:
    return bool(hasattr(left, "conjugate") and left.conjugate() == right)
