from typing import final

from .layouts import Residual

def tune(changes: dict[str, int]) -> dict[str, int]: ...

@final
class Pseudoflow:
    def __init__(self, graph: Residual) -> None: ...
    def run(self, thin: bool | None = None) -> None: ...
