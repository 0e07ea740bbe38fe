"""`Grid`, `best_set`, `SetSolver` and `breakpoints`, as a new user would call them."""

import copy
import dataclasses
import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import numpy as np
import pytest
from polls import a_second_for_each_poll, interrupt_at_poll
from scipy import ndimage

import dirmincut as dmc
from dirmincut._runtime.monitor import Monitor

igraph, nx = pytest.importorskip("igraph"), pytest.importorskip("networkx")
SIDES = "smallest", "largest"
STENCILS = {
    "picture": ((30, 41), [(0, 1), (1, 0), (1, 1), (1, -1)], False),
    "volume": ((9, 10, 11), [(0, 0, 1), (0, 1, 0), (1, 0, 0)], False),
    "film": ((4, 5, 6, 7), [(1, 0, 0, 0), (0, -1, 0, 2), (0, 0, 1, 0), (0, 0, -1, 0)], True),
    "row": ((900,), [(1,), (-7,), (450,), (2000,)], True),
    "pit": ((8, 12, 13), [(1, 0, 0), (1, 0, 1), (1, 0, -1), (1, 1, 0), (2, -2, 1)], True),
}


class Picture:
    """A grid's arrays, which a test may edit, and its best set by igraph."""

    def __init__(self, name="picture", seed=0, shape=None):
        rng, (usual, offsets, self.directed) = np.random.default_rng(seed), STENCILS[name]
        self.shape = shape or usual
        field = ndimage.gaussian_filter(rng.normal(size=self.shape), 1.5)
        self.gain = np.rint(5 * field / field.std() + rng.normal(0, 6, self.shape)).astype(np.int64)
        self.links = {offset: rng.integers(0, 6, self.shape) for offset in offsets}
        if name == "pit":
            self.links = {offset: np.full(self.shape, np.inf) for offset in offsets}

    def grid(self):
        return dmc.Grid(self.shape, self.links, self.directed)

    def arcs(self):
        cells, parts = np.indices(self.shape).reshape(len(self.shape), -1).T, []
        for offset, weight in self.links.items():
            tail = np.flatnonzero(((cells + offset >= 0) & (cells + offset < self.shape)).all(1))
            head = np.ravel_multi_index((cells[tail] + offset).T, self.shape)
            parts += [(tail, head, weight.ravel()[tail]), (head, tail, weight.ravel()[tail])]
        return [np.concatenate(each) for each in zip(*parts[:: 1 + self.directed], strict=True)]

    def graph(self):
        return dmc.Graph(*self.arcs(), self.gain.size)

    def check(self, found, side="smallest"):
        mask, value = by_igraph(*self.arcs(), self.gain.ravel(), side)
        assert found.value == value
        assert (found.mask.ravel() == mask).all()


def by_igraph(tail, head, weight, gain, side="smallest"):
    """igraph's sink side is the smallest, so the smallest set takes the reversed network."""
    n, each = len(gain), np.arange(len(gain))
    tail, head = (
        np.r_[tail, np.where(gain > 0, n, each)],
        np.r_[head, np.where(gain > 0, each, n + 1)],
    )
    capacity = np.minimum(np.r_[weight, abs(gain)], 2.0**45).tolist()
    arcs, ends = np.c_[tail, head], (n, n + 1)
    if side == "smallest":
        arcs, ends = arcs[:, ::-1], ends[::-1]
    flow = igraph.Graph(n + 2, arcs.tolist(), directed=True).maxflow(*ends, capacity)
    mask = np.equal(flow.membership[:n], flow.membership[n])
    return mask, gain[gain > 0].sum() - flow.value


# Against another solver


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("name", STENCILS)
def test_both_layouts_agree_with_igraph(name, side):
    picture = Picture(name)
    for graph in picture.grid(), picture.graph(), dmc.as_graph(picture.grid()):
        for found in (
            dmc.best_set(graph, picture.gain, source_side=side),
            dmc.SetSolver(graph, picture.gain).solve(source_side=side),
        ):
            assert found.mask.shape == picture.shape
            picture.check(found, side)


