"""pandas, Polars and PyArrow tables: row i is edge i, unless the table is a labelled matrix."""

import functools
import numbers
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._core.base.arrays import Indices
from ..._model.labels import Labels
from ..columns.contents import is_numeric
from ..columns.roles import Columns
from ..columns.table import text_of
from ..columns.vocabulary import QUANTITY, ROW_NUMBER, means, named_ends
from ..edges import Edges, check_numbers, matrix_edges, table_edges
from .library_edges import is_instance, numbered


@dataclass
class Frame:
    """The levels of pandas' index come first among the `series`; one without a name has ""."""

    names: list[Any]
    series: list[Any]
    values: Callable[[Any], NDArray[Any]]  # numbers if they are exact, or else objects and None
    levels: int = 0

    def columns(self, start: int) -> Columns:
        cells = functools.cache(lambda j: self.values(self.series[start + j]))
        names = self.names[start:]
        return Columns(
            names, cells, lambda j: cells(j)[~missing(cells(j))], "a column of the table"
        )

    def matrix(self) -> tuple[list[Any], NDArray[Any]] | None:
        """The labels and the entries, if this is a labelled adjacency matrix. Gaps are masked."""
        whole, table = self.columns(0), self.columns(self.levels)
        # The names of the rows are in the index, unless that has numbers and the header words.
        counted = whole.names and is_numeric(whole.cells(0)[:9]) > is_numeric(table.names[:1])
        square = whole if self.levels == 1 and not counted else table
        if not (order := square.matrix()):
            return None
        labels, *cells = map(square.cells, order)
        if len({each.dtype for each in cells}) > 1:  # floats would round the integers beside them
            cells = [each.astype(object) for each in cells]
        gaps = np.column_stack([missing(each) for each in cells])
        entries = np.ma.MaskedArray(np.where(gaps, 0, np.column_stack(cells)), gaps)
        return list(Labels(labels).names), entries


def missing(values: NDArray[Any]) -> NDArray[np.bool_]:
    if values.dtype != object:
        return np.asarray(values != values)
    return np.array([v is None or (isinstance(v, float) and v != v) for v in values.tolist()], bool)


def as_frame(table: Any) -> Frame | None:
    if is_instance(table, "polars", "LazyFrame"):
        raise TypeError("graph is a LazyFrame; call its collect() first")
    if is_instance(table, "polars", "DataFrame"):
        return Frame(table.columns, table.get_columns(), _from_polars)
    if is_instance(table, "pyarrow", "Table", "RecordBatch"):
        return arrow_frame(table)
    if not is_instance(table, "pandas", "DataFrame"):
        return None
    levels = [table.index.get_level_values(k) for k in range(table.index.nlevels)]
    names = ["" if level.name is None else level.name for level in levels] + list(table.columns)
    return Frame(names, levels + [each for _, each in table.items()], _from_pandas, len(levels))


def arrow_frame(table: Any) -> Frame:
    names = table.schema.names
    index = (table.schema.pandas_metadata or {}).get("index_columns", [])
    levels = [j for j, name in enumerate(names) if name in index]
    order = levels + [j for j in range(len(names)) if j not in levels]
    names = ["" if names[j].startswith("__index_level_") else names[j] for j in order]
    return Frame(names, [table.column(j) for j in order], _from_arrow, len(levels))


def _from_pandas(series: Any) -> NDArray[Any]:
    if isinstance(series.dtype, np.dtype) and series.dtype.kind in "biuf":
        return np.asarray(series)
    return np.where(series.isna(), np.array(None), np.asarray(series.astype(object)))


def _from_polars(series: Any) -> NDArray[Any]:
    native = series.dtype.is_integer() or series.dtype.is_float()
    if native and "128" not in str(series.dtype) and not series.null_count():
        return np.asarray(series.to_numpy())
    return np.fromiter(series.to_list(), object, len(series))


def _from_arrow(series: Any) -> NDArray[Any]:
    series = series.combine_chunks() if hasattr(series, "chunks") else series
    if hasattr(series, "dictionary"):  # each long name is held once, however many rows have it
        distinct = np.fromiter([*series.dictionary.to_pylist(), None], object)
        return distinct.take(np.asarray(series.indices.cast("int64").fill_null(-1)))
    if str(series.type).startswith(("int", "uint", "float", "double")) and not series.null_count:
        return np.asarray(series)
    return np.fromiter(series.to_pylist(), object, len(series))


