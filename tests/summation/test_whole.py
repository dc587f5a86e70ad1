"""Sums as people write them: whole, with any index and range, or as a Python function."""

import math
from fractions import Fraction

import mpmath
import pytest
import sympy
from mpmath import mp, mpf

from eulerproof import FourierSeries, InputError, NoSumError, sum_series
from eulerproof.formulas.letters import symbol
from eulerproof.formulas.parser import parse_formula
from eulerproof.numbers.balls import ball_function, to_ball
from eulerproof.numbers.precision import working_digits
from eulerproof.series.builtin import as_series
from eulerproof.summation.plain import series_value

n, x, j = symbol("n"), symbol("x"), sympy.Symbol("j")


@pytest.fixture(autouse=True)
def ample_precision():
    with working_digits(60):
        yield


def slow_logarithmic_sum():
    """Σ 1/(n·log² n) by Euler and Maclaurin in mpmath, with the integral in closed form."""

    def term(s):
        return 1 / (s * mp.log(s) ** 2)

    return mp.fsum(map(term, range(2, 100))) + mp.sumem(term, [100, mp.inf], integral=1 / mp.log(100))


@pytest.mark.parametrize(
    ("text", "summed", "exact"),
    [
        ("Σ_{n≥2} 1/(n log² n)", "n = 2..∞", slow_logarithmic_sum),
        ("sym.Sum(1/(1 - 4*k**2)**2, (k, -sym.oo, sym.oo)).doit()", "k = -∞..∞", lambda: mp.pi**2 / 8),
        ("Sum(1/factorial(abs(n)), (n, -oo, -1))", "n = -∞..-1", lambda: mp.e - 1),
        ("Sum[n/((n + 2)*(n + 4)*(n + 8)),{n, 1, Infinity}]", "n = 1..∞", lambda: mpf(4) / 35),
        (r"4\sum_{i=0}^\infty \frac{(-1)^i}{2i+1}", "i = 0..∞", lambda: mp.pi),
        ("-sum(2^-x, x, -3, oo)", "x = -3..∞", lambda: -16),
        ("sum(sum(1/n, n, 1, k)/k^2, k, 1, oo)", "k = 1..∞", lambda: 2 * mp.zeta(3)),
        ("sum(1/(n(n + 1)), n, 10^9, oo)", "n = 1000000000..∞", lambda: mpf("1e-9")),
        ("sum(binomial(400, k), k, 0, 400)/2^399", "k = 0..400", lambda: 2),
        ("sum(1/n^2, n, 1, oo)/sum(2^-k, k, 0, oo)", "n = 1..∞ and k = 0..∞", lambda: mp.pi**2 / 12),
        (
            "(1 + 2 sum(exp(-n^2/10), n, 1, oo))^2 - 10 pi",
            "n = 1..∞",
            lambda: 40 * mp.pi * mp.exp(-10 * mp.pi**2),
        ),
        ("N[Sum[(-1)^n/(n - (-1)^n), {k, 1, Infinity}, {n, 2k - 1, 2k}]]", "k = 1..∞", lambda: mp.log(2)),
        ("s = Sum(pow(0.1, n), (n, 0, oo)).evalf()", "n = 0..∞", lambda: mpf(10) / 9),
        ("1/k^2", "k = 1..∞", lambda: mp.zeta(2)),
    ],
)
def test_a_whole_sum_has_its_value_and_shows_its_range(run, text, summed, exact):
    result = run("sum", text, "--digits", 30)
    value, standing, shown = result.out.splitlines()
    assert (result.status, shown) == (0, f"Summed over {summed}.") and ", certified" in standing
    assert abs(mpf(value) / exact() - 1) < 1e-29


