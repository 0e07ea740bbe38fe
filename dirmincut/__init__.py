"""Minimum edge and vertex cuts in weighted directed graphs."""

from ._api.all_min_cuts import all_min_cuts
from ._api.all_min_vertex_cuts import all_min_vertex_cuts
from ._api.best_set import SetSolver, best_set, breakpoints
from ._api.connected_groups import connected_groups
from ._api.critical_arcs import critical_arcs
from ._api.cut_tree import CutTree, cut_tree
from ._api.cut_values import cut_values
from ._api.cuts_below import cuts_below
from ._api.largest_component import largest_component
from ._api.lightest_cuts import lightest_cuts
from ._api.max_flow import max_flow
from ._api.min_arborescence import min_arborescence
from ._api.min_cut import min_cut
from ._api.min_cut_many import min_cut_many
from ._api.min_vertex_cut import min_vertex_cut
from ._api.pack_arborescences import pack_arborescences
from ._api.sparsify import sparsify
from ._api.verify import verify
from ._io.files.read import read_graph
from ._io.objects.convert import as_graph
from ._model import stored as _stored  # noqa: F401 (registers the pickle format)
from ._model.critical_arcs import CriticalArcs
from ._model.flows import Flow
from ._model.gains import BestSet
from ._model.graph import Graph
from ._model.grid import Grid
from ._model.results import EdgeCut, Problem, Proof, Sparsifier, Stats, VertexCut
from ._model.trees import Arborescence, Packing
from ._plot.plot import plot_cut

__version__ = "0.1.0"

__all__ = [
    "Arborescence",
    "BestSet",
    "CriticalArcs",
    "CutTree",
    "EdgeCut",
    "Flow",
    "Graph",
    "Grid",
    "Packing",
    "Problem",
    "Proof",
    "SetSolver",
    "Sparsifier",
    "Stats",
    "VertexCut",
    "all_min_cuts",
    "all_min_vertex_cuts",
    "as_graph",
    "best_set",
    "breakpoints",
    "connected_groups",
    "critical_arcs",
    "cut_tree",
    "cut_values",
    "cuts_below",
    "largest_component",
    "lightest_cuts",
    "max_flow",
    "min_arborescence",
    "min_cut",
    "min_cut_many",
    "min_vertex_cut",
    "pack_arborescences",
    "plot_cut",
    "read_graph",
    "sparsify",
    "verify",
]
