"""`best_set`, `SetSolver` and `breakpoints`, against brute force and igraph."""

import gain_problems
import numpy as np
import pytest
from gain_problems import KINDS


@pytest.mark.parametrize("kind", KINDS)
def test_the_best_set_is_that_of_brute_force(kind):
    rng = np.random.default_rng(KINDS.index(kind))
    for _ in range(80):
        gain_problems.check_best_set(rng, kind)


@pytest.mark.parametrize(("most", "count", "edits"), [(6, 12, 12), (300, 3, 50)])
@pytest.mark.parametrize("kind", KINDS)
def test_chains_of_edits(kind, most, count, edits):
    rng = np.random.default_rng(KINDS.index(kind))
    for _ in range(count):
        gain_problems.check_edits(rng, kind, most, edits)


@pytest.mark.parametrize("kind", KINDS)
def test_breakpoints_are_those_of_brute_force(kind):
    rng = np.random.default_rng(KINDS.index(kind))
    for _ in range(60):
        gain_problems.check_breakpoints(rng, kind)
