"""The integer graph that the cut kernels read, listed both by tail and by head."""
cimport cython
from libc.stdint cimport uint8_t
from libc.string cimport memset

from .common cimport INFINITE, index_t, prefetch, saturating_add, weight_t
from .runtime cimport Arena, Meter, index_array, spend

import numpy as np

from .scans import group_by

cdef enum:
    LOOKAHEAD = 16  # arcs between a prefetch and its use
    PATCH = 256  # vertices


@cython.final
cdef class Network:
    """An immutable simple digraph: no loops, no parallel arcs, no capacity 0."""

    @staticmethod
    def from_lists(const index_t[::1] first, const index_t[::1] order, const index_t[::1] head,
                   const weight_t[::1] capacity):
        """Build from arcs grouped by tail, as `scans.group_by` returns them."""
        cdef Network self = Network.__new__(Network)
        cdef Meter meter = Meter()
        cdef index_t n = first.shape[0] - 1
        self.n = n
        self.arena = Arena()
        self.leaving.degree = <weight_t*>self.arena.take(n, sizeof(weight_t))
        self.entering.degree = <weight_t*>self.arena.take(n, sizeof(weight_t))
        self.leaving.first = <index_t*>self.arena.take(n + 1, sizeof(index_t))
        self.leaving.arcs = <Arc*>self.arena.take(head.shape[0], sizeof(Arc))
        self.entering.first = <index_t*>self.arena.take_zeroed(n + 2, sizeof(index_t))
        cdef Arena scratch = Arena()
        cdef index_t* seen_at = <index_t*>scratch.take(n, sizeof(index_t))
        cdef const index_t* permutation = NULL
        if order is not None:
            permutation = &order[0]
        self.leaving.first[0] = 0
        if head.shape[0] == 0:
            memset(self.leaving.first, 0, (n + 1) * sizeof(index_t))
        else:
            with nogil:
                self.m = copy_lists(n, &first[0], permutation, &head[0], &capacity[0],
                                    self.leaving, seen_at, meter)
        self.entering.arcs = <Arc*>self.arena.take(self.m, sizeof(Arc))
        with nogil:
            transpose(n, self.leaving, self.entering, meter)
            add_up(n, self.leaving)
            add_up(n, self.entering)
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

    def out_weight(self, index_t v):
        return self.leaving.degree[v]

    def strongest(self, const index_t[::1] among):
        """The vertex, of `among` or of all, for which the lesser of its two degrees is greatest."""
        cdef index_t i, v, best = 0
        cdef weight_t strength, greatest = -1
        for i in range(self.n if among is None else among.shape[0]):
            v = i if among is None else among[i]
            strength = min(self.entering.degree[v], self.leaving.degree[v])
            if strength > greatest:
                best, greatest = v, strength
        return best

    def lightest(self, const index_t[::1] sources, const index_t[::1] among):
        """Return (in-weight, vertex) for the lightest of `among`, or of all but `sources`."""
        cdef Arena arena = Arena()
        cdef uint8_t* is_source = <uint8_t*>arena.take_zeroed(self.n, 1)
        cdef index_t i, v, best = -1
        for i in range(sources.shape[0]):
            is_source[sources[i]] = True
        for i in range(self.n if among is None else among.shape[0]):
            v = i if among is None else among[i]
            if best < 0 or self.entering.degree[v] < self.entering.degree[best]:
                best = best if is_source[v] else v
        return self.entering.degree[best], best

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

    def local_order(self, const index_t[::1] sources, Meter meter not None):
        """The other vertices, in patches of neighbours, so that nearby ones share cache lines."""
        cdef Arena arena = Arena()
        cdef uint8_t* placed = <uint8_t*>arena.take_zeroed(self.n, 1)
        cdef index_t* order = <index_t*>arena.take(self.n, sizeof(index_t))
        cdef index_t* rim = <index_t*>arena.take(self.n, sizeof(index_t))  # placed, not scanned
        cdef index_t i, v, seed = 0, count = 0, rim_count = 0, scanned, patch_end
        for i in range(sources.shape[0]):
            placed[sources[i]] = True
        with nogil:
            while count + sources.shape[0] < self.n:
                if rim_count == 0:
                    while placed[seed]:
                        seed += 1
                    placed[seed], order[count], rim[0] = True, seed, seed
                    count, rim_count = count + 1, 1
                rim_count -= 1
                v, scanned, patch_end = rim[rim_count], count, count + PATCH
                while True:
                    count = place(self.leaving, v, placed, order, count)
                    count = place(self.entering, v, placed, order, count)
                    spend(meter, 8)
                    if scanned == count or count >= patch_end:
                        break
                    v, scanned = order[scanned], scanned + 1
                for i in range(scanned, count):
                    rim[rim_count] = order[i]
                    rim_count += 1
        return index_array(order, count)

    def __reduce__(self):
        return network_from_arcs, (self.n, *self.arcs())


