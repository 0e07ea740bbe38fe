from ..base.arrays import Capacities, Indices
from .preflow import Preflow

def inflows(
    state: Preflow, vertices: Indices
) -> tuple[Indices, Indices, Capacities, Capacities]: ...
