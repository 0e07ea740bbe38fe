"""Choose what a picture shows: all of a small graph, or the surroundings of the cut."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import Floats, Mask
from .._model.graph import Graph
from .split import SEPARATOR, SINK, SOURCE, Split

_RINGS = 4  # the surroundings reach this many arcs from the cut


@dataclass(frozen=True, slots=True)
class Scene:
    """The chosen vertices, renumbered from 0, and their arcs: parallel ones added up, no loops."""

    vertices: NDArray[Any]
    names: list[Any]
    role: NDArray[Any]
    tail: NDArray[Any]
    head: NDArray[Any]
    weight: Floats
    graph_size: int
    arcs_shown: int  # of the cut's


def compose(graph: Graph, split: Split, most: int) -> Scene:
    role, shown = split.role, np.ones(graph.n, bool)
    if graph.n > most:
        seeds = _seeds(graph, split, most)
        asked = _asked(split, seeds, most)
        room = most - len(set(asked) - set(seeds))
        shown = _surroundings(graph, role, sorted(seeds, key=lambda v: v not in asked)[:room], room)
        shown[asked] = True
    vertices = np.flatnonzero(shown)
    arcs = np.flatnonzero(shown[graph.tail] & shown[graph.head] & (graph.tail != graph.head))
    tail, head = (np.searchsorted(vertices, end[arcs]) for end in (graph.tail, graph.head))
    pairs, pair = np.unique(tail * len(vertices) + head, return_inverse=True)
    tail, head = np.divmod(pairs, len(vertices))
    weight = np.bincount(pair, graph.weight[arcs]).astype(np.float64)
    names = [graph._structure.name(v) for v in vertices.tolist()]
    in_cut = int(np.isin(arcs, split.arcs).sum())
    return Scene(vertices, names, role[vertices], tail, head, weight, graph.n, in_cut)


def _asked(split: Split, seeds: list[int], most: int) -> list[int]:
    """The sources and sinks. A set that would crowd out the cut has one stand for it."""
    asked = []
    for end in split.ends:
        vertices = end[np.argsort(~np.isin(end, seeds), kind="stable")]
        asked += vertices[: None if len(end) <= most // 6 else 1].tolist()
    return asked


def _seeds(graph: Graph, split: Split, most: int) -> list[int]:
    """As much of the cut itself as leaves room for surroundings, heaviest arcs first."""
    role, arcs = split.role, split.arcs
    if not split.names:
        return split.path[:most].tolist() or [0]
    seeds = set(np.flatnonzero(role == SEPARATOR)[: most // (3 if len(arcs) else 2)].tolist())
    if len(arcs) == 0 and not seeds:  # the sides can only meet where arcs lead back
        arcs = np.flatnonzero(role[graph.tail] > role[graph.head])
        if len(arcs) == 0:
            return [int(role.argmin()), int(role.argmax())]
    arcs = arcs[np.argsort(-graph.weight[arcs], kind="stable")]
    for ends in zip(graph.tail[arcs].tolist(), graph.head[arcs].tolist(), strict=True):
        if len(seeds.union(ends)) > max(2, 2 * most // 3):
            break
        seeds.update(ends)
    return sorted(seeds)


def _surroundings(graph: Graph, role: NDArray[Any], seeds: list[int], most: int) -> Mask:
    """Add rings of neighbours, from each side in turn, those with the most links first."""
    shown = np.zeros(graph.n, bool)
    shown[seeds] = True
    for _ in range(_RINGS):
        from_shown, to_shown = shown[graph.tail], shown[graph.head]
        ends = np.append(graph.head[from_shown & ~to_shown], graph.tail[to_shown & ~from_shown])
        ring, links = np.unique(ends, return_counts=True)
        ring = ring[np.argsort(-links, kind="stable")]
        turn = np.zeros(len(ring), int)
        for side in SOURCE, SEPARATOR, SINK:
            on_side = role[ring] == side
            turn[on_side] = np.arange(on_side.sum())
        shown[ring[np.argsort(turn, kind="stable")][: most - shown.sum()]] = True
    return shown
