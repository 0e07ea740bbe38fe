"""`min_cut_many`."""

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from copy import copy
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._io.arguments.running import start_scheduler
from .._io.arguments.vertices import read_question
from .._io.objects.convert import as_graph
from .._model.aliases import GraphLike, Progress, Vertices
from .._model.graph import Graph
from .._model.results import EdgeCut, Problem
from .._model.structure import Structure
from .._runtime.scheduler import Scheduler
from .min_cut import min_cut


def min_cut_many(
    graph: GraphLike,
    weightings: Iterable[ArrayLike],
    source: Vertices = None,
    sink: Vertices = None,
    *,
    clip: float = 0,
    workers: int = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> list[EdgeCut]:
    """Solve `min_cut` for each of many weightings of one graph, in parallel if asked.

    Parameters
    ----------
    graph, source, sink, workers, executor, progress
        As for `min_cut`. The graph goes to each worker once, and its own weights play no part.
    weightings : iterable of array_like
        Each is one weight per arc, as for `Graph.with_weights`.
    clip : float
        Treat weights from ``-clip`` to 0 as 0.
    **options
        Other keywords of `min_cut`, for each solve. So a `time_limit` holds for each on its own.

    Returns
    -------
    list of EdgeCut
        One for each weighting, in their order.

    Notes
    -----
    Each weighting costs one `min_cut`, which names the algorithms. The arcs are checked only once.
    All the weightings are held in memory, with one solve's workspace for each worker.

    Examples
    --------
    By day the road to the port is the weak spot, and by night the road back.

    >>> from dirmincut import Graph, min_cut_many
    >>> roads, day, night = Graph([0, 1], [1, 0], labels=["mill", "port"]), [3, 4], [9, 7]
    >>> [(cut.value, cut.edges) for cut in min_cut_many(roads, [day, night], workers=2)]
    [(3, [('mill', 'port')]), (7, [('port', 'mill')])]
    """
    with start_scheduler(None, progress, workers, executor) as scheduler:
        graph = as_graph(graph, weight=False)
        structure = graph._structure
        question = read_question(structure, source, sink, options.pop("terminals", None))
        # An iterator may hand out one buffer again and again.
        tasks = list(map(copy, weightings) if isinstance(weightings, Iterator) else weightings)
        scheduler.monitor.parts = len(tasks)
        if executor is None or (structure.labels is None and structure.edges is None):
            ends = {name: part and list(part) for name, part in vars(question.stated).items()}
            return scheduler.map(partial(_solve, graph, clip, ends | options), tasks)
        # Labels stay here. Another process would send back copies, which may equal nothing.
        ends = {"source": question.sources, "sink": question.sinks, "terminals": question.terminals}
        numbered = Graph(graph.tail, graph.head, n=graph.n)
        cuts = scheduler.map(partial(_solve, numbered, clip, ends | options), tasks)
    return [_labelled(cut, structure, question.stated) for cut in cuts]


def _solve(
    graph: Graph, clip: float, options: dict[str, Any], weight: ArrayLike, scheduler: Scheduler
) -> EdgeCut:
    # The inner call reports to the outer monitor, which is also how it learns of an interrupt.
    cut = min_cut(graph.with_weights(weight, clip=clip), progress=scheduler.monitor.poll, **options)
    scheduler.monitor.parts_done += 1
    return cut


def _labelled(cut: EdgeCut, structure: Structure, problem: Problem) -> EdgeCut:
    return replace(
        cut,
        source_side=structure.names(np.asarray(cut.source_side)),
        sink_side=structure.names(np.asarray(cut.sink_side)),
        edges=structure.edges_of(cut.arcs, structure.tail[cut.arcs]),
        problem=problem,
        path=cut.path and [structure.name(v) for v in cut.path],
    )
