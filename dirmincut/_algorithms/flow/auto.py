"""The flow method "auto". Each kernel goes on from the pseudoflow that the last one left.

Incremental breadth-first search wins where paths are short or few, and pseudoflow elsewhere.
All budgets count steps, so a solve repeats exactly. A pass is a step for each half-arc and vertex.
"""

from ..._core.base.arrays import Indices
from ..._core.flow.incremental_bfs import IncrementalBFS
from ..._core.flow.layouts import Residual
from ..._core.flow.pseudoflow import Pseudoflow
from ..._core.flow.residual import ResidualGraph

# The search gets this many passes, and more for each path that it finds, up to a limit.
_SEARCH_PASSES, _WARM_SEARCH_PASSES, _MOST_SEARCH_PASSES = 1 / 2, 3, 20
_STEPS_PER_PATH = 256
DENSE = 64  # arcs to a vertex; each orphan of the search would scan them all
_DECAY = 0.6  # after one pass, each level must find at most this share of the last one's paths


def deliver(
    residual: Residual, warm: bool = False, members: Indices | None = None
) -> IncrementalBFS | None:
    """Deliver all the excess that can be, and return the search if that was enough.

    `warm` if most of it has been. If there are `members`, the other vertices have no arcs.
    """
    if members is None and (warm or residual.size < DENSE * residual.n):
        # A warm search mostly has to show that no path is left, for which one forest will do.
        search = IncrementalBFS(residual, 8 if warm else 1)
        if _search(search, residual, warm, []):
            return search
        del search
    Pseudoflow(residual).run(members)
    return None


def _search(search: IncrementalBFS, residual: Residual, warm: bool, paths: list[int]) -> bool:
    """Return whether the search has finished. It adds to `paths` how many each level finds."""
    counter = residual.counter
    start, one_pass = counter.steps, residual.n + residual.size
    deadline = start + int((_WARM_SEARCH_PASSES if warm else _SEARCH_PASSES) * one_pass)
    # In a scattered graph, each of pseudoflow's steps waits on memory, so patience pays.
    patient, last = warm or (isinstance(residual, ResidualGraph) and residual.is_scattered()), 0
    paths.append(search.start())
    deadline += _STEPS_PER_PATH * paths[0]
    while (found := search.grow(deadline, _STEPS_PER_PATH)) is not None:
        paths.append(found)
        deadline += _STEPS_PER_PATH * found
        passes = (counter.steps - start) / one_pass
        slow = passes > 1 and 0 < _DECAY * last < found - residual.n / 1000
        if counter.steps > deadline or passes > _MOST_SEARCH_PASSES or (slow and not patient):
            return False
        last = found or last
    return True
