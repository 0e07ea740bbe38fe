"""Reduce a global or rooted vertex cut to rooted edge cuts of the split graph.

A global cut follows Even (1975). Take heavy vertices until they outweigh the best cut; call them
the anchors. A lighter separator misses some of them. If all that it misses lie on one side, one
sweep from all the anchors finds it. If not, it separates the first anchor that it misses from a
later one, and holds all the earlier ones, which can therefore be deleted and paid for.

With terminals, only they are anchors and sinks. If all of them are anchors, each side has one.
"""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from ..._core.base.arrays import INFINITE, Indices, indices_of, single
from ..._core.graph.network import Network
from ..._model.question import Question
from ..incumbent import Incumbent
from ..rooted import RootedProblem
from .split import VertexGraph


@dataclass(frozen=True, slots=True)
class Task:
    reverse: bool
    sinks: Indices
    root: int | None = None  # a position among the anchors; None for all of them at once
    paid: int = 0  # the weight of the anchors before it


class Anchors:
    """For a rooted cut, the anchors are the caller's sources or sinks, and cannot be cut."""

    def __init__(
        self, graph: VertexGraph, network: Network, question: Question, bound: int
    ) -> None:
        """`network` is the split graph. Separators of `bound` or more may be missed."""
        self.graph, self._network = graph, network
        pinned = question.sinks if question.sources is None else question.sources
        self.is_global = pinned is None
        self._terminals = graph.terminal_mask(question.terminals)
        self.vertices, self._paid = (
            _choose(graph, indices_of(self._terminals), bound) if pinned is None else (pinned, [])
        )
        self._directions = (False, True) if pinned is None else (question.sources is None,)

    def from_all(self) -> list[Task]:
        others = self._terminals.copy()
        others[self.vertices] = False
        return [Task(reverse, indices_of(others)) for reverse in self._directions]

    def between(self) -> list[Task]:
        return [
            Task(reverse, self.vertices[root + 1 :], root, paid)
            for root, paid in enumerate(self._paid[: len(self.vertices)])
            for reverse in self._directions
        ]

    def problem(self, task: Task) -> RootedProblem:
        # Turning the split graph round swaps each vertex's entry and exit.
        network = self._network.reversed() if task.reverse else self._network
        entry, exit_ = int(task.reverse), int(not task.reverse)
        anchors, root, deleted = self.vertices, task.root, None
        if root is None:
            # An entry that is no source could end up on a sink side, and its vertex with it.
            sources = 2 * anchors + entry
            if not self.is_global:
                sources = np.concatenate([sources, 2 * anchors + exit_])
        else:
            sources = 2 * anchors[root : root + 1] + exit_
            deleted = np.concatenate([2 * anchors[:root], 2 * anchors[:root] + 1])
        return RootedProblem(network, sources, 2 * task.sinks + entry, split=True, deleted=deleted)

    def unpaid(self, task: Task, best: Incumbent) -> Incumbent:
        """The incumbent of the task's own problem."""
        # No finite separator reaches INFINITE, so there is no need to take anything off that.
        return Incumbent(INFINITE if best.value == INFINITE else max(0, best.value - task.paid))

    def report(self, task: Task, unpaid: Incumbent, best: Incumbent) -> None:
        best.flows += unpaid.flows
        for stage in unpaid.stages:
            best.note(stage)
        best.lower = min(INFINITE, unpaid.lower + task.paid)
        if unpaid.cut is not None:
            graph = self.graph.reversed() if task.reverse else self.graph
            copies = unpaid.cut.sink_side(self._network.n) ^ np.int32(task.reverse)
            cut = graph.cut_behind(copies, self.vertices[: task.root or 0])
            best.offer(unpaid.value + task.paid, cut)


def _choose(graph: VertexGraph, terminals: Indices, bound: int) -> tuple[Indices, list[int]]:
    """The fewest terminals that weigh `bound`, or all of them, and the weight before each."""
    # Among equals, neighbours of the heaviest vertex keep the flows between anchors short.
    heaviest = single(terminals[graph.capacity[terminals].argmax()])
    distant = np.ones(graph.n, bool)
    distant[heaviest] = distant[graph.out_neighbours(heaviest)] = False
    order = terminals[np.lexsort((distant[terminals], -graph.capacity[terminals]))]
    paid = [0]
    for total in accumulate(map(int, graph.capacity[order])):
        if total >= bound:
            break
        paid.append(total)
    return order[: len(paid)], paid
