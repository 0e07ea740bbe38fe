"""The rooted minimum cut of Hao and Orlin (1994), highest label first: O(n^2 sqrt(m)).

Each vertex in turn is the sink of a push-relabel flow and then joins the source side. Vertices
that cannot reach the sink sleep, in a stack of groups. No residual arc leads from a group
to one above it, so the top group, the awake one, is the sink side when a flow ends.
Now and then its labels are made exact, as in Cherkassky and Goldberg's push-relabel.
"""
cimport cython
from libc.stdint cimport int64_t

from ..base.common cimport CHECKED, INFINITE, index_t, prefetch, require, saturating_add, weight_t
from ..flow.buckets cimport NONE, Members, Vertex, delist, enlist, is_alone, pop_active, push_active
from ..flow.layouts cimport HalfArc
from ..flow.residual cimport ResidualGraph, fitting, has_residual_back, push
from ..base.resources cimport Arena, index_array, spend

cdef enum:
    SOURCES = 0  # the bucket of the source side; it never wakes
    # Times the cost of the last one. Exact labels put thousands of an expander's vertices in the
    # sink's bucket, which holds off the gaps, so this must be rare.
    RELABELLING_INTERVAL = 64
    ASLEEP = 1 << 30  # added to a sleeping bucket's label, which puts it out of every minimum


cdef struct Bucket:  # the vertices of one group with one label; never empty
    index_t label
    index_t lower, higher  # the group's buckets with the next labels
    Members members


