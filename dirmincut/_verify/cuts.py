"""Whether an edge cut or a vertex cut is a cut of its question, and weighs what it says."""

import math
import sys
from collections import defaultdict
from itertools import pairwise
from typing import Any

import numpy as np

from .._model.results import EdgeCut, VertexCut
from .claim import Claim, Exact, exact_sum, plain, require
from .proofs import check_edge_proof, check_vertex_proof


def check_edge_cut(claim: Claim, cut: EdgeCut) -> None:
    _check_path(claim, cut)
    separator = [] if cut.separator is None else claim.numbers(cut.separator)
    require(claim.cuts_vertices or not separator, "it takes vertices, but they have no weights")
    crossing = claim.crossing(*_sides(claim, cut, separator))
    require(crossing == sorted(cut.arcs), "its arcs are not those that cross it")
    taken = [claim.vertex_weights[v] for v in separator]
    total = _weight(cut, [claim.weights[arc] for arc in crossing] + taken)
    if _is_to_be_proved(claim, cut):
        (check_vertex_proof if claim.cuts_vertices else check_edge_proof)(claim, cut, total)
    require(list(cut.edges) == claim.edges(plain(cut.arcs)), "its edges are not those of its arcs")


def check_vertex_cut(claim: Claim, cut: VertexCut) -> None:
    """The claim's arcs are all uncuttable."""
    path = _check_path(claim, cut)
    if cut.separator is None:
        require(cut.value == math.inf, "it has a finite value but no separator")
        pair = claim.sources and claim.sinks
        shown = path or cut.lower_bound < math.inf or not pair
        require(shown, "it claims that no separator exists, but names no path")
        gave_up = (
            cut.stats.get("timed_out") and cut.lower_bound < math.inf and claim.epsilon is None
        )
        require(
            gave_up or _is_inseparable(claim), "it claims that no separator exists, but one does"
        )
        require(len(cut.source_side) + len(cut.sink_side) == 0, "it has sides but no separator")
        return
    separator = claim.numbers(cut.separator)
    crossing = claim.crossing(*_sides(claim, cut, separator))
    require(not crossing, "an arc runs from its source side to its sink side")
    total = _weight(cut, [claim.vertex_weights[v] for v in separator])
    if _is_to_be_proved(claim, cut):
        check_vertex_proof(claim, cut, total)


def _check_path(claim: Claim, cut: EdgeCut | VertexCut) -> list[int]:
    require(cut.lower_bound <= cut.value, "its lower bound is above its value")
    if cut.path is None:
        return []
    path = claim.numbers(cut.path)
    require(len(path) > 1 and path[0] in claim.sources, "its path starts at no source")
    require(path[-1] in claim.sinks, "its path ends at no sink")
    usable = {arc for arc, w in zip(claim.arcs, claim.weights, strict=True) if w == math.inf}
    require(usable.issuperset(pairwise(path)), "its path can be cut")
    require(all(claim.vertex_weights[v] == math.inf for v in path[1:-1]), "its path can be cut")
    return path


def _sides(claim: Claim, cut: EdgeCut | VertexCut, rest: list[int]) -> tuple[set[int], set[int]]:
    near, far = claim.numbers(cut.source_side), claim.numbers(cut.sink_side)
    require(sorted(near + far + rest) == list(range(claim.n)), "it is no split of the vertices")
    for name, side, pinned in (("source", near, claim.sources), ("sink", far, claim.sinks)):
        right = pinned.issubset(side) if pinned else claim.terminals.intersection(side)
        require(right, f"its {name} side is wrong")
    return set(near), set(far)


def _weight(cut: EdgeCut | VertexCut, parts: list[Any]) -> Exact:
    total = exact_sum(parts)
    if not all(isinstance(each, int) for each in parts) and total <= sys.float_info.max:
        total = float(total)
    require(total == np.asarray(cut.value).item(), f"it weighs {total}, not {cut.value}")
    return total


def _is_to_be_proved(claim: Claim, cut: EdgeCut | VertexCut) -> bool:
    message = "it has no proof that it is within epsilon of the minimum; solve with certify=True"
    require(cut.proof is not None or claim.epsilon is None, message)
    return cut.proof is not None


def _is_inseparable(claim: Claim) -> bool:
    """Whether all that must be kept apart is joined by paths whose inner vertices are infinite."""
    neighbours: list[defaultdict[int, list[int]]] = [defaultdict(list), defaultdict(list)]
    for u, v in claim.arcs:
        neighbours[False][u].append(v)
        neighbours[True][v].append(u)

    def reached(starts: set[int], backward: bool) -> set[int]:
        seen, stack = set(starts), list(starts)
        while stack:
            new = set(neighbours[backward][stack.pop()]) - seen
            seen |= new
            stack.extend(v for v in new if claim.vertex_weights[v] == math.inf)
        return seen

    terminals = claim.terminals
    if claim.sources and claim.sinks:
        return bool(reached(claim.sources, False) & claim.sinks)
    if claim.sources or claim.sinks:
        return terminals <= reached(claim.sources or claim.sinks, bool(claim.sinks))
    for hub in terminals:
        if claim.vertex_weights[hub] == math.inf:  # any two others can be joined by way of this one
            return terminals <= reached({hub}, False) & reached({hub}, True)
    return all(terminals <= reached({v}, False) for v in terminals)
