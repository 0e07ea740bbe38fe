"""Random rounding to multiples of tau, and what it can do to the weight of one fixed cut."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..._core.base.arrays import INFINITE, Capacities
from .failure_budget import FailureBudget
from .plan import Plan


@dataclass(frozen=True, slots=True)
class Rounding:
    """The parameters of a sparsifier for sink sides of at most `k` vertices.

    A weight is rounded to a number of steps of size `tau`. In the sparsifier each step has the
    capacity `unit` and each arc of the star has `star`, which may thus be less than a step.
    """

    k: int
    tau: int
    unit: int
    star: int
    log_inverse_risk: float

    @classmethod
    def fitting(
        cls, k: int, tau: int, guess: int, star_total: float, budget: FailureBudget
    ) -> "Rounding":
        """For cuts near `guess`, whose star adds at most `star_total` over k vertices."""
        risk = budget.draw() if tau > 1 else 0  # at tau = 1 nothing is left to chance
        if not star_total:
            return cls(k, tau, 1, 0, risk)
        steps_per_arc = star_total / (k * tau)
        unit = math.ceil(4 / max(steps_per_arc, 2.0**-60))
        if (guess // tau + 1) * unit >= 2**60:  # the star is only there to save time
            return cls(k, tau, 1, 0, risk)
        return cls(k, tau, unit, int(steps_per_arc * unit), risk)

    def round(self, weight: Capacities, budget: FailureBudget) -> Capacities:
        """Each weight in steps, rounded up or down so that its expectation stays the same."""
        if self.tau == 1:
            return weight
        steps, rest = np.divmod(weight, self.tau)
        steps += budget.rng.integers(self.tau, size=len(weight)) < rest
        return np.where(weight == INFINITE, INFINITE, steps)

    def most_steps(self, weight: int) -> int:
        """Bernstein's bound on the rounded size of one fixed cut of at most `weight`."""
        if self.tau == 1:
            return weight
        mean, third = weight / self.tau, self.log_inverse_risk / 3
        deviation = third + math.sqrt(third**2 + 2 * mean * self.log_inverse_risk)
        return weight // self.tau + 1 + int(deviation)

    def most_capacity(self, weight: int) -> int:
        """The same bound in the sparsifier's capacities, star included."""
        return self.most_steps(weight) * self.unit + self.k * self.star

    def capacities(self, steps: Capacities, weight: int) -> Capacities:
        """Truncated just above `most_capacity`, which changes no cut of interest."""
        most = self.most_capacity(weight) // self.unit + 1
        return np.minimum(steps, most) * self.unit


def coarsest_tau(plan: Plan) -> int:
    """The step at which Bernstein's term takes about half of the plan's slack."""
    gap = plan.best.value - plan.goal + 1
    return max(1, int(gap**2 / (8 * plan.best.value * (plan.budget.log_inverse_risk + 4))))


def rounding_pays(weights: Callable[[], Capacities], plan: Plan) -> bool:
    """Whether the slack allows a rounding that drops many of the arcs with these weights."""
    if not plan.goal or (tau := coarsest_tau(plan)) == 1:
        return False
    chances = np.minimum(weights(), tau)
    return bool(chances.sum(dtype=float) <= plan.tuning.most_left * tau * len(chances))


def refine_until_sure(
    k: int,
    plan: Plan,
    probe: Callable[[Rounding, int], bool],
    rounds: bool = True,
    needs_star: bool = False,
) -> None:
    """The search for the guess of the minimum, for approximations.

    ``probe(rounding, weight)`` sparsifies for cuts up to `weight`. It returns True if all that it
    looks at there are too heavy to have been rounded from one of those, and otherwise offers the
    lightest. Then tau was too coarse, or the guess too high.
    """
    tau, roundings = INFINITE, plan.tuning.most_roundings if rounds else 0
    while goal := plan.goal:
        tau = max(1, min(tau // 2, coarsest_tau(plan))) if roundings > 0 else 1
        star_total = (plan.best.value - goal + 1) / 4 if tau > 1 or needs_star else 0
        rounding = Rounding.fitting(k, tau, plan.best.value, star_total, plan.budget)
        if probe(rounding, goal - 1) or not star_total:  # then the weights were exact
            return
        roundings -= 1
