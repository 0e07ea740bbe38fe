"""The two things that the benchmarks need and `min_cut` does not offer: a tuning, and its steps."""

import dirmincut as dmc
from dirmincut._algorithms.edge_cut import EdgeOptions, edge_cut
from dirmincut._algorithms.paper.failure_budget import FailureBudget
from dirmincut._algorithms.paper.plan import PaperTuning
from dirmincut._api.min_cut import edge_cut_result
from dirmincut._model.question import Question
from dirmincut._runtime.monitor import Monitor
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
    def __init__(self):
        super().__init__()
        self.counters = []

    def counter(self):
        self.counters.append(super().counter())
        return self.counters[-1]


def _global_cut(matrix, options, monitor):
    graph = dmc.as_graph(matrix)
    with Scheduler(monitor) as scheduler:
        solution = edge_cut(graph, Question(), options, scheduler)
    return edge_cut_result(graph, Question(), solution, solution.best.stats(options.method))


def paper_cut(matrix, ablation, flow):
    """`min_cut(matrix, method="sparsify", flow=flow, seed=0)` with one of the ABLATIONS."""
    options = EdgeOptions("sparsify", flow=flow, budget=FailureBudget(0, 1e-6), **ablation)
    return _global_cut(matrix, options, Monitor())


def steps_per_arc(matrix):
    """The work of the default method's searches. Unlike a time, it repeats exactly."""
    monitor = _CountingMonitor()
    _global_cut(matrix, EdgeOptions(), monitor)
    return sum(counter.steps for counter in monitor.counters) / max(matrix.nnz, matrix.shape[0])
