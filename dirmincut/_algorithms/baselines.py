"""The classical rooted cuts, which the others are measured against: Hao-Orlin and Gabow."""

import math

import numpy as np

from .._core.base.arrays import INFINITE
from .._core.baselines.gabow import MatroidIntersection
from .._core.baselines.hao_orlin import HaoOrlin
from .._core.flow.residual import ResidualGraph
from .._core.graph import scans
from .._runtime.scheduler import Scheduler
from .arcs import Arcs
from .batches import search_all
from .incumbent import Incumbent
from .rooted import RootedProblem
from .sweep.sweeper import local_flow

# With k trees the time grows like k * k * n. This also keeps the kernel's indices in 32 bits.
_MOST_WORK = 2**32


def hao_orlin(problem: RootedProblem, best: Incumbent, scheduler: Scheduler) -> None:
    arcs, counter = Arcs.of(problem.network), scheduler.monitor.counter()
    structure, nobody = arcs.structure(), problem.sources[:0]
    residual = ResidualGraph(structure.first, structure.order, structure.head, counter)
    residual.load(arcs.capacity, nobody, nobody)
    search = HaoOrlin(residual, problem.sources, best.value)
    try:
        search.run()
    finally:
        problem.offer(best, search.bound, search.sink_side)
        best.flows += search.flows
    best.lower = best.value


class TooHeavy(ValueError):
    """The cut needs more trees than can be built in any useful time."""


def gabow_cut(problems: list[RootedProblem], best: Incumbent, scheduler: Scheduler) -> int:
    """Improve `best`, and return a lower bound."""
    try:
        return min(search_all(gabow, [each], best, scheduler) for each in problems)
    except TooHeavy:  # unless the other direction's cut is light enough to bound this one
        return min(search_all(gabow, [each], best, scheduler) for each in reversed(problems))


def gabow(problem: RootedProblem, best: Incumbent, scheduler: Scheduler) -> None:
    """One spanning tree for each unit of the cut's weight: the weights' gcd."""
    sinks = problem.sinks()
    n = len(sinks) + 1
    number = np.zeros(problem.network.n, np.int32)  # all sources become vertex 0
    number[sinks] = np.arange(1, n)
    head, tail, capacity = problem.network.reversed().arcs()
    kept = number[head] > 0
    tail, head, capacity = number[tail[kept]], number[head[kept]], capacity[kept]
    finite = capacity < INFINITE
    unit = int(np.gcd.reduce(capacity[finite])) or 1
    capacity[finite] //= unit

    limit = math.isqrt(_MOST_WORK // n)
    most = INFINITE if best.value == INFINITE else -(-best.value // unit)
    if most > limit:
        # Look ahead, so as not to refuse only after building all the trees that are allowed.
        preview = Incumbent(best.value)
        local_flow(problem, preview, scheduler)
        if preview.value == INFINITE:
            best.lower = INFINITE
            return
        if preview.value >= limit * unit:
            raise TooHeavy(
                f"method 'gabow' builds a tree for each unit of the cut's weight: on {n:,} "
                f"vertices it takes cuts below {limit * unit:,}, but this rooted cut is heavier; "
                "use method='auto'"
            )
        most = limit

    first = scans.group_by(n, head)[0]
    trees = MatroidIntersection(first, tail, head, capacity, most, scheduler.monitor.counter())
    try:
        trees.run()
    finally:
        best.trees += trees.size
    if trees.sink_side is not None:
        problem.offer(best, trees.size * unit, sinks[trees.sink_side - 1])
    best.lower = best.value
