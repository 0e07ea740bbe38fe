"""The calls that are built from many searches stop in the middle, and agree if they have time."""

import numpy as np
import pytest
from polls import a_second_for_each_poll

import dirmincut as dmc

V = np.arange(200)
RING = dmc.Graph(np.r_[V, np.roll(V, 1)], np.r_[np.roll(V, 1), V], np.tile(1 + V % 2, 2))
CALLS = {
    "all_min_cuts": lambda **limit: len(list(dmc.all_min_cuts(RING, 0, 20, **limit))),
    "cuts_below": lambda **limit: len(dmc.cuts_below(RING, 3, 0, **limit)),
    "pack_arborescences": lambda **limit: dmc.pack_arborescences(RING, 0, **limit).value,
    "several_roots": lambda **limit: (
        dmc.pack_arborescences(RING, [0, 9], epsilon=0.1, **limit).value
    ),
    "critical_arcs": lambda **limit: dmc.critical_arcs(RING, **limit).some.tolist(),
    "cut_tree": lambda **limit: dmc.cut_tree(RING, **limit).edges,
    "cut_values": lambda **limit: dmc.cut_values(RING, 0, **limit).tolist(),
}


@pytest.mark.parametrize("name", CALLS)
def test_the_limit_ends_the_call_early_or_late(name):
    answer = CALLS[name]()  # first, since the graph keeps what this builds
    with a_second_for_each_poll() as clock:
        assert CALLS[name](time_limit=10**6) == answer
    polls = clock.polls
    assert polls > 4
    for limit in 1, polls // 2, polls - 2:
        with a_second_for_each_poll() as clock, pytest.raises(TimeoutError, match="time_limit"):
            CALLS[name](time_limit=limit)
        assert clock.polls <= limit + 2
