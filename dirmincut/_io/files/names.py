"""From the names in a file to vertex numbers and labels."""

import re
import secrets
import unicodedata
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._core.base.arrays import Indices
from ..._core.text import tokens
from ..columns.contents import is_missing, shown
from .cells import Column, Int64s, Rows

_INTEGER = r"0|-?[1-9][0-9]{0,99}"
# How pandas, NumPy and R write an integer that passed through a float: 12.0, 1.2e+01, 1e+05.
_AS_FLOAT = r"-?(0|[1-9][0-9]*)(\.0+|(\.[0-9]+)?[eE]\+[0-9]+)"


def number_vertices(tail: Column, head: Column) -> tuple[Indices, Indices, list[Any]]:
    """Return (tail, head, labels): integers in rising order, or texts as they first appear."""
    # The common case of small integers needs no hashing and no sorting.
    if (a := _small_integers(tail)) is not None and (b := _small_integers(head)) is not None:
        used = np.zeros(max(a.max(), b.max()) + 1, bool)
        used[a] = used[b] = True
        rank = np.cumsum(used, dtype=np.int32) - 1
        return rank.take(a), rank.take(b), np.flatnonzero(used).tolist()
    codes, names = _distinct(tail, head)
    kind, whole, _ = names.numbers()
    if (kind == tokens.INTEGER).all():
        whole, order = np.unique(whole, return_inverse=True)
        codes = order.astype(np.int32).take(codes)
        return codes[0::2], codes[1::2], whole.tolist()
    texts: list[Any] = names.texts()
    if "" in texts:
        tail.refuse(codes[0::2] == texts.index(""), "the tail", "")
        head.refuse(codes[1::2] == texts.index(""), "the head", "")
    integers = all(re.fullmatch(_INTEGER, text) or _is_whole_float(text) for text in texts)
    if integers:
        texts = [int(text if re.fullmatch(_INTEGER, text) else float(text)) for text in texts]
    labels = sorted(set(texts)) if integers else list(dict.fromkeys(texts))
    if integers or len(labels) < len(texts):  # several spellings may be one name
        number = {label: i for i, label in enumerate(labels)}
        codes = np.array([number[each] for each in texts], np.int32).take(codes)
    if not integers and (pair := _lookalikes(labels)):
        x, y = (f"{shown(labels[v])} (line {tail.lines[(codes == v).argmax() // 2]})" for v in pair)
        message = f"{x} and {y} differ only in case, width or a full stop, but are two vertices"
        warnings.warn(message, stacklevel=2)
    words = [] if integers else np.flatnonzero(kind != tokens.INTEGER)[:3].tolist()
    if 0 < len(words) < min(3, len(texts) - 1) and all(is_missing(texts[v]) for v in words):
        message = f"{shown(texts[words[0]])} looks like a missing number, but is read as a vertex"
        warnings.warn(message, stacklevel=2)
    return codes[0::2], codes[1::2], labels


def declared_labels(names: Sequence[str | None], fallback: Sequence[str]) -> list[Any]:
    """Labels for declared vertices: `names` if all have distinct ones, or else `fallback`."""
    texts = [unicodedata.normalize("NFC", name) for name in names if name]
    texts = list(fallback) if len(set(texts)) < len(fallback) else texts
    return list(map(int, texts)) if all(re.fullmatch(_INTEGER, text) for text in texts) else texts


def occurs(names: list[str], rows: Rows) -> bool:
    """Whether any of `names` is in the first two columns."""
    wanted = set(names) - {""}
    # The first rows usually settle it.
    parts = (_distinct(part.column(0), part.column(1))[1] for part in (rows[:200], rows[200:]))
    return any(not wanted.isdisjoint(part) for part in parts)


def _small_integers(column: Column) -> Int64s | None:
    kind, whole, _ = column.numbers()
    small = len(column) and whole.min() >= 0 and whole.max() <= 8 * len(column)
    return whole if small and (kind == tokens.INTEGER).all() else None


def _distinct(tail: Column, head: Column) -> tuple[Indices, Column]:
    """A code for the tail and the head of each row in turn, and the text of each code."""
    cells = np.stack([tail.cells, head.cells], axis=1).ravel()
    codes, examples = tokens.factorize(*tail.buffer, cells, secrets.randbits(64))
    return codes, Column(tail.buffer, examples, np.zeros_like(examples))


def _is_whole_float(text: str) -> bool:
    return bool(re.fullmatch(_AS_FLOAT, text)) and float(text) % 1 == 0 and abs(float(text)) < 2**53


def _lookalikes(labels: list[str]) -> tuple[int, int] | None:
    """Two vertices that are likely one, mistyped. Single letters such as a and A are not."""
    seen: dict[str, int] = {}
    # Among very many names such pairs arise by chance, and nobody typed them.
    for v, label in enumerate(labels if len(labels) <= 20_000 else []):
        key = unicodedata.normalize("NFKC", label).casefold().removesuffix(".")
        if (len(key) > 1 or key.isdigit()) and seen.setdefault(key, v) != v:
            return seen[key], v
    return None
