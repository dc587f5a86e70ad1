"""The bounds behind `certified`: each is held against the values that it speaks for."""

from contextlib import suppress

import flint
import pytest
import sympy
from flint import acb, arb
from hypothesis import given, settings
from hypothesis import strategies as st

from eulerproof.formulas.arguments import as_formula, ball, n
from eulerproof.numbers.arithmetic import NoBoundError
from eulerproof.numbers.balls import ball_function
from eulerproof.summation import integral
from eulerproof.summation.convergence import study
from eulerproof.summation.growth.analytic import best_expansion, expand
from eulerproof.summation.growth.settling import settled
from eulerproof.summation.growth.size import log_size
from eulerproof.summation.modes import Mode, split_modes
from eulerproof.summation.plana import correction, correction_error
from eulerproof.summation.tails import enclosure, plan

R = sympy.Rational
leaves = st.sampled_from([n, 1 / n, n + 3, n - R(5, 2), n**2 + 10**6, n + sympy.I, 1 + 2 / n, sympy.log(n)])
exponents = st.sampled_from([-1, -2, 2, R(1, 2), R(-3, 2), sympy.I - 1, 1 / n])
functions = st.sampled_from([sympy.log, sympy.exp, sympy.sin, sympy.atan, sympy.tanh, sympy.asinh])
formulas = st.recursive(
    leaves,
    lambda inner: st.one_of(
        st.builds(lambda a, b, c: a + c * b, inner, inner, st.sampled_from([1, -1, R(1, 3), -20])),
        st.builds(sympy.Mul, inner, inner),
        st.builds(sympy.Pow, inner, exponents),
        st.builds(lambda f, a: f(a), functions, inner),
        st.builds(lambda f, a: f(-1 / a), functions, inner),
    ),
    max_leaves=4,
).filter(lambda formula: not formula.has(sympy.AccumBounds))


@pytest.fixture(autouse=True)
def ample_precision():
    with flint.ctx.workprec(400):
        yield


def value_at(expansion, s):
    s = acb(s)
    return sum((c * s ** ball(p) * s.log() ** ball(q) for (p, q), c in expansion.terms), acb(0))


@settings(max_examples=250)
@given(formulas, st.sampled_from([4, 16, 1024]))
def test_expansions_and_sizes_enclose_the_formula(formula, start):
    places = [start, start + 1, 3 * start, 1000 * start, 10**15]
    with suppress(NoBoundError):
        expansion = expand(formula, start)
        for s in places:
            assert value_at(expansion, s).overlaps(ball_function(formula, n)(s))
    with suppress(NoBoundError):
        size, is_sharp = log_size(formula, start)
        for s in places:
            bound, value = value_at(size, s).real, abs(ball_function(formula, n)(s))
            assert not value.log() > bound
            assert not (is_sharp and value.log() < bound)


@pytest.mark.parametrize(
    "text",
    [
        *("1/(n^2 + 10^12)", "1/sqrt(n^2 + 2n + 10^12)", "log(n)/(n + 7)", "n^(-2 + 3i)", "exp(-sqrt(n))"),
        *("harmonic(n)", "digamma(n/3 - 1)", "harmonic(2n, 3)", "polygamma(4, n)", "zeta(1/2, n + 1/2)"),
    ],
)
def test_expansions_hold_off_the_real_axis(text):
    formula = as_formula(text, n)
    expansion = best_expansion(settled(formula)[0])
    for height in (1, -50, 10**6, -(10**9)):
        s = acb(expansion.start, height)
        assert value_at(expansion, s).overlaps(ball_function(formula, n)(s))


