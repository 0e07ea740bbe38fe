"""The centroid decomposition of an arborescence, and the graph G_i of each of its layers.

This is all of the paper's Algorithm 1 but the flows. There are O(log n) layers of O(n + m) each.
"""
cimport cython
from libc.stdint cimport uint8_t

from ..base.common cimport CHECKED, INFINITE, index_t, require, saturating_add, weight_t
from ..base.resources cimport Arena, WorkCounter, index_array, spend

import numpy as np

cdef enum:
    NONE = -1
    ROOT = 0  # in a layer, it stands for every vertex outside the subtree at hand


cdef struct Inner:  # an arc within one subtree
    index_t tail, head
    weight_t capacity


@cython.final
cdef class CentroidLayers:
    """`parent` is the arborescence, with -1 for vertex 0 and whatever is contracted into it.

    Only vertex 0 may have parallel arcs.
    """

    cdef const index_t[::1] tail, head
    cdef const weight_t[::1] capacity
    cdef index_t* parent  # NONE once the vertex has been a centroid
    cdef index_t* alive  # the vertices that have not, parents before their children
    cdef index_t* top  # the first vertex of its subtree; ROOT unless it is alive
    cdef index_t* size
    cdef index_t* centroid  # by top
    cdef weight_t* supply  # the capacity that enters the vertex from outside its subtree
    cdef weight_t* nearby  # by top: the flow that its centroid gets through its in-neighbours
    cdef Inner* inner
    cdef index_t alive_count, inner_count  # the latter is NONE before the first layer
    cdef index_t* number  # in the last layer's graph; ROOT if its subtree was left out
    cdef index_t* vertex  # by number
    cdef WorkCounter counter
    cdef Arena arena

    def __init__(self, const index_t[::1] tail, const index_t[::1] head,
                 const weight_t[::1] capacity, const index_t[::1] parent,
                 WorkCounter counter not None):
        cdef index_t v, above, depth, n = parent.shape[0]
        self.tail, self.head, self.capacity = tail, head, capacity
        self.counter, self.arena, self.inner_count = counter, Arena(), NONE
        self.parent = <index_t*>self.arena.take(n, sizeof(index_t))
        self.alive = <index_t*>self.arena.take(n, sizeof(index_t))
        self.top = <index_t*>self.arena.take_zeroed(n, sizeof(index_t))
        self.size = <index_t*>self.arena.take(n, sizeof(index_t))
        self.centroid = <index_t*>self.arena.take(n, sizeof(index_t))
        self.supply = <weight_t*>self.arena.take_zeroed(n, sizeof(weight_t))
        self.nearby = <weight_t*>self.arena.take(n, sizeof(weight_t))
        self.inner = <Inner*>self.arena.take_sparse(tail.shape[0] + 1, sizeof(Inner))
        self.number = <index_t*>self.arena.take_zeroed(n, sizeof(index_t))
        self.vertex = <index_t*>self.arena.take(n, sizeof(index_t))
        cdef uint8_t* listed = <uint8_t*>self.arena.take_zeroed(n, 1)
        cdef index_t* path = self.size
        with nogil:
            for v in range(n):
                self.parent[v], above, depth = parent[v], v, 0
                while not listed[above] and parent[above] != NONE:
                    listed[above], path[depth] = True, above
                    above, depth = parent[above], depth + 1
                for depth in range(depth - 1, -1, -1):
                    self.alive[self.alive_count] = path[depth]
                    self.alive_count += 1

    def next_layer(self, weight_t bound):
        """Return (n, tail, head, capacity, centroids) of the next layer, or None after the last.

        A subtree whose centroid gets `bound` from outside by paths of one or two arcs is left out.
        """
        with nogil:
            self.split()
            self.add_up_short_paths()
        if self.alive_count == 0:
            return None
        most = self.inner_count + self.alive_count
        arrays = np.empty(most, np.int32), np.empty(most, np.int32), np.empty(most, np.int64)
        cdef index_t[::1] tail = arrays[0], head = arrays[1]
        cdef weight_t[::1] capacity = arrays[2]
        cdef index_t* centroids = self.size
        cdef index_t* number = self.number
        cdef index_t i, v, centroid, n = 1, m = 0, centroid_count = 0
        with nogil:
            for i in range(self.alive_count):
                v = self.alive[i]
                centroid, number[v] = self.centroid[self.top[v]], ROOT
                if v == centroid:
                    self.parent[v] = NONE
                if saturating_add(self.supply[centroid], self.nearby[self.top[v]]) < bound:
                    number[v], self.vertex[n], centroids[centroid_count] = n, v, n
                    tail[m], head[m], capacity[m] = ROOT, n, self.supply[v]
                    n, m, centroid_count = n + 1, m + 1, centroid_count + (v == centroid)
            for i in range(self.inner_count if centroid_count else 0):
                tail[m], head[m] = number[self.inner[i].tail], number[self.inner[i].head]
                capacity[m] = self.inner[i].capacity
                if CHECKED:
                    require((tail[m] == ROOT) == (head[m] == ROOT), "a subtree is in or out whole")
                m += head[m] != ROOT
        centroid_array = index_array(centroids, centroid_count)
        return n, arrays[0][:m], arrays[1][:m], arrays[2][:m], centroid_array

    cdef int split(self) except -1 nogil:
        """Remove the last layer's centroids, and find the next."""
        cdef index_t* top = self.top
        cdef index_t* alive = self.alive
        cdef weight_t* supply = self.supply
        cdef Inner* inner = self.inner
        cdef index_t i, v, count = 0
        cdef weight_t within
        cdef Inner arc
        for i in range(self.alive_count):
            v = alive[count] = alive[i]
            self.size[v], top[v], self.nearby[v] = 1, ROOT, 0
            if self.parent[v] != NONE:
                top[v] = top[self.parent[v]] if top[self.parent[v]] != ROOT else v
                count += 1
        self.alive_count = count
        for i in range(count - 1, -1, -1):
            if top[alive[i]] != alive[i]:
                self.size[self.parent[alive[i]]] += self.size[alive[i]]
        for i in range(count):  # the last vertex with more than half of its subtree below it
            if 2 * self.size[alive[i]] > self.size[top[alive[i]]]:
                self.centroid[top[alive[i]]] = alive[i]
        if CHECKED:
            for i in range(count):
                v = alive[i]
                require(top[self.centroid[top[v]]] == top[v], "a subtree holds its centroid")
                require(self.parent[v] != self.centroid[top[v]]
                        or 2 * self.size[v] <= self.size[top[v]], "a centroid halves its subtree")
        cdef bint is_first = self.inner_count == NONE
        cdef index_t before = self.tail.shape[0] if is_first else self.inner_count
        count = 0
        for i in range(before):
            arc = Inner(self.tail[i], self.head[i], self.capacity[i]) if is_first else inner[i]
            # Without branches, which would be taken at random.
            within = top[arc.tail] == top[arc.head]
            supply[arc.head] = saturating_add(supply[arc.head], arc.capacity & (within - 1))
            inner[count] = arc
            count += within & (top[arc.head] != ROOT)
        self.inner_count = count
        return spend(self.counter, 4 * self.alive_count + before)

    cdef void add_up_short_paths(self) noexcept nogil:
        cdef index_t i, top
        cdef weight_t amount
        for i in range(self.inner_count):
            top = self.top[self.inner[i].head]
            if self.centroid[top] == self.inner[i].head:
                amount = min(self.inner[i].capacity, self.supply[self.inner[i].tail])
                self.nearby[top] = saturating_add(self.nearby[top], amount)

    def lightest_part(self, const index_t[::1] sink_side):
        """Split a cut of this layer by subtree. Return (weight, vertices) of the lightest part."""
        cdef Arena arena = Arena()
        cdef index_t n = self.alive_count + 1, i, v, top, best = NONE, count = 0
        cdef uint8_t* inside = <uint8_t*>arena.take_zeroed(n, 1)  # by number
        cdef weight_t* weight = <weight_t*>arena.take_zeroed(n, sizeof(weight_t))  # by top's number
        cdef const index_t* number = self.number
        cdef Inner arc
        for i in range(sink_side.shape[0]):
            if CHECKED:
                require(ROOT < sink_side[i] < n, "a sink side holds no root")
            v, inside[sink_side[i]] = self.vertex[sink_side[i]], True
            top = number[self.top[v]]
            weight[top] = saturating_add(weight[top], self.supply[v])
        for i in range(self.inner_count):
            arc = self.inner[i]
            if inside[number[arc.head]] and not inside[number[arc.tail]]:
                top = number[self.top[arc.head]]
                weight[top] = saturating_add(weight[top], arc.capacity)
        for i in range(sink_side.shape[0]):
            top = number[self.top[self.vertex[sink_side[i]]]]
            best = top if best == NONE or weight[top] < weight[best] else best
        for i in range(sink_side.shape[0]):
            self.size[count] = self.vertex[sink_side[i]]
            count += number[self.top[self.size[count]]] == best
        return INFINITE if best == NONE else weight[best], index_array(self.size, count)
