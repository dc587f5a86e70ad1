"""Whether the first terms of a formula can speak for the rest.

An estimate sees a few thousand terms at most. These tests look for anything that happens later: a bump, a
pole, renewed growth, or a faint part that adds up. They prove nothing, so they only ever refuse.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise

import sympy
from flint import acb, arb

from eulerproof.formulas.arguments import n, rough
from eulerproof.formulas.rebuilding import substituted
from eulerproof.numbers.arithmetic import NoBoundError, UndefinedError
from eulerproof.numbers.balls import ball_function
from eulerproof.numbers.precision import working_bits
from eulerproof.series.coefficients import Formulas
from eulerproof.summation.growth.analytic import BOUND_BITS
from eulerproof.summation.growth.settling import settled
from eulerproof.summation.growth.size import log_size
from eulerproof.summation.modes import Mode, period_of, split_modes
from eulerproof.summation.result import NoSumError

NOT_FADING = "the terms do not seem to tend to zero steadily"
NOT_SETTLING = (
    "the point may be on or near a singularity, or the series does not converge fast enough, if at all"
)

# A formula has to show its final behaviour within the first 1/_MARGIN of the terms.
_MARGIN = 4
_FARTHEST_PROBE = 10**12
_PROBE_BITS = 256
_JUMPY = (
    *(sympy.Abs, sympy.floor, sympy.ceiling, sympy.Mod, sympy.sign),
    *(sympy.Piecewise, sympy.Max, sympy.Min, sympy.arg),
)


def has_inner_sum(formula: sympy.Expr) -> bool:
    return bool(formula.has(sympy.Sum, sympy.Product))


def telling_order(formulas: Formulas, order: int, most: int) -> int:
    """`order`, doubled until the terms up to it show how the formulas behave for good."""
    for formula in formulas[1:]:
        if any(part.has(n) for part in settled(formula)[0].atoms(*_JUMPY)):
            raise NoSumError("the coefficients jump about, so their first terms say nothing about the rest")
        modes, start = split_modes(formula)
        while order < _MARGIN * start or not all(_has_settled(mode, order // _MARGIN) for mode in modes):
            order *= 2
            if order > most:
                raise NoSumError(f"the coefficients may still change their behaviour after {most:,} terms")
    return order


def require_quiet_tail(formulas: Formulas, angle: sympy.Expr, order: int) -> None:
    """Probe far past `order`, one mode at a time, so that a large mode cannot hide a small one."""
    for sign, formula in ((1, formulas.f1), (-1, formulas.f2)):
        for rate, amplitude in split_modes(formula).modes:
            places = _probe_places(order, has_inner_sum(amplitude))
            size = amplitude * sympy.exp(sympy.re(rate) * n, evaluate=False)
            turns_slowly = not abs(rough(rate + sign * sympy.I * angle).expm1()) * order > _MARGIN
            try:
                with working_bits(_PROBE_BITS):
                    if not _fades(size, places):
                        raise NoSumError(NOT_FADING)
                    if turns_slowly and _adds_up(amplitude, places[-_window(places) :]):
                        raise NoSumError(f"the terms keep one direction and fall slowly: {NOT_SETTLING}")
            except UndefinedError:
                raise NoSumError(NOT_FADING) from None


def _has_settled(mode: Mode, start: int) -> bool:
    growth = rough(mode.rate).real
    if 0 < growth < arb(1) / start:
        return False
    for part in sympy.preorder_traversal(mode.amplitude):
        if not isinstance(part, sympy.Expr) or len(part.free_symbols) != 1:
            continue
        # The index of an inner sum runs as far as n does.
        part = substituted(part, dict.fromkeys(part.free_symbols, n))
        parameters = [one for one in part.args if not one.has(n)] if part.is_Function else []
        if period_of(part) > start or any(abs(rough(one)) > start for one in parameters):
            return False
        if not all(_has_lasting_leader(rivals, start) for rivals in _contests(part)):
            return False
    return True


def _contests(part: sympy.Expr) -> Iterator[Sequence[sympy.Expr]]:
    """A sum changes where one summand overtakes another; a function, where its argument passes 1."""
    if part.is_Add:
        yield part.args
    elif part.is_Function or part.is_Pow:
        arguments = [part.exp] if part.is_Pow else part.args
        yield from ((argument, sympy.S.One) for argument in arguments if argument.has(n))


def _has_lasting_leader(rivals: Sequence[sympy.Expr], start: int) -> bool:
    """Whether the rivals of known size add up to something of known size, from `start` on."""
    total = sympy.Add(*(rival for rival in rivals if _has_known_size(rival, start)))
    return not total.has(n) or _has_known_size(total, start)


def _has_known_size(formula: sympy.Expr, start: int) -> bool:
    with working_bits(BOUND_BITS), suppress(NoBoundError):
        return log_size(formula, start).is_sharp
    return False


def _probe_places(order: int, is_costly: bool) -> list[int]:
    farthest, spacing = (8 * order, 4) if is_costly else (_FARTHEST_PROBE, 32)
    places = [order // 2]
    while places[-1] < farthest:
        places.append(places[-1] + max(1, places[-1] // spacing) | 1)
    return places


def _window(places: list[int]) -> int:
    return len(places) // 8 + 2


def _fades(formula: sympy.Expr, places: list[int]) -> bool:
    """The formula may never rise again, and must still be falling at the last places."""
    function, window = ball_function(formula, n), _window(places)
    pairs = [(function(place), function(place + 1)) for place in places]
    least = [max(term.abs_lower() if term.is_finite() else arb(0) for term in pair) for pair in pairs]
    most = [max(term.abs_upper() if term.is_finite() else arb.pos_inf() for term in pair) for pair in pairs]
    if any(least[i] > 2 * max(most[i - window : i]) for i in range(window, len(places))):
        return False
    return not 20 * max(least[-window:]) > 19 * max(most[-2 * window : -window])


def _adds_up(amplitude: sympy.Expr, places: list[int]) -> bool:
    """Whether the summands that keep their direction fall, together, much more slowly than 1/n²."""
    places = [place + step for place in places for step in (0, 1)]
    functions = (ball_function(part, n) for part in sympy.Add.make_args(amplitude))
    columns = ([function(place) for place in places] for function in functions)
    steady = [column for column in columns if all((a * b.conjugate()).real > 0 for a, b in pairwise(column))]
    first, last = (abs(sum((column[i] for column in steady), acb(0))) * places[i] ** 2 for i in (0, -1))
    return bool(last > 2 * first)
