"""The minimum s-t cut, between two sets of vertices."""

import numpy as np

from .._core import scans
from .._core.arrays import INFINITE, Indices, Mask
from .flow import Arcs, MaximumFlow
from .found import Found, Rooted
from .sinks import BlackBox, flows_to_sinks
from .watch import Watch


def as_rooted(arcs: Arcs, sources: Indices, sinks: Indices, flipped: bool) -> Rooted:
    """The same question with one terminal, which stands for all the sinks."""
    return Rooted(arcs.merging(sinks).network(), sources, sinks[:1], flipped)


def pair_cut(
    job: tuple[Arcs, Indices, Indices, bool], algorithm: BlackBox, found: Found, watch: Watch
) -> None:
    """Find the minimum cut with the smallest side around the job's first set.

    That set is the caller's sinks, and the arcs are reversed, if the job's flag is set.
    """
    arcs, near, far, reversed_ = job
    if isinstance(algorithm, str) and algorithm != "local_flow":
        flow = MaximumFlow(arcs, near, far, algorithm, watch.meter())
        found.flows = 1
        if flow.value < INFINITE:
            found.offer(flow.value, flow.source_side(), not reversed_)
        found.lower = flow.value
        return
    network = arcs.reversed().merging(near).network()
    flows_to_sinks((network, not reversed_, algorithm), (far, near[:1]), found, watch)
    if found.side is not None:
        found.side = np.union1d(found.side, near)


def path_along(
    n: int, tail: Indices, head: Indices, usable: Mask, sources: Indices, sinks: Indices
) -> Indices:
    """The arcs of a shortest path from a source to a sink over usable arcs. One must exist."""
    kept = np.flatnonzero(usable).astype(np.int32)
    first, order = scans.group_by(n, tail[kept])
    path = scans.shortest_path(first, order, head[kept], sources, sinks)
    return kept[path]
