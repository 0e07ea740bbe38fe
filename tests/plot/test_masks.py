import io

import numpy as np
import pytest
from matplotlib.figure import Figure

import dirmincut as dmc

GRID = dmc.Grid((3, 4), {(0, 1): 1, (1, 0): 1})
GAIN = np.array([[9, 9, -9, -9], [9, -9, -9, -9], [-9, -9, -9, -9]])


def plot(graph, cut, **keywords):
    ax = dmc.plot_cut(graph, cut, ax=Figure().add_subplot(), **keywords)
    ax.figure.savefig(io.BytesIO(), dpi=20)
    return ax


def keys(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_a_best_set_is_a_mask_with_its_border():
    ax = plot(GRID, dmc.best_set(GRID, GAIN))
    assert ((ax.images[-1].get_array() < 0) == (GAIN > 0)).all()
    middles = ax.lines[0].get_xydata().reshape(-1, 3, 2)[:, :2].mean(axis=1)
    assert sorted(middles.tolist()) == [[0, 1.5], [0.5, 1], [1, 0.5], [1.5, 0]]
    assert ax.get_title() == "Best set, worth 23"
    assert keys(ax) == ["inside: 3 cells", "outside: 9 cells"]


def test_cuts_of_a_grid_are_masks():
    ax = plot(GRID, dmc.min_cut(GRID, 0, 6))
    assert np.flatnonzero(ax.images[0].get_array() < 0).tolist() == [0]
    ax = plot(GRID, dmc.min_vertex_cut(GRID, 0, 6))
    assert np.flatnonzero(ax.images[0].get_array() == 0).tolist() == [1, 4]
    assert plot(GRID, dmc.min_vertex_cut(GRID, 0, 1)).get_title() == "No separator found"


@pytest.mark.parametrize("colours", [(), (3,), (4,)])
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, np.float32])
def test_an_image_shows_through_unclipped(colours, dtype):
    image = 5 * np.arange(12 * np.prod(colours)).reshape(3, 4, *colours).astype(dtype)
    under, over = plot(GRID, dmc.best_set(GRID, GAIN), image=image).images
    assert len(np.unique(under.get_array())) == image.size
    assert over.get_alpha() < 0.5


@pytest.mark.parametrize("most", [3, 40])
@pytest.mark.parametrize(("ore", "inside"), [(1, 0), (9, 2), (20, 4)])
def test_a_best_set_of_a_graph_is_a_cut(ore, inside, most):
    needs = dmc.Graph([0, 0, 0], [1, 2, 3], [9, 2, 2], labels=["ore", "soil", "rock", "clay"])
    rest = 1 if inside == 4 else -5
    found = dmc.best_set(needs, [ore, -1, rest, rest])
    ax = plot(needs, found, max_vertices=most)
    left = {text.get_text() for text in ax.texts if hasattr(text, "xy") and text.xy[0] < 0}
    assert left == set(found.vertices) if most > 3 else left <= set(found.vertices)
    assert keys(ax)[:2] == [f"inside: {inside} vertices", f"cut: {2 * (inside == 2)} arcs"]


def test_what_cannot_be_drawn_is_named():
    found = dmc.best_set(GRID, GAIN)
    for shape in (12,), (2, 3, 2), (0, 4):
        other = dmc.Grid(shape, {})
        with pytest.raises(ValueError, match="two dimensions"):
            plot(other, dmc.best_set(other, 1))
    for graph, options, error, cause in (
        (dmc.Grid((4, 3), {}), {}, ValueError, r"set has shape \(3, 4\)"),
        (dmc.Graph([0], [1]), {}, ValueError, "of 12 vertices"),
        (GRID, {"image": GAIN.T}, ValueError, r"image has shape \(4, 3\)"),
        (GRID, {"image": "cat.png"}, TypeError, "real numbers"),
        (GRID, {"pos": np.zeros((12, 2))}, ValueError, "as_graph"),
        (dmc.as_graph(GRID), {"image": GAIN}, ValueError, "mask of a Grid"),
    ):
        with pytest.raises(error, match=cause):
            plot(graph, found, **options)
