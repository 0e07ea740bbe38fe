from typing import final

from .residual import Residual

@final
class Dinic:
    def __init__(self, graph: Residual) -> None: ...
    def run(self, budget: int = ...) -> bool: ...
