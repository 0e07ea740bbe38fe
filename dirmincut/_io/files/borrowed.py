"""The binary formats, which other libraries read for us: npz, Parquet and xlsx."""

import csv
import io
from dataclasses import replace
from typing import Any

from ..columns.contents import UNCOMPUTED, shown
from ..columns.roles import Columns
from ..columns.vocabulary import means, named_ends
from ..edges import Edges, matrix_edges
from ..objects.convert import as_graph
from ..objects.tables import arrow_frame, from_table
from . import edge_list
from .numerals import check_isolated
from .options import Options
from .sources import as_utf8, check_unpacked, library, refusing_damage


def read_npz(data: bytes, options: Options, limit: int) -> Edges:
    with refusing_damage("npz"):
        matrix = library("scipy.sparse", "npz").load_npz(io.BytesIO(data))
    check_isolated(max(matrix.shape), most_used=2 * matrix.data.size)
    graph = as_graph(matrix, weight=options.weight)
    weights = None if options.weight is False else graph.weight
    return matrix_edges(graph.tail, graph.head, weights, range(graph.n))


def read_parquet(data: bytes, options: Options, limit: int) -> Edges:
    parquet = library("pyarrow.parquet", "Parquet")
    with refusing_damage("Parquet"):
        about = parquet.read_metadata(io.BytesIO(data))
        groups = [about.row_group(k) for k in range(about.num_row_groups)]
        # A run of equal cells takes no room in the file, but would take two bytes each as text.
        size = sum(max(g.total_byte_size, 2 * g.num_rows * g.num_columns) for g in groups)
    check_unpacked(size, limit)
    with refusing_damage("Parquet"):
        paths = [about.schema.column(j).path for j in range(about.num_columns)]
        table = parquet.ParquetFile(io.BytesIO(data), read_dictionary=paths).read(use_threads=False)
        table.validate(full=True)
    try:
        return from_table(arrow_frame(table), options.weight, options.tail, options.head)
    except TypeError as error:  # the file is at fault, not the argument
        raise ValueError(str(error)) from None
    except ValueError as error:
        raise ValueError(str(error).removesuffix(" in as_graph")) from None


def read_xlsx(data: bytes, options: Options, limit: int) -> Edges:
    """One sheet, as the CSV file that it would be saved as."""
    sheets = _sheets(data, limit, results=False)
    title = _choose_sheet(sheets, options.sheet)
    rows = sheets[title]
    formulas = [(r, j) for r, row in enumerate(rows) for j, s in enumerate(row) if s == UNCOMPUTED]
    if formulas:
        results = _sheets(data, limit, results=True)[title]
        saved = [results[r][j] for r, j in formulas]
        # Programs that do not compute save no result, or 0 for every formula.
        for (r, j), result in zip(formulas, saved, strict=True) if set(saved) != {"0"} else ():
            rows[r][j] = UNCOMPUTED if result is None else result
        formulas = [(r, j) for r, j in formulas if rows[r][j] == UNCOMPUTED]
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(rows)
    try:
        if not any(map(any, rows)):
            raise ValueError(f"the sheet {shown(title)} is empty")
        table = as_utf8(text.getvalue())
        edges = edge_list.read(table, replace(options, delimiter=","), typed=True)
        if formulas and UNCOMPUTED in edges.labels:
            raise ValueError(f"a vertex is called {UNCOMPUTED!r}")
    except ValueError as error:
        if not formulas:
            raise
        raise ValueError(
            f"row {formulas[0][0] + 1} of the sheet {shown(title)} has a formula that was never "
            f"computed; open and save the workbook in a spreadsheet program ({error})"
        ) from None
    edges.choices.insert(0, f"sheet {shown(title)}")
    return edges


def _sheets(data: bytes, limit: int, results: bool) -> dict[str, list[list[Any]]]:
    """Each cell as text. A formula is UNCOMPUTED, or with `results` its saved one or None."""
    openpyxl = library("openpyxl", "xlsx")

    def text(cell: Any) -> str | None:
        if cell.value is None:  # a formula that gave the empty text has a type of its own
            return None if results and cell.data_type == "n" else ""
        return UNCOMPUTED if cell.data_type == "f" else str(cell.value)

    sheets: dict[str, list[list[Any]]] = {}
    size = 0
    with refusing_damage("xlsx"):
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some writers understate them
            rows = sheets[sheet.title] = []
            for row in sheet.rows:
                rows.append(list(map(text, row)))
                if (size := size + 32 + len(row) + sum(map(len, filter(None, rows[-1])))) > limit:
                    break
    check_unpacked(size, limit)
    return sheets


def _choose_sheet(sheets: dict[str, list[list[Any]]], wanted: str | int | None) -> str:
    if wanted is not None:
        titles = list(sheets)
        return titles[Columns(titles, where="in the workbook").find("sheet", wanted)]
    tables = [name for name, rows in sheets.items() if any(sum(map(bool, r)) > 1 for r in rows)]
    found = [name for name in tables if means(name, "(edge|link|arc)(s| ?list)")]
    found = found or [name for name in tables if any(map(named_ends, sheets[name][:30]))] or tables
    if not found:
        raise ValueError("no sheet of the workbook holds a table")
    if len(found) > 1:
        listed = ", ".join(map(shown, found[:12]))
        raise ValueError(f"cannot tell which of the sheets {listed} to read; pass sheet=...")
    return found[0]
