"""`verify` accepts what the solver proves, and nothing that was tampered with."""

from dataclasses import replace

import numpy as np
import pytest
from oracles import WEIGHT_KINDS, all_cuts, crossing, random_graph, random_question

import dirmincut as dmc


@pytest.mark.parametrize("kind", WEIGHT_KINDS)
def test_accepts_every_proof(kind):
    rng = np.random.default_rng(WEIGHT_KINDS.index(kind))
    for seed in range(200):
        graph = random_graph(rng, kind, most=rng.choice([6, 40]))
        method = rng.choice(["auto", "auto", "hao_orlin", "sparsify"])
        question = random_question(rng, graph.n, method == "auto")
        epsilon = rng.choice([0, 0, 0.3])
        cut = dmc.min_cut(
            graph, method=method, epsilon=epsilon, seed=seed, certify=True, **question
        )
        assert cut.proof is not None
        dmc.verify(graph, cut)


def test_rejects_any_proof_on_a_cut_that_is_not_minimal():
    rng = np.random.default_rng(1)
    rejected = 0
    for _ in range(200):
        graph = random_graph(rng, "small")
        question = random_question(rng, graph.n)
        best = dmc.min_cut(graph, certify=True, **question)
        cuts = all_cuts(graph, **question)
        worse = [side for side in cuts if cuts[side] > best.value]
        if not worse:
            continue
        side = min(worse, key=cuts.get)
        other = replace(
            best,
            value=cuts[side],
            source_side=sorted(side),
            sink_side=sorted(set(range(graph.n)) - side),
            arcs=crossing(graph, side),
            edges=[(graph.tail[arc], graph.head[arc]) for arc in crossing(graph, side)],
        )
        dmc.verify(graph, replace(other, proof=None))
        for proof in (best.proof, replace(best.proof, bound=other.value)):
            with pytest.raises(ValueError, match="proof"):
                dmc.verify(graph, replace(other, proof=proof))
        rejected += 1
    assert rejected > 100


@pytest.fixture(scope="module")
def proved():
    ring = np.arange(12)
    graph = dmc.Graph(np.tile(ring, 3), np.concatenate([np.roll(ring, by) for by in (1, 2, 5)]))
    return graph, dmc.min_cut(graph, certify=True)


def altered(steps, is_join, column, value):
    steps = steps.copy()
    steps[np.flatnonzero((steps[:, 1] < 0) == is_join)[0], column] = value
    return steps


PROOF_CHANGES = {
    "no steps": lambda proof: {"forward": proof.forward[:0]},
    "no second direction": lambda proof: {"backward": None},
    "last join dropped": lambda proof: {"backward": proof.backward[:-1]},
    "pushes dropped": lambda proof: {"forward": proof.forward[proof.forward[:, 1] < 0]},
    "steps reversed": lambda proof: {"forward": proof.forward[::-1]},
    "directions swapped": lambda proof: {"forward": proof.backward, "backward": proof.forward},
    "push too large": lambda proof: {"forward": altered(proof.forward, False, 2, 2)},
    "push negative": lambda proof: {"forward": altered(proof.forward, False, 2, -1)},
    "push off the graph": lambda proof: {"forward": altered(proof.forward, False, 1, 99)},
    "root joins again": lambda proof: {"forward": altered(proof.forward, True, 0, proof.root)},
    "other root": lambda proof: {"root": proof.root + 1},
    "no root": lambda proof: {"root": None},
    "bound lowered": lambda proof: {"bound": proof.bound - 1},
    "bound raised": lambda proof: {"bound": proof.bound + 1},
    "steps as floats": lambda proof: {"forward": proof.forward.astype(float)},
    "scale that can wrap": lambda proof: {"exponent": np.int64(64)},
    "any factor allowed": lambda proof: {"epsilon": 50},
    "scale changed": lambda proof: {"exponent": -1},
}


@pytest.mark.parametrize("change", PROOF_CHANGES)
def test_rejects_an_altered_proof(proved, change):
    graph, cut = proved
    dmc.verify(graph, cut)
    proof = replace(cut.proof, **PROOF_CHANGES[change](cut.proof))
    with pytest.raises(ValueError, match="proof"):
        dmc.verify(graph, replace(cut, proof=proof))


def test_rejects_an_altered_cut(proved):
    graph, cut = proved
    for change, message in [
        ({"value": 4}, "it weighs 3"),
        ({"lower_bound": 4}, "lower bound"),
        ({"arcs": cut.arcs[1:]}, "arcs are not those"),
        ({"edges": [(0, 1)] * 3}, "edges are not those"),
        ({"edges": cut.edges[1:]}, "edges are not those"),
        ({"source_side": cut.source_side[1:]}, "no split"),
        ({"sink_side": [77]}, "graph lacks"),
        ({"problem": replace(cut.problem, source=tuple(cut.sink_side))}, "source side is wrong"),
        ({"problem": replace(cut.problem, terminals=tuple(cut.source_side))}, "sink side is wrong"),
    ]:
        with pytest.raises(ValueError, match=message):
            dmc.verify(graph, replace(cut, **change))
    with pytest.raises(ValueError, match="it weighs 6"):
        dmc.verify(graph.with_weights(2 * graph.weight), cut)


