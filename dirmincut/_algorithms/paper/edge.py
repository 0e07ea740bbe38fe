"""Theorem 1.1: the case split on k, the size of the minimum cut's sink side."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from ..._core.base.arrays import Indices, complement
from ..._core.graph.network import Network
from ..._runtime.monitor import OutOfTime
from ..arcs import Arcs
from ..batches import search_all
from ..flow.sinks import flows_to_sinks
from ..incumbent import Incumbent
from ..rooted import RootedProblem
from .edge_sparsifier import EdgeSparsifier, search_in_sparsifiers
from .failure_budget import Sample
from .plan import Plan
from .rounding import rounding_pays
from .unbalanced import contract, pack_greedily, unbalanced_case

# Flows that are not local are dealt into tasks. The answer depends on how, so `workers` has no say.
_SINKS_PER_TASK = 64
_MOST_TASKS = 16


def paper_cut(problems: list[RootedProblem], k: int | None, plan: Plan) -> None:
    """Improve `plan.best`. A global cut is two rooted problems, which take each step in turn."""
    network = problems[0].network
    plan.record.k = k = min(network.n, k or default_split(network))
    try:
        plan.scheduler.monitor.poll()
        # Small sides go first where that is quick, since a lighter cut makes every flow easier.
        settled = [
            len(problem.sinks()) <= network.n // 8 and pack_greedily(problem, most, plan)
            for problem, most in _contracted(problems, k, plan)
        ]
        # No lighter cut holds a sink that has had its flow, so those sinks join the root.
        sinks = balanced_case(problems, k, plan)
        unsettled = [
            replace(problem, sources=np.concatenate([problem.sources, sinks]))
            for problem, is_settled in zip(problems, settled, strict=True)
            if not is_settled
        ]
        for problem, most in _contracted(unsettled, k, plan):
            unbalanced_case(problem, most, plan)
    except OutOfTime:
        plan.best.timed_out = True


def _contracted(
    problems: list[RootedProblem], k: int, plan: Plan
) -> list[tuple[RootedProblem, int]]:
    each = partial(contract, k=k, goal=plan.goal, tuning=plan.tuning)
    return plan.scheduler.map(each, problems) if problems else []


def default_split(network: Network) -> int:
    """The paper's k, which balances the two cases if a flow takes O(m + n^1.5) time."""
    return math.ceil(math.cbrt(network.m) + math.sqrt(network.n))


def balanced_case(problems: list[RootedProblem], k: int, plan: Plan) -> Indices:
    """Find the cut sought if it has more than k sinks, since a sample then holds one of them.

    Return that sample. If the cut has at most k sinks, it has been found or holds none of those.
    """
    candidates, network = problems[0].sinks(), problems[0].network
    if len(candidates) <= k or not plan.goal:
        return candidates[:0]
    sample = plan.sample(candidates, k + 1)
    with plan.step("sampling"):
        if rounding_pays(lambda: Arcs.of(network).capacity, plan):
            for problem in problems:
                _flows_in_sparsifiers(problem, sample, plan)
        else:
            _flows(problems, sample.sinks, plan.slack, plan, plan.best)
    return sample.sinks


def _flows(
    problems: list[RootedProblem], sinks: Indices, slack: float, plan: Plan, best: Incumbent
) -> None:
    count = 1 if plan.flow == "local_flow" else min(_MOST_TASKS, 1 + len(sinks) // _SINKS_PER_TASK)
    shares = np.array_split(sinks, count)
    tasks = [
        replace(problem, sources=np.concatenate([problem.sources, *shares[:i]]), terminals=share)
        for i, share in enumerate(shares)
        for problem in problems
    ]
    search_all(partial(flows_to_sinks, flow=plan.flow, slack=slack), tasks, best, plan.scheduler)


def _flows_in_sparsifiers(problem: RootedProblem, sample: Sample, plan: Plan) -> None:
    """The balanced case of Theorem 1.2: each range of sizes has its own sinks and sparsifier.

    Large sides go first. They need the fewest flows, and their sinks join the root for the rest.
    """
    arcs, sources = Arcs.of(problem.network), problem.sources

    def search(sinks: Indices, sparsifier: EdgeSparsifier, lightest: Incumbent) -> None:
        network = sparsifier.with_star().network(plan.scheduler.monitor)
        sparse = RootedProblem(network, complement(arcs.n, sparsifier.kept))
        _flows([sparse], sinks[np.isin(sinks, sparsifier.kept)], 0, plan, lightest)

    offer = partial(problem.offer, plan.best)
    for k, sinks in sample.by_size():
        search_in_sparsifiers(arcs, sources, k, plan, partial(search, sinks), offer)
        sources = np.concatenate([sources, sinks])
