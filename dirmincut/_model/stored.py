"""The pickle format of graphs and results.

A pickle names only `restore` and holds plain fields, so the classes may move and change freely.
`restore` itself must stay at this path, and must go on reading every version ever written.
"""

import copyreg
import dataclasses
import importlib
import sys
from typing import Any

import numpy as np

from .critical_arcs import CriticalArcs
from .flows import Flow
from .gains import BestSet, History
from .graph import Graph
from .grid import Grid
from .results import EdgeCut, Problem, Proof, Sparsifier, Stats, VertexCut
from .trees import Arborescence, Packing

_VERSION = 3  # each version only adds kinds, and fields that have a default
_RECORDS: dict[str, Any] = {
    record.__name__: record
    for record in (
        BestSet,
        Grid,
        History,
        CriticalArcs,
        EdgeCut,
        Flow,
        Problem,
        Proof,
        Sparsifier,
        VertexCut,
        Arborescence,
        Packing,
    )
}

# NumPy 2 stores arrays by the names of two modules that it has moved, and NumPy 1.26 lacks one or
# both. A pickle names `restore` before its arrays, so this has run by the time they are read.
if np.__version__.startswith("1."):
    for _module in ("multiarray", "numeric"):
        sys.modules.setdefault(
            f"numpy._core.{_module}", importlib.import_module(f"numpy.core.{_module}")
        )


def restore(version: int, kind: str, fields: dict[str, Any]) -> Any:
    if version > _VERSION:
        raise ValueError(f"this {kind} was stored by a newer dirmincut (format {version})")
    if kind == "Graph":
        graph = Graph(
            fields["tail"], fields["head"], fields["weight"], fields["n"], labels=fields["labels"]
        )
        graph._structure.edges = fields["edges"]
        graph._structure.terminals = fields.get("terminals")
        graph._reading = fields.get("reading")
        return graph
    if fields.get("_structure") is not None:
        fields = fields | {"_structure": fields["_structure"]._structure}
    return Stats(fields) if kind == "Stats" else _RECORDS[kind](**fields)


def _reduce(value: Any) -> tuple[Any, ...]:
    if isinstance(value, Graph):
        edges = value._structure.edges
        fields = {name: getattr(value, name) for name in ("n", "tail", "head", "labels")}
        fields |= {"weight": value._weights.portable(), "edges": edges and list(edges)}
        fields |= {"terminals": value.terminals, "reading": value.reading}
    elif isinstance(value, Grid):
        fields = {
            "shape": value.shape,
            "links": value._portable_links(),
            "directed": value.directed,
        }
    elif isinstance(value, History):
        fields = dict(zip(("gain", "pins"), value.now(), strict=True))
    elif isinstance(value, Stats):
        fields = dict(value)
    else:
        fields = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
        if fields.get("_structure") is not None:  # stored as a graph whose weights mean nothing
            fields["_structure"] = Graph._on(fields["_structure"], None)
    return restore, (_VERSION, type(value).__name__, fields)


def register(record: type) -> None:
    """For a result whose methods need more than the model, and so is defined above it."""
    _RECORDS[record.__name__] = record
    copyreg.pickle(record, _reduce)


for _kind in (Graph, Stats, *_RECORDS.values()):
    copyreg.pickle(_kind, _reduce)
