"""What graphs and options are taken, what is refused, and that the caller's data stays theirs."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse import csgraph

import dirmincut as dmc

TAIL, HEAD, WEIGHT = [0, 1, 1, 2], [1, 0, 2, 0], [3, 4, 1, 2]
DENSE = np.array([[0, 3, 0], [4, 0, 1], [2, 0, 0]])


@pytest.mark.parametrize("dtype", ["i1", "u2", ">i4", ">i8", "u8", "f2", "f4", ">f8", "g", "O"])
def test_any_dtype_layout_or_write_flag(dtype):
    def awkward(values, dtype):
        array = np.repeat(np.array(values, dtype), 2)[::2]
        array.flags.writeable = False
        return array

    index = dtype if np.dtype(dtype).kind in "iuO" else ">u4"
    graph = dmc.Graph(awkward(TAIL, index), awkward(HEAD, index), awkward(WEIGHT, dtype))
    for given in (graph, np.asfortranarray(DENSE.astype(dtype))):
        cut = dmc.min_cut(given)
        assert (cut.value, cut.edges) == (1, [(1, 2)])


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.csr_matrix])
@pytest.mark.parametrize("dtype", [int, np.float32, bool])
def test_every_sparse_format(form, kind, dtype):
    cut = dmc.min_cut(kind(DENSE.astype(dtype)).asformat(form), 0, 2)
    assert cut.value == 1
    assert cut.edges == [(0, 1) if dtype is bool else (1, 2)]


def test_duplicates_unsorted_indices_and_stored_zeros():
    parts = [np.array(each) for each in ([0, 2, 1, 3, 9], [1, 2, 1, 2, 0], [0, 4, 4, 5])]
    matrix = sparse.csr_array(tuple(each.copy() for each in parts), shape=(3, 3))
    cut = dmc.min_cut(matrix, 0, 2)
    assert (cut.value, cut.arcs.tolist()) == (5, [0, 2])
    for mine, theirs in zip(parts, (matrix.data, matrix.indices, matrix.indptr), strict=True):
        assert mine.tolist() == theirs.tolist()
        assert theirs.flags.writeable
    repeated = sparse.coo_array(([True, True], ([0, 0], [1, 1])), shape=(2, 2))
    assert dmc.min_cut(repeated, 0, 1).value == 1


@pytest.mark.parametrize("dtype", [np.int8, np.int64, float])
def test_repeated_entries_add_up_before_their_sign_counts(dtype):
    data = np.array([100, -2, 100, 4, -4, 7], dtype)
    matrix = sparse.coo_array((data, ([0, 0, 0, 1, 1, 2], [1, 1, 1, 2, 2, 0])), shape=(3, 3))
    assert dmc.as_graph(matrix).weight.tolist() == [198, 7]
    assert dmc.as_graph(-matrix, weight=False).head.tolist() == [1, 0]
    assert matrix.data.tolist() == [100, -2, 100, 4, -4, 7]
    with pytest.raises(ValueError, match=r"0 -> 1.*negative"):
        dmc.as_graph(-matrix)


@pytest.mark.parametrize("kind", [np.asarray, sparse.csr_array])
def test_the_pattern_of_a_signed_matrix(kind):
    assert dmc.min_cut(kind(-DENSE), weight=False).value == 1
    with pytest.raises(ValueError, match="NaN"):
        dmc.min_cut(kind(DENSE * math.nan), weight=False)


def test_a_masked_entry_is_no_arc():
    masked = csgraph.csgraph_masked_from_dense(np.where(DENSE, DENSE, math.inf))
    assert dmc.as_graph(masked).weight.tolist() == WEIGHT


@pytest.mark.parametrize(
    ("form", "part", "values"),
    [
        ("csr", "indices", [1, 0, 2, 3]),
        ("csr", "indices", [1, 0, -1, 0]),
        ("csr", "indices", [1, 0, 2**32 + 2, 0]),
        ("csr", "indices", [1, 0]),
        ("csr", "indptr", [0, 3, 1, 4]),
        ("csr", "indptr", [0, 1, 3, 9]),
        ("csr", "indptr", [1, 1, 3, 4]),
        ("csc", "indptr", [0, 4]),
        ("csc", "indices", [1, 7, 0, 1]),
        ("csc", "data", [1]),
        ("coo", "row", [0, 1, 1, 5]),
        ("coo", "data", [1]),
        ("bsr", "indices", [1, 0, 2, 8]),
    ],
)
def test_malformed_matrix(form, part, values):
    matrix = sparse.csr_array(DENSE).asformat(form)
    setattr(matrix, part, np.array(values))
    with pytest.raises(ValueError, match=r"malformed|out of range|length"):
        dmc.min_cut(matrix)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (([0, 1], [1, 0], [1, math.nan]), ValueError, r"arc 1 \(1 -> 0\) is NaN"),
        (([0, 0], [1, 1], [5, -2]), ValueError, r"arc 1 \(0 -> 1\) is negative.*clip="),
        (([0], [1], [-math.inf]), ValueError, "negative"),
        (([0], [1], [-(2**70)]), ValueError, "negative"),
        (([0, 1], [1]), ValueError, "differ in length"),
        (([0], [1], [1, 2]), ValueError, "length 2"),
        (([0], [1], [[1]]), ValueError, "one-dimensional"),
        (([0], [-1]), ValueError, "head of arc 0 is -1"),
        (([3], [1], None, 3), ValueError, "tail of arc 0 is 3"),
        (([2**32], [1], None, 3), ValueError, "out of range"),
        (([2**70], [1]), ValueError, "out of range"),
        (([0.5], [1]), TypeError, "integer vertex indices"),
        (([0], [1], ["1"]), TypeError, "real numbers"),
        (([0], [1], [1j]), TypeError, "real numbers"),
        (([0], [1], [None]), TypeError, "not a number"),
        (([0], [1], np.ma.array([1], mask=True)), ValueError, "masked"),
        (([0], [1], None, 2.0), TypeError, "n must be an integer"),
        (([0], [1], None, 10**12), ValueError, "limit of 268,435,456"),
        (([0], [2**31 - 1]), ValueError, "limit of"),
        ((np.broadcast_to(0, 2**33), np.broadcast_to(1, 2**33)), ValueError, "arcs are more than"),
        (([0, 1], [1, 0], [2**62, 2**62]), OverflowError, "total weight"),
        (([0, 1], [1, 0], [0.5, 10**400]), OverflowError, "arc 1"),
        (([0], [1], [2**64]), OverflowError, "64 bits"),
        (([0, 1], [1, 0], [2**63, 1]), OverflowError, "64 bits"),
        (([0], [1], np.array([2**63], np.uint64)), OverflowError, "64 bits"),
    ],
)
def test_bad_graph(arguments, error, message):
    with pytest.raises(error, match=message):
        dmc.Graph(*arguments)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"source": 1, "sink": 1}, ValueError, "must differ"),
        ({"source": [0, 1], "sink": {1, 2}}, ValueError, "vertex 1 is in both"),
        ({"source": 3}, ValueError, "source 3 is out of range"),
        ({"sink": -1}, ValueError, "sink -1 is out of range"),
        ({"source": 0.0}, TypeError, "integer vertex index"),
        ({"source": [True, False]}, TypeError, "integer vertex index"),
        ({"source": []}, ValueError, "source is empty"),
        ({"source": [0, 1, 2]}, ValueError, "every vertex"),
        ({"source": 0, "sink": 1, "terminals": [2]}, ValueError, "cannot be combined"),
        ({"source": 0, "terminals": [0]}, ValueError, "no vertex other than the source"),
        ({"terminals": [1]}, ValueError, "at least two"),
        ({"terminals": [0, 1], "method": "hao_orlin"}, ValueError, "cannot take terminals"),
        ({"terminals": [0, 1], "method": "sparsify"}, ValueError, "cannot take terminals"),
        ({"method": "karger"}, ValueError, "method must be one of"),
        ({"epsilon": 1}, ValueError, "epsilon"),
        ({"epsilon": math.nan}, ValueError, "epsilon is NaN"),
        ({"workers": 0}, ValueError, "workers"),
        ({"executor": 2}, TypeError, "executor"),
        ({"seed": -1}, ValueError, "seed"),
        ({"k": 0}, ValueError, "k must be at least 1"),
        ({"failure_probability": 0}, ValueError, "failure_probability"),
        ({"time_limit": -1}, ValueError, "time_limit"),
        ({"progress": "yes"}, TypeError, "progress"),
        ({"weight": "cost"}, ValueError, "weight='cost'"),
    ],
)
def test_bad_question(options, error, message):
    with pytest.raises(error, match=message):
        dmc.min_cut(DENSE, **options)


@pytest.mark.parametrize(
    ("graph", "error", "message"),
    [
        (np.zeros((1, 1)), ValueError, "at least two vertices"),
        (dmc.Graph([], []), ValueError, "at least two vertices"),
        (np.zeros((2, 3)), ValueError, "square"),
        (sparse.coo_array((2**30, 2**30)), ValueError, "limit"),
        ("graph.csv", TypeError, "not str"),
    ],
)
def test_not_a_graph_to_cut(graph, error, message):
    with pytest.raises(error, match=message):
        dmc.min_cut(graph)


def test_the_graph_is_a_frozen_copy():
    arrays = [np.array(TAIL, np.int32), np.array(HEAD, np.int32), np.array(WEIGHT)]
    matrix = sparse.csr_array(DENSE)
    graphs = dmc.Graph(*arrays), dmc.as_graph(matrix)
    lazy = dmc.min_cut(matrix)
    for array in (*arrays, matrix.data, matrix.indices, matrix.indptr):
        array[:] = -(10**9)
    assert (lazy.edges, lazy.sink_side.tolist()) == ([(1, 2)], [2])
    for graph in graphs:
        assert dmc.min_cut(graph).value == 1
        for array in (graph.tail, graph.head, graph.weight):
            with pytest.raises(ValueError, match="WRITEABLE"):
                array.flags.writeable = True


def test_with_weights_shares_the_structure_and_clips_noise_on_request():
    graph = dmc.Graph(TAIL, HEAD, WEIGHT, labels="abc")
    noisy = np.array([0.5, 1.0, 0.75, -1e-12])
    with pytest.raises(ValueError, match=r"\('c' -> 'a'\) is negative.*clip="):
        graph.with_weights(noisy)
    with pytest.raises(ValueError, match="negative"):
        graph.with_weights(noisy, clip=1e-13)
    other = graph.with_weights(noisy, clip=1e-9)
    assert other.head is graph.head
    assert noisy[3] == -1e-12
    assert (dmc.min_cut(other).value, dmc.min_cut(other).edges) == (0, [("c", "a")])
    assert dmc.min_cut(graph).value == 1


def test_a_tuple_that_is_a_label_is_one_vertex():
    graph = dmc.Graph(TAIL, HEAD, WEIGHT, labels=[(0, 1), 0, 1])
    assert dmc.min_cut(graph, (0, 1), 0).value == 3
    assert dmc.min_cut(graph, [0, 1], (0, 1)).value == 6
    with pytest.raises(ValueError, match="source 'x' is not a vertex"):
        dmc.min_cut(graph, "x")
    with pytest.raises(ValueError, match="appears twice"):
        dmc.Graph(TAIL, HEAD, labels="aba")


@pytest.mark.parametrize(
    ("weights", "expected"),
    [
        ([2**53 + 3, 2**53 + 1, 2**53 + 2], 2**53 + 1),
        ([2**32 + 5, 2**33, 2**34], 2**32 + 5),
        ([2**60 + 1, math.inf, 2**60 + 2], 2**60 + 1),
        ([2**62, 2**61, 2**61 - 2], 2**61 - 2),
        ([1.7e308, 1.6e308, 1.5e308], 1.5e308),
        ([5e-324, 1e308, 1e-323], 5e-324),
        ([Fraction(1, 2), Fraction(1, 4), 1], 0.25),
        ([math.inf] * 3, math.inf),
    ],
)
def test_weights_at_the_edge_of_their_type(weights, expected):
    graph = dmc.Graph([0, 1, 2], [1, 2, 0], weights)
    for each in (graph, pickle.loads(pickle.dumps(graph))):
        cut = dmc.min_cut(each, certify=True)
        assert (cut.value, type(cut.value)) == (expected, type(expected))
        dmc.verify(each, cut)


def test_heavy_loops_do_not_overflow_but_a_heavy_answer_does():
    assert dmc.min_cut(np.array([[2**63 - 1, 4], [5, 2**63 - 1]])).value == 4
    with pytest.raises(OverflowError, match="float overflow"):
        dmc.min_cut(dmc.Graph([0, 0], [1, 1], [1.7e308, 1.7e308]), 0, 1)


def test_many_tiny_arcs_beside_huge_ones():
    """Each tiny arc rounds to nothing at the scale of the huge ones, but together they decide."""
    tail, head = [0, 1, 2, 3, *[0] * 1000, 2], [1, 0, 3, 2, *[2] * 1000, 0]
    for back, expected in [(1.1e-27, 1e-27), (0.9e-27, 0.9e-27)]:
        cut = dmc.min_cut(dmc.Graph(tail, head, [1e30] * 4 + [1e-30] * 1000 + [back]))
        assert cut.value == pytest.approx(expected, rel=1e-12, abs=0)


def test_a_mask_is_not_taken_for_the_labels_0_and_1():
    with pytest.raises(TypeError, match="truth values"):
        dmc.min_cut(dmc.Graph(TAIL, HEAD, labels=range(3)), 0, terminals=[False, True])


def test_iterators_as_arguments():
    graph = dmc.Graph(TAIL, HEAD, iter(WEIGHT))
    buffer = np.zeros(4)
    weightings = (np.multiply(WEIGHT, factor, out=buffer) for factor in (1, 2))
    cuts = dmc.min_cut_many(graph, weightings, iter([0]), terminals=iter([1]))
    assert [cut.value for cut in cuts] == [3, 6]
