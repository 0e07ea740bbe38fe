"""The graphs that the benchmarks share, and how they are timed and tabulated."""

import ctypes
import math
import multiprocessing
import re
import statistics
import time
from functools import partial
from pathlib import Path

import igraph
import numpy as np
from families import FAMILIES
from fresh_families import FRESH_FAMILIES
from hard_families import HARD_FAMILIES
from paper_families import PAPER_FAMILIES
from scipy import sparse
from slow_families import SLOW_FAMILIES
from thin_families import THIN_CASES

import dirmincut as dmc

ALL_FAMILIES = FAMILIES | HARD_FAMILIES | SLOW_FAMILIES | PAPER_FAMILIES
FURTHER_FAMILIES = FRESH_FAMILIES | {each.__name__: each for each in THIN_CASES["global"]}
DENSE = ("dense", "dense_halves", "dense_blocks", *PAPER_FAMILIES)
# The others have 32,000 vertices. These take LEMON about as long, or longer.
SMALLER = {"dense": 1000, "dense_halves": 1000, "dense_blocks": 1200, "wheel": 2000}
SMALLER |= dict.fromkeys(("ring_clusters", "folded_ring"), 16_000)
SMALLER |= dict.fromkeys(("heavy_cycle", "tour_mix", "noisy_tour", "ladder", *SLOW_FAMILIES), 8000)
SMALLER |= dict.fromkeys(FURTHER_FAMILIES, 8000)
SMALLER |= dict.fromkeys(PAPER_FAMILIES, 1500)
CAP = 3  # seconds, after which a hopeless solver is stopped
MEAN, LEAST, MOST = "**geometric mean**", "**least**", "**most**"

shrink = 1  # a smoke test divides every size by this


def size(n):
    return max(min(n, 32), n // shrink)


def family(name, n=None):
    return (ALL_FAMILIES | FURTHER_FAMILIES)[name](n or size(SMALLER.get(name, 32_000)))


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


def real_graphs(folder):
    """(name, matrix) for each graph with 5,000 arcs or more."""
    for path in graph_files(folder):
        matrix = load(path)
        if matrix.nnz >= 5000 and (shrink == 1 or matrix.nnz < 20_000):
            yield path.stem, matrix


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


def capped(contender, patience=lambda: CAP):
    """Its first run is in a child process. If that takes too long, its time is infinite."""
    runs = 0

    def run():
        nonlocal runs
        runs += 1
        if runs > 1:
            return contender()
        receiver, sender = multiprocessing.Pipe(duplex=False)
        child = multiprocessing.get_context("fork").Process(target=lambda: sender.send(contender()))
        child.start()
        sender.close()  # so that the child's death is an EOFError here
        try:
            return receiver.recv() if receiver.poll(patience()) else (None, math.inf)
        finally:
            child.kill()
            child.join()

    return run


def rivals(*peers):
    """Capped contenders of which only the fastest counts, so one that is far behind is stopped."""
    fastest = math.inf

    def run(peer):
        nonlocal fastest
        value, seconds = peer()
        fastest = min(fastest, seconds)
        return value, seconds

    return [partial(run, capped(peer, lambda: min(CAP, 0.2 + 3 * fastest))) for peer in peers]


class AtLeast(float):
    """A ratio to a run that was stopped."""


def times_faster(ours, *theirs):
    return AtLeast(CAP / ours) if min(theirs) == math.inf else min(theirs) / ours


def race(*contenders, seconds=1.0, agree=True):
    """Each contender's best time. They take turns, so that they share the machine's moods.

    Each runs until it has used `seconds` or has run five times, and all must give the same value.
    """
    times, values = [[] for _ in contenders], []
    for _ in range(5):
        for contender, own in zip(contenders, times, strict=True):
            if sum(own) < seconds:
                value, elapsed = contender()
                own.append(elapsed)
                if elapsed < math.inf:
                    values.append(value)
    if agree and not all(math.isclose(value, values[0], rel_tol=1e-9) for value in values):
        raise AssertionError(f"the solvers disagree: {set(values)}")
    return [min(own) for own in times]


def time_and_memory(contender):
    """One run's seconds, and the most bytes by which it raised resident memory. Needs glibc."""

    def resident(field):
        return 1024 * int(re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[1])

    ctypes.CDLL(None).malloc_trim(0)  # or the run could use freed memory unseen
    Path("/proc/self/clear_refs").write_text("5")  # forget the peak so far
    before = resident("VmRSS")
    _, seconds = contender()
    return seconds, resident("VmHWM") - before


def figure(number, digits=2):
    if number == math.inf:
        return "\N{EN DASH}"
    text = f"{number:,.0f}" if number >= 10 ** (digits - 1) else f"{number:.{digits}g}"
    return f"≥ {text}" if isinstance(number, AtLeast) else text


def ms(seconds):
    return figure(1000 * seconds)


def described(name, matrix):
    return [f"`{name}`", f"{matrix.shape[0]:,}", f"{matrix.nnz:,}"]


def table(header, rows):
    lines = [header, ["---", *["---:"] * (len(header) - 1)], *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def mean(ratios):
    bounded = any(isinstance(ratio, AtLeast) for ratio in ratios)
    return (AtLeast if bounded else float)(statistics.geometric_mean(ratios))


def ratio_table(header, rows, worst=min):
    """Each row is (leading cells, ratios). The ratios' means and worst cases end the table."""
    columns = list(zip(*(ratios for _, ratios in rows), strict=True))
    gap = [""] * (len(rows[0][0]) - 1)
    totals = [
        ([MEAN, *gap], map(mean, columns)),
        ([LEAST if worst is min else MOST, *gap], map(worst, columns)),
    ]
    lines = [[*cells, *(figure(each, 3) for each in ratios)] for cells, ratios in rows + totals]
    return table(header, lines)
