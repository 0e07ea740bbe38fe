"""Finding where a table's data starts, below any title and header."""

import re

import numpy as np

from ..columns.contents import is_missing, is_number, is_numeric, is_quantity
from ..columns.vocabulary import QUANTITY, means, named_ends
from .cells import Rows
from .names import occurs

_MOST_TITLE_ROWS = 30
_SAMPLE_ROWS = 200


def usual_width(rows: Rows) -> int:
    """The most common number of fields among the first rows; in a tie, the greater."""
    widths, counts = np.unique(rows.width[:_SAMPLE_ROWS], return_counts=True)
    counts[widths < 2] = 0
    return int(widths[::-1][counts[::-1].argmax()])


def lists_hint(rows: Rows) -> str:
    """Advice for rows of unequal widths, if each is about its own vertex and names others."""
    rows = rows[:5000]
    firsts, later = set(rows.column(0)), rows.flattened(2)[1][:_SAMPLE_ROWS].texts()
    fits = len(firsts) == len(rows) and later and firsts.union(rows.column(1)).issuperset(later)
    return "; for lists of neighbours, pass format='adjlist'" if fits else ""


def refuse_weighted_lists(rows: Rows) -> None:
    """Rows like `a b 5 c 3`, each about its own vertex."""
    rows = rows[:_SAMPLE_ROWS]
    if rows.width.max() < 5 or not (rows.width % 2).all() or len(set(rows.column(0))) < len(rows):
        return
    cells = rows.flattened(1)[1]
    if all(map(is_number, cells[1::2][:_SAMPLE_ROWS])) and occurs(rows.filled(3).texts(), rows):
        raise ValueError(
            "the rows look like lists of neighbours with weights, which are not read; if each is "
            "one arc, name its weight with weight=..."
        )


def split_counts(rows: Rows) -> tuple[Rows, Rows]:
    """The first line or two, if they hold whole numbers and are not as wide as the table."""
    k = 0
    while k < min(2, len(rows) - 1) and (k == 0 or rows.width[:2].max() == 1):
        words = rows.texts(k)
        if len(words) > 4 or not all(re.fullmatch("[0-9]{1,18}", word) for word in words):
            break
        if (rows.width[k + 1 + (k == 0 and rows.width[1] == 1) :] == len(words)).any():
            break
        k += 1
    return rows[:k], rows[k:]


def split_header(rows: Rows, header: bool | None, by_blanks: bool) -> tuple[list[str], Rows]:
    """Return the column names, if there are any, and the rows of data."""
    width = usual_width(rows)
    if width < 2:
        raise ValueError(
            f"unknown format: {rows.error(0, 'and the lines below have one field each')}; "
            "if this is an edge list, pass delimiter=..., or encoding=... if that is not text"
        )
    top = [rows.texts(r) for r in range(min(len(rows), _MOST_TITLE_ROWS))]
    fits = [len(row) == width or (len(row) > width and not by_blanks) for row in top]
    if header is not False and (named := _named_header(rows, top, fits)) is not None:
        return top[named], rows[named + 1 :]
    first = fits.index(True) if any(fits) else 0
    if header is None:
        header = _is_header(rows[first:])
    body = rows[first + header :]
    for r in range(first):
        if not _is_title(top[r], body, header or rows.lines[first] > rows.lines[first - 1] + 1):
            title = "" if occurs(top[r][:1], body) else "; put # before a title"
            hint = lists_hint(rows) or title
            raise rows.error(r, f"has {len(top[r])} field(s), but needs {width}{hint}")
    return top[first] if header else [], body


