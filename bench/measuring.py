"""The graphs that the benchmarks share, and how they are timed and tabulated."""

import functools
import math
import statistics
import time
from pathlib import Path

import igraph
import numpy as np
from families import FAMILIES
from hard_families import HARD_FAMILIES
from scipy import sparse

import dirmincut as dmc

ALL_FAMILIES = {**FAMILIES, **HARD_FAMILIES}
DENSE = ("dense", "dense_halves", "dense_blocks")
# The others have 32,000 vertices. These take LEMON about as long.
SMALLER = {"dense": 1000, "dense_halves": 1000, "dense_blocks": 1200, "wheel": 2000}
SMALLER["ring_clusters"] = 16_000
SMALLER |= dict.fromkeys(("heavy_cycle", "tour_mix", "noisy_tour", "ladder"), 8000)


@functools.lru_cache(maxsize=2)
def family(name, n=None):
    return ALL_FAMILIES[name](n or SMALLER.get(name, 32_000))


def graph_files(folder):
    skipped = (".json", ".md")
    return [path for path in sorted(Path(folder).iterdir()) if path.suffix not in skipped]


def load(path):
    """A matrix from an .npz of n, tail, head and weight, or from any file `read_graph` reads."""
    if path.suffix == ".npz":
        with np.load(path) as arrays:
            n, tail, head, weight = (arrays[key] for key in ("n", "tail", "head", "weight"))
    else:
        graph = dmc.read_graph(path)
        n, tail, head, weight = graph.n, graph.tail, graph.head, graph.weight
    return sparse.csr_array((weight, (tail, head)), shape=(int(n), int(n)))


def as_igraph(matrix):
    arcs = matrix.tocoo()
    return igraph.Graph(arcs.shape[0], np.c_[arcs.row, arcs.col].tolist(), directed=True)


def timed(function, *arguments, **options):
    """A contender for `race`: it returns (value, seconds) for the whole call."""

    def run():
        start = time.perf_counter()
        result = function(*arguments, **options)
        return getattr(result, "value", result), time.perf_counter() - start

    return run


def race(*contenders, seconds=1.0, agree=True):
    """Each contender's median time. They take turns, so that they share the machine's moods.

    Each runs until it has used `seconds` or has run 25 times, and all must give the same value.
    """
    times, values = [[] for _ in contenders], []
    for _ in range(25):
        for contender, own in zip(contenders, times, strict=True):
            if sum(own) < seconds:
                value, elapsed = contender()
                values.append(value)
                own.append(elapsed)
    if agree and not all(math.isclose(value, values[0], rel_tol=1e-9) for value in values):
        raise AssertionError(f"the solvers disagree: {set(values)}")
    return [statistics.median(own) for own in times]


def figure(number):
    return f"{number:,.0f}" if number >= 10 else f"{number:.2g}"


def ms(seconds):
    return figure(1000 * seconds)


def table(header, rows):
    lines = [header, ["---", *["---:"] * (len(header) - 1)], *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def ratio_table(header, rows):
    """Each row is (leading cells, ratios). The means and minimums of the ratios end the table."""
    columns = list(zip(*(ratios for _, ratios in rows), strict=True))
    gap = [""] * (len(rows[0][0]) - 1)
    summary = [
        (["**geometric mean**", *gap], map(statistics.geometric_mean, columns)),
        (["**least**", *gap], map(min, columns)),
    ]
    return table(header, [[*cells, *map(figure, ratios)] for cells, ratios in rows + summary])
