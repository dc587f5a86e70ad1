"""The numerical check of a claim: every part of its statement, on every example, and then its derivation."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

import sympy

from eulerproof.errors import InputError
from eulerproof.formulas.binding import (
    free_letters,
    letters_in_order,
    put_in,
    require_no_capture,
    unknown_functions,
)
from eulerproof.formulas.statements import ForAll, Formula, expression
from eulerproof.formulas.substitution import Template, replacements_for
from eulerproof.formulas.trees import holds_any
from eulerproof.numbers.patience import patience
from eulerproof.proof.checks.candidates import Effort
from eulerproof.proof.checks.cheap_plan import CheapPlan
from eulerproof.proof.checks.costly_plan import CostlyPlan
from eulerproof.proof.checks.derivations import Setting, check_steps
from eulerproof.proof.checks.endless import is_certifiable
from eulerproof.proof.checks.evidence import Check, Reading, StepCheck, Trial
from eulerproof.proof.checks.examples import described, guarded
from eulerproof.proof.checks.extent import extent
from eulerproof.proof.checks.goals import NO_POINT, opened, standard_effort
from eulerproof.proof.checks.hunt import CLAIM_WORK, TYPED_WORK, Hunt
from eulerproof.proof.checks.memory import uncollected
from eulerproof.proof.checks.obligations import Obligation, stated
from eulerproof.proof.checks.plane import Plane
from eulerproof.proof.checks.readings import Care
from eulerproof.proof.checks.samples import Domain, meets
from eulerproof.proof.checks.search import Look, Route, Search
from eulerproof.proof.checks.values import Values, is_quick, is_rigorous
from eulerproof.proof.steps import Theorem

__all__ = ["Check", "Trial", "check_numerically"]

_ESTIMATED = ", with values that are only estimated"
_FAR_INTEGER = sympy.Integer(10**6)

Parts = Mapping[int, Formula]


def check_numerically(
    theorem: Theorem,
    digits: int,
    examples: Sequence[Mapping[str, Any]] = (),
    samples: Mapping[str, Sequence[Any]] | None = None,
    hunt: bool = False,
    seconds: float | None = None,
    obligations: Iterable[Obligation] = (),
    work: int = CLAIM_WORK,
) -> Check:
    """Try the statement, stopping at a failure, and then the `obligations` of its derivation.

    A `hunt` goes on to many more points, for about `work` operations, and stops only at a certified failure.
    """
    return Examination(theorem, digits, examples, samples, work if hunt else 0).run(obligations, seconds)


class Examination:
    """One run. Afterwards `ties` has each (part, point) where a strict relation's sides seemed equal."""

    def __init__(
        self,
        theorem: Theorem,
        digits: int,
        examples: Sequence[Mapping[str, Any]] = (),
        samples: Mapping[str, Sequence[Any]] | None = None,
        work: int = 0,
        where_defined: bool = False,
    ) -> None:
        self.care = Care(digits, where_defined=where_defined)
        self.theorem, self.digits, self.examples, self.work = theorem, digits, list(examples) or [{}], work
        self.samples = {
            name: [expression(value) for value in values] for name, values in (samples or {}).items()
        }
        self.conditions, self.statement = stated(theorem)
        self.ties: list[tuple[int, Values]] = []
        self._trials: list[Trial] = []
        self._held: list[tuple[Setting, Values]] = []
        self._settings: list[Setting] = []
        self._left_out, self._exhausted, self._doubt = 0, 0, ""

    def run(self, obligations: Iterable[Obligation] = (), seconds: float | None = None) -> Check:
        steps = StepCheck()
        with uncollected(), patience(seconds) as limit:
            for trial in self._all_trials():
                self._trials.append(trial)
                if trial.reading.outcome == "fails" and (trial.reading.certain or not self.work):
                    break
            else:
                fresh = (item for item in obligations if item.given or item.formula not in self.statement)
                steps = check_steps(fresh, self._settings, self.digits)
        if limit.ran_out:
            self._doubt = f"it takes more than {seconds} seconds"
            self._trials.append(Trial({}, 0, Reading("unresolved", note=self._doubt)))
        is_whole = self._exhausted == len(self.statement) and self.examples == [{}]
        words = extent(self.statement, self._held, self._left_out, is_whole)
        return Check(
            trials=tuple(self._trials),
            parts=len(self.statement),
            extent=words + (_ESTIMATED if self._has_estimates() else ""),
            is_cut_short=limit.ran_out,
            left_out=self._left_out,
            doubt=self._doubt,
            steps=steps,
        )

    def _has_estimates(self) -> bool:
        guesses = (
            trial
            for trial in self._trials
            if trial.reading.outcome == "holds" and not trial.reading.is_bounded
        )
        return bool(self.work) and any(is_certifiable(self.statement[trial.part]) for trial in guesses)

    def _all_trials(self) -> Iterator[Trial]:
        general = [*self.conditions, *self.statement]
        for example in self.examples:
            yield from self._example_trials(example, is_own=True)
        # Examples that only fix some symbols are samples by another name, so they hide no standard point.
        # A measurement that cannot look far is left to the points that its author chose.
        can_roam = all(is_rigorous(part) or is_quick(part) for part in general)
        if all(self.examples) and can_roam and not any(map(unknown_functions, general)):
            yield from self._example_trials({}, is_own=False)

    def _example_trials(self, example: Mapping[str, Any], is_own: bool) -> Iterator[Trial]:
        replacements = replacements_for([*self.conditions, *self.statement], example)
        numbers = {
            key: value
            for key, value in replacements.items()
            if not (isinstance(value, Template) or free_letters(value))
        }
        others = {key: value for key, value in replacements.items() if key not in numbers}
        require_no_capture([*self.conditions, *self.statement], others)
        supplied = {key: guarded(key, value) for key, value in others.items()}
        conditions, statement = (
            [put_in(f, supplied) for f in part] for part in (self.conditions, self.statement)
        )
        if unknown := sorted(
            call.name for part in (*conditions, *statement) for call in unknown_functions(part)
        ):
            names = " and ".join(dict.fromkeys(unknown))
            raise InputError(f"{self.theorem.id} needs `examples` that say what {names} may be")
        setting = Setting(supplied, dict(described(*pair) for pair in others.items()), conditions)
        self._settings.append(setting)
        outer = letters_in_order([*conditions, *statement])
        for inner, parts in _grouped(statement, [*outer, *numbers]):
            domain = Domain([*parts.values(), *outer], [*conditions, *inner], numbers)
            start = len(self._held)
            yield from self._standard_trials(setting, domain, parts, is_own, {*outer, *numbers})
            if self.work:
                yield from self._hunted_trials(
                    setting, domain, parts, [point for _, point in self._held[start:]]
                )
            if len(self._held) == start and inner:
                yield Trial({}, min(parts), Reading("unresolved", note=f"{NO_POINT} of a for_all"))

    def _standard_trials(
        self, setting: Setting, domain: Domain, parts: Parts, is_own: bool, outer: set[sympy.Symbol]
    ) -> Iterator[Trial]:
        search = Search(list(parts.values()), domain)
        for route, is_sample in self._standard_routes(domain, search.formulas, is_own):
            for values, conditions, looks in search.along(route):
                readings = {
                    part: self._believed(parts[part], look, route.is_trusted)
                    for part, look in zip(parts, looks, strict=False)
                    if look is not None
                }
                outcomes = {reading.outcome for reading in readings.values()}
                self._left_out += "unresolved" in {conditions, *outcomes} and not is_sample
                if "holds" in outcomes:
                    self._held.append((setting, values))
                base = {symbol: value for symbol, value in values.items() if symbol in outer}
                is_firm = route.is_trusted or not domain.measured
                if outcomes == {"holds"} and is_firm and base not in setting.points:
                    setting.points.append(base)
                yield from (Trial(setting.at(values), *pair) for pair in readings.items())

    def _standard_routes(
        self, domain: Domain, formulas: Sequence[Formula], is_own: bool
    ) -> Iterator[tuple[Route, bool]]:
        """Each with whether the author chose its points."""
        care = replace(self.care, shown=True, twice=True, certify=bool(self.work))
        effort = standard_effort(formulas)
        effort = replace(effort, points=max(effort.points // len(self.examples), 2))
        fixed = {
            symbol.name: self.samples[symbol.name] for symbol in domain.symbols if symbol.name in self.samples
        }
        own = []
        if fixed and is_own:
            count = max(effort.points, *map(len, fixed.values()))
            own = list(domain.points(replace(effort, points=count, fixed=fixed)))
            yield Route(own, care, is_trusted=True), True
        standard = list(domain.points(effort))
        if self.work and all(map(is_rigorous, formulas)) and not domain.measured:
            # A hunt opens with the plainest values, which make the clearest counterexamples.
            standard[:0] = islice(domain.points(replace(effort, hunt=True)), effort.points)
        yield Route(standard, care, is_trusted=is_own and not own), False
        yield Route(_awkward_points(domain, formulas, standard[:1], effort), care), False

    def _believed(self, formula: Formula, look: Look, is_trusted: bool) -> Reading:
        reading, is_sure = look
        if not reading.objects or self.work or (is_sure and not reading.tentative):
            return reading
        # The many points of a for_all will find those that a sampled hypothesis should have excluded.
        is_exposed = not (is_sure or isinstance(formula, sympy.Eq)) and holds_any(
            sympy.Tuple(*self.statement), ForAll
        )
        if is_trusted and not is_exposed:
            return reading
        return Reading("unresolved", note="a measurement there is not to be believed")

    def _hunted_trials(
        self, setting: Setting, domain: Domain, parts: Parts, bases: list[Values]
    ) -> Iterator[Trial]:
        share = self.work // (len(self.statement) * len(self.examples))
        plane = Plane(domain) if self.work >= TYPED_WORK else None
        for part, formula in parts.items():
            yield from self._run(Hunt(formula, domain, self.care, share), setting, part, bases, dict)
            if plane and plane.parts:
                hunt = Hunt(plane.split(formula), plane.domain(), self.care, share // 2)
                yield from self._run(hunt, setting, part, [], plane.joined)

    def _run(
        self, hunt: Hunt, setting: Setting, part: int, bases: list[Values], whole: Callable[[Values], Values]
    ) -> Iterator[Trial]:
        """`whole` gives a point of the hunt in the statement's own letters."""
        for values, reading in hunt.objections((CostlyPlan if hunt.is_costly else CheapPlan)(hunt, bases)):
            yield Trial(setting.at(whole(values)), part, reading)
        held = [whole(values) for values in (*hunt.held, *hunt.sieved)]
        self._held += [(setting, values) for values in held]
        if held and not any(
            trial.part == part and trial.reading.outcome == "holds" for trial in self._trials
        ):
            yield Trial(setting.at(held[0]), part, Reading("holds", is_bounded=hunt.is_bounded))
        self._left_out += hunt.left_out
        self.ties += [(part, whole(values)) for values in hunt.ties]
        self._doubt = self._doubt or hunt.doubt
        self._exhausted += hunt.is_exhaustive


def _grouped(
    statement: Sequence[Formula], taken: Sequence[sympy.Symbol]
) -> list[tuple[list[Formula], Parts]]:
    """The parts that can share their points. A `for_all` brings letters and conditions of its own."""
    groups: dict[tuple[Formula, ...], dict[int, Formula]] = {}
    for position, part in enumerate(statement):
        conditions, body = opened(part, taken)
        groups.setdefault(tuple(conditions), {})[position] = body
    return [(list(conditions), parts) for conditions, parts in groups.items()]


def _awkward_points(
    domain: Domain, formulas: Sequence[Formula], bases: Sequence[Values], effort: Effort
) -> Iterator[Values]:
    """Those where a part of the statement vanishes, and one far out for each integer if that is cheap."""
    yield from domain.degenerate_points(bases, effort)
    if all(is_quick(formula) and is_rigorous(formula) for formula in formulas) and not domain.measured:
        moved = (
            {**base, symbol: _FAR_INTEGER} for base in bases for symbol in domain.symbols if symbol.is_integer
        )
        yield from (point for point in moved if meets(domain.plain, point))
