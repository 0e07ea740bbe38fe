"""`best_set`, `SetSolver` and `breakpoints`: three views of one problem."""

import math
import threading
from collections.abc import Set
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._algorithms.gains import best_set as single
from .._algorithms.gains import parametric
from .._algorithms.gains.links import GridLinks, Links, ListedLinks
from .._core.base.arrays import INFINITE, Capacities, Floats, Indices
from .._core.base.resources import WorkCounter
from .._io.arguments import scalars
from .._io.arguments.gains import Domain
from .._io.arguments.running import start_scheduler
from .._io.arguments.vertices import vertex_number
from .._io.objects.convert import as_graph
from .._model.aliases import GraphLike, Progress, VertexWeights, Vertices, WeightName
from .._model.amounts import Amounts, Signs
from .._model.derived import given_mask
from .._model.gains import BY_INFINITY, BestSet, History, as_number
from .._model.grid import Grid, integers

_LONGEST_HISTORY = 256  # edits; each result keeps those before it alive


def best_set(
    graph: GraphLike,
    gain: VertexWeights,
    *,
    source_side: str = "smallest",
    inside: Vertices | None = None,
    outside: Vertices | None = None,
    weight: WeightName = None,
    certify: bool = False,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> BestSet:
    """Find the set of vertices with the most gain, less the weight of the arcs that leave it.

    On an image that is a segmentation. With uncuttable arcs it is a maximum closure, such as an
    open pit: each arc leads from a vertex to one that it needs.

    Parameters
    ----------
    graph, weight, progress
        As for `min_cut`. The arcs of a `Grid` stay implicit.
    gain : array_like, mapping or str
        Signed numbers: an array of the grid's shape, or what `vertex_weights` takes. ``inf`` pins
        a vertex inside the set and ``-inf`` outside.
    source_side : {"smallest", "largest"}
        Which of the best sets to return. All others lie between these two.
    inside, outside : mask or collection of vertices, optional
        More vertices to pin. Their gains still count, and may be integers.
    certify : bool
        Add a flow from which `verify` can tell that no set is better. It lists a grid's arcs.
    time_limit : float, optional
        Seconds after which to raise TimeoutError.

    Returns
    -------
    BestSet
        Exact for integers. For floats, its value is within a relative 1e-9 of the best.

    Raises
    ------
    ValueError
        For a wrong shape, a NaN, or pins that contradict each other, also along uncuttable arcs.
    OverflowError
        If integers add up to 2**63 - 1 or more.

    Notes
    -----
    One maximum flow. A grid takes 2, 4 or 8 bytes for each arc, the fewest that cannot overflow,
    and up to about 60 for each cell.

    References
    ----------
    Picard, Management Science 22(11), 1976. Boykov and Jolly, ICCV 2001.

    Examples
    --------
    The ore is worth 10, but lies under soil and rock. The coal does not pay for the clay above it.

    >>> import numpy as np
    >>> from dirmincut import Graph, best_set
    >>> needs = Graph([0, 0, 3], [1, 2, 4], np.inf, labels=["ore", "soil", "rock", "coal", "clay"])
    >>> found = best_set(needs, {"ore": 10, "soil": -2, "rock": -5, "coal": 3, "clay": -4})
    >>> found.vertices, found.value
    (['ore', 'soil', 'rock'], 3)
    """
    largest = scalars.wants_largest(source_side)
    proof: list[tuple[int, Capacities]] | None = [] if certify else None
    with start_scheduler(time_limit, progress) as scheduler:
        domain, counter = Domain(graph, weight), scheduler.monitor.counter()
        gains, pins = domain.gains(gain, inside, outside)
        links = ListedLinks.of(as_graph(domain.graph)) if certify else _links_of(domain)
        _closed(domain, links, pins, counter)
        scheduler.monitor.poll()
        mask, value = single.best_set(links, gains, pins, largest, counter, proof)
    number = as_number(value, gains.integral and links.integral)
    return BestSet(
        mask.reshape(domain.shape), number, proof, domain.labels, History(gains.finite, pins)
    )


def _links_of(domain: Domain) -> Links:
    graph = domain.graph
    return GridLinks.of(graph) if isinstance(graph, Grid) else ListedLinks.of(graph)


def _closed(domain: Domain, links: Links, pins: Signs | None, counter: WorkCounter) -> Signs | None:
    """The signs of all that the pins decide."""
    if pins is None:
        return None
    signs = links.closed(pins, counter)
    if signs.max(initial=0) > 1:
        raise domain.contradiction(int(signs.argmax()))
    return signs


class SetSolver:
    """The best set of a graph whose gains and weights are edited, as by a brush.

    It keeps its flow and its search trees, so a solve costs about as much as the edits change,
    besides one quick pass to write the mask. An edit that is refused changes nothing. The solver
    has its own copies, and threads may share it.

    Parameters
    ----------
    graph, gain, inside, outside, weight
        As for `best_set`.

    Notes
    -----
    The next solve starts afresh after an interrupt, and after an edit that needs wider integers or
    another scale. Where there are uncuttable arcs, a new pin takes a pass over all arcs to check,
    and so does a new uncuttable arc where there are pins.

    References
    ----------
    Kohli and Torr, ICCV 2005. Goldberg, Hed, Kaplan, Kohli, Tarjan and Werneck, ESA 2015.

    Examples
    --------
    Of five pixels in a row, the first two look like the object. A stroke on the last one adds it,
    and the doubtful ones between follow, since a border costs 3.

    >>> from dirmincut import Grid, SetSolver
    >>> solver = SetSolver(Grid(5, {1: 3}), [4, 4, -1, -1, -4])
    >>> solver.solve().vertices.tolist()
    [0, 1]
    >>> solver.add_gain(4, 100)
    >>> solver.solve().vertices.tolist()
    [0, 1, 2, 3, 4]
    """

    def __init__(
        self,
        graph: GraphLike,
        gain: VertexWeights,
        *,
        inside: Vertices | None = None,
        outside: Vertices | None = None,
        weight: WeightName = None,
    ) -> None:
        self._domain = domain = Domain(graph, weight)
        gains, pins = domain.gains(gain, inside, outside)
        self._links = _links_of(domain)
        _closed(domain, self._links, pins, WorkCounter())
        self._state = single.EditableSet(self._links, gains, pins)
        self._history, self._lock = History(gains.finite, pins), threading.RLock()
        self._numbers = np.arange(domain.graph.n, dtype=np.int32)
        self._arcs: Indices | None = None

    def add_gain(self, where: Any, amount: ArrayLike) -> None:
        """Do what ``gain[where] += amount`` would. An infinite amount pins those vertices.

        `where` is a mask or an index as NumPy takes them; in a graph with labels, it is a mask, a
        label or a list of labels.
        """
        with self._lock:
            vertices, more = self._chosen(self._vertices(where), amount, "amount", signed=True)
            gain, pins = self._state.gain.finite[vertices], self._state.pins[vertices]
            if more.signs is not None:
                if (clash := pins * more.signs < 0).any():
                    raise self._domain.contradiction(int(vertices[clash.argmax()]))
                pins = np.where(more.signs, BY_INFINITY * more.signs, pins)
            if self._state.gain.greatest + more.greatest > INFINITE:  # the sum is checked below
                gain = gain.astype(object)
            with np.errstate(over="ignore"):
                gain = gain + more.finite.astype(np.result_type(gain, more.finite))
            gain = np.where(np.abs(pins) == BY_INFINITY, 0, gain)
            new = Amounts.checked(gain, len(gain), "gain", self._describer(vertices), True)
            if new.signs is not None:
                raise OverflowError("float overflow: a gain would be above 1.8e308")
            self._set_gains(vertices, new, pins)

    def set_gain(self, where: Any, gain: ArrayLike) -> None:
        """Do what ``gain[where] = gain`` would. A finite gain frees a pinned vertex."""
        with self._lock:
            vertices, new = self._chosen(self._vertices(where), gain, "gain", signed=True)
            pins = (
                np.zeros(len(vertices), np.int8) if new.signs is None else BY_INFINITY * new.signs
            )
            new.signs = None
            self._set_gains(vertices, new, pins)

    def set_weight(self, where: Any, weight: ArrayLike, *, offset: Any = None) -> None:
        """Give some arcs new weights.

        For a graph, `where` is a mask or an index of the arcs, as `as_graph` orders them. For a
        grid, it picks entries of the link with that `offset`.
        """
        with self._lock:
            graph, links = self._domain.graph, self._links
            if isinstance(graph, Grid):
                key = None if offset is None else integers("offset", offset)
                if key is None or key not in graph._links:
                    raise ValueError(f"offset must be one of {list(graph._links)}, not {offset}")
                items = self._numbers.reshape(graph.shape)[where]
            elif offset is not None:
                raise ValueError("offset names a link of a Grid, but this graph lists its arcs")
            else:
                if self._arcs is None:
                    self._arcs = np.arange(graph.m, dtype=np.int32)
                key, items = (), self._arcs[where]
            items, new = self._chosen(items, weight, "weight", signed=False)
            if new.signs is not None and self._state.pins.any():
                trial = links.copy()
                trial.set_weights(key, items, new)
                _closed(self._domain, trial, self._state.pins, WorkCounter())
            self._state.set_weights(key, items, new)

    def solve(
        self,
        *,
        source_side: str = "smallest",
        time_limit: float | None = None,
        progress: Progress | None = None,
    ) -> BestSet:
        """Return what `best_set` would for the present gains and weights."""
        largest, state = scalars.wants_largest(source_side), self._state
        with self._lock, start_scheduler(time_limit, progress) as scheduler:
            scheduler.monitor.poll()
            mask, value = state.solve(largest, scheduler.monitor.counter())
            number = as_number(value, state.gain.integral and state.links.integral)
            domain = self._domain
            return BestSet(mask.reshape(domain.shape), number, None, domain.labels, self._history)

    def _vertices(self, where: Any) -> Any:
        domain = self._domain
        if isinstance(where, Set):
            raise TypeError("where must be a mask or an index, in some order; a set has none")
        if (
            hasattr(where, "loc")
            and (mask := given_mask(domain.structure, where, "where")) is not None
        ):
            return self._numbers[mask]  # a pandas Series goes by name
        if domain.labels is None or where is ... or isinstance(where, slice):
            return self._numbers.reshape(domain.shape)[where]
        structure = domain.structure
        assert structure.labels is not None
        if (
            structure.labels.find(where) is not None
            or isinstance(where, str)
            or not np.iterable(where)
        ):
            return np.int32(vertex_number(structure, where, "where"))
        if (mask := given_mask(structure, where, "where")) is not None:
            return self._numbers[mask]
        return np.array([vertex_number(structure, each, "where") for each in where], np.int32)

    def _describer(self, vertices: Indices) -> Any:
        return lambda i: self._domain.describe(int(vertices[i]))

    def _chosen(self, items: Any, given: Any, name: str, signed: bool) -> tuple[Indices, Amounts]:
        """Distinct items, each with the last number that it is given, as in NumPy."""
        shape, items = np.shape(items), np.ravel(items)
        if hasattr(given, "loc") and np.ndim(given) == 1:
            raise TypeError(
                f"a Series as {name} could go by name or by position; pass its .index as where, "
                "and its .to_numpy() here"
            )
        numbers = Amounts.checked(given, 1, name, lambda i: f"entry {i}", signed)
        try:
            spread = np.broadcast_to(
                np.arange(numbers.finite.size).reshape(numbers.finite.shape), shape
            ).ravel()
        except ValueError:
            raise ValueError(
                f"{name} has shape {numbers.finite.shape}, but `where` picks shape {shape}"
            ) from None
        if (items[1:] <= items[:-1]).any():
            items, last = np.unique(items[::-1], return_index=True)
            spread = spread[::-1][last]
        numbers.finite = numbers.finite.reshape(-1)
        return np.array(items), numbers.take(spread)

    def _set_gains(self, vertices: Indices, gain: Amounts, pins: Signs) -> None:
        state, past = self._state, self._history
        if len(vertices) == 0:
            return
        if self._links.uncuttable and (np.sign(pins) * state.pins[vertices] <= 0)[pins != 0].any():
            wanted = state.pins.copy()
            wanted[vertices] = pins
            _closed(self._domain, self._links, wanted, WorkCounter())
        state.set_gains(vertices, gain, pins)
        if past.weight < _LONGEST_HISTORY:
            cost = 1 + _LONGEST_HISTORY * len(vertices) // self._links.n
            self._history = History(gain.finite, pins, vertices, past, past.weight + cost)
        else:
            self._history = History(state.gain.finite.copy(), state.pins.copy())

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("a SetSolver cannot be pickled; store its graph, gains and results")


def breakpoints(
    graph: GraphLike,
    gain: VertexWeights,
    slope: VertexWeights = 1,
    *,
    at: ArrayLike | None = None,
    inside: Vertices | None = None,
    outside: Vertices | None = None,
    weight: WeightName = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Floats:
    """For each vertex, find the t past which it is in the smallest best set for gain + t * slope.

    The sets grow with t, so ``breakpoints(...) < t`` is the mask of `best_set` at any t. That gives
    nested pits for all prices, total variation denoising, and the density decomposition.

    Parameters
    ----------
    graph, gain, inside, outside, weight, time_limit, progress
        As for `best_set`.
    slope : number, array_like, mapping or str
        Finite and not negative.
    at : array_like, optional
        Rising values of t. Each vertex then gets the first at which that set holds it, or ``inf``.
        That is quicker, and exact where all numbers are whole or have a few binary places.

    Returns
    -------
    ndarray of float
        In the shape of the gains: ``-inf`` for a vertex that is always in, and ``inf`` for one that
        never is.

    Notes
    -----
    One flow for each connected piece of a divide and conquer, which goes on from the last: mostly
    the time of 3 to 20 calls of `best_set`. Where strong links carry a trend across a whole 2-D
    grid, the time grows like n**1.5.

    The work is in integers, with the sum of the gains' magnitudes scaled to 2**58. A piece of k
    vertices is taken to be tied if no part of it would gain k such units by itself.

    References
    ----------
    Gallo, Grigoriadis and Tarjan, SIAM Journal on Computing 18(1), 1989. Chambolle and Darbon,
    International Journal of Computer Vision 84(3), 2009.

    Examples
    --------
    The seam yields 2 tonnes, and costs 6 with the soil above it, so it pays past a price of 3.
    The deep seam yields 1 tonne for 5 more.

    >>> import numpy as np
    >>> from dirmincut import Graph, breakpoints
    >>> needs = Graph([1, 2], [0, 1], np.inf, labels=["soil", "seam", "deep seam"])
    >>> breakpoints(needs, gain=[-2, -4, -5], slope=[0, 2, 1]).tolist()
    [3.0, 3.0, 5.0]
    """
    with start_scheduler(time_limit, progress) as scheduler:
        domain, counter = Domain(graph, weight), scheduler.monitor.counter()
        gains, pins = domain.gains(gain, inside, outside)
        rates = domain.numbers(slope, "slope", signed=False)
        if rates.signs is not None:
            raise ValueError(
                f"the slope of {domain.describe(int(rates.signs.argmax()))} is infinite"
            )
        values, links = None if at is None else _rising(at), _links_of(domain)
        pins = _closed(domain, links, pins, counter)
        scheduler.monitor.poll()
        if values is not None and len(values) == 0:
            return np.full(domain.shape, math.inf)
        found = parametric.breakpoints(links, gains, pins, rates, values, counter)
    return found.reshape(domain.shape)


def _rising(at: Any) -> Floats:
    given = list(at) if np.iterable(at) and not hasattr(at, "__array__") else at
    numbers = Amounts.checked(given, 1, "value", lambda i: f"at[{i}]", signed=True)
    values = numbers.finite.astype(np.float64)
    if values.ndim != 1:
        raise ValueError(f"at must be one-dimensional, but has shape {values.shape}")
    if numbers.signs is not None:
        raise ValueError("at must hold finite values")
    if len(falling := np.flatnonzero(values[1:] < values[:-1])):
        raise ValueError(
            f"at must be rising, but {values[falling[0] + 1]} follows {values[falling[0]]}"
        )
    return values
