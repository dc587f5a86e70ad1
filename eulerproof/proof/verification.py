"""Verifying one claim, or many with the paper's numerical checks spread over the cores."""

import os
import signal
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor

from eulerproof.errors import InputError
from eulerproof.numbers.limits import DEFAULT_DIGITS
from eulerproof.proof.checks.check import Check
from eulerproof.proof.claims import Claim
from eulerproof.proof.loading import is_in_paper, paper_claim
from eulerproof.proof.results import Result
from eulerproof.proof.verdicts import Judge, standard_check

_LEAST_WORTH_A_POOL = 12
_MAX_WORKERS = 4


def verify(claim: Claim | str, digits: int = DEFAULT_DIGITS) -> Result:
    """Derive a claim, check it to `digits` digits, and judge it. A string names one of the paper's.

    >>> result = verify("eq63")
    >>> result.verdict, result.counterexample.left, result.counterexample.right
    ('corrected', '0.5625', '-1.6875000000000000000')
    """
    if not isinstance(claim, Claim | str):
        raise InputError(f"verify takes a Claim, or the id of one of the paper's, not {claim!r}")
    return Judge(digits).verify(paper_claim(claim) if isinstance(claim, str) else claim)


def verify_each(claims: Sequence[Claim], digits: int) -> Iterator[Result]:
    """The claims' results, in order. Derivations are checked here, while workers do the numbers."""
    elsewhere: dict[Claim, Future[Check]] = {}

    def check(claim: Claim, digits: int) -> Check:
        return elsewhere[claim].result() if claim in elsewhere else standard_check(claim, digits)

    judge, workers = Judge(digits, check), min(os.cpu_count() or 1, _MAX_WORKERS)
    # A worker finds the paper's claims by id; a user's file would have to run a second time.
    shared = [claim for claim in _lemmas_first(claims, {}) if is_in_paper(claim.made_in)]
    if workers < 2 or len(shared) < _LEAST_WORTH_A_POOL:
        yield from map(judge.verify, claims)
        return
    pool = ProcessPoolExecutor(workers, initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN))
    try:
        elsewhere |= {claim: pool.submit(_check_by_id, claim.id, digits) for claim in shared}
        yield from map(judge.verify, claims)
    finally:
        pool.shutdown(cancel_futures=True)


def _check_by_id(id: str, digits: int) -> Check:
    return standard_check(paper_claim(id), digits)


def _lemmas_first(claims: Iterable[Claim], ordered: dict[Claim, None]) -> dict[Claim, None]:
    for claim in claims:
        if claim not in ordered:
            _lemmas_first(claim.lemmas, ordered)[claim] = None
    return ordered
