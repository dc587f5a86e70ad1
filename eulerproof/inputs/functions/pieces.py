"""A formula on an interval, cut into pieces on each of which it is one analytic formula.

Working from the inside of the formula outwards, each |u|, floor(u), condition and so on is cut where
it switches, and replaced on each side by what it is there. Logarithms, roots and quotients are cut
where they are singular, so that every singularity ends up at the end of a piece.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Any

import sympy
from flint import acb, arb
from sympy.core.relational import Relational

from eulerproof.errors import InputError, OutOfReachError
from eulerproof.formulas.arguments import ball, rough, x
from eulerproof.formulas.binding import put_in
from eulerproof.formulas.trees import node
from eulerproof.inputs.functions.zeros import TangledZerosError, in_balls, zeros_between
from eulerproof.numbers.arithmetic import UndefinedError, UnresolvedError
from eulerproof.numbers.balls import IN_BALLS
from eulerproof.numbers.functions import row_of
from eulerproof.numbers.precision import working_bits

MAX_PIECES = 100
MAX_UNROLLED_TERMS = 200

_STEPS = (sympy.floor, sympy.ceiling)
_PARTS = (sympy.Abs, sympy.re, sympy.im, sympy.conjugate, sympy.arg)


@dataclass(frozen=True)
class Piece:
    start: sympy.Expr
    end: sympy.Expr
    formula: sympy.Basic

    def inside(self) -> acb:
        """A short stretch of the piece, at a place where nothing special is likely to happen."""
        length = ball(self.end - self.start)
        return ball(self.start) + length * (arb.const_euler() + arb(0, arb((1, -200))))

    def sample(self, formula: sympy.Expr) -> acb:
        with working_bits(1024):
            return in_balls(formula)(self.inside())

    def holding(self, formula: sympy.Basic) -> "Piece":
        return Piece(self.start, self.end, formula)

    def __str__(self) -> str:
        return f"between x = {self.start} and x = {self.end}"


def split(formula: sympy.Expr, start: sympy.Expr, end: sympy.Expr) -> tuple[Piece, ...]:
    """The pieces, from left to right. Values at single points play no part."""
    pieces = _resolved(Piece(start, end, formula))
    for piece in pieces:
        if not piece.sample(piece.formula).is_finite():
            raise InputError(f"the function has no value {piece}")
    return tuple(pieces)


def _resolved(whole: Piece) -> list[Piece]:
    formula = whole.formula
    if formula == x or not formula.has(x):
        return [whole]
    if isinstance(formula, sympy.Sum | sympy.Product):
        return _resolved(whole.holding(_unrolled(formula)))
    if isinstance(formula, sympy.Piecewise):
        return _limited(list(_cases(whole, formula.args)))
    stretches: list[tuple[Piece, list[sympy.Basic]]] = [(whole, [])]
    for argument in formula.args:
        stretches = [
            (part, [*done, part.formula])
            for piece, done in stretches
            for part in _resolved(piece.holding(argument))
        ]
        _limited([piece for piece, _ in stretches])
    kind = type(formula)
    return _limited(
        [
            part.holding(_branch(part, kind, arguments))
            for piece, arguments in stretches
            for part in _cut(piece, kind, arguments)
        ]
    )


def _limited(pieces: list[Piece]) -> list[Piece]:
    if len(pieces) > MAX_PIECES:
        raise InputError(f"the function may have at most {MAX_PIECES} pieces in a period")
    return pieces


def _cases(whole: Piece, cases: tuple[sympy.Basic, ...]) -> Iterator[Piece]:
    if not cases:
        raise InputError(f"no condition of piecewise holds {whole}: add a last value for 'otherwise'")
    value, condition = cases[0].args
    for part in _resolved(whole.holding(condition)):
        holds = _decided(part, part.formula)
        yield from _resolved(part.holding(value)) if holds else _cases(part, cases[1:])


def _unrolled(loop: sympy.Sum | sympy.Product) -> sympy.Expr:
    *inner, (index, *ends) = loop.limits
    first, last = (None if end.free_symbols else rough(end).unique_fmpz() for end in ends)
    if first is None or last is None or not 0 <= last - first < MAX_UNROLLED_TERMS:
        raise InputError(f"a sum inside a function needs fixed limits, and 1 to {MAX_UNROLLED_TERMS} terms")
    term = node(type(loop), loop.function, *inner) if inner else loop.function
    terms = (put_in(term, {index: sympy.Integer(k)}) for k in range(int(first), int(last) + 1))
    return node(sympy.Add if isinstance(loop, sympy.Sum) else sympy.Mul, *terms)


def _cut(piece: Piece, kind: type, arguments: list[sympy.Basic]) -> list[Piece]:
    parts = [piece]
    for switch in _switches(kind, arguments):
        try:
            parts = [half for part in parts for half in _cut_at_zeros(part, switch)]
        except TangledZerosError:
            raise OutOfReachError(f"cannot find all the points {piece} where {switch} is zero") from None
    for source in _sources_of_singularities(piece, kind, arguments):
        # A singularity that is missed here cannot slip through: the quadrature stops at it.
        with suppress(TangledZerosError):
            parts = [half for part in parts for half in _cut_at_zeros(part, source)]
    return parts


def _cut_at_zeros(piece: Piece, formula: sympy.Expr) -> list[Piece]:
    points = [piece.start, *zeros_between(formula, piece.start, piece.end), piece.end]
    return _limited([Piece(start, end, piece.formula) for start, end in pairwise(points)])


def _switches(kind: type, arguments: list[sympy.Basic]) -> list[sympy.Expr]:
    """Formulas at whose zeros `kind(*arguments)` may change from one formula to another."""
    if issubclass(kind, Relational | sympy.Max | sympy.Min):
        return [one - other for one, other in combinations(arguments, 2)]
    if kind in (*_STEPS, sympy.Mod):
        ratio = arguments[0] / arguments[1] if kind is sympy.Mod else arguments[0]
        return [node(sympy.sin, sympy.pi * ratio)]
    if kind in (sympy.Abs, sympy.sign, sympy.arg):
        return [arguments[0]]
    return []


def _sources_of_singularities(piece: Piece, kind: type, arguments: list[sympy.Basic]) -> list[sympy.Expr]:
    """Formulas at whose zeros `kind(*arguments)` may be singular, or cross a branch cut."""
    first, last = arguments[0], arguments[-1]
    if kind is sympy.Pow and is_whole(arguments[1]):
        return [] if rough(arguments[1]).real >= 0 else [first]
    if kind in (sympy.Pow, sympy.log, sympy.arg) and not piece.sample(first).imag.contains(0):
        return [first, node(sympy.im, first)]
    if (row := row_of(kind, len(arguments))) is None:
        return [first] if kind is sympy.Pow else []
    if row.quotient:
        return [node(row.quotient[1], last)]
    ends = (cut.branch_point for cut in row.cuts_at(is_whole(first)))
    points = dict.fromkeys([*(poles.at(0) for poles in row.poles), *ends])
    return [last - point for point in points if point.is_real]


def _branch(piece: Piece, kind: type, arguments: list[sympy.Basic]) -> sympy.Basic:
    """The analytic formula that `kind(*arguments)` is, on a piece where nothing switches."""
    whole, first = node(kind, *arguments), arguments[0]
    if kind in (*_STEPS, sympy.sign):
        return sympy.Integer(int(_decided(piece, whole)))
    if kind is sympy.Mod:
        return first - int(_decided(piece, node(sympy.floor, first / arguments[1]))) * arguments[1]
    if kind in (sympy.Max, sympy.Min):
        if not all(piece.sample(argument).imag.contains(0) for argument in arguments):
            raise InputError(f"the function compares numbers that are not real {piece}")
        choose = max if kind is sympy.Max else min
        return choose(arguments, key=lambda argument: piece.sample(argument).real.mid())
    if not isinstance(whole, sympy.Expr):
        return sympy.true if _decided(piece, whole) else sympy.false
    if kind in _PARTS:
        return _part(piece, kind, first)
    if first.has(x) and (kind is sympy.log or (kind is sympy.Pow and not is_whole(arguments[1]))):
        value = piece.sample(first)
        if value.imag.is_zero() and value.real < 0:
            # Off the branch cut, so that the formula is analytic around the piece.
            turned, half_turn = node(kind, -first, *arguments[1:]), sympy.I * sympy.pi
            return turned + half_turn if kind is sympy.log else turned * sympy.exp(half_turn * arguments[1])
    return whole


def _part(piece: Piece, kind: type, u: sympy.Expr) -> sympy.Expr:
    """|u|, Re u and so on. For real x, the conjugate of u is analytic too: conjugate its constants."""
    value = piece.sample(u)
    if value.imag.is_zero():
        mirror, size = u, -u if value.real < 0 else u
        angle = sympy.pi if value.real < 0 else sympy.S.Zero
    else:
        mirror = _mirrored(u)
        size = node(sympy.Pow, u * mirror, sympy.S.Half)
        angle = (node(sympy.log, u) - node(sympy.log, mirror)) / (2 * sympy.I)
    real, imaginary = (u + mirror) / 2, (u - mirror) / (2 * sympy.I)
    return dict(zip(_PARTS, (size, real, imaginary, mirror, angle), strict=True))[kind]


def _mirrored(formula: sympy.Expr) -> sympy.Expr:
    if formula.has(x):
        return formula if formula == x else node(type(formula), *map(_mirrored, formula.args))
    return formula if rough(formula).imag.is_zero() else node(sympy.conjugate, formula)


def _decided(piece: Piece, formula: sympy.Basic) -> Any:
    """The truth value, or the whole number, that `formula` is all along the piece."""
    try:
        with working_bits(1024):
            return IN_BALLS.compile(formula)({x: piece.inside()})
    except (UndefinedError, UnresolvedError) as error:
        raise InputError(f"cannot decide {formula} {piece}: {error}") from None


def is_whole(exponent: sympy.Expr) -> bool:
    return not exponent.has(x) and rough(exponent).is_exact() and rough(exponent).contains_integer()
