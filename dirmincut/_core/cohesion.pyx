"""Sweep within each cluster, to prove which of its vertices no light cut parts from its root.

The clusters take turns in one preflow, in which all the others are deleted.
"""
from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memset

from .common cimport index_t, weight_t
from .local_search cimport CUT_OFF, PAUSED, LocalSearch, Verdict
from .network cimport Network
from .preflow cimport EVERY_RANK, EXPANDED, JOINED, NONE, OUTSIDE, TERMINAL, Node, Preflow
from .runtime cimport Meter, spend

import numpy as np


def supplied(Network network not None, const index_t[::1] first, const index_t[::1] members,
             const weight_t[::1] strength, weight_t goal, int passes, Meter meter not None):
    """A mask of vertices that can draw `goal`, which is above 0, from their cluster's strongest.

    Cluster c is members[first[c]:first[c + 1]]. It gets about `passes` times its size in steps,
    and what earlier ones have left over, so some vertices may be missed.
    """
    cdef Preflow state = Preflow(network, meter)
    cdef LocalSearch search = LocalSearch(state)
    cdef const index_t* lists = network.entering.first
    cdef uint8_t[::1] mask = np.empty(network.n, np.uint8)
    cdef index_t c, i, v, root
    cdef int64_t deadline = meter.steps
    with nogil:
        state.set_goal(goal)
        memset(state.side, EXPANDED, network.n)
        for v in range(network.n):
            state.nodes[v] = Node(0, JOINED, EVERY_RANK, 0)
        for c in range(first.shape[0] - 1):
            root = members[first[c]]
            for i in range(first[c], first[c + 1]):
                v = members[i]
                state.nodes[v], state.side[v] = Node(0, 0, 0, TERMINAL), OUTSIDE
                deadline += passes * <int64_t>(1 + lists[v + 1] - lists[v])
                root = v if strength[v] > strength[root] else root
            state.waiting = first[c + 1] - first[c]
            spend(meter, state.waiting)
            state.join(root)
            sweep(state, search, deadline)
            for i in range(first[c], first[c + 1]):
                v = members[i]
                mask[v] = state.nodes[v].mark == JOINED
                state.nodes[v], state.side[v] = Node(0, JOINED, EVERY_RANK, 0), EXPANDED
            state.expanded = state.joined_count
    return mask.base.view(bool)


cdef int sweep(Preflow state, LocalSearch search, int64_t deadline) except -1 nogil:
    """Serve every terminal that supply has reached, passing over those that are cut off."""
    cdef index_t sink
    cdef Verdict verdict
    state.expand()
    while state.waiting:
        sink = state.pop_fullest()
        verdict = PAUSED if sink == NONE else search.serve(sink, deadline)
        if verdict == PAUSED:
            break
        if verdict == CUT_OFF:
            search.set_aside()
    return 0
