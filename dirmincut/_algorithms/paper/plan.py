"""What all steps of one run share: the incumbent, the caller's choices and a record."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from typing import Any

from ..._core.base.arrays import Indices
from ..._runtime.scheduler import Scheduler
from ..flow.sinks import BlackBox
from ..incumbent import Incumbent, goal_for
from .failure_budget import FailureBudget, Sample


@dataclass(frozen=True, slots=True)
class PaperTuning:
    """None of these affects the answer's guarantee. Tests and ablations change them."""

    contracts: bool = True
    greedy_trees: int = 512  # after which the greedy packing has stalled
    looks: int = 64  # trees that one solve may check ahead of time, in the hope of a better guess
    rounds: bool = True  # for the packing
    resolution: int = 512  # the guess is divided into this many steps at first
    # Flows run in sparsifiers if rounding leaves at most this share of the arcs,
    most_left: float = 1 / 2
    most_roundings: int = 8  # but in the exact weights once so many have left a search in doubt.


DEFAULT_PAPER_TUNING = PaperTuning()


@dataclass(slots=True)
class Record:
    """The fields that "sparsify" adds to `stats`; see docs/paper.md."""

    found_by: str = "degree"
    k: int = 0
    sampled: int = 0
    every_sink: bool = False  # no step sets it, but programs may read it
    rounded_flows: int = 0
    found_locally: bool = False
    # These three are of the sparsifier with the most arcs.
    arcs_kept: int = 0
    tau: float = 0
    contracted: int = 0

    def note_sparsifier(self, arcs: int, tau: int, contracted: int) -> None:
        if arcs >= self.arcs_kept:
            self.arcs_kept, self.tau, self.contracted = arcs, tau, contracted

    def fields(self, exponent: int = 0) -> dict[str, Any]:
        """With tau in the caller's weights, which were scaled by ``2**exponent``."""
        return asdict(self) | {"tau": math.ldexp(self.tau, -exponent) if exponent else self.tau}


# An s-t cut is one flow, to a sample of one.
PAIR_RECORD = Record("sampling", sampled=1)


@dataclass(slots=True)
class Plan:
    best: Incumbent
    budget: FailureBudget
    flow: BlackBox
    slack: float
    scheduler: Scheduler
    tuning: PaperTuning = DEFAULT_PAPER_TUNING
    record: Record = field(default_factory=Record)
    _looks: int = 0

    @property
    def goal(self) -> int:
        """The cut that is sought weighs less than this. It is 0 once the search is over."""
        return 0 if self.best.timed_out else goal_for(self.best.value, self.slack)

    @contextmanager
    def step(self, name: str) -> Iterator[None]:
        """Credit any lighter cut to the step of that name."""
        before = self.best.value
        try:
            yield
        finally:
            if self.best.value < before:
                self.record.found_by = name

    def sample(self, candidates: Indices, size: int) -> Sample:
        """One sample of sinks serves all roots and directions, as only one cut is sought."""
        sample = self.budget.hitting_set(candidates, size)
        self.record.sampled += len(sample.sinks)
        return sample

    def may_look(self) -> bool:
        """Take one from the allowance of trees that are checked ahead of time."""
        self._looks += 1
        return self._looks <= self.tuning.looks

    def take_side(self, found: Incumbent, n: int, rounded: bool = False) -> Indices | None:
        """Count the work of a search in another graph, of n vertices. Return its sink side."""
        cut, found.cut = found.cut, None
        self.best.merge(found)
        self.record.rounded_flows += found.flows if rounded else 0
        return None if cut is None else cut.sink_side(n)
