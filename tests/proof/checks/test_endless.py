"""Typed statements about series, products, integrals, limits and derivatives. The true ones are classical."""

import pytest
import sympy

from eulerproof import check
from eulerproof.formulas.statements import Eq
from eulerproof.proof.checks.check import check_numerically
from eulerproof.proof.claims import Claim


def rows(table):
    return [line.strip() for line in table.strip().splitlines() if "#" not in line]


IDENTITIES = r"""
    sum(1/n^2, n, 1, oo) = pi^2/6
    Sum((-1)**(n+1)/n, (n, 1, oo)) = log(2)
    \sum_{n\ne0} \frac{1}{n^4} = \frac{\pi^4}{45}
    sum(n^n/(n! e^n) - 1/sqrt(2pi n), n, 1, oo) = -2/3 - zeta(1/2)/sqrt(2pi)
    \prod_{n=1}^\infty \left(1 - \frac{1}{4n^2}\right) = \frac{2}{\pi}
    product(1 + (1/3)^(2^n), n, 0, oo) = 3/2
    product(1 - 1/n, n, 2, oo) = 0
    limit(n (2^(1/n) - 1), n, oo) = log(2)
    \lim_{n\to\infty} H_n - \ln n = -\psi(1)
    limit(binomial(2n, n) sqrt(n)/4^n, n, oo) = 1/sqrt(pi)
    limit((sin(tan(x)) - tan(sin(x)))/x^7, x, 0) = -1/30
    limit(n sin(2pi sqrt(n^2 + 1)), n, oo) = pi
    limit(sqrt(-1 + i x), x, 0, '-') = -i
    Limit((1 + 1/x)**(x**2)/exp(x), x, oo) = exp(-1/2)
    \int_0^{2\pi} e^{e^{ix}}\,dx = 2\pi
    integral(1/sqrt(1 - x^2), x, -1, 1) = pi
    integral(sin(x^2), x, 0, oo) = sqrt(pi/8)
    integral(cos(x)/(1 + x^2), x, -oo, oo) = pi/e
    integral(sqrt(1 - cos(2x)), x, 0, 2pi) = 4 sqrt(2)
    integral(log(x), x, -1, 0) = -1 + i pi
    integral(product(sinc(x/(2k + 1)), k, 0, 6), x, 0, oo) = pi/2
"""

REFUTED = """
    # Near-identities
    (1 + 2 sum(exp(-n^2/10), n, 1, oo))^2 = 10 pi
    (1 + 2 sum(exp(-n^2/100), n, 1, oo))^2 = 100 pi
    sum(floor(n tanh(pi))/10^n, n, 1, oo) = 1/81
    integral(exp(-x^2), x, -20, 20) = sqrt(pi)
    integral(product(sinc(x/(2k + 1)), k, 0, 7), x, 0, oo) = pi/2
    sum(1/n^2, n, 1, oo) = pi^2/6 + 1e-200
    # Edges
    sum((-1)^(n+1) sin(n x)/n, n, 1, oo) = x/2 where -pi < x <= pi
    integral(sin(a x)/x, x, 0, oo) = pi/2 where a >= 0
    limit(x^n, n, oo) = 0 where 0 <= x <= 1
    product(1 - 1/n^2, n, 1, oo) = 1/2
    sum(cos(n x)/n^2, n, 1, oo) = pi^2/6 - pi x/2 + x^2/4 where -1e-9 < x < 2pi
    integral(sin(x) sin(a x)/x^2, x, 0, oo) = pi a/2 where 0 < a < 1.001
    # What sampling misses
    integral(exp(-10^6 (x - 1/3)^2), x, 0, 1) = 0
    integral(cos(m x) cos(n x), x, 0, 2pi) = 0 where m != n
    integral(sin(t^2), t, 0, x) < 0.8948
    integral(1/t, t, 1, x) < 50 where x > 1
    diff(acos(x), x) = 1/sqrt(1 - x^2) where -1 < x < 1
    # Waves at whole numbers, and equations that are solved together
    sin(N) < 0.9999999
    cos(3N + 1) > -1 + 1e-30 where N > 0
    x^2 + y^2 = 8 where x + y = 3 and x y = 1
"""

WITHOUT_VALUE = """
    sum((-1)^n, n, 0, oo) = 1/2
    sum(x^n/n, n, 1, oo) = -log(1 - x) where -1 <= x <= 1
    product(1 + 1/n, n, 1, oo) = 2
    integral(1/x^2, x, -1, 1) = -2
    integral(tan(x), x, 0, pi) = 0
    integral(x/(1 + x^2), x, -oo, oo) = 0
    integral(sin(x), x, 0, oo) = 1
    limit(abs(x)/x, x, 0) = 1
    limit((-1)^n, n, oo) = 1
    limit(sin(pi x), x, oo) = 0
    limit(log(-1 + i x), x, 0) = i pi
    diff(abs(x), x) = sign(x)
    gamma(x) != 0
"""


