"""Incremental breadth-first search (Goldberg, Hed, Kaplan, Tarjan and Werneck 2011): O(n^2 m).

One forest grows from the excess and one toward the deficits, a level at a time. Where they touch,
flow is sent along the path between two roots. A vertex whose arc to its parent fills is an orphan,
and takes the nearest parent that is left. The forests are kept, so later searches repeat nothing,
also after an edit (Kohli and Torr 2005).

A vertex's label is its depth times its side. A parent is less deep than its child, and only roots
have an excess or a deficit. No residual arc leads out of a forest, as its side sees it, but from
its last level, which has yet to be scanned.
"""
cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t

from ..base.common cimport CHECKED, INFINITE, index_t, require, weight_t
from ..base.resources cimport Arena, spend
from .layouts cimport (
    BACKWARD, FORWARD, Layout, Residual, fetch_arcs, first_arc, head, last_arc, mate, room, send,
)

import numpy as np

cdef enum:
    FREE = 0  # a label
    # In place of a parent. An orphan that finds none at its own depth is detached for a while.
    ROOT = -1
    ORPHAN = -2
    DETACHED = -3

# An attempt gets a few passes, or more if it finds many paths for each vertex in a graph that is
# not thin. Each pass after the first must then find little more than an eighth of all so far.
cdef double FEW_PASSES = 0.7, WARM_PASSES = 2, MOST_PASSES = 5
cdef double MANY_PATHS = 1 / 50.0, TRICKLE = 1 / 32.0


cdef enum Task:
    PLANT
    GROW
    MEND


cdef struct Node:
    index_t parent
    index_t up  # the half-arc to the parent; while detached, the depth that it had


cdef struct Forest:
    index_t depth  # of the last level
    index_t* level  # the vertices that were put there; some may have left since
    index_t count


cdef struct Offer:  # of a parent for a detached vertex
    index_t depth, vertex, up


@cython.final
cdef class IncrementalBFS:
    cdef Residual graph
    cdef Node* nodes
    cdef index_t* label
    cdef Forest forests[2]
    cdef index_t* scanning  # the level that is being scanned
    cdef index_t* orphans  # a ring of n slots
    cdef index_t first_orphan, orphan_count
    cdef index_t* detached
    cdef Offer* offers
    cdef int64_t paths
    cdef int64_t deadline  # in steps; past it the search stops, and cannot go on
    cdef int64_t bias  # the backward forest waits until its last level is this many times smaller
    cdef Arena arena

    def __init__(self, Residual graph not None):
        self.graph, self.bias, self.arena = graph, 1, Arena()
        self.nodes = <Node*>self.arena.take(graph.n, sizeof(Node))
        self.label = <index_t*>graph.by_head(self.arena, sizeof(index_t))
        self.scanning = <index_t*>self.arena.take_sparse(graph.n + 1, sizeof(index_t))
        for i in range(2):
            self.forests[i].level = <index_t*>self.arena.take_sparse(graph.n + 1, sizeof(index_t))
        self.detached = <index_t*>self.arena.take_sparse(graph.n, sizeof(index_t))
        self.offers = <Offer*>self.arena.take_sparse(graph.n, sizeof(Offer))
        self.orphans = graph.queue

    def run(self):
        """Deliver all the excess that can be."""
        self.deadline = INFINITE
        with nogil:
            self.perform(PLANT, NULL, 0)
            while not is_done(self):
                self.perform(GROW, NULL, 0)
            self.graph.list_holders()

    def attempt(self, bint warm, bint thin):
        """Like `run`, but give up where paths prove long. Return whether it has finished."""
        cdef Residual graph = self.graph
        cdef int64_t start = graph.counter.steps, size = graph.n + graph.size
        cdef int64_t judged_at = start, judged = 0
        cdef double passes, found
        # A warm search mostly has to show that no path is left, for which one forest will do.
        self.bias = 8 if warm else 1
        passes = FEW_PASSES + warm * (FEW_PASSES if thin else WARM_PASSES)
        self.deadline = start + <int64_t>(size * passes) + 64
        with nogil:
            self.perform(PLANT, NULL, 0)
            while not is_done(self):
                if not (warm or thin) and self.paths > graph.n * MANY_PATHS:
                    self.deadline = start + <int64_t>(size * MOST_PASSES)
                self.perform(GROW, NULL, 0)
                passes = (graph.counter.steps - judged_at) / <double>size
                if passes >= 1:
                    found = (self.paths - judged) / passes
                    if judged and found > graph.n * TRICKLE + self.paths / 8:
                        self.deadline = -1
                    judged_at, judged = graph.counter.steps, self.paths
                if is_late(self):
                    with gil:
                        return False
            graph.list_holders()
        return True

    def mend(self, const index_t[::1] edited, bint backward, int64_t deadline):
        """Go on after edits to the excess or arcs of some vertices, until a forest is whole.

        Return a mask of that forest, or None if the deadline came first.
        """
        cdef int side = BACKWARD if backward else FORWARD
        cdef index_t v
        self.deadline = deadline
        with nogil:
            if edited.shape[0]:
                self.perform(MEND, &edited[0], edited.shape[0])
            while self.forests[backward].count and not is_late(self):
                self.perform(GROW, NULL, 0)
        if is_late(self):
            return None
        mask = np.empty(self.graph.n, bool)
        cdef uint8_t[::1] view = mask.view(np.uint8)
        cdef uint8_t* inside = &view[0] if view.shape[0] else NULL
        cdef const index_t* label = self.label
        for v in range(self.graph.n):
            inside[v] = label[v] > 0 if side == FORWARD else label[v] < 0
        return mask

    cdef int perform(self, Task task, const index_t* edited, index_t count) except -1 nogil:
        if self.graph.bits == 0:
            return perform_in(self.graph.lists, self, task, edited, count)
        if self.graph.bits == 16:
            return perform_in(self.graph.grid16, self, task, edited, count)
        if self.graph.bits == 32:
            return perform_in(self.graph.grid32, self, task, edited, count)
        return perform_in(self.graph.grid64, self, task, edited, count)


