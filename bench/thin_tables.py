"""How each call's time grows on plain, thin graphs."""

import math
from functools import partial

import growth
import numpy as np
import thin_families
from families import wheel
from measuring import CAP, AtLeast, capped, ms, race, ratio_table, size, timed
from thin_families import THIN_CASES

import dirmincut as dmc

_CALLS = {
    "s-t": dmc.min_cut,
    "global": dmc.min_cut,
    "sparsify": partial(dmc.min_cut, method="sparsify", seed=0),
    "pack_arborescences": partial(dmc.pack_arborescences, root=0),
    "cut_tree": dmc.cut_tree,
    "cut_values": partial(dmc.cut_values, source=0),
    "critical_arcs": dmc.critical_arcs,
}
_MORE = {
    "cut_tree": (thin_families.bus,),
    "cut_values": (wheel,),
    "critical_arcs": (thin_families.prism,),
}
# Cases of growth.py that need many long flows.
HARDER = {  # with the smaller number of vertices
    "cut_values/grid/one_way/random": 1000,
    "cut_values/strip/looped/floats": 1000,
    "cut_values/band/looped/floats": 1000,
    "vertex_values/band/two_way/falling": 1000,
    "breakpoints/ring*grid/looped/rising": 10_000,
}


def _pairs():
    """(name, family, function, whether its weights become floats)."""
    for name, function in _CALLS.items():
        for family in (*THIN_CASES[name], *_MORE.get(name, ())):
            yield name, family, function, False
            if name == "s-t":
                yield "s-t, floats", family, function, True
                yield "s-t, certified", family, partial(function, certify=True), False


def _row(cells, function, small, large):
    def run(*arguments):  # only the time need come back from a child process
        function(*arguments)

    runs = (capped(timed(run, *arguments)) for arguments in (small, large))
    times = race(*runs, seconds=0.3, agree=False)
    ratio = AtLeast(CAP / times[0]) if times[1] == math.inf else times[1] / times[0]
    return [*cells, *map(ms, times)], [ratio]


def thin_growth():
    """From 4,000 to 40,000 vertices, and for packings from 1,024 to 8,192."""
    rows = []
    for name, family, function, floats in _pairs():
        inputs = []
        for n in (1024, 8192) if name == "pack_arborescences" else (4000, 40_000):
            made = family(max(size(n), n // 16))
            matrix, *ends = made if isinstance(made, tuple) else (made,)
            inputs.append((matrix * np.pi if floats else matrix, *ends))
        rows.append(_row([name, f"`{family.__name__}`"], function, *inputs))
    return ratio_table(["Call", "Family", "Small, ms", "Large, ms", "Growth"], rows, worst=max)


def harder_cases():
    rows = []
    for case, n in HARDER.items():
        call, *shape = case.split("/")
        inputs = [(growth.build(*shape, size(each)),) for each in (n, 10 * n)]
        rows.append(_row([f"`{case}`", f"{n:,}"], growth.CALLS[call], *inputs))
    return ratio_table(["Case", "n", "At n, ms", "At 10 n, ms", "Growth"], rows, worst=max)
