from typing import final

from .arrays import Indices
from .residual import Residual

@final
class Dinic:
    def __init__(self, graph: Residual, all_targets: Indices | None = None) -> None: ...
    def run(self, budget: int = ..., longest: int = ...) -> bool: ...
