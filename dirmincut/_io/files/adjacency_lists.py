"""A line for each vertex: by name, as `a b c` or `a: b, c`, or in METIS by its position."""

import re
import warnings
from typing import Any

import numpy as np

from ..columns.contents import is_number
from ..edges import Edges, is_symmetric, mirrored
from .cells import BLANKS, Column, Rows, opening_lines
from .names import number_vertices
from .numerals import check_count, read_sizes, read_vertices, read_weights
from .options import Options

# Vertices, edges, three binary digits for vertex sizes, vertex weights and edge weights, and the
# number of weights that a vertex has.
_METIS_HEADER = r"(\d{1,40})\s+(\d{1,40})(?:\s+([01]{1,3})(?:\s+(\d{1,4}))?)?"
_VERTEX_AND_LIST = rb"(?m)^(.*?\S)(?::(?=\s|\Z)| ?->|\t)(?:[ \t]*+\[(.*)\][ \t]*+$)?"
_WITH_WEIGHT = re.compile(
    r"[({'\"]*+(.{0,200}?\w)['\"]?( ?[:,=(/\[] ?| )\d[\d.,]*+ ?[a-zA-Z%]{0,4}[])}]*+"
)


def read_named(data: bytes, options: Options) -> Edges:
    options.weight_field([], None)
    data = re.sub(rb"(?m)^[ \t]*+#.*", b"", data)
    data = re.sub(_VERTEX_AND_LIST, b"\\1\0\\2", data)
    lists = re.sub(rb"(?m)^.*\0", b"", data)
    # Names with spaces need another delimiter.
    spaced = re.search(rb"(?m)^\S++ [^\0\n]*+\0|\0.*\t", data)
    delimiter = "," if b"," in lists else ";" if b";" in lists else "\t" if spaced else BLANKS
    rows = Rows.split(data.replace(b"\0", delimiter.encode()), delimiter)
    row, heads = rows.flattened()
    row, heads = row[heads.sizes() > 0], heads[heads.sizes() > 0]
    tail, head, labels = number_vertices(rows.column(0)[row], heads)
    # Each line gives a loop at its first name, which only serves to declare that vertex.
    arcs = heads.cells != rows.first[row]
    _refuse_weights(heads[arcs], row[arcs], np.isin(head, tail)[arcs], set(rows.column(0)))
    return Edges(tail[arcs], head[arcs], None, labels, by_vertex=True)


def _refuse_weights(heads: Column, row: Any, declared: Any, vertices: set[str]) -> None:
    """A weight may be written onto its neighbour, or after it as if it were the next one."""
    fault = "the neighbour", "seems to hold a weight, which a list of neighbours cannot have"
    plain = not any(map(_WITH_WEIGHT.fullmatch, vertices))
    found = [_WITH_WEIGHT.fullmatch(name) for name in heads[~declared]]
    everywhere = plain and all(found) and not declared.any()
    odd = [
        bool(each and (everywhere or each[1] in vertices or (plain and each[2] != " ")))
        for each in found
    ]
    before = [re.fullmatch(r"[({].*|[\d.]+[ :](.+)", name) for name in heads[~declared]]
    led = [each is not None and (each[1] is None or each[1] in vertices) for each in before]
    heads[~declared].refuse(np.array(odd, bool) | np.array(led, bool), *fault)
    if len(row) % 2 or (row[0::2] != row[1::2]).any() or declared[1::2].all():
        return
    if all(map(is_number, heads[1::2])) and (
        declared[0::2].all() or not any(map(is_number, heads[0::2]))
    ):
        heads[1::2].refuse(~declared[1::2], *fault)


def refuse_attached_weights(heads: Column, tails: Column) -> None:
    """For a table whose heads are tails once a number is taken off, as in `a b:5 c:3`."""
    vertices = set(tails)
    found = [_WITH_WEIGHT.fullmatch(name) for name in heads]
    if all(found) and vertices.isdisjoint(heads):
        odd = np.array([bool(each and each[1] in vertices) for each in found], bool)
        heads.refuse(odd, "the head", "seems to hold a weight; give the weights a column")


def is_metis(data: bytes, named_so: bool) -> bool:
    """Rows of one width are a valid edge list too, and then the extension decides."""
    n, m, skip, step = _metis_header(data) or (0, 0, 0, 0)
    if not step or not (named_so or data.count(b"\n") < 2 * n + 1000):
        return False
    width = Rows.split(data).without("%").width
    counted = len(width) <= n + 1 and int(width[1:].sum()) == n * skip + 2 * m * step
    if (width != width[:1]).any():
        return counted or named_so
    if counted != named_so and (named_so or len(width) == n + 1 > 3):
        message = "the file is read as an edge list, but may be METIS; pass format=... to choose"
        warnings.warn(message, stacklevel=5)
    return counted and named_so


def read_metis(data: bytes, options: Options) -> Edges:
    rows = Rows.split(data)
    comments, rows = rows.lines[rows.starts_with("%")], rows.without("%")
    if (header := _metis_header(data)) is None or not rows:
        raise ValueError("the METIS file does not start with a line like '10 20' or '10 20 001'")
    line, rows, (n, m, skip, step) = int(rows.lines[0]), rows[1:], header
    read_sizes(line, str(n), str(m))
    # A vertex without neighbours has an empty line.
    vertex = rows.lines - line - 1 - np.searchsorted(comments[comments > line], rows.lines)
    vertex = np.arange(n) if len(rows) == n else vertex
    for r in np.flatnonzero((vertex >= n) | (rows.width < skip) | ((rows.width - skip) % step))[:1]:
        raise rows.error(r, f"does not fit the METIS header on line {line}")
    row, cells = rows.flattened(skip)
    heads = cells[::step]
    tail, head = vertex[row[::step]], read_vertices(heads, n)
    heads.refuse(~mirrored(tail, head), "the neighbour", "is a loop, or does not list this vertex")
    check_count(line, m, len(tail) // 2, "edges")
    weighted = options.weight_field(["weight"][: step - 1], 0 if step > 1 else None) is not None
    weight = read_weights(cells[1::2], options.decimal) if weighted else None
    if not is_symmetric(tail, head, weight):
        raise ValueError("the METIS file gives an edge two weights, one at each end")
    weight = None if weight is None else weight[tail < head]
    return Edges(tail[tail < head], head[tail < head], weight, range(1, n + 1), True)


def _metis_header(data: bytes) -> tuple[int, int, int, int] | None:
    """Vertices, edges, the numbers in front of a vertex's neighbours, and those for each."""
    if header := re.fullmatch(_METIS_HEADER, next(opening_lines(data, "%"), ""), re.A):
        sizes, weights, edge_weights = map(int, (header[3] or "").zfill(3))
        skip = sizes + weights * max(int(header[4] or 1), 1)
        return int(header[1]), int(header[2]), skip, 1 + edge_weights
    return None
