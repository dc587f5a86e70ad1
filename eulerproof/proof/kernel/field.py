"""Exact rational functions in generators that stand for symbols, exponentials, roots and opaque terms.

Every relation used here holds at every point where the terms involved have a value. So a fraction
whose numerator is 0 proves an identity. A nonzero numerator proves nothing.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_poly

from eulerproof.proof.kernel import UnprovedError

# The generator of exp(m) is exp(m/SCALE), so that halves, thirds, ... of m are its whole powers.
SCALE = 120
_MAX_MULTIPLE = 200
_MAX_GENERATORS = 128
_MAX_TERM_PRODUCTS = 2_000_000
_MAX_FACTORED_BITS = 64

_RING = fmpq_mpoly_ctx.get(("g", _MAX_GENERATORS), "lex")
_VARIABLES = _RING.gens()
_ONE = _RING.constant(1)
# The last variable is ω = exp(iπ/SCALE), which gives i and the other roots of unity.
_OMEGA = _MAX_GENERATORS - 1
_CYCLOTOMIC = fmpq_poly(fmpz_poly.cyclotomic(2 * SCALE))


def _in_omega(polynomial: fmpq_poly) -> fmpq_mpoly:
    terms = (
        factor * _VARIABLES[_OMEGA] ** power for power, factor in enumerate(polynomial.coeffs()) if factor
    )
    return sum(terms, _RING.constant(0))


_OMEGA_RELATION = _in_omega(_CYCLOTOMIC)


class Ratio:
    """A quotient of polynomials, never changed once made."""

    __slots__ = ("_hash", "bottom", "top")

    def __init__(self, top: fmpq_mpoly, bottom: fmpq_mpoly = _ONE) -> None:
        self.top, self.bottom = top, bottom
        self._hash: int | None = None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ratio) and self.top == other.top and self.bottom == other.bottom

    def __hash__(self) -> int:
        # Not from the printed polynomial: python-flint never frees that text.
        if self._hash is None:
            self._hash = hash((len(self.top), len(self.bottom), *map(int, self.top.degrees())))
        return self._hash

    def is_zero(self) -> bool:
        return bool(self.top.is_zero())

    def constant(self) -> fmpq | None:
        if not (self.top.is_constant() and self.bottom.is_one()):
            return None
        return fmpq(0) if self.is_zero() else self.top.leading_coefficient()


def number(value: int | fmpq) -> Ratio:
    return Ratio(_RING.constant(value))


@dataclass(frozen=True)
class Generator:
    """What is known of one variable of the ring."""

    opaque: bool = False
    integer: bool = False
    never_zero: bool = False
    logarithm: Ratio | None = None  # one of its logarithms
    logarithm_of: Ratio | None = None  # what it is the principal logarithm of


def _powers(polynomial: fmpq_mpoly) -> dict[int, int]:
    """The degree in each variable that occurs."""
    return {index: int(degree) for index, degree in enumerate(polynomial.degrees()) if degree > 0}


def _terms(polynomial: fmpq_mpoly) -> Iterator[tuple[fmpq, fmpq_mpoly]]:
    for powers, factor in polynomial.terms():
        yield factor, _RING.term(exp_vec=powers)


class Field:
    """The generators met so far, and arithmetic modulo the relations among them."""

    def __init__(self) -> None:
        self.generators: dict[int, Generator] = {_OMEGA: Generator(never_zero=True)}
        self._indices: dict[Hashable, int] = {}
        self._relations: list[tuple[fmpq_mpoly, Ratio]] = []
        self._exponentials: dict[Ratio, Ratio] = {}
        self.i = Ratio(_VARIABLES[_OMEGA] ** (SCALE // 2))
        self.pi = self.variable(self.index("π", Generator(never_zero=True)))
        self._i_pi = self.multiply(self.i, self.pi)

    def index(self, key: Hashable, generator: Generator, relation: tuple[int, Ratio] | None = None) -> int:
        """The variable for `key`. A `relation` (k, value) says that its k-th power is that value."""
        if key not in self._indices:
            if len(self._indices) == _OMEGA:
                raise UnprovedError("the formulas hold too many different terms")
            index = self._indices[key] = len(self._indices)
            self.generators[index] = generator
            if relation:
                self._relations.insert(0, (_VARIABLES[index] ** relation[0], relation[1]))
        return self._indices[key]

    def variable(self, index: int) -> Ratio:
        return Ratio(_VARIABLES[index])

    def variables_in(self, value: Ratio) -> list[int]:
        return sorted(_powers(value.top) | _powers(value.bottom))

    def add(self, a: Ratio, b: Ratio) -> Ratio:
        if a.bottom == b.bottom:
            return Ratio(a.top + b.top) if a.bottom.is_one() else self.fraction(a.top + b.top, a.bottom)
        shared = a.bottom.gcd(b.bottom)
        a_rest, b_rest = a.bottom / shared, b.bottom / shared
        return self.fraction(_product(a.top, b_rest) + _product(b.top, a_rest), _product(a.bottom, b_rest))

    def subtract(self, a: Ratio, b: Ratio) -> Ratio:
        return self.add(a, Ratio(-b.top, b.bottom))

    def multiply(self, a: Ratio, b: Ratio) -> Ratio:
        for scale, value in ((a, b), (b, a)):
            if factor := scale.constant():
                return Ratio(value.top * factor, value.bottom)
        return self.fraction(_product(a.top, b.top), _product(a.bottom, b.bottom))

    def power(self, base: Ratio, exponent: int) -> Ratio:
        if exponent < 0:
            return self.power(self.fraction(base.bottom, base.top), -exponent)
        if exponent < 2:
            return base if exponent else number(1)
        half = self.power(base, exponent // 2)
        square = self.multiply(half, half)
        return self.multiply(square, base) if exponent % 2 else square

    def fraction(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> Ratio:
        """top/bottom in lowest terms, with the relations applied."""
        for power, value in self._relations:
            while not ((top // power).is_zero() and (bottom // power).is_zero()):
                (top_high, top_low), (bottom_high, bottom_low) = divmod(top, power), divmod(bottom, power)
                top = _product(top_low, value.bottom) + _product(top_high, value.top)
                bottom = _product(bottom_low, value.bottom) + _product(bottom_high, value.top)
        top, bottom = top % _OMEGA_RELATION, bottom % _OMEGA_RELATION
        if bottom.is_zero():
            raise UnprovedError("a denominator is identically zero")
        if not bottom.derivative(_OMEGA).is_zero():
            inverse = _inverse_of_lead(bottom)
            top, bottom = top * inverse % _OMEGA_RELATION, bottom * inverse % _OMEGA_RELATION
        if not bottom.is_constant():
            shared = top.gcd(bottom)
            top, bottom = top / shared, bottom / shared
        lead = bottom.leading_coefficient()
        return Ratio(top / lead, bottom / lead)

    def replace(self, value: Ratio, index: int, replacement: Ratio) -> Ratio:
        def horner(polynomial: fmpq_mpoly) -> Ratio:
            high, low = divmod(polynomial, _VARIABLES[index])
            return (
                Ratio(low)
                if high.is_zero()
                else self.add(Ratio(low), self.multiply(horner(high), replacement))
            )

        if index not in self.variables_in(value):
            return value
        return self.multiply(horner(value.top), self.power(horner(value.bottom), -1))

    def solve(self, zero: Ratio, index: int) -> Ratio | None:
        """The variable's value, if `zero` is linear in it with a slope that cannot vanish."""
        slope, rest = divmod(zero.top, _VARIABLES[index])
        if slope.is_zero() or index in _powers(slope):
            return None
        if not self.is_unit(slope / slope.gcd(zero.bottom)):
            return None
        return self.fraction(-rest, slope)

    def is_unit(self, polynomial: fmpq_mpoly) -> bool:
        """Whether the polynomial is a nonzero constant times generators that never vanish."""
        if polynomial.is_zero():
            return False
        content = polynomial.term_content()
        is_constant = set(_powers(polynomial / content)) <= {_OMEGA}
        return is_constant and all(self.generators[index].never_zero for index in _powers(content))

    def is_integer(self, value: Ratio) -> bool:
        return (
            bool(value.bottom.is_one())
            and all(factor.q == 1 for factor in value.top.coeffs())
            and all(self.generators[index].integer for index in _powers(value.top))
        )

    def log(self, value: Ratio) -> Ratio:
        """The principal logarithm, as a generator or a sum of logarithms of primes."""
        if (constant := value.constant()) is not None and constant != 0:
            return self._log_of_rational(constant)
        return self._log_generator(value)

    def exp(self, exponent: Ratio) -> Ratio:
        if exponent not in self._exponentials:
            result = number(1)
            for factor, monomial in _terms(exponent.top):
                result = self.multiply(
                    result, self._exp_of_term(factor, self.fraction(monomial, exponent.bottom))
                )
            self._exponentials[exponent] = result
        return self._exponentials[exponent]

    def integer_power(self, base: Ratio, exponent: Ratio) -> Ratio:
        """For a base that may vanish, each term of the exponent has to be at least 0."""
        whole = exponent.top(*[0] * _MAX_GENERATORS)
        if abs(whole) > _MAX_MULTIPLE:
            raise UnprovedError("an exponent is too large")
        symbolic = self.multiply(Ratio(exponent.top - whole), self._some_log(base))
        return self.multiply(self.power(base, int(whole.p)), self.exp(symbolic))

    def sqrt(self, value: Ratio) -> Ratio:
        """The principal square root."""
        if (constant := value.constant()) is not None:
            if constant == 0:
                return value
            if constant < 0 or constant.q != 1 or _prime_powers(constant.p) != [(constant.p, 1)]:
                return self.exp(self.multiply(number(fmpq(1, 2)), self.log(value)))
        generator = Generator(opaque=constant is None, never_zero=constant is not None)
        return self.variable(self.index(("sqrt", value), generator, (2, value)))

    def _log_generator(self, value: Ratio) -> Ratio:
        return self.variable(self.index(("log", value), Generator(opaque=True, logarithm_of=value)))

    def _log_of_rational(self, value: fmpq) -> Ratio:
        total = self._i_pi.top if value < 0 else _RING.constant(0)
        for whole, sign in ((abs(value.p), 1), (value.q, -1)):
            for prime, count in _prime_powers(whole):
                total += sign * count * self._log_generator(number(prime)).top
        return Ratio(total)

    def _some_log(self, value: Ratio) -> Ratio:
        """A logarithm on any branch, which is all that a whole power needs, split as far as is cheap."""
        if value.is_zero():
            return self._log_generator(value)
        total = number(0)
        for polynomial, sign in ((value.top, 1), (value.bottom, -1)):
            content, lead = polynomial.term_content(), polynomial.leading_coefficient()
            rest = polynomial / content / lead
            parts = [(1, self._log_of_rational(lead)), (1, self.log(Ratio(rest)))]
            parts += [(count, self._log_of_variable(index)) for index, count in _powers(content).items()]
            for count, part in parts:
                total = self.add(total, self.multiply(number(sign * count), part))
        return total

    def _log_of_variable(self, index: int) -> Ratio:
        if index == _OMEGA:
            return Ratio(self._i_pi.top / SCALE)
        return self.generators[index].logarithm or self._log_generator(self.variable(index))

    def _exp_of_term(self, factor: fmpq, unit: Ratio) -> Ratio:
        """exp(factor · unit), where the unit's numerator has lost its rational coefficient."""
        lead = unit.top.leading_coefficient()
        factor, unit = factor * lead, Ratio(unit.top / lead, unit.bottom)
        steps = factor * SCALE
        if steps.q == 1 and unit.bottom.is_one():
            turns, rest = divmod(unit.top, self._i_pi.top)
            if rest.is_zero() and self.is_integer(Ratio(turns)):
                return self.power(self._root_of_unity(unit, turns.is_one()), int(steps.p % (2 * SCALE)))
            if (power := self._power_of_logged(factor, unit)) is not None:
                return power
        if steps.q != 1 or abs(factor) > _MAX_MULTIPLE:
            steps, unit = fmpq(SCALE if factor > 0 else -SCALE), Ratio(unit.top * abs(factor), unit.bottom)
        logged = (self.generators[index].logarithm_of for index in self.variables_in(unit))
        generator = Generator(
            never_zero=all(value is None or value.constant() for value in logged),
            logarithm=Ratio(unit.top / SCALE, unit.bottom),
        )
        return self.power(self.variable(self.index(("exp", unit), generator)), int(steps.p))

    def _root_of_unity(self, unit: Ratio, is_omega: bool) -> Ratio:
        generator = Generator(never_zero=True, logarithm=Ratio(unit.top / SCALE))
        relation = (2 * SCALE, number(1))
        return self.variable(_OMEGA if is_omega else self.index(("turn", unit), generator, relation))

    def _power_of_logged(self, factor: fmpq, unit: Ratio) -> Ratio | None:
        """exp(factor · M · log b) as a power of b, where M is 1 or a product of integers."""
        others = [index for index in _powers(unit.top) if not self.generators[index].integer]
        base = self.generators[others[0]].logarithm_of if len(others) == 1 else None
        if base is None or abs(factor) > _MAX_MULTIPLE or len(unit.top) != 1:
            return None
        logarithm = _VARIABLES[others[0]]
        multiplier = Ratio(unit.top / logarithm)
        if multiplier.top.is_one():
            halves, rest = divmod(int(factor * SCALE), SCALE // 2)
            result = self.multiply(
                self.power(base, halves // 2), self.sqrt(base) if halves % 2 else number(1)
            )
            if not rest:
                return result
            root = self.index(("root", base), Generator(), (SCALE // 2, self.sqrt(base)))
            return self.multiply(result, self.power(self.variable(root), rest))
        if factor.q == 1 and self.is_integer(multiplier) and self._some_log(base).top != logarithm:
            return self.integer_power(base, Ratio(multiplier.top * factor))
        return None


def _product(a: fmpq_mpoly, b: fmpq_mpoly) -> fmpq_mpoly:
    if len(a) * len(b) > _MAX_TERM_PRODUCTS:
        raise UnprovedError("the formulas grow too large to multiply out")
    return a * b


def _prime_powers(whole: fmpz) -> list[tuple[fmpz, int]]:
    """A number too large to factor at once counts as a prime, which can only hide a relation."""
    return list(whole.factor()) if whole.bit_length() <= _MAX_FACTORED_BITS else [(whole, 1)]


def _inverse_of_lead(polynomial: fmpq_mpoly) -> fmpq_mpoly:
    """The inverse of the leading coefficient, taken as a number in Q(ω)."""
    lead = fmpq_poly(0)
    leading_powers = polynomial.monomial(0)[:_OMEGA]
    for position in range(len(polynomial)):
        powers = polynomial.monomial(position)
        if powers[:_OMEGA] != leading_powers:
            break
        lead[int(powers[_OMEGA])] = polynomial.coefficient(position)
    return _in_omega(lead.xgcd(_CYCLOTOMIC)[1])
