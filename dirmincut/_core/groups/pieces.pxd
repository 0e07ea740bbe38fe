cimport cython
from libc.stdint cimport uint8_t, uint64_t

from ..base.common cimport index_t
from ..base.resources cimport Arena, WorkCounter
from ..graph.lists cimport Lists
from ..graph.network cimport Network


cdef struct Degree:  # carries * 2**64 + low; unlike a saturated sum, it can be taken from
    uint64_t low
    uint64_t carries


cdef struct Worklist:  # a stack that holds no vertex twice
    index_t* items
    uint8_t* holds
    index_t count


@cython.final
cdef class Pieces:
    cdef Network network
    cdef WorkCounter counter
    cdef uint64_t goal
    cdef index_t count
    cdef index_t* piece  # by vertex
    cdef index_t* members  # piece p is members[start[p]:start[p] + size[p]]
    cdef index_t* start
    cdef index_t* size
    cdef index_t* position  # members[position[v]] == v
    cdef Degree* entering  # by vertex, of the arcs within its piece
    cdef Degree* leaving
    cdef Worklist weak  # vertices with a degree below the goal
    cdef Worklist damaged  # vertices that have lost an arc to a split
    cdef Arena arena

    cdef int split_off(self, const index_t* vertices, index_t count) except -1 nogil
    cdef int drop_arcs(self, index_t v, index_t old, Lists lists, Degree* own,
                       Degree* other) except -1 nogil
    cdef void exchange(self, index_t p, index_t q) noexcept nogil
    cdef int peel(self) except -1 nogil
    cdef bint is_balanced(self, index_t p) noexcept nogil
    cdef index_t strongest(self, index_t p) noexcept nogil
    cdef Network induced(self, index_t p)


cdef inline Worklist new_worklist(Arena arena, index_t n):
    return Worklist(<index_t*>arena.take(n, sizeof(index_t)), <uint8_t*>arena.take_zeroed(n, 1), 0)


cdef inline void add(Worklist* worklist, index_t v) noexcept nogil:
    if not worklist.holds[v]:
        worklist.items[worklist.count], worklist.holds[v] = v, True
        worklist.count += 1


cdef inline index_t pop(Worklist* worklist) noexcept nogil:
    worklist.count -= 1
    worklist.holds[worklist.items[worklist.count]] = False
    return worklist.items[worklist.count]
