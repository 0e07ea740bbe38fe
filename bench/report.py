"""Measure, keep the rows in docs/benchmarks.json, and rewrite what the manual shows of them.

In README.md and docs/benchmarks.md, a table or a summary goes between the lines
`<!-- its name -->` and `<!-- end -->`. The name `summary` alone rewrites those without measuring.
Several runs may measure different tables at once.
"""

import argparse
import fcntl
import json
import multiprocessing
import re
import shutil
import time
from functools import partial
from pathlib import Path
from unittest.mock import patch

import edge_tables
import flow_ablations
import flow_tables
import gain_tables
import group_tables
import job_tables
import measuring
import other_tables
import paper_tables
import summary
import sweep_ablations
import thin_tables
import vertex_tables
from families import FAMILIES
from flow_families import FLOW_FAMILIES, OTHER_FLOW_FAMILIES
from hard_families import HARD_FAMILIES
from read_csv import reading
from scaling import scaling
from slow_families import SLOW_FAMILIES
from summary import Job

ROOT = Path(__file__).resolve().parents[1]
PAGES, DATA = ("README.md", "docs/benchmarks.md"), "docs/benchmarks.json"
PLACE = re.compile(r"<!-- ([\w-]+) -->\n.*?<!-- end -->", re.DOTALL)
HARDEST = ("tight_frames", "frames", "uneven_cycles", "ring_clusters", "folded_ring")

# Each returns a table in Markdown.
TABLES = {
    "families": partial(edge_tables.families, FAMILIES),
    "hard": partial(edge_tables.families, HARD_FAMILIES),
    "slow": partial(edge_tables.families, SLOW_FAMILIES),
    "further": partial(edge_tables.families, measuring.FURTHER_FAMILIES),
    "undirected": edge_tables.undirected,
    "st-cuts": partial(flow_tables.against_peers, FLOW_FAMILIES),
    "st-others": partial(flow_tables.against_peers, OTHER_FLOW_FAMILIES),
    "st-thin": flow_tables.thin_against_peers,
    "warm": flow_tables.warm_starts,
    "st-growth": flow_tables.growth,
    "segmentations": gain_tables.segmentations,
    "strokes": gain_tables.brush_strokes,
    "pits": gain_tables.pits,
    "gain-growth": gain_tables.growth,
    "volume": gain_tables.volume,
    "sweep-ablations": sweep_ablations.ablations,
    "flow_ablations": flow_ablations.ablations,
    "vertex": other_tables.vertex,
    "dense-vertex": other_tables.dense_vertex,
    "steiner": job_tables.steiner,
    "cut-trees": group_tables.cut_trees,
    "resolving": other_tables.resolving,
    "listing": other_tables.listing,
    "arborescences": other_tables.arborescences,
    "paper": paper_tables.own_ground,
    "paper-flows": paper_tables.flow_counts,
    "failures": paper_tables.failures,
    "paper-ablations": paper_tables.ablations,
    "epsilon": paper_tables.epsilon,
    "rounded": paper_tables.rounded,
    "growth": partial(edge_tables.growth, edge_tables.SPARSE_FAMILIES),
    "slow-growth": partial(edge_tables.growth, (*SLOW_FAMILIES, *HARDEST)),
    "thin-growth": patch.object(measuring, "CAP", 10)(thin_tables.thin_growth),
    "harder": thin_tables.harder_cases,
    "memory": partial(edge_tables.memory, 10**7, "planted_half", "expander"),
    "huge": partial(edge_tables.memory, 10**8, "planted_half"),
    "time-limit": edge_tables.time_limit,
    "workers": edge_tables.workers,
    "reading": reading,
}
# These take the folder of real graphs.
REAL_TABLES = {
    "real": edge_tables.real,
    "undirected-real": edge_tables.undirected_real,
    "parametric": gain_tables.parametric,
    "planning": job_tables.planning,
    "cut-values": job_tables.cut_values,
    "groups": group_tables.groups,
    "separators": vertex_tables.separators,
    "cohesion": vertex_tables.cohesion,
    "vertex-groups": vertex_tables.road_groups,
}
# These also draw docs/NAME.png, and come with its description.
DRAWN_TABLES = {
    "scaling": (scaling, "Time against size for each family"),
    "flows": (paper_tables.flow_growth, "Flows against n, beside n and √n"),
}

