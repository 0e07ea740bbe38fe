"""Dinic's maximum flow (1970): O(n^2 m), and local when the deficits are near.

A phase's level graph grows only until the deficits that it has met could take the excess. After a
phase that achieves little it grows twice as far, so it is soon complete.
"""
cimport cython
from libc.string cimport memset

from ..base.common cimport index_t, prefetch, saturating_add, weight_t
from ..base.resources cimport Arena, spend
from .layouts cimport HalfArc
from .residual cimport ResidualGraph, fitting, push

cdef enum:
    UNSEEN = -1


@cython.final
cdef class Dinic:
    cdef ResidualGraph graph
    cdef index_t* level  # UNSEEN between phases
    cdef index_t* cursor  # the first half-arc that may still be useful in this phase
    cdef index_t* path  # half-arcs from the start to the current vertex
    cdef index_t seen  # the level graph is this prefix of the queue
    cdef Arena arena

    def __init__(self, ResidualGraph graph not None):
        self.graph = graph
        self.arena = Arena()
        self.level = <index_t*>self.arena.take(graph.n, sizeof(index_t))
        self.cursor = <index_t*>self.arena.take(graph.n, sizeof(index_t))
        self.path = <index_t*>self.arena.take(graph.n, sizeof(index_t))
        memset(self.level, UNSEEN, graph.n * sizeof(index_t))

    def run(self):
        """Deliver all the excess that can be."""
        cdef index_t i, least_scanned = 0
        cdef weight_t before, left
        cdef bint found = True
        with nogil:
            left = self.drop_drained()
            while found and left:
                found = self.build_levels(left, least_scanned)
                for i in range(self.graph.holder_count * found):
                    self.block(self.graph.holders[i])
                for i in range(self.seen):
                    self.level[self.graph.queue[i]] = UNSEEN
                before, left = left, self.drop_drained()
                if before - left <= before // 4:
                    least_scanned = 2 * self.seen

    cdef weight_t drop_drained(self) noexcept nogil:
        """Keep the holders that still have excess, and return its total."""
        cdef index_t* holders = self.graph.holders
        cdef index_t i, count = 0
        cdef weight_t total = 0
        for i in range(self.graph.holder_count):
            if self.graph.excess[holders[i]] > 0:
                total = saturating_add(total, self.graph.excess[holders[i]])
                holders[count] = holders[i]
                count += 1
        self.graph.holder_count = count
        return total

    cdef int build_levels(self, weight_t wanted, index_t least_scanned) except -1 nogil:
        """Breadth-first search from the excess. Return whether it met a deficit."""
        cdef const HalfArc* arcs = self.graph.arcs
        cdef const index_t* first = self.graph.first
        cdef const weight_t* excess = self.graph.excess
        cdef index_t* queue = self.graph.queue
        cdef index_t* level = self.level
        cdef index_t a, v, w, seen = self.graph.holder_count, scanned = 0
        cdef weight_t in_view = 0
        for a in range(seen):
            queue[a] = self.graph.holders[a]
            level[queue[a]] = 0
        while scanned < seen and (in_view < wanted or scanned < least_scanned):
            v = queue[scanned]
            if scanned + 4 < seen:
                prefetch(&arcs[first[queue[scanned + 4]]])
            scanned += 1
            self.cursor[v] = first[v]
            for a in range(first[v], first[v + 1]):
                w = arcs[a].head
                if arcs[a].residual > 0 and level[w] == UNSEEN:
                    level[w], queue[seen] = level[v] + 1, w
                    seen += 1
                    if excess[w] < 0:
                        in_view = saturating_add(in_view, fitting(arcs, a, -excess[w]))
            spend(self.graph.counter, 1 + first[v + 1] - first[v])
        for a in range(scanned, seen):  # paths may end at these, but not go on
            self.cursor[queue[a]] = first[queue[a] + 1]
        self.seen = seen
        return in_view > 0

    cdef int block(self, index_t start) except -1 nogil:
        """Augment along level paths until none is left or the excess is gone."""
        cdef HalfArc* arcs = self.graph.arcs
        cdef index_t* level = self.level
        cdef index_t* path = self.path
        cdef weight_t* excess = self.graph.excess
        cdef index_t a, i, stop, v = start, depth = 0
        cdef weight_t amount
        while True:
            if excess[v] < 0:
                amount = min(excess[start], -excess[v])
                for i in range(depth):
                    amount = fitting(arcs, path[i], amount)
                for i in range(depth):
                    push(arcs, path[i], amount)
                spend(self.graph.counter, depth)
                excess[start] -= amount
                excess[v] += amount
                if excess[start] == 0:
                    return 0
                i = 0
                while i < depth and arcs[path[i]].residual > 0:
                    i += 1
                depth = i
            else:
                a, stop = self.cursor[v], self.graph.first[v + 1]
                while a < stop and not (arcs[a].residual > 0 and level[arcs[a].head] == depth + 1):
                    a += 1
                spend(self.graph.counter, 1 + a - self.cursor[v])
                self.cursor[v] = a
                if a < stop:
                    path[depth] = a
                    depth += 1
                elif depth == 0:
                    return 0
                else:
                    level[v] = UNSEEN
                    depth -= 1
            v = arcs[path[depth - 1]].head if depth else start
