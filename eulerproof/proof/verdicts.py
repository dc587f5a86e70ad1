"""Verdicts, computed from the kernel's answer and the numerical check's."""

from collections.abc import Callable
from dataclasses import replace

from eulerproof.errors import InputError
from eulerproof.formulas.substitution import plain, replacements_for
from eulerproof.kernel import UnprovedError
from eulerproof.numbers.limits import require_digits
from eulerproof.proof.checks.check import check_numerically
from eulerproof.proof.checks.derivations import Setting, check_steps
from eulerproof.proof.checks.evidence import Check, Fault, StepCheck, Trial
from eulerproof.proof.checks.examples import described
from eulerproof.proof.checks.goals import NO_POINT
from eulerproof.proof.checks.obligations import DISPROOF, of_disproof, of_proof
from eulerproof.proof.claims import Claim, Printed
from eulerproof.proof.derivation import Proof, derive, disprove
from eulerproof.proof.results import Counterexample, Result, point_text

MIN_DIGITS, MAX_DIGITS = 10, 2000
_BUG = ". That is a bug in eulerproof; please report it"


def standard_check(claim: Claim, digits: int) -> Check:
    """The statement and each step. A claim with no derivation has only its numbers, so it is hunted."""
    if claim.proof is None:
        return check_numerically(claim, digits, claim.examples, claim.samples, hunt=True)
    obligations = of_proof(claim, claim.proof)
    check = check_numerically(claim, digits, claim.examples, claim.samples, obligations=obligations)
    printed = claim.printed
    if printed is None or printed.disproof is None or check.steps.fault is not None:
        return check
    try:
        asserted = list(of_disproof(printed.in_place_of(claim), printed.witness or {}, printed.disproof))
    except InputError:
        # The kernel says what is wrong with the witness.
        return check
    more = check_steps(asserted, [Setting(points=[{}])], digits)
    steps = StepCheck(check.steps.checked + more.checked, check.steps.unchecked + more.unchecked, more.fault)
    return replace(check, steps=steps)


def _hunted(claim: Claim, digits: int, check: Check) -> Check:
    """`check`, unless a hunt finds a stronger objection."""
    if _is_certified(check.objection):
        return check
    hunt = check_numerically(claim, digits, claim.examples, claim.samples, hunt=True)
    is_stronger = _is_certified(hunt.objection) or (hunt.objection and not check.objection)
    return replace(hunt, steps=check.steps) if is_stronger else check


class Judge:
    """Judges claims at one precision, each once. `check` may fetch a check that ran elsewhere."""

    def __init__(self, digits: int, check: Callable[[Claim, int], Check] = standard_check) -> None:
        self.digits = require_digits(digits, MIN_DIGITS, MAX_DIGITS)
        self._check = check
        self._results: dict[Claim, Result] = {}

    def verify(self, claim: Claim) -> Result:
        if claim not in self._results:
            self._results[claim] = self._judge(claim)
        return self._results[claim]

    def _judge(self, claim: Claim) -> Result:
        try:
            proof, gap = derive(claim), ""
        except UnprovedError as error:
            proof, gap = None, str(error)
        check = self._check(claim, self.digits)
        fault = check.steps.fault
        if claim.proof is not None and (proof is None or fault is not None):
            check = _hunted(claim, self.digits, check)
        result = failed(claim, check)
        if proof is not None and fault is not None and (result is not None or DISPROOF not in fault.place):
            return _bug(result if result is not None else Result(claim, "undecided", "", check), fault)
        if result is not None:
            is_bug = proof is not None and result.verdict == "refuted"
            return (
                replace(result, reason=f"{result.reason}, yet the kernel accepts it{_BUG}")
                if is_bug
                else result
            )
        if proof is not None:
            result = self._resting_on(
                Result(claim, "confirmed", "derived, and the check agrees", check), proof
            )
        elif claim.proof is None:
            result = supported(claim, check)
        else:
            also = f"; and {_fault_text(fault)}" if fault else ""
            return Result(
                claim, "undecided", f"the numbers agree, but the derivation has a gap: {gap}{also}", check
            )
        if claim.printed is None or result.verdict == "undecided":
            return result
        return self._with_printed_form(result, claim.printed)

    def _resting_on(self, result: Result, proof: Proof) -> Result:
        cites = tuple(dict.fromkeys([*result.cites, *(axiom.cited for axiom in proof.citations)]))
        result = replace(result, cites=cites, uses=tuple(dict.fromkeys([*result.uses, *proof.lemmas])))
        for lemma in proof.lemmas:
            if (verdict := self.verify(lemma).verdict) not in ("confirmed", "corrected"):
                return _undecided(result, f"it rests on {lemma.id}, which is {verdict}")
        return result

    def _with_printed_form(self, result: Result, printed: Printed) -> Result:
        claim, witness = result.claim, printed.witness
        false = printed.in_place_of(claim)
        proof, gap = None, "; give a `witness` or a `disproof`"
        if printed.disproof is not None:
            try:
                proof = disprove(false, witness or {}, printed.disproof)
            except UnprovedError as error:
                gap = f": {error}"
        if proof is not None:
            result = self._resting_on(result, proof)
            if (fault := result.check.steps.fault) is not None:
                return _bug(result, fault)
            values = replacements_for(map(plain, (*false.statement, *false.where)), witness or {})
            counterexample = Counterexample("derived", dict(described(*pair) for pair in values.items()))
        else:
            # A certified counterexample makes up for a gap in a disproof.
            examples = [witness] if witness else claim.examples
            objection = check_numerically(false, self.digits, examples, claim.samples).objection
            if not _is_certified(objection):
                objection = check_numerically(
                    false, self.digits, examples, claim.samples, hunt=True
                ).objection
            if objection is None or not _is_certified(objection):
                return _undecided(result, f"the printed form is not shown false{gap}")
            counterexample = _certified(objection)
        result = replace(result, counterexample=counterexample)
        if result.verdict == "supported":
            return _undecided(result, "false as printed, but the right form is not derived")
        if result.verdict == "undecided":
            return result
        return replace(result, verdict="corrected", reason="false as printed; the right form is confirmed")


