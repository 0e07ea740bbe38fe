"""Exact vertex cuts: by one flow in the split graph, or by a sweep for each task of the anchors."""

from dataclasses import replace
from functools import partial

import numpy as np

from ..._core.base.arrays import INFINITE, Indices
from ..._core.sweep.short_paths import ShortPaths
from ..._model.question import Question
from ..._runtime.monitor import Monitor, OutOfTime
from ..._runtime.scheduler import Scheduler
from ..batches import search_all
from ..flow.flow_problem import FlowProblem
from ..flow.pair import pair_cut
from ..flow.sinks import BlackBox
from ..incumbent import Incumbent, goal_for
from ..sweep.screening import screen_if_slow
from ..sweep.sweeper import Sweeper
from ..tuning import Tuning
from .anchors import Anchors, Task
from .split import VertexGraph, split_structure, vertices_with


def pair_separator(
    graph: VertexGraph,
    sources: Indices,
    sinks: Indices,
    scheduler: Scheduler,
    flow: BlackBox = "auto",
) -> Incumbent:
    best, after = Incumbent(), graph.out_neighbours(sources)
    if np.isin(sinks, after).any():
        return Incumbent(lower=INFINITE)
    graph.reversed().offer(sources, best)  # the cut in hand until the flow ends
    # The uncuttable arcs at the ends are contracted.
    near = np.union1d(2 * sources + 1, 2 * after)
    far = np.union1d(2 * sinks, 2 * np.append(sinks, graph.reversed().out_neighbours(sinks)) + 1)
    capacity = np.concatenate([graph.capacity, np.full(len(graph.structure.head), INFINITE)])
    problem = FlowProblem(split_structure(graph.structure), capacity, near, far)
    found = Incumbent(best.value)
    if flow == "auto":
        best.note("flow_engine")
    lower = search_all(partial(pair_cut, flow=flow), [problem], found, scheduler)
    best.lower = 0 if callable(flow) else lower  # nothing vouches for the caller's function
    if found.cut is not None:
        found.cut = graph.reversed().partition(vertices_with(found.cut.source_side(2 * graph.n), 1))
    best.merge(found)
    return best


def simple_separator(graph: VertexGraph, question: Question) -> Incumbent:
    """The neighbourhood of one vertex: the cut to beat in a global or rooted search."""
    best = Incumbent()
    if question.sinks is None:
        graph.offer_lightest_vertex(question.sources, question.terminals, best)
    if question.sources is None:
        graph.reversed().offer_lightest_vertex(question.sinks, question.terminals, best)
    return best


def sweep_separator(
    graph: VertexGraph, question: Question, slack: float, tuning: Tuning, scheduler: Scheduler
) -> Incumbent:
    """The global or rooted minimum vertex cut."""
    best, monitor = simple_separator(graph, question), scheduler.monitor

    def is_worth(task: Task, bound: int) -> bool:
        return task.paid < goal_for(bound, slack)

    try:
        anchors = Anchors(graph, graph.split().network(monitor), question, best.value)
        search = partial(_sweep, anchors=anchors, slack=slack, tuning=tuning)
        lower = search_all(search, anchors.from_all(), best, scheduler)
        tasks = [task for task in anchors.between() if is_worth(task, best.value)]
        dense = graph.n**2 <= tuning.pairs_per_arc * len(graph.structure.head)
        if tasks and dense and isinstance(graph.arc_capacity, int):  # short paths ignore arcs
            tasks = _in_doubt(anchors, tasks, goal_for(best.value, slack), monitor)
        tasks = [task for task in tasks if len(task.sinks)]
        lower = min(lower, search_all(search, tasks, best, scheduler, is_worth))
        best.lower = min(lower, goal_for(best.value, slack))
    except OutOfTime:
        best.timed_out, best.lower = True, 0
    return best


def _in_doubt(anchors: Anchors, tasks: list[Task], goal: int, monitor: Monitor) -> list[Task]:
    """Drop the sinks that short paths serve."""
    graph, narrowed = anchors.graph, []
    paths = ShortPaths(graph.tail, graph.head, graph.capacity, monitor.counter())
    for task in tasks:
        assert task.root is not None
        root, deleted = anchors.vertices[task.root], anchors.vertices[: task.root]
        unpaid = anchors.unpaid(task, Incumbent(goal)).value
        sinks = paths.in_doubt(root, task.sinks, deleted, unpaid, task.reverse)
        narrowed.append(replace(task, sinks=sinks))
    return narrowed


def _sweep(
    task: Task,
    best: Incumbent,
    scheduler: Scheduler,
    anchors: Anchors,
    slack: float,
    tuning: Tuning,
) -> None:
    unpaid = anchors.unpaid(task, best)
    sweeper = Sweeper(anchors.problem(task), unpaid, slack, tuning, scheduler.pool)
    try:
        unpaid.note("sweep")
        if sweeper.problem.deleted is None:
            screen_if_slow(sweeper)
        if not sweeper.ended:
            sweeper.run()
    finally:
        anchors.report(task, unpaid, best)
