"""Splits a coefficient formula into modes e^{λn}·amplitude(n), whose amplitudes do not oscillate.

A mode whose amplitude grows or decays like a power of n puts a singularity of Σ c_n·z^n at z = e^-λ.
"""

from collections.abc import Iterable
from functools import lru_cache, reduce
from math import lcm
from typing import NamedTuple

import sympy
from sympy import I, S, pi

from eulerproof.errors import OutOfReachError
from eulerproof.formulas.arguments import n, rough, whole_turns
from eulerproof.formulas.binding import free_letters, put_in
from eulerproof.formulas.elementary import written_out
from eulerproof.formulas.rebuilding import multiplied_out, rebuilt, replaced
from eulerproof.formulas.trees import minus, nodes_of, plus
from eulerproof.summation.growth.analytic import gamma_ratio
from eulerproof.summation.growth.settling import settled

_MAX_MODES = 200
MAX_PERIOD = 24
_MAX_GAMMA_SLOPE = 12
_WAVES = (sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sec, sympy.csc)


class Mode(NamedTuple):
    """e^{rate·n}·amplitude(n)."""

    rate: sympy.Expr
    amplitude: sympy.Expr


class Split(NamedTuple):
    """For every n ≥ start, the formula is the sum of these modes. No two have the same e^rate."""

    modes: tuple[Mode, ...]
    start: int


@lru_cache(maxsize=256)
def split_modes(formula: sympy.Expr) -> Split:
    """What cannot be split, such as sin(n²) or 1/n!, stays in an amplitude.

    >>> split_modes((1 - (-1) ** n) / n).modes
    (Mode(rate=0, amplitude=1/n), Mode(rate=I*pi, amplitude=-1/n))
    """
    formula, start = settled(formula)
    modes = _split(formula)
    period = lcm(*(period_of(part) for mode in modes for part in sympy.preorder_traversal(mode.amplitude)))
    if not 1 < period <= MAX_PERIOD:
        return Split(modes, start)
    pieces: list[Mode] = []
    for residue in range(1, period + 1):
        piece = split_modes(_on_class(formula, residue, period))
        turns = (2 * pi * I * j / period for j in range(period))
        indicator = [Mode(turn, sympy.exp(-turn * residue) / period) for turn in turns]
        pieces += _product(piece.modes, indicator)
        start = max(start, piece.start)
    return Split(merged(pieces), start)


def merged(modes: Iterable[Mode]) -> tuple[Mode, ...]:
    """Add up the modes that have the same ratio, and drop those that cancel."""
    shares: dict[sympy.Expr, dict[sympy.Expr, sympy.Expr]] = {}
    for rate, amplitude in modes:
        own = shares.setdefault(_among(_reduced(rate), shares), {})
        for factor, shape in _summands(amplitude):
            own[shape] = own.get(shape, S.Zero) + factor
        if len(shares) > _MAX_MODES:
            raise OutOfReachError(f"the coefficients mix more than {_MAX_MODES} frequencies")
    totals = (
        Mode(rate, sympy.Add(*(factor * shape for shape, factor in own.items() if not _is_zero(factor))))
        for rate, own in shares.items()
    )
    return tuple(mode for mode in totals if mode.amplitude != 0)


def _split(formula: sympy.Expr) -> tuple[Mode, ...]:
    whole = merged([Mode(S.Zero, formula)])
    if not formula.has(n):
        return whole
    if formula.is_Add:
        return merged(mode for part in formula.args for mode in _split(part))
    if formula.is_Mul:
        return reduce(_product, map(_split, formula.args))
    if formula.is_Pow or isinstance(formula, sympy.exp):
        return _split_power(*(formula.args if formula.is_Pow else (S.Exp1, *formula.args))) or whole
    if isinstance(formula, sympy.sin | sympy.cos | sympy.sinh | sympy.cosh):
        return _split(written_out(formula)) if _slope(formula.args[0]) != 0 else whole
    if isinstance(formula, sympy.gamma | sympy.factorial):
        return _split_gamma(formula.args[0] + int(isinstance(formula, sympy.factorial))) or whole
    return whole


def _product(left: Iterable[Mode], right: Iterable[Mode]) -> tuple[Mode, ...]:
    return merged(Mode(a.rate + b.rate, a.amplitude * b.amplitude) for a in left for b in right)


def _split_power(base: sympy.Expr, exponent: sympy.Expr) -> tuple[Mode, ...]:
    if not base.has(n):
        slope = _slope(exponent)
        if slope == 0 or rough(base).contains(0):
            return ()
        rest = multiplied_out(exponent) - multiplied_out(slope * n)
        return (Mode(slope * sympy.log(base), base**rest),)
    if exponent.has(n):
        return ()
    modes = _split(base)
    if len(modes) == 1 and modes[0].rate != 0 and (exponent.is_Integer or modes[0].rate.is_real):
        return (Mode(modes[0].rate * exponent, modes[0].amplitude ** exponent),)
    if len(modes) == 1 and base.has(sympy.gamma, sympy.factorial) and exponent.is_Integer:
        return (Mode(S.Zero, modes[0].amplitude ** exponent),)
    if len(modes) > 1 and exponent.is_Integer and 0 < exponent <= MAX_PERIOD:
        return reduce(_product, [modes] * int(exponent))
    return ()


