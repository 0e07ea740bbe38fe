"""Pajek networks: *Vertices, then any of *Arcs, *Edges, *Arcslist, *Edgeslist and *Matrix."""

import html
import itertools
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..edges import Edges
from .cells import Column, Int64s, Rows
from .names import declared_labels
from .numerals import (
    check_count,
    check_isolated,
    nonzero,
    read_optional_weights,
    read_sizes,
    read_vertices,
)
from .options import Options

# A project file may hold these beside its network. Each has a *Vertices line of its own.
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy")
# An edge's drawing parameters, which may follow its ends directly.
_PARAMETER = re.compile(r"(?i)[wcpsal]|ap|l[prc]|lphi|fos|font|[hak][12]|\[[\d,*-]*\]")


def read(data: bytes, options: Options) -> Edges:
    rows = Rows.split(data).without("%#")
    marks = np.flatnonzero(rows.starts_with("*")).tolist()
    _check_title(rows[: marks[0] if marks else 0])
    vertices, n, first_mode, in_network = None, 0, 0, True
    # For each section: tails, heads, the cells of the values (0 for none), lines, undirected.
    parts: list[tuple[Int64s, ...]] = [(np.zeros(0, np.int64),) * 5]
    for at, end in itertools.pairwise([*marks, len(rows)]):
        keyword, *words = " ".join(rows.texts(at))[1:].lower().replace(":", " ").split() or [""]
        line, body = int(rows.lines[at]), rows[at + 1 : end]
        if keyword == "network" or keyword in _OTHER_OBJECTS:
            in_network = keyword == "network"
            _check_title(body if in_network else body[:0])
        elif not in_network:
            continue
        elif keyword == "vertices":
            if vertices is not None:
                raise ValueError(f"line {line}: the file holds more than one network")
            vertices, n = body, read_sizes(line, words[0] if words else "")[0]
            first_mode = read_sizes(line, words[1])[0] if len(words) > 1 else 0
        elif vertices is None:
            raise rows.error(at, "comes before *Vertices")
        elif keyword in ("arcs", "edges", "arcslist", "edgeslist", "matrix"):
            if keyword == "matrix":
                tail, head, values = _matrix(body, n, first_mode, line)
            else:
                tail, head, values = (_lists if keyword.endswith("list") else _pairs)(body, n)
            undirected = keyword.startswith("edges") or (keyword == "matrix" and first_mode > 0)
            parts.append((tail, head, values.cells, values.lines, np.full(len(tail), undirected)))
        else:
            raise rows.error(at, "is not a section of a Pajek network")
    if vertices is None:
        raise ValueError("the Pajek file has no network with a *Vertices line")
    tail, head, cells, lines, both_ways = map(np.concatenate, zip(*parts, strict=True))
    weight = None
    if options.weight_field(["weight"], 0) is not None:
        weight = read_optional_weights(Column(rows.buffer, cells, lines), options.decimal)
    check_isolated(n, tail, head)
    return Edges(tail, head, weight, _labels(vertices, n), both_ways > 0)


def _check_title(rows: Rows) -> None:
    for r in np.flatnonzero((rows.column(0).numbers()[0] > 0) & (rows.column(1).numbers()[0] > 0)):
        raise rows.error(r, "comes before *Vertices")


def _pairs(rows: Rows, n: int) -> tuple[Int64s, Int64s, Column]:
    tail, head = read_vertices(rows.column(0), n), read_vertices(rows.column(1), n)
    values = rows.column(2)
    words = np.flatnonzero((values.sizes() > 0) & (values.numbers()[0] == 0))
    values.cells[words] *= np.array([not _PARAMETER.fullmatch(s) for s in values[words]], bool)
    return tail, head, values


def _lists(rows: Rows, n: int) -> tuple[Int64s, Int64s, Column]:
    """A minus sign only marks the arc, which Pajek then draws dotted."""
    row, heads = rows.flattened(1)
    tail, head = (read_vertices(each, n, signed=True) for each in (rows.column(0), heads))
    return tail[row], head, Column(rows.buffer, np.zeros_like(row), heads.lines)


def _matrix(rows: Rows, n: int, first_mode: int, line: int) -> tuple[Int64s, Int64s, Column]:
    """In a two-mode network the rows are the first mode and the columns are the second."""
    if first_mode > n:
        raise ValueError(f"line {line}: the first mode has more than all {n} vertices")
    values = rows.flattened()[1]
    check_count(line, (first_mode or n) * (n - first_mode), len(values), "matrix entries")
    present = np.flatnonzero(nonzero(values))
    tail, head = np.divmod(present, max(n - first_mode, 1))
    return tail, head + first_mode, values[present]


def _labels(rows: Rows, n: int) -> Sequence[Any]:
    """The vertices' names; one without a name goes by its number."""
    if not rows:
        return range(1, n + 1)
    numbers = [str(v + 1) for v in range(n)]
    names: list[str | None] = [None] * n
    vertices = read_vertices(rows.column(0), n).tolist()
    for r, (v, name) in enumerate(zip(vertices, rows.column(1).texts(), strict=True)):
        if names[v] is not None:
            raise rows.error(r, "describes a vertex for the second time")
        names[v] = re.sub(r"&#\d{1,7};", lambda entity: html.unescape(entity[0]), name)
    return declared_labels([name or numbers[v] for v, name in enumerate(names)], numbers)
