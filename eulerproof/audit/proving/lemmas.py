"""The error of order N as a few pieces of known size, for all N from some order on.

For one mode, value − sum = ∫₀ᵘ k(z)ᴺ·D(log(u/z))/(1 − z) dz, where k(z) is (1 + z)/2 under Euler's filter and
z under none. docs/proving-bounds.md proves each lemma, under the name that it has here.
"""

from collections.abc import Sequence
from functools import lru_cache

import sympy
from flint import acb, arb
from sympy import S

from eulerproof.audit.proving.cap import cap_pieces, late_cap_pieces
from eulerproof.audit.proving.constants import NoProofError, is_zero, rational_above, real, sign, squared_size
from eulerproof.audit.proving.density import on_ray, on_ring, opening
from eulerproof.audit.proving.pieces import Piece, binomial_pieces
from eulerproof.audit.proving.shapes import Mode, N, Part, delay_of
from eulerproof.formulas.arguments import ball, rough

#: The root of k.
EULER, NONE = S.NegativeOne, S.Zero
_CELLS = 25


def require_convergence(modes: Sequence[Mode], root: sympy.Expr) -> None:
    """The hypotheses of every lemma, beyond what `Mode` promises. Euler's filter may go to Abel's sum."""
    for u, parts, polynomial, rising in modes:
        if rising and root == EULER:
            raise NoProofError("under Euler's filter, the lemmas cover no positive fractional power of n")
        stays = (polynomial or rising) and (u == 1 or (root == NONE and sign(squared_size(u) - 1) == 0))
        if stays or (u == 1 and sign(opening(parts).order - 1) <= 0):
            raise NoProofError("the lemmas need each part of the terms to have a sum of its own")


def closed_pieces(modes: Sequence[Mode], root: sympy.Expr) -> list[Piece] | None:
    """Pieces with exact constants, which hold for every N past the delay; None where they do not apply."""
    pieces, at_zero = [], S.Zero
    for u, parts, polynomial, rising in modes:
        if rising or (_kernel(u, root) == 0 and polynomial):
            return None
        pieces += _geometric(u, polynomial, root)
        for c, a, s in parts:
            if root == NONE and u != 1:
                pieces.append(_exactly("summation by parts", u, c * u / (1 - u), s, a + S.Half))
            elif root == NONE and sign(s - 1) > 0:
                pieces.append(_exactly("integral test", u, c / (s - 1), s - 1, a + S.Half))
            elif root == EULER and u != 1 and (a, s) == (0, 1):
                pieces.append(_exactly("logarithm", (1 + u) / 2, c * (1 + u) / (1 - u), s, S.One))
                at_zero += c
            else:
                return None
    pieces.append(_exactly("logarithm", S.Half, at_zero, S.One, S.One))
    return [piece for piece in pieces if not is_zero(piece.modulus)]


def asymptotic_pieces(modes: Sequence[Mode], root: sympy.Expr, first: int) -> list[Piece] | None:
    """Pieces that hold for every N ≥ first, and sharpen as `first` grows; None if it is too small."""
    delay = delay_of(modes)
    if first < 2 or first <= delay or any(first <= -part.s for mode in modes for part in mode.polynomial):
        return None
    pieces, by_way_of_minus_one, variation = [], [], arb(0)
    for mode in modes:
        u, parts, polynomial, rising = mode
        if (own_pieces := rising_pieces(u, rising, first)) is None:
            return None
        pieces += own_pieces + _geometric(u, polynomial, root)
        if not parts:
            continue
        goes_left = root == EULER and _is_left(u)
        if goes_left:
            by_way_of_minus_one.append(mode)
        if u != root:
            # The last stretch of the path is z = u − (u − root)·v, for v up to `reach`.
            reach = (abs(ball(u)) / abs(ball(u - root))).min(arb(1)).lower() / 2
            if not reach > 0:
                return None
            (end, own), approach = (
                _end(mode, root, reach, first),
                _approach(mode, root, reach, goes_left, delay),
            )
            pieces += [end, approach]
            variation += own + (approach.radius if goes_left else 0)
    if delay and root == EULER:
        # Away from 0, the lemmas above keep the whole of k(z)ᴺ. This takes its first powers of z out again.
        return (
            pieces + binomial_pieces([variation] * delay) + late_cap_pieces(by_way_of_minus_one, first, delay)
        )
    cap = cap_pieces(by_way_of_minus_one, first)
    return None if cap is None else pieces + cap


def rising_pieces(u: sympy.Expr, parts: Sequence[Part], first: int) -> list[Piece] | None:
    """With no filter, for N ≥ first: the tail is all but geometric. None if `first` is too small."""
    pieces, ratio = [], ball(u)
    for c, a, s in parts:
        bent = abs(ratio) * (-real(s) / (first + 1 + real(a))).exp()
        if not bent < 1:
            return None
        size, slack = ball(c) * ratio, 1 / (1 - bent) - 1 / (1 - abs(ratio))
        pieces.append(Piece("rising power", u, size / (1 - ratio), abs(size) * slack, s, a + 1))
    return pieces


