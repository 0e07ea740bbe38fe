from ..base.arrays import Capacities, Indices
from ..base.resources import WorkCounter
from ..graph.network import Network

def light_vertices(
    network: Network, candidates: Indices, k: int, goal: int, counter: WorkCounter
) -> tuple[Indices, Capacities]: ...
def contract_others(
    network: Network, kept: Indices, counter: WorkCounter
) -> tuple[Indices, Indices, Capacities]: ...
