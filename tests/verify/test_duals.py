"""`verify` on flows and packings."""

from dataclasses import replace

import numpy as np
import pytest
from oracles import WEIGHT_KINDS, random_graph

import dirmincut as dmc


@pytest.mark.parametrize("kind", WEIGHT_KINDS)
def test_accepts_every_flow_and_packing(kind):
    rng = np.random.default_rng(WEIGHT_KINDS.index(kind))
    for _ in range(100):
        graph = random_graph(rng, kind, most=10)
        dmc.verify(graph, dmc.max_flow(graph, 0, 1), source=0, sink=1, epsilon=0)
        epsilon = 0 if graph.weight.dtype.kind == "i" and rng.random() < 0.7 else 0.05
        root = [0, [0, 1], {0: 2, 1: 3}][rng.integers(1 if kind == "large" else 3)]
        packing = dmc.pack_arborescences(graph, root, epsilon=epsilon)
        dmc.verify(graph, packing)
        dmc.verify(graph, packing, source=root, epsilon=epsilon)


@pytest.mark.parametrize("unit", [1, 0.1])
def test_rejects_an_altered_flow(unit):
    graph = dmc.Graph([0, 0, 1, 2, 1], [1, 2, 3, 3, 2], np.array([4, 1, 2, 9, 1]) * unit)
    flow = dmc.max_flow(graph, 0, 3)
    for change, message in [
        ({"flow": np.array([4, 1, 3, 2, 1]) * unit}, "arc 2 carries"),
        ({"flow": np.array([3, 1, 2, 0, -1]) * unit}, "arc 4 carries"),
        ({"flow": np.array([4, 1, 2, 2, 1]) * unit}, "not conserved"),
        ({"flow": np.array([2, 1, 2, 1, 0]) * unit}, "does not reach the sink"),
        ({"flow": flow.flow[1:]}, "one amount for each"),
        ({"value": 3 * unit}, "not its cut's"),
        ({"cut": replace(flow.cut, edges=[])}, "edges"),
    ]:
        with pytest.raises(ValueError, match=message):
            dmc.verify(graph, replace(flow, **change))
    with pytest.raises(ValueError, match="side is wrong"):
        dmc.verify(graph, flow, source=0, sink=1)
    with pytest.raises(ValueError, match="not its cut's"):
        dmc.verify(graph, dmc.max_flow(graph, 0, 3, time_limit=0))


@pytest.mark.parametrize("extra", [[0, 0, 1, 1, 0], [0, 0, 0, 0, 1]], ids=["cycle", "loop"])
def test_rejects_a_flow_that_runs_in_circles(extra):
    graph = dmc.Graph([0, 1, 1, 3, 3], [1, 2, 3, 1, 3], 4)
    flow = dmc.max_flow(graph, 0, 2)
    with pytest.raises(ValueError, match="cycle"):
        dmc.verify(graph, replace(flow, flow=flow.flow + extra))


@pytest.mark.parametrize(("share", "best"), [(6, 6), (4, 4), (2, 6), (7, 0)])
def test_a_part_of_a_share_is_not_maximal(share, best):
    graph, root = dmc.Graph([0], [1], [6]), {0: share}
    packing = dmc.pack_arborescences(graph, root)
    assert packing.value == best
    dmc.verify(graph, packing, source=root, epsilon=0)
    for value in {1, 2, 3, 4, 5} - {best}:
        less = replace(dmc.pack_arborescences(graph, 0), value=value, weights=np.array([value]))
        with pytest.raises(ValueError, match="does not show it maximal"):
            dmc.verify(graph, less, source=root, epsilon=0)


def test_rejects_an_altered_packing():
    graph = dmc.Graph([0, 0, 1, 2], [1, 2, 2, 1], [30, 20, 30, 20])
    packing = dmc.pack_arborescences(graph, 0)
    trees = packing.trees
    for change, message in [
        ({"weights": np.array([31, 19])}, "overload arc 0"),
        ({"weights": np.array([30, 19])}, "not the sum"),
        ({"weights": np.array([30, 19]), "value": 49}, "does not show it maximal"),
        ({"weights": np.array([51, -1])}, "not positive"),
        ({"trees": [trees[0], np.array([2, 3])]}, "no spanning"),
        ({"trees": [trees[0], np.array([1])]}, "no spanning"),
        ({"trees": [trees[0], np.array([1, -1])]}, "graph lacks"),
        ({"edges": packing.edges[::-1]}, "edges"),
        ({"roots": [0, 1]}, "wrong root"),
    ]:
        with pytest.raises(ValueError, match=message):
            dmc.verify(graph, replace(packing, **change))
    with pytest.raises(ValueError, match="wrong root"):
        dmc.verify(graph, packing, source=1)
    loose = dmc.pack_arborescences(graph.with_weights(graph.weight / 7), 0, epsilon=0.5)
    with pytest.raises(ValueError, match="does not show it maximal"):
        dmc.verify(graph.with_weights(graph.weight / 7), loose, epsilon=0.01)
