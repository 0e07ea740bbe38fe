"""`sparsify`."""

import math

import numpy as np

from .._algorithms.arcs import Arcs
from .._algorithms.paper.edge import default_split
from .._algorithms.paper.edge_sparsifier import EdgeSparsifier
from .._algorithms.paper.failure_budget import FailureBudget
from .._algorithms.paper.rounding import Rounding
from .._algorithms.rooted import lightest_vertex, network_of, rooted_problems
from .._algorithms.scaling import Scale
from .._core.graph.network import Network
from .._io.arguments import scalars
from .._io.arguments.vertices import read_question
from .._io.objects.convert import borrow_graph
from .._model.aliases import GraphLike, Vertices, WeightName
from .._model.graph import Graph
from .._model.results import Sparsifier

_FLOAT_BITS = 40  # a float guess is scaled to about this many bits


def sparsify(
    graph: GraphLike,
    root: Vertices,
    *,
    k: int | None = None,
    guess: float | None = None,
    epsilon: float = 0.5,
    seed: int | None = None,
    failure_probability: float = 1e-6,
    weight: WeightName = None,
) -> Sparsifier:
    """Build the paper's partial sparsifier, which preserves light cuts with few sinks.

    Weights are rounded at random, without bias, to multiples of
    ``epsilon**2 * guess / (2 ln n)``. A star from the root adds up to ``epsilon * guess / (2 k)``
    to every vertex. Vertices with too many in-neighbours to lie behind a light cut are contracted
    into the root.

    Parameters
    ----------
    graph, weight
        As for `min_cut`.
    root : vertex or collection of vertices
        The source side of the cuts to preserve holds these.
    k : int, optional
        The most vertices on the sink side. Default: ``m**(1/3) + sqrt(n)``.
    guess : float, optional
        An upper bound on the cut's weight. Default: the lightest cut around one vertex.
    epsilon : float in (0, 1)
        A larger one gives fewer arcs, and blurs the cuts more.
    seed : int, optional
        Makes the rounding repeatable.
    failure_probability : float in (0, 1)
        The chance that one given cut within `k` and `guess` loses a sink or exceeds ``bound``.

    Returns
    -------
    Sparsifier

    Notes
    -----
    Takes O(n + m) time and memory. Each vertex keeps O(k + log(n) / epsilon**2) entering arcs at
    most, for a fixed `failure_probability`. The step is about k times the paper's, since it need
    preserve only one given cut: others may come out too light. Integer weights are not rounded if
    the step is below 2.

    References
    ----------
    Cen, Li, Nanongkai, Panigrahi, Quanrud and Saranurak, "Minimum Cuts in Directed Graphs via
    Partial Sparsification", FOCS 2021, section 2.1.

    Examples
    --------
    Among 200 banks, each can lend 10 to every other. Under a third of those lines are enough to
    preserve a light cut around a few banks, as seen from the first.

    >>> import numpy as np
    >>> from dirmincut import sparsify
    >>> credit, first_bank = np.full((200, 200), 10), 0
    >>> sparsify(credit, first_bank, seed=1).graph.m < 200 * 199 // 3
    True
    """
    epsilon = scalars.fraction("epsilon", epsilon, allow_zero=False)
    seed = scalars.seed(seed, needed=True)
    budget = FailureBudget(
        seed, scalars.fraction("failure_probability", failure_probability, allow_zero=False)
    )
    graph = borrow_graph(graph, weight)
    question = read_question(graph._structure, root, None)
    if question.sources is None:
        raise ValueError("a sparsifier needs a root")
    scale = Scale.fitting(graph._weights)
    if guess is None:
        lightest = lightest_vertex(rooted_problems(network_of(graph, scale), question))
        assert lightest.cut is not None
        guess = graph._weights.sum(lightest.cut.crossing(graph._structure)[0])
        guess = guess or graph._weights.least
    if not 0 < scalars.real("guess", guess) < math.inf:
        raise ValueError(f"guess must be positive and finite, but is {guess}")
    if not scale.exact:
        scale = Scale(graph._weights, _FLOAT_BITS - math.frexp(guess)[1])
    network = network_of(graph, scale)
    k = default_split(network) if k is None else min(graph.n, scalars.integer("k", k, 1))
    most = min(2**62, math.ceil(math.ldexp(guess, scale.exponent)))
    tau = max(1, int(epsilon**2 * most / (2 * math.log(graph.n))))
    rounding = Rounding.fitting(k, tau, most, epsilon * most / 2, budget)
    built = EdgeSparsifier.build(
        Arcs(graph.n, *network.arcs()), question.sources, rounding, most, budget
    )
    return _renumbered(graph, built, math.ldexp(tau / rounding.unit, -scale.exponent), seed)


def _renumbered(
    original: Graph, built: EdgeSparsifier, unit: float, seed: int | None
) -> Sparsifier:
    vertices = np.concatenate([[built.root], built.kept]).astype(np.int32)
    number = np.zeros(built.n, np.int32)
    number[vertices] = np.arange(len(vertices))
    arcs = built.with_star()
    merged = Network.from_arcs(len(vertices), number[arcs.tail], number[arcs.head], arcs.capacity)
    rounding = built.rounding
    return Sparsifier(
        Graph(*merged.arcs(), merged.n),
        original._structure.names(vertices),
        unit,
        rounding.star,
        rounding.most_capacity(built.weight),
        seed,
    )
