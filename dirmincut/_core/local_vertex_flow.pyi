from typing import final

from .arrays import Capacities, Indices
from .runtime import Meter

@final
class LocalVertexFlow:
    def __init__(
        self, first: Indices, tail: Indices, capacity: Capacities, star: int, meter: Meter
    ) -> None: ...
    def attach(self, vertices: Indices) -> None: ...
    def query(self, sink: int, limit: int) -> tuple[int, Indices | None]: ...
