"""The residual graph of listed arcs, and its flow on them.

The layout depends on the arcs alone, so one graph can be loaded with many capacities and ends.
"""
cimport cython
from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memset

from ..base.common cimport INFINITE, index_t, prefetch, saturating_add, weight_t
from ..base.resources cimport Arena, WorkCounter, spend
from .layouts cimport HalfArc, Lists, Residual

import numpy as np

cdef enum:
    NONE = -1
    LOOKAHEAD = 16  # arcs between a prefetch and its use
    SHORT_LIST = 32  # a longer list is searched for an opposite arc only as if it were sorted
    SAMPLE = 64  # arcs, to judge all by


cdef struct Given:  # arcs order[first[v]:first[v + 1]] leave v; NULL stands for 0, 1, 2...
    const index_t* first
    const index_t* order
    const index_t* head
    const uint8_t* omitted  # by vertex


@cython.final
cdef class ResidualGraph(Residual):
    """No excess can overflow if, in each connected part, the positive ones fit in a weight."""

    def __init__(self, const index_t[::1] first, const index_t[::1] order, const index_t[::1] head,
                 WorkCounter counter not None, const index_t[::1] omitted=None):
        """The arcs are grouped by tail, as `scans.group_by` returns them.

        Those at `omitted` vertices get no place, so every `load` must make terminals of just these.
        """
        cdef index_t i, n = first.shape[0] - 1
        self.given_first, self.given_order, self.given_head = first, order, head
        self.omits_terminals = omitted is not None
        self.allocate(n, 0, counter)
        self.first = <index_t*>self.arena.take_zeroed(n + 2, sizeof(index_t))
        self.role = <uint8_t*>self.arena.take_zeroed(n, 1)
        for i in range(0 if omitted is None else omitted.shape[0]):
            self.role[omitted[i]] = SOURCE
        self.lay_out()

    cdef int lay_out(self) except -1:
        cdef Given given = given_arcs(self)
        cdef Arena scratch = Arena()
        cdef index_t n = self.n, m = given.first[n], u, v, p, a, b, kept
        cdef bint is_kept
        cdef index_t* end = self.queue  # by vertex: the mates without a given arc fill in from here
        cdef index_t* first = self.first
        cdef index_t* twin = NULL  # by position: that of the opposite arc, and later its half-arc
        given.omitted = self.role
        if has_many_opposites(given, n):
            twin = <index_t*>scratch.take(m, sizeof(index_t))
        with nogil:
            if twin != NULL:
                pair_opposites(given, n, twin, self.queue, self.counter)
            for u in range(n):
                kept = 0
                for p in range(given.first[u], given.first[u + 1] * (not given.omitted[u])):
                    v = given.head[arc_at(given, p)]
                    is_kept = (v != u) & (not given.omitted[v])
                    kept += is_kept
                    first[v + 1] += is_kept & (twin == NULL or twin[p] == NONE)
                first[u + 1] += kept
                spend(self.counter, 1 + kept // 4)
            for u in range(n):
                first[u + 1] += first[u]
                end[u] = first[u + 1]
        self.size = first[n]
        self.arcs = <HalfArc*>self.arena.take(self.size + 1, sizeof(HalfArc))
        self.lists = Lists(self.arcs, first)
        cdef HalfArc* arcs = self.arcs
        with nogil:
            for u in range(n):
                a = first[u]
                for p in range(given.first[u], given.first[u + 1] * (not given.omitted[u])):
                    v = given.head[arc_at(given, p)]
                    if v == u or given.omitted[v]:
                        continue
                    if twin == NULL or twin[p] == NONE:
                        if p + LOOKAHEAD < m:
                            prefetch(&arcs[end[given.head[arc_at(given, p + LOOKAHEAD)]]] - 1)
                        b = end[v] = end[v] - 1
                        arcs[a].head, arcs[a].mate, arcs[b].head, arcs[b].mate = v, b, u, a
                    elif u < v:
                        arcs[a].head, twin[twin[p]] = v, a
                    else:
                        arcs[a].head, arcs[a].mate, arcs[twin[p]].mate = v, twin[p], a
                    a += 1
                spend(self.counter, 1 + a - first[u])
        return 0

    def load(self, const weight_t[::1] capacity, const index_t[::1] sources,
             const index_t[::1] sinks):
        """Start from no flow. Return False if the supply is more than INFINITE.

        What one vertex can send to the sinks is capped at INFINITE, since no more can reach it.
        """
        cdef Given given = given_arcs(self)
        cdef HalfArc* arcs = self.arcs
        cdef weight_t* excess = self.excess
        cdef uint8_t* role = self.role
        cdef index_t i, u, v, p, a
        cdef weight_t amount, demand, supply = 0
        cdef bint fits = True, omits = self.omits_terminals
        memset(role, INNER, self.n)
        for i in range(sources.shape[0]):
            role[sources[i]] = SOURCE
        for i in range(sinks.shape[0]):
            role[sinks[i]] = SINK
        with nogil:
            memset(excess, 0, self.n * sizeof(weight_t))
            for u in range(self.n):
                a, demand = self.first[u], 0
                for p in range(given.first[u], given.first[u + 1]):
                    v, amount = given.head[arc_at(given, p)], max(0, capacity[arc_at(given, p)])
                    if role[u] | role[v] == INNER:
                        arcs[a].residual = amount  # a loop's is overwritten
                        a += v != u
                        continue
                    if role[u] == INNER and role[v] == SINK:
                        demand = saturating_add(demand, amount)
                    elif role[u] == SOURCE and role[v] != SOURCE:
                        fits &= amount <= INFINITE - supply
                        supply += amount * fits
                        excess[v] += amount * fits * (role[v] == INNER)
                    if not omits and v != u:
                        arcs[a].residual = 0
                        a += 1
                excess[u] -= demand
                for a in range(a, self.first[u + 1]):
                    arcs[a].residual = 0
                spend(self.counter, 1 + (given.first[u + 1] - given.first[u]) // 4)
            self.supply = supply
            self.list_holders()
        return fits

    def add_flow(self, const weight_t[::1] flow, const weight_t[::1] capacity):
        """Put as much of `flow` as fits on the inner arcs, whether it is conserved or not.

        Return False if its imbalance could overflow. The graph must then be loaded again.
        """
        cdef Given given = given_arcs(self)
        cdef Arena scratch = Arena()
        cdef uint64_t* inflow = <uint64_t*>scratch.take_zeroed(2 * self.n, sizeof(uint64_t))
        cdef uint64_t* outflow = inflow + self.n
        cdef const uint8_t* role = self.role
        cdef HalfArc* arcs = self.arcs
        cdef index_t u, v, p, a
        cdef uint64_t amount, sent, all_bits = 0  # a sum that overflows sets the top one
        cdef weight_t gain, total = self.supply
        cdef bint fits, omits = self.omits_terminals
        with nogil:
            for u in range(self.n):
                a, sent = self.first[u], 0
                for p in range(given.first[u], given.first[u + 1] * (role[u] == INNER)):
                    v = given.head[arc_at(given, p)]
                    if v == u or role[v] != INNER:
                        a += v != u and not omits
                        continue
                    # Whether an arc has flow is too random for a branch.
                    amount = max(0, min(flow[arc_at(given, p)], capacity[arc_at(given, p)]))
                    arcs[a].residual -= amount
                    arcs[a + (arcs[a].mate - a) * (amount > 0)].residual += amount
                    inflow[v], sent, a = inflow[v] + amount, sent + amount, a + 1
                    all_bits |= inflow[v] | sent
                outflow[u] = sent
                spend(self.counter, 1 + (given.first[u + 1] - given.first[u]) // 4)
            fits = not all_bits >> 63
            for u in range(self.n * fits):
                gain = <weight_t>inflow[u] - <weight_t>outflow[u]
                fits = -INFINITE - min(0, self.excess[u]) <= gain <= INFINITE - total
                if not fits:
                    break
                total += max(0, gain)
                self.excess[u] += gain
            self.list_holders()
        return fits

    def offer(self, const index_t[::1] vertices, weight_t amount):
        """Add supply at each of some inner vertices. No other positive excess may be left."""
        for i in range(vertices.shape[0]):
            self.excess[vertices[i]] += amount
            self.holders[i] = vertices[i]
        self.holder_count = vertices.shape[0]

    def make_sink(self, index_t v):
        """Fill the residual arcs into v. A deficit is lost only in sets that weigh INFINITE."""
        cdef HalfArc* arcs = self.arcs
        cdef index_t a, u
        cdef weight_t amount
        self.role[v], self.excess[v] = SINK, 0
        for a in range(self.first[v], self.first[v + 1]):
            u, amount = arcs[a].head, fitting(arcs, arcs[a].mate, INFINITE)
            self.excess[u] = max(self.excess[u], amount - INFINITE) - amount
            arcs[a].residual = arcs[arcs[a].mate].residual = 0

    def reachable(self, bint backward=False):
        """The sources and all that excess can reach, or the sinks and all that can reach a deficit.

        After a solve these are the smallest source side and sink side of a minimum cut.
        """
        mask = self.reached(backward)
        cdef uint8_t[::1] inside = mask.view(np.uint8)
        cdef index_t v
        for v in range(self.n):
            inside[v] |= self.role[v] == (SINK if backward else SOURCE)
        return mask.nonzero()[0].astype(np.int32)

    def half_arcs(self):
        """The half-arc of each given arc, or -1 for a loop. No vertex may be omitted."""
        cdef Given given = given_arcs(self)
        cdef index_t[::1] places = np.full(given.first[self.n], NONE, np.int32)
        cdef index_t u, p, a
        for u in range(self.n):
            a = self.first[u]
            for p in range(given.first[u], given.first[u + 1]):
                if given.head[arc_at(given, p)] != u:
                    places[arc_at(given, p)], a = a, a + 1
        return places.base

    def residuals(self):
        """By half-arc, modulo 2**64."""
        cdef weight_t[::1] left = np.empty(self.size, np.int64)
        for a in range(self.size):
            left[a] = self.arcs[a].residual
        return left.base

    def pseudoflow(self, const weight_t[::1] capacity):
        """Return the amount on each given arc, and the excess that this leaves at each vertex.

        The arcs at the terminals carry as much less than their capacity as evens out their end.
        """
        cdef Given given = given_arcs(self)
        amounts, imbalance = np.empty(capacity.shape[0], np.int64), np.empty(self.n, np.int64)
        cdef weight_t[::1] flow = amounts, excess = imbalance
        cdef const uint8_t* role = self.role
        cdef index_t u, v, p, a, arc
        cdef weight_t spare, full, demand
        with nogil:
            for u in range(self.n):
                excess[u] = self.excess[u]
            for u in range(self.n):
                a, demand = self.first[u], 0
                for p in range(given.first[u], given.first[u + 1]):
                    arc = arc_at(given, p)
                    v, full = given.head[arc], capacity[arc]
                    if role[u] | role[v] == INNER and v != u:
                        flow[arc] = full - fitting(self.arcs, a, full)
                        a += 1
                        continue
                    a += v != u and not self.omits_terminals
                    spare = full
                    if role[u] == SOURCE and role[v] != SOURCE:
                        spare = min(full, max(0, excess[v]))
                        excess[v] -= spare
                    elif role[v] == SINK and role[u] == INNER:
                        full = min(full, INFINITE - demand)
                        demand += full
                        spare = min(full, max(0, -excess[u]))
                        excess[u] += spare
                    flow[arc] = full - spare
                spend(self.counter, 1 + (given.first[u + 1] - given.first[u]) // 4)
        return amounts, imbalance


cdef inline Given given_arcs(ResidualGraph graph) noexcept nogil:
    cdef Given given = Given(&graph.given_first[0], NULL, NULL, NULL)
    if graph.given_head.shape[0]:
        given.head = &graph.given_head[0]
        if graph.given_order is not None:
            given.order = &graph.given_order[0]
    return given


cdef inline index_t arc_at(Given given, index_t position) noexcept nogil:
    return position if given.order == NULL else given.order[position]


cdef bint has_many_opposites(Given given, index_t n) noexcept:
    """Whether looking for pairs is likely to pay, by the middle arc of some vertices."""
    cdef index_t i, u, v, p, tried = 0, paired = 0
    for i in range(min(n, SAMPLE)):
        u = <uint64_t>n * i // min(n, SAMPLE)
        if given.first[u] < given.first[u + 1] and not given.omitted[u]:
            v = given.head[arc_at(given, (given.first[u] + given.first[u + 1]) // 2)]
            tried += not given.omitted[v]
            for p in range(given.first[v], min(given.first[v + 1], given.first[v] + 4096)):
                if given.head[arc_at(given, p)] == u:
                    paired += 1
                    break
    return 4 * paired > tried


cdef int pair_opposites(Given given, index_t n, index_t* twin, index_t* cursor,
                        WorkCounter counter) except -1 nogil:
    """Give arcs u -> v and v -> u each other's position. To miss a pair costs only time."""
    cdef index_t u, v, p, q, stop
    memset(twin, NONE, given.first[n] * sizeof(index_t))
    for u in range(n):
        cursor[u] = given.first[u]
    for u in range(n):
        for p in range(given.first[u], given.first[u + 1] * (not given.omitted[u])):
            v = given.head[arc_at(given, p)]
            if v <= u or given.omitted[v]:
                continue
            q, stop = cursor[v], given.first[v + 1]
            if stop - q > SHORT_LIST:
                while q < stop and given.head[arc_at(given, q)] < u:
                    q += 1
                cursor[v], stop = q, min(stop, q + 1)
            while q < stop and (given.head[arc_at(given, q)] != u or twin[q] != NONE):
                q += 1
            if q < stop:
                twin[p], twin[q] = q, p
                cursor[v] += q == cursor[v]
        spend(counter, 1 + given.first[u + 1] - given.first[u])
    return 0
