"""`method="auto"`: the sweep, under budgets that are counted in passes over the network."""

from collections.abc import Sequence

import numpy as np

from .._core.arrays import INFINITE, Indices
from .._core.hao_orlin import HaoOrlin
from .._core.network import Network
from .._core.preflow import Preflow
from .._core.residual import Residual
from .._core.sweep import Sweep
from .._model.graph import Graph
from .._model.question import Question
from .directions import directions, lightest_vertex, network_of, skipping_mirror
from .found import Found, Rooted, single
from .rooted import collect, start_sweep
from .scaling import Scale
from .watch import Watch

# Long searches in a large graph wait on memory at every step. If much is left after this many
# passes, it pays to start again on that, numbered for locality.
_PASSES_AS_NUMBERED = 4
_CACHED_VERTICES = 2**16
_LONG_SEARCH = 100
# Then the sweep runs alone for about as long as Hao-Orlin needs on an easy graph.
_PASSES_ALONE = 128
_PASSES_PER_TURN = 8
_UNLIMITED = Watch()


def default_cut(graph: Graph, question: Question, scale: Scale) -> Found:
    """A global or rooted cut with no options, without the overhead of running tasks."""
    problems = directions(network_of(graph, scale), question)
    best, slack = lightest_vertex(problems), scale.slack(0)

    def solve(chosen: Sequence[Rooted]) -> int:
        for problem in chosen:
            portfolio(slack, problem, best, _UNLIMITED)
        return best.lower  # goals only fall, so the last holds for all

    best.lower = skipping_mirror(problems, best, scale.exact, solve)
    return best


def portfolio(slack: float, problem: Rooted, found: Found, watch: Watch) -> None:
    joined = _solve(slack, problem, found, watch, may_give_up=True)
    if joined is None:
        return
    rest, vertices = _renumbered(problem, joined, watch)
    in_rest = Found(found.value)
    try:
        _solve(slack, rest, in_rest, watch, may_give_up=False)
    finally:
        if in_rest.side is not None:
            in_rest.side = vertices[in_rest.side - 1]
        found.merge(in_rest)
    found.lower = in_rest.lower


def _solve(
    slack: float, problem: Rooted, found: Found, watch: Watch, may_give_up: bool
) -> Indices | None:
    """Solve the problem, or return the source side so far if renumbering will pay."""
    size = problem.network.n + problem.network.m
    state, sweep = start_sweep(problem, found.value, slack, watch)
    try:
        if not sweep.run(_PASSES_AS_NUMBERED * size):
            much_left = state.waiting > max(_CACHED_VERTICES, problem.network.n // 2)
            if may_give_up and much_left and sweep.depth >= _LONG_SEARCH:
                return state.source_side()
            # Hao-Orlin must be free to choose its sinks, so it cannot help with terminals.
            if not sweep.run(_PASSES_ALONE * size if problem.terminals is None else INFINITE):
                _take_turns(problem, state, sweep, found, watch)
    finally:
        collect(sweep, problem.flipped, found)
    found.lower = sweep.goal
    return None


def _take_turns(problem: Rooted, state: Preflow, sweep: Sweep, found: Found, watch: Watch) -> None:
    """Give Hao-Orlin as many steps as the sweep, until either is done.

    It starts from the sweep's source side and goal, and hands back any lighter cut.
    """
    network = problem.network
    turn = _PASSES_PER_TURN * (network.n + network.m)
    residual = Residual(network.n, *network.arcs(), watch.meter())
    rival = HaoOrlin(residual, state.source_side(), sweep.goal)
    finished = False
    while not finished:
        finished = rival.run(turn)
        if rival.bound < sweep.goal:
            found.offer(rival.bound, rival.sink_side, problem.flipped)
            sweep.tighten(rival.bound)
        finished = finished or sweep.run(turn)
    found.flows += rival.flows


def _renumbered(problem: Rooted, joined: Indices, watch: Watch) -> tuple[Rooted, Indices]:
    """The problem with `joined` contracted to vertex 0, and the old names of the others."""
    vertices = problem.network.local_order(joined, watch.meter())
    number = np.zeros(problem.network.n, np.int32)
    number[vertices] = np.arange(1, len(vertices) + 1)
    tail, head, capacity = problem.network.arcs()
    tail, head = number[tail], number[head]
    capacity[head == 0] = 0
    terminals = problem.terminals
    if terminals is not None:
        terminals = number[terminals][number[terminals] > 0]
    network = Network.from_arcs(len(vertices) + 1, tail, head, capacity)
    return Rooted(network, single(0), terminals, problem.flipped), vertices
