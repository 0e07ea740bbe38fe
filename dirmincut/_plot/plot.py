"""`plot_cut`."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._core.base.arrays import Floats
from .._io.arguments import scalars
from .._io.objects.convert import borrow_graph
from .._model.aliases import GraphLike, WeightName
from .._model.gains import BestSet
from .._model.grid import Grid
from .._model.results import EdgeCut, VertexCut
from .layout import arrange
from .scene import Scene, compose
from .split import split_of, split_of_cells

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The layout takes cubic time, and no more names than this fit on a page.
_MOST_ARRANGED = 500


def plot_cut(
    graph: GraphLike,
    cut: EdgeCut | VertexCut | BestSet,
    *,
    ax: "Axes | None" = None,
    pos: Mapping[Any, ArrayLike] | ArrayLike | None = None,
    max_vertices: int = 40,
    weight: WeightName = None,
    image: ArrayLike | None = None,
) -> "Axes":
    """Draw a cut, with the source side on the left and the sink side on the right.

    A best set takes the place of the source side. A `Grid` must have two dimensions, and is drawn
    whole, as a mask; pass ``as_graph(grid)`` to see vertices and arcs.

    Needs Matplotlib. Choosing what to show takes time linear in the graph's size, and the layout
    takes time cubic in the number of vertices drawn.

    Parameters
    ----------
    graph, weight
        The graph that the cut was found in, as for `min_cut`.
    cut : EdgeCut, VertexCut or BestSet
    ax : matplotlib.axes.Axes, optional
        Where to draw. Default: a new pyplot figure.
    pos : mapping or array of shape (n, 2), optional
        Your own ``(x, y)`` for each vertex: a mapping by name, or an array by number.
    max_vertices : int
        Of a larger graph, only this many vertices are drawn, and the title says so: the source,
        the sink and those around the cut. Without `pos`, at most 500 can be drawn.
    image : array_like, optional
        A picture to show under a grid's mask: grey, or with a last axis of 3 or 4 colours.

    Returns
    -------
    matplotlib.axes.Axes
        Save the picture with ``ax.figure.savefig(path)``.

    Raises
    ------
    ValueError
        If the cut is not one of this graph, `pos` lacks a vertex that is drawn, or a grid or an
        image has the wrong shape.
    ImportError
        If Matplotlib is missing.

    Examples
    --------
    The weak spot is the road from the port to the farm, which is drawn in red.

    >>> from dirmincut import Graph, min_cut, plot_cut
    >>> roads = Graph([0, 1, 2], [1, 2, 0], [5, 3, 4], labels=["mill", "port", "farm"])
    >>> plot_cut(roads, min_cut(roads)).get_title()
    'Cut of weight 3'
    """
    from . import drawing

    if not isinstance(cut, EdgeCut | VertexCut | BestSet):
        kind = type(cut).__name__
        raise TypeError(f"cut must be an EdgeCut or a VertexCut, or a BestSet, not {kind}")
    most = scalars.integer("max_vertices", max_vertices, 3)
    if weight is None and isinstance(cut, VertexCut):
        weight = False  # arc weights play no part, so they must not be asked for
    if isinstance(graph, Grid):
        _check_plane(graph, cut, pos)
        backdrop = None if image is None else _backdrop(image, graph.shape)
        if isinstance(cut, BestSet):
            split = split_of_cells(graph.n, cut)
        else:
            split = split_of(borrow_graph(graph, weight), cut)
        ax = drawing.axes(ax)
        drawing.draw_cells(ax, split, graph.shape, backdrop)
        return ax
    if image is not None:
        raise ValueError("image goes under the mask of a Grid, but this graph lists its arcs")
    graph = borrow_graph(graph, weight)
    if pos is None and min(most, graph.n) > _MOST_ARRANGED:
        raise ValueError(f"without pos, max_vertices must be at most {_MOST_ARRANGED}")
    split = split_of(graph, cut)
    scene = compose(graph, split, most)
    points = arrange(scene) if pos is None else _given_points(scene, pos)
    ax = drawing.axes(ax)
    drawing.draw(ax, scene, points, split)
    return ax


def _check_plane(grid: Grid, cut: EdgeCut | VertexCut | BestSet, pos: Any) -> None:
    if len(grid.shape) != 2 or grid.n == 0:
        raise ValueError(
            f"a Grid needs cells in two dimensions to be drawn, but has shape {grid.shape}; "
            "show a slice of the mask, or pass as_graph(grid)"
        )
    if pos is not None:
        raise ValueError("a Grid's cells have their places; to give pos, pass as_graph(grid)")
    if isinstance(cut, BestSet) and cut.mask.shape not in (grid.shape, (grid.n,)):
        raise ValueError(f"the set has shape {cut.mask.shape}, but the grid has {grid.shape}")


def _backdrop(image: ArrayLike, shape: tuple[int, ...]) -> NDArray[Any]:
    """Matplotlib clips colours other than bytes to 0..1, so those are scaled to fit."""
    pixels = np.asarray(image)
    if pixels.dtype.kind not in "biuf":
        raise TypeError(f"image must hold real numbers, not {pixels.dtype}")
    if pixels.shape not in (shape, (*shape, 3), (*shape, 4)):
        raise ValueError(
            f"image has shape {pixels.shape}, but must have shape {shape}, "
            "or a further axis of 3 or 4 colours"
        )
    if pixels.ndim == 2 or pixels.dtype == np.uint8:
        return pixels
    finite = np.nan_to_num(pixels.astype(np.float64), posinf=0, neginf=0)
    low, high = finite.min(initial=0), finite.max(initial=1)
    scaled: Floats = (finite - low) / (high - low)
    return scaled


def _given_points(scene: Scene, pos: Any) -> Floats:
    if hasattr(pos, "keys"):
        missing = [name for name in scene.names if name not in pos]
        if missing:
            raise ValueError(f"pos has no position for vertex {missing[0]!r}")
        points = np.array([pos[name] for name in scene.names], np.float64)
    elif np.shape(pos) == (scene.graph_size, 2):
        points = np.asarray(pos, np.float64)[scene.vertices]
    else:
        raise ValueError(f"pos must be a mapping or have shape ({scene.graph_size}, 2)")
    if points.shape != (len(scene.names), 2) or not np.isfinite(points).all():
        raise ValueError("pos must hold two finite numbers for each vertex")
    return points
