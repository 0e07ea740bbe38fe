"""`verify`."""

import math
import warnings
from types import EllipsisType
from typing import Any

import numpy as np

from .._io.arguments import scalars
from .._io.arguments.gains import Domain
from .._io.arguments.vertex_weights import read_vertex_weights
from .._io.arguments.vertices import read_question, root_shares
from .._io.objects.convert import as_graph
from .._model.aliases import GraphLike, VertexWeights, Vertices, WeightName
from .._model.flows import Flow
from .._model.gains import BestSet, History
from .._model.results import EdgeCut, Problem, VertexCut
from .._model.trees import Packing
from .._verify.best_sets import check_best_set
from .._verify.claim import Claim, refusing_the_malformed, require
from .._verify.cuts import check_edge_cut, check_vertex_cut
from .._verify.duals import check_flow, check_packing


def verify(
    graph: GraphLike,
    cut: EdgeCut | VertexCut | Flow | Packing | BestSet,
    *,
    weight: WeightName = None,
    source: Vertices | EllipsisType = ...,
    sink: Vertices | EllipsisType = ...,
    terminals: Vertices | EllipsisType = ...,
    vertex_weights: VertexWeights | EllipsisType | None = ...,
    epsilon: float | None = None,
    gain: VertexWeights | None = None,
    inside: Vertices | None = None,
    outside: Vertices | None = None,
) -> None:
    """Raise ValueError unless a result is what it claims to be.

    A cut must split the vertices as its question asks, and have the arcs, edges and value that go
    with that. If it carries a proof, from ``certify=True``, no cut may be lighter. A flow or a
    packing must fit the weights, and fill a cut, which shows it maximal. A flow has no cycle.
    A best set must keep to its pins and have its value; with a proof, no set may be better.

    Parameters
    ----------
    graph, weight
        As for `min_cut`.
    cut : EdgeCut, VertexCut, Flow, Packing or BestSet
    source, sink, terminals : optional
        The question that you expect to be answered; by default, the one that the result names.
        Once you give one of them, the others are None, so ``source=None`` states a global cut.
        For a packing, `source` is its root.
    vertex_weights : optional
        As for the call that gave the result; by default, those that the result holds. If you state
        the question but not these, a result that holds some gives a warning. It is refused if you
        ask for proof of a global edge cut, as in the example.
    epsilon : float, optional
        The result must be proved to be within ``1 + epsilon`` of the optimum.
    gain, inside, outside : optional
        For a best set, the gains and pins that you expect; by default, those that it holds.

    Notes
    -----
    Plain Python in exact arithmetic, which uses no solver. It takes some microseconds for each
    arc and each step of the proof. For why a proof is enough, see docs/sweep.md.

    Examples
    --------
    No split of these towns is lighter than the road from the port to the farm, so all is quiet.
    Once that road is wider, the old answer no longer passes.

    >>> from dirmincut import Graph, min_cut, verify
    >>> roads = Graph([0, 1, 2], [1, 2, 0], [5, 3, 4], labels=["mill", "port", "farm"])
    >>> cut = min_cut(roads, certify=True)
    >>> verify(roads, cut, source=None, epsilon=0)
    >>> verify(roads.with_weights([5, 6, 4]), cut)
    Traceback (most recent call last):
    ValueError: the result does not verify: it weighs 6, not 3
    """
    if not isinstance(cut, EdgeCut | VertexCut | Flow | Packing | BestSet):
        raise TypeError(
            "cut must be an EdgeCut or a VertexCut, a Flow, a Packing or a BestSet, "
            f"not {type(cut).__name__}"
        )
    if epsilon is not None:
        epsilon = scalars.fraction("epsilon", epsilon, allow_zero=True)
    if isinstance(cut, BestSet):
        if any(part is not ... for part in (source, sink, terminals, vertex_weights)):
            raise ValueError("a best set has gains and pins, not ends or vertex_weights")
        _verify_best_set(Domain(graph, weight), cut, gain, inside, outside, epsilon)
        return
    if any(part is not None for part in (gain, inside, outside)):
        raise ValueError("only a best set has gain, inside and outside")
    original, graph = graph, as_graph(graph, weight=False if isinstance(cut, VertexCut) else weight)
    structure, weights = graph._structure, graph._weights.portable()
    if isinstance(cut, Packing):
        if sink is not ... or terminals is not ... or vertex_weights is not ...:
            raise ValueError("a packing has no sink or terminals, and no vertex_weights")
        shares = cut._shares if source is ... else root_shares(structure, source)
        with refusing_the_malformed():
            check_packing(Claim(graph, Problem(), weights, epsilon), cut, shares)
        return
    with refusing_the_malformed():
        held = cut.cut if isinstance(cut, Flow) else cut
        problem, on_vertices = held.problem, held.vertex_weights
    if any(part is not ... for part in (source, sink, terminals)):
        ends = (None if part is ... else part for part in (source, sink, terminals))
        problem = read_question(structure, *ends).stated
        if vertex_weights is ... and on_vertices is not None:
            doubt = "it brings its own vertex weights; pass the vertex_weights that you expect"
            is_global_edge_cut = isinstance(cut, EdgeCut) and problem == Problem()
            require(epsilon is None or not is_global_edge_cut, doubt)
            warnings.warn(f"the result vouches for itself: {doubt}", stacklevel=2)
    if vertex_weights is None:
        on_vertices = None
    elif vertex_weights is not ...:
        on_vertices = read_vertex_weights(vertex_weights, original, structure).portable()
    with refusing_the_malformed():
        if isinstance(cut, Flow):
            check_flow(Claim(graph, problem, weights, epsilon, on_vertices), cut)
        elif isinstance(cut, EdgeCut):
            check_edge_cut(Claim(graph, problem, weights, epsilon, on_vertices), cut)
        else:
            on_vertices = [1] * graph.n if on_vertices is None else on_vertices
            check_vertex_cut(Claim(graph, problem, [math.inf] * graph.m, epsilon, on_vertices), cut)


def _verify_best_set(
    domain: Domain, found: BestSet, gain: Any, inside: Any, outside: Any, epsilon: float | None
) -> None:
    stated = found._gains
    if gain is not None:
        numbers, signs = domain.gains(gain, inside, outside)
        stated = History(numbers.finite, signs)
    elif inside is not None or outside is not None:
        raise ValueError("inside and outside can be stated only with gain")
    graph = as_graph(domain.graph)
    with refusing_the_malformed():
        require(stated is not None, "it holds no gains; pass the gain that you expect")
        assert stated is not None
        require(
            np.shape(found.mask) in (graph._structure.shape or np.shape(found.mask), (graph.n,)),
            "its mask has another shape",
        )
        gains, pins = stated.now()
        check_best_set(graph, found, gains.tolist(), pins.tolist(), epsilon)
