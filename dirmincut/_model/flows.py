"""What `max_flow` returns."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import Indices, indices_of
from .._core.graph import scans
from .results import EdgeCut
from .structure import Structure
from .weights import Number


@dataclass(frozen=True, eq=False, repr=False)
class Flow:
    """A maximum flow.

    Attributes
    ----------
    value : int or float
        The amount that arrives at the sinks.
    flow : ndarray
        The amount on each arc. The arcs that carry some form no cycle.
    cut : EdgeCut
        A minimum cut, all of whose arcs are full, as are the vertices of any separator.

    Examples
    --------
    The mill sends 3 through the port, which fills the road from there to the farm.

    >>> from dirmincut import Graph, max_flow
    >>> roads = Graph([0, 1], [1, 2], [5, 3], labels=["mill", "port", "farm"])
    >>> flow = max_flow(roads, "mill", "farm")
    >>> flow.flow.tolist(), flow.cut.edges, flow.paths()
    ([3, 3], [('port', 'farm')], [(['mill', 'port', 'farm'], 3)])
    """

    value: Number
    flow: NDArray[Any]
    cut: EdgeCut
    _structure: Structure | None = None

    def paths(self) -> list[tuple[list[Any], Number]]:
        """Split the flow into ``(vertices, amount)`` pairs, each a path from a source to a sink.

        There is at most one for each arc, and their amounts add up to `flow`, with floats up to
        rounding. If all weights are 1, the paths share no arc. Takes O(m) time beyond their length.
        """
        structure = self._structure
        if structure is None:
            raise ValueError(
                "this Flow does not know its arcs, like any that was stored in format 1; "
                "max_flow(graph, source, sink, start=flow) gives one that does"
            )
        if self.value == math.inf:
            return [(list(self.cut.path or ()), math.inf)]
        used = indices_of(self.flow > 0)
        first, order = scans.group_by(structure.n, structure.tail[used])
        used = used if order is None else used[order]
        sources, sinks = (
            [structure.number(name) for name in names or ()]
            for names in (self.cut.problem.source, self.cut.problem.sink)
        )
        paths = _paths(first, structure.head[used], self.flow[used].tolist(), sources, set(sinks))
        if structure.labels is None:
            return paths
        names = structure.labels.names
        return [([names[v] for v in vertices], amount) for vertices, amount in paths]

    def __repr__(self) -> str:
        remark = ", out of time: not proved maximal" if self.cut.stats.get("timed_out") else ""
        return f"Flow(value={self.value!r}, on {np.count_nonzero(self.flow)} arcs{remark})"


def _paths(
    first: Indices, heads: Indices, left: list[Any], sources: list[int], sinks: set[int]
) -> list[tuple[list[Any], Number]]:
    """A depth-first search, in which each path uses up an arc."""
    cursor, stop, head = first[:-1].tolist(), first[1:].tolist(), heads.tolist()
    paths = []
    for source in sources:
        vertices, arcs = [source], list[int]()
        while cursor[source] < stop[source]:
            v = vertices[-1]
            if v in sinks:
                amounts = [left[arc] for arc in arcs]
                amount = min(amounts)
                paths.append((vertices.copy(), amount))
                for arc in arcs:
                    left[arc] -= amount
                depth = amounts.index(amount)
                del vertices[depth + 1 :], arcs[depth:]
            elif cursor[v] == stop[v]:  # the rounding of floats has left a crumb
                left[arcs.pop()] = 0
                vertices.pop()
            elif left[cursor[v]] > 0:
                arcs.append(cursor[v])
                vertices.append(head[cursor[v]])
            else:
                cursor[v] += 1
    return paths
