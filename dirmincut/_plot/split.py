"""What a picture needs to know of a result, whatever its kind."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import Indices
from .._io.arguments.vertices import vertex_number
from .._model.gains import BestSet
from .._model.graph import Graph
from .._model.results import EdgeCut, VertexCut

# A vertex's role is also the sign of its x coordinate. Without a separator, all are SEPARATOR.
SOURCE, SEPARATOR, SINK = -1, 0, 1


def _none() -> NDArray[Any]:
    return np.empty(0, np.int32)


@dataclass(frozen=True, slots=True)
class Split:
    """The role of each vertex, and the words for it."""

    title: str
    role: NDArray[Any]
    names: dict[int, str]  # of the roles; empty if there is no cut
    arcs: NDArray[Any] = field(default_factory=_none)  # that are cut
    cuts_arcs: bool = False  # whether a result of this kind can
    ends: tuple[Indices, ...] = ()  # the sources and the sinks
    path: Indices = field(default_factory=_none)  # that cannot be cut


def split_of_cells(n: int, found: BestSet) -> Split:
    """Without the arcs, which a grid need not list."""
    if found.mask.size != n:
        raise ValueError(f"the set is of {found.mask.size:,} vertices, but the graph has {n:,}")
    role = np.where(found.mask.ravel(), np.int8(SOURCE), np.int8(SINK))
    title = f"Best set, worth {number(found.value)}"
    return Split(title, role, {SOURCE: "inside", SINK: "outside"})


def split_of(graph: Graph, cut: EdgeCut | VertexCut | BestSet) -> Split:
    """It also checks that the cut is one of this graph."""
    if isinstance(cut, BestSet):
        cells = split_of_cells(graph.n, cut)
        return Split(cells.title, cells.role, cells.names, _crossing(graph, cells.role), True)
    role = np.full(graph.n, SEPARATOR, np.int8)
    by_arcs = isinstance(cut, EdgeCut)
    if not by_arcs and cut.separator is None:
        path = _numbers(graph, () if cut.path is None else cut.path)
        return Split("No separator found", role, {}, ends=_ends(graph, cut), path=path)
    names = {SOURCE: "source side", SINK: "sink side"}
    size = len(cut.source_side) + len(cut.sink_side)
    if cut.separator is not None:
        names[SEPARATOR], size = "separator", size + len(cut.separator)
    if size != graph.n:
        raise ValueError(f"the cut splits {size:,} vertices, but the graph has {graph.n:,}")
    role[_numbers(graph, cut.source_side)] = SOURCE
    role[_numbers(graph, cut.sink_side)] = SINK
    arcs = _crossing(graph, role)
    if not np.array_equal(arcs, cut.arcs if isinstance(cut, EdgeCut) else ()):
        raise ValueError("the cut belongs to another graph: other arcs lead between its sides")
    title = f"{'Cut' if by_arcs else 'Separator'} of weight {number(cut.value)}"
    return Split(title, role, names, arcs, by_arcs, _ends(graph, cut))


def _ends(graph: Graph, cut: EdgeCut | VertexCut) -> tuple[Indices, ...]:
    return tuple(_numbers(graph, end or ()) for end in (cut.problem.source, cut.problem.sink))


def _crossing(graph: Graph, role: NDArray[Any]) -> NDArray[Any]:
    return np.flatnonzero((role[graph.tail] == SOURCE) & (role[graph.head] == SINK))


def _numbers(graph: Graph, names: Any) -> Indices:
    if isinstance(names, np.ndarray) and graph.labels is None:
        return names
    return np.array([vertex_number(graph._structure, v, "the cut's") for v in names], np.int32)


def number(value: float) -> str:
    return f"{int(value):,}" if abs(value) < 1e15 and value == int(value) else f"{value:.6g}"
