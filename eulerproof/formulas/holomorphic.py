"""A formula in one real letter as Arb's integrator wants it, and its Taylor coefficients by Cauchy's formula.

Asked for an `analytic` value on a ball, the function gives a finite one only if the formula, along the real
axis, agrees with a function that is analytic on the whole ball. So |x| is ±x away from its kink.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import reduce
from operator import add, mul
from typing import Any

import sympy
from flint import acb, arb, ctx
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from eulerproof.errors import InputError
from eulerproof.formulas.binding import free_letters, put_in
from eulerproof.formulas.definitions import spelt_out
from eulerproof.formulas.trees import node
from eulerproof.numbers.arithmetic import BALLS, NoBoundError, UndefinedError, UnresolvedError
from eulerproof.numbers.balls import IN_BALLS, NAN, disc
from eulerproof.numbers.evaluator import Compiled, Evaluator, Point
from eulerproof.numbers.functions import NEGATIVE_AXIS, Function, row_for
from eulerproof.numbers.precision import working_bits

Integrand = Callable[[acb, bool], acb]

_RADII = (0, 2, 5, 10, 20, 40, 80)
# Arb may take very long over a special function of a larger argument.
_MAX_ARGUMENT = arb((1, 2000))
_ELEMENTARY = (sympy.exp, sympy.sinc, TrigonometricFunction, HyperbolicFunction)
_MAX_WHOLE_POWER = 2**64


def holomorphic(formula: sympy.Expr, x: sympy.Symbol) -> Integrand:
    """With its constants at the working precision. Raises `NoBoundError`."""
    values = _Continuation(x, None)
    try:
        compiled = values.compile(formula), _Continuation(x, values).compile(formula)
    except (UndefinedError, UnresolvedError, InputError):
        raise NoBoundError from None

    def evaluate(z: acb, analytic: bool) -> acb:
        try:
            return compiled[analytic]({x: z})
        except (UndefinedError, UnresolvedError):
            return NAN

    return evaluate


class _Continuation(Evaluator):
    """Every value is a finite ball. Given an evaluator of plain `values`, it gives only analytic ones."""

    def __init__(self, x: sympy.Symbol, values: "_Continuation | None") -> None:
        super().__init__(BALLS)
        self.x, self.values, self.is_analytic = x, values or self, values is not None
        self._known: dict[sympy.Basic, Compiled] = {}

    def compile(self, formula: sympy.Basic) -> Compiled:
        if formula not in self._known:
            self._known[formula] = self._compile(formula)
        return self._known[formula]

    def _compile(self, formula: sympy.Basic) -> Compiled:
        if self.x not in free_letters(formula):
            value = self.rounded(IN_BALLS.compile(formula)({}))
            return lambda point: value
        if (simpler := spelt_out(formula)) is not None:
            return self.compile(simpler)
        if formula.is_Symbol:
            return super().compile(formula)
        if formula.is_Add or formula.is_Mul:
            operation, parts = add if formula.is_Add else mul, map(self.compile, formula.args)
            return reduce(lambda f, g: lambda point: operation(f(point), g(point)), parts)
        rules: dict[type, Callable[..., Compiled]] = {
            sympy.Pow: self._power,
            sympy.log: self._log,
            sympy.Abs: self._modulus,
            sympy.conjugate: self._conjugate,
            sympy.floor: lambda inner: self._step(inner, arb.floor),
            sympy.sign: lambda inner: self._step(inner, arb.sgn),
            sympy.Piecewise: self._cases,
        }
        if type(formula) in rules:
            return rules[type(formula)](*formula.args)
        if (row := row_for(formula)) is None:
            raise NoBoundError
        return self._call(formula, row)

    def _call(self, call: sympy.Expr, row: Function) -> Compiled:
        """Each function is analytic in its order, also where a fixed argument lies on a cut."""
        *orders, inner = map(self.compile, call.args)
        is_whole = row.has_order and not free_letters(call.args[0]) and _whole(orders[0]({})) is not None
        if row.order_counts and not is_whole:
            raise NoBoundError
        cuts = row.cuts_at(is_whole) if self.is_analytic and free_letters(call.args[-1]) else ()
        is_elementary = isinstance(call, _ELEMENTARY)

        def evaluate(point: Point) -> acb:
            u = inner(point)
            if (cuts and any(cut.may_meet(u) for cut in cuts)) or not (
                is_elementary or abs(u) < _MAX_ARGUMENT
            ):
                raise UnresolvedError
            return self._finite(row.in_arb(orders[0](point), u) if orders else row.in_arb(u))

        return evaluate

    def _on_axis(self, formula: sympy.Expr) -> Callable[[Point], arb | None]:
        """Its values at the real part of x, if they are real."""
        compiled = self.values.compile(formula)

        def evaluate(point: Point) -> arb | None:
            with suppress(UndefinedError, UnresolvedError):
                if (value := compiled({self.x: acb(point[self.x].real)})).imag.is_zero():
                    return value.real
            return None

        return evaluate

    def _log(self, argument: sympy.Expr) -> Compiled:
        inner, on_axis = self.compile(argument), self._on_axis(argument)

        def evaluate(point: Point) -> acb:
            u = inner(point)
            if self.is_analytic and u.real < 0 and (values := on_axis(point)) is not None and values < 0:
                return (-u).log() + acb(0, arb.pi())
            if self.is_analytic and NEGATIVE_AXIS.may_meet(u):
                raise UnresolvedError
            return self._finite(u.log())

        return evaluate

    def _power(self, base: sympy.Expr, exponent: sympy.Expr) -> Compiled:
        inner, power, log = self.compile(base), self.compile(exponent), self._log(base)
        fixed = None if free_letters(exponent) else power({})
        if fixed is not None and (whole := _whole(fixed)) is not None:
            if whole >= 0:
                return lambda point: self._finite(inner(point) ** whole)
            # Inverted first: a power of a wide ball may hold 0 though the ball does not.
            return lambda point: self._finite((1 / inner(point)) ** -whole)

        def evaluate(point: Point) -> acb:
            try:
                return self._finite((power(point) * log(point)).exp())
            except UnresolvedError:
                if self.is_analytic or fixed is None or not (fixed.imag.is_zero() and fixed.real > 0):
                    raise
            return disc(inner(point).abs_upper() ** fixed.real)

        return evaluate

    def _conjugate(self, argument: sympy.Expr) -> Compiled:
        inner = self.compile(argument)
        return lambda point: inner({self.x: point[self.x].conjugate()}).conjugate()

    def _modulus(self, argument: sympy.Expr) -> Compiled:
        inner, on_axis, mirror = self.compile(argument), self._on_axis(argument), self._conjugate(argument)

        def evaluate(point: Point) -> acb:
            u = inner(point)
            if not self.is_analytic:
                return acb(abs(u))
            if (values := on_axis(point)) is None:
                return self._finite((u * mirror(point)).sqrt(analytic=True))
            if values.contains(0):
                raise UnresolvedError
            return u if values > 0 else -u

        return evaluate

    def _step(self, argument: sympy.Expr, rule: Callable[[arb], arb]) -> Compiled:
        on_axis = self._on_axis(argument)

        def evaluate(point: Point) -> acb:
            if (values := on_axis(point)) is None or (self.is_analytic and not rule(values).is_exact()):
                raise UnresolvedError
            return acb(rule(values))

        return evaluate

    def _cases(self, *cases: Any) -> Compiled:
        compiled = [(self.compile(value), IN_BALLS.compile(condition)) for value, condition in cases]

        def evaluate(point: Point) -> acb:
            possible = []
            for value, holds in compiled:
                try:
                    truth = holds({self.x: acb(point[self.x].real)})
                except UnresolvedError:
                    if self.is_analytic:
                        raise
                    truth = None
                if truth is not False:
                    possible.append(value(point))
                if truth:
                    return reduce(acb.union, possible)
            raise UndefinedError

        return evaluate


def _whole(value: acb) -> int | None:
    whole = value.unique_fmpz() if value.is_exact() and abs(value) < _MAX_WHOLE_POWER else None
    return None if whole is None else int(whole)


def taylor(
    formula: sympy.Expr, x: sympy.Symbol, centre: sympy.Expr, count: int
) -> tuple[list[acb], arb, arb]:
    """The first coefficients, a bound on the function, and the radius within which that holds.

    They are means over a circle so small that later coefficients do not show. Raises `NoBoundError`.
    """
    shifted = put_in(formula, {x: node(sympy.Add, centre, x)})
    wanted, rough = ctx.prec, holomorphic(shifted, x)
    for shrinking in _RADII:
        radius = arb((1, -shrinking))
        # A huge bound, as on sin(10⁶·x), would drown the coefficients.
        if (most := rough(disc(radius), True).abs_upper()) < arb((1, 10 * wanted)):
            break
    if not most.is_finite():
        raise NoBoundError
    is_real = rough(acb(arb(0, radius)), False).imag.is_zero()
    size = int(float(most.max(arb(1)).log_base(2).min(arb(10 * wanted)).upper()))
    gain = (wanted + size) // count + shrinking + 1
    with working_bits(2 * count * gain + 64):
        function, step = holomorphic(shifted, x), radius * arb((1, -gain))
        # At one exact point a function may be real by chance.
        blur = disc(arb((1, -ctx.prec)))
        sums = acb.dft([function(step * (acb(2 * k) / count).exp_pi_i() + blur, True) for k in range(count)])
        alias = 2 * most * arb((1, -gain * count))
        found = [total / count / step**k + disc(alias / radius**k) for k, total in enumerate(sums)]
    if not all(value.is_finite() for value in found):
        raise NoBoundError
    return [acb(value.real) for value in found] if is_real else found, most, radius
