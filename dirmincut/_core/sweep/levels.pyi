from collections.abc import Callable
from typing import final

from ..base.arrays import Capacities, Indices, Mask
from .sweep import Sweep

@final
class Levels:
    def __init__(
        self,
        sweep: Sweep,
        bound: Capacities,
        exact: Mask,
        on_cut: Callable[[Indices, int], object] | None,
    ) -> None: ...
    @property
    def swept(self) -> int: ...
    @property
    def cuts(self) -> int: ...
    @property
    def size(self) -> int: ...
    @property
    def cutting(self) -> int: ...
    def run(self, budget: int) -> bool: ...
    def lower(self, sink: int, side: Indices, capacity: int) -> None: ...
