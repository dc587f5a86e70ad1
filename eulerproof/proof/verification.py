"""Verifying one claim, or many with the paper's numerical checks spread over the cores."""

import os
import signal
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import suppress

from eulerproof.errors import InputError
from eulerproof.numbers.limits import DEFAULT_DIGITS, require_digits
from eulerproof.proof.checks.check import Check
from eulerproof.proof.claims import Claim, lemmas_first
from eulerproof.proof.kernel import UnprovedError
from eulerproof.proof.kernel.derive import derive
from eulerproof.proof.loading import is_in_paper, paper_claim
from eulerproof.proof.results import Result
from eulerproof.proof.verdicts import MAX_DIGITS, MIN_DIGITS, Judge, standard_check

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
    require_digits(digits, MIN_DIGITS, MAX_DIGITS)
    workers = min((os.cpu_count() or 1) - 1, _MAX_WORKERS)
    # A worker finds the paper's claims by id; a user's file would have to run a second time.
    shared = [claim for claim in lemmas_first(claims) if is_in_paper(claim.made_in)]
    if not workers or len(shared) < _LEAST_WORTH_A_POOL:
        yield from map(Judge(digits).verify, claims)
        return
    pool = ProcessPoolExecutor(workers, initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN))
    try:
        checks = {claim: pool.submit(_check_by_id, claim.id, digits) for claim in shared}
        chores = _chores(checks, digits)

        def fetch(claim: Claim, digits: int) -> Check:
            if claim not in checks:
                return standard_check(claim, digits)
            while not checks[claim].done() and next(chores, None):
                pass
            return checks[claim].result()

        yield from map(Judge(digits, fetch).verify, claims)
    finally:
        pool.shutdown(cancel_futures=True)


def _chores(checks: dict[Claim, Future[Check]], digits: int) -> Iterator[Claim]:
    """What to do while a worker is behind: derive ahead, then take checks from the far end of its queue."""
    for claim in list(checks):
        with suppress(UnprovedError):
            derive(claim)
        yield claim
    for claim in reversed(list(checks)):
        if checks[claim].cancel():
            checks[claim] = Future()
            checks[claim].set_result(standard_check(claim, digits))
            yield claim


def _check_by_id(id: str, digits: int) -> Check:
    return standard_check(paper_claim(id), digits)
