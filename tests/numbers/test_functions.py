"""The table of functions, held against the functions themselves."""

import mpmath
import pytest
import sympy
from flint import acb, arb
from sympy import I, Rational

from eulerproof.formulas.arguments import ball, x
from eulerproof.formulas.definitions import spelt_out
from eulerproof.formulas.elementary import written_out
from eulerproof.formulas.holomorphic import holomorphic
from eulerproof.formulas.reading.vocabulary import FUNCTIONS as SPELLINGS
from eulerproof.formulas.trees import node
from eulerproof.numbers.arithmetic import UndefinedError
from eulerproof.numbers.balls import ball_function, to_ball, to_mpmath
from eulerproof.numbers.functions import FUNCTIONS, row_for, row_of
from eulerproof.numbers.precision import working_bits

ORDERS = (sympy.Integer(2), sympy.Integer(-3), Rational(1, 2), Rational(-7, 3), 1 + I / 2)
CALLS = [
    node(kind, *order, x)
    for kind, row in [*FUNCTIONS.items(), (sympy.zeta, row_of(sympy.zeta, 2))]
    for order in ([[one] for one in ORDERS[: 1 if row.order_counts else None]] if row.has_order else [[]])
]
# Boxes with sides of 1/2: round branch points and poles, astride each axis, and off them.
PLACES = (-2, -1, -0.5, 0, 0.5, 1, 1.5, -1.5j, -1j, 0.5j, 1j, 1.5j, 3j, -1 + 1j)
CENTRES = [place + 0.03 + 0.02j for place in PLACES]
CORNERS = (0.25 + 0.25j, -0.25 + 0.25j, -0.25 - 0.25j, 0.25 - 0.25j)
each_call = pytest.mark.parametrize("call", CALLS, ids=str)


@pytest.fixture(autouse=True)
def precision():
    with working_bits(128):
        yield


def singular_sets(call):
    row = row_for(call)
    return [*row.poles, *row.cuts_at(row.has_order and call.args[0].is_Integer)]


def contour_integrals(call, centre):
    """Of f, z·f and z²·f, which see a pole of order up to 3; and the size of f."""
    function, nodes = ball_function(call, x), [arb.legendre_p_root(20, k, weight=True) for k in range(20)]
    samples = []
    for start, end in zip(CORNERS, CORNERS[1:] + CORNERS[:1], strict=True):
        for place, weight in nodes:
            z = acb(start + end) / 2 + acb(end - start) / 2 * place
            samples.append((z, function(z + centre) * weight * acb(end - start) / 2))
    moments = [sum(value * z**power for z, value in samples) for power in range(3)]
    return max(abs(moment.mid()) for moment in moments), sum(abs(value.mid()) for _, value in samples)


@each_call
def test_contour_integrals_vanish_round_the_boxes_called_analytic(call):
    boxes = {centre: acb(centre) + acb(arb(0, 0.25), arb(0, 0.25)) for centre in CENTRES}
    analytic = [
        centre for centre, box in boxes.items() if not any(s.may_meet(box) for s in singular_sets(call))
    ]
    assert len(analytic) >= 4
    for centre in analytic:
        integral, size = contour_integrals(call, centre)
        assert integral < 1e-7 * size, centre


@pytest.mark.parametrize("call", [node(sympy.chebyshevt, ORDERS[2], x), node(sympy.tan, 3 * x)], ids=str)
def test_the_contour_integrals_see_a_cut_and_a_pole(call):
    integral, size = contour_integrals(call, -2.03 if isinstance(call, sympy.chebyshevt) else 0.53)
    assert integral > 1e-3 * size


@each_call
def test_arb_and_mpmath_take_one_branch(call):
    row, orders = row_for(call), [ball(order) for order in call.args[:-1]]
    for z in (0.375, 2.25, -0.375, -2.25, 2.25j, -2.25j, -2.25 + 0.125j):
        found = to_mpmath(row.in_arb(*orders, acb(z)))
        assert mpmath.almosteq(found, row.in_mpmath(*map(to_mpmath, orders), mpmath.mpmathify(z)), 1e-20), z


@each_call
def test_a_ball_astride_a_cut_holds_both_sides_and_is_not_analytic(call):
    function, continued = ball_function(call, x), holomorphic(call, x)
    for cut in row_for(call).cuts_at(call.args[0].is_Integer):
        middle, across = (ball(cut.unit) * step for step in (cut.start + 1.25 * cut.side, acb(0, 2**-20)))
        whole = (middle + across).union(middle - across)
        assert all(function(whole).overlaps(function(middle + side * across)) for side in (1, 0, -1))
        # The logarithm of a negative formula is continued from the axis.
        assert isinstance(call, sympy.log) or not continued(whole, True).is_finite()


@each_call
def test_it_is_real_on_the_real_axis_off_its_cuts(call):
    places = [
        z
        for z in map(acb, (-2.25, -0.375, 0.375, 2.25))
        if not any(s.may_meet(z) for s in singular_sets(call))
    ]
    assert call.has(I) or all(abs(ball_function(call, x)(z).imag) < 1e-25 for z in places)


@each_call
def test_poles_zeros_and_removable_points_are_what_they_are_called(call):
    row, function = row_for(call), ball_function(call, x)

    def points(sets):
        return [one.at(k) for one in sets or () for k in (-2, 0, 1) if one.has_place(k)]

    for pole in points(row.poles):
        with pytest.raises(UndefinedError):
            function(pole)
        near, nearer = (abs(function(to_ball(pole) + acb(1, 1) * step)) for step in (2**-20, 2**-60))
        assert nearer > 2 * near
    assert all(abs(function(zero)) < 1e-30 for zero in points(row.zeros))
    for place in points(row.removable):
        assert abs(function(place) - function(to_ball(place) + 2**-60)) < 1e-15
        with pytest.raises(UndefinedError):
            ball_function(written_out(call), x)(place)


@pytest.mark.parametrize("call", [call for call in CALLS if row_for(call).zeros is not None], ids=str)
def test_no_zero_is_left_out(call):
    """By the argument principle, in each box that is called analytic and free of zeros."""
    function, sets = ball_function(call, x), [*singular_sets(call), *row_for(call).zeros]
    for centre in (complex(a, b) / 2 + (0.03 + 0.02j) for a in range(-7, 8) for b in range(-7, 8)):
        if not any(one.may_meet(acb(centre) + acb(arb(0, 0.25), arb(0, 0.25))) for one in sets):
            rim = [function(acb(centre + corner)) for corner in CORNERS]
            assert abs(sum((rim[k] / rim[k - 1]).arg() for k in range(4))) < 1, centre


@pytest.mark.parametrize("kind", sorted(set(SPELLINGS.values()) - set(FUNCTIONS), key=str), ids=str)
def test_every_other_function_has_an_equal_definition(kind):
    takes_two = (sympy.binomial, sympy.RisingFactorial, sympy.Mod, sympy.Max, sympy.Min)
    call = node(kind, x, Rational(4, 3)) if kind in takes_two else node(kind, x)
    if kind not in (sympy.Abs, sympy.conjugate, sympy.floor, sympy.sign, sympy.factorial2):
        assert_equal(call, spelt_out(call), [2.25, -2.25, 0.375])


@pytest.mark.parametrize("call", list(filter(written_out, CALLS)), ids=str)
def test_an_elementary_formula_keeps_the_branch(call):
    assert_equal(call, written_out(call), [2.25, -2.25, 0.375, 2.25j, -2.25j])


def assert_equal(left, right, places):
    assert all(abs(ball_function(left, x)(z) - ball_function(right, x)(z)) < 1e-30 for z in places)
