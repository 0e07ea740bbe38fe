"""Tables for `method="sparsify"`: its flows and failures, its own ground, and approximations."""

import math
from collections import Counter
from functools import partial

import lemon_peer
import numpy as np
from families import FAMILIES, _hide
from internals import ABLATIONS, paper_cut
from matplotlib.figure import Figure
from measuring import (
    ALL_FAMILIES,
    DENSE,
    capped,
    described,
    family,
    figure,
    ms,
    race,
    ratio_table,
    size,
    table,
    timed,
)
from paper_families import DUSTY_FAMILIES, GATED_FAMILIES, PAPER_FAMILIES, buried
from thin_families import fed_pairs, ring_with_chords, tied_closure

import dirmincut as dmc

SEEDS = range(10)
# For the plot of flows against n: each family, and the largest n.
GROWING = {FAMILIES["torus"]: 10**6, FAMILIES["planted_small"]: 10**6, fed_pairs: 10**5}


def _paper(matrix, seed=0, **options):
    return dmc.min_cut(matrix, method="sparsify", seed=seed, **options)


def _tally(outcomes):
    return ", ".join(f"{outcome} {count}" for outcome, count in Counter(outcomes).most_common())


def flow_counts():
    """Over all families for global cuts. The dense ones stop at 2,000 vertices."""
    makers = ALL_FAMILIES | {
        each.__name__: each for each in (fed_pairs, ring_with_chords, tied_closure)
    }
    rows = []
    for n in (500, 2000, 8000, 32_000):
        runs = {}
        for name, make in makers.items():
            if n <= 2000 or name not in DENSE:
                matrix = make(size(n))
                runs[name] = _paper(matrix).stats.flows / math.sqrt(matrix.shape[0])
        worst = max(runs, key=runs.get)
        median = np.median(list(runs.values()))
        rows.append([f"{size(n):,}", len(runs), figure(median), figure(runs[worst]), f"`{worst}`"])
    return table(["n", "Families", "Median flows / √n", "Most", "On"], rows)


def flow_growth(picture):
    drawing = Figure(figsize=(6, 4), layout="constrained")
    panel, rows = drawing.subplots(), []
    for make, largest in GROWING.items():
        flows = {}
        for n in (size(10**power) for power in range(3, 7) if 10**power <= largest):
            matrix = make(n)
            flows[matrix.shape[0]] = _paper(matrix).stats.flows
        panel.loglog(list(flows), list(flows.values()), marker="o", label=make.__name__)
        cells = [f"{count:,} ({figure(count / math.sqrt(n))})" for n, count in flows.items()]
        rows.append([f"`{make.__name__}`", *cells, *[""] * (4 - len(cells))])
    ends = np.array([size(10**3), size(10**6)])
    for label, line, style in (
        ("n", ends, "-"),
        ("30√n", 30 * ends**0.5, "--"),
        ("√n", ends**0.5, ":"),
    ):
        panel.loglog(ends, line, style, color="grey", label=label)
    panel.set(xlabel="vertices, n", ylabel="maximum flows for a global cut")
    panel.legend(frameon=False)
    drawing.savefig(picture, dpi=100)
    return table(["Flows (over √n)", *(f"n = {size(10**power):,}" for power in range(3, 7))], rows)


def failures():
    """A side of just over k vertices is the one that a sample most often misses."""
    graphs = {
        "sparse, 12 of 1,000": _hide(np.random.default_rng(0), 1000, 12, 8),
        "sparse, 53 of 1,000 (k = 52)": _hide(np.random.default_rng(0), 1000, 53, 8),
        "`buried`, 2 of 200": buried(200),
        "`buried`, 43 of 200 (k = 41)": buried(200, sinks=43),
    }
    rows, seeds = [], range(size(500))
    for name, matrix in graphs.items():
        graph, cells = dmc.as_graph(matrix), [name]
        least = dmc.min_cut(graph).value
        for risk in (0.9, 0.5, 0.1):
            cuts = [_paper(graph, seed, failure_probability=risk) for seed in seeds]
            sampled = np.mean([cut.stats.found_by == "sampling" for cut in cuts])
            cells.append(f"{sum(cut.value > least for cut in cuts)} ({sampled:.0%})")
        rows.append(cells)
    return table([f"Sinks; wrong of {len(seeds)} (found by the sample)", "0.9", "0.5", "0.1"], rows)


