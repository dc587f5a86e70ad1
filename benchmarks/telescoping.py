"""Series Σ g(n) − g(n + 1) and integrals ∫ g′, whose values are known, against the certified ones.

    python benchmarks/telescoping.py SEED COUNT

Even seeds make series and odd ones integrals. mpmath gives the values of g. It prints each wrong value, false
"diverges" and crash, and exits with status 1 if there were any.
"""

import re
import sys
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Callable
from random import Random
from time import process_time
from typing import NamedTuple

import mpmath
import sympy
from mpmath import mp, mpf

from eulerproof.formulas.arguments import n, x
from eulerproof.formulas.parser import parse_formula
from eulerproof.numbers.balls import to_mpmath
from eulerproof.numbers.patience import patience
from eulerproof.numbers.precision import working_digits
from eulerproof.summation.plain import series_value
from eulerproof.summation.quadrature import integral_value

DIGITS, SECONDS, FARTHEST = 20, 5, 10_000
SOUND = ("right", "no term, rightly", "could not", "slow")
WHOLE = ("2", "3", "5")
ORDERS = (*WHOLE, "1/2", "3/2", "7/3", "-1/4")


class Function(NamedTuple):
    """In y, and an order v. `integrand` is the derivative of `primitive` between the `ends`."""

    call: str
    value: Callable
    primitive: Callable | None
    ends: tuple[str, str] = ("-3", "4")
    integrand: str = ""
    orders: tuple[str, ...] = ("0",)


def plain(name, primitive, ends=("-3", "4"), integrand=""):
    value = getattr(mp, name.lower())
    return Function(
        f"{name}(y)", lambda v, y: value(y), primitive and (lambda v, y: primitive(y)), ends, integrand
    )


def bessel(name, left, right, low):
    value, integrand = getattr(mp, name), f"({left} {name}(v - 1, y) {right} {name}(v + 1, y))/2"
    return Function(f"{name}(v, y)", value, value, (low, "6"), integrand, ORDERS[:-1])


def airy(name):
    value = getattr(mp, name)
    yield plain(name, lambda y: value(y, derivative=1), integrand=f"y {name}(y)")
    yield Function(f"{name}prime(y)", lambda v, y: value(y, derivative=1), lambda v, y: value(y))


def ordered(name, value, primitive, ends, orders=ORDERS, integrand=""):
    return Function(f"{name}(v, y)", value, primitive, ends, integrand, orders)