GLOBAL, FOUR = "families hard slow further", "the best of four"
STEINER = Job("A whole Steiner relaxation", "a loop of SciPy flows", "steiner")
PAPER = Job("The paper's algorithm", "LEMON", f"{GLOBAL} paper", "`sparsify`")
GAINS = [
    Job("Segmentation, 2-D and 3-D", "PyMaxflow", "segmentations", "Times faster"),
    Job("The median brush stroke", "PyMaxflow, with its trees kept", "strokes"),
    Job("One open pit", "pymineflow", "pits", "Times faster"),
    Job("Nested pits, denoising, densities", "the best for each", "parametric", "Times faster"),
]
HEADLINES = [
    Job("Directed global cut", "LEMON", f"{GLOBAL} real", "`auto`"),
    Job("Undirected global cut", "VieCut or LEMON", "undirected undirected-real"),
    Job("s-t cut", FOUR, "st-cuts st-others st-thin"),
    *GAINS,
    STEINER,
    PAPER,
]
# Times faster, so higher is better.
JOBS = [
    Job("Global cut, 13 families", "LEMON", "families", "`auto`"),
    Job("Global cut, real graphs", "LEMON", "real", "`auto`"),
    Job("Global cut, hard families", "LEMON", "hard", "`auto`"),
    Job("Global cut, slow families", "LEMON", "slow", "`auto`"),
    Job("Global cut, further families", "LEMON", "further", "`auto`"),
    Job("Undirected global cut, 13 families", "VieCut or LEMON", "undirected"),
    Job("Undirected global cut, real cores", "VieCut or LEMON", "undirected-real"),
    Job("s-t cut, 12 families", FOUR, "st-cuts"),
    Job("s-t cut, other kinds", FOUR, "st-others"),
    Job("s-t cut, thin families", FOUR, "st-thin"),
    *GAINS,
    Job("Global vertex cut", "igraph (a weak peer)", "vertex"),
    Job("All minimum separators", "igraph", "separators"),
    Job("Groups by vertices", "igraph or NetworkX", "cohesion"),
    Job("Groups by arcs", "peeling, with our own cuts", "groups"),
    STEINER,
    Job("A small cut under new weights", "LEMON or igraph", "resolving"),
    Job("One hub to every vertex", "a loop of igraph flows", "cut-values"),
    Job("Gomory-Hu tree", "igraph", "cut-trees"),
    Job("Minimum arborescence", "LEMON", "arborescences"),
    Job("The paper's algorithm, 13 families", "LEMON", "families", "`sparsify`"),
    Job("The paper's algorithm, harder families", "LEMON", "hard slow further", "`sparsify`"),
    Job("The paper's algorithm, buried cuts", "LEMON", "paper", "`sparsify`"),
    Job("Reading a CSV file", "pandas", "reading"),
]
# Times faster than ourselves.
OPTIONS = [
    Job("`workers=2`", "one worker", "workers", "Times faster"),
    Job("Two unrelated solves at once", "one after the other", "workers"),
    Job("`epsilon=0.1`", "the exact cut", "epsilon", "`auto`"),
    Job("`epsilon=0.1`, by `sparsify`", "its exact cut", "epsilon", "`sparsify`"),
]
# Lower is better.
COSTS = [
    Job("Global cut, sparse families", "growth from n = 12,800", "growth"),
    Job("Global cut, its slowest families", "growth from n = 12,800", "slow-growth"),
    Job("s-t cut, 12 families", "growth from n = 128,000", "st-growth", "Growth"),
    Job("s-t cut, 12 families", "bytes an arc", "st-growth"),
    Job("Segmentation", "share of PyMaxflow's memory", "segmentations"),
    Job("One open pit", "share of pymineflow's memory", "pits"),
    Job("Nested pits, denoising, densities", "share of the peer's memory", "parametric"),
    Job("Each call, on thin graphs", "growth from n = 4,000", "thin-growth"),
    Job("`all_min_cuts` and `cuts_below`", "growth from n = 800", "listing"),
    Job("The first 100 of `lightest_cuts`", "`min_cut` calls", "planning", "`lightest_cuts`"),
    Job("`critical_arcs`", "`min_cut` calls", "planning"),
    Job("Groups by vertices on roads, k = 2 and 3", "`min_vertex_cut` calls", "vertex-groups"),
    Job("Vertex cut, 40% of all arcs", "LEMON's edge cuts", "dense-vertex"),
    Job("Global cut, 10⁷ arcs", "seconds", "memory", "Seconds"),
    Job("Global cut, 10⁷ arcs", "bytes an arc", "memory"),
    Job("Global cut, 10⁸ arcs", "seconds", "huge", "Seconds"),
    Job("Global cut, 10⁸ arcs", "bytes an arc", "huge"),
]


