"""A maximum flow between two sets of vertices, by any of the flow kernels."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

import numpy as np

from ..._core.base.arrays import Indices, mask_of
from ..._core.base.resources import WorkCounter
from ..._core.flow.decomposition import settle
from ..._core.flow.dinic import Dinic
from ..._core.flow.incremental_bfs import IncrementalBFS
from ..._core.flow.layouts import Residual
from ..._core.flow.pseudoflow import Pseudoflow
from ..._core.flow.push_relabel import PushRelabel
from ..._core.flow.residual import ResidualGraph
from ..._model.partition import Partition
from .flow_problem import FlowProblem, MaximumFlow
from .reductions import in_a_sample, through_a_hub


class Kernel(Protocol):
    def run(self) -> object:
        """Deliver all the excess that can be."""


KERNELS: dict[str, Callable[[ResidualGraph], Kernel]] = {
    "pseudoflow": Pseudoflow,
    "incremental_bfs": IncrementalBFS,
    "dinic": Dinic,
    "push_relabel": PushRelabel,
}
ALGORITHMS = ("auto", *KERNELS)
# Terminals with this share of all arcs, as in an image, are worth a residual graph without them.
_TERMINAL_SHARE = 1 / 32
_STRIDE = 101
_ARCS_FOR_A_SAMPLE = 2**18
# If a start no longer fits on this share of the arcs, to mend it takes longer than a cold solve.
_OVERFULL, _OVERFULL_IF_THIN = 1 / 100, 1 / 2000
_CROWDED = 1 / 4  # the share of the vertices that have an excess or a deficit
DENSE = 64  # arcs to a vertex; each orphan of the search would scan them all


def deliver(residual: Residual, warm: bool = False) -> IncrementalBFS | None:
    """The method "auto": the incremental search where paths are short or few, else pseudoflow.

    It is `warm` if most of the excess has been delivered. Return the search if that was enough.
    """
    thin = residual.is_thin()
    if warm or _is_worth_a_cold_search(residual, thin):
        search = IncrementalBFS(residual)
        if search.attempt(warm, thin):
            return search
        del search
    Pseudoflow(residual).run(thin)
    return None


def _is_worth_a_cold_search(residual: Residual, thin: bool) -> bool:
    if residual.size >= DENSE * residual.n or residual.is_confined():
        return False
    # Where a thin graph has excess or deficit all along, much of it must go far.
    return not (thin and np.count_nonzero(residual.excesses) > _CROWDED * residual.n)


def maximum_flow(
    problem: FlowProblem, algorithm: str, counter: WorkCounter, with_amounts: bool = False
) -> MaximumFlow:
    structure, capacity, start = problem.structure, problem.capacity, problem.start
    solve = partial(maximum_flow, algorithm=algorithm, counter=counter, with_amounts=with_amounts)
    dense = len(capacity) > max(_ARCS_FOR_A_SAMPLE, DENSE * structure.n)
    if algorithm == "auto" and dense and start is None and (flow := in_a_sample(problem, solve)):
        return flow
    omitted, residual = _take_residual_graph(problem, counter)
    load = partial(residual.load, capacity, problem.sources, problem.sinks)
    if not load():
        return through_a_hub(problem, solve)
    if start is not None and (overfull := np.count_nonzero(start > capacity)):
        most = _OVERFULL_IF_THIN if residual.is_thin() else _OVERFULL
        start = start if overfull <= 1 + most * len(capacity) else None
    if start is not None and not residual.add_flow(start, capacity):
        load()
    if algorithm == "auto":
        deliver(residual, warm=start is not None)
    else:
        KERNELS[algorithm](residual).run()
    cut = Partition(residual.reachable(problem.largest), lists_sources=not problem.largest)
    flow = MaximumFlow(residual.supply - residual.undelivered(), cut, None)
    if with_amounts:
        flow.amounts, excess = residual.pseudoflow(capacity)
        settle(structure.first, structure.order, structure.head, flow.amounts, excess, counter)
    residual.counter = WorkCounter()  # the call's own would keep its progress function alive
    structure.cache["residual graph"] = omitted, residual
    return flow


def _take_residual_graph(
    problem: FlowProblem, counter: WorkCounter
) -> tuple[Indices | None, ResidualGraph]:
    """The one that the last solve left, if it fits, and the terminals whose arcs it omits.

    It is taken out of the cache, so that another thread builds its own.
    """
    structure, terminals = problem.structure, np.concatenate([problem.sources, problem.sinks])
    omitted, residual = structure.cache.pop("residual graph", (None, None))
    if residual is not None and (omitted is None or np.array_equal(omitted, terminals)):
        residual.counter = counter
        return omitted, residual
    omitted = terminals if residual is None and _has_many_terminal_arcs(problem) else None
    return omitted, ResidualGraph(
        structure.first, structure.order, structure.head, counter, omitted
    )


def _has_many_terminal_arcs(problem: FlowProblem) -> bool:
    """Those into the sinks are estimated from a sample, whose stride falls in with no pattern."""
    first, head = problem.structure.first, problem.structure.head
    leaving = (first[problem.sources + 1] - first[problem.sources]).sum()
    entering = np.count_nonzero(mask_of(problem.structure.n, problem.sinks)[head[::_STRIDE]])
    return bool(leaving + _STRIDE * entering > _TERMINAL_SHARE * len(head))
