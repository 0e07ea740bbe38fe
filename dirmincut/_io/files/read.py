"""The public entry to the file readers."""

import numbers
import os
from typing import IO, Any

from ..._model.aliases import WeightName
from ..._model.graph import Graph


def read_graph(
    path: str | os.PathLike[str] | IO[bytes] | IO[str],
    *,
    weight: WeightName = None,
    format: str | None = None,
    directed: bool | None = None,
    header: bool | None = None,
    tail: str | int | None = None,
    head: str | int | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
) -> Graph:
    """Read a graph from a file, with the file's own names as its labels.

    The format, the encoding and any compression are recognised, in time and memory linear in the
    unpacked size. Where a file can be read in two ways, the error names the option that settles it.

    Parameters
    ----------
    path : path or file object
        The file, or an open binary or text file, which is read to its end and left open.
    weight : str, int or False, optional
        The column or edge attribute that holds the weights. Columns are numbered from 0.
        False makes every arc weigh 1. Default: the format's own weight, or else the column
        called "weight", or else the only other one with quantities.
    format : str, optional
        "edgelist" (also "csv", "tsv" or "snap"), "matrix", "adjlist", "metis", "konect", "mtx",
        "dimacs", "steinlib", "tntp", "graphml", "gexf", "gml", "pajek", "json", "dot", "npz",
        "parquet" or "xlsx".
    directed : bool, optional
        True makes each edge of the file one arc, and False makes it two opposite arcs.
        Default: what the file says; an edge list that says nothing is directed.
    header : bool, optional
        Whether an edge list's first row holds column names.
    tail, head : str or int, optional
        The columns of an edge list that hold the vertex an arc leaves and the one it enters.
    delimiter : str, optional
        The character between an edge list's fields; " " means any run of spaces and tabs.
    decimal : {".", ","}, optional
        The decimal mark of the weights. The other one may then group thousands.
    sheet : str or int, optional
        The sheet of a workbook, by its name or its number from 0.
    encoding : str, optional
        Any text encoding that Python knows. Default: UTF-8, -16 or -32, what an XML file declares,
        or, with a warning, Windows-1252.

    Returns
    -------
    Graph
        The arcs in the file's order, followed by the reverses of undirected edges. Labels are
        ints if every name is an integer, and strings otherwise. See also `Graph.reading`, which
        says how the file was read, and `Graph.terminals`.

    Raises
    ------
    ValueError
        For an unknown format, an ambiguous file, a size beyond the limits, or a bad line.
    OverflowError
        If a weight, or the total of integer weights, does not fit in 64 bits.
    OSError, ImportError
        If the file cannot be opened, or its format needs a package that is missing.

    References
    ----------
    For the rules of each format, and the limits, see docs/files.md.

    Examples
    --------
    >>> import io
    >>> from dirmincut import read_graph
    >>> graph = read_graph(io.StringIO("from,to,seats\\nOslo,Rome,180\\nRome,Oslo,150\\n"))
    >>> graph.labels, graph.weight.tolist()
    (('Oslo', 'Rome'), [180, 150])
    >>> graph.reading
    "edgelist, tail 'from', head 'to', weight 'seats', directed"
    """
    from . import formats, options  # the readers and their libraries are slow to import

    for name, flag in ("directed", directed), ("header", header):
        if flag is not None and not isinstance(flag, bool):
            raise TypeError(f"{name} must be True, False or None, not {flag!r}")
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal={decimal!r} must be '.' or ','")
    if not isinstance(delimiter, str | None):
        raise TypeError(f"delimiter must be a string, not {type(delimiter).__name__}")
    delimiter = "\t" if delimiter == r"\t" else delimiter  # as a shell passes it
    if delimiter is not None and (len(delimiter.encode()) != 1 or delimiter in '"\n\r\0'):
        raise ValueError(f"delimiter={delimiter!r} must be one ASCII character, not a quote or LF")
    chosen = weight if weight is False else _column("weight", weight)
    ends = _column("tail", tail), _column("head", head)
    if not isinstance(encoding, str | None):
        raise TypeError(f"encoding must be a string, not {type(encoding).__name__}")
    sheet = _column("sheet", sheet)
    checked = options.Options(chosen, *ends, header, delimiter, decimal, sheet, encoding)
    edges, kind = formats.read(path, format, checked)
    return edges.to_graph(kind, directed, from_file=True)


def _column(name: str, value: Any) -> str | int | None:
    if isinstance(value, bool) or not isinstance(value, str | numbers.Integral | None):
        raise TypeError(f"{name} must be a name or a number, not {value!r}")
    return int(value) if isinstance(value, numbers.Integral) else value
