"""The minimum vertex cut: hand the question to the method that was asked for."""

import math
from dataclasses import dataclass

import numpy as np

from .._core.base.arrays import Indices, complement
from .._model.partition import Partition
from .._model.question import Question
from .._model.structure import Structure
from .._model.weights import Number, Weights
from .._runtime.scheduler import Scheduler
from .flow.sinks import BlackBox
from .paper.approximate_vertex import approximate_separator
from .paper.failure_budget import FailureBudget
from .paper.plan import DEFAULT_PAPER_TUNING, PAIR_RECORD, PaperTuning, Plan
from .proving import prove_vertex_cut
from .scaling import Scale, Solution, solve_scaled
from .tuning import DEFAULT_TUNING, Tuning
from .vertex.separators import pair_separator, simple_separator, sweep_separator
from .vertex.split import VertexGraph


@dataclass(slots=True)
class VertexOptions:
    """The checked options of `min_vertex_cut`. A `budget` asks for the paper's method."""

    epsilon: float = 0
    certify: bool = False
    budget: FailureBudget | None = None
    flow: BlackBox = "local_flow"
    tuning: Tuning = DEFAULT_TUNING
    paper_tuning: PaperTuning = DEFAULT_PAPER_TUNING


class WeighedSeparator:
    """The in-neighbours of a sink side in the caller's own graph, or None for no cut at all."""

    def __init__(self, structure: Structure, weights: Weights, cut: Partition | None) -> None:
        self.value: Number = math.inf
        self.separator: Indices | None = None
        self.source_side, self.sink_side = np.empty((2, 0), np.int32)
        if cut is not None:
            self.separator = np.unique(cut.crossing(structure)[1])
            self.value, self.sink_side = weights.sum(self.separator), cut.sink_side(structure.n)
            self.source_side = complement(structure.n, np.append(self.separator, self.sink_side))


def vertex_cut(
    structure: Structure,
    weights: Weights,
    question: Question,
    options: VertexOptions,
    scheduler: Scheduler,
) -> Solution[WeighedSeparator]:
    if question.terminals is not None and options.budget is not None:
        raise ValueError("method 'sparsify' cannot take terminals; use 'auto'")

    def at_scale(scale: Scale) -> Solution[WeighedSeparator]:
        graph, slack = VertexGraph(structure, scale.capacities()), scale.slack(options.epsilon)
        if question.sources is not None and question.sinks is not None:
            # A single flow is rarely local, so by default it goes to the flow engine at once.
            flow = "auto" if options.flow == "local_flow" else options.flow
            best = pair_separator(graph, question.sources, question.sinks, scheduler, flow)
            if options.budget is not None:
                best.details = PAIR_RECORD.fields()
        elif options.budget is None:
            best = sweep_separator(graph, question, slack, options.tuning, scheduler)
        else:
            best = simple_separator(graph, question)
            plan = Plan(best, options.budget, options.flow, slack, scheduler, options.paper_tuning)
            approximate_separator(graph, question, plan)
            best.details = plan.record.fields(scale.exponent)
        proof = None
        if options.certify and not best.timed_out:
            proof = prove_vertex_cut(
                graph, question, best, scale, options.epsilon, scheduler.monitor
            )
        return Solution(WeighedSeparator(structure, weights, best.cut), best, scale, proof)

    return solve_scaled(at_scale, Scale.fitting(weights))
