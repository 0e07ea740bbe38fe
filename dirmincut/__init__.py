"""Minimum edge and vertex cuts in weighted directed graphs."""

from ._api.edge_cut import min_cut
from ._api.flow import max_flow
from ._files.read import read_graph
from ._input.convert import as_graph
from ._model.graph import Graph
from ._model.results import EdgeCut, Flow, VertexCut

__all__ = [
    "EdgeCut",
    "Flow",
    "Graph",
    "VertexCut",
    "as_graph",
    "max_flow",
    "min_cut",
    "read_graph",
]
