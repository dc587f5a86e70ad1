"""Fourier series as values: they can be added, scaled and shifted, and have any period."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Any, Self

import sympy
from flint import acb

from eulerproof.errors import InputError
from eulerproof.formulas.arguments import (
    as_constant,
    as_formula,
    as_list,
    as_real,
    as_typed,
    ball,
    n,
    require_order,
    rough,
    whole_turns,
)
from eulerproof.numbers.calls import public
from eulerproof.numbers.limits import require_digits
from eulerproof.series.bases import Basis
from eulerproof.series.coefficients import (
    ZERO,
    ExponentialFormulas,
    Formulas,
    Halves,
    Singularity,
    Source,
    Table,
    TrigFormulas,
    rotations,
)
from eulerproof.series.data_digits import digits_of

MAX_ORDER = 1_000_000
TWO_PI = 2 * sympy.pi


@dataclass(frozen=True)
class Part:
    """scale · source(t − delay), where t = 2πx/period."""

    source: Source
    scale: sympy.Expr = sympy.S.One
    delay: sympy.Expr = ZERO


@public
@dataclass(frozen=True)
class FourierSeries:
    """f(x) = Σ c_n·e^{int}, where t = 2πx/period. Build one with a `from_` method, or take a built-in.

    >>> f = FourierSeries.from_formulas(sin="1/n") + 3 * FourierSeries.from_formulas(cos="2^-n").shifted("pi")
    >>> f.formulas.f1.subs(n, 1)
    -3/4 - I/2

    Methods that return balls work at flint's current precision.
    """

    parts: tuple[Part, ...]
    period: sympy.Expr = TWO_PI
    #: A plain series Σ a_n is kept as Σ a_n·e^{inx}, and is summed at x = 0.
    is_plain: bool = False
    #: A Chebyshev series is kept as the cosine series in t = acos(x), and a power series as Σ a_n·e^{int}.
    basis: Basis = field(default_factory=Basis)
    #: The first n, where the user chose one. It only labels a sum: the parts hold the terms.
    first: int | None = field(default=None, compare=False)
    #: Formulas before anything cancelled, each with the first n at which it has to have a value.
    typed: tuple[tuple[sympy.Expr, int], ...] = field(default=(), compare=False, repr=False)

    @classmethod
    def from_source(cls, source: Source, *, period: Any = TWO_PI, origin: Any = 0) -> Self:
        """The series whose `source` sees the angle t = 2π(x − origin)/period."""
        return cls((Part(source),)).with_period(period).shifted(origin)

    @classmethod
    def from_formulas(cls, *, cos: Any = 0, sin: Any = 0, mean: Any = 0, period: Any = TWO_PI) -> Self:
        """mean + Σ cos·cos(nt) + sin·sin(nt) over n ≥ 1, where `cos` and `sin` are formulas in n."""
        source = TrigFormulas(as_constant(mean, "the mean"), as_formula(cos, n), as_formula(sin, n))
        return cls.from_source(source, period=period).typed_as(cos, sin)

    @classmethod
    def from_exponentials(cls, *, f1: Any = 0, f2: Any = 0, mean: Any = 0, period: Any = TWO_PI) -> Self:
        """mean + Σ f1·e^{int} + f2·e^{-int} over n ≥ 1, where `f1` and `f2` are formulas in n."""
        source = ExponentialFormulas(as_constant(mean, "the mean"), as_formula(f1, n), as_formula(f2, n))
        return cls.from_source(source, period=period).typed_as(f1, f2)

    @classmethod
    def from_term(cls, term: Any) -> Self:
        """The plain series Σ term over n ≥ 1."""
        return replace(cls.from_exponentials(f1=term), is_plain=True)

    @classmethod
    def from_lists(
        cls,
        *,
        cos: Iterable[Any] = (),
        sin: Iterable[Any] = (),
        mean: Any = 0,
        period: Any = TWO_PI,
        data_digits: int | None = None,
    ) -> Self:
        """A series of which only a_1..a_N and b_1..b_N are known. What follows is unknown, not zero.

        `data_digits` says how many digits of each entry are right. By default floats have the digits
        of their type, mpmath's numbers those that they were made with, and everything else is exact.
        """
        columns = as_list(cos, "cos", MAX_ORDER), as_list(sin, "sin", MAX_ORDER)
        length = max(map(len, columns))
        if length == 0 or any(0 < len(column) < length for column in columns):
            raise InputError("give a list for cos or for sin, or two lists of the same length")
        first, second = (
            tuple(as_formula(entry) if isinstance(entry, str) else entry for entry in (head, *column))
            for head, column in zip((mean, 0), (column or [0] * length for column in columns), strict=True)
        )
        digits = digits_of(first + second) if data_digits is None else require_digits(data_digits)
        return cls.from_source(Table(first, second, trig=True, data_digits=digits), period=period)

    def __add__(self, other: Any) -> Self:
        if not isinstance(other, FourierSeries):
            mean = as_constant(other, "what is added to a series")
            constant = TrigFormulas(mean, exact=mean, singularities=(), singular_at_infinity=False)
            return self._with_parts([*self.parts, Part(constant)]) if mean != 0 else self
        if self.is_plain != other.is_plain:
            raise InputError("cannot add a plain series to a Fourier series")
        if self.basis != other.basis:
            raise InputError("cannot add series in different bases, or on different intervals")
        if sympy.expand(self.period - other.period) != 0:
            raise InputError(f"cannot add series of different periods, {self.period} and {other.period}")
        return replace(self._with_parts(self.parts + other.parts), typed=self.typed + other.typed)

    def __mul__(self, factor: Any) -> Self:
        if isinstance(factor, FourierSeries):
            return NotImplemented
        scale = as_constant(factor, "the factor")
        return self._with_parts(replace(part, scale=part.scale * scale) for part in self.parts)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Self:
        return self * -1

    def __sub__(self, other: Any) -> Self:
        return -(-self + other)

    def __rsub__(self, other: Any) -> Self:
        return -self + other

    def __truediv__(self, divisor: Any) -> Self:
        return self * (1 / as_constant(divisor, "the divisor"))

    def typed_as(self, *formulas: Any, first: int = 1) -> Self:
        """The same series, which has a sum only if these formulas have a value at every n from `first` on."""
        return replace(self, typed=tuple((as_typed(formula, n), first) for formula in formulas))

    def shifted(self, by: Any) -> Self:
        """x ↦ f(x − by): the graph moves to the right."""
        delay = TWO_PI * as_real(by, "the shift") / self.period
        self.basis.require_fourier("be shifted")
        return self._with_parts(replace(part, delay=part.delay + delay) for part in self.parts)

    def with_period(self, period: Any) -> Self:
        """The same coefficients, with the x axis stretched to this period."""
        length = as_real(period, "the period")
        self.basis.require_fourier("take a period")
        if not rough(length).real > 0:
            raise InputError(f"the period must be positive, not {period}")
        return replace(self, period=length)

    def in_basis(self, basis: str, interval: Sequence[Any] | None = None) -> Self:
        """a_n as the coefficient of T_n on `interval` ("chebyshev"), or c_n as that of z^n ("power")."""
        return replace(self, basis=Basis.of(basis, interval))

    @property
    def remark(self) -> str:
        """How the data were read, where that was worked out."""
        return "; ".join(part.source.remark for part in self.parts if part.source.remark)

    @property
    def last(self) -> int | None:
        """The highest n whose coefficients are known; None when there is no end."""
        return min((part.source.last for part in self.parts if part.source.last is not None), default=None)

    @property
    def data_digits(self) -> int | None:
        """The digits of the least precise data in the series; None when all is exact."""
        return min(filter(None, (part.source.data_digits for part in self.parts)), default=None)

    @property
    def is_real(self) -> bool:
        """True when f is surely real."""
        return all(part.source.is_real and part.scale.is_real for part in self.parts)

    @property
    def formulas(self) -> Formulas | None:
        """c_0, c_n and c_{-n} as formulas, when every part has them."""
        mean = f1 = f2 = ZERO
        for part in self.parts:
            if (own := part.source.formulas()) is None:
                return None
            mean += part.scale * own.mean
            f1 += part.scale * own.f1 * _phase(-part.delay)
            f2 += part.scale * own.f2 * _phase(part.delay)
        return Formulas(mean, f1, f2)

    @property
    def singularities(self) -> tuple[Singularity, ...] | None:
        """Those of one period, placed in x. None when they are not known, or when two might cancel."""
        found: list[Singularity] = []
        for part in self.parts:
            if part.source.singularities is None:
                return None
            found += [replace(one, position=one.position + part.delay) for one in part.source.singularities]
        hidden = set()
        for (i, one), (j, other) in combinations(enumerate(found), 2):
            if one.half == other.half and whole_turns(one.position - other.position) is not False:
                if one.decay is None or other.decay is None or one.decay == other.decay:
                    return None
                hidden.add(i if one.decay > other.decay else j)
        stretch = self.period / TWO_PI
        return tuple(
            replace(one, position=one.position * stretch) for i, one in enumerate(found) if i not in hidden
        )

    @property
    def singular_at_infinity(self) -> bool | None:
        """Whether the Abel extension is singular at z = ∞, which caps Euler's ρ at 2; None if unknown."""
        answers = [part.source.singular_at_infinity for part in self.parts]
        return None if None in answers or answers.count(True) > 1 else any(answers)

    @property
    def is_analytic(self) -> bool:
        """Whether the function is known to have no real singularity."""
        return all(part.source.is_analytic for part in self.parts)

    def angle(self, x: Any = None) -> sympy.Expr:
        """t = 2πx/period, or acos(x) for a Chebyshev series, exactly. A plain series needs no x."""
        if x is None and not self.is_plain:
            raise InputError("a Fourier series needs a point x")
        point = as_real(0 if x is None else x, "x")
        self.basis.require_point(point)
        return self.angle_of(point)

    def angle_of(self, place: sympy.Expr) -> sympy.Expr:
        """t at any complex x."""
        return TWO_PI * self.basis.angle(place) / self.period

    def position(self, angle: complex) -> complex:
        """x at the complex angle t; for a power series, z."""
        return self.basis.position(angle * float(rough(self.period / TWO_PI).real))

    def value(self, x: Any = None) -> sympy.Expr | None:
        """The exact value at x, when every part knows its own; at a jump, the mean of both sides."""
        angle, total = self.angle(x), ZERO
        for part in self.parts:
            own = part.source.value(angle - part.delay)
            if own is None or own.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
                return None
            total += part.scale * own
        return total

    def coefficients(self, N: int) -> Halves:
        """c_0..c_N and 0, c_{-1}..c_{-N}."""
        return replace(self, basis=Basis()).half_terms(0, N)

    def half_terms(self, x: Any, N: int) -> Halves:
        """The terms n = 0..N of f_1 and of f_2 at x: the Taylor coefficients in z of (31) and (32)."""
        angle, N = self.angle(x), self._known_order(N)
        firsts, seconds = [], []
        for part in self.parts:
            f1, f2 = part.source.coefficients(N)
            turns = rotations(angle - part.delay, N)
            firsts.append([c * turn for c, turn in zip(f1, turns, strict=True)])
            seconds.append([c * turn.conjugate() for c, turn in zip(f2, turns, strict=True)])
        return Halves(self._combined(firsts, N), self._combined(seconds, N))

    def terms(self, x: Any, N: int) -> list[acb]:
        """The terms n = 0..N at x, with n and −n taken together."""
        angle, N = self.angle(x), self._known_order(N)
        return self._combined([part.source.terms(angle - part.delay, N) for part in self.parts], N)

    def _known_order(self, N: int) -> int:
        N = require_order(N, MAX_ORDER)
        if self.last is not None and self.last < N:
            raise InputError(f"the coefficients end at n = {self.last:,}, so there is no order {N:,}")
        return N

    def _combined(self, columns: list[list[acb]], N: int) -> list[acb]:
        total = None
        for part, column in zip(self.parts, columns, strict=True):
            if part.scale != 1:
                scale = ball(part.scale)
                column = [scale * entry for entry in column]
            total = column if total is None else [a + b for a, b in zip(total, column, strict=True)]
        return total or [acb(0)] * (N + 1)

    def _with_parts(self, parts: Iterable[Part]) -> Self:
        """Like parts are merged, so that f − f has no singularities left."""
        merged: list[Part] = []
        for part in parts:
            for place, earlier in enumerate(merged):
                if earlier.source == part.source and whole_turns(earlier.delay - part.delay):
                    merged[place] = replace(earlier, scale=sympy.expand(earlier.scale + part.scale))
                    break
            else:
                merged.append(part)
        return replace(self, parts=tuple(part for part in merged if part.scale != 0), first=None)


def _phase(angle: sympy.Expr) -> sympy.Expr:
    return sympy.exp(sympy.I * angle * n)
