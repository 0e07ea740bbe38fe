"""Capacities and thresholds at a scale, against exact fractions."""

import math
from fractions import Fraction

import numpy as np
import pytest

import dirmincut as dmc
from dirmincut._algorithms.scaling import Scale
from dirmincut._core.base.arrays import INFINITE


def weights_of(values):
    return dmc.Graph([0] * len(values), [1] * len(values), values)._weights


@pytest.mark.parametrize(
    "values",
    [[3, 2**60], [3.0, 2.0**60], [0.1, 0.7], [5e-324, 2e-323], [1e-300, 1e300], [1.5e308, 1e308]],
)
def test_a_threshold_parts_the_capacities_where_their_values_part(values):
    weights = weights_of(values)

    def value(capacity, scale):
        exact = capacity / Fraction(2) ** scale.exponent
        return exact if weights.integral else float(exact)

    for each in values:
        nearby = math.nextafter(each, 0), math.nextafter(each, math.inf), Fraction(each) * 2 / 3
        for threshold in filter(None, (each, *nearby)):
            scale = Scale.fitting(weights, threshold)
            goal = scale.below(threshold)
            assert value(goal - 1, scale) < threshold <= value(goal, scale)
        scale = Scale.fitting(weights, each)
        most = scale.up_to(each)
        assert value(most, scale) <= each < value(most + 1, scale)
    scale = Scale.fitting(weights)
    assert (scale.below(0), scale.below(math.inf), scale.below(10**400)) == (0, INFINITE, INFINITE)
    assert scale.up_to(math.inf) == INFINITE - 1


@pytest.mark.parametrize("exponent", [-70, -2, 0, 3])
@pytest.mark.parametrize("values", [[0, 1, 7, 2**40 + 1], [0, 0.3, 7.5, 2.0**40]])
def test_capacities_round_as_asked_and_keep_infinity(values, exponent):
    scale = Scale(weights_of([*values, math.inf]), exponent)
    for round_up, rounded in (False, math.floor), (True, math.ceil):
        capacities = scale.capacities(round_up)
        expected = [rounded(Fraction(each) * Fraction(2) ** exponent) for each in values]
        assert (capacities.tolist(), capacities.dtype) == ([*expected, INFINITE], np.int64)
