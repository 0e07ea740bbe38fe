"""What every reader returns: edges, an account of how they were read, and their way to arcs."""

import numbers
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import Mask
from .._model.graph import Graph
from .._model.labels import Labels
from .._model.structure import Structure
from .columns.roles import Columns, Roles

# A number of any sign for each arc, not yet checked, or None if all weigh 1.
Arcs: TypeAlias = tuple[Structure, Any]
_NUMBER = numbers.Real | Decimal | np.bool_


@dataclass
class Edges:
    tail: NDArray[Any]
    head: NDArray[Any]
    weight: Any  # an array or a list, or None for all 1
    labels: Sequence[Any]
    undirected: Mask | bool = False  # as the input says, for each edge or for all
    terminals: dict[str, Any] = field(default_factory=dict)
    weighed_by: str = "weights as the format defines them"
    choices: list[str] = field(default_factory=list)  # what else the reader decided
    by_vertex: bool = False  # lists and matrices give an undirected edge at both its ends

    def arcs(self) -> Arcs:
        return self._arcs(self._doubled(None, from_file=False))

    def to_graph(self, kind: str, directed: bool | None = None, from_file: bool = False) -> Graph:
        """Only a file's reader has the option `directed`, so only it may be told of that."""
        doubled = self._doubled(directed, from_file)
        graph = Graph._on(*self._arcs(doubled))
        direction = "directed"
        if directed is False or (directed is None and np.any(self.undirected)):
            direction = "undirected" if directed is False or np.all(self.undirected) else "mixed"
        weights = "every weight 1" if self.weight is None else self.weighed_by
        graph._reading = ", ".join([kind, *self.choices, weights, direction])
        return graph

    def _arcs(self, doubled: Mask | bool) -> Arcs:
        labels = Labels(self.labels, known_distinct=True)
        structure, weights = arcs_of((self.tail, self.head), labels, self.weight, doubled)
        structure.terminals = self.terminals
        return structure, weights

    def _doubled(self, directed: bool | None, from_file: bool) -> Mask | bool:
        """The edges that get a reverse. One that is listed from both its ends needs none."""
        wanted = self.undirected if directed is None else not directed
        if not np.any(wanted) or (directed is False and np.any(self.undirected)):
            return wanted
        both = (self.tail != self.head) & wanted
        tail, head = self.tail[both], self.head[both]
        if not (count := np.count_nonzero(mirrored(tail, head))):
            return wanted
        weight = None if self.weight is None else np.asarray(self.weight)[both]
        symmetric = count == len(tail) and is_symmetric(tail, head, weight)
        if symmetric and self.by_vertex:
            return False
        if directed is False and not (symmetric or self.by_vertex):
            return wanted  # opposite arcs of their own weights, which the caller adds up
        once = symmetric and directed is None
        outcome = "once" if once else "twice"
        if from_file and symmetric and np.all(wanted):
            outcome += f"; pass directed={not once} if that is wrong"
        message = f"{count:,} undirected edges are listed in both directions, and each pair counts"
        warnings.warn(f"{message} {outcome}", stacklevel=4)
        return False if once else wanted


def table_edges(
    table: Columns,
    roles: Roles,
    ends: tuple[Any, Any, Sequence[Any]],
    weigh: Callable[[list[tuple[int, Any]]], Any],
) -> Edges:
    """Row i is edge i, unless a column is for the way back: those arcs follow all the others.

    `ends` has each row's tail and head, and the labels. `weigh` reads some rows of some columns.
    """
    tail, head, labels = ends
    choices = [f"tail {table.called(roles.tail)}", f"head {table.called(roles.head)}"]
    parts: list[tuple[int, Any]] = [] if roles.weight is None else [(roles.weight, slice(None))]
    undirected = False if roles.both_ways else table.undirected()
    if roles.both_ways:
        ahead, back = table.open_rows(*roles.both_ways)
        tail, head = np.append(tail[ahead], head[back]), np.append(head[ahead], tail[back])
        parts = parts and list(zip(roles.both_ways, (ahead, back), strict=True))
        choices.append(f"reverse arcs from {table.called(roles.both_ways[1])}")
    edges = Edges(tail, head, weigh(parts) if parts else None, labels, undirected, choices=choices)
    if roles.weight is not None:
        edges.weighed_by = f"weight {table.called(roles.weight)}"
    return edges


def matrix_edges(tail: Any, head: Any, weight: Any, labels: Sequence[Any]) -> Edges:
    choices = ["a matrix with a row for each tail"]
    weights = "the entries as weights"
    return Edges(tail, head, weight, labels, weighed_by=weights, choices=choices, by_vertex=True)


def arcs_of(
    ends: tuple[Any, Any],
    labels: Labels | int,
    weights: Any,
    undirected: Mask | bool,
    names: Sequence[Any] | None = None,
) -> Arcs:
    """The edges in order, then the reverses of undirected ones. `names` has one for each edge."""
    tail, head = ends
    back = np.flatnonzero((tail != head) & undirected)
    n = labels if isinstance(labels, int) else len(labels.names)
    structure = Structure.from_arcs(np.append(tail, head[back]), np.append(head, tail[back]), n)
    structure.labels = None if isinstance(labels, int) else labels
    if names is not None:
        structure.edges = [*names, *(names[i] for i in back.tolist())] if len(back) else names
    if isinstance(weights, np.ndarray):
        return structure, np.append(weights, weights[back])
    return structure, None if weights is None else weights + [weights[i] for i in back.tolist()]


def check_numbers(values: list[Any], name: Any, describe: Callable[[int], str]) -> None:
    if all(issubclass(kind, _NUMBER) for kind in set(map(type, values))):
        return
    i = next(i for i, value in enumerate(values) if not isinstance(value, _NUMBER))
    otherwise = "or pass weight=False to give every edge weight 1"
    if values[i] is None:
        fault = "its weight is missing; fill it in (math.inf is uncuttable)"
        raise ValueError(f"{describe(i)} has no {name!r}: {fault}, {otherwise}")
    fault = "not a number; convert the weights to numbers"
    raise TypeError(f"the {name!r} of {describe(i)} is {values[i]!r}, {fault}, {otherwise}")


def mirrored(tail: NDArray[Any], head: NDArray[Any]) -> Mask:
    """The edges, other than loops, that are also listed the other way round."""
    if (tail <= head).all() or (tail >= head).all():
        return np.zeros(len(tail), bool)
    tail, head = tail.astype(np.int64), head.astype(np.int64)
    return np.asarray(np.isin(tail << 32 | head, head << 32 | tail) & (tail != head))


def is_symmetric(tail: NDArray[Any], head: NDArray[Any], weight: Any) -> bool:
    weight = np.zeros(len(tail)) if weight is None else weight.astype(float)
    ahead, back = np.array([weight, tail, head]), np.array([weight, head, tail])
    return np.array_equal(ahead[:, np.lexsort(ahead)], back[:, np.lexsort(back)])
