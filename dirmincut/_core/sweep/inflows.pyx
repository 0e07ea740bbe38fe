"""Read a sweep's flow, which it keeps only around the vertices that have received some."""
from ..base.common cimport index_t, weight_t
from .preflow cimport Flow, Preflow, inflow_of

import numpy as np


def inflows(Preflow state not None, const index_t[::1] vertices):
    """The tail, head, capacity and flow of each arc into `vertices`.

    An arc's flow stands as it was when the first of its ends joined the sources.
    """
    cdef const index_t* first = state.entering.first
    cdef const Flow* flow
    cdef index_t i, p, v, count = 0
    for i in range(vertices.shape[0]):
        count += first[vertices[i] + 1] - first[vertices[i]]
    ends, numbers = np.empty((2, count), np.int32), np.empty((2, count), np.int64)
    cdef index_t[:, ::1] end = ends
    cdef weight_t[:, ::1] number = numbers
    count = 0
    for i in range(vertices.shape[0]):
        v = vertices[i]
        flow = inflow_of(state, v)
        for p in range(first[v], first[v + 1]):
            end[0, count], end[1, count] = state.entering.arcs[p].end, v
            number[0, count] = state.entering.arcs[p].capacity
            number[1, count] = 0 if flow == NULL else flow[p - first[v]].amount
            count += 1
    return ends[0], ends[1], numbers[0], numbers[1]
