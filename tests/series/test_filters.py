"""The filters against their definitions in mpmath, and error curves against plain sums."""

import flint
import numpy
import pytest
from mpmath import mp, mpf

from eulerproof import (
    HDAF,
    ErfcLog,
    Euler,
    Exponential,
    Filter,
    FourierSeries,
    InputError,
    OutOfReachError,
    Vandeven,
    error_curve,
    euler_weights,
    lorentzian,
    sawtooth,
    square,
    sum_series,
)
from eulerproof.numbers.balls import to_mpmath


@pytest.fixture(autouse=True)
def ample_precision():
    with mp.workdps(90), flint.ctx.workdps(90):
        yield


def erfc_log(theta, p):
    if theta in (0, 0.5, 1):
        return 1 - theta
    bar = theta - 0.5
    return mp.erfc(2 * mp.sqrt(p) * bar * mp.sqrt(-mp.log(1 - 4 * bar**2) / (4 * bar**2))) / 2


def hdaf(theta, product):
    y = product * theta**2 / 2
    return mp.exp(-y) * sum(y**j / mp.factorial(j) for j in range(int(product / 15) + 1))


def vandeven(theta, p):
    return 1 - mp.betainc(p, p, 0, theta, regularized=True)


DEFINITIONS = [
    (ErfcLog(order=4), lambda t: erfc_log(t, 4)),
    (ErfcLog(), lambda t: erfc_log(t, 1 + 60 / (2 * mp.pi))),
    (HDAF(order=3), lambda t: hdaf(t, 45)),
    (HDAF(), lambda t: hdaf(t, 60)),
    (Vandeven(order=20), lambda t: vandeven(t, 20)),
    (Vandeven(), lambda t: vandeven(t, 10)),
    (Exponential(order=8), lambda t: mpf(2) ** (-52 * t**8)),
    (Exponential(alpha=30), lambda t: mp.exp(-30 * t ** (2 + mp.sqrt(60) / 2))),
]


@pytest.mark.parametrize(("filter", "sigma"), DEFINITIONS)
def test_weights_follow_the_definition_from_end_to_end(filter, sigma):
    expected = [sigma(mpf(n) / 40) for n in range(41)]
    for weight, value in zip(filter.weights(40, distance="3/2"), expected, strict=True):
        assert abs(to_mpmath(weight) - value) < mpf("1e-75")
    numpy.testing.assert_allclose(filter.array(40, 1.5), numpy.array(expected, dtype=float), rtol=3e-16)


@pytest.mark.parametrize("filter", [Euler(), *(filter for filter, _ in DEFINITIONS)])
def test_the_mean_is_never_damped(filter):
    assert abs(filter.sigma(flint.arb(0), 40, flint.arb(1)) - 1) < 1e-70
    assert list(filter.array(0, 1)) == [1]


@pytest.mark.parametrize("filter", [ErfcLog(order=7), Vandeven(order=7)])
def test_symmetric_filters_are_exact_at_the_middle_and_the_ends(filter):
    assert list(filter.array(2)) == [1, 0.5, 0]


@pytest.mark.parametrize("N", [1, 4, 61, 1200])
def test_euler_has_the_exact_weights_down_to_the_smallest(N):
    assert list(Euler().array(N)) == [int(w.numerator) / int(w.denominator) for w in euler_weights(N)]


def test_euler_continued_between_the_modes_meets_its_weights():
    assert abs(Euler().sigma(flint.arb(3) / 4, 4, flint.arb(1)) - flint.arb(5) / 16) < 1e-70


@pytest.mark.parametrize("lag", [3, 0.3, "3/10"])
@pytest.mark.parametrize(("kind", "options"), [(Euler, {}), (ErfcLog, {"order": 4}), (HDAF, {"order": 2})])
def test_the_lag_keeps_the_first_modes_and_restarts_theta(kind, options, lag):
    assert list(kind(lag=lag, **options).array(10)) == [1, 1, 1, *kind(**options).array(7)]


def test_a_lag_past_the_order_filters_nothing():
    assert list(ErfcLog(order=4, lag=9).array(3)) == [1] * 4


