"""The residual graph of a pseudoflow, on which all the flow algorithms work, in any layout.

The arcs at the sources and sinks are taken to be full, and are kept only as one signed excess for
each vertex. An algorithm moves excess toward deficits until none can reach one. The minimum cuts
are then the source sides that hold all excess and no deficit, and that no residual arc leaves.
"""
cimport cython
from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.stdlib cimport calloc

from ..base.common cimport INFINITE, index_t, saturating_add, weight_t
from ..base.resources cimport Arena, WorkCounter, spend

import numpy as np

cdef enum:
    IN_BALL = 2  # a value of `visited`
    LARGEST_BALL = 1 << 14
    LEAST_RADIUS = 16


cdef class Residual:
    """The two residuals of a pair of half-arcs always fit in one."""

    cdef int allocate(self, index_t n, index_t margin, WorkCounter counter) except -1:
        self.n, self.margin, self.counter, self.arena = n, margin, counter, Arena()
        self.member_count = n
        cdef weight_t[::1] excess = np.zeros(n + 1, np.int64)
        self.excess, self.excesses = &excess[0], excess.base[:n]
        self.visited = <uint8_t*>self.by_head(self.arena, 1)
        self.holders = <index_t*>self.arena.take_sparse(n, sizeof(index_t))
        self.queue = <index_t*>self.arena.take_sparse(n + 1, sizeof(index_t))
        return 0

    cdef void* by_head(self, Arena arena, size_t size) except NULL:
        """Zeros, one for each vertex and for each place in the margins."""
        cdef size_t margin = self.margin
        return <char*>arena.take_zeroed(self.n + 2 * margin, size) + margin * size

    cdef void* by_member(self, Arena arena, size_t size) except NULL:
        """Room for each vertex, of which only that of the members will be used."""
        if self.members == NULL:
            return arena.take(self.n, size)
        return arena.take_sparse(self.n, size)

    def confine(self, const index_t[::1] members):
        """Promise that no other vertex has an arc or an excess, so that they can be passed over."""
        self.listed_members, self.member_count = members, members.shape[0]
        self.members = &members[0] if members.shape[0] else NULL

    def is_confined(self):
        return self.members != NULL

    def is_thin(self):
        return self.is_thin_among(self.members, self.member_count)

    cdef bint is_thin_among(self, const index_t* members, index_t count) noexcept nogil:
        """Whether a ball grows more like a line than like a disc."""
        if count < 8 * LEAST_RADIUS:
            return False
        cdef index_t centre = member(members, count // 2), size = min(count // 4, LARGEST_BALL)
        if self.bits == 0:
            return _is_thin(self.lists, self, centre, size)
        if self.bits == 16:
            return _is_thin(self.grid16, self, centre, size)
        if self.bits == 32:
            return _is_thin(self.grid32, self, centre, size)
        return _is_thin(self.grid64, self, centre, size)

    cdef void list_holders(self) noexcept nogil:
        cdef index_t i, v, count = 0
        cdef uint64_t surplus = 0
        for i in range(self.member_count):
            v = member(self.members, i)
            self.holders[count] = v
            count += self.excess[v] > 0
            surplus += max(0, self.excess[v])
        self.holder_count, self.surplus = count, surplus

    def undelivered(self):
        """The total positive excess."""
        cdef weight_t total = 0
        for i in range(self.holder_count):
            total = saturating_add(total, max(0, self.excess[self.holders[i]]))
        return total

    def reached(self, bint backward=False):
        """A mask of all that excess can reach, or of all that can reach a deficit."""
        cdef int side = BACKWARD if backward else FORWARD
        cdef index_t v, count = 0
        with nogil:
            for v in range(self.n):
                self.queue[count] = v
                self.visited[v] = side * self.excess[v] > 0
                count += self.visited[v]
            self.search(count, side)
        return np.frombuffer(bytearray(self.visited[:self.n]), bool)

    cdef int search(self, index_t count, int side) except -1 nogil:
        """Add all that they reach to the first `count` of the queue, which count as visited."""
        if self.bits == 0:
            return _search(self.lists, self, count, side)
        if self.bits == 16:
            return _search(self.grid16, self, count, side)
        if self.bits == 32:
            return _search(self.grid32, self, count, side)
        return _search(self.grid64, self, count, side)

    def add_excess(self, const index_t[::1] vertices, const weight_t[::1] amounts):
        """Return False on an overflow. The graph must then be loaded again."""
        cdef bint fits = True
        for i in range(vertices.shape[0]):
            fits &= _add_excess(self, vertices[i], amounts[i])
        return fits

    def add_capacity(self, const index_t[::1] tails, const index_t[::1] half_arcs,
                     const weight_t[::1] amounts):
        """Flow that no longer fits becomes excess and deficit. Return False on an overflow."""
        cdef bint fits = True
        for i in range(tails.shape[0]):
            if self.bits == 0:
                fits &= _widen(self.lists, self, tails[i], half_arcs[i], amounts[i])
            elif self.bits == 16:
                fits &= _widen(self.grid16, self, tails[i], half_arcs[i], amounts[i])
            elif self.bits == 32:
                fits &= _widen(self.grid32, self, tails[i], half_arcs[i], amounts[i])
            else:
                fits &= _widen(self.grid64, self, tails[i], half_arcs[i], amounts[i])
        return fits

    def heads(self, const index_t[::1] tails, const index_t[::1] half_arcs):
        cdef index_t[::1] heads = np.empty(tails.shape[0], np.int32)
        for i in range(tails.shape[0]):
            if self.bits == 0:
                heads[i] = head(self.lists, tails[i], half_arcs[i])
            else:
                heads[i] = head(self.grid64, tails[i], half_arcs[i])
        return heads.base

    def magnify(self, weight_t limit, int bits):
        """Cap each residual and excess at `limit`, and shift it left. They must have 64 bits."""
        if self.bits == 0:
            _magnify(self.lists, self, limit, bits)
        else:
            _magnify(self.grid64, self, limit, bits)


@cython.final
cdef class ResidualGrid(Residual):
    cdef readonly object capacities  # by vertex and half-arc; to fill in, but not to keep
    cdef object offsets

    def __init__(self, index_t n, const index_t[::1] offsets, int bits,
                 WorkCounter counter not None, bint sparse):
        """Half-arcs 2k and 2k + 1 lead offsets[k] onward and back. All is zero at first.

        If most will stay so, it is `sparse`, and avoids the huge pages that NumPy asks for.
        """
        cdef index_t degree = 2 * offsets.shape[0], margin = np.abs(offsets).max(initial=0)
        self.allocate(n, margin, counter)
        self.size, self.bits = <int64_t>n * degree, bits
        self.offsets = np.append(np.outer(offsets, [1, -1]), 0).astype(np.int32)
        cdef size_t width = bits // 8, skipped = <size_t>margin * degree * width
        cdef size_t length = self.size * width + 2 * skipped + width
        cdef uint8_t[::1] memory
        if sparse:
            memory = <uint8_t[:length]><uint8_t*>self.arena.keep(calloc(length, 1), length)
        else:
            memory = np.zeros(length, np.uint8)
        memory = memory[skipped:]
        self.capacities = np.frombuffer(memory, f"u{width}")[:self.size].reshape(n, degree)
        cdef const index_t[::1] offset = self.offsets
        self.grid16 = Grid16(<uint16_t*>&memory[0], &offset[0], degree)
        self.grid32 = Grid32(<uint32_t*>&memory[0], &offset[0], degree)
        self.grid64 = Grid64(<uint64_t*>&memory[0], &offset[0], degree)


def spread(uint8_t[::1] mask, const index_t[::1] offsets, WorkCounter counter not None):
    """Add to a mask all that lies any sum of offsets onward."""
    cdef index_t v, w, k, n = mask.shape[0], count = 0, scanned = 0
    cdef Arena arena = Arena()
    cdef index_t* queue = <index_t*>arena.take_sparse(n + 1, sizeof(index_t))
    with nogil:
        for v in range(n):
            queue[count] = v
            count += mask[v]
        while scanned < count:
            for k in range(offsets.shape[0]):
                w = queue[scanned] + offsets[k]
                if 0 <= w < n and not mask[w]:
                    mask[w], queue[count] = True, w
                    count += 1
            scanned += 1
            spend(counter, 1 + offsets.shape[0])


cdef inline int _search(Layout g, Residual graph, index_t count, int side) except -1 nogil:
    cdef index_t* queue = graph.queue
    cdef uint8_t* visited = graph.visited
    cdef index_t a, v, w, scanned = 0
    while scanned < count:
        v = queue[scanned]
        if scanned + 4 < count:
            fetch_arcs(g, queue[scanned + 4])
        scanned += 1
        for a in range(first_arc(g, v), last_arc(g, v)):
            w = head(g, v, a)
            if not visited[w] and room(g, v, a, side):
                visited[w], queue[count] = True, w
                count += 1
        spend(graph.counter, 1 + last_arc(g, v) - first_arc(g, v))
    return count


cdef inline bint _is_thin(Layout g, Residual graph, index_t centre, index_t size) noexcept nogil:
    cdef index_t most = graph.n // 2  # the ball has one half of the queue, and its sizes the other
    cdef index_t* queue = graph.queue
    cdef index_t* within = graph.queue + most  # by radius
    cdef uint8_t* visited = graph.visited
    cdef index_t a, v, w, radius = 0, seen = 1, scanned = 0
    queue[0], within[0], visited[centre] = centre, 1, IN_BALL
    while scanned < seen < size:
        v, scanned = queue[scanned], scanned + 1
        for a in range(first_arc(g, v), last_arc(g, v)):
            w = head(g, v, a)
            if seen < most and visited[w] != IN_BALL and is_link(g, v, a):
                visited[w], queue[seen] = IN_BALL, w
                seen += 1
        if scanned == within[radius]:
            radius += 1
            within[radius] = seen
    for a in range(seen):
        visited[queue[a]] = False
    # The outer shell is twice the one before it in a line, and four times in a disc.
    v = within[radius // 2]
    return radius > LEAST_RADIUS and within[radius] - v < 3 * (v - within[radius // 4])


cdef inline bint _add_excess(Residual graph, index_t v, weight_t amount) noexcept:
    cdef weight_t before = graph.excess[v]
    if before > INFINITE - amount if amount > 0 else before < -INFINITE - amount:
        return False
    graph.excess[v] += amount
    graph.surplus += <uint64_t>max(0, graph.excess[v]) - <uint64_t>max(0, before)
    return True


cdef inline bint _widen(Layout g, Residual graph, index_t v, index_t a, weight_t amount) noexcept:
    cdef uint64_t onward = room(g, v, a, FORWARD), back = room(g, v, a, BACKWARD), undone
    if amount >= 0:
        set_room(g, v, a, FORWARD, onward + amount)
        return <uint64_t>amount <= (~<uint64_t>0 >> (64 - graph.bits) % 64) - onward - back
    undone = <uint64_t>-amount - min(onward, <uint64_t>-amount)
    set_room(g, v, a, FORWARD, onward + undone + amount)
    set_room(g, v, a, BACKWARD, back - undone)
    return _add_excess(graph, v, undone) & _add_excess(graph, head(g, v, a), -<weight_t>undone)


cdef inline void _magnify(Layout g, Residual graph, weight_t limit, int bits) noexcept:
    cdef index_t v, a
    for v in range(graph.n):
        graph.excess[v] = max(-limit, min(limit, graph.excess[v])) * (<weight_t>1 << bits)
        for a in range(first_arc(g, v), last_arc(g, v)):
            set_room(g, v, a, FORWARD, min(<uint64_t>limit, room(g, v, a, FORWARD)) << bits)
