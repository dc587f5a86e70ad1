"""`sum_series` and `eulerproof sum`: right, or refused with the reason."""

import random

import flint
import pytest
from mpmath import mp, mpf

from eulerproof import FourierSeries, InputError, NoSumError, sum_series

plain, trig = FourierSeries.from_term, FourierSeries.from_formulas


@pytest.fixture(autouse=True)
def ample_precision():
    with mp.workdps(90):
        yield


def assert_right(total, exact, digits):
    assert total.digits == digits
    assert abs(total.value / exact - 1) < mpf(10) ** -digits
    if total.certified:
        with flint.ctx.workdps(90):
            assert total.ball.overlaps(flint.acb(mp.mpc(exact)) * flint.arb(1, 1e-80))


@pytest.mark.parametrize("x", ["pi/8", "0.1", "0.01"])
@pytest.mark.parametrize(
    ("series", "exact"),
    [
        (trig(sin="1/n"), lambda x: (mp.pi - x) / 2),
        (trig(cos="1/n^2"), lambda x: mp.pi**2 / 6 - mp.pi * x / 2 + x**2 / 4),
        (
            trig(cos="1/sqrt(n)"),
            lambda x: (mp.zeta(0.5, x / 2 / mp.pi) + mp.zeta(0.5, 1 - x / 2 / mp.pi)) / 2,
        ),
    ],
)
def test_sixty_digits_near_the_singularity_from_few_terms(series, exact, x):
    total = sum_series(series, x)
    assert total.certified
    assert total.terms <= 2500
    assert_right(total, exact(mp.pi / 8 if x == "pi/8" else mpf(x)), 60)


@pytest.mark.parametrize(
    ("arguments", "exact"),
    [
        (["sawtooth", "--at", "pi/8"], lambda: -7 * mp.pi / 8),
        (["--sin", "-2/n", "--at", "0.01"], lambda: mpf("0.01") - mp.pi),
        (["--term", "-2sin(n pi/8)/n"], lambda: -7 * mp.pi / 8),
        (["--term", "sin(n pi/2)/n"], lambda: mp.pi / 4),
        (["--term", "cos(n pi/20)/n^2"], lambda: mp.pi**2 * (mpf(1) / 6 - mpf(1) / 40 + mpf(1) / 1600)),
        (["--sin", "1/n", "--mean", "2", "--period", "3", "--at", "-1"], lambda: 2 - mp.pi / 6),
    ],
)
def test_the_series_that_nsum_gets_wrong(run, arguments, exact):
    result = run("sum", *arguments, "--json")
    assert (result.status, result.json["certified"], result.json["digits"]) == (0, True, 60)
    assert result.json["value"] == mp.nstr(exact(), 60, strip_zeros=False)


