"""Bounds on log|formula| for real n ≥ start: for factors such as 1/n!, exp(−n²) and sin(n²)."""

from contextlib import suppress
from functools import reduce
from operator import add
from typing import NamedTuple

import sympy
from flint import acb, arb

from eulerproof.formulas.arguments import ball, stays_real
from eulerproof.formulas.elementary import written_out
from eulerproof.formulas.rebuilding import multiplied_out
from eulerproof.numbers.arithmetic import NoBoundError
from eulerproof.summation.growth.analytic import expand
from eulerproof.summation.growth.expansion import LOG, ONE, Expansion, Scale
from eulerproof.summation.growth.memory import remembered


class Size(NamedTuple):
    """The real part of `log` encloses log|formula| if `is_sharp`, and else an upper bound on it."""

    log: Expansion
    is_sharp: bool


@remembered
def log_size(formula: sympy.Expr, start: int) -> Size:
    """Raises `NoBoundError` when it finds no bound."""
    zero, expansion = Expansion(start, ()), None
    with suppress(NoBoundError):
        expansion = expand(formula, start)
    if expansion is None or not expansion.is_sharp:
        try:
            return _by_structure(formula, zero)
        except NoBoundError:
            if expansion is None:
                raise
    modulus = abs(expansion.relative_to(expansion.scale))
    p, q = (ball(exponent).real for exponent in expansion.scale)
    # log log s lies between 0 and (log s)/e.
    log_log = q * arb(0).union(1 / arb.const_e())
    logarithm = _log_between(modulus.abs_lower() if expansion.is_sharp else modulus.abs_upper(), modulus)
    return Size(zero.term(logarithm) + zero.term(p + log_log, LOG), expansion.is_sharp)


def ceiling(expansion: Expansion) -> arb:
    """An upper bound on the real part, for real s ≥ start."""
    start = expansion.start
    terms = [(scale, top) for scale, ball in expansion.terms if (top := ball.real.upper()) != 0]
    total, descent, steepest = arb(0), arb(0), None
    for scale, top in terms:
        if scale == ONE:
            total += top
        elif scale.compare(ONE) < 0:
            total += top.max(arb(0)) * scale.largest(start)
        elif steepest is None:
            steepest, descent = scale, top
        elif top > 0:
            descent += top * scale.over(steepest).largest(start)
        else:
            total += top * _least(scale, start)
    if steepest is None:
        return total.upper()
    if not descent < 0:
        raise NoBoundError
    return (total + descent * _least(steepest, start)).upper()


def _least(scale: Scale, start: int) -> arb:
    return 1 / scale.power(-1).largest(start)


def _by_structure(formula: sympy.Expr, zero: Expansion) -> Size:
    start, parts = zero.start, formula.args
    if formula.is_Mul:
        sizes = [log_size(part, start) for part in parts]
        return Size(reduce(add, (size.log for size in sizes)), all(size.is_sharp for size in sizes))
    if formula.is_Add:
        return _of_sum([log_size(part, start) for part in parts])
    if isinstance(formula, sympy.Piecewise):
        return _of_largest([log_size(piece, start) for piece, _ in parts if piece != 0])
    if formula.is_Pow and stays_real(formula.exp):
        base = log_size(formula.base, start)
        if base.is_sharp or formula.exp.is_positive:
            return Size(_real_part(expand(formula.exp, start)) * _real_part(base.log), base.is_sharp)
    if isinstance(formula, sympy.exp):
        is_phase = stays_real(multiplied_out(parts[0] / sympy.I))
        return Size(zero if is_phase else expand(parts[0], start), True)
    if isinstance(formula, sympy.Abs | sympy.conjugate):
        return log_size(parts[0], start)
    if isinstance(formula, sympy.gamma | sympy.factorial):
        return _of_gamma(parts[0] + int(isinstance(formula, sympy.factorial)), zero)
    if isinstance(formula, sympy.zeta) and parts[1:] == (2,):
        return _of_zeta_less_one(parts[0], zero)
    if isinstance(formula, sympy.sin | sympy.cos | sympy.sign | sympy.erf) and stays_real(parts[0]):
        return Size(zero, False)
    if isinstance(formula, sympy.Mod):
        return Size(log_size(parts[1], start).log, False)
    if isinstance(formula, sympy.floor | sympy.ceiling):
        return Size(_of_sum([log_size(parts[0], start), Size(zero, True)]).log, False)
    if (elementary := written_out(formula)) is not None:
        return log_size(elementary, start)
    raise NoBoundError


def _of_sum(sizes: list[Size]) -> Size:
    for place, (main, is_sharp) in enumerate(sizes):
        with suppress(NoBoundError):
            others = sizes[:place] + sizes[place + 1 :]
            share = sum((ceiling(other.log - main).exp() for other in others), arb(0))
            if is_sharp and share < 1:
                return Size(main + main.term(_log_between(1 - share, 1 + share)), True)
    largest = _of_largest(sizes).log
    return Size(largest + largest.term(arb(len(sizes)).log()), False)


def _of_largest(sizes: list[Size]) -> Size:
    if not sizes:
        raise NoBoundError
    tables = [dict(size.log.terms) for size in sizes]
    scales = dict.fromkeys(scale for table in tables for scale in table)
    tops = (acb(max(table.get(scale, acb(0)).real.upper() for table in tables)) for scale in scales)
    return Size(sizes[0].log.like(zip(scales, tops, strict=True)), False)


def _of_gamma(argument: sympy.Expr, zero: Expansion) -> Size:
    """Stirling: for y ≥ 1, log Γ(y) − (y − ½)·log y + y lies between log √(2π) and 1."""
    y = expand(argument, zero.start)
    if not stays_real(argument) or not ceiling(zero.term(1) - y) <= 0:
        raise NoBoundError
    constant = zero.term(((2 * arb.pi()).log() / 2).union(arb(1)))
    return Size((y - zero.term(arb(1) / 2)) * y.log() - y + constant, True)


def _of_zeta_less_one(argument: sympy.Expr, zero: Expansion) -> Size:
    """For y ≥ 2, the integral test puts 2^y·(ζ(y) − 1) between 1 and 3."""
    y = expand(argument, zero.start)
    if not stays_real(argument) or not ceiling(zero.term(2) - y) <= 0:
        raise NoBoundError
    return Size(zero.term(_log_between(arb(1), arb(3))) - y * zero.term(arb.const_log2()), True)


def _log_between(low: arb, high: arb) -> arb:
    return low.lower().log().union(high.upper().log())


def _real_part(expansion: Expansion) -> Expansion:
    return expansion.like((scale, acb(ball.real)) for scale, ball in expansion.terms)
