"""The default method on graphs large enough for every part of it to come into play."""

import pytest
from families import FAMILIES
from hard_families import HARD_FAMILIES
from oracles import assert_real_cut

import dirmincut as dmc
from dirmincut._solve import portfolio

ALL = {**FAMILIES, **HARD_FAMILIES}


@pytest.mark.parametrize("name", ALL)
def test_methods_agree_and_the_proof_holds(name):
    graph = dmc.as_graph(ALL[name](150 if "dense" in name else 1000, seed=1))
    cut = dmc.min_cut(graph, certify=True)
    dmc.verify(graph, cut)
    for method in ("hao_orlin", "max_flows", "sparsify"):
        other = dmc.min_cut(graph, method=method, seed=1)
        assert_real_cut(graph, other)
        assert other.value == pytest.approx(cut.value, rel=1e-9, abs=0)


@pytest.mark.parametrize("epsilon", [0, 0.05])
@pytest.mark.parametrize("name", ALL)
def test_renumbering_and_taking_turns_with_hao_orlin(name, epsilon, monkeypatch):
    graph = dmc.as_graph(ALL[name](60 if "dense" in name else 400, seed=2))
    minimum = dmc.min_cut(graph, method="max_flows").value
    for setting in ("_PASSES_ALONE", "_PASSES_AS_NUMBERED", "_CACHED_VERTICES", "_LONG_SEARCH"):
        monkeypatch.setattr(portfolio, setting, 0)
    monkeypatch.setattr(portfolio, "_PASSES_PER_TURN", 1)
    cut = dmc.min_cut(graph, epsilon=epsilon)
    assert_real_cut(graph, cut)
    assert cut.lower_bound <= minimum <= cut.value * (1 + 1e-9)
    assert cut.value <= cut.lower_bound * (1 + epsilon) * (1 + 1e-9)
