from collections.abc import Callable
from typing import final

from ..base.arrays import Capacities, Indices
from ..sweep.preflow import Preflow

@final
class PivotCuts:
    def __init__(
        self,
        state: Preflow,
        vertex: Indices,
        limit: int,
        solve: Callable[[Indices, int], tuple[int, Indices]],
    ) -> None: ...
    def run(
        self, terminals: Indices, first: Indices, pivots: Indices, sizes: Capacities
    ) -> Indices: ...
