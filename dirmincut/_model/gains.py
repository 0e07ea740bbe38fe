"""The gain of each vertex, the pins, and the best set for them."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import Capacities, Indices, Mask, indices_of
from .amounts import Amounts, Exact, Signs, magnitude, signed_sum
from .weights import Number

# A pin is 0, or positive for a vertex that must be inside, or negative for one that must not.
BY_MASK, BY_INFINITY = 1, 2


def attainable(gain: NDArray[Any], pins: Signs | None) -> Exact:
    """The most that a set could gain if no arc had a weight."""
    if pins is None:
        return magnitude(np.maximum(gain, 0))
    return signed_sum(np.where(pins == 0, np.maximum(gain, 0), gain * (pins > 0)))


@dataclass(frozen=True, slots=True)
class History:
    """Flat gains and pins, as edits to earlier ones, so that a result need not copy them."""

    gain: NDArray[Any]
    pins: Signs | None
    vertices: Indices | None = None  # those that `gain` and `pins` are of; None for all
    earlier: "History | None" = None
    weight: int = 0  # of the edits since the start

    def now(self) -> tuple[NDArray[Any], Signs]:
        edits = [self]
        while edits[-1].earlier is not None:
            edits.append(edits[-1].earlier)
        n = len(edits[-1].gain)
        floats = any(edit.gain.dtype.kind == "f" for edit in edits)
        gain, pins = np.zeros(n, np.float64 if floats else np.int64), np.zeros(n, np.int8)
        for edit in reversed(edits):
            where = slice(None) if edit.vertices is None else edit.vertices
            gain[where], pins[where] = edit.gain, 0 if edit.pins is None else edit.pins
        return gain, pins


@dataclass(frozen=True, slots=True, eq=False)
class BestSet:
    """A set of vertices with the most gain, less the weight of the arcs that leave it.

    Attributes
    ----------
    mask : ndarray of bool
        Whether each vertex is in the set, in the shape of the gains.
    value : int or float
        Its gain less that weight. An infinite gain only pins its vertex, and is not counted.
    proof : list or None
        With ``certify=True``, a flow that shows that no set is better: pairs of an exponent e and
        an amount for each arc. An arc carries the sum of its amounts / 2**e, if that is positive.

    Examples
    --------
    The two bright pixels gain 9 together, and their border with the dark one costs 2.

    >>> from dirmincut import Grid, best_set
    >>> found = best_set(Grid(3, {1: 2}), [5, 4, -6])
    >>> found.mask.tolist(), found.value
    ([True, True, False], 7)
    """

    mask: Mask
    value: Number
    proof: list[tuple[int, Capacities]] | None = None
    _labels: tuple[Any, ...] | None = field(default=None, repr=False)
    _gains: History | None = field(default=None, repr=False)

    @property
    def vertices(self) -> Indices | list[Any]:
        """The set's vertices: a list of labels if the graph has them, and otherwise numbers."""
        numbers = indices_of(self.mask.ravel())
        return numbers if self._labels is None else [self._labels[v] for v in numbers.tolist()]

    def __repr__(self) -> str:
        size = np.count_nonzero(self.mask)
        return f"BestSet(value={self.value!r}, {size:,} of {self.mask.size:,} vertices)"


def as_number(value: Exact, integral: bool) -> Number:
    try:
        return int(value) if integral else float(value)
    except OverflowError:
        raise OverflowError("float overflow: the answer is above 1.8e308") from None


def pins_of(gain: Amounts, shape: tuple[int, ...]) -> Signs | None:
    if gain.signs is None:
        return None
    return np.broadcast_to(BY_INFINITY * gain.signs, shape).reshape(math.prod(shape)).copy()
