"""Weights, vertex numbers and declared sizes, from the ways in which files spell them."""

import math
import re
from collections.abc import Container
from typing import Any

import numpy as np

from ..._core.base.arrays import INFINITE, Mask
from ..._core.text.tokens import FLOAT, INTEGER, OTHER
from ..._model.limits import check_size
from ..columns.contents import LONGEST, is_number, parse_number, shown
from .cells import Column, Int64s

_TOO_LARGE = "the weight", "does not fit in 64 bits", OverflowError
# A label costs about 100 bytes, and a header can ask for any number of them in a few bytes.
_MAX_ISOLATED = 2_000_000


def read_weights(column: Column, decimal: str | None, delimiter: str | None = None) -> Any:
    """Return checked weights for Graph: exact integers if all are whole, or else floats."""
    kind, whole, real = column.numbers(decimal or ".")
    mark = decimal or _find_decimal(column, kind, real, delimiter)
    if mark != (decimal or "."):
        kind, whole, real = column.numbers(mark)
    too_large = []
    for i, text in zip(np.flatnonzero(kind == OTHER), column[kind == OTHER], strict=True):
        value = parse_number(text, mark)
        if value is None or value < 0:
            fault = "is NaN" if text.lower().lstrip("+-") == "nan" else "is not a number"
            fault += f" with decimal={mark!r}" if is_number(text) else ""
            column.refuse([i], "the weight", fault if value is None else "is negative")
        elif value > 1.7976931348623157e308 and re.search(r"\d", text):
            column.refuse([i], *_TOO_LARGE)
        elif isinstance(value, int) and value <= INFINITE:
            real[i], whole[i], kind[i] = value, value, INTEGER
        else:
            real[i], kind[i] = value, FLOAT
            too_large += [i] if isinstance(value, int) else []
    column.refuse(real < 0, "the weight", "is negative")
    floats = kind == FLOAT
    if not floats.any():
        return whole
    infinite = np.isinf(real)
    floats[too_large] = floats[infinite] = False
    if floats.any() and (
        (real != np.floor(real)).any()
        or real[floats].max() >= 2**53
        or np.minimum(real[~infinite], 2.0**63).sum() >= 2.0**62.9
    ):
        return real
    column.refuse(too_large, *_TOO_LARGE)
    whole[floats] = real[floats]
    return np.where(infinite, math.inf, whole.astype(object)) if infinite.any() else whole


def read_optional_weights(column: Column, decimal: str | None) -> Any:
    """In a format where an edge without a weight weighs 1."""
    given = read_weights(column[column.sizes() > 0], decimal)
    weights = np.ones(len(column), given.dtype)
    weights[column.sizes() > 0] = given
    return weights


def read_vertices(column: Column, n: int, *, signed: bool = False) -> Int64s:
    """Vertex numbers from 1 to `n`, as indices from 0."""
    real = np.abs(column.numbers()[2]) if signed else column.numbers()[2]
    wrong = (real < 1) | (real > n) | (real != np.floor(real))
    column.refuse(wrong, "the vertex", f"is not a number from 1 to {n}")
    return real.astype(np.int64) - 1


def read_sizes(line: int, vertices: str, arcs: str = "0") -> tuple[int, int]:
    """The numbers of vertices and arcs that a header declares, within the limits."""
    try:
        for text in vertices, arcs:
            if not (text.isascii() and text.isdigit() and len(text) <= LONGEST):
                raise ValueError(f"the size {shown(text)} is not a whole number")
        check_size(int(vertices), int(arcs))
    except ValueError as error:
        raise ValueError(f"line {line}: {error}") from None
    return int(vertices), int(arcs)


def check_isolated(n: int, *ends: Any, most_used: int | None = None) -> None:
    """Refuse a declared size that the file's edges do not bear out."""
    spare = n - _MAX_ISOLATED
    used = sum(map(len, ends)) if most_used is None else most_used
    if 0 < spare <= used and ends:
        used = int(np.count_nonzero(np.bincount(np.concatenate(ends))))
    if spare > used:
        raise ValueError(
            f"the file declares {n:,} vertices, and those without an edge are more than the "
            f"limit of {_MAX_ISOLATED:,}"
        )


def check_count(line: int, declared: int, found: int, what: str) -> None:
    if declared != found:
        raise ValueError(f"line {line} declares {declared:,} {what}, but the file has {found:,}")


def nonzero(entries: Column, gaps: Container[str] = ()) -> Mask:
    """The entries of a matrix that are arcs, or else faults to be reported with the weights."""
    kind, _, real = entries.numbers()
    words = (kind == OTHER) & (entries.sizes() > 0)
    texts = ("0" if text.lower() in gaps else text for text in entries[words])
    real[words] = [parse_number(s, ".") != 0 and parse_number(s, ",") != 0 for s in texts]
    return np.not_equal(real, 0)


def _find_decimal(column: Column, kind: Any, real: Any, delimiter: str | None) -> str:
    """The decimal mark, from the first weight that can be read in only one way."""
    doubtful: list[Any] = []
    # Cells that the kernel could not read come first: without a comma there is little doubt.
    for chosen in kind == OTHER, kind == FLOAT:
        for i, text in zip(np.flatnonzero(chosen), column[chosen], strict=True):
            point, comma = parse_number(text, "."), parse_number(text, ",")
            if (point is None) != (comma is None):
                return "." if comma is None else ","
            doubtful = doubtful or ([i] if point != comma else [])
        if not doubtful and not _may_be_grouped(kind, real, delimiter):
            break
    fault = "may have a decimal mark or a thousands mark; pass decimal='.' or decimal=','"
    column.refuse(doubtful, "the weight", fault)
    return "."


def _may_be_grouped(kind: Any, real: Any, delimiter: str | None) -> bool:
    """Whether a table's 4.000 may be four thousand, by the bare integers beside it."""
    if delimiter in (None, ";") or not (kind == FLOAT).any() or not (kind == INTEGER).any():
        return delimiter == ";"  # which spreadsheets write where the decimal mark is a comma
    dotted, bare = real[kind == FLOAT], real[kind == INTEGER].max()
    # No program writes both 4.000 and 750 as fractions, and 750 would dwarf 1.234.
    signs = [(np.round(dotted.clip(0, 1000), 2) == dotted).any(), bare >= max(100, dotted.max())]
    return bool(bare < 1000) and (all(signs) if delimiter == "," else any(signs))
