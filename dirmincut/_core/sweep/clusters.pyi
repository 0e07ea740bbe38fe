from ..base.arrays import Capacities, Indices
from ..base.resources import WorkCounter
from ..graph.network import Network

def heavy_clusters(network: Network, goal: int, counter: WorkCounter) -> tuple[int, Indices]: ...
def has_many_upstream(
    network: Network, start: int, many: int, goal: int, counter: WorkCounter
) -> bool: ...
def contracted(
    network: Network, count: int, cluster: Indices, counter: WorkCounter
) -> tuple[Network, Capacities]: ...
