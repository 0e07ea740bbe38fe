# The label buckets of the push-relabel methods. A bucket keeps the vertices of one label in a
# doubly linked list, so that a gap shows at once, and those of them with excess in a stack.
from ..base.common cimport CHECKED, index_t, require

cdef enum:
    NONE = -1


cdef struct Vertex:
    index_t cursor  # half-arcs before it are not admissible
    index_t next_active
    index_t before, after  # neighbours in its bucket


cdef struct Members:  # of one bucket
    index_t first, first_active


cdef inline void enlist(Members* bucket, Vertex* vertices, index_t v) noexcept nogil:
    cdef index_t after = bucket.first
    vertices[v].before, vertices[v].after = NONE, after
    if after != NONE:
        vertices[after].before = v
    bucket.first = v


cdef inline void delist(Members* bucket, Vertex* vertices, index_t v) noexcept nogil:
    cdef index_t before = vertices[v].before, after = vertices[v].after
    if CHECKED:
        require(v == (bucket.first if before == NONE else vertices[before].after),
                "a vertex leaves a list that holds it")
    if before == NONE:
        bucket.first = after
    else:
        vertices[before].after = after
    if after != NONE:
        vertices[after].before = before


cdef inline bint is_alone(const Members* bucket, const Vertex* vertices, index_t v) noexcept nogil:
    """Whether a gap would open if `v` left."""
    return bucket.first == v and vertices[v].after == NONE


cdef inline void push_active(Members* bucket, Vertex* vertices, index_t v) noexcept nogil:
    vertices[v].next_active = bucket.first_active
    bucket.first_active = v


cdef inline index_t pop_active(Members* bucket, const Vertex* vertices) noexcept nogil:
    """The vertex that became active last, or NONE."""
    cdef index_t v = bucket.first_active
    if v != NONE:
        bucket.first_active = vertices[v].next_active
    return v
