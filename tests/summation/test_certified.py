"""What "certified" and "diverges" rest on. benchmarks/telescoping.py makes the long run."""

import runpy
from collections import Counter
from dataclasses import replace
from pathlib import Path

import mpmath
import pytest
import sympy
from flint import acb

from eulerproof import FourierSeries, InputError, NoSumError, check, sum_series
from eulerproof.cli.series_options import SeriesChoice
from eulerproof.errors import DisagreementError
from eulerproof.formulas.arguments import n, x
from eulerproof.formulas.parser import parse_formula
from eulerproof.numbers import functions
from eulerproof.numbers.precision import working_bits
from eulerproof.summation import certified, limits, modes
from eulerproof.summation.asymptotics import tails
from eulerproof.summation.existence import has_all_terms
from eulerproof.summation.quadrature import integral_value

BENCHMARK = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "telescoping.py"))
ROUTES = {
    "text": lambda term: sum_series(f"sum({term}, n, 1, oo)", digits=20),
    "sympy": lambda term: sum_series(parse_formula(f"sum({term}, n, 1, oo)", as_typed=True), digits=20),
    "series": lambda term: sum_series(FourierSeries.from_term(term), digits=20),
    "options": lambda term: sum_series(SeriesChoice(cos=term, first=1).build(), 0, digits=20),
    "cosines": lambda term: sum_series(FourierSeries.from_formulas(cos=term), 0, digits=20),
}
each_route = pytest.mark.parametrize("route", ROUTES.values(), ids=ROUTES)


def halving(function):
    return mpmath.fsum(function(mpmath.mpf(k)) / 2**k for k in range(1, 130))


