"""Turn a pseudoflow into a flow without cycles, and a flow into paths.

The arcs are grouped by tail, as `scans.group_by` returns them.
"""
from libc.stdint cimport uint64_t

from ..base.common cimport index_t, weight_t
from ..base.resources cimport Arena, WorkCounter, spend

cdef enum:
    UNSEEN = -1  # a vertex's depth, unless it is on the path
    FINISHED = -2
    HOLDING = -3  # finished, with excess to give back
    LACKING = -4  # finished, and sends more than it gets


cdef struct Vertex:
    index_t cursor, stop  # the arcs before the cursor carry nothing, or lead to finished vertices
    index_t depth


cdef struct Step:
    index_t vertex, arc


def settle(const index_t[::1] first, const index_t[::1] order, const index_t[::1] head,
           weight_t[::1] flow, weight_t[::1] excess, WorkCounter counter not None):
    """Cancel every cycle, and then the flow that leads to an excess or from a deficit.

    No flow may enter a source or leave a sink. O(nm) at worst, and mostly linear.
    """
    cdef index_t n = first.shape[0] - 1, root, v, w, a, i, p, depth, state, count = 0
    cdef Arena arena = Arena()
    cdef Vertex* vertices = <Vertex*>arena.take(n, sizeof(Vertex))
    cdef Step* path = <Step*>arena.take_sparse(n, sizeof(Step))
    cdef index_t* finished = <index_t*>arena.take(n, sizeof(index_t))  # heads before their tails
    cdef bint permuted = order is not None
    cdef weight_t amount
    cdef uint64_t inflow
    with nogil:
        for v in range(n):
            vertices[v] = Vertex(first[v], first[v + 1], UNSEEN)
        for root in range(n):
            if vertices[root].depth != UNSEEN:
                continue
            v, depth, vertices[root].depth = root, 0, 0
            while True:
                for p in range(vertices[v].cursor, vertices[v].stop):
                    a = order[p] if permuted else p
                    w = head[a]
                    state = vertices[w].depth if flow[a] > 0 else FINISHED
                    if state == HOLDING:
                        amount = min(flow[a], excess[w])
                        flow[a] -= amount
                        excess[w] -= amount
                        excess[v] += amount
                    elif state != FINISHED:
                        break
                else:
                    vertices[v].depth, finished[count] = HOLDING if excess[v] > 0 else FINISHED, v
                    count += 1
                    spend(counter, 1 + first[v + 1] - first[v])
                    if depth == 0:
                        break
                    depth -= 1
                    v = path[depth].vertex
                    continue
                vertices[v].cursor, path[depth] = p, Step(v, a)
                if vertices[w].depth == UNSEEN:
                    v, depth = w, depth + 1
                    vertices[v].depth = depth
                else:
                    depth = cancel(path, vertices[w].depth, depth, &flow[0], vertices, counter)
                    v = path[depth].vertex
        for v in range(n):
            if excess[v] < 0:
                vertices[v].depth = LACKING
        for i in range(n - 1, -1, -1):
            v = finished[i]
            if vertices[v].depth != LACKING:
                continue
            # Deficits may add up past 64 bits, but an inflow cannot, so it is right modulo 2**64.
            inflow = <uint64_t>excess[v]
            for p in range(first[v], first[v + 1]):
                inflow += <uint64_t>flow[order[p] if permuted else p]
            for p in range(first[v], first[v + 1]):
                a = order[p] if permuted else p
                if <uint64_t>flow[a] > inflow:
                    w = head[a]
                    excess[w] = <weight_t>(<uint64_t>excess[w] - (<uint64_t>flow[a] - inflow))
                    flow[a], vertices[w].depth = <weight_t>inflow, LACKING
                inflow -= <uint64_t>flow[a]


cdef index_t cancel(const Step* path, index_t start, index_t end, weight_t* flow, Vertex* vertices,
                    WorkCounter counter) except -1 nogil:
    """Cancel the cycle path[start:end + 1]. Return the depth of its first arc that is now empty."""
    cdef index_t i, thinnest = start
    for i in range(start, end + 1):
        thinnest = i if flow[path[i].arc] < flow[path[thinnest].arc] else thinnest
    cdef weight_t amount = flow[path[thinnest].arc]
    for i in range(start, end + 1):
        flow[path[i].arc] -= amount
    for i in range(thinnest + 1, end + 1):
        vertices[path[i].vertex].depth = UNSEEN
    spend(counter, 1 + end - start)
    return thinnest
