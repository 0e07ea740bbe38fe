"""Tables: CSV, TSV, SNAP and the like, with or without a header, or an adjacency matrix."""

import io
import re
import warnings
from typing import Any

import numpy as np

from ..columns.contents import is_number, shown
from ..columns.roles import Columns
from ..columns.vocabulary import QUANTITY, means, named_ends
from ..edges import Edges, table_edges
from . import matrices
from .adjacency_lists import refuse_attached_weights
from .attributes import DeclaredGraph
from .cells import BLANKS, Column, Rows, opening_lines
from .delimiters import find_delimiter
from .header import lists_hint, refuse_weighted_lists, split_counts, split_header, usual_width
from .names import number_vertices
from .numerals import check_isolated, read_weights
from .options import Options

_MARKERS = "#%"
_SEP_LINE = rb'(?i)"?sep=([\t -/:-@|])"?[,;\t ]*(?=\n)'
_MAX_COLUMNS = 2**14
_DICT_ROW = re.compile(r"([^{]++)(\{(?:['\"].*)?\})")
_ITEM = re.compile(
    r"""\s*(['"])([^'"]*+)\1:\s*+"""
    r"""('(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|\[[^][]*+\]|\([^()]*+\)|\{[^{}]*+\}|[^,{}]++)[,}]"""
)


def read(data: bytes, options: Options, *, typed: bool = False) -> Edges:
    """`typed` says that a spreadsheet holds the cells: no thousands marks, no stray delimiters."""
    unasked = options.tail is None and options.head is None
    if unasked and _DICT_ROW.fullmatch(next(opening_lines(data, "#"), "")):
        return _read_dictionaries(data, options)
    comments, rows, delimiter = _split(data, options)
    by_blanks, style = delimiter == BLANKS, None if typed else delimiter
    may_be_square = unasked and not options.weight
    if may_be_square and (edges := _matrix(rows, options, style, asked=False)):
        return edges
    whole, rows = rows, _without_remarks(rows, by_blanks)
    if may_be_square and rows is not whole and (edges := _matrix(rows, options, style, False)):
        return edges
    counts, rows = (rows[:0], rows) if options.header is False else split_counts(rows)
    above = comments[comments.lines < rows.lines[0]]
    names = _commented_header(above, rows) if options.header is not False else []
    start = above.lines[-1] if names else 0
    if not names:
        if unasked and not named_ends(rows.texts(0)):
            refuse_attached_weights(rows[:200].column(1), rows[:1000].column(0))
            if options.weight is None:
                refuse_weighted_lists(rows)
        names, body = split_header(rows, None if counts else options.header, by_blanks)
        start, rows = rows.lines[len(rows) - len(body) - 1] if names else 0, body
    if names and rows and re.fullmatch(r"[-:]{6,}", "".join(rows.texts(0))[:200]):
        rows = rows[1:]  # the rule under a Markdown or SQL header
    if not rows:
        raise ValueError("the file has a header, but no arcs")
    width, rows = _fit(rows, names, style)
    table = Columns(names or [""] * width, rows.column, rows.filled)
    a, b, j, _ = roles = table.roles(options.tail, options.head, options.weight)
    tail, head, labels = ends = number_vertices(rows.column(a), rows.column(b))
    if names and isinstance(labels[0], str) and names[a] in labels and names[b] in labels:
        again = (tail == labels.index(names[a])) & (head == labels.index(names[b]))
        if again.any() and rows.texts(int(again.argmax())) == names:
            raise rows.error(again.argmax(), "repeats the header")
    if unasked and not names and isinstance(labels[0], str):
        spare = width > 2 and j != 2 and np.bincount(tail).max() == 1
        if spare and not set(labels).isdisjoint(rows.filled(2)[:1000]):
            raise ValueError(
                "the third column names vertices too; for lists of neighbours pass "
                "format='adjlist', and for an edge list name the ends with tail=..., head=..."
            )
    alike = comments[(comments.lines > start) & (comments.width > max(a, b))]
    if alike := alike[alike.width <= width]:
        shaped = (alike.lines > rows.lines[0]) & (alike.width == width)
        _check_comments(alike, shaped, (a, b, j), set(map(str, labels)), by_blanks)

    def weigh(parts: list[tuple[int, Any]]) -> Any:
        first, *others = (rows.column(k)[chosen] for k, chosen in parts)
        return read_weights(first.joined(*others) if others else first, options.decimal, style)

    edges = table_edges(table, roles, ends, weigh)
    notes = (" ".join(above.texts(r)) for r in range(len(above)))
    if any(re.match(r"(?i)[#%]+ ?undirected (graph|network)\b", note) for note in notes):
        edges.undirected = True
    if counts:
        _apply_counts(edges, counts, len(rows), whole, strict=not options.header)
    return edges


