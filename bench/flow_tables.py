"""Tables for s-t cuts and flows."""

from unittest.mock import patch

import flow_peers
import lemon_peer
import measuring
import numpy as np
from flow_families import FLOW_FAMILIES, OTHER_FLOW_FAMILIES, THIN_FLOW_FAMILIES
from measuring import (
    described,
    figure,
    ms,
    race,
    ratio_table,
    rivals,
    size,
    time_and_memory,
    timed,
    times_faster,
)

import dirmincut as dmc

ALL_FLOW_FAMILIES = FLOW_FAMILIES | OTHER_FLOW_FAMILIES | THIN_FLOW_FAMILIES
_SIZES = dict.fromkeys(THIN_FLOW_FAMILIES, 100_000) | {"two_combs": 16_000}
# The share of the weights that an edit changes, and by how much at most.
_EDITS = {"No edit": (0, 0), "1 in 1,000, by 50%": (0.001, 0.5), "All, by 10%": (1, 0.1)}


def network(name, times=1):
    return ALL_FLOW_FAMILIES[name](times * size(_SIZES.get(name, 128_000)))


def against_peers(names):
    peers = flow_peers.boykov_kolmogorov, flow_peers.or_tools, lemon_peer.max_flow
    rows = []
    for name in names:
        problem = network(name)
        contenders = [timed(flow_peers.hpf, *problem, order) for order in ("lifo", "fifo")]
        contenders += [timed(peer, *problem) for peer in peers]
        ours, lifo, fifo, *others = race(timed(dmc.min_cut, *problem), *rivals(*contenders))
        theirs = [min(lifo, fifo), *others]
        cells = [*described(name, problem[0]), ms(ours), *map(ms, theirs)]
        rows.append((cells, [times_faster(ours, *theirs)]))
    header = ["Family", "n", "m", "Ours", "thinhpf", "PyMaxflow", "OR-tools", "LEMON"]
    return ratio_table([*header, "Times faster"], rows)


@patch.object(measuring, "CAP", 1)  # on most of these every peer is stopped
def thin_against_peers():
    return against_peers(THIN_FLOW_FAMILIES)


def _edited(graph, share, most):
    rng = np.random.default_rng(0)
    factor = np.where(rng.random(graph.m) < share, rng.uniform(1 - most, 1 + most, graph.m), 1)
    return graph.with_weights(np.rint(graph.weight * factor).astype(np.int64))


def warm_starts():
    """The time with `start=`, over that of a cold solve of the same edited graph."""
    rows = []
    for name in ("levels_long", "open_pit", "segment_smooth", "roads", "deep_closure", "strip"):
        matrix, *ends = network(name)
        graph = dmc.as_graph(matrix)
        earlier, times = dmc.max_flow(graph, *ends), []
        for edit in _EDITS.values():
            edited = _edited(graph, *edit)
            runs = [timed(dmc.max_flow, edited, *ends, start=each) for each in (None, earlier)]
            times.append(race(*runs, seconds=0.5))
        rows.append(([f"`{name}`", ms(times[0][0])], [warm / cold for cold, warm in times]))
    return ratio_table(["Family", "Cold, ms", *_EDITS], rows, worst=max)


def growth():
    rows = []
    for name in FLOW_FAMILIES:
        [small] = race(timed(dmc.min_cut, *network(name)))
        problem = network(name, times=10)
        large, peak = time_and_memory(timed(dmc.min_cut, *problem))
        cells = [*described(name, problem[0]), figure(large)]
        rows.append((cells, [large / small, max(1, peak) / problem[0].nnz]))
    return ratio_table(["Family", "n", "m", "Seconds", "Growth", "Bytes an arc"], rows, worst=max)
