"""Time against size for each family: the plot, and where the paper overtakes Hao-Orlin."""

from functools import partial

import lemon_peer
from families import FAMILIES
from matplotlib.figure import Figure
from measuring import DENSE, SMALLER, as_igraph, family, race, table, timed
from scipy.sparse import csgraph

import dirmincut as dmc

FLOOR = "SciPy strong components"
STYLES = {
    "auto": {"color": "#0072B2", "marker": "o", "linewidth": 2.2},
    "sparsify": {"color": "#009E73", "marker": "s"},
    "hao_orlin": {"color": "#56B4E9", "marker": "^"},
    "LEMON": {"color": "#D55E00", "marker": "v"},
    "igraph": {"color": "#CC79A7", "marker": "D"},
    FLOOR: {"color": "#777777", "linestyle": "--"},
}
# A solver that took longer than this is not run on the next size.
PATIENCE = {"igraph": 0.08}


def measure(name):
    """Return {solver: {n: (m, seconds)}}."""
    results = {solver: {} for solver in STYLES}
    too_slow = set()
    for n in (64, 125, 250, 500, 1000) if name in DENSE else (128, 500, 2000, 8000, 32_000):
        if n > SMALLER.get(name, n):  # LEMON would take minutes
            break
        matrix = family(name, n)
        solvers = {
            method: timed(dmc.min_cut, matrix, method=method, seed=0)
            for method in ("auto", "sparsify", "hao_orlin")
        }
        solvers["LEMON"] = partial(lemon_peer.global_cut, matrix)
        if "igraph" not in too_slow:
            solvers["igraph"] = timed(as_igraph(matrix).mincut_value, capacity=matrix.data.tolist())
        solvers = {solver: run for solver, run in solvers.items() if solver not in too_slow}
        times = dict(zip(solvers, race(*solvers.values(), seconds=0.05), strict=True))
        floor = timed(csgraph.connected_components, matrix, connection="strong")
        [times[FLOOR]] = race(floor, seconds=0.02, agree=False)
        for solver, seconds in times.items():
            results[solver][n] = matrix.nnz, seconds
            if seconds > PATIENCE.get(solver, 2):
                too_slow.add(solver)
    return results


def overtakes(results, rival):
    """The least n from which "sparsify" is faster at every size at which both ran."""
    sizes = sorted(results["sparsify"].keys() & results[rival].keys())
    losses = [n for n in sizes if results["sparsify"][n][1] >= results[rival][n][1]]
    wins = [n for n in sizes if n > max(losses, default=0)]
    return f"{wins[0]:,}" if wins else f"not by {sizes[-1]:,}"


def scaling(picture):
    measured = {name: measure(name) for name in FAMILIES}
    figure = Figure(figsize=(13, 8.2), layout="constrained")
    panels = figure.subplots(3, 5, sharey=True).ravel()
    for panel, (name, results) in zip(panels, measured.items(), strict=False):
        for solver, points in results.items():
            panel.loglog(*zip(*points.values(), strict=True), label=solver, ms=4, **STYLES[solver])
        panel.set_title(name)
        panel.minorticks_off()
        panel.grid(alpha=0.25)
    for panel in panels[len(measured) :]:
        panel.axis("off")
    panels[-1].legend(*panels[0].get_legend_handles_labels(), loc="center right", frameon=False)
    figure.supxlabel("arcs")
    figure.supylabel("seconds for a global minimum cut")
    figure.savefig(picture, dpi=90)
    rows = [
        [f"`{name}`", overtakes(results, "LEMON"), overtakes(results, "hao_orlin")]
        for name, results in measured.items()
    ]
    return table(["Family", "Beats LEMON from n =", "Beats our `hao_orlin` from n ="], rows)
