"""Matrix Market: entry (i, j) is the arc i -> j, and a zero entry is no arc."""

import numpy as np

from ..edges import Edges, matrix_edges, mirrored
from .cells import Int64s, Rows
from .numerals import check_count, nonzero, read_sizes, read_vertices, read_weights
from .options import Options

_VALUES = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


def read(data: bytes, options: Options) -> Edges:
    rows = Rows.split(data)
    layout, field, symmetry = _banner(rows)
    rows = rows.without("%").before_remarks()
    if not rows:
        raise ValueError("the Matrix Market file has no line of sizes")
    fields = 3 if layout == "coordinate" else 2
    rows[:1].require_width(fields, fields)
    line, sizes, rows = int(rows.lines[0]), rows.texts(0), rows[1:]
    n, count = read_sizes(line, *sizes[::2])
    if read_sizes(line, sizes[1])[0] != n:
        raise ValueError(f"line {line}: the matrix is {n} by {sizes[1]}, but must be square")
    if options.weight is not False and (field == "complex" or symmetry == "skew-symmetric"):
        raise ValueError(
            f"the entries of a {field} {symmetry} matrix cannot be weights; "
            "pass weight=False to read only its pattern"
        )
    indices = 2 if layout == "coordinate" else 0
    rows.require_width(indices + _VALUES[field], indices + _VALUES[field])
    if indices:
        check_count(line, count, len(rows), "entries")
        tail, head = read_vertices(rows.column(0), n), read_vertices(rows.column(1), n)
        for r in np.flatnonzero(symmetry != "general" and mirrored(tail, head))[:1]:
            raise rows.error(r, "is also stored mirrored, but such a file holds only one triangle")
    else:
        tail, head = _array_positions(line, n, symmetry, len(rows))
    present = np.full(len(rows), field == "pattern")
    for k in range(_VALUES[field]):
        present |= nonzero(rows.column(indices + k))
    names = ["row", "column", "value"][: 2 + _VALUES[field]]
    j = options.weight_field(names, 2 if _VALUES[field] else None)
    if j not in (None, 2):
        raise ValueError("a matrix has only its values to weigh by; leave out weight=...")
    weight = None if j is None else read_weights(rows.column(indices)[present], options.decimal)
    edges = matrix_edges(tail[present], head[present], weight, range(1, n + 1))
    edges.undirected = symmetry != "general"
    return edges


def _banner(rows: Rows) -> tuple[str, str, str]:
    words = [word.lower() for word in rows.texts(0)]
    if len(words) >= 5 and words[0].lstrip("%") == "matrixmarket" and words[1] == "matrix":
        layout, field, symmetry = words[2:5]
        known_layout = layout == "coordinate" or (layout == "array" and field != "pattern")
        if known_layout and field in _VALUES and symmetry in _SYMMETRIES:
            return layout, field, symmetry
    raise rows.error(0, "is not a banner like '%%MatrixMarket matrix coordinate real general'")


def _array_positions(line: int, n: int, symmetry: str, found: int) -> tuple[Int64s, Int64s]:
    """A dense file goes down each column in turn, from the diagonal if it is symmetric."""
    if symmetry == "general":
        check_count(line, n * n, found, "entries")
        column, row = np.divmod(np.arange(found, dtype=np.int64), max(n, 1))
        return row, column
    skip = int(symmetry == "skew-symmetric")
    check_count(line, n * (n + 1) // 2 - skip * n, found, "entries")
    column, row = np.triu_indices(n, skip)
    return row, column
