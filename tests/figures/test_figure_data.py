"""The CSV files against mpmath and exact binomial weights, with none of the toolkit's mathematics."""

import csv
from functools import cache
from math import comb

import mpmath
import pytest
from mpmath import cos, cospi, exp, expj, mpf, pi, sin

from eulerproof import figures


@pytest.fixture(autouse=True)
def ample_precision():
    with mpmath.workdps(250):
        yield


@cache
def rows(number, **parameters):
    def cell(name, text):
        return text if name == "singularity" else mpf(text) if text else None

    table = csv.DictReader(figures.compute(number, **parameters).csv().splitlines())
    return [{name: cell(name, text) for name, text in row.items()} for row in table]


def same(printed, true):
    return abs(printed - true) <= 1e-59 * abs(true) + 1e-240


def euler_sum(term, N):
    tail, total = 2**N, 0
    for n in range(N + 1):
        total, tail = total + tail * term(n), tail - comb(N, n)
    return total / 2**N


def sawtooth_term(x):
    return lambda n: -2 * sin(n * x) / n if n else 0


def lorentzian_term(x, p):
    return lambda n: 2 * p**n * cos(n * (x - pi)) if n else 1


def lorentzian(x, p):
    return (1 - p**2) / (1 + p**2 + 2 * p * cos(x))


def image_size(z):
    return abs(2 * z / (1 + z))


def test_figure_1s_circles_have_constant_zeta():
    for row in rows(1):
        if row["centre"] is None:
            points = [row["crossing"] + 1j * height for height in (0, 3)]
        else:
            points = [row["crossing"], *(row["centre"] + row["radius"] * expj(angle) for angle in (1, 2))]
        assert all(abs(image_size(z) - row["abs_zeta"]) < 1e-57 for z in points)


def test_figure_2s_points_are_where_each_half_blows_up():
    x, found = mpf(7) / 10, {row["singularity"]: row for row in rows(2, x=0.7, tau="1/3", sigma=2)}
    # A pole at s in f_1 gives 1/(1 − z·e^{i(x − s)}), and in f_2 it gives 1/(1 − z·e^{−i(x − s)}).
    below, above = 2 - 1j / mpf(3), 2 + 1j / mpf(3)
    for name, place, sign in [
        ("real f1", 0, 1),
        ("real f2", 0, -1),
        ("below", below, 1),
        ("above", above, -1),
    ]:
        z = 1 / expj(sign * (x - place))
        for plane, point in {"x": mpmath.mpc(place), "z": z, "zeta": 2 * z / (1 + z)}.items():
            assert same(found[name][f"re_{plane}"], point.real) and same(
                found[name][f"im_{plane}"], point.imag
            )


def test_figure_3_shows_the_sawtooth_pass_the_cap_that_the_logarithm_obeys():
    table = rows(3)
    assert table[0]["uncapped"] is None and table[0]["printed"] == 2
    for step, row in enumerate(table[1:-1], -95):
        factor = 1 / cospi(mpf(step) / 192)
        assert same(row["x"], step * pi / 96) and same(row["uncapped"], factor)
        assert same(row["printed"], min(2, factor))
        if row["measured"]:
            assert row["measured"] == pytest.approx(factor, rel=0.02)
            assert row["measured_log"] == pytest.approx(min(2, factor), rel=0.02)
    assert sum(bool(row["measured"]) for row in table) == 30


def test_figure_4_has_its_poles_at_pi_and_measures_the_true_errors():
    table, p = rows(4, N=40), exp(mpf(-1) / 5)
    for step, row in enumerate(table):
        factor = image_size(expj(pi - step * pi / 96) / p)
        assert same(row["uncapped"], factor) and same(row["printed"], min(2, factor))
    assert min(table, key=lambda row: row["printed"]) is table[96] and same(table[0]["unaccelerated"], 1 / p)
    x = pi / 4
    errors = [abs(euler_sum(lorentzian_term(x, p), N) - lorentzian(x, p)) for N in range(72)]
    assert same(table[24]["measured"], mpmath.root(max(errors[20:52]) / max(errors[40:72]), 20))


def test_figure_5_is_the_nearest_image():
    table = rows(5, tau=3)
    for index in range(98, len(table) - 1, 53):
        level, step = divmod(index, 97)
        x, tau = step * pi / 96, mpf(level) / 16
        sizes = [2, image_size(exp(tau) * expj(pi - x)), image_size(expj(x))]
        assert same(table[index]["tau"], tau) and same(table[index]["rho"], min(sizes))


@pytest.mark.parametrize(("number", "eighths", "constant"), [(6, 5, 2), (7, 1, 12)])
def test_figures_6_and_7(number, eighths, constant):
    table, x = rows(number), eighths * pi / 8
    for row in (table[0], table[39], table[-1]):
        N = int(row["N"])
        assert same(row["error"], euler_sum(sawtooth_term(x), N) - (x - pi))
        assert same(row["printed_envelope"], constant * cos(x / 2) ** N / N)
        assert same(row["sharp_bound"], 2 * cos(x / 2) ** (N + 1) / ((N + 1) * sin(x / 2)))
    assert 0.99 < max(abs(row["error"]) / row["sharp_bound"] for row in table) < 1


def test_the_printed_envelope_belongs_to_the_papers_points_only():
    assert rows(7, x=1, N=10)[0]["printed_envelope"] is None


def test_figure_8():
    table, x, p, N = rows(8, N=100), pi / 12, mpf(1) / 2, 100

    def term(n):
        return sawtooth_term(x)(n) + lorentzian_term(x, p)(n)

    def erfc_log(theta):
        bar = theta - 0.5
        stretch = mpmath.sqrt(-mpmath.log(1 - 4 * bar**2) / (4 * bar**2)) if bar else 1
        return mpmath.erfc(2 * mpmath.sqrt(1 + N * x / (2 * pi)) * bar * stretch) / 2

    def hdaf(theta):
        y = N * x * theta**2 / 2
        return exp(-y) * sum(y**j / mpmath.factorial(j) for j in range(int(N * x / 15) + 1))

    exact = x - pi + lorentzian(x, p)
    assert same(table[-1]["euler"], euler_sum(term, N) - exact)
    for name, sigma in {"erfclog": erfc_log, "hdaf": hdaf}.items():
        assert same(table[-1][name], sum(sigma(mpf(n) / N) * term(n) for n in range(N + 1)) - exact)
    for name in ("euler", "erfclog", "hdaf"):
        assert 0.85 < max(abs(row[name]) / row[f"{name}_guide"] for row in table[33:]) <= 1
    assert abs(table[-1]["euler_guide"] / table[49]["euler_guide"] - cos(x / 2) ** 50 / 2) < 1e-58


def test_digits_can_be_raised():
    x = 5 * pi / 8
    assert abs(rows(6, digits=200, N=10)[-1]["error"] - euler_sum(sawtooth_term(x), 10) + (x - pi)) < 1e-202