@cython.final
cdef class HaoOrlin:
    """Finds the lightest cut from `sources`, if one is lighter than `bound`."""

    cdef readonly weight_t bound
    cdef readonly object sink_side
    cdef readonly index_t flows
    cdef ResidualGraph graph
    cdef index_t* bucket_of
    cdef Vertex* vertices
    cdef Bucket* buckets
    cdef index_t free_buckets, unused_buckets  # a list through `higher`, and the first never used
    cdef int64_t next_relabelling
    cdef index_t* sleeping  # the lowest bucket of each sleeping group
    cdef index_t sleeping_count
    cdef index_t sink, lowest, highest_active, waiting
    cdef Arena arena

    def __init__(self, ResidualGraph graph not None, const index_t[::1] sources, weight_t bound):
        cdef index_t v, n = graph.n
        self.graph, self.bound = graph, bound
        self.arena = Arena()
        self.bucket_of = <index_t*>self.arena.take(n, sizeof(index_t))
        self.vertices = <Vertex*>self.arena.take(n, sizeof(Vertex))
        self.buckets = <Bucket*>self.arena.take_sparse(2 * n + 3, sizeof(Bucket))
        self.sleeping = <index_t*>self.arena.take(n, sizeof(index_t))
        self.buckets[SOURCES].label = ASLEEP
        self.free_buckets, self.unused_buckets = NONE, 1
        self.lowest = self.highest_active = self.new_bucket(NONE)
        for v in range(n):
            self.bucket_of[v] = NONE
        for v in range(sources.shape[0]):
            self.bucket_of[sources[v]] = SOURCES
        self.waiting = n - sources.shape[0]
        with nogil:
            for v in range(n - 1, -1, -1):
                if self.bucket_of[v] == NONE:
                    self.vertices[v].cursor, self.sink = graph.first[v], v
                    self.place(v, self.lowest)
            for v in range(sources.shape[0]):
                self.saturate(sources[v])

    def run(self, int64_t budget=INFINITE):
        """Go on for about `budget` steps. Return whether every vertex has been the sink."""
        cdef int64_t deadline = saturating_add(self.graph.counter.steps, budget)
        cdef index_t v
        with nogil:
            while self.waiting and self.bound > 0 and self.graph.counter.steps <= deadline:
                if self.graph.counter.steps >= self.next_relabelling:
                    self.relabel_awake()
                v = pop_active(&self.buckets[self.highest_active].members, self.vertices)
                if v != NONE:
                    if v != self.sink:
                        self.discharge(v)
                elif self.highest_active != self.lowest:
                    self.highest_active = self.buckets[self.highest_active].lower
                    spend(self.graph.counter, 1)
                else:
                    if self.graph.excess[self.sink] < self.bound:
                        with gil:
                            self.record_cut()
                    self.advance_sink()
        return self.waiting == 0 or self.bound == 0

    cdef record_cut(self):
        cdef index_t v, count = 0, bucket = self.lowest
        while bucket != NONE:
            v = self.buckets[bucket].members.first
            while v != NONE:
                if CHECKED:
                    require(v == self.sink or self.graph.excess[v] == 0,
                            "when a flow ends, only the sink is awake with excess")
                self.graph.queue[count] = v
                count += 1
                v = self.vertices[v].after
            bucket = self.buckets[bucket].higher
        self.sink_side = index_array(self.graph.queue, count)
        self.bound = self.graph.excess[self.sink]
        spend(self.graph.counter, count)

    cdef index_t new_bucket(self, index_t lower) noexcept nogil:
        cdef index_t bucket = self.free_buckets
        if bucket == NONE:
            bucket = self.unused_buckets
            self.unused_buckets += 1
        else:
            self.free_buckets = self.buckets[bucket].higher
        self.buckets[bucket] = Bucket(0, lower, NONE, Members(NONE, NONE))
        if lower != NONE:
            self.buckets[bucket].label = self.buckets[lower].label + 1
            self.buckets[lower].higher = bucket
        return bucket

    cdef inline void release(self, index_t bucket) noexcept nogil:
        self.buckets[bucket].higher, self.free_buckets = self.free_buckets, bucket

    cdef inline index_t bucket_above(self, index_t bucket) noexcept nogil:
        if self.buckets[bucket].higher == NONE:
            return self.new_bucket(bucket)
        return self.buckets[bucket].higher

    cdef inline void place(self, index_t v, index_t bucket) noexcept nogil:
        self.bucket_of[v] = bucket
        enlist(&self.buckets[bucket].members, self.vertices, v)

    cdef inline void take_out(self, index_t v) noexcept nogil:
        delist(&self.buckets[self.bucket_of[v]].members, self.vertices, v)

    cdef inline void activate(self, index_t v) noexcept nogil:
        push_active(&self.buckets[self.bucket_of[v]].members, self.vertices, v)

    cdef inline void receive(self, index_t v, weight_t amount) noexcept nogil:
        if self.graph.excess[v] == 0:
            self.activate(v)
        # Excess is lost only inside sets that weigh INFINITE or more, which are no answer.
        self.graph.excess[v] = saturating_add(self.graph.excess[v], amount)

    cdef int relabel_awake(self) except -1 nogil:
        """Label by the distance to the sink. What cannot reach it sleeps, and keeps its labels."""
        cdef const HalfArc* arcs = self.graph.arcs
        cdef const index_t* first = self.graph.first
        cdef index_t* queue = self.graph.queue
        cdef Bucket* buckets = self.buckets
        cdef index_t a, u, v, lower, seen = 1, scanned = 0, old = self.lowest
        cdef int64_t before = self.graph.counter.steps
        # While the search runs, only the vertices that it has yet to meet seem awake.
        self.lowest = self.new_bucket(NONE)
        buckets[self.lowest].label = buckets[old].label + ASLEEP
        self.take_out(self.sink)
        self.place(self.sink, self.lowest)
        queue[0] = self.sink
        while scanned < seen:
            v = queue[scanned]
            if scanned + 4 < seen:
                prefetch(&arcs[first[queue[scanned + 4]]])
            scanned += 1
            for a in range(first[v], first[v + 1]):
                u = arcs[a].head
                if buckets[self.bucket_of[u]].label < ASLEEP and has_residual_back(arcs, a):
                    self.take_out(u)
                    self.place(u, self.bucket_above(self.bucket_of[v]))
                    self.vertices[u].cursor, queue[seen] = first[u], u
                    seen += 1
            spend(self.graph.counter, 1 + first[v + 1] - first[v])
        while buckets[old].higher != NONE:
            old = buckets[old].higher
        while old != NONE:  # downward, since what lies above a gap must sleep deeper
            lower, v = buckets[old].lower, buckets[old].members.first
            buckets[old].members.first_active = NONE
            while v != NONE:
                if self.graph.excess[v] > 0:
                    self.activate(v)
                v = self.vertices[v].after
                spend(self.graph.counter, 1)
            if buckets[old].members.first == NONE:
                if lower != NONE:
                    buckets[lower].higher = NONE
                self.release(old)
            elif lower == NONE or buckets[lower].members.first == NONE:
                self.put_to_sleep(old)
            old = lower
        for a in range(seen):
            self.highest_active = self.bucket_of[queue[a]]
            buckets[self.highest_active].label &= ASLEEP - 1
            if self.graph.excess[queue[a]] > 0:
                self.activate(queue[a])
        before = self.graph.counter.steps - before
        self.next_relabelling = self.graph.counter.steps + RELABELLING_INTERVAL * (before + 64)
        return 0

    cdef int saturate(self, index_t source) except -1 nogil:
        cdef HalfArc* arcs = self.graph.arcs
        cdef const index_t* first = self.graph.first
        cdef index_t a, bucket
        for a in range(first[source], first[source + 1]):
            bucket = self.bucket_of[arcs[a].head]
            if arcs[a].residual > 0 and bucket != SOURCES:
                self.receive(arcs[a].head, fitting(arcs, a, INFINITE))
                arcs[a].residual = 0
                if self.buckets[self.highest_active].label < self.buckets[bucket].label < ASLEEP:
                    self.highest_active = bucket
        return spend(self.graph.counter, 1 + first[source + 1] - first[source])

    cdef int put_to_sleep(self, index_t bucket) except -1 nogil:
        """Make a sleeping group of `bucket` and those above it."""
        self.sleeping[self.sleeping_count] = bucket
        self.sleeping_count += 1
        if self.buckets[bucket].lower != NONE:
            self.highest_active = self.buckets[bucket].lower
            self.buckets[self.highest_active].higher = NONE
            self.buckets[bucket].lower = NONE
        while bucket != NONE:
            self.buckets[bucket].label += ASLEEP
            bucket = self.buckets[bucket].higher
            spend(self.graph.counter, 1)
        return 0

    cdef int advance_sink(self) except -1 nogil:
        cdef index_t old_sink = self.sink, bucket = self.lowest
        self.take_out(old_sink)
        self.bucket_of[old_sink] = SOURCES
        self.flows += 1
        self.waiting -= 1
        self.graph.counter.done = 1 - <double>self.waiting / self.graph.n
        if self.waiting == 0:
            return 0
        if self.buckets[bucket].members.first == NONE:
            self.lowest = self.highest_active = self.buckets[bucket].higher
            self.release(bucket)
            if self.lowest == NONE:
                self.sleeping_count -= 1
                bucket = self.lowest = self.sleeping[self.sleeping_count]
                while bucket != NONE:
                    self.buckets[bucket].label -= ASLEEP
                    self.highest_active = bucket
                    bucket = self.buckets[bucket].higher
            self.buckets[self.lowest].lower = NONE
        self.sink = self.buckets[self.lowest].members.first
        return self.saturate(old_sink)

    cdef int discharge(self, index_t v) except -1 nogil:
        cdef HalfArc* arcs = self.graph.arcs
        cdef weight_t* excess = self.graph.excess
        cdef const index_t* bucket_of = self.bucket_of
        cdef index_t start = self.graph.first[v], stop = self.graph.first[v + 1]
        cdef index_t a, bucket, below, least_label
        cdef weight_t amount
        while True:
            bucket = bucket_of[v]
            below = self.buckets[bucket].lower
            for a in range(self.vertices[v].cursor, stop):
                if arcs[a].residual > 0 and bucket_of[arcs[a].head] == below:
                    amount = fitting(arcs, a, excess[v])
                    push(arcs, a, amount)
                    self.receive(arcs[a].head, amount)
                    excess[v] -= amount
                    if excess[v] == 0:
                        spend(self.graph.counter, 1 + a - self.vertices[v].cursor)
                        self.vertices[v].cursor = a
                        return 0
            spend(self.graph.counter, 4 + stop - start)
            if is_alone(&self.buckets[bucket].members, self.vertices, v):
                self.activate(v)
                return self.put_to_sleep(bucket)
            self.take_out(v)
            below, least_label = NONE, ASLEEP
            for a in range(start, stop):
                if arcs[a].residual and self.buckets[bucket_of[arcs[a].head]].label < least_label:
                    below = bucket_of[arcs[a].head]
                    least_label = self.buckets[below].label
                    self.vertices[v].cursor = a
            if below == NONE:
                self.place(v, self.new_bucket(NONE))
                self.activate(v)
                return self.put_to_sleep(bucket_of[v])
            if CHECKED:
                require(least_label >= self.buckets[bucket].label, "a relabelled vertex rises")
            self.highest_active = self.bucket_above(below)
            self.place(v, self.highest_active)
