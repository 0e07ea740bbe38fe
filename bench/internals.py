"""The two things that the benchmarks need and `min_cut` does not offer: a tuning, and its steps."""

import math

import dirmincut as dmc
from dirmincut._algorithms.edge_cut import EdgeOptions, edge_cut
from dirmincut._algorithms.paper.failure_budget import FailureBudget
from dirmincut._algorithms.paper.plan import PaperTuning
from dirmincut._algorithms.tuning import DEFAULT_TUNING
from dirmincut._api.min_cut import edge_cut_result
from dirmincut._model.question import Question
from dirmincut._runtime.monitor import Monitor, OutOfTime
from dirmincut._runtime.scheduler import Scheduler

ABLATIONS = {
    "All steps": {},
    "No rounding": {"paper_tuning": PaperTuning(rounds=False)},
    "No contraction": {"paper_tuning": PaperTuning(contracts=False)},
    "No greedy trees": {"paper_tuning": PaperTuning(greedy_trees=0)},
    "No packing": {"k": 1},
}
BLACK_BOXES = ("local_flow", "dinic", "push_relabel")


class _CountingMonitor(Monitor):
    """Time is up after `most` steps."""

    def __init__(self, most):
        super().__init__()
        self._counters, self._most = [], most

    @property
    def steps(self):
        return sum(counter.steps for counter in self._counters)

    def counter(self):
        self._counters.append(super().counter())
        return self._counters[-1]

    def poll(self, done=0):
        if self.steps > self._most:
            raise OutOfTime


def _global_cut(matrix, options, monitor, terminals=None):
    graph, question = dmc.as_graph(matrix), Question(terminals=terminals)
    with Scheduler(monitor) as scheduler:
        solution = edge_cut(graph, question, options, scheduler)
    return edge_cut_result(graph, question, solution, solution.best.stats(options.method))


def counted_cut(matrix, tuning=DEFAULT_TUNING, terminals=None, most=math.inf):
    """The default method's cut and its steps. Unlike a time, those repeat exactly."""
    monitor = _CountingMonitor(most)
    return _global_cut(matrix, EdgeOptions(tuning=tuning), monitor, terminals), monitor.steps


def paper_cut(matrix, ablation, flow):
    """`min_cut(matrix, method="sparsify", flow=flow, seed=0)` with one of the ABLATIONS."""
    options = EdgeOptions("sparsify", flow=flow, budget=FailureBudget(0, 1e-6), **ablation)
    return _global_cut(matrix, options, Monitor())


def steps_per_arc(matrix):
    return counted_cut(matrix)[1] / max(matrix.nnz, matrix.shape[0])
