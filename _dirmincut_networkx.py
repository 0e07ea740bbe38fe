"""What NetworkX reads about the backend whenever it is imported.

This is outside the package, since to import any part of that would load NumPy.
"""

from typing import Any

SERVED = (
    "all_node_cuts",
    "all_pairs_node_connectivity",
    "average_node_connectivity",
    "edge_connectivity",
    "edge_disjoint_paths",
    "gomory_hu_tree",
    "k_components",
    "k_edge_subgraphs",
    "local_edge_connectivity",
    "local_node_connectivity",
    "maximum_flow",
    "maximum_flow_value",
    "maximum_spanning_arborescence",
    "minimum_cut",
    "minimum_cut_value",
    "minimum_edge_cut",
    "minimum_node_cut",
    "minimum_spanning_arborescence",
    "minimum_st_edge_cut",
    "minimum_st_node_cut",
    "node_connectivity",
    "node_disjoint_paths",
    "stoer_wagner",
)


def backend_info() -> dict[str, Any]:
    return {
        "backend_name": "dirmincut",
        "project": "dirmincut",
        "package": "dirmincut",
        "short_summary": "Compiled cuts, flows and connectivity.",
        "functions": {name: {} for name in SERVED},
    }