def read_matrix(data: bytes, options: Options) -> Edges:
    _, rows, delimiter = _split(data, options)
    edges = _matrix(rows, options, delimiter, asked=True)
    assert edges is not None
    return edges


def _matrix(rows: Rows, options: Options, style: str | None, asked: bool) -> Edges | None:
    edges = None if options.header is False else matrices.labelled(rows, options, style)
    return edges or matrices.unlabelled(rows, options, style, asked)


def _split(data: bytes, options: Options) -> tuple[Rows, Rows, str]:
    """The comments, the other rows and the delimiter."""
    delimiter = options.delimiter
    if declared := re.match(_SEP_LINE, data):  # Excel's own way to name the delimiter
        delimiter, data = delimiter or declared[1].decode(), data[declared.end() :]
    delimiter = delimiter or find_delimiter(data)
    comments, rows = _split_comments(Rows.split(data, delimiter))
    if not rows:
        raise ValueError("the file has no arcs")
    if rows.width.max() > _MAX_COLUMNS:
        raise rows.error(rows.width.argmax(), f"exceeds the limit of {_MAX_COLUMNS:,} fields")
    return comments, rows, delimiter


def _without_remarks(rows: Rows, by_blanks: bool) -> Rows:
    """Drop what only some rows hold after a #, or beyond an empty column."""
    if (least := rows.width[len(rows) // 2 :].min()) == rows.width.max():
        return rows
    if by_blanks:
        wide = rows.width.max() > max(least, 2) and rows[-1:].width[0] > 1
        return rows.before_remarks(max(int(least), 2)) if wide else rows
    used = [rows[:200].column(j).sizes().any() for j in range(min(rows.width.max(), 200))]
    gaps = [j for j in range(len(used)) if not used[j] and sum(used[:j]) >= 2]
    for j in gaps[:3]:
        inside = np.any([rows.column(k).sizes() > 0 for k in range(j)], axis=0)
        beside = rows.width > j
        if rows.column(j).sizes().any() or beside[inside][1:].all():
            continue
        top = rows.texts(int(beside.argmax()))
        if not any(means(cell, QUANTITY) for cell in top[j:]) and len(named_ends(top)) == len(
            named_ends(top[:j])
        ):
            return rows.narrowed(j)[inside]
    return rows


def _fit(rows: Rows, names: list[str], style: str | None) -> tuple[int, Rows]:
    """The table's width, which all rows must keep to, and those rows."""
    width, by_blanks = len(names) or usual_width(rows), style == BLANKS
    if not by_blanks and (wide := rows[rows.width > width]):
        notes = not any(map(is_number, wide.flattened(width)[1]))
        # An unquoted delimiter in a name would have pushed text into the last column.
        if names and notes and (style is None or all(map(is_number, wide.column(width - 1)))):
            rows = rows.narrowed(width)
        elif not names and not is_number(rows.texts(int(rows.width.argmax()))[-1]):
            width = int(rows.width.max())  # a column of occasional notes
    if rows.width.min() < (least := width if by_blanks else 2) or rows.width.max() > width:
        hint = "; quote a name that holds the delimiter" if rows.width.max() > width else ""
        rows.require_width(least, width, ("" if names else lists_hint(rows)) or hint)
    return width, rows


def _apply_counts(edges: Edges, counts: Rows, m: int, whole: Rows, strict: bool) -> None:
    """Check a first line like `n` or `n m`, and keep the vertices that it shows to have no arc."""
    numbers, labels = [int(text) for text in counts.flattened()[1]], edges.labels
    numbered = isinstance(labels[0], int) and labels[0] >= 0
    n = len(labels) if numbers == [m] else numbers[0]
    if len(numbers) == 1:
        fits = n == len(labels) or (numbered and n - labels[-1] in (0, 1))
    else:
        n = numbers[1] if numbers[0] == m != numbers[1] != numbers[0] else n
        fits = m in numbers[:3]
    first = int(numbered and labels[0] > 0)
    fits = fits and (n == len(labels) or (numbered and labels[-1] < n + first))
    if strict and not fits:
        fault = f"has {counts.width[0]} field(s), unlike the rows below, and does not count their "
        sizes = f"{len(labels):,} vertices and {m:,} arcs"
        raise counts.error(0, fault + sizes + lists_hint(whole))
    if fits and n > len(labels):
        number = np.array(labels, np.int64) - first
        edges.tail, edges.head = number[edges.tail], number[edges.head]
        check_isolated(n, most_used=len(labels))
        edges.labels = range(first, first + n)
    edges.choices.insert(0, f"counts on line {counts.lines[0]}")


def _split_comments(rows: Rows) -> tuple[Rows, Rows]:
    """A row of the table's shape that starts with a mark is an arc if heads start so too."""
    marked = rows.starts_with(_MARKERS)
    if not marked.any():
        return rows[:0], rows
    full = np.flatnonzero(marked & (rows.width == usual_width(rows.without(_MARKERS) or rows)))
    firsts = rows.column(0)[full].texts()
    hashtag = np.array([bool(re.match(r"[#%]\w", text)) for text in firsts], bool)
    heads = rows.column(1)[np.append(np.flatnonzero(~marked), full[hashtag])]
    if names := set(heads[heads.starts_with(_MARKERS)]):
        marked[full[hashtag | np.array([text in names for text in firsts], bool)]] = False
    return rows[marked], rows[~marked]


def _check_comments(
    comments: Rows, shaped: Any, roles: tuple[int, int, Any], vertices: set[str], by_blanks: bool
) -> None:
    """Drop no row in silence that could be an arc. The `shaped` look like the rows around them."""
    (a, b, j), skipped = roles, []
    for r in range(len(comments)):
        first, *rest = comments.texts(r)
        cells = [first.lstrip(_MARKERS).strip(), *rest, ""]
        known = (cells[a] in vertices) + (cells[b] in vertices)
        weighted = j is not None and is_number(cells[min(j, len(cells) - 1)])
        if (known or weighted or shaped[r]) and (cells[0] or not by_blanks):
            # With a space after the mark, it is most likely prose or a disabled arc.
            likely = re.match(r"[#%]+ ", first) and (known == 2 or not (known or weighted))
            if not (by_blanks or likely):
                fault = "if it is an arc, quote its first field; if not, delete the line"
                raise comments.error(r, f"could be a comment or an arc; {fault}")
            skipped.append(r)
    if skipped:
        fault = f"looks like an arc, but is skipped as a comment ({len(skipped):,} such in all)"
        warnings.warn(str(comments.error(skipped[0], fault)), stacklevel=4)


def _commented_header(comments: Rows, rows: Rows) -> list[str]:
    """The names in a last comment such as `# FromNodeId ToNodeId`, unless a header follows."""
    if not comments or named_ends(rows.texts(0)):
        return []
    names, width = comments.texts(len(comments) - 1), usual_width(rows)
    names[0] = names[0].lstrip(_MARKERS).strip()
    names = names if names[0] or len(names) == width else names[1:]
    # Prose can hold "from" and "to" as well, so the names must be in the usual places.
    usual = [{0, 1}] if names[:1] != [""] else [{1, 2}]
    return names if len(names) == width and list(map(set, named_ends(names)[:1])) == usual else []


def _read_dictionaries(data: bytes, options: Options) -> Edges:
    """As NetworkX writes by default: ``a b {'weight': 3}``."""
    graph = DeclaredGraph()
    for line, raw in enumerate(io.BytesIO(data), 1):
        text = raw.decode().strip()
        if not text or (text[0] == "#" and not text.endswith("}")):
            continue
        row = _DICT_ROW.fullmatch(text)
        # The character before the brace is the delimiter.
        ends = row[1].rstrip(" ").removesuffix(row[1][-1]).split(row[1][-1]) if row else []
        if row is None or len(ends) != 2:
            raise ValueError(f"line {line}: {shown(text)} is not two names and a dictionary")
        edge = graph.add_edge(line, ends[0], ends[1], True, {})
        at = 2 if row[2] == "{}" else 1
        while item := _ITEM.match(row[2], at):
            value = re.sub(r"^np\.\w+\((.*)\)$", r"\1", item[3]).strip("'\"")
            graph.add_attribute(edge, item[2], value)
            at = item.end()
        if at != len(row[2]):
            raise ValueError(f"line {line}: cannot read the attributes {shown(row[2][at:])}")
    column = Column.of(graph.ends, [line for line in graph.lines for _ in range(2)])
    tail, head, labels = number_vertices(column[0::2], column[1::2])
    return graph.weighed(Edges(tail, head, None, labels), options)
