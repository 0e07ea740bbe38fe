import numpy as np
from numpy.typing import NDArray

from .arrays import Capacities, Indices
from .network import Network
from .runtime import Meter

def supplied(
    network: Network,
    first: Indices,
    members: Indices,
    goals: Capacities,
    strength: Capacities | None,
    passes: int,
    meter: Meter,
) -> NDArray[np.bool_]: ...
