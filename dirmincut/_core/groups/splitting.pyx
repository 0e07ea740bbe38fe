"""Split pieces along cuts below a goal, until no piece has one.

No group is split by such a cut of a piece that holds it, so any such cuts will do, in any order.
A sweep deletes each sink side that it finds and goes on, which gives many cuts for the price of
one. A piece is a group once sweeps from a single root find no cut in either direction.

Three things keep the rounds few. Vertices of low degree are peeled without a sweep. Where the roots
turn out to lie in the smaller side, the next round has twice as many. And where one split leads to
the next, as along a chain, small sweeps around the vertices that lost arcs follow it.
"""
cimport cython
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy, memset

from ..base.common cimport CHECKED, index_t, require, weight_t
from ..base.resources cimport Arena, WorkCounter, index_array, spend
from ..graph.lists cimport Lists
from ..graph.network cimport Network
from ..sweep.local_search cimport CUT_OFF, FILLED, Verdict
from ..sweep.preflow cimport (
    EVERY_RANK,
    EXPANDED,
    JOINED,
    OUTSIDE,
    TERMINAL,
    Flow,
    Node,
    Preflow,
    inflow_of,
)
from ..sweep.sweep cimport Sweep
from .pieces cimport Pieces, pop

cdef enum:
    LEAST_VOLUME = 64  # arcs, of the region around a damaged vertex
    VOLUME_GROWTH = 4

cdef enum Outcome:  # of a sweep; that of a round is the greater of its two
    INTERRUPTED = -1  # by a Python exception
    WHOLE  # there is no cut
    STALLED  # it ran out of steps before it found one
    SPLIT
    LOPSIDED  # it found a sink side that is most of the piece


