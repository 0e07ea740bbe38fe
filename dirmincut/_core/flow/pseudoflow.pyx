"""Hochbaum's pseudoflow algorithm (2008), highest label first, in rounds.

The vertices form a forest in which only roots have an excess or a deficit. A tree whose root has
excess looks for a residual arc to a vertex one label lower, hangs itself on that, and pushes its
excess up to the new root. Wherever an arc cannot take it all, the tree splits and the rest stays.
A label is at most the distance to a deficit, and a child's is its parent's or one more.

Labels rise by one at a time, which is quadratic where distances are long. So in a round each may
rise only so far. The next round starts from exact labels in the reverse graph, where deficits
move toward the excess. Each amount then merges with its nearest opposite, whichever is the larger,
so that a long graph takes O(log n) rounds. Where their number does not fall, the limit doubles,
until a round runs to its end: O(n^2 m log n) in all.
"""
cimport cython
from libc.math cimport fabs
from libc.stdint cimport int64_t, uint64_t

from ..base.common cimport CHECKED, INFINITE, index_t, prefetch, require, weight_t
from ..base.resources cimport Arena, spend
from .layouts cimport (
    BACKWARD, FORWARD, Layout, Lists, Residual, fetch_arcs, first_arc, head, is_link, last_arc,
    mate, member, room, send,
)

cdef enum:
    NONE = -1
    DEAD = -2  # a label: on no path from an excess to a deficit
    UNSEEN = -3
    AHEAD = 128  # vertices
    TREELIKE = 3  # half-arcs to a vertex; a tree has 2


cdef struct Tuning:
    int64_t flat_rise  # how far labels may rise in a first round from flat ones, if there is one
    int64_t flat_pushes  # for each vertex, after which that round ends
    int64_t exact_rise  # at first
    int64_t spreading_rise
    bint exact_if_thin
    bint reverses
    bint moves_the_lesser
    bint prunes
    bint stacks_if_crowded


cdef Tuning tuning = Tuning(48, 64, 8, 1, True, True, True, True, True)


def tune(changes):
    """For tests and ablations: change some fields of the tuning, and return what all were."""
    global tuning
    before = <dict>tuning
    tuning = before | changes
    return before


@cython.final
cdef class Pseudoflow:
    def __init__(self, Residual graph not None):
        self.graph, self.arena = graph, Arena()
        self.nodes = <Node*>graph.by_member(self.arena, sizeof(Node))
        self.label = <index_t*>graph.by_head(self.arena, sizeof(index_t))
        self.buckets = <Bucket*>self.arena.take_sparse(graph.n + 2, sizeof(Bucket))
        self.alive = <index_t*>self.arena.take_sparse(graph.n, sizeof(index_t))

    def run(self, thin=None):
        """Deliver all the excess that can be. The caller may know whether the graph is `thin`."""
        cdef bint is_thin = self.graph.is_thin() if thin is None else thin
        with nogil:
            self.deliver(self.graph.members, self.graph.member_count, is_thin)
            self.graph.list_holders()

    cdef int deliver(self, const index_t* members, index_t count, bint thin) except -1 nogil:
        """No arc may enter or leave the members."""
        cdef index_t i
        for i in range(count):
            self.alive[i] = member(members, i)
            self.label[self.alive[i]] = UNSEEN
        self.alive_count = count
        if self.graph.bits == 0:
            return rounds(self.graph.lists, self, thin)
        if self.graph.bits == 16:
            return rounds(self.graph.grid16, self, thin)
        if self.graph.bits == 32:
            return rounds(self.graph.grid32, self, thin)
        return rounds(self.graph.grid64, self, thin)


