from typing import final

from ..base.arrays import Capacities, Floats, Indices
from ..base.resources import WorkCounter

@final
class ArcLoads:
    def __init__(
        self,
        n: int,
        tail: Indices,
        head: Indices,
        weight: Capacities,
        most: int,
        kept: Indices,
        star: float,
        rate: float,
        counter: WorkCounter,
    ) -> None: ...
    @property
    def first(self) -> Indices: ...
    @property
    def tail(self) -> Indices: ...
    @property
    def cost(self) -> Floats: ...
    def add(self, entering: Indices) -> Indices: ...
    def narrowest_shares(self, entering: Indices) -> Floats: ...
    def star_loads(self) -> Capacities: ...
    def most_load(self, room: float) -> int: ...
