"""Graphs on which the default method has been slow. Same contract as families.py, floats aside."""

import numpy as np
from families import _cycles, _finish


def steep_cycles(n, seed=0):
    """Six random Hamiltonian cycles, each 30 times heavier than the last."""
    rng = np.random.default_rng(seed)
    return _finish(rng, n, *(_cycles(rng, np.arange(n), 1, 30**k, 30**k) for k in range(6)))


def doubly_stochastic(n, seed=0):
    """Floats: random weights over six orders of magnitude, scaled to row and column sums near 1."""
    rng = np.random.default_rng(seed)
    matrix = _finish(rng, n, _cycles(rng, np.arange(n), 6, 1, 1)).astype(float)
    matrix.data = 10 ** rng.uniform(0, 6, matrix.nnz)
    rows = np.repeat(np.arange(n), np.diff(matrix.indptr))
    for _ in range(200):
        for ends in (rows, matrix.indices):
            matrix.data /= np.bincount(ends, matrix.data, n)[ends]
    return matrix


def scaled_layers(n, seed=0):
    """A ring of layers of 256 with six matchings between, each four times the last in weight."""
    rng = np.random.default_rng(seed)
    cell = np.arange(max(2, n // 256) * 256).reshape(-1, 256)
    onward = [rng.permuted(np.roll(cell, -1, 0), axis=1).ravel() for _ in range(6)]
    return _finish(rng, cell.size, *((cell.ravel(), heads, 4**k) for k, heads in enumerate(onward)))


def scaled_cube(n, seed=0):
    """One-way rings along three axes, of weights that nearly cut off lines and planes."""
    rng = np.random.default_rng(seed)
    side = round(n ** (1 / 3))
    cell = np.arange(side**3).reshape(side, side, side)
    weights = (1, side // 2, side**2 // 4)
    parts = [(cell.ravel(), np.roll(cell, 1, axis).ravel(), w) for axis, w in enumerate(weights)]
    return _finish(rng, cell.size, *parts)


def _tied(rng, n, *parts):
    """Heavy arcs into vertex n and out of vertex n + 1, so that each light cut parts those two."""
    each = np.arange(n + 2)
    parts = (*parts, (each, n, 2**31), (n + 1, each, 2**31))
    return _finish(rng, n + 2, *([*map(np.ravel, np.broadcast_arrays(*part))] for part in parts))


def tied_combs(n, seed=0):
    """Paths that shed one unit at each step, with heavy arcs from every vertex to their start."""
    k = n // 4
    step, n = np.arange(k), 4 * k
    upper, lower, out, back = (step + i * k for i in range(4))
    return _tied(
        np.random.default_rng(seed), n,
        (upper[:-1], upper[1:], k - step[:-1]), (upper, lower[0], 1),
        (lower[:-1], lower[1:], k + 1), (out[:-1], out[1:], k), (out, back[::-1], 1),
        (back[:-1], back[1:], k),
        (n, [upper[0], out[0]], n), ([upper[-1], lower[-1], back[-1]], n + 1, n),
    )  # fmt: skip


def tied_levels(n, seed=0):
    """Levels of 64, each vertex with three arcs to the next, and heavy arcs back to the start."""
    rng = np.random.default_rng(seed)
    cell = np.arange(max(2, n // 64) * 64).reshape(-1, 64)
    n, heads = cell.size, cell[1:, :1] + rng.integers(0, 64, (3, *cell[1:].shape))
    onward = (cell[:-1], heads, rng.integers(1, 1001, heads.shape))
    return _tied(rng, n, onward, (n, cell[0], 3000), (cell[-1], n + 1, 3000))


SLOW_FAMILIES = {
    family.__name__: family
    for family in (
        steep_cycles, doubly_stochastic, scaled_layers, scaled_cube, tied_combs, tied_levels,
    )
}  # fmt: skip