@pytest.mark.parametrize("scale", [1e-200, 0.1, 1e200])
@pytest.mark.parametrize("name", STENCILS)
def test_floats_at_any_scale_agree_with_igraph(name, scale):
    picture = Picture(name, 1)
    _, value = by_igraph(*picture.arcs(), picture.gain.ravel())
    picture.links = {offset: scale * weight for offset, weight in picture.links.items()}
    found = dmc.best_set(picture.grid(), scale * picture.gain)
    assert math.isclose(found.value, scale * value, rel_tol=2e-9)
    dmc.verify(picture.grid(), found, gain=scale * picture.gain)


@pytest.mark.parametrize("name", STENCILS)
def test_breakpoints_give_igraphs_sets(name):
    picture, at = Picture(name, 2), np.array([-9, -2.5, 0, 0.25, 1, 6])
    slope = np.random.default_rng(0).integers(0, 4, picture.shape)
    arcs = picture.arcs()
    masks = [by_igraph(*arcs, (picture.gain + t * slope).ravel())[0] for t in at]
    for graph in picture.grid(), picture.graph():
        exact, first = (dmc.breakpoints(graph, picture.gain, slope, at=each) for each in (None, at))
        assert exact.shape == first.shape == picture.shape
        for t, mask in zip(at, masks, strict=True):
            assert ((exact < t).ravel() == mask).all()
            assert ((first <= t).ravel() == mask).all()


@pytest.mark.parametrize("name", STENCILS)
def test_edits_by_each_kind_of_index_agree_with_igraph(name):
    picture, rng = Picture(name, 3), np.random.default_rng(0)
    solver, offset = dmc.SetSolver(picture.grid(), picture.gain), next(iter(picture.links))
    few = tuple(rng.integers(0, side, 9) for side in picture.shape)
    twice = tuple(np.tile(each, 2) for each in few)
    mask = rng.random(picture.shape) < 0.05
    for where in mask, few, twice, np.s_[1:3], np.s_[..., ::-3], -1, [0, 2], np.s_[2:2], ...:
        amount = rng.integers(-20, 21, picture.gain[where].shape)
        picture.gain[where] += amount
        solver.add_gain(where, amount)
        picture.links[offset][where] = abs(amount)
        solver.set_weight(where, abs(amount), offset=offset)
        picture.check(solver.solve())


# The edges of narrow capacities