CERTIFIED = {
    "1/n^1.0001": lambda: mp.zeta(mpf("1.0001")),
    "1/(n^2 + 1)": lambda: (mp.pi * mp.coth(mp.pi) - 1) / 2,
    "1/(n^2 + 10^12)": lambda: (10**6 * mp.pi * mp.coth(10**6 * mp.pi) - 1) / (2 * 10**12),
    "1/(n - 1000.5)^2": lambda: mp.pi**2 - mp.zeta(2, 1000.5),
    "log(n)/n^2": lambda: -mp.zeta(2, derivative=1),
    "1/n - log(1 + 1/n)": lambda: mp.euler,
    "1/(3n) - 1/(3n + 1)": lambda: (mp.digamma(mpf(4) / 3) + mp.euler) / 3,
    "(-1)^n/(n + 10^6)": lambda: (mp.digamma(500_000.5) - mp.digamma(500_001)) / 2,
    "(-1)^n/(n + (-1)^n/2)": lambda: -2,
    "(-1)^floor(n/2)/n": lambda: mp.pi / 4 - mp.log(2) / 2,
    "(0.6 + 0.8i)^n/n": lambda: -mp.log(mp.mpc("0.4", "-0.8")),
    "(-1)^n sum(1/k, k, 1, n)/n": lambda: mp.log(2) ** 2 / 2 - mp.pi**2 / 12,
    "harmonic(n)/(n + 1)^5": lambda: 3 * mp.zeta(6) / 4 - mp.zeta(3) ** 2 / 2,
    "harmonic(n)^2/n^2": lambda: 17 * mp.pi**4 / 360,
    "(zeta(2) - harmonic(n, 2))/n": lambda: mp.zeta(3),
    "harmonic(2n)/n^2": lambda: 11 * mp.zeta(3) / 4,
    "1/log(n + 1) - 1/log(n + 2)": lambda: 1 / mp.log(2),
    "1/(n^4 (sqrt(n + 1) - sqrt(n))) - sqrt(n + 1)/n^4": lambda: mp.zeta(3.5),
    "(n + 1)^-1.0001": lambda: mp.zeta(mpf("1.0001")) - 1,
    "binomial(2n, n)/4^n - binomial(2n + 2, n + 1)/4^(n + 1)": lambda: 0.5,
    "acot(n^2 + n + 1)": lambda: mp.pi / 4,
    "1/n^2 + 1/n!": lambda: mp.zeta(2) + mp.e - 1,
    "fibonacci(n)/2^n": lambda: 2,
    "n^(-2 - i)": lambda: mp.zeta(2 + 1j),
    "binomial(2n, n)/4^n/n": lambda: 2 * mp.log(2),
    "binomial(500, n)": lambda: 2**500 - 1,
    "(-100)^n/n!": lambda: mp.expm1(-100),
    "n^100/2^n": lambda: sum(mpf(n) ** 100 / 2**n for n in range(1500)),
    "exp(-n/10^6)": lambda: 1 / mp.expm1(mpf("1e-6")),
    "(1 - 1e-400)^n/n": lambda: 400 * mp.log(10),
    "2^-n + exp(-(n - 1000)^2)": lambda: 1 + mp.jtheta(3, 0, 1 / mp.e),
    "piecewise(1, n = 5000, 0)": lambda: 1,
    "piecewise(1/n^2, mod(n, 7) = 0, 0)": lambda: mp.pi**2 / 294,
    "1e-3000/n^2": lambda: mp.pi**2 / 6 * mpf("1e-3000"),
    "10^300*((-1)^n/n + log(2)/2^n) + 3^-n": lambda: 0.5,
}


@pytest.mark.parametrize("term", CERTIFIED)
def test_certified_sums_hold_the_true_value(term):
    total = sum_series(plain(term), digits=25)
    assert total.certified
    assert_right(total, CERTIFIED[term](), 25)


@pytest.mark.parametrize(
    ("series", "x", "exact"),
    [
        (trig(sin="1/n"), "1e-400", lambda: mp.pi / 2),
        (trig(cos="1/n"), "2pi + 1e-400", lambda: 400 * mp.log(10)),
        (trig(cos="1/n^2"), "1e-400", lambda: mp.pi**2 / 6),
        (trig(cos="i/n", sin="1/n"), "1", lambda: (mp.pi - 1) / 2 - 1j * mp.log(2 * mp.sin(0.5))),
        (trig(sin="n/(n^2 + 1)"), "1/16", lambda: mp.pi / 2 * mp.sinh(mp.pi - 0.0625) / mp.sinh(mp.pi)),
        (trig(cos="1/n", period="sqrt(2)"), "1", lambda: -mp.log(2 * mp.sin(mp.pi / mp.sqrt(2)))),
        (trig(cos="1/n!"), "1", lambda: mp.exp(mp.expj(1)).real - 1),
    ],
)
def test_awkward_points(series, x, exact):
    assert_right(sum_series(series, x, digits=30), exact(), 30)


def test_a_sum_of_zero_says_how_small_it_is(run):
    result = run("sum", "log", "--at", "pi/3")
    assert result.status == 0
    assert result.out.startswith("0\n60 decimal places, certified")
    assert "cannot be told from zero" in result.out


@pytest.mark.parametrize(
    "term",
    [
        *("1/n", "1/(n log(n + 1))", "sin(1/n)", "sin(n)^2/n", "cos(2 pi n)/n", "sqrt(n + 1) - sqrt(n)"),
        *("(-1)^n/n + 1e-80/n", "(-1)^n/(sqrt(n) + (-1)^n/2)", "binomial(2n, n)/4^n", "(-1)^n", "(-2)^n"),
        *("(-1)^n n!", "(-1)^n n/(n + 1)", "(1 + 1e-50)^n/n^2", "(-1)^n (1 + 1e-400)^n/n"),
    ],
)
def test_divergent_series_are_named_so(term):
    with pytest.raises(NoSumError, match="the series diverges"):
        sum_series(plain(term), digits=10)


