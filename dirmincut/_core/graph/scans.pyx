"""Single passes over arc arrays: checking, sorting, scaling and reading off a cut."""
from libc.math cimport INFINITY, ceil, floor, ldexp
from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memcpy, memset

from ..base.common cimport INFINITE, index_t, prefetch, weight_t
from ..base.resources cimport Arena, WorkCounter, index_array, spend

import numpy as np

cdef double TWO_TO_63 = 9223372036854775808.0


def survey_integers(const weight_t[::1] weight):
    """Return (any weight is negative, any is zero, their exact sum if none is negative)."""
    cdef uint64_t signs = 0, zeros = 0, low = 0, high = 0, each
    cdef Py_ssize_t a
    with nogil:
        for a in range(weight.shape[0]):
            each = <uint64_t>weight[a]
            signs |= each
            zeros |= each - 1
            low += each & 0xFFFFFFFFU
            high += each >> 32
    return bool(signs >> 63), bool(zeros >> 63), (int(high) << 32) + int(low)


def survey_floats(const double[::1] weight):
    """Return (any is negative or NaN, any is zero, all are whole, least, greatest, sum).

    The last three are over the positive finite weights.
    """
    cdef bint invalid = False, zero = False, whole = True
    cdef double least = INFINITY, greatest = 0, total = 0, each
    cdef Py_ssize_t a
    with nogil:
        for a in range(weight.shape[0]):
            each = weight[a]
            if not each > 0:
                zero |= each == 0
                invalid |= each != 0
            elif each < INFINITY:
                least = min(least, each)
                greatest = max(greatest, each)
                total += each
                whole = whole and floor(each) == each
    return invalid, zero, whole, least, greatest, total


def exact_sum(const double[::1] weight):
    """The sum of finite weights that are not negative, as an integer count of 2**-1074."""
    cdef uint64_t[2048][2] halves  # by exponent: the sums of the mantissas' low and high bits
    cdef uint64_t bits, exponent
    cdef Py_ssize_t a
    memset(halves, 0, sizeof(halves))
    with nogil:
        for a in range(weight.shape[0]):
            memcpy(&bits, &weight[a], sizeof(bits))
            exponent = bits >> 52 & 0x7FF
            halves[exponent][0] += bits & 0xFFFFFFFFU
            halves[exponent][1] += bits >> 32 & 0xFFFFF | <uint64_t>(exponent > 0) << 20
    total = 0
    for a in range(2048):
        if halves[a][0] | halves[a][1]:
            total += (int(halves[a][1]) << 32) + int(halves[a][0]) << max(0, a - 1)
    return total


