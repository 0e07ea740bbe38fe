"""Answers as lines for people, or as JSON for programs. Vertex names are text in both."""

import json
import math
from collections.abc import Callable, Iterator
from typing import Any

from .._core.base.arrays import Indices, indices_of, single
from .._model.flows import Flow
from .._model.graph import Graph
from .._model.printable import counted, printable
from .._model.results import EdgeCut, VertexCut
from .._model.weights import Number

_MOST_NAMED = 8  # a larger side is only counted


def heading(graph: Graph) -> str:
    return f"graph: {_size(graph.n)}, {counted(graph.m, 'arc', 'arcs')}"


def cut_lines(graph: Graph, cut: EdgeCut | VertexCut, rank: int | None = None) -> Iterator[str]:
    """With a `rank`, the cut is one of a list, and not meant to be the minimum."""
    if rank is not None:
        yield f"\nrank: {rank}"
    yield f"value: {cut.value}"
    proved = not cut.stats["timed_out"] and math.isclose(cut.lower_bound, cut.value, rel_tol=1e-9)
    if rank is None and not proved:
        yield f"proved lower bound: {cut.lower_bound}"
    if isinstance(cut, EdgeCut) or cut.separator is not None:
        yield f"source side: {_side(cut.source_side)}"
        yield f"sink side: {_side(cut.sink_side)}"
    if isinstance(cut, EdgeCut):
        yield f"cut arcs: {len(cut.arcs):,}"
        for tail, head, weight in _arcs(graph, cut.arcs):
            yield f"  {printable(tail)} -> {printable(head)}  {weight}"
    if cut.separator is not None:
        yield f"separator: {_size(len(cut.separator))}"
        weights, number = cut.vertex_weights, graph._structure.number
        for name in cut.separator:
            yield f"  {printable(name)}" + ("" if weights is None else f"  {weights[number(name)]}")
    if cut.path is not None:
        yield f"uncuttable path: {' -> '.join(map(printable, cut.path))}"


def group_lines(graph: Graph, groups: list[Any]) -> Iterator[str]:
    shared = [group for group in groups if len(group) > 1]
    yield f"groups: {len(shared):,}"
    for group in shared:
        yield f"  {_size(len(group))} ({_listed(group)})"
    members = set().union(*shared)
    yield f"alone: {_side([name for name in graph.labels or () if name not in members])}"


def flow_lines(graph: Graph, flow: Flow) -> Iterator[str]:
    used = list(_flows(graph, flow))
    yield f"arcs with flow: {len(used):,}"
    for tail, head, weight, amount in used:
        yield f"  {printable(tail)} -> {printable(head)}  {amount} of {weight}"


def flow_fields(graph: Graph, flow: Flow) -> list[dict[str, Any]]:
    return [
        {"tail": str(tail), "head": str(head), "weight": _number(weight), "flow": _number(amount)}
        for tail, head, weight, amount in _flows(graph, flow)
    ]


def cut_fields(graph: Graph, cut: EdgeCut | VertexCut) -> dict[str, Any]:
    fields: dict[str, Any] = {"value": _number(cut.value)}
    if isinstance(cut, EdgeCut):
        fields["arcs"] = [
            {"tail": str(tail), "head": str(head), "weight": _number(weight)}
            for tail, head, weight in _arcs(graph, cut.arcs)
        ]
    if isinstance(cut, VertexCut) or cut.separator is not None:
        fields["separator"] = names(cut.separator)
    return fields | {"source_side": names(cut.source_side), "sink_side": names(cut.sink_side)}


def search_fields(cut: EdgeCut | VertexCut) -> dict[str, Any]:
    return {"lower_bound": _number(cut.lower_bound), "path": names(cut.path), "stats": cut.stats}


def as_json(graph: Graph, fields: dict[str, Any], notes: list[str]) -> str:
    return json.dumps(fields | {"n": graph.n, "m": graph.m, "notes": notes}, allow_nan=False)


def names(vertices: Any) -> list[str] | None:
    return None if vertices is None else list(map(str, vertices))


def notes_on(cut: EdgeCut | VertexCut, has_a_core: Callable[[], bool]) -> Iterator[str]:
    """What a reader should know about a minimum cut."""
    if cut.value == 0 and (cut.separator is None or len(cut.separator) == 0):
        zeros = (
            " without its arcs of weight 0" if isinstance(cut, EdgeCut) and len(cut.arcs) else ""
        )
        advice = "; --largest-component cuts its largest strong component instead" * has_a_core()
        yield f"the graph is not strongly connected{zeros}, so nothing needs cutting{advice}"
    if cut.stats["timed_out"]:
        yield "time ran out, so a lighter cut may exist"
    elif cut.value == math.inf and isinstance(cut, EdgeCut):
        vertex = "" if cut.separator is None else " or a vertex"
        yield f"every cut has an arc{vertex} of infinite weight"
    elif cut.value == math.inf and cut.vertex_weights is None:
        yield "no separator exists: arcs directly join the vertices to be separated"
    elif cut.value == math.inf:
        yield "no separator of finite weight exists"


def _size(count: int) -> str:
    return counted(count, "vertex", "vertices")


def _listed(vertices: Any) -> str:
    return ", ".join(map(printable, vertices))


def _side(vertices: Any) -> str:
    size = _size(len(vertices))
    return f"{size} ({_listed(vertices)})" if 0 < len(vertices) <= _MOST_NAMED else size


def _flows(graph: Graph, flow: Flow) -> Iterator[tuple[Any, Any, Number, Number]]:
    used = indices_of(flow.flow > 0)
    for arc, amount in zip(_arcs(graph, used), flow.flow[used].tolist(), strict=True):
        yield *arc, amount


def _arcs(graph: Graph, arcs: Indices) -> Iterator[tuple[Any, Any, Number]]:
    name = graph._structure.name
    for arc in arcs.tolist():
        yield name(graph.tail[arc]), name(graph.head[arc]), graph._weights.sum(single(arc))


def _number(value: Number) -> Number | str:
    # JSON has no such number. Python's float() and JavaScript's Number() both read this string.
    return "Infinity" if value == math.inf else value