@pytest.mark.parametrize(
    "text",
    [
        "(-1)^floor(n/2)/n",
        "sin(n)^3*cos(n/7 + 1)*2^(1 - n)",
        "exp(i pi n^2/5)/(n + (-1)^n/2)",
        "binomial(3n, n)*(-1/7)^n",
        "binomial(1/3, n)",
        "gamma(2n + 1/2)/n!^2",
        "piecewise(1/n, mod(n, 3) = 1, -1/n^2)",
        "|n - 50|/max(n^3, 10^4)",
        "((-2)^n/n)^2 + sqrt(3^n/n)",
        "fibonacci(2n + 1) + lucas(n) + chebyshevt(n, 1/3) + 0^n",
        "factorial2(2n - 1)/factorial2(2n) + rf(-1/2, n)/n! + acot(n)",
        "sum(3/(2k - 1)^2, k, 2, 3n) + trigamma(n)",
    ],
)
def test_modes_add_up_to_the_formula(text):
    formula = as_formula(text, n)
    modes, start = split_modes(formula)
    for index in (*range(start, start + 12), start + 1001):
        parts = ((ball(rate) * index).exp() * ball_function(g, n)(index) for rate, g in modes)
        total = sum(parts, acb(0))
        assert total.overlaps(ball_function(formula, n)(index))
        assert total.rel_accuracy_bits() > 200


@pytest.mark.parametrize("digits", [2, 8, 30])
@pytest.mark.parametrize(
    ("rate", "shift", "power", "method"),
    [
        ("i", "1/2", "1/2", "turned slit map"),
        ("i/50", "3", "1", "turned slit map"),
        ("i pi", "1/3", "-2", "turned slit map"),
        ("-1/100 + 2i", "1000000", "1", "turned slit map"),
        ("-1", "1", "-3", "direct summation"),
        ("0", "1/2", "3/2", "Abel-Plana"),
        ("0", "1000000", "2", "Abel-Plana"),
    ],
)
def test_what_a_method_leaves_out_is_within_its_bound(rate, shift, power, method, digits):
    """Σ u^n/(n + a)^s from n = first on is Lerch's function, or Hurwitz's."""
    rate, a, s = map(as_formula, (rate, shift, power))
    found = study(Mode(rate, (n + a) ** -s))
    way = plan(found.mode, found.expansion, found.first, arb(10) ** -digits)
    u, offset = ball(rate).exp(), ball(a) + found.first
    with flint.ctx.workdps(50):
        if abs(u) < 1:
            exact = sum((ball(rate) * k).exp() / (ball(a) + k) ** ball(s) for k in range(found.first, 10_000))
        else:
            exact = ball(s).zeta(offset) if rate == 0 else u**found.first * u.lerch_phi(ball(s), offset)
    assert way.method == method
    assert enclosure(way).overlaps(exact) and enclosure(way).rad() < 2 * arb(10) ** -digits


@pytest.mark.parametrize(("pairs", "gap"), [(1, 2), (3, 4), (5, 16), (20, 61), (20, 400)])
@pytest.mark.parametrize("pole", ["-1", "-1/10 + 9i"])
def test_the_correction_is_within_its_bound(pole, pairs, gap):
    """g = 1/(s - pole)², with a = 0 and N = gap. Its sum is Hurwitz's function."""
    pole = ball(as_formula(pole))
    exact = acb(2).zeta(gap - pole) - 1 / (gap - pole - 0.5)
    found = correction([(k - pole) ** -2 for k in range(gap - pairs, gap + pairs)])
    assert abs(found - exact) < correction_error(pole.real**-2, pairs, gap)


@pytest.mark.parametrize(
    "text", ["harmonic(n)^2/n^3", "binomial(2n, n)/4^n/n^2", "zeta(3/2, 2n)/n", "atan(1/n)/n", "n^(-2 + i)"]
)
def test_the_two_routes_to_the_integral_agree(text):
    """One integrates Stirling's series around infinity; the other, the function itself along the axis."""
    (mode,), _ = split_modes(as_formula(text, n))
    start, last, tolerance = arb(121) / 2, arb(12), arb(10) ** -30
    with flint.ctx.workprec(160):
        around = integral._around_infinity(mode.amplitude, start, last, tolerance)
        along = integral._in_half_plane(mode.amplitude, study(mode).expansion, start, last, tolerance)
    assert around.overlaps(along) and max(around.rad(), along.rad()) < tolerance
