"""Time against size: the plot, the fitted exponents, and where the paper overtakes Hao-Orlin."""

import lemon_peer
import numpy as np
from families import FAMILIES
from internals import BLACK_BOXES
from matplotlib.figure import Figure
from measuring import DENSE, as_igraph, family, race, size, table, timed

import dirmincut as dmc

DENSE_SIZES, SPARSE_SIZES = (250, 350, 500, 700, 1000, 1400), (125, 500, 2000, 8000)
STYLES = {
    "auto": {"color": "#0072B2", "marker": "o", "linewidth": 2.2},
    "sparsify, local_flow": {"color": "#009E73", "marker": "s"},
    "sparsify, dinic": {"color": "#009E73", "linestyle": "--"},
    "sparsify, push_relabel": {"color": "#009E73", "linestyle": ":"},
    "hao_orlin": {"color": "#56B4E9", "marker": "^"},
    "LEMON": {"color": "#D55E00", "marker": "v"},
    "igraph": {"color": "#CC79A7", "marker": "D"},
}


def _solvers(matrix):
    solvers = {each: timed(dmc.min_cut, matrix, method=each) for each in ("auto", "hao_orlin")}
    for flow in BLACK_BOXES:
        options = {"method": "sparsify", "flow": flow, "seed": 0}
        solvers[f"sparsify, {flow}"] = timed(dmc.min_cut, matrix, **options)
    solvers["LEMON"] = timed(lemon_peer.global_cut, matrix)
    if matrix.nnz < 5000:
        solvers["igraph"] = timed(as_igraph(matrix).mincut_value, capacity=matrix.data.tolist())
    return solvers


def _measure(name):
    """Return {solver: {n: seconds}}. A solver that gets too slow is spared the larger sizes."""
    sizes, patience = (DENSE_SIZES, 2) if name in DENSE else (SPARSE_SIZES, 0.2)
    results = {solver: {} for solver in STYLES}
    for n in map(size, sizes):
        solvers = {
            solver: run
            for solver, run in _solvers(family(name, n)).items()
            if max(results[solver].values(), default=0) < patience
        }
        for solver, seconds in zip(solvers, race(*solvers.values(), seconds=0.2), strict=True):
            results[solver][n] = seconds
    return results


def _exponent(times):
    return f"{np.polyfit(np.log(list(times)), np.log(list(times.values())), 1)[0]:.1f}"


def _overtakes(ours, rival):
    """The least n from which ours is faster at every size at which both ran."""
    sizes = sorted(ours.keys() & rival.keys())
    last_loss = max((n for n in sizes if ours[n] >= rival[n]), default=0)
    return next((f"{n:,}" for n in sizes if n > last_loss), f"not by {sizes[-1]:,}")


def _draw(measured, picture):
    figure = Figure(figsize=(12, 10), layout="constrained")
    panels = figure.subplots(4, 5, sharey=True).ravel()
    for panel, (name, results) in zip(panels, measured.items(), strict=False):
        for solver, times in results.items():
            panel.loglog(list(times), list(times.values()), label=solver, ms=4, **STYLES[solver])
        ticks = list(results["auto"])
        panel.set_xticks(ticks, map(str, ticks), fontsize=7)
        panel.set_title(name)
        panel.minorticks_off()
        panel.grid(alpha=0.25)
    for panel in panels[len(measured) :]:
        panel.axis("off")
    figure.legend(handles=panels[0].lines, loc="lower right", borderaxespad=5, frameon=False)
    figure.supxlabel("vertices")
    figure.supylabel("seconds for a global minimum cut")
    figure.savefig(picture, dpi=90)


def scaling(picture):
    measured = {name: _measure(name) for name in dict.fromkeys((*DENSE, *FAMILIES))}
    _draw(measured, picture)
    paper, rivals = [f"sparsify, {flow}" for flow in BLACK_BOXES], ["hao_orlin", "LEMON"]
    rows = []
    for name in DENSE:
        results = measured[name]
        exponents = [_exponent(results[solver]) for solver in paper + rivals]
        leads = [_overtakes(results[paper[0]], results[rival]) for rival in rivals]
        rows.append([f"`{name}`", *exponents, *leads])
    header = ["Family", *(f"`{flow}`" for flow in BLACK_BOXES), "`hao_orlin`", "LEMON"]
    return table([*header, "Ahead of `hao_orlin` from", "Of LEMON from"], rows)
