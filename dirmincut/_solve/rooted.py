"""The deterministic searches for a rooted cut. Each takes the slack, as `Scale.slack` gives it."""

from .._core.hao_orlin import HaoOrlin
from .._core.preflow import Preflow
from .._core.residual import Residual
from .._core.sweep import Sweep
from .flow import Arcs
from .found import Found, Rooted
from .sinks import flows_to_sinks
from .watch import Watch

# Alone, the sweep may scan the graph this often: about what Hao-Orlin needs on an easy graph.
_PASSES_ALONE = 48
_PASSES_PER_TURN = 8


def start_sweep(
    problem: Rooted, bound: int, slack: float, watch: Watch, journal: bool = False
) -> tuple[Preflow, Sweep]:
    state = Preflow(problem.network, watch.meter(), journal)
    state.reset(problem.sources, problem.terminals)
    sweep = Sweep(state)
    sweep.start(bound, slack)
    return state, sweep


def finish_sweep(sweep: Sweep, flipped: bool, found: Found) -> None:
    try:
        sweep.run()
    finally:
        _collect(sweep, flipped, found)
    found.lower = sweep.goal


def local_flow(slack: float, problem: Rooted, found: Found, watch: Watch) -> None:
    finish_sweep(start_sweep(problem, found.value, slack, watch)[1], problem.flipped, found)


def hao_orlin(slack: float, problem: Rooted, found: Found, watch: Watch) -> None:
    network = problem.network
    residual = Residual(network.n, *network.arcs(), watch.meter())
    search = HaoOrlin(residual, problem.sources, found.value)
    try:
        search.run()
    finally:
        _collect(search, problem.flipped, found)
    found.lower = found.value


def max_flows(slack: float, problem: Rooted, found: Found, watch: Watch) -> None:
    arcs = Arcs(problem.network.n, *problem.network.arcs())
    job = (arcs, problem.flipped, "dinic")
    flows_to_sinks(job, (problem.sources, problem.sinks()), found, watch)


def portfolio(slack: float, problem: Rooted, found: Found, watch: Watch) -> None:
    """The sweep, which Hao-Orlin joins if it takes long. They then take equal turns.

    Hao-Orlin starts from the sweep's source side and bound, and hands back any lighter cut.
    """
    if problem.terminals is not None:  # Hao-Orlin must be free to choose its sinks
        local_flow(slack, problem, found, watch)
        return
    network = problem.network
    size = network.n + network.m
    state, sweep = start_sweep(problem, found.value, slack, watch)
    fallback = None
    try:
        while not sweep.run(size * (_PASSES_PER_TURN if fallback else _PASSES_ALONE)):
            if fallback is None:
                residual = Residual(network.n, *network.arcs(), watch.meter())
                fallback = HaoOrlin(residual, state.source_side(), sweep.goal)
            finished = fallback.run(size * _PASSES_PER_TURN)
            if fallback.bound < sweep.goal:
                found.offer(fallback.bound, fallback.sink_side, problem.flipped)
                sweep.tighten(fallback.bound)
            if finished:
                break
    finally:
        _collect(sweep, problem.flipped, found)
        found.flows += fallback.flows if fallback else 0
    found.lower = sweep.goal


def _collect(search: Sweep | HaoOrlin, flipped: bool, found: Found) -> None:
    found.offer(search.bound, search.sink_side, flipped)
    found.flows += search.flows
