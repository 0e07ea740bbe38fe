# The two ways to lay out a residual graph. A kernel that takes a `Layout` is compiled for each.
#
# A half-arc is named by its tail v and a number a, from `first_arc(g, v)` to before `last_arc`.
# A `side` of BACKWARD shows the reverse graph, in which excess and deficit change places too.
from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t, uint64_t

from ..base.common cimport index_t, prefetch, weight_t
from ..base.resources cimport Arena, WorkCounter

cdef enum:
    FORWARD = 1
    BACKWARD = -1


cdef struct HalfArc:
    index_t head
    index_t mate  # the opposite half; arcs[arcs[a].mate].mate == a
    uint64_t residual  # unsigned, since a pair may hold the capacities of two opposite arcs


cdef struct Lists:
    HalfArc* arcs  # arcs[first[v]:first[v + 1]] leave v
    index_t* first


# In a grid, half-arc a of every vertex v leads to v + offset[a], and its mate is a ^ 1. One that
# would leave the grid has no capacity either way, and ends in another row or in the margin.
cdef struct Grid16:
    uint16_t* residual  # `degree` for each vertex
    const index_t* offset
    index_t degree

cdef struct Grid32:
    uint32_t* residual
    const index_t* offset
    index_t degree

cdef struct Grid64:
    uint64_t* residual
    const index_t* offset
    index_t degree


ctypedef fused Layout:
    Lists
    Grid16
    Grid32
    Grid64


cdef class Residual:
    cdef readonly index_t n
    cdef readonly int64_t size  # the number of half-arcs
    cdef int bits  # of a grid's residuals; 0 for lists. It says which of the next four to use.
    cdef Lists lists
    cdef Grid16 grid16
    cdef Grid32 grid32
    cdef Grid64 grid64
    cdef index_t margin  # heads lie from -margin to before n + margin
    cdef const index_t* members  # the vertices that may have arcs, in rising order; NULL for all
    cdef index_t member_count
    cdef const index_t[::1] listed_members
    cdef weight_t* excess  # negative for a deficit
    cdef readonly object excesses  # the same, as an array
    cdef readonly uint64_t surplus  # the total positive excess, modulo 2**64
    cdef index_t* holders  # after a whole solve, each vertex with positive excess is here, once
    cdef index_t holder_count
    cdef uint8_t* visited  # scratch
    cdef index_t* queue  # scratch, shared with the flow algorithms
    cdef public WorkCounter counter
    cdef Arena arena

    cdef int allocate(self, index_t n, index_t margin, WorkCounter counter) except -1
    cdef void* by_head(self, Arena arena, size_t size) except NULL
    cdef void* by_member(self, Arena arena, size_t size) except NULL
    cdef bint is_thin_among(self, const index_t* members, index_t count) noexcept nogil
    cdef void list_holders(self) noexcept nogil
    cdef int search(self, index_t count, int side) except -1 nogil


cdef inline index_t member(const index_t* members, index_t i) noexcept nogil:
    return i if members == NULL else members[i]


cdef inline index_t first_arc(Layout g, index_t v) noexcept nogil:
    if Layout is Lists:
        return g.first[v]
    else:
        return 0


cdef inline index_t last_arc(Layout g, index_t v) noexcept nogil:
    if Layout is Lists:
        return g.first[v + 1]
    else:
        return g.degree


cdef inline index_t head(Layout g, index_t v, index_t a) noexcept nogil:
    if Layout is Lists:
        return g.arcs[a].head
    else:
        return v + g.offset[a]


cdef inline index_t mate(Layout g, index_t a) noexcept nogil:
    if Layout is Lists:
        return g.arcs[a].mate
    else:
        return a ^ 1


cdef inline uint64_t room(Layout g, index_t v, index_t a, int side) noexcept nogil:
    """The residual capacity of a half-arc, as that side sees it."""
    if side == BACKWARD:
        v, a = head(g, v, a), mate(g, a)
    if Layout is Lists:
        return g.arcs[a].residual
    else:
        return g.residual[<int64_t>v * g.degree + a]


cdef inline bint is_link(Layout g, index_t v, index_t a) noexcept nogil:
    """Whether the pair has capacity either way, which no flow changes."""
    return room(g, v, a, FORWARD) or room(g, v, a, BACKWARD)


cdef inline void set_room(Layout g, index_t v, index_t a, int side, uint64_t value) noexcept nogil:
    if side == BACKWARD:
        v, a = head(g, v, a), mate(g, a)
    if Layout is Lists:
        g.arcs[a].residual = value
    else:
        g.residual[<int64_t>v * g.degree + a] = value


cdef inline void send(Layout g, index_t v, index_t a, int side, uint64_t amount) noexcept nogil:
    set_room(g, v, a, side, room(g, v, a, side) - amount)
    set_room(g, v, a, -side, room(g, v, a, -side) + amount)


cdef inline void fetch_arcs(Layout g, index_t v) noexcept nogil:
    if Layout is Lists:
        prefetch(&g.arcs[g.first[v]])
    else:
        prefetch(&g.residual[<int64_t>v * g.degree])
