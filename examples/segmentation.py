"""Cut a person out of a photograph from a few scribbles, and then mend the result with a brush.

The scribbles pin their pixels, and teach the colours of each side. A border is cheap where the
colour changes (Boykov and Jolly, ICCV 2001). The photograph comes with Matplotlib: it is a
portrait of Grace Hopper in the public domain.

Usage: python segmentation.py
"""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.cbook import get_sample_data

import dirmincut as dmc

with get_sample_data("grace_hopper.jpg") as file:
    image = plt.imread(file)[::2, ::2]
shape = image.shape[:2]

inside, outside, brush = np.zeros((3, *shape), bool)
inside[25:290, 128:133] = inside[265:270, 15:245] = inside[35:40, 95:165] = True
outside[5:170, 235:240] = outside[5:170, 20:25] = outside[1:4, 20:240] = True
brush[38:45, 5:45] = brush[115:168, 69:74] = True

# A pixel gains by how much likelier its colour is inside than outside.
colour = (image // 32).astype(int) @ [64, 8, 1]
near, far = (np.bincount(colour[each], minlength=512) + 1 for each in (inside, outside))
gain = np.log((near / near.sum()) / (far / far.sum()))[colour]

links = {}
for offset in (0, 1), (1, 0), (1, 1), (1, -1):
    neighbour = np.roll(image, np.negative(offset), (0, 1))  # what wraps round is ignored
    step = ((image.astype(float) - neighbour) ** 2).sum(axis=2)
    links[offset] = 30 * np.exp(-step / (2 * step.mean())) / np.hypot(*offset)
pixels = dmc.Grid(shape, links)

solver = dmc.SetSolver(pixels, gain, inside=inside, outside=outside)
first = solver.solve()
solver.add_gain(brush, -np.inf)
second = solver.solve()
print(f"The scribbles select {first.mask.sum():,} pixels")
print(f"The brush changes {(first.mask != second.mask).sum():,} of them")

figure, axes = plt.subplots(1, 3, figsize=(9, 4), layout="constrained")
marked = image.copy()
marked[inside], marked[outside], marked[brush] = (0, 200, 255), (255, 200, 0), (255, 255, 255)
axes[0].imshow(marked)
axes[0].set_axis_off()
dmc.plot_cut(pixels, first, ax=axes[1], image=image).get_legend().remove()
dmc.plot_cut(pixels, second, ax=axes[2], image=image).get_legend().remove()
titles = "Scribbles, and the brush in white", "From the scribbles", "After the brush"
for ax, title in zip(axes, titles, strict=True):
    ax.set_title(title, fontsize=11)
figure.savefig("scribbles.jpg", dpi=90)

afresh = dmc.best_set(pixels, gain, inside=inside, outside=outside | brush)
assert np.isclose(second.value, afresh.value, rtol=1e-8)
print("checked the edited set against a fresh solve")