@pytest.mark.parametrize(
    "term",
    [
        "2^-n + exp(-(n - 10^6)^2)",
        "(-1)^n/n + 1/(1 + 10^100 (n - 10^15)^2)",
        "2^-n + erfc(100 - log(n))/n",
        "2^-n + floor(n/10^6)/n^2",
        "piecewise(1, n = 10^9, 2^-n)",
        "(-1)^n erf(n) exp(n/e^40)/n",
        "(-1)^n erf(n)/n + 1e-70/n^(1 + 1e-60)",
        "erfc(n) + 1e-100/(n log(n + 1) log(log(n + 2)))",
        "(-1)^n erf(n)",
        "(-1)^n (1/n + 1e-40)",
        "besselj(n, 5000)",
        "sum(exp(-(k - 10^5)^2), k, 1, n)/n + 2^-n",
    ],
)
def test_what_happens_late_or_faintly_is_not_overlooked(term):
    with pytest.raises(NoSumError):
        sum_series(plain(term), digits=10)


@pytest.mark.parametrize(
    ("series", "index"),
    [
        (trig(cos="1/(n^2 - 1)"), 1),
        (trig(cos="1/log(n)"), 1),
        (trig(sin="1/(n - 400)"), 400),
        (trig(sin="1/(n - 10^6)"), 10**6),
        (trig(cos="2^-n sin(1/(n^2 - 10^24))"), 10**12),
    ],
)
def test_a_term_without_a_value_is_bad_input(series, index):
    with pytest.raises(InputError, match=f"no term at n = {index}:"):
        sum_series(series, "pi")


@pytest.mark.parametrize(
    ("arguments", "reason", "kind", "value"),
    [
        (["sawtooth", "--at", "0"], "on a singularity", "value_on_singularity", 0),
        (["square", "--at", "-3pi"], "on a singularity", "value_on_singularity", 0),
        (["delta", "--at", "1"], "diverges", "abel_value", 0),
        (["--term", "(-1)^n n"], "diverges", "abel_value", -0.25),
        (["--term", "1/n"], "diverges", None, None),
        (["log", "--at", "log(6) - log(2) - log(3)"], "on a singularity", None, None),
        (["--cos", "cos(n)/n", "--at", "1"], "on a singularity", None, None),
        (["--sin", "1/(n + 1)", "--at", "1e-12"], "out of reach", None, None),
        (["--sin", "1/n", "--at", "2pi(sin(1)^2 + cos(1)^2)"], "cannot tell", None, None),
    ],
)
def test_a_refusal_exits_3_and_names_what_it_offers(run, arguments, reason, kind, value):
    result = run("sum", *arguments, "--digits", 20, "--json")
    assert (result.status, result.json["value"], result.json["certified"]) == (3, None, False)
    assert reason in result.err
    instead = result.json["instead"]
    assert (instead and (instead["kind"], float(instead["value"]))) == (kind and (kind, value))


def test_at_a_kink_the_series_simply_converges(run):
    result = run("sum", "--cos", "6/(pi n)^2", "--at", "0", "--json")
    assert (result.status, float(result.json["value"]), result.json["certified"]) == (0, 1, True)


def test_digits_out_of_reach_come_with_fewer_that_are_right():
    with pytest.raises(NoSumError, match="9,000 digits are out of reach") as refusal:
        sum_series(plain("1/(n^2 + 1)"), digits=9000)
    assert refusal.value.standing == "fewer_digits"
    assert_right(refusal.value.instead, CERTIFIED["1/(n^2 + 1)"](), 30)


@pytest.mark.parametrize(
    ("term", "exact"),
    [
        ("besselj(2n, 1)", lambda: (1 - mp.besselj(0, 1)) / 2),
        ("sum(1/k!, k, 0, n)/2^n", lambda: 2 * mp.sqrt(mp.e) - 1),
        ("besselj(2n, 5)", lambda: (1 - mp.besselj(0, 5)) / 2),
        (
            "sin(pi sqrt(n^2 + 1))",
            lambda: mp.nsum(lambda n: (-1) ** n * mp.sin(mp.pi / (mp.hypot(n, 1) + n)), [1, mp.inf]),
        ),
    ],
)
def test_without_a_bound_the_value_is_called_an_estimate(term, exact):
    total = sum_series(plain(term), digits=20)
    assert not total.certified
    assert "estimate" in total.notes[0]
    assert_right(total, exact(), 20)


