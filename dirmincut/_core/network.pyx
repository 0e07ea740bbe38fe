"""The integer graph that the cut kernels read, listed both by tail and by head."""
cimport cython
from libc.stdint cimport uint8_t
from libc.string cimport memset

from .common cimport INFINITE, index_t, saturating_add, weight_t
from .lists cimport Arc, Lists
from .runtime cimport Arena, Meter, index_array, spend
from .transposition cimport transpose

import numpy as np

from .scans import group_by

cdef enum:
    ARCS_WORTH_A_THREAD = 1 << 17
    PATCH = 256  # vertices


@cython.final
cdef class Network:
    """An immutable simple digraph: no loops, no parallel arcs, no capacity 0."""

    @staticmethod
    def from_lists(const index_t[::1] first, const index_t[::1] order, const index_t[::1] head,
                   const weight_t[::1] capacity, int threads=1):
        """Build from arcs grouped by tail, as `scans.group_by` returns them, in O(n + m)."""
        cdef Network self = Network.__new__(Network)
        cdef Arena scratch = Arena()
        cdef Meter meter = Meter()
        cdef index_t n = first.shape[0] - 1
        self.n, self.arena = n, Arena()
        self.leaving = new_lists(self.arena, n, head.shape[0])
        cdef index_t* seen_at = <index_t*>scratch.take(n, sizeof(index_t))
        with nogil:
            self.m = copy_lists(first, order, head, capacity, self.leaving, seen_at, meter)
        self.entering = new_lists(self.arena, n, self.m)
        transpose(n, self.leaving, self.entering, threads > 1 and self.m >= ARCS_WORTH_A_THREAD)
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


cdef Lists new_lists(Arena arena, index_t n, index_t m):
    return Lists(
        <index_t*>arena.take(n + 1, sizeof(index_t)),
        <Arc*>arena.take(m, sizeof(Arc)),
        <weight_t*>arena.take(n, sizeof(weight_t)),
    )


cdef index_t copy_lists(const index_t[::1] first, const index_t[::1] order,
                        const index_t[::1] head, const weight_t[::1] capacity, Lists out,
                        index_t* seen_at, Meter meter) except -1 nogil:
    """Fill `out` and return its number of arcs. Each capacity is read only once."""
    cdef index_t v, p, a, end, previous, count = 0, n = first.shape[0] - 1
    cdef weight_t amount
    cdef bint rising, cleared = False, permuted = order is not None
    out.first[0] = 0
    for v in range(n):
        previous, rising = -1, True
        for p in range(first[v], first[v + 1]):
            a = order[p] if permuted else p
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
