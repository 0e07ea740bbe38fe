"""Choose which tensors of a forward pass to keep for the backward pass, in the least memory.

Cheap operations can be run again. So every path from an input or an expensive operation to a
tensor that the backward pass reads must have a kept tensor on it: a vertex cut, weighted by size.

Usage: python tensor_recomputation.py [SEED]
"""

import itertools
import math
import sys
from typing import NamedTuple

import numpy as np

import dirmincut as dmc


class Tensor(NamedTuple):
    megabytes: int
    inputs: list[str]
    cheap: bool  # it may be computed again from its inputs
    needed: bool  # the backward pass reads it


def tensors_to_keep(tensors):
    arcs = [(each, name) for name, t in tensors.items() if t.cheap for each in t.inputs]
    arcs += [("forward", name) for name, t in tensors.items() if not t.cheap]
    arcs += [(name, "backward") for name, t in tensors.items() if t.needed]
    size = {name: t.megabytes for name, t in tensors.items()}
    size |= {"forward": math.inf, "backward": math.inf}
    number = {name: i for i, name in enumerate(size)}
    graph = dmc.Graph([number[u] for u, _ in arcs], [number[v] for _, v in arcs], labels=size)
    return dmc.min_vertex_cut(graph, "forward", "backward", vertex_weights=size).separator


def suffices(tensors, kept):
    """Whether the backward pass can get all that it needs from the kept tensors."""
    available = set(kept)
    for name, tensor in tensors.items():
        if tensor.cheap and available.issuperset(tensor.inputs):
            available.add(name)
    return all(name in available for name, tensor in tensors.items() if tensor.needed)


def forward_pass(rng, length=14):
    """Tensors by name, each after its inputs."""
    tensors = {"input": Tensor(32, [], cheap=False, needed=True)}
    for step in range(1, length):
        operation = rng.choice(["matmul", "gelu", "add", "norm"])
        inputs = list(tensors)[-2 if operation == "add" else -1 :]
        cheap, needed = operation != "matmul", rng.random() < 0.6
        tensors[f"{operation}{step}"] = Tensor(int(2 ** rng.integers(3, 8)), inputs, cheap, needed)
    return tensors


def main(seed=0):
    tensors = forward_pass(np.random.default_rng(seed))

    def memory(names):
        return sum(tensors[name].megabytes for name in names)

    kept = tensors_to_keep(tensors)
    plain = memory(name for name, tensor in tensors.items() if tensor.needed)
    print(f"keep {', '.join(kept)}: {memory(kept)} MB, against {plain} MB without recomputing")
    choices = (c for k in range(len(tensors) + 1) for c in itertools.combinations(tensors, k))
    assert suffices(tensors, kept)
    assert memory(kept) == min(memory(choice) for choice in choices if suffices(tensors, choice))
    print("checked against every choice of tensors")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]))
