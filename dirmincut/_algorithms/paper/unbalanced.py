"""The unbalanced case: contract, sparsify, pack arborescences, and run Algorithm 1 on a few."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

from ..._core.base.arrays import Indices, indices_of, mask_of, single
from ..._core.paper.in_weights import contract_others, light_vertices
from ..._runtime.scheduler import Scheduler
from ..arcs import Arcs
from ..batches import search_all
from ..incumbent import Incumbent
from ..reachability import distances
from ..rooted import RootedProblem
from .edge_sparsifier import EdgeSparsifier, search_in_sparsifiers
from .one_respecting import cut_by_tree
from .plan import PaperTuning, Plan
from .rounding import Rounding, rounding_pays
from .tree_packing import FEW_TREES, TreePacking

_STAR_SHARE = 1 / 32  # of the guess, over k vertices


def contract(
    problem: RootedProblem, scheduler: Scheduler, k: int, goal: int, tuning: PaperTuning
) -> tuple[RootedProblem, int]:
    """Keep as terminals only the vertices that can lie in a side of at most k, lighter than `goal`.

    In this file, all other vertices count as contracted into the root. Such a side weighs at least
    what its vertices cannot get from each other, so this may return a smaller k too.
    """
    kept, before = problem.sinks(), 2 * k
    while tuning.contracts and 0 < 2 * k <= before:
        kept, cut = light_vertices(problem.network, kept, k, goal, scheduler.monitor.counter())
        # Floats are exact enough with this margin, which errs toward a larger k.
        totals = np.sort(cut)[:k].cumsum(dtype=float)
        before, k = k, int(np.count_nonzero(totals * (1 - 1e-6) < goal))
    return replace(problem, terminals=kept), k


def unbalanced_case(problem: RootedProblem, k: int, plan: Plan) -> None:
    """Find the cut sought if it has at most k sinks: by Lemma 2.5, unless a few greedy trees do.

    From round to round tau halves. It rarely has to become as fine as the paper's, at which the
    round succeeds. Within a round, the guess of the minimum halves until a packing covers half of
    it. Only that packing is checked, so the flows do not grow with the range of the weights.
    """
    if pack_greedily(problem, k, plan):
        return
    graph = _Contracted(problem, k, plan)
    graph.offer_unreached()  # no guess is within a factor of 0
    for level in count():
        guess, covered, resolution = plan.goal, 0, plan.tuning.resolution << level
        while guess and not covered:
            sparsifier = graph.sparsifier(guess, resolution if plan.tuning.rounds else guess)
            packing = TreePacking.by_multiplicative_weights(
                sparsifier, plan, 2 * resolution << level
            )
            half = (guess + 1) // 2
            covered = _pack_and_check(packing, guess, half, graph.check, plan)
            guess = plan.goal if _has_fallen(guess, plan) else half
        if plan.goal <= covered:
            return


def pack_greedily(problem: RootedProblem, k: int, plan: Plan) -> bool:
    """The same with no rounding and no promise. Return False if the packing stalls.

    It starts again if the guess falls, or if a few trees are a flow that serves most vertices.
    """
    while (guess := plan.goal) and k and len(sinks := problem.sinks()):
        graph = _Contracted(problem, k, plan)
        packing = TreePacking.greedy(graph.sparsifier(guess, guess), plan)
        for most_trees in min(FEW_TREES, packing.most_trees), packing.most_trees:
            packing.most_trees = most_trees
            if _pack_and_check(packing, guess, guess, graph.check, plan) >= plan.goal:
                return True
            if _has_fallen(guess, plan):
                break
            if 2 * len(unserved := packing.unserved(plan.goal)) <= len(sinks):
                problem = replace(problem, terminals=sinks[unserved - 1])
                break
        else:
            return False
        problem, k = contract(problem, plan.scheduler, k, plan.goal, plan.tuning)
    return True


def _pack_and_check(
    packing: TreePacking, guess: int, least: int, check: Callable[[list[Indices]], None], plan: Plan
) -> int:
    """Return a weight, up to `guess`, such that the cut sought has been found if it is lighter.

    Return 0 instead if that would be less than `least`, or if the guess has fallen far.
    """
    # Pack until the trees enter any light cut not much more than once each.
    checked = set[int]()
    while packing.count < packing.most_trees and not packing.covers(min(guess, plan.goal)):
        tree = packing.add_tree()
        # While the guess is far too high nothing is covered, but some tree soon finds a better one.
        if packing.is_at_a_milestone() and plan.may_look():
            check([tree])
            checked.add(packing.count)
            if _has_fallen(guess, plan):
                return 0
    covered = packing.covered(min(guess, plan.goal))
    if covered < min(least, plan.goal):
        return 0

    # Every tree enters the cut, so at most `bad` of them do so twice, and Algorithm 1 finds it on
    # any other. A sample holds one of those; and any bad + 1 trees do for certain.
    bad = packing.most_crossings(covered) - packing.count
    sample = [tree for number, tree in packing.sample(bad) if number not in checked]
    check(sample[: max(0, bad + 1 - len(checked))])
    return covered


def _has_fallen(guess: int, plan: Plan) -> bool:
    return plan.goal < guess - guess // 8


class _Contracted:
    """A problem as a graph whose vertex 0 is the root, and whose vertex i + 1 is its i-th sink."""

    def __init__(self, problem: RootedProblem, k: int, plan: Plan) -> None:
        self._problem, self._k, self._plan = problem, k, plan
        kept, counter = problem.sinks(), plan.scheduler.monitor.counter()
        self._arcs = Arcs(len(kept) + 1, *contract_others(problem.network, kept, counter))

    def sparsifier(self, guess: int, resolution: int) -> EdgeSparsifier:
        """For cuts lighter than `guess`, which is rounded to about `resolution` steps."""
        plan, tau = self._plan, max(1, guess // resolution)
        star = guess * _STAR_SHARE if tau > 1 else 0
        rounding = Rounding.fitting(self._k, tau, guess, star, plan.budget)
        sparsifier = EdgeSparsifier.build(self._arcs, single(0), rounding, guess - 1, plan.budget)
        plan.record.note_sparsifier(*sparsifier.summary(self._problem.network.n))
        return sparsifier

    def check(self, trees: list[Indices]) -> None:
        """Run Algorithm 1 on each tree: in this graph, or for Theorem 1.2 in a sparsifier."""
        arcs, plan = self._arcs, self._plan
        if trees and rounding_pays(lambda: arcs.capacity, plan):
            search = partial(self._check_sparsifier, trees)
            search_in_sparsifiers(arcs, single(0), self._k, plan, search, self._offer)
            return
        found = Incumbent(plan.best.value)
        in_graph = partial(cut_by_tree, arcs=arcs, flow=plan.flow, slack=plan.slack)
        search_all(in_graph, trees, found, plan.scheduler)
        if (side := plan.take_side(found, arcs.n)) is not None:
            self._offer(found.value, side)

    def _check_sparsifier(
        self, trees: list[Indices], sparsifier: EdgeSparsifier, lightest: Incumbent
    ) -> None:
        kept = mask_of(sparsifier.n, sparsifier.kept)
        search = partial(cut_by_tree, arcs=sparsifier.with_star(), flow=self._plan.flow, slack=0)
        trees = [np.where(kept, parent, np.int32(-1)) for parent in trees]
        search_all(search, trees, lightest, self._plan.scheduler)

    def offer_unreached(self) -> None:
        arcs = self._arcs  # none of them weighs 0
        side = indices_of(distances(arcs.n, arcs.tail, arcs.head, single(0)) < 0)
        if len(side):
            self._offer(0, side)

    def _offer(self, weight: int, side: Indices) -> None:
        with self._plan.step("packing"):
            self._problem.offer(self._plan.best, weight, self._problem.sinks()[side - 1])
