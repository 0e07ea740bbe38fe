"""The paper's local Ford-Fulkerson search for a vertex cut with a small sink side (Lemma 3.2).

It runs on the reversed split graph of a vertex sparsifier, which is never built. Vertex v has a
near copy 2v and a far copy 2v + 1, as seen from the sink. The arcs are

    near(v) -> far(v)    with v's capacity,
    far(v) -> near(u)    uncuttable, for each arc u -> v,
    far(v) -> root       the star; uncuttable if v is attached to the root.

A search stops at the first far copy whose arc to the root has residual. At most limit / star such
arcs can be full, and in-degrees are bounded, so a query's work does not depend on n.
"""
cimport cython
from libc.stdint cimport uint8_t

from ..base.common cimport CHECKED, INFINITE, index_t, require, weight_t
from ..base.resources cimport Arena, WorkCounter, index_array, spend

cdef enum:
    NONE = -1
    UNLISTED = -2


cdef struct Vertex:
    weight_t through, to_root  # the flow on its own arc and on its star arc
    index_t first_flow  # the first arc with flow into its near copy, or NONE
    uint8_t attached, touched


cdef struct ArcFlow:
    weight_t amount
    index_t head, next  # `next` has the same tail, or is NONE or UNLISTED


cdef struct Visit:
    index_t copy, came_from  # `came_from` is a position in the queue
    index_t arc  # NONE for a step between two copies of one vertex


