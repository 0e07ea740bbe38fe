"""Graphs that prompted no stage of the default method, to see which stages pay beyond their own.

They follow families.py.
"""

import numpy as np
from families import _between, _cycles, _finish
from slow_families import _tied


def _both_ways(tail, head, weight):
    return (tail, head, weight), (head, tail, weight)


def towns(n, seed=0):
    """Street grids of 10 x 10, with a few light one-way roads between them."""
    rng = np.random.default_rng(seed)
    cell = np.arange(max(2, n // 100) * 100).reshape(-1, 10, 10)
    tail = np.r_[cell[:, 1:].ravel(), cell[:, :, 1:].ravel()]
    head = np.r_[cell[:, :-1].ravel(), cell[:, :, :-1].ravel()]
    streets = _both_ways(tail, head, rng.integers(60, 120, tail.size))
    return _finish(rng, cell.size, *streets, _cycles(rng, cell.ravel(), 1, 1, 2))


def racks(n, seed=0):
    """Hypercubes of 64 with heavy links, and a light link from each vertex to the next cube."""
    rng = np.random.default_rng(seed)
    each = np.arange(max(2, n // 64) * 64)
    cubes = [(each, each ^ 1 << bit, rng.integers(40, 60, each.size)) for bit in range(6)]
    onward = (each, (each + 64) % each.size, rng.integers(2, 6, each.size))
    return _finish(rng, each.size, *cubes, onward)


def communities(n, seed=0):
    """Expanders of very different sizes, and light arcs between random vertices."""
    rng = np.random.default_rng(seed)
    each = np.arange(n)
    groups = np.split(each, np.unique(rng.integers(1, n // 40, n // 400)) * 40)
    inside = [_cycles(rng, group, 4, 200, 400) for group in groups]
    return _finish(rng, n, *inside, _cycles(rng, each, 2, 1, 9))


def loops(n, seed=0):
    """One-way loops of 10 to 50 vertices, on a light random cycle."""
    rng = np.random.default_rng(seed)
    ends = np.cumsum(rng.integers(10, 50, n // 10))
    rings = [_cycles(rng, part, 1, 100, 120) for part in np.split(np.arange(n), ends[ends < n - 9])]
    return _finish(rng, n, *rings, _cycles(rng, np.arange(n), 1, 3, 9))


def weak_clusters(n, count, axes, in_a_ring, seed=0):
    """Heavy two-way tori that are just weaker than the lightest vertex, and light arcs between."""
    rng, side = np.random.default_rng(seed), max(3, round((n / count) ** (1 / axes)))
    cell = np.arange(count * side**axes).reshape(count, *[side] * axes)
    heads = [np.roll(cell, step, 1 + axis).ravel() for axis in range(axes) for step in (1, -1)]
    inside = [(cell.ravel(), head, 3 * side**axes // len(heads)) for head in heads]
    onward = np.roll(cell, 1, 0).reshape(count if in_a_ring else 1, -1)
    light = (cell.ravel(), rng.permuted(onward, axis=1).ravel(), rng.integers(1, 11, cell.size))
    return _finish(rng, cell.size, *inside, light)


def de_bruijn(n, seed=0):
    """Each vertex v has unit arcs to 5v, ..., 5v + 4, and one more to its successor."""
    rng, each = np.random.default_rng(seed), np.arange(n)
    shifts = [(each, (5 * each + digit) % n, 1) for digit in range(5)]
    return _finish(rng, n, *shifts, (each, (each + 1) % n, 1))


def small_world(n, seed=0):
    """A two-way ring with arcs over up to three places, and a few far ones."""
    rng, each = np.random.default_rng(seed), np.arange(n)
    near = [(each, (each + step) % n, rng.integers(8, 13, n)) for step in (-3, -2, -1, 1, 2, 3)]
    return _finish(rng, n, *near, _between(rng, each, each, n // 20, 8, 12))


def skipping_ring(n, seed=0):
    """A heavy one-way ring, with light arcs that skip back over sqrt(n) places."""
    rng, each = np.random.default_rng(seed), np.arange(n)
    skips = ((each + int(n**0.5)) % n, each, rng.integers(9, 12, n))
    return _finish(rng, n, (each, (each + 1) % n, n**2), skips)


def tube(n, seed=0):
    """A long grid, 12 vertices round, with each direction weighted on its own."""
    rng = np.random.default_rng(seed)
    cell = np.arange(n - n % 12).reshape(-1, 12)
    steps = [np.roll(cell, shift, axis).ravel() for shift in (1, -1) for axis in (0, 1)]
    parts = [(cell.ravel(), step, rng.integers(95, 106, cell.size)) for step in steps]
    return _finish(rng, cell.size, *parts)


def tied_grid(n, seed=0):
    """A square grid that is crossed from left to right, with heavy arcs back to the start."""
    rng, side = np.random.default_rng(seed), int(n**0.5)
    cell = np.arange(side * side).reshape(side, side)
    tail = np.r_[cell[1:].ravel(), cell[:, 1:].ravel()]
    head = np.r_[cell[:-1].ravel(), cell[:, :-1].ravel()]
    streets = _both_ways(tail, head, rng.integers(1, 1000, tail.size))
    n = cell.size
    return _tied(rng, n, *streets, (n, cell[:, 0], 10**4), (cell[:, -1], n + 1, 10**4))


FRESH_FAMILIES = {
    family.__name__: family
    for family in (
        towns, racks, communities, loops, de_bruijn, small_world, skipping_ring, tube, tied_grid,
    )
}  # fmt: skip
