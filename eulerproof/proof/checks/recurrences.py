"""The growth factors of a sequence, from a recurrence that its first terms obey. This is not rigorous."""

from collections.abc import Sequence

from flint import acb, acb_mat, acb_poly, arb, ctx

from eulerproof.numbers.arithmetic import UnresolvedError

_MAX_RECURRENCE = 6
_SPARE_TERMS = 3
RECURRENCE_TERMS = 2 * _MAX_RECURRENCE + _SPARE_TERMS


def growth_factors(terms: Sequence[acb], first: int) -> list[acb]:
    """The λ in a_n = Σ α·λ^n or Σ α·λ^n/(n + d), for terms from n = `first`, by Prony's method.

    A recurrence counts only if it predicts the spare terms to within their rounding errors.
    """
    for order in range(1, _MAX_RECURRENCE + 1):
        for offset in (None, 0, 1):
            scaled = [term * (1 if offset is None else n + offset) for n, term in enumerate(terms, first)]
            if (recurrence := _recurrence(scaled, order)) is not None:
                try:
                    return recurrence.roots(tol=arb(2) ** (-ctx.prec // 2), maxprec=4 * ctx.prec)
                except ValueError as error:
                    raise UnresolvedError("two growth factors coincide") from error
    raise UnresolvedError("the terms obey no short recurrence")


def _recurrence(terms: Sequence[acb], order: int) -> acb_poly | None:
    hankel = acb_mat([terms[row : row + order] for row in range(order)])
    try:
        solution = hankel.solve(acb_mat([[-term] for term in terms[order : 2 * order]]))
    except ZeroDivisionError:
        return None
    factors = [*solution.entries(), acb(1)]
    for row in range(order, order + _SPARE_TERMS):
        window = terms[row : row + order + 1]
        miss = sum((factor * term for factor, term in zip(factors, window, strict=True)), acb(0))
        if not miss.contains(0) or not abs(miss) <= sum(map(abs, window), arb(0)) * arb(2) ** (
            -ctx.prec // 2
        ):
            return None
    return acb_poly(factors)
