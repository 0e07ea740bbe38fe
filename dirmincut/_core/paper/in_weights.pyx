"""Contract the vertices whose in-weight keeps them out of every small, light sink side.

A vertex in a sink side of k has at most k - 1 in-neighbours there, and its other arcs are cut.
The paper counts those arcs after rounding. Weighing them rules out more vertices, and each that is
contracted into the root can no longer be such an in-neighbour.
"""
from libc.stdint cimport uint8_t

from ..base.common cimport CHECKED, index_t, require, saturating_add, weight_t
from ..base.resources cimport Arena, WorkCounter, spend
from ..graph.lists cimport Lists
from ..graph.network cimport Network

import numpy as np

cdef enum:
    LEAST_GAIN = 16  # another round follows if the last one contracted one vertex in this many


def light_vertices(Network network not None, const index_t[::1] candidates, index_t k,
                   weight_t goal, WorkCounter counter not None):
    """The candidates that may lie in a set of at most k candidates that weighs less than `goal`.

    Also return, for each of those, the least that it adds to the weight of such a set.
    """
    cdef Arena arena = Arena()
    cdef uint8_t* is_kept = <uint8_t*>arena.take_zeroed(network.n, 1)
    cdef weight_t* heap = <weight_t*>arena.take_sparse(k + 1, sizeof(weight_t))
    kept_array, cut_array = np.array(candidates, np.int32), np.empty(len(candidates), np.int64)
    cdef index_t[::1] kept = kept_array
    cdef weight_t[::1] cut = cut_array
    cdef index_t i, v, before = 0, count = kept.shape[0]
    with nogil:
        for i in range(count):
            is_kept[kept[i]] = True
        while count and (before == 0 or before - count > before // LEAST_GAIN):
            before, count = count, 0
            for i in range(before):
                v = kept[count] = kept[i]
                if CHECKED:
                    require(is_kept[v], "a candidate is listed once")
                cut[count] = least_cut(network.entering, v, is_kept, heap, k - 1, goal)
                is_kept[v] = cut[count] < goal
                count += is_kept[v]
                spend(counter, 1 + network.entering.first[v + 1] - network.entering.first[v])
    return kept_array[:count], cut_array[:count]


cdef inline weight_t least_cut(Lists entering, index_t v, const uint8_t* is_kept, weight_t* heap,
                               index_t most, weight_t goal) noexcept nogil:
    """The weight of the arcs into v without the `most` heaviest kept ones, up to about `goal`."""
    cdef index_t p, size = 0
    cdef weight_t capacity, total = 0
    cdef bint all_fit = entering.first[v + 1] - entering.first[v] <= most
    for p in range(entering.first[v], entering.first[v + 1]):
        capacity = entering.arcs[p].capacity
        if all_fit:
            capacity &= <weight_t>is_kept[entering.arcs[p].end] - 1
        elif is_kept[entering.arcs[p].end] and size < most:
            size += 1
            sift_up(heap, size, capacity)
            continue
        elif size and capacity > heap[1] and is_kept[entering.arcs[p].end]:
            capacity = replace_least(heap, size, capacity)
            if CHECKED:
                require(capacity <= heap[1], "the heap holds the heaviest arcs")
        total = saturating_add(total, capacity)
        if total >= goal:
            break
    return total


cdef inline void sift_up(weight_t* heap, index_t hole, weight_t item) noexcept nogil:
    while hole > 1 and heap[hole // 2] > item:
        heap[hole], hole = heap[hole // 2], hole // 2
    heap[hole] = item


cdef inline weight_t replace_least(weight_t* heap, index_t size, weight_t item) noexcept nogil:
    cdef weight_t least = heap[1]
    cdef index_t hole = 1, child = 2
    while child <= size:
        child += child < size and heap[child + 1] < heap[child]
        if heap[child] >= item:
            break
        heap[hole], hole, child = heap[child], child, 2 * child
    heap[hole] = item
    return least


def contract_others(Network network not None, const index_t[::1] kept,
                    WorkCounter counter not None):
    """Return (tail, head, capacity), sorted by head, with all but `kept` contracted to vertex 0.

    Vertex kept[i] becomes i + 1. Its last arc is the one from vertex 0, if it has any.
    """
    cdef Lists entering = network.entering
    cdef Arena arena = Arena()
    cdef index_t* number = <index_t*>arena.take_zeroed(network.n, sizeof(index_t))
    cdef index_t i, p, u, m = 1
    cdef weight_t from_root
    for i in range(kept.shape[0]):
        if CHECKED:
            require(number[kept[i]] == 0, "a kept vertex is listed once")
        number[kept[i]] = i + 1
        m += entering.first[kept[i] + 1] - entering.first[kept[i]]
    arrays = np.empty(m, np.int32), np.empty(m, np.int32), np.empty(m, np.int64)
    cdef index_t[::1] tail = arrays[0], head = arrays[1]
    cdef weight_t[::1] capacity = arrays[2]
    with nogil:
        m = 0
        for i in range(kept.shape[0]):
            from_root = 0
            for p in range(entering.first[kept[i]], entering.first[kept[i] + 1]):
                u = number[entering.arcs[p].end]
                tail[m], head[m], capacity[m] = u, i + 1, entering.arcs[p].capacity
                from_root = saturating_add(from_root, capacity[m] & -<weight_t>(u == 0))
                m += u != 0
            tail[m], head[m], capacity[m] = 0, i + 1, from_root
            m += from_root > 0
            spend(counter, 1 + entering.first[kept[i] + 1] - entering.first[kept[i]])
    return arrays[0][:m], arrays[1][:m], arrays[2][:m]
