"""A best set, and the flow that shows that none is better.

Take any flow within the weights, and each vertex's gain less what it sends plus what it receives.
No set is worth more than the sum of those over its vertices, since an arc that leaves it costs at
least its flow. So none is worth more than the sum of the positive ones, where the pins allow.
"""

import math
from fractions import Fraction

import numpy as np

from .._model.gains import BestSet
from .._model.graph import Graph
from .claim import exact_sum, plain, require


def check_best_set(
    graph: Graph, found: BestSet, gain: list[float], pins: list[int], epsilon: float | None
) -> None:
    mask = np.asarray(found.mask)
    require(
        mask.dtype == bool and mask.size == graph.n == len(gain), "it is no mask of the vertices"
    )
    inside, weights = mask.ravel().tolist(), plain(graph._weights.portable())
    tails, heads = graph.tail.tolist(), graph.head.tolist()
    require(
        all(pin == 0 or (pin > 0) == held for pin, held in zip(pins, inside, strict=True)),
        "it breaks a pin",
    )
    leaving = exact_sum(
        w for u, v, w in zip(tails, heads, weights, strict=True) if inside[u] > inside[v]
    )
    require(leaving < math.inf, "an uncuttable arc leaves it")
    value = exact_sum(each for each, held in zip(gain, inside, strict=True) if held) - leaving
    size = abs(Fraction(value))
    rounded = isinstance(found.value, float)
    slack = size * Fraction(1e-9 * rounded)
    worth = float(value) if rounded or value % 1 else int(value)
    require(
        math.isfinite(found.value) and abs(Fraction(value) - Fraction(found.value)) <= slack,
        f"it is worth {worth}, not {found.value}",
    )
    if found.proof is None:
        require(epsilon is None, "it has no proof; solve with certify=True")
        return
    flow = [Fraction(0)] * graph.m
    for exponent, amounts in found.proof:
        require(abs(exponent) <= 1200 and len(amounts) == graph.m, "its proof is of other arcs")
        unit = Fraction(2) ** -exponent
        flow = [
            total + Fraction(each) * unit for total, each in zip(flow, plain(amounts), strict=True)
        ]
    left = list(map(Fraction, gain))
    for u, v, weight, amount in zip(tails, heads, weights, flow, strict=True):
        require(amount <= weight, "its proof sends more than an arc can carry")
        left[u] -= max(0, amount)
        left[v] += max(0, amount)
    bound = sum(
        (each for each, pin in zip(left, pins, strict=True) if pin > 0 or (pin == 0 and each > 0)),
        Fraction(0),
    )
    require(
        bound <= value + slack + size * Fraction(epsilon or 0),
        f"its proof allows a set worth {float(bound)}",
    )
