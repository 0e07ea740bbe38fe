"""Nodes with ids, and edges with named attributes that refer to those ids, in any order."""

from collections import defaultdict
from typing import Any

import numpy as np

from ..columns.contents import shown
from ..columns.roles import Columns
from ..edges import Edges
from .cells import Column
from .names import declared_labels
from .numerals import read_weights
from .options import Options


class DeclaredGraph:
    def __init__(self, unit: str = "line") -> None:
        self.unit = unit  # what `line` counts
        self.numbers: dict[str, int] = {}
        self.names: list[str | None] = []
        self.ends: list[str] = []
        self.lines: list[int] = []  # of each edge
        self.undirected: list[bool] = []
        self.defaults: dict[str, str] = {}
        self.flags: set[str] = set()  # the attributes that are known to be no quantities
        self._twice: dict[str, int] = {}  # an edge on which an attribute has two values
        self._values: dict[str, dict[int, str]] = defaultdict(dict)

    def add_node(self, line: int, key: str | None, name: str | None = None) -> int:
        if key is None or key in self.numbers:
            fault = "has no id" if key is None else f"id {shown(key)} is used twice"
            raise ValueError(f"{self.unit} {line}: the node {fault}")
        self.names.append(name)
        return self.numbers.setdefault(key, len(self.numbers))

    def add_edge(self, line: int, source: Any, target: Any, directed: Any, fields: Any) -> int:
        """An edge's own field "directed" overrules `directed`."""
        if source is None or target is None:
            raise ValueError(f"{self.unit} {line}: the edge needs a source and a target")
        self.ends += source, target
        self.lines.append(line)
        self.undirected.append(not self.truth(line, fields.pop("directed", directed)))
        for name, text in fields.items():
            self.add_attribute(len(self.lines) - 1, name, text)
        return len(self.lines) - 1

    def add_attribute(self, edge: int, name: str, text: str) -> None:
        text = text.strip()
        if text and self._values[name].setdefault(edge, text) != text:
            self._twice.setdefault(name, edge)

    def truth(self, line: int, directed: Any) -> bool:
        if (word := str(directed).strip().lower()) not in ("0", "1", "false", "true"):
            raise ValueError(f"{self.unit} {line}: directed is {shown(word)}, not true or false")
        return word in ("1", "true")

    def edges(self, options: Options) -> Edges:
        ends = np.array([self.numbers.get(key, -1) for key in self.ends], np.int32)
        for i in np.flatnonzero(ends < 0)[:1]:
            fault = f"no node has the id {shown(self.ends[i])}"
            raise ValueError(f"{self.unit} {self.lines[i // 2]}: {fault}")
        labels = declared_labels(self.names, list(self.numbers))
        undirected = np.array(self.undirected, bool)
        return self.weighed(Edges(ends[0::2], ends[1::2], None, labels, undirected), options)

    def values(self, name: str) -> list[str]:
        default = [self.defaults[name]] if name in self.defaults else []
        return [*default, *self._values.get(name, {}).values()]

    def weighed(self, edges: Edges, options: Options) -> Edges:
        names = list(self._values | self.defaults)
        free = [j for j, name in enumerate(names) if name not in self.flags]
        columns = Columns(names, filled=lambda j: self.values(names[j]))
        j = columns.weight(options.weight, free) if self.lines else None
        columns.warn_of_a_way_back()
        if j is None:
            return edges
        if names[j] in self._twice:
            line = self.lines[self._twice[names[j]]]
            raise ValueError(f"{self.unit} {line}: the edge has two weights, as {shown(names[j])}")
        values, default = self._values[names[j]], self.defaults.get(names[j], "")
        if "" in (chosen := [values.get(edge, default) for edge in range(len(self.lines))]):
            raise ValueError(
                f"{self.unit} {self.lines[chosen.index('')]}: the edge has no {shown(names[j])} "
                "to use as its weight; pass weight=False to ignore weights"
            )
        edges.weight = read_weights(Column.of(chosen, self.lines, self.unit), options.decimal)
        edges.weighed_by = f"weight {columns.called(j)}"
        return edges