FUNCTIONS = (
    plain("exp", mp.exp),
    plain("log", lambda y: y * mp.log(y) - y, ("0", "5")),
    plain("sin", lambda y: -mp.cos(y)),
    plain("cos", mp.sin),
    plain("tan", lambda y: -mp.log(mp.cos(y)), ("-3/2", "1")),
    plain("cot", lambda y: mp.log(mp.sin(y)), ("1/9", "3")),
    plain("sec", lambda y: mp.atanh(mp.sin(y)), ("-1", "3/2")),
    plain("csc", lambda y: mp.log(mp.tan(y / 2)), ("1/9", "3")),
    plain("sinc", mp.si),
    plain("sinh", mp.cosh),
    plain("cosh", mp.sinh),
    plain("tanh", lambda y: mp.log(mp.cosh(y))),
    plain("coth", lambda y: mp.log(mp.sinh(y)), ("1/9", "3")),
    plain("sech", lambda y: mp.atan(mp.sinh(y))),
    plain("csch", lambda y: mp.log(mp.tanh(y / 2)), ("1/9", "3")),
    plain("asin", lambda y: y * mp.asin(y) + mp.sqrt(1 - y * y), ("-1", "1")),
    plain("acos", lambda y: y * mp.acos(y) - mp.sqrt(1 - y * y), ("-1", "1")),
    plain("atan", lambda y: y * mp.atan(y) - mp.log(1 + y * y) / 2),
    plain("asinh", lambda y: y * mp.asinh(y) - mp.sqrt(1 + y * y)),
    plain("acosh", lambda y: y * mp.acosh(y) - mp.sqrt(y * y - 1), ("1", "5")),
    plain("atanh", lambda y: y * mp.atanh(y) + mp.log(1 - y * y) / 2, ("-1", "1")),
    plain("erf", lambda y: y * mp.erf(y) + mp.exp(-y * y) / mp.sqrt(mp.pi)),
    plain("erfc", lambda y: y * mp.erfc(y) - mp.exp(-y * y) / mp.sqrt(mp.pi)),
    plain("erfi", lambda y: y * mp.erfi(y) - mp.exp(y * y) / mp.sqrt(mp.pi)),
    plain("Si", lambda y: y * mp.si(y) + mp.cos(y)),
    plain("Ci", lambda y: y * mp.ci(y) - mp.sin(y), ("0", "5")),
    plain("Ei", lambda y: y * mp.ei(y) - mp.exp(y), ("0", "5")),
    plain("gamma", mp.gamma, ("1/9", "5"), "gamma(y) digamma(y)"),
    plain("loggamma", lambda y: mp.loggamma(y) ** 2 / 2, ("1/9", "5"), "loggamma(y) digamma(y)"),
    plain("digamma", mp.loggamma, ("1/9", "5")),
    plain("zeta", None, ("-3", "4")),
    *airy("airyai"),
    *airy("airybi"),
    bessel("besselj", "", "-", "0"),
    bessel("besseli", "", "+", "0"),
    bessel("bessely", "", "-", "1/9"),
    bessel("besselk", "-", "-", "1/9"),
    ordered(
        "polygamma", lambda v, y: mp.psi(int(v), y), lambda v, y: mp.psi(int(v) - 1, y), ("1/9", "5"), WHOLE
    ),
    ordered("zeta", mp.zeta, lambda v, y: mp.zeta(v - 1, y) / (1 - v), ("1/9", "5"), ORDERS[1:]),
    ordered(
        "polylog", mp.polylog, lambda v, y: mp.polylog(v + 1, y), ("-1/2", "2/3"), ORDERS, "polylog(v, y)/y"
    ),
    ordered(
        "chebyshevt",
        mp.chebyt,
        lambda v, y: (mp.chebyt(v + 1, y) / (v + 1) - mp.chebyt(v - 1, y) / (v - 1)) / 2,
        ("-1", "1"),
    ),
    ordered("chebyshevu", mp.chebyu, lambda v, y: mp.chebyt(v + 1, y) / (v + 1), ("-1", "1")),
    ordered(
        "legendre",
        mp.legendre,
        lambda v, y: (mp.legendre(v + 1, y) - mp.legendre(v - 1, y)) / (2 * v + 1),
        ("-1", "1"),
    ),
    ordered(
        "bernoulli",
        lambda v, y: mp.bernpoly(int(v), y),
        lambda v, y: mp.bernpoly(int(v) + 1, y) / (v + 1),
        ("-1", "2"),
        WHOLE,
    ),
)