def scale_floats(const double[::1] weight, int exponent, bint round_up):
    """Return weight * 2**exponent as integers; what does not fit becomes INFINITE."""
    scaled = np.empty(weight.shape[0], np.int64)
    cdef weight_t[::1] out = scaled
    # 2**exponent itself may be outside the range of a double; its halves are not.
    cdef double first = ldexp(1, exponent // 2), second = ldexp(1, exponent - exponent // 2)
    cdef double each
    cdef Py_ssize_t a
    with nogil:
        for a in range(weight.shape[0]):
            each = weight[a] * first * second
            if each >= TWO_TO_63:
                out[a] = INFINITE
            elif not weight[a] > 0:
                out[a] = 0
            elif round_up:
                out[a] = max(1, <weight_t>ceil(each))
            else:
                out[a] = <weight_t>each
    return scaled


def group_by(index_t n, const index_t[::1] key):
    """Counting sort: items order[first[v]:first[v + 1]] have key v, in their given order.

    Returns (first, order); order is None if the keys are sorted already.
    """
    cdef WorkCounter counter = WorkCounter()
    starts = np.zeros(n + 2, np.int32)
    cdef index_t[::1] first = starts
    cdef index_t[::1] order
    cdef Py_ssize_t a, m = key.shape[0]
    cdef index_t v, previous = 0
    cdef bint is_sorted = True
    with nogil:
        for a in range(m):
            is_sorted &= key[a] >= previous
            previous = key[a]
            first[previous + 2] += 1
            spend(counter, 1)
        for v in range(n):
            first[v + 2] += first[v + 1]
    if is_sorted:
        return starts[1:], None
    permutation = np.empty(m, np.int32)
    order = permutation
    with nogil:
        for a in range(m):
            if a + 32 < m:
                prefetch(&order[0] + first[key[a + 32] + 1])
            order[first[key[a] + 1]] = a
            first[key[a] + 1] += 1
            spend(counter, 1)
    return starts[:n + 1], permutation


def crossing_arcs(const index_t[::1] first, const index_t[::1] order, const index_t[::1] head,
                  const index_t[::1] side, bint leaving):
    """Return (arcs, their tails) for the arcs that enter or leave `side`, grouped by tail."""
    cdef index_t n = first.shape[0] - 1, v, stop, end, p, q, a, count = 0, room = 256 + n
    cdef Arena arena = Arena()
    cdef uint8_t* inside = <uint8_t*>memset(arena.take(n, 1), leaving, n)  # the sink side
    cdef index_t* arcs
    cdef index_t* tails
    cdef bint permuted = order is not None
    for p in range(side.shape[0]):
        inside[side[p]] = not leaving
    while True:  # twice at most: the first pass counts what it has no room for
        arcs = <index_t*>arena.take_sparse(room, sizeof(index_t))
        tails = <index_t*>arena.take_sparse(room, sizeof(index_t))
        stop = 0
        with nogil:
            while stop < n:
                # A run of tails outside is one loop: the end of each list would be mispredicted.
                v = stop
                while stop < n and not inside[stop]:
                    stop += 1
                p, end = first[v], first[stop]
                while p < end:
                    if not permuted and p + 8 <= end and not any_of_eight(inside, &head[p]):
                        p += 8
                        continue
                    for q in range(p, min(p + 8, end)):
                        a = order[q] if permuted else q
                        if inside[head[a]]:
                            while first[v + 1] <= q:
                                v += 1
                            if count < room:
                                arcs[count] = a
                                tails[count] = v
                            count += 1
                    p += 8
                stop += 1
        if count <= room:
            return index_array(arcs, count), index_array(tails, count)
        room, count = count, 0


def incident_arcs(const index_t[::1] first, const index_t[::1] order, const index_t[::1] side,
                  const index_t[::1] other_end=None):
    """The arcs in the lists of `side`, in time for those lists alone.

    With `other_end`, just those that lead out of `side`, which must then be sorted.
    """
    cdef index_t size = side.shape[0], i, p, a, low, span, count = 0
    for i in range(size):
        count += first[side[i] + 1] - first[side[i]]
    cdef Arena arena = Arena()
    cdef index_t* arcs = <index_t*>arena.take(count, sizeof(index_t))
    count = 0
    for i in range(size):
        for p in range(first[side[i]], first[side[i] + 1]):
            arcs[count] = a = p if order is None else order[p]
            low, span = 0, size
            while other_end is not None and span > 1:
                low += span // 2 * (side[low + span // 2] <= other_end[a])
                span -= span // 2
            count += other_end is None or side[low] != other_end[a]
    return index_array(arcs, count)


cdef inline bint any_of_eight(const uint8_t* flags, const index_t* items) noexcept nogil:
    cdef uint8_t some = 0
    for i in range(8):
        some |= flags[items[i]]
    return some


def distances(const index_t[::1] first, const index_t[::1] order, const index_t[::1] head,
              const index_t[::1] starts):
    """The fewest arcs from a start to each vertex, or -1 if there is no path."""
    cdef index_t n = first.shape[0] - 1, i, p, v, w, seen = starts.shape[0], scanned = 0
    cdef Arena arena = Arena()
    cdef WorkCounter counter = WorkCounter()
    cdef index_t* queue = <index_t*>arena.take(n, sizeof(index_t))
    cdef bint permuted = order is not None
    result = np.full(n, -1, np.int32)
    cdef index_t[::1] distance = result
    for i in range(seen):
        queue[i], distance[starts[i]] = starts[i], 0
    with nogil:
        while scanned < seen:
            v, scanned = queue[scanned], scanned + 1
            for p in range(first[v], first[v + 1]):
                w = head[order[p] if permuted else p]
                if distance[w] < 0:
                    distance[w], queue[seen] = distance[v] + 1, w
                    seen += 1
            spend(counter, 1 + first[v + 1] - first[v])
    return result
