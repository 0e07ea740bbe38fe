from .common cimport index_t
from .lists cimport Lists


cdef int transpose(index_t n, Lists source, Lists target, bint two_threads) except -1
