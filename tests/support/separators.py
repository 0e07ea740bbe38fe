"""Vertex connectivity by brute force, on bit sets, and graphs to try it on."""

import math
from fractions import Fraction
from itertools import combinations

import numpy as np

import dirmincut as dmc


def undirected(one, other, **options):
    return dmc.Graph(np.append(one, other), np.append(other, one), **options)


def random_digraph(rng, most):
    """Of any density, often symmetric, with loops, parallel arcs and arcs of weight 0."""
    n = int(rng.integers(2, most + 1))
    adjacent = rng.random((n, n)) < rng.uniform(0.1, 0.8)
    if rng.random() < 0.6:
        order = rng.permutation(n)
        adjacent[order, np.roll(order, 1)] = True
    if rng.random() < 0.5:
        adjacent = np.triu(adjacent) | np.triu(adjacent).T | np.diag(np.ones(n - 1, bool), 1)
        adjacent |= adjacent.T
    tail, head = (np.append(ends, ends[:2]) for ends in adjacent.nonzero())
    return dmc.Graph(tail, head, rng.integers(0, 3, len(tail)), n)


def _bits(vertices):
    return sum(1 << int(v) for v in set(np.ravel(vertices).tolist()))


def _neighbours(graph, reverse=False):
    tail, head = (graph.tail, graph.head)[:: -1 if reverse else 1]
    return [_bits(head[tail == v]) for v in range(graph.n)]


def _reached(neighbours, starts, within):
    seen = fresh = starts
    while fresh:
        low = fresh & -fresh
        new = neighbours[low.bit_length() - 1] & within & ~seen
        seen, fresh = seen | new, fresh ^ low | new
    return seen


def _is_split(forward, backward, within):
    start = within & -within
    return any(_reached(each, start, within) != within for each in (forward, backward))


def every_separator(graph, weights, source=None, sink=None):
    """Each finite separator, as a sorted tuple, and its exact weight."""
    forward, backward, found = _neighbours(graph), _neighbours(graph, True), {}
    sources, sinks = (0 if part is None else _bits(part) for part in (source, sink))
    weights = weights.tolist()
    for left in range(1, 2**graph.n):
        if (sources | sinks) & ~left:
            continue
        if sources and sinks:
            apart = not _reached(forward, sources, left) & sinks
        elif sources or sinks:
            apart = _reached(forward if sources else backward, sources | sinks, left) != left
        else:
            apart = _is_split(forward, backward, left)
        separator = tuple(v for v in range(graph.n) if not left >> v & 1)
        if apart and all(weights[v] < math.inf for v in separator):
            found[separator] = sum(Fraction(weights[v]) for v in separator)
    return found


def vertex_groups(graph, k):
    """Largest first, as sorted tuples."""
    forward, backward = _neighbours(graph), _neighbours(graph, True)
    split = [_is_split(forward, backward, each) if each else False for each in range(2**graph.n)]
    found = []
    for size in range(graph.n, k, -1):
        for group in combinations(range(graph.n), size):
            whole = sum(1 << v for v in group)
            few = (each for count in range(k) for each in combinations(group, count))
            if not any(set(group) <= set(other) for other in found) and not any(
                split[whole - sum(1 << v for v in each)] for each in few
            ):
                found.append(group)
    return found


def glued(rng, blocks, k):
    """Dense blocks, each sharing about k vertices with the earlier ones."""
    n, arcs = k + 2, []
    for _ in range(blocks):
        fresh = int(rng.integers(1, 7))
        shared = n - 1 - rng.choice(min(n, rng.choice([k + 2, 99])), rng.integers(1, k + 2), False)
        arcs += [(u, v) for u in [*shared, *range(n, n + fresh)] for v in [*shared, *range(n, u)]]
        n += fresh
    tail, head = rng.permutation(n)[np.transpose(arcs)]
    if rng.random() < 0.5:
        return undirected(*(ends[: len(ends) - blocks] for ends in (tail, head)), n=n)
    kept = rng.random(2 * len(tail)) < 0.9
    return dmc.Graph(np.append(tail, head)[kept], np.append(head, tail)[kept], n=n)


def groups_by_recursion(graph, k):
    found, pending = [], [np.arange(graph.n)]
    while pending:
        part = pending.pop()
        inner = np.isin(graph.tail, part) & np.isin(graph.head, part)
        if len(part) > k:
            ends = (part.searchsorted(each[inner]) for each in (graph.tail, graph.head))
            cut = dmc.min_vertex_cut(dmc.Graph(*ends, n=len(part)))
            if cut.value >= k:
                found.append(tuple(part.tolist()))
            else:
                sides = cut.source_side, cut.sink_side
                pending += [part[np.union1d(side, cut.separator)] for side in sides]
    return sorted(found, key=lambda group: (-len(group), group))