def _named_header(rows: Rows, top: list[list[str]], fits: list[bool]) -> int | None:
    """The row that names the ends, like `from,to`, if nothing above it can be an arc."""
    for r, row in enumerate(top):
        if not fits[r]:
            continue
        if any(is_number(cell) for cell in row[2 if len(row) > 2 else 0 :]):
            # A title may hold a year, but then an empty line sets it apart.
            if r + 1 == len(top) or is_number(row[0]):
                return None
            if rows.lines[r + 1] > rows.lines[r] + 1:
                continue
            if not _has_plain_pair(row) or occurs(
                [row[j] for j in named_ends(row)[0]], rows[r + 1 :]
            ):
                return None
        if not (pairs := named_ends(row)):
            continue
        body = rows[r + 1 :]
        if any(occurs(top[k][:2], body[:_SAMPLE_ROWS]) for k in range(r) if fits[k]):
            return None
        words = _labels_numbers(row, body)
        if any(word not in row[:2] for word in words):
            return r
        # Vertices may be called node1 and node2, or source and sink.
        ends = [row[j] for j in pairs[0]]
        return None if occurs(ends, body[:_SAMPLE_ROWS] if words else body) else r
    return None


def _has_plain_pair(row: list[str]) -> bool:
    """Whether it names the ends by words. Numbered ones, as in node1, may be vertices."""
    return any(not re.search(r"\d", row[a] + row[b]) for a, b in named_ends(row))


def _labels_numbers(row: list[str], body: Rows) -> list[str]:
    """The words of `row` that stand above a column of numbers."""
    words = [j for j, cell in enumerate(row[:200]) if not (is_missing(cell) or is_quantity(cell))]
    return [row[j] for j in words if is_numeric(body[:_SAMPLE_ROWS].filled(j))]


def _is_title(row: list[str], body: Rows, set_apart: bool) -> bool:
    """Whether a row of the wrong width above the table cannot be a faulty arc."""
    if is_number(row[0]) or (len(row) > 1 and occurs(row[:2], body[:_SAMPLE_ROWS])):
        return False
    return bool(set_apart) or is_numeric(body[:_SAMPLE_ROWS].filled(0))


def _is_header(rows: Rows) -> bool:
    row, body = rows.texts(0), rows[1:]
    fault = "could be a header or an arc"
    if any(is_number(cell) for cell in row):
        if not _may_be_sizes(row, body) and not _may_be_names(row, body):
            return False
    elif words := _labels_numbers(row, body):
        if not row[0] or any(means(word, QUANTITY) for word in words):
            return True
        if not occurs(row[:2], body[:_SAMPLE_ROWS]):
            return True
        if all(word in row[:2] for word in words):  # s and t among numbered vertices
            return False
        fault += " with a weight that is not a number"
    elif len(row) > 2 and is_numeric(body[:_SAMPLE_ROWS].filled(2)):
        return False  # an arc whose weight is bad, which is reported later
    elif occurs(row[:2], body) and not (means(row[0], "source") and named_ends(row)):
        return False
    raise rows.error(0, f"{fault}; pass header=True or header=False")


def _may_be_names(row: list[str], body: Rows) -> bool:
    """Whether a row that holds a number may still be a header, like `shop,client,2024`."""
    words_above_numbers = not is_number(row[0]) and is_numeric(body[:_SAMPLE_ROWS].filled(0))
    below = row[2:] + (body.texts(0)[2:] + body.texts(len(body) - 1)[2:] if body else [])
    years = [re.fullmatch(r"(19|20)\d\d", cell) is not None for cell in below]
    words = not re.search(r"\d", "".join(row[:2]))
    dated = words and len(body) > 1 and years[:1] == [True] and not years[-1]
    return (words_above_numbers or dated or bool(named_ends(row))) and not occurs(row[:2], body)


def _may_be_sizes(row: list[str], body: Rows) -> bool:
    """Whether the row counts the vertices and the arcs below it, as `n m` or `n n m`."""
    if len(body) < 2 or row[-1] != str(len(body)) or row[:-1] not in (row[:1], row[:1] * 2):
        return False
    ends = np.append(body.column(0).numbers()[1], body.column(1).numbers()[1])
    if ends.min() not in (0, 1) or row[0] != str(ends.max() + 1 - ends.min()):
        return False
    return len(row) == 3 or not all(occurs([cell], body) for cell in row)
