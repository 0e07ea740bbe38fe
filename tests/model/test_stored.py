"""Pickles: every kind of value survives, and those of each released format still open."""

import copy
import io
import math
import pickle
from pathlib import Path

import numpy as np
import pytest

import dirmincut as dmc
from dirmincut._model.stored import restore


def one_of_each():
    """tests/stored/format-N.pickle holds this, as written by format N. Never rewrite those.

    NumPy 1 wrote format 1. NumPy 2 wrote the others, and format 2 also in protocol 5, which is
    the default of Python 3.14.
    """
    graph = dmc.Graph([0, 1, 1, 2], [1, 0, 2, 0], [3, math.inf, 2**60 + 1, 2], labels="abc")
    grid = dmc.Grid((2, 2), {(0, 1): 3, (1, 0): 1})
    solver = dmc.SetSolver(grid, [[5, -1], [-4, -4]])
    solver.add_gain((1, 0), 20)
    return {
        "graph": graph,
        "edge_cut": dmc.min_cut(graph, certify=True),
        "vertex_cut": dmc.min_vertex_cut(graph, "a", vertex_weights=[1, 0.5, 1]),
        "flow": dmc.max_flow(graph, "a", "c"),
        "arborescence": dmc.min_arborescence(graph, "a"),
        "packing": dmc.pack_arborescences(graph, "a"),
        "sparsifier": dmc.sparsify(graph, "a", seed=1),
        # From format 2 on:
        "critical_arcs": dmc.critical_arcs(graph),
        "cut_tree": dmc.cut_tree(graph.with_weights([5, 3, 2, 2])),
        "vertex_proof": dmc.min_vertex_cut(graph, "a", certify=True),
        "mixed_cut": dmc.min_cut(graph, "a", "c", vertex_weights=[9, 1, 9]),
        # From format 3 on:
        "grid": grid,
        "best_set": dmc.best_set(grid, [[5, -1], [-4, -4]], certify=True),
        "edited_set": solver.solve(),
        "table": dmc.read_graph(io.StringIO("from,to,rate\na,b,5\nb,a,3\n")),
    }


def stored(version):
    return pickle.loads(
        (Path(__file__).parents[1] / f"stored/format-{version}.pickle").read_bytes()
    )


@pytest.mark.parametrize(
    "load",
    [
        lambda: pickle.loads(pickle.dumps(one_of_each())),
        lambda: copy.deepcopy(one_of_each()),
        lambda: stored(1),
        lambda: stored(2),
        lambda: stored("2-protocol-5"),
        lambda: stored(3),
    ],
    ids=["now", "copy", "format 1", "format 2", "protocol 5", "format 3"],
)
def test_every_value_comes_back_whole(load):
    values = load()
    graph, cut = values["graph"], values["edge_cut"]
    assert graph.labels == ("a", "b", "c")
    assert dmc.min_cut(graph, "b", "c").value == 2**60 + 1
    assert (cut.value, cut.edges, cut.stats.method) == (2, [("c", "a")], "auto")
    assert cut.proof.bound == 2
    dmc.verify(graph, cut)
    assert (values["vertex_cut"].value, values["vertex_cut"].separator) == (0.5, ["b"])
    dmc.verify(graph, values["vertex_cut"])
    assert (values["flow"].flow.tolist(), values["flow"].cut.source_side) == ([3, 0, 3, 0], ["a"])
    assert values["arborescence"].edges == values["packing"].edges[0] == [("a", "b"), ("b", "c")]
    assert np.array_equal(values["packing"].weights, [3])
    assert values["sparsifier"].graph.n == len(values["sparsifier"].vertices) == 3


@pytest.mark.parametrize(
    "load",
    [lambda: pickle.loads(pickle.dumps(one_of_each())), lambda: stored(2), lambda: stored(3)],
    ids=["now", "format 2", "format 3"],
)
def test_so_does_what_format_2_added(load):
    values = load()
    assert values["flow"].paths() == [(["a", "b", "c"], 3)]
    assert values["critical_arcs"].every_edges == [("c", "a")]
    assert values["cut_tree"].value("a", "b") == 5
    assert values["cut_tree"].cut("a", "c").edges == [("b", "c")]
    assert values["vertex_proof"].proof is not None
    dmc.verify(values["graph"], values["vertex_proof"])
    assert (values["mixed_cut"].value, values["mixed_cut"].separator) == (1, ["b"])


@pytest.mark.parametrize(
    "load",
    [lambda: pickle.loads(pickle.dumps(one_of_each())), lambda: stored(3)],
    ids=["now", "format 3"],
)
def test_so_does_what_format_3_added(load):
    values = load()
    grid, first, edited = values["grid"], values["best_set"], values["edited_set"]
    assert dmc.best_set(grid, [[5, -1], [-4, -4]]).value == first.value == 2
    assert first.mask.tolist() == [[True, True], [False, False]]
    assert first.proof is not None
    dmc.verify(grid, first, gain=[[5, -1], [-4, -4]])
    assert (edited.value, edited.mask.tolist()) == (16, [[True, True], [True, False]])
    dmc.verify(grid, edited, gain=[[5, -1], [16, -4]])
    assert "rate" in values["table"].reading


def test_a_flow_of_format_1_has_no_paths_but_is_a_start():
    values = stored(1)
    with pytest.raises(ValueError, match="does not know its arcs"):
        values["flow"].paths()
    flow = dmc.max_flow(values["graph"], "a", "c", start=values["flow"])
    assert flow.paths() == [(["a", "b", "c"], 3)]


@pytest.mark.parametrize("protocol", [4, 5])
def test_a_pickle_names_only_what_every_numpy_has_and_restore_first(protocol):
    class Recorder(pickle.Unpickler):
        def find_class(self, module, name):
            modules.append(module.replace("numpy.core", "numpy._core"))
            return super().find_class(module, name)

    for value in one_of_each().values():
        modules = []
        Recorder(io.BytesIO(pickle.dumps(value, protocol))).load()
        assert modules[0] == "dirmincut._model.stored"
        assert set(modules[1:]) <= {"numpy", "numpy._core.multiarray", "numpy._core.numeric"}


def test_a_newer_format_is_refused():
    with pytest.raises(ValueError, match="newer dirmincut"):
        restore(4, "Graph", {})
