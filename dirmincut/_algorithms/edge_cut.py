"""The minimum edge cut: reduce the question, and hand it to the method that was asked for."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from .._core.base.arrays import INFINITE
from .._model.graph import Graph
from .._model.partition import Partition
from .._model.question import Question
from .._model.weighed_cut import WeighedCut
from .._runtime.scheduler import Scheduler
from .baselines import gabow_cut, hao_orlin
from .batches import search_all
from .flow.flow_problem import FlowProblem
from .flow.maximum_flow import KERNELS
from .flow.pair import pair_cut
from .flow.sinks import BlackBox, flows_to_sinks
from .incumbent import Incumbent
from .paper.edge import paper_cut
from .paper.failure_budget import FailureBudget
from .paper.plan import DEFAULT_PAPER_TUNING, PAIR_RECORD, PaperTuning, Plan
from .proving import prove_edge_cut, prove_pair
from .rooted import RootedProblem, lightest_vertex, network_of, rooted_problems
from .scaling import Scale, Solution, solve_scaled
from .sweep.stages import staged_sweep
from .sweep.sweeper import local_flow
from .tuning import DEFAULT_TUNING, Tuning

# Each method, and the flow algorithm that it is built on: an s-t cut is a single flow.
# For that, the method may also be the name of a flow algorithm.
METHODS = {
    "auto": "auto",
    "sparsify": None,  # the caller's `flow`
    "local_flow": "local_flow",
    "hao_orlin": "push_relabel",
    "max_flows": "dinic",
    "gabow": "dinic",
}
_WITHOUT_TERMINALS = ("sparsify", "hao_orlin", "gabow")
# For floats, the two directions of a cut count as equal if they differ by at most 2**-this.
_BALANCE_BITS = 34
# Floats whose sum is this many times the least of them may be too coarse at the scale of that sum.
_WIDE_SPREAD = 2.0**28


@dataclass(slots=True)
class EdgeOptions:
    """The checked options of `min_cut`. There is a `budget` just if the method is "sparsify"."""

    method: str = "auto"
    epsilon: float = 0
    largest: bool = False
    certify: bool = False
    k: int | None = None
    flow: BlackBox = "local_flow"
    budget: FailureBudget | None = None
    tuning: Tuning = DEFAULT_TUNING
    paper_tuning: PaperTuning = DEFAULT_PAPER_TUNING


def edge_cut(
    graph: Graph, question: Question, options: EdgeOptions, scheduler: Scheduler
) -> Solution[WeighedCut]:
    if question.terminals is not None and options.method in _WITHOUT_TERMINALS:
        raise ValueError(
            f"method {options.method!r} cannot take terminals; "
            "use 'auto', 'local_flow' or 'max_flows'"
        )
    if options.method in KERNELS and not is_pair(question):
        raise ValueError(
            f"method {options.method!r} computes one flow, so it needs both a source and a sink; "
            f"use one of {', '.join(map(repr, METHODS))}"
        )
    if options.method == "gabow" and graph._weights.exact is None and not is_pair(question):
        raise ValueError(
            "method 'gabow' builds a tree for each unit of the cut's weight, so it needs "
            "small whole weights; use method='auto'"
        )
    solve = partial(_at_scale, graph, question, options, scheduler)
    return solve_scaled(solve, _first_scale(graph, question))


def is_pair(question: Question) -> bool:
    return question.sources is not None and question.sinks is not None


def _first_scale(graph: Graph, question: Question) -> Scale:
    """A scale that is most likely fine enough, so that floats need only one solve."""
    weights, upper = graph._weights, math.inf
    wide = weights.exact is None and weights.total > weights.least * _WIDE_SPREAD
    if wide and question.sources is None and question.sinks is None:
        counted = np.where(graph._structure.loops(), 0, weights.values)
        degrees = np.bincount(graph.head, counted, graph.n)
        chosen = degrees if question.terminals is None else degrees[question.terminals]
        upper = float(chosen.min()) or weights.least
    return Scale.fitting(weights, upper)


def _at_scale(
    graph: Graph, question: Question, options: EdgeOptions, scheduler: Scheduler, scale: Scale
) -> Solution[WeighedCut]:
    """One solve in integers: a flow for an s-t cut, and else one or two rooted problems."""
    if question.sources is not None and question.sinks is not None:
        ends = question.sources, question.sinks
        pair = FlowProblem(graph._structure, scale.capacities(), *ends, options.largest)
        best = _solve_pair(pair, options, scheduler)
        prove = partial(prove_pair, pair)
    else:
        # The paper's root is any vertex. A random one rarely lies in a small side.
        root = None if options.budget is None else int(options.budget.rng.integers(graph.n))
        problems = rooted_problems(network_of(graph, scale, scheduler.pool), question, root)
        best = lightest_vertex(problems)
        best.lower = _solve_rooted(problems, best, scale, options, scheduler)
        prove = partial(prove_edge_cut, problems)
    proof = None
    if options.certify and not best.timed_out:
        proof = prove(best, scale, options.epsilon, scheduler.monitor)
    assert best.cut is not None
    return Solution(WeighedCut(graph, best.cut), best, scale, proof)


def _solve_pair(problem: FlowProblem, options: EdgeOptions, scheduler: Scheduler) -> Incumbent:
    # Until a flow ends, the sources alone are the cut in hand.
    best = Incumbent(INFINITE, Partition(problem.sources, lists_sources=True))
    flow = METHODS.get(options.method, options.method) or options.flow
    best.note("flow_engine")
    lower = search_all(partial(pair_cut, flow=flow), [problem], best, scheduler)
    if options.budget is not None:
        best.details = PAIR_RECORD.fields()
    best.lower = 0 if callable(flow) else lower  # nothing vouches for the caller's function
    return best


def _solve_rooted(
    problems: list[RootedProblem],
    best: Incumbent,
    scale: Scale,
    options: EdgeOptions,
    scheduler: Scheduler,
) -> int:
    """Improve `best`, and return a lower bound."""
    # The baselines are there to be measured against, so they always solve both directions.
    if options.method == "hao_orlin":
        return search_all(hao_orlin, problems, best, scheduler)
    if options.method == "max_flows":
        return search_all(partial(flows_to_sinks, flow="dinic"), problems, best, scheduler)
    if options.method == "gabow":
        return gabow_cut(problems, best, scheduler)

    slack, plan = scale.slack(options.epsilon), None
    if options.budget is not None:  # "sparsify", with one record for all that it solves
        plan = Plan(best, options.budget, options.flow, slack, scheduler, options.paper_tuning)

    def search(problems: list[RootedProblem]) -> int:
        if plan is not None:
            paper_cut(problems, options.k, plan)
            best.details = plan.record.fields(scale.exponent)
            return 0  # a Monte Carlo method proves nothing for certain
        if options.method == "local_flow":
            return search_all(partial(local_flow, slack=slack), problems, best, scheduler)
        # The directions are one task, in which they share their bounds as they go, unless the graph
        # is so large that one thread should hold the workspace of only one at a time.
        apart = problems[0].network.m >= options.tuning.arcs_for_turns
        tasks = [[each] for each in problems] if apart else [problems]
        sweep = partial(staged_sweep, slack=slack, tuning=options.tuning)
        return search_all(sweep, tasks, best, scheduler)

    # Where in-weight equals out-weight at every vertex, as in an undirected graph or a fractional
    # tour, each cut weighs the same in both directions, and one of them is enough.
    bits = 63 if scale.exact else _BALANCE_BITS
    imbalance = problems[0].network.imbalance(best.value >> bits) if problems[1:] else INFINITE
    if imbalance < INFINITE and options.tuning.one_direction:
        best.note("one_direction")
        lower = search(problems[:1])
        if imbalance <= best.value >> bits:  # else the cut is so light that the imbalance matters
            return max(0, lower - imbalance)
    return search(problems)
