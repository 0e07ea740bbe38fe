"""Which columns of a table hold the tail, the head, the weight and the way back."""

import re
import warnings
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ..._core.base.arrays import Mask
from . import vocabulary
from .contents import GAPS, is_numeric, numeric_share
from .table import SAMPLE_ROWS, Table, folded, text_of
from .vocabulary import FLAG_OR_LABEL, IDENTIFIER, QUANTITY, ROW_NUMBER, means, named_ends, plain

_ARROWS = {"->", "-->", "=>", "<-", "<->", "--", "-", ">", ":", "\u2192"}
_DIRECTIONS = {"directed", "undirected"}


class Roles(NamedTuple):
    tail: int
    head: int
    weight: int | None
    both_ways: tuple[int, int] | None  # a quantity along each row's arc, and against it


class Columns(Table):
    def roles(self, tail: Any, head: Any, weight: Any) -> Roles:
        """The columns for these three options, of which None means "find it"."""
        taken = None if weight is None else self.weight(weight, [])
        free = self._occupied()  # of which the first may be the index that pandas and R write
        if tail is None and head is None and taken is None:
            self.refuse_a_cross_table(free)
        if len(free) > 2 and any(self.names) and means(self.names[free[0]], "|unnamed 0|index"):
            free = free[self.names[free[1]] != "" or not is_numeric(self.filled(free[2])) :]
        ends = self._ends(tail, head, [j for j in free if j != taken], weight is None)
        if len({*ends, taken}) < 3:
            raise ValueError("tail=..., head=... and weight=... must be different columns")
        free = [j for j in free if j not in ends]
        for j in free[:1] if free[:1] < [min(ends)] else ():
            if [means(cell, vocabulary.TOTAL) for cell in self.cells(j)[-2:]] == [False, True]:
                raise ValueError("the last row holds totals, not an arc; delete it")
        # In front of the ends, a nameless column that counts the rows is what it seems.
        front = [j for j in free if j < min(ends) and self.names[j] in ("", j)]
        counting = [j for j in front[:1] if self._counts_rows(j, least=2)]
        pairs = {j: back for j, back in self._ways_back().items() if {j, back}.isdisjoint(ends)}
        chosen = self.weight(weight, [j for j in free if j not in (*pairs.values(), *counting)])
        # Without weights, the likeliest pair still says which arcs exist.
        ahead = min(pairs, key=self._unlikeliness, default=None) if weight is False else chosen
        if ahead in pairs:
            return Roles(*ends, chosen, (ahead, pairs[ahead]))
        self.warn_of_a_way_back()
        return Roles(*ends, chosen, None)

    def weight(self, wanted: Any, free: Iterable[int], *, sole: bool = True) -> int | None:
        """The `free` column called weight or, if `sole`, the only one that holds quantities."""
        if wanted is not None:
            return None if wanted is False else self.find("weight", wanted, numbered=sole)
        names = {j: self.names[j] for j in free}
        found = [j for j in names if names[j] == "weight"]
        found = found or [j for j in names if means(names[j], "weight")]
        if len(found) == 1:
            for rival in [j for j in names if means(names[j], r"(.* )?cap(acity)?( .*)?")][:1]:
                message = (
                    f"the weights are {self._listed(found)}, though there is a capacity too; pass "
                    f"weight={self._listed([rival])} to use that, or weight={self._listed(found)}"
                )
                warnings.warn(message, stacklevel=2)
            return found[0]
        shares = {
            j: (sole and means(name, QUANTITY)) or numeric_share(self.filled(j))
            for j, name in names.items()
            if not found and not means(name, f"{IDENTIFIER}|{FLAG_OR_LABEL}")
        }
        found = sorted(found or (j for j in shares if shares[j] >= 0.5), key=self._unlikeliness)
        if sole and len(found) == 1:
            if self._is_flag(found[0]):
                return None
            # Behind the ends, a few weights often do so by chance.
            if self._counts_rows(found[0], least=3 if found[0] == 0 and len(self.cells(0)) else 5):
                warnings.warn(
                    f"the weights are {self.called(found[0])}, though it only counts the rows; "
                    "pass weight=False if every edge weighs 1",
                    stacklevel=2,
                )
            return found[0]
        mixed = [j for j in shares if sole and shares[j] >= 0.1]
        if not (found or mixed):
            return None
        doubt = f"the weight could be any of the columns {self._listed(found)}"
        if not sole:
            doubt = f"the edges have no one 'weight', but have numbers in {self._listed(found)}"
        elif not found:
            doubt = f"the column {self._listed(mixed[:1])} mixes numbers and text"
        first = (found or mixed)[0]
        # Nothing speaks for one nameless column over another.
        example = "..." if self.names[first] in ("", first) else self._listed([first])
        raise ValueError(
            f"{doubt}; choose one, as in weight={example}, "
            "or pass weight=False to give every edge weight 1"
        )

    def warn_of_a_way_back(self) -> None:
        """For where no column is read as the opposite direction."""
        plainly = [j for j, name in enumerate(self.names) if means(name, "(reverse|return) .+")]
        for j in [*self._ways_back().values(), *filter(self._is_numeric, plainly)][:1]:
            message = f"{self.called(j)} seems to be for the opposite direction, but gives no arcs"
            warnings.warn(message, stacklevel=2)

    def open_rows(self, ahead: int, back: int) -> tuple[Mask, Mask]:
        """Where these two give an arc. A negative entry closes a way, as a gap does a way back."""

        def is_open(cell: Any) -> bool:
            return not re.match(r"[-\u2212].*[1-9iI]", str(cell).partition("e")[0])

        gaps = (cell is None or folded(cell) in GAPS for cell in self.cells(back))
        there, home = (np.fromiter(map(is_open, self.cells(j)), bool) for j in (ahead, back))
        return there, home & ~np.fromiter(gaps, bool)

    def undirected(self) -> Mask | bool:
        """The rows that Gephi's Type column calls undirected."""
        for j, name in enumerate(self.names):
            if means(name, "type") and set(map(folded, self.cells(j)[:1])) & _DIRECTIONS:
                return np.array([folded(cell) == "undirected" for cell in self.cells(j)])
        return False

    def _ends(self, tail: Any, head: Any, free: list[int], weighing: bool) -> tuple[int, int]:
        if len(self.names) < 2:
            raise ValueError(f"an edge table needs two columns, but this one has: {self._listed()}")
        pairs = named_ends(self.names)
        if tail is not None or head is not None:
            a = None if tail is None else self.find("tail", tail)
            b = None if head is None else self.find("head", head)
            spare = [j for j in (pairs[0] if pairs else (0, 1)) if j not in (a, b)]
            ends = spare[0] if a is None else a, spare[-1] if b is None else b
            if pairs or None not in (a, b) or self._plausible(*ends, free):
                return ends
        elif len(pairs) == 1:
            return pairs[0]
        elif not pairs and len(free) >= 2:
            if self._may_be_a_matrix(free):
                raise self._doubtful_matrix()
            if self._plausible(free[0], free[1], free) and self._passes_as_tails(
                weighing, *free[:20]
            ):
                return free[0], free[1]
        raise ValueError(
            f"cannot tell which of the columns {self._listed()} hold an arc's ends; name both "
            f"with {self._naming_ends()}"
        )

    def _passes_as_tails(self, weighing: bool, a: int, b: int, *others: int) -> bool:
        """A first column without repeats may be the tails of a ring or a tree, or number the rows.

        What tells them apart is which two columns form a walk, or have more names in common.
        """
        first, second = ([*map(text_of, self.cells(j)[:SAMPLE_ROWS])] for j in (a, b))
        if not others or len(set(first)) < len(first) or len(first) < 3:
            return True
        if not self._is_numeric(others[0]) or means(self.names[others[0]], QUANTITY):
            return True
        third = [*map(text_of, self.cells(others[0])[:SAMPLE_ROWS])]
        walks = _is_a_walk(first, second) or _is_a_walk(second, first)
        if walks and not _is_a_walk(second, third):
            return True
        tails = {tail for tail, head in zip(first, second, strict=True) if tail != head}
        heads, next_ones = set(second), self._sample(others[0])
        here, there = (len(heads & each) / len(heads | each) for each in (tails, next_ones))
        if there < here and not (self._counts_rows(a, least=5) and 2 * len(heads) <= len(first)):
            return True
        if not ((there and len(first) > 5) or self._counts_rows(a, least=3)):
            return True
        if weighing and sum(map(self._is_numeric, others)) > 1 and not any(self.names):
            return False  # the weight is in doubt too, and choosing one would not settle it
        warnings.warn(
            f"the tail is {self.called(a)}, though it may only number the rows; if so, name the "
            f"ends with {self._naming_ends()}",
            stacklevel=2,
        )
        return True

    def _counts_rows(self, j: int, least: int) -> bool:
        cells = [*map(text_of, self.filled(j)[:SAMPLE_ROWS])]
        if len(cells) < least or self._unlikeliness(j) < len(vocabulary.LIKELY_WEIGHTS):
            return False
        start = int(cells[0]) if re.fullmatch("[0-9]{1,18}", cells[0]) else 0
        counted = cells == [*map(str, range(start, start + len(cells)))]
        return counted and (start < 2 or len(cells) > 4)

    def _ways_back(self) -> dict[int, int]:
        pairs = vocabulary.ways_back(self.names).items()
        return {
            j: back
            for j, back in pairs
            if not means(self.names[j], f"{IDENTIFIER}|{FLAG_OR_LABEL}")
            and self._is_numeric(j)
            and self._is_numeric(back)
        }

    def _plausible(self, a: int, b: int, free: list[int]) -> bool:
        """Whether nothing speaks against taking these two columns for the tail and the head."""
        first, second = self.names[a], self.names[b]
        if any(means(name, f"{QUANTITY}|value|date|time(stamp)?|year") for name in (first, second)):
            return False
        others = [j for j in free[:20] if j not in (a, b)]
        if vocabulary.contradict_order(first, second) or (others and means(first, ROW_NUMBER)):
            return False
        if self.share_a_name(a, b):
            return True
        tails, heads = self._sample(a), self._sample(b)
        numeric = [is_numeric([*map(text_of, self.cells(j)[:200])]) for j in (a, b)]
        if all(numeric):  # unless one of the two has fractions
            return not others or ("." in "".join(tails)) == ("." in "".join(heads))
        # The second column may be a relation or an arrow, as in `a likes b` and `a -> b`.
        if (heads and heads <= _ARROWS) or any(self.share_a_name(a, j) for j in others):
            return False
        if any(self.share_a_name(b, j) and not is_numeric(self.filled(j)) for j in others):
            return False
        # Names on one side and numbers on the other: a table of vertices, unless it is a star.
        star = first in ("", 0) and min(len(tails), len(heads)) == 1
        return not any(numeric) or star or means(second, ".+ id")

    def _is_flag(self, j: int) -> bool:
        """Whether a column has only noughts and ones, under a word that is no quantity."""
        if len(str(self.names[j])) < 3 or self._unlikeliness(j) < len(vocabulary.LIKELY_WEIGHTS):
            return False
        cells, name = self.filled(j), self._listed([j])
        if any(text_of(cell) not in ("0", "1") for cell in cells) or "0" not in map(text_of, cells):
            return False
        message = f"{name} holds only 0 and 1, so it counts as a flag; pass weight={name} to use it"
        warnings.warn(message, stacklevel=2)
        return True

    def _unlikeliness(self, j: int) -> int:
        hits = [bool(re.search(each, plain(self.names[j]))) for each in vocabulary.LIKELY_WEIGHTS]
        return [*hits, True].index(True)


def _is_a_walk(tails: list[str], heads: list[str]) -> bool:
    """Whether each row's arc begins where the one above it ends."""
    return tails[1:] == heads[:-1]
