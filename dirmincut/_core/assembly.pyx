"""Fill a network's two sets of lists, on any number of threads, with the same result."""
cimport cython
from libc.string cimport memmove, memset

from .common cimport index_t, prefetch, saturating_add, weight_t
from .lists cimport Arc, Lists
from .runtime cimport Arena, Meter, spend

cdef enum:
    LOOKAHEAD = 16  # arcs between a prefetch and its use
    ARCS_WORTH_A_THREAD = 1 << 16
    MAX_SHARES = 8  # each has an array of n cursors


cdef int assemble(index_t n, Given given, Lists leaving, Lists entering, object crew) except -1:
    """Loops and arcs of capacity 0 are dropped, and parallel arcs merged. `crew` may be None."""
    cdef index_t m = given.first[n], start = 0, stop = 0
    cdef int i, count = 1 if crew is None else min(crew.size, MAX_SHARES, m // ARCS_WORTH_A_THREAD)
    cdef Share share
    cdef list shares = []
    for i in range(max(1, count)):
        start, stop = stop, n
        if i < count - 1:
            stop = first_from(given.first, start, n, m // count * (i + 1))
        share = Share.__new__(Share)
        share.n, share.start, share.stop = n, start, stop
        share.given, share.leaving, share.entering = given, leaving, entering
        share.arena, share.meter = Arena(), Meter()
        share.cursor = <index_t*>share.arena.take(n, sizeof(index_t))
        share.seen_at = <index_t*>share.arena.take(n, sizeof(index_t))
        shares.append(share)
    if count <= 1:
        share.copy()
        lay_out(shares)
        share.scatter()
        share.add_up()
        return 0
    crew.map(Share.copy, shares)
    lay_out(shares)
    crew.map(Share.scatter, shares)
    crew.map(Share.add_up, shares)
    return 0


cdef index_t first_from(const index_t* first, index_t low, index_t high, index_t arc) noexcept:
    """The first vertex from `low` on whose list starts at `arc` or later."""
    cdef index_t middle
    while low < high:
        middle = low + (high - low) // 2
        if first[middle] < arc:
            low = middle + 1
        else:
            high = middle
    return low


cdef int lay_out(list shares) except -1:
    """Close the gaps between the shares' lists, and turn their counts into entering slots."""
    cdef index_t* cursors[MAX_SHARES]
    cdef index_t v, gap, total = 0
    cdef int i, count = len(shares)
    cdef Share share = shares[0]
    cdef Lists leaving = share.leaving
    for i in range(count):
        share = shares[i]
        cursors[i], gap = share.cursor, share.given.first[share.start] - total
        if gap:
            memmove(leaving.arcs + total, leaving.arcs + total + gap, share.kept * sizeof(Arc))
            for v in range(share.start, share.stop):
                leaving.first[v] -= gap
        total += share.kept
    leaving.first[share.n] = share.entering.first[share.n] = total
    total = 0
    for v in range(share.n):
        share.entering.first[v] = total
        for i in range(count):
            cursors[i][v], total = total, total + cursors[i][v]
    return 0


@cython.final
cdef class Share:
    """One thread's vertices, from `start` to `stop`."""

    cdef index_t n, start, stop, kept
    cdef Given given
    cdef Lists leaving, entering
    cdef index_t* cursor  # by head: first a count of this share's arcs, then their next slot
    cdef index_t* seen_at  # by head: where its latest arc was put, in a list that was not sorted
    cdef Meter meter
    cdef Arena arena

    def copy(self):
        """Write the leaving lists, from the slot of the share's first given arc on."""
        cdef Given given = self.given
        cdef Arc* arcs = self.leaving.arcs
        cdef index_t* cursor = self.cursor
        cdef index_t v, p, a, end, previous, opening, count = given.first[self.start]
        cdef weight_t amount, total
        cdef bint keep, rising, cleared = False
        with nogil:
            memset(cursor, 0, self.n * sizeof(index_t))
            for v in range(self.start, self.stop):
                previous, rising, total, opening = -1, True, 0, count
                for p in range(given.first[v], given.first[v + 1]):
                    a = p if given.order == NULL else given.order[p]
                    # The capacities may be the caller's, so each is read only once.
                    end, amount = given.head[a], given.capacity[a]
                    keep = (amount > 0) & (end != v)
                    rising &= end > previous
                    previous = end
                    arcs[count] = Arc(end, amount)
                    count += keep
                    cursor[end] += keep
                    total = saturating_add(total, amount & -<weight_t>keep)
                if not rising:  # only then can a head repeat
                    if not cleared:
                        memset(self.seen_at, -1, self.n * sizeof(index_t))
                        cleared = True
                    count = self.merge_parallel(opening, count)
                self.leaving.first[v], self.leaving.degree[v] = opening, total
                spend(self.meter, 1 + given.first[v + 1] - given.first[v])
            self.kept = count - given.first[self.start]

    cdef index_t merge_parallel(self, index_t start, index_t stop) noexcept nogil:
        cdef Arc* arcs = self.leaving.arcs
        cdef index_t p, twin, count = start
        for p in range(start, stop):
            twin = self.seen_at[arcs[p].end]
            if twin >= start:
                arcs[twin].capacity = saturating_add(arcs[twin].capacity, arcs[p].capacity)
                self.cursor[arcs[p].end] -= 1
            else:
                self.seen_at[arcs[p].end] = count
                arcs[count] = arcs[p]
                count += 1
        return count

    def scatter(self):
        cdef Lists source = self.leaving, target = self.entering
        cdef index_t* cursor = self.cursor
        cdef index_t v, p, slot, last = source.first[self.stop] - 2 * LOOKAHEAD
        with nogil:
            for v in range(self.start, self.stop):
                for p in range(source.first[v], source.first[v + 1]):
                    if p < last:
                        prefetch(&cursor[source.arcs[p + 2 * LOOKAHEAD].end])
                        prefetch(&target.arcs[cursor[source.arcs[p + LOOKAHEAD].end]])
                    slot = cursor[source.arcs[p].end]
                    cursor[source.arcs[p].end] = slot + 1
                    target.arcs[slot] = Arc(v, source.arcs[p].capacity)
                spend(self.meter, 1 + source.first[v + 1] - source.first[v])

    def add_up(self):
        cdef Lists lists = self.entering
        cdef index_t v, p
        cdef weight_t total
        with nogil:
            for v in range(self.start, self.stop):
                total = 0
                for p in range(lists.first[v], lists.first[v + 1]):
                    total = saturating_add(total, lists.arcs[p].capacity)
                lists.degree[v] = total
