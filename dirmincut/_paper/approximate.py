"""Theorem 1.2: the (1 + epsilon)-approximate rooted edge cut, with every flow in a sparsifier."""

from functools import partial

from .._solve.flow import Arcs
from .._solve.found import Found, Rooted, complement
from .cases import Plan, packed_trees, sampled_flows
from .chance import Dice
from .edge_sparsifier import EdgeSparsifier
from .grid import Grid, refine_until_sure


def approximate_cut(problem: Rooted, plan: Plan, dice: Dice, best: Found) -> None:
    """Sweep over the size k of the sink side. Large sides go first: they are the cheapest."""
    split = plan.split(problem.network)
    most = problem.network.n - len(problem.sources)
    for least, k in reversed(list(dice.size_classes(split + 1, most))):
        search_sizes(problem, least, k, plan, dice, best)
    search_sizes(problem, None, min(split, most), plan, dice, best)


def search_sizes(
    problem: Rooted, least: int | None, k: int, plan: Plan, dice: Dice, best: Found
) -> None:
    """Look at sink sides of `least` to k vertices by sampling, or of up to k by packing."""
    arcs = Arcs(problem.network.n, *problem.network.arcs())
    probe = partial(_probe, problem, arcs, least, plan, dice, best)
    refine_until_sure(k, plan.slack, best, dice, probe)


def _probe(
    problem: Rooted,
    arcs: Arcs,
    least: int | None,
    plan: Plan,
    dice: Dice,
    best: Found,
    grid: Grid,
    weight: int,
) -> int:
    sparsifier = EdgeSparsifier.build(arcs, problem.sources, grid, weight, dice)
    network = sparsifier.with_star().network()
    lightest = Found(grid.most_capacity(weight) + 1)
    try:
        settled = False
        if least is None:
            settled = packed_trees(
                sparsifier, network, False, lambda bound: (bound - 1) // grid.unit, plan, lightest
            )
        if not settled and lightest.side is None:  # sample every sink if the packing stalled
            sinks = dice.hitting_set(sparsifier.kept, least or 1)
            sources = complement(network.n, sparsifier.kept)
            sampled_flows(network, False, sources, sinks, plan, lightest)
            settled = True
    finally:
        side, lightest.side = lightest.side, None
        best.merge(lightest)
        if side is not None:
            best.offer(arcs.entering(side), side, problem.flipped)
    return lightest.value if settled else 0
