"""The one route from a series with a formula to its certified sum, or to the proof that it diverges."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import sympy
from flint import acb, arb

from eulerproof.errors import DisagreementError
from eulerproof.formulas.arguments import ball, n, stays_real
from eulerproof.formulas.parser import tidied_or_refused
from eulerproof.formulas.trees import node
from eulerproof.numbers.arithmetic import UndefinedError
from eulerproof.numbers.balls import ball_function
from eulerproof.numbers.precision import working_bits
from eulerproof.series.coefficients import Formulas, NoTermError
from eulerproof.series.fourier import FourierSeries
from eulerproof.summation.convergence import Fate, Study, study_all
from eulerproof.summation.enclosure import Enclosure, Series, Tail
from eulerproof.summation.existence import has_all_terms
from eulerproof.summation.expanded import expanded_plan
from eulerproof.summation.features import near_features
from eulerproof.summation.modes import Mode, merged, split_modes
from eulerproof.summation.result import DivergenceError, NoSumError, SeriesSum, TooCostlyError
from eulerproof.summation.tails import Plan, plan

_COMPARED_BITS = 256
_MOST_COMPARED = 32
# Past this index, exact factorials and powers cost more than they save.
_LAST_EXACT_INDEX = 256
_NOT_FADING = "the series diverges: its terms do not tend to zero"
_KINK_NOTE = "x is on a singularity, at which the series converges absolutely."


def certified_plain_sum(
    typed: sympy.Expr, first: int, digits: int, constant: sympy.Expr = sympy.S.Zero
) -> SeriesSum | None:
    """constant + Σ typed over n ≥ first, or None when no bound is found.

    Raises `NoTermError`, `NoSumError` and `DisagreementError`.
    """
    if not has_all_terms(typed, first):
        return None
    value, term = _term_function(typed), tidied_or_refused(typed)
    series = Series(typed, first, lambda a, b: list(map(value, range(a, b + 1))), constant)

    def by_modes() -> SeriesSum | None:
        modes, start = split_modes(term)
        studies = study_all(modes)
        start = max(2, first, start, *(one.first for one in studies))
        found = _convergent(series, studies, start, stays_real(term, start), digits)
        return None if found is None else found.sum_or_fewer_digits()

    return _or_by_expansions(by_modes, series, [term], digits)


def certified_sum(series: FourierSeries, formulas: Formulas, at: sympy.Expr, digits: int) -> SeriesSum | None:
    """The same for a `FourierSeries`. Its two halves are judged apart, so that a jump is seen."""
    ranges = [*series.typed, *((half, 1) for half in formulas[1:])]
    if not all([has_all_terms(*one) for one in ranges]):  # noqa: C419 (any of them may raise)
        return None
    if series.is_plain and at == 0 and formulas.f2 == 0:
        return certified_plain_sum(formulas.f1, 1, digits, formulas.mean)
    turn = sympy.I * series.angle(at)
    signed = [(1, formulas.f1), (-1, formulas.f2)]
    halves = [node(sympy.Mul, half, sympy.exp(sign * turn * n)) for sign, half in signed]
    whole = Series(node(sympy.Add, *halves), 1, lambda a, b: series.terms(at, b)[a:], formulas.mean)

    def by_modes() -> SeriesSum | None:
        splits = [(sign, split_modes(half)) for sign, half in signed]
        turned = [
            mode
            for sign, split in splits
            for mode in merged(Mode(rate + sign * turn, amplitude) for rate, amplitude in split.modes)
        ]
        apart, together = study_all(turned), study_all(merged(turned))
        start = max(2, *(split.start for _, split in splits), *(one.first for one in apart + together))
        place = "" if series.is_plain else "x is on a singularity, and "
        found = _convergent(whole, together, start, series.is_real, digits, place)
        here = [one for one in apart if one.mode.rate == 0 and not series.is_plain]
        return None if found is None else _unless_on_a_jump(found, here)

    return _or_by_expansions(by_modes, whole, halves, digits, series.is_real)


def _term_function(typed: sympy.Expr) -> Callable[[int], acb]:
    function = ball_function(typed, n)

    def value(index: int) -> acb:
        with suppress(UndefinedError):
            if abs(index) > _LAST_EXACT_INDEX and (quick := function(acb(index))).is_finite():
                return quick
        try:
            return function(index)
        except UndefinedError:
            raise NoTermError(index) from None

    return value


def _or_by_expansions(
    by_modes: Callable[[], SeriesSum | None],
    series: Series,
    parts: Sequence[sympy.Expr],
    digits: int,
    is_real: bool = False,
) -> SeriesSum | None:
    """The term is the sum of the `parts`. That one of several diverges says nothing of the whole."""

    def by_expansions() -> SeriesSum | None:
        def plans(start: int, tolerance: arb) -> list[Plan]:
            return [expanded_plan(part, start, tolerance / len(parts)) for part in parts]

        try:
            return Enclosure(series, Tail(max(1, series.first), plans, is_real), digits).sum()
        except NoSumError as refusal:
            if isinstance(refusal, DivergenceError) and len(parts) == 1:
                raise
        return None

    try:
        total = by_modes()
    except NoSumError as refusal:
        if isinstance(refusal, DivergenceError) or (total := by_expansions()) is None:
            raise
    return total or by_expansions()


def _convergent(
    series: Series, studies: list[Study], start: int, is_real: bool, digits: int, place: str = ""
) -> Enclosure | None:
    """From `start` on, the term is the sum of the modes. None if they prove nothing either way."""
    fates = {one.fate for one in studies}
    if Fate.UNKNOWN in fates or (Fate.GROWS in fates and _may_cancel(studies)):
        return None
    _compare_modes(series.term, studies, start)
    if Fate.GROWS in fates:
        raise DivergenceError(_NOT_FADING)
    if Fate.ADDS_UP in fates:
        raise DivergenceError(place + _divergence_reason(studies))
    found = Enclosure(series, Tail(start, partial(_plans, studies), is_real), digits)
    if Fate.HAS_ABEL_LIMIT in fates:
        raise NoSumError("cannot show that the terms tend to zero", found.offer(), "abel_value")
    if Fate.OSCILLATES in fates:
        raise DivergenceError(_NOT_FADING, found.offer(), "abel_value")
    return found


def _unless_on_a_jump(found: Enclosure, here: list[Study]) -> SeriesSum:
    """`here` has each half's mode that does not oscillate."""
    if any(one.fate is not Fate.CONVERGES for one in here):
        where = "is" if any(one.fate is Fate.ADDS_UP for one in here) else "may be"
        reason = f"x {where} on a singularity, where the sum need not be the limit from either side"
        raise NoSumError(reason, found.offer(), "value_on_singularity")
    total = found.sum_or_fewer_digits()
    is_kink = any(one.expansion and one.expansion.is_sharp for one in here)
    return replace(total, notes=(*total.notes, _KINK_NOTE)) if is_kink else total


