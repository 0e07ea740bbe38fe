"""Arc costs: weights that may be negative, which no `Graph` holds."""

import math
import numbers
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import INFINITE, Indices, Mask
from .._core.graph import scans
from .structure import Structure
from .weights import Number, Weights


class Costs:
    """The size of each cost, checked like a weight, and where the sign is minus, if anywhere."""

    def __init__(self, structure: Structure, sizes: Weights, negative: Mask | None = None) -> None:
        self.structure, self._sizes, self._negative = structure, sizes, negative

    @classmethod
    def checked(cls, structure: Structure, given: Any) -> "Costs":
        sizes, negative = _split(given)
        m, describe = len(structure.head), structure.describe_arc
        weights = Weights(sizes, m, describe, name="cost", loops=structure.loops)
        return cls(structure, weights, negative if negative.any() else None)

    def to_minimize(self, negated: bool) -> NDArray[Any]:
        """int64 or float64 that rank the trees, and of which no two finite ones overflow apart."""
        sizes = self._sizes
        if self._negative is None and not negated:
            return sizes.values if sizes.exact is None else sizes.exact
        sign = np.where(negated if self._negative is None else self._negative ^ negated, -1, 1)
        infinite = np.isinf(sizes.values) & ~self.structure.loops()
        if len(np.unique((sign * infinite)[infinite])) > 1:
            raise ValueError("the costs hold both inf and -inf, which have no sum")
        if not sizes.integral:
            return np.asarray(sizes.values * (sign / 2 if sizes.greatest >= 2.0**1023 else sign))
        assert sizes.exact is not None
        if not infinite.any():
            return np.asarray(sizes.exact * sign)
        if sizes.total >= INFINITE // 2:
            raise OverflowError(
                "integer overflow: beside an infinite cost, the others must add up to less than "
                "2**62 in size; pass floats"
            )
        return np.asarray(np.where(infinite, sizes.total + 1, sizes.exact) * sign)

    def sum(self, arcs: Indices) -> Number:
        """Exact for integers, and correctly rounded for floats."""
        sizes = self._sizes
        if self._negative is None:
            return sizes.sum(arcs)
        minus, infinite = self._negative[arcs], np.isinf(sizes.values[arcs])
        if infinite.any():
            return -math.inf if minus[infinite][0] else math.inf
        if sizes.integral:
            return sizes.sum(arcs[~minus]) - sizes.sum(arcs[minus])
        gains, losses = (scans.exact_sum(sizes.values[arcs[part]]) for part in (~minus, minus))
        try:
            return (gains - losses) / (1 << 1074)
        except OverflowError:
            raise OverflowError("float overflow: the answer is beyond 1.8e308 in size") from None


def _split(given: Any) -> tuple[Any, Mask]:
    """Sizes and signs. What is not a number stays as it is, for `Weights` to name."""
    if hasattr(given, "__array__") and (array := np.asanyarray(given)).dtype != object:
        if array.dtype.kind not in "if":
            return array, np.zeros(array.shape, bool)
        whole = array.dtype.kind == "i"  # the least integer has a size only when unsigned
        sizes = np.abs(array.astype(np.int64)).view(np.uint64) if whole else np.abs(array)
        return sizes, np.asarray(array < 0)
    given = list(given)
    if set(map(type, given)) <= {int, float}:
        return list(map(abs, given)), np.array([each < 0 for each in given], bool)
    items = [int(each) if isinstance(each, np.integer) else each for each in given]
    negative = [
        isinstance(each, numbers.Real | Decimal) and each == each and each < 0 for each in items
    ]
    signed = zip(items, negative, strict=True)
    return [-each if minus else each for each, minus in signed], np.array(negative, bool)
