from typing import final

from .residual import Residual

@final
class PushRelabel:
    def __init__(self, graph: Residual) -> None: ...
    def run(self) -> None: ...
