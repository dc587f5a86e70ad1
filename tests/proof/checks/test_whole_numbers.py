"""The hunt over whole numbers: finite domains, small values together, and the statement's constants."""

from itertools import product

import pytest

from eulerproof import check


@pytest.mark.parametrize(
    ("statement", "where"),
    [
        ("n^2 + m^2 != k^2", ["n >= 10", "m >= 10"]),
        ("n^3 + m^3 + k^3 != N^3", [f"1 <= {letter} <= 10" for letter in "nmkN"]),
        ("n^3 + m^3 != k^3 + N^3", ["1 <= n < k <= N < m"]),
        ("integral(sin(n x) sin(21 x), x, 0, pi) = 0", []),
        ("integral(cos(n x) cos(17 x) cos(54 x), x, 0, pi) = 0", []),
        ("n m != 2047", ["n >= 2", "m >= 2"]),
        ("n m != 1022117", ["n >= 2", "m >= 2"]),
        ("2^n - 7 != m^2", ["n >= 8", "m >= 1"]),
        ("sum(k^2, k, 1, n) != m^2", ["n >= 2", "m >= 1"]),
        ("sum(k, k, 1, n) != 500500", ["n >= 1"]),
        ("abs(n/m - sqrt(2)) > 1e-5", ["n >= 1", "m >= 1"]),
        ("abs(2^n - 3^m) != 13", ["n >= 5", "m >= 4"]),
        ("mod(2^n - 2, n) + mod(n, 11) != 0", ["12 <= n <= 400"]),
    ],
)
def test_a_counterexample_among_whole_numbers_is_found(statement, where):
    assert check(statement, where).verdict == "refuted"


@pytest.mark.parametrize(
    ("where", "holds"),
    [
        (["1 <= n <= 12", "1 <= m <= 9"], lambda n, m: 1 <= n <= 12 and 1 <= m <= 9),
        (["max(abs(n), abs(m)) <= 6", "2^n < 20"], lambda n, m: -6 <= n <= 4 and abs(m) <= 6),
        (["0 < m < n < 14"], lambda n, m: 0 < m < n < 14),
        (["n^2 + m^2 <= 50", "m != 0"], lambda n, m: n * n + m * m <= 50 and m != 0),
        (["abs(n) < 2 pi", "n m <= 12", "n >= 1", "m >= 1"], lambda n, m: 1 <= n < 7 and 1 <= m <= 12 // n),
    ],
)
def test_a_finite_domain_is_tried_in_full_and_says_so(where, holds):
    count = sum(holds(n, m) for n, m in product(range(-20, 21), repeat=2))
    result = check("zeta(2 + n^2) + sin(n m) != 1/3", where)
    assert result.verdict == "supported" and f"all {count} points of the domain" in result.reason


@pytest.mark.parametrize("where", [["n >= 1", "1 <= m <= 3"], ["1 <= n <= 1000", "1 <= m <= 1000"]])
def test_a_larger_domain_is_not_called_tried_in_full(where):
    assert "of the domain" not in check("erf(n) + sin(n m) != 1/3", where).reason
