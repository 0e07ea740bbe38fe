"""Grow an arborescence that a packing can spare, arc by arc (Lovász, 1976).

Some copies of a partial tree may take an arc into v just if the root can still send the rest of
the demand to v. One flow of that value serves all these tests: its end moves from each v to the
next, and it is led round the arc in question. Both are short searches while the tree grows at one
place. So after a move to its oldest place, which keeps it shallow, it grows at the newest for as
many steps as that move took.

A test that fails finds a set that no residual arc leaves. As in Hao and Orlin's method, that set
is dormant until the flow's end moves into it, and no search enters it.
"""
cimport cython
from libc.stdint cimport int64_t, uint8_t

from ..base.common cimport CHECKED, index_t, require, weight_t
from ..base.resources cimport Arena, WorkCounter, index_array, spend

cdef enum:
    NONE = -1


cdef struct Search:  # breadth-first, from one end of a path
    index_t* queue
    index_t* over  # by vertex, the half-arc by which it was found
    int64_t* seen  # by vertex, the last search that found it
    index_t size, scanned
    int64_t cost  # of scanning the whole queue


@cython.final
cdef class SpareTree:
    """Arc a is half-arc 2a, and 2a + 1 is its reverse; half-arc h leads to ``end[h]``.

    ``halves[first[v]:first[v + 1]]`` are those that lead to v. No arc is a loop.
    """

    cdef const index_t[::1] first, halves, end
    cdef weight_t* residual  # by half-arc
    cdef Search[2] searches  # forward and backward
    cdef int64_t search_count
    cdef index_t* offered  # the arcs out of the tree that are still to try
    cdef index_t* tree
    cdef uint8_t* inside
    cdef index_t* dormant  # a stack of sets
    cdef index_t* set_start  # by vertex, where its set begins in that stack; NONE if it is awake
    cdef index_t n, dormant_count
    cdef int64_t wasted  # steps of failed tests that left no set dormant
    cdef WorkCounter counter
    cdef Arena arena

    def __init__(self, const index_t[::1] first, const index_t[::1] halves,
                 const index_t[::1] end, WorkCounter counter not None):
        self.first, self.halves, self.end, self.counter = first, halves, end, counter
        self.n, self.arena = first.shape[0] - 1, Arena()
        self.residual = <weight_t*>self.arena.take(end.shape[0], sizeof(weight_t))
        self.offered = <index_t*>self.arena.take(end.shape[0] // 2, sizeof(index_t))
        self.tree = <index_t*>self.arena.take(self.n, sizeof(index_t))
        self.inside = <uint8_t*>self.arena.take(self.n, 1)
        self.dormant = <index_t*>self.arena.take(self.n, sizeof(index_t))
        self.set_start = <index_t*>self.arena.take(self.n, sizeof(index_t))
        for i in range(2):
            self.searches[i].queue = <index_t*>self.arena.take(self.n, sizeof(index_t))
            self.searches[i].over = <index_t*>self.arena.take(self.n, sizeof(index_t))
            self.searches[i].seen = <int64_t*>self.arena.take_zeroed(self.n, sizeof(int64_t))

    def grow(self, const weight_t[::1] capacity, index_t root, weight_t demand, weight_t copies):
        """A tree whose `copies` leave room for the rest, or None. For one copy there is a tree.

        No rooted cut may be lighter than `demand`.
        """
        cdef index_t a, v, sink = root, size = 0, oldest = 0, newest
        cdef int64_t started, cost, last_cost = 0, credit = 0
        cdef weight_t stuck
        cdef bint moves
        with nogil:
            for a in range(capacity.shape[0]):
                self.residual[2 * a], self.residual[2 * a + 1] = capacity[a], 0
            for v in range(self.n):
                self.inside[v], self.set_start[v] = False, NONE
            self.dormant_count = self.wasted = 0
            spend(self.counter, self.n + capacity.shape[0])
            newest = self.enter(root, 0)
            while oldest < newest:
                moves = credit <= 0
                a = self.offered[oldest if moves else newest - 1]
                oldest, newest = oldest + moves, newest - (not moves)
                v, started = self.end[2 * a], self.counter.steps
                if self.inside[v] or capacity[a] < copies:
                    continue
                self.wake(v)
                stuck = self.route(sink, v, demand - copies)
                if CHECKED:
                    require(stuck == 0, "the rest of the demand can reach every vertex")
                sink = v
                cost = self.counter.steps - started
                # One long move, such as the way back, does not use up the credit.
                credit += cost if moves else -min(cost, last_cost)
                last_cost = 0 if moves else cost
                if self.take(a, copies):
                    self.tree[size] = a
                    size += 1
                    newest = self.enter(v, newest)
        return index_array(self.tree, size) if size == self.n - 1 else None

    cdef index_t enter(self, index_t v, index_t count) noexcept nogil:
        """Add v to the tree, and its arcs to the `count` that are offered."""
        cdef index_t p, h
        self.inside[v] = True
        for p in range(self.first[v], self.first[v + 1]):
            h = self.halves[p]
            if h & 1 and not self.inside[self.end[h ^ 1]]:
                self.offered[count] = h >> 1
                count += 1
        return count

    cdef int take(self, index_t a, weight_t copies) except -1 nogil:
        """Take `copies` from an arc into the flow's end, if the flow can do without them."""
        cdef weight_t* pair = self.residual + 2 * a
        cdef weight_t free = min(pair[0], copies), stuck
        if self.set_start[self.end[2 * a + 1]] != NONE:
            return False
        pair[0] -= free
        pair[1] -= copies - free
        stuck = self.route(self.end[2 * a + 1], self.end[2 * a], copies - free)
        if stuck:
            pair[0] += copies - stuck
            pair[1] += stuck
        if stuck == copies:
            self.put_to_sleep()
        return not stuck

    cdef int put_to_sleep(self) except -1 nogil:
        """Make dormant all that a failed search's start reaches, once that is worth finishing."""
        cdef Search* forward = &self.searches[0]
        cdef index_t i, start = self.dormant_count
        if forward.scanned < forward.size:
            self.wasted += self.searches[1].cost
            if self.wasted < self.end.shape[0]:
                return 0
            self.wasted = 0
            while forward.scanned < forward.size:
                self.scan_level(0)
        for i in range(forward.size):
            self.dormant[start + i], self.set_start[forward.queue[i]] = forward.queue[i], start
        self.dormant_count += forward.size
        return 0

    cdef void wake(self, index_t v) noexcept nogil:
        """Wake the set of v, and all later ones."""
        cdef index_t start = self.set_start[v]
        while start != NONE and self.dormant_count > start:
            self.dormant_count -= 1
            self.set_start[self.dormant[self.dormant_count]] = NONE

    cdef weight_t route(self, index_t start, index_t stop, weight_t left) except -1 nogil:
        """Send an amount along shortest residual paths. Return what cannot go."""
        cdef index_t middle, h, side
        cdef weight_t amount
        while left and start != stop:
            middle = self.meet(start, stop)
            if middle == NONE:
                return left
            amount = left
            for side in range(2):
                h = self.searches[side].over[middle]
                while h != NONE:
                    amount = min(amount, self.residual[h])
                    h = self.searches[side].over[self.end[h ^ 1 ^ side]]
            for side in range(2):
                h = self.searches[side].over[middle]
                while h != NONE:
                    self.residual[h] -= amount
                    self.residual[h ^ 1] += amount
                    h = self.searches[side].over[self.end[h ^ 1 ^ side]]
            left -= amount
        return 0

    cdef index_t meet(self, index_t start, index_t stop) except -2 nogil:
        """Search from both ends, a level of the cheaper search at a time, until they meet."""
        cdef Search* search
        cdef index_t side, middle = NONE
        self.search_count += 1
        for side in range(2):
            search = &self.searches[side]
            search.size = search.scanned = search.cost = 0
            self.add(search, stop if side else start, NONE)
        while middle == NONE:
            side = self.searches[1].cost < self.searches[0].cost
            if self.searches[side].scanned == self.searches[side].size:
                break
            middle = self.scan_level(side)
        return middle

    cdef index_t scan_level(self, index_t side) except -2 nogil:
        """Return a vertex that the other search has seen too, or NONE."""
        cdef Search* search = &self.searches[side]
        cdef index_t i, p, h, v, w, start = search.scanned
        search.scanned = search.size
        for i in range(start, search.scanned):
            v = search.queue[i]
            spend(self.counter, 1 + self.first[v + 1] - self.first[v])
            for p in range(self.first[v], self.first[v + 1]):
                w, h = self.end[self.halves[p] ^ 1], self.halves[p] ^ 1 ^ side
                if (self.residual[h] and search.seen[w] != self.search_count
                        and self.set_start[w] == NONE):
                    self.add(search, w, h)
                    if self.searches[side ^ 1].seen[w] == self.search_count:
                        return w
        return NONE

    cdef inline void add(self, Search* search, index_t v, index_t over) noexcept nogil:
        search.queue[search.size], search.over[v], search.seen[v] = v, over, self.search_count
        search.size += 1
        search.cost += 1 + self.first[v + 1] - self.first[v]