@lru_cache(maxsize=64)
def geometric_tail(u: sympy.Expr, polynomial: tuple[Part, ...], root: sympy.Expr | None) -> list[sympy.Expr]:
    """Value − sum for uⁿ times a polynomial, over k(u)ᴺ: the coefficients of 1, N, N², ...

    With no root, the one coefficient is the value itself.
    """
    z, total = sympy.Dummy(), S.Zero
    for c, _, s in polynomial:
        tail = z / (1 - z)
        for _ in range(-s):
            tail = sympy.factor(z * tail.diff(z) + (0 if root is None else N * z / (z - root) * tail))
        total += c * tail
    degree = max((int(-part.s) for part in polynomial), default=0) if root is not None else 0
    return [(total.diff(N, j) / sympy.factorial(j)).xreplace({N: S.Zero, z: u}) for j in range(degree + 1)]


def _kernel(z: sympy.Expr, root: sympy.Expr) -> sympy.Expr:
    return (z - root) / (1 - root)


def _exactly(lemma: str, ratio: sympy.Expr, size: sympy.Expr, power: sympy.Expr, shift: sympy.Expr) -> Piece:
    return Piece(lemma, ratio, acb(0), abs(ball(size)), power, shift, modulus=size)


def _geometric(u: sympy.Expr, polynomial: tuple[Part, ...], root: sympy.Expr) -> list[Piece]:
    if not polynomial or u == root:
        return []
    return [
        Piece("geometric series", _kernel(u, root), ball(c), arb(0), S(-j), modulus=c)
        for j, c in enumerate(geometric_tail(u, polynomial, root))
        if not is_zero(c)
    ]


def _is_left(u: sympy.Expr) -> bool:
    """Whether to go by way of −1, which needs Re u < 0. Nothing cancels on the straight path."""
    value = rough(u)
    return bool(value.real < 0 and (-4 * value.real > abs(value) or not abs(1 + value) > 1))


def _end(mode: Mode, root: sympy.Expr, reach: arb, first: int) -> tuple[Piece, arb]:
    """The last stretch is a mean of h(V), over a Beta-distributed V that shrinks as N grows.

    With its piece comes a bound on ∫ |D/(1 − z)|·|dz| along it.
    """
    start, is_plain = opening(mode.parts), mode.u == 1
    u, span, order = ball(mode.u), ball(mode.u - root), real(start.order)
    power = start.order - 1 if is_plain else start.order
    tau, leading = real(power), ball(start.scale) / order.gamma()
    unit = (span / u) ** (order - 1) * (1 if is_plain else span / (1 - u))

    def drift(v: arb) -> arb:
        """A bound on |h − h(0)|/|unit| up to v."""
        step = abs(span / u) * v
        bend = step / (2 - 2 * step)
        pole = 1 if is_plain else 1 + abs(span / (1 - u)) * v / (1 - v).sqrt()
        size = abs(leading) + start.rest(step * (1 + bend))
        return size * pole / (1 - bend) ** abs(order - 1) - abs(leading)

    def beyond(v: arb) -> arb:
        return (first * v).gamma_upper(tau, regularized=1).min(arb(1))

    edges = (((tau + 1) * arb(2) ** (arb(j) / 2 - 3) / first).mid() for j in range(_CELLS))
    mean_drift, reached, chance = abs(leading) * beyond(reach), arb(0), arb(1)
    for v in (*(edge for edge in edges if edge < reach), reach):
        height = drift(v).max(reached).upper()
        mean_drift += (height - reached) * chance
        reached, chance = height, beyond(v)
    # Γ(N + 1)·(N + 1)^τ/Γ(N + 1 + τ) lies between these two.
    low, high = (1 + tau / (first + 1)) ** -tau, (tau / (first + 1)).exp()
    radius = tau.gamma() * abs(unit) * (mean_drift * high + abs(leading) * (high - 1).max(1 - low))
    piece = Piece("end point", _kernel(mode.u, root), tau.gamma() * unit * leading, radius, power, S.One)
    return piece, abs(unit) * (abs(leading) + reached) * reach**tau / tau


def _approach(mode: Mode, root: sympy.Expr, reach: arb, goes_left: bool, delay: int) -> Piece:
    """The path up to the last stretch: from −1, or straight from 0. It falls geometrically faster."""
    u, span = ball(mode.u), ball(mode.u - root)
    ratio = rational_above(abs(ball(_kernel(mode.u, root))) * (1 - reach))
    if goes_left:
        farthest = abs((-u.real).log()) + abs((-u).arg())
        size = abs(span / (1 - u)) * on_ring(mode.parts, abs(span) * reach, farthest)
        return Piece("approach", ratio, acb(0), size)
    corner = u - span * reach
    size = abs(corner) / (1 - corner.real.max(arb(0))) * on_ray(mode.after(delay).parts, (u / corner).log())
    if root == NONE:
        return Piece("approach", ratio, acb(0), size / real(ratio) ** delay)
    ratio = max(ratio, S.Half)
    return Piece("approach", ratio, acb(0), size / real(2 * ratio) ** delay / arb.fac_ui(delay), S(-delay))
