import numpy as np
from numpy.typing import NDArray

from .arrays import Capacities, Indices
from .network import Network
from .runtime import Meter

def supplied(
    network: Network,
    first: Indices,
    members: Indices,
    strength: Capacities,
    goal: int,
    passes: int,
    meter: Meter,
) -> NDArray[np.bool_]: ...
