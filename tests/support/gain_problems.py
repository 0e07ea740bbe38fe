"""Small gain problems, and their answers by brute force in exact arithmetic."""

import itertools
import math
from fractions import Fraction

import numpy as np

import dirmincut as dmc

KINDS = ("small", "wide", "huge", "halves", "floats", "tiny", "spread")


def numbers(rng, kind, shape, signed=False):
    small = rng.integers(-4 * signed, 5, shape)
    if kind == "small":
        return small.astype(rng.choice([np.int8, np.int32, np.int64]))
    if kind in ("wide", "huge"):
        top = rng.choice([8191, 16383, 2**29, 2**30]) if kind == "wide" else 2**53
        return small * int(top) + (small != 0) * rng.integers(0, 3, shape)
    if kind == "halves":
        return small / 2
    scale = {"floats": 1, "tiny": 10.0 ** rng.choice([-300, 300])}.get(kind)
    return small * rng.random(shape) * (scale or 10.0 ** rng.choice([-30, -12, 0, 12, 30], shape))


def with_infinities(rng, values, share, signed=False):
    """Objects keep integers exact."""
    chosen = rng.random(values.shape) < share
    values = values.astype(object if values.dtype.kind == "i" and chosen.any() else values.dtype)
    if chosen.any():
        values[chosen] = [math.inf * (rng.choice([-1, 1]) if signed else 1) for _ in values[chosen]]
    return values


