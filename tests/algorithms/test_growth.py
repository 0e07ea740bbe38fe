"""No call's steps grow much faster than its graph: a slice of bench/growth.py, and past cases."""

import itertools
import sys
from pathlib import Path

import pytest

import dirmincut as dmc

sys.path.append(str(Path(__file__).parents[2] / "bench"))

import growth
import thin_families

# One hub to all vertices is harder than that in a directed graph; it has its own cases below.
CALLS = [call for call in growth.CALLS if not call.endswith("_values")]


@pytest.mark.parametrize(
    "case", list(itertools.islice(growth.random_cases(0, CALLS), 2 * len(CALLS))), ids=str
)
def test_a_slice_of_plain_graphs(case):
    found = growth.measure(case, (500, 2000))
    assert found.exponent <= growth.STEEPEST or found.passes < 300


@pytest.mark.parametrize(
    ("case", "passes"),
    [
        ("cut_tree/ring/two_way/random", 300),
        ("cut_tree/band/two_way/falling", 1000),
        ("cut_tree/path*star/two_way/spread", 300),
        ("cut_values/path/two_way/falling", 1000),
        ("cut_values/path/one_way/spread", 60),
        ("cut_values/comb/backward/unit", 60),
        ("cut_values/ladder/one_way/falling", 30),
        ("critical_arcs/ring/one_way/random", 30),
        ("critical_arcs/ring/one_way/small", 100),
        ("rooted_critical_arcs/ladder/two_way/small", 60),
        ("terminal_critical_arcs/ring/one_way/unit", 300),
        ("pack_arborescences/ladder*strip/uneven/random", 2500),
        ("pack_arborescences/path*star/two_way/random", 100),
    ],
)
def test_cases_that_were_quadratic(case, passes):
    call, *shape = case.split("/")
    graph = growth.build(*shape, 8000)
    most = passes * (graph.n + graph.m)
    assert growth.steps_of(growth.CALLS[call], graph, most=most) < most


@pytest.mark.parametrize(
    ("family", "call", "passes"),
    [
        (thin_families.bus, dmc.cut_tree, 2500),
        (thin_families.prism, lambda graph: dmc.pack_arborescences(graph, 0), 300),
        (thin_families.hypercube, lambda graph: dmc.pack_arborescences(graph, 0), 700),
    ],
    ids=["bus", "prism", "hypercube"],
)
def test_thin_families(family, call, passes):
    graph = dmc.as_graph(family(2048))
    most = passes * (graph.n + graph.m)
    assert growth.steps_of(call, graph, most=most) < most
