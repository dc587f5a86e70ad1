"""Series as objects: their coefficients against quadrature, and their arithmetic."""

import pickle

import flint
import numpy
import pytest
import sympy
from mpmath import mp, mpf

from eulerproof import FourierSeries, InputError, delta, logarithm, lorentzian, sawtooth, square, sum_series
from eulerproof.numbers.balls import to_mpmath

FUNCTIONS = [
    (sawtooth(), lambda x: x - mp.pi),
    (square(), lambda x: mp.sign(mp.pi - x)),
    (logarithm(), lambda x: -mp.log(2 * abs(mp.sin(x / 2)))),
    (lorentzian("1/3"), lambda x: 8 / (10 - 6 * mp.cos(x))),
]


@pytest.mark.parametrize(("series", "f"), FUNCTIONS)
def test_built_in_coefficients_are_the_fourier_integrals(series, f):
    with mp.workdps(25), flint.ctx.workdps(25):
        f1, f2 = series.coefficients(3)
        for n, c in ((0, f1[0]), (1, f1[1]), (2, f1[2]), (-3, f2[3])):
            integral = mp.quad(lambda x, n=n: f(x) * mp.expj(-n * x), [0, mp.pi, 2 * mp.pi])
            assert abs(to_mpmath(c) - integral / (2 * mp.pi)) < 1e-20


@pytest.mark.parametrize(("series", "f"), FUNCTIONS)
@pytest.mark.parametrize("x", [1, 4, -20])
def test_built_ins_sum_to_their_functions_in_every_period(series, f, x):
    with mp.workdps(50):
        assert abs(sum_series(series, x, digits=30).value - f(x % (2 * mp.pi))) < 1e-29


def test_adding_scaling_shifting_and_stretching():
    series = (2 - 3 * sawtooth().shifted(1) + lorentzian() / 4).with_period(5).shifted("1/2")
    with mp.workdps(80):
        t = 2 * mp.pi * (mpf("0.7") - 0.5) / 5
        expected = 2 - 3 * ((t - 1) % (2 * mp.pi) - mp.pi) + 3 / (5 - 4 * mp.cos(t)) / 4
        assert abs(sum_series(series, "0.7").value - expected) < mpf("1e-58")
        assert abs(mpf(series.value("0.7").evalf(70)) - expected) < mpf("1e-58")


def test_singularities_move_with_the_series_and_may_cancel():
    assert {one.position for one in square().with_period(2).shifted(3).singularities} == {3, 4}
    assert (sawtooth() - sawtooth().shifted("2pi")).singularities == ()
    assert (square() + sawtooth() / sympy.pi).singularities is None


def test_a_jump_that_cancels_is_no_obstacle():
    total = sum_series(square() + sawtooth() / sympy.pi + 1, 0, digits=20)
    assert (total.value, total.certified) == (1, True)


def test_values_on_singularities():
    assert (sawtooth().value(0), square().value("pi")) == (0, 0)
    assert (delta().value("2pi"), logarithm().value(0)) == (None, None)


def test_terms_keep_their_digits_at_a_huge_angle():
    with flint.ctx.workdps(40), mp.workdps(160):
        term = sawtooth().terms(10**100, 1000)[997]
        assert abs(to_mpmath(term) + 2 * mp.sin(997 * 10**100) / 997) < 1e-39


def test_lists_know_their_length_and_precision():
    assert FourierSeries.from_lists(cos=["1/3", 2]).data_digits is None
    assert FourierSeries.from_lists(cos=numpy.ones(3, dtype=numpy.float32)).data_digits == 7
    series = FourierSeries.from_lists(sin=[1 / n for n in range(1, 11)])
    assert (series.last, series.data_digits) == (10, 16)
    assert sum_series(series, 1, terms=10).digits < 16
    with pytest.raises(InputError, match="end at n = 10"):
        series.terms(1, 11)


def test_series_can_cross_to_another_process():
    series = sawtooth() + FourierSeries.from_lists(cos=[1, 2])
    assert pickle.loads(pickle.dumps(series)) == series


@pytest.mark.parametrize(
    "make",
    [
        lambda: sawtooth() + sawtooth().with_period(1),
        lambda: sawtooth() + FourierSeries.from_term("1/n^2"),
        lambda: sawtooth().with_period(0),
        lambda: sawtooth().shifted("i"),
        lambda: sawtooth() / 0,
        lambda: lorentzian(1),
        lambda: FourierSeries.from_formulas(cos="1/k"),
        lambda: FourierSeries.from_lists(),
        lambda: FourierSeries.from_lists(cos=[1], sin=[1, 2]),
        lambda: FourierSeries.from_lists(cos=[float("nan")]),
    ],
)
def test_bad_series_are_refused(make):
    with pytest.raises(InputError):
        make()
