"""Minimum edge and vertex cuts in weighted directed graphs."""

from ._api.edge_cut import min_cut
from ._api.flow import max_flow
from ._api.many import min_cut_many
from ._api.sparsifier import sparsify
from ._api.vertex_cut import min_vertex_cut
from ._api.violated import cuts_below
from ._input.convert import as_graph
from ._model import stored as _stored  # noqa: F401 (registers the pickle format)
from ._model.graph import Graph
from ._model.results import EdgeCut, Flow, Sparsifier, VertexCut
from ._verify import verify

__all__ = [
    "EdgeCut",
    "Flow",
    "Graph",
    "Sparsifier",
    "VertexCut",
    "as_graph",
    "cuts_below",
    "max_flow",
    "min_cut",
    "min_cut_many",
    "min_vertex_cut",
    "sparsify",
    "verify",
]
