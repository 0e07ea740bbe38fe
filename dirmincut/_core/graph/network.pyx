"""The integer graph that the cut kernels read, listed both by tail and by head."""
cimport cython
from libc.stdint cimport uint8_t

from .assembly cimport Given, assemble
from ..base.common cimport INFINITE, index_t, saturating_add, weight_t
from .lists cimport Arc, Lists
from ..base.resources cimport Arena

import numpy as np

from .scans import group_by


@cython.final
cdef class Network:
    """An immutable simple digraph: no loops, no parallel arcs, no capacity 0."""

    @staticmethod
    def from_lists(const index_t[::1] first, const index_t[::1] order, const index_t[::1] head,
                   const weight_t[::1] capacity, pool=None, on_poll=None):
        """Build from arcs grouped by tail, as `scans.group_by` returns them, in O(n + m)."""
        cdef Network self = Network.__new__(Network)
        cdef index_t n = first.shape[0] - 1, m = head.shape[0]
        cdef Given given = Given(&first[0], NULL, NULL, NULL)
        if m:
            given.head, given.capacity = &head[0], &capacity[0]
        if m and order is not None:
            given.order = &order[0]
        self.n, self.arena = n, Arena()
        self.leaving, self.entering = new_lists(self.arena, n, m), new_lists(self.arena, n, m)
        owners = None if pool is None else (self, first.base, order, head.base, capacity.base)
        assemble(n, given, self.leaving, self.entering, pool, owners, on_poll)
        self.m = self.leaving.first[n]
        return self

    @staticmethod
    def from_arcs(n, tail, head, capacity):
        first, order = group_by(n, tail)
        return Network.from_lists(first, order, head, capacity)

    def reversed(self):
        """The same network with every arc turned round, sharing its memory."""
        cdef Network other = Network.__new__(Network)
        other.n, other.m, other.arena = self.n, self.m, self.arena
        other.leaving, other.entering = self.entering, self.leaving
        return other

    def in_weights(self):
        weights = np.empty(self.n, np.int64)
        cdef weight_t[::1] view = weights
        for v in range(self.n):
            view[v] = self.entering.degree[v]
        return weights

    def out_weight(self, index_t v):
        return self.leaving.degree[v]

    def strongest(self, const index_t[::1] among):
        """The vertex, of `among` or of all, with the most weight on its arcs."""
        cdef index_t i, v, best = 0
        cdef weight_t strength, greatest = -1
        for i in range(self.n if among is None else among.shape[0]):
            v = i if among is None else among[i]
            strength = self.entering.degree[v] // 2 + self.leaving.degree[v] // 2
            if strength > greatest:
                best, greatest = v, strength
        return best

    def lightest(self, const index_t[::1] sources, const index_t[::1] among, bint both_ways):
        """Return (weight, vertex, whether its leaving arcs are meant) for the lightest vertex.

        That is one of `among`, or of all but `sources`, by its entering arcs, or a lone source by
        its leaving arcs. With `both_ways`, each may also count by its other arcs.
        """
        cdef Arena arena = Arena()
        cdef uint8_t* is_source = <uint8_t*>arena.take_zeroed(self.n, 1)
        cdef index_t i, v, best = -1
        cdef weight_t least = INFINITE, weight
        cdef bint leaves = False, leaving
        for i in range(sources.shape[0]):
            is_source[sources[i]] = True
        for i in range(-(sources.shape[0] == 1), self.n if among is None else among.shape[0]):
            v = sources[0] if i < 0 else i if among is None else among[i]
            leaving = self.leaving.degree[v] < self.entering.degree[v] if both_ways else i < 0
            weight = self.leaving.degree[v] if leaving else self.entering.degree[v]
            if weight <= least and (i < 0 or not is_source[v]):
                if weight < least or best < 0 or v < best:
                    least, best, leaves = weight, v, leaving
        return least, best, leaves

    def imbalance(self, weight_t limit):
        """How much a cut's two directions can differ in weight; INFINITE if above `limit`."""
        cdef const weight_t* entering = self.entering.degree
        cdef const weight_t* leaving = self.leaving.degree
        cdef weight_t total = 0
        for v in range(self.n):
            total = saturating_add(total, max(0, entering[v] - leaving[v]))
            if total > limit or entering[v] == INFINITE or leaving[v] == INFINITE:
                return INFINITE
        return total

    def arcs(self):
        """Return new arrays (tail, head, capacity), sorted by tail."""
        arrays = np.empty(self.m, np.int32), np.empty(self.m, np.int32), np.empty(self.m, np.int64)
        cdef index_t[::1] tail = arrays[0], head = arrays[1]
        cdef weight_t[::1] capacity = arrays[2]
        cdef index_t v, p
        with nogil:
            for v in range(self.n):
                for p in range(self.leaving.first[v], self.leaving.first[v + 1]):
                    tail[p] = v
                    head[p] = self.leaving.arcs[p].end
                    capacity[p] = self.leaving.arcs[p].capacity
        return arrays

    def __reduce__(self):
        return network_from_arcs, (self.n, *self.arcs())


def network_from_arcs(n, tail, head, capacity):
    return Network.from_arcs(n, tail, head, capacity)


cdef Lists new_lists(Arena arena, index_t n, index_t m):
    return Lists(
        <index_t*>arena.take(n + 1, sizeof(index_t)),
        <Arc*>arena.take(m, sizeof(Arc)),
        <weight_t*>arena.take(n, sizeof(weight_t)),
    )
