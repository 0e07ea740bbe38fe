from ..base.arrays import Floats, Indices
from .layouts import Residual

def find_breakpoints(
    graph: Residual, members: Indices, slope: Floats, at: Floats | None
) -> Floats: ...
