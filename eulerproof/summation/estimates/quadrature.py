"""Integrals by plain quadrature. Each ball's width is only guessed."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import count, pairwise
from typing import NamedTuple

from flint import acb, arb, ctx

from eulerproof.numbers.arithmetic import BeyondReachError
from eulerproof.numbers.balls import disc, widened
from eulerproof.numbers.precision import working_bits

_MAX_LEVEL = 7
_GAUSS_ORDERS = (13, 27, 55, 111, 223)
_SLACK_BITS = 24
_PANEL_ORDER = 12
_SAFETY = 1000
# The nodes lie askew, so that poles cannot cancel by symmetry.
_SKEW = arb(3) / 64
_MAX_BITS_PER_BIT = 12

# Each takes what it needs at the working precision, which may be far above the precision wanted.
Integrand = Callable[[acb], acb]
End = Callable[[], acb] | None


class _Total(NamedTuple):
    """A rule's sum, and that of its terms' moduli."""

    value: acb
    size: arb

    @classmethod
    def of(cls, terms: Sequence[acb], step: arb) -> "_Total":
        return cls(sum(terms, acb(0)) * step, (sum(map(abs, terms), arb(0)) * step).abs_upper())

    def agrees(self, coarser: "_Total", bits: int) -> bool:
        return bool(abs(self.value - coarser.value) <= self.size * arb((1, -bits)))


def integral(f: Integrand, low: End, high: End) -> acb:
    """An end of None is infinite, and the other end is then finite."""
    wanted = ctx.prec
    for totals in (_gauss(f, low, high), _double_exponential(f, low, high)):
        for level, (coarser, finer) in enumerate(pairwise(totals)):
            if finer.agrees(coarser, wanted - _SLACK_BITS):
                return widened(finer.value, abs(finer.value - coarser.value) + finer.size * arb((1, -wanted)))
            # The digits double at each level, or else the rule has met something that it cannot handle.
            if level and not abs(finer.value - coarser.value) < finer.size * arb((1, -(8 << level))):
                break
    raise BeyondReachError("the integral's sums do not settle")


def panel_integral(f: Integrand, mesh: Sequence[acb], tolerance: arb, most_points: int) -> acb:
    """Each panel is halved until Gauss's rule settles on it. One that does not counts with its whole size."""

    def panel(low: acb, high: acb) -> tuple[acb, acb, _Total]:
        return low, high, _gauss_rule(f, low, high, _PANEL_ORDER)

    pending, total, error = deque(panel(*ends) for ends in pairwise(mesh)), acb(0), arb(0)
    for _ in range(most_points // (2 * _PANEL_ORDER)):
        if not pending:
            break
        low, high, whole = pending.popleft()
        halves = panel(low, (low + high) / 2), panel((low + high) / 2, high)
        finer = halves[0][2].value + halves[1][2].value
        if abs(finer - whole.value) > tolerance:
            pending += halves
        else:
            total, error = total + finer, error + tolerance
    unsettled = sum((rule.size for _, _, rule in pending), arb(0))
    return total + disc(_SAFETY * (error + unsettled))


@lru_cache(maxsize=32)
def _gauss_nodes(order: int, bits: int) -> list[tuple[arb, arb]]:
    nodes = (arb.legendre_p_root(order, k, weight=True) for k in range(order))
    return [(x + _SKEW * (1 - x * x), weight * (1 - 2 * _SKEW * x)) for x, weight in nodes]


def _gauss(f: Integrand, low: End, high: End) -> Iterator[_Total]:
    if low is not None and high is not None:
        yield from (_gauss_rule(f, low(), high(), order) for order in _GAUSS_ORDERS)


def _gauss_rule(f: Integrand, low: acb, high: acb, order: int) -> _Total:
    middle, half = (high + low) / 2, (high - low) / 2
    return _Total.of(
        [f(middle + half * x) * weight for x, weight in _gauss_nodes(order, ctx.prec)], half.real
    )


def _double_exponential(f: Integrand, low: End, high: End) -> Iterator[_Total]:
    wanted = ctx.prec

    def term(t: arb) -> acb:
        # About so many bits are lost in the distance to an end.
        depth = int(float(abs(t).sinh())) * 5
        if depth > _MAX_BITS_PER_BIT * wanted:
            raise BeyondReachError("the integrand does not fade at an end")
        with working_bits(wanted + 32 + 3 * depth):
            u = arb.pi() * t.sinh() + _SKEW
            if low is not None and high is not None:
                share, width = 1 / (1 + abs(u).exp()), high() - low()
                place = high() - width * share if u > 0 else low() + width * share
                weight = width * share * (1 - share)
            else:
                end, weight = low or high, acb(u / 2).exp() / 2
                assert end is not None
                place = end() + (2 if low else -2) * weight
            return f(place) * weight * arb.pi() * t.cosh()

    terms, reach = [term(arb(0))], {}
    for side in (1, -1):
        for k in count(1):
            terms.append(term(arb(side * k) / 4))
            if k > 12 and abs(terms[-1]) <= _Total.of(terms, arb((1, -wanted))).size:
                reach[side] = k
                break
    for level in range(1, _MAX_LEVEL):
        terms += [term(arb((k, -2 - level))) for k in range(1 - (reach[-1] << level), reach[1] << level, 2)]
        yield _Total.of(terms, arb((1, -2 - level)))
