"""Carve a simple digraph along separators of fewer than k vertices, until it has none.

If S separates a sink side T, then a group lies within T and S, or else avoids T. So T and S become
a piece of their own, and T is deleted. A sweep of the split graph then goes on, and gives many
separators for the price of one.

The rest is a group once Even's test (1975) finds nothing. Of k anchors, a separator misses some.
If those lie on one side, a sweep from all the anchors finds it. If not, it separates the first
anchor that it misses from a later one, and holds all the earlier ones.

Three things keep the rounds few. Vertices of low degree are peeled without a sweep. Where the roots
turn out to lie in the smaller side, the next round has twice as many, at random. And since one cut
often leads to the next, the vertices that have lost an arc are served first, in this sweep and
again in the next, as they may have joined the sources already.
"""
cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t

from ..base.common cimport CHECKED, INFINITE, index_t, require, weight_t
from ..base.resources cimport Arena, WorkCounter, index_array, spend
from ..graph.lists cimport Lists
from ..graph.network cimport Network
from ..sweep.local_search cimport CUT_OFF, FAILED, Verdict
from ..sweep.preflow cimport (
    EVERY_RANK,
    EXPANDED,
    JOINED,
    NONE,
    OUTSIDE,
    TERMINAL,
    Flow,
    Node,
    Preflow,
    inflow_of,
)
from ..sweep.sweep cimport Sweep
from ..groups.pieces cimport Worklist, add, new_worklist, pop

import numpy as np

cdef enum:
    # A list this many times as long as the vertices wanted from it is searched, and not scanned.
    LONG_LIST = 16


