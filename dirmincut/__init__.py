"""Minimum edge and vertex cuts in weighted directed graphs."""

from ._api.arborescence import min_arborescence
from ._api.edge_cut import min_cut
from ._api.flow import max_flow
from ._api.many import min_cut_many
from ._api.packing import pack_arborescences
from ._api.sparsifier import sparsify
from ._api.vertex_cut import min_vertex_cut
from ._api.violated import cuts_below
from ._input.convert import as_graph
from ._model import stored as _stored  # noqa: F401 (registers the pickle format)
from ._model.graph import Graph
from ._model.results import EdgeCut, Flow, Sparsifier, VertexCut
from ._model.trees import Arborescence, Packing
from ._verify import verify

__all__ = [
    "Arborescence",
    "EdgeCut",
    "Flow",
    "Graph",
    "Packing",
    "Sparsifier",
    "VertexCut",
    "as_graph",
    "cuts_below",
    "max_flow",
    "min_arborescence",
    "min_cut",
    "min_cut_many",
    "min_vertex_cut",
    "pack_arborescences",
    "sparsify",
    "verify",
]
