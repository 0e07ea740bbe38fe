"""From the caller's source, sink and terminals to checked vertex numbers."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from ..._core.base.arrays import Indices, indices_of
from ..._model.derived import given_mask
from ..._model.question import Question
from ..._model.results import Problem
from ..._model.structure import Structure
from . import scalars

_GLOBAL = Question()


def vertex_number(structure: Structure, vertex: Any, role: str) -> int:
    """The number of one vertex; `role` names the argument in an error."""
    if structure.labels is not None:
        number = structure.labels.find(vertex)
        if number is None:
            raise ValueError(f"{role} {vertex!r} is not a vertex of the graph")
        if isinstance(vertex, bool | np.bool_) and not isinstance(structure.name(number), bool):
            raise TypeError(f"{role} must hold vertices, not truth values such as {vertex!r}")
        return number
    if isinstance(vertex, np.ndarray) and vertex.ndim == 0:
        vertex = vertex.item()
    if isinstance(vertex, bool) or not isinstance(vertex, int | np.integer):
        raise TypeError(f"{role} must be an integer vertex index, not {vertex!r}")
    if not 0 <= vertex < structure.n:
        raise ValueError(f"{role} {vertex} is out of range for {structure.n} vertices")
    return int(vertex)


def vertex_set(structure: Structure, given: Any, role: str) -> Indices | None:
    """One vertex, a collection or a mask. A tuple that is itself a label is that vertex."""
    if given is None:
        return None
    if isinstance(given, tuple) and structure.shape and len(given) == len(structure.shape) > 1:
        raise ValueError(
            f"{role} is a tuple, which could be one cell or some vertices; pass a mask, or a list "
            "of vertex numbers such as np.ravel_multi_index gives"
        )
    labels = structure.labels
    is_label = labels is not None and labels.find(given) is not None
    if not is_label and (mask := given_mask(structure, given, role)) is not None:
        if not mask.any():
            raise ValueError(f"{role} is empty: its mask is all False")
        return indices_of(mask)
    if isinstance(given, np.ndarray):
        given = given.tolist()
    if is_label or isinstance(given, str | bytes) or not isinstance(given, Iterable):
        return np.array([vertex_number(structure, given, role)], np.int32)
    items = list(given)
    if not items:
        raise ValueError(f"{role} is empty")
    plain = labels is None and set(map(type, items)) == {int}
    if not (plain and min(items) >= 0 and max(items) < structure.n):
        items = [vertex_number(structure, each, role) for each in items]
    return np.array(sorted(set(items)), np.int32)


def root_shares(structure: Structure, root: Any) -> dict[int, int]:
    """By vertex number: from one vertex, a collection with equal shares, or a mapping to shares."""
    if isinstance(root, Mapping):
        if not root:
            raise ValueError("root is empty")
        return {
            vertex_number(structure, name, "root"): scalars.integer(
                f"the share of {name!r}", share, 1
            )
            for name, share in root.items()
        }
    is_series = hasattr(root, "items") and not isinstance(root, Hashable)
    if is_series and given_mask(structure, root, "root") is None:
        raise TypeError(
            f"a {type(root).__name__} as root could hold roots or shares; "
            "pass list(root) for the first, or dict(root) for the second"
        )
    roots = vertex_set(structure, root, "root")
    if roots is None:
        raise TypeError("root must be a vertex, not None")
    return dict.fromkeys(roots.tolist(), 1)


def read_question(structure: Structure, source: Any, sink: Any, terminals: Any = None) -> Question:
    if structure.n < 2:
        raise ValueError(f"a cut needs at least two vertices, but the graph has {structure.n}")
    if source is None and sink is None and terminals is None:
        return _GLOBAL
    sources = vertex_set(structure, source, "source")
    sinks = vertex_set(structure, sink, "sink")
    chosen = vertex_set(structure, terminals, "terminals")
    problem = Problem(*(_named(structure, part) for part in (sources, sinks, chosen)))
    pinned, role = (sinks, "sink") if sources is None else (sources, "source")
    if sources is not None and sinks is not None:
        if chosen is not None:
            raise ValueError("terminals cannot be combined with both a source and a sink")
        both = set(sources.tolist()).intersection(sinks.tolist())
        if both:
            name = structure.name(min(both))
            raise ValueError(f"source and sink must differ, but vertex {name!r} is in both")
    elif pinned is None:
        if chosen is not None and len(chosen) < 2:
            raise ValueError("without a source or sink, terminals needs at least two vertices")
    elif chosen is not None:
        free = np.ones(structure.n, bool)
        free[pinned] = False
        chosen = chosen[free[chosen]]
        if len(chosen) == 0:
            raise ValueError(f"terminals holds no vertex other than the {role}")
    elif len(pinned) == structure.n:
        raise ValueError(f"the {role} holds every vertex, so the other side would be empty")
    return Question(sources, sinks, chosen, problem)


def _named(structure: Structure, vertices: Indices | None) -> tuple[Any, ...] | None:
    if vertices is None:
        return None
    return tuple(vertices.tolist() if structure.labels is None else structure.labels.of(vertices))