@cython.final
cdef class Piece:
    """The arcs from v lead to `head[first[v]:first[v + 1]]`, which is sorted.

    Direction 0 is the graph, and 1 its reverse. In direction d, the entry of v is 2v + d.
    """

    cdef readonly object names  # each vertex's number in the caller's graph, rising
    cdef const index_t[::1] first, head
    cdef index_t n, k, alive_count
    cdef index_t roots  # how many random ones the next round has; 0 for Even's test
    cdef bint symmetric
    cdef uint64_t random_state
    cdef WorkCounter counter
    cdef list parts
    cdef Network network  # the split graph
    cdef uint8_t* alive
    cdef index_t* degree  # by copy, of its arcs to other living vertices
    cdef index_t* members  # scratch
    cdef index_t* number  # by vertex, its place among the `members`, or NONE
    cdef Worklist weak  # vertices with a degree below k
    cdef Worklist damaged  # vertices that have lost an arc since the last round began
    cdef Worklist urgent  # those of them that the running sweep has yet to look at
    cdef Arena arena

    def __init__(self, names, first, head, index_t k, bint symmetric, WorkCounter counter not None):
        self.names, self.first, self.head, self.n = names, first, head, len(names)
        self.k, self.symmetric, self.counter = k, symmetric, counter

    def settle(self):
        """Return the group that is left, or None, and the pieces that were carved off."""
        cdef index_t count
        cdef int direction = 0
        self.prepare()
        sweeps = [None, None]
        while self.alive_count:
            if 2 * self.alive_count < self.n:  # a round costs as much as all n
                self.carve_off(self.list_alive(), self.roots)
                return None, self.parts
            if self.is_too_dense_to_cut():
                break
            count, roots = self.alive_count, self.roots
            if sweeps[0] is None:
                sweeps = [Sweep(Preflow(network, self.counter, False, True))
                          for network in (self.network, self.network.reversed())]
            direction = self.run_round(sweeps, direction)
            if self.alive_count == count and roots == 0:
                break
        count = self.list_alive()
        return self.names[index_array(self.members, count)] if count else None, self.parts

    cdef int prepare(self) except -1:
        cdef index_t v, p, n = self.n, m = self.first[self.n]
        cdef index_t[::1] first = np.empty(2 * n + 1, np.int32), head = np.empty(n + m, np.int32)
        cdef weight_t[::1] capacity = np.empty(n + m, np.int64)
        for v in range(n):
            p = self.first[v] + v
            first[2 * v], first[2 * v + 1], head[p], capacity[p] = p, p + 1, 2 * v + 1, 1
            for p in range(self.first[v], self.first[v + 1]):
                head[p + v + 1], capacity[p + v + 1] = 2 * self.head[p], INFINITE
        first[2 * n] = n + m
        self.network = Network.from_lists(first, None, head, capacity)
        self.arena, self.parts, self.alive_count = Arena(), [], n
        self.alive = <uint8_t*>self.arena.take(n, 1)
        self.degree = <index_t*>self.arena.take(2 * n, sizeof(index_t))
        self.members = <index_t*>self.arena.take(n, sizeof(index_t))
        self.number = <index_t*>self.arena.take(n, sizeof(index_t))
        self.weak, self.damaged = new_worklist(self.arena, n), new_worklist(self.arena, n)
        self.urgent, self.random_state = new_worklist(self.arena, n), n
        for v in range(n):
            self.alive[v], self.number[v] = True, NONE
            for p in range(2 * v, 2 * v + 2):
                self.degree[p] = self.outer(p).first[p + 1] - self.outer(p).first[p]
                if self.degree[p] < self.k:
                    add(&self.weak, v)
        spend(self.counter, 256 + n + m)
        return self.peel(False)

    cdef inline Lists outer(self, index_t copy) noexcept nogil:
        """The lists in which a copy has its arcs to other vertices."""
        return self.network.leaving if copy & 1 else self.network.entering

    cdef int remove(self, index_t v, bint damages) except -1 nogil:
        cdef index_t copy, p, other
        cdef Lists lists
        self.alive[v], self.alive_count = False, self.alive_count - 1
        for copy in range(2 * v, 2 * v + 2):
            lists = self.outer(copy)
            for p in range(lists.first[copy], lists.first[copy + 1]):
                other = lists.arcs[p].end
                self.degree[other] -= 1
                if self.degree[other] == self.k - 1:
                    add(&self.weak, other >> 1)
                if damages and self.alive[other >> 1]:
                    add(&self.damaged, other >> 1)
                    add(&self.urgent, other >> 1)
            spend(self.counter, 1 + lists.first[copy + 1] - lists.first[copy])
        return 0

    cdef int peel(self, bint damages) except -1 nogil:
        cdef index_t v
        while self.weak.count:
            v = pop(&self.weak)
            if self.alive[v]:
                self.remove(v, damages)
        return 0

    cdef index_t list_alive(self) noexcept nogil:
        cdef index_t v, count = 0
        for v in range(self.n):
            if self.alive[v]:
                self.members[count] = v
                count += 1
        return count

    cdef bint is_too_dense_to_cut(self) noexcept nogil:
        """Whether any two vertices without an arc have k paths of two arcs, for lack of room."""
        cdef index_t v
        cdef int64_t least_in = self.n, least_out = self.n
        for v in range(self.n):
            if self.alive[v]:
                least_in = min(least_in, self.degree[2 * v])
                least_out = min(least_out, self.degree[2 * v + 1])
        return least_in + least_out >= <int64_t>self.alive_count + self.k - 2

    cdef int run_round(self, list sweeps, int direction) except -1:
        """Sweep until one sweep carves. Return the direction that should go first next time."""
        cdef index_t count = self.alive_count, roots = self.roots, i
        cdef int d
        alive = index_array(self.members, self.list_alive())
        dead = np.delete(np.arange(self.n, dtype=np.int32), alive)
        anchors = self.choose_roots(roots) if roots else self.choose_anchors()
        damaged = [pop(&self.damaged) for _ in range(self.damaged.count)]
        self.roots = 0
        for i in range(-1, 0 if roots else self.k - 1):
            for d in [direction] if self.symmetric else [direction, 1 - direction]:
                if i < 0:  # an anchor, unlike a root, may be cut
                    sources = copies(anchors) if roots else 2 * anchors + d
                    terminals, deleted, goal = alive, dead, self.k
                    for v in reversed(damaged):
                        add(&self.urgent, v)
                else:
                    sources, terminals = copies(anchors[i:i + 1]), anchors[i + 1:]
                    deleted, goal = np.append(dead, anchors[:i]), self.k - i
                (<Sweep>sweeps[d]).state.reset(sources, 2 * terminals + d, copies(deleted))
                sweeps[d].start(goal)
                self.carve(sweeps[d], d, roots)
                if self.alive_count < count:
                    self.peel(True)
                    return 0 if self.symmetric else 1 - d
        return direction

    cdef object choose_anchors(self):
        """The vertex of the highest degree and its neighbours, between which flows are short."""
        cdef index_t v, p, best = NONE, count = 1
        for v in range(self.n):
            if self.alive[v] and (best == NONE or self.strength(v) > self.strength(best)):
                best = v
        self.members[0] = best
        for p in range(self.first[best], self.first[best + 1]):
            if count < self.k and self.alive[self.head[p]]:
                self.members[count] = self.head[p]
                count += 1
        if CHECKED:
            require(count == self.k, "peeling leaves every vertex k neighbours")
        return index_array(self.members, count)

    cdef inline index_t strength(self, index_t v) noexcept nogil:
        return min(self.degree[2 * v], self.degree[2 * v + 1])

    cdef object choose_roots(self, index_t wanted):
        cdef index_t i, j, count = self.list_alive()
        wanted = min(wanted, count // 2)
        for i in range(wanted):
            # Knuth's 64-bit linear congruence; its high bits are the good ones.
            self.random_state = self.random_state * 6364136223846793005ULL + 1442695040888963407ULL
            j = i + ((self.random_state >> 32) * (count - i) >> 32)
            self.members[i], self.members[j] = self.members[j], self.members[i]
        return index_array(self.members, wanted)

    cdef int carve(self, Sweep sweep, int direction, index_t roots) except -1:
        """Carve off every sink side that the sweep finds."""
        cdef index_t i, size, count, before = self.alive_count
        cdef Verdict verdict
        while True:
            with nogil:
                verdict = self.next_cut(sweep, direction)
            if verdict != CUT_OFF:
                return 0
            size = self.list_sink_side(sweep, direction)
            count = self.list_separator(size, direction)
            if CHECKED:
                require(count - size < self.k, "a separator weighs at most the sink's excess")
                require(count < self.alive_count, "a source is outside the separator")
            delete_sink_side(sweep, self.members, size, direction)
            if count > self.k:
                self.carve_off(count, max(1, 2 * roots) if count > before - before // 4 else 0)
            for i in range(size):
                self.remove(self.members[i], True)

    cdef Verdict next_cut(self, Sweep sweep, int direction) except FAILED nogil:
        cdef const Node* nodes = sweep.state.nodes
        cdef index_t entry
        sweep.state.expand()
        while self.urgent.count:
            entry = 2 * pop(&self.urgent) + direction
            if nodes[entry].mark != JOINED and nodes[entry].flags & TERMINAL:
                if sweep.search.serve(entry, INFINITE) == CUT_OFF:
                    return CUT_OFF
        return sweep.advance(INFINITE)

    cdef index_t list_sink_side(self, Sweep sweep, int direction) noexcept nogil:
        cdef index_t i, copy, size = 0
        for i in range(sweep.search.size):
            copy = sweep.search.ball[i].vertex
            if copy & 1 == direction:
                self.members[size] = copy >> 1
                size += 1
        return size

    cdef index_t list_separator(self, index_t size, int direction) noexcept nogil:
        """Add the in-neighbours of the first `size` members to them. Return how many that makes."""
        cdef Lists lists = self.outer(direction)
        cdef index_t i, p, u, entry, count = size
        for i in range(size):
            self.number[self.members[i]] = i
        for i in range(size):
            entry = 2 * self.members[i] + direction
            for p in range(lists.first[entry], lists.first[entry + 1]):
                u = lists.arcs[p].end >> 1
                if self.alive[u] and self.number[u] == NONE:
                    self.members[count], self.number[u] = u, count
                    count += 1
        for i in range(count):
            self.number[self.members[i]] = NONE
        return count

    cdef int carve_off(self, index_t count, index_t roots) except -1:
        """Make a new piece of the first `count` members."""
        vertices = index_array(self.members, count)
        vertices.sort()
        cdef const index_t[::1] chosen = vertices
        cdef int64_t room = 0, longest = <int64_t>LONG_LIST * count
        cdef index_t i, j, p, v, m = 0
        for i in range(count):
            v = chosen[i]
            self.number[v] = i
            room += min(count, self.first[v + 1] - self.first[v])
        cdef index_t[::1] first = np.zeros(count + 1, np.int32), head = np.empty(room, np.int32)
        for i in range(count):
            v = chosen[i]
            if self.first[v + 1] - self.first[v] > longest:  # a hub may be in very many pieces
                for j in range(count):
                    if self.has_arc(v, chosen[j]):
                        head[m] = j
                        m += 1
            else:
                for p in range(self.first[v], self.first[v + 1]):
                    if self.number[self.head[p]] != NONE:
                        head[m] = self.number[self.head[p]]
                        m += 1
            first[i + 1] = m
            spend(self.counter, min(longest, self.first[v + 1] - self.first[v]))
        for i in range(count):
            self.number[chosen[i]] = NONE
        if m >= <int64_t>self.k * (self.k + 1):
            part = Piece(self.names[vertices], first, head, self.k, self.symmetric, self.counter)
            part.roots = roots
            self.parts.append(part)
        return 0

    cdef bint has_arc(self, index_t u, index_t v) noexcept nogil:
        cdef index_t middle, low = self.first[u], high = self.first[u + 1]
        while high - low > 1:
            middle = low + (high - low) // 2
            low, high = (middle, high) if self.head[middle] <= v else (low, middle)
        return self.head[low] == v


cdef object copies(vertices):
    return np.concatenate([2 * vertices, 2 * vertices + 1])


cdef int delete_sink_side(Sweep sweep, const index_t* side, index_t size,
                          int direction) except -1 nogil:
    """Hand the flow that went into it back to the exits of the separator. None came out."""
    cdef Lists entering = sweep.state.entering
    cdef Node* nodes = sweep.state.nodes
    cdef const Flow* flow
    cdef index_t i, a, u, entry
    sweep.set_aside()
    for i in range(size):
        for u in range(2 * side[i], 2 * side[i] + 2):
            sweep.state.side[u] = EXPANDED
    for i in range(size):
        entry = 2 * side[i] + direction
        flow = inflow_of(sweep.state, entry)
        for a in range(0 if flow == NULL else entering.first[entry + 1] - entering.first[entry]):
            u = entering.arcs[entering.first[entry] + a].end
            if flow[a].amount and sweep.state.side[u] == OUTSIDE:
                nodes[u].excess += flow[a].amount
        for u in range(2 * side[i], 2 * side[i] + 2):
            nodes[u] = Node(0, JOINED, EVERY_RANK, 0)
    return 0
