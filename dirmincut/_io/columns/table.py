"""A table's columns by name and content, and whether it is a matrix instead of a list."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from . import vocabulary
from .contents import GAPS, is_missing, is_numeric, is_quantity, parse_number, shown
from .vocabulary import QUANTITY, means, named_ends, plain

_ENTRIES = GAPS | {"true", "false"}
_GENERIC = "column|field|unnamed|variable|node|vertex"
SAMPLE_ROWS = 1000
_IN_A_FILE = "in the file"


@dataclass
class Table:
    """A column without a name is called "" in a file, and by its number in a data frame."""

    names: Sequence[Any]
    cells: Callable[[int], Any] = lambda j: []  # texts or Python values, to slice and to iterate
    filled: Callable[[int], Any] = lambda j: []  # the same without the empty ones
    where: str = _IN_A_FILE  # completes "x is not ..."

    def find(self, option: str, wanted: Any, *, numbered: bool = True) -> int:
        """The column with this name, in any letter case, or with this number from 0."""
        found = [j for j, name in enumerate(self.names) if name == wanted]
        found = found or [j for j, name in enumerate(self.names) if folded(name) == folded(wanted)]
        if len(found) > 1:
            raise ValueError(f"{option}={wanted!r} fits columns {found}; pass one of the numbers")
        if found or (numbered and str(wanted).isdecimal() and int(wanted) < len(self.names)):
            return found[0] if found else int(wanted)
        raise ValueError(f"{option}={wanted!r} is not {self.where}; choose from: {self._listed()}")

    def called(self, j: int) -> str:
        return f"column {j}" if self.names[j] == "" else shown(self.names[j])

    def share_a_name(self, a: int, b: int) -> bool:
        return not self._sample(a).isdisjoint(self._sample(b))

    def matrix(self) -> list[int] | None:
        """For a labelled adjacency matrix: the column of names, then that of each row's vertex."""
        if len(self.names) < 3 or not 2 <= len(self.cells(0)) <= 2 * len(self.names):
            return None
        corner, *rest = self._occupied() or [0]
        across, down = [text_of(self.names[j]) for j in rest], [*map(text_of, self.cells(corner))]
        if set(across) != set(down):
            across, down = [*map(folded, across)], [*map(folded, down)]
        n, odd = len(rest), sorted(set(across) ^ set(down))
        numbered = across == [str(j) for j in range(n)]
        if n < 2 or len(odd) > (0 if numbered else n - 1) or len(set(down)) < len(down):
            return None
        left = [self.names[corner], *down][: 3 if n == 2 else 1]
        if left[0] != "" and any(map(is_quantity, left)):
            return None  # the first row is an arc like the others
        both = [j for j, name in zip(rest[:20], across, strict=False) if name in down]
        samples = [[folded(cell) for cell in self.filled(j)[:20]] for j in both]
        votes = [[s in _ENTRIES or is_quantity(s) for s in each] for each in samples]
        if not any(map(any, votes)) or any(len(each) > 1 and not any(each) for each in votes):
            return None  # a column of text
        if numbered and n <= 3:  # two or three edges under the default names are square too
            floats, hollow = not any(map(str.isdigit, samples[0])), self.is_hollow(rest)
            if floats and hollow and down == across:
                return [corner, *rest]
            if floats or hollow or (n == 3 and "0" in samples[2]):
                raise self._doubtful_matrix()
            return None
        totals = [name for name in (across[-1], down[-1]) if means(name, vocabulary.TOTAL)]
        if odd or totals or n != len(down):
            fault = "holds totals" if totals else "is not the name of one row and one column"
            name = shown((totals or odd or [max(across, key=across.count)])[0])
            raise ValueError(f"the table looks like an adjacency matrix, but {name} {fault}")
        return [corner, *map(dict(zip(across, rest, strict=True)).__getitem__, down)]

    def refuse_a_cross_table(self, columns: list[int]) -> None:
        """Distinct names down the side and only numbers beside them show no edges."""
        if len(columns) < 3 or named_ends(self.names):
            return
        side, *rest = columns[:20]
        if any(means(self.names[j], f"{QUANTITY}|.+ id") for j in rest):
            return
        names = self.cells(side)[:SAMPLE_ROWS]
        if not len(self._sample(side)) == len(names) > 1:
            return
        # Numbered rows are as usual in an edge list, unless the columns are like Shop A, Shop B.
        stem, *other_stems = {plain(self.names[j]).rpartition(" ")[0] for j in rest}
        alike = len(rest) > 2 and len(stem) > 3 and not other_stems and not means(stem, _GENERIC)
        if any(map(is_quantity, names)) and not alike:
            return
        star = len(self._sample(rest[0])) == 1 and self.names[side] == self.names[rest[0]]
        if not star and all(map(self._is_numeric, rest)) and not self.share_a_name(side, rest[0]):
            raise ValueError(
                "the table looks like a matrix whose rows and columns are not the same vertices, "
                "which is not read: list one arc in each row instead; if it does list arcs, name "
                f"their ends with {self._naming_ends()}"
            )

    def is_hollow(self, square: list[int]) -> bool:
        """Whether the diagonal holds what a matrix has there: zeros and gaps, or infinities."""
        cells = (cell for r, j in enumerate(square) for cell in self.cells(j)[r : r + 1])
        texts = {folded(cell).replace(",", ".") for cell in cells}
        return texts == {"inf"} or all(s in GAPS or parse_number(s, ".") == 0 for s in texts)

    def _may_be_a_matrix(self, free: list[int]) -> bool:
        if not len(self.cells(0)) == len(free) > 2 or not all(map(self._is_numeric, free[:20])):
            return False
        if any(means(name, QUANTITY) for name in self.names):
            return False
        ends = (parse_number(text, ".") for j in free[:2] for text in self._sample(j))
        return len(free) > 4 or self.is_hollow(free) or any(end and end % 1 > 0 for end in ends)

    def _doubtful_matrix(self) -> ValueError:
        in_a_file = self.where == _IN_A_FILE
        remedy = (
            "pass format='matrix'" if in_a_file else "name its rows and columns by the vertices"
        )
        return ValueError(
            f"the table could be an adjacency matrix: if so, {remedy}; if it lists edges, name "
            f"their ends with {self._naming_ends()}"
        )

    def _naming_ends(self) -> str:
        return "tail=..., head=..." + ("" if self.where == _IN_A_FILE else " in as_graph")

    def _occupied(self) -> list[int]:
        return [j for j, name in enumerate(self.names) if name != "" or len(self.filled(j))]

    def _is_numeric(self, j: int) -> bool:
        return is_numeric(self.filled(j))

    def _sample(self, j: int) -> set[str]:
        cells = self.cells(j)[:SAMPLE_ROWS]
        return {text_of(cell) for cell in cells if isinstance(cell, str) or not is_missing(cell)}

    def _listed(self, which: Sequence[int] | None = None) -> str:
        """Columns by name, or by number where they have none."""
        which = range(len(self.names)) if which is None else which
        words = [str(j) if self.names[j] == "" else shown(self.names[j]) for j in which[:12]]
        return ", ".join(words) + (", ..." if len(which) > 12 else "") or "none"


def folded(name: Any) -> str:
    return unicodedata.normalize("NFKC", str(name)).casefold().strip()


def text_of(cell: Any) -> str:
    """A cell as a file would spell it, so that 7, 7.0 and "7" are alike."""
    return str(cell).removesuffix(".0")
