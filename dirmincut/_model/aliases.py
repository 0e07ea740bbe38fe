"""What the public functions take. Protocols stand for the libraries that may not be installed."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, Literal, Protocol, TypeAlias

from numpy.typing import ArrayLike, NDArray

from .graph import Graph
from .grid import Grid


class SparseMatrix(Protocol):
    """A SciPy sparse array or matrix."""

    def tocoo(self) -> object: ...


class NetworkxOrIgraph(Protocol):
    def is_directed(self) -> bool: ...


class RustworkxGraph(Protocol):
    def weighted_edge_list(self) -> object: ...


class Table(Protocol):
    """A pandas, Polars or PyArrow table."""

    @property
    def columns(self) -> object: ...


GraphLike: TypeAlias = (
    Graph | Grid | NDArray[Any] | SparseMatrix | NetworkxOrIgraph | RustworkxGraph | Table
)
# A label if the graph has labels, and otherwise a number.
Vertex: TypeAlias = Hashable
# One vertex, or a collection of them.
Vertices: TypeAlias = Vertex | Iterable[Vertex]
# The attribute or column that holds the weights, or a function of an edge; False for all 1.
WeightName: TypeAlias = Hashable | Literal[False]
# By vertex number, by label, or the name of a vertex attribute.
VertexWeights: TypeAlias = ArrayLike | Mapping[Any, float] | str
# A function of the fraction done, or True for a bar on a terminal.
Progress: TypeAlias = Callable[[float], object] | bool
