"""Make `auto` treat small graphs as it does large ones, so that brute force can check it."""

from unittest import mock

from dirmincut._algorithms.edge_cut import EdgeOptions, edge_cut
from dirmincut._algorithms.mixed_cut import SplitProblem, mixed_cut
from dirmincut._algorithms.tuning import Tuning
from dirmincut._algorithms.vertex_cut import VertexOptions, vertex_cut
from dirmincut._api.min_cut import edge_cut_result, mixed_cut_result
from dirmincut._api.min_vertex_cut import vertex_cut_result
from dirmincut._io.arguments.running import start_scheduler
from dirmincut._io.arguments.vertex_weights import read_vertex_weights
from dirmincut._io.arguments.vertices import read_question
from dirmincut._runtime.monitor import Monitor
from dirmincut._runtime.scheduler import Scheduler

CONCURRENT = dict(size_for_threads=0, least_stride=1)
SCREENING = dict(
    size_for_screening=0,
    size_for_stages=0,
    pairs_per_arc=0,
    passes_worth_screening=(0, 0),
    screening_sample=0,
    vertices_per_task=3,
    least_tests_per_task=2,
    first_batch=1,
)
RENUMBERING = dict(cached_vertices=0, long_search=0)
FALLBACKS = RENUMBERING | dict(
    steps_for_tiny=0,
    pairs_per_arc=0,
    passes_per_sink=0,
    passes_before_scouting=0,
    sweeping_passes=0,
    least_stride=1,
)
CONTRACTION = dict(
    pairs=False,
    size_for_stages=0,
    patience=((1 / 3, 0), (1, 0)),
    passes_to_come=0,
    share_left=0.9,
    least_stride=1,
)
TUNINGS = {
    "concurrent": Tuning(**CONCURRENT, size_for_stages=0),
    "screening": Tuning(**SCREENING),
    "concurrent screening": Tuning(**CONCURRENT | SCREENING),
    "fallbacks": Tuning(**FALLBACKS),
    "renumbering": Tuning(**CONCURRENT | RENUMBERING, size_for_stages=0),
    "everything": Tuning(**CONCURRENT | SCREENING | FALLBACKS),
    "contraction": Tuning(**CONTRACTION),
    "concurrent contraction": Tuning(
        **CONCURRENT | CONTRACTION, size_for_screening=0, passes_within_cluster=1
    ),
    "renumbered contraction": Tuning(**CONCURRENT | CONTRACTION | RENUMBERING),
    "pairs": Tuning(size_for_stages=0, passes_to_come=0, passes_before_pairs=0),
    "turns": Tuning(**SCREENING, arcs_for_turns=0),
    "default": Tuning(),
}


def tuned_cut(tuning, graph, source=None, sink=None, terminals=None, workers=1, **options):
    """`min_cut` of a Graph, under a Tuning, or the name of one."""
    question = read_question(graph._structure, source, sink, terminals)
    options = EdgeOptions(**options, tuning=TUNINGS.get(tuning, tuning))
    with start_scheduler(None, None, workers) as scheduler:
        solution = edge_cut(graph, question, options, scheduler)
    return edge_cut_result(graph, question, solution, solution.best.stats("auto"))


def counted_cut(tuning, graph, terminals=None):
    """A global `min_cut` under any Tuning, and its steps."""
    question, monitor, counters = (
        read_question(graph._structure, None, None, terminals),
        Monitor(),
        [],
    )

    def counter():
        counters.append(Monitor.counter(monitor))
        return counters[-1]

    with mock.patch.object(monitor, "counter", counter), Scheduler(monitor) as scheduler:
        solution = edge_cut(graph, question, EdgeOptions(tuning=tuning), scheduler)
    cut = edge_cut_result(graph, question, solution, solution.best.stats("auto"))
    return cut, sum(each.steps for each in counters)


def tuned_separator(
    tuning, graph, vertex_weights, source=None, sink=None, terminals=None, workers=1, **options
):
    """The same for `min_vertex_cut`."""
    question = read_question(graph._structure, source, sink, terminals)
    weights = read_vertex_weights(vertex_weights, graph, graph._structure)
    options = VertexOptions(**options, tuning=TUNINGS[tuning])
    with start_scheduler(None, None, workers) as scheduler:
        solution = vertex_cut(graph._structure, weights, question, options, scheduler)
    return vertex_cut_result(graph, weights, question, solution, solution.best.stats("auto"))


def tuned_mixed_cut(
    tuning, graph, vertex_weights, source=None, sink=None, terminals=None, workers=1, **options
):
    """The same for `min_cut` with `vertex_weights`."""
    question = read_question(graph._structure, source, sink, terminals)
    problem = SplitProblem(
        graph, read_vertex_weights(vertex_weights, graph, graph._structure), question
    )
    with start_scheduler(None, None, workers) as scheduler:
        solution = mixed_cut(problem, EdgeOptions(**options, tuning=TUNINGS[tuning]), scheduler)
    return mixed_cut_result(problem, solution, solution.best.stats("auto"))
