"""The local flow that fills one sink of the sweep, or finds the cut that prevents it.

It works in waves. A wave grows a ball backward from the sink, over residual arcs, until enough
excess is in view or no more turns up, and then pulls it inward, farthest first.

Thin arcs make short cuts that carry little, so the waves scale capacities: each skips the arcs
below a width, which starts near half of what the sink lacks, and falls. Past some number of waves
they are plain, with no width and no pruning. A plain wave never shortens a distance to the sink,
and lengthens one wherever excess gets stuck, so there are O(n^2) of them at worst.
"""
cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t

from ..base.common cimport CHECKED, INFINITE, index_t, prefetch, require, saturating_add, weight_t
from ..graph.lists cimport Arc, prefetch_list
from .preflow cimport (
    CACHED_NODES,
    HAS_OUTFLOW,
    JOINED,
    NONE,
    TERMINAL,
    UNLISTED,
    Flow,
    Node,
    Preflow,
    inflow_of,
    prefetch_ends,
)
from ..base.resources cimport Arena, spend

import numpy as np

cdef enum:
    HEURISTIC_WAVES = 512  # per sink, before the plain ones
    PATIENCE = 2  # a ball stops at this many times the size at which it last met excess
    PATIENCE_IF_STRUGGLING = 8
    # In a long thin graph, later sinks would search the same way again. So there a ball past this
    # size gathers twice what its own sink needs.
    FAR_BALL = 64
    THIN_DEPTH = 100
    # With this many arcs to a member, a pull piles excess up on a few of them. Whole paths are
    # short there, and are tried first, for a few times the steps that the ball took.
    DENSE_BALL = 16
    AUGMENTING_SHARE = 4
    # If wide arcs reach this far, a narrower wave fills only the nearest thin arcs into them.
    LONG_WAY_ROUND = 10
    MANY_ARCS = 8  # if the rest of the flow needs more than so many, widths tell them apart no more


