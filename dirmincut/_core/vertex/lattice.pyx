"""The minimum separators in front of a sink, read off a preflow in the split graph.

A sink side weighs its excess plus the residual capacity that enters it. So the lightest are closed
under residual arcs, and hold no excess but the sink's (Picard and Queyranne, 1980). A separator is
the vertices with the exit inside and the entry outside. Many sides can share one, so only the
smallest is visited: each vertex of a separator either stays in it, or its entry is taken in, with
all that reaches it. That gives each separator once (Provan and Shier, 1996).

Among floats, excess and residual capacity up to `spare` count as none. Some of the separators may
then be too heavy, but none is missed. Every vertex must weigh more than `spare`.
"""
cimport cython
from libc.stdint cimport uint8_t, uint64_t

from ..base.common cimport CHECKED, INFINITE, index_t, require, weight_t
from ..base.resources cimport Arena, index_array, spend
from ..graph.lists cimport Arc
from ..sweep.local_search cimport CUT_OFF, Verdict
from ..sweep.preflow cimport HAS_OUTFLOW, JOINED, NONE, TERMINAL, Flow, Preflow, inflow_of
from ..sweep.sweep cimport Sweep

cdef enum Place:  # of a copy
    OUTSIDE
    INSIDE
    STAYS  # an entry that stays outside in this branch

cdef enum Growth:
    INTERRUPTED = -1  # by a Python exception
    CLOSED
    MEETS_CHOICE
    MEETS_EXCESS


cdef struct Choice:
    index_t entry
    index_t size  # of the side before this entry was taken in, or NONE if it stays


