"""Write down why no lighter cut exists, by sweeps that keep a journal, or by one flow.

Should a randomised method have missed a lighter cut, these find it and prove that one.
Each function returns None if time runs out.
"""

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import INFINITE, mask_of
from .._model.question import Question
from .._model.results import Proof
from .._runtime.monitor import Monitor, OutOfTime
from .flow.flow_problem import FlowProblem
from .flow.maximum_flow import maximum_flow
from .incumbent import Incumbent, goal_for
from .reachability import strong_components
from .rooted import RootedProblem
from .scaling import Scale
from .sweep.sweeper import finish_sweep, start_sweep
from .vertex.anchors import Anchors
from .vertex.split import VertexGraph


def prove_edge_cut(
    problems: list[RootedProblem], best: Incumbent, scale: Scale, epsilon: float, monitor: Monitor
) -> Proof | None:
    try:  # goals only fall, so the last lower bound holds for all
        steps = {
            each.reverse: _journal(each, best, scale.slack(epsilon), monitor) for each in problems
        }
    except OutOfTime:
        best.timed_out, best.lower = True, 0
        return None
    root = int(problems[0].sources[0]) if len(problems) == 2 else None
    return Proof(best.lower, scale.exponent, epsilon, root, steps.get(False), steps.get(True))


def prove_pair(
    pair: FlowProblem, best: Incumbent, scale: Scale, epsilon: float, monitor: Monitor
) -> Proof | None:
    """Push a maximum flow along its arcs in topological order. The first sink stands for all."""
    try:
        flow = maximum_flow(pair, "auto", monitor.counter(), with_amounts=True)
    except OutOfTime:
        best.timed_out, best.lower = True, 0
        return None
    arcs = pair.arcs().merging(pair.sinks)
    if flow.value == INFINITE:  # there are no amounts
        problem = RootedProblem(arcs.network(), pair.sources, pair.sinks[:1])
        return prove_edge_cut([problem], best, scale, epsilon, monitor)
    assert flow.amounts is not None
    best.offer(flow.value, flow.cut)
    best.lower = flow.value
    used = (flow.amounts > 0) & ~mask_of(arcs.n, pair.sources)[arcs.tail]  # those start out full
    tail, head = arcs.tail[used], arcs.head[used]
    _, later_first = strong_components(arcs.n, tail, head)
    pushes = np.column_stack([tail, head, flow.amounts[used]])[np.argsort(-later_first[tail])]
    steps = np.append(pushes, [[pair.sinks[0], -1, 0]], axis=0)
    return Proof(best.lower, scale.exponent, epsilon, None, steps, None)


def prove_vertex_cut(
    graph: VertexGraph,
    question: Question,
    best: Incumbent,
    scale: Scale,
    epsilon: float,
    monitor: Monitor,
) -> Proof | None:
    if question.sources is not None and question.sinks is not None:
        pair = FlowProblem.of(graph.split(), 2 * question.sources + 1, 2 * question.sinks)
        found = Incumbent(best.value)
        proof = prove_pair(pair, found, scale, epsilon, monitor)
        best.lower, best.timed_out = found.lower, found.timed_out
        return proof
    slack, steps = scale.slack(epsilon), {}
    lower = goal_for(best.value, slack)
    try:
        anchors = Anchors(graph, graph.split().network(monitor), question, best.value)
        for task in anchors.from_all() + anchors.between():
            unpaid = anchors.unpaid(task, best)
            steps[task.root, task.reverse] = _journal(anchors.problem(task), unpaid, slack, monitor)
            anchors.report(task, unpaid, best)
            lower = min(lower, best.lower)
    except OutOfTime:
        best.timed_out, best.lower = True, 0
        return None
    best.lower, both_ways = lower, (steps.get((None, False)), steps.get((None, True)))
    if not anchors.is_global:
        return Proof(lower, scale.exponent, epsilon, None, *both_ways)
    between = [(steps[i, False], steps[i, True]) for i in range(len(anchors.vertices))]
    return Proof(
        lower, scale.exponent, epsilon, None, *both_ways, anchors.vertices.tolist(), between
    )


def _journal(
    problem: RootedProblem, best: Incumbent, slack: float, monitor: Monitor
) -> NDArray[np.int64]:
    state, sweep = start_sweep(problem, best.value, slack, monitor.counter(), journal=True)
    finish_sweep(sweep, problem, best)
    return state.read_journal()