def network_from_arcs(n, tail, head, capacity):
    return Network.from_arcs(n, tail, head, capacity)


cdef inline index_t place(Lists lists, index_t v, uint8_t* placed, index_t* order,
                          index_t count) noexcept nogil:
    cdef index_t p
    for p in range(lists.first[v], lists.first[v + 1]):
        if not placed[lists.arcs[p].end]:
            placed[lists.arcs[p].end], order[count] = True, lists.arcs[p].end
            count += 1
    return count


cdef index_t copy_lists(index_t n, const index_t* first, const index_t* order, const index_t* head,
                        const weight_t* capacity, Lists out, index_t* seen_at,
                        Meter meter) except -1 nogil:
    """Fill `out` and return its number of arcs. Each capacity is read only once."""
    cdef index_t v, p, a, end, previous, count = 0
    cdef weight_t amount
    cdef bint rising, cleared = False
    for v in range(n):
        previous, rising = -1, True
        for p in range(first[v], first[v + 1]):
            a = p if order == NULL else order[p]
            end, amount = head[a], capacity[a]
            rising &= end > previous
            previous = end
            out.arcs[count].end = end
            out.arcs[count].capacity = amount
            count += (amount > 0) & (end != v)
        if not rising:  # only then can a head repeat
            if not cleared:
                memset(seen_at, -1, n * sizeof(index_t))
                cleared = True
            count = merge_parallel(out.arcs, out.first[v], count, seen_at)
        out.first[v + 1] = count
        spend(meter, 1 + first[v + 1] - first[v])
    return count


cdef index_t merge_parallel(Arc* arcs, index_t start, index_t stop,
                            index_t* seen_at) noexcept nogil:
    cdef index_t p, twin, count = start
    for p in range(start, stop):
        twin = seen_at[arcs[p].end]
        if twin >= start:
            arcs[twin].capacity = saturating_add(arcs[twin].capacity, arcs[p].capacity)
        else:
            seen_at[arcs[p].end] = count
            arcs[count] = arcs[p]
            count += 1
    return count


cdef int transpose(index_t n, Lists source, Lists target, Meter meter) except -1 nogil:
    """Fill `target`, whose `first` holds n + 2 zeros."""
    cdef index_t v, p, slot, m = source.first[n]
    cdef index_t* cursor = target.first + 1
    for p in range(m):
        cursor[source.arcs[p].end + 1] += 1
    for v in range(n):
        cursor[v + 1] += cursor[v]
    for v in range(n):
        for p in range(source.first[v], source.first[v + 1]):
            if p + LOOKAHEAD < m:
                prefetch(&target.arcs[cursor[source.arcs[p + LOOKAHEAD].end]])
            slot = cursor[source.arcs[p].end]
            cursor[source.arcs[p].end] = slot + 1
            target.arcs[slot].end = v
            target.arcs[slot].capacity = source.arcs[p].capacity
        spend(meter, 1 + source.first[v + 1] - source.first[v])
    return 0


cdef void add_up(index_t n, Lists lists) noexcept nogil:
    cdef index_t v, p
    cdef weight_t running
    for v in range(n):
        running = 0
        for p in range(lists.first[v], lists.first[v + 1]):
            running = saturating_add(running, lists.arcs[p].capacity)
        lists.degree[v] = running
