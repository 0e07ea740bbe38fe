"""Sweep within each cluster, to prove which of its vertices no light cut parts from its root.

The clusters take turns in one preflow, in which all the others are deleted.
"""
from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memset

from .common cimport index_t, weight_t
from .network cimport Network
from .preflow cimport EVERY_RANK, EXPANDED, JOINED, OUTSIDE, TERMINAL, Node, Preflow
from .runtime cimport Meter, spend
from .sweep cimport Sweep

import numpy as np


def supplied(Network network not None, const index_t[::1] first, const index_t[::1] members,
             const weight_t[::1] strength, weight_t goal, int passes, Meter meter not None):
    """A mask of vertices that can draw `goal`, which is above 0, from their cluster's strongest.

    Cluster c is members[first[c]:first[c + 1]]. It gets about `passes` times its size in steps,
    and what earlier ones have left over, so some vertices may be missed.
    """
    cdef Preflow state = Preflow(network, meter)
    cdef Sweep sweep = Sweep(state)
    cdef const index_t* lists = network.entering.first
    cdef uint8_t[::1] mask = np.empty(network.n, np.uint8)
    cdef index_t c, i, v, root
    cdef int64_t size, deadline = meter.steps
    sweep.start(goal)
    with nogil:
        memset(state.side, EXPANDED, network.n)
        for v in range(network.n):
            state.nodes[v] = Node(0, JOINED, EVERY_RANK, 0)
        for c in range(first.shape[0] - 1):
            root, size = members[first[c]], 0
            for i in range(first[c], first[c + 1]):
                v = members[i]
                state.nodes[v], state.side[v] = Node(0, 0, 0, TERMINAL), OUTSIDE
                size += 1 + lists[v + 1] - lists[v]
                root = v if strength[v] > strength[root] else root
            state.waiting = first[c + 1] - first[c]
            spend(meter, state.waiting)
            sweep.confine(&members[first[c]], state.waiting, size)
            state.join(root)
            deadline += passes * size
            sweep.advance_past_cuts(deadline)
            for i in range(first[c], first[c + 1]):
                v = members[i]
                mask[v] = state.nodes[v].mark == JOINED
                state.nodes[v], state.side[v] = Node(0, JOINED, EVERY_RANK, 0), EXPANDED
            state.expanded = state.joined_count
    return mask.base.view(bool)
