"""Scopes for the global precisions of mpmath and flint."""

from collections.abc import Iterator
from contextlib import contextmanager

import flint
import mpmath


def bits_for(digits: int) -> int:
    """Enough bits to hold `digits` decimal digits."""
    return digits * 3322 // 1000 + 8


@contextmanager
def working_bits(bits: int) -> Iterator[None]:
    """Set both libraries to `bits`, and give the caller's precisions back afterwards."""
    with mpmath.workprec(bits), flint.ctx.workprec(bits):
        yield


@contextmanager
def working_digits(digits: int) -> Iterator[None]:
    """`working_bits`, counted in decimal digits."""
    with working_bits(bits_for(digits)):
        yield


@contextmanager
def series_length(terms: int) -> Iterator[None]:
    """Let flint's power series hold this many terms, and give the caller's limit back afterwards."""
    earlier, flint.ctx.cap = flint.ctx.cap, terms
    try:
        yield
    finally:
        flint.ctx.cap = earlier