@pytest.mark.parametrize("statement", rows(IDENTITIES))
def test_an_identity_holds_and_its_twin_is_refuted(statement):
    result = check(statement)
    assert result.verdict in ("supported", "confirmed")
    assert "estimated" not in result.check.extent
    assert check(f"{statement} + 10^{{-30}}").counterexample.kind == "certified"


@pytest.mark.parametrize("statement", rows(REFUTED))
def test_refuted(statement):
    assert check(statement).counterexample.kind == "certified"


@pytest.mark.parametrize("statement", rows(WITHOUT_VALUE))
def test_no_value(statement):
    result = check(statement)
    assert result.verdict == "undecided"
    assert result.reason.startswith("it has no value")


@pytest.mark.parametrize(
    "sawtooth",
    [
        "sum(sin(n x)/n, n, 1, oo) = (pi - x)/2",
        "Eq(Sum(sin(n*x)/n, (n, 1, oo)), (pi - x)/2)",
        r"\sum_{n=1}^{\infty} \frac{\sin nx}{n} = \frac{\pi - x}{2}",
    ],
)
def test_the_sawtooth_fails_only_at_its_jump(sawtooth):
    assert check(sawtooth, "0 < x < 2pi").verdict in ("supported", "confirmed")
    assert check(sawtooth, "0 <= x < 2pi").counterexample.at == {"x": "0"}


@pytest.mark.parametrize(
    "statement",
    ["integral(integral(x y, y, 0, x), x, 0, 1) = 1/8", "integral(log(log(1/x)), x, 0, 1) = -EulerGamma"],
)
def test_an_estimate_supports_and_never_refutes(statement):
    assert "only estimated" in check(statement).reason
    assert "cannot be certified" in check(f"{statement} + 1e-30").reason


@pytest.mark.parametrize(
    "statement",
    [
        "integral(tan(x) sum(1/2^n, n, 0, oo), x, 0, 2pi) = 0",
        "limit(sin(log(log(x))), x, oo) = 0",
        "sum(1/n^2, n, 1, oo) < pi^2/6",
        "diff(x exp(x), x) != 2",
        "limit(log(log(x)), x, oo) < 100",
        "limit(1/log(log(x)), x, oo) > 0",
        "product(1 + (-1)^n/sqrt(n), n, 2, oo) > 0",
        "limit(tan(x)/x, x, oo) = 0",
        "limit(exp(-x sin(x)^2), x, oo) = 0",
        "limit(1/(1 + x^4 sin(x)^2), x, oo) = 0",
        "sum(2^(-n) tan(pi n/2000), n, 1, oo) > 0",
    ],
)
def test_a_false_statement_without_a_certificate_is_not_supported(statement):
    assert check(statement).verdict == "undecided"


def test_a_derivative_along_the_real_axis_is_not_a_complex_one():
    z = sympy.Symbol("z")
    assert check(sympy.Eq(sympy.Derivative(sympy.conjugate(z), z), 1, evaluate=False)).verdict == "undecided"


def test_equations_are_solved_together():
    result = check("x^4 + y^4 = 17", "x^2 + y^2 = 5, x y = 2")
    assert result.check.agrees
    assert result.check.extent.startswith("4 points")


def test_a_series_in_a_claim_is_refuted_with_a_certificate():
    n = sympy.Symbol("n", integer=True)
    claim = Claim(id="basel", title="", statement=Eq(sympy.Sum(1 / n**2, (n, 2, sympy.oo)), sympy.pi**2 / 6))
    assert check_numerically(claim, 30).objection.reading.certain


def test_a_range_is_shown_in_ordinary_numbers():
    assert "2^(" not in check("erf(x) < 1").check.extent
    assert check("1/(x - 2) < 10^100", "x > 2").counterexample.at == {"x": "2 + 1/10^100"}


def test_sides_that_only_approach_each_other_raise_no_doubt():
    assert check("sum(1/n^2, n, N + 1, oo) < 1/N", "N >= 1").verdict in ("supported", "confirmed")


@pytest.mark.parametrize(
    ("statement", "where"),
    [
        ("integral(exp(-x^2)/cos(x/10), x, 0, oo) > 0", []),
        ("integral(exp(-x^2)/besselj(0, x/10), x, 0, oo) > 0", []),
        ("limit(tanh(x sin(x))^2, x, oo) = 1", []),
        ("limit(max(0, sin(x) - 0.9999), x, oo) = 0", []),
        ("diff(piecewise(x^3 sin(1/x), x != 0, 0), x, 2) = 0", ["x = 0"]),
        ("integral(loggamma(x) + piecewise(1000, abs(x - 1/3) < 1e-4, 0), x, 0, 1) = log(2pi)/2", []),
    ],
)
def test_an_estimate_that_could_step_over_a_fault_supports_nothing(statement, where):
    assert check(statement, where, digits=20).verdict in ("undecided", "refuted")
