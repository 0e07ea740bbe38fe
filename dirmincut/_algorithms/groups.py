"""The maximal vertex sets whose induced subgraphs have no cut, or no separator, below a level."""

import math
from fractions import Fraction
from functools import partial

import numpy as np

from .._core.base.arrays import INFINITE, Indices
from .._core.base.resources import WorkCounter
from .._core.graph.network import Network
from .._core.groups.splitting import Splitter
from .._core.vertex.carving import Piece
from .._model.graph import Graph
from .._model.question import Question
from .._model.structure import Structure
from .._runtime.monitor import Monitor
from .._runtime.scheduler import Scheduler
from .incumbent import Incumbent
from .rooted import rooted_problems
from .scaling import Scale
from .sweep.stages import staged_sweep
from .vertex.split import simple_structure

_PASSES = 32  # for a plain sweep, before the stages of `min_cut` take over


def group_numbers(graph: Graph, k: Fraction | float, scheduler: Scheduler) -> Indices:
    """For each vertex, a number that it shares with its group. `k` is a float only if infinite."""
    if k <= 0 or graph.n < 2:
        return np.zeros(graph.n, np.int32)
    scale = Scale.fitting(graph._weights, k)
    capacity, goal = scale.capacities(round_up=True), scale.below(k)
    if goal == INFINITE:  # above every finite cut
        capacity, goal = (graph.weight == math.inf).astype(np.int64), 1
    network = graph._structure.network(capacity)
    scheduler.monitor.poll()
    light_cut = partial(_light_cut, goal, scheduler)
    splitter = Splitter(network, goal, _PASSES, light_cut, scheduler.monitor.counter())
    return splitter.run()


def _light_cut(goal: int, scheduler: Scheduler, network: Network) -> Indices | None:
    best = Incumbent(goal)
    with scheduler.monitor.detour():
        staged_sweep(rooted_problems(network, Question()), best, scheduler)
    return None if best.cut is None else best.cut.sink_side(network.n)


def vertex_groups(structure: Structure, k: int, monitor: Monitor) -> list[Indices]:
    """The maximal sets of more than k vertices without a separator of fewer than k, sorted."""
    n, everyone = structure.n, np.arange(structure.n, dtype=np.int32)
    if k >= n or k == 0:
        return [everyone] if k < n else []
    monitor.poll()
    simple, symmetric = simple_structure(structure)
    groups, left = [], n  # the vertices of the pieces to come, some of them counted twice
    counter = WorkCounter(lambda _: monitor.poll(1 - left / n))
    pieces = [Piece(everyone, simple.first, simple.head, k, symmetric, counter)]
    while pieces:
        piece = pieces.pop()
        group, parts = piece.settle()
        if group is not None:
            groups.append(group)
        pieces += parts
        left += sum(len(part.names) for part in parts) - len(piece.names)
    return groups
