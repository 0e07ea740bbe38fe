"""`min_arborescence`."""

import numpy as np
from numpy.typing import ArrayLike

from .._algorithms.reachability import distances
from .._core.base.arrays import single
from .._core.base.resources import WorkCounter
from .._core.trees.arborescence import ArborescenceSearch, list_by_head
from .._io.arguments.vertices import vertex_number
from .._io.objects.signed_graphs import read_costs
from .._model.aliases import GraphLike, Vertex, WeightName
from .._model.structure import Structure
from .._model.trees import Arborescence, TreeEdges


def min_arborescence(
    graph: GraphLike,
    root: Vertex,
    *,
    weight: WeightName = None,
    cost: ArrayLike | None = None,
    maximize: bool = False,
) -> Arborescence:
    """Find the cheapest tree of arcs along which `root` reaches every vertex.

    Parameters
    ----------
    graph, weight
        As for `min_cut`, but the weights are costs, and may be negative. Of parallel arcs the
        best one counts. An arc of cost ``inf`` is used only if every tree needs one,
        and then as few as possible are.
    root
        A vertex.
    cost : array_like, optional
        A cost of any sign for each arc, in place of the weights. This is how a `Graph` gets
        negative ones. Arcs are numbered as in ``as_graph(graph, weight=False)``.
    maximize : bool, optional
        Find the dearest tree instead. It shuns ``-inf``, and takes ``inf`` where it can.

    Returns
    -------
    Arborescence
        ``value``, ``arcs`` (sorted arc indices) and ``edges``.

    Raises
    ------
    ValueError
        If some vertex cannot be reached from the root, or the costs hold both ``inf`` and ``-inf``.
    OverflowError
        If the sizes of integer costs add up to 2**63 - 1 or more.

    Notes
    -----
    Exact for integers; for floats, optimal up to rounding. Takes O(n + m log n) time. An arc of
    cost 0 is free. If the tree holds an infinite cost, its ``value`` is infinite.

    A zero in a matrix is no arc, unless the absent arcs are marked otherwise: by a mask, by a
    table's missing values, or by the infinity that the tree shuns. Then the zeros off the diagonal
    are arcs too, numbered row by row after all the others.

    References
    ----------
    Gabow, Galil, Spencer and Tarjan, Combinatorica 6, 1986.

    Examples
    --------
    >>> from dirmincut import Graph, min_arborescence
    >>> pipes = Graph([0, 0, 1, 2], [1, 2, 2, 1], [5, 9, 2, 1], labels=["well", "farm", "mill"])
    >>> min_arborescence(pipes, "well")
    Arborescence(value=7, edges=[('well', 'farm'), ('farm', 'mill')])

    So the mill is best fed through the farm, unless a grant pays 4 for the pipe the other way:

    >>> min_arborescence(pipes, "well", cost=[5, 9, 2, -4])
    Arborescence(value=5, edges=[('well', 'mill'), ('mill', 'farm')])
    """
    if not isinstance(maximize, bool | np.bool_):
        raise TypeError(f"maximize must be True or False, not {maximize!r}")
    costs = read_costs(graph, weight, cost, maximize)
    structure, ranks = costs.structure, costs.to_minimize(negated=maximize)
    n, start = structure.n, vertex_number(structure, root, "root")
    first, tail, order, listed = list_by_head(
        n, structure.tail, structure.head, ranks.view(np.int64)
    )
    search = ArborescenceSearch(n, first, tail, start, WorkCounter())
    entering = search.solve(listed.view(ranks.dtype))
    if entering is None:
        raise _unreachable(structure, start)
    arcs = np.sort(order[entering[entering >= 0]])
    return Arborescence(costs.sum(arcs), arcs, TreeEdges(structure, arcs))


def _unreachable(structure: Structure, root: int) -> ValueError:
    missed = np.flatnonzero(
        distances(structure.n, structure.tail, structure.head, single(root)) < 0
    )
    others = f" (and {len(missed) - 1:,} more)" if len(missed) > 1 else ""
    return ValueError(
        f"no arborescence exists: {structure.describe_vertex(missed[0])}{others} is unreachable "
        f"from the root {structure.name(root)!r}"
    )
