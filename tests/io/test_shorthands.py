"""Other ways to give weights and vertices: one number, a function, a mask, a Decimal."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

import dirmincut as dmc

TAIL, HEAD, WEIGHT = [0, 1, 2, 3, 0], [1, 2, 3, 0, 2], [5, 3, 9, 4, 1]
LEFT = np.array([True, True, False, False])


@pytest.mark.parametrize("one", [np.inf, 7, 2.5, np.float32(3), np.array(4), Decimal(6)])
def test_one_number_stands_for_all_weights(one):
    graph = dmc.Graph(TAIL, HEAD, one, 4)
    assert graph.weight.tolist() == graph.with_weights(one).weight.tolist() == [one] * 5
    assert dmc.min_cut(graph).value == one


@pytest.mark.parametrize("one", [-1, math.nan, False, "3"])
def test_one_bad_number_is_refused(one):
    with pytest.raises(ValueError, match="weight"):
        dmc.Graph(TAIL, HEAD, one)


@pytest.mark.parametrize("labels", [None, "abcd", [3, 2, 1, 0]])
@pytest.mark.parametrize("mask", [LEFT, LEFT.tolist(), np.asfortranarray(LEFT.reshape(2, 2))])
def test_a_mask_is_a_set_of_vertices(labels, mask):
    graph = dmc.Graph(TAIL, HEAD, WEIGHT, labels=labels)
    names = list(labels or range(4))
    cut = dmc.min_cut(graph, mask, ~LEFT)
    assert (cut.value, list(cut.source_side)) == (4, names[:2])
    assert dmc.max_flow(graph, mask, names[3]).value == 4
    assert dmc.min_cut(graph, terminals=mask).value == 3
    assert graph.subgraph(mask).labels == tuple(names[:2])


def test_a_series_of_truth_values_goes_by_name():
    pd = pytest.importorskip("pandas")
    graph = dmc.Graph(TAIL, HEAD, WEIGHT, labels="abcd")
    assert graph.subgraph(pd.Series(LEFT, list("dcba"))).labels == ("c", "d")


def test_bad_masks_and_vertices_called_true():
    with pytest.raises(ValueError, match="mask of 3 truth values, but there are 4"):
        dmc.min_cut(dmc.Graph(TAIL, HEAD), LEFT[:3])
    with pytest.raises(ValueError, match="source is empty"):
        dmc.min_cut(dmc.Graph(TAIL, HEAD), LEFT & False)
    assert dmc.Graph([0], [1], labels=[False, True]).subgraph([True, True]).labels == (True,)


@pytest.mark.parametrize("kind", [Decimal, Fraction])
def test_whole_numbers_of_any_type_stay_exact(kind):
    big = 2**53 + 1
    assert dmc.min_cut(dmc.Graph([0, 1], [1, 0], [kind(big), math.inf])).value == big
    assert dmc.min_arborescence(dmc.Graph([0], [1]), 0, cost=[kind(-big)]).value == -big
    assert dmc.Graph([0, 1], [1, 0], [kind("2.5"), kind(1)]).weight.tolist() == [2.5, 1]
    assert dmc.Graph([0], [1], [kind(10**30)]).weight.tolist() == [1e30]
    with pytest.raises(OverflowError):
        dmc.Graph([0], [1], [kind(10**400)])


@pytest.mark.parametrize("kind", ["DiGraph", "Graph", "MultiDiGraph", "MultiGraph"])
def test_a_function_weighs_each_networkx_edge(kind):
    roads = getattr(pytest.importorskip("networkx"), kind)()
    roads.add_edges_from([(1, 2, {"lanes": "3"}), (2, 3, {"lanes": "2"}), (1, 3, {})])
    assert dmc.min_cut(roads, 1, 3, weight=lambda u, v, data: int(data.get("lanes", v))).value == 5
    assert dmc.min_arborescence(roads, 1, weight=lambda u, v, data: -u * v).value <= -8
    with pytest.raises(ValueError, match=r"edge \(1, 2\) has no 'weight'"):
        dmc.min_cut(roads, weight=lambda u, v, data: None)


SCORES = np.array([[-np.inf, 0, -1.5], [-np.inf, -np.inf, -0.25], [-np.inf, -7, -np.inf]])


@pytest.mark.parametrize("form", ["infinite", "masked", "frame", "gaps"])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_zero_is_an_arc_where_something_else_marks_the_absent_ones(form, sign):
    scores = np.ma.masked_invalid(sign * SCORES) if form == "masked" else sign * SCORES
    if form in ("frame", "gaps"):
        scores = np.where(np.isinf(scores), np.nan, scores) if form == "gaps" else scores
        scores = pytest.importorskip("pandas").DataFrame(scores, list("abc"), list("abc"))
    root, *rest = "abc" if form in ("frame", "gaps") else range(3)
    tree = dmc.min_arborescence(scores, root, maximize=sign > 0)
    assert (tree.value, sorted(tree.edges)) == (-0.25 * sign, [(root, rest[0]), tuple(rest)])


def test_zeros_that_may_be_scores_are_pointed_out():
    plain = np.where(np.isinf(SCORES), -99, SCORES)
    with pytest.warns(UserWarning, match="a zero is no arc"):
        assert dmc.min_arborescence(plain, 0, maximize=True).value == -8.5
    stored = sparse.coo_array(([0, 4, 2], ([0, 0, 2], [1, 2, 1])), (3, 3))
    with pytest.warns(UserWarning, match="stores zeros"):
        assert dmc.min_arborescence(stored, 0).value == 6
