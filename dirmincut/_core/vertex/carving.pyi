from typing import final

from ..base.arrays import Indices
from ..base.resources import WorkCounter

@final
class Piece:
    @property
    def names(self) -> Indices: ...
    def __init__(
        self,
        names: Indices,
        first: Indices,
        head: Indices,
        k: int,
        symmetric: bool,
        counter: WorkCounter,
    ) -> None: ...
    def settle(self) -> tuple[Indices | None, list[Piece]]: ...
