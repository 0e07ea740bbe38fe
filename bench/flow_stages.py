"""Turn off one stage of the flow engine, and count the steps of a call."""

from contextlib import contextmanager
from unittest import mock

from dirmincut._algorithms.flow import maximum_flow
from dirmincut._core.base.resources import WorkCounter
from dirmincut._core.flow import pseudoflow

_IN_PSEUDOFLOW = {
    "flat labels first": {"flat_rise": 0},
    "exact labels if thin": {"exact_if_thin": False},
    "limited rise": {"flat_rise": 2**30, "exact_rise": 2**30},
    "limited pushes": {"flat_pushes": 2**30},
    "reverse rounds": {"reverses": False},
    "the lesser side first": {"moves_the_lesser": False},
    "pruning leaves": {"prunes": False},
    "stacks if crowded": {"stacks_if_crowded": False},
    "spreading": {"spreading_rise": 0},
}
_BEFORE = {
    "incremental search": {"IncrementalBFS": lambda _: mock.Mock(attempt=lambda *_: False)},
    "no search if crowded": {"_CROWDED": 1},
    "sample of arcs": {"_ARCS_FOR_A_SAMPLE": 2**30},
}
STAGES = (*_BEFORE, *_IN_PSEUDOFLOW)


@contextmanager
def without(stage):
    if stage in _BEFORE:
        with mock.patch.multiple(maximum_flow, **_BEFORE[stage]):
            yield
        return
    before = pseudoflow.tune(_IN_PSEUDOFLOW[stage])
    try:
        yield
    finally:
        pseudoflow.tune(before)


class _Enough(Exception):
    pass


def steps(call, most=float("inf")):
    """The call is stopped soon after `most`."""

    def poll(_):
        if counter.steps > most:
            raise _Enough

    counter = WorkCounter(poll)
    with mock.patch("dirmincut._runtime.monitor.WorkCounter", return_value=counter):
        try:
            call()
        except _Enough:
            return most
    return counter.steps
