"""Reduce a global or rooted edge cut to one or two rooted problems on an integer network."""

from dataclasses import dataclass

from .._core.base.arrays import Indices, complement, single
from .._core.base.threads import Threads
from .._core.graph.network import Network
from .._model.graph import Graph
from .._model.partition import Partition
from .._model.question import Question
from .incumbent import Incumbent
from .scaling import Scale


@dataclass(slots=True)
class RootedProblem:
    """Find the lightest set that holds a terminal and no source, by the arcs that enter it."""

    network: Network
    sources: Indices
    terminals: Indices | None = None  # None: every other vertex
    reverse: bool = False  # the network is the reverse of the caller's graph
    split: bool = False  # the network is a vertex cut's, where no supply lands on a terminal
    deleted: Indices | None = None  # vertices that carry no flow; only for a plain sweep
    names: Indices | None = None  # each vertex's number in the caller's graph, if that differs

    @property
    def size(self) -> int:
        """The steps of one pass."""
        return self.network.n + self.network.m

    def sinks(self) -> Indices:
        if self.terminals is not None:
            return self.terminals
        return complement(self.network.n, self.sources)

    def partition(self, sink_side: Indices) -> Partition:
        """The cut of the caller's graph that a sink side of this problem stands for."""
        listed = sink_side if self.names is None else self.names[sink_side]
        return Partition(listed, lists_sources=self.reverse)

    def offer(self, best: Incumbent, value: int, sink_side: Indices | None) -> None:
        if sink_side is not None and value < best.value:
            best.offer(value, self.partition(sink_side))


def network_of(graph: Graph, scale: Scale, pool: Threads | None = None) -> Network:
    """The graph's network at `scale`. The graph keeps the last one for its next solve."""
    network: Network
    exponent, network = graph._cache.get("network", (None, None))
    if exponent != scale.exponent:
        network = graph._structure.network(scale.capacities(), pool)
        graph._cache["network"] = scale.exponent, network
    return network


def rooted_problems(
    network: Network, question: Question, root_vertex: int | None = None
) -> list[RootedProblem]:
    """A global cut has any given root on one side or the other, so it is two rooted cuts."""
    terminals = question.terminals
    if question.sources is not None:
        return [RootedProblem(network, question.sources, terminals)]
    if question.sinks is not None:
        return [RootedProblem(network.reversed(), question.sinks, terminals, reverse=True)]
    # Unless one is given, the root is the heaviest vertex, which has the most to give to the sinks.
    root = single(network.strongest(terminals) if root_vertex is None else root_vertex)
    if terminals is not None:
        terminals = terminals[terminals != root[0]]
    return [
        RootedProblem(network, root, terminals),
        RootedProblem(network.reversed(), root, terminals, True),
    ]


def lightest_vertex(problems: list[RootedProblem]) -> Incumbent:
    """The best cut with one vertex on a side. There is one even if it is infinite."""
    network, sources = problems[0].network, problems[0].sources
    weight, vertex, is_source = network.lightest(sources, problems[0].terminals, len(problems) > 1)
    partition = Partition(single(vertex), lists_sources=is_source != problems[0].reverse)
    return Incumbent(weight, partition)