@pytest.mark.parametrize(
    ("arguments", "summed", "exact"),
    [
        (["--term", "1/n!", "--from", 0], "n = 0..∞", lambda: mp.e),
        (["--term", "2^-n", "--from", -2, "--terms", 1, "--filter", "none"], "n = -2..1", lambda: 7.5),
        (["--cos", "1/(n^2 - 1)", "--from", 2, "--at", 0], "n = 2..∞", lambda: 0.75),
        (["--cos", "2^-n", "--sin", "2^-n", "--from", -1, "--at", "pi/2"], "n = -1..∞", lambda: mpf(-4) / 5),
        (["--sin", "1/n", "--from", 3, "--at", "pi/2"], "n = 3..∞", lambda: mp.pi / 4 - 1),
        (["sum(z^n/n!, n, 0, oo)", "--at", -1], "n = 0..∞", lambda: 1 / mp.e),
    ],
)
def test_first_indices_and_points(run, arguments, summed, exact):
    result = run("sum", *arguments, "--digits", 30, "--json").json
    assert result["range"] == summed and abs(mpf(result["value"]) / exact() - 1) < 1e-29


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["sum(1/k^2, k, -oo, oo)"], 2, "no term at k = 0"),
        (["sum(1/(k + 500)^2, k, -oo, 0)"], 2, "no term at k = -500"),
        (["sum((n - 99)/(n - 99)/2^n, n, 1, oo)"], 2, "no term at n = 99"),
        (["--cos", "1/n", "--from", 0, "--at", 1], 2, "no term at n = 0"),
        (["sum(x^n, n, 0, oo)"], 2, "needs a value for x"),
        (["sum(2^-n, n, 0, oo)", "--from", 1], 2, "range of its own"),
        (["sawtooth", "--from", 2, "--at", 1], 2, "--from goes only with"),
        (["sum(1/(n + 1/2), n, -oo, oo)"], 3, "only the symmetric sums converge"),
        (["sum(2^-n, n, -oo, oo)"], 3, "diverges"),
        (["sum(1/n, n, 1, oo) - sum(1/k, k, 1, oo)"], 3, "diverges"),
    ],
)
def test_a_sum_without_a_value_says_why(run, arguments, status, message):
    result = run("sum", *arguments, "--digits", 10)
    assert result.status == status and message in result.err


def test_sympy_objects_are_taken_where_text_is():
    for series in (sympy.Sum(j**-2, (j, 1, sympy.oo)), j**-2):
        assert abs(sum_series(series, digits=30).value - mp.zeta(2)) < 1e-29


@pytest.mark.parametrize(
    ("term", "first", "last"),
    [
        ("sin((2n - 1)x)/(2n - 1)^2 * (-1)^n", 1, 9),
        ("(cos(n x) + 3 sin(n x))/2^n", -3, 5),
        ("exp(-i(2n + 1)x)/(n^2 + 1)", -4, 4),
        ("sin((1/2 - n) pi x)/(n + 1)", 0, 6),
        ("cos(3n x)/n", 2, 7),
    ],
)
def test_text_becomes_the_fourier_series_with_the_same_terms(term, first, last):
    text = f"1 + 2 sum({term}, n, {first}, {last})"
    total = sum(as_series(text).terms("1/3", 40))
    assert total.overlaps(ball_function(parse_formula(text), x)(Fraction(1, 3))) and total.rad() < 1e-50


def test_a_term_alone_is_the_series_that_its_coefficients_give():
    assert as_series("sin(n x)/n").formulas == FourierSeries.from_formulas(sin="1/n").formulas
    with pytest.raises(InputError, match="as a Fourier series"):
        as_series("x^n/n")


@pytest.mark.parametrize(
    ("term", "exact"),
    [
        (lambda k: 1 / k**2, lambda: mp.zeta(2)),
        (lambda k: (-1) ** k / k, lambda: -mp.log(2)),
        (lambda k: 1 / math.factorial(k), lambda: mp.e - 1),
    ],
)
def test_a_function_gives_an_estimate_and_never_a_certificate(term, exact):
    total = sum_series(term, digits=12)
    assert not total.certified and abs(total.value / exact() - 1) < 1e-12


@pytest.mark.parametrize("term", [lambda k: k**-0.5, lambda k: 1 / (k * mpmath.log(k) ** 2)])
def test_a_function_that_extrapolation_would_get_wrong_is_refused(term):
    with pytest.raises(NoSumError) as refusal:
        sum_series(term, digits=2, first=2)
    assert refusal.value.instead is None


@pytest.mark.parametrize(
    ("term", "at", "standing", "exact"),
    [
        ("sin(n x)/n", 1, "certified", lambda: (mp.pi - 1) / 2),
        ("sin(n x)/n", 0, "certified", lambda: 0),
        ("x^n/n", 0, "certified", lambda: 0),
        ("x^n/n", Fraction(1, 3), "certified", lambda: mp.log(1.5)),
        ("besselj(2n, x)", 1, "estimate", lambda: (1 - mp.besselj(0, 1)) / 2),
        ("cos(n x)/n", 2 * sympy.pi, "diverges", None),
        ("x^n", -1, "diverges", None),
        ("sin(n x)/(n x)/n", 0, "no_term", None),
        ("x/x/2^n", 0, "no_term", None),
        ("2^-n + exp(-(n - x)^2)", 10**6, "unknown", None),
    ],
)
def test_a_value_is_told_from_divergence_and_from_ignorance(term, at, standing, exact):
    found = series_value(parse_formula(term, as_typed=True), n, 1, {x: at}, 20)
    assert found.standing == standing and (found.ball is None) == (exact is None)
    assert exact is None or abs(found.ball - to_ball(exact())) < 1e-19
