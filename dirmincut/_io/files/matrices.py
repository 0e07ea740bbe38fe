"""Adjacency matrices as text. Entry (i, j) is the arc i -> j, and a zero or a gap is no arc."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..columns.contents import GAPS, is_missing, is_number, is_numeric
from ..columns.roles import Columns
from ..columns.vocabulary import QUANTITY, means, named_ends
from ..edges import Edges, matrix_edges
from .cells import BLANKS, Column, Rows
from .names import number_vertices
from .numerals import nonzero, read_weights
from .options import Options

_LEAST_UNNAMED = 4  # a smaller square is as likely to be a few edges


def labelled(rows: Rows, options: Options, style: str | None) -> Edges | None:
    """One whose rows are named like its columns, below any titles."""
    if len(rows) > 2 * rows.width.max() + 30:
        return None
    r = int(np.argmax(rows.width >= rows.width.max() - 1))
    r += rows.width[r] == 1 or (rows.width[r] == 2 and len(rows) - r > 3)  # a title
    names, body = rows.texts(min(r, len(rows) - 1)), rows[r + 1 :]
    worded = len(body) == len(names) > 1 and not is_number(names[0])
    if worded and set(names) == set(body.column(len(names))):
        raise ValueError("the table looks like an adjacency matrix; put its rows' names first")
    if body and len(names) < body.width.max():  # R and pandas print no corner
        names = ["", *names]
    if not (order := Columns(names, body.column, body.filled).matrix()):
        return None
    body.require_width(len(names) if style == BLANKS else 1, len(names))
    vertex, _, labels = number_vertices(body.column(order[0]), body.column(order[0]))
    heads = np.zeros(len(names), np.int32)
    heads[order[1:]] = vertex
    return _edges(body, order[0] + 1, (vertex, heads, labels), options, style)


def unlabelled(rows: Rows, options: Options, style: str | None, asked: bool) -> Edges | None:
    """One with names on one side at most. Unless it is `asked` for, its diagonal must show it."""
    top = rows.texts(0)
    sized = len(top) <= 2 < len(rows) - 1 and set(top) == {str(len(rows) - 1)}
    if sized or (len(rows) > 1 and not is_number(top[0]) and len(top) + 1 < rows.width[1:].min()):
        rows = rows[1:]  # its size, or a title
    names: Column | None = None
    width, skip = int(rows.width.max()), 0
    if len(rows) == width + 1 == rows.width[0] + 1 and options.header is not False:
        names, rows = rows[:1].flattened()[1], rows[1:]
    elif len(rows) <= width + 1 and not any(is_number(s) or is_missing(s) for s in rows.column(0)):
        names, skip = rows.column(0), 1
    n = len(rows)
    if not asked and not (n == width - skip >= _LEAST_UNNAMED and _shows(rows, names, skip)):
        return None
    if width - skip < n and not (rows.width < width).any():
        raise ValueError(f"the matrix has {n:,} rows of {width - skip:,}, but must be square")
    rows.require_width(n + skip if style == BLANKS else 1, n + skip, ", as a matrix is square")
    vertex, labels = np.arange(n, dtype=np.int32), list(range(n))
    if names is not None:
        vertex, _, labels = number_vertices(names, names)
        if len(labels) < n:
            raise ValueError("the matrix gives two vertices the same name")
    return _edges(rows, skip, (vertex, np.append(vertex[:skip], vertex), labels), options, style)


def _shows(rows: Rows, names: Column | None, skip: int) -> bool:
    texts = [] if names is None else names.texts()
    if named_ends(texts) or any(means(text, QUANTITY) for text in texts):
        return False
    if any(map(is_number, texts)) and texts != [
        str(v + (texts[0] == "1")) for v in range(len(rows))
    ]:
        return False
    square = list(range(skip, len(rows) + skip))
    numeric = all(is_numeric(each) for j in square[:20] if (each := rows.filled(j)))
    return numeric and Columns([], rows.column).is_hollow(square)


def _edges(
    rows: Rows,
    skip: int,
    vertices: tuple[Any, Any, Sequence[Any]],
    options: Options,
    style: str | None,
) -> Edges:
    """`vertices` has the vertex of each row, that of each column, and the labels."""
    tails, heads, labels = vertices
    row, entries = rows.flattened(skip)
    arcs = nonzero(entries, GAPS | {"false"})
    row, entries = row[arcs], entries[arcs]
    plain = options.weight_field([], 0) is None or all(text.lower() == "true" for text in entries)
    weight = None if plain else read_weights(entries, options.decimal, style)
    return matrix_edges(tails[row], heads[entries.cells - rows.first[row]], weight, labels)