def failed(claim: Claim, check: Check) -> Result | None:
    """The result, unless the check agrees: no derivation can outweigh it."""
    if objection := check.objection:
        if _is_certified(objection):
            found = _certified(objection)
            return Result(claim, "refuted", "it fails at a certified point", check, counterexample=found)
        return Result(claim, "undecided", _doubt(objection), check)
    if check.agrees:
        return None
    notes = [trial.reading.note for trial in check.trials if trial.reading.outcome == "unresolved"]
    cause = check.doubt or (notes[0] if notes else NO_POINT)
    return Result(claim, "undecided", f"the check could not run: {cause}", check)


def supported(claim: Claim, check: Check) -> Result:
    """The result for a claim with no derivation, once the check agrees."""
    if check.doubt:
        return Result(claim, "undecided", f"no point was shown to fail, but {check.doubt}", check)
    return Result(claim, "supported", f"numerical evidence only, at {check.extent}", check)


def _bug(result: Result, fault: Fault) -> Result:
    bug = f"{_fault_text(fault)}, yet the kernel accepts it{_BUG}"
    if result.verdict == "refuted":
        return replace(result, reason=f"{result.reason}; {bug}")
    return _undecided(result, bug)


def _fault_text(fault: Fault) -> str:
    what = "has no value" if fault.reading.outcome == "undefined" else "is false"
    place = f" at {point_text(fault.at)}" if fault.at else ""
    return f"{fault.place} {what}{place}" + (f" ({fault.reading.note})" if fault.reading.note else "")


def _undecided(result: Result, reason: str) -> Result:
    return replace(result, verdict="undecided", reason=reason)


def _is_certified(trial: Trial | None) -> bool:
    return trial is not None and trial.reading.certain


def _certified(trial: Trial) -> Counterexample:
    return Counterexample("certified", trial.at, trial.reading.left, trial.reading.right, trial.reading.note)


def _doubt(trial: Trial) -> str:
    place = f" at {point_text(trial.at)}" if trial.at else ""
    if trial.reading.outcome == "undefined" and trial.reading.tentative:
        return f"no value was found{place} ({trial.reading.note})"
    if trial.reading.outcome == "undefined":
        remedy = "; a condition that excludes such points would decide it" if trial.at else ""
        return f"it has no value{place} ({trial.reading.note}){remedy}"
    seen = f" ({trial.reading.note})" if trial.reading.note else ""
    return f"it seems to fail{place}{seen}, but that cannot be certified; a disproof would decide it"