def texts(data):
    """What goes in each place of the pages."""
    shown = {name: summary.whole(rows) for name, rows in data.items()}
    for name in DRAWN_TABLES.keys() & data.keys():
        shown[name] = f"![{DRAWN_TABLES[name][1]}]({name}.png)\n\n{shown[name]}"
    return shown | {
        "headlines": summary.speeds(HEADLINES, data),
        "summary": summary.speeds(JOBS, data),
        "losses": summary.losses(JOBS + OPTIONS, data),
        "options": summary.speeds(OPTIONS, data).replace("Strongest peer", "Against"),
        "costs": summary.costs(COSTS, data),
    }


def publish(folder, changes):
    """Replace some tables' rows; None drops a table. Then rewrite the pages and the chart."""
    with (folder / DATA).open() as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        data = {name: rows for name, rows in (json.load(lock) | changes).items() if rows}
        (folder / DATA).write_text(summary.as_json(data))
        shown = texts(data)

        def filled(place):
            return f"<!-- {place[1]} -->\n\n{shown.get(place[1], 'Not measured.')}\n\n<!-- end -->"

        for page in PAGES:
            (folder / page).write_text(PLACE.sub(filled, (folder / page).read_text()))
        summary.chart(JOBS, data, folder / "docs" / "peers.png")


def measure(folder, name, make):
    start, table = time.perf_counter(), make()
    seconds = time.perf_counter() - start
    publish(folder, {name: summary.parsed(table)})
    print(f"{name}, {seconds:.0f} s\n{table}\n", flush=True)


def scratch_copy():
    """A smoke test writes here, and so leaves the manual as it is."""
    folder = ROOT / "build" / "smoke"
    (folder / "docs").mkdir(parents=True, exist_ok=True)
    for name in (*PAGES, DATA):
        shutil.copy(ROOT / name, folder / name)
    return folder


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", help="default: all")
    parser.add_argument("--graphs", help=f"a folder of real graphs, for {', '.join(REAL_TABLES)}")
    parser.add_argument("--shrink", type=int, default=1, help="divide sizes; write to build/smoke")
    arguments = parser.parse_args()
    measuring.shrink = arguments.shrink
    folder = ROOT if arguments.shrink == 1 else scratch_copy()
    makers = TABLES | {
        name: partial(make, folder / "docs" / f"{name}.png")
        for name, (make, _) in DRAWN_TABLES.items()
    }
    if arguments.graphs:
        makers |= {name: partial(make, arguments.graphs) for name, make in REAL_TABLES.items()}
    names = [name for name in arguments.tables or makers if name != "summary"]
    if unknown := set(names) - set(makers):
        parser.error(f"cannot make {', '.join(unknown)}; the tables are {', '.join(makers)}")
    failed = []
    for name in names:
        # Each in its own process, since what one leaves on the heap changes the times of the next.
        child = multiprocessing.get_context("fork").Process(
            target=measure, args=(folder, name, makers[name])
        )
        child.start()
        child.join()
        if child.exitcode:
            failed.append(name)
    publish(folder, dict.fromkeys(failed))
    if failed:
        raise SystemExit(f"failed, and dropped from the data: {', '.join(failed)}")


if __name__ == "__main__":
    main()
