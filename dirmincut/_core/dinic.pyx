"""Dinic's maximum flow (1970): O(n^2 m), and local when the targets are near.

A phase's level graph grows only until the arcs into targets that it has met could carry the
excess. After a phase that achieves little it grows twice as far, so it is soon complete.
"""
cimport cython
from libc.stdint cimport int64_t
from libc.string cimport memset

from .common cimport INFINITE, index_t, prefetch, saturating_add, weight_t
from .residual cimport HalfArc, Residual, push
from .runtime cimport Arena, spend

cdef enum:
    UNSEEN = -1


@cython.final
cdef class Dinic:
    cdef Residual graph
    cdef index_t* level  # UNSEEN between phases
    cdef index_t* cursor  # the first half-arc that may still be useful in this phase
    cdef index_t* path  # half-arcs from the start to the current vertex
    cdef index_t scanned  # the level graph is this prefix of the queue
    cdef Arena arena

    def __init__(self, Residual graph not None):
        self.graph = graph
        self.arena = Arena()
        self.level = <index_t*>self.arena.take(graph.n, sizeof(index_t))
        self.cursor = <index_t*>self.arena.take(graph.n, sizeof(index_t))
        self.path = <index_t*>self.arena.take(graph.n, sizeof(index_t))
        memset(self.level, UNSEEN, graph.n * sizeof(index_t))

    def run(self, int64_t budget=INFINITE):
        """Deliver all the excess that can be. Return False if `budget` steps ran out first."""
        cdef int64_t deadline = saturating_add(self.graph.meter.steps, budget)
        cdef index_t i
        cdef bint finished = True
        with nogil:
            for i in range(self.graph.holder_count):
                finished = self.drain(self.graph.holders[i], deadline)
                if not finished:
                    break
        return finished

    cdef int drain(self, index_t start, int64_t deadline) except -1 nogil:
        cdef weight_t* excess = &self.graph.excess[start]
        cdef weight_t before
        cdef index_t i, least_scanned = 0
        cdef bint found = True
        while found and excess[0] > 0:
            if self.graph.meter.steps > deadline:
                return False
            before = excess[0]
            found = self.build_levels(start, least_scanned)
            if found:
                self.block(start)
            for i in range(self.scanned):
                self.level[self.graph.queue[i]] = UNSEEN
            if before - excess[0] <= before // 4:
                least_scanned = 2 * self.scanned
        return True

    cdef int build_levels(self, index_t start, index_t least_scanned) except -1 nogil:
        """Breadth-first search. Return whether it met a target."""
        cdef const HalfArc* arcs = self.graph.arcs
        cdef const index_t* first = self.graph.first
        cdef index_t* queue = self.graph.queue
        cdef index_t* level = self.level
        cdef index_t a, v, w, seen = 1, scanned = 0
        cdef weight_t in_view = 0, wanted = self.graph.excess[start]
        queue[0], level[start] = start, 0
        while scanned < seen and (in_view < wanted or scanned < least_scanned):
            v = queue[scanned]
            if scanned + 4 < seen:
                prefetch(&arcs[first[queue[scanned + 4]]])
            scanned += 1
            self.cursor[v] = first[v]
            for a in range(first[v], first[v + 1]):
                w = arcs[a].head
                if arcs[a].room > 0 and level[w] == UNSEEN:
                    if self.graph.is_target[w]:
                        in_view = saturating_add(in_view, arcs[a].room)
                    else:
                        level[w] = level[v] + 1
                        queue[seen] = w
                        seen += 1
            spend(self.graph.meter, 1 + first[v + 1] - first[v])
        for a in range(scanned, seen):  # known to lead nowhere, as far as this phase looked
            level[queue[a]] = UNSEEN
        self.scanned = scanned
        return in_view > 0

    cdef int block(self, index_t start) except -1 nogil:
        """Augment along level paths until none is left or the excess is gone."""
        cdef HalfArc* arcs = self.graph.arcs
        cdef index_t* level = self.level
        cdef index_t* path = self.path
        cdef weight_t* excess = &self.graph.excess[start]
        cdef index_t a, i, stop, v = start, depth = 0
        cdef weight_t amount
        while True:
            a, stop = self.cursor[v], self.graph.first[v + 1]
            while a < stop and not (arcs[a].room > 0 and (
                    level[arcs[a].head] == depth + 1 or self.graph.is_target[arcs[a].head])):
                a += 1
            spend(self.graph.meter, 1 + a - self.cursor[v])
            self.cursor[v] = a
            if a == stop:
                if depth == 0:
                    return 0
                level[v] = UNSEEN
                depth -= 1
            else:
                path[depth] = a
                depth += 1
                if self.graph.is_target[arcs[a].head]:
                    amount = excess[0]
                    for i in range(depth):
                        amount = min(amount, arcs[path[i]].room)
                    for i in range(depth):
                        push(arcs, path[i], amount)
                    spend(self.graph.meter, depth)
                    excess[0] -= amount
                    if excess[0] == 0:
                        return 0
                    depth = 0
                    while arcs[path[depth]].room > 0:
                        depth += 1
            v = arcs[path[depth - 1]].head if depth else start
