"""Draw a scene, or the cells of a grid, with Matplotlib."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import Floats
from .._model.printable import counted, printable
from .scene import Scene
from .split import SEPARATOR, SINK, SOURCE, Split, number

try:
    from matplotlib.axes import Axes
    from matplotlib.backend_bases import FigureCanvasBase
    from matplotlib.colors import ListedColormap
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D
    from matplotlib.patches import FancyArrowPatch
except ImportError as error:
    raise ImportError("a plot needs Matplotlib: pip install matplotlib") from error

# Shapes differ too, so that the picture survives grey print and colour blindness.
_CUT, _GREY = "#d1263b", "#8a9099"
_LOOKS = {SOURCE: ("#8fc1e8", "o"), SEPARATOR: (_CUT, "D"), SINK: ("#f6c667", "s")}
_FIGURE: dict[str, Any] = {"figsize": (9, 5.5), "layout": "constrained"}
# A name is never a formula, whatever the caller's settings.
_PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}
_BACKING = {"boxstyle": "round,pad=0.12", "facecolor": "white", "linewidth": 0, "alpha": 0.85}
_SPOTS = {  # a direction from the vertex, and the alignment of a name there
    "below": ((0, -1), "center", "top"),
    "above": ((0, 1), "center", "bottom"),
    "right": ((1, 0), "left", "center"),
    "left": ((-1, 0), "right", "center"),
}
_LONGEST_NAME = 24
_MOST_STACKED = 10  # in a taller column, names go beside their vertices
_MOST_WEIGHTS = 16  # more numbers than this would hide the arcs
_TINT = 0.3  # the opacity of a side over an image
_BEND = 0.12  # of two opposite arcs


def axes(given: Axes | None) -> Axes:
    """By default, axes on a figure that `pyplot.show` and notebooks know of."""
    if given is None:
        from matplotlib import pyplot

        return pyplot.figure(**_FIGURE).add_subplot()
    if not isinstance(given, Axes):
        raise TypeError(f"ax must be a Matplotlib Axes, not {type(given).__name__}")
    return given


def file_axes(path: Path) -> tuple[Figure, Axes]:
    """A figure that needs no display, if it can be saved under this name."""
    if path.suffix[1:].lower() not in FigureCanvasBase.get_supported_filetypes():
        raise ValueError(f"the picture {str(path)!r} needs an ending such as .png, .svg or .pdf")
    if not path.parent.is_dir():
        raise ValueError(f"the picture's folder {str(path.parent)!r} does not exist")
    figure = Figure(dpi=130, **_FIGURE)
    return figure, figure.add_subplot()


def draw(ax: Axes, scene: Scene, points: Floats, split: Split) -> None:
    size = float(np.clip(70 / np.sqrt(max(len(points), 1)), 9, 18))  # of a vertex, in points
    _draw_arcs(ax, scene, points, size)
    for role, (colour, marker) in (_LOOKS if split.names else {SEPARATOR: (_GREY, "o")}).items():
        x, y = points[scene.role == role].T
        ax.scatter(x, y, (0.9 * size) ** 2, colour, marker=marker, edgecolors="#30343a", zorder=4)
    _draw_names(ax, scene, points, size)
    ax.margins(0.08)
    keys = _keys(split, ("vertex", "vertices"))
    if split.cuts_arcs:
        label = f"cut: {counted(len(split.arcs), 'arc', 'arcs')}"
        keys.insert(1, Line2D([], [], color=_CUT, label=label))
    _finish(ax, _title(scene, split), keys)


def _draw_names(ax: Axes, scene: Scene, points: Floats, size: float) -> None:
    for v, name in enumerate(scene.names):
        text = printable(name)
        (dx, dy), across, down = _SPOTS[_spot(scene, points, v)]
        offset = dx * (size / 2 + 3), dy * (size / 2 + 3)
        ax.annotate(
            text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…",
            (points[v, 0], points[v, 1]),
            offset,
            textcoords="offset points",
            ha=across,
            va=down,
            fontsize=5 + size / 4,
            color="black",
            bbox=_BACKING,
            zorder=5,
            **_PLAIN,
        )


def _spot(scene: Scene, points: Floats, v: int) -> str:
    """Where the name of v goes: below it, unless that would hide a vertex or an arrowhead."""
    if np.count_nonzero(points[:, 0] == points[v, 0]) > _MOST_STACKED:
        return "left" if scene.role[v] == SOURCE else "right"
    if len(points) > 2 * _MOST_STACKED:  # among many, names are easier to match if all are alike
        return "below"
    toward = points[scene.tail[scene.head == v]] - points[v]
    toward /= np.maximum(np.hypot(*toward.T), 1e-300)[:, None]
    return min(_SPOTS, key=lambda spot: np.count_nonzero(toward @ _SPOTS[spot][0] > 0.6))


def _draw_arcs(ax: Axes, scene: Scene, points: Floats, size: float) -> None:
    pairs = list(zip(scene.tail.tolist(), scene.head.tolist(), strict=True))
    present = set(pairs)
    advance = scene.role[scene.head] - scene.role[scene.tail]
    crossing = advance == SINK - SOURCE
    # Where no arc is cut, those on the way through the separator take the colour.
    coloured = crossing if crossing.any() else advance > 0
    weighed = crossing.sum() <= _MOST_WEIGHTS and (scene.weight != 1).any()
    written: list[tuple[float, float]] = []
    faint = float(np.clip(8 / np.sqrt(len(pairs) + 1), 0.2, 0.8))
    for (u, v), weight, marked, bold in zip(pairs, scene.weight, coloured, crossing, strict=True):
        # In a separator's column, a straight arc would run through the vertices between its ends.
        curved = (v, u) in present or points[u, 0] == points[v, 0]
        bend = _BEND if curved and not bold else 0
        arrow = FancyArrowPatch(
            tuple(points[u]),
            tuple(points[v]),
            arrowstyle="-|>",
            connectionstyle=f"arc3,rad={bend}",
            mutation_scale=13 if bold else 9,
            shrinkA=0.55 * size,
            shrinkB=0.55 * size,
            color=_CUT if marked else _GREY,
            alpha=1 if bold else faint,
            linewidth=1.8 if bold else 0.9,
            zorder=3 if marked else 2,
        )
        ax.add_artist(arrow)
        if bold and weighed:
            x, y = _clear_place(points[u], points[v], written, np.ptp(points, axis=0))
            written.append((x, y))
            backing = _BACKING | {"alpha": 1}
            ax.text(x, y, number(weight), color=_CUT, ha="center", va="center", bbox=backing)


def _clear_place(
    start: Floats, end: Floats, taken: list[tuple[float, float]], extent: Floats
) -> Floats:
    """A point of the arc for its weight, away from the weights that are written already."""
    places = start + np.array([[0.4], [0.65], [0.22], [0.8]]) * (end - start)
    close = np.abs(places[:, None] - np.reshape(taken, (-1, 2))) <= 0.05 * extent
    place: Floats = places[close.all(axis=2).sum(axis=1).argmin()]
    return place


def _title(scene: Scene, split: Split) -> str:
    title = split.title
    if len(scene.names) < scene.graph_size:
        title += f"\nshowing {len(scene.names):,} of {scene.graph_size:,} vertices"
    parts = [(scene.arcs_shown, len(split.arcs), "cut arcs")]
    if SEPARATOR in split.names:
        shown, size = (int((each.role == SEPARATOR).sum()) for each in (scene, split))
        parts += [(shown, size, "in the separator")]
    for shown, size, name in parts:
        if shown < size:
            title += f", and {shown:,} of {size:,} {name}"
    return title


def _finish(ax: Axes, title: str, keys: list[Line2D]) -> None:
    ax.set_axis_off()
    ax.set_title(title, fontsize=11, **_PLAIN)
    if keys:
        ax.legend(handles=keys, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=4, frameon=False)


def _keys(split: Split, nouns: tuple[str, str], marker: str | None = None) -> list[Line2D]:
    keys = []
    for role, name in sorted(split.names.items()):
        colour, own = _LOOKS[role]
        label = f"{name}: {counted(int((split.role == role).sum()), *nouns)}"
        keys += [Line2D([], [], ls="", marker=marker or own, color=colour, ms=9, label=label)]
    return keys


def draw_cells(ax: Axes, split: Split, shape: tuple[int, ...], image: NDArray[Any] | None) -> None:
    """Each side is a colour, or a tint of the image, and a line parts them."""
    role = split.role.reshape(shape)
    if image is not None:
        ax.imshow(image, cmap="gray")
    colours = ListedColormap([_LOOKS[each][0] for each in (SOURCE, SEPARATOR, SINK)])
    alpha = 1 if image is None else _TINT
    ax.imshow(role, colours, vmin=SOURCE, vmax=SINK, alpha=alpha, interpolation="nearest")
    # One line with gaps, since a noisy mask has very many pieces of border.
    y, x = np.nonzero(role[1:] != role[:-1])
    level = np.c_[x - 0.5, y + 0.5, x + 0.5, y + 0.5]
    y, x = np.nonzero(role[:, 1:] != role[:, :-1])
    upright = np.c_[x + 0.5, y - 0.5, x + 0.5, y + 0.5]
    pieces = np.pad(np.r_[level, upright], ((0, 0), (0, 2)), constant_values=np.nan)
    ax.plot(*pieces.reshape(-1, 2).T, color=_CUT, linewidth=1.2, scalex=False, scaley=False)
    _finish(ax, split.title, _keys(split, ("cell", "cells"), "s"))
