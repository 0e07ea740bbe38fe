from typing import final

import numpy as np
from numpy.typing import NDArray

from .arrays import Indices
from .network import Network
from .runtime import Meter

@final
class Preflow:
    def __init__(
        self, network: Network, meter: Meter, journal: bool = False, look_ahead: bool = False
    ) -> None: ...
    @property
    def network(self) -> Network: ...
    @property
    def meter(self) -> Meter: ...
    @property
    def waiting(self) -> int: ...
    def reset(
        self, sources: Indices, terminals: Indices | None, deleted: Indices | None = None
    ) -> None: ...
    def source_side(self, skipped: int = 0) -> Indices: ...
    def read_journal(self) -> NDArray[np.int64]: ...