def test_a_rooted_proof_does_not_prove_a_global_cut():
    graph = dmc.Graph([0, 1], [1, 0], [5, 2])
    cut = dmc.min_cut(graph, 0, certify=True)
    with pytest.raises(ValueError, match="proof"):
        dmc.verify(graph, replace(cut, problem=replace(cut.problem, source=None)))


def test_rejects_a_separator_that_separates_nothing():
    graph = dmc.Graph([0, 0, 1, 2], [1, 2, 3, 3])
    cut = dmc.min_vertex_cut(graph, 0, 3)
    with pytest.raises(ValueError, match="an arc runs"):
        dmc.verify(graph, replace(cut, value=2, separator=[1], source_side=[0, 2]))
    with pytest.raises(ValueError, match="names no path"):
        dmc.verify(graph, replace(cut, value=np.inf, lower_bound=np.inf, separator=None))
    with pytest.raises(ValueError, match="weights do not fit"):
        dmc.verify(graph, replace(cut, value=-3, lower_bound=-3, vertex_weights=[1, 1, -4, 1]))


def test_a_float_value_earns_no_tolerance_on_integers():
    graph = dmc.Graph([0, 1], [1, 2], [10**12 + 900, 10**12])
    cut = dmc.min_cut(graph, 0, certify=True)
    heavier = replace(cut, value=1e12 + 900, source_side=[0], sink_side=[1, 2], arcs=[0])
    with pytest.raises(ValueError, match="does not show it minimal"):
        dmc.verify(graph, heavier)


def test_an_infinite_cut_with_huge_finite_arcs():
    graph = dmc.Graph([0, 0, 0], [1, 1, 1], [1e308, 1e308, np.inf])
    cut = dmc.min_cut(graph, 0, 1, certify=True)
    dmc.verify(graph, cut)
    assert cut.value == np.inf


def test_an_infinite_arc_has_room_after_any_push():
    graph = dmc.Graph([0, 1, 2], [1, 2, 3], [9, np.inf, 5])
    cut = dmc.min_cut(graph, 0, certify=True)
    steps = np.array([[1, 2, 4], [2, 3, 4], [1, -1, 0], [2, -1, 0], [3, -1, 0]])
    assert cut.value == 5
    dmc.verify(graph, replace(cut, proof=replace(cut.proof, forward=steps)))


def test_a_result_cannot_choose_its_own_question():
    graph = dmc.Graph([0, 1, 2], [1, 2, 0], [5, 6, 2])
    rooted = dmc.min_cut(graph, 0, certify=True)
    dmc.verify(graph, rooted, source=0, epsilon=0)
    for question in ({"source": None}, {"sink": 0}, {"source": 2}, {"terminals": [0, 1]}):
        with pytest.raises(ValueError, match="does not verify"):
            dmc.verify(graph, rooted, **question)
    with pytest.raises(ValueError, match="no proof"):
        dmc.verify(graph, replace(rooted, proof=None), epsilon=0)


def test_a_result_cannot_choose_its_own_vertex_weights():
    graph = dmc.Graph([0, 1, 2], [1, 2, 0], [5, 6, 2])
    free = dmc.min_cut(graph, vertex_weights=[0, 0, 0], certify=True)
    assert free.value == 0
    dmc.verify(graph, free, source=None, vertex_weights=[0, 0, 0], epsilon=0)
    with pytest.raises(ValueError, match="its own vertex weights"):
        dmc.verify(graph, free, source=None, epsilon=0)
    separator = dmc.min_vertex_cut(graph, 0, 2, vertex_weights=[0, 0, 0], certify=True)
    with pytest.warns(UserWarning, match="its own vertex weights"):
        dmc.verify(graph, separator, source=0, sink=2, epsilon=0)
    with pytest.raises(ValueError, match="it weighs 1"):
        dmc.verify(graph, separator, source=0, sink=2, vertex_weights=None)


def test_a_result_cannot_choose_its_own_epsilon():
    graph = dmc.Graph([0, 1, 2, 0], [1, 2, 1, 3], [9, 10, 5, 99])
    loose = dmc.min_cut(graph, 0, epsilon=0.5, certify=True)
    assert loose.value == 10
    dmc.verify(graph, loose)
    dmc.verify(graph, loose, epsilon=0.5)
    with pytest.raises(ValueError, match="does not show it minimal"):
        dmc.verify(graph, loose, epsilon=0.01)


def test_a_negative_push_cannot_draw_excess_over_a_light_arc():
    graph = dmc.Graph([0, 1], [1, 2], [5, 2])
    cut = dmc.min_cut(graph.with_weights([5, 9]), 0, certify=True)
    steps = np.array([[2, 1, -5], [2, -1, 0], [1, -1, 0]])
    with pytest.raises(ValueError, match="step 0 of its proof overdraws"):
        dmc.verify(graph, replace(cut, proof=replace(cut.proof, forward=steps)))
