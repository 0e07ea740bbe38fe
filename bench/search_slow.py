"""Search for graphs on which the default method takes many steps for each arc.

python bench/search_slow.py [--seed S] [--climbs C] [--mutations M] [--vertices N]

A graph small enough to mutate arc by arc is too small for most stages of the method, and says
nothing of larger ones. So the search mutates a pattern of a few vertices, and solves its lift: each
vertex becomes a block of copies, and each arc a link from every copy to one in the head's block.
"""

import argparse
import math
import random
from typing import NamedTuple

import numpy as np
from families import _finish
from internals import steps_per_arc

MOST_BLOCKS, MOST_ARCS = 3, 9
# Where the arcs from the copies `i` lead, before wrapping around.
LINKS = {
    "same": lambda i, rng: i,
    "next": lambda i, rng: i + 1,
    "previous": lambda i, rng: i - 1,
    "row": lambda i, rng: i + math.isqrt(len(i)),
    "mirror": lambda i, rng: -i,
    "parent": lambda i, rng: i // 2,
    "hub": lambda i, rng: 0 * i,
    "random": lambda i, rng: rng.permutation(i),
    "near": lambda i, rng: np.argsort(i + rng.normal(0, 16, len(i))),
}
# What their weights are multiplied by.
PROFILES = {
    "even": lambda i, rng: np.ones(len(i)),
    "noisy": lambda i, rng: rng.uniform(0.9, 1.1, len(i)),
    "rising": lambda i, rng: (i + 1) / len(i),
    "falling": lambda i, rng: 1 - i / len(i),
}


class Arc(NamedTuple):
    tail: int
    head: int
    link: str
    backward: bool
    profile: str
    power: float  # the weight is the number of copies to this power


# Patterns that the search has found, for the ablations. All but the first hide a light pair.
FOUND = [
    [
        Arc(0, 1, "next", False, "even", 0.96), Arc(1, 1, "next", False, "noisy", 0.85),
        Arc(0, 0, "parent", True, "rising", 0.28), Arc(1, 0, "mirror", True, "even", 1.01),
        Arc(1, 0, "hub", True, "rising", 0.2),
    ],
    [
        Arc(1, 1, "parent", True, "even", 1.55), Arc(1, 1, "next", False, "rising", 1.66),
        Arc(1, 1, "previous", False, "falling", 1.53), Arc(1, 1, "next", True, "even", 0.65),
        Arc(1, 1, "random", False, "falling", 0.66), Arc(1, 1, "next", True, "even", 0.83),
    ],
    [
        Arc(0, 2, "next", False, "even", 0.46), Arc(2, 0, "near", True, "even", 1.29),
        Arc(0, 2, "random", False, "noisy", 1.49), Arc(2, 0, "previous", True, "noisy", 0.88),
    ],
    [
        Arc(0, 0, "previous", True, "falling", 1.65), Arc(0, 0, "parent", True, "falling", 1.57),
        Arc(0, 0, "hub", True, "noisy", 1.3), Arc(0, 0, "previous", False, "rising", 0.48),
        Arc(0, 0, "next", True, "rising", 1.69), Arc(0, 0, "next", True, "falling", 0.57),
        Arc(0, 0, "hub", False, "rising", 0.03),
    ],
    [
        Arc(0, 1, "next", False, "even", 1.54), Arc(1, 0, "parent", True, "even", 0.35),
        Arc(1, 0, "near", True, "rising", 0.22), Arc(1, 0, "near", False, "even", 0.67),
    ],
]  # fmt: skip


def lift(pattern, n):
    blocks = sorted({end for arc in pattern for end in arc[:2]})
    i, parts = np.arange(n // len(blocks)), []
    for place, arc in enumerate(pattern):
        rng = np.random.default_rng(place)
        ends = i, LINKS[arc.link](i, rng) % len(i)
        tail, head = ends[::-1] if arc.backward else ends
        weight = np.ceil(len(i) ** arc.power * PROFILES[arc.profile](i, rng))
        first, second = (len(i) * blocks.index(end) for end in arc[:2])
        parts.append((first + tail, second + head, weight))
    return _finish(np.random.default_rng(0), len(i) * len(blocks), *parts)


def random_arc(rng):
    ends = rng.choices(range(MOST_BLOCKS), k=2)
    link, profile = rng.choice(list(LINKS)), rng.choice(list(PROFILES))
    return Arc(*ends, link, rng.random() < 0.5, profile, round(rng.uniform(0, 2), 2))


def mutated(pattern, rng):
    pattern, place, fresh = list(pattern), rng.randrange(len(pattern)), random_arc(rng)
    arc, field = pattern[place], rng.choice(Arc._fields)
    power = round(min(2, abs(rng.gauss(arc.power, 0.1))), 2)
    pattern[place : place + 1] = rng.choice(
        [
            [],
            [arc, fresh],
            [arc, fresh._replace(tail=arc.head, head=arc.head)],
            [arc._replace(head=fresh.head), fresh._replace(tail=fresh.head, head=arc.head)],
            [arc._replace(**{field: getattr(fresh, field)})],
            [arc._replace(power=power)],
        ]
    )
    return pattern[:MOST_ARCS] or [fresh]


def climb(rng, mutations, n):
    """Keep each mutation that costs as many steps, at two sizes so that it is no accident."""
    pattern, most = [Arc(0, 0, "next", False, "even", 1)], 0
    for _ in range(mutations):
        trial = mutated(pattern, rng)
        while rng.random() < 0.5:
            trial = mutated(trial, rng)
        steps = steps_per_arc(lift(trial, n))
        if steps >= most and (steps := min(steps, steps_per_arc(lift(trial, 5 * n // 2)))) >= most:
            pattern, most = trial, steps
    return pattern


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in {"seed": 0, "climbs": 5, "mutations": 1000, "vertices": 4000}.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    arguments = parser.parse_args()
    for seed in range(arguments.seed, arguments.seed + arguments.climbs):
        pattern = climb(random.Random(seed), arguments.mutations, arguments.vertices)
        print(f"seed {seed}", *pattern, sep="\n  ")
        for n in (arguments.vertices, 10 * arguments.vertices):
            print(f"  n = {n}: {steps_per_arc(lift(pattern, n)):.0f} steps an arc", flush=True)


if __name__ == "__main__":
    main()