class Problem:
    """`weights` is by offset for a grid, and under None for a graph. Tests may edit the arrays."""

    def __init__(self, rng, kind, most=8):
        uncuttable = rng.choice([0, 0, 0.2, 1])
        if rng.random() < 0.5:
            self.shape = (int(rng.integers(1, most + 1)),)
            self.ends = rng.integers(0, self.shape[0], (2, rng.integers(0, 3 * self.shape[0])))
            shapes = {None: self.ends.shape[1:]}
        else:
            dimensions = int(rng.integers(1, 4))
            side = int(most ** (1 / dimensions) + 1e-9)
            self.shape = tuple(rng.integers(max(1, side // 2), side + 1, dimensions).tolist())
            self.directed = bool(rng.random() < 0.6)
            offsets = map(tuple, rng.integers(-2, 3, (rng.integers(0, 6), dimensions)).tolist())
            shapes = {offset: self.shape for offset in offsets if any(offset)}
        scale = rng.integers(2**32)  # "tiny" and "wide" keep to one scale

        def draw(shape, signed):
            unit = numbers(np.random.default_rng(scale), kind, (64,), signed)
            return rng.choice(unit, shape) if kind == "tiny" else numbers(rng, kind, shape, signed)

        self.draw = draw
        self.weights = {
            key: with_infinities(rng, draw(shape, False), uncuttable)
            for key, shape in shapes.items()
        }
        self.gain = with_infinities(rng, draw(self.shape, True), rng.choice([0, 0, 0.2]), True)

    def graph(self):
        if None in self.weights:
            return dmc.Graph(*self.ends, self.weights[None], self.shape[0])
        return dmc.Grid(self.shape, self.weights, self.directed)

    def arcs(self):
        """By a route of its own, not the grid's."""
        if None in self.weights:
            return list(zip(*self.ends.tolist(), self.weights[None].tolist(), strict=True))
        number = {cell: v for v, cell in enumerate(np.ndindex(self.shape))}
        arcs = [
            (v, number[far], weight.item(*cell))
            for offset, weight in self.weights.items()
            for cell, v in number.items()
            if (far := tuple(np.add(cell, offset).tolist())) in number
        ]
        return arcs + [(v, u, weight) for u, v, weight in arcs if not self.directed]

    def values(self):
        """The worth of each set that keeps to the pins and cuts no uncuttable arc."""
        gain, arcs = self.gain.ravel().tolist(), self.arcs()
        arcs = [(u, v, w if w == math.inf else Fraction(w)) for u, v, w in arcs]
        choices = [(each > 0,) if abs(each) == math.inf else (False, True) for each in gain]
        gain = [0 if abs(each) == math.inf else Fraction(each) for each in gain]
        values = {}
        for mask in itertools.product(*choices):
            leaving = [w for u, v, w in arcs if mask[u] > mask[v]]
            if math.inf not in leaving:
                values[mask] = sum(itertools.compress(gain, mask)) - sum(leaving)
        return values


def assert_best(found, values, side, exact):
    best, mask = max(values.values()), tuple(found.mask.ravel().tolist())
    assert best - values[mask] <= abs(best) * Fraction(1e-9) * (not exact)
    assert abs(Fraction(found.value) - values[mask]) <= abs(best) * Fraction(1e-9) * (not exact)
    if exact:
        extreme = min if side == "smallest" else max
        assert mask == extreme((each for each in values if values[each] == best), key=sum)


def check_best_set(rng, kind):
    problem, side = Problem(rng, kind), rng.choice(["smallest", "largest"])
    graph, values, certify = problem.graph(), problem.values(), bool(rng.random() < 0.3)
    try:
        found = dmc.best_set(graph, problem.gain, source_side=side, certify=certify)
    except ValueError as error:
        assert not values and "contradict" in str(error)  # noqa: PT017, PT018
        return
    assert found.mask.shape == problem.shape
    assert_best(found, values, side, kind in KINDS[:4])
    dmc.verify(graph, found, epsilon=0 if certify else None)


def check_edits(rng, kind, most=8, edits=12):
    """Small problems are held against brute force, and larger ones against a fresh solve."""
    problem = Problem(rng, "wide" if kind == "huge" and most > 8 else kind, most)
    problem.gain = problem.gain.astype(object)
    try:
        solver = dmc.SetSolver(problem.graph(), problem.gain)
    except ValueError:
        return
    for _ in range(edits):
        keys = ["add", "add", "set", *problem.weights]
        key = keys[rng.integers(len(keys))]
        if key in problem.weights:
            problem.weights[key] = problem.weights[key].astype(object)
        array = problem.weights.get(key, problem.gain)
        where, before = rng.random(array.shape) < rng.choice([2 / most, 0.3]), array.copy()
        signed = array is problem.gain
        new = problem.draw(int(where.sum()), signed)
        if kind == "small" and rng.random() < 0.1:
            new = new * rng.choice([np.int64(20_000), np.int64(2**31), np.float64(0.25)])
        new = with_infinities(rng, new, rng.choice([0, 0, 0, 0.3]), signed)
        with np.errstate(invalid="ignore"):
            array[where] = array[where] + new.astype(object) if key == "add" else new.astype(object)
        try:
            if key in problem.weights:
                solver.set_weight(where, new, offset=key)
            else:
                (solver.add_gain if key == "add" else solver.set_gain)(where, new)
        except ValueError as error:
            assert "contradict" in str(error)  # noqa: PT017
            assert most > 8 or (array != array).any() or not problem.values()
            array[...] = before
        if rng.random() < 0.7:
            side = rng.choice(["smallest", "largest"])
            found, exact = solver.solve(source_side=side), kind in KINDS[:4]
            if most <= 8:
                assert_best(found, problem.values(), side, exact)
                dmc.verify(problem.graph(), found)
            else:
                fresh = dmc.best_set(problem.graph(), problem.gain, source_side=side)
                assert math.isclose(found.value, fresh.value, rel_tol=2e-9)
                assert not exact or (found.mask == fresh.mask).all()


def check_breakpoints(rng, kind):
    problem = Problem(rng, kind, most=6)
    if not (values := problem.values()):
        return
    slope = rng.integers(rng.integers(2), 4, problem.shape)
    rates = {mask: int(slope.ravel()[list(mask)].sum()) for mask in values}

    def smallest(t):
        return np.array(max(values, key=lambda mask: (values[mask] + t * rates[mask], -sum(mask))))

    found, exact = dmc.breakpoints(problem.graph(), problem.gain, slope).ravel(), kind in KINDS[:4]
    lines = {
        rate: max(values[mask] for mask in values if rates[mask] == rate)
        for rate in {*rates.values()}
    }
    crossings = sorted(
        {Fraction(lines[a] - lines[b], b - a) for a in lines for b in lines if a < b}
    )
    expected = np.full(len(found), math.inf)
    for t, past in reversed(list(itertools.pairwise([*crossings, 2 * max([1, *crossings])]))):
        expected[smallest((t + past) / 2)] = t
    expected[smallest(2 * min([-1, *crossings]))] = -math.inf
    sloped = (
        slope.ravel() > 0
    ) | exact  # elsewhere, rounding may decide whether a vertex is needed
    finite = np.abs(expected[np.isfinite(expected)])
    noise = 0 if kind in ("small", "halves") else 1e-12 * np.max(np.abs(problem.draw(64, True)))
    np.testing.assert_allclose(found[sloped], expected[sloped], 1e-9 * bool(noise), noise)
    if kind in ("small", "halves", "wide"):
        at = np.unique(
            np.round(rng.choice(np.r_[finite, -finite, 1], 5) * 2) / 2 + rng.integers(-1, 2, 5)
        )
        first = np.full(len(found), math.inf)
        for t in at[::-1]:
            first[smallest(Fraction(t))] = t
        assert (
            dmc.breakpoints(problem.graph(), problem.gain, slope, at=at).ravel().tolist()
            == first.tolist()
        )
