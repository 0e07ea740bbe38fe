"""Solve with any weights on the integer kernels.

Floats are scaled by a power of two and rounded down, so the integer minimum is a true lower
bound, and the cut found, weighed in the floats, is a true upper bound. If the two are not close,
that cut gives a finer scale for another round. Weights too large for a scale become INFINITE.
"""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic, Protocol, Self, TypeVar

import numpy as np

from .._core.base.arrays import INFINITE, Capacities, Mask
from .._core.graph import scans
from .._model.results import Proof
from .._model.weights import Number, Weights
from .._runtime.monitor import OutOfTime
from .incumbent import Incumbent

# A float answer is refined until it is proved to be within this share of the minimum.
TOLERANCE = 2.0**-33
# Rounding leaves crumbs on arcs that should be full. Searches do not chase those below this share.
_FLOAT_SLACK = 2.0**-40
_BITS = 61  # the scaled upper bound stays below 2**_BITS


class Scale:
    """Turns weights into capacities: ``floor(weight * 2**exponent)``."""

    __slots__ = ("exact", "exponent", "weights")

    def __init__(self, weights: Weights, exponent: int = 0) -> None:
        self.weights, self.exponent = weights, exponent
        self.exact = weights.exact is not None and exponent == 0

    @classmethod
    def fitting(cls, weights: Weights, upper: Fraction | float = math.inf) -> "Scale":
        """The finest scale that holds `upper`, or else the sum of all finite weights."""
        if weights.exact is not None:
            return cls(weights)
        upper = min(_rounded_up(upper), weights.total) or math.ulp(0)  # frexp takes 0 for about 1
        if upper < math.inf:
            return cls(weights, _BITS - math.frexp(upper)[1])
        return cls(weights, _BITS - 1024 - len(weights.values).bit_length())

    def finer(self, upper: float) -> "Scale | None":
        """The scale for another round, now that no answer exceeds `upper`; None if none helps."""
        scale = Scale.fitting(self.weights, upper)
        return scale if scale.exponent > self.exponent else None

    def capacities(self, round_up: bool = False) -> Capacities:
        """Rounded down they prove lower bounds; rounded up, no cut only seems light."""
        whole = self.weights.exact
        if whole is None or self.exponent > 0:
            values = self.weights.values.astype(np.float64, copy=False)
            return scans.scale_floats(values, self.exponent, round_up)
        if self.exact:
            return whole
        shifted = -(-whole >> -self.exponent) if round_up else whole >> -self.exponent
        return np.where(whole == INFINITE, INFINITE, shifted)

    def below(self, threshold: Fraction | float) -> int:
        """The least capacity that stands for a cut's value of `threshold` or more.

        It is INFINITE if no finite cut is that heavy. The scale must hold the threshold.
        """
        if threshold <= 0:
            return 0
        if threshold > min(2 * self.weights.total, sys.float_info.max):
            return INFINITE
        unit = Fraction(2) ** -self.exponent
        if self.weights.integral:
            return min(math.ceil(Fraction(threshold) / unit), INFINITE)
        # A cut's value is its sum, rounded, which reaches a float from halfway to the one before.
        above = _rounded_up(threshold)
        halfway = (Fraction(above) + Fraction(math.nextafter(above, 0))) / 2
        goal = math.ceil(halfway / unit)
        return min(goal + (float(goal * unit) < above), INFINITE)

    def up_to(self, limit: float) -> int:
        """The greatest finite capacity that stands for a cut's value of at most `limit`."""
        if self.weights.integral and limit < math.inf:
            return self.below(math.floor(limit) + 1) - 1
        return self.below(math.nextafter(limit, math.inf)) - 1

    def is_accurate(self, capacities: Capacities) -> Mask:
        """Whether rounding every arc cannot move these cuts by more than the tolerance."""
        accurate: Mask = capacities * TOLERANCE >= (0 if self.exact else len(self.weights.values))
        return accurate

    def slack(self, epsilon: float) -> float:
        """The share of a cut's weight by which another must beat it to matter."""
        # Shaved, to leave room for the rounding of the weights and of the kernels' product.
        slack, least = epsilon / (1 + epsilon) - 4 * TOLERANCE, 0 if self.exact else _FLOAT_SLACK
        return slack if slack > least else least

    def at_most(self, capacity: int) -> Number:
        """The weight that `capacity` stands for, rounded down."""
        if capacity == INFINITE:
            return math.inf
        if self.weights.integral:
            return capacity
        spare_bits = max(0, capacity.bit_length() - 53, self.exponent - 1074)
        return math.ldexp(capacity >> spare_bits, spare_bits - self.exponent)


def _rounded_up(number: Fraction | float) -> float:
    if number > sys.float_info.max:
        return math.inf
    nearest = float(number)
    return math.nextafter(nearest, math.inf) if nearest < number else nearest


class Weighed(Protocol):
    @property
    def value(self) -> Number: ...


Cut = TypeVar("Cut", bound=Weighed)


@dataclass(slots=True)
class Solution(Generic[Cut]):
    """A search's outcome at one scale, and its cut as weighed in the caller's own weights."""

    cut: Cut
    best: Incumbent
    scale: Scale
    proof: Proof | None = None

    @property
    def lower_bound(self) -> Number:
        if self.scale.exact and self.best.lower == self.best.value:
            return self.cut.value
        return min(self.cut.value, self.scale.at_most(self.best.lower))

    def finished(self) -> Self:
        """For a call that has no use for a cut that is not proved minimal."""
        if self.best.timed_out:
            raise OutOfTime
        return self


def solve_scaled(solve: Callable[[Scale], Solution[Cut]], scale: Scale) -> Solution[Cut]:
    """Solve at `scale`, and then at finer ones until the cut is as good as promised."""
    solution = solve(scale)
    while not (scale.exact or solution.best.timed_out):
        value = solution.cut.value
        # The search vouches for its own result in integers; what is left to judge is the rounding.
        if value in (0, math.inf) or (
            0 < math.ldexp(value, scale.exponent) * (1 - TOLERANCE) <= solution.best.value
        ):
            break
        if (next_scale := scale.finer(value)) is None:
            break
        finer = solve(scale := next_scale)
        if finer.best.timed_out and value <= finer.cut.value:
            solution.best.timed_out, solution.proof = True, None
        else:
            solution = finer
    return solution
