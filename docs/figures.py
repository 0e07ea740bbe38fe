"""Draw the pictures of sweep.md, paper.md and gains.md: python docs/figures.py"""

import os
import re
import runpy
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from PIL import Image

import dirmincut as dmc

PLACES = {"r": (0, 0.5), "a": (0.7, 1), "b": (0.7, 0), "c": (1.6, 1), "d": (2.5, 0), "e": (2.5, 1)}
ARCS = {"ra": 8, "rb": 4, "ac": 3, "bc": 5, "cb": 3, "bd": 2, "ce": 2, "de": 7, "ed": 4}
GREY, BLUE, ORANGE, RED = "#9aa0a6", "#1f6fb4", "#d97800", "#cc2233"
FILLS = {BLUE: "#cfe3f5", ORANGE: "#ffe2b8"}


def draw(ax, title, vertices, arcs, notes):
    """`vertices` and `arcs` map some of each to colours, and `notes` some vertices to text."""
    ax.set(xlim=(-0.25, 2.8), ylim=(-0.4, 1.4), aspect="equal")
    ax.set_title(title, fontsize=11)
    ax.axis("off")
    for arc, weight in ARCS.items():
        (x, y), (to_x, to_y) = PLACES[arc[0]], PLACES[arc[1]]
        colour, bend = arcs.get(arc, GREY), 0.22 * (arc[::-1] in ARCS)
        style = {"arrowstyle": "-|>", "connectionstyle": f"arc3,rad={bend}", "color": colour}
        style |= {"shrinkA": 14, "shrinkB": 14, "linewidth": 2 if arc in arcs else 1}
        ax.annotate("", (to_x, to_y), (x, y), arrowprops=style)
        middle = (x + to_x + bend * (to_y - y)) / 2, (y + to_y - bend * (to_x - x)) / 2
        box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
        ax.text(*middle, weight, ha="center", va="center", bbox=box)
    for name, (x, y) in PLACES.items():
        colour = vertices.get(name, GREY)
        ax.scatter(x, y, 620, FILLS.get(colour, "white"), edgecolors=colour, linewidths=1.5)
        ax.text(x, y, name, ha="center", va="center", fontsize=12)
        ax.text(x, y + (0.27 if y else -0.27), notes.get(name, ""), ha="center", va="center")


def sweep_state(ax, title, members, sink, excess, arcs):
    full = {arc: BLUE for arc in ARCS if arc[0] in members and arc[1] not in members}
    notes = {name: f"excess {amount}" for name, amount in excess.items()}
    draw(ax, title, dict.fromkeys(members, BLUE) | {sink: ORANGE}, full | arcs, notes)


def sweep_figure(axes):
    sweep_state(axes[0], "1. U = 6. a has 8, and joins for free", "r", "a", {"a": 8, "b": 4}, {})
    sweep_state(
        axes[1], "2. b has 4, and pulls 3 from c", "ra", "b", {"b": 4, "c": 3}, {"cb": ORANGE}
    )
    sweep_state(axes[2], "3. b hands c 5 + 3. c joins for free", "rab", "c", {"c": 8, "d": 2}, {})
    cut = {"ed": ORANGE, "bd": RED, "ce": RED}
    sweep_state(
        axes[3], "4. d pulls 2 from e, and no more: U = 4", "rabc", "d", {"d": 2, "e": 2}, cut
    )


def paper_figure(axes):
    tree = dict.fromkeys(["ra", "rb", "ac", "ce", "ed"], "black")
    draw(axes[0], "A tree that enters {d, e} once", {"r": BLUE}, tree, {})
    pieces = dict.fromkeys(["ac", "ce", "ed"], "black")
    centroids = {"r": BLUE, "b": ORANGE, "c": ORANGE}
    draw(axes[1], "Layer 1: {a, c, e, d} and {b}", centroids, pieces, {"b": "cut 7", "c": "cut 8"})
    centroids = dict.fromkeys("rbc", BLUE) | {"a": ORANGE, "e": ORANGE}
    pieces = {"ed": "black", "bd": RED, "ce": RED}
    draw(axes[2], "Layer 2: {a} and {e, d}", centroids, pieces, {"a": "cut 8", "e": "cut 4"})


os.chdir(Path(__file__).parent)
for name, shape, size, fill in (
    ("sweep", (2, 2), (8, 5.2), sweep_figure),
    ("paper", (1, 3), (10, 2.4), paper_figure),
):
    figure, axes = plt.subplots(*shape, figsize=size, layout="constrained")
    fill(axes.ravel())
    figure.savefig(f"{name}.png", dpi=130)

for name in "segmentation", "denoising", "stereo", "nested_pits":
    runpy.run_path(f"../examples/{name}.py")

# The page's first block, beside what it starts from.
block = {}
exec(re.search(r"```python\n(.*?)```", Path("gains.md").read_text("utf-8"), re.DOTALL)[1], block)
figure, (before, after) = plt.subplots(1, 2, figsize=(8, 3.3), dpi=100, layout="constrained")
before.imshow(block["image"] > 0.5, "gray")
before.set_title("Each pixel by itself", fontsize=11)
before.set_axis_off()
dmc.plot_cut(block["pixels"], block["found"], ax=after, image=block["image"])
figure.canvas.draw()
picture = Image.fromarray(np.asarray(figure.canvas.buffer_rgba()))
picture.quantize(128).save("segmentation.png", optimize=True)  # noise takes much room
