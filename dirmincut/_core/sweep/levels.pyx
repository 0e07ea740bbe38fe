"""A sweep whose goal falls through the terminals' upper bounds, which its own cuts lower.

The goal is the highest bound left. A terminal that fills up to its bound has just that value, and
joins the sources: it is in no lighter cut. One that does not has found its own minimum cut.
"""
cimport cython
from libc.stdint cimport int64_t, uint8_t

from ..base.common cimport CHECKED, index_t, require, saturating_add, weight_t
from ..base.resources cimport Arena, spend
from ..graph.lists cimport Lists
from .local_search cimport FILLED, PAUSED, Verdict
from .preflow cimport JOINED, NONE, TERMINAL, Node
from .sweep cimport Sweep

import numpy as np


cdef struct Entry:
    weight_t key  # the vertex's bound when it came in, which may since have fallen
    index_t vertex


@cython.final
cdef class Levels:
    """`bound` is negative but for terminals. ``on_cut(side, capacity)`` hears of each cut first.

    A terminal whose bound is known to be `exact` joins without a flow, and each cut adds one.
    """

    cdef uint8_t[::1] exact
    cdef readonly int64_t swept  # the sizes of all sink sides so far
    cdef readonly index_t cuts
    cdef readonly int64_t cutting  # about the steps that they took
    cdef int64_t steps_then, flows_then  # at the last cut
    cdef weight_t skipped_to
    cdef Sweep sweep
    cdef weight_t[::1] bound
    cdef Entry* heap  # of the terminals that are not due yet, highest first
    cdef readonly index_t size  # of the heap
    cdef object on_cut
    cdef Arena arena

    def __init__(self, Sweep sweep not None, weight_t[::1] bound, exact, on_cut):
        """No terminal of the sweep may be waiting."""
        self.sweep, self.bound, self.on_cut, self.arena = sweep, bound, on_cut, Arena()
        self.steps_then, self.skipped_to = sweep.state.counter.steps, -1
        self.exact = exact.view(np.uint8)
        self.heap = <Entry*>self.arena.take(bound.shape[0], sizeof(Entry))
        for v in range(bound.shape[0]):
            if bound[v] >= 0:
                self.push(v)

    def run(self, int64_t budget):
        """Go on for about `budget` steps. Return whether it ended."""
        cdef int64_t deadline = saturating_add(self.sweep.state.counter.steps, budget)
        cdef int64_t steps, flows
        cdef Verdict verdict
        while True:
            with nogil:
                verdict = FILLED
                while verdict == FILLED and self.take_up_next():
                    verdict = self.sweep.advance(deadline)
            if verdict == FILLED:
                return True
            if verdict == PAUSED:
                return False
            # The cut counts for its share of the steps since the last.
            steps, flows = self.sweep.state.counter.steps, self.sweep.flows
            self.cutting += (steps - self.steps_then) // max(1, flows - self.flows_then)
            self.steps_then, self.flows_then = steps, flows
            sink = self.sweep.sink
            self.lower(sink, self.sweep.search.members(), self.sweep.state.nodes[sink].excess)

    def skip_to(self, weight_t level):
        """Lower the goal to just above `level`. A terminal that then fills up stays in doubt.

        Cuts that tie with the level are still found, and their sinks join at once.
        """
        self.skipped_to = level
        self.sweep.tighten(level + 1)

    cpdef lower(self, index_t sink, const index_t[::1] side, weight_t capacity):
        """Take note of a sink's minimum cut. No terminal in it waits until the goal is that low."""
        cdef Node* node
        cdef index_t i, v
        if CHECKED:
            require(capacity <= self.bound[sink], "a minimum cut is no heavier than a bound")
        if self.on_cut is not None:
            self.on_cut(side.base, capacity)
        for i in range(side.shape[0]):
            v = side[i]
            node = &self.sweep.state.nodes[v]
            self.bound[v] = min(self.bound[v], capacity)
            if node.flags & TERMINAL and node.mark != JOINED:
                node.flags &= ~<int>TERMINAL
                self.sweep.state.waiting -= 1
                self.push(v)
        self.exact[sink], self.sweep.sink = True, NONE
        if capacity == self.skipped_to:
            self.sweep.state.join(sink)
        self.cuts += 1
        self.swept += side.shape[0]

    cdef int take_up_next(self) except -1 nogil:
        """Lower the goal until some terminal waits. Return False if none is left."""
        cdef index_t v
        cdef Node* node
        cdef bint falls
        while self.size:
            falls = self.heap[0].key < self.sweep.bound
            if falls and self.sweep.state.waiting:
                break
            v = self.heap[0].vertex
            if self.bound[v] < min(self.heap[0].key, self.sweep.bound):
                self.sift_down(Entry(self.bound[v], v))
            else:
                if falls:
                    self.sweep.bound = self.bound[v]
                    self.sweep.state.set_goal(self.bound[v])
                self.size -= 1
                self.sift_down(self.heap[self.size])
                node = &self.sweep.state.nodes[v]
                if node.mark != JOINED and (self.exact[v] or self.is_fed_directly(v)):
                    self.sweep.state.join(v)
                elif node.mark != JOINED:
                    node.flags |= TERMINAL
                    self.sweep.state.waiting += 1
                    self.sweep.state.rank(v)
            spend(self.sweep.state.counter, 4)
        return self.sweep.state.waiting > 0 and self.sweep.bound > 0

    cdef bint is_fed_directly(self, index_t v) noexcept nogil:
        """Whether its arcs from the sources reach the goal.

        Their flow may have gone on to a distant sink, and would have to be fetched back.
        """
        cdef Lists entering = self.sweep.state.entering
        cdef weight_t fed = 0
        cdef index_t p
        for p in range(entering.first[v], entering.first[v + 1]):
            if self.sweep.state.nodes[entering.arcs[p].end].mark == JOINED:
                fed = saturating_add(fed, entering.arcs[p].capacity)
        return fed >= self.sweep.bound

    cdef void push(self, index_t v) noexcept nogil:
        cdef index_t at = self.size
        self.size += 1
        while at and self.heap[(at - 1) // 2].key < self.bound[v]:
            self.heap[at] = self.heap[(at - 1) // 2]
            at = (at - 1) // 2
        self.heap[at] = Entry(self.bound[v], v)

    cdef void sift_down(self, Entry entry) noexcept nogil:
        """Put `entry` in place of the highest."""
        cdef int64_t at = 0, child = 1
        while child < self.size:
            child += child + 1 < self.size and self.heap[child + 1].key > self.heap[child].key
            if self.heap[child].key <= entry.key:
                break
            self.heap[at] = self.heap[child]
            at, child = child, 2 * child + 1
        self.heap[at] = entry
