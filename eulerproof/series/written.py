"""A series that is written out as a sum, such as Σ sin((2k − 1)x)/(2k − 1), as a `FourierSeries`."""

from dataclasses import replace
from functools import reduce
from operator import add

import sympy
from sympy import I, S

from eulerproof.errors import InputError
from eulerproof.formulas.arguments import as_formula, n, rough
from eulerproof.formulas.binding import put_in
from eulerproof.formulas.parser import tidied_or_refused
from eulerproof.formulas.rebuilding import substituted
from eulerproof.formulas.sums import Terms, outer_sums, read_sum, require_first
from eulerproof.formulas.trees import node
from eulerproof.series.coefficients import NoTermError
from eulerproof.series.fourier import TWO_PI, FourierSeries

_WAVES = (sympy.sin, sympy.cos, sympy.exp)


def written_series(given: str | sympy.Expr, first: int | None = None) -> FourierSeries:
    """A plain series; or a Fourier series, if the sum has a free letter.

    >>> written_series("sum(cos(2 pi k t)/2^k, k, 0, oo)").formulas
    Formulas(mean=1, f1=1/(2*2**n), f2=1/(2*2**n))
    """
    formula, point = read_sum(given, first)
    pieces, constant = [], S.Zero
    for part in sympy.Add.make_args(tidied_or_refused(formula)):
        totals = [factor for factor in sympy.Mul.make_args(part) if isinstance(factor, sympy.Sum)]
        scale = sympy.Mul(*(factor for factor in sympy.Mul.make_args(part) if factor not in totals[:1]))
        if scale.free_symbols or scale.has(sympy.Sum):
            raise InputError("to be taken as a series, a formula must be a constant plus multiples of sums")
        if not totals:
            constant += part
            continue
        for terms in Terms.of(totals[0].function, *totals[0].limits[0]).rising():
            term = as_formula(tidied_or_refused(terms.term), n, *filter(None, [point]))
            pieces.append(scale * _series(term, point, terms.first or 0, terms.last))
    if not pieces:
        raise InputError("there is no sum in this formula")
    plain = (Terms.of(total.function, *total.limits[0]) for total in outer_sums(formula) if point is None)
    sides = (side for terms in plain for side in terms.rising() if side.last is None)
    typed = tuple((side.term, require_first(side.first)) for side in sides)
    return replace(reduce(add, pieces) + constant, first=first, typed=typed)


def wave_series(
    wave: type, factor: sympy.Expr, first: int, last: int | None = None, slope: int = 1, shift: int = 0
) -> FourierSeries:
    """Σ factor·wave((slope·n + shift)·x) over n = first..last. The wave `exp` stands for e^{i·}."""
    lowest, mean = slope * require_first(first) + shift, S.Zero
    highest = None if last is None else slope * last + shift
    if lowest <= 0 <= (highest or 0) and shift % slope == 0:
        mean = as_formula(substituted(factor, {n: S(-shift // slope)}))
        if not rough(mean).is_finite():
            raise NoTermError(-shift // slope)

    def at_frequency(frequency: sympy.Expr, *conditions: sympy.Basic) -> sympy.Expr:
        is_hit = sympy.Eq(sympy.Mod(frequency - shift, slope), 0)
        below_last = True if highest is None else frequency <= highest
        value = substituted(factor, {n: (frequency - shift) / slope})
        return sympy.Piecewise((value, sympy.And(is_hit, below_last, *conditions)), (0, True))

    up = at_frequency(n, n >= lowest if lowest > max(1, slope) else True)
    down = at_frequency(-n, n <= -lowest) if lowest < 0 else S.Zero
    if wave is sympy.exp:
        return FourierSeries.from_exponentials(f1=up, f2=down, mean=mean)
    if wave is sympy.cos:
        return FourierSeries.from_formulas(cos=up + down, mean=mean)
    return FourierSeries.from_formulas(sin=up - down)


def plain_series(term: sympy.Expr, first: int, last: int | None = None) -> FourierSeries:
    """Σ term over n = first..last. The terms up to n = 0 make one constant."""
    inside = sympy.And(n >= first if require_first(first) > 1 else True, True if last is None else n <= last)
    series = FourierSeries.from_term(sympy.Piecewise((term, inside), (0, True)))
    if first > 0:
        return series
    index = sympy.Dummy(integer=True)
    return series + node(sympy.Sum, put_in(term, {n: index}), sympy.Tuple(index, first, min(0, last or 0)))


def _series(term: sympy.Expr, point: sympy.Symbol | None, first: int, last: int | None) -> FourierSeries:
    if point is None:
        return plain_series(term, first, last)
    outside, inside = term.as_independent(point, as_Add=False)
    summands = sympy.Add.make_args(sympy.expand_mul(inside, deep=False))
    return reduce(add, (_wave(outside * summand, point, first, last) for summand in summands))


def _wave(term: sympy.Expr, point: sympy.Symbol, first: int, last: int | None) -> FourierSeries:
    factor, wave = term.as_independent(point, as_Add=False)
    refusal = InputError(
        f"to be taken as a Fourier series, a term must be c(n)·cos, sin or exp(i·) of n·{point}"
    )
    if not isinstance(wave, _WAVES):
        raise refusal
    frequency = sympy.expand(wave.args[0] / point / (I if isinstance(wave, sympy.exp) else 1))
    offset, rate = frequency.coeff(n, 0), frequency.coeff(n, 1)
    is_linear = rate != 0 and sympy.expand(offset + rate * n - frequency) == 0
    if not (is_linear and rate.is_number and rate.is_real and (ratio := offset / rate).is_Rational):
        raise refusal
    slope, shift = (rate, offset) if rate.is_Integer and offset.is_Integer else (ratio.q, ratio.p)
    sign, kind = (1 if rough(rate).real > 0 else -1), type(wave)
    series = wave_series(kind, factor, first, last, abs(int(slope)), int(shift * sympy.sign(slope)))
    if sign < 0 and kind is sympy.exp and (formulas := series.formulas):
        series = FourierSeries.from_exponentials(f1=formulas.f2, f2=formulas.f1, mean=formulas.mean)
    series = -series if sign < 0 and kind is sympy.sin else series
    return series.with_period(TWO_PI * abs(slope) / (sign * rate))
