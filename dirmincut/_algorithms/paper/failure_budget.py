"""Randomness, and the account of how much may go wrong because of it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..._core.base.arrays import Indices


class FailureBudget:
    """A random generator with an allowance of failure probability.

    The i-th draw on the allowance gets 1 / (i (i + 1)) of it, so that any number of draws stays
    within it. A risk p is held as ln(1/p).
    """

    def __init__(self, seed: int | None, failure_probability: float) -> None:
        self.rng = np.random.default_rng(seed)
        self.log_inverse_risk = -math.log(failure_probability)
        self._draws = 0

    def next_draw(self) -> float:
        """L such that one more step may fail with probability exp(-L)."""
        return self.log_inverse_risk + math.log((self._draws + 1) * (self._draws + 2))

    def draw(self) -> float:
        """Return `next_draw`, and count it as spent."""
        allowed = self.next_draw()
        self._draws += 1
        return allowed

    def hitting_set(self, candidates: Indices, size: int) -> "Sample":
        """A sample that meets any one fixed set of `size` or more candidates."""
        reach = self.draw() * len(candidates)
        count = min(len(candidates), math.ceil(reach / size))
        return Sample(
            self.rng.choice(candidates, count, replace=False), size, len(candidates), reach
        )


@dataclass(frozen=True, slots=True)
class Sample:
    sinks: Indices  # in random order
    least: int
    most: int
    reach: float  # the first `reach / s` sinks are enough for a set of s

    def by_size(self) -> Iterator[tuple[int, Indices]]:
        """Yield (k, share) as k halves. A set of s vertices meets a share whose k is s or more."""
        k, start = self.most, 0
        while k >= self.least and start < len(self.sinks):
            end = math.ceil(self.reach / max(self.least, k // 2 + 1))
            yield k, self.sinks[start:end]
            k, start = k // 2, end
