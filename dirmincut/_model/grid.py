"""The graph of an image, a volume or a block model, whose arcs are implicit."""

import math
import operator
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .amounts import Amounts
from .graph import Graph
from .limits import check_size

Offset: TypeAlias = tuple[int, ...]
Region: TypeAlias = tuple[slice, ...]


@dataclass(slots=True)
class Link:
    """The arcs of one offset, from the cells `here` to the cells `there`."""

    here: Region
    there: Region
    shape: tuple[int, ...]  # of either region, and of the weights
    step: int  # the offset in vertex numbers
    weights: Amounts


class Grid:
    """A graph on the cells of an array, with arcs at fixed offsets. It is immutable.

    `best_set`, `SetSolver` and `breakpoints` never list its arcs. Every other call takes it too,
    as the `Graph` that `as_graph` returns, whose vertices are the cells in C order.

    Parameters
    ----------
    shape : tuple of int
        Any number of dimensions, with at most 2**28 cells.
    links : mapping
        From an offset, of any reach, to a number or an array of `shape`. The entry at p weighs the
        arc from p to p + offset, and is ignored if that would leave the grid. Weights are
        non-negative, and ``inf`` is uncuttable. The arrays are copied.
    directed : bool
        Otherwise each link counts both ways.

    Raises
    ------
    ValueError
        For an offset or array of the wrong shape, or a NaN or negative weight.

    Examples
    --------
    Each of these 2 x 3 pixels is tied to the one below it by 5, and to the one on its right by 1.
    The cheapest way to part the first pixel from the last is between two columns.

    >>> from dirmincut import Grid, min_cut
    >>> pixels = Grid((2, 3), {(1, 0): 5, (0, 1): 1})
    >>> min_cut(pixels, 0, 5).edges
    [(0, 1), (3, 4)]
    """

    __slots__ = ("_directed", "_graph", "_links", "_shape")

    def __init__(
        self,
        shape: int | Iterable[int],
        links: Mapping[Any, ArrayLike],
        directed: bool = False,
    ) -> None:
        self._shape = integers("shape", shape)
        if not self._shape or min(self._shape) < 0:
            raise ValueError(f"shape must have a size, of 0 or more, for each axis, not {shape!r}")
        check_size(self.n, 0)
        if not isinstance(links, Mapping):
            raise TypeError(f"links must map offsets to weights, but is a {type(links).__name__}")
        if not isinstance(directed, bool | np.bool_):
            raise TypeError(f"directed must be True or False, not {directed!r}")
        self._directed = bool(directed)
        self._graph: Graph | None = None
        self._links: dict[Offset, Link] = {}
        for key, weight in links.items():
            if (offset := integers("an offset", key)) in self._links:
                raise ValueError(f"links names the offset {offset} twice")
            self._links[offset] = self._link(offset, weight)

    def _link(self, offset: Offset, weight: Any) -> Link:
        if len(offset) != len(self._shape):
            raise ValueError(f"the offset {offset} does not fit a grid of shape {self._shape}")
        if not any(offset):
            raise ValueError(f"the offset {offset} would link each cell to itself")
        shape = tuple(max(0, side - abs(d)) for side, d in zip(self._shape, offset, strict=True))
        here, there = (
            tuple(slice(max(0, d), max(0, d) + side) for side, d in zip(shape, ends, strict=True))
            for ends in ([-d for d in offset], offset)
        )
        if np.ndim(weight):
            if np.shape(weight) != self._shape:
                raise ValueError(
                    f"the link {offset} has shape {np.shape(weight)}, but must be one number or "
                    f"have the grid's shape {self._shape}"
                )
            listed = isinstance(weight, list | tuple)  # NumPy would make floats of ints beside inf
            weight = np.asanyarray(weight, object if listed else None)[here]

        def describe(item: int) -> str:
            if not np.ndim(weight):
                return f"the link {offset}"
            cell = np.add(np.unravel_index(item, shape), [part.start for part in here])
            return f"the link {offset} at {tuple(cell.tolist())}"

        if 0 in shape:  # all its arcs would leave the grid
            weight = 0
        weights = Amounts.checked(weight, math.prod(shape), "weight", describe, signed=False)
        step = sum(d * math.prod(self._shape[axis + 1 :]) for axis, d in enumerate(offset))
        return Link(here, there, shape, step if weights.size else 0, weights)

    @property
    def shape(self) -> tuple[int, ...]:
        """The size along each axis."""
        return self._shape

    @property
    def directed(self) -> bool:
        """Whether a link counts only one way."""
        return self._directed

    @property
    def n(self) -> int:
        """The number of cells."""
        return math.prod(self._shape)

    @property
    def m(self) -> int:
        """The number of arcs. They are in the order of the links, and then of their first cells.

        Unless the grid is directed, the opposite arcs follow, in the same order.
        """
        return sum(link.weights.size for link in self._links.values()) * (2 - self._directed)

    def _as_graph(self) -> Graph:
        if self._graph is None:
            check_size(self.n, self.m)
            cells, links = np.arange(self.n, dtype=np.int32), self._links.values()
            tail = np.concatenate(
                [cells[:0], *(cells.reshape(self._shape)[each.here].ravel() for each in links)]
            )
            head = tail + np.repeat(
                np.array([each.step for each in links], np.int32),
                [each.weights.size for each in links],
            )
            weight = self._weights()
            if not self._directed:
                tail, head, weight = np.r_[tail, head], np.r_[head, tail], np.tile(weight, 2)
            graph = Graph(tail, head, weight, self.n)
            graph._structure.shape, self._graph = self._shape, graph
        return self._graph

    def _weights(self) -> Any:
        parts = [np.empty(0, np.int64)]
        # Objects keep integers exact beside inf, but are slow.
        weights = [link.weights for link in self._links.values()]
        exact = all(each.integral for each in weights) and any(each.total for each in weights)
        for link in self._links.values():
            numbers = link.weights.portable()
            if numbers.dtype == object and not exact:
                numbers = numbers.astype(np.float64)
            parts.append(np.broadcast_to(numbers, link.shape).ravel())
        return np.concatenate(parts)

    def _portable_links(self) -> dict[Offset, Any]:
        links = {}
        for offset, link in self._links.items():
            links[offset] = weight = link.weights.portable()
            if weight.ndim:
                links[offset] = np.zeros(self._shape, weight.dtype)
                links[offset][link.here] = weight
        return links

    def __repr__(self) -> str:
        kind = "directed" if self._directed else "undirected"
        return f"Grid(shape={self._shape}, {len(self._links)} {kind} links)"


def integers(name: str, given: Any) -> tuple[int, ...]:
    """One integer stands for a tuple of one."""
    try:
        return tuple(map(operator.index, given if isinstance(given, Iterable) else [given]))
    except TypeError:
        raise TypeError(f"{name} must be a tuple of integers, not {given!r}") from None