cdef inline bint is_late(IncrementalBFS self) noexcept nogil:
    return self.graph.counter.steps > self.deadline


cdef inline bint is_done(IncrementalBFS self) noexcept nogil:
    return self.forests[0].count == 0 or self.forests[1].count == 0


cdef int perform_in(Layout g, IncrementalBFS self, Task task, const index_t* edited,
                    index_t count) except -1 nogil:
    cdef int64_t forward = self.forests[0].count, backward = self.forests[1].count
    if task == PLANT:
        return plant(g, self)
    if task == MEND:
        return mend(g, self, edited, count)
    if backward == 0 or 0 < forward <= self.bias * backward:
        return add_level(g, self, FORWARD)
    return add_level(g, self, BACKWARD)


cdef int plant(Layout g, IncrementalBFS self) except -1 nogil:
    """Neighbours are served first: each root that this uses up is one orphan less."""
    cdef weight_t* excess = self.graph.excess
    cdef index_t a, v, w, forward = 0, backward = 0
    cdef weight_t amount
    cdef uint64_t surplus = 0
    self.paths = 0
    for v in range(self.graph.n):
        if excess[v] <= 0:
            continue
        for a in range(first_arc(g, v), last_arc(g, v)):
            w = head(g, v, a)
            if room(g, v, a, FORWARD) and excess[w] < 0 < excess[v]:
                amount = min(<uint64_t>min(excess[v], -excess[w]), room(g, v, a, FORWARD))
                send(g, v, a, FORWARD, amount)
                excess[v] -= amount
                excess[w] += amount
                self.paths += 1
        spend(self.graph.counter, 1 + last_arc(g, v) - first_arc(g, v))
    for v in range(self.graph.n):
        self.nodes[v] = Node(ROOT, first_arc(g, v))
        self.label[v] = (excess[v] > 0) - (excess[v] < 0)
        self.forests[0].level[forward] = self.forests[1].level[backward] = v
        forward += excess[v] > 0
        backward += excess[v] < 0
        surplus += max(0, excess[v])
    self.forests[0].depth, self.forests[0].count = 1, forward
    self.forests[1].depth, self.forests[1].count = 1, backward
    self.first_orphan = self.orphan_count = 0
    self.graph.surplus = surplus
    return 0


cdef inline void enlist(IncrementalBFS self, index_t v, int side) noexcept nogil:
    """Put v in the last level. Only edits can list a vertex twice, and so fill the list."""
    cdef Forest* forest = &self.forests[side == BACKWARD]
    self.label[v], forest.level[forest.count] = side * forest.depth, v
    if forest.count < self.graph.n:
        forest.count += 1
    else:
        self.deadline = -1


cdef inline int add_level(Layout g, IncrementalBFS self, int side) except -1 nogil:
    cdef Forest* forest = &self.forests[side == BACKWARD]
    cdef index_t* level = forest.level
    cdef index_t i, count = forest.count, own = side * forest.depth
    forest[0] = Forest(forest.depth + 1, self.scanning, 0)
    self.scanning = level
    for i in range(count):
        if i + 8 < count:
            fetch_arcs(g, level[i + 8])
        if self.label[level[i]] == own and scan(g, self, level[i], side):
            break
    return 0


