"""What each stage of the flow engine saves: python bench/flow_ablations.py"""

import statistics
from functools import partial

import numpy as np
from flow_families import FLOW_FAMILIES, OTHER_FLOW_FAMILIES, THIN_FLOW_FAMILIES, hairpin, outfall
from flow_stages import STAGES, steps, without
from measuring import family, figure, size, table, timed

import dirmincut as dmc

MOST = 10  # times the steps, after which a solve without a stage is stopped


def _problems():
    for name, make in (FLOW_FAMILIES | OTHER_FLOW_FAMILIES | THIN_FLOW_FAMILIES).items():
        yield name, make(size(64_000))
    for make in (hairpin, outfall):
        yield make.__name__, make(size(64_000))
    for name in (
        "tied_combs",
        "tied_levels",
        "tight_frames",
        "dense",
        "dense_halves",
        "dense_blocks",
    ):
        matrix = family(name)
        yield name, (matrix, 0, matrix.shape[0] - 1)
    # Everyone may do every job, at some rate.
    half = size(800)
    matrix = np.zeros((2 * half + 2,) * 2, np.int64)
    matrix[:half, half:-2] = np.random.default_rng(0).integers(1, 100, (half, half))
    matrix[-2, :half] = matrix[half:-2, -1] = 200
    yield "dense_transport", (dmc.as_graph(matrix), 2 * half, 2 * half + 1)


def _measured(problem, most=float("inf")):
    """The steps and the least time, on a graph that has nothing cached."""
    graph, *ends = problem
    runs = []
    for _ in range(2):
        fresh = graph.reverse().reverse() if isinstance(graph, dmc.Graph) else graph
        runs.append(timed(steps, partial(dmc.min_cut, fresh, *ends), most)())
    return runs[0][0], min(seconds for _, seconds in runs)


def ablations():
    savings = {stage: {} for stage in STAGES}
    for name, problem in _problems():
        count, seconds = _measured(problem)
        for stage in STAGES:
            with without(stage):
                other, slower = _measured(problem, max(MOST * count, 2**25))
            if abs(other - count) > count / 100:
                savings[stage][name] = min(MOST, other / count), min(MOST, slower / seconds)
    rows = []
    for stage, ratios in savings.items():
        counts, times = zip(*ratios.values(), strict=True) if ratios else ([1], [1])
        most = sorted(ratios, key=lambda name: ratios[name][1], reverse=True)[:3]
        means = (figure(statistics.geometric_mean(each)) for each in (counts, times))
        named = ", ".join(f"`{name}` {figure(ratios[name][1])}" for name in most)
        rows.append([stage.capitalize(), len(ratios), *means, figure(min(times)), named])
    return table(["Without", "Graphs", "Steps", "Time", "Least time", "Most time"], rows)


if __name__ == "__main__":
    print(ablations())