# In d = n − p. A fault that g(n) and g(n + 1) share would cancel, so each may take another spelling.
FEATURES = (
    (lambda d: int(d == 0), ("sinc(pi d)", "sinc(2 pi d)", "piecewise(1, d = 0, 0)", "max(0, 1 - abs(d))")),
    (lambda d: int(d >= 0), ("binomial(d, d)", "(1 + sign(d + 1/2))/2", "min(1, max(0, d + 1))")),
    (lambda d: 1 / (mpf(abs(d)) + 1), ("1/(abs(d) + 1)", "1/(sqrt(d^2) + 1)", "1/max(1 + d, 1 - d)")),
    (lambda d: 1 / (d + mpf(1) / 2), ("1/(d + 1/2)", "(2d - 1)/(2d^2 - 1/2)")),
    (lambda d: mp.exp(-d * d), ("exp(-d^2)", "1/exp(d^2)", "e^(-d d)")),
    (lambda d: 1 / mpf(1 + d * d), ("1/(1 + d^2)", "re(1/(1 + i d))", "cos(atan(d))^2")),
    (lambda d: 0, ("0",)),
)
# The differences of a step in g from 1 down to 0, written as one formula.
SPIKES = (
    "sinc(pi d)",
    "sinc(3 pi d)",
    "binomial(d, d) - binomial(d - 1, d - 1)",
    "0^abs(d)",
    "floor(1/(1 + d^2))",
)
# Each has no value at d = 0.
HOLES = ("d/d", "sin(tan(pi (1/2 + d/20011)))", "0 log(d^2)", "sin(1/d)", "exp(-1/d^2)", "atan(gamma(d^2))")
DECAYS = (
    ("(2/3)^m", lambda m: (mpf(2) / 3) ** m),
    ("(-1)^m/(m + 2)", lambda m: (-1) ** m / mpf(m + 2)),
    ("1/(m + 1)^2", lambda m: mpf(m + 1) ** -2),
    ("1/(m + 3)", lambda m: 1 / mpf(m + 3)),
    ("cos(m)/(m + 1)", lambda m: mp.cos(m) / (m + 1)),
    ("1/m!", lambda m: 1 / mp.factorial(m)),
)
# In t = x − p: a summand, and its primitive.
SUMMANDS = (
    ("0", lambda t: 0),
    ("exp(-100 t^2)", lambda t: mp.sqrt(mp.pi) * mp.erf(10 * t) / 20),
    ("1/(1 + 10^6 t^2)", lambda t: mp.atan(1000 * t) / 1000),
    ("sign(t) exp(-abs(t))", lambda t: -mp.exp(-abs(t))),
    ("max(0, 1 - t^2)", lambda t: (lambda s: s - s**3 / 3)(mpf(max(-1, min(1, t))))),
    ("(1 - exp(-t^2))/t^2", lambda t: mp.sqrt(mp.pi) * mp.erf(t) + mp.expm1(-t * t) / t),
)


class Case(NamedTuple):
    """`value` is None for a series that lacks a term."""

    formula: str
    low: str
    high: str
    value: object


def number(text):
    return mpmath.mpmathify(text.replace("oo", "inf"))


def filled(template, **values):
    """With each one-letter name replaced, in brackets. What stands side by side is a product."""
    words = re.split(r"([A-Za-z]+)", template)
    return "".join(f"({values[word]})" if word in values else word for word in words)


def place(chance):
    """Anywhere up to `FARTHEST`, though mostly early, since late ones are costly."""
    return round(FARTHEST ** (chance.random() ** 1.5)) + 1


def series(chance):
    function, p, first = chance.choice(FUNCTIONS), place(chance), chance.choice((0, 1, 2))
    order, (feature, spellings) = chance.choice(function.orders), chance.choice(FEATURES)
    decay, decay_at = chance.choice(DECAYS)
    # With 101 for its denominator, the argument never lands on a pole.
    centre, swing = chance.randint(20, 80) + 101 * (function.ends[0] == "1"), chance.choice((1, 2, 3))
    argument, argument_at = chance.choice(
        (
            (f"{swing}/(40d + 20)", lambda m: swing / mpf(40 * (m - p) + 20)),
            (f"{swing}/(20 + 20d^2)", lambda m: swing / mpf(20 + 20 * (m - p) ** 2)),
            (f"{swing}/(20 (m + 1))", lambda m: swing / mpf(20 * (m + 1))),
        )
    )
    spike, hole = (
        chance.choice(kind) if chance.random() < share else ""
        for kind, share in ((SPIKES, 0.3), (HOLES, 0.1))
    )

    def g(m):
        call = filled(function.call, v=order, y=f"{centre}/101 + {argument}")
        return filled(filled(f"{decay} * ({call} + {chance.choice(spellings)})", d=f"m - {p}"), m=m)

    summands = [
        f"{g('n')} - {g('n + 1')}",
        filled(spike, d=f"n - {place(chance)}"),
        hole and filled(f"({hole})/2^n", d=f"n - {p}"),
    ]
    at_first = function.value(number(order), mpf(centre) / 101 + argument_at(first)) + feature(first - p)
    value = None if hole else decay_at(first) * at_first + bool(spike)
    return Case(" + ".join(filter(None, summands)), str(first), "oo", value)


