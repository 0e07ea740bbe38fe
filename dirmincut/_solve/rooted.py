"""The deterministic searches for a rooted cut. Each takes the slack, as `Scale.slack` gives it."""

from .._core.hao_orlin import HaoOrlin
from .._core.preflow import Preflow
from .._core.residual import Residual
from .._core.sweep import Sweep
from .found import Found, Rooted
from .watch import Watch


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
        collect(sweep, flipped, found)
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
        collect(search, problem.flipped, found)
    found.lower = found.value


def collect(search: Sweep | HaoOrlin, flipped: bool, found: Found) -> None:
    found.offer(search.bound, search.sink_side, flipped)
    found.flows += search.flows
