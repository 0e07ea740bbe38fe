cimport cython
from libc.stdint cimport uint8_t, uint64_t

from ..base.common cimport index_t, weight_t
from .layouts cimport HalfArc, Residual


cdef enum Role:
    INNER
    SOURCE
    SINK


@cython.final
cdef class ResidualGraph(Residual):
    cdef bint omits_terminals
    cdef const index_t[::1] given_first, given_order, given_head
    # The half-arcs that leave v are arcs[first[v]:first[v + 1]]. First come those of its given
    # arcs, in their order, and then the mates of the arcs into v that have no opposite.
    cdef index_t* first
    cdef HalfArc* arcs
    cdef uint8_t* role
    cdef readonly weight_t supply  # the capacity out of the sources

    cdef int lay_out(self) except -1


cdef inline void push(HalfArc* arcs, index_t a, weight_t amount) noexcept nogil:
    arcs[a].residual -= amount
    arcs[arcs[a].mate].residual += amount


cdef inline weight_t fitting(const HalfArc* arcs, index_t a, weight_t amount) noexcept nogil:
    """As much of `amount` as the half-arc can take."""
    return min(<uint64_t>amount, arcs[a].residual)


cdef inline bint has_residual_back(const HalfArc* arcs, index_t a) noexcept nogil:
    return arcs[arcs[a].mate].residual > 0
