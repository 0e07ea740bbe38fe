"""`cuts_below`."""

import math
import warnings
from collections import defaultdict
from collections.abc import Mapping
from itertools import islice
from typing import Any

import numpy as np

from .._algorithms.enumeration.violated_cuts import Level, violated_cuts
from .._algorithms.incumbent import Incumbent
from .._core.base.arrays import INFINITE
from .._io.arguments import scalars
from .._io.arguments.running import start_scheduler
from .._io.arguments.vertices import read_question, vertex_number
from .._io.objects.convert import borrow_graph
from .._model.aliases import GraphLike, Vertices, WeightName
from .._model.question import Question
from .._model.results import EdgeCut
from .._model.structure import Structure


def cuts_below(
    graph: GraphLike,
    threshold: float | Mapping[Any, float],
    source: Vertices = None,
    *,
    sink: Vertices = None,
    terminals: Vertices = None,
    nested: int = 0,
    max_cuts: int | None = None,
    weight: WeightName = None,
    time_limit: float | None = None,
) -> list[EdgeCut]:
    """Find many distinct cuts that weigh strictly less than `threshold`, lightest first.

    This is the separation step of a cutting-plane solver. Among equally light cuts it prefers
    those with the fewest arcs, arcs of weight 0 included, and it gives both the one nearest the
    terminal and the one nearest the source, unless they share four fifths of their arcs. So pass
    every arc of the model, not only the support.

    Parameters
    ----------
    graph, source, sink, terminals, weight
        As for `min_cut`.
    threshold : number, or mapping from terminals to numbers
        A mapping needs a `source` or a `sink`. A cut then counts if it is below the threshold of
        some terminal that it cuts off.
    nested : int
        So many times, treat the arcs found so far as full and look again. With 3, a linear
        program mostly needs fewer rounds.
    max_cuts : int, optional
        Stop after this many, which need not be the lightest.
    time_limit : float, optional
        Seconds after which to raise `TimeoutError`.

    Returns
    -------
    list of EdgeCut
        It is empty exactly when there is no such cut. Without `max_cuts` it starts with the
        lightest, and with a `source` or `sink` some cut cuts off each violated terminal.

    Notes
    -----
    With floats, a cut of k arcs can be missed if it is within a relative ``k * 2**-60`` of the
    threshold, or ``k * 2**-44`` for a mapping.

    An empty list costs one sweep, as for ``min_cut(method="local_flow")``. Any other costs
    ``4 + 2 * nested`` sweeps, in which each violated terminal may take a whole flow. Each cut
    takes time and memory for its smaller side and that side's arcs.

    References
    ----------
    Koch and Martin, "Solving Steiner tree problems in graphs to optimality", Networks 32, 1998.

    Examples
    --------
    A linear program should send a whole unit from the hub to each site. Two arcs fall short. If
    only the east and the far end have demands, of 1.5 and 0.2, just the east's is not met.

    >>> from dirmincut import Graph, cuts_below
    >>> x = Graph([0, 0, 1], [1, 2, 3], [0.5, 1.0, 0.25], labels=["hub", "west", "east", "far"])
    >>> [(cut.value, cut.edges) for cut in cuts_below(x, 1, source="hub")]
    [(0.25, [('west', 'far')]), (0.5, [('hub', 'west')])]
    >>> [cut.edges for cut in cuts_below(x, {"east": 1.5, "far": 0.2}, source="hub")]
    [[('hub', 'east')]]
    """
    nested = scalars.integer("nested", nested, 0)
    if max_cuts is not None:
        max_cuts = min(INFINITE, scalars.integer("max_cuts", max_cuts, 1))
    if isinstance(terminals, Mapping):
        warnings.warn(
            "the values of terminals are ignored; "
            "to give each terminal its own threshold, pass the mapping as threshold",
            stacklevel=2,
        )
    scheduler = start_scheduler(time_limit, None)
    graph = borrow_graph(graph, weight)
    if hasattr(threshold, "items"):  # a pandas Series too
        by_name = dict(threshold.items())
        if (source is None) == (sink is None):
            raise ValueError("a mapping as threshold needs a source or a sink, but not both")
        if not by_name:
            raise ValueError("threshold is empty")
        chosen = list(by_name) if terminals is None else terminals
        question = read_question(graph._structure, source, sink, chosen)
        levels = _levels(graph._structure, question, by_name)
    else:
        levels = [Level(_number("threshold", threshold), None)]
        question = read_question(graph._structure, source, sink, terminals)
    levels = [level for level in levels if level.threshold > 0]
    with scheduler:
        scheduler.monitor.poll()
        found = violated_cuts(graph, question, levels, nested, scheduler.monitor.counter())
        cuts = list(islice(found, max_cuts))
    cuts.sort(key=lambda cut: (cut.value, len(cut.arcs)))
    zero = 0 if graph._weights.integral else 0.0
    return [cut.result(zero, Incumbent().stats("local_flow"), question.stated) for cut in cuts]


def _levels(structure: Structure, question: Question, by_name: dict[Any, Any]) -> list[Level]:
    """The question's terminals, grouped by falling threshold."""
    own = {
        vertex_number(structure, name, "terminal"): _number(f"the threshold of {name!r}", each)
        for name, each in by_name.items()
    }
    groups = defaultdict(list)
    assert question.terminals is not None
    for terminal in question.terminals.tolist():
        if terminal not in own:
            raise ValueError(f"threshold has no entry for terminal {structure.name(terminal)!r}")
        groups[own[terminal]].append(terminal)
    return [Level(each, np.array(groups[each], np.int32)) for each in sorted(groups, reverse=True)]


def _number(name: str, given: Any) -> float:
    """As a Python number, but no less exact than it was."""
    rounded = scalars.real(name, given)
    exact: float = given.item() if hasattr(given, "item") else given
    return rounded if math.isinf(rounded) else exact
