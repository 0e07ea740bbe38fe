"""What every kernel needs from its surroundings: memory, and a way to be stopped."""
cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy, memset

from .common cimport index_t

import numpy as np


cdef extern from "platform.h" nogil:
    void* dmc_allocate(size_t size)
    const size_t DMC_SHARED_CHUNK

cdef int64_t STEPS_PER_POLL = 1 << 19


def poll_every(int64_t steps):
    """Set the steps between polls, and return what they were. Tests stop small solves with it."""
    global STEPS_PER_POLL
    before, STEPS_PER_POLL = STEPS_PER_POLL, steps
    return before


@cython.final
cdef class Arena:
    """Owns a kernel's buffers and frees them together, also after an exception."""

    def __dealloc__(self):
        for i in range(self.count):
            free(self.blocks[i])

    cdef void* take(self, size_t count, size_t size) except NULL:
        cdef size_t padded = (count * size + 16) & ~15
        if padded > DMC_SHARED_CHUNK // 2:
            return self.keep(dmc_allocate(count * size), count * size)
        if padded > self.chunk_room:
            self.chunk = <char*>self.keep(malloc(DMC_SHARED_CHUNK), DMC_SHARED_CHUNK)
            self.chunk_room = DMC_SHARED_CHUNK
        self.chunk += padded
        self.chunk_room -= padded
        return self.chunk - padded

    cdef void* take_sparse(self, size_t count, size_t size) except NULL:
        """For a buffer that stays mostly untouched, where huge pages would be cleared in vain."""
        if count * size <= DMC_SHARED_CHUNK:
            return self.take(count, size)
        return self.keep(malloc(count * size), count * size)

    cdef void* keep(self, void* block, size_t size) except NULL:
        if self.count == MAX_BLOCKS:
            free(block)
            raise RuntimeError("a kernel took more buffers than an Arena holds")
        if block == NULL:
            raise MemoryError(f"cannot allocate {size:,} bytes of workspace")
        self.blocks[self.count] = block
        self.count += 1
        return block

    cdef void* take_zeroed(self, size_t count, size_t size) except NULL:
        return memset(self.take(count, size), 0, count * size)


@cython.final
cdef class WorkCounter:
    """Counts one thread's work, and now and then lets Python interrupt it.

    `on_poll(done)` may raise; the exception unwinds the kernel like Ctrl-C does.
    """

    def __init__(self, on_poll=None):
        self.on_poll = on_poll
        self.next_poll = STEPS_PER_POLL

    cdef int poll(self) except -1 nogil:
        self.next_poll = self.steps + STEPS_PER_POLL
        with gil:
            PyErr_CheckSignals()
            if self.on_poll is not None:
                self.on_poll(self.done)
        return 0

    def spend(self, int64_t steps):
        """Count work that was done in Python."""
        spend(self, steps)


cdef object index_array(const index_t* items, Py_ssize_t count):
    """Copy `items` into a new NumPy array."""
    array = np.empty(count, np.int32)
    cdef index_t[::1] view = array
    if count:
        memcpy(&view[0], items, count * sizeof(index_t))
    return array
