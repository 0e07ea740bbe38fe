"""Minimum edge and vertex cuts in weighted directed graphs."""

from ._api.all_cuts import all_min_cuts
from ._api.component import largest_component
from ._api.edge_cut import min_cut
from ._api.flow import max_flow
from ._files.read import read_graph
from ._input.convert import as_graph
from ._model.graph import Graph
from ._model.results import EdgeCut, Flow, VertexCut
from ._plot.plot import plot_cut

__all__ = [
    "EdgeCut",
    "Flow",
    "Graph",
    "VertexCut",
    "all_min_cuts",
    "as_graph",
    "largest_component",
    "max_flow",
    "min_cut",
    "plot_cut",
    "read_graph",
]
