"""Tables for `min_cut`: against LEMON, and by size, threads, memory and epsilon."""

import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import lemon_peer
from families import FAMILIES
from hard_families import HARD_FAMILIES
from measuring import DENSE, family, figure, graph_files, load, ms, race, ratio_table, table, timed
from scipy import sparse

import dirmincut as dmc

SPARSE_FAMILIES = [name for name in FAMILIES if name not in DENSE]


def against_lemon(matrices, methods):
    rows = []
    for name, matrix in matrices:
        ours = [timed(dmc.min_cut, matrix, method=method, seed=0) for method in methods]
        lemon, *times = race(partial(lemon_peer.global_cut, matrix), *ours)
        cells = [f"`{name}`", f"{matrix.shape[0]:,}", f"{matrix.nnz:,}", ms(lemon), ms(times[0])]
        rows.append((cells, [lemon / each for each in times]))
    header = ["Graph", "n", "m", "LEMON, ms", "`auto`, ms", *(f"`{each}`" for each in methods)]
    return ratio_table(header, rows)


def families():
    methods = ("auto", "local_flow", "sparsify", "hao_orlin")
    return against_lemon(((name, family(name)) for name in FAMILIES), methods)


def hard():
    return against_lemon(((name, family(name)) for name in HARD_FAMILIES), ("auto", "sparsify"))


def real(folder):
    matrices = ((path.stem, load(path)) for path in graph_files(folder))
    return against_lemon((pair for pair in matrices if pair[1].nnz >= 5000), ("auto",))


def growth():
    rows = []
    for name in SPARSE_FAMILIES:
        matrices = family(name, 32_000), family(name, 320_000)
        small, large = race(
            *(timed(dmc.min_cut, each) for each in matrices), agree=False, seconds=3
        )
        rows.append([f"`{name}`", ms(small), ms(large), figure(large / small)])
    return table(["Family", "n = 32,000, ms", "n = 320,000, ms", "Growth"], rows)


def two_at_once(matrix):
    """Two unrelated solves side by side, which shows what the second core is worth just now."""
    with ThreadPoolExecutor(1) as pool:
        other = pool.submit(dmc.min_cut, matrix)
        dmc.min_cut(matrix)
        return other.result()


def workers(names):
    rows = []
    for name in (each for each in names if each not in DENSE):
        matrix = family(name, 320_000)
        contenders = [timed(dmc.min_cut, matrix, workers=count) for count in (1, 2)]
        one, two, both = race(*contenders, timed(two_at_once, matrix), seconds=3)
        if one > 0.05:
            rows.append(([f"`{name}`", ms(one), ms(two)], [one / two, 2 * one / both]))
    header = ["Family", "One worker, ms", "Two, ms", "Times faster", "Unrelated solves"]
    return ratio_table(header, rows)


_MEMORY_PROBE = """
import re, sys, time
import dirmincut as dmc
from scipy import sparse

def kilobytes(field):
    return int(re.search(field + r":\\s*(\\d+)", open("/proc/self/status").read())[1])

matrix = sparse.load_npz(sys.argv[1])
with open("/proc/self/clear_refs", "w") as file:
    file.write("5")  # forget the peak so far
before, start = kilobytes("VmRSS"), time.perf_counter()
dmc.min_cut(matrix)
print(time.perf_counter() - start, 1024 * (kilobytes("VmHWM") - before))
"""


def memory():
    matrix = family("planted_half", 1_112_000)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph.npz")
        sparse.save_npz(path, matrix, compressed=False)
        output = subprocess.check_output([sys.executable, "-c", _MEMORY_PROBE, path], cwd=folder)
    seconds, peak = map(float, output.split())
    row = ["`planted_half`", f"{matrix.nnz:,}", figure(seconds), figure(peak / matrix.nnz)]
    return table(["Family", "m", "Seconds", "Peak bytes per arc above the input"], [row])


def epsilon():
    rows = []
    problems = [(dmc.min_cut, name, None) for name in ("planted_half", "tour_mix", "dense", "band")]
    problems += [(dmc.min_vertex_cut, name, 2000) for name in ("regular", "planted_half")]
    for solve, name, n in problems:
        matrix = family(name, n)
        exact = solve(matrix).value
        row = [f"`{solve.__name__}`, `{name}`", ms(race(timed(solve, matrix))[0])]
        for method in ("auto", "sparsify"):
            for each in (0.01, 0.1, 0.5):
                options = {"method": method, "epsilon": each, "seed": 0, "time_limit": 20}
                cuts = []
                [seconds] = race(timed(lambda: cuts.append(solve(matrix, **options))), agree=False)  # noqa: B023
                error = f"{ms(seconds)} ({cuts[0].value / exact - 1:.1%})"
                row.append("over 20,000" if cuts[0].stats.timed_out else error)
        rows.append(row)
    columns = [f"`{method}` {each}" for method in ("auto", "sparsify") for each in (0.01, 0.1, 0.5)]
    return table(["Problem", "Exact", *columns], rows)
