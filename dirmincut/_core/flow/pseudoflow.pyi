from typing import final

from ..base.arrays import Indices
from .layouts import Residual

@final
class Pseudoflow:
    def __init__(self, graph: Residual) -> None: ...
    def run(self, members: Indices | None = None) -> None: ...