cdef inline int scan(Layout g, IncrementalBFS self, index_t v, int side) except -1 nogil:
    """Use v's arcs until none leads out of its forest, or it moves. Return whether it is late."""
    cdef index_t* label = self.label
    cdef index_t w, own = label[v], a = first_arc(g, v), stop = last_arc(g, v)
    while a < stop:
        w = head(g, v, a)
        if side * label[w] > 0 or room(g, v, a, side) == 0:
            a += 1
        elif label[w] == FREE:
            self.nodes[w] = Node(v, mate(g, a))
            enlist(self, w, side)
            a += 1
        else:
            if side == FORWARD:
                augment(g, self, v, a)
            else:
                augment(g, self, w, mate(g, a))
            if is_late(self):
                return True
            if label[v] != own:
                break
    return spend(self.graph.counter, 1 + a - first_arc(g, v))


cdef int augment(Layout g, IncrementalBFS self, index_t v, index_t a) except -1 nogil:
    """Send flow from root to root over a half-arc from the forward forest to the backward one."""
    cdef index_t w = head(g, v, a)
    cdef uint64_t amount = bottleneck(g, self, v, room(g, v, a, FORWARD), FORWARD)
    amount = bottleneck(g, self, w, amount, BACKWARD)
    send(g, v, a, FORWARD, amount)
    self.paths += 1
    self.graph.surplus = self.graph.surplus - amount
    drain(g, self, v, amount, FORWARD)
    return drain(g, self, w, amount, BACKWARD)


cdef inline uint64_t bottleneck(Layout g, IncrementalBFS self, index_t v, uint64_t amount,
                                int side) noexcept nogil:
    while self.nodes[v].parent != ROOT:
        if CHECKED:
            require(self.graph.excess[v] == 0, "only roots have an excess")
            require(0 < side * self.label[self.nodes[v].parent] < side * self.label[v],
                    "a parent is less deep than its child")
        amount = min(amount, room(g, v, self.nodes[v].up, -side))
        v = self.nodes[v].parent
    return min(amount, <uint64_t>(side * self.graph.excess[v]))


cdef inline int drain(Layout g, IncrementalBFS self, index_t v, weight_t amount,
                      int side) except -1 nogil:
    """Push along the path between v and its root, and find parents for the orphans."""
    cdef weight_t* excess = self.graph.excess
    cdef index_t a, parent, steps = 1
    while self.nodes[v].parent != ROOT:
        a, parent = self.nodes[v].up, self.nodes[v].parent
        send(g, v, a, -side, amount)
        if room(g, v, a, -side) == 0:
            orphan_in_front(self, v)
        v, steps = parent, steps + 1
    excess[v] -= side * amount
    if excess[v] == 0:
        orphan_in_front(self, v)
    if self.orphan_count:
        adopt(g, self, side)
    return spend(self.graph.counter, steps)


cdef inline void orphan_in_front(IncrementalBFS self, index_t v) noexcept nogil:
    self.first_orphan = (self.first_orphan if self.first_orphan else self.graph.n) - 1
    self.orphans[self.first_orphan], self.nodes[v].parent = v, ORPHAN
    self.orphan_count += 1


cdef inline int adopt(Layout g, IncrementalBFS self, int side) except -1 nogil:
    """Orphans that cannot keep their depth are detached with their subtrees, and placed anew."""
    cdef Node* nodes = self.nodes
    cdef index_t* label = self.label
    cdef index_t a, v, w, start, stop, own, slot, n = self.graph.n, count = 0
    while self.orphan_count:
        v = self.orphans[self.first_orphan]
        self.first_orphan = 0 if self.first_orphan + 1 == n else self.first_orphan + 1
        self.orphan_count -= 1
        a, own = nodes[v].up, side * label[v]  # the arcs before that one have mostly been tried
        start, stop = first_arc(g, v), last_arc(g, v)
        for slot in range((stop - start) * (own > 1)):
            a = start if a + 1 == stop else a + 1
            w = head(g, v, a)
            if 0 < side * label[w] < own and room(g, v, a, -side):
                nodes[v] = Node(w, a)
                spend(self.graph.counter, 1 + slot)
                break
        else:
            for a in range(start, stop):
                w = head(g, v, a)
                if side * label[w] > own and nodes[w].parent == v:
                    slot = self.first_orphan + self.orphan_count
                    self.orphans[slot - n * (slot >= n)], nodes[w].parent = w, ORPHAN
                    self.orphan_count += 1
            label[v], nodes[v], self.detached[count] = FREE, Node(DETACHED, own), v
            count += 1
            spend(self.graph.counter, 2 + 2 * (stop - start))
    return reattach(g, self, count, side) if count else 0


