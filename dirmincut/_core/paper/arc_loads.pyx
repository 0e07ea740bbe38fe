"""The loads that a packing of arborescences puts on a sparsifier, and the costs that they imply.

Vertex 0 is the root. The arcs are listed by head, and the last one into each other vertex is the
star's. An arc that no light cut can hold has the weight infinity, and takes any load for free.
"""
cimport cython
from libc.math cimport INFINITY, exp, expm1, floor
from libc.stdint cimport int64_t

from ..base.common cimport CHECKED, index_t, require, weight_t
from ..base.resources cimport Arena, WorkCounter, spend

import numpy as np

cdef enum:
    NONE = -1
    ROOT = 0
    LARGEST_EXPONENT = 600  # keeps every cost finite; a packing that converges stays below 450


cdef struct Arc:
    double load, weight


@cython.final
cdef class ArcLoads:
    """`first`, `tail` and `cost` are what an `ArborescenceSearch` takes.

    With a `rate`, an arc costs what one more tree adds to exp(rate * load / weight). With 0, it
    costs ((load + 1) / weight) ** 4.
    """

    cdef readonly object first, tail, cost
    cdef index_t[::1] first_view, tail_view
    cdef double[::1] cost_view
    cdef Arc* arcs
    cdef index_t* used  # the arcs with a load and a finite weight, but for the star's
    cdef index_t used_count
    cdef double rate
    cdef WorkCounter counter
    cdef Arena arena

    def __init__(self, index_t n, const index_t[::1] tail, const index_t[::1] head,
                 const weight_t[::1] weight, weight_t most, const index_t[::1] kept, double star,
                 double rate, WorkCounter counter not None):
        """`head` and `kept` are sorted. Arcs above `most` are free, like the star elsewhere."""
        cdef index_t v, given = 0, next_kept = 0, a = 0, m = tail.shape[0] + n - 1
        cdef bint is_kept
        self.rate, self.counter, self.arena = rate, counter, Arena()
        self.first_view = self.first = np.zeros(n + 1, np.int32)
        self.tail_view = self.tail = np.empty(m, np.int32)
        self.cost_view = self.cost = np.empty(m, np.float64)
        self.arcs = <Arc*>self.arena.take(m, sizeof(Arc))
        self.used = <index_t*>self.arena.take_sparse(m, sizeof(index_t))
        with nogil:
            for v in range(1, n):
                while given < tail.shape[0] and head[given] == v:
                    self.put(a, tail[given], INFINITY if weight[given] > most else weight[given])
                    a, given = a + 1, given + 1
                is_kept = next_kept < kept.shape[0] and kept[next_kept] == v
                self.put(a, ROOT, star if is_kept else INFINITY)
                a, next_kept = a + 1, next_kept + is_kept
                self.first_view[v + 1] = a
            if CHECKED:
                require(a == m and next_kept == kept.shape[0], "heads are sorted, and not the root")
            spend(counter, m)

    cdef inline void put(self, index_t a, index_t tail, double weight) noexcept nogil:
        self.tail_view[a], self.arcs[a] = tail, Arc(0, weight)
        self.cost_view[a] = self.price(self.arcs[a])

    cdef inline double price(self, Arc arc) noexcept nogil:
        cdef double ratio = (arc.load + 1) / arc.weight
        if self.rate == 0:
            return (ratio * ratio) * (ratio * ratio)
        cdef double exponent = min(self.rate * ratio, <double>LARGEST_EXPONENT)
        return exp(exponent) * -expm1(-self.rate / arc.weight)

    def add(self, const index_t[::1] entering):
        """Load the arc `entering` each vertex. Return the parents, with -1 unless it is kept."""
        parents = np.full(entering.shape[0], NONE, np.int32)
        cdef index_t[::1] parent = parents
        cdef index_t v, a, star
        with nogil:
            for v in range(1, entering.shape[0]):
                a, star = entering[v], self.first_view[v + 1] - 1
                if CHECKED:
                    require(self.first_view[v] <= a <= star, "a tree has an arc into each vertex")
                if a != star or self.arcs[star].weight < INFINITY:
                    parent[v] = self.tail_view[a]
                if self.arcs[a].weight < INFINITY:
                    if a != star and self.arcs[a].load == 0:
                        self.used[self.used_count] = a
                        self.used_count += 1
                    self.arcs[a].load += 1
                    self.cost_view[a] = self.price(self.arcs[a])
            spend(self.counter, 1000 + entering.shape[0])  # with what a tree costs in Python
        return parents

    def narrowest_shares(self, const index_t[::1] entering):
        """For one of the trees, the least weight / load on its path to each vertex.

        Each tree can carry that much to any one vertex, while all the others do the same.
        """
        shares = np.full(entering.shape[0], -1, np.float64)
        cdef double[::1] share = shares
        cdef Arena arena = Arena()
        cdef index_t* path = <index_t*>arena.take_sparse(entering.shape[0], sizeof(index_t))
        cdef index_t v, u, a, depth
        cdef double least
        with nogil:
            share[ROOT] = INFINITY
            for v in range(entering.shape[0]):
                u, depth = v, 0
                while share[u] < 0:
                    if CHECKED:
                        require(depth < entering.shape[0], "a tree has no cycle")
                    path[depth], u, depth = u, self.tail_view[entering[u]], depth + 1
                least = share[u]
                for depth in range(depth - 1, -1, -1):
                    u, a = path[depth], entering[path[depth]]
                    if self.arcs[a].weight < INFINITY:
                        least = min(least, self.arcs[a].weight / self.arcs[a].load)
                        if a == self.first_view[u + 1] - 1:  # the star carries nothing
                            least = 0
                    share[u] = least
            spend(self.counter, entering.shape[0])
        return shares

    def star_loads(self):
        """Those that are not 0."""
        loads = np.empty(self.first_view.shape[0], np.int64)
        cdef int64_t[::1] load = loads
        cdef index_t v, count = 0
        for v in range(2, self.first_view.shape[0]):
            load[count] = <int64_t>self.arcs[self.first_view[v] - 1].load
            count += load[count] > 0
        return loads[:count]

    def most_load(self, double room):
        """Bound the load on any arcs that weigh at most `room` together, the star aside.

        For any density d, that is at most d * room, plus each arc's load beyond d * weight. The
        best d is that of the last arc in a fractional knapsack, and errors in it do no harm.
        """
        cdef double density, total
        cdef index_t i
        cdef Arc arc
        cdef Arena arena = Arena()
        cdef Arc* heap = <Arc*>arena.take_sparse(self.used_count + 1, sizeof(Arc))
        with nogil:
            density = self.fill_knapsack(heap, room)
            total = density * room
            for i in range(self.used_count):
                arc = self.arcs[self.used[i]]
                if arc.weight <= room:
                    total += max(0.0, arc.load - density * arc.weight)
            spend(self.counter, self.used_count)
        # The margin is far above the rounding error of these sums, and errs toward more work.
        return <int64_t>floor(total * (1 + 1e-9))

    cdef double fill_knapsack(self, Arc* heap, double room) noexcept nogil:
        """Return the least density in it, or 0 if all arcs fit. That arc is `heap[1]`."""
        cdef double held = 0
        cdef index_t i, size = 0
        cdef Arc arc
        for i in range(self.used_count):
            arc = self.arcs[self.used[i]]
            if arc.weight <= room and (held <= room or is_denser(arc, heap[1])):
                size, held = size + 1, held + arc.weight
                sift_up(heap, size, arc)
                while size > 1 and held - heap[1].weight > room:
                    size, held = size - 1, held - heap[1].weight
                    sift_down(heap, size, heap[size + 1])
        return heap[1].load / heap[1].weight if held > room else 0


cdef inline bint is_denser(Arc one, Arc other) noexcept nogil:
    return one.load * other.weight > other.load * one.weight


cdef inline void sift_up(Arc* heap, index_t hole, Arc arc) noexcept nogil:
    while hole > 1 and is_denser(heap[hole // 2], arc):
        heap[hole], hole = heap[hole // 2], hole // 2
    heap[hole] = arc


cdef inline void sift_down(Arc* heap, index_t size, Arc arc) noexcept nogil:
    cdef index_t hole = 1, child
    while hole <= size // 2:
        child = 2 * hole + (2 * hole < size and is_denser(heap[2 * hole], heap[2 * hole + 1]))
        if not is_denser(arc, heap[child]):
            break
        heap[hole], hole = heap[child], child
    heap[hole] = arc
