"""∫ g(s) ds from c to ∞, enclosed, for an amplitude whose `Expansion` shows that the integral converges.

With s = e^t, Arb's integrator takes t up to an end T. Past T the expansion is integrated term by term.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import pairwise

import sympy
from flint import acb, arb, ctx

from eulerproof.formulas.arguments import ball, n
from eulerproof.formulas.holomorphic import Integrand
from eulerproof.numbers.arithmetic import NoBoundError
from eulerproof.numbers.balls import ball_function, disc
from eulerproof.numbers.precision import working_bits
from eulerproof.summation.growth.analytic import expand
from eulerproof.summation.growth.continuation import Continuation, Place
from eulerproof.summation.growth.expansion import Expansion, Scale

MAX_POINTS = 200_000
# The points that one piece of the path may take, for each bit of precision.
_POINTS_PER_BIT = 12
_ROUGH_BITS = 64
_MOST_LOST = 16
_SLACK = arb(1) / 1024


def integral_to_infinity(amplitude: sympy.Expr, expansion: Expansion, start: arb, tolerance: arb) -> acb:
    """To within `tolerance` and rounding. Raises `NoBoundError` if that would take too many points."""
    precise, first = expand(amplitude, expansion.start), start.log()
    if precise.scale.compare(expansion.scale) > 0:
        raise NoBoundError
    last = _far_enough(precise, first, tolerance / 4)
    far = sum((factor * _beyond(scale, last) for scale, factor in precise.terms), acb(0))
    with suppress(NoBoundError):
        return far + _around_infinity(amplitude, start, last, tolerance / 2)
    return far + _in_half_plane(amplitude, expansion, start, last, tolerance / 2)


def _beyond(scale: Scale, end: arb) -> acb:
    """∫ s^p·(log s)^q ds from e^end to ∞."""
    decay, q = -ball(scale.p + 1), ball(scale.q)
    if scale.p == -1:
        return -(end ** (q + 1)) / (q + 1)
    return (-decay * end).exp() / decay if scale.q == 0 else end ** (q + 1) * (decay * end).expint(-q)


def _far_enough(expansion: Expansion, first: arb, tolerance: arb) -> arb:
    """An end T past which the widths of the expansion's balls no longer matter."""
    most = ctx.prec
    with working_bits(_ROUGH_BITS):
        end = first.upper().ceil().mid()
        widths = [(scale, factor.rad()) for scale, factor in expansion.terms if not factor.is_exact()]
        for _ in range(min(most, MAX_POINTS // most)):
            if sum((width * abs(_beyond(scale, end)) for scale, width in widths), arb(0)) < tolerance:
                return end
            end *= 2
    raise NoBoundError


def _path(first: arb, last: arb, step: Callable[[arb], arb]) -> Iterator[arb]:
    yield first
    place = step(first.upper().floor()).mid()
    while place < last:
        yield place
        place = step(place).mid()
    yield last


def _along(integrand: Integrand, path: list[arb], tolerance: arb) -> acb:
    most, total, used = _POINTS_PER_BIT * ctx.prec, acb(0), 0

    def counted(t: acb, analytic: bool) -> acb:
        nonlocal used
        used += 1
        return integrand(t, analytic)

    for low, high in pairwise(path):
        used = 0
        total += acb.integral(counted, low, high, abs_tol=tolerance / (16 * len(path)), eval_limit=most)
        if used >= most or not total.is_finite():
            raise NoBoundError
    return total


def _around_infinity(amplitude: sympy.Expr, start: arb, last: arb, tolerance: arb) -> acb:
    """The integrand is analytic for large Re t, so each piece of the path is as long as all before it."""
    rise = ball(Continuation(start).of(amplitude).p + 1).real
    # Leading terms that cancel, as in √(s + 1) − √s, cost this many bits at the far end.
    lost = (rise.max(arb(0)) * last / arb.const_log2()).upper()
    if not lost < _MOST_LOST * ctx.prec:
        raise NoBoundError
    with working_bits(ctx.prec + int(float(lost))):
        continuation, no_slack = Continuation(start), acb(0)
        scaled = continuation.of(amplitude).over(sympy.S.NegativeOne)

        def integrand(t: acb, analytic: bool, slack: acb = no_slack) -> acb:
            return scaled(Place(t, (-t).exp(), analytic, slack))

        path, effect = list(_path(start.log(), last, lambda t: 2 * t)), arb(0)
        # The integrand is analytic in the errors of the series, so Schwarz's lemma bounds their effect.
        for low, high in pairwise(path if continuation.errors else ()):
            size = abs(integrand(acb(low.union(high)), True, disc(_SLACK)))
            share = sum(error(low.exp()) for error in continuation.errors) / _SLACK
            effect += 2 * size * (high - low) * share if share < 1 else arb.pos_inf()
        if not effect < tolerance / 2:
            raise NoBoundError
        return _along(integrand, path, tolerance) + disc(effect)


def _in_half_plane(amplitude: sympy.Expr, expansion: Expansion, start: arb, last: arb, tolerance: arb) -> acb:
    """Slower, but it needs only the expansion's bound and the amplitude at real s."""
    if not last * ctx.prec < 4 * MAX_POINTS:
        raise NoBoundError
    g, size = ball_function(amplitude, n), abs(expansion.relative_to(expansion.scale))
    rise, q = ball(expansion.scale.p + 1).real, ball(expansion.scale.q).real

    def integrand(t: acb, analytic: bool) -> acb:
        if not analytic and t.rel_accuracy_bits() > 16:
            return g(t.exp()) * t.exp()
        angle = t.imag.abs_upper()
        if not (2 * angle < arb.pi() and t.real.lower().exp() * angle.cos() > expansion.start):
            return acb(arb.nan())
        return disc(size * (rise * t.real).exp() * abs(t) ** q)

    return _along(integrand, list(_path(start.log(), last, lambda t: t + 2)), tolerance)