cdef inline int reattach(Layout g, IncrementalBFS self, index_t count, int side) except -1 nogil:
    """A breadth-first search of the detached vertices, from the parents that the rest can offer."""
    cdef Node* nodes = self.nodes
    cdef index_t* label = self.label
    cdef Offer* offers = self.offers
    cdef index_t* queue = self.orphans
    cdef index_t i, a, v, w, last = self.forests[side == BACKWARD].depth
    cdef index_t offered = 0, taken = 0, seen = 0, scanned = 0
    cdef Offer best
    for i in range(count):
        v = self.detached[i]
        best = Offer(last, v, 0)
        for a in range(first_arc(g, v), last_arc(g, v)):
            w = head(g, v, a)
            if 0 < side * label[w] < best.depth and room(g, v, a, -side):
                best.depth, best.up = side * label[w], a
        offers[offered] = best
        offered += best.depth < last
    sort_by_depth(offers, offered)
    while seen < count and (taken < offered or scanned < seen):
        if taken < offered and (
            scanned == seen or offers[taken].depth <= side * label[queue[scanned]]
        ):
            v, a = offers[taken].vertex, offers[taken].up
            taken += 1
            if nodes[v].parent == DETACHED:
                place(self, v, head(g, v, a), a, side)
                queue[seen], seen = v, seen + 1
            continue
        v, scanned = queue[scanned], scanned + 1
        for a in range(first_arc(g, v), last_arc(g, v) * (side * label[v] < last)):
            w = head(g, v, a)
            if label[w] == FREE and room(g, v, a, side) and nodes[w].parent == DETACHED:
                place(self, w, v, mate(g, a), side)
                queue[seen], seen = w, seen + 1
    for i in range(count * (seen < count)):
        if nodes[self.detached[i]].parent == DETACHED:
            nodes[self.detached[i]] = Node(ROOT, first_arc(g, self.detached[i]))
    return 0


cdef inline void place(IncrementalBFS self, index_t v, index_t parent, index_t up,
                       int side) noexcept nogil:
    """Never less deep than it was, where it could pass for scanned."""
    cdef index_t before = self.nodes[v].up, depth = max(before, side * self.label[parent] + 1)
    self.label[v], self.nodes[v] = side * depth, Node(parent, up)
    if before < depth == self.forests[side == BACKWARD].depth:
        enlist(self, v, side)


cdef inline void sort_by_depth(Offer* offers, index_t count) noexcept nogil:
    """Shell's sort, since most lists are tiny."""
    cdef index_t i, j, gap = 1
    while gap < count // 9:
        gap = 3 * gap + 1
    while gap:
        for i in range(gap, count):
            j = i
            while j >= gap and offers[j - gap].depth > offers[j].depth:
                offers[j], offers[j - gap] = offers[j - gap], offers[j]
                j -= gap
        gap //= 3


cdef int mend(Layout g, IncrementalBFS self, const index_t* edited, index_t count) except -1 nogil:
    """Restore the forests' invariants around the edited vertices, one after another."""
    cdef const weight_t* excess = self.graph.excess
    cdef index_t* label = self.label
    cdef index_t i, a, v, w
    cdef int side
    if max(self.forests[0].depth, self.forests[1].depth) > 1 << 30:
        self.deadline = -1
        return 0
    for i in range(count):
        v = edited[i]
        side = (excess[v] > 0) - (excess[v] < 0)
        if side:
            self.nodes[v].parent = ROOT
            if side * label[v] <= 0:
                enlist(self, v, side)
    for side in range(BACKWARD, FORWARD + 1, 2):
        for i in range(count):
            v = edited[i]
            check_parent(g, self, v, side)
            for a in range(first_arc(g, v), last_arc(g, v)):
                check_parent(g, self, head(g, v, a), side)
        adopt(g, self, side)
    for i in range(count):
        v = edited[i]
        rescan(g, self, v)
        for a in range(first_arc(g, v), last_arc(g, v)):
            w = head(g, v, a)
            if label[w] and <int64_t>label[w] * label[v] <= 0:
                if room(g, v, a, BACKWARD if label[w] > 0 else FORWARD):
                    rescan(g, self, w)
    return 0


cdef inline void check_parent(Layout g, IncrementalBFS self, index_t v, int side) noexcept nogil:
    if side * self.label[v] <= 0 or self.graph.excess[v] or self.nodes[v].parent == ORPHAN:
        return
    cdef Node node = self.nodes[v]
    if node.parent == ROOT or side * self.label[node.parent] <= 0 or not room(g, v, node.up, -side):
        orphan_in_front(self, v)


cdef int rescan(Layout g, IncrementalBFS self, index_t v) except -1 nogil:
    cdef index_t before = FREE
    cdef int side
    while self.label[v] != before and self.label[v] != FREE and not is_late(self):
        before, side = self.label[v], FORWARD if self.label[v] > 0 else BACKWARD
        if side * before < self.forests[side == BACKWARD].depth:
            scan(g, self, v, side)
    return 0
