import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Capacities, Indices
from ..base.resources import WorkCounter
from ..graph.network import Network

def supplied(
    network: Network,
    first: Indices,
    members: Indices,
    goal: int,
    strength: Capacities,
    passes: int,
    counter: WorkCounter,
) -> NDArray[np.bool_]: ...
