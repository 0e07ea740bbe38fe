"""What the flags name: the graph, its ends and its vertex weights."""

import sys
import unicodedata
import warnings
from argparse import Namespace
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from .._api.largest_component import largest_component
from .._io.columns.contents import is_number
from .._io.files import sources
from .._io.files.cells import Rows
from .._io.files.delimiters import find_delimiter
from .._io.files.numerals import read_weights
from .._io.files.read import read_graph
from .._model.graph import Graph
from .arguments import READING, UsageError


class Inputs:
    """`graph` is the file's `whole` graph, or its largest strong component."""

    def __init__(self, flags: Namespace) -> None:
        self._flags, self.whole = flags, _read(flags)
        self.graph = largest_component(self.whole) if flags.largest_component else self.whole
        if self.graph.n < 2 <= self.whole.n:
            raise ValueError("the graph has no cycle, so each strong component is a single vertex")
        # The source and sink of a flow problem hold, unless the flags ask another question.
        asked = flags.source or flags.sink or flags.anywhere or flags.largest_component
        ignored = asked or flags.groups is not None or "terminals" in self.whole.terminals
        self.ends_in_file = {} if ignored else self.whole.terminals

    def ends(self) -> list[Any]:
        """The source and the sink."""
        return [self._named(role) or self.ends_in_file.get(role) for role in ("source", "sink")]

    def has_a_core(self) -> bool:
        """Whether the same question could be asked of the largest strong component."""
        core = set(largest_component(self.whole).labels or ())
        named = [*self._named("source"), *self._named("sink")]
        return len(core) > 1 and core.issuperset(named) and not self.ends_in_file

    def vertex_weights(self) -> list[Any] | None:
        path, default = self._flags.vertex_weights, self._flags.default_vertex_weight
        if path is None:
            return None if default is None else [default] * self.graph.n
        try:
            listed = _read_vertex_table(path, self._label, self._flags)
        except (ValueError, OverflowError) as error:
            raise ValueError(f"--vertex-weights {path!r}: {error}") from None
        for label in self.graph.labels or ():
            if default is None and label not in listed:
                raise ValueError(
                    f"--vertex-weights {path!r} has no weight for vertex {label!r}; "
                    "list it, or pass --default-vertex-weight"
                )
        return [listed.get(label, default) for label in self.graph.labels or ()]

    def _named(self, role: str) -> list[Any]:
        names = getattr(self._flags, role) or []
        kept = set(self.graph.labels or ()) if names else set()
        for name in names:
            if self._label(name) is None:
                raise ValueError(f"--{role} {name!r} is not a vertex of the graph")
            if self._label(name) not in kept:
                raise ValueError(f"--{role} {name!r} is outside the largest strong component")
        return list(map(self._label, names))

    def _label(self, name: str) -> Any:
        """The label that is written as `name`, or None. A file's labels may be integers."""
        return self._labels.get(name, self._labels.get(unicodedata.normalize("NFC", name)))

    @cached_property
    def _labels(self) -> dict[str, Any]:
        return {str(label): label for label in self.whole.labels or ()}


def _read(flags: Namespace) -> Graph:
    keywords = {name: getattr(flags, name) for name in READING}
    if flags.vertex:
        if flags.weight:
            message = "--weight is ignored: arc weights play no part in a vertex cut"
            warnings.warn(message, stacklevel=1)
        keywords["weight"] = False
    if flags.file not in (None, "-"):
        return read_graph(flags.file, **keywords)
    if sys.stdin is None or (flags.file is None and sys.stdin.isatty()):
        raise UsageError("name a FILE, or pipe a graph to standard input")
    return read_graph(sys.stdin.buffer, **keywords)


def _read_vertex_table(path: str, label: Callable[[str], Any], flags: Namespace) -> dict[Any, Any]:
    """Weights by label. `label` finds the one that a text stands for, or returns None.

    Only a row that names no vertex can be a comment or the header.
    """
    data = sources.decode(sources.load(path)[0], flags.encoding)[0]
    if not data.strip():
        raise ValueError("the file is empty")
    delimiter = find_delimiter(data)
    rows = Rows.split(data, delimiter)
    known = np.array([label(name) is not None for name in rows.column(0)], bool)
    rows = rows[known | ~rows.starts_with("#%")]
    if rows and label(rows.texts(0)[0]) is None and not is_number(rows.texts(0)[-1]):
        rows = rows[1:]
    if not rows:
        raise ValueError("the file has no row with a vertex and its weight")
    rows.require_width(2, 2, ": a vertex and its weight")
    names, weights = rows.column(0), {}
    values = read_weights(rows.column(1), flags.decimal, delimiter).tolist()
    for r, (vertex, weight) in enumerate(zip(map(label, names), values, strict=True)):
        if vertex is None or vertex in weights:
            fault = "is not in the graph" if vertex is None else "is listed twice"
            names.refuse([r], "the vertex", fault)
        weights[vertex] = weight
    return weights
