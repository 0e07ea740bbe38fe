"""Text split into rows of cells, which stay in the file's buffer until they are asked for."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._core.base.arrays import Floats, Indices, Mask
from ..._core.text import tokens
from ..columns.contents import shown

Int64s: TypeAlias = NDArray[np.int64]

BLANKS = " "  # as a delimiter: any run of spaces and tabs


def opening_lines(data: bytes, comments: str = "") -> Iterator[str]:
    """The lines that are not blank, stripped and cut to a length that is safe to match."""
    lines = (line[0][:4096].decode(errors="ignore").strip() for line in re.finditer(rb"\S.*", data))
    return (text for text in lines if text and text[0] not in comments)


@dataclass(frozen=True)
class Column:
    """Some cells, and the line of each. Cell c is the ``size[c]`` bytes from ``start[c]``."""

    buffer: tuple[bytes, Int64s, Indices]  # data, start, size
    cells: Int64s
    lines: Int64s
    unit: str = "line"  # what `lines` counts

    @classmethod
    def of(cls, texts: Sequence[str], lines: Any, unit: str = "line") -> "Column":
        encoded = [text.encode() for text in texts]
        size = np.fromiter(map(len, encoded), np.int32, len(texts))
        # A separator keeps a quote at the end of one cell from seeming to open the next.
        buffer = b"\n".join(encoded), np.cumsum(size + 1, dtype=np.int64) - size - 1, size
        return cls(buffer, np.arange(len(texts), dtype=np.int64), np.array(lines, np.int64), unit)

    def __len__(self) -> int:
        return len(self.cells)

    def __getitem__(self, which: Any) -> "Column":
        cells = np.ascontiguousarray(self.cells[which])
        return Column(self.buffer, cells, self.lines[which], self.unit)

    def __iter__(self) -> Iterator[str]:
        for at in range(0, len(self), 1024):
            yield from self[at : at + 1024].texts()

    def joined(self, other: "Column") -> "Column":
        cells, lines = np.append(self.cells, other.cells), np.append(self.lines, other.lines)
        return Column(self.buffer, cells, lines, self.unit)

    def texts(self) -> list[str]:
        return tokens.decode(*self.buffer, self.cells)

    def sizes(self) -> Indices:
        return self.buffer[2].take(self.cells)

    def numbers(self, decimal: str = ".") -> tuple[NDArray[np.uint8], Int64s, Floats]:
        """Each cell's kind, as `tokens` names them, and its value as an integer and a float."""
        return tokens.parse_numbers(*self.buffer, self.cells, ord(decimal))

    def starts_with(self, characters: str) -> Mask:
        """The cells that start with one of these characters, outside quotes."""
        if not any(each in self.buffer[0] for each in characters.encode()):
            return np.zeros(len(self), bool)
        text, start = np.frombuffer(self.buffer[0], np.uint8), self.buffer[1].take(self.cells)
        initial = text.take(start, mode="clip")
        found: Mask = np.any([initial == each for each in characters.encode()], axis=0)
        if found.any():
            found &= (self.sizes() > 0) & ((start == 0) | (text.take(start - 1) != ord('"')))
        return found

    def refuse(self, wrong: Any, what: str, fault: str, kind: type[Exception] = ValueError) -> None:
        """Raise for the first of the `wrong` cells, given as a mask or as positions."""
        for text in (first := self[wrong][:1]):
            problem = f"{what} {shown(text)} {fault}" if text else f"{what} is missing"
            raise kind(f"{self.unit} {first.lines[0]}: {problem}")


@dataclass(frozen=True)
class Rows:
    """Row r is the ``width[r]`` cells from ``first[r]``, and starts on line ``lines[r]``."""

    buffer: tuple[bytes, Int64s, Indices]
    first: Int64s
    width: Int64s
    lines: Int64s

    @classmethod
    def split(cls, data: bytes, delimiter: str = BLANKS, *, strict: bool = True) -> "Rows":
        start, size, first, lines, unclosed = tokens.split(data, ord(delimiter))
        if unclosed and strict:
            raise ValueError(f"line {unclosed}: a quote is not closed")
        if strict and not len(lines):
            raise ValueError("the file has only empty fields")
        return cls((data, start, size), first[:-1], np.diff(first), lines)

    def __len__(self) -> int:
        return len(self.first)

    def __getitem__(self, which: Any) -> "Rows":
        return Rows(self.buffer, self.first[which], self.width[which], self.lines[which])

    def starts_with(self, characters: str) -> Mask:
        return Column(self.buffer, self.first, self.lines).starts_with(characters)

    def without(self, characters: str) -> "Rows":
        """The rows that start with none of these characters."""
        unwanted = self.starts_with(characters)
        count = np.count_nonzero(unwanted)
        return self[count:] if unwanted[:count].all() else self[~unwanted]

    def narrowed(self, width: Any) -> "Rows":
        return Rows(self.buffer, self.first, np.minimum(self.width, width), self.lines)

    def before_remarks(self, least: int = 1) -> "Rows":
        """Each row up to a cell that starts with #, after the first `least`."""
        if not self or self.buffer[0].find(b"#", self.buffer[1][self.first[0]]) < 0:
            return self
        row, cells = self.flattened(least)
        marked, width = cells.starts_with("#"), self.width.copy()
        np.minimum.at(width, row[marked], (cells.cells - self.first[row])[marked])
        return self.narrowed(width)

    def texts(self, r: Any) -> list[str]:
        cells = self.first[r] + np.arange(self.width[r], dtype=np.int64)
        return Column(self.buffer, cells, self.lines).texts()

    def column(self, j: int) -> Column:
        """Cell `j` of each row, or an empty cell where the row is too short."""
        cells = self.first + j
        cells[self.width <= j] = 0
        return Column(self.buffer, cells, self.lines)

    def filled(self, j: int) -> Column:
        filled = (column := self.column(j)).sizes() > 0
        return column if filled.all() else column[filled]

    def flattened(self, skip: int = 0) -> tuple[Int64s, Column]:
        """Every cell after the first `skip` of its row, and the row that it is in."""
        width = np.maximum(self.width - skip, 0)
        row = np.repeat(np.arange(len(self), dtype=np.int64), width)
        cells = (self.first + skip - (np.cumsum(width) - width))[row] + np.arange(len(row))
        return row, Column(self.buffer, cells, self.lines[row])

    def require_width(self, least: int, most: int, hint: str = "") -> None:
        for r in np.flatnonzero((self.width < least) | (self.width > most))[:1]:
            expected = least if self.width[r] < least else most
            bound = "" if least == most else "at least " if expected == least else "at most "
            raise self.error(r, f"has {self.width[r]} field(s), but needs {bound}{expected}{hint}")

    def error(self, r: Any, fault: str) -> ValueError:
        return ValueError(f"line {self.lines[r]}: {shown(' '.join(self.texts(r)))} {fault}")