@pytest.mark.parametrize("top", [2**14, 2**15, 2**16, 2**30, 2**31, 2**32])
@pytest.mark.parametrize("name", ["picture", "row"])
def test_capacities_at_the_edges_of_16_and_32_bits(name, top):
    picture = Picture(name, 4, shape=(9, 10) if name == "picture" else (90,))
    gain, links = picture.gain, picture.links
    edited = dmc.SetSolver(picture.grid(), gain)
    edited.solve()
    for most in top - 1, top:
        picture.gain = np.sign(gain) * most * (1 + abs(gain) // 3)
        picture.links = {offset: (most - (w == 1)) * (w > 0) for offset, w in links.items()}
        for graph in picture.grid(), picture.graph():
            picture.check(dmc.best_set(graph, picture.gain))
            first = dmc.breakpoints(graph, picture.gain, at=[-most, 0, most])
            assert ((first <= 0) == dmc.best_set(graph, picture.gain).mask).all()
        edited.set_gain(..., picture.gain)
        edited.solve()
        for offset, weight in picture.links.items():
            edited.set_weight(..., weight, offset=offset)
        picture.check(edited.solve())


@pytest.mark.parametrize("step", [2**12, 2**28])
def test_small_edits_that_add_up_past_an_edge(step):
    picture = Picture(shape=(4, 5))
    solver = dmc.SetSolver(picture.grid(), picture.gain)
    for _ in range(20):
        for where, amount in (np.s_[:, 0], step), (np.s_[:, -1], -step):
            picture.gain[where] += amount
            solver.add_gain(where, amount)
        picture.links[0, 1] += step - 1
        solver.set_weight(..., picture.links[0, 1], offset=(0, 1))
        picture.check(solver.solve())


@pytest.mark.parametrize(
    "dtype", ["?", "i1", "u1", "i2", "u2", "i4", "u4", "u8", "f2", "f4", ">i4"]
)
def test_the_extremes_of_each_dtype(dtype):
    kind = np.dtype(dtype).kind
    low, high = (np.iinfo(dtype).min, min(np.iinfo(dtype).max, 2**40)) if kind in "iu" else (-9, 9)
    picture, rng = Picture(shape=(6, 7)), np.random.default_rng(0)
    gain = rng.choice([low, low, 0, high], picture.shape).astype(dtype)
    links = {offset: np.where(w > 3, high, 0).astype(dtype) for offset, w in picture.links.items()}
    picture.gain = gain.astype(np.int64)
    picture.links = {offset: weight.astype(np.int64) for offset, weight in links.items()}
    grid = dmc.Grid(picture.shape, links)
    picture.check(dmc.best_set(grid, gain))
    assert (dmc.breakpoints(grid, gain) == dmc.breakpoints(picture.grid(), picture.gain)).all()
    solver = dmc.SetSolver(grid, gain)
    solver.solve()
    solver.add_gain(..., gain)
    picture.gain *= 2
    picture.check(solver.solve())


@pytest.mark.parametrize("far", [1e15, 1e18, 1e30, 1e300])
def test_a_far_value_of_t_leaves_the_near_ones_exact(far):
    first = dmc.breakpoints(dmc.Grid(2, {1: 0}), [-1, -2], at=[-far, 0, 1.001, 2.001, 3, far])
    assert first.tolist() == [1.001, 2.001]


def test_links_that_leave_the_grid_do_not_round_integers():
    grid = dmc.Grid(2, {5: np.inf})
    assert dmc.best_set(grid, [2**53 + 1, 2**53 + 2], certify=True).value == 2**54 + 3


# Forms of input


CALLS = {
    "min_cut": lambda g: dmc.min_cut(g).value,
    "s-t cut": lambda g: dmc.min_cut(g, 0, 11).edges,
    "max_flow": lambda g: dmc.max_flow(g, 0, 11).value,
    "min_vertex_cut": lambda g: dmc.min_vertex_cut(g).value,
    "min_cut_many": lambda g: [cut.value for cut in dmc.min_cut_many(g, [np.arange(g.m)])],
    "all_min_cuts": lambda g: [cut.edges for cut in dmc.all_min_cuts(g)],
    "all_min_vertex_cuts": lambda g: len(list(dmc.all_min_vertex_cuts(g))),
    "lightest_cuts": lambda g: next(iter(dmc.lightest_cuts(g))).value,
    "cuts_below": lambda g: [cut.value for cut in dmc.cuts_below(g, 9, 0)],
    "critical_arcs": lambda g: dmc.critical_arcs(g, 0, 11).every_edges,
    "cut_values": lambda g: dmc.cut_values(g, 0).tolist(),
    "cut_tree": lambda g: dmc.cut_tree(g).edges,
    "connected_groups": lambda g: [each.tolist() for each in dmc.connected_groups(g, 9)],
    "largest_component": lambda g: dmc.largest_component(g).m,
    "min_arborescence": lambda g: dmc.min_arborescence(g, 0).value,
    "pack_arborescences": lambda g: dmc.pack_arborescences(g, 0).value,
    "sparsify": lambda g: dmc.sparsify(g, 0, guess=3, k=4, epsilon=0.5, seed=0).graph.m,
    "verify": lambda g: dmc.verify(g, dmc.min_cut(g, certify=True), epsilon=0),
    "unweighted": lambda g: dmc.best_set(g, np.arange(12) - 5, weight=False).value,
}


@pytest.mark.parametrize("name", CALLS)
def test_every_call_takes_a_grid(name):
    grid = Picture(shape=(3, 4)).grid()
    listed = dmc.as_graph(grid)
    assert CALLS[name](grid) == CALLS[name](dmc.Graph(listed.tail, listed.head, listed.weight))


def test_a_mask_stands_for_a_set_of_vertices():
    picture = Picture(shape=(5, 6))
    grid, (left, right) = picture.grid(), np.zeros((2, 5, 6), bool)
    left[:, 0] = right[:, -1] = True
    numbers = np.flatnonzero(left), np.flatnonzero(right)
    for call in dmc.min_cut, dmc.max_flow, dmc.min_vertex_cut, dmc.critical_arcs:
        assert call(grid, left, right).value == call(grid, *numbers).value
    assert dmc.min_cut(grid, terminals=left).value == dmc.min_cut(grid, terminals=numbers[0]).value
    with pytest.raises(ValueError, match="shape"):
        dmc.min_cut(grid, left.T, right.T)


@pytest.mark.parametrize("call", [dmc.min_cut, dmc.max_flow, dmc.min_vertex_cut])
def test_a_results_two_ends_are_not_taken_for_a_cell(call):
    grid = Picture(shape=(5, 6)).grid()
    dmc.verify(grid, call(grid, [0, 1], [28, 29]))


def test_pins_by_masks_numbers_and_infinities_agree():
    picture, rng = Picture(), np.random.default_rng(0)
    inside, outside = rng.integers(0, 20, picture.shape) == np.arange(2)[:, None, None]
    hard = np.where(inside, 10**6, np.where(outside, -(10**6), picture.gain))
    mask = by_igraph(*picture.arcs(), hard.ravel())[0].reshape(picture.shape)
    infinite = np.where(abs(hard) == 10**6, np.copysign(np.inf, hard), hard)
    for graph in picture.grid(), picture.graph():
        unpaid = dmc.best_set(graph, infinite)
        assert (unpaid.mask == mask).all()
        for form in np.asarray, np.ravel, np.flatnonzero, np.ndarray.tolist:
            pins = {"inside": form(inside), "outside": form(outside)}
            found = dmc.best_set(graph, picture.gain, **pins)
            assert isinstance(found.value, int)
            assert found.value == unpaid.value + picture.gain[inside].sum()
            assert (found.mask == mask).all()
            assert (dmc.SetSolver(graph, picture.gain, **pins).solve().mask == mask).all()
        first = dmc.breakpoints(graph, picture.gain, inside=inside, outside=outside)
        assert ((first == -np.inf) == inside).all()
        assert ((first == np.inf) == outside).all()
        assert ((first < 0) == mask).all()


def projects():
    graph = nx.DiGraph()
    for name, profit, growth in (
        ("app", 9, 1),
        ("server", -4, 0),
        ("game", 2, 2),
        (("gpu", 1), -8, 0),
    ):
        graph.add_node(name, profit=profit, growth=growth)
    graph.add_edge("app", "server", rent=math.inf)
    graph.add_edge("game", ("gpu", 1), rent=6)
    return graph


def test_labels_mappings_and_attributes():
    graph = projects()
    profit = dict(graph.nodes(data="profit"))
    for gain in "profit", profit, dict(reversed(profit.items())), list(profit.values()):
        found = dmc.best_set(graph, gain, weight="rent", certify=True)
        assert (found.vertices, found.value) == (["app", "server"], 5)
        dmc.verify(graph, found, weight="rent", gain=gain, epsilon=0)
    assert dmc.best_set(graph, "profit", weight="rent", inside="game").value == 1
    assert dmc.best_set(graph, "profit", weight="rent", inside=("gpu", 1)).value == -1
    assert dmc.best_set(graph, "profit", weight="rent", outside={"server"}).vertices == []
    first = dmc.breakpoints(graph, "profit", "growth", weight="rent")
    assert first.tolist() == [-5, -5, 2, math.inf]
    with pytest.raises(ValueError, match="server"):
        dmc.best_set(graph, {"app": 1}, weight="rent")


def test_edits_by_label():
    solver = dmc.SetSolver(projects(), "profit", weight="rent")
    solver.add_gain(("gpu", 1), 7)
    assert solver.solve().value == 6
    solver.set_gain(["app", "game"], [1, 5])
    assert solver.solve().vertices == ["game", ("gpu", 1)]
    solver.set_weight(0, 0)
    assert solver.solve().vertices == ["app", "game", ("gpu", 1)]
    with pytest.raises(ValueError, match="shop"):
        solver.add_gain(["app", "shop"], 1)
    assert solver.solve().value == 5


@pytest.mark.parametrize("shape", [(0,), (3, 0), (1,), (1, 1)])
def test_grids_without_arcs(shape):
    grid, gain = dmc.Grid(shape, {(1,) * len(shape): 2}), np.ones(shape, int)
    for found in dmc.best_set(grid, gain), dmc.SetSolver(grid, gain).solve():
        assert (found.mask.shape, found.value) == (shape, gain.size)
    assert dmc.breakpoints(grid, gain).tolist() == (-gain).tolist()


@pytest.mark.parametrize("dtype", [np.int16, np.int64, np.float64])
@pytest.mark.parametrize("order", "CF")
def test_the_callers_arrays_are_neither_changed_nor_kept(dtype, order):
    picture = Picture(shape=(8, 9))
    gain, slope = picture.gain.astype(dtype, order), np.ones(picture.shape, dtype, order)
    links = {offset: weight.astype(dtype, order) for offset, weight in picture.links.items()}
    inside, where = np.zeros(picture.shape, bool), (np.array([1, 2]), np.array([3, 4]))
    arrays = [gain, slope, inside, *where, *links.values()]
    before = copy.deepcopy(arrays)
    grid = dmc.Grid(picture.shape, links)
    results = [dmc.best_set(grid, gain, inside=inside)]
    solver = dmc.SetSolver(grid, gain, inside=inside)
    results.append(solver.solve())
    dmc.breakpoints(grid, gain, slope)
    solver.set_gain(..., gain)
    solver.add_gain(where, 50)
    solver.set_weight(..., slope, offset=(0, 1))
    solver.solve().mask[...] = False
    for array, old in zip(arrays, before, strict=True):
        assert (array == old).all()
        array[...] = 1
    for found in *results, dmc.best_set(grid, picture.gain):
        picture.check(found)
        dmc.verify(grid, found)
    picture.gain[tuple(before[3:5])] += 50
    picture.links[0, 1][...] = 1
    picture.check(solver.solve())


@pytest.mark.parametrize("name", ["picture", "pit"])
def test_pickles(name):
    picture = Picture(name)
    grid = pickle.loads(pickle.dumps(picture.grid()))
    assert (grid.shape, grid.directed) == (picture.shape, picture.directed)
    solver = dmc.SetSolver(grid, picture.gain - 1)
    solver.add_gain(..., 1)
    for found in dmc.best_set(grid, picture.gain, certify=True), solver.solve():
        stored = pickle.loads(pickle.dumps(found))
        picture.check(stored)
        dmc.verify(grid, stored, epsilon=found.proof and 0)
    named = dmc.best_set(projects(), "profit", weight="rent")
    assert pickle.loads(pickle.dumps(named)).vertices == ["app", "server"]
    with pytest.raises(TypeError, match="cannot be pickled"):
        pickle.dumps(solver)


def test_verify_refuses_each_mutated_field():
    picture = Picture(shape=(6, 7))
    grid, inside = picture.grid(), picture.gain == picture.gain.min()
    found = dmc.best_set(grid, picture.gain, inside=inside, certify=True)
    dmc.verify(grid, found, gain=picture.gain, inside=inside, epsilon=0)
    worse = dmc.best_set(grid, picture.gain, inside=inside, outside=picture.gain > 9)
    [(exponent, flow)] = found.proof
    for fields in (
        {"value": found.value + 1},
        {"value": math.nan},
        {"value": None},
        {"mask": ~found.mask},
        {"mask": found.mask & ~inside},
        {"mask": found.mask[1:]},
        {"mask": found.mask * 2},
        {"mask": found.mask.reshape(7, 6)},
        {"mask": None},
        {"mask": worse.mask, "value": worse.value},
        {"proof": None},
        {"proof": []},
        {"proof": [(exponent, flow[1:])]},
        {"proof": [(exponent, 2 * flow)]},
        {"proof": [(exponent + 1, flow)]},
    ):
        with pytest.raises(ValueError, match="does not verify"):
            dmc.verify(grid, dataclasses.replace(found, **fields), epsilon=0)
    for stated in {"gain": picture.gain + 1}, {"gain": picture.gain, "outside": inside}:
        with pytest.raises(ValueError, match="does not verify"):
            dmc.verify(grid, found, **stated)


# Bad input

ONES, SMALL = np.ones((2, 3)), dmc.Grid((2, 3), {(0, 1): 1, (1, 0): np.inf}, directed=True)


def with_one(value):
    return np.array([[1, 1, 1], [1, value, 1]])


@pytest.mark.parametrize(
    ("shape", "links", "cause"),
    [
        ((2, 3), {(0, 1): ONES.T}, r"shape \(3, 2\)"),
        ((2, 3), {(0, 1): with_one(-1)}, r"\(0, 1\) at \(1, 1\)"),
        ((2, 3), {(0, 1): with_one(np.nan)}, r"\(0, 1\) at \(1, 1\)"),
        ((2, 3), {(0, 1): -1}, "negative"),
        ((2, 3), {(0, 1): "1"}, "number"),
        ((2, 3), {(0, 1): None}, "number"),
        ((2, 3), {(0, 1): 1j}, "real"),
        ((2, 3), {(1,): 1}, "does not fit"),
        ((2, 3), {(0, 0): 1}, "itself"),
        ((2, 3), {(0, 0.5): 1}, "integers"),
        ((2, 3), [(0, 1)], "must map"),
        ((2, -3), {}, "shape"),
        (ONES, {}, "shape"),
        ((10**6, 10**6), {}, "vertices"),
    ],
)
def test_a_bad_grid_is_refused(shape, links, cause):
    with pytest.raises((TypeError, ValueError, OverflowError), match=cause):
        dmc.Grid(shape, links)


@pytest.mark.parametrize("call", [dmc.best_set, dmc.SetSolver, dmc.breakpoints])
@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"gain": ONES.T}, r"shape \(3, 2\)"),
        ({"gain": ONES[0]}, r"shape \(3,\)"),
        ({"gain": with_one(np.nan)}, r"cell \(1, 1\)"),
        ({"gain": np.ma.masked_less(with_one(0), 1)}, "masked"),
        ({"gain": None}, "None"),
        ({"gain": "profit"}, "attribute"),
        ({"gain": [[1, 2, 3], [4, 5]]}, "shape"),
        ({"gain": ONES * 1j}, "real"),
        ({"inside": ONES.T > 0}, "shape"),
        ({"inside": ONES.astype(np.uint8)}, "must be a mask"),
        ({"inside": (0, 1)}, "one cell or some vertices"),
        ({"inside": [6]}, "6"),
        ({"inside": [1], "outside": [1]}, "contradict"),
        ({"inside": [1], "outside": [4]}, "contradict"),
        ({"inside": [1], "gain": with_one(-np.inf)}, "contradict"),
    ],
)
def test_bad_gains_and_pins_are_refused(call, options, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        call(SMALL, **{"gain": ONES} | options)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"slope": with_one(-1)}, r"cell \(1, 1\)"),
        ({"slope": np.nan}, "(?i)nan"),
        ({"slope": np.inf}, "infinite"),
        ({"slope": ONES.T}, "shape"),
        ({"at": [2, 1]}, "rising"),
        ({"at": [1, np.nan]}, r"at\[1\]"),
        ({"at": 3}, "one-dimensional"),
    ],
)
def test_bad_slopes_and_values_are_refused(options, cause):
    with pytest.raises(ValueError, match=cause):
        dmc.breakpoints(SMALL, ONES, **options)


