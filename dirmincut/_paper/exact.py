"""Theorem 1.1: the exact rooted edge cut."""

from dataclasses import replace

import numpy as np

from .._core.arrays import Indices
from .._solve.flow import Arcs
from .._solve.found import Found, Rooted
from .cases import Plan, packed_trees, sampled_flows
from .chance import Dice
from .edge_sparsifier import EdgeSparsifier
from .grid import Grid

# The first grid divides the guess into this many steps. Rounding blurs a cut by about the square
# root of that times the surprise, and each share of blur costs that share of the trees as checks.
_FIRST_STEPS = 2**14
_STAR_SHARE = 1 / 256


def exact_cut(problem: Rooted, plan: Plan, dice: Dice, best: Found) -> None:
    k = plan.split(problem.network)
    settled = balanced_case(problem, k, plan, dice, best)
    # No lighter cut holds a sink that has had its flow. As part of the root, those sinks make the
    # trees shallow and quick to pack.
    sources = np.concatenate([problem.sources, settled])
    unbalanced_case(replace(problem, sources=sources), k, plan, dice, best)


def balanced_case(problem: Rooted, k: int, plan: Plan, dice: Dice, best: Found) -> Indices:
    """Find the minimum cut if its sink side has more than k vertices. Return the sinks tried."""
    candidates = problem.sinks()
    if len(candidates) <= k:
        return candidates[:0]
    sinks = dice.hitting_set(candidates, k + 1)
    sampled_flows(problem.network, problem.flipped, problem.sources, sinks, plan, best)
    return sinks


def unbalanced_case(problem: Rooted, k: int, plan: Plan, dice: Dice, best: Found) -> None:
    """Find the minimum cut if its sink side has at most k vertices."""
    network = problem.network
    merged = Arcs(network.n, *network.arcs()).merging(problem.sources).network()
    arcs = Arcs(network.n, *merged.arcs())
    resolution = _FIRST_STEPS
    while best.value > 0 and not best.timed_out:
        guess = best.value
        grid = Grid.fitting(k, max(1, guess // resolution), guess, guess * _STAR_SHARE, dice)
        sparsifier = EdgeSparsifier.build(arcs, problem.sources, grid, guess - 1, dice)

        def steps_to_beat(bound: int, grid: Grid = grid) -> int:
            return grid.most_steps(bound - 1)

        if packed_trees(sparsifier, network, problem.flipped, steps_to_beat, plan, best):
            return
        if best.value < guess:
            continue
        if resolution > _FIRST_STEPS or grid.tau == 1:
            # Not even a finer packing settles it. With k = 0, every cut is a balanced one.
            balanced_case(problem, 0, plan, dice, best)
            return
        resolution *= 64
