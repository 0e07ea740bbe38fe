"""A partition of the vertices that is only ever refined, and each vertex's degrees in its piece."""
cimport cython
from libc.stdint cimport UINT64_MAX, uint64_t

from ..base.common cimport CHECKED, index_t, require, weight_t
from ..base.resources cimport Arena, WorkCounter, spend
from ..graph.lists cimport Lists
from ..graph.network cimport Network

import numpy as np


@cython.final
cdef class Pieces:
    def __init__(self, Network network not None, weight_t goal, WorkCounter counter not None):
        """Start with a single piece. The network must have a vertex."""
        cdef index_t v, n = network.n
        self.network, self.goal, self.counter, self.arena = network, goal, counter, Arena()
        self.piece = <index_t*>self.arena.take_zeroed(n, sizeof(index_t))
        self.members = <index_t*>self.arena.take(n, sizeof(index_t))
        self.start = <index_t*>self.arena.take(n, sizeof(index_t))
        self.size = <index_t*>self.arena.take(n, sizeof(index_t))
        self.position = <index_t*>self.arena.take(n, sizeof(index_t))
        self.entering = <Degree*>self.arena.take(n, sizeof(Degree))
        self.leaving = <Degree*>self.arena.take(n, sizeof(Degree))
        self.weak, self.damaged = new_worklist(self.arena, n), new_worklist(self.arena, n)
        self.count, self.start[0], self.size[0] = 1, 0, n
        with nogil:
            for v in range(n):
                self.members[v] = self.position[v] = v
                self.entering[v] = degree_of(network.entering, v)
                self.leaving[v] = degree_of(network.leaving, v)
                if min(capped(self.entering[v]), capped(self.leaving[v])) < self.goal:
                    add(&self.weak, v)
                spend(counter, 1)

    cdef int split_off(self, const index_t* vertices, index_t count) except -1 nogil:
        """Make a new piece of some, but not all, vertices of one piece."""
        cdef index_t i, v, last, old = self.piece[vertices[0]]
        if CHECKED:
            require(0 < count < self.size[old], "a split leaves no piece empty")
        for i in range(count):
            v = vertices[i]
            if CHECKED:
                require(self.piece[v] == old, "a side lies in one piece, and lists no vertex twice")
                require(self.members[self.position[v]] == v, "positions match members")
            self.size[old] -= 1
            last = self.start[old] + self.size[old]
            self.members[self.position[v]] = self.members[last]
            self.position[self.members[last]] = self.position[v]
            self.members[last], self.position[v], self.piece[v] = v, last, self.count
        self.start[self.count], self.size[self.count] = self.start[old] + self.size[old], count
        self.count += 1
        for i in range(count):
            self.drop_arcs(vertices[i], old, self.network.entering, self.entering, self.leaving)
            self.drop_arcs(vertices[i], old, self.network.leaving, self.leaving, self.entering)
        return 0

    cdef int drop_arcs(self, index_t v, index_t old, Lists lists, Degree* own,
                       Degree* other) except -1 nogil:
        """Take the arcs between v and its old piece out of the degrees at both their ends."""
        cdef index_t p, u
        for p in range(lists.first[v], lists.first[v + 1]):
            u = lists.arcs[p].end
            if self.piece[u] == old:
                subtract(&own[v], lists.arcs[p].capacity)
                subtract(&other[u], lists.arcs[p].capacity)
                add(&self.weak if capped(other[u]) < self.goal else &self.damaged, u)
        if capped(own[v]) < self.goal:
            add(&self.weak, v)
        return spend(self.counter, 1 + lists.first[v + 1] - lists.first[v])

    cdef void exchange(self, index_t p, index_t q) noexcept nogil:
        """Let two pieces that lie side by side in `members` trade their numbers."""
        cdef index_t i, first = min(self.start[p], self.start[q])
        if CHECKED:
            require(self.start[p] + self.size[p] == self.start[q], "the pieces lie side by side")
        for i in range(first, first + self.size[p] + self.size[q]):
            self.piece[self.members[i]] ^= p ^ q
        self.start[p], self.start[q] = self.start[q], self.start[p]
        self.size[p], self.size[q] = self.size[q], self.size[p]

    cdef int peel(self) except -1 nogil:
        """Split off each weak vertex, and each that this weakens."""
        cdef index_t v
        while self.weak.count:
            v = pop(&self.weak)
            if self.size[self.piece[v]] > 1:
                self.split_off(&v, 1)
        return 0

    cdef bint is_balanced(self, index_t p) noexcept nogil:
        """Whether each cut of a piece weighs the same in both directions."""
        cdef index_t i
        cdef Degree entering, leaving
        for i in range(self.start[p], self.start[p] + self.size[p]):
            entering, leaving = self.entering[self.members[i]], self.leaving[self.members[i]]
            if entering.low != leaving.low or entering.carries != leaving.carries:
                return False
        return True

    cdef index_t strongest(self, index_t p) noexcept nogil:
        """The vertex of a piece for which the lesser of its two degrees is greatest."""
        cdef index_t i, v, best = self.members[self.start[p]]
        cdef uint64_t strength, greatest = 0
        for i in range(self.start[p], self.start[p] + self.size[p]):
            v = self.members[i]
            strength = min(capped(self.entering[v]), capped(self.leaving[v]))
            if strength > greatest:
                best, greatest = v, strength
        return best

    cdef Network induced(self, index_t p):
        """The network of a piece, with its vertices numbered in the order of `members`."""
        cdef Lists leaving = self.network.leaving
        cdef index_t i, a, v, m = 0
        cdef index_t[::1] first = np.zeros(self.size[p] + 1, np.int32)
        cdef index_t[::1] head = np.empty(self.network.m, np.int32)
        cdef weight_t[::1] capacity = np.empty(self.network.m, np.int64)
        for i in range(self.size[p]):
            v = self.members[self.start[p] + i]
            for a in range(leaving.first[v], leaving.first[v + 1]):
                if self.piece[leaving.arcs[a].end] == p:
                    head[m] = self.position[leaving.arcs[a].end] - self.start[p]
                    capacity[m] = leaving.arcs[a].capacity
                    m += 1
            first[i + 1] = m
        return Network.from_lists(first.base, None, head.base[:m], capacity.base[:m])


cdef inline Degree degree_of(Lists lists, index_t v) noexcept nogil:
    cdef Degree degree = Degree(0, 0)
    cdef index_t p
    for p in range(lists.first[v], lists.first[v + 1]):
        degree.low += lists.arcs[p].capacity
        degree.carries += degree.low < <uint64_t>lists.arcs[p].capacity
    return degree


cdef inline void subtract(Degree* degree, uint64_t capacity) noexcept nogil:
    if CHECKED:
        require(degree.carries or degree.low >= capacity, "no arc is taken out of a degree twice")
    degree.carries -= degree.low < capacity
    degree.low -= capacity


cdef inline uint64_t capped(Degree degree) noexcept nogil:
    return UINT64_MAX if degree.carries else degree.low