@cython.final
cdef class LocalSearch:
    def __init__(self, Preflow state not None):
        self.state = state
        self.arena = Arena()
        self.ball = <Member*>self.arena.take(state.network.n, sizeof(Member))
        # An arc is a step in one direction at most: toward the end that was scanned first.
        self.steps = <Step*>self.arena.take(state.network.m, sizeof(Step))
        self.cursor = <Step**>self.arena.take(state.network.n, sizeof(Step*))
        self.path = <index_t*>self.arena.take(state.network.n, sizeof(index_t))
        self.base, self.cutoff, self.plan.sink = 1, INFINITE, NONE

    cdef Verdict serve(self, index_t sink, int64_t deadline) except FAILED nogil:
        cdef Node* node = &self.state.nodes[sink]
        cdef Plan* plan = &self.plan
        cdef weight_t missing, in_view, gain
        cdef int64_t started = self.state.counter.steps, cost
        if plan.sink != sink:
            plan[0] = Plan(sink, 0, False, INFINITE, 0)
        while node.mark != JOINED and self.state.waiting:
            plan.steps += self.state.counter.steps - started
            started = self.state.counter.steps
            if started > deadline:  # before any work, so that any budget gets on
                return PAUSED
            if node.excess >= self.state.goal or self.neighbours_suffice(sink):
                self.state.join(sink)
                break
            missing = self.state.goal - node.excess
            plan.waves += plan.waves < HEURISTIC_WAVES
            plan.width = min(plan.width, missing // 5 * 2) * (plan.waves < HEURISTIC_WAVES)
            in_view = self.grow(sink, missing, max(1, plan.width), plan.waves < HEURISTIC_WAVES)
            if self.state.counter.steps > self.cutoff:
                return PAUSED
            if in_view == 0 and self.widest_skipped == 0:
                if CHECKED:
                    require(is_cut_off(self), "the ball weighs just its sink's excess")
                plan.sink = NONE
                return CUT_OFF
            cost = self.state.counter.steps - started
            if in_view > 0 and plan.struggles and cost >= DENSE_BALL * <int64_t>self.size:
                self.augment(AUGMENTING_SHARE * cost)
            if in_view > 0 and node.excess < self.state.goal:
                self.pull()
            gain = missing - <weight_t>(self.state.goal - node.excess)
            plan.struggles |= 0 < gain <= missing // 4
            if gain == 0 and self.widest_skipped < missing // MANY_ARCS:
                plan.width = 0
            elif gain < plan.width:
                plan.width = (plan.width if gain else min(plan.width, self.widest_skipped)) // 2
            self.state.expand()
        plan.sink = NONE
        self.state.expand()
        return FILLED

    cdef int neighbours_suffice(self, index_t sink) except -1 nogil:
        """Whether one push from each in-neighbour would fill the sink.

        Those pushes need not be made: the sink would join and hand them straight back.
        """
        if self.state.journal != NULL:
            return False
        cdef const Node* nodes = self.state.nodes
        cdef index_t p, start = self.state.entering.first[sink]
        cdef index_t degree = self.state.entering.first[sink + 1] - start
        cdef const Arc* arcs = self.state.entering.arcs + start
        cdef const Flow* flow = inflow_of(self.state, sink)
        if self.state.network.n > CACHED_NODES:
            prefetch_ends(nodes, self.state.leaving, sink)  # for when it joins
        cdef uint64_t residual, total = nodes[sink].excess, goal = self.state.goal
        for p in range(degree):
            residual = arcs[p].capacity - (0 if flow == NULL else flow[p].amount)
            residual &= -<uint64_t>(nodes[arcs[p].end].mark != JOINED)
            total += min(residual, nodes[arcs[p].end].excess)
            if total >= goal:
                spend(self.state.counter, 1 + p)
                return True
        spend(self.state.counter, degree)
        return False

    cdef weight_t grow(self, index_t sink, weight_t wanted, weight_t width,
                       bint prune) except -1 nogil:
        """Grow the ball. Return the excess that came into view.

        Residual arcs thinner than `width` are skipped. If the others lead far but bring too little,
        the members are scanned again, so that all the thin arcs into them count as equally near.
        """
        cdef Node* nodes = self.state.nodes
        cdef const index_t* first = self.state.entering.first
        cdef index_t v, at, unmet, fetched = 1, scanned = 0, rescanned = 0, level_end = 0
        cdef index_t* size_after = self.path  # by member, the ball's size after its first scan
        cdef bint large = self.state.network.n > CACHED_NODES
        cdef weight_t last_view = 0
        cdef int64_t give_up_at = 0
        cdef bint thin = self.depth >= THIN_DEPTH
        cdef int surplus_bits
        cdef int64_t patience = PATIENCE_IF_STRUGGLING if self.plan.struggles else PATIENCE
        cdef Frontier front
        if CHECKED:
            require(self.state.expanded == self.state.joined_count, "members' arcs are full")
        self.base += self.size
        if self.base >= JOINED - <uint32_t>self.state.network.n:
            self.base = 1
            for v in range(self.state.network.n):
                if nodes[v].mark != JOINED:
                    nodes[v].mark = 0
        front = Frontier(nodes, self.ball, self.steps, self.base, 0, 1, 0, 0, width, 0, 0, 0)
        front.ball[0].vertex, front.ball[0].outlet = sink, self.state.goal
        nodes[sink].mark, self.size = front.base, 1
        while self.state.counter.steps <= self.cutoff:
            if rescanned < level_end:
                at, unmet, front.width = rescanned, size_after[rescanned], 1
                rescanned += 1
            elif scanned == front.size:
                if width == 1 or rescanned == scanned or front.in_view >= wanted:
                    break
                if level_end == 0 and radius(self.ball, front.size) < LONG_WAY_ROUND:
                    break
                level_end = scanned
                continue
            else:
                if front.in_view > last_view:
                    last_view, give_up_at = front.in_view, patience * scanned + 8
                surplus_bits = 1 if thin and scanned > FAR_BALL else 0
                if last_view >> surplus_bits >= wanted or (last_view and scanned > give_up_at):
                    break
                while large and fetched < min(front.size, scanned + 6):
                    prefetch_list(self.state.entering, front.ball[fetched].vertex)
                    fetched += 1
                if scanned + 12 < front.size:
                    prefetch(&first[front.ball[scanned + 12].vertex])
                    if large:
                        prefetch_ends(nodes, self.state.entering, front.ball[scanned + 2].vertex)
                    else:
                        prefetch_list(self.state.entering, front.ball[scanned + 4].vertex)
                at, unmet, front.width = scanned, scanned + 1, width
                scanned += 1
            scan(self, &front, at, unmet, prune)
            if width > 1:
                size_after[at] = front.size
        self.widest_skipped = front.widest_skipped
        if front.size > self.depth + 64:
            self.depth = max(self.depth, radius(self.ball, front.size))
        return front.in_view

    cdef int augment(self, int64_t budget) except -1 nogil:
        """Send excess along whole paths of steps, nearest first, until the ball is blocked."""
        cdef Node* nodes = self.state.nodes
        cdef Member* ball = self.ball
        cdef Step** cursor = self.cursor
        cdef index_t* path = self.path
        cdef Node* sink = &nodes[ball[0].vertex]
        cdef Step* step
        cdef index_t i, j, at, depth
        cdef weight_t amount
        cdef int64_t steps = 0
        cursor[0] = &ball[0].step
        for i in range(1, self.size):
            cursor[i], at, depth = &ball[i].step, i, 0
            while nodes[ball[i].vertex].excess and cursor[i] != NULL:
                steps += 1
                step = cursor[at]
                if at == 0:
                    amount = min(nodes[ball[i].vertex].excess, self.state.goal - sink.excess)
                    for j in range(depth):
                        amount = min(amount, residual_on(self, cursor[path[j]]))
                    for j in range(depth):
                        step = cursor[path[j]]
                        push(self.state, ball[path[j]].vertex, ball[step.to].vertex, step.arc,
                             nodes[ball[step.to].vertex].excess + amount)
                    steps += depth
                    if sink.excess >= self.state.goal or steps > budget:
                        return spend(self.state.counter, steps)
                    at, depth = i, 0
                elif step == NULL:
                    depth -= 1
                    at = path[depth]
                elif cursor[step.to] != NULL and residual_on(self, step) > 0:
                    path[depth], at = at, step.to
                    depth += 1
                else:
                    cursor[at] = NULL if step.next == NONE else &self.steps[step.next]
        return spend(self.state.counter, steps)

    cdef int pull(self) except -1 nogil:
        """Move the excess in the ball toward the sink."""
        cdef Node* nodes = self.state.nodes
        cdef index_t i, u
        for i in range(self.size - 1, 0, -1):
            u = self.ball[i].vertex
            # Excess is first shared out so that it can all flow on. What is left over moves
            # closer anyway, which serves later sinks.
            if nodes[u].excess == 0 or (
                    self.ball[i].step.next != NONE and pass_on(self, &self.ball[i], True)):
                continue
            if pass_on(self, &self.ball[i], False):
                continue
            if nodes[u].excess >= self.state.goal:
                self.state.join(u)
            elif nodes[u].flags & TERMINAL:
                self.state.rank(u)
        return spend(self.state.counter, self.size)

    cdef object members(self):
        vertices = np.empty(self.size, np.int32)
        cdef index_t[::1] view = vertices
        for i in range(self.size):
            view[i] = self.ball[i].vertex
        return vertices


cdef struct Frontier:  # the variables of one `grow`, where the compiler can keep them in registers
    Node* nodes
    Member* ball
    Step* steps
    uint32_t base
    uint32_t unmet  # the least mark of a member whose arcs to the one being scanned are new
    index_t size, step_count
    index_t at  # the member being scanned
    weight_t width, widest_skipped, in_view
    weight_t spare  # what the member being scanned can take in


cdef inline index_t radius(const Member* ball, index_t size) noexcept nogil:
    """The number of arcs over which the last member was found."""
    cdef index_t at = size - 1, arcs = 0
    while at > 0:
        at, arcs = ball[at].step.to, arcs + 1
    return arcs


cdef inline bint is_cut_off(LocalSearch search) noexcept nogil:
    """Whether only the sink has excess, and no residual arc enters the ball from a non-member."""
    cdef const Node* nodes = search.state.nodes
    cdef const Flow* flow
    cdef const Arc* arcs
    cdef index_t i, v, p, q, start
    for i in range(search.size):
        v = search.ball[i].vertex
        if i > 0 and nodes[v].excess > 0:
            return False
        start, flow = search.state.entering.first[v], inflow_of(search.state, v)
        arcs = search.state.entering.arcs + start
        for p in range(search.state.entering.first[v + 1] - start):
            if nodes[arcs[p].end].mark < search.base:
                if flow == NULL or flow[p].amount < arcs[p].capacity:
                    return False
        q = search.state.index[v].outflow if nodes[v].flags & HAS_OUTFLOW else NONE
        while q != NONE:
            flow = &search.state.flows[q]
            if flow.amount > 0 and nodes[flow.head].mark < search.base:
                return False
            q = flow.next_out
    return True


cdef inline int scan(LocalSearch search, Frontier* front, index_t at, index_t unmet,
                     bint prune) except -1 nogil:
    """Meet the residual arcs into member `at`, but none from a member before `unmet`."""
    cdef Node* nodes = front.nodes
    cdef const Arc* arcs = search.state.entering.arcs
    cdef Flow* flows = search.state.flows
    cdef index_t* link
    cdef index_t p, q, v = front.ball[at].vertex
    front.unmet = front.base + unmet
    front.at, front.spare = at, front.ball[at].outlet - prune * <weight_t>nodes[v].excess
    if front.spare <= 0:  # its own excess is all that it can pass on
        return 0
    cdef index_t start = search.state.entering.first[v], stop = search.state.entering.first[v + 1]
    cdef const Flow* flow = inflow_of(search.state, v)
    if flow == NULL:
        for p in range(start, stop):
            meet(front, arcs[p].end, arcs[p].capacity, p)
    else:
        for p in range(start, stop):
            meet(front, arcs[p].end, arcs[p].capacity - flow[p - start].amount, p)
    if nodes[v].flags & HAS_OUTFLOW:
        link = &search.state.index[v].outflow
        while link[0] != NONE:
            q = link[0]
            if flows[q].amount == 0 or nodes[flows[q].head].mark == JOINED:
                link[0] = flows[q].next_out
                flows[q].next_out = UNLISTED
            else:
                meet(front, flows[q].head, flows[q].amount, ~q)
                link = &flows[q].next_out
                stop += 1
    search.size = front.size  # an interrupted search must leave its marks below the next
    return spend(search.state.counter, 1 + stop - start)


cdef inline void meet(Frontier* front, index_t u, weight_t residual, index_t arc) noexcept nogil:
    """Take in the residual arc from u to the member being scanned."""
    cdef Node* node = &front.nodes[u]
    cdef Member* member
    cdef weight_t wanted
    if node.mark < front.base:
        if residual < front.width:
            front.widest_skipped = max(front.widest_skipped, residual)
            return
        node.mark = front.base + front.size
        residual = min(residual, front.spare)
        front.ball[front.size] = Member(u, Step(front.at, arc, NONE), residual)
        front.size += 1
        front.in_view = saturating_add(front.in_view, min(residual, <weight_t>node.excess))
    elif (node.mark != JOINED) & (node.mark >= front.unmet) & (residual > 0):
        if CHECKED:
            require(node.mark > front.base + front.at, "a step leads to an earlier member")
        member = &front.ball[node.mark - front.base]
        front.steps[front.step_count] = Step(front.at, arc, member.step.next)
        member.step.next = front.step_count
        front.step_count += 1
        residual = min(residual, front.spare)
        wanted = max(0, <weight_t>node.excess - member.outlet)
        front.in_view = saturating_add(front.in_view, min(residual, wanted))
        member.outlet = saturating_add(member.outlet, residual)


cdef inline weight_t residual_on(LocalSearch search, const Step* step) noexcept nogil:
    if step.arc < 0:
        return search.state.flows[~step.arc].amount
    cdef index_t v = search.ball[step.to].vertex
    cdef const Flow* flow = inflow_of(search.state, v)
    cdef weight_t capacity = search.state.entering.arcs[step.arc].capacity
    if flow == NULL:
        return capacity
    return capacity - flow[step.arc - search.state.entering.first[v]].amount


cdef inline int pass_on(LocalSearch search, const Member* member, bint careful) except -1 nogil:
    """Push along each of a member's steps. Return whether that used up its excess."""
    cdef const Step* step = &member.step
    cdef uint64_t limit
    while True:
        limit = search.state.goal  # never more, which rules out overflow
        if careful:
            limit = min(limit, <uint64_t>search.ball[step.to].outlet)
        push(search.state, member.vertex, search.ball[step.to].vertex, step.arc, limit)
        if search.state.nodes[member.vertex].excess == 0:
            return True
        if step.next == NONE:
            return False
        step = &search.steps[step.next]


cdef inline int push(Preflow state, index_t u, index_t v, index_t arc,
                     uint64_t limit) except -1 nogil:
    """Push what fits from u to v, without taking v's excess past `limit`."""
    cdef Node* nodes = state.nodes
    cdef Flow* flow
    if nodes[v].excess >= limit:
        return 0
    cdef weight_t amount = min(nodes[u].excess, limit - nodes[v].excess)
    if arc < 0:
        amount = min(amount, state.flows[~arc].amount)
        state.flows[~arc].amount -= amount
    else:
        flow = inflow_of(state, v)
        if flow == NULL:
            flow = state.open_inflow(v)
        flow += arc - state.entering.first[v]
        amount = min(amount, state.entering.arcs[arc].capacity - flow.amount)
        flow.amount += amount
        if flow.next_out == UNLISTED:
            flow.next_out = state.index[u].outflow if nodes[u].flags & HAS_OUTFLOW else NONE
            state.index[u].outflow = flow - state.flows
            nodes[u].flags |= HAS_OUTFLOW
    if CHECKED:
        require(nodes[u].mark != JOINED and nodes[v].mark != JOINED, "no push touches a member")
        require(0 <= amount and <uint64_t>amount <= nodes[u].excess, "no excess is negative")
    nodes[u].excess -= amount
    nodes[v].excess += amount
    if state.journal != NULL:
        state.note(u, v, amount)
    return 0
