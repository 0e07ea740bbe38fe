"""The paper's flows against n, up to a million vertices or `--vertices`, beside Hao-Orlin.

Each run's `extra_info` has its flows, n and the square root of n.
"""

import functools
import math

import pytest
from paper_tables import GROWING

import dirmincut as dmc

CASES = [
    pytest.param(make, 10**power, id=f"{make.__name__}-{10**power}")
    for make, largest in GROWING.items()
    for power in range(3, 7)
    if 10**power <= largest
]


@functools.lru_cache(1)
def solved(make, n):
    matrix = make(n)
    return matrix, dmc.min_cut(matrix).value


@pytest.mark.parametrize("method", ["sparsify", "hao_orlin"])
@pytest.mark.parametrize(("make", "n"), CASES)
def test_flows(benchmark, request, make, n, method):
    if n > (request.config.getoption("vertices") or n):
        pytest.skip("larger than --vertices")
    matrix, least = solved(make, n)
    benchmark.group = f"{make.__name__}, n = {n:,}"
    options = {"method": method, "seed": 0}
    cut = benchmark.pedantic(dmc.min_cut, [matrix], options, rounds=3 if n < 10**5 else 1)
    benchmark.extra_info.update(flows=cut.stats.flows, n=n, root_n=math.sqrt(n))
    assert cut.value == least
    assert method == "hao_orlin" or cut.stats.flows <= 30 * math.sqrt(n)
