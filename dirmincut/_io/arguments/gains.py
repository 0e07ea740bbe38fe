"""A graph or a grid with a number for each vertex, and the pins."""

from collections.abc import Iterator, ValuesView
from typing import Any

import numpy as np

from ..._core.base.arrays import Mask, mask_of
from ..._model.amounts import Amounts, Signs
from ..._model.derived import given_mask
from ..._model.gains import BY_MASK, pins_of
from ..._model.graph import Graph
from ..._model.grid import Grid
from ..._model.structure import Structure
from ..objects.convert import as_graph
from .vertex_weights import in_vertex_order
from .vertices import vertex_set


class Domain:
    """The vertices of a call. `shape` is that of its gains, once those have been read."""

    def __init__(self, given: Any, weight: Any) -> None:
        self._given = given
        keep = isinstance(given, Grid) and weight is None
        self.graph: Graph | Grid = given if keep else as_graph(given, weight=weight)
        self.shape: tuple[int, ...] = given.shape if isinstance(given, Grid) else (self.graph.n,)
        self.labels = self.graph.labels if isinstance(self.graph, Graph) else None

    @property
    def structure(self) -> Structure:
        """For the names of the vertices; that of a grid has no arcs."""
        if isinstance(self.graph, Graph):
            return self.graph._structure
        cells = Structure(np.zeros(self.graph.n + 1, np.int32), None, np.empty(0, np.int32))
        cells.shape = self.graph.shape
        return cells

    def describe(self, vertex: int) -> str:
        if len(self.shape) > 1 and self.labels is None:
            return f"cell {tuple(map(int, np.unravel_index(vertex, self.shape)))}"
        return f"vertex {vertex if self.labels is None else self.labels[vertex]!r}"

    def numbers(self, given: Any, name: str, signed: bool) -> Amounts:
        """Flat, or one number for all."""
        if isinstance(given, Iterator | ValuesView):
            given = list(given)
        elif isinstance(self._given, Grid) and isinstance(given, str):
            raise ValueError(f"{name}={given!r} names an attribute, but a Grid has none")
        elif not isinstance(given, np.ndarray) and not _is_table(given):
            given = in_vertex_order(given, self._given, self.structure, name)
        if given is None:
            raise TypeError(f"{name} must hold real numbers, not None")
        shape, n = np.shape(given), self.graph.n
        if shape and name == "gain" and np.size(given) == n:
            # A graph's gains may have any shape, and a grid's may be flat.
            self.shape = (
                shape if len(shape) == 1 or not isinstance(self._given, Grid) else self.shape
            )
        if shape not in ((), self.shape, (n,)):
            raise ValueError(f"{name} has shape {shape}, but must have shape {self.shape}")
        numbers = Amounts.checked(given, n, name, self.describe, signed)
        if shape:
            numbers.finite = numbers.finite.ravel()
            numbers.signs = None if numbers.signs is None else numbers.signs.ravel()
        return numbers

    def gains(self, given: Any, inside: Any, outside: Any) -> tuple[Amounts, Signs | None]:
        """The finite gains, one for each vertex, and the pins if there are any."""
        gain, n = self.numbers(given, "gain", signed=True), self.graph.n
        pins = pins_of(gain, (n,))
        gain.finite, gain.signs = np.ascontiguousarray(np.broadcast_to(gain.finite, n)), None
        for name, vertices, sign in (("inside", inside, 1), ("outside", outside, -1)):
            if vertices is not None:
                pins = np.zeros(n, np.int8) if pins is None else pins
                chosen = self.mask(vertices, name)
                if (clash := chosen & (pins * sign < 0)).any():
                    raise self.contradiction(int(clash.argmax()))
                pins[chosen & (pins == 0)] = sign * BY_MASK
        return gain, pins if pins is not None and pins.any() else None

    def mask(self, vertices: Any, name: str) -> Mask:
        if (
            self.labels is None
            and isinstance(vertices, np.ndarray | list)
            and np.ndim(vertices) > 1
        ):
            mask = np.ma.filled(vertices, False)
            if mask.dtype != bool:
                raise TypeError(
                    f"{name} must be a mask or a list of vertices, not rows of {mask.dtype}"
                )
            if mask.shape != (wanted := getattr(self.graph, "shape", self.shape)):
                raise ValueError(f"{name} has shape {mask.shape}, but must have shape {wanted}")
            return mask.ravel()
        if (flat := given_mask(self.structure, vertices, name)) is not None:
            return flat
        if not isinstance(vertices, str | bytes) and np.iterable(vertices):
            vertices = list(vertices) if isinstance(vertices, Iterator) else vertices
            if len(vertices) == 0:
                return np.zeros(self.graph.n, bool)
        chosen = vertex_set(self.structure, vertices, name)
        assert chosen is not None
        return mask_of(self.graph.n, chosen)

    def contradiction(self, vertex: int) -> ValueError:
        return ValueError(
            f"the pins contradict each other: {self.describe(vertex)} would have to be both inside "
            "and outside"
        )


def _is_table(given: Any) -> bool:
    """A data frame has names for its columns, not for vertices."""
    return getattr(given, "ndim", 1) > 1
