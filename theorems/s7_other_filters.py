"""Erfc-Log and HDAF beside Euler, on the function of Fig. 8.

The function is the sawtooth plus the Lorentzian with p = 1/2 and φ = π. The two adaptive filters are much
better near the jump. Far from it, Euler's can be the best of the three.
"""

from sympy import Expr, Rational, Sum, cos, erfc, exp, factorial, floor, log, pi, sign, sin, sqrt

from eulerproof.claims import Claim, Definition, Printed
from eulerproof.claims import Le, Lt, modulus, named, weight

from .notation import N, j, n, x

filters = Definition("eq72 eq73 eq74", "The Erfc-Log filter, its order p(x), and the HDAF filter")


def errors(x: Expr, N: Expr) -> tuple[Expr, Expr, Expr]:
    """The moduli of the errors of Euler, Erfc-Log and HDAF, for 0 < x ≤ π and θ = n/N."""
    f = x - pi + 3 / (5 + 4 * cos(x))
    term = -2 * sin(n * x) / n + 2 * (-Rational(1, 2)) ** n * cos(n * x)
    centred, order, h = n / N - Rational(1, 2), 1 + N * x / (2 * pi), x * n**2 / (2 * N)
    # (72) with θ-bar taken under the root, which gives it a value at θ = 1/2. At θ = 1 it is 0.
    erfc_log = erfc(sign(centred) * sqrt(-order * log(1 - 4 * centred**2))) / 2
    hdaf = exp(-h) * Sum(h**j / factorial(j), (j, 0, floor(N * x / 15)))
    return (
        named("Euler", modulus(1 + Sum(weight(N, n) * term, (n, 1, N)) - f), x, N),
        named("ErfcLog", modulus(1 + Sum(erfc_log * term, (n, 1, N - 1)) - f), x, N),
        named("HDAF", modulus(1 + Sum(hdaf * term, (n, 1, N)) - f), x, N),
    )


euler, erfc_log, hdaf = errors(x, N)
euler_near, erfc_log_near, hdaf_near = errors(pi / 12, Rational(100))
euler_far, erfc_log_far, hdaf_far = errors(3 * pi / 4, Rational(100))

near_and_far = Claim(
    id="better-near-the-jump",
    title="At N = 100 both beat Euler a hundredfold at x = π/12, and both lose at x = 3π/4",
    covers="sec7",
    statement=[
        Lt(100 * erfc_log_near, euler_near),
        Lt(100 * hdaf_near, euler_near),
        Lt(euler_far, erfc_log_far),
        Lt(euler_far, hdaf_far),
    ],
    proof=[],
    printed=Printed(
        Lt(erfc_log, euler),
        "Section 7 says that Erfc-Log and HDAF are much better 'for all x'. They are near the jump, where it "
        "matters most. Far from it Euler's filter can beat both.",
        where=[Lt(0, x), Le(x, pi), Le(2, N)],
        witness={"x": 3 * pi / 4, "N": 100},
    ),
)

hdaf_is_for_the_jump = Claim(
    id="hdaf-near-and-far",
    title="HDAF beats Erfc-Log near the jump, and loses far from it",
    covers="sec7",
    statement=[Lt(hdaf_near, erfc_log_near), Lt(erfc_log_far, hdaf_far)],
    proof=[],
    remark="At N = 100.",
)

euler_8, erfc_log_8, hdaf_8 = errors(pi / 12, N)
guidelines = Claim(
    id="three-geometric-rates",
    title="At x = π/12 all three errors stay under geometric guidelines, Euler's the flattest",
    covers="fig8 sec1 sec7",
    statement=[
        Le(euler_8, 4 * cos(pi / 24) ** N),
        Le(erfc_log_8, 4 * exp(-N / 18)),
        Le(hdaf_8, 4 * exp(-N / 18)),
    ],
    where=Le(2, N),
    samples={"N": [5, 10, 20, 35, 50, 75, 100, 150, 200, 300]},
    remark="The paper quotes the rates of Erfc-Log and HDAF from others. These guidelines are ours.",
)