def test_estimates_from_doubles_have_no_wrong_digit():
    draw, answered = random.Random(1), 0
    for _ in range(30):
        N, x, jump = draw.choice([20, 60, 200]), draw.choice([1e-4, 0.02, 0.3, 1, 3]), draw.choice([1, 1e-4])
        series = FourierSeries.from_lists(
            cos=[0.5**n for n in range(1, N + 1)], sin=[jump / n for n in range(1, N + 1)]
        )
        try:
            total = sum_series(series, x, digits=10)
        except NoSumError as refusal:
            total = refusal.instead
        if total is not None:
            answered += 1
            exact = jump * (mp.pi - x) / 2 + (1 / (2 * mp.expj(-x) - 1)).real
            assert not total.certified
            assert abs(total.value / exact - 1) < 10 ** (1 - total.digits)
    assert answered >= 12


@pytest.mark.parametrize("place", [130, 170, 190, 200])
@pytest.mark.parametrize("size", ["1e-2", "1e-4"])
def test_an_estimate_does_not_filter_away_a_late_coefficient(place, size):
    sines = [f"1/{n}" + f" + {size}" * (n == place) for n in range(1, 201)]
    with pytest.raises(NoSumError) as refusal:
        sum_series(FourierSeries.from_lists(sin=sines), 3, digits=12)
    if total := refusal.value.instead:
        exact = (mp.pi - 3) / 2 + mpf(size) * mp.sin(3 * place)
        assert abs(total.value / exact - 1) < 10 ** (1 - total.digits)


def test_terms_gives_the_filtered_sum(run):
    result = run("sum", "delta", "--at", "pi/8", "--terms", 20, "--json").json
    assert result["value"] == "-2.89127527960384513815398016670513477152194066190734851628608"
    assert (result["terms"], result["method"], result["certified"]) == (20, "euler", False)


def test_the_filter_options_reach_the_filter(run):
    options = ["--terms", 4, "--filter", "vandeven", "--order", 1, "--lag", 2]
    assert mpf(run("sum", "--term", "n", *options, "--json").json["value"]) == 1 + 2 + 1.5


def test_a_filter_alone_finds_an_order_that_has_the_digits():
    total = sum_series("sawtooth", 1, digits=20, filter="hdaf")
    attempt = sum_series("sawtooth", 1, digits=30, filter="hdaf", terms=total.terms)
    assert abs(attempt.value / (1 - mp.pi) - 1) < 1e-20
    with pytest.raises(NoSumError, match="does not reach 60 digits"):
        sum_series("sawtooth", "0.01", filter="vandeven")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["sawtooth"], "give the point"),
        (["sawtoth", "--at", "1"], "did you mean sawtooth"),
        (["sawtooth", "--at", "i"], "must be real"),
        (["--term", "1/n^2", "--at", "1"], "takes no --at"),
        (["sawtooth", "--at", "1", "--digits", "10001"], "10,000"),
        (["sawtooth", "--at", "1", "--terms", "1000001"], "1,000,000"),
        (["sawtooth", "--at", "1", "--terms", "1000000", "--digits", "1000"], "100,000,000"),
        (["sawtooth", "--at", "1", "--terms", "20001", "--filter", "hdaf"], "20,000"),
        (["sawtooth", "--at", "1", "--order", "3"], "only with --filter"),
        (["sawtooth", "--at", "1", "--terms", "9", "--order", "3"], "no order"),
    ],
)
def test_bad_input_gets_one_line_and_exit_2(run, arguments, message):
    result = run("sum", *arguments)
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert message in result.err


def test_the_callers_precision_neither_matters_nor_changes():
    with mp.workprec(20), flint.ctx.workprec(10):
        total = sum_series(plain("(-1)^n/n"))
        value = total.value
        with pytest.raises(NoSumError):
            sum_series(plain("(-1)^n"))
        assert (mp.prec, flint.ctx.prec) == (20, 10)
    assert abs(value + mp.log(2)) < mpf("1e-60")