@cython.final
cdef class Splitter:
    """A sweep gets about `passes` over its vertices. If that decides nothing, `light_cut` is asked.

    It takes a piece's network, and returns one side of a cut below the goal, or None.
    """

    cdef Network network
    cdef Pieces pieces
    cdef Sweep forward, backward  # between sweeps, every vertex is deleted in their preflows
    cdef int64_t passes
    cdef object light_cut
    cdef index_t* region  # the vertices of the running sweep
    cdef index_t* side  # scratch
    cdef uint64_t random_state
    cdef WorkCounter counter
    cdef Arena arena

    def __init__(self, Network network not None, weight_t goal, int passes, light_cut,
                 WorkCounter counter not None):
        self.network, self.pieces = network, Pieces(network, goal, counter)
        self.forward = idle_sweep(network, goal, counter)
        self.backward = idle_sweep(network.reversed(), goal, counter)
        self.passes, self.light_cut, self.counter, self.arena = passes, light_cut, counter, Arena()
        self.region = <index_t*>self.arena.take(network.n, sizeof(index_t))
        self.side = <index_t*>self.arena.take(network.n, sizeof(index_t))

    def run(self):
        """Return the number of each vertex's group."""
        cdef index_t p = 0
        with nogil:
            self.pieces.peel()
            while p < self.pieces.count:
                self.settle(p)
                p += 1
        return index_array(self.pieces.piece, self.network.n)

    cdef int settle(self, index_t p) except -1 nogil:
        """Split vertices off a piece until the rest is a group."""
        cdef index_t roots = 1
        cdef int64_t volume = 0, steps
        cdef Outcome outcome
        while self.pieces.size[p] > 1:
            while self.pieces.damaged.count:
                pop(&self.pieces.damaged)
            steps = self.counter.steps
            outcome = self.sweep_piece(self.forward, p, roots)
            if self.pieces.size[p] > 1 and not self.pieces.is_balanced(p):
                outcome = max(outcome, self.sweep_piece(self.backward, p, roots))
            if roots == 1 and (outcome == WHOLE or (outcome == STALLED and not self.ask(p))):
                break
            roots = min(2 * roots, self.pieces.size[p] // 2) if outcome == LOPSIDED else 1
            if volume and not self.follow_damage(p, volume, self.counter.steps - steps):
                volume = 0
            volume = max(<int64_t>LEAST_VOLUME, VOLUME_GROWTH * volume)
        return 0

    cdef Outcome sweep_piece(self, Sweep sweep, index_t p, index_t roots) except INTERRUPTED nogil:
        """Sweep from the strongest vertex, or from several at random."""
        cdef index_t i, v, count = self.pieces.size[p]
        memcpy(self.region, self.pieces.members + self.pieces.start[p], count * sizeof(index_t))
        for i in range(count):
            enter(sweep.state, self.region[i])
        if roots == 1:
            sweep.state.join(self.pieces.strongest(p))
        for _ in range(roots if roots > 1 else 0):
            # Knuth's 64-bit linear congruence; its high bits are the good ones.
            self.random_state = self.random_state * 6364136223846793005ULL + 1442695040888963407ULL
            v = self.region[(self.random_state >> 32) * count >> 32]
            if sweep.state.side[v] == OUTSIDE:
                sweep.state.join(v)
        return self.sweep_region(sweep, p, count)

    cdef int follow_damage(self, index_t p, int64_t volume, int64_t steps) except -1 nogil:
        """Sweep around each damaged vertex. Return False if a round of `steps` is cheaper."""
        cdef index_t v
        while self.pieces.damaged.count:
            if self.pieces.damaged.count > steps // (4 * volume):
                return False
            v = pop(&self.pieces.damaged)
            self.sweep_around(self.forward, p, v, volume)
            self.sweep_around(self.backward, p, v, volume)
        return True

    cdef int sweep_around(self, Sweep sweep, index_t p, index_t v, int64_t volume) except -1 nogil:
        """Sweep the nearest vertices that reach v, with the rest of the piece as the sources."""
        cdef Lists entering = sweep.state.entering
        cdef const index_t* piece = self.pieces.piece
        cdef index_t i = 0, a, u, count = 1
        volume -= arcs_at(self.network, v)
        if piece[v] != p or self.pieces.size[p] == 1 or volume < 0:
            return 0
        self.region[0] = v
        enter(sweep.state, v)
        while i < count:
            v = self.region[i]
            i += 1
            for a in range(entering.first[v], entering.first[v + 1]):
                u = entering.arcs[a].end
                if piece[u] != p or sweep.state.side[u] != EXPANDED:
                    continue
                if arcs_at(self.network, u) <= volume and count < self.pieces.size[p] // 2:
                    enter(sweep.state, u)
                    self.region[count] = u
                    count, volume = count + 1, volume - arcs_at(self.network, u)
                else:  # both limits only tighten, so u stays outside
                    supply(sweep.state, v, entering.arcs[a].capacity)
            spend(self.counter, 1 + entering.first[v + 1] - entering.first[v])
        return self.sweep_region(sweep, p, count)

    cdef Outcome sweep_region(self, Sweep sweep, index_t p, index_t count) except INTERRUPTED nogil:
        """Split off every sink side that turns up, and then peel."""
        cdef Outcome outcome = WHOLE
        cdef Verdict verdict = CUT_OFF
        cdef int64_t size = count, deadline
        cdef index_t i
        for i in range(count):
            size += arcs_at(self.network, self.region[i]) // 2
        sweep.confine(self.region, count, size)
        deadline = self.counter.steps + self.passes * size
        while outcome != LOPSIDED and verdict == CUT_OFF:
            verdict = sweep.advance(deadline)
            if verdict == CUT_OFF:
                if CHECKED:
                    require(sweep.state.nodes[sweep.sink].excess < sweep.state.goal,
                            "only a cut below the goal splits a piece")
                delete_sink_side(sweep, self.side)
                outcome = self.split(p, sweep.search.size)
        if outcome == WHOLE and verdict != FILLED:
            outcome = STALLED
        clear(sweep.state, self.region, count)
        spend(self.counter, count)
        self.pieces.peel()
        return outcome

    cdef Outcome split(self, index_t p, index_t count) except INTERRUPTED nogil:
        """Part `side` from the rest of a piece. The larger of the two keeps its number."""
        cdef Outcome outcome = LOPSIDED if count > self.pieces.size[p] // 2 else SPLIT
        self.pieces.split_off(self.side, count)
        if outcome == LOPSIDED:
            self.pieces.exchange(p, self.pieces.count - 1)
        return outcome

    cdef int ask(self, index_t p) except -1 with gil:
        """Return whether `light_cut` splits the piece."""
        cdef const index_t[::1] side = self.light_cut(self.pieces.induced(p))
        if side is None:
            return False
        for i in range(side.shape[0]):
            self.side[i] = self.pieces.members[self.pieces.start[p] + side[i]]
        self.split(p, side.shape[0])
        self.pieces.peel()
        return True


cdef Sweep idle_sweep(Network network, weight_t goal, WorkCounter counter):
    cdef Sweep sweep = Sweep(Preflow(network, counter))
    cdef index_t v
    sweep.start(goal)
    for v in range(network.n):
        delete(sweep.state, v)
    return sweep


cdef inline int64_t arcs_at(Network network, index_t v) noexcept nogil:
    cdef int64_t entering = network.entering.first[v + 1] - network.entering.first[v]
    return entering + network.leaving.first[v + 1] - network.leaving.first[v]


cdef inline void enter(Preflow state, index_t v) noexcept nogil:
    if CHECKED:
        require(state.side[v] == EXPANDED, "between sweeps, every vertex is deleted")
    state.nodes[v], state.side[v] = Node(0, 0, 0, TERMINAL), OUTSIDE
    state.waiting += 1


cdef inline void delete(Preflow state, index_t v) noexcept nogil:
    state.nodes[v], state.side[v] = Node(0, JOINED, EVERY_RANK, 0), EXPANDED


cdef void clear(Preflow state, const index_t* region, index_t count) noexcept nogil:
    cdef index_t i
    for i in range(count):
        delete(state, region[i])
    memset(state.heights, 0, sizeof(state.heights))
    state.waiting = state.flow_count = state.joined_count = state.expanded = state.occupied = 0


cdef inline int supply(Preflow state, index_t v, weight_t amount) except -1 nogil:
    if state.side[v] == OUTSIDE:
        state.nodes[v].excess += amount
        if state.nodes[v].excess >= state.goal:
            return state.join(v)
        state.rank(v)
    return 0


cdef int delete_sink_side(Sweep sweep, index_t* side) except -1 nogil:
    """List the last cut's sink side, and hand back the flow that went into it. None came out."""
    cdef Lists entering = sweep.state.entering
    cdef const Flow* flow
    cdef index_t i, a, v
    sweep.set_aside()
    for i in range(sweep.search.size):
        side[i] = sweep.search.ball[i].vertex
        sweep.state.side[side[i]] = EXPANDED
    for i in range(sweep.search.size):
        v = side[i]
        flow = inflow_of(sweep.state, v)
        for a in range(0 if flow == NULL else entering.first[v + 1] - entering.first[v]):
            if flow[a].amount:
                supply(sweep.state, entering.arcs[entering.first[v] + a].end, flow[a].amount)
        delete(sweep.state, v)
    return 0
