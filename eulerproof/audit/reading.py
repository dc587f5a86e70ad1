"""From what the user gives to the settings that are audited."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import sympy

from eulerproof.audit.setting import NORMS, Norm, Setting
from eulerproof.audit.singularities.places import Singularities, find_singularities, hidden_noise
from eulerproof.errors import InputError
from eulerproof.formulas.arguments import as_double, as_formula, as_list, as_real, rough, x
from eulerproof.formulas.rebuilding import substituted
from eulerproof.series.bases import CHEBYSHEV, Basis
from eulerproof.series.filters import Filter
from eulerproof.series.fourier import TWO_PI, FourierSeries

MAX_POINTS = 10_000

_NORM_ALIASES = {"sup": "max", "inf": "max", "linf": "max", "uniform": "max", "1": "l1", "2": "l2"}
_PERIOD_ROUNDING = 1e-14  # ends that are given as doubles may overshoot one period by this much
# A norm is computed in doubles, which cannot resolve a shorter interval, or the phases of a farther one.
_SHORTEST_INTERVAL, _FARTHEST_START = 1e-6, 1000
_LONGEST_EXACT_LABEL = 12  # characters: a longer multiple of π reads better as a decimal


def read_settings(
    series: FourierSeries,
    filter: Filter,
    at: Any = None,
    *,
    norm: str | None = None,
    over: Any = None,
    exact: Any = None,
    singularities: Any = (),
) -> list[Setting]:
    """One setting for each point, or one for the norm. They share the singularities."""
    if series.last is not None and series.last < 1:
        raise InputError("the series has only a mean: give coefficients from n = 1 on")
    value = None if exact is None else as_formula(exact, x)
    if norm is not None:
        chosen, label = _norm(series, filter, at, norm, over)
    elif over is not None:
        raise InputError("an interval goes only with a norm")
    else:
        places = _places(series, at, value)
    noise = hidden_noise(series)
    found = find_singularities(series, _several(singularities, "the singularities"), noise)
    if norm is None:
        return [Setting(series, place, filter, found, label, value, noise) for place, label in places]
    # A norm is worked out in the angle, whatever the period and the basis.
    position = (
        series.basis.middle + series.basis.half * sympy.cos(x)
        if chosen.is_chebyshev
        else x * series.period / TWO_PI
    )
    in_angle, value = (
        replace(series, period=TWO_PI, basis=Basis()),
        value and substituted(value, {x: position}),
    )
    return [Setting(in_angle, _nearest(found, chosen), filter, found, label, value, noise, chosen)]


def _places(series: FourierSeries, at: Any, exact: sympy.Expr | None) -> list[tuple[sympy.Expr, str]]:
    """Each x, and its label. A plain series is summed at x = 0."""
    if series.is_plain and at is not None:
        raise InputError("a plain series has no x to audit at")
    points = [0] if series.is_plain else [] if at is None else _several(at, "the points")
    if not points:
        raise InputError("a Fourier series needs a point x, or a norm")
    places = [(as_real(point, "x"), "" if series.is_plain else _label(point)) for point in points]
    for place, _ in places:
        series.angle(place)  # refuses a point outside a Chebyshev series' interval
        if exact is not None and not rough(substituted(exact, {x: place})).is_finite():
            raise InputError(f"the exact value {exact} is not finite at x = {place}")
    return places


def _norm(series: FourierSeries, filter: Filter, at: Any, norm: str, over: Any) -> tuple[Norm, str]:
    name = str(norm).strip().lower()
    if (name := _NORM_ALIASES.get(name, name)) not in NORMS:
        raise InputError(f"the norm is max, l1 or l2, not {norm!r}")
    if at is not None:
        raise InputError("give points or a norm, not both")
    if series.is_plain:
        raise InputError("a plain series has no x to take a norm over")
    if not filter.is_linear:
        raise InputError(f"the method {filter.name!r} has no weights, so it is audited at points only")
    basis, is_chebyshev = series.basis, series.basis.name == CHEBYSHEV
    half = basis.half if is_chebyshev else series.period / 2
    given = [basis.middle - half, basis.middle + half] if over is None else as_list(over, "the interval", 2)
    ends = [as_real(end, "an end of the interval") for end in given]
    if len(ends) != 2 or not rough(ends[1] - ends[0]).real > 0:
        raise InputError("the interval needs two ends, the smaller first")
    start, stop = map(series.angle, ends[::-1] if is_chebyshev else ends)
    if rough(stop - start - TWO_PI).real > _PERIOD_ROUNDING:
        raise InputError(f"the interval is longer than the period, {series.period}")
    if not rough(stop - start).real > _SHORTEST_INTERVAL or not abs(rough(start)) < _FARTHEST_START:
        raise InputError("a norm needs an interval of 1e-6 radians or more, within 1,000 radians of 0")
    stretch = float(rough(half if is_chebyshev else series.period / TWO_PI).real)
    return Norm(name, start, stop, stretch, is_chebyshev), f"[{_label(given[0])}, {_label(given[1])}]"


def _nearest(found: Singularities, norm: Norm) -> sympy.Expr:
    places = [*found.within(norm.start, norm.stop), norm.start, norm.stop]
    return min(places, key=lambda place: rough(found.distance(place)).real.mid())


def _several(values: Any, name: str) -> list[Any]:
    is_one = isinstance(values, str) or not isinstance(values, Iterable)
    return [values] if is_one else as_list(values, name, MAX_POINTS)


def _label(place: Any) -> str:
    if isinstance(place, str):
        return place.strip()
    if isinstance(place, sympy.Expr) and place.has(sympy.pi) and len(str(place)) <= _LONGEST_EXACT_LABEL:
        return str(place).replace("*pi", "pi")
    return f"{as_double(place, 'x'):.6g}"
