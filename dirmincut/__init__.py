"""Minimum edge and vertex cuts in weighted directed graphs."""

from ._api.arborescence import min_arborescence
from ._api.edge_cut import min_cut
from ._api.flow import max_flow
from ._api.packing import pack_arborescences
from ._input.convert import as_graph
from ._model.graph import Graph
from ._model.results import EdgeCut, Flow, VertexCut
from ._model.trees import Arborescence, Packing

__all__ = [
    "Arborescence",
    "EdgeCut",
    "Flow",
    "Graph",
    "Packing",
    "VertexCut",
    "as_graph",
    "max_flow",
    "min_arborescence",
    "min_cut",
    "pack_arborescences",
]
