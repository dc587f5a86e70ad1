import mpmath
import pytest
import sympy
from gmpy2 import mpq

from eulerproof.formulas.parser import parse_formula
from eulerproof.numbers.arithmetic import FLOATS, UndefinedError
from eulerproof.numbers.balls import IN_BALLS, to_mpmath
from eulerproof.numbers.evaluator import Evaluator
from eulerproof.numbers.precision import working_digits

IN_FLOATS = Evaluator(FLOATS)


def value(text, evaluator):
    return evaluator.compile(parse_formula(text, as_typed=True))({})


@pytest.mark.parametrize("evaluator", [IN_BALLS, IN_FLOATS])
@pytest.mark.parametrize(
    "text",
    [
        *("harmonic(0)", "harmonic(30)", "harmonic(9, 3)", "harmonic(4, -2)", "zeta(0)", "zeta(-7)"),
        *("bernoulli(1)", "bernoulli(1, 0)", "bernoulli(30)", "bernoulli(5, 2/3)", "frac(-7/3)"),
        *("fibonacci(90)", "fibonacci(-6)", "fibonacci(-7)", "lucas(-5)", "lucas(-4)", "lucas(0)"),
        *("chebyshevt(7, 2/3)", "chebyshevu(6, -5/2)", "legendre(9, 1/3)", "legendre(3, 0)"),
        *("binomial(3/2, 5/2)", "binomial(1/2, -1)"),
        *("factorial2(9)", "factorial2(-1)", "factorial2(-3)", "factorial2(-5)", "rf(1/2, 6)", "rf(7, -3)"),
    ],
)
def test_rational_values_are_exact(text, evaluator):
    found = value(text, evaluator)
    assert type(found) is type(mpq(0)) and found == mpq(str(sympy.sympify(text)))


@pytest.mark.parametrize(
    "text",
    [
        *(
            "harmonic(1/3)",
            "harmonic(5/2, 3)",
            "harmonic(30000)",
            "digamma(-5/2)",
            "trigamma(1/4)",
            "zeta(6)",
        ),
        *("polygamma(3, 2/3)", "loggamma(-5/2)", "zeta(3, 1/4)", "fibonacci(1/2)", "bernoulli(4, pi)"),
        *("airyai(-3)", "airybi(2)", "airyaiprime(1)", "airybiprime(-1)", "rf(pi, 1/3)"),
        *("bessely(1, 3)", "bessely(1/3, -2)", "besselk(0, 1/2)", "besselk(2, -3)"),
        *("chebyshevt(5, pi)", "chebyshevu(-4, 1/3)", "legendre(4, 1 + I)", "legendre(-3, 2)"),
        "binomial(-3, 30001)",
        *("acot(-2)", "acot(0)", "asec(-3)", "acsc(3)", "acoth(3)", "GoldenRatio"),
    ],
)
def test_both_arithmetics_agree_with_sympy(text):
    with working_digits(40):
        expected = sympy.sympify(text).evalf(40)._to_mpmath(130)
        in_balls = to_mpmath(IN_BALLS.rounded(value(text, IN_BALLS)))
        for found in (in_balls, IN_FLOATS.rounded(value(text, IN_FLOATS))):
            assert mpmath.almosteq(found, expected, 1e-30)


@pytest.mark.parametrize(
    "text",
    ["harmonic(-1)", "digamma(0)", "polygamma(2, -3)", "bessely(0, 0)", "zeta(2, 0)", "factorial2(-2)"],
)
def test_a_pole_has_no_value(text):
    with pytest.raises(UndefinedError):
        value(text, IN_BALLS)
