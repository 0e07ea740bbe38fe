"""What NetworkX finds at the entry point: the served functions, and the hooks of dispatch."""

import functools
import inspect
from collections.abc import Callable, Iterable
from typing import Any

from networkx.algorithms import flow
from networkx.utils import BinaryHeap, PairingHeap

from . import branchings as arborescence
from . import edges, nodes, weighted_cuts

# Our answers are theirs, whichever is named. One of the caller's own may do anything.
_FLOW_FUNCTIONS = (
    None,
    flow.boykov_kolmogorov,
    flow.dinitz,
    flow.edmonds_karp,
    flow.preflow_push,
    flow.shortest_augmenting_path,
)
_SIGNATURES: dict[str, inspect.Signature] = {}
_TIE = "the test harness demands NetworkX's own choice among equally light arborescences"
# The tests of NetworkX that a right answer from this backend does not pass, by file and name.
_EXPECTED_FAILURES = {
    ("test_branchings.py", "test_mst"): f"every root is as good; {_TIE}",
    ("test_branchings.py", "test_mixed_nodetypes"): f"every root is as good; {_TIE}",
    ("test_branchings.py", "test_branchings_with_default_weights"): f"all weights are 1; {_TIE}",
}


def _served(function: Callable[..., Any]) -> Callable[..., Any]:
    signature = _SIGNATURES[function.__name__] = inspect.signature(function)
    graph_name = next(iter(signature.parameters))

    @functools.wraps(function)
    def call(*args: Any, **kwargs: Any) -> Any:
        # NetworkX has just cached the graph as its own conversion. Left there, that would be a
        # reference cycle, and a warning about stale data on the next call.
        cache = getattr(args[0] if args else kwargs[graph_name], "__networkx_cache__", None)
        if cache:
            cache.get("backends", {}).pop("dirmincut", None)
        try:
            return function(*args, **kwargs)
        except OverflowError as error:  # NetworkX has Python's unbounded integers
            raise NotImplementedError(str(error)) from error

    return call


edge_connectivity = _served(edges.edge_connectivity)
local_edge_connectivity = _served(edges.local_edge_connectivity)
minimum_edge_cut = _served(edges.minimum_edge_cut)
minimum_st_edge_cut = _served(edges.minimum_st_edge_cut)
edge_disjoint_paths = _served(edges.edge_disjoint_paths)
k_edge_subgraphs = _served(edges.k_edge_subgraphs)
node_connectivity = _served(nodes.node_connectivity)
local_node_connectivity = _served(nodes.local_node_connectivity)
all_pairs_node_connectivity = _served(nodes.all_pairs_node_connectivity)
average_node_connectivity = _served(nodes.average_node_connectivity)
minimum_node_cut = _served(nodes.minimum_node_cut)
minimum_st_node_cut = _served(nodes.minimum_st_node_cut)
all_node_cuts = _served(nodes.all_node_cuts)
node_disjoint_paths = _served(nodes.node_disjoint_paths)
k_components = _served(nodes.k_components)
minimum_cut = _served(weighted_cuts.minimum_cut)
minimum_cut_value = _served(weighted_cuts.minimum_cut_value)
maximum_flow = _served(weighted_cuts.maximum_flow)
maximum_flow_value = _served(weighted_cuts.maximum_flow_value)
stoer_wagner = _served(weighted_cuts.stoer_wagner)
gomory_hu_tree = _served(weighted_cuts.gomory_hu_tree)
minimum_spanning_arborescence = _served(arborescence.minimum_spanning_arborescence)
maximum_spanning_arborescence = _served(arborescence.maximum_spanning_arborescence)


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """True, or the reason to decline. What only the edges reveal is declined by the function."""
    if name not in _SIGNATURES:
        return "this function is not served"
    try:
        given = _SIGNATURES[name].bind(*args, **kwargs).arguments
    except TypeError as error:  # such as `residual` or `cutoff`, meant for the flow function
        return str(error)
    if given.get("flow_func") not in _FLOW_FUNCTIONS:
        return "a custom flow_func would not be called"
    if given.get("heap", BinaryHeap) not in (BinaryHeap, PairingHeap):
        return "a custom heap would not be used"
    if given.get("auxiliary") is not None or given.get("residual") is not None:
        return "an auxiliary or residual network would not be used"
    if given.get("partition") is not None:
        return "edges cannot be forced into or out of the arborescence"
    if any(callable(given.get(option)) for option in ("capacity", "weight", "attr")):
        return "weights must be an edge attribute, not a function"
    return True


def convert_from_nx(graph: Any, *args: Any, **kwargs: Any) -> Any:
    """Each call reads the graph afresh: a kept copy would miss ``G[u][v]["capacity"] = 3``."""
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result


def on_start_tests(items: Iterable[Any]) -> None:
    """NetworkX calls this with the tests that it has collected."""
    import pytest

    for item in items:
        reason = _EXPECTED_FAILURES.get((item.path.name, item.name))
        if reason is not None:
            item.add_marker(pytest.mark.xfail(reason=reason, raises=AssertionError))