def own_ground():
    rows = []
    for name in PAPER_FAMILIES:
        matrix = family(name)
        seeded = [timed(dmc.min_cut, matrix, method="sparsify", seed=seed) for seed in SEEDS]
        lemon, hao_orlin, *times = race(
            timed(lemon_peer.global_cut, matrix),
            timed(dmc.min_cut, matrix, method="hao_orlin"),
            *seeded,
            seconds=0.3,
        )
        ours = sum(times) / len(times)
        stats = [dmc.min_cut(matrix, method="sparsify", seed=seed).stats for seed in SEEDS]
        kept = max(each.arcs_kept for each in stats)
        cells = [*described(name, matrix), f"{kept:,} ({kept / matrix.nnz:.1%})"]
        cells += [_tally(each.found_by for each in stats), ms(lemon), ms(ours)]
        rows.append((cells, [lemon / ours, lemon / hao_orlin]))
    header = ["Family", "n", "m", "`arcs_kept`", "`found_by`", "LEMON, ms", "`sparsify`, ms"]
    return ratio_table([*header, "`sparsify`", "`hao_orlin`"], rows)


def ablations():
    """Each cell has the milliseconds, and the trees in brackets."""
    graphs = {name: family(name, size(700)) for name in DENSE}
    graphs |= {name: family(name, size(4000)) for name in ("planted_small", "hubs")}
    rows = []
    for name, matrix in (graphs | {"fed_pairs": fed_pairs(size(8000))}).items():
        runs = [partial(paper_cut, matrix, each, "local_flow") for each in ABLATIONS.values()]
        times = race(*(capped(timed(run)) for run in runs), seconds=0.1)
        cells = [
            ms(seconds) + ("" if seconds == math.inf else f" ({run().stats.trees:,})")
            for seconds, run in zip(times, runs, strict=True)
        ]
        rows.append([f"`{name}`", f"{matrix.shape[0]:,}", *cells])
    return table(["Family", "n", *ABLATIONS], rows)


def _approximate(matrix, method):
    """The seconds at epsilon = 0.1, and a cell with those and the excess over the minimum."""
    run = timed(dmc.min_cut, matrix, method=method, seed=0, epsilon=0.1)
    [seconds], (value, _), least = race(run, seconds=0.5), run(), dmc.min_cut(matrix).value
    if not least <= value <= 1.1 * least:
        raise AssertionError(f"{method} gives {value}, but the minimum is {least}")
    return seconds, f"{ms(seconds)} ({value / least - 1:.1%})"


def epsilon():
    rows = []
    for name in (*FAMILIES, *PAPER_FAMILIES):
        matrix, cells, ratios = family(name), [f"`{name}`"], []
        for method in ("sparsify", "auto"):
            [exact] = race(timed(dmc.min_cut, matrix, method=method, seed=0), seconds=0.5)
            seconds, cell = _approximate(matrix, method)
            cells.append(cell)
            ratios.append(exact / seconds)
        rows.append((cells, ratios))
    return ratio_table(["Family", "`sparsify`, ms", "`auto`, ms", "`sparsify`", "`auto`"], rows)


def rounded():
    """Theorems 1.2 and 1.3 with epsilon = 0.2, on graphs where their flows run in sparsifiers."""
    rows = []
    for name, make in (DUSTY_FAMILIES | GATED_FAMILIES).items():
        if name in GATED_FAMILIES:
            matrix, weights = make(size(8000))
            solve = partial(dmc.min_vertex_cut, matrix, vertex_weights=weights)
        else:
            solve = partial(dmc.min_cut, matrix := make(size(8000)))
        least, paper = solve().value, partial(solve, method="sparsify", epsilon=0.2)
        cuts = [paper(seed=seed) for seed in SEEDS]
        if max(cut.value for cut in cuts) > 1.2 * least:
            raise AssertionError(f"a cut of {name} is not within the slack")
        stats = [cut.stats for cut in cuts]
        share = sum(each.rounded_flows for each in stats) / sum(each.flows for each in stats)
        finders = _tally("local search" if each.found_locally else each.found_by for each in stats)
        times = race(timed(paper, seed=0), timed(solve), seconds=0.5, agree=False)
        rows.append([*described(name, matrix), f"{share:.0%}", finders, *map(ms, times)])
    header = ["Family", "n", "m", "`rounded_flows`", "Found by"]
    return table([*header, "`sparsify`, ms", "Exact `auto`, ms"], rows)
