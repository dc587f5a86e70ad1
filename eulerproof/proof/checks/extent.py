"""The range over which a statement was seen to hold, in words."""

from collections.abc import Sequence

import mpmath
import sympy

from eulerproof.formulas.statements import Formula, bounded
from eulerproof.formulas.trees import holds_any, nodes_of
from eulerproof.proof.checks.constants import Tower, brief_text, size_of, value_text
from eulerproof.proof.checks.derivations import Setting
from eulerproof.proof.checks.sequences import LATE_INDICES
from eulerproof.proof.checks.values import Values, is_quick

_LISTED_VALUES = 3
_ORDINARY = mpmath.mpf(10) ** 41


def extent(
    statement: Sequence[Formula], held: Sequence[tuple[Setting, Values]], left_out: int, is_whole: bool
) -> str:
    """`is_whole` says that the domain has no other point."""
    points = {(id(setting), *values.items()): values for setting, values in held}.values()
    ranges = [
        _range(symbol, list(dict.fromkeys(values[symbol] for values in points if symbol in values)))
        for symbol in dict.fromkeys(symbol for values in points for symbol in values)
    ]
    sequences = (node for part in statement for node in nodes_of(part) if isinstance(node, bounded))
    for variable in dict.fromkeys(node.variable for node in sequences if not is_quick(node.body)):
        ranges.append(f"{value_text(variable)} up to {LATE_INDICES[-1]}")
    words = f"{len(points):,} point{'s' * (len(points) != 1)}"
    if is_whole:
        words = f"all {words} of the domain" if len(points) > 1 else "the domain's only point"
    words += f": {'; '.join(ranges)}" if ranges else ""
    if left_out:
        words += f" ({left_out} more point{'s' * (left_out != 1)} left out, where it cannot be evaluated)"
    return words


def _is_ordinary(value: sympy.Expr) -> bool:
    size = abs(size_of(value))
    return not size or 1 / _ORDINARY <= size <= _ORDINARY


def _range(symbol: sympy.Symbol, values: list[sympy.Expr]) -> str:
    name = value_text(symbol)
    # The few points that lie absurdly far out say nothing of the range that was searched.
    written = [value for value in values if not holds_any(value, Tower)]
    values = [value for value in written if _is_ordinary(value)] or written or values
    if len(values) <= _LISTED_VALUES:
        return f"{name} = {', '.join(map(brief_text, values))}"
    if not symbol.is_real:
        return f"{len(values)} values of {name}"
    return f"{name} from {brief_text(min(values, key=size_of))} to {brief_text(max(values, key=size_of))}"
