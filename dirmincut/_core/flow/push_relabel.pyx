"""Highest-label push-relabel (Goldberg and Tarjan 1988): O(n^2 sqrt(m)).

With the gap and global relabelling heuristics of Cherkassky and Goldberg. It stops at a
maximum preflow: excess that cannot reach a deficit stays where it is.
"""
cimport cython
from libc.stdint cimport int64_t

from ..base.common cimport CHECKED, index_t, prefetch, require, weight_t
from .buckets cimport NONE, Members, Vertex, delist, enlist, is_alone, pop_active, push_active
from .layouts cimport HalfArc
from .residual cimport ResidualGraph, fitting, has_residual_back, push
from ..base.resources cimport Arena, spend


@cython.final
cdef class PushRelabel:
    cdef ResidualGraph graph
    cdef index_t* label  # at most the distance to a deficit; n if there is no path
    cdef Vertex* vertices
    cdef Members* levels  # by label
    cdef index_t highest, highest_active
    cdef Arena arena

    def __init__(self, ResidualGraph graph not None):
        self.graph = graph
        self.arena = Arena()
        self.label = <index_t*>self.arena.take(graph.n, sizeof(index_t))
        self.vertices = <Vertex*>self.arena.take(graph.n, sizeof(Vertex))
        self.levels = <Members*>self.arena.take(graph.n + 1, sizeof(Members))

    def run(self):
        """Deliver all the excess that can be."""
        cdef ResidualGraph graph = self.graph
        cdef int64_t interval = 6 * <int64_t>graph.n + graph.first[graph.n], next_relabelling
        cdef index_t v
        if graph.undelivered() == 0:
            return
        with nogil:
            self.relabel_all()
            next_relabelling = graph.counter.steps + interval
            while self.highest_active >= 0:
                v = pop_active(&self.levels[self.highest_active], self.vertices)
                if v == NONE:
                    self.highest_active -= 1
                    continue
                self.discharge(v)
                if graph.counter.steps > next_relabelling:
                    self.relabel_all()
                    next_relabelling = graph.counter.steps + interval
            graph.list_holders()

    cdef inline void place(self, index_t v) noexcept nogil:
        cdef index_t label = self.label[v]
        if label > self.highest:
            self.highest = label
            self.levels[label] = Members(NONE, NONE)
        enlist(&self.levels[label], self.vertices, v)

    cdef inline void activate(self, index_t v) noexcept nogil:
        push_active(&self.levels[self.label[v]], self.vertices, v)
        self.highest_active = max(self.highest_active, self.label[v])

    cdef int relabel_all(self) except -1 nogil:
        """Make the labels exact by a breadth-first search back from the deficits."""
        cdef const HalfArc* arcs = self.graph.arcs
        cdef const index_t* first = self.graph.first
        cdef index_t* queue = self.graph.queue
        cdef index_t* label = self.label
        cdef index_t a, u, v, n = self.graph.n, seen = 0, scanned = 0
        self.highest = self.highest_active = NONE
        for v in range(n):
            label[v] = 0 if self.graph.excess[v] < 0 else n
            if label[v] == 0:
                self.vertices[v].cursor = first[v]
                self.place(v)
                queue[seen] = v
                seen += 1
        while scanned < seen < n:
            v = queue[scanned]
            if scanned + 4 < seen:
                prefetch(&arcs[first[queue[scanned + 4]]])
            scanned += 1
            for a in range(first[v], first[v + 1]):
                u = arcs[a].head
                if label[u] == n and has_residual_back(arcs, a):
                    label[u] = label[v] + 1
                    self.vertices[u].cursor = first[u]
                    queue[seen] = u
                    seen += 1
                    self.place(u)
                    if self.graph.excess[u] > 0:
                        self.activate(u)
            spend(self.graph.counter, 1 + first[v + 1] - first[v])
        return 0

    cdef int discharge(self, index_t v) except -1 nogil:
        cdef HalfArc* arcs = self.graph.arcs
        cdef weight_t* excess = self.graph.excess
        cdef index_t* label = self.label
        cdef index_t a, w, lowest, below, n = self.graph.n
        cdef index_t start = self.graph.first[v], stop = self.graph.first[v + 1]
        cdef weight_t amount
        while True:
            below = label[v] - 1
            for a in range(self.vertices[v].cursor, stop):
                w = arcs[a].head
                if arcs[a].residual > 0 and label[w] == below:
                    amount = fitting(arcs, a, excess[v])
                    push(arcs, a, amount)
                    excess[v] -= amount
                    if excess[w] <= 0 < excess[w] + amount:
                        self.activate(w)
                    excess[w] += amount
                    if excess[v] == 0:
                        spend(self.graph.counter, 1 + a - self.vertices[v].cursor)
                        self.vertices[v].cursor = a
                        return 0
            spend(self.graph.counter, 4 + stop - start)
            if is_alone(&self.levels[label[v]], self.vertices, v):
                self.abandon_from(label[v])
                return 0
            delist(&self.levels[label[v]], self.vertices, v)
            lowest = n
            for a in range(start, stop):
                if arcs[a].residual > 0 and label[arcs[a].head] < lowest:
                    lowest = label[arcs[a].head]
                    self.vertices[v].cursor = a
            if CHECKED:
                require(lowest >= label[v], "a relabelled vertex rises")
            label[v] = min(lowest + 1, n)
            if label[v] == n:
                return 0
            self.place(v)

    cdef void abandon_from(self, index_t gap) noexcept nogil:
        """No vertex will be left at label `gap`, so none at or above it can reach a deficit."""
        cdef index_t label, v
        for label in range(gap, self.highest + 1):
            v = self.levels[label].first
            while v != NONE:
                self.label[v] = self.graph.n
                v = self.vertices[v].after
        self.highest = gap - 1
        self.highest_active = min(self.highest_active, self.highest)
