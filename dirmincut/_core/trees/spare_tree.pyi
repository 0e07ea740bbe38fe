from typing import final

from ..base.arrays import Capacities, Indices
from ..base.resources import WorkCounter

@final
class SpareTree:
    def __init__(
        self, first: Indices, halves: Indices, end: Indices, counter: WorkCounter
    ) -> None: ...
    def grow(self, capacity: Capacities, root: int, demand: int, copies: int) -> Indices | None: ...