def _split_gamma(argument: sympy.Expr) -> tuple[Mode, ...]:
    """Gauss's multiplication formula, with every factor measured against Γ(n) so that ratios cancel."""
    slope = _slope(argument)
    shift = multiplied_out(argument - slope * n)
    if not (slope.is_Integer and 0 < slope <= _MAX_GAMMA_SLOPE) or shift.has(n):
        return ()
    constant = (2 * pi) ** ((1 - slope) / 2) * slope ** (shift - S.Half)
    ratios = sympy.Mul(*(gamma_ratio(n, (shift + j) / slope) for j in range(slope)))
    return (Mode(slope * sympy.log(slope), constant * sympy.gamma(n) ** slope * ratios),)


def _slope(formula: sympy.Expr) -> sympy.Expr:
    """The constant that multiplies n in the formula."""
    return sympy.Add(*(factor for factor, shape in _summands(multiplied_out(formula)) if shape == n))


def _summands(formula: sympy.Expr) -> Iterable[tuple[sympy.Expr, sympy.Expr]]:
    """The formula as a sum of constant × shape."""
    for part in sympy.Add.make_args(formula):
        factor, shape = part.as_independent(n, as_Add=False)
        if shape.is_Add:
            yield from ((factor * inner, rest) for inner, rest in _summands(shape))
        else:
            yield factor, shape


def _is_zero(constant: sympy.Expr) -> bool:
    """Both a 300-digit ball and an exact expansion have to say so."""
    if constant == 0 or not rough(constant).contains(0):
        return constant == 0
    zetas = {one: sympy.zeta(*one.args) for one in constant.atoms(sympy.zeta)}
    return sympy.expand(constant.xreplace(zetas), complex=True) == 0


def _reduced(rate: sympy.Expr) -> sympy.Expr:
    rate = multiplied_out(rate)
    turns = rate.coeff(I * pi) / 2
    return rate + 2 * pi * I * (turns % 1 - turns) if turns.is_Rational else rate


def _among(rate: sympy.Expr, known: Iterable[sympy.Expr]) -> sympy.Expr:
    for other in (S.Zero, *known):
        same = whole_turns((rate - other) / I)
        if same is None:
            raise OutOfReachError(f"cannot tell whether exp({rate}) equals exp({other})")
        if same:
            return other
    return rate


def _phase(part: sympy.Basic) -> sympy.Expr | None:
    """For a function that repeats, its argument counted in periods."""
    if isinstance(part, sympy.floor | sympy.ceiling | sympy.frac):
        return part.args[0]
    if isinstance(part, sympy.Mod) and not part.args[1].has(n):
        return part.args[0] / part.args[1]
    if isinstance(part, _WAVES):
        return part.args[0] / (2 * pi)
    if isinstance(part, sympy.exp):
        return part.args[0] / (2 * pi * I)
    if part.is_Pow and not part.base.has(n):
        return part.exp * sympy.log(part.base) / (2 * pi * I)
    return None


def period_of(part: sympy.Basic) -> int:
    """The period in n of a repeating function of a polynomial; 1 for anything else."""
    phase = _phase(part) if free_letters(part) == {n} else None
    if phase is None or not phase.has(n) or not phase.is_polynomial(n):
        return 1
    factors = [factor for factor, shape in _summands(multiplied_out(phase)) if shape.has(n)]
    shapes_are_whole = all(shape.is_integer for _, shape in _summands(multiplied_out(phase)))
    return (
        lcm(*(int(f.q) for f in factors)) if shapes_are_whole and all(f.is_Rational for f in factors) else 1
    )


def periodic_parts_at(formula: sympy.Expr, residue: int, period: int) -> dict[sympy.Basic, sympy.Expr]:
    """What each is at those n that leave this residue, with nothing worked out."""
    values = {}
    for part in nodes_of(formula):
        if (own := period_of(part)) > 1 and period % own == 0:
            values[part] = put_in(part, {n: S(residue)})
            if isinstance(part, sympy.floor | sympy.ceiling):
                values[part] = plus(values[part], minus(part.args[0], values[part].args[0]))
    return values


def _on_class(formula: sympy.Expr, residue: int, period: int) -> sympy.Expr:
    if not (values := periodic_parts_at(formula, residue, period)):
        raise OutOfReachError(f"cannot separate the periodic part of {formula}")
    return replaced(formula, {part: _worked_out(value) for part, value in values.items()})


def _worked_out(formula: sympy.Expr) -> sympy.Expr:
    return rebuilt(formula, list(map(_worked_out, formula.args))) if formula.args else formula
