"""The structures of a reversed graph and of a subgraph, which keep the caller's names."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from .._core.base.arrays import Indices, Mask, indices_of
from .._core.graph import scans
from .labels import Labels
from .structure import Structure

_OPPOSITE = {"source": "sink", "sink": "source", "terminals": "terminals"}


def reversed_structure(old: Structure) -> Structure:
    new = Structure(*scans.group_by(old.n, old.head), old.tail, old.head)
    new.labels = old.labels
    new.terminals = {_OPPOSITE[role]: named for role, named in (old.terminals or {}).items()}
    if old.edges is not None:  # a multigraph's (tail, head, key), or a name without a direction
        new.edges = [(e[1], e[0], *e[2:]) if isinstance(e, tuple) else e for e in old.edges]
    return new


def induced_structure(old: Structure, kept: Mask) -> tuple[Structure, Indices]:
    """The structure on the `kept` vertices, and the old index of each of its arcs."""
    vertices, arcs = indices_of(kept), indices_of(kept[old.tail] & kept[old.head])
    number = np.cumsum(kept, dtype=np.int32) - 1
    new = Structure.from_arcs(number[old.tail[arcs]], number[old.head[arcs]], len(vertices))
    new.labels, new.terminals = Labels(old.names(vertices), known_distinct=True), {}
    if old.edges is not None:
        new.edges = old.edges_of(arcs, old.tail[arcs])
    for role, named in (old.terminals or {}).items():
        several = isinstance(named, tuple)  # no label from a file is one
        if left := [name for name in (named if several else [named]) if kept[old.number(name)]]:
            new.terminals[role] = tuple(left) if several else named
    return new, arcs


def given_mask(structure: Structure, given: Any, role: str) -> Mask | None:
    """Truth values, one for each vertex in C order, as a flat mask. None for anything else."""
    listed = isinstance(given, list | tuple) and len(given) == structure.n > 0
    if listed:
        if not all(isinstance(each, bool | np.bool_) for each in given):
            return None
    elif not hasattr(given, "__array__") or isinstance(given, np.generic):
        return None
    mask, labels = np.asarray(given), structure.labels
    if mask.dtype != bool or mask.ndim == 0:
        return None
    if labels is not None and mask.ndim == 1 and len(mask):
        first = labels.find(bool(mask[0]))
        if first is not None and isinstance(labels.names[first], bool):  # vertices so called
            return None
    if hasattr(given, "loc") and mask.ndim == 1:  # a pandas Series goes by name
        return mask_of_names(structure, list(given.index[mask]))
    if mask.ndim > 1 and structure.shape not in (None, mask.shape):
        raise ValueError(f"{role} has shape {mask.shape}, but the grid has shape {structure.shape}")
    if mask.size != structure.n:
        raise ValueError(
            f"{role} is a mask of {mask.size} truth values, but there are {structure.n} vertices"
        )
    return np.ma.filled(given, False).ravel() if np.ma.isMaskedArray(given) else mask.ravel()


def mask_of_names(structure: Structure, names: Any) -> Mask:
    if (mask := given_mask(structure, names, "vertices")) is not None:
        return mask
    if isinstance(names, str | bytes) or not isinstance(names, Iterable):
        raise TypeError(f"vertices must be a collection of vertices, not {names!r}")
    labels = structure.labels or Labels(range(structure.n), known_distinct=True)
    kept = np.zeros(structure.n, bool)
    for name in names.tolist() if isinstance(names, np.ndarray) else names:
        if (v := labels.find(name)) is None:
            raise ValueError(f"{name!r} is not a vertex of the graph")
        if isinstance(name, bool | np.bool_) and not isinstance(labels.names[v], bool):
            raise TypeError(f"vertices must hold vertices, not truth values such as {name!r}")
        kept[v] = True
    return kept
