from typing import final

from .layouts import Residual

@final
class Pseudoflow:
    def __init__(self, graph: Residual) -> None: ...
    def run(self) -> None: ...
