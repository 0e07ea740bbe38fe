"""The paper's route on dense graphs of three sizes: beside both Hao-Orlins, and with steps off."""

import functools

import lemon_peer
import pytest
from internals import ABLATIONS, BLACK_BOXES, paper_cut
from measuring import DENSE, family

import dirmincut as dmc

pytestmark = pytest.mark.parametrize("name", DENSE)


@functools.cache
def expected(name, n):
    return lemon_peer.global_cut(family(name, n))


def measure(benchmark, name, n, solve, **options):
    benchmark.group = f"{name}, n = {n}"
    return benchmark.pedantic(solve, [family(name, n)], options, rounds=3)


@pytest.mark.parametrize("flow", BLACK_BOXES)
@pytest.mark.parametrize("ablation", ABLATIONS)
def test_sparsify(benchmark, name, dense_n, ablation, flow):
    cut = measure(benchmark, name, dense_n, paper_cut, ablation=ABLATIONS[ablation], flow=flow)
    benchmark.extra_info.update(cut.stats)
    assert cut.value == expected(name, dense_n)


def test_our_hao_orlin(benchmark, name, dense_n):
    cut = measure(benchmark, name, dense_n, dmc.min_cut, method="hao_orlin")
    assert cut.value == expected(name, dense_n)


def test_lemon(benchmark, name, dense_n):
    value = measure(benchmark, name, dense_n, lemon_peer.global_cut)
    assert value == dmc.min_cut(family(name, dense_n)).value
