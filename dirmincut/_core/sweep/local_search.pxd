cimport cython
from libc.stdint cimport int64_t, uint32_t

from ..base.common cimport Padding, index_t, weight_t
from .preflow cimport Preflow
from ..base.resources cimport Arena


cdef enum Verdict:
    FAILED = -1  # with a Python exception
    FILLED  # the sink has joined the source side
    CUT_OFF  # the ball is the sink side of a cut that weighs the sink's excess
    PAUSED


cdef struct Step:  # a residual arc from one vertex of the ball to an earlier one
    index_t to  # a position in the ball
    index_t arc  # a position in the entering lists, or ~(a flow that may be taken back)
    index_t next  # the vertex's next step, or NONE


cdef struct Member:
    index_t vertex
    Step step  # the arc over which it was found
    weight_t outlet  # a bound on what its steps can pass on to the sink


cdef struct Plan:  # of the sink that is being served
    index_t sink
    int waves  # so far
    bint struggles  # some wave brought little
    weight_t width  # of the next wave, at most
    int64_t steps  # so far


@cython.final
cdef class LocalSearch:
    cdef Preflow state
    cdef Member* ball  # in breadth-first order from the sink
    cdef index_t size
    cdef Step* steps  # the members' other steps
    cdef Step** cursor  # by member, the first step that may lead to the sink; NULL if none does
    cdef index_t* path  # members
    cdef uint32_t base  # a vertex with mark >= base is ball[mark - base]; older marks are lower
    cdef weight_t widest_skipped
    cdef Plan plan
    cdef int64_t cutoff  # a wave is dropped when the counter passes this
    cdef readonly index_t depth  # the largest radius of any ball so far, roughly
    cdef Arena arena
    cdef Padding padding

    cdef Verdict serve(self, index_t sink, int64_t deadline) except FAILED nogil
    cdef int neighbours_suffice(self, index_t sink) except -1 nogil
    cdef weight_t grow(self, index_t sink, weight_t wanted, weight_t width,
                       bint prune) except -1 nogil
    cdef int augment(self, int64_t budget) except -1 nogil
    cdef int pull(self) except -1 nogil
    cdef object members(self)
