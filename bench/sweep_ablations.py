"""What each stage of the default global cut saves: python bench/sweep_ablations.py"""

import itertools
import math
import statistics
import time
from dataclasses import replace

import numpy as np
from fresh_families import FRESH_FAMILIES, weak_clusters
from internals import DEFAULT_TUNING, counted_cut
from measuring import ALL_FAMILIES, family, figure, size, table
from search_slow import FOUND, lift

NEVER = 2**40
MOST = 20  # times the steps, after which a solve without a stage is stopped
# Each stage's name in `stats["stages"]`, if it has one, and the tuning without it.
STAGES = {
    "One direction": ("one_direction", {"one_direction": False}),
    "Random sinks": ("sweep", {"random_sinks": False}),
    "Screening": ("screening", {"size_for_screening": NEVER}),
    "Pairs": ("pairs", {"pairs": False}),
    "Contraction": ("contraction", {"share_left": 0}),
    "Halving": ("halving", {"most_clusters_halved": 0}),
    "The flow engine": ("flow_engine", {"passes_per_sink": NEVER}),
}
WITH_TERMINALS = {"Scouting": ("scouting", {"passes_before_scouting": NEVER})}
IF_LARGE = {"Renumbering": ("renumbering", {"long_search": NEVER})}
SCOUTED = ("heavy_cycle", "steep_cycles", "uneven_cycles", "ring_clusters", "tour_mix", "loops")
RENUMBERED = ("tour_mix", "ladder", "layered_ring", "scaled_layers", "regions", "tube")


def _sized(name, n):
    return (ALL_FAMILIES | FRESH_FAMILIES)[name](size(n))


def _measured(*arguments):
    start = time.process_time()
    return *counted_cut(*arguments), time.process_time() - start


def _savings(matrix, stages, terminals=None):
    """For each stage that changes anything: the steps and the time without it, over those with."""
    cut, steps, seconds = min(
        (_measured(matrix, DEFAULT_TUNING, terminals) for _ in range(2)), key=lambda run: run[2]
    )
    for title, (name, without) in stages.items():
        if name in cut.stats["stages"]:
            tuning = replace(DEFAULT_TUNING, **without)
            other, other_steps, other_seconds = _measured(matrix, tuning, terminals, MOST * steps)
            if not (other.stats.timed_out or math.isclose(other.value, cut.value, rel_tol=1e-9)):
                raise AssertionError(f"the value changes without {title}")
            if other_steps != steps:
                yield title, (min(MOST, other_steps / steps), min(MOST, other_seconds / seconds))


def _row(title, savings):
    steps, times = zip(*savings.values(), strict=True) if savings else ([1], [1])
    most = sorted(savings, key=lambda name: savings[name][1], reverse=True)[:3]
    return [
        title,
        len(savings),
        *(figure(statistics.geometric_mean(ratios)) for ratios in (steps, times)),
        figure(min(times)),
        ", ".join(f"`{name}` {figure(savings[name][1])}" for name in most),
    ]


def _cases():
    """(name, matrix, the stages to turn off, terminals)"""
    for name in ALL_FAMILIES:
        yield name, family(name), STAGES, None
    for name in FRESH_FAMILIES:
        yield name, _sized(name, 16_000), STAGES, None
    for i, pattern in enumerate(FOUND):
        yield f"FOUND[{i}]", lift(pattern, size(12_000)), STAGES, None
    for shape in itertools.product((6, 30), (1, 2, 3), (False, True)):
        matrix = weak_clusters(size(16_000), *shape)
        yield f"weak_clusters{shape}", matrix, {"Halving": STAGES["Halving"]}, None
    for name in SCOUTED:
        matrix = _sized(name, 16_000)
        yield name, matrix, WITH_TERMINALS, np.arange(0, matrix.shape[0], 20, dtype=np.int32)
    for name in RENUMBERED:
        yield name, _sized(name, 128_000), IF_LARGE, None


def ablations():
    savings = {title: {} for title in STAGES | WITH_TERMINALS | IF_LARGE}
    for name, *case in _cases():
        for title, ratios in _savings(*case):
            savings[title][name] = ratios
    header = ["Without", "Graphs", "Steps", "Time", "Least time", "Most time"]
    return table(header, [_row(title, each) for title, each in savings.items()])


if __name__ == "__main__":
    print(ablations())
