"""Searches that run side by side and share their bounds, with the same outcome on any threads.

Each lane has a clock that counts its steps. It learns of another's cut only when its own clock is
well past the time of that find, and it waits if the other has yet to get that far. So what a lane
knows never depends on the speed of a thread, and the lag makes waiting rare.
"""

import threading
from collections.abc import Iterator, Sequence
from functools import partial

from .._core.runtime import Meter
from .crew import Crew, Group
from .found import Found
from .watch import OutOfTime

_CHEAP_PASSES = 3


class Lane:
    """`search` improves `found` and pauses often. In a pause, `found.value` may be lowered."""

    def __init__(self, search: Iterator[None], found: Found, meter: Meter) -> None:
        self.search, self.found, self.meter = search, found, meter
        self.clock = 0
        self.running = self.done = False
        self.bounds = [(0, found.value)]  # (clock, value) at the start and after each fall

    def take_turn(self, steps: int) -> bool:
        """Go on for about that many steps. Return whether the search has ended."""
        deadline = self.meter.steps + steps
        try:
            return all(self.meter.steps < deadline for _ in self.search)
        except OutOfTime:
            self.found.timed_out, self.found.lower = True, 0
            return True


class Race:
    """Runs lanes on a graph over which one pass takes `size` steps."""

    def __init__(self, lanes: Sequence[Lane], size: int, crew: Crew) -> None:
        self._lanes, self._size, self._crew = lanes, size, crew
        self._group, self._lock = Group(), threading.Lock()

    def run(self) -> None:
        self._post([lane for lane in self._lanes if self._start_turn(lane)])
        self._crew.finish(self._group)

    def _post(self, lanes: Sequence[Lane]) -> None:
        if lanes:
            self._crew.post(self._group, [partial(self._drive, lane) for lane in lanes])

    def _drive(self, lane: Lane) -> None:
        """Take turns until the lane ends or must wait, and restart those that waited for it."""
        ready = [lane]
        while lane in ready:
            before = lane.meter.steps
            done = lane.take_turn(before // 16 + self._size // 4)
            with self._lock:
                self._end_turn(lane, lane.meter.steps - before, done)
                ready = [each for each in self._lanes if self._start_turn(each)]
            self._post([each for each in ready if each is not lane])

    def _start_turn(self, lane: Lane) -> bool:
        """Tell an idle lane what it may know, unless some of that is still to come."""
        horizon = lane.clock - lane.clock // 8 - self._size
        if lane.running or lane.done:
            return False
        if any(other.clock <= horizon and not other.done for other in self._lanes):
            return False
        for other in self._lanes:
            for clock, value in other.bounds:
                if clock <= horizon and value < lane.found.value:
                    lane.found.value, lane.found.side = value, None
        lane.running = True
        return True

    def _end_turn(self, lane: Lane, steps: int, done: bool) -> None:
        lane.clock += steps
        lane.running, lane.done = False, done
        if lane.found.value < lane.bounds[-1][1]:
            lane.bounds.append((lane.clock, lane.found.value))
            # Where the bound keeps falling, every lane would pay for finding the same cuts. So all
            # but the first skip ahead, which makes them wait for its later bounds.
            if lane is not self._lanes[0] and lane.clock > _CHEAP_PASSES * self._size:
                lane.clock *= 2
