"""Disjoint minimum cuts between a pivot and many terminals, from one sweep of a symmetric network.

The sweep has a falling level, and every vertex that has joined the pivot is connected to it at
least that strongly. So a cut found at or below the level is a minimum cut from the pivot alone.
The sweep finds the smallest such sink side, and in a symmetric network no two of those cross.

Terminals are due once the level has fallen to their degree. One that fills up to its degree is a
minimum cut by itself. One that fills up to less stays with the pivot, for another sweep.
"""
cimport cython
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

from ..base.common cimport CHECKED, index_t, require, weight_t
from ..base.resources cimport spend
from ..sweep.local_search cimport CUT_OFF, PAUSED, LocalSearch, Verdict
from ..sweep.preflow cimport JOINED, Preflow

import numpy as np

cdef enum:
    NONE = -1
    # A terminal that is cut off does not join, so later flows get no shorter. After this many
    # passes on those, the level skips to the value of a random terminal.
    PASSES_FOR_CUTS = 48
    PASSES_PER_SINK = 16  # after which the flow engine takes that sink over
    ENGINE_STEPS = 1 << 14  # about what a call of it costs in Python


@cython.final
cdef class PivotCuts:
    """For a network of separate parts, each with its own pivot. Only cuts below `limit` count.

    ``solve(sources, sink)`` returns a minimum cut's weight and its smallest sink side.
    """

    cdef Preflow state
    cdef LocalSearch search
    cdef weight_t limit
    cdef const index_t[::1] vertex  # negative for a node that is no terminal
    cdef index_t[::1] side  # by node, the terminal whose sink side holds it, or NONE
    cdef index_t[::1] lopsided  # the part's last sink side that held most of its terminals
    cdef uint64_t random_state
    cdef object solve
    cdef index_t joined_before  # the present part
    cdef index_t[::1] ball  # the last sink side, with its size and weight
    cdef index_t size
    cdef weight_t value

    def __init__(self, Preflow state not None, const index_t[::1] vertex, weight_t limit, solve):
        self.state, self.search = state, LocalSearch(state)
        self.vertex, self.limit, self.solve = vertex, limit, solve
        self.ball = np.empty(state.network.n, np.int32)
        self.side = np.full(state.network.n, NONE, np.int32)
        self.lopsided = np.empty(state.network.n, np.int32)
        state.reset(vertex[:0], None)

    def run(self, index_t[::1] terminals, const index_t[::1] first, const index_t[::1] pivots,
            const int64_t[::1] sizes):
        """Return each node's side. A part without any has no cut below the limit.

        Part i has ``terminals[first[i]:first[i + 1]]``, by falling degree, which get shuffled. A
        pass over it takes ``sizes[i]`` steps.
        """
        cdef index_t i
        with nogil:
            for i in range(pivots.shape[0]):
                self.sweep(&terminals[first[i]], first[i + 1] - first[i], pivots[i], sizes[i])
        return np.asarray(self.side)

    cdef int sweep(self, index_t* terminals, index_t count, index_t pivot,
                   int64_t size) except -1 nogil:
        cdef const weight_t* degree = self.state.entering.degree
        cdef index_t i, j, v, due = 0, lopsided_size = 0, lopsided_sink = NONE
        cdef weight_t level = self.limit
        cdef int64_t started, spent = 0
        cdef bint skips, found = False
        self.joined_before = self.state.joined_count
        self.state.set_goal(level)
        self.state.join(pivot)
        self.state.expand()
        for i in range(count):
            skips = spent > PASSES_FOR_CUTS * size
            level = min(level, degree[terminals[self.pick(i, count) if skips else max(i, due - 1)]])
            while due < count and degree[terminals[due]] >= level:
                due += 1
            j = self.pick(i, due)  # in a random order, the sources spread evenly
            v, terminals[j] = terminals[j], terminals[i]
            terminals[i] = v
            if v == pivot or self.side[v] != NONE:
                continue
            started = self.state.counter.steps
            if skips:
                spent = 0
            if not self.is_cut_off(v, level, size):
                if degree[v] == level < self.limit:
                    self.side[v], found = v, True
                continue
            spent += self.state.counter.steps - started
            if 4 * <int64_t>self.terminals_in_ball() > 3 * <int64_t>count:
                # To split this off would gain little, so the sweep goes on inside it.
                skips, lopsided_size, lopsided_sink = True, self.size, v
                memcpy(&self.lopsided[0], &self.ball[0], self.size * sizeof(index_t))
            else:
                found = True
                for j in range(self.size):
                    self.side[self.ball[j]] = v
            if CHECKED:
                require(self.value <= level, "no cut is above the level")
            if skips or self.value == level:
                level = self.value
                self.state.set_goal(level + 1)
                self.state.join(v)
                self.state.expand()
        for j in range(0 if found else lopsided_size):
            self.side[self.lopsided[j]] = lopsided_sink
        return spend(self.state.counter, count)

    cdef int is_cut_off(self, index_t v, weight_t level, int64_t size) except -1 nogil:
        """Serve v. If it is heavier than the level, a cut that ties with the level counts too."""
        if self.state.nodes[v].mark == JOINED or self.state.entering.degree[v] == 0:
            return False
        self.state.set_goal(level + (level < min(self.limit, self.state.entering.degree[v])))
        cdef int64_t deadline = self.state.counter.steps + PASSES_PER_SINK * size + ENGINE_STEPS
        cdef Verdict verdict = self.search.serve(v, deadline)
        cdef index_t i
        if verdict == PAUSED:
            with gil:
                return self.is_cut_off_by_engine(v)
        if verdict == CUT_OFF:
            self.size, self.value = self.search.size, self.state.nodes[v].excess
            for i in range(self.size):
                self.ball[i] = self.search.ball[i].vertex
        return verdict == CUT_OFF

    cdef int is_cut_off_by_engine(self, index_t v) except -1:
        self.value, side = self.solve(self.state.source_side(self.joined_before), v)
        if <uint64_t>self.value >= self.state.goal:
            self.state.join(v)
            self.state.expand()
            return False
        self.size = len(side)
        np.asarray(self.ball)[:self.size] = side
        return True

    cdef index_t terminals_in_ball(self) noexcept nogil:
        cdef index_t i, count = 0
        for i in range(self.size):
            count += self.vertex[self.ball[i]] >= 0
        return count

    cdef inline index_t pick(self, index_t start, index_t stop) noexcept nogil:
        # Knuth's 64-bit linear congruence; its high bits are the good ones.
        self.random_state = self.random_state * 6364136223846793005ULL + 1442695040888963407ULL
        return start + <index_t>((self.random_state >> 32) * (stop - start) >> 32)
