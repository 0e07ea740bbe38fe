"""Flows and packings. Each is shown to be maximal by a cut that it fills."""

import math
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any

from .._model.flows import Flow
from .._model.trees import Packing
from .claim import Claim, Exact, exact_sum, plain, require
from .cuts import check_edge_cut


def check_flow(claim: Claim, flow: Flow) -> None:
    require(claim.sources and claim.sinks, "its problem lacks a source or a sink")
    claim.epsilon = None  # the flow is the proof
    check_edge_cut(claim, flow.cut)
    require(flow.value == flow.cut.value, f"its value is not its cut's, {flow.cut.value}")
    amounts = plain(flow.flow)
    require(len(amounts) == len(claim.arcs), "it does not have one amount for each arc")
    for arc, (amount, weight) in enumerate(zip(amounts, claim.weights, strict=True)):
        require(0 <= amount <= weight, f"arc {arc} carries {amount}, but its weight is {weight}")
    used = [(arc, amount) for arc, amount in zip(claim.arcs, amounts, strict=True) if amount]
    require(_is_acyclic(arc for arc, _ in used), "it runs round a cycle")
    if (own := flow._structure) is not None:  # which `Flow.paths` follows
        arcs = list(zip(own.tail.tolist(), own.head.tolist(), strict=True))
        require(arcs == claim.arcs, "it belongs to another graph")
    if flow.value == math.inf:
        path = {(arc, math.inf) for arc in pairwise(claim.numbers(flow.cut.path or ()))}
        require(path and set(used) == path, "it is infinite, but not along its cut's path")
        return
    require(math.inf not in amounts, "it is finite, but some arc carries inf")
    gain: defaultdict[int, Fraction] = defaultdict(Fraction)
    entering: defaultdict[int, Fraction] = defaultdict(Fraction)
    for (u, v), amount in used:
        entering[v] += Fraction(amount)
        gain[u] -= Fraction(amount)
        gain[v] += Fraction(amount)
    # Float amounts are rounded one by one.
    rounding = Fraction(flow.value) / 10**9 + len(amounts) * Fraction(5e-324)
    tolerance = 0 if claim.integral else rounding
    for v in entering.keys() - claim.sources - claim.sinks:
        require(entering[v] - tolerance <= claim.vertex_weights[v], f"it overloads vertex {v}")
    leaked = sum(abs(gain[v]) for v in gain.keys() - claim.sources - claim.sinks)
    require(leaked <= tolerance, "it is not conserved")
    arrived = sum(gain[v] for v in claim.sinks)
    require(abs(arrived - Fraction(flow.value)) <= tolerance, "its value does not reach the sink")


def _is_acyclic(arcs: Iterable[tuple[int, int]]) -> bool:
    order = TopologicalSorter[int]()
    for u, v in arcs:
        order.add(v, u)
    try:
        order.prepare()
    except CycleError:
        return False
    return True


def check_packing(claim: Claim, packing: Packing, shares: dict[int, Any] | None) -> None:
    """`shares` are the roots', by number; None if neither the caller nor `packing` tells."""
    sane = (v in range(claim.n) and share > 0 for v, share in (shares or {}).items())
    require(all(sane), "its roots or their shares are out of range")
    amounts, trees = plain(packing.weights), [plain(tree) for tree in packing.trees]
    require(len(amounts) == len(trees), "it does not have one weight for each tree")
    require(all(amount > 0 for amount in amounts), "the weight of a tree is not positive")
    require(exact_sum(amounts) == packing.value, "its value is not the sum of its weights")
    load, sent = defaultdict(list), defaultdict(list)
    roots = [_root_of(claim, tree) for tree in trees]
    for tree, root, amount in zip(trees, roots, amounts, strict=True):
        sent[root].append(amount)
        for arc in tree:
            load[arc].append(amount)
    for arc, parts in load.items():
        require(exact_sum(parts) <= claim.weights[arc], f"its trees overload arc {arc}")
    named = packing.roots is None or claim.numbers(packing.roots) == roots
    require(named and sent.keys() <= (shares or sent).keys(), "a tree has the wrong root")
    same = list(packing.edges) == [claim.edges(tree) for tree in trees]
    require(same, "its edges are not those of its trees")
    rate = min(
        (exact_sum(sent[v]) / Fraction(share) for v, share in (shares or {}).items()), default=0
    )
    if packing._shares is None:  # stored in format 1
        require(claim.epsilon is None, "it has no proof that it is within epsilon of the maximum")
    elif rate < math.inf:
        _check_bottleneck(claim, packing, shares or {}, rate)


def _root_of(claim: Claim, tree: list[int]) -> int:
    require(all(0 <= arc < len(claim.arcs) for arc in tree), "it names an arc that the graph lacks")
    children = defaultdict(list)
    for arc in tree:
        children[claim.arcs[arc][0]].append(claim.arcs[arc][1])
    reached = list(set(range(claim.n)) - {claim.arcs[arc][1] for arc in tree})
    require(len(reached) == 1 and len(tree) == claim.n - 1, "a tree is no spanning arborescence")
    for v in reached:
        reached.extend(children[v])
    require(len(reached) == claim.n, "a tree is no spanning arborescence")
    return reached[0]


def _check_bottleneck(claim: Claim, packing: Packing, shares: dict[int, Any], rate: Exact) -> None:
    """Every tree from a root outside a set must enter it."""
    inside = set(plain(packing._bottleneck if packing._bottleneck is not None else []))
    require(inside and inside <= set(range(claim.n)), "it names no cut that limits it")
    entering = claim.crossing(set(range(claim.n)) - inside, inside)
    weight = exact_sum(claim.weights[arc] for arc in entering)
    outside = exact_sum(share for v, share in shares.items() if v not in inside)
    epsilon = packing._epsilon if claim.epsilon is None else claim.epsilon
    require(0 <= epsilon < 1, "its epsilon is out of range")
    near_enough = rate * (1 + Fraction(epsilon)) * outside >= weight
    # An integral packing sends a whole multiple of each share, and the next one must not fit.
    whole = (rate, *plain(packing.weights), *(claim.weights[arc] for arc in entering))
    integral = packing._epsilon == 0 and all(each % 1 == 0 for each in whole)
    maximal = near_enough or (integral and (rate + 1) * outside > weight)
    require(outside > 0 and maximal, "its cut does not show it maximal")
