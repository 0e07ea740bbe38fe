"""Tables for the global `min_cut`: against LEMON and VieCut, and by size and threads."""

import ctypes
from concurrent.futures import ThreadPoolExecutor

import chszlablib
import lemon_peer
from families import FAMILIES
from measuring import (
    DENSE,
    described,
    family,
    figure,
    ms,
    race,
    ratio_table,
    real_graphs,
    rivals,
    size,
    table,
    time_and_memory,
    timed,
    times_faster,
)  # fmt: skip
from scipy import sparse

import dirmincut as dmc

SPARSE_FAMILIES = [name for name in FAMILIES if name not in DENSE]


def _against_lemon(matrices, methods):
    rows = []
    for name, matrix in matrices:
        ours = [timed(dmc.min_cut, matrix, method=method, seed=0) for method in methods]
        lemon, *times = race(timed(lemon_peer.global_cut, matrix), *ours)
        cells = [*described(name, matrix), ms(lemon), ms(times[0])]
        rows.append((cells, [lemon / each for each in times]))
    header = ["Graph", "n", "m", "LEMON, ms", "`auto`, ms", *(f"`{each}`" for each in methods)]
    return ratio_table(header, rows)


def families(names):
    return _against_lemon(
        ((name, family(name)) for name in names), ("auto", "sparsify", "hao_orlin")
    )


def real(folder):
    return _against_lemon(real_graphs(folder), ("auto",))


def _viecut(matrix):
    graph = chszlablib.Graph.from_csr(matrix.indptr, matrix.indices, edge_weights=matrix.data)
    return chszlablib.Decomposition.mincut(graph, algorithm="exact", threads=1).cut_value


def _keep_freed_memory():
    """VieCut takes 100 MB even for a small graph, and page faults would be most of its time."""
    m_trim_threshold, m_mmap_max = -1, -4  # from glibc's malloc.h
    ctypes.CDLL(None).mallopt(m_trim_threshold, 2**31 - 1)
    ctypes.CDLL(None).mallopt(m_mmap_max, 0)


def _made_symmetric(matrices):
    _keep_freed_memory()
    rows = []
    for name, matrix in matrices:
        if matrix.dtype.kind == "i":  # VieCut takes no floats
            upper = sparse.triu(matrix + matrix.T, 1)
            both = sparse.csr_array(upper + upper.T)
            peers = [timed(peer, both) for peer in (_viecut, lemon_peer.undirected_cut)]
            peers.append(timed(lemon_peer.rooted_cut, both, 0))
            ours, *theirs = race(timed(dmc.min_cut, both), *rivals(*peers), seconds=0.5)
            cells = [*described(name, both), ms(ours), *map(ms, theirs)]
            rows.append((cells, [times_faster(ours, *theirs)]))
    header = ["Graph", "n", "m", "Ours", "VieCut", "LEMON, NI", "LEMON, HO", "Times faster"]
    return ratio_table(header, rows)


def undirected():
    sizes = {name: size(1000 if name in DENSE else 8000) for name in FAMILIES}
    return _made_symmetric((name, family(name, n)) for name, n in sizes.items())


def undirected_real(folder):
    return _made_symmetric(pair for pair in real_graphs(folder) if "core" in pair[0])


def growth(names):
    sizes, rows = (size(12_800), size(128_000)), []
    for name in names:
        contenders = [timed(dmc.min_cut, family(name, n)) for n in sizes]
        small, large = race(*contenders, agree=False, seconds=2)
        rows.append(([f"`{name}`", ms(small), ms(large)], [large / small]))
    return ratio_table(["Family", *(f"n = {n:,}, ms" for n in sizes), "Growth"], rows, worst=max)


def _with_arcs(name, m):
    arcs_per_vertex = family(name, 10_000).nnz / 10_000
    return family(name, round(size(m) / arcs_per_vertex))


def memory(m, *names):
    rows = []
    for name in names:
        matrix = _with_arcs(name, m)
        seconds, peak = time_and_memory(timed(dmc.min_cut, matrix))
        rows.append([*described(name, matrix), figure(seconds), figure(peak / matrix.nnz)])
    return table(["Family", "n", "m", "Seconds", "Bytes an arc"], rows)


def _stats(solve, matrix, **options):
    return solve(matrix, **options).stats


def time_limit():
    matrix, rows = _with_arcs("planted_half", 10**7), []
    calls = [(dmc.min_cut, method, 0) for method in ("auto", "sparsify", "hao_orlin")]
    calls += [(dmc.min_vertex_cut, "auto", 0), (dmc.min_vertex_cut, "sparsify", 0.1)]
    for solve, method, epsilon in calls:
        run = timed(_stats, solve, matrix, method=method, epsilon=epsilon, seed=0, time_limit=1)
        stats, seconds = max((run() for _ in range(3)), key=lambda pair: pair[1])
        late = ms(seconds - 1) if stats.timed_out else "done in time"
        rows.append([f"`{solve.__name__}`, `{method}`", f"{matrix.nnz:,}", late])
    return table(["Call", "m", "Late by, ms"], rows)


def _two_at_once(matrix):
    """Two unrelated solves side by side, which shows what the second core is worth just now."""
    with ThreadPoolExecutor(1) as pool:
        other = pool.submit(dmc.min_cut, matrix)
        dmc.min_cut(matrix)
        return other.result()


def workers():
    rows = []
    for name in SPARSE_FAMILIES:
        matrix = family(name, size(320_000))
        contenders = [timed(dmc.min_cut, matrix, workers=count) for count in (1, 2)]
        one, two, both = race(*contenders, timed(_two_at_once, matrix))
        rows.append(([f"`{name}`", ms(one), ms(two)], [one / two, 2 * one / both]))
    header = ["Family", "One worker, ms", "Two, ms", "Times faster", "Unrelated solves"]
    return ratio_table(header, rows)
