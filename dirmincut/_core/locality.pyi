from .arrays import Indices
from .network import Network
from .runtime import Meter
from .threads import Threads

def renumbered(
    network: Network, sources: Indices, meter: Meter, crew: Threads
) -> tuple[Network, Indices]: ...
