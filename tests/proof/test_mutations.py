"""The verifier can fail: spoil each statement, step and condition of each claim in turn.

The kernel and the numerical check meet each mutant separately. By default each place gets one kind of
change, in rotation; `--all-mutants` gives it every kind.
"""

from dataclasses import dataclass, replace

import pytest
import sympy

from eulerproof import paper
from eulerproof.claims import Claim, Induction, analytic, bounded, converges, singular
from eulerproof.proof.checks.check import check_numerically
from eulerproof.proof.kernel import UnprovedError
from eulerproof.proof.kernel.derive import derive
from eulerproof.proof.syntax import free_symbols, is_inequality, plain, rebuild, substitute
from eulerproof.proof.terms import ForAll

CLAIMS = [claim for chapter in paper() for claim in chapter.claims]
TINY = sympy.Rational(1, 10**50)

# Mutants that the kernel may derive because they are true.
STILL_TRUE = {}


@dataclass
class Mutant:
    place: str
    kind: str
    claim: Claim
    #: The one part of the statement that was changed, if any.
    part: sympy.Basic | None = None

    @property
    def name(self):
        return f"{self.claim.id}: {self.place}, {self.kind}"


def changed_values(value, downwards=False):
    """An upper bound is moved `downwards`, since raising it would leave the statement true."""
    changes = {"sign": -value, "factor 2": value / 2 if downwards else 2 * value}
    changes["1e-50"] = value - TINY if downwards else value + TINY
    integers = [symbol for symbol in free_symbols([value]) if symbol.is_integer]
    if integers:
        changes["N + 1"] = substitute(value, {integers[0]: integers[0] + 1})
    return {kind: new for kind, new in changes.items() if plain(new) != plain(value)}


def changed_formulas(formula):
    if isinstance(formula, ForAll | sympy.Not):
        *rest, inner = formula.args
        return {kind: formula.func(*rest, new) for kind, new in changed_formulas(inner).items()}
    if isinstance(formula, bounded | converges):
        return {"factor 2": formula.func(formula.body * 2**formula.variable, formula.variable)}
    if isinstance(formula, analytic):
        # Moving the point would mostly leave it true, so put a pole there.
        function, variable, point = formula.args
        return {"1e-50": analytic(function + TINY / (variable - point), variable, point)}
    *rest, last = formula.args
    changes = changed_values(last, downwards=is_inequality(formula))
    return {kind: rebuild(formula, [*rest, new]) for kind, new in changes.items()}


def with_item(items, position, *new):
    return [*items[:position], *new, *items[position + 1 :]]


def mutants_by_place(claim):
    claim = replace(claim, printed=None)
    for position, part in enumerate(claim.statement):
        yield [
            Mutant(
                f"statement {position + 1}",
                kind,
                variant(claim, statement=with_item(claim.statement, position, new)),
                new,
            )
            for kind, new in changed_formulas(part).items()
        ]
    is_induction = isinstance(claim.proof, Induction)
    for stage in ("base", "step") if is_induction else ("line",):
        steps = getattr(claim.proof, stage) if is_induction else claim.proof or []
        for position, step in enumerate(steps):
            if step.kind == "show":
                changes = changed_formulas(step.formula)
            else:
                changes = changed_values(step.formula, downwards="<" in step.kind)
            proofs = {
                kind: with_item(steps, position, replace(step, formula=new)) for kind, new in changes.items()
            }
            yield [
                Mutant(
                    f"{stage} {position + 1}",
                    kind,
                    replace(claim, proof=replace(claim.proof, **{stage: proof}) if is_induction else proof),
                )
                for kind, proof in proofs.items()
            ]
    for position in range(len(claim.where)):
        yield [
            Mutant(
                f"condition {position + 1}", "dropped", variant(claim, where=with_item(claim.where, position))
            )
        ]


def variant(claim, **changes):
    """The changed claim, less the examples' values for symbols that it no longer has."""
    bare = replace(claim, examples=(), **changes)
    parts = [plain(part) for part in (*bare.statement, *bare.where)]
    names = {symbol.name for symbol in free_symbols(parts)}
    names |= {call.func.name for part in parts for call in part.atoms(sympy.core.function.AppliedUndef)}
    examples = [
        {name: value for name, value in example.items() if name in names} for example in claim.examples
    ]
    return replace(bare, examples=examples)


def mutants_of(claim, every_kind):
    turn = CLAIMS.index(claim)
    for position, kinds in enumerate(filter(None, mutants_by_place(claim))):
        yield from kinds if every_kind else [kinds[(turn + position) % len(kinds)]]


def is_derived(claim):
    try:
        derive(claim)
    except UnprovedError:
        return False
    return True


def is_false_by_construction(mutant):
    """One side of a true equation, or the place of an isolated singularity, has been moved."""
    return isinstance(mutant.part, sympy.Eq) or (isinstance(mutant.part, singular) and mutant.kind == "1e-50")


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.id)
def test_no_false_mutant_gets_past_the_kernel_or_the_check(claim, request):
    faults = []
    for mutant in mutants_of(claim, request.config.getoption("--all-mutants")):
        spoiled = mutant.claim
        if mutant.name in STILL_TRUE:
            if check_numerically(spoiled, 60, spoiled.examples, spoiled.samples, hunt=True).objection:
                faults.append(f"{mutant.name}: listed as true, but the check objects")
            continue
        if is_derived(spoiled):
            faults.append(f"{mutant.name}: the kernel derives it")
        if is_false_by_construction(mutant):
            alone = variant(spoiled, statement=mutant.part)
            if check_numerically(alone, 60, alone.examples, alone.samples).objection is None:
                faults.append(f"{mutant.name}: the check passes it")
    assert not faults
