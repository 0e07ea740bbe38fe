"""Find the best rate at which one GPU can broadcast to all others, and the trees that reach it.

No broadcast is faster than the rooted minimum cut. By Edmonds' theorem that rate can be reached,
by splitting the data into streams and sending each down its own spanning tree.

Usage: python gpu_broadcast.py [SEED]
"""

import sys

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_flow

import dirmincut as dmc


def cluster(rng, boards=3, size=4):
    """GB/s between GPUs: fast links within a board, and slow ones to the boards beside it."""
    n = boards * size
    board = np.arange(n) // size
    bandwidth = 25 * rng.integers(1, 3, (n, n)) * (board[:, None] == board)
    for gpu in range(n):
        peer = (gpu + size) % n
        bandwidth[gpu, peer], bandwidth[peer, gpu] = rng.integers(4, 13, 2)
    np.fill_diagonal(bandwidth, 0)
    return bandwidth.astype(np.int32)


def main(seed=0, root=0):
    bandwidth = cluster(np.random.default_rng(seed))
    graph = dmc.as_graph(bandwidth)

    bottleneck = dmc.min_cut(graph, root)
    packing = dmc.pack_arborescences(graph, root)
    print(f"{packing.value} GB/s, limited by the links into GPUs {bottleneck.sink_side.tolist()}")
    load = np.zeros_like(bandwidth)
    for tree, rate in zip(packing.trees, packing.weights, strict=True):
        tail, head = graph.tail[tree], graph.head[tree]
        print(f"{rate:3} GB/s:", *(f"{u}>{v}" for u, v in zip(tail, head, strict=True)))
        load[tail, head] += rate
        reached = {root}
        for _ in tree:
            reached.update(head[np.isin(tail, list(reached))].tolist())
        assert len(reached) == graph.n

    assert (load <= bandwidth).all()
    others = [gpu for gpu in range(graph.n) if gpu != root]
    slowest = min(maximum_flow(csr_array(bandwidth), root, gpu).flow_value for gpu in others)
    assert sum(packing.weights) == packing.value == bottleneck.value == slowest
    print("checked by one SciPy flow for each GPU")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]))
