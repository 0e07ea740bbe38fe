"""The paper's edge cut, rooted or global: the same algorithm in each direction."""

from collections.abc import Sequence
from dataclasses import replace

from .._solve.found import Found, Rooted
from .._solve.watch import Watch
from .approximate import approximate_cut
from .cases import Plan
from .chance import Dice
from .exact import exact_cut


def paper_cut(problems: Sequence[Rooted], plan: Plan, exact: bool, dice: Dice, best: Found) -> int:
    """Improve `best`. Return what is proved for certain, which is nothing."""
    outer, inner = plan.runner.nested(len(problems))
    tasks = [(problem, dice.spawn()) for problem in problems]
    outer.improve(_direction, (replace(plan, runner=inner), exact), tasks, best, pass_bound=exact)
    return 0


def _direction(
    job: tuple[Plan, bool], task: tuple[Rooted, Dice], found: Found, watch: Watch
) -> None:
    (plan, exact), (problem, dice) = job, task
    (exact_cut if exact else approximate_cut)(problem, plan, dice.copy(), found)
    found.lower = found.value
