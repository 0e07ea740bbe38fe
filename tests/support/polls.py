"""Stop a call at a counted poll, however fast it is.

Within these blocks the kernels poll every few steps, and the clock of `time_limit` and `progress`
moves only at a poll, by one second. So ``time_limit=3`` ends at the third, and each one reports.
"""

import itertools
import signal
import time
from contextlib import contextmanager
from types import SimpleNamespace
from unittest import mock

from dirmincut._core.base.resources import poll_every
from dirmincut._runtime import monitor


@contextmanager
def a_second_for_each_poll(steps=256, on_poll=lambda count: None):
    """Yields a clock, whose `polls` counts them. They come every `steps` steps of a kernel."""
    clock = SimpleNamespace(polls=0, time=time.time, monotonic=lambda: clock.polls)
    counts, poll = itertools.count(1), monitor.Monitor.poll

    def counted(self, done=0):
        count = next(counts)
        clock.polls = max(clock.polls, count)
        on_poll(count)
        poll(self, done)

    usual = poll_every(steps)
    try:
        with (
            mock.patch.object(monitor, "time", clock),
            mock.patch.object(monitor.Monitor, "poll", counted),
        ):
            yield clock
    finally:
        poll_every(usual)


@contextmanager
def interrupt_at_poll(wanted, steps=256):
    """Send a real Ctrl-C, from whichever thread makes that poll."""

    def interrupt(count):
        if count == wanted:
            signal.raise_signal(signal.SIGINT)

    # A process that a shell starts in the background ignores SIGINT.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with a_second_for_each_poll(steps, interrupt) as clock:
            yield clock
    finally:
        signal.signal(signal.SIGINT, inherited)
