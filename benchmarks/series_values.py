"""The right digits of slowly converging Fourier series, beside mpmath's `nsum` and Levin transform.

Run `python benchmarks/series_values.py`. It exits 1 if eulerproof misses a digit or uses too many terms.
"""

import sys
import time

import mpmath
from mpmath import cos, inf, mp, nsum, pi, sin, sqrt

from eulerproof import FourierSeries, sum_series

DIGITS = 60
MOST_TERMS = 2_500
LEVIN_TERMS = 400

# Name, wave, coefficient, the same for mpmath, and the value by a route that sums no Fourier series.
SERIES = (
    ("Σ sin(nx)/n", "sin", "1/n", lambda n: 1 / n, lambda x: (pi - x) / 2),
    ("Σ cos(nx)/n²", "cos", "1/n^2", lambda n: 1 / n**2, lambda x: pi**2 / 6 - pi * x / 2 + x**2 / 4),
    (
        "Σ cos(nx)/√n",
        "cos",
        "1/sqrt(n)",
        lambda n: 1 / sqrt(n),
        lambda x: (mp.zeta(0.5, x / (2 * pi)) + mp.zeta(0.5, 1 - x / (2 * pi))) / 2,
    ),
)
POINTS = {"pi/8": lambda: pi / 8, "0.1": lambda: mp.mpf("0.1"), "0.01": lambda: mp.mpf("0.01")}


def with_nsum(wave, coefficient, point, **options):
    x, function = point(), {"sin": sin, "cos": cos}[wave]
    return nsum(lambda n: coefficient(n) * function(n * x), [1, inf], **options)


def with_complex_levin(wave, coefficient, point):
    """Levin at its best: on Σ c_n·e^{inx}, with ample working precision."""
    with mp.workdps(DIGITS + 3 * LEVIN_TERMS):
        x = point()
        terms = [coefficient(mp.mpf(n)) * mp.expj(n * x) for n in range(1, LEVIN_TERMS + 1)]
        value, _ = mp.levin(method="levin", variant="u").update(terms)
    return value.imag if wave == "sin" else value.real


def measured(compute, truth):
    """The right digits, and a table cell with them and the CPU time."""
    start = time.process_time()
    try:
        with mp.workdps(DIGITS):
            value = compute()
    except (ArithmeticError, ValueError, mp.NoConvergence) as error:
        return 0, type(error).__name__
    seconds = time.process_time() - start
    digits = int(max(0, min(DIGITS, -mpmath.log10(abs(value / truth - 1)))))
    return digits, f"{digits} ({seconds:.2f} s)"


def row(name, wave, formula, coefficient, exact, label, point):
    truth, results = exact(point()), []

    def ours():
        results.append(sum_series(FourierSeries.from_formulas(**{wave: formula}), label, digits=DIGITS))
        return results[0].value

    digits, cell = measured(ours, truth)
    peers = (
        lambda: with_nsum(wave, coefficient, point),
        lambda: with_nsum(wave, coefficient, point, method="levin"),
        lambda: with_complex_levin(wave, coefficient, point),
    )
    cells = [name, label, f"{results[0].terms:,}", cell, *(measured(peer, truth)[1] for peer in peers)]
    print("| " + " | ".join(cells) + " |", flush=True)
    return digits == DIGITS and results[0].certified and results[0].terms <= MOST_TERMS


def main():
    print(
        "| Series | x | Terms | eulerproof | `nsum` | `nsum`, Levin | Levin on e^{inx} |\n" + "|---" * 7 + "|"
    )
    with mp.workdps(2 * DIGITS):
        passed = [row(*series, *point) for series in SERIES for point in POINTS.items()]
    return int(not all(passed))


if __name__ == "__main__":
    sys.exit(main())
