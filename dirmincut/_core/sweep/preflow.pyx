"""The state of the sweep: a growing source side, and a preflow out of it.

Every arc that leaves the source side is full, so all supply sits as excess on other vertices.
For any set T outside the source side,

    capacity entering T  =  excess in T  +  residual capacity entering T.

So a vertex with `goal` excess is in no cut lighter than that, and may join the source side.
Flow is stored only around vertices that have received some, and no residual graph is built.
"""
cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy, memset

from ..base.common cimport CHECKED, index_t, prefetch, require, saturating_add, weight_t
from ..graph.lists cimport Arc, prefetch_list
from ..graph.network cimport Network
from ..base.resources cimport Arena, WorkCounter, index_array, spend

import numpy as np

cdef enum:
    BATCH = 64  # arcs
    LATECOMER = QUEUED | EXPANDED  # a side: joined during `expand_inward`, and not part of it
    SHARES = 1024  # of the goal

# The least share of each rank from 1 on. The low ranks are fine, so that in a dense graph one
# heavy arc from the source side counts for more than one light arc.
_RANK_STARTS = [2, 4, 16, 32, 64, 128, 192, 256, 320, 384, 448, 512, 640, 768, 896]
cdef uint8_t RANK_OF[SHARES]
RANK_OF[:] = np.searchsorted(_RANK_STARTS, np.arange(SHARES), "right").tolist()