@cython.final
cdef class Lattice:
    """Vertex v has the copies 2v and 2v + 1. `entry` is the parity of the entries."""

    cdef Sweep sweep
    cdef Preflow state
    cdef int entry
    cdef weight_t spare
    cdef uint8_t* place
    cdef index_t* side  # the copies inside, in the order in which they came
    cdef index_t* separator
    cdef index_t* position  # by vertex, in `separator`
    cdef index_t* blocked  # by vertex, the last `visit` in which excess reached its entry
    cdef Choice* choices
    cdef index_t size, count, depth, visit
    cdef Arena arena

    def __init__(self, Sweep sweep not None, int entry):
        cdef index_t n = sweep.state.network.n // 2
        self.sweep, self.state, self.entry, self.arena = sweep, sweep.state, entry, Arena()
        self.place = <uint8_t*>self.arena.take_zeroed(2 * n, 1)
        self.side = <index_t*>self.arena.take(2 * n, sizeof(index_t))
        self.separator = <index_t*>self.arena.take(n, sizeof(index_t))
        self.position = <index_t*>self.arena.take(n, sizeof(index_t))
        self.blocked = <index_t*>self.arena.take_zeroed(n, sizeof(index_t))
        self.choices = <Choice*>self.arena.take(n, sizeof(Choice))

    def first_before(self, const index_t[::1] sinks):
        """The separator nearest to the sinks, if the network is what a maximum flow has left."""
        self.state.expand()
        return self.begin(&sinks[0], sinks.shape[0], self.state.goal - 1)

    def first_of_next_sink(self):
        """Let the last sink join the sources. Return the next one's nearest separator, or None."""
        cdef Verdict verdict
        cdef Sweep sweep = self.sweep
        cdef index_t i
        if self.visit:
            sweep.absorb()
        with nogil:
            verdict = sweep.advance(INFINITE)
            if verdict == CUT_OFF:
                # The side's farthest terminal goes first. Once that has joined, it fills this one,
                # so that a chain is walked once, and not from each of its vertices.
                i = sweep.search.size - 1
                while not self.state.nodes[sweep.search.ball[i].vertex].flags & TERMINAL:
                    i -= 1
                if i:
                    sweep.sink = sweep.search.ball[i].vertex
                    verdict = sweep.advance(INFINITE)
                if CHECKED:
                    require(verdict == CUT_OFF, "all of a sink side is cut off")
        if verdict != CUT_OFF:
            return None
        return self.begin(&sweep.sink, 1, self.state.goal - 1 - self.state.nodes[sweep.sink].excess)

    def next(self, bint skip):
        """Another separator, or None. With `skip`, none whose side holds that of the last."""
        cdef index_t entry, before
        cdef Growth growth = MEETS_CHOICE
        with nogil:
            while growth != CLOSED:
                entry, before = NONE if skip else self.undecided(), self.size
                skip = False
                if entry == NONE:
                    if self.back_up():
                        continue
                    break
                self.take(entry)
                growth = self.close(before)
                self.choices[self.depth] = Choice(entry, before)
                self.depth += 1
                if growth == MEETS_EXCESS:
                    self.blocked[entry >> 1] = self.visit
                if growth != CLOSED:
                    self.back_up()
        return index_array(self.separator, self.count) if growth == CLOSED else None

    cdef object begin(self, const index_t* sinks, index_t count, weight_t spare):
        cdef index_t i
        cdef Growth growth
        if CHECKED:
            require(self.depth == 0, "the last sink's separators were all listed or skipped")
        self.shrink(0)
        self.spare, self.visit = spare, self.visit + 1
        for i in range(count):
            self.take(sinks[i])
        with nogil:
            growth = self.close(0)
        if CHECKED:
            require(growth == CLOSED, "no more flow can reach the sinks")
        return index_array(self.separator, self.count)

    cdef index_t undecided(self) except? -1 nogil:
        """The entry of a vertex of the separator that may yet leave it, or NONE."""
        cdef index_t i, v, entry
        for i in range(self.count - 1, -1, -1):
            v = self.separator[i]
            entry = 2 * v + self.entry
            if self.place[entry] == OUTSIDE and self.blocked[v] != self.visit:
                if self.state.nodes[entry].mark != JOINED and not self.has_excess(entry):
                    return entry
        spend(self.state.counter, self.count)
        return NONE

    cdef bint back_up(self) noexcept nogil:
        """Let the last entry that was taken in stay outside instead. Return whether one was."""
        cdef Choice* choice
        while self.depth:
            choice = &self.choices[self.depth - 1]
            if choice.size != NONE:
                self.shrink(choice.size)
                self.place[choice.entry], choice.size = STAYS, NONE
                return True
            self.place[choice.entry] = OUTSIDE
            self.depth -= 1
        return False

    cdef Growth close(self, index_t scanned) except INTERRUPTED nogil:
        """Take in all that reaches `side[scanned:]` over residual arcs."""
        cdef const Flow* flow
        cdef const Arc* arcs
        cdef const index_t* first = self.state.entering.first
        cdef index_t v, p, q
        cdef Growth growth = CLOSED
        while scanned < self.size and growth == CLOSED:
            v, scanned = self.side[scanned], scanned + 1
            arcs, flow = self.state.entering.arcs + first[v], inflow_of(self.state, v)
            for p in range(first[v + 1] - first[v]):
                if arcs[p].capacity - (0 if flow == NULL else flow[p].amount) > self.spare:
                    growth = max(growth, self.meet(arcs[p].end))
            q = self.state.index[v].outflow if self.state.nodes[v].flags & HAS_OUTFLOW else NONE
            while q != NONE:
                if self.state.flows[q].amount > self.spare:
                    growth = max(growth, self.meet(self.state.flows[q].head))
                q = self.state.flows[q].next_out
            spend(self.state.counter, 1 + first[v + 1] - first[v])
        return growth

    cdef inline Growth meet(self, index_t v) noexcept nogil:
        if self.place[v] == INSIDE or self.state.nodes[v].mark == JOINED:  # its arcs are full
            return CLOSED
        if self.has_excess(v):
            return MEETS_EXCESS
        if self.place[v] == STAYS:
            return MEETS_CHOICE
        self.take(v)
        return CLOSED

    cdef inline bint has_excess(self, index_t v) noexcept nogil:
        return self.state.nodes[v].excess > <uint64_t>self.spare

    cdef inline void take(self, index_t v) noexcept nogil:
        self.side[self.size] = v
        self.size += 1
        self.move(v, INSIDE)

    cdef void shrink(self, index_t size) noexcept nogil:
        while self.size > size:
            self.size -= 1
            self.move(self.side[self.size], OUTSIDE)

    cdef inline void move(self, index_t copy, Place place) noexcept nogil:
        """Keep `separator` up to date."""
        cdef index_t v = copy >> 1, last
        cdef bint was_cut = self.is_cut(v)
        self.place[copy] = place
        if self.is_cut(v) and not was_cut:
            self.separator[self.count], self.position[v] = v, self.count
            self.count += 1
        elif was_cut and not self.is_cut(v):
            self.count -= 1
            last = self.separator[self.count]
            self.separator[self.position[v]], self.position[last] = last, self.position[v]

    cdef inline bint is_cut(self, index_t v) noexcept nogil:
        cdef index_t entry = 2 * v + self.entry
        return self.place[entry] != INSIDE and self.place[entry ^ 1] == INSIDE
