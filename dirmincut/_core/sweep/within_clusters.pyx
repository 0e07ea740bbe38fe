"""Sweep within each cluster, to prove which of its vertices can draw a goal.

The clusters take turns in one preflow, in which all the others are deleted.
"""
from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memset

from ..base.common cimport index_t, weight_t
from ..graph.network cimport Network
from .preflow cimport EVERY_RANK, EXPANDED, JOINED, OUTSIDE, TERMINAL, Node, Preflow
from ..base.resources cimport WorkCounter, spend
from .sweep cimport Sweep

import numpy as np


def supplied(Network network not None, const index_t[::1] first, const index_t[::1] members,
             weight_t goal, const weight_t[::1] strength, int passes,
             WorkCounter counter not None):
    """A mask of vertices that can draw `goal` from their cluster's strongest, within the cluster.

    Cluster c is members[first[c]:first[c + 1]]. It gets about `passes` times its size in steps,
    and what earlier ones have left over, so some vertices may be missed.
    """
    cdef Preflow state = Preflow(network, counter)
    cdef Sweep sweep = Sweep(state)
    cdef uint8_t[::1] mask = np.ones(network.n, np.uint8)
    cdef const index_t* cluster
    cdef index_t c, i, v, count
    cdef int64_t size, deadline = counter.steps
    sweep.start(goal)
    with nogil:
        memset(state.side, EXPANDED, network.n)
        for v in range(network.n):
            state.nodes[v] = Node(0, JOINED, EVERY_RANK, 0)
        for c in range(first.shape[0] - 1):
            if first[c] == first[c + 1]:
                continue
            cluster, count, size = &members[first[c]], first[c + 1] - first[c], 0
            for i in range(count):
                v = cluster[i]
                state.nodes[v], state.side[v] = Node(0, 0, 0, TERMINAL), OUTSIDE
                size += 1 + state.entering.first[v + 1] - state.entering.first[v]
            spend(counter, count)
            state.waiting, deadline = count, deadline + passes * size
            sweep.confine(cluster, count, size)
            state.join(strongest(cluster, count, &strength[0]))
            sweep.advance_past_cuts(deadline)
            for i in range(count):
                v = cluster[i]
                mask[v] = state.nodes[v].mark == JOINED
                state.nodes[v], state.side[v] = Node(0, JOINED, EVERY_RANK, 0), EXPANDED
            state.expanded = state.joined_count
    return mask.base.view(bool)


cdef index_t strongest(const index_t* cluster, index_t count,
                       const weight_t* strength) noexcept nogil:
    cdef index_t i, best = cluster[0]
    for i in range(count):
        best = cluster[i] if strength[cluster[i]] > strength[best] else best
    return best
