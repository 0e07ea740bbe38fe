"""Guess a network's clusters from its heavy arcs, and contract them.

An arc is heavy if it has a quarter of the goal, or half of what the heaviest arc into its head has.
"""
from libc.stdint cimport uint8_t

from ..base.common cimport index_t, saturating_add, weight_t
from ..graph.lists cimport Lists
from ..graph.network cimport Network
from ..base.resources cimport Arena, WorkCounter, spend

import numpy as np

from ..graph.tarjan import strong_components


def heavy_clusters(Network network not None, weight_t goal, WorkCounter counter not None):
    """Return (count, each vertex's cluster) for the strong components of the heavy arcs.

    If all arcs are heavy, the weights tell nothing, and there is one cluster.
    """
    cdef Lists entering = network.entering
    cdef index_t[::1] first = np.empty(network.n + 1, np.int32)
    cdef index_t[::1] tail = np.empty(network.m + 1, np.int32)
    cdef index_t v, p, count = 0
    cdef weight_t least
    with nogil:
        for v in range(network.n):
            first[v], least = count, least_heavy(entering, v, goal)
            for p in range(entering.first[v], entering.first[v + 1]):
                tail[count] = entering.arcs[p].end
                count += entering.arcs[p].capacity >= least
            spend(counter, 1 + entering.first[v + 1] - entering.first[v])
        first[network.n] = count
    if count == network.m:
        return 1, np.zeros(network.n, np.int32)
    return strong_components(first, tail)


def has_many_upstream(Network network not None, index_t start, index_t many, weight_t goal,
                      WorkCounter counter not None):
    """Whether more than `many` vertices reach `start` by heavy arcs. If not, its cluster is small.

    This takes a fraction of the time that finding the clusters does.
    """
    cdef Lists entering = network.entering
    cdef Arena arena = Arena()
    cdef uint8_t* seen = <uint8_t*>arena.take_zeroed(network.n, 1)
    cdef index_t* queue = <index_t*>arena.take_sparse(network.n + 1, sizeof(index_t))
    cdef index_t v, p, count = 1, scanned = 0
    cdef weight_t least
    cdef uint8_t new
    queue[0], seen[start] = start, True
    with nogil:
        while scanned < count <= many:
            v = queue[scanned]
            scanned, least = scanned + 1, least_heavy(entering, v, goal)
            for p in range(entering.first[v], entering.first[v + 1]):
                queue[count] = entering.arcs[p].end
                new = (entering.arcs[p].capacity >= least) & (not seen[queue[count]])
                seen[queue[count]] |= new
                count += new
            spend(counter, 1 + entering.first[v + 1] - entering.first[v])
    return count > many


cdef inline weight_t least_heavy(Lists entering, index_t v, weight_t goal) noexcept nogil:
    cdef weight_t heaviest = 0
    cdef index_t p
    for p in range(entering.first[v], entering.first[v + 1]):
        heaviest = max(heaviest, entering.arcs[p].capacity)
    return min(goal // 4, heaviest - heaviest // 2)


def contracted(Network network not None, index_t count, const index_t[::1] cluster,
               WorkCounter counter not None):
    """Return (the network between the clusters, each vertex's strength).

    A strength is the lesser of an in-weight and an out-weight within the cluster, roughly if they
    are near INFINITE.
    """
    cdef Lists leaving = network.leaving, entering = network.entering
    cdef index_t[::1] tail = np.empty(network.m, np.int32), head = np.empty(network.m, np.int32)
    cdef weight_t[::1] capacity = np.empty(network.m, np.int64)
    cdef weight_t[::1] outward = np.zeros(network.n, np.int64), inward = outward.base.copy()
    cdef weight_t[::1] strength = np.empty(network.n, np.int64)
    cdef index_t v, w, p, kept = 0
    with nogil:
        for v in range(network.n):
            for p in range(leaving.first[v], leaving.first[v + 1]):
                w = leaving.arcs[p].end
                if cluster[w] != cluster[v]:
                    tail[kept], head[kept] = cluster[v], cluster[w]
                    capacity[kept] = leaving.arcs[p].capacity
                    outward[v] = saturating_add(outward[v], capacity[kept])
                    inward[w] = saturating_add(inward[w], capacity[kept])
                    kept += 1
            spend(counter, 1 + leaving.first[v + 1] - leaving.first[v])
        for v in range(network.n):
            strength[v] = min(leaving.degree[v] - outward[v], entering.degree[v] - inward[v])
    between = Network.from_arcs(count, tail.base[:kept], head.base[:kept], capacity.base[:kept])
    return between, strength.base
