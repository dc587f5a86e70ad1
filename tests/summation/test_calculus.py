"""Expansions against the formulas themselves; integrals, derivatives and products against mpmath."""

from random import Random

import mpmath
import pytest
import sympy
from flint import arb

from eulerproof import sum_series
from eulerproof.errors import InputError, OutOfReachError
from eulerproof.formulas.arguments import x
from eulerproof.formulas.parser import parse_formula
from eulerproof.numbers.arithmetic import NoBoundError
from eulerproof.numbers.balls import ball_function, to_mpmath
from eulerproof.numbers.precision import working_bits
from eulerproof.summation.asymptotics.rules import Approach
from eulerproof.summation.limits import derivative_value
from eulerproof.summation.quadrature import integral_value

FUNCTIONS = [
    "exp",
    "log",
    "sin",
    "cos",
    "tan",
    "atan",
    "sqrt",
    "abs",
    "tanh",
    "asin",
    "acosh",
    "gamma",
    "erfc",
    "digamma",
    "Si",
    "Ci",
    "floor",
    "im",
]


def random_text(generator, depth):
    if not depth:
        return generator.choice(["x", "x", "x", "1/x", "x^2", "-x", "2", "-1", "pi", "i*x"])
    inner, kind = random_text(generator, depth - 1), generator.random()
    if kind < 0.45:
        return f"{generator.choice(FUNCTIONS)}({inner})"
    if kind < 0.55:
        return f"({inner})^({generator.choice(['-1', '1/2', '-1/3', 'pi', 'x'])})"
    return f"({inner}){generator.choice('+-*/')}({random_text(generator, depth - 1)})"


def test_an_expansion_holds_its_formula_beyond_its_start(monkeypatch):
    # Without its own guard, which would hide a wrong expansion.
    monkeypatch.setattr(Approach, "_checked", lambda self, formula, found: found)
    generator, expanded = Random(2010), 0
    for _ in range(200):
        text = random_text(generator, generator.choice([2, 3]))
        approach = Approach(x, generator.choice([None, sympy.S.Zero, sympy.S.One]), generator.choice([1, -1]))
        with working_bits(400):
            try:
                expansion = approach.expansion(formula := parse_formula(text, as_typed=True), 4)
            except (NoBoundError, InputError):
                continue
            expanded += 1
            for s in (arb(expansion.start) * share for share in (1, 1.37, 41.3)):
                assert expansion.holds(s, ball_function(formula, x)(approach.at(s))), (text, approach)
    assert expanded > 130


@pytest.mark.parametrize(
    ("text", "function", "stops"),
    [
        ("abs(1 + i x) log(x)", lambda t: mpmath.hypot(1, t) * mpmath.log(t), [0, 1]),
        ("sqrt(x^2 - 1)", lambda t: mpmath.sqrt(t * t - 1), [0, 1, 2]),
        ("floor(x) exp(x)", lambda t: mpmath.floor(t) * mpmath.exp(t), [0, 1, 2, 3]),
        ("max(x, 1) besselj(1, x)", lambda t: max(t, 1) * mpmath.besselj(1, t), [0, 1, 2]),
        ("erfc(x)/sqrt(x)", lambda t: mpmath.erfc(t) / mpmath.sqrt(t), [0, 1, 4, sympy.oo]),
    ],
)
def test_an_integral_has_its_digits(text, function, stops):
    with working_bits(80):
        found = integral_value(parse_formula(text, as_typed=True), x, *map(sympy.S, (stops[0], stops[-1])))
    with mpmath.workdps(50):
        reference = mpmath.quad(function, [float(stop) for stop in stops])
        assert found.ball.rad() < 1e-20
        assert abs(to_mpmath(found.ball) - reference) < 1e-20


@pytest.mark.parametrize(
    ("text", "function", "point"),
    [
        ("zeta(x)", mpmath.zeta, 2),
        ("abs(1 + i x)", lambda t: mpmath.hypot(1, t), 0),
        ("sqrt(x)", mpmath.sqrt, -2),
    ],
)
def test_a_derivative_is_taken_along_the_real_axis(text, function, point):
    with working_bits(120):
        found = derivative_value(parse_formula(text, as_typed=True), x, sympy.S(point), 2)
        assert abs(to_mpmath(found.ball) - mpmath.diff(function, point, 2)) < 1e-30


def test_sum_takes_products(run):
    assert run("sum", "product(1 + 1/n^2, n, 1, oo)").out.endswith("Multiplied over n = 1..∞.\n")
    with mpmath.workdps(40):
        total = sum_series("product(1 + 1/n^2, n, 1, oo)", digits=30)
        assert total.certified
        assert abs(total.value - mpmath.sinh(mpmath.pi) / mpmath.pi) < 1e-29
    with pytest.raises(OutOfReachError, match="diverges"):
        sum_series("product(1 + 1/n, n, 1, oo)")


def test_the_tree_function_at_its_branch_point():
    total = sum_series("sum(n^n/(n! e^n n), n, 1, oo)", digits=30)
    assert total.certified
    with mpmath.workdps(40):
        assert abs(total.value - 1) < 1e-29