def test_a_refused_edit_changes_nothing():
    picture = Picture(shape=(6, 7))
    picture.links[1, 0] = np.where(np.indices((6, 7))[1] == 0, np.inf, 1)
    picture.gain[0, :2] = 1000, -1000
    solver = dmc.SetSolver(picture.grid(), picture.gain, inside=[0], outside=[1])
    add, put, weigh = solver.add_gain, solver.set_gain, solver.set_weight
    for edit, cause in (
        (lambda: add(np.s_[1, :2], [5, np.nan]), "(?i)nan"),
        (lambda: add(np.s_[1, :2], [1, 2, 3]), "shape"),
        (lambda: add(np.ones((7, 6), bool), 1), "did not match"),
        (lambda: add((6, 0), 1), "out of bounds"),
        (lambda: add(0, np.inf), "contradict"),
        (lambda: put(5, -np.inf), "contradict"),
        (lambda: put(1, "9"), "number"),
        (lambda: add(3, 2**63 - 1), "overflow"),
        (lambda: add((1, 1), 2**70), "overflow"),
        (lambda: weigh(..., -1, offset=(0, 1)), "negative"),
        (lambda: weigh(..., np.nan, offset=(0, 1)), "(?i)nan"),
        (lambda: weigh(..., 1), "offset"),
        (lambda: weigh(..., 1, offset=(0, 2)), "offset"),
        (lambda: weigh(0, np.inf, offset=(0, 1)), "contradict"),
        (lambda: solver.solve(source_side="left"), "source_side"),
    ):
        with pytest.raises((TypeError, ValueError, IndexError, OverflowError), match=cause):
            edit()
        picture.gain[3] += 1
        solver.add_gain(3, 1)
        picture.check(solver.solve())


