"""Look for plain graphs on which some call's work grows faster than n^1.4.

A case crosses a call with a shape (or two, glued together), a direction and a kind of weights:

    python bench/growth.py --cases 300 --seed 1
    python bench/growth.py cut_tree/ring+star/two_way/rising

Work is counted in the kernels' steps. Work in Python is not, so `--clock` judges by CPU time too.
"""

import argparse
import contextlib
import itertools
import math
import sys
import time
from typing import NamedTuple
from unittest import mock

import numpy as np

import dirmincut as dmc
from dirmincut._core.base.resources import WorkCounter

STEEPEST = 1.4
FEW_PASSES = 30  # growth that ends below this many steps for each arc and vertex is no fault
MOST_PASSES = 4000  # a call is stopped here


def _chain(v):
    return v[:-1], v[1:]


def _lattice(n, width):
    v = np.arange(n)
    across = v[:-1][v[1:] % width > 0]
    return np.r_[v[:-width], across], np.r_[v[width:], across + 1]


def _layers(n, width):
    tail = np.arange(n - n % width - width).repeat(width)
    head = (tail // width + 1) * width + np.arange(len(tail)) % width
    return np.r_[tail, np.arange(n - 1)], np.r_[head, np.arange(1, n)]


def _closed(n, edges, width):
    return np.r_[edges[0], n - width : n], np.r_[edges[1], :width]


def _tree(parent):
    return np.maximum(parent[1:], 0), np.arange(1, len(parent))


# Each gives the edges on n vertices, pointing away from vertex 0.
SHAPES = {
    "path": lambda n, rng: _chain(np.arange(n)),
    "ring": lambda n, rng: _closed(n, _chain(np.arange(n)), 1),
    "deep_tree": lambda n, rng: _tree(np.arange(n) - rng.integers(1, 10, n)),
    "binary_tree": lambda n, rng: _tree((np.arange(n) - 1) // 2),
    "comb": lambda n, rng: _tree(np.arange(n) - np.where(np.arange(n) % 3, 1, 3)),
    "star": lambda n, rng: _tree(np.zeros(n, int)),
    "ladder": lambda n, rng: _lattice(n, 2),
    "strip": lambda n, rng: _lattice(n, 5),
    "band": lambda n, rng: _closed(n, _lattice(n, 3), 3),
    "grid": lambda n, rng: _lattice(n, math.isqrt(n)),
    "layers": lambda n, rng: _layers(n, 3),
}
# By each arc's place along the graph, from 0 to 1.
WEIGHTS = {
    "unit": lambda place, rng: np.ones(len(place), np.int64),
    "small": lambda place, rng: rng.integers(1, 4, len(place)),
    "random": lambda place, rng: rng.integers(1, 10**6, len(place)),
    "spread": lambda place, rng: (10 ** rng.uniform(0, 6, len(place))).astype(np.int64),
    "falling": lambda place, rng: (10**6 * (1.01 - place)).astype(np.int64),
    "rising": lambda place, rng: (10**6 * (0.01 + place)).astype(np.int64),
    "floats": lambda place, rng: rng.uniform(0.5, 1, len(place)),
}
DIRECTIONS = ("one_way", "backward", "looped", "two_way", "uneven")


def build(shape, direction, weights, n):
    """Shapes "a+b" are joined end to end, and "a*b" lie on the same vertices."""
    rng = np.random.default_rng(0)
    names = shape.replace("*", "+").split("+")
    if "+" in shape:
        edges = (
            SHAPES[names[0]](n // 2, rng),
            np.add(SHAPES[names[1]](n - n // 2 + 1, rng), n // 2 - 1),
        )
    else:
        edges = [SHAPES[name](n, rng) for name in names]
    tail, head = np.concatenate(edges, axis=1)
    place = np.maximum(tail, head) / n
    weight = WEIGHTS[weights](place, rng)
    if direction == "backward":
        tail, head = head, tail
    elif direction == "looped":  # heavy arcs lead back to the start from the ends
        ends = np.union1d(np.setdiff1d(head, tail), np.arange(n - 3, n))
        tail, head = np.r_[tail, ends], np.r_[head, 0 * ends]
        weight = np.r_[weight, np.full(len(ends), 9 * weight.max())]
    elif direction != "one_way":
        back = weight if direction == "two_way" else weight + WEIGHTS[weights](place, rng)
        tail, head, weight = np.r_[tail, head], np.r_[head, tail], np.r_[weight, back]
    return dmc.Graph(tail, head, weight, n)


def _ends(graph):
    """A source and a sink, such that the arcs lead from the one to the other."""
    return (0, graph.n - 1)[:: 1 if graph.tail[0] < graph.head[0] else -1]


def _gains(graph):
    trend = np.random.default_rng(1).normal(np.linspace(1, -1, graph.n), 0.6)
    return (trend * graph.weight.mean() / 20).astype(graph.weight.dtype)


def _symmetric(graph):
    ends = np.r_[graph.tail, graph.head], np.r_[graph.head, graph.tail]
    return dmc.Graph(*ends, np.tile(graph.weight, 2), graph.n)


def _coarse(graph):
    """Weights of 1 to 3, since each tree of a packing takes a pass."""
    return graph.with_weights(np.ceil(3 * graph.weight / graph.weight.max()))


def _level(graph):
    return float(np.median(np.bincount(graph.head, graph.weight, graph.n)))


def _first(cuts):
    return list(itertools.islice(cuts, 5))


CALLS = {
    "min_cut": dmc.min_cut,
    "certified": lambda g: dmc.min_cut(g, certify=True),
    "rooted": lambda g: dmc.min_cut(g, _ends(g)[0]),
    "terminals": lambda g: dmc.min_cut(g, terminals=range(0, g.n, 7)),
    "s-t": lambda g: dmc.min_cut(g, *_ends(g)),
    "max_flow": lambda g: dmc.max_flow(g, *_ends(g)),
    "best_set": lambda g: dmc.best_set(g, _gains(g)),
    "breakpoints": lambda g: dmc.breakpoints(g, _gains(g)),
    "mixed": lambda g: dmc.min_cut(g, vertex_weights=np.full(g.n, g.weight.max())),
    "sparsify": lambda g: dmc.min_cut(g, method="sparsify", seed=0),
    "min_vertex_cut": dmc.min_vertex_cut,
    "all_min_cuts": lambda g: _first(dmc.all_min_cuts(g)),
    "lightest_cuts": lambda g: _first(dmc.lightest_cuts(g)),
    "cuts_below": lambda g: dmc.cuts_below(g, _level(g), _ends(g)[0], max_cuts=5),
    "critical_arcs": dmc.critical_arcs,
    "rooted_critical_arcs": lambda g: dmc.critical_arcs(g, _ends(g)[0]),
    "cut_values": lambda g: dmc.cut_values(g, _ends(g)[0]),
    "vertex_values": lambda g: dmc.cut_values(
        g, _ends(g)[0], by="vertices", vertex_weights=g.weight[np.arange(g.n) % g.m]
    ),
    "all_min_vertex_cuts": lambda g: _first(dmc.all_min_vertex_cuts(g)),
    "vertex_groups": lambda g: dmc.connected_groups(_symmetric(g), 3, by="vertices"),
    "terminal_critical_arcs": lambda g: dmc.critical_arcs(g, terminals=range(0, g.n, 7)),
    "cut_tree": lambda g: dmc.cut_tree(_symmetric(g)),
    "connected_groups": lambda g: dmc.connected_groups(g, _level(g) / 2),
    "min_arborescence": lambda g: dmc.min_arborescence(_symmetric(g), 0),
    "pack_arborescences": lambda g: dmc.pack_arborescences(_coarse(g), _ends(g)[0]),
}


class Case(NamedTuple):
    call: str
    shape: str
    direction: str
    weights: str

    def __str__(self):
        return "/".join(self)


def random_cases(seed, calls=tuple(CALLS)):
    """The calls take turns. Half of the shapes are glued."""
    rng = np.random.default_rng(seed)
    for call in itertools.cycle(calls):
        one, other = rng.choice(list(SHAPES), 2)
        shape = rng.choice([one, one, f"{one}+{other}", f"{one}*{other}"])
        yield Case(call, str(shape), str(rng.choice(DIRECTIONS)), str(rng.choice(list(WEIGHTS))))


class _TooLong(BaseException):
    pass


def steps_of(function, *arguments, most=math.inf):
    """The steps on all counters that a call makes. It is stopped soon after `most`."""
    counters = []

    def total():
        return sum(counter.steps for counter in counters)

    def counted(on_poll=None):
        def poll(done):
            if total() > most:
                raise _TooLong
            if on_poll is not None:
                on_poll(done)

        counters.append(WorkCounter(poll))
        return counters[-1]

    with contextlib.ExitStack() as stack, contextlib.suppress(_TooLong):
        for name, module in list(sys.modules.items()):
            in_python = name.startswith("dirmincut.") and "._core." not in name
            if in_python and vars(module).get("WorkCounter") is WorkCounter:
                stack.enter_context(mock.patch.object(module, "WorkCounter", counted))
        function(*arguments)
    return total()


class Growth(NamedTuple):
    exponent: float  # of the steps
    passes: float  # at the larger size
    by_clock: float  # the exponent of the CPU time
    seconds: float

    def is_steep(self):
        return self.passes > MOST_PASSES or (self.exponent > STEEPEST and self.passes > FEW_PASSES)


def measure(case, sizes):
    steps, seconds = [], []
    for n in sizes:
        graph = build(*case[1:], n)
        size, start = graph.n + graph.m, time.process_time()
        steps.append(size + steps_of(CALLS[case.call], graph, most=MOST_PASSES * size))
        seconds.append(time.process_time() - start + 1e-4)
    exponent, by_clock = (math.log(b / a, sizes[1] / sizes[0]) for a, b in (steps, seconds))
    return Growth(exponent, steps[1] / size, by_clock, seconds[1])


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("named", nargs="*", help="cases to show, as call/shape/direction/weights")
    parser.add_argument("--calls", nargs="+", choices=CALLS, default=list(CALLS))
    parser.add_argument("--cases", type=int, default=300)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--sizes", type=int, nargs=2, default=(1000, 8000))
    parser.add_argument("--clock", action="store_true")
    options = parser.parse_args()
    cases = [Case(*each.split("/")) for each in options.named]
    print("| Case | Exponent | Passes | Exponent by the clock |\n| --- | ---: | ---: | ---: |")
    for case in cases or itertools.islice(random_cases(options.seed, options.calls), options.cases):
        found = measure(case, options.sizes)
        slow = options.clock and found.by_clock > STEEPEST and found.seconds > 0.1
        if cases or slow or found.is_steep():
            cells = f"{found.exponent:.2f} | {found.passes:,.0f} | {found.by_clock:.2f}"
            print(f"| `{case}` | {cells} |", flush=True)


if __name__ == "__main__":
    main()