@each_route
@pytest.mark.parametrize(
    ("term", "value"),
    [
        ("sinc(pi (n - 35))", lambda: 1),
        ("sinc(pi (n/2 - 400)) sinc(pi (n - 800))/n^2", lambda: mpmath.mpf(800) ** -2),
        ("binomial(n - 40, n - 40)/2^n", lambda: mpmath.mpf(2) ** -39),
        ("min(mod(2, 6), n)/4^n", lambda: mpmath.mpf(5) / 12),
        ("max(besselj(1, 2), 1/n)/2^n", lambda: (1 + mpmath.besselj(1, 2)) / 2),
        (
            "n^n/(n! e^n) - 1/sqrt(2 pi n)",
            lambda: -mpmath.mpf(2) / 3 - mpmath.zeta(0.5) / mpmath.sqrt(2 * mpmath.pi),
        ),
        ("zeta(n + 1) - 1", lambda: 1),
        ("frac(n/3)/2^n", lambda: mpmath.mpf(8) / 21),
        ("piecewise(mod(5, mod(n, 2)), mod(n, 2) = 1, 1)/2^n", lambda: mpmath.mpf(1) / 3),
        ("piecewise(max(sqrt((-1)^n), 0), mod(n, 2) = 0, 0)/n^2", lambda: mpmath.pi**2 / 24),
        ("mod(2 mod(floor(abs(n)/25), 3), 5)/2^n", lambda: halving(lambda k: 2 * (int(k) // 25 % 3) % 5)),
        (
            "legendre(pi, -1/abs(n + 1))/2^n",
            lambda: halving(lambda k: mpmath.legendre(+mpmath.pi, -1 / (k + 1))),
        ),
        ("chebyshevt(pi, (-1)^n/2)/2^n", lambda: halving(lambda k: mpmath.chebyt(+mpmath.pi, (-1) ** k / 2))),
        ("acot(5 - n)/2^n", lambda: halving(lambda k: mpmath.acot(5 - k))),
        ("(-1)^n (erf(1/n) + erf(1/(n + 1)))", lambda: -mpmath.erf(1)),
        ("piecewise(tan(pi n/2), mod(n, 2) = 0, 1)/2^n", lambda: mpmath.mpf(2) / 3),
    ],
)
def test_every_route_certifies_the_right_value(route, term, value):
    total = route(term)
    with mpmath.workdps(30):
        assert total.certified and mpmath.almosteq(total.value, value(), 1e-19, 0)


@each_route
@pytest.mark.parametrize(
    ("term", "index"),
    [
        ("sin(tan(pi n/2000))/2^n", 1000),
        ("1/(2^n sin(1001 pi n/5003))", 5003),
        ("(n - 10^12)/(n - 10^12)/2^n", 10**12),
        ("atan(gamma(7000 - n))/n^2", 7000),
        ("sin(1/(sqrt(n) - 90))/2^n", 8100),
        ("sin(1/(2^n - 2^300))/2^n", 300),
        ("cos(log(abs(n - 500)))/2^n", 500),
        ("sin(sum(1/(k - 400), k, 1, n))/2^n", 400),
        ("piecewise(2^-n, n < 900)", 900),
    ],
)
def test_a_late_term_with_no_value_is_found(route, term, index):
    with pytest.raises(InputError, match=f"no term at n = {index}:"):
        route(term)


@pytest.mark.parametrize(
    ("term", "is_shown"),
    [
        *((term, True) for term in ("tan(n)", "cot(1/n)", "gamma(1/2 - n)", "1/(2 + sin(n))", "tan(pi n/7)")),
        *((term, False) for term in ("1/(sin(n) + sin(n^2))", "tan(pi sqrt(n^3 + 2)/9973)")),
    ],
)
def test_terms_are_shown_to_exist_only_where_that_is_proved(term, is_shown):
    assert has_all_terms(parse_formula(term, as_typed=True), 1) == is_shown


@pytest.mark.parametrize("term", ["n^n/(n! e^n) - 1/sqrt(2 pi n) + sin(n^2)/n^2", "1/n - 1/(n + sin(n^2)/n)"])
def test_a_convergent_series_that_is_not_summed_is_not_said_to_diverge(term):
    with pytest.raises(NoSumError) as refusal:
        sum_series(term, digits=30, timeout=20)
    assert "diverge" not in str(refusal.value)


@pytest.mark.parametrize(
    ("statement", "where"),
    [
        ("integral(chebyshevt(1/2, x), x, -1, 1) = 4/3", []),
        ("integral(cos(log(x))/(x log(x)), x, e, oo) = -Ci(1)", []),
        ("diff(sin(10^6 x) + erf(100 x), x) = 10^6 + 200/sqrt(pi)", ["x = 0"]),
        ("sum(zeta(2k) z^(2k), k, 0, oo) = -pi z cot(pi z)/2", ["z = 99/100"]),
        (
            "integral(sin(x)^(s+1)/(cos(x)^s (1 - q^2 sin(x)^2)^((s+1)/2)), x, 0, pi/2)"
            " = ((1-q)^-s - (1+q)^-s)/(2 q s sqrt(pi)) * gamma(1+s/2) gamma((1-s)/2)",
            ["s = 312/997", "q = 1/1000"],
        ),
    ],
)
def test_a_true_statement_is_borne_out(statement, where):
    assert check(statement, where, digits=20).verdict in ("supported", "confirmed")


@pytest.mark.parametrize("fault", ["2^-n + exp(-(n - 3000)^2)", "2^-n + exp(-(n - 10^9)^2)"])
def test_a_rewriting_that_loses_a_bump_is_caught(monkeypatch, fault):
    monkeypatch.setattr(certified, "split_modes", lambda term: modes.split_modes(2**-n))
    with pytest.raises(DisagreementError, match="bug in eulerproof"):
        sum_series(fault, digits=20)


def test_a_bound_that_loses_a_bump_is_caught_by_moving_the_split(monkeypatch):
    true_plan = certified.plan
    monkeypatch.setattr(certified, "plan", lambda *given: replace(true_plan(*given), run=lambda: acb(0)))
    with pytest.raises(DisagreementError, match="tail starts at term"):
        sum_series("1/(n^2 + 10^6)", digits=20)


def test_a_cut_that_the_table_forgets_is_caught_and_reported(monkeypatch):
    row = functions.FUNCTIONS[sympy.chebyshevt]
    monkeypatch.setitem(functions.FUNCTIONS, sympy.chebyshevt, replace(row, cuts=()))
    result = check("integral(2 chebyshevt(1/2, x), x, -1, 1) = 8/3")
    assert result.verdict == "undecided" and "bug in eulerproof" in result.reason


def test_a_wrong_end_of_an_integral_is_caught(monkeypatch):
    true_beyond = tails._beyond
    monkeypatch.setattr(tails, "_beyond", lambda *given: 2 * true_beyond(*given))
    with working_bits(64), pytest.raises(DisagreementError):
        integral_value(x**-2, x, sympy.S.One, sympy.oo)


def test_a_wrong_derivative_is_caught(monkeypatch):
    monkeypatch.setattr(limits, "taylor", lambda *given: ([acb(0), acb(2)],))
    with working_bits(64), pytest.raises(DisagreementError):
        limits.derivative_value(sympy.sin(x), x, sympy.S.Zero, 1)


def test_generated_series_and_integrals_are_right():
    # Release 8841b2b gets the last two wrong: one has a late sinc, and the other a fractional order.
    outcomes = Counter(map(BENCHMARK["outcome"], [*range(20), 510, 612, 679]))
    assert set(outcomes) <= set(BENCHMARK["SOUND"]) and outcomes["right"] >= 15


def test_the_generator_has_every_function_of_the_table():
    named = {function.call.split("(")[0] for function in BENCHMARK["FUNCTIONS"]}
    assert named == {kind.__name__ for kind in functions.FUNCTIONS}
