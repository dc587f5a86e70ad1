"""Boyd's proof that Euler acceleration restores geometric convergence, made executable.

The names below are the public API. They load on first use, so that the command line starts fast.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from eulerproof.errors import InputError, OutOfReachError
    from eulerproof.report.audit import audit_rate
    from eulerproof.series.weights import euler_weights

__version__ = "0.1.0"

_HOMES = {
    "errors": ("InputError", "OutOfReachError"),
    "report.audit": ("audit_rate",),
    "series.weights": ("euler_weights",),
}

__all__ = ["InputError", "OutOfReachError", "audit_rate", "euler_weights"]


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"eulerproof.{home}"), name)
    raise AttributeError(f"module 'eulerproof' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
