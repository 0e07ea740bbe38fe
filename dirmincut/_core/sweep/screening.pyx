"""Clear most vertices without a sweep, by short paths from the vertices before them in an order.

Take the first vertex of a sink side, in any order that starts with the sources. All before it are
outside, so no more can flow to it from them than the cut weighs. A vertex that can draw `goal` from
its predecessors is therefore first in no lighter cut, and needs no turn as a sink.

With terminals, the order lists them first, and the same holds for a sink side's first terminal.

In breadth-first order those paths are easy to find: they run up the search tree. Each vertex is
tested against the bare capacities, so the tests depend on neither each other nor their order.
"""
cimport cython
from libc.stdint cimport UINT32_MAX, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from ..base.common cimport (
    CHECKED, INFINITE, Padding, index_t, prefetch, require, saturating_add, weight_t,
)
from ..graph.lists cimport Arc, Lists, prefetch_list
from ..graph.network cimport Network
from ..base.resources cimport Arena, WorkCounter, index_array, spend

import numpy as np

cdef enum:
    WASTE_PER_TEST = 16  # steps that a list of tests may spend on those that fail
    STEPS_PER_ARC = 24  # a test may take, for each arc into its vertex and up the tree
    LOOKAHEAD = 24  # arcs between a prefetch and its use
    USED_UP = 0x7FFFFFFF


cdef struct Place:  # by vertex
    index_t position
    index_t parent  # a position
    weight_t capacity  # of the arc from the parent


cdef struct Visit:  # by position: how far one test has used up a vertex's entering arcs
    uint32_t stamp  # the other fields are stale unless this is the running test's
    index_t tail  # the position that the arc in use comes from, or USED_UP
    weight_t residual  # left on that arc; its complement while the vertex is on the path


cdef struct Frame:  # a vertex on the path of a depth-first search
    index_t position
    weight_t asked, missing


