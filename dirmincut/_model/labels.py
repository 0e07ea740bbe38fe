"""The caller's names for vertices, and the way between them and vertex numbers."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from .._core.arrays import Indices


class Labels:
    """A distinct hashable name for each vertex."""

    __slots__ = ("_numbers", "names")

    def __init__(self, names: Iterable[Hashable]) -> None:
        self.names: tuple[Any, ...] = tuple(
            names.tolist() if isinstance(names, np.ndarray) else names
        )
        self._numbers = dict(zip(self.names, range(len(self.names)), strict=True))
        if len(self._numbers) != len(self.names):
            twice = next(name for i, name in enumerate(self.names) if self._numbers[name] != i)
            raise ValueError(f"labels must be distinct, but {twice!r} appears twice")

    def find(self, name: Any) -> int | None:
        """The number of the vertex called `name`, or None if there is none."""
        try:
            return self._numbers.get(name)
        except TypeError:  # unhashable, so no label
            return None

    def of(self, vertices: Indices) -> list[Any]:
        names = self.names
        return [names[v] for v in vertices.tolist()]
