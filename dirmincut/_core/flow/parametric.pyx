"""All minimum cuts of a family whose excess grows with t, by divide and conquer.

After Gallo, Grigoriadis and Tarjan (1989), and Chambolle and Darbon (2009). A piece is solved at
the t where its excess adds up to 0. If the cut splits it, the arcs across are full, and stay so at
every t that matters to either part. So they are removed, and each connected part goes on with its
flow. If nothing splits off, the whole piece enters at that t.
"""
cimport cython
from libc.math cimport INFINITY, ceil, fabs, floor
from libc.string cimport memcpy

from ..base.common cimport CHECKED, index_t, require, weight_t
from ..base.resources cimport Arena, spend
from .layouts cimport (
    FORWARD, Layout, Residual, first_arc, head, is_link, last_arc, member, room, set_room,
)
from .pseudoflow cimport Pseudoflow

import numpy as np

cdef double ROUNDING = 2.0 ** -50  # more than a product's relative error


cdef struct Piece:
    index_t start, stop  # in `order`
    index_t low, high  # its vertices enter at positions in `at` from `low` to `high`, inclusive


def find_breakpoints(Residual graph not None, const double[::1] slope, const double[::1] at):
    """For each member, the t past which it is on the smallest source side, for excess + t * slope.

    With `at`, the position of the first such value there.
    """
    found = np.zeros(graph.n)
    if graph.member_count:
        Splitter(graph, slope, at, found).run()
    return found


