"""List a network's arcs by their other end, on one thread or two, with the same result."""
cimport cython

from .common cimport index_t, prefetch, saturating_add, weight_t
from .lists cimport Lists
from .runtime cimport Arena, Meter, spend

from concurrent.futures import ThreadPoolExecutor

cdef enum:
    LOOKAHEAD = 16  # arcs between a prefetch and its use


cdef int transpose(index_t n, Lists source, Lists target, bint two_threads) except -1:
    """Fill `target`, and the degrees of both."""
    cdef index_t middle = n
    while two_threads and source.first[middle] > source.first[n] // 2:
        middle -= 1
    cdef Share low = share(n, 0, middle, source, target)
    if not two_threads:
        low.count()
        assign_slots(n, target, low.cursor, NULL)
        low.scatter()
        low.add_up()
        return 0
    cdef Share high = share(n, middle, n, source, target)
    with ThreadPoolExecutor(1, "dirmincut") as helper:
        together(helper, low.count, high.count)
        assign_slots(n, target, low.cursor, high.cursor)
        together(helper, low.scatter, high.scatter)
        together(helper, low.add_up, high.add_up)
    return 0


cdef together(helper, here, there):
    future = helper.submit(there)
    here()
    future.result()


cdef Share share(index_t n, index_t start, index_t stop, Lists source, Lists target):
    cdef Share part = Share.__new__(Share)
    part.start, part.stop, part.source, part.target = start, stop, source, target
    part.arena, part.meter = Arena(), Meter()
    part.cursor = <index_t*>part.arena.take_zeroed(n, sizeof(index_t))
    return part


cdef void assign_slots(index_t n, Lists target, index_t* low, index_t* high) noexcept nogil:
    """Turn each share's counts into the places where its arcs go."""
    cdef index_t v, total = 0
    for v in range(n):
        target.first[v] = total
        low[v], total = total, total + low[v]
        if high != NULL:
            high[v], total = total, total + high[v]
    target.first[n] = total


@cython.final
cdef class Share:
    """One thread's vertices, from `start` to `stop`."""

    cdef index_t start, stop
    cdef Lists source, target
    cdef index_t* cursor  # by other end: first a count of this share's arcs, then their next slot
    cdef Meter meter
    cdef Arena arena

    cpdef count(self):
        cdef Lists source = self.source
        cdef index_t* cursor = self.cursor
        cdef index_t p
        with nogil:
            for p in range(source.first[self.start], source.first[self.stop]):
                cursor[source.arcs[p].end] += 1
            add_lists(source, self.start, self.stop)

    cpdef scatter(self):
        cdef Lists source = self.source, target = self.target
        cdef index_t* cursor = self.cursor
        cdef index_t v, p, slot, last = source.first[self.stop] - 2 * LOOKAHEAD
        with nogil:
            for v in range(self.start, self.stop):
                for p in range(source.first[v], source.first[v + 1]):
                    if p < last:
                        prefetch(&cursor[source.arcs[p + 2 * LOOKAHEAD].end])
                        prefetch(&target.arcs[cursor[source.arcs[p + LOOKAHEAD].end]])
                    slot = cursor[source.arcs[p].end]
                    cursor[source.arcs[p].end] = slot + 1
                    target.arcs[slot].end = v
                    target.arcs[slot].capacity = source.arcs[p].capacity
                spend(self.meter, 1 + source.first[v + 1] - source.first[v])

    cpdef add_up(self):
        with nogil:
            add_lists(self.target, self.start, self.stop)


cdef void add_lists(Lists lists, index_t start, index_t stop) noexcept nogil:
    cdef index_t v, p
    cdef weight_t total
    for v in range(start, stop):
        total = 0
        for p in range(lists.first[v], lists.first[v + 1]):
            total = saturating_add(total, lists.arcs[p].capacity)
        lists.degree[v] = total