@pytest.mark.parametrize(
    "make",
    [
        lambda: ErfcLog(order=0),
        lambda: ErfcLog(lag=-1),
        lambda: ErfcLog(lag=1.5),
        lambda: Vandeven(order=2.5),
        lambda: Exponential(alpha=0),
        lambda: HDAF().array(10),
        lambda: HDAF().array(10, distance=4),
        lambda: HDAF().array(20_001, distance=1),
        lambda: Euler().array(2.0),
        lambda: error_curve("sawtooth", 1, 10, "erflog"),
        lambda: error_curve("sawtooth", 1, []),
        lambda: error_curve("sawtooth", 1, 5000, "erfclog"),
    ],
)
def test_bad_settings_are_refused(make):
    with pytest.raises(InputError):
        make()


def test_a_users_filter_works_everywhere():
    class Fejer(Filter):
        def sigma(self, theta, N, distance):
            return 1 - theta

    expected = sum(-2 * mp.sin(n) / n * (1 - mpf(n) / 12) for n in range(1, 13))
    assert abs(sum_series("sawtooth", 1, terms=12, filter=Fejer()).value - expected) < mpf("1e-59")
    assert abs(error_curve("sawtooth", 1, 12, Fejer()).errors[12] - (expected - 1 + mp.pi)) < mpf("1e-59")
    assert list(Fejer(lag=2).array(4)) == [1, 1, 1, 0.5, 0]


@pytest.mark.parametrize(
    ("at", "filter", "error"),
    [
        ("pi/12", "euler", "5.68950384146e-2"),
        ("pi/12", "erfclog", "4.82887449845e-4"),
        ("pi/12", "hdaf", "-1.1210218376e-5"),
        ("3pi/4", "euler", "5.36120555315e-17"),
        ("3pi/4", "erfclog", "2.14751641371e-16"),
        ("3pi/4", "hdaf", "-2.20237443582e-11"),
    ],
)
def test_the_errors_of_figure_8(at, filter, error):
    series = sawtooth() + lorentzian("1/2").shifted("pi")
    assert abs(error_curve(series, at, [100], filter).errors[0] / mpf(error) - 1) < 1e-10


def test_each_error_has_its_digits_however_small():
    curve = error_curve("sawtooth", "9pi/10", 500, digits=40)
    assert curve.log10[500] < -400
    with mp.workdps(500):
        x = 9 * mp.pi / 10
        terms = [0, *(-2 * mp.sin(n * x) / n for n in range(1, 501))]
        for N in (0, 1, 101, 499, 500):
            weights = (mpf(w.numerator) / w.denominator for w in euler_weights(N))
            error = mp.fdot(zip(weights, terms, strict=False)) - (x - mp.pi)
            assert abs(curve.errors[N] / error - 1) < mpf("1e-40")


def test_errors_that_are_exactly_zero_stay_zero():
    # δ_N(x) = cos^N(x/2)·sin((N + 1)x/2)/sin(x/2).
    curve = error_curve("delta", "pi/3", 40)
    assert [N for N, error in enumerate(curve.errors) if error == 0] == list(range(5, 41, 6))
    assert abs(curve.errors[4] - mpf(9) / 16) < mpf("1e-60")
    assert numpy.isnan(curve.log10[5])


def test_the_adaptive_order_uses_the_nearest_jump():
    def error(series, **options):
        return error_curve(series, "7pi/8", [50], "erfclog", exact=1, digits=20, **options).errors[0]

    typed = FourierSeries.from_formulas(sin="2(1 - (-1)^n)/(pi n)")
    expected = error(square(), distance="pi/8")
    assert abs(error(square()) / expected - 1) < 1e-19
    assert abs(error(typed) / expected - 1) < 1e-19
    assert abs(error(square(), distance="7pi/8") / expected - 1) > 1


def test_errors_need_an_exact_value():
    series = FourierSeries.from_formulas(sin="-2/n")
    with pytest.raises(OutOfReachError, match="exact value"):
        error_curve(series, 1, 10)
    error = error_curve(series, "5pi/8", [40], exact="x - pi").errors[0]
    assert mp.nstr(error * 10**14, 60) == "3.18954012690406670898776327212985376110048758046161771240248"