def integral(chance):
    function, p = chance.choice([one for one in FUNCTIONS if one.primitive]), place(chance) - 2
    order, (summand, summand_primitive) = chance.choice(function.orders), chance.choice(SUMMANDS)
    a, b = function.ends
    left, right = (f"{p} - {chance.choice((1, 7, 500))}/3", f"{p} + {chance.choice((1, 5, 900))}/7")
    low, high = p - number(left.split()[-1]), p + number(right.split()[-1])
    # Each share rises from 0 to 1, or nearly so.
    share, slope, share_at, (left, right, low, high) = chance.choice(
        (
            (
                f"(x - ({left}))/({right} - ({left}))",
                f"1/({right} - ({left}))",
                None,
                (left, right, low, high),
            ),
            ("x", "1", None, ("0", "1", mpf(0), mpf(1))),
            (
                "1/2 + atan(t)/4",
                "1/(4 + 4t^2)",
                lambda t: 1 / mpf(2) + mp.atan(t) / 4,
                (left, right, low, high),
            ),
            (
                "1/2 + atan(t)/4",
                "1/(4 + 4t^2)",
                lambda t: 1 / mpf(2) + mp.atan(t) / 4,
                ("0", "oo", 0, mp.inf),
            ),
        )
    )
    integrand = filled(function.integrand or function.call, v=order, y=f"{a} + ({b} - ({a}))*({share})")
    formula = filled(f"({b} - ({a}))*{slope} * {integrand} + {summand}", t=f"x - {p}")

    def g(end, inwards):
        # Just inside, where a primitive may be 0·log 0.
        nudge = inwards * mpf(10) ** (-3 * DIGITS)
        part = (inwards < 0) + nudge if share_at is None else share_at(end - p)
        y = number(a) + (number(b) - number(a)) * part
        return function.primitive(number(order), y) + summand_primitive(min(end, 1 / abs(nudge)) - p + nudge)

    return Case(formula, left, right, g(high, -1) - g(low, 1))


def case_of(seed):
    with mp.workdps(4 * DIGITS):
        return (integral if seed % 2 else series)(Random(seed))


def outcome(seed):
    case, found = case_of(seed), None
    formula = parse_formula(case.formula, as_typed=True)
    with patience(SECONDS), working_digits(DIGITS):
        if seed % 2:
            ends = (sympy.oo if end == "oo" else parse_formula(end) for end in (case.low, case.high))
            found = integral_value(formula, x, *ends)
        else:
            found = series_value(formula, n, int(case.low), digits=DIGITS, estimate=False)
    if found is None:
        return "slow"
    if found.standing == "unknown":
        return "could not"
    if found.standing == "no_term":
        return "no term, rightly" if case.value is None else "NO TERM"
    if found.standing == "diverges":
        return "DIVERGES"
    with working_digits(4 * DIGITS):
        slack = to_mpmath(found.ball.rad()) + mpf(10) ** (-DIGITS - 8)
        return (
            "right"
            if case.value is not None and abs(to_mpmath(found.ball) - case.value) <= slack
            else "WRONG"
        )


def main() -> int:
    parser = ArgumentParser(description="Hold certified sums and integrals against known values.")
    parser.add_argument("seed", type=int)
    parser.add_argument("count", type=int)
    arguments = parser.parse_args()
    tally, started = Counter(), process_time()
    for seed in range(arguments.seed, arguments.seed + arguments.count):
        try:
            result, detail = outcome(seed), ""
        except Exception as error:
            result, detail = "CRASH", repr(error)
        tally["integrals" if seed % 2 else "series", result] += 1
        if result not in SOUND:
            print(result, f"seed {seed}:", *case_of(seed)[:3], detail, sep="  ", flush=True)
    for (kind, result), count in sorted(tally.items()):
        print(f"{kind:10} {result:17} {count:7,}")
    print(f"{1000 * (process_time() - started) / arguments.count:.0f} ms a case")
    return int(any(result not in SOUND for _, result in tally))


if __name__ == "__main__":
    sys.exit(main())