@cython.final
cdef class Preflow:
    def __init__(self, Network network not None, WorkCounter counter not None, bint journal=False,
                 bint look_ahead=False):
        """With `journal`, every push and every join is written down, as a proof.

        `look_ahead` ranks terminals by the supply next to them, for networks in which supply
        never lands on a terminal itself.
        """
        cdef size_t n = network.n
        self.network, self.counter = network, counter
        self.entering, self.leaving = network.entering, network.leaving
        self.arena = Arena()
        self.nodes = <Node*>self.arena.take(n, sizeof(Node))
        self.side = <uint8_t*>self.arena.take(n, 1)
        self.index = <FlowIndex*>self.arena.take(n, sizeof(FlowIndex))
        self.flows = <Flow*>self.arena.take(network.m, sizeof(Flow))
        self.joined = <index_t*>self.arena.take(n, sizeof(index_t))
        self.stacks = <index_t*>self.arena.take_sparse((n + 1) * RANKS, sizeof(index_t))
        if look_ahead:
            self.nearby = <weight_t*>self.arena.take(n, sizeof(weight_t))
        if journal:
            self.note(NONE, NONE, 0)

    def __dealloc__(self):
        free(self.journal)

    def reset(self, const index_t[::1] sources, const index_t[::1] terminals,
              const index_t[::1] deleted=None):
        """Start afresh. Without `terminals`, every vertex is one. `deleted` ones carry no flow."""
        cdef index_t v, i, n = self.network.n
        cdef uint8_t flags = TERMINAL if terminals is None else 0
        for v in range(n):
            self.nodes[v] = Node(0, 0, 0 if flags else EVERY_RANK, flags)
        memset(self.side, OUTSIDE, n)
        if self.nearby != NULL:
            memset(self.nearby, 0, n * sizeof(weight_t))
        self.waiting = n if terminals is None else terminals.shape[0]
        if terminals is not None:
            for i in range(terminals.shape[0]):
                self.nodes[terminals[i]] = Node(0, 0, 0, TERMINAL)
        for i in range(RANKS):
            self.heights[i] = 0
        self.flow_count = self.joined_count = self.occupied = 0
        if deleted is not None:
            for i in range(deleted.shape[0]):
                self.join(deleted[i])
                self.side[deleted[i]] = EXPANDED
        self.expanded = self.joined_count
        for i in range(sources.shape[0]):
            self.join(sources[i])
        self.journal_length = 0
        spend(self.counter, n)

    def source_side(self, index_t skipped=0):
        """Its vertices in the order in which they joined, but for the first `skipped`."""
        return index_array(self.joined + skipped, self.joined_count - skipped)

    def read_journal(self):
        """The journal, as an array with one row for each step."""
        steps = np.empty((self.journal_length // 3, 3), np.int64)
        cdef int64_t[:, ::1] view = steps
        if self.journal_length:
            memcpy(&view[0, 0], self.journal, self.journal_length * sizeof(int64_t))
        return steps

    cdef int note(self, index_t u, index_t v, weight_t amount) except -1 nogil:
        cdef void* larger
        if self.journal_length == self.journal_room:
            larger = realloc(self.journal, (2 * self.journal_room + 3) * sizeof(int64_t))
            if larger == NULL:
                raise MemoryError("cannot allocate room for the proof")
            self.journal, self.journal_room = <int64_t*>larger, 2 * self.journal_room + 3
        self.journal[self.journal_length] = u
        self.journal[self.journal_length + 1] = v
        self.journal[self.journal_length + 2] = amount
        self.journal_length += 3
        return 0

    cdef void set_goal(self, weight_t goal) noexcept nogil:
        self.goal = goal
        # share = excess * SHARES / goal, without a division or an overflow.
        self.rank_shift = 0
        while goal >> self.rank_shift >= 1024:
            self.rank_shift += 1
        self.rank_factor = (SHARES << 16) // ((goal >> self.rank_shift) + 1)

    cdef int join(self, index_t v) except -1 nogil:
        """Put v on the source side. Call `expand` before the next search."""
        if CHECKED:
            require(self.nodes[v].mark != JOINED and self.side[v] == OUTSIDE, "a vertex joins once")
            require(self.waiting >= self.nodes[v].flags & TERMINAL, "`waiting` counts terminals")
        self.nodes[v].mark, self.nodes[v].ranked = JOINED, EVERY_RANK
        self.side[v] = QUEUED
        self.waiting -= self.nodes[v].flags & TERMINAL
        self.joined[self.joined_count] = v
        self.joined_count += 1
        prefetch(&self.leaving.first[v])
        if self.journal != NULL:
            self.note(v, NONE, 0)
        return 0

    cdef int expand(self) except -1 nogil:
        """Fill the residual arcs out of each new member, and let join whoever that fills."""
        cdef const Arc* arcs = self.leaving.arcs
        cdef Node* nodes = self.nodes
        cdef const Flow* flow
        cdef index_t v, i, p, q, start, stop, queued
        cdef index_t kept[BATCH]
        cdef bint large = self.network.n > CACHED_NODES
        cdef index_t long_queue = self.network.n // (16 if self.nearby == NULL else 1)
        while self.expanded < self.joined_count and self.waiting:
            queued = self.joined_count - self.expanded
            if queued > 2 + long_queue and queued > (self.network.n - self.joined_count) // 8:
                self.expand_inward()
                continue
            v = self.joined[self.expanded]
            self.side[v] = EXPANDED
            self.expanded += 1
            if self.expanded + 6 < self.joined_count:
                prefetch_list(self.leaving, self.joined[self.expanded + 6])
                if large:
                    prefetch_outside(self, self.joined[self.expanded + 1])
            if nodes[v].flags & HAS_OUTFLOW:
                # This flow has arrived already. The excess may wrap round until the loop below
                # adds the capacity of the same arc.
                q = self.index[v].outflow
                while q != NONE:
                    nodes[self.flows[q].head].excess -= self.flows[q].amount
                    q = self.flows[q].next_out
            start, stop = self.leaving.first[v], self.leaving.first[v + 1]
            p = start
            while p < stop:
                for i in range(sift(self.side, arcs, p, stop, kept)):
                    supply(self, arcs[kept[i]].end, arcs[kept[i]].capacity)
                p += BATCH
            spend(self.counter, 1 + stop - start)
            if self.nearby != NULL and nodes[v].flags & TERMINAL:
                for p in range(start, stop):
                    announce(self, arcs[p].end, arcs[p].capacity)
            if nodes[v].flags & HAS_INFLOW:
                flow = &self.flows[self.index[v].inflow]
                start, stop = self.entering.first[v], self.entering.first[v + 1]
                for p in range(stop - start):
                    if flow[p].amount > 0:
                        supply(self, self.entering.arcs[start + p].end, flow[p].amount)
        return 0

    cdef int expand_inward(self) except -1 nogil:
        """Expand the whole queue at once, from the lists of the vertices outside.

        Those are read in the order of memory, and only until each vertex is full. What it gets
        from the queue is `sure`; what it will get from latecomers too is `soon`.
        """
        cdef const Arc* arcs = self.entering.arcs
        cdef const index_t* first = self.entering.first
        cdef uint8_t* side = self.side
        cdef const Flow* flow
        cdef index_t v, i, p, q, batch_end = self.joined_count
        cdef uint64_t sure, soon, residual, goal = self.goal
        for v in range(self.network.n):
            if side[v] != OUTSIDE:
                continue
            sure = soon = self.nodes[v].excess
            flow = inflow_of(self, v)
            p = first[v]
            while p < first[v + 1] and soon < goal:
                residual = arcs[p].capacity - (0 if flow == NULL else flow[p - first[v]].amount)
                sure += residual & -<uint64_t>(side[arcs[p].end] == QUEUED)
                soon += residual & -<uint64_t>(side[arcs[p].end] & QUEUED != 0)
                p += 1
            q = self.index[v].outflow if self.nodes[v].flags & HAS_OUTFLOW else NONE
            while q != NONE and soon < goal:
                if side[self.flows[q].head] == QUEUED:
                    sure += self.flows[q].amount
                    soon += self.flows[q].amount
                q = self.flows[q].next_out
            spend(self.counter, 1 + (p - first[v]) // 2)
            if soon >= goal:
                self.join(v)
                side[v] = LATECOMER
            elif sure > self.nodes[v].excess:
                supply(self, v, sure - self.nodes[v].excess)
        for i in range(self.expanded, self.joined_count):
            side[self.joined[i]] = EXPANDED if i < batch_end else QUEUED
        self.expanded = batch_end
        return 0

    cdef void rank(self, index_t v) noexcept nogil:
        """List a waiting terminal under its present excess. Stale entries are dropped later."""
        stack(self, v, rank_of(self, v))

    cdef index_t pop_fullest(self) noexcept nogil:
        """Return a waiting terminal with about the most excess, or NONE if none is ranked."""
        cdef index_t v, after
        cdef size_t slot
        cdef int rank = RANKS - 1
        while self.occupied:
            while not self.occupied >> rank:
                rank -= 1
            if self.heights[rank] == 0:
                self.occupied &= ~(1 << rank)
                continue
            self.heights[rank] -= 1
            slot = <size_t>rank * (self.network.n + 1) + self.heights[rank]
            v = self.stacks[slot]
            if self.nodes[v].mark != JOINED:
                self.nodes[v].ranked &= ~(1 << rank)
                if self.nodes[v].flags & TERMINAL:
                    if rank_of(self, v) >= rank:
                        prefetch_list(self.entering, v)
                        prefetch_list(self.leaving, v)
                        prefetch(&self.index[v])
                        if self.heights[rank]:  # the likeliest to be next
                            after = self.stacks[slot - 1]
                            prefetch(&self.nodes[after])
                            prefetch(&self.entering.first[after])
                            prefetch(&self.leaving.first[after])
                        return v
                    self.rank(v)
        return NONE

    cdef Flow* open_inflow(self, index_t v) noexcept nogil:
        """Make room for the flows on the arcs that enter v, all 0 so far."""
        cdef Flow* flow = &self.flows[self.flow_count]
        cdef index_t i, degree = self.entering.first[v + 1] - self.entering.first[v]
        self.nodes[v].flags |= HAS_INFLOW
        self.index[v].inflow = self.flow_count
        self.flow_count += degree
        if CHECKED:
            require(self.flow_count <= self.network.m, "each arc has room for its flow once")
        for i in range(degree):
            flow[i] = Flow(0, v, UNLISTED)
        return flow


cdef inline void prefetch_outside(Preflow state, index_t v) noexcept nogil:
    cdef index_t p, end, start = state.leaving.first[v]
    for p in range(start, min(state.leaving.first[v + 1], start + 10)):
        end = state.leaving.arcs[p].end
        prefetch(&state.nodes[end & -(state.side[end] == OUTSIDE)])


cdef inline index_t sift(const uint8_t* side, const Arc* arcs, index_t start, index_t stop,
                         index_t* kept) noexcept nogil:
    """List those of the first BATCH arcs from `start` whose other end has not joined.

    With no branch on what is loaded, the cache misses overlap and nothing is mispredicted.
    """
    cdef index_t p, count = 0
    for p in range(start, min(stop, start + BATCH)):
        kept[count] = p
        count += side[arcs[p].end] == OUTSIDE
    return count


cdef inline int rank_of(Preflow state, index_t v) noexcept nogil:
    cdef uint64_t excess = state.nodes[v].excess
    if state.nearby != NULL:
        excess += state.nearby[v]
    return RANK_OF[(min(excess, state.goal) >> state.rank_shift) * state.rank_factor >> 16]


cdef inline int announce(Preflow state, index_t v, weight_t amount) except -1 nogil:
    """Tell the terminals after v that it has received `amount`."""
    cdef index_t p, w
    if state.nodes[v].mark == JOINED:
        return 0
    for p in range(state.leaving.first[v], state.leaving.first[v + 1]):
        w = state.leaving.arcs[p].end
        if state.nodes[w].mark != JOINED and state.nodes[w].flags & TERMINAL:
            state.nearby[w] = saturating_add(
                state.nearby[w], min(amount, state.leaving.arcs[p].capacity))
            state.rank(w)
    return spend(state.counter, state.leaving.first[v + 1] - state.leaving.first[v])


cdef inline void stack(Preflow state, index_t v, int rank) noexcept nogil:
    # Whether v is new here is as good as random, so the write is made either way, without a branch.
    cdef uint32_t new = ~state.nodes[v].ranked & 1 << rank
    state.nodes[v].ranked |= new
    state.occupied |= new
    state.stacks[<size_t>rank * (state.network.n + 1) + state.heights[rank]] = v
    state.heights[rank] += new != 0
    if CHECKED:
        require(state.heights[rank] <= state.network.n, "a vertex is on each stack at most once")


cdef inline int supply(Preflow state, index_t v, weight_t amount) except -1 nogil:
    """Members' excess means nothing, and may wrap round."""
    cdef Node* node = &state.nodes[v]
    node.excess += amount
    if (node.excess >= state.goal) & (node.mark != JOINED):
        state.join(v)
    else:
        stack(state, v, rank_of(state, v))
    return 0