def from_table(frame: Frame, weight: Any, tail: Any, head: Any) -> Edges:
    whole, table = frame.columns(0), frame.columns(frame.levels)
    if tail is None and head is None and (weight is None or weight is False):
        if found := frame.matrix():
            return _from_matrix(*found, weighted=weight is None)
        if frame.levels == 1 and not is_numeric(whole.cells(0)):
            whole.refuse_a_cross_table(list(range(len(whole.names))))
    if frame.levels and _index_holds_ends(whole, table, [tail, head]):
        table = whole
    roles, remedy = table.roles(tail, head, weight), "an arc needs both its ends, so drop such rows"
    labels, ends = _number_vertices(
        *(_complete(table, j, remedy) for j in (roles.tail, roles.head))
    )

    def weigh(parts: list[tuple[int, Any]]) -> Any:
        each = [_weights(table, j, rows) for j, rows in parts]
        return each[0] if len(each) == 1 else [*each[0], *each[1]]

    return table_edges(table, roles, (ends[0::2], ends[1::2], labels), weigh)


def _index_holds_ends(whole: Columns, table: Columns, asked: list[Any]) -> bool:
    levels = whole.names[: len(whole.names) - len(table.names)]
    if asked != [None, None]:
        return any(name in levels and name not in table.names for name in asked)
    if named_ends(table.names) or len(whole.names) < 2 or means(levels[0], ROW_NUMBER):
        return False
    if levels == [""] and is_numeric(whole.cells(0)):  # the usual numbers of the rows
        return False
    if named_ends(whole.names) or len(table.names) < 2:
        return True
    numeric = is_numeric(table.filled(0)) or is_numeric(table.filled(1))
    in_columns = table.share_a_name(0, 1) and not any(means(n, QUANTITY) for n in table.names[:2])
    if not numeric or not whole.share_a_name(0, 1):
        return numeric and not in_columns and len(levels) > 1
    if in_columns and is_numeric(whole.cells(0)):
        raise ValueError(
            "an arc's ends could be in the table's index or in its columns; name both with "
            "tail=..., head=... in as_graph"
        )
    return True


def _from_matrix(labels: list[Any], entries: Any, weighted: bool) -> Edges:
    """Arcs are numbered row by row. An entry that is zero or missing is no arc."""
    tail, head = entries.data.nonzero()
    if not weighted:
        return matrix_edges(tail, head, None, labels)
    weights = entries.data[tail, head].tolist()
    check_numbers(weights, "weight", lambda i: f"edge {labels[tail[i]], labels[head[i]]}")
    return matrix_edges(tail, head, weights, labels)


def _weights(table: Columns, j: int, rows: Any) -> Any:
    values = _complete(table, j, "fill it in, or pass weight=False to ignore weights", rows)
    if values.dtype != object:
        return values
    positions = np.arange(len(table.cells(j)))[rows]
    check_numbers(listed := values.tolist(), table.names[j], lambda i: f"row {positions[i]}")
    return listed


def _complete(table: Columns, j: int, remedy: str, rows: Any = slice(None)) -> NDArray[Any]:
    values: NDArray[Any] = table.cells(j)[rows]
    if (gaps := missing(values)).any():
        raise ValueError(
            f"column {table.names[j]!r} has a missing value (null or NaN) in row "
            f"{np.arange(len(table.cells(j)))[rows][gaps.argmax()]}, counting from 0; {remedy}"
        )
    return values


def _number_vertices(tail: NDArray[Any], head: NDArray[Any]) -> tuple[list[Any], Indices]:
    """The labels in order of appearance, and the tail and the head of each row in turn."""
    if tail.dtype == head.dtype and tail.dtype.kind in "iu":
        ends = np.column_stack([tail, head]).ravel()
        distinct, first, inverse = np.unique(ends, return_index=True, return_inverse=True)
        order = first.argsort()
        return distinct[order].tolist(), order.argsort().astype(np.int32)[inverse]
    cells: list[Any] = [None] * (2 * len(tail))
    cells[0::2], cells[1::2] = tail.tolist(), head.tolist()
    try:
        labels = list(dict.fromkeys(cells))
    except TypeError as error:
        raise TypeError(f"the table's tails and heads cannot be labels: {error}") from None
    vertex = dict(zip(labels, range(len(labels)), strict=True))
    if len(set(map(type, labels))) > 1:
        for label in labels:
            if isinstance(label, numbers.Real) and vertex.keys() & {str(label), text_of(label)}:
                raise ValueError(
                    f"the table has the vertex {label!r} both as a number and as text; "
                    "convert the tails and the heads to one type"
                )
    return labels, numbered(cells, vertex)
