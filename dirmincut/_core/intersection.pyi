from typing import final

from .arrays import Capacities, Indices
from .runtime import Meter

@final
class Intersection:
    def __init__(
        self,
        first: Indices,
        tail: Indices,
        head: Indices,
        spare: Capacities,
        most: int,
        meter: Meter,
    ) -> None: ...
    @property
    def size(self) -> int: ...
    @property
    def sink_side(self) -> Indices | None: ...
    def run(self) -> None: ...