def _compare_modes(term: sympy.Expr, studies: list[Study], start: int) -> None:
    """Each term is held to its own size, so this sees a fault that is too faint to show in the sum."""
    opening = range(start, start + min(_MOST_COMPARED, 2 + 2 * len(studies)))
    with working_bits(_COMPARED_BITS):
        as_given = _term_function(term)
        modes = [(ball(one.mode.rate), _term_function(one.mode.amplitude)) for one in studies]
        for index in dict.fromkeys([*opening, *near_features(term, start)]):
            rewritten = sum(((rate * index).exp() * g(index) for rate, g in modes), acb(0))
            if not rewritten.overlaps(as_given(index)):
                raise DisagreementError(f"term {index:,} changes when the formula is taken apart")


def _plans(studies: list[Study], start: int, tolerance: arb) -> list[Plan]:
    plans = []
    for one in studies:
        if (way := plan(one.mode, one.expansion, start, tolerance / (2 * len(studies)))) is None:
            is_near = one.expansion is not None and one.mode.rate != 0
            cause = "the point is too close to a singularity" if is_near else "the terms fall too slowly"
            raise TooCostlyError(f"{cause} for the limit on terms")
        plans.append(way)
    return plans


def _may_cancel(studies: list[Study]) -> bool:
    """Modes of different ratios cannot, if their amplitudes are tame or are multiples of one another."""
    growing = [one for one in studies if one.fate is not Fate.CONVERGES]
    shapes = {one.mode.amplitude.as_independent(n, as_Add=False)[1] for one in growing}
    return len(shapes) > 1 and not all(one.expansion for one in growing)


def _divergence_reason(studies: list[Study]) -> str:
    p, q = next(one.expansion.scale for one in studies if one.fate is Fate.ADDS_UP and one.expansion)
    law = str(n**p * sympy.log(n) ** q).replace("**", "^")
    return f"the series diverges: its terms add up like Σ {law}"
