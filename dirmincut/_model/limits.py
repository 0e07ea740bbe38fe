"""The sizes that the kernels' 32-bit indices can address."""

# A vertex cut doubles the vertices and adds an arc for each; a residual graph doubles the arcs.
MAX_VERTICES = 2**28
MAX_ARCS = 2**29


def check_size(n: int, m: int) -> None:
    """Refuse a graph that is too large, before anything of its size is allocated."""
    if n > MAX_VERTICES:
        raise ValueError(f"{n:,} vertices are more than the limit of {MAX_VERTICES:,}")
    if m > MAX_ARCS:
        raise ValueError(f"{m:,} arcs are more than the limit of {MAX_ARCS:,}")