cdef int rounds(Layout g, Pseudoflow self, bint thin) except -1 nogil:
    """Flat labels let one tree gather a whole region, and exact ones show the way along a path."""
    if tuning.prunes and self.graph.size < TREELIKE * <int64_t>self.graph.n:
        prune(g, self)
    cdef bint exact = (thin and tuning.exact_if_thin) or not tuning.flat_rise
    cdef index_t amounts, fewest = count_amounts(self)
    cdef int64_t rise = tuning.exact_rise
    cdef int side = lesser_side(self) if fewest and exact and tuning.moves_the_lesser else FORWARD
    while fewest and not (
        one_round(g, self, side, exact, rise if exact else tuning.flat_rise)
        or (tuning.reverses and one_round(g, self, -side, True, rise))
    ):
        amounts, exact = count_amounts(self), True
        if amounts > 0.7 * fewest:
            rise = min(2 * rise, self.alive_count)
            # Short paths may lead nowhere. This spreads each excess depth first, in about a pass.
            if tuning.spreading_rise and one_round(g, self, side, False, tuning.spreading_rise):
                break
        fewest = min(fewest, amounts)
    return 0


cdef int prune(Layout g, Pseudoflow self) except -1 nogil:
    """A leaf passes on what it can of its excess or deficit, and is then on no path between two.

    That may make its neighbour a leaf, so a tree is solved in one pass.
    """
    cdef weight_t* excess = self.graph.excess
    cdef index_t* degree = self.graph.queue
    cdef index_t i, a, v, w, links
    cdef weight_t amount
    cdef int side
    for i in range(self.alive_count):
        v = self.alive[i]
        links = 0
        for a in range(first_arc(g, v), last_arc(g, v)):
            links += is_link(g, v, a)
        degree[v] = links
        spend(self.graph.counter, 1 + links // 4)
    for i in range(self.alive_count):
        v = self.alive[i]
        while degree[v] == 1:
            a = first_arc(g, v)
            while self.label[head(g, v, a)] == DEAD or not is_link(g, v, a):
                a += 1
            w, side = head(g, v, a), FORWARD if excess[v] > 0 else BACKWARD
            amount = min(<uint64_t>(side * excess[v]), room(g, v, a, side))
            if side * excess[w] > INFINITE - amount:
                break
            send(g, v, a, side, amount)
            excess[v] -= side * amount
            excess[w] += side * amount
            self.label[v], degree[v], degree[w] = DEAD, 0, degree[w] - 1
            spend(self.graph.counter, 1 + a - first_arc(g, v))
            v = w
    return 0


cdef inline int lesser_side(Pseudoflow self) noexcept nogil:
    """What there is clearly less of can all be delivered, and is the better to move."""
    cdef double balance = 0, total = 0
    cdef index_t i
    for i in range(self.alive_count):
        if self.label[self.alive[i]] != DEAD:
            balance += self.graph.excess[self.alive[i]]
            total += fabs(self.graph.excess[self.alive[i]])
    return BACKWARD if balance > total / 8 else FORWARD


cdef inline index_t count_amounts(Pseudoflow self) noexcept nogil:
    """How many vertices have an excess or a deficit; 0 unless there are both."""
    cdef index_t i, v, excesses = 0, deficits = 0
    for i in range(self.alive_count):
        v = self.alive[i]
        excesses += (self.graph.excess[v] > 0) & (self.label[v] != DEAD)
        deficits += (self.graph.excess[v] < 0) & (self.label[v] != DEAD)
    return excesses + deficits if excesses and deficits else 0


cdef inline int one_round(Layout g, Pseudoflow self, int side, bint exact,
                          int64_t rise) except -1 nogil:
    """Return whether all the excess that can be has been delivered."""
    cdef Bucket* buckets = self.buckets
    cdef index_t root
    # Flat labels can send many small amounts down one long path, each by itself.
    cdef int64_t most = INFINITE if exact else tuning.flat_pushes * self.alive_count
    plant(g, self, side, exact, rise)
    while self.highest >= 0 and self.deficits:
        if self.pushes > most:
            return False
        root = buckets[self.highest].first
        if root == NONE:
            self.highest -= 1
            continue
        buckets[self.highest].first = self.nodes[root].next
        fetch(g, self, self.nodes[root].next)
        if self.highest and buckets[self.highest - 1].count == 0:
            abandon(self, root)
        else:
            process(g, self, root, side)
    return not (self.parked and self.deficits)


cdef int plant(Layout g, Pseudoflow self, int side, bint exact, int64_t rise) except -1 nogil:
    """Make each vertex a tree. Its label is its distance to a deficit, or if flat, at most 1."""
    cdef const weight_t* excess = self.graph.excess
    cdef index_t* queue = self.graph.queue
    cdef index_t* label = self.label
    cdef index_t i, a, v, w, amounts, ceiling, top = 1, count = 0, seen = 0, scanned = 0
    for i in range(self.alive_count):
        v = self.alive[i]
        if label[v] != DEAD:
            label[v] = 0 if side * excess[v] < 0 else UNSEEN if exact else 1
            queue[seen] = v
            seen += label[v] == 0
    self.deficits, self.highest, self.parked, self.pushes = seen, 0, False, 0
    self.stacks, amounts = False, seen  # the first roots queue up in either case
    while exact and scanned < seen < self.alive_count:
        v = queue[scanned]
        if scanned + 4 < seen:
            fetch_arcs(g, queue[scanned + 4])
        scanned, top = scanned + 1, label[v] + 1
        for a in range(first_arc(g, v), last_arc(g, v)):
            w = head(g, v, a)
            if label[w] == UNSEEN and room(g, v, a, -side):
                label[w], queue[seen] = top, w
                seen += 1
        spend(self.graph.counter, 1 + last_arc(g, v) - first_arc(g, v))
    for i in range(min(top + rise, self.alive_count) + 2):
        self.buckets[i] = Bucket(NONE, NONE, 0)
    for i in range(self.alive_count):
        v = self.alive[i]
        if label[v] < 0:
            label[v] = DEAD
            continue
        self.alive[count], count = v, count + 1
        ceiling = min(label[v] + rise, self.alive_count)
        self.nodes[v] = Node(NONE, NONE, NONE, NONE, NONE, first_arc(g, v), ceiling)
        self.buckets[label[v]].count += 1
        if side * excess[v] > 0:
            enqueue(self, v)
            amounts += 1
    # Where many vertices have an amount, work is local, and the newest root is still in the cache.
    # Where few have, a stack would drive each of them far by itself.
    self.alive_count, self.stacks = count, tuning.stacks_if_crowded and amounts > count // 4
    return spend(self.graph.counter, count // 4)


cdef inline void fetch(Layout g, Pseudoflow self, index_t v) noexcept nogil:
    """Most of the time goes to waiting on memory, so whatever may come next is asked for."""
    if v != NONE:
        prefetch(&self.nodes[v])
        fetch_arcs(g, v)


cdef inline void enqueue(Pseudoflow self, index_t root) noexcept nogil:
    cdef Bucket* bucket = &self.buckets[self.label[root]]
    if bucket.first == NONE:
        self.nodes[root].next, bucket.first, bucket.last = NONE, root, root
    elif self.stacks:
        self.nodes[root].next, bucket.first = bucket.first, root
    else:
        self.nodes[root].next, self.nodes[bucket.last].next = NONE, root
        bucket.last = root
    self.highest = max(self.highest, self.label[root])


cdef inline int process(Layout g, Pseudoflow self, index_t root, int side) except -1 nogil:
    """Search the part of a tree that has the root's label, and relabel it from the leaves."""
    cdef index_t* label = self.label
    cdef Node* nodes = self.nodes
    cdef index_t a, stop, below, v = root, level = label[root], relabelled = 0
    cdef int64_t steps = 0
    if CHECKED:
        require(nodes[root].parent == NONE and side * self.graph.excess[root] > 0,
                "a bucket holds roots with excess")
    while True:
        a, stop = nodes[v].cursor, last_arc(g, v)
        if Layout is Lists:
            # Work mostly moves along the numbering, but too raggedly for the processor to tell.
            prefetch(&g.arcs[stop])
            prefetch(&g.arcs[a + 6 * AHEAD])
            prefetch(&g.arcs[stop + 6 * AHEAD])
            prefetch(&nodes[v + AHEAD])
        fetch(g, self, nodes[v].child)
        fetch(g, self, nodes[v].next)
        while a < stop and not (label[head(g, v, a)] == level - 1 and room(g, v, a, side)):
            a += 1
        steps += 1 + a - nodes[v].cursor
        nodes[v].cursor = a
        if a < stop:
            a = merge(g, self, root, v, a, side)
            steps, self.pushes = steps + a, self.pushes + a
            break
        below = nodes[v].child
        while True:
            while below != NONE and label[below] != level:
                below = nodes[below].next
                steps += 1
            if below != NONE:
                break
            if level == nodes[v].ceiling:
                self.parked = True
                break
            label[v], nodes[v].cursor = level + 1, first_arc(g, v)
            relabelled += 1
            if v == root:
                enqueue(self, root)
                break
            v, below = nodes[v].parent, nodes[v].next
        if below == NONE:
            break
        v = below
    self.buckets[level].count -= relabelled
    self.buckets[level + 1].count += relabelled
    return spend(self.graph.counter, steps)


cdef inline index_t merge(Layout g, Pseudoflow self, index_t root, index_t v, index_t a,
                          int side) noexcept nogil:
    """Hang the root's tree on half-arc `a` from v, and push. Return the steps taken."""
    cdef weight_t* excess = self.graph.excess
    cdef Node* nodes = self.nodes
    cdef index_t old_parent, old_up, parent = head(g, v, a), steps = 0
    cdef weight_t held, amount = side * excess[root]
    cdef uint64_t limit
    if Layout is Lists:
        prefetch(&g.arcs[mate(g, a)])
        prefetch(&excess[parent])
    fetch(g, self, parent)
    while v != root:
        old_parent, old_up = nodes[v].parent, nodes[v].up
        detach(nodes, v)
        attach(nodes, v, parent, a)
        v, parent, a = old_parent, v, mate(g, old_up)
    attach(nodes, root, parent, a)
    excess[root] = 0
    while nodes[v].parent != NONE:
        parent, a = nodes[v].parent, nodes[v].up
        limit, steps = min(room(g, v, a, side), <uint64_t>amount), steps + 1
        if nodes[parent].parent == NONE and side * excess[parent] > INFINITE - <weight_t>limit:
            excess[v], self.parked = side * amount, True  # until that root has passed its own on
            detach(nodes, v)
            return steps
        if limit < <uint64_t>amount:
            excess[v], amount = side * (amount - <weight_t>limit), limit
            detach(nodes, v)
            enqueue(self, v)
            if amount == 0:
                return steps
        send(g, v, a, side, amount)
        v = parent
    held = side * excess[parent]
    self.deficits -= held < 0 <= held + amount
    if held <= 0 < held + amount:
        enqueue(self, parent)
    excess[parent] += side * amount
    return steps


cdef int abandon(Pseudoflow self, index_t root) except -1 nogil:
    """No vertex has the label below the root's, so its whole tree can reach no deficit."""
    cdef Node* nodes = self.nodes
    cdef index_t v = root, steps = 0
    while True:
        self.buckets[self.label[v]].count -= 1
        self.label[v] = DEAD
        steps += 1
        if nodes[v].child != NONE:
            v = nodes[v].child
            continue
        while v != root and nodes[v].next == NONE:
            v = nodes[v].parent
        if v == root:
            return spend(self.graph.counter, steps)
        v = nodes[v].next


cdef inline void attach(Node* nodes, index_t v, index_t parent, index_t up) noexcept nogil:
    cdef index_t sibling = nodes[parent].child
    nodes[v].parent, nodes[v].up, nodes[v].next, nodes[v].previous = parent, up, sibling, NONE
    if sibling != NONE:
        nodes[sibling].previous = v
    nodes[parent].child = v


cdef inline void detach(Node* nodes, index_t v) noexcept nogil:
    cdef index_t before = nodes[v].previous, after = nodes[v].next
    if before == NONE:
        nodes[nodes[v].parent].child = after
    else:
        nodes[before].next = after
    if after != NONE:
        nodes[after].previous = before
    nodes[v].parent = NONE
