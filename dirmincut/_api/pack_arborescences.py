"""`pack_arborescences`."""

import math
from collections.abc import Mapping
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._algorithms.arcs import Arcs
from .._algorithms.edge_cut import EdgeOptions, edge_cut
from .._algorithms.packing.whole_trees import greatest_rate, onward_arcs, pack_from
from .._algorithms.scaling import Scale
from .._core.base.arrays import INFINITE, Indices, single
from .._io.arguments import scalars
from .._io.arguments.running import start_scheduler
from .._io.arguments.vertices import root_shares
from .._io.objects.convert import borrow_graph
from .._model.aliases import GraphLike, Progress, Vertex, Vertices, WeightName
from .._model.graph import Graph
from .._model.question import Question
from .._model.trees import Packing, TreeEdges
from .._model.weights import Number
from .._runtime.scheduler import Scheduler
from .min_arborescence import min_arborescence

_MOST_SHARES = 2**24
_FLOAT_BITS = 52  # a count of units below 2**(_FLOAT_BITS + 1) is an exact float
_FINEST_EXPONENT = 1074  # every float is a multiple of 2**-1074


def pack_arborescences(
    graph: GraphLike,
    root: Vertices | Mapping[Vertex, int],
    *,
    epsilon: float = 0,
    weight: WeightName = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Packing:
    """Fit as many arborescences from `root` into the graph as its weights allow.

    By Edmonds' theorem that is the weight of the minimum rooted cut: the best rate at which
    the root can broadcast. The trees say along which arcs. Shallow ones are preferred, since
    depth is latency, but neither their depth nor their number is the least possible.

    Parameters
    ----------
    graph, weight, progress
        As for `min_cut`. The weights are the capacities.
    root
        A vertex. Or several, all of which broadcast at once: a collection, or a mapping from each
        to its share of the trees, a positive integer.
    epsilon : float, optional
        With 0, the weights must be whole numbers or ``inf``; the packing is integral and equals
        the cut. Otherwise any weights will do, and the packing is fractional and proved to be at
        least the cut divided by ``1 + epsilon``.
    time_limit : float, optional
        Seconds after which to raise `TimeoutError`.

    Returns
    -------
    Packing
        ``value``, distinct ``trees`` (sorted arc indices), their ``weights``, ``edges`` and
        ``roots``. If a root cannot reach some vertex, the value is 0 and there is no tree. If
        no cut is finite, each root has one tree, of weight ``inf``.

    Raises
    ------
    ValueError
        If `epsilon` is 0 and a weight is not whole, or if it is too small for floats to prove.

    Notes
    -----
    Parallel arcs are separate links. Loops and arcs of weight 0 stay unused.
    With several roots and ``epsilon=0``, each sends the same whole multiple of its share.
    The number of steps is bounded by a polynomial in n and m, whatever the weights. Each
    distinct tree costs at least a pass, and uneven weights can call for as many trees as arcs.

    References
    ----------
    Edmonds, "Edge-disjoint branchings", 1973. Gabow and Manu, Mathematical Programming 82, 1998.

    Examples
    --------
    The studio can broadcast at a rate of 50: 30 by way of the east, and 20 by way of the west.

    >>> from dirmincut import Graph, pack_arborescences
    >>> links = Graph([0, 0, 1, 2], [1, 2, 2, 1], [30, 20, 30, 20], labels=["studio", "E", "W"])
    >>> packing = pack_arborescences(links, "studio")
    >>> packing.value, packing.weights.tolist(), packing.edges
    (50, [30, 20], [[('studio', 'E'), ('E', 'W')], [('studio', 'W'), ('W', 'E')]])
    """
    epsilon = scalars.fraction("epsilon", epsilon, allow_zero=True)
    with start_scheduler(time_limit, progress) as scheduler:
        graph = borrow_graph(graph, weight)
        return _packing(graph, root_shares(graph._structure, root), epsilon, scheduler)


def _packing(graph: Graph, shares: dict[int, int], epsilon: float, scheduler: Scheduler) -> Packing:
    structure, weights = graph._structure, graph._weights
    if sum(shares.values()) > _MOST_SHARES:
        raise ValueError(f"the shares add up to more than the limit of {_MOST_SHARES:,}")
    if epsilon == 0 and weights.exact is None:
        raise _not_integral(graph)
    if epsilon == 0 or graph.n == 1:
        arcs, exponent = _in_units(graph, 0), 0
        rate, bottleneck = (
            greatest_rate(arcs, shares, scheduler) if graph.n > 1 else (INFINITE, None)
        )
    else:
        arcs, exponent, rate, bottleneck = _rounded(graph, shares, Fraction(epsilon), scheduler)
    value: Number = rate * sum(shares.values())
    amounts: NDArray[Any]
    if bottleneck is None:
        roots, trees = list(shares), [_uncuttable_tree(graph, arcs, each) for each in shares]
        value, amounts = math.inf, np.full(len(shares), math.inf)
    else:
        packed = pack_from(arcs, shares, rate, scheduler) if rate else []
        roots, trees = [each for each, _ in packed], [tree for _, (tree, _) in packed]
        amounts = np.array([copies for _, (_, copies) in packed], np.int64)
        if epsilon or not weights.integral:
            value = math.ldexp(value, -exponent)
        if epsilon:
            amounts = np.ldexp(amounts, -exponent)
    edges, names = TreeEdges(structure, trees), list(map(structure.name, roots))
    return Packing(value, trees, amounts, edges, names, shares, epsilon, bottleneck)


def _uncuttable_tree(graph: Graph, arcs: Arcs, root: int) -> Indices:
    onward = onward_arcs(arcs, root, graph.weight == math.inf)[0]
    tree = min_arborescence(graph, graph._structure.name(root), cost=~onward)
    if tree.value:
        raise OverflowError("integer overflow: the packing's value would be 2**63 - 1 or more")
    return tree.arcs


def _rounded(
    graph: Graph, shares: dict[int, int], epsilon: Fraction, scheduler: Scheduler
) -> tuple[Arcs, int, int, Indices | None]:
    """Return capacities in units of ``2**-exponent``, that exponent, a rate and its bottleneck.

    The rate is O(m / epsilon) units, however the weights are spread, and rounding down takes
    less than one unit from each arc of a cut.
    """
    # The best rate is at most that of any root alone, and at least that over the number of roots.
    sides = [_sink_side(graph, root, scheduler) for root in shares]
    alone = min(sides, key=partial(_rate_into, graph, shares))
    most, total = _rate_into(graph, shares, alone), sum(shares.values())
    if most in (0, math.inf):
        return _in_units(graph, 0), 0, 0, None if most else alone
    wanted = math.ceil(8 * graph.m * len(shares) / epsilon).bit_length()
    bits = min(_FLOAT_BITS - (total - 1).bit_length(), wanted)
    finest = 0 if graph._weights.exact is not None and total == 1 else _FINEST_EXPONENT
    exponent = min(finest, bits + 1 - math.frexp(most)[1])
    arcs = _in_units(graph, exponent)
    rate, bottleneck = greatest_rate(arcs, shares, scheduler)
    assert bottleneck is not None
    bottleneck = min(bottleneck, alone, key=partial(_rate_into, graph, shares))
    units = Fraction(_rate_into(graph, shares, bottleneck)) * Fraction(2) ** exponent
    if rate * (1 + epsilon) < units:
        raise ValueError(
            f"epsilon={float(epsilon)} is too small to prove in floats; "
            "use a larger one, or integer weights and epsilon=0"
        )
    # Aim inside the promise, so that it survives the caller's own rounding.
    return arcs, exponent, min(rate, math.ceil(units / (1 + epsilon * 7 / 8))), bottleneck


def _sink_side(graph: Graph, root: int, scheduler: Scheduler) -> Indices:
    with scheduler.monitor.detour():
        solution = edge_cut(graph, Question(single(root)), EdgeOptions(), scheduler).finished()
    return solution.cut.partition.sink_side(graph.n)


def _rate_into(graph: Graph, shares: dict[int, int], side: Indices) -> Fraction | float:
    """The weight that enters a set, without rounding, over the shares of the roots outside it."""
    arcs, inside = graph._structure.crossing(side, leaving=False)[0], set(side.tolist())
    weights = np.array(graph._weights.portable(), object)[arcs].tolist()
    outside = sum(share for root, share in shares.items() if root not in inside)
    return math.inf if math.inf in weights else sum(map(Fraction, weights), Fraction(0)) / outside


def _in_units(graph: Graph, exponent: int) -> Arcs:
    capacity = Scale(graph._weights, exponent).capacities()
    return Arcs(graph.n, graph.tail, graph.head, capacity)


def _not_integral(graph: Graph) -> ValueError:
    broken = np.flatnonzero(graph.weight != np.floor(graph.weight))
    cause = "these floats add up to 2**62 or more"
    if len(broken):
        arc = int(broken[0])
        cause = f"the weight of {graph._structure.describe_arc(arc)} is {graph.weight[arc]}"
    return ValueError(
        f"an exact packing needs integer weights, but {cause}; "
        "pass epsilon > 0 for a fractional packing"
    )
