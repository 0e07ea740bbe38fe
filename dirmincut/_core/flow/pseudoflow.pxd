cimport cython
from libc.stdint cimport int64_t

from ..base.common cimport index_t
from ..base.resources cimport Arena
from .layouts cimport Residual


cdef struct Node:
    index_t parent, up  # `up` is the half-arc to the parent
    index_t child  # the first
    index_t next, previous  # among siblings; for a root, `next` is the next in its bucket
    index_t cursor  # no half-arc before it leads to a lower label
    index_t ceiling  # the highest label that it may take in this round


cdef struct Bucket:  # by label
    index_t first, last  # a queue of the roots with excess
    index_t count  # of all vertices


@cython.final
cdef class Pseudoflow:
    cdef Residual graph
    cdef Node* nodes
    cdef index_t* label
    cdef Bucket* buckets
    cdef index_t* alive  # the vertices that may still lie between an excess and a deficit
    cdef index_t alive_count
    cdef index_t highest  # no bucket above it has a root
    cdef index_t deficits  # how many vertices have one
    cdef int64_t pushes  # in this round
    cdef bint parked  # whether some excess waits for the next round
    cdef bint stacks  # whether a bucket gives its newest root first
    cdef Arena arena

    cdef int deliver(self, const index_t* members, index_t count, bint thin) except -1 nogil
