"""The sweep: an exact rooted cut that serves each terminal in turn by a local flow.

The fullest terminal goes first, since it needs the least. When that order proves costly, a share
of the work goes to terminals picked at random: they find a distant light cut early, and split a
long thin graph into short pieces.
"""
cimport cython
from libc.stdint cimport int64_t, uint8_t

from ..base.common cimport CHECKED, INFINITE, index_t, require, saturating_add, weight_t
from ..base.resources cimport index_array, spend
from ..graph.lists cimport Lists
from .local_search cimport CUT_OFF, FAILED, FILLED, PAUSED, LocalSearch, Verdict
from .preflow cimport EXPLORED, JOINED, NONE, TERMINAL, Node, Preflow
from .screening cimport CLEARED, UNTESTED

cdef enum:
    PASSES_BEFORE_RANDOM = 8
    # While the terminals that have joined double this cheaply, the order costs O(log n) passes.
    PASSES_PER_DOUBLING = 3
    ORDERLY_STEPS_PER_RANDOM_STEP = 3
    MOST_SHARES = 8  # of a slow sink's steps


@cython.final
cdef class Sweep:
    """Looks for a cut lighter than `goal`, which is `bound` less the share `slack` of it."""

    def __init__(self, Preflow state not None):
        self.state = state
        self.search = LocalSearch(state)
        self.explored = <index_t*>self.search.arena.take(state.network.n, sizeof(index_t))

    def start(self, weight_t bound, double slack=0):
        """Begin on a preflow that was just reset."""
        cdef int64_t size = <int64_t>self.state.network.n + self.state.network.m
        self.slack, self.sink_side = slack, None
        self.flows = self.followed = self.random_state = 0
        self.explored_count = self.next_explored = 0
        self.confine(NULL, self.state.network.n, size)
        self.tighten(bound)

    cdef void confine(self, const index_t* candidates, index_t count, int64_t size) noexcept nogil:
        """Begin on terminals that are all in `candidates`, over which a pass takes `size` steps."""
        self.candidates, self.candidate_count = candidates, count
        self.next_unranked, self.sink = 0, NONE
        self.size, self.next_doubling = size, 1
        self.terminal_count, self.search.plan.sink = self.state.waiting, NONE
        self.random_credit = -PASSES_BEFORE_RANDOM * size

    @property
    def goal(self):
        return self.state.goal

    @property
    def depth(self):
        """About the farthest that any search had to look."""
        return self.search.depth

    @property
    def received(self):
        """The weight of the cut that `next_cut` has just returned."""
        return self.state.nodes[self.sink].excess

    def slow_sink(self, int64_t steps):
        """The sink that is being served, if it has taken more than `steps`, or else None.

        Waves are good at the last units of a flow. So it gets as many steps again for each time
        that what it lacks has halved, up to a limit.
        """
        cdef index_t sink = self.search.plan.sink
        if sink == NONE or not self.is_waiting(sink):
            return None
        cdef weight_t goal = self.state.goal, excess = self.state.nodes[sink].excess
        cdef int shares = 1
        while shares < MOST_SHARES and goal - excess <= goal >> shares:
            shares += 1
        return sink if self.search.plan.steps // shares > steps else None

    cpdef void tighten(self, weight_t bound) noexcept:
        """Take note of a cut that weighs `bound`."""
        self.bound = bound
        self.state.set_goal(bound - (0 if bound == INFINITE else <weight_t>(bound * self.slack)))

    def run(self, int64_t budget=INFINITE):
        """Go on for about `budget` steps. Return whether no cut below the goal is left."""
        cdef int64_t deadline = saturating_add(self.state.counter.steps, budget)
        cdef Verdict verdict
        while self.state.goal > 0:
            with nogil:
                verdict = self.advance(deadline)
            if verdict != CUT_OFF:
                return verdict == FILLED
            self.record_cut()
        return True

    def probe(self, int64_t budget):
        """Like `run`, but drop a wave that would go far past the budget."""
        self.search.cutoff = self.state.counter.steps + 2 * budget
        try:
            return self.run(budget)
        finally:
            self.search.cutoff = INFINITE

    def follow(self, const index_t[::1] order, const uint8_t[::1] status, index_t position,
               int64_t budget):
        """Go on along a screening's order, in which all before `position` are dealt with.

        A vertex that failed its test is served once all before it have joined. Stop after about
        `budget` steps, or where tests are due: at an untested vertex, or after a lighter cut.
        Return (position, whether they are due).
        """
        cdef int64_t deadline = saturating_add(self.state.counter.steps, budget)
        cdef index_t n = self.state.network.n
        cdef Verdict verdict = FILLED
        with nogil:
            while position < n:
                if status[position] != CLEARED and self.is_waiting(order[position]):
                    if status[position] == UNTESTED:
                        break
                    while self.followed < position:
                        if self.is_waiting(order[self.followed]):
                            self.state.join(order[self.followed])
                        self.followed += 1
                    self.state.expand()
                    self.flows += self.sink != order[position]
                    self.sink, self.sink_is_random = order[position], False
                    verdict = self.search.serve(self.sink, deadline)
                    if verdict != FILLED:
                        break
                position += 1
        self.state.counter.done = <double>position / n
        if verdict == CUT_OFF:
            self.record_cut()
        return position, verdict != PAUSED

    cdef record_cut(self):
        if CHECKED:
            require(self.state.nodes[self.sink].excess < self.state.goal, "a cut beats the goal")
        self.sink_side = self.search.members()
        self.tighten(self.state.nodes[self.sink].excess)

    def try_pairs(self):
        """Weigh each waiting terminal together with the tail of its heaviest arc, as a cut."""
        cdef Lists entering = self.state.entering, leaving = self.state.leaving
        cdef index_t u, v, p, heaviest
        cdef index_t pair[2]
        cdef weight_t weight, least = self.state.goal
        with nogil:
            for v in range(self.state.network.n):
                if not self.is_waiting(v) or not 0 < entering.degree[v] < INFINITE:
                    continue
                heaviest = entering.first[v]
                for p in range(entering.first[v], entering.first[v + 1]):
                    if entering.arcs[p].capacity > entering.arcs[heaviest].capacity:
                        heaviest = p
                u, weight = entering.arcs[heaviest].end, entering.arcs[heaviest].capacity
                spend(self.state.counter, 1 + (entering.first[v + 1] - entering.first[v]) // 4)
                if self.state.nodes[u].mark == JOINED or entering.degree[u] == INFINITE:
                    continue
                weight = saturating_add(
                    entering.degree[v] - weight, entering.degree[u] - capacity_to(leaving, v, u))
                if weight < least:
                    least, pair[0], pair[1] = weight, v, u
        if least < <weight_t>self.state.goal:
            self.sink_side = index_array(pair, 2)
            self.tighten(least)

    def next_cut(self):
        """Return the sink side of another cut below the goal, which stays as it is, or None.

        Its first vertex is the sink. Follow it with `set_aside` or `absorb`.
        """
        cdef Verdict verdict
        if self.state.goal == 0:
            return None
        with nogil:
            verdict = self.advance(INFINITE)
        return self.search.members() if verdict == CUT_OFF else None

    def pass_over_cuts(self, int64_t budget):
        """Like `run`, but keep the goal, and set aside every cut. What joins is in none of them."""
        cdef int64_t deadline = saturating_add(self.state.counter.steps, budget)
        cdef Verdict verdict
        with nogil:
            verdict = self.advance_past_cuts(deadline)
        return verdict != PAUSED

    cdef Verdict advance_past_cuts(self, int64_t deadline) except FAILED nogil:
        cdef Verdict verdict = FILLED
        while self.state.goal > 0:
            verdict = self.advance(deadline)
            if verdict != CUT_OFF:
                break
            self.set_aside()
        return verdict

    cpdef void set_aside(self) noexcept nogil:
        """Let the last cut's terminals cease to be terminals, without joining the sources."""
        cdef Node* node
        cdef index_t i
        for i in range(self.search.size):
            node = &self.state.nodes[self.search.ball[i].vertex]
            self.state.waiting -= node.flags & TERMINAL
            node.flags &= ~<int>TERMINAL
        self.sink = NONE

    def set_all_aside(self):
        """Let no terminal wait, so that `take_up` can bring them in by falling goal."""
        cdef index_t v
        for v in range(self.state.network.n):
            self.state.nodes[v].flags &= ~<int>TERMINAL
        self.state.waiting = 0

    def take_up(self, const index_t[::1] terminals):
        """Make terminals again of those that were set aside."""
        cdef index_t i, v
        for i in range(terminals.shape[0]):
            v = terminals[i]
            if self.state.nodes[v].mark != JOINED and not self.state.nodes[v].flags & TERMINAL:
                self.state.nodes[v].flags |= TERMINAL
                self.state.waiting += 1
                self.state.rank(v)

    def admit(self, const index_t[::1] vertices):
        """Let vertices join that another sweep has shown to be in no cut below the goal."""
        cdef index_t i
        with nogil:
            for i in range(vertices.shape[0]):
                if self.state.nodes[vertices[i]].mark != JOINED:
                    self.state.join(vertices[i])

    def keep_order(self):
        """Take no sinks at random."""
        self.random_credit = -(INFINITE // 2)

    def absorb(self):
        """Let the last cut's sink join the sources, so that no later cut holds it."""
        self.state.join(self.sink)
        self.sink = NONE

    cdef Verdict advance(self, int64_t deadline) except FAILED nogil:
        """Serve terminals until one is cut off or all have joined."""
        cdef Verdict verdict
        cdef int64_t steps
        self.state.expand()
        while self.state.waiting:
            if self.sink == NONE:
                self.choose_sink()
            steps = self.state.counter.steps
            verdict = self.search.serve(self.sink, deadline)
            steps = self.state.counter.steps - steps
            if self.sink_is_random:
                steps *= -ORDERLY_STEPS_PER_RANDOM_STEP
            self.random_credit += steps
            if verdict != FILLED:
                return verdict
            self.sink = NONE
            if self.terminal_count - self.state.waiting >= self.next_doubling:
                self.next_doubling = 2 * (self.terminal_count - self.state.waiting)
                self.random_credit = min(self.random_credit, -PASSES_PER_DOUBLING * self.size)
            self.state.counter.done = 1 - <double>self.state.waiting / self.terminal_count
        return FILLED

    cdef void choose_sink(self) noexcept nogil:
        cdef index_t v
        self.flows += 1
        self.sink_is_random = False
        if self.random_credit > 0:
            # Knuth's 64-bit linear congruence; its high bits are the good ones.
            self.random_state = self.random_state * 6364136223846793005ULL + 1442695040888963407ULL
            v = self.candidate((self.random_state >> 32) * self.candidate_count >> 32)
            if self.is_waiting(v):
                self.sink, self.sink_is_random = v, True
                return
        self.sink = self.state.pop_fullest()
        if self.sink == NONE and self.candidates == NULL:
            self.sink = self.nearest_terminal()
        if self.sink == NONE:
            while not self.is_waiting(self.candidate(self.next_unranked)):
                self.next_unranked = (self.next_unranked + 1) % self.candidate_count
            self.sink = self.candidate(self.next_unranked)

    cdef index_t nearest_terminal(self) noexcept nogil:
        """Go on with one breadth-first search from the sources, up to a waiting terminal or NONE.

        Where terminals are sparse, supply often lands on none. In this order flows stay short.
        """
        cdef Node* nodes = self.state.nodes
        cdef index_t v, p, w
        if self.explored_count == 0:
            for p in range(self.state.joined_count):
                self.explored[p] = self.state.joined[p]
                nodes[self.explored[p]].flags |= EXPLORED
            self.explored_count = self.state.joined_count
        while self.next_explored < self.explored_count:
            v = self.explored[self.next_explored]
            if self.is_waiting(v):
                return v
            self.next_explored += 1
            for p in range(self.state.leaving.first[v], self.state.leaving.first[v + 1]):
                w = self.state.leaving.arcs[p].end
                if not nodes[w].flags & EXPLORED:
                    nodes[w].flags |= EXPLORED
                    self.explored[self.explored_count] = w
                    self.explored_count += 1
        return NONE

    cdef inline index_t candidate(self, index_t i) noexcept nogil:
        return i if self.candidates == NULL else self.candidates[i]

    cdef inline bint is_waiting(self, index_t v) noexcept nogil:
        return self.state.nodes[v].mark != JOINED and self.state.nodes[v].flags & TERMINAL


cdef inline weight_t capacity_to(Lists leaving, index_t tail, index_t head) noexcept nogil:
    cdef index_t p
    for p in range(leaving.first[tail], leaving.first[tail + 1]):
        if leaving.arcs[p].end == head:
            return leaving.arcs[p].capacity
    return 0
