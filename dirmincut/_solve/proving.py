"""Write down why no lighter cut exists, by a sweep that keeps a journal."""

from collections.abc import Sequence

from .._model.results import Proof
from .found import Found, Rooted
from .rooted import finish_sweep, start_sweep
from .scaling import Scale
from .watch import OutOfTime, Watch


def prove(
    problems: Sequence[Rooted], best: Found, scale: Scale, epsilon: float, watch: Watch
) -> Proof | None:
    """Prove `best` minimal up to `epsilon`, or return None if time runs out.

    Should a randomised method have missed a lighter cut, the sweep finds it and proves that one.
    """
    journals = {}
    lower, slack = best.value, scale.slack(epsilon)
    try:
        for problem in problems:
            state, sweep = start_sweep(problem, best.value, slack, watch.meter(), journal=True)
            found = Found(best.value)
            finish_sweep(sweep, problem.flipped, found)
            best.merge(found)
            lower = min(lower, found.lower)
            journals[problem.flipped] = state.read_journal()
    except OutOfTime:
        best.timed_out = True
        return None
    best.lower = lower
    root = int(problems[0].sources[0]) if len(problems) == 2 else None
    return Proof(lower, scale.exponent, epsilon, root, journals.get(False), journals.get(True))