@cython.final
@cython.internal
cdef class Splitter:
    cdef Residual graph
    cdef Pseudoflow flow
    cdef const double[::1] slope, at
    cdef double[::1] found
    cdef weight_t* added  # to each excess, for the last t
    cdef index_t* order  # the members, piece by piece, and rising within each
    cdef index_t* part  # by vertex: the place on the stack of its new piece
    cdef Piece* stack
    cdef index_t depth, count, finished
    cdef Arena arena

    def __init__(self, Residual graph, slope, at, found):
        self.graph, self.slope, self.at, self.found = graph, slope, at, found
        self.flow, self.arena, self.count = Pseudoflow(graph), Arena(), graph.member_count
        self.added = <weight_t*>self.arena.take_zeroed(graph.n, sizeof(weight_t))
        self.part = <index_t*>graph.by_head(self.arena, sizeof(index_t))
        self.order = <index_t*>self.arena.take(self.count, sizeof(index_t))
        self.stack = <Piece*>self.arena.take_sparse(self.count, sizeof(Piece))
        for i in range(self.count):
            self.order[i] = member(graph.members, i)
        self.stack[0], self.depth = Piece(0, self.count, 0, 0 if at is None else len(at)), 1

    def run(self):
        with nogil:
            while self.depth:
                self.depth -= 1
                self.settle(self.stack[self.depth])

    cdef int settle(self, Piece piece) except -1 nogil:
        """Give a piece its breakpoint, or put its parts on the stack."""
        cdef const weight_t* excess = self.graph.excess
        cdef index_t i, v, inside, probe, size = piece.stop - piece.start
        cdef weight_t total = 0
        cdef double rate = 0, mean
        cdef bint some_level = False
        for i in range(piece.start, piece.stop):
            v = self.order[i]
            total += excess[v] - self.added[v]
            rate += self.slope[v]
            some_level |= self.slope[v] == 0
        mean = -total / rate if rate else 0
        if rate == 0:  # then t changes nothing
            inside = self.solve(piece, 0, 0)
            if 0 < inside < size:
                return self.split(piece, piece, piece)
            if self.at is not None:
                return self.finish(piece, piece.low if inside else piece.high)
            return self.finish(piece, -INFINITY if inside else INFINITY)
        if self.at is None:
            # Just below the mean, ties stay together. Just above, they leave behind what has no
            # slope and is not needed.
            inside = self.solve(piece, mean, -1) if size > 1 else 0
            if inside == 0 and some_level:
                inside = self.solve(piece, mean, 1)
            if 0 < inside < size:
                return self.split(piece, piece, piece)
            return self.finish(piece, mean)
        while piece.low < piece.high:
            probe = first_above(&self.at[0], piece.low, piece.high - 1, mean)
            inside = self.solve(piece, self.at[probe], 0)
            if inside == size:
                piece.high = probe
            elif inside == 0:
                piece.low = probe + 1
            else:
                return self.split(piece, Piece(0, 0, piece.low, probe),
                                  Piece(0, 0, probe + 1, piece.high))
        return self.finish(piece, piece.low)

    cdef int finish(self, Piece piece, double answer) except -1 nogil:
        cdef index_t i
        for i in range(piece.start, piece.stop):
            self.found[self.order[i]] = answer
        self.finished += piece.stop - piece.start
        self.graph.counter.done = <double>self.finished / self.count
        return spend(self.graph.counter, 1 + piece.stop - piece.start)

    cdef index_t solve(self, Piece piece, double t, int lean) except -1 nogil:
        """Mark the smallest source side as visited, and count it. Rounding errs toward `lean`."""
        cdef weight_t* excess = self.graph.excess
        cdef index_t i, v, count = 0
        cdef weight_t wanted
        cdef double term
        for i in range(piece.start, piece.stop):
            v = self.order[i]
            term = t * self.slope[v]
            if lean:
                term += lean * (fabs(term) * ROUNDING + (self.slope[v] > 0))
                term = floor(term) if lean < 0 else ceil(term)
            wanted = <weight_t>term
            excess[v] += wanted - self.added[v]
            self.added[v] = wanted
        cdef index_t* members = self.order + piece.start
        cdef index_t size = piece.stop - piece.start
        self.flow.deliver(members, size, self.graph.is_thin_among(members, size))
        for i in range(piece.start, piece.stop):
            v = self.graph.queue[count] = self.order[i]
            self.graph.visited[v] = excess[v] > 0
            count += excess[v] > 0
        spend(self.graph.counter, size)
        return self.graph.search(count, FORWARD) if count < size else count

    cdef int split(self, Piece piece, Piece inside, Piece outside) except -1 nogil:
        """The parts take their range of `at` from `inside` or `outside`."""
        cdef index_t* queue = self.graph.queue
        cdef index_t i, v, size, start = piece.start
        for i in range(piece.start, piece.stop):
            self.part[self.order[i]] = -1
        for i in range(piece.start, piece.stop):
            v = self.order[i]
            if self.part[v] >= 0:
                continue
            if self.graph.bits == 0:
                size = gather(self.graph.lists, self, v)
            elif self.graph.bits == 16:
                size = gather(self.graph.grid16, self, v)
            elif self.graph.bits == 32:
                size = gather(self.graph.grid32, self, v)
            else:
                size = gather(self.graph.grid64, self, v)
            self.stack[self.depth] = inside if self.graph.visited[v] else outside
            self.stack[self.depth].start = self.stack[self.depth].stop = start
            self.depth, start = self.depth + 1, start + size
        memcpy(queue, self.order + piece.start, (piece.stop - piece.start) * sizeof(index_t))
        for i in range(piece.stop - piece.start):
            v = queue[i]
            self.order[self.stack[self.part[v]].stop] = v
            self.stack[self.part[v]].stop += 1
        return 0


cdef inline index_t gather(Layout g, Splitter self, index_t start) except -1 nogil:
    """Mark all that is connected to `start` on its side of the cut, and remove the arcs across."""
    cdef index_t* queue = self.graph.queue
    cdef index_t* part = self.part
    cdef const unsigned char* inside = self.graph.visited
    cdef index_t a, v, w, seen = 1, scanned = 0
    queue[0], part[start] = start, self.depth
    while scanned < seen:
        v, scanned = queue[scanned], scanned + 1
        for a in range(first_arc(g, v), last_arc(g, v)):
            w = head(g, v, a)
            if inside[w] != inside[v]:
                if CHECKED:
                    require(not (inside[v] and room(g, v, a, FORWARD)), "a minimum cut is full")
                set_room(g, v, a, FORWARD, 0)
            elif part[w] < 0 and is_link(g, v, a):
                part[w], queue[seen] = self.depth, w
                seen += 1
        spend(self.graph.counter, 1 + last_arc(g, v) - first_arc(g, v))
    return seen


cdef inline index_t first_above(const double* at, index_t low, index_t high,
                                double t) noexcept nogil:
    """Or `high`, if there is none before it."""
    cdef index_t middle
    while low < high:
        middle = low + (high - low) // 2
        if at[middle] > t:
            high = middle
        else:
            low = middle + 1
    return low
