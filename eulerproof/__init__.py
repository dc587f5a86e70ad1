"""Boyd's proof that Euler acceleration restores geometric convergence, made executable.

The names below are the public API. They load on first use, so that the command line starts fast.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from eulerproof import figures
    from eulerproof.errors import InputError, OutOfReachError
    from eulerproof.proof.loading import load_claims, paper, paper_claim
    from eulerproof.proof.results import Result
    from eulerproof.proof.typed import check
    from eulerproof.proof.verification import verify
    from eulerproof.report.audit import audit_rate
    from eulerproof.series.functions import series_from_function
    from eulerproof.series.tables import series_from_file
    from eulerproof.series.weights import euler_weights

__version__ = "0.1.0"

_HOMES = {
    "errors": ("InputError", "OutOfReachError"),
    "proof.loading": ("load_claims", "paper", "paper_claim"),
    "proof.results": ("Result",),
    "proof.typed": ("check",),
    "proof.verification": ("verify",),
    "report.audit": ("audit_rate",),
    "series.functions": ("series_from_function",),
    "series.tables": ("series_from_file",),
    "series.weights": ("euler_weights",),
}

__all__ = [
    "InputError",
    "OutOfReachError",
    "Result",
    "audit_rate",
    "check",
    "euler_weights",
    "figures",
    "load_claims",
    "paper",
    "paper_claim",
    "series_from_file",
    "series_from_function",
    "verify",
]


def __getattr__(name: str) -> Any:
    if name == "figures":
        return import_module("eulerproof.figures")
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"eulerproof.{home}"), name)
    raise AttributeError(f"module 'eulerproof' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
