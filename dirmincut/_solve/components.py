"""Strong components, by SciPy."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.arrays import Indices


def strong_components(n: int, tail: NDArray[Any], head: NDArray[Any]) -> tuple[int, Indices]:
    """The number of strong components, and the one that each vertex is in."""
    # Imported here, so that `import dirmincut` does not wait for SciPy.
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    ends = tail.astype(np.int32, copy=False), head.astype(np.int32, copy=False)
    matrix = csr_array((np.ones(len(tail)), ends), shape=(n, n))
    count, component = connected_components(matrix, connection="strong")
    return int(count), component.astype(np.int32, copy=False)
