"""The best cut that a search has seen so far."""

from dataclasses import dataclass
from typing import Any

from .._core.base.arrays import INFINITE
from .._model.partition import Partition
from .._model.results import Stats


@dataclass(slots=True)
class Incumbent:
    value: int = INFINITE  # the weight to beat
    cut: Partition | None = None  # None unless this search has beaten the weight it was given
    lower: int = 0  # no cut of the search's problem is lighter
    flows: int = 0
    trees: int = 0
    timed_out: bool = False
    stages: tuple[str, ...] = ()  # of the default method, in the order in which each first ran
    details: dict[str, Any] | None = None  # what a method adds to `stats`

    def offer(self, value: int, cut: Partition | None) -> None:
        """Keep a cut if it is strictly lighter, so that ties go to the earlier one."""
        if cut is not None and value < self.value:
            self.value, self.cut = value, cut

    def note(self, stage: str) -> None:
        if stage not in self.stages:
            self.stages += (stage,)

    def merge(self, other: "Incumbent") -> None:
        """Take over all but the lower bound, which belongs to another problem."""
        self.offer(other.value, other.cut)
        self.flows += other.flows
        self.trees += other.trees
        self.timed_out |= other.timed_out
        for stage in other.stages:
            self.note(stage)

    def stats(self, method: str, seed: int | None = None) -> Stats:
        stats = Stats(
            method=method, flows=self.flows, trees=self.trees, seed=seed, timed_out=self.timed_out
        )
        if method == "auto" and self.stages:
            stats["stages"] = list(self.stages)
        if self.details:
            stats.update(self.details)
        return stats


def goal_for(bound: int, slack: float) -> int:
    """Only a cut lighter than this is a reason to give up one that weighs `bound`."""
    return bound if bound == INFINITE else bound - int(bound * slack)
