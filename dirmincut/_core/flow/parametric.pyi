from ..base.arrays import Floats
from .layouts import Residual

def find_breakpoints(graph: Residual, slope: Floats, at: Floats | None) -> Floats: ...