@cython.final
cdef class LocalVertexFlow:
    """The arcs into v come from tail[first[v]:first[v + 1]]."""

    cdef const index_t[::1] first, tail
    cdef const weight_t[::1] capacity
    cdef weight_t star
    cdef Vertex* vertices
    cdef ArcFlow* flows
    cdef Visit* queue
    cdef uint8_t* seen  # by copy; all 0 between searches
    cdef index_t* touched  # the vertices whose flows must be cleared after a query
    cdef index_t count, touched_count
    cdef WorkCounter counter
    cdef Arena arena

    def __init__(self, const index_t[::1] first, const index_t[::1] tail,
                 const weight_t[::1] capacity, weight_t star, WorkCounter counter not None):
        cdef index_t i, n = capacity.shape[0]
        self.first, self.tail, self.capacity = first, tail, capacity
        self.star, self.counter = star, counter
        self.arena = Arena()
        self.vertices = <Vertex*>self.arena.take(n, sizeof(Vertex))
        self.flows = <ArcFlow*>self.arena.take(tail.shape[0], sizeof(ArcFlow))
        self.queue = <Visit*>self.arena.take(2 * n, sizeof(Visit))
        self.seen = <uint8_t*>self.arena.take_zeroed(2 * n, 1)
        self.touched = <index_t*>self.arena.take(n, sizeof(index_t))
        for i in range(n):
            self.vertices[i] = Vertex(0, 0, NONE, False, False)
        for i in range(tail.shape[0]):
            self.flows[i] = ArcFlow(0, NONE, UNLISTED)

    def attach(self, const index_t[::1] vertices):
        """Give `vertices` an arc from the root, which keeps them off the sink side."""
        for i in range(vertices.shape[0]):
            self.vertices[vertices[i]].attached = True

    def query_each(self, const index_t[::1] sinks, weight_t limit):
        """Return (weight, sink side) of the lightest cut around any of `sinks`, or (limit, None).

        Each sink is attached after its query, since any cut around it has then been seen.
        """
        cdef index_t i
        cdef weight_t weight
        sink_side = None
        with nogil:
            for i in range(sinks.shape[0]):
                weight = self.query(sinks[i], limit)
                if weight < limit:
                    with gil:
                        limit, sink_side = weight, self.reached()
                self.vertices[sinks[i]].attached = True
                self.counter.done = <double>i / sinks.shape[0]
        return limit, sink_side

    cdef weight_t query(self, index_t sink, weight_t limit) except -1 nogil:
        cdef weight_t total = 0
        cdef index_t end
        if CHECKED:
            require(self.touched_count == 0, "a query starts from no flow")
        while total < limit:
            end = self.search(sink)
            if end == NONE:
                break
            total += self.augment(end, limit - total)
        self.clear()
        return total

    cdef object reached(self):
        """The vertices whose far copies the last search met."""
        cdef index_t i, size = 0
        for i in range(self.count):
            if self.queue[i].copy & 1:
                self.touched[size] = self.queue[i].copy >> 1
                size += 1
        return index_array(self.touched, size)

    cdef inline weight_t residual_to_root(self, index_t v) noexcept nogil:
        return INFINITE if self.vertices[v].attached else self.star - self.vertices[v].to_root

    cdef inline void visit(self, index_t copy, index_t came_from, index_t arc) noexcept nogil:
        if not self.seen[copy]:
            self.seen[copy] = True
            self.queue[self.count] = Visit(copy, came_from, arc)
            self.count += 1

    cdef index_t search(self, index_t sink) except -2 nogil:
        """Return the queue position of a far copy with residual capacity to the root, or NONE."""
        cdef index_t i = 0, v, a, end = NONE, scanned = 0
        self.count = 0
        self.visit(2 * sink + 1, NONE, NONE)
        while i < self.count:
            v = self.queue[i].copy >> 1
            if self.queue[i].copy & 1:
                if self.residual_to_root(v) > 0:
                    end = i
                    break
                if self.vertices[v].through > 0:
                    self.visit(2 * v, i, NONE)
                for a in range(self.first[v], self.first[v + 1]):
                    self.visit(2 * self.tail[a], i, a)
                scanned += self.first[v + 1] - self.first[v]
            else:
                if self.vertices[v].through < self.capacity[v] and not self.seen[2 * v + 1]:
                    self.visit(2 * v + 1, i, NONE)
                    if self.residual_to_root(v) > 0:
                        end = self.count - 1
                        break
                a = self.vertices[v].first_flow
                while a != NONE:
                    if self.flows[a].amount > 0:
                        self.visit(2 * self.flows[a].head + 1, i, a)
                    a = self.flows[a].next
                    scanned += 1
            i += 1
        for a in range(self.count):
            self.seen[self.queue[a].copy] = False
        spend(self.counter, 1 + i + scanned)
        return end

    cdef weight_t augment(self, index_t end, weight_t amount) noexcept nogil:
        cdef index_t i = end, v = self.queue[end].copy >> 1
        cdef Visit step
        amount = min(amount, self.residual_to_root(v))
        while i > 0:
            step = self.queue[i]
            v, i = step.copy >> 1, step.came_from
            if step.arc != NONE:
                if step.copy & 1:
                    amount = min(amount, self.flows[step.arc].amount)
            elif step.copy & 1:
                amount = min(amount, self.capacity[v] - self.vertices[v].through)
            else:
                amount = min(amount, self.vertices[v].through)
        if CHECKED:
            require(amount > 0, "a search follows only residual arcs")
        i = end
        self.touch(self.queue[end].copy >> 1).to_root += amount
        while i > 0:
            step = self.queue[i]
            v, i = step.copy >> 1, step.came_from
            if step.arc == NONE:
                self.touch(v).through += amount if step.copy & 1 else -amount
                if CHECKED:
                    require(0 <= self.vertices[v].through <= self.capacity[v],
                            "a vertex carries no more than its capacity")
            elif step.copy & 1:
                self.flows[step.arc].amount -= amount
            else:
                if self.flows[step.arc].next == UNLISTED:
                    self.flows[step.arc].head = self.queue[i].copy >> 1
                    self.flows[step.arc].next = self.vertices[v].first_flow
                    self.touch(v).first_flow = step.arc
                self.flows[step.arc].amount += amount
        return amount

    cdef inline Vertex* touch(self, index_t v) noexcept nogil:
        if not self.vertices[v].touched:
            self.vertices[v].touched = True
            self.touched[self.touched_count] = v
            self.touched_count += 1
        return &self.vertices[v]

    cdef void clear(self) noexcept nogil:
        cdef Vertex* vertex
        cdef index_t a, following
        while self.touched_count:
            self.touched_count -= 1
            vertex = &self.vertices[self.touched[self.touched_count]]
            a = vertex.first_flow
            while a != NONE:
                following = self.flows[a].next
                self.flows[a] = ArcFlow(0, NONE, UNLISTED)
                a = following
            vertex[0] = Vertex(0, 0, NONE, vertex.attached, False)
