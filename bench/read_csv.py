"""Time read_graph against pandas.read_csv followed by factorize, on the same CSV files.

Usage: python bench/read_csv.py [--rows N] [--vertices N] [--repeats N]

The two readers take turns, and the best time of each counts. The exit status is 1 if any
ratio is above 2.
"""

import argparse
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import dirmincut

TARGET = 2


def write_table(path: Path, rows: int, vertices: int, names: str, weights: str) -> None:
    rng = np.random.default_rng(0)
    source, target = rng.integers(vertices, size=(2, rows)).tolist()
    prefix = "station_" if names == "text" else ""
    values = {
        "integer": rng.integers(1, 1000, rows),
        "2 decimals": np.round(rng.random(rows) * 100, 2),
        "17 digits": rng.random(rows),
    }[weights].tolist()
    with path.open("w") as file:
        file.write("source,target,weight\n")
        arcs = zip(source, target, values, strict=True)
        file.writelines(f"{prefix}{u},{prefix}{v},{w}\n" for u, v, w in arcs)


def read_with_pandas(path: Path) -> tuple[int, float]:
    table = pd.read_csv(path)
    _, labels = pd.factorize(pd.concat([table["source"], table["target"]], ignore_index=True))
    return len(labels), table["weight"].sum()


def read_with_dirmincut(path: Path) -> tuple[int, float]:
    graph = dirmincut.read_graph(path)
    return graph.n, graph.weight.sum()


def best_times(path: Path, repeats: int) -> list[float]:
    times = np.empty((repeats, 2))
    for repeat in range(repeats):
        answers = []
        for k, read in enumerate([read_with_dirmincut, read_with_pandas]):
            start = time.perf_counter()
            answers.append(read(path))
            times[repeat, k] = time.perf_counter() - start
        np.testing.assert_allclose(*answers, rtol=1e-12)
    return times.min(axis=0).tolist()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--vertices", type=int, default=100_000)
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    print(f"{'names':8} {'weights':11} {'read_graph':>10} {'pandas':>8} {'ratio':>6}")
    worst = 0.0
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "arcs.csv")
        for names in "text", "integer":
            for weights in "integer", "2 decimals", "17 digits":
                write_table(path, arguments.rows, arguments.vertices, names, weights)
                ours, theirs = best_times(path, arguments.repeats)
                print(f"{names:8} {weights:11} {ours:9.3f}s {theirs:7.3f}s {ours / theirs:6.2f}")
                worst = max(worst, ours / theirs)
    return int(worst > TARGET)


if __name__ == "__main__":
    sys.exit(main())
