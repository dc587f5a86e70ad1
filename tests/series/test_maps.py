"""Conformal maps: their weights against direct expansions, and their ρ against measured errors."""

from fractions import Fraction

import pytest
import sympy
from gmpy2 import mpq
from mpmath import mp, mpf

from eulerproof import ConformalMap, InputError, euler_weights

MAPS = {
    "euler": (ConformalMap.euler(), lambda t: t / (2 - t)),
    "(22)": (ConformalMap.mobius(3), lambda t: 2 * t / (3 - t)),
    "irrational pole": (ConformalMap.mobius("pi"), lambda t: (mp.pi - 1) * t / (mp.pi - t)),
    "weinberg, g = 3": (ConformalMap.weinberg(3), lambda t: 4 * t / (3 - t) ** 2),
    "weinberg, g = 1": (
        ConformalMap.weinberg(),
        lambda t: t * ((2 + mp.sqrt(8)) / (3 + mp.sqrt(8) - t)) ** 2,
    ),
    "typed": (ConformalMap.from_formula("ζ(1 + ζ)/2"), lambda t: t * (1 + t) / 2),
    "typed tan": (ConformalMap.from_formula("tan(pi zeta/4)"), lambda t: mp.tan(mp.pi * t / 4)),
}


@pytest.fixture(autouse=True)
def ample_precision():
    with mp.workdps(80):
        yield


def log_two(N):
    return [0, *(Fraction((-1) ** (n + 1), n) for n in range(1, N + 1))]


@pytest.mark.parametrize("name", MAPS)
def test_a_weight_is_a_power_of_the_map_cut_off(name):
    conformal, z = MAPS[name]
    for n, weight in enumerate(conformal.weights(6, digits=40)):
        expected = sum(mp.taylor(lambda t, n=n: z(t) ** n, 0, 6))
        value = mpf(weight.numerator) / weight.denominator if isinstance(weight, mpq) else weight
        assert abs(value / expected - 1) < mpf("1e-40")


@pytest.mark.parametrize("name", ["euler", "(22)", "weinberg, g = 3", "typed"])
def test_rational_weights_are_exact(name):
    assert all(isinstance(weight, mpq) for weight in MAPS[name][0].weights(9))


@pytest.mark.parametrize("N", [0, 1, 4, 75])
def test_the_euler_map_gives_the_euler_weights(N):
    typed = ConformalMap.from_formula("zeta/(2 - zeta)")
    assert ConformalMap.euler().weights(N) == typed.weights(N) == euler_weights(N)


@pytest.mark.parametrize("name", ["euler", "(22)", "irrational pole", "weinberg, g = 1", "typed"])
def test_the_predicted_rho_is_the_measured_one(name):
    conformal = MAPS[name][0]

    def envelope(N):
        return max(abs(conformal.sum(log_two(M), digits=75) - mp.log(2)) * M for M in range(N, N + 3))

    measured = (envelope(30) / envelope(70)) ** (mpf(1) / 40)
    assert abs(measured / conformal.rho([-1, "inf"]) - 1) < 0.02


def test_images():
    euler = ConformalMap.euler()
    assert (euler.image("inf"), euler.image(-1), euler.image(0)) == (2, mp.inf, 0)
    assert abs(euler.image("i") - (1 + 1j)) < mpf("1e-59")
    assert abs(euler.rho(["exp(i)", "exp(-i)"]) - 1 / mp.cos(0.5)) < mpf("1e-59")
    assert abs(ConformalMap.weinberg().image(-1) + 3 + mp.sqrt(8)) < mpf("1e-58")
    assert abs(ConformalMap.from_formula("4zeta/(3 - zeta)^2").image("-1/3") + 3) < mpf("1e-58")


def test_a_turned_slit_sums_a_series_near_its_singularity():
    conformal, u = ConformalMap.weinberg("-exp(i/2)"), mp.expj(0.5)
    root = mp.sqrt(1 - u)
    assert abs(conformal.rho(["exp(-i/2)"]) - abs((1 + root) / (1 - root))) < mpf("1e-58")
    terms = [0, *(sympy.exp(sympy.I * n / 2) / n for n in range(1, 61))]
    assert abs(conformal.sum(terms) + mp.log(1 - u)) < 1e-24


def test_a_power_map_sums_a_series_in_z_squared():
    arctangent = [0 if n % 2 else Fraction((-1) ** (n // 2), n + 1) for n in range(201)]
    assert abs(ConformalMap.power(2).sum(arctangent) - mp.pi / 4) < mpf(2) ** -100
    assert ConformalMap.power(2).rho(["i", "-i", "inf"]) == 2


def test_a_branch_point_of_the_map_limits_rho():
    conformal = ConformalMap.from_formula("log(1 - zeta/2)/log(1/2)", inverse="2 - 2^(1 - z)", poles=[2])
    assert abs(conformal.image(-2) + 6) < mpf("1e-58")
    assert conformal.rho([-2]) == 2


def test_a_sum_that_cancels_is_zero_and_a_tiny_one_is_not():
    conformal = ConformalMap.mobius("pi")
    assert conformal.sum([1 - 1 / sympy.pi, -1]) == 0
    assert abs(conformal.sum([Fraction(1, 10**500), 0]) * 10**500 - 1) < mpf("1e-59")


@pytest.mark.parametrize(
    "make",
    [
        lambda: ConformalMap.mobius(1),
        lambda: ConformalMap.weinberg(-2),
        lambda: ConformalMap.power(0),
        lambda: ConformalMap.power(2).sum([1, 1, 1]),
        lambda: ConformalMap.from_formula("zeta/2"),
        lambda: ConformalMap.from_formula("sqrt(zeta)").weights(3),
        lambda: ConformalMap.from_formula("tan(pi zeta/4)").rho([-1]),
        lambda: ConformalMap.weinberg().weights(1001),
        lambda: ConformalMap.weinberg().weights(-1),
        lambda: ConformalMap.euler().sum([]),
    ],
)
def test_bad_maps_are_refused(make):
    with pytest.raises(InputError):
        make()