@cython.final
cdef class Screening:
    """The breadth-first order from `sources`, with its tree and the status of each position."""

    cdef readonly object order
    cdef readonly object status  # by position; 0 is CLEARED
    cdef readonly weight_t source_weight  # of the arcs that leave the sources
    cdef index_t depth
    cdef Network network
    cdef Place* places
    cdef Arc* tree  # by position: the parent's position, and the capacity from there
    cdef index_t* vertices  # the buffer of `order`
    cdef index_t source_count, terminal_end  # the positions between these need a test
    cdef Arena arena

    def __init__(self, Network network not None, const index_t[::1] sources,
                 const index_t[::1] terminals, WorkCounter counter not None):
        self.network, self.source_count = network, sources.shape[0]
        self.status = np.empty(network.n, np.uint8)
        self.arena = Arena()
        self.places = <Place*>self.arena.take(network.n, sizeof(Place))
        cdef index_t i
        order = np.empty(network.n + 1, np.int32)
        cdef index_t[::1] vertices = order
        vertices[:self.source_count] = sources
        self.order, self.vertices = order[:network.n], &vertices[0]
        cdef uint8_t* seen = <uint8_t*>self.arena.take_zeroed(network.n, 1)
        self.tree = <Arc*>self.arena.take(network.n + 1, sizeof(Arc))
        with nogil:
            self.search(seen, counter)
        self.terminal_end = network.n
        if terminals is not None:
            self.put_first(terminals)
        with nogil:
            for i in range(network.n):
                self.places[self.vertices[i]] = Place(i, self.tree[i].end, self.tree[i].capacity)

    cdef int search(self, uint8_t* seen, WorkCounter counter) except -1 nogil:
        cdef Arc* tree = self.tree
        cdef Lists leaving = self.network.leaving
        cdef index_t* queue = self.vertices
        cdef index_t i, p, v, n = self.network.n, scanned = 0, fetched = 0
        cdef index_t count = self.source_count, level_end = count
        for i in range(count):
            seen[queue[i]], tree[i] = True, Arc(0, 0)
        for i in range(count):
            for p in range(leaving.first[queue[i]], leaving.first[queue[i] + 1]):
                if not seen[leaving.arcs[p].end]:
                    self.source_weight = saturating_add(
                        self.source_weight, leaving.arcs[p].capacity)
        while scanned < count < n:
            if scanned == level_end:
                level_end = count
                self.depth += 1
            while fetched < min(count, scanned + 8):
                prefetch_list(leaving, queue[fetched])
                fetched += 1
            v = queue[scanned]
            for p in range(leaving.first[v], leaving.first[v + 1]):
                # Written either way, and kept only if new: that is too random for a branch.
                queue[count] = leaving.arcs[p].end
                tree[count] = Arc(scanned, leaving.arcs[p].capacity)
                count += not seen[leaving.arcs[p].end]
                seen[leaving.arcs[p].end] = True
                prefetch(&leaving.first[leaving.arcs[p].end])
            scanned += 1
            spend(counter, 1 + (leaving.first[v + 1] - leaving.first[v]) // 2)
        for v in range(n if count < n else 0):
            if not seen[v]:
                queue[count], tree[count] = v, Arc(0, 0)
                count += 1
        if CHECKED:
            require(count == n, "the order lists each vertex once")
        return 0

    cdef put_first(self, const index_t[::1] terminals):
        """Move all but the sources and `terminals` to the end, keeping the order of both kinds."""
        cdef index_t i, n = self.network.n
        early = np.zeros(n, bool)
        early[np.asarray(terminals)] = early[self.order[:self.source_count]] = True
        early = early[self.order]
        self.terminal_end = np.count_nonzero(early)
        cdef Py_ssize_t[::1] old = np.argsort(~early, kind="stable")
        cdef index_t[::1] new = np.empty(n, np.int32)
        cdef Arc* tree = <Arc*>self.arena.take(n, sizeof(Arc))
        self.order[:] = self.order[old.base]
        with nogil:
            for i in range(n):
                new[old[i]] = i
            for i in range(n):
                tree[i] = Arc(new[self.tree[old[i]].end], self.tree[old[i]].capacity)
        self.tree = tree


@cython.final
cdef class Tester:
    """One thread's tests."""

    cdef public weight_t goal
    cdef Screening screening
    cdef Lists entering
    cdef const Place* places
    cdef const Arc* tree
    cdef const index_t* vertices
    cdef uint8_t* status
    cdef Visit* visits
    cdef uint32_t stamp
    cdef Frame* path
    cdef int64_t steps  # of the last search
    cdef index_t* used_up  # the vertices that it found no more arcs for
    cdef index_t used_up_count
    cdef WorkCounter counter
    cdef Arena arena
    cdef Padding padding

    def __init__(self, Screening screening not None, WorkCounter counter not None):
        cdef uint8_t[::1] status = screening.status
        self.screening, self.counter, self.status = screening, counter, &status[0]
        self.entering, self.places = screening.network.entering, screening.places
        self.tree, self.vertices = screening.tree, screening.vertices
        self.arena = Arena()
        self.visits = <Visit*>self.arena.take(screening.network.n, sizeof(Visit))
        self.path = <Frame*>self.arena.take_sparse(screening.network.n, sizeof(Frame))
        self.used_up = <index_t*>self.arena.take_sparse(screening.network.n, sizeof(index_t))

    def sample(self, index_t count, int64_t budget):
        """Whether `count` evenly spread vertices all pass, within `budget` steps."""
        cdef int64_t span = self.screening.terminal_end - self.screening.source_count
        cdef index_t i, position
        cdef bint passed = True
        with nogil:
            for i in range(count):
                position = self.screening.source_count + span * (2 * i + 1) // (2 * count)
                if not self.two_arcs_suffice(self.vertices[position]):
                    passed = self.draw(position, budget)
                    budget -= self.steps
                    spend(self.counter, self.steps)
                    if not passed:
                        break
        return passed

    def test_quickly(self, index_t start, index_t stop, uint8_t[::1] status):
        """Test vertices `start` to `stop` by paths of one or two arcs. Return the steps taken.

        This `status` is by vertex, so that threads write to separate parts of it.
        """
        cdef int64_t before = self.counter.steps
        cdef index_t v
        with nogil:
            for v in range(start, stop):
                status[v] = CLEARED if self.two_arcs_suffice(v) else UNTESTED
                spend(self.counter, 1 + (self.entering.first[v + 1] - self.entering.first[v]) // 4)
        return self.counter.steps - before

    def test_thoroughly(self, const index_t[::1] positions):
        """Test those at `positions` by longer paths, until failures cost much or show a cut.

        Return (steps taken, weight, sink side) with the last two INFINITE and None if none does.
        """
        cdef int64_t before = self.counter.steps
        cdef weight_t weight = INFINITE
        cdef Lists entering = self.entering
        cdef index_t i, v, p, count = positions.shape[0]
        cdef int64_t waste = WASTE_PER_TEST * count
        cdef bint passed
        with nogil:
            for i in range(count):
                if i + 12 < count:
                    prefetch(&entering.first[self.vertices[positions[i + 12]]])
                    prefetch_list(entering, self.vertices[positions[i + 6]])
                    v = self.vertices[positions[i + 2]]
                    for p in range(entering.first[v], entering.first[v + 1]):
                        prefetch(&self.places[entering.arcs[p].end])
                if self.status[positions[i]] == CLEARED:
                    continue
                passed = self.draw(positions[i], INFINITE)
                self.status[positions[i]] = CLEARED if passed else FAILING
                spend(self.counter, self.steps)
                waste -= 0 if passed else self.steps
                if not passed and self.visits[positions[i]].tail == USED_UP:
                    weight = self.weigh_used_up()
                if waste < 0 or weight < self.goal:
                    break
        if weight >= self.goal:
            return self.counter.steps - before, INFINITE, None
        return self.counter.steps - before, weight, index_array(self.used_up, self.used_up_count)

    cdef weight_t weigh_used_up(self) noexcept nogil:
        """The capacity that enters the vertices that could draw no more. It is often the cut."""
        cdef const Arc* arcs = self.entering.arcs
        cdef const Visit* visit
        cdef index_t i, p, v
        cdef weight_t total = 0
        for i in range(self.used_up_count):
            v = self.used_up[i]
            for p in range(self.entering.first[v], self.entering.first[v + 1]):
                visit = &self.visits[self.places[arcs[p].end].position]
                if visit.stamp != self.stamp or visit.tail != USED_UP:
                    total = saturating_add(total, arcs[p].capacity)
        return total

    cdef inline bint two_arcs_suffice(self, index_t v) noexcept nogil:
        """Each in-neighbour is a predecessor or draws on its own tree arc, so no arc is shared."""
        cdef const Arc* arcs = self.entering.arcs
        cdef const Place* places = self.places
        cdef const Place* tail
        cdef index_t p, position = places[v].position, last = self.screening.network.m - 1
        cdef uint64_t total = 0, goal = self.goal
        cdef weight_t limit
        if not self.screening.source_count <= position < self.screening.terminal_end:
            return True
        for p in range(self.entering.first[v], self.entering.first[v + 1]):
            prefetch(&places[arcs[min(p + LOOKAHEAD, last)].end])
            tail = &places[arcs[p].end]
            limit = tail.capacity & -<weight_t>(tail.parent < position)
            limit |= <weight_t>(-<uint64_t>(tail.position < position) >> 1)
            total = min(goal, total + <uint64_t>min(limit, arcs[p].capacity))
        return total == goal

    cdef bint draw(self, index_t test, int64_t allowed) noexcept nogil:
        """Whether a greedy backward search finds `goal` for the vertex at position `test`.

        Each vertex uses up its arcs in the order of their tails, so its tree arc is the first.
        No flow is ever taken back, so this may miss some, but what it finds is a flow.
        """
        cdef const Arc* tree = self.tree
        cdef Visit* visits = self.visits
        cdef Frame* top = self.path
        cdef Visit* visit = &visits[test]
        cdef index_t at = test
        cdef weight_t amount, asked = self.goal, missing = self.goal
        cdef uint32_t stamp = self.next_stamp()
        allowed, self.steps, self.used_up_count = min(allowed, self.allowance(test)), 0, 0
        visit[0] = Visit(stamp, tree[test].end, tree[test].capacity)
        while self.steps <= allowed:
            self.steps += 1
            if missing > 0 and visit.residual > 0:
                amount = min(missing, visit.residual)
                if visit.tail < test:
                    visit.residual -= amount
                    missing -= amount
                elif visits[visit.tail].stamp == stamp and visits[visit.tail].residual < 0:
                    visit.residual = 0
                else:
                    visit.residual = ~visit.residual
                    top[0] = Frame(at, asked, missing)
                    top += 1
                    at, asked, missing = visit.tail, amount, amount
                    visit = &visits[at]
                    if visit.stamp != stamp:
                        visit[0] = Visit(stamp, tree[at].end, tree[at].capacity)
                    continue
            if missing > 0 and visit.tail != USED_UP:
                self.next_arc(at, visit, test)
                continue
            if top == self.path:
                return missing == 0
            while True:  # hand back what was found, as far as that satisfies
                if CHECKED:
                    require(0 <= missing <= asked, "a vertex hands back no more than it was asked")
                top -= 1
                amount, at, visit = asked - missing, top.position, &visits[top.position]
                visit.residual = 0 if missing else ~visit.residual - amount
                asked, missing = top.asked, top.missing - amount
                if missing or top == self.path:
                    break
        return False

    cdef inline void next_arc(self, index_t at, Visit* visit, index_t test) noexcept nogil:
        """Move on to the next tail. All the remaining arcs from predecessors count as one."""
        cdef const Arc* arcs = self.entering.arcs
        cdef index_t v = self.vertices[at], p, tail, last = visit.tail
        cdef index_t start = self.entering.first[v], stop = self.entering.first[v + 1]
        cdef uint64_t direct = 0, goal = self.goal, least = <uint64_t>USED_UP << 32
        for p in range(start, stop):
            tail = self.places[arcs[p].end].position
            tail = tail if tail > last else USED_UP
            least = min(least, <uint64_t>tail << 32 | <uint32_t>p)
            direct = min(goal, direct + (arcs[p].capacity & -<uint64_t>(tail < test)))
        visit.tail, visit.residual = max(test - 1, <index_t>(least >> 32)), direct
        if test <= visit.tail < USED_UP:
            visit.residual = arcs[<uint32_t>least].capacity
        elif visit.tail == USED_UP:
            self.used_up[self.used_up_count] = v
            self.used_up_count += 1
        self.steps += 2 + (stop - start) // 4

    cdef inline int64_t allowance(self, index_t test) noexcept nogil:
        """Steps for one test. The earlier a vertex, the more the sweep would spend on it."""
        cdef index_t v = self.vertices[test], m = self.screening.network.m
        cdef int64_t degree = self.entering.first[v + 1] - self.entering.first[v]
        return 64 + min(m // 8, STEPS_PER_ARC * (degree + self.screening.depth) + m // test)

    cdef inline uint32_t next_stamp(self) noexcept nogil:
        if self.stamp == 0 or self.stamp == UINT32_MAX:
            memset(self.visits, 0, self.screening.network.n * sizeof(Visit))
            self.stamp = 0
        self.stamp += 1
        return self.stamp
