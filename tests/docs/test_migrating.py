"""Each row of the migration tables gives the same answer on both sides."""

import re
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pytest
from scipy.sparse import csgraph, csr_array

import dirmincut as dmc

igraph, nx = pytest.importorskip("igraph"), pytest.importorskip("networkx")
PAGE = (Path(__file__).parents[2] / "docs" / "migrating.md").read_text("utf-8")
ROWS = re.findall(r"^\| `(.*)` \| `(dmc\..*)` \|$", PAGE, re.MULTILINE)


def gist(answer):
    """The value of a cut or a flow, a list of values, or else how many things there are."""
    for name in ("value", "flow_value"):
        answer = getattr(answer, name, answer)
    if isinstance(answer, tuple):
        return answer[0]
    if not isinstance(answer, Iterable):
        return answer
    items = list(answer)
    return items if np.isscalar(items[0]) else len(items)


@pytest.mark.parametrize("seed", range(3))
def test_their_call_and_ours_agree(seed):
    rng = np.random.default_rng(seed)
    ring = np.roll(np.eye(12, dtype=bool), 1, axis=1)
    weight = rng.integers(1, 5, (12, 12), np.int32) * (ring | (rng.random((12, 12)) < 0.4))
    np.fill_diagonal(weight, 0)
    names = {"dmc": dmc, "nx": nx, "csgraph": csgraph, "s": 0, "t": 5, "terminals": [3, 7, 8]}
    names |= {
        "G": nx.from_numpy_array(weight, create_using=nx.DiGraph, edge_attr="capacity"),
        "U": nx.from_numpy_array(weight + weight.T),
        "g": igraph.Graph.Weighted_Adjacency(weight.tolist()),
        "A": csr_array(weight),
    }
    assert len(ROWS) == PAGE.count("| `dmc.") > 0
    for theirs, ours in ROWS:
        assert gist(eval(theirs, names)) == gist(eval(ours, names)), ours


@pytest.mark.parametrize("directed", [False, True])
def test_pymaxflows_grid_calls(directed):
    maxflow = pytest.importorskip("maxflow")
    w, a, b = np.random.default_rng(0).integers(0, [[[3]], [[9]], [[9]]], (3, 12, 13))
    theirs = maxflow.Graph[int]()
    ids = theirs.add_grid_nodes(w.shape)
    if directed:
        theirs.add_grid_edges(ids, w, np.array([[0, 0, 2], [1, 0, 0], [0, 0, 0]]))
        grid = dmc.Grid(w.shape, {(-1, 1): 2 * w, (0, -1): w}, directed=True)
    else:
        theirs.add_grid_edges(ids, w, symmetric=True)
        grid = dmc.Grid(w.shape, {(0, 1): w, (1, 0): w})
    theirs.add_grid_tedges(ids, a, b)
    found = dmc.best_set(grid, a - b, source_side="largest")
    assert theirs.maxflow() == a.sum() - found.value
    assert (theirs.get_grid_segments(ids) == ~found.mask).all()
