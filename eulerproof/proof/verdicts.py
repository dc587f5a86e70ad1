"""Verdicts, computed from the kernel's answer and the numerical check's."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal
from weakref import WeakKeyDictionary

from eulerproof.numbers.limits import DEFAULT_DIGITS, require_digits
from eulerproof.proof.checks.check import Check, Trial, check_numerically, described
from eulerproof.proof.claims import Claim, Printed
from eulerproof.proof.kernel import UnprovedError
from eulerproof.proof.kernel.derive import Proof, derive, disprove
from eulerproof.proof.steps import Induction, Theorem
from eulerproof.proof.syntax import plain, replacements_for

Verdict = Literal["confirmed", "corrected", "supported", "refuted", "undecided"]

MIN_DIGITS, MAX_DIGITS = 10, 2000


@dataclass(frozen=True)
class Counterexample:
    """A point where a statement is false: "certified" in ball arithmetic, or "derived" by the kernel."""

    kind: Literal["certified", "derived"]
    at: Mapping[str, str]
    left: str = ""
    right: str = ""
    note: str = ""


@dataclass(frozen=True)
class Result:
    """The verdict on a claim, and all the evidence for it. `digits` is the least agreement."""

    claim: Claim
    verdict: Verdict
    reason: str
    check: Check
    cites: tuple[str, ...] = ()
    uses: tuple[Claim, ...] = ()
    counterexample: Counterexample | None = None

    @property
    def digits(self) -> int | None:
        return self.check.digits if self.check.agrees else None

    @property
    def steps(self) -> int:
        """A derivation that the kernel finds unaided counts as one step."""
        proof = self.claim.proof
        if proof is None:
            return 0
        parts = (proof.base, proof.step) if isinstance(proof, Induction) else (proof,)
        return sum(max(1, sum(step.kind != "start" for step in part)) for part in parts)


_results: WeakKeyDictionary[Claim, dict[int, tuple[object, ...]]] = WeakKeyDictionary()


def verify(claim: Claim, digits: int = DEFAULT_DIGITS) -> Result:
    """Derive the claim, check it to `digits` digits, and judge it."""
    require_digits(digits, MIN_DIGITS, MAX_DIGITS)
    known = _results.setdefault(claim, {})
    if digits not in known:
        # Stored without the claim, which would otherwise keep its own key alive.
        known[digits] = tuple(vars(_judge(claim, digits)).values())[1:]
    return Result(claim, *known[digits])  # type: ignore[arg-type]


def exit_status(verdicts: Iterable[str]) -> int:
    seen = set(verdicts)
    return 1 if "refuted" in seen else 3 if "undecided" in seen else 0


def _judge(claim: Claim, digits: int) -> Result:
    try:
        proof, gap = derive(claim), ""
    except UnprovedError as error:
        proof, gap = None, str(error)
    check = check_numerically(claim, digits, claim.examples, claim.samples)
    if proof is None and not _is_certified(check.objection):
        hunt = check_numerically(claim, digits, claim.examples, claim.samples, hunt=True)
        check = hunt if _is_certified(hunt.objection) or (hunt.objection and not check.objection) else check

    if objection := check.objection:
        if _is_certified(objection):
            return Result(claim, "refuted", "it fails at a certified point", check, counterexample=_certified(objection))
        return Result(claim, "undecided", _doubt(objection), check)
    if not check.agrees:
        notes = [trial.reading.note for trial in check.trials if trial.reading.outcome == "unresolved"]
        cause = notes[0] if notes else "no sample point meets the conditions"
        return Result(claim, "undecided", f"the check could not run: {cause}; `samples` can name points", check)
    if proof is None and claim.proof is not None:
        return Result(claim, "undecided", f"the numbers agree, but the derivation has a gap: {gap}", check)

    result = Result(claim, "supported", f"numerical evidence only, at {check.extent}", check)
    if proof is not None:
        result = _resting_on(replace(result, verdict="confirmed", reason="derived, and the check agrees"), proof, digits)
    if claim.printed is None or result.verdict == "undecided":
        return result
    return _with_printed_form(result, claim.printed, digits)


def _resting_on(result: Result, proof: Proof, digits: int) -> Result:
    cites = tuple(dict.fromkeys([*result.cites, *(axiom.cited for axiom in proof.citations)]))
    result = replace(result, cites=cites, uses=tuple(dict.fromkeys([*result.uses, *proof.lemmas])))
    for lemma in proof.lemmas:
        if (verdict := verify(lemma, digits).verdict) not in ("confirmed", "corrected"):
            return replace(result, verdict="undecided", reason=f"it rests on {lemma.id}, which is {verdict}")
    return result


def _with_printed_form(result: Result, printed: Printed, digits: int) -> Result:
    claim, witness = result.claim, printed.witness
    where = claim.where if printed.where is None else printed.where
    false = Theorem(id=f"the printed {claim.id}", title="", statement=printed.statement, where=where)
    if printed.disproof is not None:
        try:
            result = _resting_on(result, disprove(false, witness or {}, printed.disproof), digits)
        except UnprovedError as error:
            return replace(result, verdict="undecided", reason=f"the printed form is not shown false: {error}")
        values = replacements_for(map(plain, (*false.statement, *false.where)), witness or {})
        counterexample = Counterexample("derived", dict(described(*pair) for pair in values.items()))
    else:
        objection = check_numerically(false, digits, [witness] if witness else (), claim.samples).objection
        if objection is None or not _is_certified(objection):
            reason = "the printed form is not shown false; a `witness` or a `disproof` would show it"
            return replace(result, verdict="undecided", reason=reason)
        counterexample = _certified(objection)
    result = replace(result, counterexample=counterexample)
    if result.verdict == "supported":
        return replace(result, verdict="undecided", reason="false as printed, but the right form is not derived")
    if result.verdict == "undecided":
        return result
    return replace(result, verdict="corrected", reason="false as printed; the right form is confirmed")


def _is_certified(trial: Trial | None) -> bool:
    return trial is not None and trial.reading.certain


def _certified(trial: Trial) -> Counterexample:
    return Counterexample("certified", trial.at, trial.reading.left, trial.reading.right, trial.reading.note)


def _doubt(trial: Trial) -> str:
    place = f" at {point_text(trial.at)}" if trial.at else ""
    if trial.reading.outcome == "undefined":
        return f"it has no value{place} ({trial.reading.note}); a condition that excludes this would decide it"
    return f"it seems to fail{place}, by a measurement that cannot be certified; a disproof would decide it"


def point_text(at: Mapping[str, str]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in at.items())
