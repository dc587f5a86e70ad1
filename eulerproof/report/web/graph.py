"""What rests on what, laid out one node to a row, with each arrow an arc down the left side."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from math import sqrt
from typing import Generic, TypeVar

ROW_HEIGHT = 28
_BULGE = 30
_MARGIN = 6

Node = TypeVar("Node", bound=Hashable)


@dataclass(frozen=True)
class Graph(Generic[Node]):
    """Every node comes after those that it rests on. An arc is its first row, and an SVG path."""

    nodes: tuple[Node, ...]
    arcs: tuple[tuple[int, str], ...]
    width: int

    @property
    def height(self) -> int:
        return ROW_HEIGHT * len(self.nodes)


def graph_of(tips: Iterable[Node], supports: Mapping[Node, Iterable[Node]]) -> Graph[Node]:
    """The tips and everything beneath them. An arrow that others imply is left out."""
    beneath: dict[Node, set[Node]] = {}
    rows: dict[Node, int] = {}

    def visit(node: Node) -> set[Node]:
        if node not in beneath:
            beneath[node] = set()
            beneath[node] = {deep for near in supports.get(node, ()) for deep in (near, *visit(near))}
            rows[node] = len(rows)
        return beneath[node]

    for tip in tips:
        visit(tip)
    arrows = [
        (rows[near], row)
        for node, row in rows.items()
        for near in supports.get(node, ())
        if not any(near in beneath[other] for other in supports[node])
    ]
    width = _MARGIN + max((_bulge(*arrow) * 3 // 4 for arrow in arrows), default=0)
    return Graph(tuple(rows), tuple((arrow[0], _arc(*arrow, width)) for arrow in arrows), width)


def _bulge(source: int, target: int) -> int:
    return round(_BULGE * sqrt(abs(target - source)))


def _arc(source: int, target: int, edge: int) -> str:
    """It leaves from just below a row's middle and arrives just above, so that the two never merge."""
    start, end = ((row * 2 + 1) * ROW_HEIGHT // 2 + shift for row, shift in ((source, 3), (target, -3)))
    far = edge - _bulge(source, target)
    return f"M{edge} {start}C{far} {start} {far} {end} {edge} {end}"