# Stopping, sharing and cost


@pytest.mark.parametrize("name", ["picture", "pit"])
@pytest.mark.parametrize("poll", [1, 2, 5])
def test_a_stopped_call_leaves_the_grid_and_the_solver_usable(name, poll):
    picture = Picture(name)
    grid = picture.grid()
    solver = dmc.SetSolver(grid, picture.gain)
    for call in (
        lambda **limit: dmc.best_set(grid, picture.gain, **limit),
        lambda **limit: dmc.breakpoints(grid, picture.gain, **limit),
        solver.solve,
    ):
        with a_second_for_each_poll(), pytest.raises(TimeoutError):
            call(time_limit=poll)
        with interrupt_at_poll(poll), pytest.raises(KeyboardInterrupt):
            call()
    picture.check(dmc.best_set(grid, picture.gain))
    picture.check(solver.solve())
    picture.gain *= -1
    solver.set_gain(..., picture.gain)
    with interrupt_at_poll(poll), pytest.raises(KeyboardInterrupt):
        solver.solve()
    picture.check(solver.solve())


def test_threads_share_a_solver():
    picture = Picture()
    solver = dmc.SetSolver(picture.grid(), picture.gain)

    def paint(row):
        solver.add_gain(row, row % 7 - 3)
        return solver.solve()

    with ThreadPoolExecutor(3) as pool:
        for found in list(pool.map(paint, range(30)))[::10]:
            dmc.verify(picture.grid(), found)
    picture.gain += np.arange(30)[:, None] % 7 - 3
    picture.check(solver.solve())


def steps_of(call):
    counters, make = [], Monitor.counter
    with mock.patch.object(Monitor, "counter", lambda m: counters.append(make(m)) or counters[-1]):
        call()
    return sum(counter.steps for counter in counters)


@pytest.mark.parametrize("amount", [40, 40.1, np.inf])
def test_the_steps_of_an_edit_do_not_grow_with_the_picture(amount):
    tile, steps = Picture(shape=(40, 40)), []
    for times in 2, 8:
        gain = np.tile(tile.gain, (times, times)) * (1.01 if amount % 1 > 0 else 1)
        links = {offset: np.tile(weight, (times, times)) for offset, weight in tile.links.items()}
        solver, each = dmc.SetSolver(dmc.Grid(gain.shape, links), gain), []
        solver.solve()
        for row in range(5, 35, 4):
            solver.add_gain(np.s_[row, 10:20], amount * (-1) ** (row // 4))
            solver.set_weight(np.s_[row + 1, 10:20], 0, offset=(0, 1))
            each.append(steps_of(solver.solve))
        steps.append(np.median(each))
    assert 0 < steps[1] < 3 * steps[0]
